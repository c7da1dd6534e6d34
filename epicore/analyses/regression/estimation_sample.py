"""What a model is fitted on."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np

from epicore.analyses.regression.design import Effect
from epicore.analyses.regression.patterns import patterns
from epicore.dataset.column import Column
from epicore.messages import Message, as_label, msg
from epicore.methods.regression.dispersion import RowCounts
from epicore.methods.regression.fitting import Fit, fit
from epicore.methods.regression.linear import Gaussian, Linear, with_residual_variance
from epicore.methods.regression.matrix import Indices, Matrix
from epicore.methods.regression.models import Generalized, Model
from epicore.methods.regression.sandwich import Sandwich
from epicore.methods.tables import Floats, Mask
from epicore.presentation.comparisons import Frequency
from epicore.presentation.findings import Kind
from epicore.presentation.group_names import Group

LOG_BINOMIAL = msg("Log-binomial regression")


class Words(NamedTuple):
    """A model's measure as a heading and within a sentence, each for one and for several."""

    name: Message
    term: Message
    names: Message
    terms: Message


COEFFICIENTS = Words(
    msg("Coefficient"), msg("coefficient"), msg("Coefficients"), msg("coefficients")
)
_RATES = (
    Frequency.RATE,
    msg("Baseline rate"),
    Words(
        msg("Incidence-rate ratio"),
        msg("incidence-rate ratio"),
        msg("Incidence-rate ratios"),
        msg("rate ratios"),
    ),
)
_QUANTITIES = {
    "odds": (
        Frequency.ODDS,
        msg("Baseline odds"),
        Words(msg("Odds ratio"), msg("odds ratio"), msg("Odds ratios"), msg("odds ratios")),
    ),
    "risk": (
        Frequency.RISK,
        msg("Baseline risk"),
        Words(msg("Risk ratio"), msg("risk ratio"), msg("Risk ratios"), msg("risk ratios")),
    ),
    "rate": _RATES,
    "count": _RATES,
    "prevalence": (
        Frequency.PREVALENCE,
        msg("Baseline prevalence"),
        Words(
            msg("Prevalence ratio"),
            msg("prevalence ratio"),
            msg("Prevalence ratios"),
            msg("prevalence ratios"),
        ),
    ),
    "hazard": (
        Frequency.HAZARD,
        msg("Constant"),
        Words(msg("Hazard ratio"), msg("hazard ratio"), msg("Hazard ratios"), msg("hazard ratios")),
    ),
    "difference": (
        Frequency.RISK,
        msg("Baseline risk"),
        Words(
            msg("Risk difference"),
            msg("risk difference"),
            msg("Risk differences"),
            msg("risk differences"),
        ),
    ),
    "mean": (
        Frequency.MEAN,
        msg("Constant"),
        Words(
            msg("Difference in means"),
            msg("difference in means"),
            msg("Differences in means"),
            msg("differences in means"),
        ),
    ),
}


class Form(NamedTuple):
    """A kind of model, and what it compares. A "count" is a rate with no person-time."""

    name: Message
    quantity: Literal["odds", "risk", "rate", "count", "prevalence", "hazard", "difference", "mean"]
    # A conditional model has none.
    has_intercept: bool = True
    # Sentences for the methods, beyond the model's name.
    details: tuple[Message, ...] = ()

    @property
    def frequency(self) -> Frequency:
        return _QUANTITIES[self.quantity][0]

    @property
    def baseline(self) -> Message:
        return _QUANTITIES[self.quantity][1]

    @property
    def words(self) -> Words:
        return _QUANTITIES[self.quantity][2]

    @property
    def ratio(self) -> Message:
        return self.words.name

    @property
    def is_additive(self) -> bool:
        """Whether its coefficients are differences, and not the logarithms of ratios."""
        return self.quantity in ("difference", "mean")

    @property
    def counts_people(self) -> bool:
        """Whether its outcome is yes or no for each subject."""
        return self.quantity in ("odds", "risk", "prevalence", "difference")

    @property
    def kind(self) -> Kind:
        return {"difference": Kind.PERCENT, "mean": Kind.COEFFICIENT}.get(self.quantity, Kind.RATIO)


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
    # Whether the model has sampling weights, which `cases` and `sizes` do not.
    is_sampled: bool = False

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
        return self.fit(model, x)

    def fit(self, model: Model, x: Matrix) -> Fit:
        found = fit(model, x, self.sandwich)
        if isinstance(model, Linear) and isinstance(model.family, Gaussian) and not found.is_survey:
            return with_residual_variance(
                found, model.family.variance, self.observations, self.sandwich
            )
        return found


def can_pool(model: Generalized, sandwich: Sandwich | None) -> bool:
    return (
        model.offset is None
        and not isinstance(model, Linear)
        and not (sandwich and sandwich.needs_rows)
    )
