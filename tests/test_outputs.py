"""No result is saved over a file that it was made from."""

import os
import shutil
from contextlib import redirect_stdout
from pathlib import Path

import pytest
from support import DATA, ROOT

import epicore
from dashboard.cli import main
from epicore import InputError

COMMAND = "cs ill milk"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    """Holds the inputs, which every test must leave as they were."""
    monkeypatch.chdir(tmp_path)
    shutil.copy(DATA / "oswego.csv", "list.csv")
    shutil.copy(ROOT / "tests" / "project" / "format_1.epitables", "study.epitables")
    Path("study.do").write_text(f"import delimited list.csv\n{COMMAND}\nclear\ncci 1 2 3 4\n")
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    yield tmp_path
    assert {path: path.read_bytes() for path in before} == before


@pytest.mark.parametrize(
    "arguments",
    [
        [COMMAND, "--data", "list.csv", "--out", "list.csv"],
        [COMMAND, "--data", "list.csv", "--out", "./list.csv", "--format", "json"],
        [f"import delimited list\n{COMMAND}", "--out", "list.csv"],
        ["study.do", "--out", "list.csv"],
        ["study.do", "--out", "study.do"],
        ["study.do", "--data", "list.csv", "--out", "list.csv"],
        ["study.epitables", "--out", "study.epitables"],
    ],
)
def test_the_terminal_refuses(arguments, capsys):
    assert main(["run", *arguments]) == 2
    assert "would overwrite" in capsys.readouterr().err


def test_standard_output_may_not_be_added_to_the_data(capsys):
    with open("list.csv", "a") as file, redirect_stdout(file):
        assert main(["run", COMMAND, "--data", "list.csv"]) == 2
    assert "would overwrite" in capsys.readouterr().err


def from_an_open_file():
    with open("list.csv", "rb") as file:
        return epicore.run(COMMAND, epicore.read(file))


@pytest.mark.parametrize(
    "make",
    [
        lambda: epicore.cs("list.csv", "ill", "milk"),
        lambda: epicore.cs(epicore.prepare(Path("list.csv"), "keep if age > 5"), "ill", "milk"),
        lambda: epicore.do("study.do"),
        lambda: epicore.do("study.do").results[0],
        lambda: epicore.lrtest(*(epicore.logit("list.csv", "ill", t) for t in ("age", "age milk"))),
        from_an_open_file,
    ],
)
def test_the_library_refuses_even_from_another_folder(make, folder, monkeypatch):
    made = make()
    (folder / "other").mkdir()
    monkeypatch.chdir(folder / "other")
    with pytest.raises(InputError, match="would overwrite"):
        made.save("../list.csv")
    # A file of the same name elsewhere is no input, and an earlier output may be replaced.
    made.save("list.csv")
    made.save("list.csv")


@pytest.mark.parametrize("link", [os.link, os.symlink])
def test_a_link_is_seen_through(link):
    try:
        link("list.csv", "link.html")
    except OSError:
        pytest.skip("This computer does not let us make links.")
    result = epicore.run(COMMAND, "list.csv")
    for save in (result.save, result.save_figure):
        with pytest.raises(InputError, match="would overwrite"):
            save("link.html")
    with pytest.raises(InputError, match="would overwrite"):
        epicore.run(COMMAND, "link.html").save("list.csv")


def test_a_do_file_writes_nothing():
    Path("saving.do").write_text(
        "import delimited list.csv\nkeep in 1/40\nsave list.csv, replace\n"
        f"export delimited using list.csv, replace\n{COMMAND}\n"
    )
    assert any("Passed over" in str(note) for note in epicore.do("saving.do").results[-1].notes)
