"""stir: the tables of ir, from declared follow-up."""

from dataclasses import replace

from epicore.analyses.command import Analysis
from epicore.analyses.follow_up import outputs
from epicore.analyses.follow_up.follow_up_notes import with_rows_left_out
from epicore.analyses.follow_up.person_time import follow
from epicore.analyses.two_by_two import ir
from epicore.analyses.two_by_two.counting import tabulate_rates
from epicore.dataset.column import Column
from epicore.dataset.follow_up import END, EVENT, START
from epicore.dataset.records import Records
from epicore.messages import as_label, msg
from epicore.presentation.findings import Findings
from epicore.syntax import options
from epicore.syntax.declaration import Option, Request

_TIME = "_t - _t0"


def analyse(request: Request, records: Records) -> Findings:
    data = records.data
    strata = [] if request["missing"] else data.expand(request["strata"] or ())
    study = follow(request, records, [data.variable(request["exposure"]), *strata])
    study.amounts()
    times = data.numbers(data.variables[END]) - data.numbers(data.variables[START])
    # As typed data, the events are counts with no need of a note that says so.
    events = replace(data.variables[EVENT], typed=True)
    records.data = data.with_variable(
        Column(_TIME, times, as_label(msg("Person-time")))
    ).with_variable(events)
    given = {("by" if name == "strata" else name): value for name, value in request.given.items()}
    if "by" in given:
        given["by"] = [column.name for column in data.expand(given["by"])]
    as_ir = ir.IR.request(given | {"case": EVENT, "time": _TIME})
    rates = tabulate_rates(as_ir, records)
    cases = replace(rates.groups.cases, side=study.event.side)
    rates = replace(rates, groups=replace(rates.groups, cases=cases))
    return with_rows_left_out(ir.analyse(rates, as_ir), study)


def _with_strata(option: Option) -> Option:
    def renamed(names: tuple[str, ...]) -> tuple[str, ...]:
        return tuple("strata" if name == "by" else name for name in names)

    if option.name == "by":
        return replace(option, name="strata", short="s")
    place = "options" if option.place == "by" else option.place
    return replace(
        option, needs=renamed(option.needs), conflicts=renamed(option.conflicts), place=place
    )


STIR = Analysis(
    "stir",
    (options.EXPOSURE,),
    tuple(_with_strata(each) for each in ir.IR.options if each not in options.OUTCOME_CODING),
    analyse,
    doc="""Compare two incidence rates as `ir` does, from declared follow-up.

    >>> declared = "stset exit_date, failure(coronary_disease) origin(entry_date) scale(365.25)"
    >>> men = epicore.prepare(epicore.sample("diet"), declared)
    >>> round(epicore.stir(men, "energy_intake").r["irr"], 3)
    0.52
    """,
    example=(
        "sysuse diet\n"
        "stset exit_date, failure(coronary_disease) origin(entry_date) scale(365.25)\n"
        "stir energy_intake, strata(job)"
    ),
    needs_stset=True,
    outputs=outputs.STIR,
)
