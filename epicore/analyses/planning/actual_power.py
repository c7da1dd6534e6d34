"""Warnings where a formula promises more power than the test that will be reported has."""

from collections.abc import Iterator

import numpy as np

from epicore.analyses.planning.design import Check
from epicore.analyses.planning.solving import Solution
from epicore.messages import Note, msg, note, sentences, warning
from epicore.methods.tables import quietly

_MOST_OPTIMISM = 0.05
# With this many expected in every cell, the normal approximation is far closer than that.
_AMPLE_COUNT = 500
# No study is larger, and counts far past this are no longer whole numbers in floating point.
MOST_COUNTED = 1e12


def power_warnings(solution: Solution) -> Iterator[Note]:
    for check in solution.design.checks():
        yield from _warnings(solution, check)


@quietly
def _shortfalls(solution: Solution, check: Check) -> tuple[dict[int, float], int]:
    """The real power of each row that falls short, and the number of rows left unchecked."""
    columns = solution.columns
    smallest = check.smallest_count(columns)
    doubtful = np.flatnonzero(
        solution.solved & (smallest < _AMPLE_COUNT) & (columns["N"] < MOST_COUNTED)
    )
    rows = np.sort(doubtful[np.argsort(smallest[doubtful], kind="stable")[: check.most_rows]])
    if not len(rows):
        return {}, 0
    real = check.power({name: column[rows] for name, column in columns.items()})
    is_short = columns["power"][rows] - real > _MOST_OPTIMISM
    short = dict(zip(rows[is_short].tolist(), real[is_short].tolist(), strict=True))
    return short, len(doubtful) - len(rows)


def _warnings(solution: Solution, check: Check) -> Iterator[Note]:
    short, unchecked = _shortfalls(solution, check)
    if short:
        promised = solution.columns["power"]
        worst = max(short, key=lambda row: promised[row] - short[row])
        said = [
            check.warning.with_values(real=_percent(short[worst]), stated=_percent(promised[worst]))
        ]
        if len(promised) > 1:
            said.append(
                msg(
                    "That is in row {worst}, where the gap is widest. The number of rows with a "
                    "gap of more than 5 points is {number}.",
                    worst=worst + 1,
                    number=len(short),
                )
            )
        yield warning("optimistic-formula", sentences(*said, check.advice))
    if unchecked:
        yield note(
            "rows-unchecked",
            msg(
                "The formula was checked against the test itself only in the {most_rows} rows "
                "with the smallest expected counts. Run a design alone to have it checked.",
                most_rows=check.most_rows,
            ),
        )


def _percent(share: float) -> str:
    return f"{share:.0%}"
