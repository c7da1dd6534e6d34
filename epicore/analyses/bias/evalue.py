"""evalue: how much unmeasured confounding would explain a published ratio away."""

import math
from dataclasses import replace

import numpy as np

from epicore.analyses.command import Calculator
from epicore.analyses.common.evalue_findings import COMMON, METHOD, ROWS, Explained
from epicore.dataset.categories import plain
from epicore.errors import InputError
from epicore.methods.evalue import partner_needed
from epicore.methods.tables import Estimate
from epicore.presentation.findings import Findings, Headline, Quantity
from epicore.presentation.paper import Line, PaperTable
from epicore.presentation.plots import Chart, Series
from epicore.syntax.declaration import Option, Request, argument
from epicore.syntax.kinds import Choice, Number

MEASURES = {"rr": "Risk ratio", "or": "Odds ratio"}
_RATIO = Number(0, 1e12, strict=True)
_SMALLEST = 1e-12
_MEANING = (
    "The E-value is the least risk ratio that an unmeasured confounder would need with both the "
    "exposure and the outcome, beyond the factors adjusted for, to explain the ratio away."
)


def analyse(request: Request) -> Findings:
    measure = MEASURES[request["measure"]]
    found = Explained(_ratio(request), request["measure"] == "or", bool(request["common"]))
    of_estimate, of_limit = found.e_values
    lines = [
        Line(label, (Quantity(ratio), Quantity(e_value)))
        for label, ratio, e_value in zip(ROWS, found.given, found.e_values, strict=True)
        if not math.isnan(e_value)
    ]
    notes = found.assumptions
    if math.isnan(of_limit):
        side = "upper" if found.ratio.value < 1 else "lower"
        notes += (f"Give the {side} confidence limit to get the E-value of the interval too.",)
    return Findings(
        "E-value",
        found.stored,
        (found.table,),
        notes,
        Headline("E-value", of_estimate),
        (found.sentence,),
        (_chart(found),),
        (METHOD,),
        paper=PaperTable(
            f"Sensitivity of the {measure.lower()} to unmeasured confounding",
            ("", measure, "E-value"),
            lines,
            (_MEANING, *found.assumptions),
        ),
    )


def _ratio(request: Request) -> Estimate:
    ratio = Estimate(*(request[name] or math.nan for name in ("estimate", "lcl", "ucl")))
    if any(each < _SMALLEST for each in ratio):
        raise InputError(f"A ratio below {_SMALLEST:g} is past the limit.")
    for is_outside, side, limit in (
        (ratio.value < ratio.lower, "below its lower", ratio.lower),
        (ratio.value > ratio.upper, "above its upper", ratio.upper),
    ):
        if is_outside:
            raise InputError(
                f"The estimate, {plain(ratio.value)}, lies {side} limit, {plain(limit)}. It must "
                "lie between its limits."
            )
    return ratio


def _chart(found: Explained) -> Chart:
    """Any confounder on or above a curve would do. The E-value is where its two ratios meet."""
    far, curves = 3 * found.e_values[0], []
    names = ("Explains the estimate", "Brings the interval to 1")
    for name, ratio, e_value in zip(names, found.risk_ratios, found.e_values, strict=True):
        if e_value > 1:
            # The curve is its own mirror image, so one arm gives the other.
            x = np.geomspace(e_value, far, 40)
            y = partner_needed(ratio, x)
            curves.append(Series(name, np.r_[y[::-1], x], np.r_[x[::-1], y], "line"))
    marked = [each for each in found.e_values if not math.isnan(each)]
    return Chart(
        "Confounding that would explain the ratio away",
        "Risk ratio, exposure and confounder",
        "Risk ratio, confounder and outcome",
        (*curves, Series("E-value", marked, marked, "highlight")),
        log_x=True,
        log_y=True,
    )


EVALUE = Calculator(
    "evalue",
    (
        argument("measure", Choice(tuple(MEASURES)), "Kind of ratio", "A rate ratio counts as rr."),
        argument("estimate", _RATIO, "Estimate", "The ratio, adjusted for what was measured."),
    ),
    (
        Option("lcl", _RATIO, "Lower limit", "The lower confidence limit of the ratio."),
        Option("ucl", _RATIO, "Upper limit", "The upper confidence limit of the ratio."),
        replace(COMMON, needs=()),
    ),
    analyse,
    doc="""Find the E-value of a risk ratio ("rr") or an odds ratio ("or").

    >>> round(epicore.evalue("rr", 3.9, lcl=1.8, ucl=8.7).r["eval_est"], 2)
    7.26
    """,
    example="evalue rr 3.9, lcl(1.8) ucl(8.7)",
)
