"""The regression that checks a stratified analysis."""

import math
from dataclasses import dataclass

import numpy as np

from epicore.analyses.categories.mhodds import choose_contrast
from epicore.analyses.common.outcome import (
    code_exposure,
    read_outcome,
    require_answers,
    stratifiers,
)
from epicore.analyses.common.selection import select_records
from epicore.analyses.regression.model_options import Worded
from epicore.analyses.regression.models import CLOGIT, LOGISTIC, POISSON
from epicore.dataset.coding import EXPOSURE, OUTCOME, Coding, Role
from epicore.dataset.column import Column
from epicore.dataset.dataset import Dataset
from epicore.dataset.levels import Levels
from epicore.dataset.records import Records
from epicore.dataset.strata import stratify
from epicore.syntax.declaration import Request
from epicore.syntax.recoding import write_numbering
from epicore.syntax.scanner import write_name
from epicore.syntax.terms import Part, Term

_CARRIED = ("case", "if", "in", "fweight", "binomial", "level", "cases", "noncases")
_STRATIFIED = ("exposure", "time", "adjust", "by", "missing")
_CONTRAST = ("exposed", "unexposed", "compare", "levels", "scores")
# With fewer subjects than this in the average stratum, a term for each would bias the ratio.
_THIN = 20
# A model of risks has a term for each stratum, so with more than this it cannot be fitted.
_MOST_STRATA = 450
# With this many thin strata, each is a cluster too: its own term hides part of its variation.
_CLUSTERS = 30
# With more exposed values than this, the command names only the unexposed.
_MOST_NAMED = 50


@dataclass(frozen=True, eq=False)
class Check:
    regression: Request
    # Its headline is the Mantel–Haenszel estimate of the measure that the model estimates.
    stratified: Request
    # The steps that the data need first, a line each, where scores or strata are in no column yet.
    step: str = ""


def regression_check(request: Request, data: Dataset) -> Check:
    """For a request of ir, cs, cc or mhodds that has strata."""
    declared, is_rate = request.syntax.declared, bool(request["time"])
    # Only a cohort's counts give a choice between the risk ratio and the odds ratio.
    is_cohort = "or" in declared
    kept = (*_CARRIED, *_STRATIFIED, *_CONTRAST)
    bare = {name: value for name, value in request.given.items() if name in kept}
    given = {name: value for name, value in bare.items() if name in _CARRIED}

    # The rows and the contrast are settled as the stratified analysis settles them.
    records, exposure = select_records(request, data), data.variable(request["exposure"])
    adjust, (by, needed) = data.expand(request["adjust"] or ()), stratifiers(request, records)
    if is_rate:
        case, time = data.variable(request["case"]), data.variable(request["time"])
        records.require(case, time, exposure, *adjust, *needed)
        require_answers(request, records, exposure, *needed)
        outcome = None
    else:
        outcome = read_outcome(request, records, exposure, *adjust, *needed)
    contrast = (choose_contrast if "compare" in declared else code_exposure)(
        request, records, exposure
    )

    steps = _Steps(data)
    if isinstance(contrast, Coding):
        first = Part(exposure.name)
        given |= _sides(contrast, EXPOSURE)
    else:
        first = steps.scores(contrast)
    columns = list(dict.fromkeys([*adjust, *by]))
    strata = [steps.strata(c, records, keep_missing=c not in (*adjust, *needed)) for c in columns]
    terms = [Term(((first,),))]
    count = stratify(records, columns).count
    is_thin = outcome is not None and outcome.amounts(records)[1].sum() < _THIN * count
    cells = math.prod(stratify(records, [column]).count for column in columns)
    if is_cohort and not request["or"] and count <= _MOST_STRATA:
        assert outcome is not None
        is_clustered = is_thin and count >= _CLUSTERS
        if len(strata) > 1 and (is_clustered or cells > count):
            strata = [steps.combined(strata)]
        # Left to itself, poisson would take 0, 1 and 2 for counts.
        given |= _sides(outcome.coding, OUTCOME) if outcome.coding else {}
        given["vce"] = Worded("cluster", strata[0]) if is_clustered else "robust"
        given["terms"] = [*terms, Term((tuple(Part(column, "i") for column in strata),))]
        return Check(POISSON.request(given), request.syntax.request(bare), steps.text)
    stratified = request.syntax.request(bare | ({"or": True} if is_cohort else {}))
    if is_thin:
        within = {"within": True} if request["fweight"] else {}
        model = CLOGIT.request(given | within | {"terms": terms, "group": strata})
    else:
        given["terms"] = [*terms, Term((tuple(Part(column, "i") for column in strata),))]
        model = (
            LOGISTIC.request(given)
            if outcome
            else POISSON.request(given | {"exposure": request["time"]})
        )
    return Check(model, stratified, steps.text)


def _sides(coding: Coding, role: Role) -> dict[str, object]:
    """The options that give a model this coding. A plain 0/1 column needs none."""
    found = coding.column.categories
    sides = {role.yes: coding.yes, role.no: coding.no}
    if not coding.column.is_text and (
        found.values.tolist() == [0, 1] and coding.yes.tolist() == [1] and not found.value_labels
    ):
        return {}
    if len(coding.yes) > _MOST_NAMED and len(coding.yes) + len(coding.no) == len(found):
        del sides[role.yes]
    return {o: [found.value(at) for at in side] for o, side in sides.items() if len(side)}


class _Steps:
    """The columns that a model needs and the data lack, each with the step that makes it."""

    def __init__(self, data: Dataset) -> None:
        self._data = data
        self.made: dict[str, str] = {}

    @property
    def text(self) -> str:
        return "\n".join(self.made.values())

    def combined(self, names: list[str]) -> str:
        """One column for the combinations that occur."""
        new = self._unused("stratum")
        self.made[new] = f"egen {write_name(new)} = group({' '.join(map(write_name, names))})"
        return new

    def scores(self, levels: Levels) -> Part:
        column = levels.column
        values = [column.categories.value(member) for member in levels.members]
        if levels.scores is None:
            return Part(column.name, "i")
        if values == list(levels.scores):
            return Part(column.name, "c")
        new = self._unused(f"{column.name}_score")
        self.made[new] = write_numbering(column.name, values, levels.scores, write_name(new))
        return Part(new, "c")

    def strata(self, column: Column, records: Records, *, keep_missing: bool) -> str:
        """The name of a column whose categories, to a model, are just the strata."""
        has_missing = keep_missing and records.take(column.missing).any()
        has_unsure = np.isin(column.unsure, records.present(column)).any()
        # A model would refuse a word among numbers, and leave out the other two.
        if not (has_missing or has_unsure or records.stray(column)):
            return column.name
        new = self._unused(f"{column.name}_stratum")
        options = ", missing" if has_missing or has_unsure else ""
        self.made[new] = f"egen {write_name(new)} = group({write_name(column.name)}){options}"
        if not (len(column.unsure) or len(column.categories) <= 2 or column.answers is not None):
            return new
        # Beside yes and no, a label such as "Unknown" would have its rows left out of the model.
        unlabelled = self._unused(f"{new}_number")
        self.made[unlabelled] = f"generate {write_name(unlabelled)} = {write_name(new)}"
        return unlabelled

    def _unused(self, name: str) -> str:
        while name in self._data.variables or name in self.made:
            name += "_"
        return name
