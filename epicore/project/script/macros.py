"""Local and global macros: names that stand for text."""

import re
from collections.abc import Container, Mapping
from dataclasses import dataclass, field

import numpy as np

from epicore.dataset.categories import plain
from epicore.dataset.dataset import Dataset
from epicore.errors import InputError
from epicore.expressions.evaluator import Evaluator
from epicore.messages import msg, quoted
from epicore.syntax.formula import parse_formula
from epicore.syntax.scanner import QUOTED, check_length, unquote

_REFERENCE = re.compile(
    r"`(?P<local>\w+)'|`(?P<stored>r\(\w+\))'|`=(?P<formula>[^`']+)'|\$\{?(?P<global>[^\W\d]\w*)\}?"
)
_TEXT_OR_REFERENCE = re.compile(rf"(?P<text>{QUOTED})|{_REFERENCE.pattern}")
_LEFT_OVER = re.compile(rf"{QUOTED}|(`[^`']*'|\$\{{?[^\W\d]\w*)")
_DEFINITION = re.compile(r"\s*(?:(?P<step>\+\+|--))?(?P<name>\w+)\s*(?P<sign>[=:]?)(?P<text>.*)")
_DEEPEST = 5


@dataclass
class Macros:
    # By "local" or "global", and name.
    texts: dict[tuple[str, str], str] = field(default_factory=dict)
    # The stored results of the last analysis, and those of them that have been used.
    stored: Mapping[str, float] = field(default_factory=dict)
    used: dict[str, str] = field(default_factory=dict)

    def with_stored(self, formula: str) -> str:
        """With each r(name) as its number."""

        def number(part: re.Match[str]) -> str:
            if not part["name"]:
                return part[0]
            if part["name"] not in self.stored:
                raise InputError(msg("The last analysis stored no {name}.", name=part[0]))
            value = self.stored[part["name"]]
            self.used[part[0]] = text = plain(value) if np.isfinite(value) else "."
            return f"({text})" if value < 0 else text

        return re.sub(rf"{QUOTED}|(?<![\w.])r\((?P<name>\w+)\)", number, formula)

    def define(self, scope: str, definition: str) -> None:
        match = _DEFINITION.fullmatch(definition)
        if match is None or match["sign"] == ":" or (match["step"] and match["text"]):
            raise InputError(
                msg('The form is: {scope} name "text", or {scope} name = a number.', scope=scope)
            )
        name, text = match["name"], match["text"].strip()
        if match["step"]:
            text = _worked_out(f"{self.text(scope, name)} {match['step'][0]} 1")
        elif text.startswith('`"') and text.endswith("\"'"):
            text = text[2:-2]
        elif re.fullmatch(QUOTED, text):
            text = unquote(text)
        elif match["sign"]:
            text = _worked_out(text)
        self.texts[scope, name] = text

    def text(self, scope: str, name: str) -> str:
        if (scope, name) not in self.texts:
            raise InputError(
                msg("There is no {scope} macro {name}.", scope=scope, name=quoted(name))
            )
        return self.texts[scope, name]

    def expand(self, line: str, columns: Container[str] = ()) -> str:
        """A column's name in quotes stays, and so does what is undefined: it may be a label."""

        def expanded(part: re.Match[str]) -> str:
            is_name = part["text"] and unquote(part[0]) in columns
            return part[0] if is_name else _REFERENCE.sub(self._meaning, part[0])

        for _ in range(_DEEPEST):
            before, line = line, _TEXT_OR_REFERENCE.sub(expanded, line)
            check_length(line)
            if line == before:
                break
        return line.strip()

    def _meaning(self, match: re.Match[str]) -> str:
        if match["stored"]:
            return self.with_stored(match["stored"]).strip("()")
        if match["formula"]:
            return _worked_out(self.with_stored(match["formula"]))
        scope = "local" if match["local"] else "global"
        return self.texts.get((scope, match[scope]), match[0])


def refuse_undefined(line: str) -> None:
    """Stata would put nothing in its place, and so run another command than was meant."""
    if unknown := next(filter(None, _LEFT_OVER.findall(line)), None):
        raise InputError(
            msg(
                "The macro {unknown} is not defined. Define it with local or global.",
                unknown=unknown[:60],
            )
        )


def _worked_out(formula: str) -> str:
    try:
        number = Evaluator(Dataset({}, range(1))).numbers(parse_formula(formula))[0]
    except InputError:
        raise InputError(
            msg(
                "A macro can hold text or arithmetic on numbers, but not {formula}.",
                formula=quoted(formula.strip()),
            )
        ) from None
    return "." if np.isnan(number) else plain(number)
