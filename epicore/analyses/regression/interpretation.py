"""What a model's ratios mean: at which levels they hold, and for how large a step."""

import math
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from epicore.analyses.regression.design import Effect
from epicore.analyses.regression.estimation_sample import Sample
from epicore.analyses.regression.predictors import Predictor
from epicore.dataset.side_names import column_names
from epicore.messages import Message, Note, Text, as_label, listed, msg, note, quoted, sentences
from epicore.methods.tables import Estimate
from epicore.presentation.comparisons import adjusted_for, comparison, qualified
from epicore.presentation.findings import Quantity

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


def condition(ratio: Ratio, effects: Sequence[Effect]) -> Text:
    """The levels of other terms at which a ratio holds, or nothing if there are none to name."""
    crossed = [] if ratio.entangled else modifiers(ratio.effect, effects)
    return listed(dict.fromkeys(predictor.at_reference for predictor in crossed))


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


def per(label: Text, unit: float) -> Message:
    if unit == 1:
        return msg("{label}, per unit", label=label)
    return msg(
        "{label}, per {number} units", label=label, number=unit if unit < 1e13 else f"{unit:.0e}"
    )


def in_larger_unit(ratio: Ratio, effects: Sequence[Effect]) -> Ratio | None:
    if (unit := readable_unit(ratio, effects)) == 1:
        return None
    estimate = Estimate(*np.power(ratio.estimate, unit))
    return ratio._replace(label=as_label(per(ratio.label, unit)), estimate=estimate)


def sentence(sample: Sample, ratio: Ratio, level: float) -> Message:
    """What a model's leading ratio says."""
    effects, form = sample.effects, sample.form
    said: dict[str, object] = {"measure": form.words.term, "term": quoted(ratio.label)}
    if np.isnan(ratio.estimate.value):
        return msg("The {measure} for {term} cannot be estimated. The notes say why.", **said)
    others = dict.fromkeys(
        p.column for each in effects if each is not ratio.effect for p in each.predictors
    )
    own = [predictor.column for predictor in ratio.effect.predictors]
    adjustment = adjusted_for(column_names(column for column in others if column not in own))
    caution: Text = ""
    if where := condition(ratio, effects):
        caution = msg(
            "That holds where {levels}. With an interaction, the ratio differs at other levels.",
            levels=where,
        )
    elif _is_shifted(ratio, effects):
        caution = msg(
            "It cannot be read alone, as it depends on which collinear terms were left out. Enter "
            "each column in one way, join interactions with ##, and merge empty categories."
        )
    first, *crossed = ratio.effect.predictors
    if first.groups and not crossed and form.quantity != "count":
        sides = first.among(int(first.base == 0)), first.among(first.base)
        return sentences(
            comparison(
                form.frequency,
                sample.event.outcome,
                sides,
                ratio.estimate,
                level,
                form.kind,
                adjustment,
            ),
            caution,
        )
    larger = ratio if form.is_additive else in_larger_unit(ratio, effects) or ratio
    said |= {"term": quoted(larger.label), "ratio": Quantity(larger.estimate.value, form.kind)}
    said["interval"] = qualified(larger.estimate, level, form.kind, adjustment)
    if reference := ratio.effect.reference or against(ratio):
        return sentences(
            msg(
                "The {measure} for {term} against {reference} was {ratio} ({interval}).",
                reference=quoted(reference),
                **said,
            ),
            caution,
        )
    return sentences(msg("The {measure} for {term} was {ratio} ({interval}).", **said), caution)


def _is_shifted(ratio: Ratio, effects: Sequence[Effect]) -> bool:
    """Whether leaving out collinear terms has changed what the ratio compares."""
    effect = ratio.effect
    return ratio.entangled and (bool(effect.reference_cell) or _enters_again(effect, effects))


def _enters_again(effect: Effect, effects: Sequence[Effect]) -> bool:
    own = {predictor.column.name for predictor in effect.predictors}
    return any(p.column.name in own for e in effects if e is not effect for p in e.predictors)


def interaction_notes(ratios: Sequence[Ratio], effects: Sequence[Effect]) -> list[Note]:
    notes = []
    for ratio in ratios:
        name = quoted(ratio.effect.name)
        if np.isnan(ratio.estimate.value):
            continue
        if cell := against(ratio):
            notes.append(
                note(
                    "reference",
                    msg(
                        "Each ratio for {name} is against the reference cell, {cell}.",
                        name=name,
                        cell=quoted(cell),
                    ),
                )
            )
        elif (level := ratio.effect.nested_reference) and not ratio.entangled:
            notes.append(
                note(
                    "reference",
                    msg(
                        "Each ratio for {name} is against {level}, with the rest of the cell "
                        "unchanged.",
                        name=name,
                        level=quoted(level),
                    ),
                )
            )
        if where := condition(ratio, effects):
            notes.append(
                note(
                    "interaction-term",
                    msg(
                        "With an interaction, a ratio for {name} holds only where {where}.",
                        name=name,
                        where=where,
                    ),
                )
            )
        elif _is_shifted(ratio, effects):
            notes.append(
                note(
                    "collinear",
                    msg(
                        "A ratio for {name} depends on which collinear terms were left out.",
                        name=name,
                    ),
                )
            )
    return list(dict.fromkeys(notes))
