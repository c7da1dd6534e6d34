"""Parses conditions and formulas. They are never handed to `eval`."""

import math
import re
from collections.abc import Iterable

from epicore.errors import InputError
from epicore.expressions.functions import FUNCTIONS
from epicore.expressions.missing_logic import COMPARISONS
from epicore.expressions.nodes import Call, Chain, Name, Node, Numeral
from epicore.messages import listed, msg, plural, quoted, sentences, suggestion
from epicore.syntax.scanner import QUOTED, check_nesting, pieces, unquote

# Stata has 27 missing values, . and .a to .z, which are all one here.
MISSING = re.compile(r"\.[a-z]?")
_TOKEN = (
    rf"(?P<text>{QUOTED})|(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)"
    rf"|(?P<missing>{MISSING.pattern}(?!\w))|(?P<name>[^\W\d][\w%s]*)|[=!~<>]=|&&|\|\||\S"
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


def lettered_refusal(code: str) -> InputError:
    return InputError(
        msg(
            "{code} cannot be told from other missing values here. Write . for any of them, or "
            "use the column's own codes before they are declared missing.",
            code=code,
        )
    )


def _refuse_lettered(compared: Iterable[Node]) -> None:
    for node in compared:
        if isinstance(node, Numeral) and math.isnan(node) and node.spelling != ".":
            raise lettered_refusal(node.spelling)


class _Parser:
    def __init__(self, text: str) -> None:
        self.text = text
        # \w leaves out combining marks, such as a separate accent or the vowels of Hindi.
        marks = sorted(c for c in set(text) if f"a{c}".isidentifier() and not c.isalnum())
        self.tokens = list(re.finditer(_TOKEN % "".join(marks), text))[::-1]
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
            return InputError(
                msg("{text} ends too soon: a value is missing.", text=quoted(self.text))
            )
        token = self.tokens[-1][0]
        advice = (
            msg("Test equality with ==.")
            if token == "="
            else msg('Write a condition as in age >= 50 & sex == "F".')
        )
        return InputError(
            msg(
                "{token} is out of place in {text}. {advice}",
                token=quoted(token),
                text=quoted(self.text),
                advice=advice,
            )
        )

    def chain(self, level: int) -> Node:
        if level == len(_LEVELS):
            return self.signed()
        first = self.chain(level + 1)
        rest = []
        while sign := self.accept(*_LEVELS[level]):
            rest.append((sign, self.chain(level + 1)))
        if len(rest) > 1 and rest[0][0] in COMPARISONS:
            raise InputError(
                msg(
                    "{text} chains comparisons. Join them with &, or use inrange().",
                    text=quoted(self.text),
                )
            )
        if rest and rest[0][0] in COMPARISONS:
            _refuse_lettered([first, rest[0][1]])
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
        if self.accept("("):
            return self.closed(self.chain(0))
        if not self.tokens or self.tokens[-1].lastgroup is None:
            raise self.unexpected()
        token = self.tokens.pop()
        if token["text"]:
            return self.subscripted(unquote(token[0]))
        if token["number"]:
            if math.isinf(float(token[0])):
                raise InputError(msg("{token} is too large a number.", token=quoted(token[0])))
            return Numeral.typed(float(token[0]), token[0])
        if token["missing"]:
            return Numeral.typed(math.nan, token[0])
        if self.accept("("):
            return self.call(token[0])
        if token[0] in ("_n", "_N"):
            return Call(token[0], ())
        return self.subscripted(Name(token[0]))

    def subscripted(self, column: Node) -> Node:
        if not self.accept("["):
            return column
        place = self.chain(0)
        if not self.accept("]"):
            raise self.unexpected()
        return Call("[]", (column, place))

    def call(self, function: str) -> Node:
        if function not in FUNCTIONS:
            hint = suggestion(function.lower(), FUNCTIONS)
            hint = hint or msg(
                "The functions are {functions}.",
                functions=listed(sorted(FUNCTIONS), most=len(FUNCTIONS)),
            )
            raise InputError(
                sentences(msg("There is no function {function}.", function=quoted(function)), hint)
            )
        if function in ("td", "tc"):
            return self.closed(Call(function, (self.unquoted_date(),)))
        arguments = [self.chain(0)]
        while self.accept(","):
            arguments.append(self.chain(0))
        least, most = FUNCTIONS[function]
        if not least <= len(arguments) <= most:
            if least == most:
                raise InputError(
                    plural(
                        "{function}() takes {count} value, not {given}.",
                        "{function}() takes {count} values, not {given}.",
                        least,
                        function=function,
                        given=len(arguments),
                    )
                )
            raise InputError(
                msg(
                    "{function}() takes {least} to {most} values, not {given}.",
                    function=function,
                    least=least,
                    most=most,
                    given=len(arguments),
                )
            )
        if function in ("inlist", "inrange"):
            _refuse_lettered(arguments)
        return self.closed(Call(function, tuple(arguments)))

    def unquoted_date(self) -> str:
        taken = []
        while self.tokens and self.tokens[-1][0] != ")":
            taken.append(self.tokens.pop())
        return unquote(self.text[taken[0].start() : taken[-1].end()]) if taken else ""

    def closed(self, node: Node) -> Node:
        if not self.accept(")"):
            raise self.unexpected()
        return node
