"""attackrates and cfr: the share of people who fell ill, or of cases who died, by group."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from epicore.analyses.command import Analysis
from epicore.analyses.common.level_plot import level_plot
from epicore.analyses.common.outcome import read_outcome
from epicore.analyses.outbreak import outputs
from epicore.analyses.outbreak.case_rows import CASE_OPTIONS, only_cases
from epicore.dataset.coding import Role, code
from epicore.dataset.records import Records
from epicore.dataset.strata import Strata, stratify
from epicore.errors import InputError
from epicore.messages import (
    Message,
    Text,
    case_count,
    cut_short,
    footnote,
    msg,
    person_count,
    plural,
    quoted,
    warning,
)
from epicore.methods.proportions import exact_proportion
from epicore.methods.tables import Estimate, Estimates, Floats
from epicore.presentation.comparisons import interval
from epicore.presentation.findings import Findings, Headline, Kind, Quantity
from epicore.presentation.paper import MOST_LINES, Line, PaperTable, WithLimits
from epicore.presentation.tables import stored, table
from epicore.syntax import options
from epicore.syntax.declaration import QUALIFIERS, Option, Request, argument
from epicore.syntax.kinds import VALUES, VARIABLE, VARIABLES

_METHOD = msg("Confidence intervals were exact (Clopper–Pearson).")
_DEATH = Role("died", "survived", msg("died"), msg("survived"))


class Words(NamedTuple):
    key: str
    measure: Message
    part: Message
    whole: Message
    reading: Message


_ATTACK = Words(
    "ar",
    msg("Attack rate"),
    msg("Cases"),
    msg("People"),
    msg("There were {part} among {whole}, an attack rate of {share} ({interval})."),
)
_FATALITY = Words(
    "cfr",
    msg("Case fatality"),
    msg("Deaths"),
    msg("Cases with a known outcome"),
    msg(
        "There were {part} among {whole} with a known outcome, a case fatality of {share} "
        "({interval})."
    ),
)


def _findings(
    words: Words,
    groups: Strata,
    parts: Floats,
    wholes: Floats,
    level: float,
    said: dict[str, Message],
) -> Findings:
    """`parts` and `wholes` have each group's count, if there are groups, and then that of all."""
    labels: list[Text] = [*(groups.labels if groups.columns else ()), msg("All")]
    shares = exact_proportion(parts, wholes, level)
    found = Estimates(*(np.where(wholes > 0, each, np.nan) for each in shares))
    whole = Estimate(*(float(each[-1]) for each in found))
    # Among a whole population, a percentage would round to nothing.
    kind = Kind.RATE if whole.value < 0.005 and wholes[-1] > 1000 else Kind.PERCENT
    title = (
        msg("{measure} by {heading}", measure=words.measure, heading=groups.names)
        if groups.columns
        else words.measure
    )
    lines = [
        Line(
            label,
            (
                Quantity(parts[at], Kind.COUNT),
                Quantity(wholes[at], Kind.COUNT),
                WithLimits(found.value[at], found.lower[at], found.upper[at], kind),
            ),
            "summary" if at and at == len(labels) - 1 else "plain",
        )
        for at, label in enumerate(labels)
    ]
    columns = {
        "term": labels,
        "cases": parts,
        "total": wholes,
        **dict(zip(("estimate", "lower", "upper"), found, strict=True)),
    }
    return Findings(
        words.measure,
        {"N": wholes[-1], "cases": parts[-1], **stored(words.key, whole)},
        (
            table(
                "estimates",
                title,
                columns,
                kind=kind,
                kinds={"cases": Kind.COUNT, "total": Kind.COUNT},
                headings={
                    "term": groups.title,
                    "cases": words.part,
                    "total": words.whole,
                    "estimate": words.measure,
                },
                summary_rows=int(len(labels) > 1),
            ),
        ),
        (),
        Headline(words.measure, *whole, kind),
        (
            words.reading.with_values(
                share=Quantity(whole.value, kind), interval=interval(whole, level, kind), **said
            ),
        ),
        (replace(level_plot(title, labels, found, kind), summary_rows=int(len(labels) > 1)),),
        (msg("Proportions had exact (Clopper–Pearson) confidence intervals."),),
        paper=PaperTable(
            title,
            [groups.title, words.part, words.whole, words.measure],
            [*lines[:-1][:MOST_LINES], lines[-1]],
            [_METHOD, *[cut_short(MOST_LINES, groups.count)] * (groups.count > MOST_LINES)],
        ),
    )


def _groups(request: Request, records: Records) -> Strata:
    """People whose group is not known have a row of their own, so that the total is everyone's."""
    columns = records.data.expand(request["by"] or ())
    for column in columns:
        records.note(*column.notes, *column.unsure_notes)
    return stratify(records, [column.without_unsure() for column in columns])


def _with_total(groups: Strata, amounts: Floats) -> Floats:
    sums = groups.sum(amounts)
    return np.append(sums, sums.sum()) if groups.columns else sums


def _attack_rates(request: Request, records: Records) -> Findings:
    if request["population"]:
        return _in_population(request, records)
    cases, people = read_outcome(request, records).amounts(records)
    groups = _groups(request, records)
    said = {"part": case_count(cases.sum()), "whole": person_count(people.sum())}
    return _findings(
        _ATTACK,
        groups,
        _with_total(groups, cases),
        _with_total(groups, people),
        request["level"],
        said,
    )


def _in_population(request: Request, records: Records) -> Findings:
    """A place with no cases has a row with no outcome, and its population must still count."""
    size = records.data.variable(request["population"])
    groups, known = _groups(request, records), records.fork()
    is_case = np.zeros(len(records.data))
    amounts = read_outcome(request, known).amounts(known)[0]
    is_case[known.spread(np.ones(len(known), dtype=np.bool_))] = amounts
    records.note(*(each for each in known.notes if each.code != "excluded"), *size.notes)
    cases, sizes = (
        groups.sum(records.take(is_case)),
        np.nan_to_num(records.take(records.data.numbers(size))),
    )
    # Those whose place is not known have no one population.
    is_placed = ~np.any([records.take(column.missing) for column in groups.columns], axis=0)
    people = groups.constant(sizes * is_placed, size, msg("A population"))
    if (wrong := (cases > people) & (people != 0)).any() or not people.any():
        raise InputError(
            msg(
                "There are more cases than population in {groups}. Check {name}.",
                groups=groups.listing(wrong | (not people.any())),
                name=quoted(size.name),
            )
        )
    if (unplaced := (people == 0) & (cases > 0)).any():
        records.note(
            warning(
                "no-population",
                msg(
                    "There is no population for {groups}. Their cases count in the total alone.",
                    groups=groups.listing(unplaced),
                ),
            )
        )
    said = {"part": case_count(cases.sum()), "whole": person_count(people.sum())}
    words = _ATTACK._replace(whole=msg("Population"))
    return _findings(
        words,
        groups,
        np.append(cases, cases.sum()),
        np.append(people, people.sum()),
        request["level"],
        said,
    )


def _case_fatality(request: Request, everyone: Records) -> Findings:
    records = only_cases(request, everyone)
    outcome, before = records.data.variable(request["outcome"]), records.people()
    records.require(outcome)
    coding = code(records, outcome, _DEATH, request["died"], request["survived"])
    cases, groups = records.weighted(np.ones(len(records))), _groups(request, records)
    deaths = cases * coding.is_yes(records)
    everyone.note(*records.notes)
    if unknown := before - cases.sum():
        everyone.note(
            footnote(
                "unknown-outcome",
                plural(
                    "The outcome of {count} more case was not known.",
                    "The outcome of {count} more cases was not known.",
                    unknown,
                ),
            )
        )
    said = {
        "part": plural("{count} death", "{count} deaths", deaths.sum()),
        "whole": case_count(cases.sum()),
    }
    return _findings(
        _FATALITY,
        groups,
        _with_total(groups, deaths),
        _with_total(groups, cases),
        request["level"],
        said,
    )


_BY = Option("by", VARIABLES, msg("Place or group"), msg("Each gets a row of its own."))
ATTACKRATES = Analysis(
    "attackrates",
    (options.CASE,),
    (
        *QUALIFIERS,
        _BY,
        Option(
            "population",
            VARIABLE,
            msg("Population"),
            msg("A column that holds the population of each row's place or group."),
            short="pop",
            needs=("by",),
        ),
        options.LEVEL,
        *options.OUTCOME_CODING,
    ),
    _attack_rates,
    doc="""Give the attack rate, overall and by place or group.

    >>> round(epicore.attackrates(epicore.sample("oswego"), "ill").r["ar"], 3)
    0.613
    """,
    example="sysuse oswego\nattackrates ill, by(sex)",
    rows_are_people=True,
    outputs=outputs.ATTACKRATES,
)
CFR = Analysis(
    "cfr",
    (
        argument(
            "outcome", VARIABLE, msg("Died or survived"), msg("The column that says who died.")
        ),
    ),
    (
        *QUALIFIERS,
        _BY,
        Option("died", VALUES, msg("Died means"), msg("The values that mean a death.")),
        Option(
            "survived",
            VALUES,
            msg("Survived means"),
            msg("With both sides given, other values are outcomes not yet known."),
        ),
        *CASE_OPTIONS,
        options.LEVEL,
    ),
    _case_fatality,
    doc="Give the case fatality among the cases whose outcome is known.",
    example="sysuse ugdp\ncfr died [fw=count], by(age)",
    rows_are_people=True,
    outputs=outputs.CFR,
)
