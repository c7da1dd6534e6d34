"""stmh: a rate ratio, between two levels or per unit, controlled for other columns."""

from dataclasses import replace

import numpy as np

from epicore.analyses.categories.mhodds import MHODDS, choose_contrast
from epicore.analyses.command import Analysis
from epicore.analyses.common.evalue_findings import EVALUE, with_evalue
from epicore.analyses.common.heterogeneity import disagreement
from epicore.analyses.common.outcome import stratifiers
from epicore.analyses.follow_up.follow_up_notes import followed, with_rows_left_out
from epicore.analyses.follow_up.person_time import FollowUp, follow
from epicore.analyses.standardized.rate_tables import row_of, with_total
from epicore.dataset.coding import Coding
from epicore.dataset.levels import Levels
from epicore.dataset.notes import Caution
from epicore.dataset.records import Records
from epicore.dataset.side_names import name_side
from epicore.dataset.strata import Strata, stratify
from epicore.errors import InputError, quoted
from epicore.methods.score import Score, rate_score, trend_score
from epicore.methods.tables import Estimate, Estimates, Rates
from epicore.presentation import sentences
from epicore.presentation.findings import Findings, Headline, Kind, Quantity, Sentence
from epicore.presentation.group_names import name_groups
from epicore.presentation.paper import Line, PaperTable, WithLimits
from epicore.presentation.plots import Forest
from epicore.presentation.speech import capital, spoken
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
            f"{quoted(exposure.name)} is the exposure, so it cannot have another role."
        )
    study = follow(request, records, [exposure, *adjust, *needed])
    contrast, level = choose_contrast(request, records, exposure), request["level"]
    strata, split = stratify(records, list(dict.fromkeys([*adjust, *by]))), stratify(records, by)
    each = _scores(study, contrast, strata)
    is_trend, whole = isinstance(contrast, Levels), each.summed()
    name = (
        f"Rate ratio per {trend_unit(contrast)}" if isinstance(contrast, Levels) else "Rate ratio"
    )
    parts, labels = [whole], [f"Adjusted for {spoken(strata.title)}" if strata.columns else "Crude"]
    test = whole.test()
    tests = [TestRow("Trend of rates" if is_trend else "Rate ratio = 1", test, "Score")]
    r = {"chi2": test.statistic, "p": test.p}
    remarks: tuple[Sentence, ...] = ()
    footnotes: list[str | Sentence] = [_method(contrast, strata)]
    if by:
        group_of_stratum = np.empty(strata.count, dtype=np.intp)
        group_of_stratum[strata.codes] = split.codes
        within = each.summed(group_of_stratum, split.count)
        parts, labels, unequal = [within, whole], [*split.labels, *labels], within.homogeneity()
        r |= {"chi2_het": unequal.statistic, "df_het": unequal.df, "p_het": unequal.p}
        tests.append(
            TestRow(f"Unequal ratios across {spoken(split.title)}", unequal, "Approximate")
        )
        remarks = disagreement("rate ratio", split.labels, within.odds_ratio.value, unequal.p)
        if not np.isnan(unequal.p):
            footnotes.append(("For unequal ratios, p = ", Quantity(unequal.p, Kind.P), "."))
    found = np.hstack([(*part.odds_ratio.limits(level), part.statistic, part.p) for part in parts])
    ratios, p = Estimates(*found[:3]), found[4]
    estimate = row_of(ratios, -1)
    events, times = (with_total(split.sum(x), is_grouped=bool(by)) for x in study.amounts())
    title = name + f" by {spoken(split.title)}" * bool(by)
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
        "Mantel–Haenszel rate ratio" if strata.columns else "Rate ratio",
        {"RR": estimate.value, "lb": estimate.lower, "ub": estimate.upper} | r,
        (
            table(
                "estimates",
                title,
                {"term": labels, **columns},
                headings={"term": split.title, "estimate": "Rate ratio"},
                summary_rows=1,
            ),
            tests_table(tests),
        ),
        _notes(contrast, each, ratios),
        Headline(
            "Mantel–Haenszel rate ratio" if strata.columns and not is_trend else name, *estimate
        ),
        (
            _reading(request, study, contrast, strata, estimate),
            *remarks,
            followed(study, events[-1], times[-1]),
        ),
        (Forest(title, name, labels, *ratios, summary_rows=1),),
        (_method(contrast, strata),),
        paper=PaperTable(
            f"Rate{study.event.after('of')} by {_compared(contrast)}",
            (
                capital(spoken(split.title)),
                "Events",
                study.declared.time_name.capitalize(),
                "Rate ratio",
                "p",
            ),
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
        raise InputError(f"{contrast.note} Or choose two of them with compare().")
    scores = contrast.scores[contrast.codes(study.records)]
    return trend_score(strata.codes, strata.count, scores, events, times, is_time=True)


def _compared(contrast: Coding | Levels) -> str:
    if isinstance(contrast, Levels):
        return f"{spoken(contrast.column.title)}, per {trend_unit(contrast)}"
    yes, no = (name_side(contrast.column, side).values for side in (contrast.yes, contrast.no))
    return f"{spoken(contrast.column.title)}: {yes} against {no}"


def _reading(
    request: Request, study: FollowUp, contrast: Coding | Levels, strata: Strata, ratio: Estimate
) -> Sentence:
    level, rate = request["level"], f"rate{study.event.after('of')}"
    adjustment = f"adjusted for {spoken(strata.title)}" if strata.columns else ""
    if isinstance(contrast, Coding):
        groups = replace(name_groups(request, None, contrast), cases=study.event)
        return sentences.comparison("rate", ratio, level, groups, adjustment=adjustment)
    return sentences.per_unit(f"The {rate} was", ratio, level, trend_unit(contrast), adjustment)


def _notes(contrast: Coding | Levels, each: Score, ratios: Estimates) -> tuple[str, ...]:
    notes = []
    if isinstance(contrast, Levels):
        notes += [
            "The ratio for one unit is a one-step approximation, and differs from a Poisson fit.",
            contrast.note,
            *order_cautions(contrast),
        ]
    informative, count = np.count_nonzero(each.v), len(each.v)
    if informative < count:
        notes.append(
            f"Only {informative:,} of the {count:,} strata contribute information. One does if it "
            "holds an event, and time at two or more levels of the exposure."
        )
    if np.isnan(ratios.lower).any():
        note = "Where a side has zero events, the ratio is 0, infinite or unknown, with no limits."
        notes.append(Caution(note) if np.isnan(ratios.lower[-1]) else note)
    return tuple(notes)


def _method(contrast: Coding | Levels, strata: Strata) -> str:
    if isinstance(contrast, Levels):
        estimate = "The rate ratio per unit was approximated from the score statistic for trend"
        estimate += f", within strata of {spoken(strata.title)}" * bool(strata.columns)
    elif strata.columns:
        estimate = (
            f"Rate ratios were combined over {spoken(strata.title)} by the Mantel–Haenszel method"
        )
    else:
        estimate = "The two rates were compared by their ratio"
    return f"{estimate}, with limits and a test based on the score variance."


STMH = Analysis(
    "stmh",
    (MHODDS.declared["exposure"], replace(MHODDS.declared["adjust"], help="The confounders.")),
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
    example="sysuse diet\n"
    "stset exit_date, failure(coronary_disease) origin(birth_date) enter(entry_date) "
    "id(id) scale(365.25)\n"
    "stsplit age, at(40(10)70) trim\n"
    "stmh energy_intake job, by(age) evalue",
)
