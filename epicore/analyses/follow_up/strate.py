"""strate and stptime: rates from declared follow-up, with their ratios or their SMRs."""

from dataclasses import replace

import numpy as np

from epicore.analyses.command import Analysis
from epicore.analyses.follow_up import outputs
from epicore.analyses.follow_up.follow_up_notes import followed, with_rows_left_out
from epicore.analyses.follow_up.person_time import FollowUp, follow
from epicore.analyses.follow_up.rate_ratio_tables import with_rate_ratios
from epicore.analyses.follow_up.rate_ratios import rate_ratios
from epicore.analyses.standardized.populations import reference_rates
from epicore.analyses.standardized.rate_tables import (
    PER,
    Per,
    observed_and_expected,
    row_of,
    with_total,
)
from epicore.dataset import limits
from epicore.dataset.column import Column
from epicore.dataset.levels import Levels, order_levels
from epicore.dataset.records import Records
from epicore.dataset.strata import Strata, stratify
from epicore.errors import InputError
from epicore.messages import Text, msg, note, option, quoted
from epicore.methods.poisson import count_over
from epicore.presentation.comparisons import Frequency, title_by
from epicore.presentation.findings import Findings, Headline, Kind, Quantity
from epicore.presentation.paper import Line, PaperTable, WithLimits
from epicore.presentation.tables import table
from epicore.syntax import options
from epicore.syntax.declaration import QUALIFIERS, Option, Request, argument
from epicore.syntax.kinds import FLAG, VARIABLE, VARIABLES, Values

_OF_RATIOS = ("base", "adjust", "levels", "scores")


def analyse(request: Request, records: Records) -> Findings:
    columns, adjust = (records.data.expand(request[name] or ()) for name in ("groups", "adjust"))
    if both := [column.name for column in columns if column in adjust]:
        raise InputError(
            msg("{both} is compared, so it cannot also be adjusted for.", both=quoted(both[0]))
        )
    study = follow(request, records, [*columns, *adjust])
    groups, levels = _groups(request, records, columns)
    findings = _rates(request, study, groups)
    if request["smr"]:
        findings = _against_reference(request, study, groups, findings)
    elif levels is not None:
        named = request["base"]
        base = levels.position(named[0], "base") if named else levels.reference(records)
        controls = [stratify(records, each) for each in ([[], adjust] if adjust else [[]])]
        if controls[-1].count * len(levels) > 10 * limits.STRATA:
            raise InputError(msg("There are too many categories and strata. Group some of them."))
        places, amounts, level = levels.codes(records), study.amounts(), request["level"]
        found = [rate_ratios(levels, places, base, strata, amounts, level) for strata in controls]
        findings = with_rate_ratios(findings, levels, base, found, controls[-1].names, level)
    return with_rows_left_out(findings, study)


def _groups(
    request: Request, records: Records, columns: list[Column]
) -> tuple[Strata, Levels | None]:
    """The lines of the table. Those of one column are also levels, to be compared."""
    groups = stratify(records, columns)
    if len(columns) == 1 and 1 < groups.count <= limits.CATEGORIES and not request["smr"]:
        levels = order_levels(records, columns[0], request["levels"], request["scores"])
        in_order = Strata(groups.columns, levels.codes(records), len(levels), (levels.members,))
        return in_order, levels if len(levels) > 1 else None
    if given := [name for name in _OF_RATIOS if name in request.given]:
        raise InputError(
            msg(
                "{option} is for rate ratios, which need the rates of just one column, with from "
                "2 to {categories} categories.",
                option=option(given[0]),
                categories=limits.CATEGORIES,
            )
        )
    return groups, None


def _rates(request: Request, study: FollowUp, groups: Strata) -> Findings:
    level, per, is_grouped = request["level"], Per(request["per"]), bool(groups.columns)
    labels = [*(groups.labels if is_grouped else ()), msg("All")]
    events, times = (with_total(groups.sum(x), is_grouped=is_grouped) for x in study.amounts())
    people = study.people(groups.codes, groups.count)
    people = np.append(people, study.people()) if is_grouped else people
    rates = per.scaled(count_over(events, times, level, exact=bool(request["exact"])))
    whole, time_name = row_of(rates, -1), study.declared.time_name
    event = study.event.outcome
    title = (
        title_by(Frequency.RATE, event, groups.names)
        if is_grouped
        else msg("Rate of {outcome}", outcome=event)
    )
    method = (
        msg(
            "Rates were events divided by {unit}, with exact Poisson confidence intervals.",
            unit=time_name,
        )
        if request["exact"]
        else msg(
            "Rates were events divided by {unit}, with confidence intervals on the log scale.",
            unit=time_name,
        )
    )
    notes, footnotes = [], []
    if not (events.all() or request["exact"]):
        notes.append(
            note(
                "zero-cell",
                msg(
                    "A rate of zero has no confidence interval on the log scale. The exact method "
                    "gives an upper limit."
                ),
            )
        )
    if is_grouped and people[:-1].sum() > people[-1]:
        footnotes.append(
            note("people-move", msg("People count in each category in which they spent time."))
        )
    lines = [
        Line(
            label,
            (
                Quantity(people[at], Kind.COUNT),
                Quantity(events[at], Kind.COUNT),
                Quantity(times[at]),
                WithLimits(*row_of(rates, at), per.kind),
            ),
            "summary" if is_grouped and at == groups.count else "plain",
        )
        for at, label in enumerate(labels)
    ]
    headings: dict[str, Text] = {
        "term": groups.title,
        "people": msg("People"),
        "cases": msg("Events"),
        "time": study.declared.time_heading,
        "estimate": per.of(msg("Rate")),
    }
    counts = {"term": labels, "people": people, "cases": events, "time": times}
    name = per.of(
        msg("Overall rate") if is_grouped else msg("Rate"), time_name if study.declared.unit else ""
    )
    return Findings(
        msg("Rates"),
        {"failures": events[-1], "ptime": times[-1], "N_sub": people[-1]}
        | dict(zip(("rate", "lb", "ub"), whole, strict=True)),
        (
            table(
                "rates",
                title,
                counts | dict(zip(("estimate", "lower", "upper"), rates, strict=True)),
                kind=per.kind,
                kinds={"people": Kind.COUNT, "cases": Kind.COUNT, "time": Kind.RATIO},
                headings=headings,
                summary_rows=int(is_grouped),
            ),
        ),
        (*notes, *footnotes),
        Headline(name, *whole, per.kind),
        (followed(study, events[-1], times[-1]),),
        (per.forest(title, msg("Rate"), labels, rates, summary_rows=1),),
        (method,),
        paper=PaperTable(title, tuple(headings.values()), lines, [method, *footnotes]),
    )


def _against_reference(
    request: Request, study: FollowUp, groups: Strata, rates: Findings
) -> Findings:
    column, (events, times) = study.records.data.variable(request["smr"]), study.amounts()
    expected = times * reference_rates(study.records, column) / request["per"]
    ratios = observed_and_expected(
        groups.title,
        groups.labels if groups.columns else (),
        groups.sum(events),
        groups.sum(expected),
        request["level"],
        exact=bool(request["exact"]),
    )
    said = msg(
        "The rates in {name} were taken to be per {per:,.12g} {unit}.",
        name=quoted(column.name),
        per=request["per"],
        unit=study.declared.time_name,
    )
    return ratios.plus(replace(rates, headline=None, notes=(note("rate-unit", said), *rates.notes)))


STRATE = Analysis(
    "strate",
    (
        argument(
            "groups",
            VARIABLES,
            msg("Rates by"),
            msg("Each combination gets a rate. With one column, its categories are also compared."),
            required=False,
        ),
    ),
    (
        *QUALIFIERS,
        PER,
        Option(
            "exact",
            FLAG,
            msg("Exact confidence intervals"),
            msg("Poisson intervals, which suit few events."),
            short="e",
        ),
        Option(
            "smr",
            VARIABLE,
            msg("Reference rates"),
            msg("A column of rates to compare with, in the unit of the rates shown."),
            conflicts=_OF_RATIOS,
        ),
        Option(
            "base",
            Values(count=1),
            msg("Reference category"),
            msg("By default, the first."),
            short="b",
        ),
        Option(
            "adjust",
            VARIABLES,
            msg("Adjust for"),
            msg("Adds Mantel–Haenszel rate ratios, within the combinations of these columns."),
            short="adj",
        ),
        *options.LEVELS,
        options.LEVEL,
    ),
    analyse,
    doc="""Tabulate rates from the follow-up that `stset` declared, and compare them.

    >>> declared = "stset exit_date, failure(coronary_disease) origin(entry_date) scale(365.25)"
    >>> men = epicore.prepare(epicore.sample("diet"), declared)
    >>> round(epicore.strate(men, "job", per=1000).r["rate"], 2)
    9.99
    """,
    example=(
        "sysuse diet\n"
        "stset exit_date, failure(coronary_disease) origin(birth_date) enter(entry_date) id(id) "
        "scale(365.25)\n"
        "stsplit age, at(40(10)70) trim\n"
        "strate age, per(1000) adjust(job)"
    ),
    needs_stset=True,
    outputs=outputs.STRATE,
)


def _person_time(request: Request, records: Records) -> Findings:
    columns = records.data.expand(request["by"] or ())
    study = follow(request, records, columns)
    return with_rows_left_out(_rates(request, study, stratify(records, columns)), study)


STPTIME = Analysis(
    "stptime",
    (),
    (
        *QUALIFIERS,
        Option("by", VARIABLES, msg("Rates by")),
        PER,
        STRATE.declared["exact"],
        options.LEVEL,
    ),
    _person_time,
    doc="Give the person-time, the events and the rate in the follow-up that `stset` declared.",
    example=(
        "sysuse leukemia\n"
        "stset weeks, failure(relapsed) unit(weeks)\n"
        "stptime, by(treatment) per(100)"
    ),
    needs_stset=True,
    outputs=outputs.STRATE,
)
