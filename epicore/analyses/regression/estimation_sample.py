"""What a model is fitted on."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal, NamedTuple

import numpy as np

from epicore.analyses.common.measures import ODDS_RATIO, RATE_RATIO, RISK_RATIO, Measure
from epicore.analyses.regression.design import Effect
from epicore.analyses.regression.patterns import patterns
from epicore.dataset.column import Column
from epicore.messages import Message, as_label, msg
from epicore.methods.regression.dispersion import RowCounts
from epicore.methods.regression.fitting import Fit, fit
from epicore.methods.regression.matrix import Indices, Matrix
from epicore.methods.regression.models import Generalized, Model
from epicore.methods.regression.sandwich import Sandwich
from epicore.methods.tables import Floats, Mask
from epicore.presentation.comparisons import Frequency
from epicore.presentation.group_names import Group

LOG_BINOMIAL = msg("Log-binomial regression")


class Form(NamedTuple):
    """A kind of model, and what its ratios compare. A "count" is a rate with no person-time."""

    name: Message
    quantity: Literal["odds", "risk", "rate", "count"]
    # A conditional model has none.
    has_intercept: bool = True

    @property
    def frequency(self) -> Frequency:
        return {"odds": Frequency.ODDS, "risk": Frequency.RISK}.get(self.quantity, Frequency.RATE)

    @property
    def measure(self) -> Measure[Any]:
        return {"odds": ODDS_RATIO, "risk": RISK_RATIO}.get(self.quantity, RATE_RATIO)

    @property
    def ratio(self) -> Message:
        return self.measure.name

    @property
    def ratios(self) -> Message:
        return {"odds": msg("Odds ratios"), "risk": msg("Risk ratios")}.get(
            self.quantity, msg("Incidence-rate ratios")
        )

    @property
    def baseline(self) -> Message:
        return {"odds": msg("Baseline odds"), "risk": msg("Baseline risk")}.get(
            self.quantity, msg("Baseline rate")
        )


class Fingerprint(NamedTuple):
    """Enough of the data to tell whether two models can be compared."""

    rows: int
    outcomes: int
    # A sketch of the design matrix, with an intercept.
    columns: Floats


@dataclass(frozen=True, eq=False)
class Sample:
    form: Form
    event: Group
    model: Model
    x: Matrix
    effects: list[Effect]
    # For each row of the matrix, its cases and its subjects or person-time.
    cases: Floats
    sizes: Floats
    # Subjects, or rows where a row is not known to be one.
    observations: float
    fingerprint: Fingerprint
    # What adding up equal rows took out of the log-likelihood.
    constant: float = 0.0
    sandwich: Sandwich | None = None
    cluster: Column | None = None
    offset: Column | None = None
    # For a Poisson model of counts with the usual variance, the rows before any were added up.
    counts: RowCounts | None = None

    @cached_property
    def owners(self) -> Indices:
        """The effect that each column belongs to, with -1 for the intercept."""
        widths = [self.form.has_intercept, *(len(effect.labels) for effect in self.effects)]
        return np.repeat(np.arange(-1, len(self.effects)), widths)

    @property
    def labels(self) -> list[str]:
        baseline = [as_label(self.form.baseline)] * self.form.has_intercept
        return [*baseline, *(label for effect in self.effects for label in effect.labels)]

    def fit_part(self, columns: Mask) -> Fit:
        """A smaller model on the same rows, of which more may now be equal."""
        model, x = self.model, self.x.with_columns(columns)
        if (
            isinstance(model, Generalized)
            and can_pool(model, self.sandwich)
            and (found := patterns(x.used, x.length))
        ):
            model, x = model.pooled(found[1]), x.with_rows(found[0])
        return fit(model, x, self.sandwich)


def can_pool(model: Generalized, sandwich: Sandwich | None) -> bool:
    return model.offset is None and not (sandwich and sandwich.needs_rows)
