"""Parses conditions and formulas. They are never handed to `eval`."""

import math
import re

from epicore.data.expression import COMPARISONS, FUNCTIONS, Call, Chain, Name, Node
from epicore.errors import InputError, listed, quoted
from epicore.syntax.scanner import QUOTED, check_nesting, pieces, unquote

_TOKEN = re.compile(
    rf"(?P<text>{QUOTED})|(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)"
    r"|(?P<name>[^\W\d]\w*)|[=!~<>]=|&&|\|\||\S"
)
_SPELLINGS = {"~=": "!=", "~": "!", "&&": "&", "||": "|", "and": "&", "or": "|"}
# From the loosest to the tightest.
_LEVELS = (("|",), ("&",), tuple(COMPARISONS), ("+", "-"), ("*", "/"))


def parse_formula(text: str) -> Node:
    pieces(text)  # refuses what is too long, too deep or unbalanced
    parser = _Parser(text)
    node = parser.chain(0)
    if parser.tokens:
        raise parser.unexpected()
    return node


class _Parser:
    def __init__(self, text: str) -> None:
        self.text = text
        self.tokens = list(_TOKEN.finditer(text))[::-1]
        self.depth = 0

    def accept(self, *signs: str) -> str | None:
        sign = self.tokens[-1][0] if self.tokens else ""
        sign = _SPELLINGS.get(sign, sign)
        if sign not in signs:
            return None
        self.tokens.pop()
        return sign

    def unexpected(self) -> InputError:
        if not self.tokens:
            return InputError(f"{quoted(self.text)} ends too soon: a value is missing.")
        token = self.tokens[-1][0]
        advice = (
            "Test equality with ==."
            if token == "="
            else 'Write a condition as in age >= 50 & sex == "F".'
        )
        return InputError(f"{quoted(token)} is out of place in {quoted(self.text)}. {advice}")

    def chain(self, level: int) -> Node:
        if level == len(_LEVELS):
            return self.signed()
        first = self.chain(level + 1)
        rest = []
        while sign := self.accept(*_LEVELS[level]):
            rest.append((sign, self.chain(level + 1)))
        if len(rest) > 1 and rest[0][0] in COMPARISONS:
            raise InputError(
                f"{quoted(self.text)} chains comparisons. Join them with &, or use inrange()."
            )
        return Chain(first, tuple(rest)) if rest else first

    def signed(self) -> Node:
        check_nesting(self.depth)
        self.depth += 1
        if sign := self.accept("-", "!"):
            operand = self.signed()
            node: Node = (
                -operand if sign == "-" and isinstance(operand, float) else Call(sign, (operand,))
            )
        else:
            node = self.power()
        self.depth -= 1
        return node

    def power(self) -> Node:
        base = self.operand()
        rest: list[tuple[str, Node]] = []
        while self.accept("^"):
            rest.append(("^", Call("-", (self.operand(),)) if self.accept("-") else self.operand()))
        return Chain(base, tuple(rest)) if rest else base

    def operand(self) -> Node:
        if self.accept("."):
            return math.nan
        if self.accept("("):
            return self.closed(self.chain(0))
        if not self.tokens or self.tokens[-1].lastgroup is None:
            raise self.unexpected()
        token = self.tokens.pop()
        if token["text"]:
            return unquote(token[0])
        if token["number"]:
            return float(token[0])
        return self.call(token[0]) if self.accept("(") else Name(token[0])

    def call(self, function: str) -> Node:
        if function not in FUNCTIONS:
            known = listed(sorted(FUNCTIONS), most=len(FUNCTIONS))
            raise InputError(f"There is no function {quoted(function)}. The functions are {known}.")
        arguments = [self.chain(0)]
        while self.accept(","):
            arguments.append(self.chain(0))
        least, most = FUNCTIONS[function]
        if not least <= len(arguments) <= most:
            wanted = least if least == most else f"{least} to {most}"
            raise InputError(f"{function}() takes {wanted} values, not {len(arguments)}.")
        return self.closed(Call(function, tuple(arguments)))

    def closed(self, node: Node) -> Node:
        if not self.accept(")"):
            raise self.unexpected()
        return node
