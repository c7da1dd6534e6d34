"""Confidence intervals as capped lines. One that runs off its axis ends in an arrow."""

import numpy as np

from epicore.figures.axis import Axis
from epicore.figures.canvas import Spec
from epicore.methods.tables import Floats


def interval_traces(
    axis: Axis,
    places: Floats,
    lower: Floats,
    upper: Floats,
    colour: str,
    *,
    horizontal: bool,
    dash: str = "solid",
) -> list[Spec]:
    drawn = ~np.isnan(lower) & ~np.isnan(upper)
    places, lower, upper = places[drawn], lower[drawn], upper[drawn]
    along, across = ("x", "y") if horizontal else ("y", "x")
    cap, arrows = (
        ("line-ns", ("triangle-left", "triangle-right"))
        if horizontal
        else ("line-ew", ("triangle-down", "triangle-up"))
    )
    ends = np.concatenate([lower, upper])
    shared = {"type": "scatter", "hoverinfo": "skip", "showlegend": False, "cliponaxis": False}
    lines = {
        along: [
            end
            for pair in zip(axis.clipped(lower).tolist(), axis.clipped(upper).tolist(), strict=True)
            for end in (*pair, None)
        ],
        across: [end for place in places.tolist() for end in (place, place, None)],
        "mode": "lines",
        "line": {"color": colour, "width": 1.6, "dash": dash},
    }
    marks = {
        along: axis.clipped(ends).tolist(),
        across: np.tile(places, 2).tolist(),
        "mode": "markers",
        "marker": {
            "symbol": np.select([ends < axis.low, ends > axis.high], arrows, cap).tolist(),
            "size": 8,
            "color": colour,
            "line": {"color": colour, "width": 1.6},
        },
    }
    return [shared | lines, shared | marks] if len(places) else []
