"""evalue: how much unmeasured confounding would explain a published ratio away."""

import math
from dataclasses import replace

import numpy as np

from epicore.analyses.bias import outputs
from epicore.analyses.command import Calculator
from epicore.analyses.common.evalue_findings import COMMON, METHOD, ROWS, Explained
from epicore.analyses.common.measures import ODDS_RATIO, RISK_RATIO
from epicore.errors import InputError
from epicore.messages import msg, note
from epicore.methods.evalue import partner_needed
from epicore.methods.tables import Estimate
from epicore.presentation.findings import Findings, Headline, Quantity
from epicore.presentation.paper import Line, PaperTable
from epicore.presentation.plots import Chart, Series
from epicore.syntax.declaration import Option, Request, argument
from epicore.syntax.kinds import Choice, Number

MEASURES = {"rr": msg("Risk ratio"), "or": msg("Odds ratio")}
_RATIO = Number(0, 1e12, strict=True)
_SMALLEST = 1e-12
_MEANING = msg(
    "The E-value is the least risk ratio that an unmeasured confounder would need with both the "
    "exposure and the outcome, beyond the factors adjusted for, to explain the ratio away."
)


def analyse(request: Request) -> Findings:
    measure = RISK_RATIO if request["measure"] == "rr" else ODDS_RATIO
    found = Explained(_ratio(request), request["measure"] == "or", bool(request["common"]))
    of_estimate, of_limit = found.e_values
    lines = [
        Line(label, (Quantity(ratio), Quantity(e_value)))
        for label, ratio, e_value in zip(ROWS, found.given, found.e_values, strict=True)
        if not math.isnan(e_value)
    ]
    notes = found.assumptions
    if math.isnan(of_limit):
        said = (
            msg("Give the upper confidence limit to get the E-value of the interval too.")
            if found.ratio.value < 1
            else msg("Give the lower confidence limit to get the E-value of the interval too.")
        )
        notes += (note("limit-not-given", said),)
    name = msg("E-value")
    return Findings(
        name,
        found.stored,
        (found.table,),
        notes,
        Headline(name, of_estimate),
        (found.sentence,),
        (_chart(found),),
        (METHOD,),
        paper=PaperTable(
            msg("Sensitivity of the {measure} to unmeasured confounding", measure=measure.term),
            ("", measure.name, name),
            lines,
            (_MEANING, *found.assumptions),
        ),
    )


def _ratio(request: Request) -> Estimate:
    ratio = Estimate(*(request[name] or math.nan for name in ("estimate", "lcl", "ucl")))
    if any(each < _SMALLEST for each in ratio):
        raise InputError(msg("A ratio below {smallest:g} is past the limit.", smallest=_SMALLEST))
    if ratio.value < ratio.lower:
        raise InputError(
            msg(
                "The estimate, {value}, lies below its lower limit, {limit}. It must lie within "
                "its confidence interval.",
                value=ratio.value,
                limit=ratio.lower,
            )
        )
    if ratio.value > ratio.upper:
        raise InputError(
            msg(
                "The estimate, {value}, lies above its upper limit, {limit}. It must lie within "
                "its confidence interval.",
                value=ratio.value,
                limit=ratio.upper,
            )
        )
    return ratio


def _chart(found: Explained) -> Chart:
    """Any confounder on or above a curve would do. The E-value is where its two ratios meet."""
    far, curves = 3 * found.e_values[0], []
    names = (msg("Explains the estimate"), msg("Brings the interval to 1"))
    for name, ratio, e_value in zip(names, found.risk_ratios, found.e_values, strict=True):
        if e_value > 1:
            # The curve is its own mirror image, so one arm gives the other.
            x = np.geomspace(e_value, far, 40)
            y = partner_needed(ratio, x)
            curves.append(Series(name, np.r_[y[::-1], x], np.r_[x[::-1], y], "line"))
    marked = [each for each in found.e_values if not math.isnan(each)]
    return Chart(
        msg("Confounding that would explain the ratio away"),
        msg("Risk ratio, exposure and confounder"),
        msg("Risk ratio, confounder and outcome"),
        (*curves, Series(msg("E-value"), marked, marked, "highlight")),
        log_x=True,
        log_y=True,
    )


EVALUE = Calculator(
    "evalue",
    (
        argument(
            "measure",
            Choice(tuple(MEASURES)),
            msg("Kind of ratio"),
            msg("A rate ratio counts as rr."),
        ),
        argument(
            "estimate", _RATIO, msg("Estimate"), msg("The ratio, adjusted for what was measured.")
        ),
    ),
    (
        Option("lcl", _RATIO, msg("Lower limit"), msg("The lower confidence limit of the ratio.")),
        Option("ucl", _RATIO, msg("Upper limit"), msg("The upper confidence limit of the ratio.")),
        replace(COMMON, needs=()),
    ),
    analyse,
    doc="""Find the E-value of a risk ratio ("rr") or an odds ratio ("or").

    >>> round(epicore.evalue("rr", 3.9, lcl=1.8, ucl=8.7).r["eval_est"], 2)
    7.26
    """,
    example="evalue rr 3.9, lcl(1.8) ucl(8.7)",
    outputs=outputs.EVALUE,
)
