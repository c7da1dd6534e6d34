"""From records to the table of matched pairs: a row a pair, or a row a person."""

import numpy as np

from epicore.analyses.common.outcome import code_exposure, read_outcome
from epicore.analyses.two_by_two.counting import Study
from epicore.dataset.coding import EXPOSURE, code_alike
from epicore.dataset.column import Column
from epicore.dataset.exclusions import EXCLUDED
from epicore.dataset.records import Records, check_subjects
from epicore.dataset.strata import stratify
from epicore.errors import InputError
from epicore.messages import case_count, command_hint, listed, msg, plural, quoted, sentences
from epicore.methods.tables import Counts, Floats, Mask
from epicore.presentation.group_names import GroupRole, name_groups
from epicore.syntax.declaration import Request
from epicore.syntax.scanner import write_name


def tabulate_pairs(request: Request, records: Records) -> Study[Counts]:
    return _from_people(request, records) if request["set"] else _from_pairs(request, records)


def _pair_counts(case: Mask, control: Mask, weights: Floats | None) -> Counts:
    neither, control_only, case_only, both = np.bincount(case * 2 + control, weights, 4)
    counts = Counts.of(both, case_only, control_only, neither)
    check_subjects(2 * counts.total.sum())
    return counts


def _from_pairs(request: Request, records: Records) -> Study[Counts]:
    columns = [records.data.variable(request[name]) for name in ("case", "control")]
    if columns[0] is columns[1]:
        raise InputError(
            msg("The case's exposure and the control's must be two different columns.")
        )
    records.require(*columns)
    case, control = code_alike(records, columns, EXPOSURE, request["exposed"], request["unexposed"])
    counts = _pair_counts(case.is_yes(records), control.is_yes(records), records.weights())
    return Study(counts, name_groups(request, None, case, GroupRole.CONTROLS))


def _from_people(request: Request, records: Records) -> Study[Counts]:
    exposure, sets = (records.data.variable(request[name]) for name in ("control", "set"))
    outcome = read_outcome(request, records, exposure, sets).coding
    assert outcome is not None
    coding = code_exposure(request, records, exposure)
    _keep_whole_pairs(records, sets, outcome.is_yes(records), outcome.column, exposure)
    strata = stratify(records, [sets])
    is_case, exposed = outcome.is_yes(records), coding.is_yes(records)
    weights = records.weights()
    if weights is not None:
        weight = records.data.variable(request["fweight"])
        weights = strata.constant(weights, weight, msg("A pair's frequency"))
    case, control = (strata.sum(exposed & side) > 0 for side in (is_case, ~is_case))
    counts = _pair_counts(case, control, weights)
    return Study(counts, name_groups(request, outcome, coding, GroupRole.CONTROLS))


def _keep_whole_pairs(
    records: Records, sets: Column, is_case: Mask, outcome: Column, exposure: Column
) -> None:
    found = sets.categories
    codes = records.codes(sets)
    cases, controls = (
        np.bincount(codes[side], minlength=len(found)) for side in (is_case, ~is_case)
    )
    size = cases + controls
    # A set with no case or no control compares nobody, so it is left out, not refused.
    lacking = (size > 0) & (cases * controls == 0)
    wrong = np.flatnonzero(cases * controls > 1)
    if len(wrong):
        first = int(wrong[0])
        names = " ".join(write_name(column.name) for column in (outcome, exposure, sets))
        differ = plural(
            "Matched pairs need one case and one control in each set, but {count} set of {name} "
            "differs.",
            "Matched pairs need one case and one control in each set, but {count} sets of {name} "
            "differ.",
            len(wrong),
            name=quoted(sets.name),
        )
        example = msg(
            "{set} has {cases} and {controls}. Use Mantel–Haenszel odds, which takes sets of any "
            "size.",
            set=quoted(found.label(first)),
            cases=case_count(cases[first]),
            controls=plural("{count} control", "{count} controls", controls[first]),
        )
        raise InputError(
            sentences(
                differ,
                example,
                command_hint(msg("For example: {command}", command=f"mhodds {names}")),
            )
        )
    broken = lacking & (size == 1) & (found.frequencies > 1)
    alone = lacking & ~broken
    of_broken, of_alone = records.spread(broken[codes]), records.spread(alone[codes])
    records.leave_out(
        of_broken, msg("Left out: {rows} whose partner in the pair was left out.", rows=EXCLUDED)
    )
    named = listed((quoted(found.label(int(at))) for at in np.flatnonzero(alone)), most=5)
    records.leave_out(
        of_alone,
        plural(
            "Left out: {rows} in {count} set of {name} with no case or no control ({sets}).",
            "Left out: {rows} in {count} sets of {name} with no case or no control ({sets}).",
            alone.sum(),
            rows=EXCLUDED,
            name=quoted(sets.name),
            sets=named,
        ),
    )
