"""Points and lines against a numeric axis."""

import numpy as np

from epicore.figures.axis import Axis
from epicore.figures.canvas import (
    DASHES,
    INK,
    Spec,
    colour,
    escaped,
    frame,
    legend_below,
    reference_line,
    wrapped,
)
from epicore.figures.intervals import interval_traces
from epicore.figures.style import GraphStyle
from epicore.messages import msg
from epicore.methods.tables import floats
from epicore.presentation.findings import Kind
from epicore.presentation.plots import Chart, Series
from epicore.presentation.rounding import Display

_MODES = {
    "points": "markers",
    "highlight": "markers",
    "line": "lines",
    "connected": "lines+markers",
}
_MOST_TICKS = 25
_MOST_LABELLED = 40


def chart_figure(plot: Chart, style: GraphStyle, display: Display) -> Spec:
    reference_y = plot.reference_y if style.reference is None else style.reference
    references = {"x": plot.reference_x, "y": reference_y} if style.reference_line else {}
    log_x = style.x_scale == "log" or (style.x_scale == "auto" and plot.log_x)
    log_y = style.y_scale == "log" or (style.y_scale == "auto" and plot.log_y)
    across = np.concatenate([floats(series.x) for series in plot.series])
    # On a log axis, a straight line that heads for zero would stretch the range without end.
    fitted = (
        [s for s in plot.series if s.mode != "line"]
        if any(s.mode == "points" for s in plot.series)
        else plot.series
    )
    heights = np.concatenate(
        [floats(part) for s in fitted for part in (s.y, s.lower, s.upper) if part is not None]
    )
    x_axis = Axis.around(across, log=log_x, low=style.x_min, high=style.x_max)
    y_axis = Axis.around(
        np.append(heights, [] if references.get("y") is None else [references["y"]]),
        log=log_y,
        low=style.y_min,
        high=style.y_max,
        open_ends=bool(np.isinf(heights).any()),
    )
    data, lines = [], 0
    for index, series in enumerate(plot.series):
        ink = INK if series.mode == "highlight" and len(plot.series) > 2 else colour(style, index)
        if series.lower is not None and series.upper is not None:
            inside = x_axis.holds(series.x)
            places, lower, upper = (
                floats(part)[inside] for part in (series.x, series.lower, series.upper)
            )
            data += interval_traces(y_axis, places, lower, upper, ink, horizontal=False)
        # In grey, only their dashes tell the lines apart.
        dash = DASHES[lines % len(DASHES)] if style.palette == "greyscale" and lines else style.line
        lines += series.mode in ("line", "connected")
        data.append(_trace(series, style, display, ink, dash, x_axis, log_y=log_y))

    has_legend = style.legend and len(plot.series) > 1
    layout = frame(plot.title, style, 330 + has_legend * 22 * (1 + len(plot.series) // 3))
    if has_legend:
        legend_below(layout)
    layout["xaxis"] = x_axis.layout(plot.x_title if style.x_title is None else style.x_title) | {
        "showgrid": False
    }
    layout["yaxis"] = y_axis.layout(plot.y_title if style.y_title is None else style.y_title)
    if ticks := plot.ticks[:: len(plot.ticks) // (_MOST_TICKS + 1) + 1]:
        layout["xaxis"] |= {
            "tickmode": "array",
            "tickvals": [x for x, _ in ticks],
            "ticktext": [wrapped(text, 16) for _, text in ticks],
        }
    for name, axis in (("x", x_axis), ("y", y_axis)):
        if (value := references.get(name)) is not None and axis.holds(value).all():
            layout["shapes"].append(reference_line(name, value))
    return {"data": data, "layout": layout}


def _positions(series: Series, x_axis: Axis) -> list[str]:
    """Toward the middle, as the edge of a narrow figure would cut off a digit, and off the line."""
    y, is_left = floats(series.y), x_axis.share(series.x) > 0.7
    neighbours = np.where(is_left, np.r_[np.nan, y[:-1]], np.r_[y[1:], np.nan])
    is_below = (series.mode == "highlight") | ((series.mode == "connected") & (neighbours > y))
    return [
        f"{'bottom' if below else 'top'} {'left' if left else 'right'}"
        for below, left in zip(is_below, is_left, strict=True)
    ]


def _trace(
    series: Series,
    style: GraphStyle,
    display: Display,
    ink: str,
    dash: str,
    x_axis: Axis,
    *,
    log_y: bool,
) -> Spec:
    x, y = floats(series.x).tolist(), floats(series.y)
    shown = np.isfinite(y) & ((y > 0) | (not log_y))
    figures = [display.number(value, Kind.AMOUNT) for value in y]
    mode = "markers" if dash == "none" and series.mode == "connected" else _MODES[series.mode]
    is_highlight = series.mode == "highlight"
    is_labelled = (
        (style.value_labels or (is_highlight and len(x) == 1))
        and "markers" in mode
        and len(x) <= _MOST_LABELLED
    )
    places = [display.number(value, Kind.AMOUNT) for value in x]
    return {
        "type": "scatter",
        "cliponaxis": not is_labelled,
        "name": wrapped(series.name, 60, 1),
        "mode": mode + "+text" * is_labelled,
        "x": x,
        "y": [value if show else None for value, show in zip(y.tolist(), shown, strict=True)],
        "line": {"color": ink, "width": 2, "dash": "solid" if dash == "none" else dash},
        "marker": {
            "color": ink,
            "symbol": "diamond" if is_highlight else style.marker,
            "size": 12 if is_highlight and len(x) == 1 else 8,
        },
        "text": [
            f"  {place}, {figure}  " if is_highlight else f" {figure} "
            for place, figure in zip(places, figures, strict=True)
        ]
        if is_labelled
        else None,
        "textposition": _positions(series, x_axis) if is_labelled else None,
        "hovertext": [
            escaped(msg("{series}: {y} at {x}", series=series.name, y=figure, x=place))
            for place, figure in zip(places, figures, strict=True)
        ],
        "hoverinfo": "text",
    }
