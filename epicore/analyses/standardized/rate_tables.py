"""Rates in the unit that per() gives, and the ratio of observed to expected cases."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from epicore.dataset.categories import plain
from epicore.dataset.notes import Caution
from epicore.errors import InputError, quoted
from epicore.methods.poisson import count_over, exact_count_p
from epicore.methods.tables import Estimate, Estimates, Floats
from epicore.presentation import sentences
from epicore.presentation.findings import Findings, Headline, Kind, Quantity, Sentence
from epicore.presentation.paper import Line, PaperTable, WithLimits
from epicore.presentation.plots import Forest
from epicore.presentation.speech import capital, spoken
from epicore.presentation.tables import stored, table
from epicore.syntax.declaration import Option
from epicore.syntax.kinds import Number

PER = Option(
    "per",
    Number(1e-6, 1e12),
    "Rates per",
    "Such as 1000 or 100000. Reference rates are taken to be in this unit.",
    default=1.0,
)
# A ratio this far from 1 comes more often from a slip in the unit than from nature.
_SUSPECT = 20


@dataclass(frozen=True)
class Per:
    """With no per(), the display chooses a rate's unit. With one, it must not scale it again."""

    size: float

    @property
    def kind(self) -> Kind:
        return Kind.RATE if self.size == 1 else Kind.RATIO

    @property
    def words(self) -> str:
        """What follows a number or a heading, with a leading space."""
        return "" if self.size == 1 else f" per {self.size:,.12g}"

    def scaled(self, rates: Estimates) -> Estimates:
        return Estimates(*(part * self.size for part in rates))

    def stated(self, rate: Estimate, level: float) -> Sentence:
        limits = sentences.interval(rate, level, self.kind)
        return (Quantity(rate.value, self.kind), self.words, *limits)

    def forest(
        self, title: str, name: str, labels: Sequence[str], rates: Estimates, summary_rows: int = 0
    ) -> Forest:
        plot = Forest(title, name + self.words, labels, *rates, "difference", summary_rows)
        return replace(plot, scale="rate difference") if self.size == 1 else plot


def row_of(estimates: Estimates, at: int) -> Estimate:
    return Estimate(*(float(part[at]) for part in estimates))


def with_total(amounts: Floats, *, is_grouped: bool) -> Floats:
    return np.append(amounts, amounts.sum()) if is_grouped else amounts


def observed_and_expected(
    title: str, groups: Sequence[str], observed: Floats, expected: Floats, level: float, exact: bool
) -> Findings:
    """`title` is that of the groups. With none, there is one count of each."""
    labels, by = [*groups, "All"], f" by {spoken(title)}" * bool(groups)
    observed, expected = (with_total(x, is_grouped=bool(groups)) for x in (observed, expected))
    if not expected.all():
        where = f" in {quoted(labels[int(np.argmin(expected))])}" * bool(groups)
        raise InputError(
            f"The expected number of cases{where} is 0, and must be positive. Check the reference "
            "rates and the person-time."
        )
    ratios, p = (
        count_over(observed, expected, level, exact=exact),
        exact_count_p(observed, expected),
    )
    whole, method = row_of(ratios, -1), "exact Poisson limits" if exact else "set on the log scale"
    counts = {"term": labels, "observed": observed, "expected": expected}
    lines = [
        Line(
            label,
            (
                Quantity(observed[at], Kind.COUNT),
                Quantity(expected[at]),
                WithLimits(*row_of(ratios, at)),
                Quantity(p[at], Kind.P),
            ),
            "summary" if groups and at == len(groups) else "plain",
        )
        for at, label in enumerate(labels)
    ]
    return Findings(
        "Standardized mortality or morbidity ratio",
        {"cases_obs": observed[-1], "cases_exp": expected[-1], "p_exact": p[-1]}
        | stored("smr", whole),
        (
            table(
                "smr",
                f"Observed and expected cases{by}",
                counts | dict(zip(("estimate", "lower", "upper"), ratios, strict=True)) | {"p": p},
                kinds={"observed": Kind.COUNT},
                headings={"term": title, "estimate": "SMR"},
                summary_rows=int(bool(groups)),
            ),
        ),
        _ratio_notes(observed, expected, exact=exact),
        Headline("Standardized ratio (SMR)", *whole),
        (
            (
                "There was " if observed[-1] == 1 else "There were ",
                Quantity(observed[-1], Kind.COUNT),
                f" case{'s' * bool(observed[-1] != 1)} against ",
                Quantity(expected[-1]),
                " expected, a ratio of ",
                Quantity(whole.value),
                *sentences.interval(whole, level),
                ".",
            ),
        ),
        (Forest(f"Standardized ratio{by}", "SMR", labels, *ratios, summary_rows=1),),
        (f"Observed cases were divided by those expected, and the limits were {method}.",),
        paper=PaperTable(
            f"Observed and expected cases{by}",
            (capital(spoken(title)), "Observed", "Expected", "SMR", "p"),
            lines,
            (
                f"SMR, observed divided by expected cases. Its limits are {method}, and p is "
                "twice the smaller Poisson tail.",
            ),
        ),
    )


def _ratio_notes(observed: Floats, expected: Floats, *, exact: bool) -> tuple[str, ...]:
    notes: list[str] = []
    seen, due = observed[-1], expected[-1]
    if max(seen, due) > _SUSPECT * max(min(seen, due), 0.25):
        notes.append(
            Caution(
                f"The observed and expected cases differ more than {plain(_SUSPECT)}-fold. Check "
                "that any reference rates are in the unit given, such as per 100,000."
            )
        )
    if not observed.all():
        notes.append(
            "With zero cases the lower limit is 0, and the upper one is one-sided."
            if exact
            else "A ratio of zero has no limits on the log scale. Exact limits give an upper one."
        )
    return tuple(notes)
