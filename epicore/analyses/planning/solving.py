"""From the lists of a request to a solved design in each row."""

import math
from dataclasses import dataclass

import numpy as np

from epicore.analyses.planning.design import Design, Fault, Row, Values
from epicore.dataset import limits
from epicore.errors import InputError
from epicore.messages import Message, msg
from epicore.methods.power import Search, distance_for
from epicore.methods.tables import Floats, Mask, floats, quietly

_MOST_EXPLAINED = 8
_EXTREME = msg("These values are too extreme for the calculation. Give less extreme ones.")


@dataclass(frozen=True, eq=False)
class Solution:
    design: Design
    columns: Values
    # The columns that were given more than one value.
    varying: list[str]
    solved: Mask
    # Why the first few impossible rows are so, by row.
    problems: dict[int, Message]


def row_of(values: Values, row: int) -> dict[str, float]:
    return {name: float(column[row]) for name, column in values.items()}


@quietly
def solve(design: Design) -> Solution:
    values = _grid(design)
    varying = [design.shown_as.get(name, name) for name, each in values.items() if np.ptp(each)]
    if "beta" in values:
        values["power"] = 1 - values["beta"]
    values = design.completed(values)
    inputs = set(values)
    values, faults = {"size": _size, "power": _power, "effect": _effect}[design.target](
        design, values
    )
    failed = np.any([fault.rows for fault in faults], axis=0)
    problems = {}
    for row in np.flatnonzero(failed)[:_MOST_EXPLAINED].tolist():
        fault = next(fault for fault in faults if fault.rows[row])
        problems[row] = fault.message(row_of(values, row))
    if failed.all():
        raise InputError(problems[0])
    values |= {n: np.where(failed, np.nan, v) for n, v in values.items() if n not in inputs}
    values = design.results(values)
    if "power" in values:
        values.setdefault("beta", 1 - values["power"])
    if "loss" in values:
        recruited = design.recruited(values)
        values |= {f"{name}_recruit": column for name, column in recruited.items()}
        values["recruit"] = np.sum([recruited[name] for name in design.groups()], axis=0)
    return Solution(design, values, varying, ~failed, problems)


def _grid(design: Design) -> Values:
    lists = design.given(alpha="alpha", power="power", beta="beta")
    if "beta" in lists or design.target == "power":
        lists.pop("power", None)
    lists |= design.lists() | design.given(loss="loss")
    lengths = [len(values) for values in lists.values()]
    rows = max(lengths) if design.request["parallel"] else math.prod(lengths)
    if rows > limits.POWER_ROWS:
        raise InputError(
            msg(
                "The lists make {rows} rows, past the limit of {power_rows}.",
                rows=rows,
                power_rows=limits.POWER_ROWS,
            )
        )
    grid, run = {}, rows
    for name, values in lists.items():
        run //= len(values)
        # As in Stata, a shorter list that is taken beside the others repeats its last value.
        places = (
            np.minimum(np.arange(rows), len(values) - 1)
            if design.request["parallel"]
            else np.arange(rows) // run % len(values)
        )
        grid[name] = floats(values)[places]
    return grid


def _power(design: Design, values: Values) -> tuple[Values, list[Fault]]:
    faults = [*design.faults(values)]
    values = values | {design.goal: design.achieved(values)}
    null = Fault(design.is_null(values), lambda row: design.no_effect)
    return values, [null, *faults, Fault(np.isnan(values[design.goal]), lambda row: _EXTREME)]


def _size(design: Design, values: Values) -> tuple[Values, list[Fault]]:
    faults = [Fault(design.is_null(values), lambda row: design.no_effect), *design.faults(values)]
    search = design.size_needed(values)

    def why(row: Row) -> Message:
        if row[design.goal] <= row["lowest"]:
            return msg(
                "A power of {power:g} needs no {unit} at all. Give a power from above "
                "{lowest:.4f} to below 1.",
                power=row["power"],
                unit=design.unit.noun,
                lowest=row["lowest"],
            )
        is_capped = row["highest"] <= row[design.goal]
        return design.out_of_reach(row, row["highest"]) if is_capped else _EXTREME

    values = design.sized(values, search.root, design.up) | _range(search)
    return values, [*faults, Fault(~np.isfinite(search.root), why)]


def _effect(design: Design, values: Values) -> tuple[Values, list[Fault]]:
    sign = -1.0 if design.request["direction"] == "lower" else 1.0

    def is_possible(distance: Floats) -> Mask:
        faults = design.faults(design.shifted(values, sign * distance))
        masks = [np.zeros(len(distance), bool), *(fault.rows for fault in faults)]
        return np.asarray(~np.any(masks, axis=0))

    search = distance_for(
        lambda x: design.achieved(design.shifted(values, sign * x)), is_possible, values["power"]
    )
    # Where no effect at all is possible, the reason is that which holds at the null.
    hopeless, distance = np.isnan(search.highest), sign * search.root
    found = design.shifted(values, np.where(hopeless, 0.0, distance)) | _range(search)
    faults = [Fault(fault.rows & hopeless, fault.message) for fault in design.faults(found)]

    def why(row: Row) -> Message:
        least = row["alpha"] if math.isnan(row["lowest"]) else row["lowest"]
        return msg(
            "A power of {power:g} is out of reach with {N:,.12g} {unit}. Over all possible "
            "effects in this direction, the power runs from {least:.4g} to {highest:.4f}.",
            power=row["power"],
            N=row["N"],
            unit=design.unit.noun,
            least=least,
            highest=row["highest"],
        )

    return found | {"distance": distance}, [*faults, Fault(np.isnan(distance), why)]


def _range(search: Search) -> Values:
    return {"lowest": search.lowest, "highest": search.highest}
