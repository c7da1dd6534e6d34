"""A fitted model's estimates, each beside that of its term alone, and their tables."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from epicore.analyses.regression import interpretation
from epicore.analyses.regression.estimation_sample import COEFFICIENTS, Sample, Words
from epicore.analyses.regression.interpretation import Ratio
from epicore.messages import Message, Text, msg
from epicore.methods.regression.fitting import Fit
from epicore.methods.tables import ChiSquared, Estimate, Floats, quietly, t_quantile
from epicore.presentation.comparisons import Frequency
from epicore.presentation.findings import Kind, Table
from epicore.presentation.tables import TestRow, table, tests_table

# A likelihood-ratio test of each term fits the model again, so it is kept for smaller ones.
_MOST_REFITTED = 3_000_000
_PARTS = ("estimate", "lower", "upper")
_REFERENCE = -1


@dataclass(frozen=True, eq=False)
class Fitted:
    """Its arrays have a row for each column of the design matrix."""

    sample: Sample
    level: float
    # Whether ratios are shown, or their logarithms, the coefficients.
    as_ratios: bool

    @cached_property
    def full(self) -> Fit:
        return self.sample.fit(self.sample.model, self.sample.x)

    @cached_property
    def null(self) -> Fit:
        return self.sample.fit_part(self.sample.owners < 0)

    @property
    def words(self) -> Words:
        return (
            self.sample.form.words
            if self.as_ratios or self.sample.form.is_additive
            else COEFFICIENTS
        )

    @property
    def measure(self) -> Text:
        return self.words.name

    @property
    def kind(self) -> Kind:
        return (
            self.sample.form.kind
            if self.as_ratios or self.sample.form.is_additive
            else Kind.COEFFICIENT
        )

    @property
    def statistic_name(self) -> str:
        return "χ²" if np.isinf(self.full.df) else "F"

    @cached_property
    def logs(self) -> Floats:
        """Each coefficient with its confidence limits."""
        return wald_limits(self.full, self.level)

    @cached_property
    def standing_alone(self) -> list[int]:
        """The effects that have a crude estimate. With an interaction none would be comparable."""
        effects = self.sample.effects
        return [
            at
            for at, effect in enumerate(effects)
            if len(effects) > 1
            and effect.labels
            and len(effect.predictors) == 1
            and not interpretation.modifiers(effect, effects)
        ]

    @cached_property
    def crude_logs(self) -> Floats:
        owners, logs = self.sample.owners, np.full_like(self.logs, np.nan)
        for at in self.standing_alone:
            alone = self.sample.fit_part((owners == at) | (owners < 0))
            logs[owners == at] = wald_limits(alone, self.level)[
                int(self.sample.form.has_intercept) :
            ]
        return logs

    @cached_property
    @quietly
    def ratios(self) -> dict[int, Ratio]:
        """By column, but for the intercept's."""
        sample, labels = self.sample, self.sample.labels
        return {
            at: Ratio(
                sample.effects[owner],
                labels[at],
                Estimate(*(self.logs[at] if sample.form.is_additive else np.exp(self.logs[at]))),
                bool(self.full.entangled[at]),
            )
            for at, owner in enumerate(sample.owners)
            if owner >= 0
        }

    @cached_property
    def lines(self) -> list[tuple[Text, int]]:
        """Each term's labels and columns, after its reference category if it has one."""
        lines: list[tuple[Text, int]] = []
        for at, effect in enumerate(self.sample.effects):
            lines += [(effect.reference, _REFERENCE)] * bool(effect.reference)
            columns = np.flatnonzero(self.sample.owners == at).tolist()
            lines += zip(effect.labels, columns, strict=True)
        return lines

    @property
    def overall(self) -> TestRow:
        if not self.has_likelihood_tests:
            return TestRow(msg("All terms"), self.joint_test(None), self.wald)
        return TestRow(
            msg("All terms"), self.full.likelihood_ratio_test(self.null), msg("Likelihood ratio")
        )

    @property
    def has_likelihood_tests(self) -> bool:
        return not self.sample.sandwich and bool(np.isinf(self.full.df))

    @property
    def wald(self) -> Message:
        return msg("Wald, robust") if self.sample.sandwich else msg("Wald")

    def joint_test(self, effect: int | None) -> ChiSquared:
        """Wald's test of one effect, or of all."""
        owners = self.sample.owners
        return self.full.wald_test(owners >= 0 if effect is None else owners == effect)

    @quietly
    def shown(self, logs: Floats) -> Floats:
        return np.exp(logs) if self.as_ratios else logs


@quietly
def wald_limits(found: Fit, level: float) -> Floats:
    """A row for each coefficient, with its confidence limits."""
    margins = t_quantile(level, found.df) * np.sqrt(np.diag(found.covariance))
    return np.column_stack(
        [found.coefficients, found.coefficients - margins, found.coefficients + margins]
    )


def by_line(logs: Floats, columns: list[int]) -> Floats:
    """A reference category has a coefficient of 0, and no confidence interval."""
    return np.vstack([logs, [0, np.nan, np.nan]])[columns]


@quietly
def estimates(fitted: Fitted) -> Table:
    sample, full = fitted.sample, fitted.full
    lines, kinds = [*fitted.lines], [fitted.kind] * len(fitted.lines)
    if sample.form.has_intercept:
        lines.append((msg("Constant") if fitted.words is COEFFICIENTS else sample.labels[0], 0))
        is_rate = fitted.as_ratios and sample.form.frequency is Frequency.RATE
        kinds.append(Kind.RATE if is_rate else fitted.kind)
    at = [column for _, column in lines]
    usual = fitted.wald if full.converged else msg("Not converged")
    methods = [
        msg("Collinear") if collinear else msg("Separated") if separated else usual
        for collinear, separated in zip(full.collinear, full.separated, strict=True)
    ]
    methods.append(msg("Reference"))
    statistic = np.append(full.statistics, np.nan)[at]
    errors = np.where(np.isnan(full.coefficients), np.nan, np.sqrt(np.diag(full.covariance)))
    return table(
        "estimates",
        fitted.words.names,
        {
            "term": [label for label, _ in lines],
            **dict(zip(_PARTS, fitted.shown(by_line(fitted.logs, at)).T, strict=True)),
            "statistic": statistic,
            "p": np.append(full.p_values, np.nan)[at],
            **({} if fitted.as_ratios else {"se": np.append(errors, np.nan)[at]}),
            "method": [methods[column] for column in at],
        },
        kind=kinds,
        headings={
            "estimate": fitted.measure,
            "se": msg("Standard error"),
            "statistic": fitted.statistic_name,
        },
    )


def crude_estimates(fitted: Fitted) -> Table:
    at = np.flatnonzero(np.isin(fitted.sample.owners, fitted.standing_alone))
    return table(
        "crude",
        msg("Crude estimates, on the same rows"),
        {
            "term": np.array(fitted.sample.labels, dtype=object)[at].tolist(),
            **dict(zip(_PARTS, fitted.shown(fitted.crude_logs[at]).T, strict=True)),
        },
        kind=fitted.kind,
        headings={"estimate": fitted.measure},
    )


def tests(fitted: Fitted) -> Table:
    sample, rows = fitted.sample, [fitted.overall]
    joint = [(at, effect) for at, effect in enumerate(sample.effects) if not effect.is_plain_number]
    for at, effect in joint:
        rows.append(TestRow(effect.name, fitted.joint_test(at), fitted.wald))
        if (
            fitted.has_likelihood_tests
            and sample.x.length * sample.x.width * len(joint) <= _MOST_REFITTED
        ):
            test = fitted.full.likelihood_ratio_test(sample.fit_part(sample.owners != at))
            rows.append(TestRow(effect.name, test, msg("Likelihood ratio")))
    return tests_table(rows, statistic=fitted.statistic_name)
