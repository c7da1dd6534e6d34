"""The curve through a solved design, and the graph of a list of them."""

import numpy as np

from epicore.analyses.planning.options import Dimensions
from epicore.analyses.planning.solving import Solution
from epicore.messages import Text, joined, msg, quoted
from epicore.methods.tables import distinct, quietly
from epicore.presentation.plots import Chart, Series

MOST_CURVES = 8


@quietly
def curve(solution: Solution, row: int, headings: dict[str, Text]) -> Chart:
    design, by_effect = solution.design, solution.design.target == "effect"
    # The design itself is the middle step, so that its mark lies on the curve.
    steps = np.arange(1, design.curve_points + 1) * 2 / design.curve_points
    middle = [design.curve_points // 2 - 1]
    values = {name: np.full(len(steps), column[row]) for name, column in solution.columns.items()}
    if by_effect:
        distance = values["distance"] * np.where(steps > 1, (steps + 1) / 2, steps)
        values = design.results(design.shifted(values, distance))
    else:
        values = design.scaled(values, steps)
    across, goal = design.effect if by_effect else "N", headings[design.goal]
    x, y = values[across], design.achieved(values)
    for fault in design.faults(values):
        y = np.where(fault.rows, np.nan, y)
    return Chart(
        msg("{goal} curve, row {row}", goal=goal, row=row + 1)
        if solution.varying
        else msg("{goal} curve", goal=goal),
        headings[across],
        goal,
        (Series(goal, x, y, "line"), Series(msg("Solution"), x[middle], y[middle], "highlight")),
        log_x=by_effect and design.effect_is_ratio,
    )


def lists_chart(
    solution: Solution, dimensions: Dimensions, headings: dict[str, Text]
) -> tuple[Chart, int]:
    """The solved value against one list, with a line for each combination of the others."""
    columns, varying = solution.columns, solution.varying
    target, title, _ = solution.design.answer()
    others = [name for name in varying if name != dimensions.plotdimension] or varying
    x = dimensions.xdimension or max(others, key=lambda name: len(np.unique(columns[name])))
    same = {"delta": "oratio", "beta": "power", "controls": "N", "total": "N"}
    apart = [name for name in varying if same.get(name, name) != same.get(x, x)]
    apart.sort(key=lambda name: name == dimensions.plotdimension)
    first, line = distinct(*(columns[name] for name in apart), np.zeros(len(columns[x])))
    # Lists taken side by side give one point for each combination, and so just one line.
    if len(first) == len(line):
        apart, first, line = [], first[:1], np.zeros_like(line)
    series = []
    for at, row in enumerate(first[:MOST_CURVES]):
        rows = np.flatnonzero(line == at)
        rows = rows[np.argsort(columns[x][rows], kind="stable")]
        name = joined(
            (
                msg("{heading} {value:g}", heading=headings[each], value=columns[each][row])
                for each in apart[::-1]
            ),
            "; ",
        )
        series.append(
            Series(
                name or title,
                columns[x][rows],
                columns[target][rows],
                "connected" if len(rows) < 40 else "line",
            )
        )
    chart = Chart(
        msg("{measure} by {heading}", measure=title, heading=quoted(headings[x])),
        headings[x],
        title,
        tuple(series),
    )
    return chart, len(first) - len(series)
