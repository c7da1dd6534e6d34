"""What several test modules share."""

import html
import json
import os
import re
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import xlwt

from epicore.analyses.registry import ANALYSES
from epicore.figures.images import find_chrome
from epicore.presentation.rounding import Display

ROOT = Path(__file__).parents[1]
DATA = ROOT / "tests" / "cases" / "data"
CASES = [
    case
    for file in sorted(DATA.parent.glob("*.json"))
    for case in json.loads(file.read_text(encoding="utf-8"))
]
EXAMPLES = {name: command.example for name, command in ANALYSES.items()}
COMMANDS = list(EXAMPLES.values())
MARKUP = ["=1+1", "<img src=x>", "**x**", "$x$", "![](http://localhost/x.png)", "@a & <b>"]


def name_of(command):
    return next(name for name, example in EXAMPLES.items() if example == command)


def chrome():
    """Its path. Without one a test is skipped, but in CI it fails."""
    if path := find_chrome():
        return path
    stop = pytest.fail if os.environ.get("CI") else pytest.skip
    return stop("No Chrome or Chromium was found. Install one, or set BROWSER_PATH.")


def weighted(tables):
    """A row for each cell of some (a, b, c, d) tables."""
    rows = [
        (stratum, case, exposed, int(count))
        for stratum, table in enumerate(tables)
        for (case, exposed), count in zip(((1, 1), (1, 0), (0, 1), (0, 0)), table, strict=True)
    ]
    return pd.DataFrame(rows, columns=["stratum", "case", "exposed", "n"])


def rates(tables):
    """Two rows for each of some (a, b, n1, n0) tables."""
    rows = [
        row
        for stratum, (a, b, n1, n0) in enumerate(tables)
        for row in ((stratum, a, 1, n1), (stratum, b, 0, n0))
    ]
    return pd.DataFrame(rows, columns=["stratum", "case", "exposed", "time"])


def line_list(frame):
    return frame.loc[frame.index.repeat(frame["n"])].drop(columns="n").reset_index(drop=True)


def write_xls(frame, path):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Data")
    for at, row in enumerate([frame.columns, *frame.astype(object).to_numpy()]):
        for column, cell in enumerate(row):
            sheet.write(at, column, None if pd.isna(cell) else cell)
    book.save(path)


def row_of(result, table, **wanted):
    frame = result.tables[table]
    for column, text in wanted.items():
        frame = frame[frame[column] == text]
    assert len(frame) == 1, f"{wanted} in {table}"
    return frame.iloc[0]


def assert_same_numbers(one, other, rtol=1e-9):
    assert one.r.keys() == other.r.keys()
    np.testing.assert_allclose(list(one.r.values()), [other.r[key] for key in one.r], rtol, 1e-12)
    assert one.tables.keys() == other.tables.keys()
    for name, frame in one.tables.items():
        numbers = (each.select_dtypes("number") for each in (frame, other.tables[name]))
        np.testing.assert_allclose(*numbers, rtol, 1e-12, err_msg=name)


def paper_text(result):
    """What a reader of the exported page sees, without the appendix."""
    page = result.export("html", appendix=False).decode()
    page = re.sub(r"(?s)<(script|style|svg|head)\b.*?</\1>", " ", page)
    return " ".join(html.unescape(re.sub(r"<[^>]+>", " ", page)).split())


def in_words(messages):
    """Notes or sentences, as they read in English."""
    return " ".join(map(Display().text, messages))


def texts(messages):
    return list(map(Display().text, messages))
