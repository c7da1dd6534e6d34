"""trend(): the effect as a function of a modifier."""

import numpy as np

from epicore.analyses.common.measures import Measure
from epicore.analyses.two_by_two.counting import Study
from epicore.messages import msg, note, plural, quoted
from epicore.methods.effect_function import weighted_line
from epicore.methods.tables import T, quietly
from epicore.presentation.findings import Findings, Kind, Quantity
from epicore.presentation.plots import Chart, Series
from epicore.presentation.tables import EstimateRow, TestRow, estimates_table, tests_table

_MOST_POINTS = 200
_LOG_LINEAR = msg("Log-linear")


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
        said = msg(
            "No line was fitted: it needs finite estimates at two or more values of {modifier}.",
            modifier=quoted(modifier),
        )
        return Findings(notes=(note("no-effect-function", said),))
    lines = {
        msg("Linear"): weighted_line(
            x, value, variance * value**2 if measure.is_ratio else variance
        )
    }
    if measure.is_ratio:
        lines = {_LOG_LINEAR: weighted_line(x, np.log(value), variance)} | lines
    rows, tests, curves = [], [], []
    along = np.linspace(x.min(), x.max(), 60)
    for form, line in lines.items():
        rows += [
            EstimateRow(term, part.limits(level).only(), form, Kind.COEFFICIENT)
            for term, part in (
                (msg("Intercept"), line.intercept),
                (msg("Slope per unit of {modifier}", modifier=modifier), line.slope),
            )
        ]
        tests += [
            TestRow(msg("No trend"), line.no_trend, form),
            TestRow(msg("Departure from the line"), line.departure, form),
        ]
        fitted = line.at(along)
        curves.append(
            Series(
                msg("{form} fit", form=form),
                along,
                np.exp(fitted) if form == _LOG_LINEAR else fitted,
                "line",
            )
        )
    notes = []
    if unused := np.count_nonzero(~usable):
        notes.append(
            note(
                "strata-left-out",
                plural(
                    "The fitted lines leave out {count} stratum with no finite estimate and "
                    "variance.",
                    "The fitted lines leave out {count} strata with no finite estimate and "
                    "variance.",
                    unused,
                ),
            )
        )
    shown = np.sort(np.argsort(variance)[:_MOST_POINTS])
    if len(shown) < len(x):
        notes.append(
            note(
                "graph-cut",
                msg(
                    "The graph of the fitted lines shows the {most_points} most precise strata.",
                    most_points=_MOST_POINTS,
                ),
            )
        )
    _, lower, upper = (part[usable][shown] for part in every.limits(level))
    name, main = measure.term, next(iter(lines.values()))
    slope = main.slope.value.item()
    named = {"measure": name, "modifier": quoted(modifier)}
    reading = (
        msg(
            "On the fitted line, the {measure} was multiplied by {factor} for each unit of "
            "{modifier}.",
            factor=Quantity(np.exp(slope), Kind.COEFFICIENT, abs(slope)),
            **named,
        )
        if measure.is_ratio
        else msg(
            "On the fitted line, the {measure} changed by {slope} for each unit of {modifier}.",
            slope=Quantity(slope, measure.kind),
            **named,
        )
    )
    chart = Chart(
        msg("{name} against {modifier}", name=measure.name, modifier=modifier),
        modifier,
        measure.name,
        (Series(msg("Strata"), x[shown], value[shown], "points", lower, upper), *curves),
        log_y=measure.is_ratio,
        reference_y=float(measure.is_ratio),
    )
    return Findings(
        r={"intercept": main.intercept.value.item(), "slope": slope},
        tables=(
            estimates_table(rows, "trend", msg("Effect function")),
            tests_table(tests, "trend_tests", msg("Tests of the effect function")),
        ),
        notes=tuple(notes),
        reading=(reading,),
        plots=(chart,),
        methods=(
            msg(
                "The {measure} was related to {modifier} by least squares, weighted by inverse "
                "variances.",
                **named,
            ),
        ),
    )
