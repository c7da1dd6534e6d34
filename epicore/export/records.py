"""JSON and CSV: every number at full precision."""

import csv
import io
import json
import math
from collections.abc import Iterator, Sequence
from typing import Any

from epicore.dataset.categories import plain
from epicore.export.document import PROGRAM, Document, Item
from epicore.export.layout import cells, heading, writable
from epicore.io.formula_guard import with_guard
from epicore.messages import ENGLISH, Message, Text, msg, speaking
from epicore.presentation.rounding import Display


def write_json(document: Document) -> bytes:
    results = [_result(item) for item in document.items]
    content = (
        {"title": document.title, "data": document.source, "results": results}
        if document.title
        else results[0]
    )
    # It is for programs, and so the same in every language.
    with speaking(ENGLISH):
        text = json.dumps(
            content | {"program": PROGRAM},
            ensure_ascii=False,
            allow_nan=False,
            indent=1,
            default=Display().text,
        )
    return (writable(text) + "\n").encode()


def _result(item: Item) -> dict[str, Any]:
    findings = item.findings
    return {
        "title": item.heading,
        "command": findings.command,
        "r": _strict(dict(findings.r)),
        "tables": {
            table.name: [_strict(row) for row, _ in cells(table)] for table in findings.tables
        },
        "notes": findings.notes,
        "methods": findings.methods,
    }


def _strict(values: dict[str, Any]) -> dict[str, Any]:
    """JSON has no words for what is undefined or unbounded."""
    return {
        name: value
        if isinstance(value, str | Message) or math.isfinite(value)
        else None
        if math.isnan(value)
        else str(value)
        for name, value in values.items()
    }


def write_csv(document: Document) -> bytes:
    """One table under another. The byte-order mark tells Excel that this is UTF-8."""
    width = max(len(table.columns) for item in document.items for table in item.findings.tables)
    rows = [row for item in document.items for row in _rows(item)]
    rows += [[msg("Data: {source}", source=document.source)]] * bool(document.source)
    file = io.StringIO()
    csv.writer(file).writerows([*map(csv_cell, row), *[""] * (width - len(row))] for row in rows)
    return writable(file.getvalue()).encode("utf-8-sig")


def _rows(item: Item) -> Iterator[Sequence[Text | float]]:
    findings = item.findings
    yield [item.heading]
    for table in findings.tables:
        yield from (
            [],
            [table.title],
            [heading(table, name, findings.level) for name in table.columns],
        )
        yield from (list(row.values()) for row, _ in cells(table))
    yield []
    yield from ([note] for note in findings.notes)
    yield from ([msg("Command: {command}", command=findings.command)], [PROGRAM], [])


def csv_cell(value: Text | float) -> str:
    """An apostrophe keeps a spreadsheet from running text as a formula."""
    if isinstance(value, str | Message):
        return with_guard(Display().text(value))
    return "" if math.isnan(value) else plain(value)
