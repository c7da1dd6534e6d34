"""lincom, test and testparm: estimates and Wald tests of sums of a model's coefficients."""

import re

import numpy as np

from epicore.analyses.command import Postestimation
from epicore.analyses.regression import interpretation, outputs
from epicore.analyses.regression.coefficients import (
    combination,
    predictor_named,
    row_at,
    setting,
    values_compared,
)
from epicore.analyses.regression.estimates import Fitted, wald_limits
from epicore.analyses.regression.model_findings import fitted_of
from epicore.dataset.side_names import column_name, level_label
from epicore.errors import InputError
from epicore.messages import Text, joined, listed, msg, msg_in, quoted, warning
from epicore.methods.regression.fitting import Fit
from epicore.methods.tables import Estimate, Floats, floats
from epicore.presentation.comparisons import interval
from epicore.presentation.findings import Findings, Headline, Kind, Quantity, Table
from epicore.presentation.paper import Line, PaperTable, WithLimits
from epicore.presentation.plots import Forest
from epicore.presentation.tables import TestRow, table, tests_table
from epicore.syntax import options
from epicore.syntax.declaration import Option, Request, argument
from epicore.syntax.kinds import FLAG, VARIABLE, ValueKind
from epicore.syntax.scanner import pieces, unquote, words
from epicore.syntax.terms import Terms

_AS_RATIO = ("or", "irr", "hr", "rr", "eform")


class Expression(ValueKind):
    annotation = "str"
    many = True

    def check(self, value: object, what: Text) -> str:
        if not isinstance(value, str) or not value.strip():
            raise InputError(
                msg("{what} must be text, not {value}.", what=what, value=quoted(value))
            )
        return " ".join(value.split())


def _within_levels(request: Request, fitted: Fitted) -> tuple[list[Text], Floats, Text]:
    """For each level of the modifier, each group of the exposure against its reference."""
    sample, name = fitted.sample, unquote(re.sub(r"^[ic]\.", "", request["expression"]))
    exposure, modifier = predictor_named(sample, name), predictor_named(sample, request["over"])
    if not values_compared(modifier) or not any(
        {exposure.column, modifier.column} <= {p.column for p in each.predictors}
        and exposure is not modifier
        for each in sample.effects
    ):
        raise InputError(
            msg(
                "The model needs an interaction of {exposure} with the categories of {modifier}.",
                exposure=quoted(exposure.column.name),
                modifier=quoted(modifier.column.name),
            )
        )
    groups = values_compared(exposure) or [(0.0, ""), (1.0, "")]
    (base, reference), labels, rows = groups.pop(exposure.base), list[Text](), []
    for level, where in values_compared(modifier):
        for value, group in groups:
            compared = (
                msg(
                    "{group} against {reference}",
                    group=level_label(exposure.column.title, group),
                    reference=reference,
                )
                if group
                else interpretation.per(exposure.column.title, 1)
            )
            labels.append(
                msg(
                    "{term}, where {level}",
                    term=compared,
                    level=quoted(level_label(modifier.column.title, where)),
                )
            )
            rows.append(
                np.subtract(
                    *(
                        row_at(
                            sample,
                            [*setting(sample, exposure, each), *setting(sample, modifier, level)],
                        )
                        for each in (value, base)
                    )
                )
            )
    return (
        labels,
        np.array(rows),
        msg(
            "{exposure} within each level of {modifier}",
            exposure=column_name(exposure.column),
            modifier=column_name(modifier.column),
        ),
    )


def _lincom(request: Request, model: Findings) -> Findings:
    fitted, level = fitted_of(model), request["level"]
    form, constant, footnotes = fitted.sample.form, 0.0, list(model.methods)
    if request["over"]:
        labels, weights, subject = _within_levels(request, fitted)
        footnotes.append(msg("Any other term that it interacts with is at its reference, or at 0."))
    else:
        row, constant, label = combination(fitted.sample, request["expression"])
        labels, weights, subject = [label], row[None], msg("a sum of coefficients")
    found = fitted.full.combined(weights, floats(constant))
    if form.is_additive and any(request[name] for name in _AS_RATIO):
        raise InputError(msg("This model gives differences, which have no ratio."))
    is_ratio = fitted.as_ratios or any(request[name] for name in _AS_RATIO)
    logs, statistics = wald_limits(found, level), found.statistics
    shown, kind = (np.exp(logs), Kind.RATIO) if is_ratio else (logs, fitted.kind)
    measure = form.ratio if is_ratio else fitted.measure
    title, first, p = (
        msg("{measure} for {term}", measure=measure, term=subject),
        Estimate(*shown[0]),
        found.p_values,
    )

    def listing(name: str, heading: Text, numbers: Floats, own: Kind) -> Table:
        columns = dict(zip(("estimate", "lower", "upper"), numbers.T, strict=True))
        return table(
            name,
            heading,
            {"term": labels, **columns, "statistic": statistics, "df": [1] * len(p), "p": p},
            kind=own,
            headings={"estimate": heading, "statistic": fitted.statistic_name},
        )

    others = [
        listing("coefficients", msg("Coefficient"), logs, Kind.COEFFICIENT)
        if is_ratio
        else listing("ratios", form.ratio, np.exp(logs), Kind.RATIO)
    ]
    error = float(np.sqrt(found.covariance[0, 0])) * (first.value if is_ratio else 1)
    notes = [
        warning(
            "not-estimable",
            msg("A dash marks what rests on a coefficient that the model could not estimate."),
        )
    ] * bool(np.isnan(logs[:, 0]).any())
    return Findings(
        title,
        {"estimate": first.value, "se": error, "lb": first.lower, "ub": first.upper, "p": p[0]},
        (listing("estimates", measure, shown, kind), *others * (not form.is_additive)),
        tuple(notes),
        Headline(msg("{measure} for {term}", measure=measure, term=labels[0]), *first, kind),
        tuple(
            msg(
                "{measure} for {term}: {value} ({interval}).",
                measure=measure,
                term=label,
                value=Quantity(row[0], kind),
                interval=interval(Estimate(*row), level, kind),
            )
            for label, row in zip(labels[:4], shown, strict=False)
        ),
        (
            Forest(
                title,
                measure,
                labels,
                shown[:, 0],
                shown[:, 1],
                shown[:, 2],
                scale="ratio" if is_ratio else "difference",
            ),
        ),
        model.methods,
        paper=PaperTable(
            title,
            ["", measure, "p"],
            [
                Line(label, [WithLimits(*Estimate(*row), kind), Quantity(each, Kind.P)])
                for label, row, each in zip(labels, shown, p, strict=True)
            ],
            footnotes,
        ),
    )


def _tested(fitted: Fitted, model: Findings, found: Fit, subject: Text) -> Findings:
    test = found.wald_test(np.ones(len(found.coefficients), dtype=np.bool_))
    name, method = (
        fitted.statistic_name,
        msg("Wald, robust") if fitted.sample.sandwich else msg("Wald"),
    )
    numbers = (
        Quantity(test.statistic, Kind.STATISTIC),
        Quantity(test.df, Kind.COUNT),
        Quantity(test.p, Kind.P),
    )
    stored = (
        {"chi2": test.statistic}
        if np.isinf(found.df)
        else {"F": test.statistic, "df_r": found.residual_df(test.df)}
    )
    notes = [
        warning(
            "not-estimable",
            msg("There is no test, as the model could not estimate all of these coefficients."),
        )
    ] * bool(np.isnan(test.p))
    return Findings(
        msg("Wald test"),
        stored | {"df": test.df, "p": test.p},
        (tests_table([TestRow(subject, test, method)], statistic=name),),
        tuple(notes),
        Headline(msg("p, Wald test"), test.p, kind=Kind.P),
        (
            msg(
                "The Wald test of {terms} gave {name} = {statistic} on {df} df ({p}).",
                terms=subject,
                name=name,
                statistic=numbers[0],
                df=numbers[1],
                p=numbers[2],
            ),
        ),
        methods=(*model.methods, msg("Terms were tested together by the Wald test.")),
        paper=PaperTable(
            msg("Wald test"),
            ["", name, msg_in("degrees of freedom", "df"), "p"],
            [Line(subject, numbers)],
            model.methods,
        ),
    )


def _test(request: Request, model: Findings) -> Findings:
    fitted, text = fitted_of(model), request["hypotheses"]
    parts = pieces(text)
    hypotheses = (
        [each.content for each in parts] if all(each.kind == "(" for each in parts) else [text]
    )
    rows, constants, labels = [], [], []
    for hypothesis in hypotheses:
        sides = re.split(r"==?(?=(?:[^\"]*\"[^\"]*\")*[^\"]*$)", hypothesis)
        if len(sides) == 1:
            is_sum = {"+", "-", "*"} & {
                *"".join(each for each in words(hypothesis) if '"' not in each)
            }
            pairs = [(each, "0") for each in ([hypothesis] if is_sum else words(hypothesis))]
        else:
            pairs = [(sides[0], each) for each in sides[1:]]
        for left, right in (
            (combination(fitted.sample, one), combination(fitted.sample, other))
            for one, other in pairs
        ):
            rows.append(left[0] - right[0])
            constants.append(left[1] - right[1])
            labels.append(quoted(joined([left[2], right[2]], " = ")))
    # A hypothesis that follows from those before it adds no degree of freedom.
    ranks = [np.linalg.matrix_rank(rows[: at + 1]) for at in range(len(rows))]
    kept = np.diff(ranks, prepend=0) > 0
    return _tested(
        fitted,
        model,
        fitted.full.combined(np.array(rows)[kept], floats(constants)[kept]),
        listed(labels),
    )


def _testparm(request: Request, model: Findings) -> Findings:
    fitted, chosen = fitted_of(model), dict[int, str]()
    effects = fitted.sample.effects
    for parts in (parts for term in request["terms"] for parts in term.expanded()):
        names = sorted(predictor_named(fitted.sample, part.name).column.name for part in parts)
        found = {
            at: each.name
            for at, each in enumerate(effects)
            if sorted(p.column.name for p in each.predictors) == names
        }
        if not found:
            raise InputError(
                msg("The model has no coefficient for {term}.", term=quoted("#".join(names)))
            )
        chosen |= found
    columns = np.isin(fitted.sample.owners, list(chosen)) & ~fitted.full.collinear
    return _tested(
        fitted,
        model,
        fitted.full.combined(np.eye(len(columns))[columns], floats(0)),
        listed(map(quoted, chosen.values())),
    )


_MODEL = "sysuse ugdp\nlogistic died i.tolbutamide##i.age [fw=count]\n"
LINCOM = Postestimation(
    "lincom",
    (
        argument(
            "expression",
            Expression(),
            msg("Sum of coefficients"),
            msg("Such as 1.treated + 1.treated#3.stage, or 10*age."),
        ),
    ),
    (
        Option(
            "over",
            VARIABLE,
            msg("Within each level of"),
            msg("A column that modifies the effect. The expression is then the exposure's name."),
        ),
        *(
            Option(name, FLAG, msg("Ratios"), msg("In place of coefficients."))
            for name in _AS_RATIO
        ),
        options.LEVEL,
    ),
    _lincom,
    doc=(
        "Estimate a sum of a model's coefficients, or an exposure's ratio in each level of a "
        "modifier."
    ),
    example=_MODEL + "lincom tolbutamide, over(age)",
    outputs=outputs.LINCOM,
)
TEST = Postestimation(
    "test",
    (
        argument(
            "hypotheses",
            Expression(),
            msg("Hypotheses"),
            msg("Coefficients that are all 0, or equations, each in brackets."),
        ),
    ),
    (),
    _test,
    doc="Test hypotheses on a model's coefficients together.",
    example=_MODEL + "test 1.tolbutamide = 0",
    outputs=outputs.TEST,
)
TESTPARM = Postestimation(
    "testparm",
    (
        argument(
            "terms", Terms(), msg("Terms to test"), msg("Such as i.stage, or i.treated#i.stage.")
        ),
    ),
    (),
    _testparm,
    doc="Test that all the coefficients of some terms are 0.",
    example=_MODEL + "testparm i.tolbutamide#i.age",
    outputs=outputs.TEST,
)
