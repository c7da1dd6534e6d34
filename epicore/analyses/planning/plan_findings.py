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
from epicore.errors import InputError, counted, listed, quoted
from epicore.presentation.findings import Findings, Headline, Kind, Quantity, Sentence, Table
from epicore.presentation.paper import MOST_LINES, Line, PaperTable
from epicore.presentation.tables import table

TEST_COLUMNS = {"alpha": "Significance level", "power": "Power", "beta": "Type II error"}
_LOSS = {"loss": "Expected loss", "recruit": "To recruit"}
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
                f"The graph shows the first {MOST_CURVES} lines, and leaves out {left_out:,}."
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
        label = f"{design.unit.capitalize()} to recruit"
        answer = row.get("N_recruit", row["recruit"])
        reading.insert(0, _recruiting(design, row))
    elif row.get("loss"):
        reading.append(_recruiting(design, row))
    return Findings(
        f"{design.title}: {title.lower()}",
        r | {"converged": bool(solution.solved.all())},
        (_table(solution, headings), *design.more_tables(columns)),
        tuple(notes),
        Headline(label + f", row {first + 1} of {rows:,}" * (rows > 1), answer, kind=kind),
        (*reading, (design.method(),)),
        tuple(plots),
        (design.method(),),
        paper=_paper_of_lists(solution, headings) if solution.varying else _paper(design, row),
    )


def _headings(solution: Solution) -> dict[str, str]:
    headings = TEST_COLUMNS | solution.design.columns() | _LOSS
    return {name: words for name, words in headings.items() if name in solution.columns}


def _known(word: str, option: str, headings: dict[str, str], target: str) -> str:
    if word == "target":
        return "oratio" if "oratio" in headings else target
    if word not in headings:
        needs = " It needs the option compare." * (word == "F_M")
        raise InputError(
            f"{option}() has no column {quoted(word)}.{needs} The columns are "
            f"{listed(headings, 30)}."
        )
    return word


def _notes(solution: Solution) -> Iterator[str]:
    design = solution.design
    yield from (f"Row {row + 1}: {problem}" for row, problem in solution.problems.items())
    if more := int((~solution.solved).sum()) - len(solution.problems):
        rows = counted(more, "more row is", "more rows are")
        yield f"{rows} impossible, and marked in the table."
    if design.has("direction") and design.target != "effect":
        yield "direction() had no effect: it applies only when the effect is solved for."
    if design.has("parallel") and len(solution.varying) < 2:
        yield "parallel had no effect: it needs two lists or more."
    if design.request["graph"] not in (None, Dimensions()) and not solution.varying:
        yield "The axes in graph() had no effect: they need a list of values."
    if idle := [option.spelling for option in WITHOUT_EFFECT if design.has(option.name)]:
        yield f"Accepted as in Stata, with no effect: {listed(idle, len(idle))}."


def _kinds(design: Design) -> dict[str, Kind]:
    target, _, kind = design.answer()
    alike = {"power": "beta", "oratio": "delta"}.get(target, target)
    return {"F_M": Kind.PROPORTION, "note": Kind.TEXT, alike: kind, target: kind}


def _table(solution: Solution, headings: dict[str, str]) -> Table:
    design = solution.design
    hidden = ("power" if design.request["beta"] else "beta", *design.unshown)
    chosen: dict[str, str] = {}
    for word, label in design.request["table"] or ((n, "") for n in headings if n not in hidden):
        if word == "_all":
            chosen |= headings
        # Stata's own tables name this column whether or not it has been asked for.
        elif word != "F_M" or word in headings or len(design.request["table"]) == 1:
            name = _known(word, "table", headings, design.answer()[0])
            chosen[name] = label or headings[name]
    shown: dict[str, object] = {name: solution.columns[name] for name in chosen}
    if solution.problems:
        shown["note"] = np.where(solution.solved, "", "Impossible").tolist()
    return table("power", "Designs", shown, kind=Kind.AMOUNT, kinds=_kinds(design), headings=chosen)


def _recruiting(design: Design, row: Row) -> Sentence:
    start, total = f"To allow for a loss of {percent(row['loss'])}, ", amount(row["recruit"])
    if "controls_recruit" in row:
        cases, controls = amount(row["N_recruit"]), amount(row["controls_recruit"])
        return (
            start,
            cases,
            " cases and ",
            controls,
            " controls (",
            total,
            " in all) are to be recruited.",
        )
    return start, total, f" {design.unit} are to be recruited."


def _paper(design: Design, row: Row) -> PaperTable:
    groups = design.groups()

    def line(label: str, ending: str) -> Line:
        sizes = [row[name + ending] for name in groups]
        return Line(label, [*map(amount, sizes + [sum(sizes)] * (len(groups) > 1))])

    lines = [line("To analyse", "")]
    if row.get("loss"):
        lines.append(line(f"To recruit, with {percent(row['loss'])} lost", "_recruit"))
    headings = ["", *groups.values(), *["Total"] * (len(groups) > 1)]
    return PaperTable(f"{design.title}: sample size", headings, [*lines, *design.more_lines(row)])


def _paper_of_lists(solution: Solution, headings: dict[str, str]) -> PaperTable:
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
    footnotes = [f"The first {MOST_LINES} of {rows:,} designs."] * (rows > MOST_LINES)
    by = listed(headings[name].lower() for name in solution.varying)
    return PaperTable(
        f"{design.title}: {title.lower()} by {by}",
        [headings[name] for name in (first, *names)],
        lines,
        footnotes,
    )
