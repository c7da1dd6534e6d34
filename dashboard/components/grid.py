"""A table to type or paste into."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

import streamlit as st

from dashboard.fields import Fields

Row = dict[str, str]
MOST_ROWS = 1000

_JS, _CSS = (Path(__file__).with_suffix(end).read_text(encoding="utf-8") for end in (".js", ".css"))


@dataclass(frozen=True)
class GridColumn:
    name: str
    label: str
    is_text: bool = False
    fixed: bool = False


@dataclass(frozen=True)
class Square:
    """How a grid of one row is laid out as a 2×2 table."""

    cells: Sequence[str]
    rows: Sequence[str]
    columns: Sequence[str]


@dataclass(frozen=True)
class Layout:
    columns: Sequence[GridColumn]
    square: Square | None = None
    # What a row is called, if the user can add more.
    noun: str = ""
    movable: bool = False
    clearable: bool = True


def grid_rows(fields: Fields, default: Sequence[Row]) -> list[Row]:
    return list(fields.get("grid", default))


def draw_grid(
    fields: Fields, layout: Layout, rows: Sequence[Row], totals: Mapping[str, str] | None = None
) -> None:
    """`totals` are by column name, or for a square by "row0", "column1", "all" and so on.

    One named after a cell, such as "2-score", shows in that cell while it is empty.
    """
    if not fields.drawn:
        return
    # Streamlit keeps a double underscore for itself in the keys of components.
    key = fields.key("grid").replace("_", "_-")
    data = {"layout": asdict(layout), "rows": rows, "totals": totals or {}, "most": MOST_ROWS}
    st.components.v2.component("grid", js=_JS, css=_CSS)(
        key=key,
        data=data,
        on_rows_change=lambda: fields.put("grid", _as_rows(st.session_state[key]["rows"], rows)),
    )


def _as_rows(sent: Any, otherwise: Sequence[Row]) -> Sequence[Row]:
    if not (sent and isinstance(sent, list) and all(isinstance(row, dict) for row in sent)):
        return otherwise
    return [{name: str(text) for name, text in row.items()} for row in sent[:MOST_ROWS]]
