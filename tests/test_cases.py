"""The published and independently computed cases. cases/README.md gives their form."""

import math
from decimal import Decimal

import pytest
from support import CASES, DATA, assert_same_numbers

import epicore


def agrees(found, printed):
    wanted = float(printed)
    if math.isnan(wanted):
        return math.isnan(found)
    if math.isinf(wanted) or printed.lstrip("-").isdigit():
        return math.isclose(found, wanted, rel_tol=1e-12, abs_tol=1e-12)
    return abs(found - wanted) <= 10.0 ** Decimal(printed).as_tuple().exponent * (1 + 1e-9)


def holds_in_order(row, printed):
    cells = iter(row)
    return all(any(agrees(cell, text) for cell in cells) for text in printed)


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["id"])
def test_case(case):
    data = DATA / case["data"] if "data" in case else None
    if "error" in case:
        with pytest.raises(epicore.InputError) as refusal:
            epicore.run(case["command"], data)
        assert all(word.lower() in str(refusal.value).lower() for word in case["error"])
        return
    result = epicore.run(case["command"], data)
    for name, printed in case.get("r", {}).items():
        assert agrees(result.r[name], printed), f"{name} is {result.r[name]}, not {printed}"
    rows = [row for t in result.tables.values() for row in t.select_dtypes("number").to_numpy()]
    for printed in case.get("rows", ()):
        assert any(holds_in_order(row, printed) for row in rows), f"no row holds {printed}"
    assert all(word.lower() in " ".join(result.notes).lower() for word in case.get("notes", ()))
    if result.command != case["command"]:
        assert_same_numbers(result, epicore.run(result.command, data))


@pytest.mark.parametrize(
    ("found", "printed"), [(1.2342, "1.2340"), (3.0001, "3"), (1e300, "inf"), (0.0, "nan")]
)
def test_a_wrong_number_does_not_agree(found, printed):
    assert not agrees(found, printed)
