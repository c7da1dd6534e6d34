"""The likelihood-ratio test of one fitted model against another."""

from dataclasses import dataclass, field
from typing import Self

import numpy as np

from epicore.analyses.regression.estimates import Fitted
from epicore.analyses.regression.estimation_sample import Fingerprint, Sample
from epicore.errors import InputError
from epicore.messages import Message, Text, listed, msg, msg_in, quoted, sentences, warning
from epicore.methods.regression.fitting import Fit
from epicore.methods.regression.nesting import spans
from epicore.methods.tables import chi_squared
from epicore.presentation.findings import Findings, Headline, Kind, Quantity
from epicore.presentation.paper import Line, PaperTable
from epicore.presentation.tables import TestRow, table, tests_table

# What rounding can take from the log-likelihood of the larger model, as a share of it.
_ROUNDING = 1e-7


@dataclass(frozen=True, eq=False)
class Record:
    """What a comparison needs to know of a model, beyond its stored results."""

    kind: Message
    terms: tuple[str, ...]
    rank: int
    # The log-likelihood less the constants that some commands include and others do not.
    kernel: float
    fingerprint: Fingerprint
    is_robust: bool
    is_separated: bool

    @classmethod
    def of(cls, sample: Sample, full: Fit) -> Self:
        # The sketch has an intercept even where the model has none.
        kept = np.r_[np.ones(int(not sample.form.has_intercept), np.bool_), ~full.collinear]
        return cls(
            sample.form.name,
            tuple(effect.name for effect in sample.effects),
            full.rank,
            full.log_likelihood,
            sample.fingerprint._replace(columns=sample.fingerprint.columns[:, kept]),
            sample.sandwich is not None,
            bool(full.separated.any()),
        )


@dataclass(frozen=True, eq=False)
class ModelFindings(Findings):
    record: Record = field(kw_only=True, repr=False)
    # For the commands that follow a model. It holds the data, so a cache must let it go.
    fitted: Fitted | None = field(default=None, kw_only=True, repr=False)


def likelihood_ratio_test(
    first: Findings, second: Findings, names: tuple[str, str] = ("first", "second")
) -> Findings:
    """The models may come in either order. `names` are those that they were stored under."""
    models = [
        (_checked(each, name), name) for each, name in zip((first, second), names, strict=True)
    ]
    models.sort(key=lambda each: each[0].record.rank)
    (small, small_name), (large, large_name) = models
    _check_nested(small, large, (quoted(small_name), quoted(large_name)))
    df = large.record.rank - small.record.rank
    test = chi_squared(2 * (large.record.kernel - small.record.kernel), df)
    added = [term for term in large.record.terms if term not in small.record.terms]
    numbers = (Quantity(test.statistic, Kind.STATISTIC), Quantity(test.df, Kind.COUNT))
    p = Quantity(test.p, Kind.P)
    is_separated = small.record.is_separated or large.record.is_separated
    doubt = warning(
        "separation",
        msg("A model has separated terms, so the χ² distribution may be a poor guide."),
    )
    lines = [
        Line(
            listed(model.record.terms, most=30),
            (
                Quantity(model.record.rank, Kind.COUNT),
                Quantity(model.r["ll"], Kind.STATISTIC),
                *end,
            ),
        )
        for model, end in ((small, ()), (large, (*numbers, p)))
    ]
    return Findings(
        msg("Likelihood-ratio test"),
        {"chi2": test.statistic, "df": test.df, "p": test.p},
        (
            tests_table(
                [
                    TestRow(
                        msg("{smaller} within {larger}", smaller=small_name, larger=large_name),
                        test,
                        msg("Likelihood ratio"),
                    )
                ]
            ),
            table(
                "models",
                msg("Models"),
                {
                    "term": [name for _, name in models],
                    "N": [model.r["N"] for model, _ in models],
                    "coefficients": [model.record.rank for model, _ in models],
                    "ll": [model.r["ll"] for model, _ in models],
                    "command": [model.command for model, _ in models],
                },
                kind=Kind.COUNT,
                kinds={"ll": Kind.STATISTIC, "command": Kind.TEXT},
                headings={"term": msg("Model"), "ll": msg("Log-likelihood")},
            ),
        ),
        (doubt,) * is_separated,
        Headline(msg("p, likelihood-ratio test"), test.p, kind=Kind.P),
        (
            msg(
                "Adding {terms} gave a likelihood-ratio χ² of {statistic} on {df} df ({p}).",
                terms=listed(map(quoted, added)),
                statistic=numbers[0],
                df=numbers[1],
                p=p,
            )
            if added
            else msg(
                "The larger model gave a likelihood-ratio χ² of {statistic} on {df} df ({p}).",
                statistic=numbers[0],
                df=numbers[1],
                p=p,
            ),
        ),
        methods=(msg("Nested models were compared by the likelihood-ratio test."),),
        paper=PaperTable(
            msg("{model}: comparison of two models", model=large.record.kind),
            (
                msg("Terms"),
                msg("Coefficients"),
                msg("Log-likelihood"),
                "χ²",
                msg_in("degrees of freedom", "df"),
                "p",
            ),
            lines,
            (msg("Likelihood-ratio test. Both models were fitted to the same rows."),),
        ),
        command=f"lrtest {' '.join(names)}",
    )


def _checked(findings: Findings, name: str) -> ModelFindings:
    if not isinstance(findings, ModelFindings):
        raise InputError(
            msg("{name} is not a regression model, so it has no likelihood.", name=quoted(name))
        )
    if findings.record.is_robust:
        raise InputError(
            msg(
                "{name} has a robust variance, with which a likelihood-ratio test is not valid. "
                "Use the Wald tests in its own result.",
                name=quoted(name),
            )
        )
    if not findings.r["converged"]:
        raise InputError(
            msg("{name} did not converge, so it has no likelihood to compare.", name=quoted(name))
        )
    return findings


def _check_nested(small: ModelFindings, large: ModelFindings, names: tuple[Text, Text]) -> None:
    one, other, both = small.record, large.record, listed(names)
    if one.kind != other.kind:
        raise InputError(
            msg(
                "{both} are different kinds of model: {kind} and {other}.",
                both=both,
                kind=one.kind,
                other=other.kind,
            )
        )
    if one.fingerprint.rows != other.fingerprint.rows:
        sizes = [model.r["N"] for model in (small, large)]
        counts = (
            msg("They have {one} and {other} observations.", one=sizes[0], other=sizes[1])
            if sizes[0] != sizes[1]
            else ""
        )
        raise InputError(
            sentences(
                msg("{both} were not fitted to the same rows.", both=both),
                counts,
                msg(
                    "A missing value is the usual cause: fit both with a condition such as if "
                    "!missing(x)."
                ),
            )
        )
    if one.fingerprint.outcomes != other.fingerprint.outcomes:
        raise InputError(
            msg(
                "{both} differ in their outcome, weights, person-time, offset or matched sets.",
                both=both,
            )
        )
    fits_worse = other.kernel < one.kernel - _ROUNDING * (1 + abs(one.kernel))
    if fits_worse or not spans(other.fingerprint.columns, one.fingerprint.columns):
        raise InputError(
            msg(
                "{both} are not nested: the larger model must hold every term of the smaller.",
                both=both,
            )
        )
    if one.rank == other.rank:
        raise InputError(msg("{both} are the same model, so there is nothing to test.", both=both))
