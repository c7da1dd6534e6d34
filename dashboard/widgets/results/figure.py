"""A figure, with the controls that every figure has: Edit graph and Save graph."""

from collections.abc import Callable, Sequence
from contextlib import nullcontext
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Any, NamedTuple

import streamlit as st

from dashboard.widgets.components.buttons import save_chart
from dashboard.widgets.components.drawing import with_own_browser
from dashboard.widgets.fields import Fields
from dashboard.widgets.forms.typed_numbers import typed_number
from dashboard.widgets.results.downloads import display, file_stem
from dashboard.widgets.results.table_editing import edited_item
from dashboard.widgets.text import literal, problem, shown, small, tr
from epicore import InputError
from epicore.export import Item
from epicore.figures import PLOTLY_CONFIG, draw, images
from epicore.figures.dark import darkened
from epicore.figures.style import CHOICES, GraphStyle
from epicore.messages import Text, english, msg
from epicore.presentation.plots import Bars, Curves, Forest, Plot

if TYPE_CHECKING:
    from plotly.graph_objects import Figure

_WORDS = {
    "auto": msg("Automatic"),
    "log": msg("Log"),
    "linear": msg("Linear"),
    "circle": msg("Circle"),
    "square": msg("Square"),
    "diamond": msg("Diamond"),
    "triangle-up": msg("Triangle"),
    "solid": msg("Solid"),
    "dash": msg("Dashed"),
    "dot": msg("Dotted"),
    "none": msg("None"),
    "colour": msg("Colour"),
    "greyscale": msg("Greyscale"),
}
_FORMATS: dict[str, Text] = {
    "png": msg("PNG, 300 dpi"),
    "svg": "SVG",
    "pdf": "PDF",
    "html": msg("Interactive HTML"),
}
_PANEL_HEIGHT, _SCREEN_HEIGHT, _LINE_HEIGHT = 340, 225, 17


class Pending(NamedTuple):
    styles: dict[int, GraphStyle]
    draw: Callable[[], object]


def figure_place(fields: Fields, key: str, item: Item, plots: Sequence[int]) -> Pending:
    """Draws the controls, and keeps a place above them for a plot. `item` is as yet unedited."""
    findings, stage = item.findings, st.container()
    panels = {"table": msg("Edit table")} | (
        {"edit": msg("Edit graph"), "save": msg("Save graph")} if plots else {}
    )
    with st.container(horizontal=True, vertical_alignment="center"):
        panel = st.pills(
            tr("Edit"),
            list(panels),
            format_func={name: literal(text) for name, text in panels.items()}.__getitem__,
            key=f"panel-{key}",
            label_visibility="collapsed",
        )
        titles = {at: findings.plots[at].title for at in plots}
        chosen = next(iter(plots), None)
        if chosen is not None and len(plots) > 1:
            chosen = fields.pick(
                "graph", msg("Graph"), titles, chosen, label_visibility="collapsed", width=320
            )
    # The panel opens beside the figure, so that what is edited stays in view.
    left, right = stage.columns(2) if panel else (stage, stage)
    with right.container(border=True, height=_PANEL_HEIGHT) if panel else nullcontext():
        if panel == "table":
            edited_item(fields, item)
        styles = {
            at: checked_style(
                replace(
                    style_fields_of(fields, findings.plots[at]),
                    drawn=panel == "edit" and at == chosen,
                ),
                findings.plots[at],
            )
            for at in plots
        }
        if chosen is None:
            return Pending(styles, lambda: None)
        plot, style = findings.plots[chosen], styles[chosen]
        figure, stem = (
            draw(plot, style, display(), findings.level),
            file_stem(style.title or plot.title),
        )
        image = _saving(Fields("image").within(key), key, figure, stem) if panel == "save" else {}
    config = PLOTLY_CONFIG | {"toImageButtonOptions": {"filename": stem, "scale": 3} | image}
    # Streamlit leaves out plotly's own download button, which is the one that heeds the size.
    config |= {"modeBarButtons": [["toImage"]]} if image else {}
    # A comparison of methods has no paper table to lend it a title.
    keeps_title = bool(style.title) or plot.comparison
    # While it is edited or saved, it is shown as it will be in the file.
    is_whole = isinstance(plot, Curves) or (
        isinstance(plot, Bars) and (plot.is_large or plot.mirrored)
    )
    drawn = (
        figure
        if panel in ("edit", "save")
        else _themed(figure if is_whole else _compact(figure, keeps_title=keeps_title))
    )
    place = left.container(key=f"figure-{key}")
    chart = partial(
        place.plotly_chart, theme=None, config=config, key=f"chart-{key}", alt=shown(plot.title)
    )
    return Pending(styles, partial(chart, drawn))


def style_fields_of(fields: Fields, plot: Plot) -> Fields:
    return fields.within(f"{english(plot.title)}/style")


def show_figure(figure: "Figure", key: str, caption: str) -> None:
    st.plotly_chart(_themed(figure), theme=None, config=PLOTLY_CONFIG, key=key, alt=caption)


def _themed(figure: "Figure") -> Any:
    return darkened(figure.to_dict()) if st.context.theme.type == "dark" else figure


def _compact(figure: "Figure", *, keeps_title: bool) -> "Figure":
    """Low enough to be in view with the table above it, whose title serves for both."""
    layout = figure.layout
    top = layout.margin.t if keeps_title or "<span" in layout.title.text else 8
    lines = len(layout.yaxis.tickvals or ()) if layout.yaxis.showgrid is False else 0
    height = max(_SCREEN_HEIGHT, 60 + _LINE_HEIGHT * lines)
    layout.height, layout.margin.t = top + min(layout.height - layout.margin.t, height), top
    layout.title.text = layout.title.text * (top != 8)
    return figure


def checked_style(fields: Fields, plot: Plot) -> GraphStyle:
    try:
        return _style(fields, plot)
    except InputError as error:
        problem(msg("The graph is drawn without your changes. {error}", error=error.message))
        return GraphStyle()


def _style(fields: Fields, plot: Plot) -> GraphStyle:
    def row() -> Any:
        return st.container(horizontal=True) if fields.drawn else nullcontext()

    def pick(name: str, label: Text) -> None:
        options = {choice: _WORDS[choice] for choice in CHOICES[name]}
        chosen[name] = fields.pick(name, label, options, CHOICES[name][0])

    def text(name: str, label: Text) -> str:
        return fields.text(name, label, placeholder=msg("Automatic"))

    chosen: dict[str, Any] = {"title": text("title", msg("Title")) or None}
    numbers = {}
    for axis in "x" if isinstance(plot, Forest) else "xy":
        with row():
            letter = axis.upper()
            chosen[f"{axis}_title"] = (
                text(f"{axis}_title", msg("{axis} axis title", axis=letter)) or None
            )
            pick(f"{axis}_scale", msg("{axis} scale", axis=letter))
            numbers[f"{axis}_min"] = text(f"{axis}_min", msg("{axis} from", axis=letter))
            numbers[f"{axis}_max"] = text(f"{axis}_max", msg("{axis} to", axis=letter))
    with row():
        for name, label in (
            ("marker", msg("Marker")),
            ("line", msg("Line")),
            ("palette", msg("Colours")),
        ):
            pick(name, label)
        numbers["reference"] = text("reference", msg("Reference line at"))
    with row():
        switches = {"value_labels": msg("Value labels"), "reference_line": msg("Reference line")}
        for name, label in (
            switches | ({} if isinstance(plot, Forest) else {"legend": msg("Legend")})
        ).items():
            chosen[name] = fields.flag(name, label, getattr(GraphStyle, name))
        if fields.drawn:
            st.button(tr("Reset graph"), key=fields.key("reset"), on_click=fields.reset)
    chosen |= {name: typed_number(n, msg("A place on an axis")) for name, n in numbers.items() if n}
    return GraphStyle(**chosen)


def _saving(fields: Fields, key: str, figure: "Figure", stem: str) -> dict[str, object]:
    """Returns the settings for the chart's own download button."""
    has_chrome = images.find_chrome() is not None
    formats = {name: words for name, words in _FORMATS.items() if has_chrome or name != "pdf"}
    with st.container(horizontal=True, vertical_alignment="bottom"):
        format = fields.pick("format", msg("Format"), formats, "png")
        width = fields.text(
            "width", msg("Width (mm)"), "170", help=msg("A journal's column is about 85.")
        )
        height = fields.text("height", msg("Height (mm)"), placeholder=msg("To fit"))
        try:
            size = (
                typed_number(width, msg("The width")),
                typed_number(height, msg("The height")) if height else None,
            )
            across, down, scale = images.pixel_size(figure, *size)
        except InputError as error:
            problem(error)
            return {}
        label = msg("Download {format}", format=format.upper())
        if has_chrome or format == "html":
            build = with_own_browser(partial(images.figure_file, figure, format, *size))
            mime = images.FORMATS[format]
            st.download_button(
                literal(label), build, f"{stem}.{format}", mime, f"save-{key}", on_click="ignore"
            )
        else:
            save_chart(f"save-{key}", label, f"figure-{key}")
    if not has_chrome:
        small(msg("PDF needs Chrome or Chromium on the computer that runs EpiTables."))
    if format not in ("png", "svg"):
        return {}
    scale *= images.DOTS_PER_INCH / 96 if format == "png" else 1
    return {"format": format, "width": across, "height": down, "scale": scale}
