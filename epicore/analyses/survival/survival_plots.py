"""Kaplan–Meier curves with their numbers at risk, and the log–log plot."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from epicore.analyses.follow_up.person_time import FollowUp
from epicore.analyses.survival.spells import people_of, time_title
from epicore.messages import Text, msg
from epicore.methods.survival import KaplanMeier, Spells
from epicore.methods.tables import Floats, floats, quietly
from epicore.presentation.plots import Chart, Curves, Series, Steps

# No figure can show more steps or marks than this on one curve.
_MOST_POINTS = 1500


def round_times(last: float) -> Floats:
    """From 0, in at most six steps of 1, 2 or 5 times a power of ten."""
    power = 10.0 ** math.floor(math.log10(last / 6))
    step = next(each * power for each in (1, 2, 5, 10) if last / (each * power) < 7)
    return floats([float(f"{at * step:.12g}") for at in range(int(last / step + 1e-9) + 1)])


def _thinned(count: int) -> NDArray[np.intp]:
    return np.unique(np.linspace(0, count - 1, min(count, _MOST_POINTS)).round().astype(np.intp))


def censoring_times(study: FollowUp, spells: Spells) -> Floats:
    """For each row, the time at which its person left with no event, or NaN."""
    people = people_of(study)
    last = np.zeros(people.max() + 1)
    np.maximum.at(last, people, spells.exits)
    return np.where((spells.exits == last[people]) & ~spells.is_event, spells.exits, np.nan)


def survival_curves(
    study: FollowUp,
    title: Text,
    labels: Sequence[Text],
    curves: Sequence[KaplanMeier],
    censored: Sequence[Floats],
    *,
    as_risk: bool,
    has_bands: bool,
) -> Curves:
    ticks, steps = round_times(max(each.spells.exits.max() for each in curves)), []

    def shown(survival: Floats) -> Floats:
        return 100 * (1 - survival if as_risk else survival)

    for label, curve, marks in zip(labels, curves, censored, strict=True):
        times = np.r_[
            curve.spells.entries.min(),
            curve.times[_thinned(len(curve.times))],
            curve.spells.exits.max(),
        ]
        value, lower, upper = map(shown, curve.at(times))
        marks = np.unique(marks[~np.isnan(marks)])
        marks = marks[_thinned(len(marks))]
        line = Series(label, times, value, "line", *((lower, upper) if has_bands else (None, None)))
        steps.append(Steps(line, marks, shown(curve.at(marks).value), curve.spells.at_risk(ticks)))
    return Curves(
        title,
        time_title(study),
        msg("Cumulative risk (%)") if as_risk else msg("Survival (%)"),
        tuple(steps),
        ticks,
        is_falling=not as_risk,
    )


@quietly
def log_log_plot(study: FollowUp, labels: Sequence[Text], curves: Sequence[KaplanMeier]) -> Chart:
    """Under proportional hazards its lines are parallel."""
    series = []
    for label, curve in zip(labels, curves, strict=True):
        places = _thinned(len(curve.times))
        places = places[curve.curve.value[places] > 0]
        series.append(
            Series(label, curve.times[places], -np.log(-np.log(curve.curve.value[places])), "line")
        )
    return Chart(
        msg("Log–log plot: the lines are parallel if hazards are proportional"),
        time_title(study),
        msg("−ln(−ln survival)"),
        tuple(series),
        log_x=True,
    )
