"""What every figure shares: colours, the frame, and text that stays text."""

import html
import textwrap
from typing import Any

from epicore.figures.style import GraphStyle
from epicore.messages import Text, words

Spec = dict[str, Any]

INK = "#222831"
GRID = "#e8eaed"
DASHES = ("solid", "dash", "dot", "dashdot", "longdash", "longdashdot")
# Okabe and Ito's colours, which people with any common colour blindness can tell apart.
_COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000", "#888888")
_GREYS = ("#333333", "#000000", "#777777", "#555555")


def colour(style: GraphStyle, index: int) -> str:
    colours = _GREYS if style.palette == "greyscale" else _COLOURS
    return colours[index % len(colours)]


def escaped(text: Text) -> str:
    """plotly reads labels as HTML, and anything between dollar signs as TeX."""
    return html.escape(words(text), quote=False).replace("$", "&#36;").replace("%{", "&#37;{")


def wrapped(text: Text, width: int, most_lines: int = 3) -> str:
    lines = textwrap.wrap(
        words(text)[: width * (most_lines + 1)], width, max_lines=most_lines, placeholder="…"
    )
    return "<br>".join(map(escaped, lines))


def frame(title: Text, style: GraphStyle, height: float, subtitle: Text = "") -> Spec:
    """`height` leaves out the title."""
    title = words(title) if style.title is None else style.title
    heading = wrapped(title, 64)
    heading += f"<br><span style='font-size:12px'>{escaped(subtitle)}</span>" * bool(subtitle)
    top = 16 + 22 * (heading.count("<br>") + 1) * bool(heading) + 8 * bool(heading)
    return {
        # For a document that puts the title in a caption.
        "meta": {"caption": escaped(". ".join(filter(None, [title, words(subtitle)])))},
        "template": {"layout": {}},
        "title": {
            "text": heading,
            "x": 0.01,
            "xanchor": "left",
            "yref": "paper",
            "y": 1,
            "yanchor": "bottom",
            "pad": {"b": top - 32},
            "font": {"size": 15},
        },
        "font": {
            "family": "Arial, Liberation Sans, Helvetica, sans-serif",
            "size": 13,
            "color": INK,
        },
        "paper_bgcolor": "white",
        "plot_bgcolor": "white",
        "height": round(height + top),
        "margin": {"l": 20, "r": 24, "t": top, "b": 52},
        "hovermode": "closest",
        "dragmode": False,
        "showlegend": False,
        "shapes": [],
    }


def legend_below(layout: Spec) -> None:
    layout["showlegend"] = True
    layout["legend"] = {
        "orientation": "h",
        "traceorder": "normal",
        "yref": "container",
        "y": 0,
        "yanchor": "bottom",
        "x": 0,
    }


def reference_line(axis: str, value: float) -> Spec:
    other = "y" if axis == "x" else "x"
    return {
        "type": "line",
        # On any lower layer, a grid line at the same value hides it.
        "layer": "above",
        f"{axis}0": value,
        f"{axis}1": value,
        f"{other}ref": "paper",
        f"{other}0": 0,
        f"{other}1": 1,
        "line": {"color": "#6b7280", "width": 1, "dash": "dash"},
    }
