"""Splits a script into commands, without its comments and with its line numbers."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from epicore.errors import InputError
from epicore.syntax.scanner import QUOTED

_MARK = re.compile(rf"{QUOTED}|/\*|(?<!\S)//")
# Commands copied from a Stata log start with its prompt.
_PROMPT = re.compile(r"^\.\s+(?=[a-z*])")


class Line(NamedTuple):
    number: int
    text: str


def logical_lines(script: str) -> Iterator[Line]:
    """Lines that start with `*` are kept, because a do-file's settings are in them."""
    start, text, in_comment = 1, "", False
    for number, line in enumerate(re.split(r"\r\n|\r|\n", script.removeprefix("\ufeff")), 1):
        if not text and not in_comment:
            start, line = number, _PROMPT.sub("", line.strip())
            if line.startswith("*"):
                yield Line(number, line)
                continue
        kept, in_comment, continues = _without_comments(line, in_comment)
        text += kept
        if not (in_comment or continues):
            if text.strip():
                yield Line(start, text.strip())
            text = ""
    if in_comment:
        raise InputError(f"Line {start}: A comment opens with /* and is never closed with */.")
    if text.strip():
        yield Line(start, text.strip())


def _without_comments(line: str, in_comment: bool) -> tuple[str, bool, bool]:
    """The line's code, whether a comment is still open, and whether /// joins it to the next."""
    kept: list[str] = []
    at = 0
    while True:
        if in_comment:
            if (end := line.find("*/", at)) < 0:
                return "".join(kept), True, False
            at, in_comment = end + 2, False
            kept.append(" ")
        mark = _MARK.search(line, at)
        if mark is None:
            return "".join(kept) + line[at:], False, False
        if mark[0] == "//":
            return (
                "".join(kept) + line[at : mark.start()],
                False,
                line.startswith("///", mark.start()),
            )
        in_comment = mark[0] == "/*"
        kept.append(line[at : mark.start() if in_comment else mark.end()])
        at = mark.end()
