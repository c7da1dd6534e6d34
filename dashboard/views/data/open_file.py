"""Opening data, and overriding how a file was read."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import streamlit as st

from dashboard.server.visits import workspace
from dashboard.widgets.fields import Fields
from dashboard.widgets.forms.source import open_file, source_names, upload_field
from dashboard.widgets.text import problem, shown, small, tr
from epicore import InputError
from epicore.io.reader import Reading, ReadOptions
from epicore.io.samples import catalogue
from epicore.io.text.code_pages import ENCODINGS
from epicore.messages import Text, joined, msg
from epicore.project.data_file import File
from epicore.project.model import OWN

_DECIMALS = {".": msg("Point: 1,234 is over a thousand"), ",": msg("Comma: 1,234 is just over one")}
_SWITCHES = {
    "drop_total": msg("Leave out rows that say Total"),
    "keep_footnotes": msg("Keep lines of text below the table"),
    "keep_subheaders": msg("Keep rows of units, tags or questions"),
    "drop_hidden": msg("Leave out hidden rows"),
    "fill_merged": msg("Repeat numbers in merged cells"),
}
_SPELLINGS = {
    "keep_spellings": (
        msg("Keep spellings apart"),
        msg("Columns in which Ab and AB, or 2 and 2.0, differ."),
    ),
    "merge_spellings": (
        msg("Merge spellings"),
        msg("Columns in which Aa and aa, or 1.1 and 1.10, are one."),
    ),
}
_LAYOUT = ("sheet", "encoding", "separator", "header")
_SEPARATORS = {
    "\t": msg("Tabs"),
    ";": msg("Semicolons"),
    "|": msg("Bars"),
    ",": msg("Commas"),
    " ": msg("Spaces"),
}


def opening_fields() -> None:
    space, fields = workspace(), Fields("data")
    options = source_names(list(catalogue()))
    chosen = fields.choice(
        "source", msg("Open data"), options, space.open, placeholder=msg("Choose an example")
    )
    if chosen and chosen != space.open:
        space.choose(chosen)
        st.rerun()
    upload_field()
    with fields.folded(msg("Or paste cells from a spreadsheet")) as folded:
        text = folded.lines("pasted", msg("Cells, with the names of the columns in the first row"))
        if folded.drawn and st.button(tr("Open the pasted cells")) and text.strip():
            open_file(File(shown(msg("Pasted cells")), text.encode(errors="replace")))
            st.rerun()
    if space.refused:
        _overrides(space.refused[0], None)
    elif space.open == OWN and space.file and space.reading:
        small(msg("Read as: {summary}.", summary=joined(space.reading.summary, ", ")))
        _overrides(space.file, space.reading)


def _overrides(file: File, reading: Reading | None) -> None:
    """A field is offered if its choice applies to the file, and all are for one that failed."""
    fields, has_failed = Fields(f"reading/{file.serial}"), reading is None
    detected, sheets = (reading.detected, reading.sheets) if reading else (ReadOptions(), ())
    given: dict[str, Any] = {}

    def pick(within: Fields, name: str, label: Text, options: Mapping[Any, Text]) -> None:
        found = getattr(detected, name)
        if found is not None or has_failed:
            automatic = (
                msg("Detect")
                if getattr(file.options, name) is not None or has_failed
                else msg("Detected: {choice}", choice=options.get(found, found))
            )
            start = getattr(file.options, name)
            choice = within.pick(
                name, label, {"": automatic, **options}, "" if start is None else start
            )
            given[name] = None if choice == "" else choice

    if len(sheets) > 1:
        sheet = fields.choice(
            "sheet", msg("Sheet"), dict(zip(sheets, sheets, strict=True)), str(detected.sheet)
        )
        given["sheet"] = file.options.sheet if sheet == detected.sheet else sheet
    readings = reading.readings if reading else {}
    is_in_doubt = len(readings) > 1
    if is_in_doubt:
        likely = {
            name: msg("{name} ({label})", name=sample, label=ENCODINGS[name])
            for name, sample in readings.items()
        }
        others = {name: title for name, title in ENCODINGS.items() if name not in likely}
        pick(fields, "encoding", msg("Which of these reads right?"), {**likely, **others})
    with fields.folded(msg("Change how the file is read")) as folded:
        if not is_in_doubt:
            pick(folded, "encoding", msg("Characters"), ENCODINGS)
        pick(folded, "separator", msg("Between columns"), _SEPARATORS)
        pick(folded, "decimal", msg("Decimal mark"), _DECIMALS)
        pick(
            folded,
            "header",
            msg("Names of the columns"),
            {0: msg("None")} | {row: msg("Row {row}", row=row) for row in range(1, 101)},
        )
        given["keep_total"] = folded.flag(
            "total", msg("Keep rows of totals"), file.options.keep_total
        )
        for name, label in _SWITCHES.items():
            start = getattr(file.options, name)
            applies = name in reading.switches if reading else name == "drop_total"
            if applies or start != getattr(ReadOptions(), name):
                given[name] = folded.flag(name, label, start)
        # With another sheet or header the columns are others, and are offered once it is read.
        is_same = all(given[n] == getattr(file.options, n) for n in _LAYOUT if n in given)
        columns = {name: name for name in reading.dataset.columns} if reading and is_same else {}
        for name, (label, tip) in _SPELLINGS.items():
            start = getattr(file.options, name)
            chosen = folded.several(name, label, columns, start, help=tip) if columns else ()
            given[name] = tuple(chosen)
    try:
        options = replace(file.options, **given)
    except InputError as error:
        problem(error)
        return
    if options != file.options:
        open_file(replace(file, options=options))
        st.rerun()
