"""Splits command text at the top level, with quotes and brackets kept whole."""

import re
from dataclasses import dataclass
from typing import Literal

from epicore.dataset import limits
from epicore.errors import InputError
from epicore.messages import msg, quoted

# A quote inside quotes is doubled. Curly quotes come with text pasted from a word processor.
QUOTED = r'"(?:[^"]|"")*+"|“[^”]*”'
_PIECE = re.compile(rf'(?P<text>{QUOTED})|(?P<word>[^\s"“(),\[\]]+)|(?P<sign>\S)')
_BARE_NAME = re.compile(r"[^\W\d][\w-]*(?<!-)")
_SPACED_DASH = re.compile(rf"({QUOTED})|(?<=[\w\"”]) - (?=[\w\"“])")
_CLOSING = {"(": ")", "[": "]"}


@dataclass(frozen=True)
class Piece:
    """`content` is a word, the text within quotes or brackets, or a comma."""

    kind: Literal["word", "text", "(", "[", ","]
    content: str
    start: int
    end: int

    def is_word(self, *words: str) -> bool:
        return self.kind == "word" and self.content in words


def check_length(text: str) -> None:
    if len(text) > limits.COMMAND_CHARACTERS:
        raise InputError(
            msg(
                "The command has {number} characters, past the limit of {command_characters}.",
                number=len(text),
                command_characters=limits.COMMAND_CHARACTERS,
            )
        )


def pieces(text: str) -> list[Piece]:
    check_length(text)
    found: list[Piece] = []
    opened: list[re.Match[str]] = []
    for match in _PIECE.finditer(text):
        sign = match["sign"]
        if sign in _CLOSING:
            opened.append(match)
            check_nesting(len(opened))
        elif sign in (")", "]"):
            if not opened or _CLOSING[opened[-1][0]] != sign:
                raise InputError(
                    msg(
                        "The {sign} in {text} closes nothing.",
                        sign=sign,
                        text=quoted(text[: match.end()][-40:]),
                    )
                )
            opening = opened.pop()
            if not opened:
                inside = text[opening.end() : match.start()]
                found.append(
                    Piece("(" if sign == ")" else "[", inside, opening.start(), match.end())
                )
        elif sign in ('"', "“"):
            raise InputError(
                msg("A quotation mark is never closed: {text}", text=text[match.start() :][:40])
            )
        elif opened:
            continue
        elif match["text"]:
            found.append(Piece("text", unquote(match[0]), *match.span()))
        else:
            found.append(Piece("," if sign else "word", match[0], *match.span()))
    if opened:
        raise InputError(
            msg("A bracket is never closed: {text}", text=text[opened[0].start() :][:40])
        )
    return found


def check_nesting(depth: int) -> None:
    if depth > limits.NESTING:
        raise InputError(
            msg(
                "The command is nested more than {nesting} deep, which is the limit.",
                nesting=limits.NESTING,
            )
        )


def words(text: str) -> list[str]:
    """The runs of text between top-level spaces and commas, exactly as they were typed."""
    spans: list[list[int]] = []
    for piece in pieces(text):
        if piece.kind == ",":
            continue
        if spans and spans[-1][1] == piece.start:
            spans[-1][1] = piece.end
        else:
            spans.append([piece.start, piece.end])
    return [text[start:end] for start, end in spans]


def list_words(text: str) -> list[str]:
    """The words of a list of columns, in which a range may have spaces round its dash."""
    return words(_SPACED_DASH.sub(lambda found: found[1] or "-", text))


def split_at_comma(text: str) -> tuple[str, str]:
    """The text before the first top-level comma, and the text after it."""
    for piece in pieces(text):
        if piece.kind == ",":
            return text[: piece.start], text[piece.end :]
    return text, ""


def unquote(text: str) -> str:
    """The text with each quoted part replaced by what it holds."""
    return re.sub(
        QUOTED,
        lambda part: part[0][1:-1].replace('""', '"') if part[0][0] == '"' else part[0][1:-1],
        text,
    )


def quote(text: str) -> str:
    """Text in quotes, on one line."""
    return '"' + " ".join(text.splitlines()).replace('"', '""') + '"'


def write_name(name: str, *, in_formula: bool = False) -> str:
    """A column's name as a command needs it."""
    bare = name.isidentifier() if in_formula else _BARE_NAME.fullmatch(name)
    return name if bare and name not in ("if", "in") else quote(name)


def write_listed(name: str) -> str:
    """An item of a list of columns, where a pattern such as food* needs no quotes either."""
    return (
        name
        if "*" in name and _BARE_NAME.fullmatch(name.replace("*", "-") + "_")
        else write_name(name)
    )
