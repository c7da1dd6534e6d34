"""Input past a limit is refused, and input within the limits finishes, in a capped process."""

import os
import subprocess
import sys
import zipfile

import numpy as np
import pandas as pd
import pytest

resource = pytest.importorskip("resource", reason="The caps need a Unix system.")
MEMORY = 1500 * 1024**2
PROCESSOR_SECONDS = 40


def capped(command, data=None):
    def cap():
        resource.setrlimit(resource.RLIMIT_DATA, (MEMORY, MEMORY))
        resource.setrlimit(resource.RLIMIT_CPU, (PROCESSOR_SECONDS, PROCESSOR_SECONDS))

    arguments = ["run", command, "--format", "json", *(["--data", data] if data else [])]
    return subprocess.run(
        [sys.executable, "-m", "dashboard", *arguments],
        preexec_fn=cap,
        capture_output=True,
        text=True,
        # Each thread reserves memory that counts against the cap.
        env=os.environ | {"OMP_NUM_THREADS": "2", "OPENBLAS_NUM_THREADS": "1"},
    )


def assert_refused(limit, command, data=None):
    done = capped(command, data)
    assert done.returncode == 2, done.stderr
    assert limit in done.stderr


def strata_file(path, count, size):
    rows = np.arange(count * size)
    exposed = np.random.default_rng(0).random(len(rows)) < 0.3
    pd.DataFrame({"s": rows // size, "case": 1 * (rows % size == 0), "x": 1 * exposed}).to_parquet(
        path
    )
    return path


@pytest.mark.parametrize(
    ("limit", "command"),
    [
        ("10,000,000,000", "cci 9e9 9e9 1 1"),
        ("10,000", "power mcc .1(.001).9, oratio(2(.01)9)"),
        ("10,000", "power mcc .2, oratio(2) n(1(1)1e12)"),
        ("10,000", "cci 1 2 3 4" + ", " + "exact " * 2000),
        ("50", f"sysuse ugdp\ncs died tolbutamide if {'(' * 60}1{')' * 60}"),
    ],
    ids=["subjects", "power rows", "numlist", "characters", "nesting"],
)
def test_a_command_past_a_limit(limit, command):
    assert_refused(limit, command)


def test_a_file_past_the_limit(tmp_path):
    with (tmp_path / "big.csv").open("wb") as file:
        file.truncate(3 * 1024**3)
    assert_refused("500 MB", "cs a b", tmp_path / "big.csv")


def test_a_workbook_that_unpacks_past_the_limit(tmp_path):
    with zipfile.ZipFile(tmp_path / "big.xlsx", "w", zipfile.ZIP_DEFLATED, compresslevel=1) as book:
        book.writestr("xl/workbook.xml", "<workbook/>")
        with book.open("xl/worksheets/sheet1.xml", "w") as sheet:
            for _ in range(520):
                sheet.write(b" " * 1024**2)
    assert_refused("500 MB", "cs a b", tmp_path / "big.xlsx")


def test_a_workbook_with_one_far_cell(tmp_path):
    with pd.ExcelWriter(tmp_path / "far.xlsx", engine="xlsxwriter") as book:
        pd.DataFrame({"a": [1, 0], "b": [0, 1]}).to_excel(book)
        book.sheets["Sheet1"].write(1_000_000, 1500, 1)
    assert_refused("30,000,000 cells", "cs a b", tmp_path / "far.xlsx")


def test_too_many_columns(tmp_path):
    (tmp_path / "wide.csv").write_text(
        ",".join(f"c{n}" for n in range(2001)) + "\n" + "1," * 2000 + "1"
    )
    assert_refused("2,000", "cs c1 c2", tmp_path / "wide.csv")


def test_too_many_strata_or_categories(tmp_path):
    data = strata_file(tmp_path / "sets.parquet", 1_000_001, 2)
    assert_refused("1,000,000", "cc case x, by(s)", data)
    assert_refused("500", "tabodds case s in 1/1002", data)


def test_the_largest_commands_finish():
    done = capped("""
        cci 2e9 2e9 3e9 2.9e9, exact
        csi 2e9 2e9 3e9 2.9e9, exact allmethods
        iri 4e9 5e9 1e10 1e10, exact allmethods
        mcci 2e9 2e9 3e9 2.9e9
        power mcc .01(.01).99, n(100(10)1000) power(.8) m(2)
        coveragei .3 .5, n1(20000) n2(20000)
    """)
    assert done.returncode == 0, done.stderr


def test_two_hundred_thousand_matched_sets_finish(tmp_path):
    data = strata_file(tmp_path / "sets.parquet", 200_000, 4)
    done = capped("mhodds case x s\ncc case x, by(s) exact\nclogit case x, group(s)", data)
    assert done.returncode == 0, done.stderr
