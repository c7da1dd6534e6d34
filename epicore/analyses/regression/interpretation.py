"""What a model's ratios mean: at which levels they hold, and for how large a step."""

import math
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from epicore.analyses.regression.design import Effect
from epicore.analyses.regression.predictors import Predictor
from epicore.errors import listed, quoted
from epicore.methods.tables import Estimate
from epicore.presentation import sentences
from epicore.presentation.findings import Quantity, Sentence

# A ratio whose limits both lie this near to 1, in logs, is given for a step that takes one as far
# as the second figure.
_FLAT, _VISIBLE = 0.015, 0.05


class Ratio(NamedTuple):
    """One coefficient. It is `entangled` if collinear terms were left out in its favour."""

    effect: Effect
    label: str
    estimate: Estimate
    entangled: bool


def modifiers(effect: Effect, effects: Sequence[Effect]) -> list[Predictor]:
    """The predictors that this effect is crossed with elsewhere in the model."""
    found = []
    own = Counter(predictor.column.name for predictor in effect.predictors)
    for other in effects:
        if other.labels and own < Counter(predictor.column.name for predictor in other.predictors):
            extra = Counter(predictor.column.name for predictor in other.predictors) - own
            found += [predictor for predictor in other.predictors if predictor.column.name in extra]
    return list(dict.fromkeys(found))


def condition(ratio: Ratio, effects: Sequence[Effect]) -> str:
    """Where a ratio holds, with a leading space, or nothing if there is no such place to name."""
    crossed = [] if ratio.entangled else modifiers(ratio.effect, effects)
    levels = list(dict.fromkeys(predictor.at_reference for predictor in crossed))
    return f" where {' and '.join(levels)}" if levels else ""


def against(ratio: Ratio) -> str:
    """The reference cell of crossed categories, unless an empty cell has moved the reference."""
    return "" if ratio.entangled else ratio.effect.reference_cell


def readable_unit(ratio: Ratio, effects: Sequence[Effect]) -> float:
    """1, or for a number whose ratio per unit is too near 1 to read, 10, 100, … units."""
    predictor = ratio.effect.predictors[0]
    is_curved = any(p.column is predictor.column for p in modifiers(ratio.effect, effects))
    if not ratio.effect.is_plain_number or is_curved or not np.greater(ratio.estimate, 0).all():
        return 1
    logs, span = np.log(ratio.estimate), predictor.ends[1] - predictor.ends[0]
    if not 0 < (farthest := abs(logs).max()) < _FLAT or span < 10:
        return 1
    # The step is never one that the data do not span.
    return 10.0 ** min(math.ceil(math.log10(_VISIBLE / farthest)), math.floor(math.log10(span)))


def per(unit: float) -> str:
    written = f"{unit:,.0f}" if unit < 1e13 else f"{unit:.0e}"
    return ", per unit" if unit == 1 else f", per {written} units"


def in_larger_unit(ratio: Ratio, effects: Sequence[Effect]) -> Ratio | None:
    if (unit := readable_unit(ratio, effects)) == 1:
        return None
    estimate = Estimate(*np.power(ratio.estimate, unit))
    return ratio._replace(label=ratio.label + per(unit), estimate=estimate)


def sentence(measure: str, ratio: Ratio, effects: Sequence[Effect], level: float) -> Sentence:
    subject = f"The {measure.lower()} for {quoted(ratio.label)}"
    if np.isnan(ratio.estimate.value):
        return (f"{subject} cannot be estimated. The notes say why.",)
    estimate = ratio.estimate
    if reference := ratio.effect.reference or against(ratio):
        subject += f" against {quoted(reference)}"
    elif larger := in_larger_unit(ratio, effects):
        subject, estimate = f"{subject}{larger.label.removeprefix(ratio.label)},", larger.estimate
    others = [effect.name.replace("_", " ") for effect in effects if effect is not ratio.effect]
    held = f", in a model that also holds {listed(others)}" if others else ""
    where, caution = condition(ratio, effects), ""
    if where:
        caution = " With an interaction, the ratio differs at other levels."
    elif _is_shifted(ratio, effects):
        caution = (
            " It cannot be read alone, as it depends on which collinear terms were left out. Enter "
            "each column in one way, join interactions with ##, and merge empty categories."
        )
    return (
        f"{subject} was ",
        Quantity(estimate.value),
        *sentences.interval(estimate, level),
        f"{where}{held}.{caution}",
    )


def _is_shifted(ratio: Ratio, effects: Sequence[Effect]) -> bool:
    """Whether leaving out collinear terms has changed what the ratio compares."""
    effect = ratio.effect
    return ratio.entangled and (bool(effect.reference_cell) or _enters_again(effect, effects))


def _enters_again(effect: Effect, effects: Sequence[Effect]) -> bool:
    own = {predictor.column.name for predictor in effect.predictors}
    return any(p.column.name in own for e in effects if e is not effect for p in e.predictors)


def interaction_notes(ratios: Sequence[Ratio], effects: Sequence[Effect]) -> list[str]:
    notes = []
    for ratio in ratios:
        name = quoted(ratio.effect.name)
        if np.isnan(ratio.estimate.value):
            continue
        if cell := against(ratio):
            notes.append(f"Each ratio for {name} is against the reference cell, {quoted(cell)}.")
        elif (level := ratio.effect.nested_reference) and not ratio.entangled:
            notes.append(
                f"Each ratio for {name} is against {quoted(level)}, with the rest of the cell "
                "unchanged."
            )
        if where := condition(ratio, effects):
            notes.append(f"With an interaction, a ratio for {name} holds only{where}.")
        elif _is_shifted(ratio, effects):
            notes.append(f"A ratio for {name} depends on which collinear terms were left out.")
    return list(dict.fromkeys(notes))
