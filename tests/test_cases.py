"""The published and independently computed cases. cases/README.md gives their form."""

import math
import re
import shutil
from decimal import Decimal

import pytest
from support import CASES, DATA, assert_same_numbers, in_words, paper_text

import epicore


def agrees(found, printed):
    wanted = float(printed)
    if math.isnan(wanted):
        return math.isnan(found)
    if math.isinf(wanted) or printed.lstrip("-").isdigit():
        return math.isclose(found, wanted, rel_tol=1e-12, abs_tol=1e-12)
    return abs(found - wanted) <= 10.0 ** Decimal(printed).as_tuple().exponent * (1 + 1e-9)


def words(label):
    return re.findall(r"[\w<+.]+", label.casefold())


def is_named(cell, label):
    """Whether the cell has the label's words, in their order. A number must be the cell."""
    if not isinstance(label, str):
        return math.isclose(cell, label)
    found = iter(words(cell))
    return all(word in found for word in words(label))


def row_named(table, labels):
    """The row that the labels name most closely: "Wald" is not "Wald, corrected" if both exist."""
    for column, label in labels.items():
        table = table.loc[[is_named(cell, label) for cell in table[column]]]
    for column in labels:
        lengths = table[column].map(lambda cell: len(words(str(cell))))
        table = table[lengths == lengths.min()]
    assert len(table) == 1, f"{len(table)} rows are named {labels}"
    return table


def check_row(tables, expected):
    labels = {key: label for key, label in expected.items() if key not in ("table", "numbers")}
    (row,) = row_named(tables[expected["table"]], labels).select_dtypes("number").to_numpy()
    cells = iter(row)
    for printed in expected["numbers"]:
        assert any(agrees(cell, printed) for cell in cells), f"{expected}, but the row is {row}"


def present(phrases, text):
    return [phrase for phrase in phrases if phrase.casefold() in text.casefold()]


def data_of(case):
    return DATA / case["data"] if "data" in case else None


def result_of(case, folder):
    if "files" not in case:
        return epicore.run(case["command"], data_of(case))
    for name in case["files"]:
        shutil.copy(DATA / name, folder)
    (folder / "case.do").write_text(case["command"] + "\n", encoding="utf-8")
    return epicore.do(folder / "case.do").results[-1]


def check(case, folder):
    if "error" in case:
        with pytest.raises(epicore.InputError) as refusal:
            result_of(case, folder)
        assert present(case["error"], str(refusal.value)) == case["error"]
        return
    result = result_of(case, folder)
    for name, printed in case.get("r", {}).items():
        assert agrees(result.r[name], printed), f"{name} is {result.r[name]}, not {printed}"
    tables = result.tables
    for expected in case.get("rows", ()):
        check_row(tables, expected)
    assert present(case.get("notes", []), in_words(result.notes)) == case.get("notes", [])
    if "says" in case or "never_says" in case:
        text = paper_text(result)
        assert present(case.get("says", []), text) == case.get("says", [])
        assert not present(case.get("never_says", []), text)
    if result.command != case["command"] and "files" not in case:
        assert_same_numbers(result, epicore.run(result.command, data_of(case)))


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["id"])
def test_case(case, tmp_path):
    check(case, tmp_path)


def test_no_key_of_a_case_goes_unchecked():
    given = {"id", "what", "source", "command", "data", "files"}
    expected = {"r", "rows", "notes", "says", "never_says", "error"}
    assert {key for case in CASES for key in case} <= given | expected


@pytest.mark.parametrize(
    ("found", "printed"), [(1.2342, "1.2340"), (3.0001, "3"), (1e300, "inf"), (0.0, "nan")]
)
def test_a_wrong_number_does_not_agree(found, printed):
    assert not agrees(found, printed)


@pytest.mark.parametrize(
    ("name", "table", "column", "rows"),
    [
        ("epitab-08", "estimates", "term", [0, 1]),
        ("epitab-06", "counts", "term", [0, 1]),
        ("epitab-06", "estimates", "term", [0, 1]),
        ("epitab-17", "tests", "method", [0, 1]),
        ("outbreak-cstable", "exposures", "term", [2, 11]),
    ],
)
def test_swapped_labels_fail(name, table, column, rows):
    case = next(case for case in CASES if case["id"] == name)
    tables = dict(epicore.run(case["command"], data_of(case)).tables)
    tables[table].loc[rows, column] = tables[table].loc[rows[::-1], column].to_numpy()
    with pytest.raises(AssertionError, match="but the row is"):
        [check_row(tables, expected) for expected in case["rows"]]


def test_a_case_may_bring_files_and_ask_what_the_page_says(tmp_path):
    command = 'import delimited "ugdp.csv"\ncs case exposed [fweight=pop]'
    case = {"command": command, "files": ["ugdp.csv"], "r": {"rr": "1.44"}}
    check(case | {"says": ["RISK ratio"], "never_says": ["hazard"]}, tmp_path)
    for wrong in ({"says": ["hazard"]}, {"never_says": ["risk ratio"]}):
        with pytest.raises(AssertionError):
            check(case | wrong, tmp_path)
