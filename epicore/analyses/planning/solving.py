"""From the lists of a request to a solved design in each row."""

import math
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from epicore.data import limits
from epicore.data.categories import plain
from epicore.errors import InputError
from epicore.methods import matched_power
from epicore.methods.matched_power import Design
from epicore.methods.tables import Floats, floats, quietly
from epicore.syntax.declaration import Request

Target = Literal["N", "power", "oratio"]
# The options that take lists, by the column of the table. The last varies fastest.
_LISTS = {
    "alpha": "alpha",
    "power": "power",
    "beta": "beta",
    "N": "n",
    "M": "m",
    "p0": "p0",
    "oratio": "oratio",
    "corr": "corr",
}
# The controls per case, summed over the rows. The search for an odds ratio costs most.
_MOST_TERMS = 200_000
_MOST_EXPLAINED = 8


@dataclass(frozen=True, eq=False)
class Solution:
    target: Target
    design: Design
    columns: dict[str, Floats]
    # The columns that were given more than one value.
    varying: list[str]
    # Why the first few impossible rows are so, by row.
    problems: dict[int, str]


@quietly
def solve(request: Request) -> Solution:
    target = _target(request)
    given = _grid(request, target)
    varying = [name for name, values in given.items() if len(np.unique(values)) > 1]
    if "beta" in given:
        given["power"] = 1 - given["beta"]
    design = Design(
        given["p0"], given["M"], given["corr"], given["alpha"], bool(request["onesided"])
    )
    highest = np.full(len(design.p0), np.nan)
    if target == "power":
        given["power"] = design.power(given["oratio"], given["N"])
    elif target == "oratio":
        upper = request["direction"] == "upper"
        given["oratio"], highest = design.detectable_ratio(given["N"], given["power"], upper=upper)
    else:
        given["N"] = _cases(design, given, request)
        if request["compare"]:
            given["F_M"] = given["N"] / _cases(
                replace(design, controls=np.ones(len(design.p0))), given, request
            )
    given[target] = np.where(given["oratio"] == 1, np.nan, given[target])
    failed = np.flatnonzero(np.isnan(given[target]))
    problems = {
        int(row): _problem(target, design, given, row, highest[row])
        for row in failed[:_MOST_EXPLAINED]
    }
    if len(failed) == len(design.p0):
        raise InputError(problems[0])
    p1 = matched_power.case_exposure(design.p0, given["oratio"], design.correlation)
    derived = {
        "beta": 1 - given["power"],
        "delta": given["oratio"],
        "p1": np.where(np.isnan(given[target]), np.nan, p1),
        "controls": given["N"] * given["M"],
        "total": given["N"] * (given["M"] + 1),
    }
    return Solution(target, design, derived | given, varying, problems)


def _target(request: Request) -> Target:
    has_power = "power" in request.given or "beta" in request.given
    if request["compare"] and max(request["m"]) < 2:
        raise InputError("compare sets a design beside a 1:1 one, so it needs m() of 2 or more.")
    if request["oratio"] and not request["n"]:
        return "N"
    if request["oratio"] and not has_power:
        return "power"
    if request["n"] and has_power and not request["oratio"]:
        return "oratio"
    raise InputError(
        "Leave out exactly one thing to solve for. Give the odds ratio, oratio(), for the number "
        "of cases; oratio() and n() for the power; or n() and power() for the odds ratio."
    )


def _grid(request: Request, target: Target) -> dict[str, Floats]:
    lists = {
        name: request[option]
        for name, option in _LISTS.items()
        if request[option] and name != target
    }
    if "beta" in lists:
        del lists["power"]
    lengths = [len(values) for values in lists.values()]
    rows = max(lengths) if request["parallel"] else math.prod(lengths)
    if rows > limits.POWER_ROWS:
        raise InputError(f"The lists make {rows:,} rows, past the limit of {limits.POWER_ROWS:,}.")
    if request["parallel"]:
        # As in Stata, a shorter list repeats its last value.
        columns = [
            np.pad(floats(values), (0, rows - len(values)), "edge") for values in lists.values()
        ]
    else:
        columns = [grid.ravel() for grid in np.meshgrid(*lists.values(), indexing="ij")]
    grid = dict(zip(lists, columns, strict=True))
    if grid["M"].sum() > _MOST_TERMS:
        raise InputError(
            "The controls per case add up over the rows to more than the limit of "
            f"{_MOST_TERMS:,}. Shorten a list."
        )
    return grid


def _cases(design: Design, given: dict[str, Floats], request: Request) -> Floats:
    cases = design.cases(given["oratio"], given["power"])
    # A whole number that rounding has left a hair too high must not go up by one.
    return cases if request["nfractional"] else np.ceil(cases * (1 - 1e-12))


def _problem(
    target: Target, design: Design, given: dict[str, Floats], row: int, highest: float
) -> str:
    one = design.select(np.array([row]))
    ratio, power = floats(given["oratio"][row]), given["power"][row]
    p0, correlation = plain(one.p0.item()), plain(one.correlation.item())
    if ratio == 1:
        return (
            "An odds ratio of 1 is no effect, which no study can detect. Give one above or below 1."
        )
    if target == "oratio" and np.isnan(highest):
        ratio = floats(1)
    if not np.isnan(ratio) and not matched_power.is_possible(one.p0, ratio, one.correlation):
        lowest = np.ceil(matched_power.lowest_correlation(one.p0, ratio).item() * 1e4) / 1e4
        return (
            f"A correlation, corr(), of {correlation} would give a kind of pair a negative "
            f"probability. With {p0} of controls exposed and an odds ratio of {ratio.item():g}, it "
            f"must be from {lowest:g} to below 1."
        )
    if target == "oratio":
        return (
            f"A power of {power:g} is out of reach with {plain(given['N'][row])} cases. Over all "
            f"possible odds ratios in this direction, the power runs from {one.alpha.item():g} to "
            f"{highest:.4f}."
        )
    least = one.power(ratio, floats(0)).item()
    if power <= least:
        return (
            f"A power of {power:g} needs no cases at all. Give a power from above {least:.4f} to "
            "below 1."
        )
    return (
        "These values are too extreme for the calculation. Give a less extreme probability or odds "
        "ratio."
    )
