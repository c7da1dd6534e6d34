"""Reads `name arguments [if] [in] [weight] [, options]` against a command's declaration."""

import re
from collections.abc import Iterator

from epicore.errors import InputError
from epicore.messages import msg, quoted
from epicore.syntax.declaration import Option, Request, Syntax
from epicore.syntax.kinds import FLAG
from epicore.syntax.scanner import Piece, pieces, split_at_comma, words

_WEIGHT = re.compile(r"\s*(\w+)\s*=\s*(.+)", re.DOTALL)


def parse(syntax: Syntax, text: str) -> Request:
    """`text` is what follows the command's name."""
    head, tail = split_at_comma(text)
    arguments, qualifiers = split_qualifiers(head, has_pweight="pweight" in syntax.declared)
    given: dict[str, object] = {}
    for name, value in qualifiers.items():
        if name not in syntax.declared:
            raise InputError(
                msg(
                    "{name} takes no {other}. The form is: {usage}",
                    name=syntax.name,
                    other=quoted(name),
                    usage=syntax.usage,
                )
            )
        given[name] = syntax.declared[name].kind.read(value)
    given.update(_arguments(syntax, arguments))
    for option, content in _options(syntax, tail):
        if option.name in given:
            raise InputError(msg("{spelling} is given twice.", spelling=option.spelling))
        if content is None:
            given[option.name] = True if option.kind is FLAG else _bare(option)
        else:
            given[option.name] = option.kind.read(content)
    return syntax.request(given)


def split_qualifiers(head: str, *, has_pweight: bool = False) -> tuple[str, dict[str, str]]:
    """The text before any `if`, `in` or weight, and the text of each of those."""
    marks = [
        piece for piece in pieces(head) if piece.is_word("if", "in") or _is_weight(piece, head)
    ]
    qualifiers: dict[str, str] = {}
    ends = [*(mark.start for mark in marks), len(head)]
    for mark, end in zip(marks, ends[1:], strict=True):
        name, value = mark.content, head[mark.end : end].strip()
        if mark.kind == "[":
            if value:
                raise InputError(
                    msg("{value} is out of place. Options follow a comma.", value=quoted(value))
                )
            name, value = _weight(mark.content, has_pweight=has_pweight)
        if name in qualifiers:
            raise InputError(msg("{name} is given twice.", name=name))
        qualifiers[name] = value
    return head[: ends[0]], qualifiers


def _is_weight(piece: Piece, head: str) -> bool:
    """Brackets that touch a name are its subscript, as in x[_n-1], unless they name a weight."""
    is_attached = bool(head[: piece.start][-1:].strip())
    return piece.kind == "[" and not (
        is_attached and not re.match(r"\s*\w+\s*=(?!=)", piece.content)
    )


def _weight(content: str, *, has_pweight: bool) -> tuple[str, str]:
    match = _WEIGHT.fullmatch(content)
    if match and match[1].startswith("pw") and "pweights".startswith(match[1]):
        if has_pweight:
            return "pweight", match[2]
        raise InputError(
            msg(
                "This command takes only frequency weights. For sampling weights, declare the "
                "design with svyset, and use a command that starts with svy."
            )
        )
    known = ("fweights", "frequency", "weight")
    if match is None or match[1] == "f" or not any(name.startswith(match[1]) for name in known):
        raise InputError(
            msg(
                "[{content}] cannot be used: only frequency weights can, as in [fweight=n].",
                content=content[:40],
            )
        )
    return "fweight", match[2]


def _arguments(syntax: Syntax, text: str) -> Iterator[tuple[str, object]]:
    left = words(text)
    for option in syntax.arguments:
        taken = len(left) if option.kind.many else 1
        if left:
            yield option.name, option.kind.read(" ".join(left[:taken]))
        left = left[taken:]
    if left:
        raise InputError(
            msg(
                "{left} is one value too many. The form is: {usage}. Options follow a comma, and "
                "a name with spaces goes in double quotes.",
                left=quoted(left[0]),
                usage=syntax.usage,
            )
        )


def _options(syntax: Syntax, text: str) -> Iterator[tuple[Option, str | None]]:
    left = [piece for piece in pieces(text) if piece.kind != ","][::-1]
    while left:
        word = left.pop()
        content = left.pop().content if left and left[-1].kind == "(" else None
        option = next((o for o in syntax.options if o.is_called(word.content)), None)
        if word.kind != "word" or option is None or option.place == "qualifier":
            raise syntax.unknown(word.content)
        if option.name == "by" and content is not None:
            content, inner = split_at_comma(content)
            for within in _options(syntax, inner):
                if within[0].place != "by":
                    raise InputError(
                        msg(
                            "{spelling} does not belong inside by(). Put it after the closing "
                            "bracket, and put spaces between the columns.",
                            spelling=within[0].spelling,
                        )
                    )
                yield within
        yield option, content


def _bare(option: Option) -> object:
    if not option.kind.optional:
        raise InputError(msg("{spelling} needs a value in its brackets.", spelling=option.spelling))
    return option.kind.read("")
