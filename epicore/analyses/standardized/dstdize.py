"""dstdize: directly standardized rates."""

from dataclasses import replace

import numpy as np

from epicore.analyses.command import Analysis
from epicore.analyses.standardized.populations import Populations, tabulate_populations
from epicore.analyses.standardized.rate_tables import PER, Per, row_of
from epicore.dataset.notes import Caution
from epicore.dataset.records import Records
from epicore.errors import quoted
from epicore.methods.poisson import standardized_rates
from epicore.methods.tables import Estimates, Floats, quietly
from epicore.presentation.findings import Findings, Headline, Kind, Quantity, Sentence, Table
from epicore.presentation.paper import Line, PaperTable, WithLimits
from epicore.presentation.speech import capital, spoken
from epicore.presentation.tables import stored, table
from epicore.syntax import options
from epicore.syntax.declaration import QUALIFIERS, Option, Request, argument
from epicore.syntax.kinds import VALUES, VARIABLE, VARIABLES

_GAMMA = "by the gamma method of Fay and Feuer (1997)"
_TRUNCATED = "The rates were truncated to ages {ages}, with the standard's weights for those ages."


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
    by = f" by {spoken(study.groups.title)}" * bool(study.groups.columns)
    ages = f" at ages {study.truncated_to}" * bool(study.truncated_to)
    how = f"standardized for {spoken(study.strata_title)} to {study.standard}"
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
    rate_headings = (f"Crude rate{per.words}", f"Standardized rate{per.words}")
    name = f"Standardized rate{ages}" + f", {labels[0]}," * bool(study.groups.columns)
    truncation = [_TRUNCATED.format(ages=study.truncated_to)] * bool(ages)
    return Findings(
        "Directly standardized rates",
        r,
        (_rates(study, per, crude, error, normal, gamma), _strata(study, per)),
        _notes(study),
        Headline(name + per.words, *first, per.kind),
        (_reading(study, per, crude, gamma, level, how), *((each,) for each in truncation)),
        (per.forest(f"Standardized rate{ages}{by}", "Standardized rate", labels, gamma),),
        (f"Rates were directly {how}, with limits {_GAMMA}.", *truncation),
        paper=PaperTable(
            f"Crude and standardized rates{ages}{by}",
            (capital(spoken(study.groups.title)), "Cases", "Population", *rate_headings),
            lines,
            (f"Directly {how}. Limits are {_GAMMA}.", *truncation),
        ),
    )


def _rates(
    study: Populations, per: Per, crude: Floats, error: Floats, normal: Estimates, gamma: Estimates
) -> Table:
    """Each group has a row for either kind of limits."""

    def rows(first: Floats, second: Floats | None = None) -> Floats:
        return np.column_stack([first, first if second is None else second]).ravel()

    columns = {
        "term": [label for label in study.group_labels for _ in range(2)],
        "cases": rows(study.cases.sum(axis=1)),
        "population": rows(study.sizes.sum(axis=1)),
        "crude": rows(crude),
        **dict(zip(("estimate", "lower", "upper"), map(rows, normal, gamma), strict=True)),
        "se": rows(error, np.full(len(error), np.nan)),
        "method": ["Normal", "Gamma"] * len(crude),
    }
    return table(
        "rates",
        "Standardized rates",
        columns,
        kind=per.kind,
        kinds={"cases": Kind.COUNT, "population": Kind.AMOUNT},
        headings={
            "term": study.groups.title,
            "crude": f"Crude rate{per.words}",
            "estimate": f"Standardized rate{per.words}",
            "se": "Standard error",
        },
    )


@quietly
def _strata(study: Populations, per: Per) -> Table:
    groups = study.group_labels
    labels = [
        f"{group}: {stratum}" if study.groups.columns else stratum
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
        f"Rates by {spoken(study.strata_title)}",
        columns,
        kind=per.kind,
        kinds={"cases": Kind.COUNT, "population": Kind.AMOUNT, "weight": Kind.PROPORTION},
        headings={
            "term": study.strata_title,
            "rate": f"Rate{per.words}",
            "weight": "Share of the standard",
        },
    )


def _reading(
    study: Populations, per: Per, crude: Floats, gamma: Estimates, level: float, how: str
) -> Sentence:
    start, labels = f"{capital(how)}, the rate ", study.group_labels
    if len(labels) == 1:
        rate = per.stated(row_of(gamma, 0), level)
        return (f"{start}was ", *rate, ", against a crude ", Quantity(crude[0], per.kind), ".")
    low, *_, high = np.argsort(gamma.value, kind="stable").tolist()
    return (
        start + ("was " if len(labels) == 2 else "ran from "),
        *per.stated(row_of(gamma, low), level),
        f" in {quoted(labels[low])} {'and' if len(labels) == 2 else 'to'} ",
        *per.stated(row_of(gamma, high), level),
        f" in {quoted(labels[high])}.",
    )


def _notes(study: Populations) -> tuple[str, ...]:
    notes = [
        "The headline, figure and paper table have gamma limits, which hold with few cases. Stata "
        "gives the normal ones."
    ]
    if (overfull := study.cases > study.sizes).any():
        notes.append(
            Caution(
                f"There are more cases than population in {study.cells(overfull)}, so there are "
                "no normal limits. Check that the two are not swapped, or in different units."
            )
        )
    if len(study.strata_labels) == 1:
        notes.append(Caution("There is only one stratum, so standardizing changes nothing."))
    return tuple(notes)


DSTDIZE = Analysis(
    "dstdize",
    (
        argument("case", VARIABLE, "Cases", "Each row's number of cases, or whether it is one."),
        argument("population", VARIABLE, "Population", "Each row's people, or its person-time."),
        argument("strata", VARIABLES, "Standardize for", "Usually one column of age bands."),
    ),
    (
        *QUALIFIERS,
        replace(options.BY[0], label="Groups", help="Each combination gets a rate of its own."),
        options.BY[1],
        Option(
            "standard",
            VARIABLE,
            "Standard population",
            "who, esp2013, segi or us2000, or a column with one weight for each stratum. By "
            "default, all the groups together.",
            short="s",
            conflicts=("base",),
        ),
        Option(
            "base",
            VALUES,
            "Group to standardize to",
            "The group whose population is the standard.",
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
    example="sysuse birth_order\n"
    "dstdize cases births age, by(birth_order) standard(who) per(100000)",
)
