"""Box plots from five-number summaries."""

import numpy as np

from epicore.figures.axis import Axis
from epicore.figures.canvas import Spec, colour, frame, reference_line, wrapped
from epicore.figures.style import GraphStyle
from epicore.messages import msg
from epicore.presentation.plots import Boxes


def boxes_figure(plot: Boxes, style: GraphStyle) -> Spec:
    layout = frame(
        plot.title,
        style,
        320,
        msg("Boxes show the quartiles, whiskers the range, and dashed lines the mean"),
    )
    numbers, places = np.array(plot.summaries), list(range(len(plot.labels)))
    axis = Axis.around(
        numbers.ravel(), log=style.y_scale == "log", low=style.y_min, high=style.y_max
    )
    layout["yaxis"] = axis.layout(plot.y_title if style.y_title is None else style.y_title)
    layout["xaxis"] = {
        "title": {"text": wrapped(style.x_title or "", 70)},
        "type": "linear",
        "tickmode": "array",
        "tickvals": places,
        "ticktext": [wrapped(each, 18) for each in plot.labels],
        "automargin": True,
        "zeroline": False,
        "showgrid": False,
    }
    if style.reference is not None and style.reference_line:
        layout["shapes"].append(reference_line("y", style.reference))
    names = ("lowerfence", "q1", "median", "q3", "upperfence", "mean")
    data = [
        {
            "type": "box",
            "x": [at],
            "name": wrapped(plot.labels[at], 40, 1),
            "width": 0.45,
            "boxmean": True,
            "line": {"color": colour(style, at)},
        }
        | {name: [value] for name, value in zip(names, row, strict=True)}
        for at, row in enumerate(numbers.tolist())
    ]
    return {"data": data, "layout": layout}
