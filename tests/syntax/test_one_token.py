"""Change one token of a valid command, and it asks for something else or is refused."""

import random
import re
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from support import COMMANDS, in_words, name_of, texts

import epicore
from epicore.analyses.registry import ANALYSES
from epicore.messages import msg, note
from epicore.project.session import split_command
from epicore.syntax.parser import parse

TOKEN = re.compile(r'"[^"]*"|\d*\.?\d+|\w+|[=!<>]=|\S')
# No two mean the same, and none abbreviates a word of the commands.
STRANGERS = [
    *[
        "17",
        "13",
        "thru",
        "junk",
        "exact",
        '"other"',
        ".q",
        "=",
        "/",
        ";",
        "!",
        "%",
        ":",
        "int",
        "20-49",
        "(17)",
        "[17]",
        "if",
    ]
]
ANALYSIS_LINES = [
    *(command.splitlines()[-1] for command in COMMANDS),
    'cs ill ate if age > 5 & sex == "F" in 2/50, by(age sex, missing) cases("a" 2) level(90)',
    "logistic ill ib2.age ib(3).dose sex#c.weight, exposed(1/3)",
    'tabodds case dose, base("Low") levels("Low" "High") scores(1 4)',
]
STEPS = [
    r"mvdecode x y if z > 4 in 3/380, mv(2 5/7=.a \ 9=.b)",
    'recode x (1 2 = 30 "Low") (5/8 = 31 "High") (missing = 32) (else = .), generate(new)',
    'recode word ("a" "b" = 1) ("c" = 2) (else = .)',
    "recode x min/2=30 4 6=31",
    "generate byte new = x * 15 / 2 + y if z != 3 in 4/300",
    'replace x = cond(y > 5, z / 3, -1) if inlist(word, "a", "b")',
    "egen new = cut(x), at(2 5 9) open",
    "egen new = group(word y), missing",
    "keep if inrange(x, 2, 8) | missing(y)",
    "drop if x < 3 & y >= 6 in 5/390",
    'input byte a str5 b\n1.5 "c"\n2 "d"\nend',
    "sysuse ugdp, clear",
]


def one_token_off(rng, command, count):
    """Commands in which a token is replaced, or has another put before it."""
    tokens = list(TOKEN.finditer(command))[1:]
    for token in rng.choices(tokens, k=count):
        stranger = rng.choice([word for word in STRANGERS if word != token[0]])
        end = rng.choice([token.start(), token.end()])
        yield f"{command[: token.start()]} {stranger} {command[end:]}"


def unchanged(meaning, command, variants):
    original, same, accepted = meaning(command), [], 0
    for variant in variants:
        try:
            changed = meaning(variant)
        except epicore.InputError:
            continue
        accepted += 1
        same += [variant] * (changed == original)
    return same, accepted


def requested(command):
    name, text = split_command(command)
    if name not in ANALYSES:
        raise epicore.InputError(name)
    return dict(parse(ANALYSES[name], text).given)


def test_analyses():
    rng, accepted = random.Random(1), 0
    for command in ANALYSIS_LINES:
        same, count = unchanged(requested, command, one_token_off(rng, command, 150))
        assert not same
        accepted += count
    assert accepted > 200


def test_steps():
    """A step is judged by what it makes and says, leaving aside where it quotes itself."""
    draw, rng, accepted = np.random.default_rng(1), random.Random(2), 0
    frame = pd.DataFrame({name: draw.choice([*range(20), np.nan], 400) for name in "xyz"})
    data = epicore.read(frame.assign(word=draw.choice([*"abcd", None], 400)))

    def made(step):
        after = epicore.prepare(data, step)
        columns = after.variables.values()
        notes = [*after.notes, *(note for column in columns for note in column.notes)]
        said = [
            n for n in texts(notes) if not re.search("from the step|in preparation| decided ", n)
        ]
        cells = [(c.name, str(np.asarray(c.cells).tolist()), c.value_labels) for c in columns]
        return cells, said

    for step in STEPS:
        # Every missing value is the same one here.
        variants = (v for v in one_token_off(rng, step, 80) if not re.search(r"= ?\s*\.q", v))
        same, count = unchanged(made, step, variants)
        assert not same
        accepted += count
    assert accepted > 50


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("cs died tolbutamide, by(age, exact)", r"inside by\(\)"),
        ("logistic died ib(1/2).age", "one reference"),
        ("logistic died ib0.age ib1.age#tolbutamide", "two reference"),
    ],
)
def test_words_that_would_do_nothing_are_refused(command, message):
    with pytest.raises(epicore.InputError, match=message):
        epicore.run(command, epicore.sample("ugdp"))


@pytest.mark.parametrize("script", [c for c in COMMANDS if "sysuse" in c], ids=name_of)
def test_every_analysis_repeats_the_notes_of_the_columns_that_it_names(script):
    loading, *steps, command = script.splitlines()
    data = epicore.prepare(epicore.sample(loading.split()[1]), "\n".join(steps))
    for column in list(data.variables.values()):
        data = data.with_variable(
            replace(column, notes=(note("about", msg("About {name}.", name=column.name)),))
        )
    notes = in_words(epicore.run(command, data).notes)
    named = set(re.findall(r"\w+", command)) & set(data.columns)
    assert named
    assert not [name for name in named if f"About {name}." not in notes]
