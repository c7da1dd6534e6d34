"""What several test modules share."""

import json
import os
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import xlwt

from epicore.figures.images import find_chrome

ROOT = Path(__file__).parents[1]
DATA = ROOT / "tests" / "cases" / "data"
CASES = [
    case
    for file in sorted(DATA.parent.glob("*.json"))
    for case in json.loads(file.read_text(encoding="utf-8"))
]
# One for each command, with options that bring out its further tables and figures.
COMMANDS = [
    "iri 41 15 28010 19017",
    "csi 7 12 9 2, or exact",
    "cci 10 0 5 20, allmethods",
    "mcci 8 22 8 18",
    "sysuse doll_hill\nir deaths smoker person_years, by(age) istandard trend(age_midpoint)",
    "sysuse ugdp\ncs died tolbutamide [fw=count], by(age)",
    "sysuse downs\ncc case spermicide [fw=count], by(age) exact bd",
    "sysuse low_birthweight\nmcc low_weight smoked, set(pair)",
    "sysuse esophageal\ntabodds case alcohol [fw=count], adjust(age)",
    "sysuse esophageal\nmhodds case alcohol age [fw=count], by(tobacco)",
    "power mcc 0.22, oratio(1.5 2) n(100(100)400)",
    "sysuse skin_cancer\nrratio cases dallas male population, by(age)",
    "misclassi 45 94 257 945, se1(.9) sp1(.95) se0(.9) sp0(.95)",
    "coveragei 0.25 0.05, n1(20) n2(20)",
    "sysuse oswego\ncstable ill baked_ham-fruit_salad, sort(p)",
    "sysuse oswego\ncctable ill milk-cakes, by(sex) exact",
    "sysuse ugdp\nlogistic died tolbutamide##i.age [fw=count]",
    "sysuse doll_hill\npoisson deaths smoker i.age, exposure(person_years)",
    "sysuse endometrial\nclogit case estrogen gallbladder, group(set)",
]
MARKUP = ["=1+1", "<img src=x>", "**x**", "$x$", "![](http://localhost/x.png)", "@a & <b>"]


def name_of(command):
    return command.splitlines()[-1].split()[0]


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
