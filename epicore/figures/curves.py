"""Step curves of survival, with their bands, censoring marks and numbers at risk."""

import numpy as np

from epicore.figures.axis import Axis
from epicore.figures.canvas import (
    DASHES,
    INK,
    Spec,
    colour,
    escaped,
    frame,
    reference_line,
    wrapped,
)
from epicore.figures.style import GraphStyle
from epicore.messages import msg
from epicore.methods.tables import floats
from epicore.presentation.findings import Kind
from epicore.presentation.plots import Curves, Steps
from epicore.presentation.rounding import Display

_AT_RISK = msg("Number at risk")
_PLOT_HEIGHT, _AXIS_HEIGHT, _ROW_HEIGHT = 250, 72, 19


def curves_figure(plot: Curves, style: GraphStyle, display: Display) -> Spec:
    """The numbers at risk are a second plot on the same axis of time, so they stay aligned."""
    below = _ROW_HEIGHT * len(plot.steps)
    has_legend = style.legend and len(plot.steps) > 1
    above, last = (
        22 * ((len(plot.steps) + 1) // 2) * has_legend,
        max(max(each.line.x) for each in plot.steps),
    )
    height = _PLOT_HEIGHT + _AXIS_HEIGHT + below + above
    layout = frame(plot.title, style, height + 8)
    layout["margin"]["b"] = 8
    heights = np.concatenate(
        [
            floats(part)
            for each in plot.steps
            for part in (each.line.y, each.line.lower, each.line.upper)
            if part is not None
        ]
    )
    lowest, highest = np.nanmin(heights), np.nanmax(heights)
    # A curve that hardly moves would be lost on the whole scale.
    ends = (
        (0 if lowest < 70 else 5 * np.floor(lowest / 5 - 0.1), 101)
        if plot.is_falling
        else (0, max(highest * 1.08, 1))
    )
    x_axis = Axis.around(
        [0, last],
        log=False,
        low=-0.04 * last if style.x_min is None else style.x_min,
        high=1.03 * last if style.x_max is None else style.x_max,
    )
    y_axis = Axis.around(
        heights,
        log=style.y_scale == "log",
        low=ends[0] if style.y_min is None else style.y_min,
        high=ends[1] if style.y_max is None else style.y_max,
    )
    layout["xaxis"] = x_axis.layout(plot.x_title if style.x_title is None else style.x_title) | {
        "showgrid": False,
        "tickmode": "array",
        "tickvals": floats(plot.times).tolist(),
        "anchor": "y",
        "automargin": False,
    }
    layout["yaxis"] = y_axis.layout(plot.y_title if style.y_title is None else style.y_title) | {
        "domain": [(below + _AXIS_HEIGHT) / height, 1 - above / height]
    }
    layout["yaxis2"] = {
        "domain": [0, below / height],
        "range": [len(plot.steps) - 0.5, -0.5],
        "tickmode": "array",
        "tickvals": list(range(len(plot.steps))),
        "ticktext": [wrapped(each.line.name, 22, 1) + " " for each in plot.steps],
        "tickfont": {"size": 11},
        "showgrid": False,
        "zeroline": False,
        "automargin": True,
        "fixedrange": True,
    }
    layout["annotations"] = [
        {
            "text": f"<b>{escaped(_AT_RISK)}</b>",
            "xref": "paper",
            "yref": "paper",
            "x": 0,
            "y": below / height,
            "xanchor": "left",
            "yanchor": "bottom",
            "showarrow": False,
            "font": {"size": 11},
        }
    ]
    layout["showlegend"], layout["legend"] = (
        has_legend,
        {"orientation": "h", "x": 0, "y": 1 - above / height, "yanchor": "bottom"},
    )
    if style.reference is not None and style.reference_line:
        layout["shapes"].append(reference_line("y", style.reference))
    data = []
    for at, steps in enumerate(plot.steps):
        dash = (
            DASHES[at % len(DASHES)]
            if style.palette == "greyscale"
            else style.line.replace("none", "solid")
        )
        data += _traces(steps, colour(style, at), dash)
        counts = [display.number(each, Kind.COUNT) for each in steps.at_risk]
        data.append(
            {
                "type": "scatter",
                "mode": "text",
                "x": floats(plot.times).tolist(),
                "y": [at] * len(counts),
                "text": counts,
                "yaxis": "y2",
                "textfont": {"size": 11, "color": INK},
                "showlegend": False,
                "hoverinfo": "skip",
            }
        )
    return {"data": data, "layout": layout}


def _traces(steps: Steps, ink: str, dash: str) -> list[Spec]:
    line, quiet = steps.line, {"type": "scatter", "showlegend": False, "hoverinfo": "skip"}
    x, traces = floats(line.x), []
    if line.lower is not None and line.upper is not None:
        # Where there is no interval, the band closes on the curve.
        lower, upper = (
            np.repeat(np.where(np.isnan(floats(each)), floats(line.y), floats(each)), 2)[:-1]
            for each in (line.lower, line.upper)
        )
        across = np.repeat(x, 2)[1:]
        traces.append(
            quiet
            | {
                "mode": "none",
                "x": [*across.tolist(), *across[::-1].tolist()],
                "y": [*lower.tolist(), *upper[::-1].tolist()],
                "fill": "toself",
                "fillcolor": ink,
                "opacity": 0.15,
            }
        )
    traces.append(
        {
            "type": "scatter",
            "mode": "lines",
            "name": wrapped(line.name, 40, 1),
            "x": x.tolist(),
            "y": floats(line.y).tolist(),
            "line": {"color": ink, "width": 2, "shape": "hv", "dash": dash},
            "hovertemplate": "%{x:.4~g}: %{y:.1f}%",
        }
    )
    if len(steps.censored):
        marker = {"symbol": "line-ns", "size": 8, "line": {"color": ink, "width": 1.3}}
        traces.append(
            quiet
            | {
                "mode": "markers",
                "x": floats(steps.censored).tolist(),
                "y": floats(steps.censored_heights).tolist(),
                "marker": marker,
            }
        )
    return traces
