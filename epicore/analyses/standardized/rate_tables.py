"""Rates in the unit that per() gives, and the ratio of observed to expected cases."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from epicore.dataset.categories import plain
from epicore.errors import InputError
from epicore.messages import Message, Note, Text, msg, note, plural, quoted, sentences, warning
from epicore.messages.punctuation import joined_message
from epicore.methods.poisson import count_over, exact_count_p
from epicore.methods.tables import Estimate, Estimates, Floats
from epicore.presentation.comparisons import interval
from epicore.presentation.findings import Findings, Headline, Kind, Quantity
from epicore.presentation.paper import Line, PaperTable, WithLimits
from epicore.presentation.plots import Forest
from epicore.presentation.tables import stored, table
from epicore.syntax.declaration import Option
from epicore.syntax.kinds import Number

PER = Option(
    "per",
    Number(1e-6, 1e12),
    msg("Rates per"),
    msg("Such as 1000 or 100000. Reference rates are taken to be in this unit."),
    default=1.0,
)
# A ratio this far from 1 comes more often from a mistake in the unit than from nature.
_SUSPECT = 20


@dataclass(frozen=True)
class Per:
    """With no per(), the display chooses a rate's unit. With one, it must not scale it again."""

    size: float

    @property
    def kind(self) -> Kind:
        return Kind.RATE if self.size == 1 else Kind.RATIO

    def of(self, measure: Message | Quantity, unit: Text = "") -> Message:
        """A number or a heading, with "per 1,000" and perhaps the unit of time."""
        if self.size == 1:
            return joined_message([measure], "")
        if unit:
            return msg(
                "{measure} per {size:,.12g} {unit}", measure=measure, size=self.size, unit=unit
            )
        return msg("{measure} per {size:,.12g}", measure=measure, size=self.size)

    def scaled(self, rates: Estimates) -> Estimates:
        return Estimates(*(part * self.size for part in rates))

    def stated(self, rate: Estimate, level: float) -> Message:
        return msg(
            "{estimate} ({interval})",
            estimate=self.of(Quantity(rate.value, self.kind)),
            interval=interval(rate, level, self.kind),
        )

    def forest(
        self,
        title: Text,
        name: Message,
        labels: Sequence[Text],
        rates: Estimates,
        summary_rows: int = 0,
    ) -> Forest:
        plot = Forest(title, self.of(name), labels, *rates, "difference", summary_rows)
        return replace(plot, scale="rate difference") if self.size == 1 else plot


def row_of(estimates: Estimates, at: int) -> Estimate:
    return Estimate(*(float(part[at]) for part in estimates))


def with_total(amounts: Floats, *, is_grouped: bool) -> Floats:
    return np.append(amounts, amounts.sum()) if is_grouped else amounts


def observed_and_expected(
    title: Text,
    groups: Sequence[str],
    observed: Floats,
    expected: Floats,
    level: float,
    exact: bool,
) -> Findings:
    """`title` is that of the groups. With none, there is one count of each."""
    labels: list[Text] = [*groups, msg("All")]

    def by(heading: Message) -> Message:
        return (
            msg("{measure} by {heading}", measure=heading, heading=quoted(title))
            if groups
            else heading
        )

    observed, expected = (with_total(x, is_grouped=bool(groups)) for x in (observed, expected))
    if not expected.all():
        where = (
            msg("Look at {group}.", group=quoted(labels[int(np.argmin(expected))]))
            if groups
            else ""
        )
        raise InputError(
            sentences(
                msg(
                    "The expected number of cases is 0, and must be positive. Check the reference "
                    "rates and the person-time."
                ),
                where,
            )
        )
    ratios, p = (
        count_over(observed, expected, level, exact=exact),
        exact_count_p(observed, expected),
    )
    whole, method = (
        row_of(ratios, -1),
        msg("Confidence intervals were exact Poisson intervals.")
        if exact
        else msg("Confidence intervals were on the log scale."),
    )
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
        msg("Standardized mortality or morbidity ratio"),
        {"cases_obs": observed[-1], "cases_exp": expected[-1], "p_exact": p[-1]}
        | stored("smr", whole),
        (
            table(
                "smr",
                by(msg("Observed and expected cases")),
                counts | dict(zip(("estimate", "lower", "upper"), ratios, strict=True)) | {"p": p},
                kinds={"observed": Kind.COUNT},
                headings={"term": title, "estimate": msg("SMR")},
                summary_rows=int(bool(groups)),
            ),
        ),
        _ratio_notes(observed, expected, exact=exact),
        Headline(msg("Standardized ratio (SMR)"), *whole),
        (
            plural(
                "There was {count} case against {expected} expected, a ratio of {ratio} "
                "({interval}).",
                "There were {count} cases against {expected} expected, a ratio of {ratio} "
                "({interval}).",
                observed[-1],
                expected=Quantity(expected[-1]),
                ratio=Quantity(whole.value),
                interval=interval(whole, level),
            ),
        ),
        (Forest(by(msg("Standardized ratio")), msg("SMR"), labels, *ratios, summary_rows=1),),
        (msg("Observed cases were divided by those expected."), method),
        paper=PaperTable(
            by(msg("Observed and expected cases")),
            (title, msg("Observed"), msg("Expected"), msg("SMR"), "p"),
            lines,
            (
                sentences(
                    msg(
                        "SMR, observed divided by expected cases; p is twice the smaller Poisson "
                        "tail."
                    ),
                    method,
                ),
            ),
        ),
    )


def _ratio_notes(observed: Floats, expected: Floats, *, exact: bool) -> tuple[Note, ...]:
    notes: list[Note] = []
    seen, due = observed[-1], expected[-1]
    if max(seen, due) > _SUSPECT * max(min(seen, due), 0.25):
        notes.append(
            warning(
                "unit-in-doubt",
                msg(
                    "The observed and expected cases differ more than {suspect}-fold. Check that "
                    "any reference rates are in the unit given, such as per 100,000.",
                    suspect=plain(_SUSPECT),
                ),
            )
        )
    if not observed.all():
        notes.append(
            note(
                "zero-cell",
                msg(
                    "With zero cases the lower confidence limit is 0, and the upper one is "
                    "one-sided."
                )
                if exact
                else msg(
                    "A ratio of zero has no confidence interval on the log scale. The exact "
                    "method gives an upper limit."
                ),
            )
        )
    return tuple(notes)
