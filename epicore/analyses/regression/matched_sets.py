"""From records to the matched sets that a conditional model is fitted on."""

import numpy as np

from epicore.analyses.common.outcome import read_outcome
from epicore.analyses.regression.estimation_sample import Form, Sample
from epicore.analyses.regression.generalized import Terms, fingerprint
from epicore.dataset.records import Records
from epicore.dataset.strata import stratify
from epicore.errors import InputError
from epicore.messages import msg, note, plural, row_count
from epicore.methods.regression.conditional import MatchedSets
from epicore.methods.regression.matrix import Indices
from epicore.methods.tables import Floats, Mask, floats
from epicore.presentation.group_names import name_event
from epicore.syntax.declaration import Request

_MOST_SUBJECTS_IN_SETS = 3_000_000
_MOST_WORK = 3e8


def conditional(request: Request, records: Records) -> Sample:
    terms = Terms.of(request, records)
    groups = records.data.expand(request["group"])
    outcome = read_outcome(request, records, *terms.columns, *groups)
    design = terms.design(request, records)
    strata, (cases, total) = stratify(records, groups), outcome.amounts(records)
    sets = strata.codes.astype(np.intp)
    mixed = (strata.sum(cases) > 0) & (strata.sum(cases) < strata.sum(total))
    if not mixed.any():
        raise InputError(
            msg(
                "No set of {title} holds both a case and a control, so there is nothing to "
                "compare.",
                title=strata.title,
            )
        )
    rows = np.flatnonzero(mixed[sets])
    if dropped := np.count_nonzero(~mixed):
        records.note(
            note(
                "sets-left-out",
                plural(
                    "Left out: {count} set ({rows}) with only cases or only controls.",
                    "Left out: {count} sets ({rows}) with only cases or only controls.",
                    dropped,
                    rows=row_count(len(sets) - len(rows)),
                ),
            )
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
        Form(msg("Conditional logistic regression"), "odds", has_intercept=False),
        name_event(outcome.column, outcome.coding),
        model,
        x,
        effects,
        weights * is_case,
        weights,
        weights.sum(),
        fingerprint(records, design, cases, total, floats(sets)),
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
        note(
            "frequency-of-sets",
            msg(
                "The frequency is the same throughout each set, so it counts whole sets, as in "
                "Stata."
            )
            if is_same
            else msg("The frequency varies within a set, so it counts subjects within their set."),
        )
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
        msg(
            "These sets are past the limit of what clogit can fit in reasonable time. For large "
            "strata, logistic with the strata as categories gives nearly the same result."
        )
    )
