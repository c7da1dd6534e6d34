"""cstable and cctable: one outcome against each of many exposures."""

from dataclasses import replace
from typing import Any

import numpy as np

from epicore.analyses.command import Analysis
from epicore.counting.groups import Group, Groups
from epicore.counting.outcome import read_outcome, stratifiers
from epicore.counting.two_by_two import tabulate_counts
from epicore.data.coding import EXPOSURE, locate, matching
from epicore.data.dataset import Column
from epicore.data.records import Records
from epicore.errors import InputError, counted, listed, quoted
from epicore.findings import Findings, Headline, Kind, Table, sentences
from epicore.findings.count_tables import has_zero_cell
from epicore.findings.measures import (
    EXACT_ODDS,
    ODDS_RATIO,
    RISK_RATIO,
    Interval,
    Measure,
    odds_interval,
)
from epicore.findings.plots import Forest
from epicore.findings.tables import table
from epicore.findings.two_by_two.one_table import association_tests
from epicore.methods.association import mantel_haenszel_test
from epicore.methods.exact import Conditional, is_affordable
from epicore.methods.tables import Counts, Estimate, quietly
from epicore.syntax import options
from epicore.syntax.declaration import QUALIFIERS, Option, Request, argument
from epicore.syntax.kinds import VARIABLES, Choice

_SIDES = (EXPOSURE.yes, EXPOSURE.no)
_PARTS = ("estimate", "lower", "upper")
_HEADINGS = {
    "term": "Exposure",
    "n": "Subjects used",
    "exposed": "Exposed",
    "exposed_cases": "Exposed cases",
    "exposed_risk": "Attack rate, exposed",
    "unexposed": "Unexposed",
    "unexposed_cases": "Unexposed cases",
    "unexposed_risk": "Attack rate, unexposed",
    "cases": "Cases",
    "controls": "Controls",
    "exposed_controls": "Exposed controls",
    "cases_share": "Share of cases exposed",
    "controls_share": "Share of controls exposed",
}
_SHARES = ("exposed_risk", "unexposed_risk", "cases_share", "controls_share")


def analyse(
    request: Request, records: Records, measure: Measure[Counts], interval: Interval[Counts]
) -> Findings:
    by, needed = stratifiers(request, records)
    outcome = read_outcome(request, records, *needed)
    roles = {column.name: "makes the strata" for column in by}
    roles[outcome.column.name] = "is the outcome"
    if request["fweight"]:
        roles[records.data.variable(request["fweight"]).name] = "holds the frequencies"
    rows: list[dict[str, Any]] = []
    groups, notes = {}, _Notes(records)
    columns = records.data.expand(request["exposures"])
    _check_values(request, columns)
    for column in columns:
        if column.name in roles:
            notes.others.append(f"{quoted(column.name)} {roles[column.name]}, so it has no row.")
            continue
        own = records.fork()
        try:
            study = tabulate_counts(_for_exposure(request, column), own)
        except InputError as error:
            notes.skipped[column.name] = f"{quoted(column.name)} was not analysed. {error}"
            continue
        notes.take(column, own, study.counts.collapsed())
        groups[column.name] = study.groups
        rows.append({"term": column.name} | _row(study.counts, request, measure, interval))
    if not rows:
        reasons = " ".join([*notes.skipped.values()][:3])
        raise InputError(reasons or "Name at least one exposure besides the outcome.")
    main = "adjusted_" if by else ""
    if request["sort"]:
        key, sign = (f"{main}estimate", -1) if request["sort"] == "ratio" else (f"{main}p", 1)
        rows.sort(key=lambda row: (np.isnan(row[key]), np.nan_to_num(sign * row[key])))
    value, lower, upper = (np.array([row[main + part] for row in rows]) for part in _PARTS)
    # An unbounded ratio from a handful of people must not outrank a well-founded one.
    top = min(
        rows,
        key=lambda row: (not row[f"{main}estimate"] > 1, np.nan_to_num(row[f"{main}p"], nan=2)),
    )
    best = Estimate(*(top[main + part] for part in _PARTS))
    name = f"Mantel–Haenszel {measure.name.lower()}" if by else measure.name
    adjustment = f"adjusted for {listed(column.title for column in by)}" if by else ""
    reading = sentences.comparison(
        measure.quantity,
        best,
        request["level"],
        _marked(groups[top["term"]], top["term"]),
        adjustment=adjustment,
    )
    raised = "raised ratio" if best.value > 1 else "ratio"
    rank = f"Of the {len(rows)} exposures, this is the {raised} with the smallest p-value."
    remarks = [rank] * (len(rows) > 1) + notes.warning()
    label = records.data.variables[top["term"]].label
    suspect = f"{top['term']} ({label})" if label not in ("", top["term"]) else top["term"]
    return Findings(
        "Outbreak table: " + ("attack rates" if measure is RISK_RATIO else "cases and controls"),
        {"exposures": len(rows)},
        (_table(rows, measure, interval),),
        notes.sentences(),
        Headline(f"{name} for {suspect}", *best),
        (reading, *((remark,) for remark in remarks)),
        (Forest(f"{name} by exposure", name, [row["term"] for row in rows], value, lower, upper),),
        _methods(request, measure, interval),
    )


def _check_values(request: Request, columns: list[Column]) -> None:
    """A value need not occur in every exposure, but one that occurs in none is a slip."""
    for option in _SIDES:
        for value in request[option] or ():
            if not any(matching(column.categories, value) for column in columns):
                locate(columns[0], value, option)


def _for_exposure(request: Request, column: Column) -> Request:
    """Each column takes the values that it holds, so that exposed("Y" "Male") serves both kinds."""
    given = {**request.given, "exposure": column.name}
    for option in _SIDES:
        if held := [v for v in request[option] or () if matching(column.categories, v)]:
            given[option] = tuple(held)
    return replace(request, given=given)


@quietly
def _row(
    strata: Counts, request: Request, measure: Measure[Counts], interval: Interval[Counts]
) -> dict[str, Any]:
    t, level = strata.collapsed(), request["level"]
    if measure is RISK_RATIO:
        cells = {"exposed": t.n1, "exposed_cases": t.a, "exposed_risk": t.a / t.n1}
        cells |= {
            "unexposed": t.n0,
            "unexposed_cases": t.b,
            "unexposed_risk": t.b / t.n0,
            "cases_share": t.a / t.m1,
        }
    else:
        cells = {"cases": t.m1, "exposed_cases": t.a, "cases_share": t.a / t.m1}
        cells |= {"controls": t.m0, "exposed_controls": t.c, "controls_share": t.c / t.m0}
    row = {name: values.item() for name, values in ({"n": t.total} | cells).items()}
    row |= zip(_PARTS, interval.limits(t, level).only(), strict=True)
    row["p"] = association_tests(t, exact=request["exact"]).rows[-1].test.p
    if request["by"]:
        adjusted = measure.mantel_haenszel(strata).effect.limits(level).only()
        row |= zip((f"adjusted_{part}" for part in _PARTS), adjusted, strict=True)
        if request["exact"]:
            conditional = Conditional(strata)
            row["adjusted_p"] = conditional.two_sided() if is_affordable(conditional) else np.nan
        else:
            row["adjusted_p"] = mantel_haenszel_test(strata).p
    return row


def _marked(groups: Groups, name: str) -> Groups:
    """Among many exposures, a word such as "Ate" says nothing without its column."""
    exposed, unexposed = (
        Group(g.role, mark=g.mark or f"{name} = {g.word or int(g.role == 'Exposed')}")
        for g in (groups.exposed, groups.unexposed)
    )
    return replace(groups, exposed=exposed, unexposed=unexposed)


def _table(
    rows: list[dict[str, Any]], measure: Measure[Counts], interval: Interval[Counts]
) -> Table:
    columns = {name: [row[name] for row in rows] for name in rows[0]}
    kinds = {
        name: Kind.PROPORTION if name in _SHARES else Kind.COUNT
        for name in _HEADINGS
        if name != "term"
    }
    ratios = {"estimate": measure.name}
    if "adjusted_p" in columns:
        ratios = {
            "estimate": f"Crude {measure.name.lower()}",
            "adjusted_estimate": f"M-H {measure.name.lower()}",
            "adjusted_p": "Adjusted p",
        }
    columns["method"] = [interval.name] * len(rows)
    return table(
        "exposures",
        "Exposures",
        columns,
        kinds=kinds | {"adjusted_p": Kind.P},
        headings=_HEADINGS | ratios,
    )


def _methods(
    request: Request, measure: Measure[Counts], interval: Interval[Counts]
) -> tuple[str, ...]:
    test = "Fisher's exact test" if request["exact"] else "Pearson's χ²"
    crude = (
        f"Each exposure was analysed on its own non-missing rows, with {test}; limits for the "
        f"{measure.name.lower()} were {interval.description}."
    )
    adjusted = (
        "Adjusted estimates used the Mantel–Haenszel method, with its "
        f"{'exact' if request['exact'] else 'χ²'} test."
    )
    return (crude, adjusted) if request["by"] else (crude,)


class _Notes:
    """Gathers the exposures' notes, saying once what many of them share."""

    def __init__(self, shared: Records) -> None:
        self.shared = shared
        self.skipped: dict[str, str] = {}
        self.codings: dict[str, list[str]] = {}
        self.others: list[str] = []
        self.zeros: list[str] = []

    def take(self, column: Column, own: Records, t: Counts) -> None:
        name = quoted(column.name)
        for note in own.notes:
            if note.startswith(f"In {name}, ") and "means" in note:
                self.codings.setdefault(note.removeprefix(f"In {name}, "), []).append(name)
            elif note not in self.shared.notes:
                self.others.append(note)
        if has_zero_cell(t).any() or not t.informative.all():
            self.zeros.append(name)

    def warning(self) -> list[str]:
        """For under the headline, which may blame the wrong food if the right one is absent."""
        if not self.skipped:
            return []
        names = listed(map(quoted, self.skipped))
        return [
            f"{counted(len(self.skipped), 'column')} could not be analysed: {names}. "
            "The notes say why."
        ]

    def sentences(self) -> tuple[str, ...]:
        one_coding = len(self.codings) == 1
        codings = (
            f"In {'every exposure' if one_coding else listed(names, len(names))}, {rest}"
            for rest, names in self.codings.items()
        )
        zeros = (
            f"A cell is zero for {listed(self.zeros)}, and nothing was added to it: a ratio may be "
            "0, infinite or missing."
        )
        return (*self.skipped.values(), *([zeros] if self.zeros else []), *codings, *self.others)


_ARGUMENTS = (
    options.CASE,
    argument("exposures", VARIABLES, "Exposures", "Columns, or a range such as ham-salad."),
)
_OPTIONS = (
    *QUALIFIERS,
    *options.BY,
    replace(options.EXACT, help="Fisher's exact p in place of the χ² one."),
    Option(
        "sort",
        Choice(("ratio", "p")),
        "Sort by",
        "The highest ratio first, or the smallest p-value.",
    ),
    options.LEVEL,
    *options.OUTCOME_CODING,
    *options.EXPOSURE_CODING,
)
CSTABLE = Analysis(
    "cstable",
    _ARGUMENTS,
    _OPTIONS,
    lambda request, records: analyse(request, records, RISK_RATIO, RISK_RATIO.wald_interval),
    doc="""Give attack rates and the risk ratio for each of many exposures.

    >>> result = epicore.cstable(epicore.sample("oswego"), "ill", "baked_ham-fruit_salad", sort="p")
    >>> result.tables["exposures"]["term"][0]
    'vanilla_ice_cream'
    """,
    example="sysuse oswego\ncstable ill baked_ham-fruit_salad, sort(p)",
)
CCTABLE = Analysis(
    "cctable",
    _ARGUMENTS,
    (*_OPTIONS, options.CORNFIELD, options.WOOLF),
    lambda request, records: analyse(
        request, records, ODDS_RATIO, odds_interval(request, EXACT_ODDS)
    ),
    doc="Give the odds ratio for each of many exposures, as `cstable` does.",
    example="sysuse oswego\ncctable ill milk-cakes, by(sex) exact",
)
