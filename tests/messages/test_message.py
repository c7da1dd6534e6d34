import pickle
from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

import numpy as np
import pytest
from pseudo import PSEUDO, ascii_words

from epicore import InputError
from epicore.messages import (
    ENGLISH,
    Language,
    command_hint,
    in_form_words,
    joined,
    listed,
    msg,
    option,
    plural,
    quoted,
    sentences,
    speaking,
    warning,
    words,
)


@pytest.mark.parametrize(
    ("count", "said"),
    [(0, "0 rows"), (1, "1 row"), (np.float64(1), "1 row"), (1.5, "1.5 rows"), (2e3, "2,000 rows")],
)
def test_a_plural_follows_its_count(count, said):
    assert words(plural("{count} row", "{count} rows", count)) == said


def test_numbers_take_the_marks_of_the_language_and_the_users_text_does_not():
    message = msg("{label}: {n} in {year:d}, {x:.1f}%", label="1.5", n=1234.5, year=2020.0, x=2.26)
    assert words(message) == "1.5: 1,234.5 in 2020, 2.3%"
    with speaking(Language("de", decimal_mark=",", thousands_mark=".")):
        assert words(message) == "1.5: 1.234,5 in 2020, 2,3%"


def test_the_users_text_is_never_a_template_and_never_translated():
    message = msg("No column is named {name}.", name=quoted("{name} Yes"))
    assert words(message) == "No column is named “{name} Yes”."
    with speaking(PSEUDO):
        assert ascii_words(words(message)) == {"name", "Yes"}


def test_lists():
    assert [words(listed("abcd"[:n], most=3)) for n in range(5)] == [
        "",
        "a",
        "a and b",
        "a, b and c",
        "a, b, c and others",
    ]
    assert words(listed(map(quoted, "ab"), joiner="or")) == "“a” or “b”"
    assert words(joined(["Female", "", msg("Total")], ", ")) == "Female, Total"


def test_two_threads_speak_two_languages_at_once():
    message, both_in = msg("Risk ratio"), Barrier(2)

    def said(language):
        with speaking(language):
            both_in.wait(10)
            return ascii_words(words(message))

    with ThreadPoolExecutor(2) as pool:
        assert list(pool.map(said, [ENGLISH, PSEUDO])) == [{"Risk", "ratio"}, set()]


def test_a_note_keeps_its_code_values_and_severity():
    found = warning("zero-cell", plural("{count} cell is 0.", "{count} cells are 0.", 2))
    assert (found.code, found.values, found.is_warning) == ("zero-cell", {"count": 2}, True)
    assert words(found) == "2 cells are 0."


def test_a_form_calls_an_option_by_its_label_and_gives_no_hint_on_typing():
    message = sentences(
        msg("Say which with {option}.", option=option("cases")),
        command_hint(msg("For example: {command}", command='cases("Dead")')),
    )
    assert words(message) == 'Say which with cases(). For example: cases("Dead")'
    on_form = in_form_words(message, {"cases": msg("Case means")})
    assert words(on_form) == "Say which with “Case means”."


def test_an_error_is_english_to_a_program_and_keeps_its_message():
    with speaking(PSEUDO):
        error = pickle.loads(pickle.dumps(InputError(msg("No rows are left."))))
        assert error.args == (str(error),) == ("No rows are left.",)
        assert not ascii_words(words(error.message))
