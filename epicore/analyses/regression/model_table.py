"""A model's table for a paper: each term's counts, and its crude beside its adjusted ratio."""

from collections.abc import Iterator

import numpy as np

from epicore.analyses.regression import interpretation
from epicore.analyses.regression.estimates import Fitted
from epicore.analyses.regression.estimation_sample import COEFFICIENTS, Sample
from epicore.analyses.regression.predictors import Predictor
from epicore.dataset.side_names import column_name, spelt_out
from epicore.messages import Message, case_count, event_count, msg, person_count, plural, sentences
from epicore.methods.tables import Estimate, Floats
from epicore.presentation.comparisons import Frequency
from epicore.presentation.findings import Kind, Quantity
from epicore.presentation.paper import (
    REFERENCE,
    Cell,
    Line,
    PaperTable,
    Share,
    WithLimits,
    count_and_percent,
)

_COUNTS = {
    "odds": (count_and_percent(msg("Cases")), count_and_percent(msg("Noncases"))),
    "risk": (msg("Cases/total (%)"),),
    "rate": (msg("Cases"), msg("Person-time")),
    "count": (msg("Cases"),),
    "prevalence": (msg("Cases/total (%)"),),
    "difference": (msg("Cases/total (%)"),),
    "hazard": (msg("Events"), msg("Person-time")),
    "mean": (msg("Number"), msg("Mean")),
}


def cluster_count(count: float) -> Message:
    return plural("{count} cluster", "{count} clusters", count)


def how_fitted(sample: Sample) -> tuple[Message, ...]:
    """The model and its variance, in whole sentences."""
    said = [
        msg("{model} was used, with Wald confidence intervals.", model=sample.form.name),
        *sample.form.details,
    ]
    if sample.offset:
        said.append(msg("The offset was {name}.", name=column_name(sample.offset)))
    if sample.sandwich and sample.cluster:
        said.append(
            msg(
                "The variance was a robust (sandwich) one that allows for {clusters} of {name}.",
                clusters=cluster_count(sample.sandwich.units),
                name=column_name(sample.cluster),
            )
        )
    elif sample.sandwich and not sample.is_sampled:
        said.append(msg("The variance was a robust (sandwich) one."))
    return tuple(said)


def paper_table(fitted: Fitted) -> PaperTable:
    sample, layout = fitted.sample, _Layout(fitted)
    name, term, _, several = fitted.words
    if fitted.as_ratios and sample.form.frequency is Frequency.RATE:
        name, term = msg("Rate ratio"), msg("rate ratio")
    if not sample.effects:
        label, cell = (
            msg("Constant") if fitted.words is COEFFICIENTS else sample.form.baseline,
            WithLimits(*Estimate(*fitted.shown(fitted.logs[0])), fitted.kind),
        )
        return PaperTable(
            sample.form.name, ("", msg("Estimate")), [Line(label, [cell])], how_fitted(sample)
        )
    said = {"measure": term, "measures": several, "outcome": sample.event.outcome}
    estimates, title = [name], msg("Unadjusted {measures} for {outcome}", **said)
    if len(sample.effects) > 1:
        estimates, title = (
            [msg("Adjusted {measure}", **said)],
            msg("Adjusted {measures} for {outcome}", **said),
        )
    if fitted.standing_alone:
        estimates.insert(0, msg("Crude {measure}", **said))
        title = msg("Crude and adjusted {measures} for {outcome}", **said)
    return PaperTable(
        title,
        ("", *layout.count_headings, *estimates, "p"),
        [line for at in range(len(sample.effects)) for line in layout.lines(at)],
        _footnotes(fitted),
    )


def _footnotes(fitted: Fitted) -> list[Message]:
    sample, effects = fitted.sample, fitted.sample.effects
    said = {
        "cases": case_count(round(sample.cases.sum())),
        "people": person_count(round(sample.sizes.sum())),
    }
    size = msg("The model rests on {cases}.", **said)
    if sample.form.quantity == "mean":
        size = msg("The model rests on {cases}.", cases=said["people"])
    elif sample.form.quantity == "hazard":
        size = msg(
            "The model rests on {cases} among {people}.",
            cases=event_count(round(sample.cases.sum())),
            people=person_count(sample.observations),
        )
    elif not sample.form.has_intercept:
        size = msg(
            "The model rests on {cases} among {people}, in the sets that hold both cases and "
            "controls.",
            **said,
        )
    elif sample.form.counts_people:
        size = msg("The model rests on {cases} among {people}.", **said)
    notes = [sentences(*how_fitted(sample), size)]
    if len(effects) > 1:
        crude = msg("A crude one is from the same rows.") if fitted.standing_alone else ""
        notes.append(sentences(msg("An adjusted estimate allows for all the other terms."), crude))
    if len(effects) > 1 or len(effects[0].labels) > 1:
        which = (
            msg("p is from Wald tests of the adjusted estimates.")
            if len(effects) > 1
            else msg("p is from Wald tests.")
        )
        has_joint = any(len(effect.labels) > 1 for effect in effects)
        notes.append(
            sentences(
                which,
                msg("Beside a heading, it tests all the categories together.") if has_joint else "",
            )
        )
    if any(len(effect.predictors) > 1 for effect in effects):
        crossed = (e for e in effects if len(set(e.predictors)) > 1 and not e.reference_cell)
        if fitted.as_ratios and any(crossed):
            notes.append(
                msg("Where both its parts are terms too, a row with × is a ratio of ratios.")
            )
        notes += interpretation.interaction_notes(list(fitted.ratios.values()), effects)
    is_alone = np.isin(sample.owners, fitted.standing_alone)
    if np.isnan(np.r_[fitted.logs[sample.owners >= 0, 0], fitted.crude_logs[is_alone, 0]]).any():
        notes.append(msg("A dash marks what could not be estimated."))
    return notes


class _Layout:
    def __init__(self, fitted: Fitted) -> None:
        self._fitted, self._sample = fitted, fitted.sample
        has_groups = any(
            len(effect.predictors) == 1 and effect.predictors[0].groups
            for effect in self._sample.effects
        )
        self.count_headings = _COUNTS[self._sample.form.quantity] if has_groups else ()

    def lines(self, at: int) -> Iterator[Line]:
        fitted, effect = self._fitted, self._sample.effects[at]
        columns = np.flatnonzero(self._sample.owners == at).tolist()
        no_counts: list[Cell] = [""] * len(self.count_headings)
        groups = effect.predictors[0].groups if len(effect.predictors) == 1 else None
        if not columns:
            return
        if len(columns) == 1 and not (groups or effect.reference_cell):
            ratio = fitted.ratios[columns[0]]
            unit = (
                interpretation.readable_unit(ratio, self._sample.effects) if fitted.as_ratios else 1
            )
            label = interpretation.per(ratio.label, unit) if effect.is_plain_number else ratio.label
            yield Line(label, (*no_counts, *self._estimates(at, columns[0], unit)))
            return
        blanks = [*no_counts, *[""] * (1 + bool(fitted.standing_alone))]
        joint = (*blanks, Quantity(fitted.joint_test(at).p, Kind.P)) if len(columns) > 1 else ()
        yield Line(effect.name, joint, "group")
        if not groups:
            if all(interpretation.against(fitted.ratios[column]) for column in columns):
                yield Line(effect.reference_cell, (*no_counts, *self._reference(at)), "level")
            for label, column in zip(effect.labels, columns, strict=True):
                yield Line(label, (*no_counts, *self._estimates(at, column)), "level")
            return
        predictor, others = effect.predictors[0], iter(columns)
        groups = spelt_out(list(groups))
        for level, counts in enumerate(self._counts(predictor, columns[0])):
            is_reference = level == predictor.base
            cells = self._reference(at) if is_reference else self._estimates(at, next(others))
            yield Line(groups[level], (*counts, *cells), "level")

    def _counts(self, predictor: Predictor, column: int) -> Iterator[tuple[Cell, ...]]:
        sample = self._sample
        values = sample.x.variables[sample.x.columns[column][0].variable]
        levels = values if predictor.labels else values == predictor.ends[1]
        count = len(predictor.groups or ())
        cases, sizes = (np.bincount(levels, each, count) for each in (sample.cases, sample.sizes))
        for k, n in zip(cases, sizes, strict=True):
            if sample.form.quantity == "odds":
                # Shares of the cases and of the others mean something in any design.
                yield Share(k, cases.sum(), False), Share(n - k, (sizes - cases).sum(), False)
            elif sample.form.counts_people:
                yield (Share(k, n),)
            elif sample.form.quantity == "mean":
                yield Quantity(n, Kind.COUNT), Quantity(k / n, Kind.COEFFICIENT)
            else:
                amounts = Quantity(k, Kind.COUNT), Quantity(n, Kind.AMOUNT)
                yield amounts[: len(self.count_headings)]

    def _reference(self, at: int) -> list[Cell]:
        cell = REFERENCE if self._fitted.as_ratios else msg("0 (reference)")
        return [*self._if_crude(at, cell), cell]

    def _estimates(self, at: int, column: int, unit: float = 1) -> list[Cell]:
        fitted = self._fitted

        def cell(logs: Floats) -> WithLimits:
            value, lower, upper = fitted.shown(unit * logs[column])
            return WithLimits(value, lower, upper, fitted.kind)

        p = Quantity(fitted.full.p_values[column], Kind.P)
        return [*self._if_crude(at, cell(fitted.crude_logs)), cell(fitted.logs), p]

    def _if_crude(self, at: int, cell: Cell) -> list[Cell]:
        alone = self._fitted.standing_alone
        return [cell if at in alone else ""] * bool(alone)
