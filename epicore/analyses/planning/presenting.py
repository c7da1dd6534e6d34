"""The table, the sentence for a protocol and the graphs of a solved design."""

import numpy as np

from epicore.analyses.planning.declaration import COLUMNS, Dimensions
from epicore.analyses.planning.solving import Solution
from epicore.errors import InputError, counted, listed
from epicore.findings import Findings, Headline, Kind, Quantity, Sentence, Table
from epicore.findings.plots import Chart, Series
from epicore.findings.tables import table
from epicore.methods.tables import distinct, floats
from epicore.syntax.declaration import Request

_TITLES = {"N": "Cases needed", "power": "Power", "oratio": "Detectable odds ratio"}
_KINDS = {"N": Kind.AMOUNT, "power": Kind.PROPORTION, "oratio": Kind.RATIO}
_STORED = ("alpha", "power", "beta", "delta", "N", "p0", "p1", "M", "F_M", "oratio", "corr")
_MOST_LINES = 8
_METHODS = (
    "The design was calculated by the method of Dupont (1988), for the Mantel–Haenszel test of "
    "matched sets with no continuity correction.",
)


def present(solution: Solution, request: Request) -> Findings:
    target, columns = solution.target, solution.columns
    solved = np.flatnonzero(~np.isnan(columns[target]))
    first, rows = int(solved[0]), len(columns[target])
    notes = [f"Row {row + 1}: {problem}" for row, problem in solution.problems.items()]
    if more := rows - len(solved) - len(notes):
        notes.append(
            f"{counted(more, 'more row is', 'more rows are')} impossible, and marked in the table."
        )
    if ((columns["M"] > 1) & (columns["corr"] > 0)).any():
        notes.append(
            "With several controls and correlated exposure, this formula, which is Stata's, can "
            "overstate the power by about 4 or 5 points. Allow some more cases."
        )
    plots = [_power_curve(solution, first)]
    if solution.varying:
        chart, left_out = _lists_chart(solution, request["graph"] or Dimensions())
        plots.insert(0, chart)
        if left_out:
            notes.append(
                f"The graph shows the first {_MOST_LINES} lines, and leaves out {left_out:,}."
            )
    # As in Stata, the stored results are those of the last row.
    r = {name: columns[name][-1] for name in _STORED if name in columns}
    label = _TITLES[target] + (f", row {first + 1} of {rows:,}" if rows > 1 else "")
    return Findings(
        f"Matched case–control design: {_TITLES[target].lower()}",
        r
        | {name: bool(request[name]) for name in ("onesided", "nfractional")}
        | {"converged": len(solved) == rows},
        (_table(solution, request),),
        tuple(notes),
        Headline(label, columns[target][first], kind=_KINDS[target]),
        (_protocol(solution, first),),
        tuple(plots),
        _METHODS,
    )


def _table(solution: Solution, request: Request) -> Table:
    columns, target = solution.columns, solution.target
    hidden = ("power" if request["beta"] else "beta", "p1")
    chosen = dict(request["table"] or ((name, "") for name in COLUMNS if name not in hidden))
    shown: dict[str, object] = {name: columns[name] for name in chosen if name in columns}
    if not shown:
        raise InputError("The column F_M needs the option compare.")
    if solution.problems:
        shown["note"] = np.where(np.isnan(columns[target]), "Impossible", "").tolist()
    kinds = {
        "p1": Kind.PROPORTION,
        "F_M": Kind.PROPORTION,
        "note": Kind.TEXT,
        target: _KINDS[target],
    }
    kinds |= {{"power": "beta", "oratio": "delta", "N": "total"}[target]: _KINDS[target]}
    headings = {name: label or COLUMNS[name] for name, label in chosen.items()}
    return table("power", "Designs", shown, kind=Kind.AMOUNT, kinds=kinds, headings=headings)


def _protocol(solution: Solution, row: int) -> Sentence:
    value = {name: float(values[row]) for name, values in solution.columns.items()}
    amount = {name: Quantity(number, Kind.AMOUNT) for name, number in value.items()}
    sides = "one" if solution.design.onesided else "two"
    power = f"{100 * value['power']:.4g}" if value["power"] < 0.9999 else "over 99.99"
    return (
        "A study of ",
        amount["N"],
        f" cases, each matched to {counted(value['M'], 'control')} (",
        amount["controls"],
        " controls, ",
        amount["total"],
        f" subjects in all), has {power}% power to detect an odds ratio of ",
        Quantity(value["oratio"], Kind.RATIO if solution.target == "oratio" else Kind.AMOUNT),
        f" in a {sides}-sided test at the {100 * value['alpha']:.6g}% level, if "
        f"{100 * value['p0']:.6g}% of controls are exposed and the correlation of exposure between "
        f"matched cases and controls is {value['corr']:g}.",
    )


def _power_curve(solution: Solution, row: int) -> Chart:
    cases, ratio, power = (solution.columns[name][row] for name in ("N", "oratio", "power"))
    steps = np.linspace(0.02, 2, 100)
    design = solution.design.select(np.full(len(steps), row))
    by_ratio = solution.target == "oratio"
    along = ratio ** (0.75 * steps) if by_ratio else cases * steps
    curve = design.power(
        *((along, floats(cases)) if by_ratio else (np.full(len(steps), ratio), along))
    )
    point = Series("Solution", [ratio if by_ratio else cases], [power], "highlight")
    return Chart(
        "Power curve" + (f", row {row + 1}" if solution.varying else ""),
        COLUMNS["oratio" if by_ratio else "N"],
        "Power",
        (Series("Power", along, curve, "line"), point),
        log_x=by_ratio,
    )


def _lists_chart(solution: Solution, dimensions: Dimensions) -> tuple[Chart, int]:
    """The solved value against one list, with a line for each combination of the others."""
    columns, varying = solution.columns, solution.varying
    for name in filter(None, vars(dimensions).values()):
        if name not in columns:
            raise InputError(f"graph() names {name}, which needs the option compare.")
    others = [name for name in varying if name != dimensions.plotdimension] or varying
    x = dimensions.xdimension or max(others, key=lambda name: len(np.unique(columns[name])))
    same = {"delta": "oratio", "beta": "power", "controls": "N", "total": "N"}
    apart = [name for name in varying if same.get(name, name) != same.get(x, x)]
    apart.sort(key=lambda name: name == dimensions.plotdimension)
    first, line = distinct(*(columns[name] for name in apart), np.zeros(len(columns[x])))
    # Lists taken side by side give one point for each combination, and so just one line.
    if len(first) == len(line):
        apart, first, line = [], first[:1], np.zeros_like(line)
    series = []
    for at, row in enumerate(first[:_MOST_LINES]):
        rows = np.flatnonzero(line == at)
        rows = rows[np.argsort(columns[x][rows], kind="stable")]
        name = listed(
            f"{COLUMNS[each].lower()} {columns[each][row]:g}" for each in apart[::-1]
        ).capitalize()
        series.append(
            Series(
                name or _TITLES[solution.target],
                columns[x][rows],
                columns[solution.target][rows],
                "connected" if len(rows) < 40 else "line",
            )
        )
    title = _TITLES[solution.target]
    chart = Chart(f"{title} by {COLUMNS[x].lower()}", COLUMNS[x], title, tuple(series))
    return chart, len(first) - len(series)
