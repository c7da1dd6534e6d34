"""An interval is never rounded until its limits look alike."""

import io

import openpyxl
import pytest
from support import texts

import epicore
from epicore.export.document import Document, Item
from epicore.export.excel import write_excel
from epicore.export.layout import lay_out
from epicore.presentation.findings import Kind
from epicore.presentation.rounding import Display, StataDisplay


@pytest.mark.parametrize(
    ("numbers", "kind", "shown"),
    [
        ((1.333, 0.801, 2.2), Kind.RATIO, "1.33 (0.80 to 2.20)"),
        ((1.0012, 0.9991, 1.0034), Kind.RATIO, "1.001 (0.999 to 1.003)"),
        ((1.000021, 1.000012, 1.000034), Kind.RATIO, "1.00002 (1.00001 to 1.00003)"),
        ((2.0001e8, 2.0e8, 2.0003e8), Kind.RATIO, "2.0001e+08 (2.0000e+08 to 2.0003e+08)"),
        ((0.5001, 0.4999, 0.5003), Kind.PROPORTION, "0.5001 (0.4999 to 0.5003)"),
        ((0.005001, 0.004999, 0.005003), Kind.RATE, "5.001 (4.999 to 5.003)"),
        ((float("inf"), 1.5, float("inf")), Kind.RATIO, "∞ (1.50 to ∞)"),
        ((1.0, 1.0, 1.0), Kind.RATIO, "1.00"),
    ],
)
def test_an_estimate_has_digits_enough(numbers, kind, shown):
    assert Display().estimate(*numbers, kind) == shown


def test_sentence_headline_table_and_workbook_agree():
    # The ratio is 1.001, and 1.96 standard errors of its log come to 0.00088.
    found, display = epicore.csi(5_005_000, 5_000_000, 4_995_000, 5_000_000).findings, Display()
    assert "1.0010 times" in display.text(found.reading[0])
    assert "1.0001 to 1.0019" in display.text(found.reading[0])
    assert texts(display.headline(found.headline, 95)[1:]) == ["1.0010", "95% CI 1.0001 to 1.0019"]
    assert lay_out(found.tables[1], display, 95).rows[1][1] == "1.0010 (1.0001 to 1.0019)"
    apart = lay_out(found.tables[1], display, 95, joined=False)
    assert apart.rows[1][1:4] == ["1.0010", "1.0001", "1.0019"]
    sheet = openpyxl.load_workbook(io.BytesIO(write_excel(Document((Item(found),))))).active
    row = next(row for row in sheet.iter_rows() if row[0].value == "Risk ratio")
    assert {cell.number_format for cell in row[1:4]} == {"#,##0.0000"}
    assert StataDisplay().number(1.00000002, Kind.RATIO, 3e-8) == "1.00000002"


def test_an_interval_with_no_width_is_left_to_its_note():
    found = epicore.csi(5, 5, 0, 0).findings
    assert "CI" not in Display().text(found.reading[0])
    assert Display().headline(found.headline, 95)[1:] == ("1.00", "")
    assert any("no width" in str(note) for note in found.notes)
