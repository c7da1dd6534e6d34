"""What an editor and a type checker see agrees with what the commands declare."""

import ast
import subprocess
import sys
from fnmatch import fnmatchcase

import pytest
from support import ROOT

import epicore
from epicore.analyses.command import Analysis
from epicore.analyses.registry import ANALYSES
from tools.write_signatures import STUB, stub


def signatures(text):
    return {n.name: n.args for n in ast.parse(text).body if isinstance(n, ast.FunctionDef)}


SHIPPED = signatures(STUB.read_text(encoding="utf-8"))


def test_the_shipped_signatures_are_up_to_date():
    written = [{n: ast.dump(a) for n, a in each.items()} for each in (SHIPPED, signatures(stub()))]
    assert written[0] == written[1], "Run: python -m tools.write_signatures"


@pytest.mark.parametrize("command", ANALYSES.values(), ids=ANALYSES)
def test_a_signature_has_the_declared_arguments_and_options(command):
    found = SHIPPED[command.function_name]
    positional, named = (
        [a.arg.rstrip("_") for a in each] for each in (found.args, found.kwonlyargs)
    )
    data = ["data"] * isinstance(command, Analysis)
    assert positional == data + [argument.name for argument in command.arguments]
    assert named == [option.name for option in command.options]
    assert command.function_name in epicore.__all__


def test_a_misspelt_option_is_a_type_error(tmp_path):
    pytest.importorskip("mypy")
    (program := tmp_path / "program.py").write_text(
        "import epicore\n"
        "epicore.cci(1, 2, 3, 4, level=90)\n"
        "epicore.cci(1, 2, 3, 4, levle=90)\n"
        "epicore.cci(1, 2, 3, 4, exact='yes')\n"
        "epicore.cstable('study.csv', 'ill', 'ham', 'salad', by=['sex'], sort='p')\n"
    )
    quickly = ["--follow-imports=skip", "--config-file=", f"--cache-dir={tmp_path}"]
    mypy = [sys.executable, "-m", "mypy", *quickly, STUB, program]
    said = subprocess.run(mypy, capture_output=True, text=True, cwd=ROOT).stdout
    errors = [line for line in said.splitlines() if ": error:" in line]
    assert [line.split("program.py:")[-1][0] for line in errors] == ["3", "4"], said
    assert "levle" in errors[0]
    assert (STUB.parent / "py.typed").exists()


@pytest.mark.parametrize("name", ANALYSES)
def test_help_lists_what_a_command_gives(name):
    command = ANALYSES[name]
    result, text = epicore.run(command.example), getattr(epicore, command.function_name).__doc__
    for given, listed in (
        (result.r, command.outputs.stored),
        (result.tables, command.outputs.tables),
    ):
        patterns = " ".join(listed).split()
        assert not [key for key in given if not any(fnmatchcase(key, each) for each in patterns)]
        assert all(meaning in text for meaning in listed.values())
    assert f"Reference: {command.outputs.reference}" in text
