"""Splits a script into commands, without its comments and with its line numbers."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from epicore.errors import InputError
from epicore.messages import Text, msg
from epicore.syntax.scanner import QUOTED, check_length

_MARK = re.compile(rf"{QUOTED}|/\*|(?<!\S)//")
_JOINS = re.compile(r"\s///")
_DELIMIT = re.compile(r"#d[a-z]*\s*(;|cr);?")
_TO_SEMICOLON = re.compile(rf"(?:{QUOTED}|[^;])+;?|;")
# Commands copied from a Stata log start with its prompt.
_PROMPT = re.compile(r"^\.\s+(?=[a-z*])")


class Line(NamedTuple):
    number: int
    text: str


class LineError(InputError):
    """An error that already names its line."""

    def __init__(self, number: int, message: Text) -> None:
        super().__init__(msg("Line {number:d}: {problem}", number=number, problem=message))


def logical_lines(script: str) -> Iterator[Line]:
    """Lines that start with `*` are kept, because a do-file's settings are in them."""
    has_semicolons, waiting = False, Line(0, "")
    for line in _joined_lines(script):
        if delimiter := _DELIMIT.fullmatch(line.text):
            _refuse_unended(waiting)
            has_semicolons = delimiter[1] == ";"
        elif not has_semicolons:
            yield line
        elif line.text.startswith("*") and not waiting.text and ";" not in line.text:
            raise LineError(
                line.number,
                msg(
                    "After #delimit, a comment with * would hide the next command too. End it "
                    "with a semicolon."
                ),
            )
        else:
            for part in _TO_SEMICOLON.findall(line.text):
                text = f"{waiting.text} {part.removesuffix(';')}".strip()
                waiting = Line(waiting.number if waiting.text else line.number, text)
                if text and (part.endswith((";", "{")) or text == "}"):
                    yield waiting
                    waiting = Line(0, "")
                check_length(text)
    _refuse_unended(waiting)


def _refuse_unended(line: Line) -> None:
    if line.text:
        raise LineError(line.number, msg("After #delimit, a command ends with a semicolon."))


def _joined_lines(script: str) -> Iterator[Line]:
    start, text, in_comment, is_remark = 1, "", False, False
    for number, line in enumerate(re.split(r"\r\n|\r|\n", script.removeprefix("\ufeff")), 1):
        if is_remark:
            is_remark = bool(_JOINS.search(line))
            continue
        if not text and not in_comment:
            start, line = number, _PROMPT.sub("", line.strip())
            if line.startswith("*"):
                # As in Stata, /// carries a comment on. Our own settings may hold any text.
                is_remark = bool(_JOINS.search(line)) and not line.startswith("*!")
                yield Line(number, line)
                continue
        kept, in_comment, continues = _without_comments(line, in_comment)
        text += kept
        if not (in_comment or continues):
            if text.strip():
                yield Line(start, text.strip())
            text = ""
    if in_comment:
        raise LineError(start, msg("A comment opens with /* and is never closed with */."))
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


def block_of(opening: Line, rest: Iterator[Line]) -> list[Line]:
    """The lines up to the brace that closes the one at the end of `opening`."""
    body: list[Line] = []
    depth = 1
    for line in rest:
        if not line.text.startswith("*"):
            depth += line.text.endswith("{") - (line.text == "}")
        if not depth:
            return body
        body.append(line)
    raise InputError(
        msg(
            "The brace on line {number} has no line with just }} to close it.",
            number=opening.number,
        )
    )


def rows_of_input(rest: Iterator[Line]) -> list[Line]:
    rows: list[Line] = []
    for line in rest:
        if line.text == "end":
            return rows
        if not line.text.startswith("*"):
            rows.append(line)
    raise InputError(msg("The input block has no line that says end."))
