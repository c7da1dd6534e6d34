"""Every export in a pseudo-language, where a word that was not marked stands out."""

import io
import re
from html import unescape

import docx
import openpyxl
import pytest
from pseudo import PSEUDO, unmarked
from support import COMMANDS, name_of

import epicore
from epicore.messages import speaking

NOT_SHOWN = re.compile(r"(?s)<(script|style|pre|code)\b.*?</\1>|<[^>]+>")


def figure_texts(part, key=""):
    if isinstance(part, dict):
        for name, value in part.items():
            yield from figure_texts(value, name) if name != "template" else ()
    elif isinstance(part, list | tuple):
        for value in part:
            yield from figure_texts(value, key)
    elif isinstance(part, str) and key in ("text", "ticktext", "hovertext", "name"):
        yield unescape(NOT_SHOWN.sub(" ", part))


@pytest.mark.parametrize("command", COMMANDS, ids=name_of)
def test_an_export_holds_no_unmarked_word(command, monkeypatch):
    monkeypatch.setattr("epicore.export.document.Item.figures", lambda *_: [])
    result = epicore.run(command)
    with speaking(PSEUDO):
        texts = NOT_SHOWN.sub("\n", result.export("html").decode()).splitlines()
        texts = [*map(unescape, texts), *result.export("text").decode().splitlines()]
        word = docx.Document(io.BytesIO(result.export("docx")))
        book = openpyxl.load_workbook(io.BytesIO(result.export("xlsx")))
    texts += [line for paragraph in word.paragraphs for line in paragraph.text.splitlines()]
    texts += [cell.text for table in word.tables for row in table.rows for cell in row.cells]
    cells = [cell for sheet in book for row in sheet.values for cell in row]
    texts += [line for cell in cells if isinstance(cell, str) for line in cell.splitlines()]
    left = unmarked(texts, result.command.splitlines())
    assert not left, left


@pytest.mark.parametrize("command", COMMANDS, ids=name_of)
def test_a_figure_holds_no_unmarked_word(command):
    result = epicore.run(command)
    with speaking(PSEUDO):
        figures = [result.figure(at).to_dict() for at in range(len(result.findings.plots))]
    left = unmarked(figure_texts(figures))
    assert not left, left
