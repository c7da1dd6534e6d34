"""Making a table fit the width of a page, by turning it round or by splitting it."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from epicore.export.layout import Grid

# Word cannot hold more.
MOST_COLUMNS = 63


def fitted(grid: Grid, fits: Callable[[Grid], bool]) -> list[Grid]:
    """The table itself, or else turned round, or else in parts that each repeat its labels."""

    def is_narrow(each: Grid) -> bool:
        return len(each.headings) <= 2 or (len(each.headings) <= MOST_COLUMNS and fits(each))

    if is_narrow(grid):
        return [grid]
    if (
        len(grid.rows) < len(grid.headings)
        and "group" not in grid.roles
        and is_narrow(turned := _transposed(grid))
    ):
        return [turned]
    parts = [[0, 1]]
    for at in range(2, len(grid.headings)):
        if is_narrow(_with_columns(grid, [*parts[-1], at])):
            parts[-1].append(at)
        else:
            parts.append([0, at])
    *first, last = (_with_columns(grid, part) for part in parts)
    return [*(replace(each, footnotes=(), cut="") for each in first), last]


def _with_columns(grid: Grid, places: Sequence[int]) -> Grid:
    return replace(
        grid,
        headings=[grid.headings[at] for at in places],
        is_number=[grid.is_number[at] for at in places],
        rows=[[row[at] for at in places] for row in grid.rows],
        spanners=[grid.spanners[at] for at in places] if grid.spanners else (),
    )


def _transposed(grid: Grid) -> Grid:
    over = list(dict.fromkeys(filter(None, grid.spanners)))
    names = (
        grid.headings
        if len(over) < 2
        else [
            ", ".join(filter(None, pair)) for pair in zip(grid.spanners, grid.headings, strict=True)
        ]
    )
    headings, *rows = map(list, zip(names, *grid.rows, strict=True))
    return replace(
        grid,
        headings=[over[0] if len(over) == 1 else "", *headings[1:]],
        is_number=[False, *[True] * len(grid.rows)],
        rows=rows,
        summary_rows=0,
        roles=(),
        spanners=["", *[grid.headings[0]] * len(grid.rows)] if grid.headings[0] else (),
    )
