"""A table to type or paste into."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import streamlit as st

from dashboard.server.visits import workspace
from dashboard.widgets.fields import Fields
from dashboard.widgets.pasting.layout import MOST_ROWS, GridColumn, Layout, Row, Square
from dashboard.widgets.pasting.paste import Paste, Pasted, paste_into, swapped
from dashboard.widgets.pasting.reader import ASK_ALL, Question
from dashboard.widgets.text import Unfinished, shown
from epicore import InputError
from epicore.messages import Text, as_label, msg, speaking

__all__ = [
    "MOST_ROWS",
    "GridColumn",
    "Layout",
    "Row",
    "Square",
    "check_answered",
    "draw_grid",
    "grid_rows",
]

_JS, _CSS = (Path(__file__).with_suffix(end).read_text(encoding="utf-8") for end in (".js", ".css"))
_UNDO, _CANCEL, _DIFFER = map(
    as_label, (msg("Undo paste"), msg("Cancel"), msg("Read it differently"))
)

# Reads a paste, given the answers so far. With None it leaves the paste to the usual reading.
OwnReading = Callable[[Paste, Mapping[str, str]], Pasted | None]


@dataclass(frozen=True)
class _Notice:
    """What the grid says about the last paste, and what it needs to read that again."""

    text: Text = ""
    # "account", "question" or "refusal".
    kind: str = "account"
    choices: Sequence[str] = ()
    paste: Paste | None = None
    before: Sequence[Row] = ()
    answers: Mapping[str, str] = field(default_factory=dict)
    asked: str = ""


def grid_rows(fields: Fields, default: Sequence[Row]) -> list[Row]:
    return list(fields.get("grid", default))


def check_answered(fields: Fields) -> None:
    """While a paste waits for an answer, a result would be taken for that of the pasted table."""
    if fields.get("grid notice", _Notice()).kind == "question":
        raise Unfinished(msg("Answer the question about the pasted table, or cancel it."))


def draw_grid(
    fields: Fields,
    layout: Layout,
    rows: Sequence[Row],
    totals: Mapping[str, str] | None = None,
    own_reading: OwnReading | None = None,
) -> None:
    """`totals` are by column name, or for a square by "row0", "column1", "all" and so on.

    One named after a cell, such as "2-score", shows in that cell while it is empty.
    """
    if not fields.drawn:
        return
    # Streamlit keeps a double underscore for itself in the keys of components.
    key = fields.key("grid").replace("_", "_-")
    notice = fields.get("grid notice", _Notice())
    choices = {choice: shown(choice) for choice in notice.choices}
    data = {
        "layout": _for_browser(layout),
        "words": _own_words(),
        "rows": rows,
        "totals": totals or {},
        "most": MOST_ROWS,
        "notice": {
            "text": shown(notice.text),
            "kind": notice.kind,
            "choices": list(choices.items()),
        },
        "done": fields.get("grid done", ""),
    }

    def receive() -> None:
        # A callback runs before the page, and so outside the page's language.
        with speaking(workspace().language):
            _receive(fields, layout, rows, st.session_state[key]["edit"], own_reading)

    st.components.v2.component("grid", js=_JS, css=_CSS)(key=key, data=data, on_edit_change=receive)


def _for_browser(layout: Layout) -> dict[str, Any]:
    square = layout.square
    return {
        "columns": [
            {"name": c.name, "label": shown(c.label), "is_text": c.is_text, "fixed": c.fixed}
            for c in layout.columns
        ],
        "square": square
        and {
            "cells": square.cells,
            "rows": [*map(shown, square.rows)],
            "columns": [*map(shown, square.columns)],
        },
        "add": shown(layout.row_kind.add) if layout.row_kind else "",
        "movable": layout.movable,
        "clearable": layout.clearable,
        "names": {as_label(name): shown(name) for name in layout.row_names},
    }


def _own_words() -> dict[str, str]:
    """The browser puts the row's number in the place of #, and a column's label in that of @."""
    texts = {
        "total": msg("Total"),
        "clear": msg("Clear"),
        "undoClear": msg("Undo clear"),
        "swap": msg("Swap rows and columns"),
        "cell": msg("{label}, row {number}", label="@", number="#"),
        "up": msg("Move row {number} up", number="#"),
        "remove": msg("Remove row {number}", number="#"),
        "hint": msg("You can paste a table with its headings and totals."),
    }
    return {name: shown(text) for name, text in texts.items()}


def _receive(
    fields: Fields,
    layout: Layout,
    drawn: Sequence[Row],
    edit: Any,
    own_reading: OwnReading | None = None,
) -> None:
    """An edit has the rows as they are on the screen, and perhaps something to do to them."""
    if not isinstance(edit, dict):
        return
    rows, notice = _as_rows(edit.get("rows"), drawn), _Notice()
    last = fields.get("grid notice", notice)
    match edit:
        case {"paste": str(text), "at": int(at), "column": str(name)}:
            column = layout.column(name)
            if 0 <= at < len(rows) and column and not column.fixed:
                rows, notice = _read(layout, rows, Paste(text, at, name), {}, own_reading)
        case {"choice": str(choice)} if last.paste and choice in last.choices:
            rows = last.before
            if choice not in (_UNDO, _CANCEL):
                answers = (
                    {ASK_ALL: ""} if choice == _DIFFER else {**last.answers, last.asked: choice}
                )
                rows, notice = _read(layout, rows, last.paste, answers, own_reading)
        case {"swap": True} if layout.square:
            rows = swapped(layout.square, rows)
    fields.put("grid", rows)
    fields.put("grid notice", notice)
    fields.put("grid done", str(edit.get("id", "")))


def _read(
    layout: Layout,
    rows: Sequence[Row],
    paste: Paste,
    answers: Mapping[str, str],
    own_reading: OwnReading | None = None,
) -> tuple[Sequence[Row], _Notice]:
    try:
        own = own_reading(paste, answers) if own_reading else None
        pasted = own or paste_into(layout, rows, paste, answers)
    except Question as question:
        choices = [*question.choices, _CANCEL]
        return rows, _Notice(question.text, "question", choices, paste, rows, answers, question.key)
    except InputError as error:
        return rows, _Notice(
            msg("The table was not pasted. {error}", error=error.message), "refusal"
        )
    choices = [_DIFFER] * pasted.can_differ + [_UNDO]
    return pasted.rows, _Notice(pasted.account, "account", choices, paste, rows)


def _as_rows(sent: Any, otherwise: Sequence[Row]) -> Sequence[Row]:
    if not (sent and isinstance(sent, list) and all(isinstance(row, dict) for row in sent)):
        return otherwise
    return [{name: str(text) for name, text in row.items()} for row in sent[:MOST_ROWS]]
