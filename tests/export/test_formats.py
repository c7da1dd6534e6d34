"""Each format is read back by another library."""

import csv
import io
import json
import math
import re
import zipfile
from functools import cache
from html.parser import HTMLParser

import docx
import numpy as np
import openpyxl
import pandas as pd
import pytest
from support import COMMANDS, EXAMPLES, MARKUP, chrome, name_of, weighted

import epicore
from epicore.export.html import clipboard
from epicore.export.layout import lay_out
from epicore.figures import images
from epicore.presentation.rounding import Display

run = cache(epicore.run)
every_command = pytest.mark.parametrize("command", COMMANDS, ids=name_of)


@pytest.fixture
def without_chrome(monkeypatch):
    monkeypatch.setattr(images, "find_chrome", lambda: None)


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.texts = [], []
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)

    def handle_data(self, text):
        if self.tags[-1:] not in (["script"], ["style"]):
            self.texts.append(text)


def cells_of(result, format, **options):
    content = result.export(format, **options)
    if format == "csv":
        return [
            cell for row in csv.reader(io.StringIO(content.decode("utf-8-sig"))) for cell in row
        ]
    if format == "xlsx":
        cells = [
            cell
            for sheet in openpyxl.load_workbook(io.BytesIO(content))
            for row in sheet
            for cell in row
        ]
        assert not any(cell.data_type == "f" or cell.hyperlink for cell in cells)
        return [cell.value for cell in cells if cell.value is not None]
    if format == "docx":
        document = docx.Document(io.BytesIO(content))
        in_tables = [
            cell.text for table in document.tables for row in table.rows for cell in row.cells
        ]
        return in_tables + [paragraph.text for paragraph in document.paragraphs]
    return Page(content.decode()).texts if format == "html" else content.decode().split("  ")


def finite_numbers(result):
    numbers = np.concatenate(
        [t.select_dtypes("number").to_numpy().ravel() for t in result.tables.values()]
    )
    return numbers[np.isfinite(numbers)]


def assert_holds(found, wanted, rtol, atol=0.0):
    lacking = [each for each in wanted if not np.isclose(found, each, rtol, atol).any()]
    assert not lacking


@every_command
def test_json_is_strict_and_whole(command):
    result = run(command)
    found = json.loads(result.export("json"), parse_constant=pytest.fail)

    def number(value):
        return math.nan if value is None else float(value)

    np.testing.assert_equal(
        {key: number(value) for key, value in found["r"].items()}, dict(result.r)
    )
    for name, frame in result.tables.items():
        for column in frame.select_dtypes("number"):
            np.testing.assert_equal(
                [number(row[column]) for row in found["tables"][name]], frame[column].tolist()
            )
    assert (found["command"], found["notes"]) == (result.command, list(result.notes))


@every_command
def test_csv_has_every_number_at_full_precision(command):
    found = pd.Series(
        [
            float(c)
            for c in cells_of(run(command), "csv")
            if re.fullmatch(r"[-\d.e+]*\d", c) and "-" not in c[1:].replace("e-", "")
        ]
    )
    assert_holds(found, finite_numbers(run(command)), rtol=0)
    assert run(command).export("csv").startswith(b"\xef\xbb\xbf")


@every_command
def test_excel_has_every_number_as_a_number(command):
    cells = cells_of(run(command), "xlsx", rate_unit=1)
    assert_holds([c for c in cells if not isinstance(c, str)], finite_numbers(run(command)), 1e-15)
    assert any(command.splitlines()[-1].split()[0] in str(cell) for cell in cells)


@every_command
@pytest.mark.parametrize("format", ["docx", "html", "text"])
@pytest.mark.usefixtures("without_chrome")
def test_formats_for_reading_have_every_number_rounded(command, format):
    text = " ".join(cells_of(run(command), format, digits=6, rate_unit=1))
    found = re.findall(r"-?\d+\.?\d*(?:e[-+]\d+)?", text.replace("−", "-").replace(",", ""))
    wanted = finite_numbers(run(command))
    shares = [
        float(percent) / 100 for percent in re.findall(r"(-?\d+\.\d+)%", text.replace("−", "-"))
    ]
    assert_holds(
        np.array([*found, *shares], dtype=float),
        wanted[abs(wanted) > 1e-4],
        1e-6,
        5e-3 if format == "text" else 1e-6,
    )


@pytest.mark.parametrize("format", ["csv", "xlsx", "docx", "html", "text"])
@pytest.mark.usefixtures("without_chrome")
def test_labels_stay_text(format):
    data = weighted([(3, 9, 8, 2)] * len(MARKUP))
    result = epicore.cs(
        data.assign(stratum=np.repeat(MARKUP, 4)),
        "case",
        "exposed",
        fweight="n",
        by="stratum",
        istandard=True,
        rd=True,
    )
    cells = cells_of(result, format)
    assert all(any(label in str(cell) for cell in cells) for label in MARKUP)
    if format == "csv":
        assert not any(cell.startswith(("=", "@")) for cell in cells)
        assert any(re.fullmatch(r"-0\.\d+", cell) for cell in cells)
    if format == "html":
        assert not {"img", "link"} & set(Page(result.export("html").decode()).tags)


def test_a_copied_table_holds_no_formula_or_markup():
    result = epicore.cci(1, 2, 3, 4, labels=MARKUP[:4])
    html, text = clipboard(lay_out(table, Display(), 95) for table in result.findings.tables)
    assert "table" in Page(html).tags
    assert "img" not in Page(html).tags
    assert not any(cell.startswith("=") for cell in [*Page(html).texts, *re.split("[\t\n]", text)])


@pytest.mark.usefixtures("without_chrome")
def test_word_without_chrome_says_that_figures_were_left_out():
    cells = cells_of(run(EXAMPLES["cs"]), "docx")
    assert "1.33 (0.80 to 2.20)" in cells
    assert any("left out" in cell and "Chrome" in cell for cell in cells)


def test_word_with_chrome_holds_the_figure():
    chrome()
    names = zipfile.ZipFile(io.BytesIO(run(EXAMPLES["cs"]).export("docx"))).namelist()
    assert any(name.startswith("word/media/") for name in names)
