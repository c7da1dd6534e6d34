"""What a typed file knows of its columns survives the reading."""

import io
import uuid
import zipfile
from datetime import datetime
from decimal import Decimal

import openpyxl
import pandas as pd
import pyarrow as pa
import pyreadstat
import pytest
from pyarrow import parquet

import epicore
from epicore.export.dataset import dataset_csv
from epicore.io.formula_guard import with_guard, without_guard


def saved(write):
    write(file := io.BytesIO())
    return epicore.read(io.BytesIO(file.getvalue()))


def as_parquet(table):
    return saved(lambda file: parquet.write_table(table, file))


def trial(levels, order):
    """The odds are 10/10, 5/20 and 30/10 in the three levels."""
    counts = zip(levels, ((10, 10), (5, 20), (30, 10)), strict=True)
    rows = [(arm, y) for arm, (ill, well) in counts for y in [1] * ill + [0] * well]
    frame = pd.DataFrame(rows[::-1], columns=["arm", "y"])
    return frame.assign(arm=pd.Categorical(frame.arm, order))


def odds_ratios(data):
    return epicore.run("logistic y i.arm", data).tables["estimates"].estimate.dropna().tolist()


@pytest.mark.parametrize("through", [epicore.read, lambda frame: saved(frame.to_parquet)])
@pytest.mark.parametrize(
    "levels", [["Placebo", "Low", "High"], ["25-44", "15-24", "45-64"], ["3", "1", "2"], [3, 1, 2]]
)
def test_the_first_level_of_a_factor_is_the_reference(through, levels):
    if through is not epicore.read and levels == [3, 1, 2]:
        levels = ["30", "10", "20"]  # Parquet keeps the levels of text alone
    ratios = [each for each in odds_ratios(through(trial(levels, levels))) if abs(each - 1) > 1e-6]
    assert ratios == pytest.approx([0.25, 3])


def test_a_factor_keeps_its_order_and_gains_no_trend():
    levels = ["Placebo", "Low", "High"]
    data = epicore.read(trial(levels, ["Unused", *levels]))
    assert data.variables["arm"].categories.labels() == levels
    plain = trial(levels, levels).astype({"arm": str})
    assert (
        epicore.run("tabodds y arm", data).r.keys() == epicore.run("tabodds y arm", plain).r.keys()
    )
    assert not data.variables["arm"].categories.ordered


@pytest.mark.parametrize(
    ("levels", "expected"),
    [(["10-14", "15-19", "5-9"], ["5-9", "10-14", "15-19"]), (["Yes", "No"], ["No", "Yes"])],
)
def test_levels_that_name_no_reference_change_nothing(levels, expected):
    column = epicore.read(pd.DataFrame({"x": pd.Categorical(levels, levels)})).variables["x"]
    assert (column.categories.labels(), column.meaning.reference) == (expected, None)


def test_plain_text_in_parquet_is_no_factor():
    column = as_parquet(pa.table({"ward": ["West", "East", "North"]})).variables["ward"]
    assert column.categories.labels() == ["East", "North", "West"]


@pytest.mark.parametrize(
    ("write", "form", "day"),
    [
        (pyreadstat.write_dta, "%td", 1),
        (pyreadstat.write_sav, "DATE11", 86_400),
        (pyreadstat.write_xport, "DATE9.", 1),
    ],
)
def test_daily_dates_keep_their_fractions(tmp_path, write, form, day):
    entry = (22_000 if day == 1 else 160_000) * day
    frame = pd.DataFrame({"entry": [entry] * 2, "exit": [entry + day / 2, entry + 3 * day]})
    formats = dict.fromkeys(frame, form)
    write(frame.astype(float).assign(died=1.0), tmp_path / "file", variable_format=formats)
    data = epicore.read(tmp_path / "file")
    assert data.variables["exit"].is_date
    result = epicore.run("stset exit, failure(died) origin(entry)\nstrate", data)
    assert (result.r["failures"], result.r["ptime"]) == (2, pytest.approx(3.5))


def workbook(*rows, date_column=""):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    for cell in book.active[date_column][1:] if date_column else ():
        cell.number_format = "yyyy-mm-dd"
    book.save(file := io.BytesIO())
    return io.BytesIO(file.getvalue())


def test_a_time_that_a_sheet_does_not_show_is_kept():
    rows = [("id", "exit"), (1, datetime(2020, 3, 1, 12)), (2, datetime(2020, 3, 2))]
    data = epicore.read(workbook(*rows, date_column="B"))
    assert list(data.variables["exit"].cells) == ["2020-03-01 12:00:00", "2020-03-02"]


IDENTIFIERS = {
    "int64": pa.array([2**62 + at for at in range(3)]),
    "negative": pa.array([-(2**62) - at for at in range(3)]),
    "uint64": pa.array([2**64 - 1 - at for at in range(3)], pa.uint64()),
    "decimal": pa.array([Decimal(10**30 + at) for at in range(3)], pa.decimal128(38, 0)),
    "scaled": pa.array([Decimal(10**17 + at) for at in range(3)], pa.decimal128(22, 2)),
    "wide": pa.array([Decimal(10**60 + at) for at in range(3)], pa.decimal256(70, 0)),
    "binary": pa.array([b"\xff\x01", b"\xfe\x01", b"\xfd\x01"]),
    "like numbers": pa.array([b"\x1e\x02", b"\x01\x00", b"\x00\x01\x00"]),
    "like spaces": pa.array([b"A\t", b"A\n", b"A "], pa.binary(2)),
    "uuid": pa.array([uuid.UUID(int=2**127 + 200 + at).bytes for at in range(3)], pa.uuid()),
}


@pytest.mark.parametrize("kind", IDENTIFIERS)
@pytest.mark.parametrize(
    "through",
    [as_parquet, lambda table: epicore.read(table.to_pandas(types_mapper=pd.ArrowDtype))],
)
def test_identifiers_stay_apart(kind, through):
    cells = IDENTIFIERS[kind].take(pa.array([0, 1, 2, 0, None]))
    found = through(pa.table({"id": cells, "x": range(5)})).variables["id"].categories
    assert sorted(found.frequencies) == [1, 1, 2]


def test_short_decimals_are_numbers_and_words_in_bytes_are_words():
    table = pa.table({"dose": [Decimal("1.250"), Decimal(2)], "town": [b"Orl\xe9ans", b"Paris"]})
    columns = as_parquet(table).variables
    assert list(columns["dose"].cells) == [1.25, 2]
    assert list(columns["town"].cells) == ["Orléans", "Paris"]


def rewritten(file, old, new):
    with zipfile.ZipFile(file) as source, zipfile.ZipFile(copy := io.BytesIO(), "w") as target:
        for name in source.namelist():
            target.writestr(
                name,
                source.read(name)
                .replace(b"<v />", b"<v></v>")
                .replace(b"<v/>", b"<v></v>")
                .replace(old, new),
            )
    return io.BytesIO(copy.getvalue())


FORMULAS = [("ill", "ate"), (1, 1), (0, 1), (1, 0), (0, 0), (1, "=A6"), (0, "=1-A7")]


@pytest.mark.parametrize("stored", [b"", b"<v></v>", b"<v>0</v>"])
def test_formulas_with_no_result_are_warned_of(stored):
    data = epicore.read(rewritten(workbook(*FORMULAS), b"<v></v>", stored))
    assert data.variables["ate"].missing.sum() == 2
    (warning,) = data.variables["ate"].notes
    assert warning.is_warning
    assert "2 formulas, the first in row 6" in str(warning)
    assert str(warning) in epicore.run("cs ill ate", data).notes
    assert not data.variables["ill"].notes


def test_formulas_with_results_are_read():
    column = epicore.read(rewritten(workbook(*FORMULAS), b"<v></v>", b"<v>1</v>")).variables["ate"]
    assert (list(column.cells), column.notes) == ([1, 1, 0, 0, 1, 1], ())


def test_a_column_of_formulas_alone_says_why_it_is_empty():
    data = epicore.read(workbook(("id", "ill", "ate"), (1, 1, "=B2"), (2, 0, "=B3")))
    with pytest.raises(epicore.InputError, match="no result stored"):
        epicore.run("cs ill ate", data)


@pytest.mark.parametrize("names", [("a", "b"), ("=X1", "=X2")])
def test_a_sheet_of_formulas_alone_is_refused(names):
    with pytest.raises(epicore.InputError, match="formulas whose results are not stored"):
        epicore.read(workbook(names, ("=1", "=2"), ("=3", "=4")))


SIGNED = ["+ve", "-ve", "=1+1", "@home", "'+ve", "''=x", "'tis", "+", "'+", "++", "-/+"]


@pytest.mark.parametrize("text", [*SIGNED, " =1", "\t=1", "'", ""])
def test_the_guard_on_text_comes_off_again(text):
    assert without_guard(with_guard(text)) == text
    assert len(text) < 2 or not with_guard(text).lstrip().startswith(tuple("=+-@"))


def test_prepared_data_reopen_as_they_were():
    frame = pd.DataFrame({"+/- test": SIGNED, "change": [-1.125, 2.5] * 5 + [None]})
    data = epicore.read(io.BytesIO(dataset_csv(epicore.read(frame), labels=True)))
    assert list(data.columns) == list(frame)
    assert list(data.variables["+/- test"].cells) == SIGNED
    assert data.variables["change"].cells[:2].tolist() == [-1.125, 2.5]


def test_an_opendocument_formula_with_no_result_is_warned_of():
    def words(text):
        paragraph = f"<text:p>{text}</text:p>"
        return f'<table:table-cell office:value-type="string">{paragraph}</table:table-cell>'

    formula = '<table:table-cell table:formula="of:=1"'
    cells = [
        words("dose"),
        f'{formula} office:value-type="float" office:value="1"/>',
        f"{formula}/>",
        f"{formula}><text:p/></table:table-cell>",
    ]
    rows = "".join(
        f"<table:table-row>{words(name)}{cell}</table:table-row>"
        for name, cell in zip(("name", "a", "b", "c"), cells, strict=True)
    )
    with zipfile.ZipFile(file := io.BytesIO(), "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest:manifest/>")
        archive.writestr("content.xml", f'<table:table table:name="s">{rows}</table:table>')
    (warning,) = epicore.read(io.BytesIO(file.getvalue())).variables["dose"].notes
    assert "1 formula, in row 3, has no result" in str(warning)
