"""stcox and estat phtest: Cox regression, and the test of its proportional hazards."""

from dataclasses import replace

import numpy as np

from epicore.analyses.command import Analysis, Postestimation
from epicore.analyses.common.evalue_findings import EVALUE
from epicore.analyses.follow_up.follow_up_notes import with_rows_left_out
from epicore.analyses.follow_up.person_time import FollowUp, follow
from epicore.analyses.regression.coefficients import values_compared
from epicore.analyses.regression.estimates import Fitted
from epicore.analyses.regression.estimation_sample import Form, Sample
from epicore.analyses.regression.generalized import Terms, fingerprint
from epicore.analyses.regression.model_findings import fitted_of, present
from epicore.analyses.regression.model_options import VARIANCE, is_robust
from epicore.analyses.regression.models import TERMS
from epicore.analyses.regression.predictors import Predictor
from epicore.analyses.survival import outputs
from epicore.analyses.survival.kaplan_meier import EXAMPLE
from epicore.analyses.survival.spells import MOST_GROUPS, people_of, read_spells
from epicore.analyses.survival.survival_plots import log_log_plot, survival_curves
from epicore.dataset.records import Records
from epicore.dataset.side_names import column_name, level_label
from epicore.dataset.strata import stratify
from epicore.errors import InputError
from epicore.messages import Text, listed, msg, msg_in, quoted, warning
from epicore.methods.regression.cox import ProportionalHazards, proportionality_tests
from epicore.methods.regression.sandwich import Sandwich
from epicore.methods.survival import KaplanMeier, Spells
from epicore.methods.tables import chi_squared, floats, quietly
from epicore.presentation.findings import Findings, Headline, Kind, Quantity
from epicore.presentation.paper import Line, PaperTable
from epicore.presentation.plots import Plot
from epicore.presentation.tables import table
from epicore.syntax import options
from epicore.syntax.declaration import QUALIFIERS, Option, Request
from epicore.syntax.kinds import FLAG, VARIABLES

_MOST_TIED = 20_000_000
_TESTED = msg(
    "Proportional hazards were tested by the slope of the scaled Schoenfeld residuals on time."
)


def _analyse(request: Request, records: Records) -> Findings:
    terms, within = Terms.of(request, records), records.data.expand(request["strata"] or ())
    study = follow(request, records, [*terms.columns, *within])
    design, spells, strata = (
        terms.design(request, records),
        read_spells(study),
        stratify(records, within),
    )
    events, times = study.amounts()
    if not events.any():
        raise InputError(msg("There are no events, so there is nothing to model."))
    if request["efron"] and events.sum() > _MOST_TIED:
        raise InputError(
            msg("Efron's rule takes at most {most} events. Use Breslow's.", most=_MOST_TIED)
        )
    model = ProportionalHazards(*spells, strata.codes.astype(np.intp), bool(request["efron"]))
    rows, sandwich, people = None, None, study.people().item()
    if is_robust(request):
        clusters = (
            records.codes(terms.cluster).astype(np.intp) if terms.cluster else people_of(study)
        )
        rows = np.argsort(clusters, kind="stable")
        sandwich = (
            Sandwich(len(np.unique(clusters)), clusters[rows])
            if terms.cluster
            else Sandwich(people, clusters[rows], spells.weights[rows])
        )
        if sandwich.units < 2:
            raise InputError(
                msg("A robust variance needs two or more observations, and there is only one.")
            )
        model = model.select(rows)
    details = [
        msg("Tied times were handled by Efron's method.")
        if request["efron"]
        else msg("Tied times were handled by Breslow's method.")
    ]
    details += [msg("The baseline hazard was stratified by {strata}.", strata=strata.names)] * bool(
        within
    )
    order = slice(None) if rows is None else rows
    sample = Sample(
        Form(msg("Cox regression"), "hazard", has_intercept=False, details=tuple(details)),
        study.event,
        model,
        *design.matrix(rows, intercept=False),
        events[order],
        times[order],
        people,
        fingerprint(
            records, design, events, *spells[:2], floats(strata.codes), floats(model.efron)
        ),
        sandwich=sandwich,
        cluster=terms.cluster,
    )
    found = present(sample, request, as_ratios=not request["nohr"])
    check = _proportionality(fitted_of(found), None)
    stored = {
        "N": spells.weights.sum(),
        "N_sub": people,
        "N_fail": events.sum(),
        "risk": times.sum(),
    } | {f"{name}_ph": value for name, value in check.r.items()}
    found = found.plus(replace(check, r=stored, headline=None, reading=check.reading[:1]))
    assert found.paper is not None
    curves = _curves(study, spells, design.predictors[0])
    found = replace(
        found,
        plots=(*curves[:1], *found.plots, *curves[1:]),
        paper=replace(found.paper, footnotes=(*found.paper.footnotes, *check.reading[:1])),
    )
    return with_rows_left_out(found, study)


def _curves(study: FollowUp, spells: Spells, exposure: Predictor) -> list[Plot]:
    """The unadjusted curves of the first term, if it has groups, and their log–log plot."""
    groups = values_compared(exposure)
    if not 1 < len(groups) <= MOST_GROUPS:
        return []
    labels = [level_label(exposure.column.title, label) for _, label in groups]
    curves = [KaplanMeier(spells.select(exposure.values == value), 95.0) for value, _ in groups]
    title = msg(
        "Kaplan–Meier survival without {outcome} by {exposure}, unadjusted",
        outcome=study.event.outcome,
        exposure=column_name(exposure.column),
    )
    return [
        survival_curves(
            study,
            title,
            labels,
            curves,
            [np.empty(0)] * len(curves),
            as_risk=False,
            has_bands=False,
        ),
        log_log_plot(study, labels, curves),
    ]


@quietly
def _proportionality(fitted: Fitted, request: Request | None) -> Findings:
    sample, full = fitted.sample, fitted.full
    if not isinstance(model := sample.model, ProportionalHazards):
        raise InputError(msg("The test of proportional hazards follows stcox."))
    known, rows = ~np.isnan(full.coefficients), model.sets.event_rows
    times = np.log(model.exits[rows]) if request and request["log"] else model.exits[rows]
    residuals = model.schoenfeld_residuals(sample.x, full.solution)[:, known]
    correlations, statistics, together = proportionality_tests(
        residuals,
        times if np.ptp(times) else np.nan * times,
        model.weights[rows],
        full.covariance[np.ix_(known, known)],
    )
    tests = [*map(chi_squared, statistics), chi_squared(together, known.sum())]
    labels: list[Text] = [
        *(label for label, is_known in zip(sample.labels, known, strict=True) if is_known),
        msg("All terms"),
    ]
    overall, title = tests[-1], msg("Test of proportional hazards")
    doubted = [label for label, test in zip(labels[:-1], tests, strict=False) if test.p < 0.05]
    # Among many terms some would fail by chance, so each alone must pass a stricter level.
    is_doubtful = overall.p < 0.05 or any(test.p < 0.05 / len(tests[:-1]) for test in tests[:-1])
    doubt = warning(
        "hazards-not-proportional",
        msg(
            "The hazards may not be proportional for {terms}. Such a hazard ratio is an average "
            "over a time in which it changes. Look at the log–log plot, and stratify by that term "
            "or analyse early and late follow-up apart.",
            terms=listed(map(quoted, doubted)) or msg("the terms together"),
        ),
    )
    columns = dict(zip(("statistic", "df", "p"), zip(*tests, strict=True), strict=True))
    return Findings(
        title,
        {"chi2": overall.statistic, "df": overall.df, "p": overall.p},
        (
            table(
                "phtest",
                title,
                {"term": labels, "rho": [*correlations, np.nan], **columns},
                headings={"rho": msg("Correlation")},
                summary_rows=1,
            ),
        ),
        (doubt,) * is_doubtful,
        Headline(msg("p, {test}", test=title), overall.p, kind=Kind.P),
        (
            msg("Proportional hazards could not be tested.")
            if np.isnan(overall.p)
            else msg("The test of proportional hazards gave {p}.", p=Quantity(overall.p, Kind.P)),
        ),
        methods=(_TESTED,),
        paper=PaperTable(
            title,
            ["", "χ²", msg_in("degrees of freedom", "df"), "p"],
            [
                Line(
                    label,
                    [
                        Quantity(test.statistic, Kind.STATISTIC),
                        Quantity(test.df, Kind.COUNT),
                        Quantity(test.p, Kind.P),
                    ],
                )
                for label, test in zip(labels, tests, strict=True)
            ],
            [_TESTED],
        ),
    )


STCOX = Analysis(
    "stcox",
    (TERMS,),
    (
        *QUALIFIERS,
        Option(
            "strata",
            VARIABLES,
            msg("A baseline hazard for each"),
            msg("Such columns are adjusted for without a hazard ratio of their own."),
            short="st",
        ),
        Option(
            "efron",
            FLAG,
            msg("Efron's method for ties"),
            msg("It is closer to the exact likelihood where many times are tied."),
            short="efr",
            conflicts=("breslow",),
        ),
        Option("breslow", FLAG, msg("Breslow's method for ties"), short="bre"),
        Option("nohr", FLAG, msg("Coefficients"), conflicts=("evalue",)),
        *(
            Option(name, FLAG, msg("Printing"), msg("Accepted as in Stata, with no effect."))
            for name in ("nolog", "noshow", "baselevels")
        ),
        options.LEVEL,
        *options.EXPOSURE_CODING,
        *VARIANCE,
        EVALUE,
    ),
    _analyse,
    doc="Fit Cox's proportional hazards model to declared follow-up. Terms are as in `logistic`.",
    example=EXAMPLE + "stcox treatment",
    needs_stset=True,
    outputs=outputs.STCOX,
)
PHTEST = Postestimation(
    "estat phtest",
    (),
    (
        Option(
            "detail",
            FLAG,
            msg("Test each term"),
            msg("Accepted as in Stata. They are always shown."),
            short="d",
        ),
        Option("log", FLAG, msg("Use the logarithm of time")),
    ),
    lambda request, model: _proportionality(fitted_of(model), request),
    doc="Test the proportional hazards of a Cox model.",
    example=EXAMPLE + "stcox treatment\nestat phtest",
    outputs=outputs.PHTEST,
)
