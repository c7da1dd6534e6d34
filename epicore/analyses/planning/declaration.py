"""The options of power mcc, and the columns of its table."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from epicore.errors import InputError, listed, quoted
from epicore.syntax.declaration import Option, argument
from epicore.syntax.kinds import FLAG, POSITIVE, PROBABILITY, Choice, Number, Numlist, ValueKind
from epicore.syntax.scanner import pieces, quote, split_at_comma, unquote, words

# In the order of Stata's table, with our two additions after it.
COLUMNS = {
    "alpha": "Significance level",
    "power": "Power",
    "beta": "Type II error",
    "N": "Cases",
    "delta": "Effect size",
    "M": "Controls per case",
    "F_M": "Cases relative to 1:1",
    "p0": "Controls exposed",
    "p1": "Cases exposed",
    "oratio": "Odds ratio",
    "corr": "Correlation",
    "controls": "Controls",
    "total": "Total",
}
_SYNONYMS = {"n": "N", "m": "M", "target": "oratio"}


def _column(word: object, what: str) -> str:
    name = _SYNONYMS.get(str(word), str(word))
    if name not in COLUMNS:
        raise InputError(
            f"{what} has no column {quoted(word)}. The columns are {listed(COLUMNS, 20)}."
        )
    return name


class TableColumns(ValueKind):
    """`column[:label] …`, or `_all`. Stata's options for widths and formats are passed over."""

    optional = True

    def check(self, value: object, what: str) -> tuple[tuple[str, str], ...]:
        items = words(split_at_comma(value)[0]) if isinstance(value, str) else value
        found: dict[str, str] = {}
        for item in items if isinstance(items, Iterable) else () if value is True else [value]:
            name, _, label = str(item).partition(":")
            found |= (
                dict.fromkeys(COLUMNS, "")
                if name == "_all"
                else {_column(name, what): unquote(label)}
            )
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

    def check(self, value: object, what: str) -> Dimensions:
        if isinstance(value, Mapping):
            value = " ".join(f"{name}({column})" for name, column in value.items())
        found = {}
        for word in words("" if value is True else str(value)):
            parts = pieces(word)
            name = next((n for n in vars(Dimensions()) if n.startswith(parts[0].content)), None)
            if name is None or len(parts) != 2:
                raise InputError(
                    f"{what} takes xdimension() and plotdimension(), not {quoted(word)}. The "
                    "dashboard's Edit graph control sets titles, axes and styles."
                )
            found[name] = _column(re.split(r"\s*,", parts[1].content.strip())[0], what)
        return Dimensions(**found)

    def write(self, value: Dimensions) -> str:
        return " ".join(f"{name}({column})" for name, column in vars(value).items() if column)


_NEEDLESS = "Accepted as in Stata. The solver always converges, so it has no effect."
ARGUMENTS = (argument("p0", Numlist(PROBABILITY), "Probability of exposure among controls"),)
OPTIONS = (
    Option("oratio", Numlist(POSITIVE), "Odds ratio", "The odds ratio to detect.", short="or"),
    Option(
        "n", Numlist(Number(0, 1e10, strict=True)), "Number of cases", "The number of matched sets."
    ),
    Option(
        "power",
        Numlist(PROBABILITY),
        "Power",
        "The probability of detecting the odds ratio.",
        default=(0.8,),
        short="p",
        conflicts=("beta",),
    ),
    Option("beta", Numlist(PROBABILITY), "Type II error", "One less the power.", short="b"),
    Option("alpha", Numlist(PROBABILITY), "Significance level", default=(0.05,), short="a"),
    Option("m", Numlist(Number(1, 1000, whole=True)), "Controls per case", default=(1.0,)),
    Option(
        "corr",
        Numlist(Number(-1, 1, strict=True)),
        "Correlation of exposure",
        "Between a case and its matched control. Matching usually makes it positive.",
        default=(0.0,),
    ),
    Option(
        "compare",
        FLAG,
        "Compare with a 1:1 design",
        "The ratio of the cases needed.",
        conflicts=("n",),
    ),
    Option(
        "nfractional", FLAG, "Allow a fractional number of cases", short="nfrac", conflicts=("n",)
    ),
    Option(
        "direction",
        Choice(("upper", "lower")),
        "Direction of the effect",
        "Whether the odds ratio sought is above 1 or below it.",
        default="upper",
        short="dir",
    ),
    Option("onesided", FLAG, "One-sided test", short="onesid"),
    Option(
        "parallel",
        FLAG,
        "Pair the lists",
        "Take the lists side by side, not in all combinations.",
        short="par",
    ),
    Option("table", TableColumns(), "Columns of the table", short="tab"),
    Option(
        "graph",
        GraphDimensions(),
        "Axes of the graph",
        "xdimension() and plotdimension().",
        short="gr",
    ),
    Option("init", POSITIVE, "Starting value", _NEEDLESS),
    Option("iterate", Number(0, whole=True), "Most iterations", _NEEDLESS, short="iter"),
    Option("tolerance", Number(0), "Tolerance", _NEEDLESS, short="tol"),
    Option("ftolerance", Number(0), "Function tolerance", _NEEDLESS, short="ftol"),
    *(
        Option(name, FLAG, "Printing", "Accepted as in Stata, with no effect.")
        for name in ("log", "nolog", "dots", "nodots", "notitle", "notable")
    ),
)
