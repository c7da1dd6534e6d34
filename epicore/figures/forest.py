"""Forest plots."""

import numpy as np

from epicore.figures.axis import MOST_TICKS, Axis
from epicore.figures.canvas import Spec, colour, escaped, frame, reference_line, wrapped
from epicore.figures.intervals import interval_traces
from epicore.figures.style import GraphStyle
from epicore.messages import msg, words
from epicore.methods.tables import floats
from epicore.presentation.findings import Kind
from epicore.presentation.plots import Forest
from epicore.presentation.rounding import Display, with_level

_KINDS = {"ratio": Kind.RATIO, "difference": Kind.PROPORTION, "rate difference": Kind.RATE}
MOST_LINES = 40


def forest_figure(plot: Forest, style: GraphStyle, display: Display, level: float) -> Spec:
    kind, count = _KINDS[plot.scale], len(plot.labels)
    body = count - plot.summary_rows
    rows = np.r_[: min(body, MOST_LINES), body:count]
    numbers = np.array([floats(part)[rows] for part in (plot.estimate, plot.lower, plot.upper)])
    value, lower, upper = scaled = numbers * display.scale(kind)
    is_summary = rows >= body
    places = np.arange(len(rows)) + 0.4 * (is_summary & (body > 0))
    labels = [wrapped(plot.labels[row], 30, 2) for row in rows]
    figures = [display.estimate(at, low, high, kind) for at, low, high in numbers.T]

    log = style.x_scale == "log" or (style.x_scale == "auto" and kind is Kind.RATIO)
    reference = float(kind is Kind.RATIO) if style.reference is None else style.reference
    axis = Axis.around(
        np.append(scaled, [reference] * style.reference_line),
        log=log,
        low=style.x_min,
        high=style.x_max,
        open_ends=bool(np.isinf(scaled).any() or (log and (scaled <= 0).any())),
    )
    data = []
    for index, chosen in enumerate((~is_summary, is_summary)):
        ink, marked = colour(style, index), chosen & axis.holds(value)
        if style.line != "none":
            data += interval_traces(
                axis,
                places[chosen],
                lower[chosen],
                upper[chosen],
                ink,
                horizontal=True,
                dash=style.line,
            )
        data.append(
            {
                "type": "scatter",
                "mode": "markers",
                "x": value[marked].tolist(),
                "y": places[marked].tolist(),
                "marker": {
                    "symbol": "diamond" if index else style.marker,
                    "size": 13 if index else 10,
                    "color": ink,
                },
                "hovertext": [
                    f"{escaped(words(plot.labels[rows[at]])[:80])}: {figures[at]}"
                    for at in np.flatnonzero(marked)
                ],
                "hoverinfo": "text",
            }
        )

    cut = msg("The first {shown} of {total} rows", shown=MOST_LINES, total=body)
    subtitle = cut if body > MOST_LINES else ""
    line_height = 36 if any("<br>" in label for label in labels) else 28
    layout = frame(plot.title, style, 80 + line_height * max(len(rows), 2), subtitle)
    title = display.text(with_level(display.with_unit(plot.axis_title, kind), level))
    # With figures at its side, the axis of a narrow plot has room for few ticks.
    ticks = 5 if style.value_labels else MOST_TICKS
    layout["xaxis"] = axis.layout(title if style.x_title is None else style.x_title, ticks)
    side = {
        "tickmode": "array",
        "tickvals": places.tolist(),
        "range": [places.max(initial=0) + 0.7, -0.7],
        "showgrid": False,
        "zeroline": False,
        "automargin": True,
        "ticklabelstandoff": 10,
    }
    layout["yaxis"] = side | {
        "ticktext": labels,
        "title": {"text": wrapped(style.y_title or "", 40)},
    }
    if style.value_labels:
        layout["yaxis2"] = side | {"ticktext": figures, "overlaying": "y", "side": "right"}
        # plotly draws only the axes that some trace uses.
        data.append({"type": "scatter", "x": [None], "y": [None], "yaxis": "y2"})
    if style.reference_line and axis.holds(reference).all():
        layout["shapes"].append(reference_line("x", reference))
    return {"data": data, "layout": layout}
