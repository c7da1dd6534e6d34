"""trend(): the effect as a function of a modifier."""

import numpy as np

from epicore.analyses.common.measures import Measure
from epicore.analyses.two_by_two.counting import Study
from epicore.errors import counted, quoted
from epicore.methods.effect_function import weighted_line
from epicore.methods.tables import T, quietly
from epicore.presentation.findings import Findings, Kind, Quantity
from epicore.presentation.plots import Chart, Series
from epicore.presentation.tables import EstimateRow, TestRow, estimates_table, tests_table

_MOST_POINTS = 200


@quietly
def effect_function(study: Study[T], measure: Measure[T], modifier: str, level: float) -> Findings:
    every = measure.effect(study.counts)
    usable = every.weighable
    x, value, variance = (
        study.per_stratum["trend"][usable],
        every.value[usable],
        every.variance[usable],
    )
    if len(np.unique(x)) < 2:
        note = (
            "No line was fitted: it needs finite estimates at two or more values of "
            f"{quoted(modifier)}."
        )
        return Findings(notes=(note,))
    lines = {
        "Linear": weighted_line(x, value, variance * value**2 if measure.is_ratio else variance)
    }
    if measure.is_ratio:
        lines = {"Log-linear": weighted_line(x, np.log(value), variance)} | lines
    rows, tests, curves = [], [], []
    along = np.linspace(x.min(), x.max(), 60)
    for form, line in lines.items():
        rows += [
            EstimateRow(term, part.limits(level).only(), form, Kind.COEFFICIENT)
            for term, part in (
                ("Intercept", line.intercept),
                (f"Slope per unit of {modifier}", line.slope),
            )
        ]
        tests += [
            TestRow("No trend", line.no_trend, form),
            TestRow("Departure from the line", line.departure, form),
        ]
        height = line.at(along)
        curves.append(
            Series(f"{form} fit", along, np.exp(height) if form == "Log-linear" else height, "line")
        )
    notes = []
    if unused := np.count_nonzero(~usable):
        notes.append(
            f"The fitted lines leave out {counted(unused, 'stratum', 'strata')} with no finite "
            "estimate and variance."
        )
    shown = np.sort(np.argsort(variance)[:_MOST_POINTS])
    if len(shown) < len(x):
        notes.append(f"The graph of the fitted lines shows the {_MOST_POINTS} most precise strata.")
    _, lower, upper = (part[usable][shown] for part in every.limits(level))
    name, main = measure.name.lower(), next(iter(lines.values()))
    slope = main.slope.value.item()
    change = (
        ("was multiplied by ", Quantity(np.exp(slope), Kind.COEFFICIENT, abs(slope)))
        if measure.is_ratio
        else ("changed by ", Quantity(slope, measure.kind))
    )
    chart = Chart(
        f"{measure.name} against {modifier}",
        modifier,
        measure.name,
        (Series("Strata", x[shown], value[shown], "points", lower, upper), *curves),
        log_y=measure.is_ratio,
        reference_y=float(measure.is_ratio),
    )
    return Findings(
        r={"intercept": main.intercept.value.item(), "slope": slope},
        tables=(
            estimates_table(rows, "trend", "Effect function"),
            tests_table(tests, "trend_tests", "Tests of the effect function"),
        ),
        notes=tuple(notes),
        reading=((f"On the fitted line, the {name} ", *change, f" for each unit of {modifier}."),),
        plots=(chart,),
        methods=(
            f"The {name} was related to {modifier} by least squares, weighted by inverse "
            "variances.",
        ),
    )
