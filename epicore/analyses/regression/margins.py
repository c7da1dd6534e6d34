"""margins: the risk that everyone would have at each level of a term, and how those compare."""

from dataclasses import replace
from typing import Any

import numpy as np

from epicore.analyses.command import Postestimation
from epicore.analyses.common.level_plot import level_plot
from epicore.analyses.regression import interpretation, outputs
from epicore.analyses.regression.coefficients import (
    cells_of,
    predictor_named,
    setting,
    values_compared,
)
from epicore.analyses.regression.estimates import Fitted, wald_limits
from epicore.analyses.regression.model_findings import fitted_of
from epicore.analyses.regression.predictors import Predictor
from epicore.dataset.side_names import column_name, column_names, level_label
from epicore.errors import InputError
from epicore.messages import Message, Text, msg, note, quoted
from epicore.methods.regression.fitting import Fit
from epicore.methods.regression.models import Generalized
from epicore.methods.tables import Estimate, Estimates, Floats, floats, quietly
from epicore.presentation.comparisons import Frequency, adjusted_for, comparison, interval
from epicore.presentation.findings import Findings, Headline, Kind, Quantity, Table
from epicore.presentation.paper import REFERENCE, Cell, Line, PaperTable, WithLimits
from epicore.presentation.tables import EstimateRow, estimates_paper, estimates_table, stored, table
from epicore.syntax import options
from epicore.syntax.declaration import Option, Request, argument
from epicore.syntax.kinds import VARIABLE

_PARTS = ("estimate", "lower", "upper")
_METHOD = msg(
    "The model's predictions were averaged over everyone in it, with the term set to each of its "
    "levels in turn (marginal standardization). Confidence intervals were by the delta method."
)


def _standardized(
    fitted: Fitted, predictor: Predictor, settings: list[list[tuple[Predictor, Any]]]
) -> Fit:
    """The mean prediction with the predictor at each of these values."""
    sample, full = fitted.sample, fitted.full
    assert isinstance(sample.model, Generalized)
    places = {
        each: factor.variable
        for column, cells in zip(sample.x.columns, cells_of(sample), strict=True)
        for factor, (each, _) in zip(column, cells, strict=True)
    }
    is_involved = np.array(
        [any(each.column is predictor.column for each, _ in cells) for cells in cells_of(sample)]
    )
    if (
        not full.converged
        or full.separated.any()
        or (full.entangled & is_involved).any()
        or not is_involved.any()
    ):
        raise InputError(
            msg(
                "The model has terms that it could not estimate, so it gives no standardized "
                "figures. Merge categories, or leave a term out."
            )
        )
    found = []
    for values in settings:
        own = {places[each]: value for each, value in values if each in places}
        variables = tuple(
            own[at] + np.zeros(len(each)) if at in own else each
            for at, each in enumerate(sample.x.variables)
        )
        found.append(sample.model.average(replace(sample.x, variables=variables), full.solution))
    means, gradients = map(np.array, zip(*found, strict=True))
    gradients[:, full.collinear] = 0
    combined = full.combined(gradients, floats(0))
    return replace(combined, coefficients=means)


@quietly
def _margins(request: Request, model: Findings) -> Findings:
    fitted, level = fitted_of(model), request["level"]
    sample, name = fitted.sample, request["term"] or request["dydx"]
    if not (
        isinstance(sample.model, Generalized) and sample.form.quantity not in ("rate", "count")
    ):
        raise InputError(
            msg("margins needs a model of risks, odds or means, with no matched sets.")
        )
    if not name:
        raise InputError(msg("Name a term, as in: margins treated"))
    predictor, is_mean = (
        predictor_named(sample, name.removeprefix("i.")),
        sample.form.quantity == "mean",
    )
    kind = Kind.COEFFICIENT if is_mean else Kind.PERCENT
    if not (groups := values_compared(predictor)):
        if not request["dydx"]:
            raise InputError(
                msg(
                    "{name} enters the model as a number, so it has no categories.",
                    name=quoted(predictor.column.name),
                )
            )
        return _slope(fitted, predictor, level, model)
    found = _standardized(
        fitted, predictor, [setting(sample, predictor, value) for value, _ in groups]
    )
    labels, base = (
        [level_label(predictor.column.title, label) for _, label in groups],
        predictor.base,
    )
    others = [at for at in range(len(groups)) if at != base]
    against = np.eye(len(groups))[others] - np.eye(len(groups))[base]
    gaps, logs = (
        found.combined(against, floats(0)),
        found.combined(against / found.coefficients, floats(0)),
    )
    logs = replace(logs, coefficients=against @ np.log(found.coefficients))
    margins, differences, ratios = (
        wald_limits(found, level),
        wald_limits(gaps, level),
        np.exp(wald_limits(logs, level)),
    )
    words = (
        (msg("Standardized mean"), msg("Difference in means"), msg("Ratio"))
        if is_mean
        else (msg("Standardized risk"), msg("Risk difference"), msg("Risk ratio"))
    )
    compared = [labels[at] for at in others]

    def listing(
        name: str, heading: Text, terms: list[Message], numbers: Floats, own: Kind, **more: Floats
    ) -> Table:
        return table(
            name,
            heading,
            {"term": terms, **dict(zip(_PARTS, numbers.T, strict=True)), **more},
            kind=own,
            headings={"estimate": heading},
        )

    tables = [
        listing("margins", words[0], labels, margins, kind),
        listing("differences", words[1], compared, differences, kind, p=gaps.p_values),
        *[listing("ratios", words[2], compared, ratios, Kind.RATIO)] * (not is_mean),
    ]
    cells: dict[int, list[Cell]] = {base: [msg("0 (reference)"), REFERENCE]}
    cells |= {
        at: [WithLimits(*Estimate(*gap), kind), WithLimits(*Estimate(*ratio))]
        for at, gap, ratio in zip(others, differences, ratios, strict=True)
    }
    first, width = Estimate(*differences[0]), 2 if is_mean else 3
    title = msg("{measure} by {heading}", measure=words[0], heading=column_name(predictor.column))
    adjustment = adjusted_for(
        column_names(
            dict.fromkeys(
                p.column
                for each in sample.effects
                for p in each.predictors
                if p.column is not predictor.column
            )
        )
    )
    caution = note(
        "needs-a-cohort",
        msg(
            "These are risks only if the data are from a cohort, a trial or a survey. They mean "
            "nothing in a case–control study."
        ),
    )
    return Findings(
        title,
        {
            "N": sample.observations,
            **stored("diff", first),
            **({} if is_mean else stored("ratio", Estimate(*ratios[0]))),
        },
        tuple(tables),
        (caution,) * (not is_mean),
        Headline(
            msg("{measure} for {term}", measure=words[1], term=quoted(compared[0])), *first, kind
        ),
        (
            comparison(
                Frequency.MEAN if is_mean else Frequency.RISK,
                sample.event.outcome,
                (predictor.among(others[0]), predictor.among(base)),
                first,
                level,
                kind,
                adjustment,
            ),
        ),
        (level_plot(title, labels, Estimates(*margins.T), kind),),
        (*model.methods, _METHOD),
        paper=PaperTable(
            title,
            ["", *words[:width]],
            [
                Line(label, [WithLimits(*Estimate(*margins[at]), kind), *cells[at]][:width])
                for at, label in enumerate(labels)
            ],
            [*model.methods, _METHOD, *[caution] * (not is_mean)],
        ),
    )


def _slope(fitted: Fitted, predictor: Predictor, level: float, model: Findings) -> Findings:
    sample, step = fitted.sample, 1e-4 * (predictor.ends[1] - predictor.ends[0])
    values = next(
        sample.x.variables[factor.variable]
        for column, cells in zip(sample.x.columns, cells_of(sample), strict=True)
        for factor, (each, _) in zip(column, cells, strict=True)
        if each is predictor
    )
    setting(sample, predictor, 0)  # refuses a column that also enters as categories
    around = _standardized(
        fitted, predictor, [[(predictor, values + each)] for each in (-step, step)]
    )
    slope = Estimate(
        *wald_limits(around.combined(np.array([[-1, 1]]) / (2 * step), floats(0)), level)[0]
    )
    label, title = interpretation.per(predictor.column.title, 1), msg("Average marginal effect")
    rows = [EstimateRow(label, slope, msg("Delta method"), Kind.COEFFICIENT)]
    return Findings(
        title,
        {"N": sample.observations, **stored("diff", slope)},
        (estimates_table(rows, "differences", title),),
        (),
        Headline(title, *slope, Kind.COEFFICIENT),
        (
            msg(
                "{measure} for {term}: {value} ({interval}).",
                measure=title,
                term=quoted(label),
                value=Quantity(slope.value, Kind.COEFFICIENT),
                interval=interval(slope, level, Kind.COEFFICIENT),
            ),
        ),
        methods=model.methods,
        paper=estimates_paper(title, rows, model.methods),
    )


MARGINS = Postestimation(
    "margins",
    (
        argument(
            "term",
            VARIABLE,
            msg("Standardized risks by"),
            msg("A term of the model that has categories."),
            required=False,
        ),
    ),
    (
        Option(
            "dydx",
            VARIABLE,
            msg("Difference by"),
            msg("For a term that is a number, this gives the average slope."),
            conflicts=("term",),
        ),
        options.LEVEL,
    ),
    _margins,
    doc="Give the standardized risk at each level of a term, with their differences and ratios.",
    example="sysuse ugdp\nlogistic died i.tolbutamide i.age [fw=count]\nmargins tolbutamide",
    outputs=outputs.MARGINS,
)
