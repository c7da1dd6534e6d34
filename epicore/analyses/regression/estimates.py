"""A fitted model's estimates, each beside that of its term alone, and their tables."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import special

from epicore.analyses.regression import interpretation
from epicore.analyses.regression.estimation_sample import Sample
from epicore.analyses.regression.interpretation import Ratio
from epicore.messages import Text, msg
from epicore.methods import wald
from epicore.methods.regression.fitting import Fit, fit
from epicore.methods.tables import ChiSquared, Estimate, Floats, quietly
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
        return fit(self.sample.model, self.sample.x, self.sample.sandwich)

    @cached_property
    def null(self) -> Fit:
        return self.sample.fit_part(self.sample.owners < 0)

    @property
    def measure(self) -> Text:
        return self.sample.form.ratio if self.as_ratios else msg("Coefficient")

    @property
    def kind(self) -> Kind:
        return Kind.RATIO if self.as_ratios else Kind.COEFFICIENT

    @cached_property
    def logs(self) -> Floats:
        """Each coefficient with its confidence limits."""
        return self._limits(self.full)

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
            logs[owners == at] = self._limits(alone)[int(self.sample.form.has_intercept) :]
        return logs

    @cached_property
    @quietly
    def statistics(self) -> Floats:
        return self.full.coefficients**2 / np.diag(self.full.covariance)

    @cached_property
    @quietly
    def ratios(self) -> dict[int, Ratio]:
        """By column, but for the intercept's."""
        sample, labels = self.sample, self.sample.labels
        return {
            at: Ratio(
                sample.effects[owner],
                labels[at],
                Estimate(*np.exp(self.logs[at])),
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
        if self.sample.sandwich:
            return TestRow(msg("All terms"), self.joint_test(None), msg("Wald, robust"))
        return TestRow(
            msg("All terms"), self.full.likelihood_ratio_test(self.null), msg("Likelihood ratio")
        )

    def joint_test(self, effect: int | None) -> ChiSquared:
        """Wald's test of one effect, or of all."""
        owners = self.sample.owners
        return self.full.wald_test(owners >= 0 if effect is None else owners == effect)

    @quietly
    def shown(self, logs: Floats) -> Floats:
        return np.exp(logs) if self.as_ratios else logs

    @quietly
    def _limits(self, found: Fit) -> Floats:
        effect = wald.difference(found.coefficients, np.diag(found.covariance))
        return np.array(effect.limits(self.level)).T


def by_line(logs: Floats, columns: list[int]) -> Floats:
    """A reference category has a coefficient of 0, and no confidence interval."""
    return np.vstack([logs, [0, np.nan, np.nan]])[columns]


@quietly
def estimates(fitted: Fitted) -> Table:
    sample, full = fitted.sample, fitted.full
    lines, kinds = [*fitted.lines], [fitted.kind] * len(fitted.lines)
    if sample.form.has_intercept:
        lines.append((sample.labels[0] if fitted.as_ratios else msg("Constant"), 0))
        is_rate = fitted.as_ratios and sample.form.frequency is Frequency.RATE
        kinds.append(Kind.RATE if is_rate else fitted.kind)
    at = [column for _, column in lines]
    usual = msg("Wald, robust") if sample.sandwich else msg("Wald")
    usual = usual if full.converged else msg("Not converged")
    methods = [
        msg("Collinear") if collinear else msg("Separated") if separated else usual
        for collinear, separated in zip(full.collinear, full.separated, strict=True)
    ]
    methods.append(msg("Reference"))
    statistic = np.append(fitted.statistics, np.nan)[at]
    errors = np.where(np.isnan(full.coefficients), np.nan, np.sqrt(np.diag(full.covariance)))
    return table(
        "estimates",
        sample.form.ratios if fitted.as_ratios else msg("Coefficients"),
        {
            "term": [label for label, _ in lines],
            **dict(zip(_PARTS, fitted.shown(by_line(fitted.logs, at)).T, strict=True)),
            "statistic": statistic,
            "p": special.chdtrc(1, statistic),
            **({} if fitted.as_ratios else {"se": np.append(errors, np.nan)[at]}),
            "method": [methods[column] for column in at],
        },
        kind=kinds,
        headings={"estimate": fitted.measure, "se": msg("Standard error")},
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
        method = msg("Wald, robust") if sample.sandwich else msg("Wald")
        rows.append(TestRow(effect.name, fitted.joint_test(at), method))
        if not sample.sandwich and sample.x.length * sample.x.width * len(joint) <= _MOST_REFITTED:
            test = fitted.full.likelihood_ratio_test(sample.fit_part(sample.owners != at))
            rows.append(TestRow(effect.name, test, msg("Likelihood ratio")))
    return tests_table(rows)
