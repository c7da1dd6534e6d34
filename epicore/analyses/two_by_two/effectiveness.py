"""Vaccine effectiveness: from a ratio, and by the screening method."""

import math
from dataclasses import replace

import numpy as np

from epicore.analyses.command import Calculator
from epicore.analyses.common.level_plot import level_plot
from epicore.analyses.two_by_two import outputs
from epicore.errors import InputError
from epicore.messages import Message, msg, note, warning
from epicore.methods.proportions import exact_proportion
from epicore.methods.tables import Estimate, Estimates, floats, quietly
from epicore.presentation.comparisons import interval
from epicore.presentation.findings import Findings, Headline, Kind, Quantity
from epicore.presentation.paper import Line, PaperTable, WithLimits
from epicore.presentation.tables import EstimateRow, estimates_table, stored
from epicore.syntax import options
from epicore.syntax.declaration import Option, Request, argument
from epicore.syntax.kinds import COUNT, FLAG, PROBABILITY

_NAME = msg("Vaccine effectiveness")
EFFECTIVENESS = Option(
    "effectiveness",
    FLAG,
    _NAME,
    msg("One minus the ratio, with the vaccinated as the exposed."),
    short="eff",
    conflicts=("ird", "rd"),
)


def _findings(ratio: Estimate, level: float, method: Message) -> Findings:
    found = Estimate(1 - ratio.value, 1 - ratio.upper, 1 - ratio.lower)
    reading = msg(
        "The vaccine effectiveness was {estimate} ({interval}).",
        estimate=Quantity(found.value, Kind.PERCENT),
        interval=interval(found, level, Kind.PERCENT),
    )
    return Findings(
        _NAME,
        stored("ve", found),
        (
            estimates_table(
                [EstimateRow(_NAME, found, msg("1 − ratio"), Kind.PERCENT)], "effectiveness", _NAME
            ),
        ),
        (),
        Headline(_NAME, *found, Kind.PERCENT),
        (reading,) if not math.isnan(found.value) else (),
        methods=(method,),
    )


def with_effectiveness(findings: Findings, level: float) -> Findings:
    """From the ratio in the headline, which is the adjusted one where there are strata."""
    ratio, paper = findings.headline, findings.paper
    assert ratio is not None and paper is not None  # noqa: PT018
    lower, upper = (math.nan if limit is None else limit for limit in (ratio.lower, ratio.upper))
    more = _findings(
        Estimate(ratio.value, lower, upper),
        level,
        msg("Vaccine effectiveness was one minus the ratio, with the vaccinated as the exposed."),
    )
    notes = [
        warning(
            "negative-effectiveness",
            msg("The effectiveness is below zero. Check that exposed means vaccinated."),
        )
    ] * (ratio.value > 1)
    paper = replace(paper, footnotes=(*more.reading, *paper.footnotes))
    return replace(
        findings.plus(replace(more, notes=tuple(notes))),
        reading=(*more.reading, *findings.reading),
        paper=paper,
    )


@quietly
def _screening(request: Request) -> Findings:
    vaccinated, cases, coverage, level = (
        request[name] for name in ("vaccinated", "cases", "coverage", "level")
    )
    if vaccinated > cases or not cases:
        raise InputError(msg("There must be some cases, and no more vaccinated cases than cases."))
    shares = np.ravel(exact_proportion(floats([vaccinated]), floats([cases]), level))
    odds_ratio = Estimate(*(shares / (1 - shares) * (1 - coverage) / coverage).tolist())
    method = msg(
        "Vaccine effectiveness was estimated by the screening method, with an exact binomial "
        "confidence interval that takes the coverage as known."
    )
    found = _findings(odds_ratio, level, method)
    effectiveness = Estimate(*(found.r[name] for name in ("ve", "lb_ve", "ub_ve")))
    lines = [
        Line(msg("Cases who were vaccinated"), [WithLimits(*Estimate(*shares), Kind.PERCENT)]),
        Line(msg("Coverage in the population"), [Quantity(coverage, Kind.PERCENT)]),
        Line(_NAME, [WithLimits(*effectiveness, Kind.PERCENT)], "summary"),
    ]
    caution = note(
        "same-population",
        msg("The cases and the coverage must be of the same ages, place and time."),
    )
    plot = level_plot(
        _NAME, [_NAME], Estimates(*(floats([each]) for each in effectiveness)), Kind.PERCENT
    )
    return replace(
        found,
        notes=(caution,),
        plots=(plot,),
        paper=PaperTable(
            msg("Vaccine effectiveness by the screening method"),
            ["", msg("Estimate")],
            lines,
            [method],
        ),
    )


VESCREENI = Calculator(
    "vescreeni",
    (
        argument("vaccinated", COUNT, msg("Vaccinated cases")),
        argument("cases", COUNT, msg("All cases")),
        argument(
            "coverage",
            PROBABILITY,
            msg("Coverage in the population"),
            msg("The share that is vaccinated, such as 0.9."),
        ),
    ),
    (options.LEVEL,),
    _screening,
    doc="""Estimate vaccine effectiveness by the screening method.

    It needs the shares vaccinated among the cases and in the population.

    >>> round(epicore.vescreeni(50, 100, 0.9).r["ve"], 3)
    0.889
    """,
    example="vescreeni 50 100 0.9",
    outputs=outputs.VESCREENI,
)
