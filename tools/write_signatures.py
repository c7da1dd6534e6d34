"""Writes epicore/__init__.pyi from the commands' declarations, for editors and type checkers.

Run it after adding a command or an option: python -m tools.write_signatures
"""

import subprocess
import sys
import textwrap
from collections.abc import Iterator
from inspect import Parameter, signature
from pathlib import Path

import epicore
from epicore.analyses.command import Command
from epicore.analyses.registry import COMMANDS
from epicore.commands import FUNCTIONS

STUB = Path(epicore.__file__).with_suffix(".pyi")
_HEAD = """\
# Written by tools/write_signatures.py from the commands' declarations. Do not edit.

from collections.abc import Iterable
from typing import SupportsFloat, TypeAlias

from epicore.scripts import Data
"""
# The names that the kinds of value in epicore/syntax use in their annotations.
_ALIASES = """
_Number: TypeAlias = SupportsFloat | str
_Numbers: TypeAlias = _Number | Iterable[_Number]
_Name: TypeAlias = str | int
_Names: TypeAlias = _Name | Iterable[_Name]

__version__: str
"""


def stub() -> str:
    others = sorted(set(epicore.__all__) - set(FUNCTIONS))
    imports = [f"from {getattr(epicore, name).__module__} import {name}" for name in others]
    functions = map(_function, COMMANDS.values())
    return "\n".join([_HEAD, *imports, _ALIASES, f"__all__ = {epicore.__all__}", *functions])


def _function(command: Command) -> str:
    name = command.function_name
    lines = (FUNCTIONS[name].__doc__ or "").splitlines()
    doc = "\n".join(textwrap.fill(line, 92, subsequent_indent="    ") for line in lines)
    body = textwrap.indent('"""' + doc.replace("\\", "\\\\") + '\n"""', "    ")
    return f"def {name}({', '.join(_parameters(command))}) -> Result:\n{body}\n"


def _parameters(command: Command) -> Iterator[str]:
    last = command.arguments[-1].kind if command.arguments else None
    star = f"*more: {last.annotation}" if last and last.many else "*"
    for name, parameter in signature(FUNCTIONS[command.function_name]).parameters.items():
        if parameter.kind is Parameter.KEYWORD_ONLY and star:
            yield star
            star = ""
        option = command.declared.get(name.removesuffix("_"))
        annotation = (
            {"data": "Data", "model": "Result"}[name] if option is None else option.kind.annotation
        )
        is_required = parameter.default is Parameter.empty
        yield f"{name}: {annotation}" + f" | None = {parameter.default!r}" * (not is_required)


def formatted(text: str) -> str:
    for task in (["check", "--fix-only"], ["format"]):
        ruff = [sys.executable, "-m", "ruff", *task, "--quiet", "--stdin-filename", str(STUB)]
        text = subprocess.check_output(ruff, input=text, encoding="utf-8")
    return text


if __name__ == "__main__":
    STUB.write_text(formatted(stub()), encoding="utf-8")
