"""dstdize: directly standardized rates."""

from dataclasses import replace

import numpy as np

from epicore.analyses.command import Analysis
from epicore.analyses.standardized import outputs
from epicore.analyses.standardized.populations import Populations, group_named, tabulate_populations
from epicore.analyses.standardized.rate_tables import PER, Per, row_of
from epicore.dataset.records import Records
from epicore.dataset.side_names import level_label
from epicore.messages import Message, Note, Text, joined, msg, note, quoted, warning
from epicore.methods.poisson import standardized_rate_ratios, standardized_rates
from epicore.methods.tables import Estimate, Estimates, Floats, quietly
from epicore.presentation.findings import Findings, Headline, Kind, Quantity, Table
from epicore.presentation.paper import REFERENCE, Line, PaperTable, WithLimits
from epicore.presentation.tables import EstimateRow, estimates_table, stored, table
from epicore.syntax import options
from epicore.syntax.declaration import QUALIFIERS, Option, Request, argument
from epicore.syntax.kinds import VALUES, VARIABLE, VARIABLES

_GAMMA = msg("Confidence intervals are by the gamma method of Fay and Feuer (1997).")
_RATIO = msg("Standardized rate ratio")


def analyse(request: Request, records: Records) -> Findings:
    study, level, per = (
        tabulate_populations(request, records),
        request["level"],
        Per(request["per"]),
    )
    found = standardized_rates(study.cases, study.sizes, study.weights, level)
    normal, gamma, error = per.scaled(found.normal), per.scaled(found.gamma), found.error * per.size
    cases, sizes, labels = study.cases.sum(axis=1), study.sizes.sum(axis=1), study.group_labels
    crude, first = per.size * cases / sizes, row_of(gamma, 0)
    r: dict[str, float] = {"k": len(labels)}
    if len(labels) == 1:
        r |= {"crude": crude[0], "se": error[0], "lb_gamma": first.lower, "ub_gamma": first.upper}
        r |= stored("adj", row_of(normal, 0))
    said = {"strata": study.strata_names, "standard": study.standard}
    lines = [
        Line(
            label,
            (
                Quantity(cases[at], Kind.COUNT),
                Quantity(sizes[at], Kind.AMOUNT),
                Quantity(crude[at], per.kind),
                WithLimits(*row_of(gamma, at), per.kind),
            ),
        )
        for at, label in enumerate(labels)
    ]
    rate_headings = per.of(msg("Crude rate")), per.of(msg("Standardized rate"))
    name = _titled(study, msg("Standardized rate"), is_grouped=False)
    truncation = [
        msg(
            "The rates were truncated to ages {ages}, with the standard's weights for those ages.",
            ages=study.truncated_to,
        )
    ] * bool(study.truncated_to)
    method: tuple[Message, ...]
    method = (
        msg("Rates were directly standardized for {strata} to {standard}.", **said),
        _GAMMA,
        *truncation,
    )
    ratios = _ratios(request, study, level)
    headings: list[Text] = [study.groups.title, msg("Cases"), msg("Population"), *rate_headings]
    if ratios:
        method = (
            *method,
            msg("Ratios of standardized rates have confidence intervals on the log scale."),
        )
        headings.append(_RATIO)
        lines = [
            replace(line, cells=(*line.cells, REFERENCE if ratio is None else WithLimits(*ratio)))
            for line, ratio in zip(lines, ratios, strict=True)
        ]
    rows = [
        EstimateRow(label, ratio, msg("Log scale"))
        for label, ratio in zip(labels, ratios, strict=False)
        if ratio
    ]
    r |= stored("srr", rows[0].estimate) if len(rows) == 1 else {}
    return Findings(
        msg("Directly standardized rates"),
        r,
        (
            _rates(study, per, crude, error, normal, gamma),
            _strata(study, per),
            *([estimates_table(rows, "ratios", _RATIO)] if rows else []),
        ),
        _notes(study),
        Headline(
            joined([per.of(name), labels[0] if study.groups.columns else ""], ", "),
            *first,
            per.kind,
        ),
        (_reading(study, per, crude, gamma, level), *truncation),
        (
            per.forest(
                _titled(study, msg("Standardized rate")), msg("Standardized rate"), labels, gamma
            ),
        ),
        method,
        paper=PaperTable(
            _titled(study, msg("Crude and standardized rates")),
            headings,
            lines,
            method,
        ),
    )


def _ratios(request: Request, study: Populations, level: float) -> list[Estimate | None]:
    """Each group against the one that is the standard, or else the first, which has None."""
    if len(study.group_labels) < 2:
        return []
    base = (
        study.group_labels.index(study.groups.labels[group_named(study.groups, request["base"])])
        if request["base"]
        else 0
    )
    found = standardized_rate_ratios(study.cases, study.sizes, study.weights, base, level)
    return [None if at == base else row_of(found, at) for at in range(len(study.group_labels))]


def _titled(study: Populations, title: Message, *, is_grouped: bool = True) -> Message:
    if study.truncated_to:
        title = msg("{title} at ages {ages}", title=title, ages=study.truncated_to)
    if is_grouped and study.groups.columns:
        return msg("{measure} by {heading}", measure=title, heading=study.groups.names)
    return title


def _rates(
    study: Populations, per: Per, crude: Floats, error: Floats, normal: Estimates, gamma: Estimates
) -> Table:
    """Each group has a row for either kind of confidence interval."""

    def rows(first: Floats, second: Floats | None = None) -> Floats:
        return np.column_stack([first, first if second is None else second]).ravel()

    columns = {
        "term": [label for label in study.group_labels for _ in range(2)],
        "cases": rows(study.cases.sum(axis=1)),
        "population": rows(study.sizes.sum(axis=1)),
        "crude": rows(crude),
        **dict(zip(("estimate", "lower", "upper"), map(rows, normal, gamma), strict=True)),
        "se": rows(error, np.full(len(error), np.nan)),
        "method": [msg("Normal"), msg("Gamma")] * len(crude),
    }
    return table(
        "rates",
        msg("Standardized rates"),
        columns,
        kind=per.kind,
        kinds={"cases": Kind.COUNT, "population": Kind.AMOUNT},
        headings={
            "term": study.groups.title,
            "crude": per.of(msg("Crude rate")),
            "estimate": per.of(msg("Standardized rate")),
            "se": msg("Standard error"),
        },
    )


@quietly
def _strata(study: Populations, per: Per) -> Table:
    groups = study.group_labels
    labels = [
        level_label(group, stratum) if study.groups.columns else stratum
        for group in groups
        for stratum in study.strata_labels
    ]
    columns = {
        "term": labels,
        "cases": study.cases.ravel(),
        "population": study.sizes.ravel(),
        "rate": (per.size * study.cases / study.sizes).ravel(),
        "weight": np.tile(study.weights / study.weights.sum(), len(groups)),
    }
    return table(
        "strata_table",
        msg("Rates by {strata}", strata=study.strata_names),
        columns,
        kind=per.kind,
        kinds={"cases": Kind.COUNT, "population": Kind.AMOUNT, "weight": Kind.PROPORTION},
        headings={
            "term": study.strata_title,
            "rate": per.of(msg("Rate")),
            "weight": msg("Share of the standard"),
        },
    )


def _reading(
    study: Populations, per: Per, crude: Floats, gamma: Estimates, level: float
) -> Message:
    said, labels = {"strata": study.strata_names, "standard": study.standard}, study.group_labels
    if len(labels) == 1:
        return msg(
            "Standardized for {strata} to {standard}, the rate was {rate}, against a crude rate "
            "of {crude}.",
            rate=per.stated(row_of(gamma, 0), level),
            crude=per.of(Quantity(crude[0], per.kind)),
            **said,
        )
    low, *_, high = np.argsort(gamma.value, kind="stable").tolist()
    said |= {
        "lowest": per.stated(row_of(gamma, low), level),
        "one": quoted(labels[low]),
        "highest": per.stated(row_of(gamma, high), level),
        "other": quoted(labels[high]),
    }
    if len(labels) == 2:
        return msg(
            "Standardized for {strata} to {standard}, the rate was {lowest} in {one} and "
            "{highest} in {other}.",
            **said,
        )
    return msg(
        "Standardized for {strata} to {standard}, the rate ran from {lowest} in {one} to "
        "{highest} in {other}.",
        **said,
    )


def _notes(study: Populations) -> tuple[Note, ...]:
    notes = [
        note(
            "gamma-intervals",
            msg(
                "The headline, figure and paper table have gamma confidence intervals, which hold "
                "with few cases. Stata gives the normal ones."
            ),
        )
    ]
    if (overfull := study.cases > study.sizes).any():
        notes.append(
            warning(
                "cases-exceed-population",
                msg(
                    "There are more cases than population in {cells}, so there is no normal "
                    "confidence interval. Check that the two are not swapped, or in different "
                    "units.",
                    cells=study.cells(overfull),
                ),
            )
        )
    if len(study.strata_labels) == 1:
        notes.append(
            warning(
                "one-stratum", msg("There is only one stratum, so standardizing changes nothing.")
            )
        )
    return tuple(notes)


DSTDIZE = Analysis(
    "dstdize",
    (
        argument(
            "case", VARIABLE, msg("Cases"), msg("Each row's number of cases, or whether it is one.")
        ),
        argument(
            "population", VARIABLE, msg("Population"), msg("Each row's people, or its person-time.")
        ),
        argument(
            "strata", VARIABLES, msg("Standardize for"), msg("Usually one column of age bands.")
        ),
    ),
    (
        *QUALIFIERS,
        replace(
            options.BY[0], label=msg("Groups"), help=msg("Each combination gets a rate of its own.")
        ),
        options.BY[1],
        Option(
            "standard",
            VARIABLE,
            msg("Standard population"),
            msg(
                "who, esp2013, segi or us2000, or a column with one weight for each stratum. By "
                "default, all the groups together."
            ),
            short="s",
            conflicts=("base",),
        ),
        Option(
            "base",
            VALUES,
            msg("Group to standardize to"),
            msg("The group whose population is the standard."),
            short="ba",
            needs=("by",),
        ),
        PER,
        options.LEVEL,
        *options.OUTCOME_CODING,
    ),
    analyse,
    doc="""Standardize rates directly, to a standard population or to the groups' own.

    >>> births = epicore.sample("birth_order")
    >>> fifth = epicore.dstdize(
    ...     births, "cases", "births", "age", if_="birth_order == 5", standard="all_births"
    ... )
    >>> round(100_000 * fifth.r["adj"], 1)
    75.5
    """,
    example=(
        "sysuse birth_order\ndstdize cases births age, by(birth_order) standard(who) per(100000)"
    ),
    person_time="population",
    outputs=outputs.DSTDIZE,
)
