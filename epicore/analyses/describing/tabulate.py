"""tabulate and tab1: counts by one column or two, with percentages and tests."""

from dataclasses import replace

import numpy as np

from epicore.analyses.command import Analysis
from epicore.analyses.describing import outputs
from epicore.analyses.describing.cross_counts import TwoWay, cross
from epicore.analyses.describing.cross_tables import (
    SHARES,
    one_way,
    two_way_bars,
    two_way_paper,
    two_way_table,
    wholes,
    with_totals,
)
from epicore.analyses.describing.fisher import SIMULATE, advice, fisher
from epicore.dataset.column import Column
from epicore.dataset.records import Records
from epicore.messages import Message, Note, Text, listed, msg, note, quoted, sentences, warning
from epicore.methods.exact import Conditional
from epicore.methods.pearson_test import expected_counts, pearson_two_way
from epicore.methods.tables import Counts
from epicore.presentation.findings import Findings, Headline, Kind, Quantity
from epicore.presentation.paper import Line, PaperTable
from epicore.presentation.tables import TestRow, p_only, tests_table
from epicore.syntax.declaration import QUALIFIERS, Option, Request, argument
from epicore.syntax.kinds import FLAG, VARIABLE, VARIABLES

_TESTS: dict[Text, Message] = {
    msg("Pearson"): msg("Pearson's χ²"),
    msg("Fisher's exact"): msg("Fisher's exact test"),
    msg("Fisher's, simulated"): msg("Fisher's test (Monte Carlo)"),
}


def _counted(
    request: Request, records: Records, down: Column, across: Column | None = None
) -> TwoWay:
    t = cross(records, down, across, with_missing=bool(request["missing"]))
    if not request["nolabel"]:
        return t
    rows, columns = (
        replace(side, columns=tuple(replace(each, value_labels={}) for each in side.columns))
        for side in (t.rows, t.columns)
    )
    return TwoWay(t.counts, rows, columns)


def analyse(request: Request, records: Records) -> Findings:
    down = records.data.variable(request["rows"])
    if not request["columns"]:
        return _one_way(request, _counted(request, records, down), "counts")
    t = _counted(request, records, down, records.data.variable(request["columns"]))
    counts, shares = with_totals(t.counts), [share for share in SHARES if request[share]]
    tables = [two_way_table("counts", msg("Counts"), t, counts, Kind.COUNT)]
    for share in shares:
        title, percents = SHARES[share], 100 * counts / wholes(counts, share)
        tables.append(two_way_table(f"{share}_percent", title, t, percents, Kind.STATISTIC))
    if request["expected"]:
        expected = with_totals(expected_counts(t.counts))
        tables.append(
            two_way_table("expected", msg("Expected counts"), t, expected, Kind.STATISTIC)
        )
    if request["nofreq"] and (len(tables) > 1 or request["chi2"] or request["exact"]):
        del tables[0]
    total, (rows, columns) = t.counts.sum(), t.counts.shape
    names = listed([t.rows.names, t.columns.names])
    findings = Findings(
        msg("Two-way table"),
        {"N": total, "r": rows, "c": columns},
        tuple(tables),
        headline=Headline(msg("Total"), total, kind=Kind.COUNT),
        reading=(msg("The table counts {total} by {names}.", total=total, names=names),),
        plots=(two_way_bars(t),),
        paper=two_way_paper(
            t, next(iter(shares), ""), has_counts=not (request["nofreq"] and shares)
        ),
    )
    if not (request["chi2"] or request["exact"]):
        return findings
    if min(rows, columns) < 2:
        return findings.plus(
            Findings(notes=(warning("no-test", msg("A test needs two rows and two columns.")),))
        )
    return _with_tests(findings, request, t, names)


def _with_tests(findings: Findings, request: Request, t: TwoWay, names: Text) -> Findings:
    r: dict[str, float] = {}
    rows, notes = [], list[Note]()
    simulation: tuple[Note, ...] = ()
    if request["chi2"]:
        test = pearson_two_way(t.counts)
        rows.append(TestRow(msg("No association"), test, msg("Pearson")))
        r |= {"chi2": test.statistic, "df": test.df, "p": test.p}
        expected = expected_counts(t.counts)
        if ((expected < 5).mean() > 0.2 or expected.min() < 1) and not request["exact"]:
            notes.append(
                warning(
                    "small-counts",
                    msg("Many expected counts are small, so χ² may mislead. Use the exact test."),
                )
            )
    if request["exact"]:
        if t.counts.shape == (2, 2):
            conditional = Conditional(Counts.of(*t.counts.ravel()))
            r |= {"p_exact": conditional.two_sided(), "p1_exact": conditional.tails().smaller}
            rows.append(
                TestRow(
                    msg("No association, one-sided"), p_only(r["p1_exact"]), msg("Fisher's exact")
                )
            )
        elif (found := fisher(t.counts, request)) is None:
            declined = msg(
                "Fisher's exact test would take too long on this table, and was not done."
            )
            notes.append(warning("exact-too-slow", sentences(declined, advice(request))))
        elif found.tables:
            r |= {"p_sim": found.p, "se_sim": found.error, "reps": found.tables}
            rows.append(TestRow(msg("No association"), p_only(found.p), msg("Fisher's, simulated")))
            simulation = (
                note(
                    "simulated-p",
                    msg(
                        "Fisher's p was estimated from {tables} random tables with the same "
                        "totals, with a Monte Carlo standard error of {error:.5f}.",
                        tables=found.tables,
                        error=found.error,
                    ),
                ),
            )
        else:
            r["p_exact"] = found.p
        if "p_exact" in r:
            rows.append(TestRow(msg("No association"), p_only(r["p_exact"]), msg("Fisher's exact")))
    needless = [
        note("option-without-effect", msg("Fisher's p is exact, so no simulation was needed."))
    ]
    is_needless = bool(request["simulate"]) and "p_exact" in r
    more = Findings(r=r, notes=(*notes, *simulation, *needless * is_needless))
    if not rows or findings.paper is None:
        return findings.plus(more)
    used = {_TESTS[row.method]: Quantity(row.test.p, Kind.P) for row in rows}
    footnotes = [msg("{test}: {p}.", test=name, p=p) for name, p in used.items()]
    name, last = [*used.items()][-1]
    more = replace(
        more,
        tables=(tests_table(rows),),
        headline=Headline(msg("p, by {name}", name=name), last.value, kind=Kind.P),
        reading=(msg("The test of association between {names} gave {p}.", names=names, p=last),),
        methods=(msg("Association was tested with {tests}.", tests=listed(used)), *simulation),
    )
    paper = replace(findings.paper, footnotes=[*findings.paper.footnotes, *footnotes, *simulation])
    return replace(findings.plus(more), paper=paper)


def _one_way(request: Request, t: TwoWay, name: str) -> Findings:
    counts, paper, bars = one_way(t, name, by_size=bool(request["sort"]))
    total, top = t.counts.sum(), int(np.argmax(t.counts))
    reading = msg(
        "The commonest value of {name} was {value}, in {share} of {total}.",
        total=total,
        name=t.rows.names,
        value=quoted(t.rows.labels[top]),
        share=Quantity(t.counts.max() / total, Kind.PERCENT),
    )
    headline = Headline(msg("Total"), total, kind=Kind.COUNT)
    r = {"N": total, "r": t.rows.count}
    return Findings(
        msg("One-way table"), r, (counts,), (), headline, (reading,), (bars,), paper=paper
    )


def _each(request: Request, records: Records) -> Findings:
    """Each column drops only its own missing values, and the last gives the stored results."""
    whole, lines = Findings(msg("One-way tables")), []
    for at, column in enumerate(records.data.expand(request["columns"]), 1):
        own = records.fork()
        found = _one_way(request, _counted(request, own, column), f"counts_{at}")
        records.note(*own.notes)
        assert found.paper is not None
        lines.append(Line(column.title, role="group"))
        lines += [replace(line, role="level") for line in found.paper.lines]
        whole = whole.plus(found)
    return replace(whole, paper=PaperTable(msg("Distributions"), ["", "n (%)"], lines))


_SHARED = (
    *QUALIFIERS,
    Option(
        "missing",
        FLAG,
        msg("Count missing values too"),
        msg("As a category of their own."),
        short="m",
    ),
    Option("nolabel", FLAG, msg("Show codes, not labels"), short="nol"),
)
_SORT = Option("sort", FLAG, msg("Commonest first"))
_OF_TWO = (
    Option("row", FLAG, msg("Percentages of each row"), short="r"),
    Option("column", FLAG, msg("Percentages of each column"), short="co"),
    Option("cell", FLAG, msg("Percentages of the whole table"), short="ce"),
    Option("expected", FLAG, msg("Expected counts"), short="exp"),
    Option(
        "chi2", FLAG, msg("Pearson's χ² test"), msg("With no continuity correction."), short="ch"
    ),
    Option("exact", FLAG, msg("Fisher's exact test"), short="e"),
    Option("nofreq", FLAG, msg("Percentages alone"), short="nof"),
)
TABULATE = Analysis(
    "tabulate",
    (
        argument("rows", VARIABLE, msg("Rows")),
        argument("columns", VARIABLE, msg("Columns"), required=False),
    ),
    (
        *_SHARED,
        *(replace(option, needs=("columns",)) for option in _OF_TWO),
        SIMULATE,
        replace(_SORT, conflicts=("columns",)),
    ),
    analyse,
    doc="""Count the records by one column or by two, with percentages and tests.

    >>> epicore.tabulate(epicore.sample("oswego"), "sex", "ill", row=True).r["N"]
    75.0
    """,
    example="sysuse esophageal\ntabulate alcohol case [fw=count], row chi2",
    aliases=("tab2",),
    rows_are_people=True,
    outputs=outputs.TABULATE,
)
TAB1 = Analysis(
    "tab1",
    (argument("columns", VARIABLES, msg("Columns")),),
    (*_SHARED, _SORT),
    _each,
    doc="Count the records by each of several columns in turn.",
    example="sysuse oswego\ntab1 sex ill",
    outputs=outputs.TAB1,
)
