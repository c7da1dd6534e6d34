"""One study gives one answer, however it is written. No expected figure is needed."""

import math
import re
import sys
from collections import Counter
from functools import cache

import pytest
from invariance import study
from invariance.trials import COMMANDS, SCRIPTS, STEP_SCRIPTS, fillings, roles_of
from support import paper_text

import epicore
from epicore.steps.registry import STEPS
from epicore.syntax.declaration import Syntax

WEIGHT = "[fweight={alike}]"
LONG_TIMES = 80
WAYS = {
    **study.REWRITINGS,
    "tidy": lambda: epicore.read(study.tidy()),
    "awkward names": lambda: study.as_csv(study.tidy().rename(columns=study.AWKWARD_NAMES)),
    "expanded": lambda: epicore.read(study.expanded()),
    "long": lambda: study.long_file(study.respelt(study.expanded(LONG_TIMES))),
    "heavy": lambda: epicore.read(study.tidy().assign(alike=study.tidy().alike * LONG_TIMES)),
}
# Where the answer ought to differ, and why.
EXEMPT = {
    # These show how the cells are stored, and "?" is not the same cell as "Refused".
    "codebook": ("unsure for blank", "Stata", "SPSS"),
    "duplicates report": ("unsure for blank",),
    "duplicates": ("unsure for blank",),
}


DECLARED = [
    each
    for name, module in sys.modules.items()
    if name.startswith("epicore.steps.")
    for each in vars(module).values()
]


def shown(script):
    return re.sub(r" ?\{weight\}|[{}]", "", script).replace("\n", "; ")


def each_of(scripts):
    return pytest.mark.parametrize(
        ("name", "script"), scripts, ids=[shown(script) for _, script in scripts]
    )


TRIALS = [(name, script) for name, scripts in SCRIPTS.items() for script in scripts]
WEIGHTED = [(name, script) for name, script in TRIALS if "{weight}" in script]


@cache
def written(way):
    return WAYS[way]()


def run(script, way, names=study.PLAIN_NAMES, weight=""):
    spelt = {plain: name if name == plain else f'"{name}"' for plain, name in names.items()}
    return epicore.run(script.format(**spelt, weight=weight.format(**spelt)), written(way))


def renamed(text, names):
    """Capitals and underscores are a matter of display."""
    text = re.sub(r"\w+", lambda word: names.get(word[0].lower(), word[0]), str(text))
    return text.replace("_", " ").replace('"', "").casefold()


def numbers(result, names=study.PLAIN_NAMES):
    """Each under its table, the labels of its row, and its column."""
    found = {("r", name): value for name, value in result.r.items()}
    for name, table in result.tables.items():
        # Where a row stands in the file is no part of the answer.
        if name == "left_out":
            continue
        numeric = set(table.select_dtypes("number"))
        seen = Counter()
        for row in table.to_dict("records"):
            labels = tuple(renamed(row[key], names) for key in row if key not in numeric)
            seen[labels] += 1
            for column in numeric:
                found[name, *labels, seen[labels], renamed(column, names)] = row[column]
    return found


def is_same(one, other):
    both_missing = math.isnan(one) and math.isnan(other)
    return both_missing or math.isclose(one, other, rel_tol=1e-6, abs_tol=1e-9)


def differences(found, expected):
    return [
        f"{key}: {found.get(key, 'absent')}, not {expected.get(key, 'absent')}"
        for key in expected | found
        if key not in found or key not in expected or not is_same(found[key], expected[key])
    ]


@each_of(TRIALS)
def test_spelling_order_kind_of_file_and_length(name, script):
    expected, faults = numbers(run(script, "tidy")), {}
    assert expected
    for way in study.REWRITINGS:
        if way not in EXEMPT.get(name, ()):
            try:
                faults[way] = differences(numbers(run(script, way)), expected)[:3]
            except epicore.InputError as refusal:
                faults[way] = [str(refusal)]
    faults = [f"{way}: {fault}" for way, found in faults.items() for fault in found]
    assert not faults, "\n".join(faults)


@each_of(TRIALS)
def test_awkward_names(name, script):
    plain, awkward = run(script, "tidy"), run(script, "awkward names", study.AWKWARD_NAMES)
    assert not differences(numbers(awkward, {}), numbers(plain, study.AWKWARD_NAMES))
    if script == SCRIPTS[name][0]:
        figures = [re.findall(r"[0-9][0-9.,]*", paper_text(each)) for each in (plain, awkward)]
        assert figures[0] == figures[1]


@each_of(WEIGHTED)
def test_weights_count_as_rows(name, script):
    weighted = run(script, "tidy", weight=WEIGHT)
    assert not differences(numbers(weighted), numbers(run(script, "expanded")))


@each_of([(name, script) for name, script in WEIGHTED if script == SCRIPTS[name][0]])
def test_weights_count_as_the_rows_of_a_long_file(name, script):
    weighted = run(script, "heavy", weight=WEIGHT)
    assert not differences(numbers(weighted), numbers(run(script, "long")))


def test_every_role_is_tried():
    untried = [
        f"{name} {role}"
        for name, command in COMMANDS.items()
        for role in roles_of(command)
        if not fillings(command, role)
    ]
    assert not untried, f"In trials.py, add to ROLES a column of the study for each of {untried}."


@pytest.mark.parametrize("step", STEPS)
def test_every_step_is_tried(step):
    assert step in STEP_SCRIPTS, f"In trials.py, add to STEP_SCRIPTS a script that uses {step}."
    for syntax in DECLARED:
        if isinstance(syntax, Syntax) and syntax.name == step:
            for role in set(roles_of(syntax)) - {"sheet", *(a.name for a in syntax.arguments)}:
                form = {"if": " if ", "fweight": "{weight}", "pweight": "[pweight="}.get(
                    role, f"{role}("
                )
                message = f"In trials.py, give a script of {step} in STEP_SCRIPTS its {role}."
                assert any(form in script for script in STEP_SCRIPTS[step]), message


def test_swapped_labels_are_a_difference():
    script = "cs {unwell} {ate}, by({smoker})"
    swapped = study.tidy().replace({"smoker": {"Yes": "No", "No": "Yes"}})
    other = epicore.run(script.format(**study.PLAIN_NAMES), swapped)
    assert differences(numbers(other), numbers(run(script, "tidy")))
