"""Files as programs and people write them. R wrote cases.rds and study.rda, of made-up data."""

import bz2
import gzip
import io
import lzma
import zipfile
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import pyarrow as pa
import pytest
from odf import opendocument, table
from pyarrow import parquet

import epicore
from epicore.dataset import limits

HERE = Path(__file__).parent
RECORDS = "".join(f"{at},{20 + at},{at % 2}\n" for at in range(8))
TABLE = f"id,age,ill\n{RECORDS}".encode()


def read(content, **options):
    content = content.encode() if isinstance(content, str) else content
    return epicore.read(io.BytesIO(content), **options)


def as_workbook(text):
    book = openpyxl.Workbook()
    for line in text.splitlines():
        book.active.append([int(cell) if cell.isdigit() else cell for cell in line.split(",")])
    book.save(file := io.BytesIO())
    return file.getvalue()


def zipped(files):
    with zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return file.getvalue()


@pytest.mark.parametrize("saved", [str.encode, as_workbook])
@pytest.mark.parametrize(
    ("under", "label"),
    [
        ("#meta+id,#age,#indicator +ill", ""),
        (",#age,", ""),
        ("Your number,How old are you?,Were you ill?", "How old are you?"),
        ('Number,Age,Illness\n{"ImportId":"a"},{"ImportId":"b"},{"ImportId":"c"}', "Age"),
        (",years,", "age (years)"),
        ("no.,(years),0/1", "age (years)"),
        (",-,-", ""),
        ("-,years,y/n", "age (years)"),
    ],
)
def test_rows_under_the_names_are_no_records(under, label, saved):
    content = saved(f"A survey\nid,age,ill\n{under}\n{RECORDS}")
    data = read(content)
    assert data.to_frame().age.tolist() == list(range(20, 28))
    assert (data.columns, data.variables["age"].label) == (("id", "age", "ill"), label)
    assert "row 3" in str(data.notes[0])
    assert len(read(content, keep_subheaders=True)) == 9 + under.count("\n")


@pytest.mark.parametrize("first", ["9,unknown,1", "x,NA,NA", "9,years,1", ",refused,"])
def test_a_first_record_with_a_stray_word_stays(first):
    assert len(read(f"id,age,ill\n{first}\n{RECORDS}", header=1)) == 9


@pytest.mark.parametrize(
    ("header", "row"),
    [
        (",ill", "{at},{ill}"),
        (",ill", "P{at},yes"),
        (",code,tube,ill", "P{at},A{at},T{at}x,{ill}"),
        ("code,,tube,seen,ill", "P{at},x{at},T{at},2024-01-1{at},{ill}"),
        (",,code,ill", "P{at},x{at},T{at},{ill}"),
        ("code\ttube\till", "{at}7\tA{at}\tT{at}\t{ill}"),
        ('"code" "ill"', '"r{at}" "A{at}" {ill}'),
        ('"code","ill"', '"r{at}","A{at}",{ill}'),
    ],
)
def test_an_unnamed_column_costs_no_record(header, row):
    rows = [row.format(at=at, ill=at % 2) for at in range(9)]
    data = read("\n".join([header, *rows, ""]))
    assert (len(data), data.columns[-1]) == (9, "ill")


def test_fenced_text_and_full_width_figures():
    assert read("```csv\nid,kg\n1,７０．５\n5,82\n```\n").to_frame().kg.tolist() == [70.5, 82]


def test_a_long_file_is_not_judged_by_half_a_letter():
    for start in ("城市,n\n", "城市,nn\n", "城市,nnn\n"):
        text = start + "北京,1\n上海,1\n广州,1\n武汉,1\n" * 40_000
        assert read(text.encode("gb18030")).columns[0] == "城市"


def test_decimal_commas_without_quotation_marks_are_not_row_names():
    with pytest.raises(epicore.InputError, match="3 cells"):
        read("id,kg\nA,1,5\nB,2,5\nC,3,5\n", header=1)


@pytest.mark.parametrize("note", ["Source:WHO", "*Provisional", "\nEstimates", "See:\nwho.int"])
def test_a_last_footnote_of_one_word(note):
    assert len(read(TABLE + note.encode())) == 8
    with pytest.raises(epicore.InputError, match="cut short"):
        read(TABLE + b"8")


@pytest.mark.parametrize(
    ("name", "values", "is_number"),
    [
        ("dose", "1.5 1.50 2.25 0.8 3.1 2.75 1.9 4", True),
        ("icd9", "250.1 250.10 401.9 410.71 428.22 486 584.5 285.29", False),
        ("x", " ".join(f"1.{at}" for at in range(1, 13)), False),
    ],
)
def test_a_measurement_typed_in_two_ways_is_a_number(name, values, is_number):
    column = read(f"{name},n\n" + "".join(f"{v},1\n" for v in values.split())).variables[name]
    assert column.is_text != is_number
    assert ("one number" if is_number else "kept apart") in str(column.notes[0])


def test_a_far_cell_refuses_only_its_own_sheet(tmp_path):
    with pd.ExcelWriter(tmp_path / "far.xlsx", engine="xlsxwriter") as book:
        for name in ("Data", "Notes"):
            pd.DataFrame({"a": [1, 0], "b": [0, 1]}).to_excel(book, sheet_name=name)
        book.sheets["Notes"].write(1_000_000, 1500, 1)
    book = opendocument.OpenDocumentSpreadsheet()
    for name, rows, columns in (("Notes", 1_000_000, 1000), ("Data", 2, 2)):
        line = table.TableRow(numberrowsrepeated=rows)
        line.addElement(table.TableCell(valuetype="float", value=1, numbercolumnsrepeated=columns))
        book.spreadsheet.addElement(sheet := table.Table(name=name))
        sheet.addElement(line)
    book.save(str(tmp_path / "far.ods"))
    for path in tmp_path.iterdir():
        assert len(epicore.read(path)) == 2
        with pytest.raises(epicore.InputError, match="30,000,000 cells"):
            epicore.read(path, sheet="Notes")


def test_r_files():
    data = epicore.read(HERE / "cases.rds")
    shown = {name: column.categories.labels() for name, column in data.variables.items()}
    assert shown == {
        "id": ["1", "2", "3"],
        "ill": ["0", "1"],
        "town": ["Bern", "Zürich"],
        "sex": ["f", "m"],
        "dose": ["none", "some", "lots"],
        "onset": ["2021-11-01", "2021-11-03"],
        "seen": ["2021-07-01 00:30:00", "2021-11-01 14:30:00"],
        "kg": ["1.5", "3"],
        "ate": ["No", "Yes"],
    }
    assert data.to_frame(labels=True).loc[0, ["sex", "dose", "ate"]].tolist() == [
        "m",
        "some",
        "Yes",
    ]
    assert [data.variables[name].label for name in ("id", "ate")] == ["Number", "Ate the stew"]
    assert "visits" in str(data.notes[0])
    towns = epicore.read(HERE / "study.rda", sheet="towns")
    assert towns.to_frame().to_numpy().tolist() == [["Leeds", 5], ["York", 7]]


def test_a_packed_table_opens():
    archive = zipped({"a/b.csv": TABLE, "README.txt": "Hello", "__MACOSX/a/._b.csv": "x"})
    for content in (gzip.compress(TABLE), bz2.compress(TABLE), lzma.compress(TABLE), archive):
        assert read(content).to_frame().equals(read(TABLE).to_frame())


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (zipped({"a.csv": TABLE, "b.csv": TABLE}), "several tables"),
        (gzip.compress(TABLE)[:-12], "cut short"),
        (gzip.compress(gzip.compress(gzip.compress(TABLE))), "within another"),
        (b"1 1\r\n#ILL          1   1  30  12   1   0   1 112 Ill\r\n1!\r\n", "Epi Info.*CSV"),
        (b'<?xml version="1.0"?>\n<EpiData version="4">', "EpiData.*CSV"),
        (b"\0\1\0\0Standard Jet DB\0", "Epi Info.*CSV"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_cannot_be_opened_is_named(content, words):
    with pytest.raises(epicore.InputError, match=words):
        read(content)


def test_the_limit_is_on_the_unpacked_size(monkeypatch):
    monkeypatch.setattr(limits, "FILE_BYTES", 100_000)
    contents = [gzip.compress(TABLE * 5000), zipped({"a.csv": TABLE * 5000})]
    for cells in (np.zeros(50_000), [["x" * 1000]] * 1000):
        parquet.write_table(pa.table({"a": cells}), file := io.BytesIO())
        contents.append(file.getvalue())
    for content in contents:
        with pytest.raises(epicore.InputError, match="Once unpacked"):
            read(content)
