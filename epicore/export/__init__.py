"""Results to files. Each exporter writes any result, or a report of several."""

from collections.abc import Callable
from typing import NamedTuple

from epicore.export.document import Document, Item
from epicore.export.excel import write_excel
from epicore.export.html import write_html
from epicore.export.records import write_csv, write_json
from epicore.export.text import to_text, write_text
from epicore.messages import Text, msg

__all__ = ["FORMATS", "Document", "Item", "export", "to_text"]


class Format(NamedTuple):
    label: Text
    suffix: str
    mime: str
    write: Callable[[Document], bytes]


def _write_word(document: Document) -> bytes:
    from epicore.export.word import write_word  # python-docx is slow to import

    return write_word(document)


_OFFICE = "application/vnd.openxmlformats-officedocument"
FORMATS = {
    "docx": Format("Word", ".docx", f"{_OFFICE}.wordprocessingml.document", _write_word),
    "xlsx": Format("Excel", ".xlsx", f"{_OFFICE}.spreadsheetml.sheet", write_excel),
    "csv": Format("CSV", ".csv", "text/csv", write_csv),
    "html": Format("HTML", ".html", "text/html", write_html),
    "text": Format(msg("Text"), ".txt", "text/plain", write_text),
    "json": Format("JSON", ".json", "application/json", write_json),
}


def export(document: Document, format: str) -> bytes:
    return FORMATS[format].write(document)
