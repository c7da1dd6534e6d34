"""From records to what each model is fitted on."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from epicore.analyses.regression.design import Design, Effect, Indices, Product, resolve
from epicore.counting.outcome import code_events, count_events, read_outcome, require_answers
from epicore.counting.two_by_two import code_exposure
from epicore.data.dataset import Column
from epicore.data.records import Records, check_subjects
from epicore.data.strata import stratify
from epicore.errors import InputError, counted, quoted
from epicore.methods.regression.conditional import MatchedSets
from epicore.methods.regression.matrix import Matrix
from epicore.methods.regression.models import Family, Generalized, Logistic, Model, Poisson
from epicore.methods.tables import Floats, Mask, floats
from epicore.syntax.declaration import Request

_MOST_SUBJECTS_IN_SETS = 3_000_000
_MOST_WORK = 3e8


@dataclass(frozen=True, eq=False)
class Sample:
    name: str
    ratio: str
    # The name of the intercept's row. A conditional model has none.
    baseline: str
    model: Model
    x: Matrix
    effects: list[Effect]
    subjects: float
    # What adding up equal rows took out of the log-likelihood.
    constant: float = 0.0
    # The cases or the noncases, whichever are fewer, where too few would bias the model.
    rarer_outcomes: float = np.inf


def _terms(request: Request, records: Records) -> tuple[list[Product], list[Column]]:
    products = resolve(request["terms"], records.data)
    names = dict.fromkeys(part.name for parts in products for part in parts)
    return products, [records.data.variables[name] for name in names]


def _design(request: Request, records: Records, products: list[Product], first: Column) -> Design:
    is_coded = request["exposed"] or request["unexposed"]
    return Design(products, records, code_exposure(request, records, first) if is_coded else None)


def _collapsed(
    design: Design, cases: Floats, sizes: Floats, family: Family
) -> tuple[Model, Matrix, list[Effect]]:
    if not cases.any() or not family.has_room(cases, sizes).any():
        raise InputError(
            f"{'All' if cases.any() else 'None'} of the subjects in use are cases, so there is "
            "nothing to model."
        )
    rows = None
    if patterns := design.patterns():
        rows, places = patterns
        cases, sizes = floats(np.bincount(places, cases)), floats(np.bincount(places, sizes))
    return Generalized(cases, sizes, family), *design.matrix(rows, intercept=True)


def logistic(request: Request, records: Records) -> Sample:
    products, columns = _terms(request, records)
    outcome = read_outcome(request, records, *columns)
    design = _design(request, records, products, columns[0])
    cases, total = outcome.amounts(records)
    parts = _collapsed(design, cases, total, Logistic())
    rarer = min(cases.sum(), (total - cases).sum())
    return Sample(
        "logistic regression",
        "Odds ratio",
        "Baseline odds",
        *parts,
        total.sum(),
        rarer_outcomes=rarer,
    )


def poisson(request: Request, records: Records) -> Sample:
    products, columns = _terms(request, records)
    case = records.data.variable(request["case"])
    if case in columns:
        raise InputError(f"{quoted(case.name)} is the outcome, so it cannot have another role.")
    time = records.data.variable(request["exposure"]) if request["exposure"] else None
    records.require(case, *columns, *filter(None, [time]))
    require_answers(request, records, *columns)
    coding = code_events(request, records, case)
    if time is not None:
        timeless = records.amounts(time, "Person-time") == 0
        if (impossible := timeless & (count_events(records, case, coding) > 0)).any():
            raise InputError(
                "A row has cases but no person-time: "
                f"{records.cell(time, records.spread(impossible))}."
            )
        records.leave_out(records.spread(timeless), "with no person-time")
    design = _design(request, records, products, columns[0])
    cases, ones = count_events(records, case, coding), np.ones(len(records))
    sizes = ones if time is None else records.numbers(time)
    check_subjects(records.weighted(cases).sum())
    parts = _collapsed(design, records.weighted(cases), records.weighted(sizes), Poisson())
    constant = records.weighted(cases * np.log(sizes) - special.gammaln(cases + 1)).sum()
    return Sample(
        "Poisson regression",
        "Incidence-rate ratio",
        "Baseline rate",
        *parts,
        records.weighted(ones).sum(),
        constant,
    )


def conditional(request: Request, records: Records) -> Sample:
    products, columns = _terms(request, records)
    groups = records.data.expand(request["group"])
    outcome = read_outcome(request, records, *columns, *groups)
    design = _design(request, records, products, columns[0])
    strata, (cases, total) = stratify(records, groups), outcome.amounts(records)
    sets = strata.codes.astype(np.intp)
    mixed = (strata.sum(cases) > 0) & (strata.sum(cases) < strata.sum(total))
    if not mixed.any():
        raise InputError(
            f"No set of {strata.title} holds both a case and a control, so there is nothing to "
            "compare."
        )
    rows = np.flatnonzero(mixed[sets])
    if dropped := np.count_nonzero(~mixed):
        records.note(
            f"Left out: {counted(dropped, 'set')} ({counted(len(sets) - len(rows), 'row')}) with "
            "only cases or only controls."
        )
    if outcome.coding is not None and not request["within"] and _counts_sets(records, rows, sets):
        is_case, weights = cases[rows] > 0, total[rows]
    else:
        rows, is_case = _subjects(rows, cases, total)
        weights = np.ones(len(rows))
    model = MatchedSets(sets[rows], is_case, weights)
    x, effects = design.matrix(rows, intercept=False)
    if model.work(x.width) > _MOST_WORK:
        raise _too_large()
    return Sample(
        "conditional logistic regression", "Odds ratio", "", model, x, effects, weights.sum()
    )


def _counts_sets(records: Records, rows: Indices, sets: Indices) -> bool:
    """Whether each row is one subject, in a set that its frequency repeats."""
    weights = records.weights()
    if weights is None:
        return True
    of_set = np.empty(sets.max() + 1)
    of_set[sets] = weights
    is_same = bool((of_set[sets] == weights)[rows].all())
    records.note(
        "The frequency is the same throughout each set, so it counts whole sets, as in Stata."
        if is_same
        else "The frequency varies within a set, so it counts subjects within their set."
    )
    return is_same


def _subjects(rows: Indices, cases: Floats, total: Floats) -> tuple[Indices, Mask]:
    """Each subject's row, and whether the subject is a case."""
    if total[rows].sum() > _MOST_SUBJECTS_IN_SETS:
        raise _too_large()
    of_cases, of_controls = (
        np.repeat(rows, n[rows].astype(np.intp)) for n in (cases, total - cases)
    )
    subjects = np.concatenate([of_cases, of_controls])
    return subjects, np.arange(len(subjects)) < len(of_cases)


def _too_large() -> InputError:
    return InputError(
        "These sets are past the limit of what clogit can fit in reasonable time. For large "
        "strata, logistic with the strata as categories gives nearly the same result."
    )
