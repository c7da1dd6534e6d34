"""The values and options that the commands for planning share."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from epicore.errors import InputError
from epicore.messages import Text, msg, quoted
from epicore.syntax.declaration import Option
from epicore.syntax.kinds import (
    FLAG,
    POSITIVE,
    PROBABILITY,
    Choice,
    Number,
    Numlist,
    ValueKind,
    as_items,
)
from epicore.syntax.scanner import pieces, quote, split_at_comma, unquote, words

_SYNONYMS = {"n": "N", "m": "M", "n1": "N1", "n2": "N2"}


class Bracketed(Numlist):
    """An argument that others follow, so that a list needs its brackets."""

    many = False


class Probabilities(ValueKind):
    """One for each stratum or group. Any of them may be a list in brackets."""

    annotation = "_Numbers"
    many = True

    def check(self, value: object, what: Text) -> tuple[tuple[float, ...], ...]:
        items = words(value) if isinstance(value, str) else as_items(value, what)
        return tuple(SHARES.check(item, what) for item in items)

    def write(self, value: tuple[tuple[float, ...], ...]) -> str:
        return " ".join(("({})" if len(v) > 1 else "{}").format(SHARES.write(v)) for v in value)


class Group(Choice):
    def check(self, value: object, what: Text) -> str:
        return super().check(value.upper() if isinstance(value, str) else value, what)


class TableColumns(ValueKind):
    """`column[:label] …`, or `_all`. Stata's options for widths and formats are passed over."""

    optional = True

    def check(self, value: object, what: Text) -> tuple[tuple[str, str], ...]:
        items = words(split_at_comma(value)[0]) if isinstance(value, str) else value
        found: dict[str, str] = {}
        for item in items if isinstance(items, Iterable) else () if value is True else [value]:
            name, _, label = str(item).partition(":")
            found[_column(name, what)] = unquote(label)
        return tuple(found.items())

    def write(self, value: tuple[tuple[str, str], ...]) -> str:
        return " ".join(f"{name}:{quote(label)}" if label else name for name, label in value)


@dataclass(frozen=True)
class Dimensions:
    xdimension: str = ""
    plotdimension: str = ""


class GraphDimensions(ValueKind):
    """`xdimension(column) plotdimension(column)`."""

    optional = True

    def check(self, value: object, what: Text) -> Dimensions:
        if isinstance(value, Mapping):
            value = " ".join(f"{name}({column})" for name, column in value.items())
        found = {}
        for word in words("" if value is True else str(value)):
            parts = pieces(word)
            name = next((n for n in vars(Dimensions()) if n.startswith(parts[0].content)), None)
            if name is None or len(parts) != 2:
                raise InputError(
                    msg(
                        "{what} takes xdimension() and plotdimension(), not {word}. The "
                        "dashboard's Edit graph control sets titles, axes and styles.",
                        what=what,
                        word=quoted(word),
                    )
                )
            found[name] = _column(re.split(r"\s*,", parts[1].content.strip())[0], what)
        return Dimensions(**found)

    def write(self, value: Dimensions) -> str:
        return " ".join(f"{name}({column})" for name, column in vars(value).items() if column)


def _column(word: str, what: Text) -> str:
    """Which columns there are depends on the design, so that is checked once it is solved."""
    if not re.fullmatch(r"\w+", word):
        raise InputError(msg("{what} has no column {word}.", what=what, word=quoted(word)))
    return _SYNONYMS.get(word, word)


SHARES = Numlist(PROBABILITY)
POSITIVES = Numlist(POSITIVE)
SIZES = Numlist(Number(0, 1e10, strict=True))
DIFFERENCES = Numlist(Number(-1, 1, strict=True))

TEST = (
    Option(
        "power",
        SHARES,
        msg("Power"),
        msg("The probability of detecting the effect."),
        default=(0.8,),
        short="p",
        conflicts=("beta",),
    ),
    Option("beta", SHARES, msg("Type II error"), msg("One minus the power."), short="b"),
    Option("alpha", SHARES, msg("Significance level"), default=(0.05,), short="a"),
)
SIDES = (
    Option(
        "direction",
        Choice(("upper", "lower")),
        msg("Direction of the effect"),
        msg("Whether the effect sought is an increase or a decrease."),
        default="upper",
        short="dir",
    ),
    Option("onesided", FLAG, msg("One-sided test"), short="onesid"),
)
FRACTIONAL = Option("nfractional", FLAG, msg("Allow fractional sizes"), short="nfrac")
CONTINUITY = Option("continuity", FLAG, msg("Continuity correction"), short="contin")
STUDY = Option(
    "study",
    Choice(("cohort", "trial", "casecontrol")),
    msg("Kind of study"),
    msg("This sets the words of the result, and changes no number."),
)
_NEEDLESS = msg("Accepted as in Stata. The solver always converges, so it has no effect.")
WITHOUT_EFFECT = (
    Option("init", POSITIVE, msg("Starting value"), _NEEDLESS),
    Option("iterate", Number(0, whole=True), msg("Most iterations"), _NEEDLESS, short="iter"),
    Option("tolerance", Number(0), msg("Tolerance"), _NEEDLESS, short="tol"),
    Option("ftolerance", Number(0), msg("Function tolerance"), _NEEDLESS, short="ftol"),
    *(
        Option(name, FLAG, msg("Printing"), msg("Accepted as in Stata, with no effect."))
        for name in ("log", "nolog", "dots", "nodots", "notitle", "notable")
    ),
)
COMMON = (
    Option(
        "loss",
        Numlist(Number(0, 0.99)),
        msg("Expected loss"),
        msg("The share of those recruited who will be lost to follow-up or will not respond."),
    ),
    Option(
        "parallel",
        FLAG,
        msg("Pair the lists"),
        msg("Take the lists side by side, not in all combinations."),
        short="par",
    ),
    Option("table", TableColumns(), msg("Columns of the table"), short="tab"),
    Option(
        "graph",
        GraphDimensions(),
        msg("Axes of the graph"),
        msg("xdimension() and plotdimension()."),
        short="gr",
    ),
    *WITHOUT_EFFECT,
)
