"""The tables, the notes and the paragraph for a protocol of a solved design."""

from collections.abc import Iterator

import numpy as np

from epicore.analyses.planning.actual_power import power_warnings
from epicore.analyses.planning.design import Design, Row
from epicore.analyses.planning.options import WITHOUT_EFFECT, Dimensions
from epicore.analyses.planning.power_curves import MOST_CURVES, curve, lists_chart
from epicore.analyses.planning.protocol_text import amount, percent
from epicore.analyses.planning.solving import Solution, row_of, solve
from epicore.dataset.categories import plain
from epicore.dataset.side_names import level_label
from epicore.errors import InputError
from epicore.messages import (
    Message,
    Note,
    Text,
    listed,
    msg,
    note,
    option,
    plural,
    quoted,
    sentences,
)
from epicore.presentation.findings import Findings, Headline, Kind, Quantity, Table
from epicore.presentation.paper import MOST_LINES, Line, PaperTable
from epicore.presentation.tables import table

TEST_COLUMNS: dict[str, Text] = {
    "alpha": msg("Significance level"),
    "power": msg("Power"),
    "beta": msg("Type II error"),
}
_LOSS = {"loss": msg("Expected loss"), "recruit": msg("To recruit")}
_WORKING = ("lowest", "highest", "distance")


def plan(design: Design) -> Findings:
    solution, request = solve(design), design.request
    columns, (target, title, kind) = solution.columns, design.answer()
    first, rows = int(solution.solved.argmax()), len(solution.solved)
    row, headings = row_of(columns, first), _headings(solution)
    notes = [*power_warnings(solution), *_notes(solution), *design.notes(columns)]
    plots = [curve(solution, first, headings)]
    axes = vars(request["graph"] or Dimensions()).values()
    dimensions = Dimensions(*(name and _known(name, "graph", headings, target) for name in axes))
    if solution.varying:
        chart, left_out = lists_chart(solution, dimensions, headings)
        plots.insert(0, chart)
        if left_out:
            notes.append(
                note(
                    "graph-cut",
                    msg(
                        "The graph shows the first {most_curves} lines, and leaves out {left_out}.",
                        most_curves=MOST_CURVES,
                        left_out=left_out,
                    ),
                )
            )
    flags = {"onesided", "nfractional", "continuity"} & set(request.syntax.declared)
    # As in Stata, the stored results are those of the last row.
    r = {
        name: value
        for name, value in row_of(columns, -1).items()
        if name not in (*_WORKING, *design.unstored) and not ("_per_" in name and np.isnan(value))
    }
    r |= {name: bool(request[name]) for name in sorted(flags)}
    label, answer, reading = title, row[target], [design.protocol(row)]
    if row.get("loss") and design.target == "size":
        label = design.unit.to_recruit
        answer = row.get("N_recruit", row["recruit"])
        reading.insert(0, _recruiting(design, row))
    elif row.get("loss"):
        reading.append(_recruiting(design, row))
    return Findings(
        level_label(design.title, title),
        r | {"converged": bool(solution.solved.all())},
        (_table(solution, headings), *design.more_tables(columns)),
        tuple(notes),
        Headline(
            msg("{heading}, row {row} of {rows}", heading=label, row=first + 1, rows=rows)
            if rows > 1
            else label,
            answer,
            kind=kind,
        ),
        (*reading, design.method()),
        tuple(plots),
        (design.method(),),
        paper=_paper_of_lists(solution, headings) if solution.varying else _paper(design, row),
    )


def _headings(solution: Solution) -> dict[str, Text]:
    headings = TEST_COLUMNS | solution.design.columns() | _LOSS
    return {name: words for name, words in headings.items() if name in solution.columns}


def _known(word: str, given_in: str, headings: dict[str, Text], target: str) -> str:
    if word == "target":
        return "oratio" if "oratio" in headings else target
    if word not in headings:
        needs = msg("It needs the option compare.") if word == "F_M" else ""
        raise InputError(
            sentences(
                msg("{option} has no column {word}.", option=option(given_in), word=quoted(word)),
                needs,
                msg("The columns are {names}.", names=listed(headings, 30)),
            )
        )
    return word


def _notes(solution: Solution) -> Iterator[Note]:
    design = solution.design
    yield from (
        note("impossible-row", msg("Row {row}: {problem}", row=row + 1, problem=problem))
        for row, problem in solution.problems.items()
    )
    if more := int((~solution.solved).sum()) - len(solution.problems):
        yield note(
            "impossible-row",
            plural(
                "{count} more row is impossible, and marked in the table.",
                "{count} more rows are impossible, and marked in the table.",
                more,
            ),
        )
    if design.has("direction") and design.target != "effect":
        yield note(
            "idle-option",
            msg(
                "{direction_option} had no effect: it applies only when the effect is solved for.",
                direction_option=option("direction"),
            ),
        )
    if design.has("parallel") and len(solution.varying) < 2:
        yield note("idle-option", msg("parallel had no effect: it needs two lists or more."))
    if design.request["graph"] not in (None, Dimensions()) and not solution.varying:
        yield note(
            "idle-option",
            msg(
                "The axes in {graph_option} had no effect: they need a list of values.",
                graph_option=option("graph"),
            ),
        )
    if idle := [each.spelling for each in WITHOUT_EFFECT if design.has(each.name)]:
        yield note(
            "idle-option",
            msg("Accepted as in Stata, with no effect: {idle}.", idle=listed(idle, len(idle))),
        )


def _kinds(design: Design) -> dict[str, Kind]:
    target, _, kind = design.answer()
    alike = {"power": "beta", "oratio": "delta"}.get(target, target)
    return {"F_M": Kind.PROPORTION, "note": Kind.TEXT, alike: kind, target: kind}


def _table(solution: Solution, headings: dict[str, Text]) -> Table:
    design = solution.design
    hidden = ("power" if design.request["beta"] else "beta", *design.unshown)
    chosen: dict[str, Text] = {}
    for word, label in design.request["table"] or ((n, "") for n in headings if n not in hidden):
        if word == "_all":
            chosen |= headings
        # Stata's own tables name this column whether or not it has been asked for.
        elif word != "F_M" or word in headings or len(design.request["table"]) == 1:
            name = _known(word, "table", headings, design.answer()[0])
            chosen[name] = label or headings[name]
    shown: dict[str, object] = {name: solution.columns[name] for name in chosen}
    if solution.problems:
        shown["note"] = ["" if is_solved else msg("Impossible") for is_solved in solution.solved]
    return table(
        "power", msg("Designs"), shown, kind=Kind.AMOUNT, kinds=_kinds(design), headings=chosen
    )


def _recruiting(design: Design, row: Row) -> Message:
    said = {"loss": percent(row["loss"]), "total": amount(row["recruit"])}
    if "controls_recruit" in row:
        return msg(
            "To allow for a loss of {loss}, {cases} cases and {controls} controls ({total} in "
            "all) are to be recruited.",
            cases=amount(row["N_recruit"]),
            controls=amount(row["controls_recruit"]),
            **said,
        )
    return msg(
        "To allow for a loss of {loss}, the study is to recruit {total} {unit}.",
        unit=design.unit.noun,
        **said,
    )


def _paper(design: Design, row: Row) -> PaperTable:
    groups = design.groups()

    def line(label: Text, ending: str) -> Line:
        sizes = [row[name + ending] for name in groups]
        return Line(label, [*map(amount, sizes + [sum(sizes)] * (len(groups) > 1))])

    lines = [line(msg("To analyse"), "")]
    if row.get("loss"):
        lines.append(
            line(msg("To recruit, with {percent} lost", percent=percent(row["loss"])), "_recruit")
        )
    headings = ["", *groups.values(), *[msg("Total")] * (len(groups) > 1)]
    return PaperTable(
        msg("{title}: sample size", title=design.title), headings, [*lines, *design.more_lines(row)]
    )


def _paper_of_lists(solution: Solution, headings: dict[str, Text]) -> PaperTable:
    design, columns = solution.design, solution.columns
    (target, title, _), kinds, rows = design.answer(), _kinds(design), len(solution.solved)
    first, *others = solution.varying
    sizes = [*design.groups()] if design.target == "size" and len(design.groups()) < 4 else []
    names = [n for n in dict.fromkeys([*others, *sizes, target, "recruit"]) if n in headings]
    lines = [
        Line(
            plain(float(f"{columns[first][row]:.10g}")),
            [Quantity(columns[name][row], kinds.get(name, Kind.AMOUNT)) for name in names],
        )
        for row in range(min(rows, MOST_LINES))
    ]
    footnotes = [
        msg("The first {most_lines} of {rows} designs.", most_lines=MOST_LINES, rows=rows)
    ] * (rows > MOST_LINES)
    by = listed(quoted(headings[name]) for name in solution.varying)
    return PaperTable(
        level_label(design.title, msg("{measure} by {heading}", measure=title, heading=by)),
        [headings[name] for name in (first, *names)],
        lines,
        footnotes,
    )
