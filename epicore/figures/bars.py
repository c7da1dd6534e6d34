"""Bar charts, histograms and epidemic curves."""

import math

import numpy as np

from epicore.figures.axis import Axis
from epicore.figures.canvas import (
    INK,
    Spec,
    colour,
    escaped,
    frame,
    legend_below,
    reference_line,
    wrapped,
)
from epicore.figures.style import GraphStyle
from epicore.messages import words
from epicore.methods.tables import floats
from epicore.presentation.findings import Kind
from epicore.presentation.plots import Bars
from epicore.presentation.rounding import Display

# The characters of labels that fit along a figure one column wide.
_ROOM = 60
_STEPS = (1, 2, 3, 4, 6, 12, 24)
_MOST_OUTLINED = 120
_GREYS = ("#444444", "#bbbbbb", "#777777", "#e2e2e2")
_PATTERNS = ("", "/", ".", "x", "\\", "-")


def bars_figure(plot: Bars, style: GraphStyle, display: Display) -> Spec:
    count = len(plot.labels)
    heights = np.nan_to_num([floats(values) for _, values in plot.groups])
    tops = heights.sum(axis=0) if plot.stacked else heights.max(axis=0)
    data = [_trace(plot, at, style, display) for at in range(len(plot.groups))]
    if plot.line:
        name, values = plot.line
        across = (np.arange(count) + 0.5).tolist()
        data.append(
            {
                "type": "scatter",
                "mode": "lines",
                "name": wrapped(name, 60, 1),
                "x": across,
                "y": [None if math.isnan(y) else y for y in floats(values).tolist()],
                "line": {"color": INK, "width": 2},
                "hoverinfo": "skip",
            }
        )
    has_legend = style.legend and len(data) > 1
    layout = frame(
        plot.title, style, 300 + 80 * plot.is_large + has_legend * 22 * (1 + len(plot.groups) // 3)
    )
    if has_legend:
        legend_below(layout)
    layout["barmode"] = "stack" if plot.stacked else "group"
    layout["bargap"] = 0.25 if plot.spacing == "apart" else 0

    # Bars are counted from 1 in the controls, and both ends are shown whole.
    first = 0 if style.x_min is None else min(max(math.ceil(style.x_min) - 1, 0), count - 1)
    last = count if style.x_max is None else min(max(math.floor(style.x_max), first + 1), count)
    x_title = plot.x_title if style.x_title is None else style.x_title
    layout["xaxis"] = Axis(first, last, log=False).layout(x_title) | _ticks(plot, first, last)
    log, most = style.y_scale == "log", max(tops.max(initial=0), 1e-9)
    low = style.y_min if style.y_min is not None or log else 0
    shown = np.append(heights, [0, most * (1.1 if plot.marks or style.value_labels else 1)])
    y_axis = Axis.around(shown, log=log, low=low, high=style.y_max)
    layout["yaxis"] = y_axis.layout(plot.y_title if style.y_title is None else style.y_title)
    if not log and y_axis.high < 7 and (heights % 1 == 0).all():
        layout["yaxis"]["dtick"] = 1

    if style.reference_line:
        marks = [(at, text) for at, text in plot.marks if first <= at <= last]
        layout["shapes"] += [reference_line("x", at) for at, _ in marks]
        layout["annotations"] = [
            {
                "x": at,
                "y": 1 - 0.07 * (place % 4),
                "yref": "paper",
                "text": wrapped(text, 30, 2),
                "showarrow": False,
                "xanchor": "left" if at - first < 0.7 * (last - first) else "right",
                "yanchor": "top",
            }
            for place, (at, text) in enumerate(sorted(marks, key=lambda mark: mark[0]))
        ]
        if style.reference is not None and y_axis.holds(style.reference).all():
            layout["shapes"].append(reference_line("y", style.reference))
    return {"data": data, "layout": layout}


def _trace(plot: Bars, at: int, style: GraphStyle, display: Display) -> Spec:
    name, values = plot.groups[at]
    heights = np.nan_to_num(floats(values)).tolist()
    figures = [display.number(height, Kind.AMOUNT) for height in heights]
    is_grey = style.palette == "greyscale"
    # Once the colours have run out, hatching tells the groups apart.
    pattern = _PATTERNS[at // (len(_GREYS) if is_grey else 8) % len(_PATTERNS)]
    is_inside = plot.stacked and len(plot.groups) > 1
    return {
        "type": "bar",
        "name": wrapped(name, 60, 1),
        "x": (np.arange(len(heights)) + 0.5).tolist(),
        "y": heights,
        "marker": {
            "color": _GREYS[at % len(_GREYS)] if is_grey else colour(style, at),
            "pattern": {"shape": pattern},
            "line": {
                "color": INK if is_grey else "white",
                "width": 0.6 * (len(heights) <= _MOST_OUTLINED),
            },
        },
        "text": [figure * bool(height) for figure, height in zip(figures, heights, strict=True)],
        "textposition": ("inside" if is_inside else "outside") if style.value_labels else "none",
        "textangle": 0,
        "cliponaxis": False,
        "hovertext": [
            escaped(f"{', '.join(filter(None, [words(label)[:80], words(name)[:80]]))}: {figure}")
            for label, figure in zip(plot.labels, figures, strict=True)
        ],
        "hoverinfo": "text",
    }


def _ticks(plot: Bars, first: int, last: int) -> Spec:
    """Every category is named. Of periods or bands, only as many as can be read."""
    step, width, labels = 1, 14, list(map(words, plot.labels))
    if plot.spacing != "apart":
        width = max(len(word) for label in labels for word in label.split("\n"))
        needed = math.ceil((last - first) * (width + 2) / _ROOM)
        step = next((each for each in _STEPS if each >= needed), math.ceil(needed / 24) * 24)
    places, texts, above = range(first, last, step), [], ""
    for at in places:
        # A second line, such as the day under an hour, is written only where it changes.
        top, _, below = labels[at].partition("\n")
        texts.append(wrapped(top, max(width, 1)) + f"<br>{escaped(below)}" * (below != above))
        above = below
    return {
        "showgrid": False,
        "tickmode": "array",
        "tickvals": [at + 0.5 * (plot.spacing != "edges") for at in places],
        "ticktext": texts,
        **({} if plot.spacing == "apart" else {"tickangle": 0}),
    }
