"""Dates and times that a file stores as such. The stored numbers are worked out with datetime."""

import io
from datetime import date, datetime, timedelta

import numpy as np
import openpyxl
import pandas as pd
import pyarrow as pa
import pyreadstat
import pytest
from pyarrow import parquet

from epicore.io.reader import ReadOptions, read_bytes
from epicore.io.statistical.data_frames import read_frame

MOMENT, DAY, TEXT = datetime(2021, 11, 1, 14, 30), "2021-11-01", "2021-11-01 14:30:00"
SINCE_1960, SINCE_1582 = MOMENT - datetime(1960, 1, 1), MOMENT - datetime(1582, 10, 14)
SECONDS = SINCE_1960.total_seconds()
FORMATS = {
    "dta": {
        **dict.fromkeys(["%td", "%d", "%dD_m_Y", "%-tdDD/NN/CCYY"], (SINCE_1960.days, DAY)),
        **dict.fromkeys(["%tc", "%tcDDmonCCYY_HH:MM"], (SECONDS * 1000, TEXT)),
        "%tC": ((SECONDS + 27) * 1000, TEXT),
    },
    "sav": {
        **dict.fromkeys(["DATE11", "EDATE10", "MOYR8"], (SINCE_1582.days * 86_400, DAY)),
        "DATETIME20": (SINCE_1582.total_seconds(), TEXT),
    },
    "por": {"ADATE10": (SINCE_1582.days * 86_400, DAY)},
    "xport": {
        **dict.fromkeys(["DATE9", "DDMMYYP10", "E8601DA10"], (SINCE_1960.days, DAY)),
        "DATETIME20": (SECONDS, TEXT),
    },
}


def handed_over(content):
    data = read_bytes(content, "a", ReadOptions()).dataset
    return list(data.variables.values())


def assert_one_sound_and_one_absurd(column, text):
    assert column.categories.labels() == [text]
    assert column.missing.tolist() == [False, True, True]
    assert "1 date outside the years" in str(column.notes[0])


@pytest.mark.parametrize("kind", FORMATS)
def test_statistical_files(kind, tmp_path):
    forms = {f"D{at}": form for at, form in enumerate(FORMATS[kind])}
    frame = pd.DataFrame({name: [FORMATS[kind][f][0], 1e15, np.nan] for name, f in forms.items()})
    write = getattr(pyreadstat, f"write_{kind}")
    write(frame.assign(N=1.0), str(tmp_path / "a"), variable_format=forms)
    columns = handed_over((tmp_path / "a").read_bytes())
    for column, (_, text) in zip(columns[:-1], FORMATS[kind].values(), strict=True):
        assert_one_sound_and_one_absurd(column, text)


def test_stata_months_and_times_of_day(tmp_path):
    frame = pd.DataFrame({"month": [61 * 12 + 10], "clock": [5_400_000.0]})
    forms = {"month": "%tm", "clock": "%tcHH:MM"}
    pyreadstat.write_dta(frame, str(tmp_path / "a"), variable_format=forms)
    columns = handed_over((tmp_path / "a").read_bytes())
    assert [column.categories.labels() for column in columns] == [["2021m11"], ["01:30:00"]]


def test_parquet():
    days = pa.array([(MOMENT.date() - date(1970, 1, 1)).days, 99_999_999, None], pa.date32())
    moments = pa.array([MOMENT, datetime(9999, 12, 31), None])
    parquet.write_table(pa.table({"day": days, "at": moments}), file := io.BytesIO())
    for column, text in zip(handed_over(file.getvalue()), (DAY, TEXT), strict=True):
        assert_one_sound_and_one_absurd(column, text)


def test_excel():
    book = openpyxl.Workbook()
    for row in (
        ["id", "seen", "stay"],
        [1, MOMENT, timedelta(hours=36)],
        [2, MOMENT.date(), timedelta(hours=6)],
        [4, 99_999_999, None],
    ):
        book.active.append(row)
    book.active["B4"].number_format = "dd/mm/yyyy"
    book.save(file := io.BytesIO())
    _, seen, stay = handed_over(file.getvalue())
    assert (seen.missing.tolist(), len(seen.notes)) == ([False, False, True], 1)
    assert seen.categories.labels()[-1] == TEXT
    assert stay.cells[:2].tolist() == [36, 6]


def test_a_data_frame_keeps_the_time_on_the_clock():
    moments = pd.Series([MOMENT])
    frame = pd.DataFrame(
        {
            "zoned": moments.dt.tz_localize("Asia/Tokyo"),
            "objects": moments.dt.tz_localize("Asia/Tokyo").astype(object),
            "arrow": moments.astype("timestamp[ns][pyarrow]"),
            "days": moments.dt.date,
            "arrow days": moments.dt.date.astype("date32[pyarrow]"),
            "stay": [timedelta(days=3)],
        }
    )
    *dated, stay = read_frame(frame, ReadOptions()).columns
    assert [column.values[0].as_py() for column in dated] == [TEXT] * 3 + [DAY] * 2
    assert stay.cells.tolist() == [3]
    assert "days" in str(stay.notes[0])
