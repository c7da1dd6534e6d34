"""What is doubted in a file, and what is rightly let be."""

import pandas as pd
import pytest

import epicore
from dashboard.views.data.data_checks import described
from dashboard.widgets.forms.form import field_labels
from epicore.analyses.registry import ANALYSES
from epicore.dataset.column_checks import doubts
from epicore.io.samples import catalogue
from epicore.messages import in_form_words

DAYS = [f"{day}/03/2021" for day in range(10, 25)]


@pytest.mark.parametrize(
    ("cells", "kind", "values"),
    [
        ([0, 1] * 9 + [9], "far codes", (9,)),
        ([*range(18, 60), 99, 999], "far codes", (99, 999)),
        ([*range(18, 86), *[99] * 5], "far codes", (99,)),
        ([*range(20), -9], "far codes", (-9,)),
        ([*range(30), "unk"], "stray words", ("unk",)),
        ([1, 2] * 9, "one and two", ()),
        (["Leeds", "York"] * 9 + ["Leds"], "spellings", ("Leds", "Leeds")),
        (["Zürich", "Zurich", "Zürich", "Bern"] * 3, "spellings", ("Zurich", "Zürich")),
        (["Female", "Male"] * 9 + ["F"], "spellings", ("F", "Female")),
        ([*DAYS, "31/02/2021"], "impossible dates", ("31/02/2021",)),
        ([*DAYS, "15/03/1921"], "unlikely dates", ("15/03/1921",)),
        (["03/04/2021", "05/04/2021"], "date order", ()),
    ],
)
def test_a_doubt_is_found_and_each_of_its_mends_settles_it(cells, kind, values):
    data = epicore.read(pd.DataFrame({"x": cells}))
    (doubt,) = doubts(data)
    assert (doubt.kind, doubt.values) == (kind, values)
    for command in described(data, doubt)[1].values():
        assert not doubts(epicore.prepare(data, command))


@pytest.mark.parametrize(
    "cells",
    [
        [*range(60, 100)],
        [*range(10)],
        ["Male"] * 20 + ["Female"],
        ["A+"] * 20 + ["A-", "AB+"],
        ["Type A"] * 20 + ["Type B"],
        ["Stage III"] * 20 + ["Stage IIII", "Stage II"],
        ["East"] * 20 + ["West"],
        ["15-24"] * 20 + ["15-34"],
    ],
)
def test_sound_columns_are_let_be(cells):
    assert not doubts(epicore.read(pd.DataFrame({"x": cells})))


def test_no_published_sample_has_a_slip():
    kinds = {doubt.kind for name in catalogue() for doubt in doubts(epicore.sample(name))}
    assert kinds <= {"one and two"}


def test_repeats_spare_the_rows_that_lack_an_identifier():
    frame = pd.DataFrame({"id": [*range(20), 3, 4, None, None], "x": [*[0] * 21, 1, 0, 1]})
    data = epicore.read(frame)
    assert [(doubt.kind, doubt.rows) for doubt in doubts(data)] == [
        ("repeated rows", 1),
        ("repeated identifiers", 1),
    ]
    command, _ = described(data, doubts(data)[1])[1].values()
    assert len(epicore.prepare(data, command)) == 22


def test_a_message_names_the_field_on_a_form():
    with pytest.raises(epicore.InputError) as raised:
        epicore.cs(pd.DataFrame({"by()": [1, 2], "ate": [0, 1]}), "by()", "ate")
    message = str(in_form_words(raised.value.message, field_labels(ANALYSES["cs"])))
    assert message.startswith("“by()” holds")
    assert message.endswith("Say which with “Case means”.")
