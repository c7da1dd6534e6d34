from pathlib import Path

import pandas as pd
import pytest
from support import COMMANDS, DATA, assert_same_numbers

import epicore
from epicore.presentation.rounding import Display
from epicore.project.dofile import Header, read_header, write_dofile
from epicore.project.session import Session

# As released. It must never be edited, and every later version must open it.
FORMAT_1 = Path(__file__).with_name("format_1.do")


def test_format_1_opens_whole():
    report = epicore.do(FORMAT_1, DATA / "oswego.csv")
    people = pd.read_csv(DATA / "oswego.csv").assign(adult=lambda frame: frame.age >= 18)
    top = bottom = 0
    for _, stratum in people.groupby("adult"):
        ill, ate = stratum.ill == "Y", stratum.vanilla_ice_cream == "Y"
        top += (ill & ate).sum() * (~ate).mean()
        bottom += (ill & ~ate).sum() * ate.mean()
    found = [result.r[key] for result, key in zip(report.results, ("rr", "or", "irr"), strict=True)]
    assert found == pytest.approx([top / bottom, 3.781172, 1.855759], rel=1e-6)
    document = report._document()
    first = document.items[0]
    assert (document.title, document.display) == ("Oswego supper", Display(3, 100_000))
    assert (first.title, first.styles[0].palette, first.styles[0].x_max) == (
        "Table 1. Ice cream",
        "greyscale",
        50,
    )
    assert document.items[2].plots == ()


def test_what_is_opened_is_saved_the_same():
    script, session = (
        FORMAT_1.read_text(encoding="utf-8"),
        Session(epicore.read(DATA / "oswego.csv")),
    )
    session.run(script)
    assert write_dofile(read_header(script), session.entries) == script


def test_a_report_of_every_command_reopens_with_the_same_results(tmp_path):
    data, entries = epicore.read(DATA / "oswego.csv"), []
    own = ['keep if sex == "F"\ncs ill milk', "cs ill milk", "keep if age > 9\ncc ill cakes"]
    for script in [*own[:2], *COMMANDS, own[2]]:
        session = Session(data)
        session.run(script)
        entries += session.entries
    saved = write_dofile(Header("All"), entries)
    assert "8:00 PM" not in saved
    (tmp_path / "all.do").write_text(saved, encoding="utf-16")
    for entry, again in zip(entries, epicore.do(tmp_path / "all.do", data).results, strict=True):
        assert_same_numbers(epicore.Result(entry.item.findings), again)


def test_a_newer_format_is_refused_by_name():
    with pytest.raises(epicore.InputError, match="format 2"):
        read_header("* EpiTables do-file, format 2\ncci 1 2 3 4")


def test_results_before_an_unsupported_line_stay():
    session = Session()
    with pytest.raises(epicore.InputError, match="Line 3"):
        session.run("cci 4 386 4 1250\n\nmerge 1:1 id using other\ncci 1 2 3 4")
    assert len(session.entries) == 1
