"""stmh: a rate ratio, between two levels or per unit, controlled for other columns."""

from dataclasses import replace

import numpy as np

from epicore.analyses.categories.mhodds import MHODDS, choose_contrast
from epicore.analyses.command import Analysis
from epicore.analyses.common.evalue_findings import EVALUE, with_evalue
from epicore.analyses.common.heterogeneity import disagreement
from epicore.analyses.common.outcome import stratifiers
from epicore.analyses.follow_up import outputs
from epicore.analyses.follow_up.follow_up_notes import followed, with_rows_left_out
from epicore.analyses.follow_up.person_time import FollowUp, follow
from epicore.analyses.standardized.rate_tables import row_of, with_total
from epicore.dataset.coding import Coding
from epicore.dataset.levels import Levels
from epicore.dataset.records import Records
from epicore.dataset.side_names import column_name, name_side
from epicore.dataset.strata import Strata, stratify
from epicore.errors import InputError
from epicore.messages import (
    Message,
    Note,
    Text,
    joined,
    msg,
    note,
    option,
    quoted,
    sentences,
    warning,
)
from epicore.methods.score import Score, rate_score, trend_score
from epicore.methods.tables import Estimate, Estimates, Rates
from epicore.presentation.comparisons import (
    Frequency,
    adjusted_for,
    between_groups,
    per_unit,
    title_by,
)
from epicore.presentation.findings import Findings, Headline, Kind, Quantity
from epicore.presentation.group_names import name_groups
from epicore.presentation.paper import Line, PaperTable, WithLimits
from epicore.presentation.plots import Forest
from epicore.presentation.tables import TestRow, table, tests_table
from epicore.presentation.trend import order_cautions, trend_unit
from epicore.syntax import options
from epicore.syntax.declaration import QUALIFIERS, Request


def analyse(request: Request, records: Records) -> Findings:
    exposure = records.data.variable(request["exposure"])
    adjust = records.data.expand(request["adjust"] or ())
    by, needed = stratifiers(request, records)
    if exposure.name in [column.name for column in (*adjust, *by)]:
        raise InputError(
            msg(
                "{name} is the exposure, so it cannot have another role.",
                name=quoted(exposure.name),
            )
        )
    study = follow(request, records, [exposure, *adjust, *needed])
    contrast, level = choose_contrast(request, records, exposure), request["level"]
    strata, split = stratify(records, list(dict.fromkeys([*adjust, *by]))), stratify(records, by)
    each = _scores(study, contrast, strata)
    is_trend, whole = isinstance(contrast, Levels), each.summed()
    name = (
        msg("Rate ratio {per_unit}", per_unit=trend_unit(contrast).label)
        if isinstance(contrast, Levels)
        else msg("Rate ratio")
    )
    labels: list[Text]
    parts, labels = (
        [whole],
        [msg("Adjusted for {title}", title=strata.names) if strata.columns else msg("Crude")],
    )
    test = whole.test()
    tests = [
        TestRow(msg("Trend of rates") if is_trend else msg("Rate ratio = 1"), test, msg("Score"))
    ]
    r = {"chi2": test.statistic, "p": test.p}
    remarks: tuple[Message, ...] = ()
    footnotes: list[Text] = [_method(contrast, strata)]
    if by:
        group_of_stratum = np.empty(strata.count, dtype=np.intp)
        group_of_stratum[strata.codes] = split.codes
        within = each.summed(group_of_stratum, split.count)
        parts, labels, unequal = [within, whole], [*split.labels, *labels], within.homogeneity()
        r |= {"chi2_het": unequal.statistic, "df_het": unequal.df, "p_het": unequal.p}
        tests.append(
            TestRow(
                msg("Unequal ratios across {title}", title=split.names), unequal, msg("Approximate")
            )
        )
        remarks = disagreement(msg("rate ratio"), split.labels, within.odds_ratio.value, unequal.p)
        if not np.isnan(unequal.p):
            footnotes.append(
                msg("For a difference between the strata, {p}.", p=Quantity(unequal.p, Kind.P))
            )
    found = np.hstack([(*part.odds_ratio.limits(level), part.statistic, part.p) for part in parts])
    ratios, p = Estimates(*found[:3]), found[4]
    estimate = row_of(ratios, -1)
    events, times = (with_total(split.sum(x), is_grouped=bool(by)) for x in study.amounts())
    title = msg("{measure} by {heading}", measure=name, heading=split.names) if by else name
    columns = dict(zip(("estimate", "lower", "upper", "statistic", "p"), found, strict=True))
    lines = [
        Line(
            label,
            (
                Quantity(events[at], Kind.COUNT),
                Quantity(times[at]),
                WithLimits(*row_of(ratios, at)),
                Quantity(p[at], Kind.P),
            ),
            "summary" if by and at == split.count else "plain",
        )
        for at, label in enumerate(labels)
    ]
    findings = Findings(
        msg("Mantel–Haenszel rate ratio") if strata.columns else msg("Rate ratio"),
        {"RR": estimate.value, "lb": estimate.lower, "ub": estimate.upper} | r,
        (
            table(
                "estimates",
                title,
                {"term": labels, **columns},
                headings={"term": split.title, "estimate": msg("Rate ratio")},
                summary_rows=1,
            ),
            tests_table(tests),
        ),
        _notes(contrast, each, ratios),
        Headline(
            msg("Mantel–Haenszel rate ratio") if strata.columns and not is_trend else name,
            *estimate,
        ),
        (
            _reading(request, study, contrast, strata, estimate),
            *remarks,
            followed(study, events[-1], times[-1]),
        ),
        (Forest(title, name, labels, *ratios, summary_rows=1),),
        (_method(contrast, strata),),
        paper=PaperTable(
            title_by(Frequency.RATE, study.event.outcome, _compared(contrast)),
            (split.title, msg("Events"), study.declared.time_heading, msg("Rate ratio"), "p"),
            lines,
            footnotes,
        ),
    )
    return with_evalue(with_rows_left_out(findings, study), request)


def _scores(study: FollowUp, contrast: Coding | Levels, strata: Strata) -> Score:
    events, times = study.amounts()
    if isinstance(contrast, Coding):
        exposed = contrast.is_yes(study.records)
        (b, a), (n0, n1) = (strata.split_sum(exposed, 2, each) for each in (events, times))
        return rate_score(Rates(a, b, n1, n0))
    if contrast.scores is None:
        raise InputError(
            sentences(
                contrast.note,
                msg(
                    "Or choose two of them with {compare_option}.", compare_option=option("compare")
                ),
            )
        )
    scores = contrast.scores[contrast.codes(study.records)]
    return trend_score(strata.codes, strata.count, scores, events, times, is_time=True)


def _compared(contrast: Coding | Levels) -> Text:
    if isinstance(contrast, Levels):
        return joined([column_name(contrast.column), trend_unit(contrast).label], ", ")
    yes, no = (name_side(contrast.column, side).values for side in (contrast.yes, contrast.no))
    return msg(
        "{name}: {exposed} against {unexposed}",
        name=column_name(contrast.column),
        exposed=quoted(yes),
        unexposed=quoted(no),
    )


def _reading(
    request: Request, study: FollowUp, contrast: Coding | Levels, strata: Strata, ratio: Estimate
) -> Message:
    level, adjustment = request["level"], adjusted_for(strata.names)
    if isinstance(contrast, Coding):
        groups = replace(name_groups(request, None, contrast), cases=study.event)
        return between_groups(Frequency.RATE, groups, ratio, level, adjustment=adjustment)
    return per_unit(
        Frequency.RATE, study.event.outcome, trend_unit(contrast).increase, ratio, level, adjustment
    )


def _notes(contrast: Coding | Levels, each: Score, ratios: Estimates) -> tuple[Note, ...]:
    notes = []
    if isinstance(contrast, Levels):
        notes += [
            note(
                "per-unit",
                msg(
                    "The ratio for one unit is a one-step approximation, and differs from a "
                    "Poisson fit."
                ),
            ),
            contrast.note,
            *order_cautions(contrast),
        ]
    informative, count = np.count_nonzero(each.v), len(each.v)
    if informative < count:
        notes.append(
            note(
                "uninformative-strata",
                msg(
                    "Only {informative} of the {number} strata contribute information. One does "
                    "if it holds an event, and time at two or more levels of the exposure.",
                    informative=informative,
                    number=count,
                ),
            )
        )
    if np.isnan(ratios.lower).any():
        said = msg(
            "Where a group has zero events, the ratio is 0, infinite or unknown, with no "
            "confidence interval."
        )
        notes.append((warning if np.isnan(ratios.lower[-1]) else note)("zero-cell", said))
    return tuple(notes)


def _method(contrast: Coding | Levels, strata: Strata) -> Message:
    if isinstance(contrast, Levels) and strata.columns:
        estimate = msg(
            "The rate ratio per unit was approximated from the score statistic for trend, within "
            "strata of {names}.",
            names=strata.names,
        )
    elif isinstance(contrast, Levels):
        estimate = msg(
            "The rate ratio per unit was approximated from the score statistic for trend."
        )
    elif strata.columns:
        estimate = msg(
            "Rate ratios were combined over {names} by the Mantel–Haenszel method.",
            names=strata.names,
        )
    else:
        estimate = msg("The two rates were compared by their ratio.")
    return sentences(
        estimate, msg("The confidence interval and the test were based on the score variance.")
    )


STMH = Analysis(
    "stmh",
    (MHODDS.declared["exposure"], replace(MHODDS.declared["adjust"], help=msg("The confounders."))),
    (
        *QUALIFIERS,
        *options.BY,
        *(MHODDS.declared[name] for name in ("compare", "levels", "scores")),
        options.LEVEL,
        *options.EXPOSURE_CODING,
        EVALUE,
    ),
    analyse,
    doc="""Estimate a rate ratio from declared follow-up, controlled for other columns.

    >>> declared = "stset exit_date, failure(coronary_disease) origin(entry_date) scale(365.25)"
    >>> men = epicore.prepare(epicore.sample("diet"), declared)
    >>> round(epicore.stmh(men, "energy_intake").r["RR"], 3)
    0.52
    """,
    example=(
        "sysuse diet\n"
        "stset exit_date, failure(coronary_disease) origin(birth_date) enter(entry_date) id(id) "
        "scale(365.25)\n"
        "stsplit age, at(40(10)70) trim\n"
        "stmh energy_intake job, by(age) evalue"
    ),
    needs_stset=True,
    outputs=outputs.STMH,
)
