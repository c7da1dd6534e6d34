"""The options that say how a model is fitted: its family, its offset and its variance."""

from dataclasses import dataclass
from typing import NamedTuple

from epicore.errors import InputError
from epicore.messages import Text, msg, quoted
from epicore.syntax.declaration import Option, Request
from epicore.syntax.kinds import FLAG, VARIABLE, Choice, ValueKind
from epicore.syntax.scanner import unquote, words, write_name


class Worded(NamedTuple):
    word: str
    column: str = ""


@dataclass(frozen=True)
class WordAndColumn(ValueKind):
    """One of a few words, of which one may have a column after it: `cluster ward`."""

    annotation = "str"
    choice: Choice
    takes_column: str
    needs_column: bool = False

    def check(self, value: object, what: Text) -> Worded:
        text = self.write(value) if isinstance(value, Worded) else value
        found = words(text) if isinstance(text, str) else []
        word, rest = self.choice.check(found[0] if found else text, what), found[1:]
        if len(rest) > (word == self.takes_column):
            raise InputError(
                msg("{what} has a word too many: {rest}.", what=what, rest=quoted(rest[-1]))
            )
        if word == self.takes_column and self.needs_column and not rest:
            raise InputError(
                msg("{what} needs the name of a column after {word}.", what=what, word=word)
            )
        return Worded(word, *(VARIABLE.check(unquote(name), what) for name in rest))

    def write(self, value: Worded) -> str:
        return f"{value.word} {write_name(value.column)}" if value.column else value.word


FAMILY = Option(
    "family",
    WordAndColumn(Choice(("binomial", "poisson")), "binomial"),
    msg("Distribution"),
    msg("binomial or poisson. A column after binomial gives each row's number of trials."),
    short="f",
    required=True,
)
LINK = Option(
    "link",
    Choice(("log", "logit", "identity")),
    msg("Link"),
    msg(
        "log gives risk or rate ratios. logit, which is usual for binomial, gives odds ratios. "
        "identity gives risk differences."
    ),
    short="l",
)
OFFSET = Option(
    "offset",
    VARIABLE,
    msg("Offset"),
    msg("A column that enters with a coefficient of 1, such as the logarithm of expected cases."),
    short="off",
)
VARIANCE = (
    Option(
        "vce",
        WordAndColumn(Choice(("oim", "robust", "cluster")), "cluster", needs_column=True),
        msg("Variance"),
        msg(
            "robust for the sandwich variance, or cluster and a column, where rows come in groups."
        ),
        conflicts=("robust", "cluster"),
    ),
    Option(
        "robust",
        FLAG,
        msg("Robust variance"),
        msg("Confidence intervals from the sandwich variance. The same as vce(robust)."),
        short="r",
    ),
    Option(
        "cluster",
        VARIABLE,
        msg("Clusters"),
        msg("Households, wards or other groups whose rows may be alike. The same as vce(cluster)."),
        short="cl",
    ),
)


def cluster_name(request: Request) -> str:
    return str(request["cluster"] or (request["vce"].column if request["vce"] else ""))


def is_robust(request: Request) -> bool:
    if request["pweight"]:
        return True
    if request["vce"]:
        return bool(request["vce"].word != "oim")
    return bool(request["robust"] or request["cluster"])
