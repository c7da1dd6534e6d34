"""Opening data, and overriding how a file was read."""

from dataclasses import replace
from typing import Any

import streamlit as st

from dashboard.fields import Fields
from dashboard.forms.source import open_file, source_names, upload_field
from dashboard.text import problem, small
from dashboard.workspace import OWN, File, workspace
from epicore import InputError
from epicore.data.reading import ReadOptions
from epicore.data.reading.text import SEPARATORS
from epicore.data.samples import catalogue

_ENCODINGS = {
    "utf-8": "UTF-8",
    "utf-16": "UTF-16",
    "cp1252": "Windows, Western",
    "cp1250": "Windows, Central European",
    "cp1251": "Windows, Cyrillic",
    "cp1253": "Windows, Greek",
    "cp1254": "Windows, Turkish",
    "cp1256": "Windows, Arabic",
    "cp850": "DOS, Western",
    "mac_roman": "Mac, Western",
    "gb18030": "Chinese, simplified",
    "big5": "Chinese, traditional",
    "cp932": "Japanese",
    "cp949": "Korean",
}
_DECIMALS = {".": "Point: 1,234 is over a thousand", ",": "Comma: 1,234 is just over one"}


def opening_fields() -> None:
    space, fields = workspace(), Fields("data")
    options = source_names(list(catalogue()))
    chosen = fields.choice(
        f"source {space.opening}", "Open data", options, space.open, placeholder="Choose an example"
    )
    if chosen and chosen != space.open:
        space.choose(chosen)
        st.rerun()
    upload_field()
    with fields.folded("Or paste cells from a spreadsheet") as folded:
        text = folded.lines("pasted", "Cells, with the names of the columns in the first row")
        if folded.drawn and st.button("Open the pasted cells") and text.strip():
            open_file(File("Pasted cells", text.encode(errors="replace")))
            st.rerun()
    if space.refused:
        _overrides(space.refused[0], ReadOptions(), ())
    elif space.open == OWN and space.file and space.reading:
        small(f"Read as: {', '.join(space.reading.summary)}.")
        _overrides(space.file, space.reading.detected, space.reading.sheets)


def _overrides(file: File, detected: ReadOptions, sheets: tuple[str, ...]) -> None:
    """A field is offered if its choice applies to the file, and all are for one that failed."""
    fields, has_failed = Fields(f"reading/{file.serial}"), detected == ReadOptions()
    given: dict[str, Any] = {}

    def pick(within: Fields, name: str, label: str, options: dict[Any, str]) -> None:
        found = getattr(detected, name)
        if found is not None or has_failed:
            automatic = (
                "Detect"
                if getattr(file.options, name) is not None or has_failed
                else f"Detected: {options.get(found, found)}"
            )
            start = getattr(file.options, name)
            choice = within.pick(
                name, label, {"": automatic} | options, "" if start is None else start
            )
            given[name] = None if choice == "" else choice

    if len(sheets) > 1:
        sheet = fields.choice(
            "sheet", "Sheet", dict(zip(sheets, sheets, strict=True)), str(detected.sheet)
        )
        given["sheet"] = file.options.sheet if sheet == detected.sheet else sheet
    with fields.folded("Change how the file is read") as folded:
        pick(folded, "encoding", "Characters", _ENCODINGS)
        pick(
            folded,
            "separator",
            "Between columns",
            {mark: word.capitalize() for mark, word in SEPARATORS.items()},
        )
        pick(folded, "decimal", "Decimal mark", _DECIMALS)
        pick(
            folded,
            "header",
            "Names of the columns",
            {0: "None"} | {row: f"Row {row}" for row in range(1, 101)},
        )
        given["keep_total"] = folded.flag("total", "Keep rows of totals", file.options.keep_total)
    try:
        options = replace(file.options, **given)
    except InputError as error:
        problem(error)
        return
    if options != file.options:
        open_file(replace(file, options=options))
        st.rerun()
