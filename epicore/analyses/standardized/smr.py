"""smr and smri: observed cases against those expected at reference rates."""

from dataclasses import replace

import numpy as np

from epicore.analyses.command import Analysis, Calculator
from epicore.analyses.common.outcome import stratifiers
from epicore.analyses.standardized import outputs
from epicore.analyses.standardized.populations import cases_and_sizes, group_named, reference_rates
from epicore.analyses.standardized.rate_tables import PER, observed_and_expected
from epicore.dataset.coding import leave_out_unsure
from epicore.dataset.records import Records
from epicore.dataset.strata import Strata, stratify
from epicore.errors import InputError
from epicore.messages import footnote, msg, note, option, quoted, warning
from epicore.methods.tables import Floats, floats
from epicore.presentation.findings import Findings
from epicore.syntax import options
from epicore.syntax.declaration import QUALIFIERS, Option, Request, argument
from epicore.syntax.kinds import COUNT, POSITIVE, VALUES, VARIABLE, VARIABLES


def analyse(request: Request, records: Records) -> Findings:
    time = records.data.variable(request["time"])
    if not (request["rate"] or request["base"]):
        raise InputError(
            msg(
                "Give the reference rates in {rate}, or the group that has them in {base}.",
                rate=option("rate"),
                base=option("base"),
            )
        )
    by, needed = stratifiers(request, records)
    strata = records.data.expand(request["strata"] or ())
    for column in strata:
        leave_out_unsure(records, column)
    cases, times = cases_and_sizes(request, records, time, *needed, *strata)
    groups = stratify(records, by)
    if request["base"]:
        return _against_group(request, records, groups, stratify(records, strata), cases, times)
    rate = records.data.variable(request["rate"])
    if rate.name in (time.name, records.data.variable(request["case"]).name):
        raise InputError(
            msg("{name} cannot have two roles. Choose another column.", name=quoted(rate.name))
        )
    expected = times * reference_rates(records, rate) / request["per"]
    records.note(
        note(
            "rate-unit",
            msg(
                "The rates in {name} were taken to be per {per:,.12g}.",
                name=quoted(rate.name),
                per=request["per"],
            ),
        )
    )
    if (timeless := (cases > 0) & (times == 0)).any():
        cell = records.cell(time, records.spread(timeless))
        records.note(
            warning(
                "cases-without-time",
                msg("{cell} That row has cases. They count, but add nothing expected.", cell=cell),
            )
        )
    return observed_and_expected(
        groups.title,
        groups.labels if by else (),
        groups.sum(cases),
        groups.sum(expected),
        request["level"],
        exact=True,
    )


def _against_group(
    request: Request, records: Records, groups: Strata, strata: Strata, cases: Floats, times: Floats
) -> Findings:
    """Every other group, at the rates that one group has in each stratum."""
    base = group_named(groups, request["base"])
    is_base, name = groups.codes == base, quoted(groups.labels[base])
    base_cases, base_time = strata.sum(cases * is_base), strata.sum(times * is_base)
    if (lacking := (base_time == 0) & (strata.sum(times + cases) > 0)).any() or groups.count < 2:
        raise InputError(
            msg(
                "{group} has no rate in {strata}. Give it a population there, or merge those "
                "strata.",
                group=name,
                strata=strata.listing(lacking),
            )
            if lacking.any()
            else msg("There is no other group to compare with {group}.", group=name)
        )
    rates = np.divide(base_cases, base_time, out=np.zeros(strata.count), where=base_time > 0)
    others = np.delete(np.arange(groups.count), base)
    observed, expected = (groups.sum(each)[others] for each in (cases, times * rates[strata.codes]))
    records.note(
        footnote(
            "reference-group",
            msg(
                "The expected cases are at the rates of {group} by {strata}, which were taken as "
                "known without error.",
                group=name,
                strata=strata.names,
            ),
        )
    )
    return observed_and_expected(
        groups.title,
        [groups.labels[at] for at in others],
        observed,
        expected,
        request["level"],
        exact=True,
    )


SMR = Analysis(
    "smr",
    (
        argument(
            "case", VARIABLE, msg("Cases"), msg("Each row's number of cases, or whether it is one.")
        ),
        argument(
            "time", VARIABLE, msg("Person-time"), msg("Each row's time at risk, or its population.")
        ),
    ),
    (
        *QUALIFIERS,
        Option(
            "rate",
            VARIABLE,
            msg("Reference rates"),
            msg("A column with the rate that each row would have in the reference population."),
            short="r",
        ),
        Option(
            "base",
            VALUES,
            msg("Reference group"),
            msg("The group whose rates the others are compared with."),
            conflicts=("rate", "per"),
            needs=("strata",),
        ),
        Option(
            "strata",
            VARIABLES,
            msg("Standardize for"),
            msg("Usually one column of age bands."),
            needs=("base",),
        ),
        replace(
            options.BY[0],
            label=msg("Groups"),
            help=msg("Each combination gets a ratio of its own."),
        ),
        options.BY[1],
        replace(PER, label=msg("The reference rates are per"), help=msg("Such as 1000 or 100000.")),
        options.LEVEL,
        *options.OUTCOME_CODING,
    ),
    analyse,
    doc="""Compare the cases observed with those expected at reference rates.

    >>> births = epicore.sample("birth_order")
    >>> first = epicore.smr(
    ...     births, "cases", "births", rate="michigan_rate", per=100000, if_="birth_order == 1"
    ... )
    >>> round(first.r["smr"], 2)
    1.04
    """,
    example="sysuse birth_order\nsmr cases births, rate(michigan_rate) by(birth_order) per(100000)",
    person_time="time",
    outputs=outputs.SMR,
)
SMRI = Calculator(
    "smri",
    (
        argument("observed", COUNT, msg("Observed cases")),
        argument("expected", POSITIVE, msg("Expected cases")),
    ),
    (options.LEVEL,),
    lambda request: observed_and_expected(
        "",
        (),
        floats(request["observed"]),
        floats(request["expected"]),
        request["level"],
        exact=True,
    ),
    doc="""Compare a number of cases with the number expected.

    >>> round(epicore.smri(255, 238).r["ub_smr"], 4)
    1.2113
    """,
    example="smri 255 238",
    outputs=outputs.SMR,
)
