"""Two groups of bars, back to back."""

import math

import numpy as np

from epicore.figures.axis import Axis
from epicore.figures.canvas import Spec, colour, escaped, frame, legend_below, wrapped
from epicore.figures.style import GraphStyle
from epicore.messages import joined
from epicore.methods.tables import floats
from epicore.presentation.findings import Kind
from epicore.presentation.plots import Bars
from epicore.presentation.rounding import Display


def pyramid_figure(plot: Bars, style: GraphStyle, display: Display) -> Spec:
    """The first group goes to the left. Both sides have the same scale."""
    places, data = list(range(len(plot.labels))), []
    for at, (name, counts) in enumerate(plot.groups):
        figures = [display.number(count, Kind.AMOUNT) for count in counts]
        data.append(
            {
                "type": "bar",
                "orientation": "h",
                "name": wrapped(name, 60, 1),
                "y": places,
                "x": (floats(counts) * (1 if at else -1)).tolist(),
                "marker": {
                    "color": ("#444444", "#bbbbbb")[at]
                    if style.palette == "greyscale"
                    else colour(style, at)
                },
                "text": figures,
                "textposition": "auto" if style.value_labels else "none",
                "hovertext": [
                    escaped(joined([label, name, figure], ", "))
                    for label, figure in zip(plot.labels, figures, strict=True)
                ],
                "hoverinfo": "text",
            }
        )
    most = style.x_max or max(max(np.max(counts) for _, counts in plot.groups), 1)
    power = 10 ** math.floor(math.log10(max(most / 4, 1)))
    step = next(each * power for each in (1, 2, 5, 10) if each * power >= most / 4)
    ticks = step * np.arange(-math.ceil(most / step), math.ceil(most / step) + 1)
    layout = frame(plot.title, style, max(300, 130 + 18 * len(places)))
    if style.legend:
        legend_below(layout)
    layout |= {"barmode": "overlay", "bargap": 0.08}
    layout["xaxis"] = Axis(float(ticks[0]), float(ticks[-1]), log=False).layout(
        plot.x_title if style.x_title is None else style.x_title
    ) | {
        "tickmode": "array",
        "tickvals": ticks.tolist(),
        "ticktext": [display.number(abs(tick), Kind.COUNT) for tick in ticks],
    }
    layout["yaxis"] = Axis(-0.6, len(places) - 0.4, log=False).layout(
        plot.y_title if style.y_title is None else style.y_title
    ) | {
        "showgrid": False,
        "tickmode": "array",
        "tickvals": places,
        "ticktext": [wrapped(label, 20, 1) for label in plot.labels],
    }
    return {"data": data, "layout": layout}
