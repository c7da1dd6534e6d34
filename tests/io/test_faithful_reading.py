"""Values that differ in the file differ in the data, and what the file hides is said."""

import io
from itertools import islice

import openpyxl
import pandas as pd
import pyreadstat
import pytest
import xlwt
from odf import opendocument, table, text
from support import in_words

import epicore
from epicore.io.reader import ReadOptions
from epicore.io.text import arrow_splitting
from epicore.project.dofile import Header, read_header, write_dofile


def column(values, **options):
    content = "x;n\n" + "".join(f"{value};{at}\n" for at, value in enumerate(values))
    return epicore.read(io.BytesIO(content.encode()), header=1, **options).variables["x"]


@pytest.mark.parametrize(
    ("values", "detected", "kept", "merged"),
    [
        ("1.1 1.10 1.2 1.1", 3, 3, 2),
        ("1,1 1,10 1,2", 3, 3, 2),
        ("1.1 1.10 2.5 unknown", 4, 4, 3),
        ("1E2 100 7", 3, 3, 2),
        ("007 7 8", 3, 3, 2),
        ("70 70.0 71.5", 2, 3, 2),
        ("1 1.00 0 0.0", 2, 4, 2),
        ("AA Aa aa Unknown unknown", 4, 5, 2),
        ("A/A A/a a/a", 3, 3, 1),
        ("CcDee ccDee CCDee", 3, 3, 1),
        ("CC cc CT TT", 3, 4, 3),
        ("Yes yes YES No no", 2, 5, 2),
        ("Male male F f", 2, 4, 2),
        ("X x", 1, 2, 1),
    ],
)
def test_spellings_are_judged_and_the_judgement_can_be_overruled(values, detected, kept, merged):
    wishes = ({}, {"keep_spellings": "x"}, {"merge_spellings": ["x"]})
    found = [len(column(values.split(), **wish).categories) for wish in wishes]
    assert found == [detected, kept, merged]


def test_codes_are_noted_and_still_serve_as_numbers():
    data = epicore.read(io.BytesIO(b"cases,ate,time\n6,1,1.5\n2,0,1.50\n"))
    result = epicore.ir(data, "cases", "ate", "time")
    assert result.r["irr"] == pytest.approx(3)
    assert "“1.5” and “1.50” were kept apart" in in_words(result.notes)


def test_cells_stored_as_text_stay_distinct():
    data = epicore.read(pd.DataFrame({"icd": ["250", "250.0"], "mixed": [1.1, "1.10"]}))
    assert data.to_frame().to_numpy().tolist() == [["250", "1.1"], ["250.0", "1.10"]]


def test_codes_stay_distinct_in_a_file_of_many_blocks(monkeypatch):
    monkeypatch.setattr(arrow_splitting, "_BLOCK_BYTES", 1000)
    codes = [f"{ward}.{bed}" for ward in range(1, 40) for bed in range(1, 21)]
    content = "set,n\n" + "".join(f"{code},1\n" for code in codes)
    assert epicore.read(io.BytesIO(content.encode())).to_frame()["set"].tolist() == codes


@pytest.mark.parametrize(
    "options",
    [
        {"keep_spellings": "y"},
        {"keep_spellings": 3},
        {"keep_spellings": "x", "merge_spellings": "x"},
        {"drop_hidden": "no"},
        {"keep_total": True, "drop_total": True},
    ],
)
def test_a_choice_that_cannot_take_effect_is_refused(options):
    with pytest.raises(epicore.InputError):
        column("ab", **options)


def test_a_do_file_keeps_the_choices():
    options = ReadOptions(drop_hidden=True, keep_spellings=("a, b", "c"))
    assert read_header(write_dofile(Header(reading=options), [])).reading == options


@pytest.mark.parametrize("start", [b"", b"\xef\xbb\xbf"])
def test_a_stray_byte_leaves_the_other_accents_alone(start):
    content = start + "town,n\nZürich,1\nGenève,2\n".encode() + "Zürich,3\n".encode("cp1252")
    data = epicore.read(io.BytesIO(content))
    assert data.to_frame().town.tolist() == ["Zürich", "Genève", "Zürich"]
    assert "line 4" in str(data.notes[0])


def test_chinese_that_is_partly_utf8_by_chance_is_not_taken_for_it():
    content = ("sex,n\n" + "女,1\n男,2\n" * 20).encode("gb18030")
    assert "UTF-8" not in in_words(epicore.read(io.BytesIO(content)).notes)


@pytest.mark.parametrize("kind", ["dta", "sav"])
def test_a_stray_byte_in_a_statistical_file(kind, tmp_path):
    frame = pd.DataFrame({"town": ["Zürich", "Genève", "Z#rich"], "n": [1.0, 2, 3]})
    getattr(pyreadstat, f"write_{kind}")(frame, str(tmp_path / "a"), column_labels=["Cité", "N"])
    content = (tmp_path / "a").read_bytes().replace(b"Z#rich", b"Z\xfcrich")
    data = epicore.read(io.BytesIO(content))
    assert data.to_frame().town.tolist() == ["Zürich", "Genève", "Zürich"]
    assert data.variables["town"].label == "Cité"


@pytest.mark.parametrize("kind", ["sav", "xport"])
def test_durations_do_not_wrap(kind, tmp_path):
    frame = pd.DataFrame({"delay": [12 * 3600.0, 36.5 * 3600], "clock": [3600.0, 5400]})
    formats = dict.fromkeys(frame, "TIME8")
    getattr(pyreadstat, f"write_{kind}")(frame, str(tmp_path / "a"), variable_format=formats)
    data = epicore.read(tmp_path / "a")
    assert data.to_frame().to_numpy().tolist() == [[12, "01:00:00"], [36.5, "01:30:00"]]
    assert "hours" in str(data.variables["delay"].notes[0])


# On the second sheet, with its first two towns and counts merged, and its last row hidden.
ROWS = [["town", "n", "age"], ["Leeds", 5, 30], [None, None, 40], ["York", 7, 50]]


def write_xlsx(path):
    book = openpyxl.Workbook()
    sheet = book.create_sheet("Data")
    for row in ROWS:
        sheet.append(row)
    sheet.merge_cells("A2:A3")
    sheet.merge_cells("B2:B3")
    sheet.row_dimensions[4].hidden = True
    book.save(path)


def write_xls(path):
    book = xlwt.Workbook()
    book.add_sheet("Empty")
    sheet = book.add_sheet("Data", cell_overwrite_ok=True)
    for at, row in enumerate(ROWS):
        for place, cell in enumerate(row):
            sheet.write(at, place, cell)
    for place, cell in islice(enumerate(ROWS[1]), 2):
        sheet.write_merge(1, 2, place, place, cell)
    sheet.row(3).hidden = True
    book.save(path)


def write_ods(path):
    book, sheet = opendocument.OpenDocumentSpreadsheet(), table.Table(name="Data")
    for at, row in enumerate(ROWS):
        line = table.TableRow(**({"visibility": "filter"} if at == 3 else {}))
        for place, value in enumerate(row):
            spans = {"numberrowsspanned": 2} if at == 1 and place < 2 else {}
            kind = {"valuetype": "float", "value": value} if isinstance(value, int) else {}
            cell = table.TableCell(**(kind or {"valuetype": "string"}), **spans)
            cell.addElement(text.P(text=str(value)))
            line.addElement(table.CoveredTableCell() if value is None else cell)
        sheet.addElement(line)
    book.spreadsheet.addElement(table.Table(name="Empty"))
    book.spreadsheet.addElement(sheet)
    book.save(str(path))


@pytest.mark.parametrize("write", [write_xlsx, write_xls, write_ods])
def test_hidden_rows_and_merged_cells(write, tmp_path):
    write(path := tmp_path / "book")
    data = epicore.read(path)
    assert data.to_frame().to_numpy().tolist() == [["Leeds", 5, 30], ["Leeds", 5, 40], ROWS[3]]
    assert "include 1 row that the sheet hides or filters out (first row 4)" in str(data.notes[-1])
    assert "5 in rows 2 to 3" in str(data.variables["n"].notes[0])
    data = epicore.read(path, drop_hidden=True, fill_merged=False)
    assert (data.to_frame().town.tolist(), data.to_frame().n.sum()) == (["Leeds", "Leeds"], 5)
    assert str(data.notes[-1]).startswith("Left out: 1 row")


def test_named_subtotals_in_a_block_at_the_end():
    towns = {"Leeds": (5, 9), "York": (3, 8), "Hull": (10, 11), "Bath": (1, 2)}
    rows = [f"{town},{age},{n[at]}" for town, n in towns.items() for at, age in enumerate("yo")]
    rows += [f"{town} total,,{sum(n)}" for town, n in towns.items()]
    text = "\n".join(["town,age,cases", *rows, ""])
    assert epicore.read(io.StringIO(text)).to_frame().cases.sum() == 49
    wrong = epicore.read(io.StringIO(text.replace("Bath total,,3", "Bath total,,1")))
    assert "“Bath total” do not add up" in in_words(wrong.notes)


def test_a_footnote_above_many_blank_lines():
    text = "town,cases\nLeeds,1\nYork,2\nSource: a registry\n" + "\n" * 3000
    assert len(epicore.read(io.StringIO(text))) == 2
