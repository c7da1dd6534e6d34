import json
import socket

import openpyxl
import pytest
from support import DATA, ROOT

from dashboard.cli import main


def test_text_reads_like_stata(capsys):
    assert main(["run", "cci 4 386 4 1250"]) == 0
    assert "3.238342" in capsys.readouterr().out


def test_json_on_data(capsys):
    command = "cs case exposed [fw=pop], by(age)"
    assert main(["run", command, "--data", str(DATA / "ugdp.csv"), "--format", "json"]) == 0
    assert json.loads(capsys.readouterr().out)["r"]["rr"] == pytest.approx(1.325555)


def test_a_do_file_is_saved_in_the_format_that_the_name_says(tmp_path):
    script, out = ROOT / "tests" / "project" / "format_1.do", tmp_path / "report.xlsx"
    assert main(["run", str(script), "--data", str(DATA / "oswego.csv"), "--out", str(out)]) == 0
    cells = {cell.value for sheet in openpyxl.load_workbook(out) for row in sheet for cell in row}
    assert "Table 1. Ice cream" in cells


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["run", "cci 1 2 3"], "missing"),
        (["run", "cs a b", "--data", "absent.csv"], "absent.csv"),
        (["run", "absent.do"], "absent.do"),
        (["--port", "0"], "65535"),
    ],
)
def test_bad_input_exits_2_with_a_message(arguments, message, capsys):
    assert main(arguments) == 2
    out, error = capsys.readouterr()
    assert not out
    assert message in error


def test_a_port_in_use_is_named(capsys):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        assert main(["--port", str(taken.getsockname()[1])]) == 2
    assert "in use" in capsys.readouterr().err
