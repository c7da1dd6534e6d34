"""The findings of a fitted model."""

import numpy as np

from epicore.analyses.common.evalue_findings import with_evalue
from epicore.analyses.regression import estimates, interpretation
from epicore.analyses.regression.estimates import Fitted
from epicore.analyses.regression.estimation_sample import COEFFICIENTS, LOG_BINOMIAL, Sample
from epicore.analyses.regression.interpretation import Ratio
from epicore.analyses.regression.lrtest import ModelFindings, Record
from epicore.analyses.regression.model_table import cluster_count, how_fitted, paper_table
from epicore.errors import InputError
from epicore.messages import Message, Note, Text, listed, msg, plural, quoted, sentences, warning
from epicore.methods.regression.dispersion import overdispersion
from epicore.methods.tables import Estimate, Mask, quietly
from epicore.presentation.comparisons import Frequency, interval
from epicore.presentation.findings import Findings, Headline, Kind, Quantity
from epicore.presentation.plots import Forest
from epicore.presentation.tables import EstimateRow, estimates_table
from epicore.syntax.declaration import Request

_OUTCOMES_A_COEFFICIENT = 5
_FEW_CLUSTERS = 30


def present(sample: Sample, request: Request, *, as_ratios: bool = True) -> Findings:
    form = sample.form
    fitted = Fitted(sample, request["level"], as_ratios := as_ratios and not form.is_additive)
    full, overall = fitted.full, fitted.overall.test
    larger = {
        at: scaled
        for at, ratio in fitted.ratios.items()
        if not form.is_additive and (scaled := interpretation.in_larger_unit(ratio, sample.effects))
    }
    tables = [estimates.estimates(fitted), estimates.tests(fitted)]
    if larger and as_ratios:
        rows = [EstimateRow(each.label, each.estimate, msg("Wald")) for each in larger.values()]
        tables.append(estimates_table(rows, "larger_units", msg("In larger units")))
    if fitted.standing_alone:
        tables.append(estimates.crude_estimates(fitted))
    stored = {
        "N": sample.observations,
        "chi2": overall.statistic,
        "df_m": overall.df,
        "p": overall.p,
        "converged": full.converged,
        "ll": full.log_likelihood + sample.constant,
        "ll_0": fitted.null.log_likelihood + sample.constant,
    }
    if np.isfinite(full.df):
        stored |= {"F": stored.pop("chi2"), "df_r": full.df}
    if form.quantity == "mean" and not full.is_survey:
        stored["r2"] = -np.expm1(2 * (stored["ll_0"] - stored["ll"]) / sample.observations)
    if sample.sandwich and sample.cluster:
        stored["N_clust"] = sample.sandwich.units
    findings = ModelFindings(
        form.name,
        stored,
        tuple(tables),
        (
            *_failures(fitted),
            *interpretation.interaction_notes(list(fitted.ratios.values()), sample.effects),
            *_thinness(sample),
            *_dispersion(fitted),
        ),
        *_lead(fitted),
        (_forest(fitted, larger),) * bool(fitted.lines),
        how_fitted(sample),
        paper=paper_table(fitted),
        record=Record.of(sample, full),
        fitted=fitted,
    )
    # In matched sets, the share of cases is fixed by the design.
    share = sample.cases.sum() / sample.sizes.sum() if form.has_intercept else np.nan
    return with_evalue(findings, request, odds=form.quantity == "odds", share_of_cases=share)


def fitted_of(model: Findings) -> Fitted:
    if not isinstance(model, ModelFindings) or model.fitted is None:
        raise InputError(msg("This follows a regression model. Fit one first."))
    return model.fitted


def _baseline(fitted: Fitted) -> tuple[Headline, tuple[Message, ...]]:
    """A model with no terms has nothing else."""
    form, found = fitted.sample.form, Estimate(*fitted.shown(fitted.logs[0]))
    kind = Kind.RATE if fitted.as_ratios and form.frequency is Frequency.RATE else fitted.kind
    label = msg("Constant") if fitted.words is COEFFICIENTS else form.baseline
    said = msg(
        "{measure} for {term}: {value} ({interval}).",
        measure=label,
        term=fitted.sample.event.outcome,
        value=Quantity(found.value, kind),
        interval=interval(found, fitted.level, kind),
    )
    return Headline(label, *found, kind), (said,)


def _lead(fitted: Fitted) -> tuple[Headline, tuple[Message, ...]]:
    """The first term's ratio, even if it has none: another term's must not pass for it."""
    form, effects = fitted.sample.form, fitted.sample.effects
    if not effects:
        return _baseline(fitted)
    first, at = effects[0], int(form.has_intercept)
    ratio = fitted.ratios[at] if first.labels else Ratio(first, first.name, Estimate(np.nan), False)
    said = {"measure": fitted.measure, "term": quoted(ratio.label)}
    label = msg("{measure} for {term}", **said)
    if cell := interpretation.against(ratio):
        label = msg("{measure} for {term} against {reference}", reference=quoted(cell), **said)
    if where := interpretation.condition(ratio, effects):
        label = msg("{heading} where {levels}", heading=label, levels=where)
    sentence = interpretation.sentence(fitted.sample, ratio, fitted.level)
    if fitted.words is not COEFFICIENTS or np.isnan(ratio.estimate.value):
        return Headline(label, *ratio.estimate, fitted.kind), (sentence,)
    logs = Estimate(*fitted.logs[at])
    coefficient = msg(
        "The coefficient for {term}, the logarithm of its {measure}, was {value} ({interval}).",
        term=quoted(ratio.label),
        measure=form.words.term,
        value=Quantity(logs.value, fitted.kind),
        interval=interval(logs, fitted.level, fitted.kind),
    )
    return Headline(label, *logs, fitted.kind), (coefficient, sentence)


@quietly
def _forest(fitted: Fitted, larger: dict[int, Ratio]) -> Forest:
    labels, columns = [label for label, _ in fitted.lines], [at for _, at in fitted.lines]
    form, logs = fitted.sample.form, estimates.by_line(fitted.logs, columns)
    numbers = logs if form.is_additive else np.exp(logs)
    for line, at in enumerate(columns):
        if at in larger:
            labels[line], numbers[line] = larger[at].label, larger[at].estimate
    ratio, (value, lower, upper) = fitted.sample.form.ratio, numbers.T
    title = (
        msg("{measures}, adjusted", measures=form.words.names)
        if len(fitted.sample.effects) > 1
        else form.words.names
    )
    return Forest(
        title, ratio, labels, value, lower, upper, "difference" if form.is_additive else "ratio"
    )


def _thinness(sample: Sample) -> list[Note]:
    notes: list[Note] = []
    coefficients, cases = sample.x.width - 1, sample.cases.sum()
    rarer = min(cases, sample.sizes.sum() - cases)
    is_logistic = sample.form.quantity == "odds" and sample.form.has_intercept
    if is_logistic and coefficients > 1 and rarer < _OUTCOMES_A_COEFFICIENT * coefficients:
        notes.append(
            warning(
                "few-outcomes",
                plural(
                    "The model has {coefficients} coefficients, and the rarer outcome only "
                    "{count} subject. Its odds ratios may lie too far from 1. For matched sets or "
                    "thin strata, use conditional logistic regression.",
                    "The model has {coefficients} coefficients, and the rarer outcome only "
                    "{count} subjects. Its odds ratios may lie too far from 1. For matched sets "
                    "or thin strata, use conditional logistic regression.",
                    rarer,
                    coefficients=coefficients,
                ),
            )
        )
    if sample.sandwich and not sample.sandwich.design and sample.sandwich.units < _FEW_CLUSTERS:
        count = sample.sandwich.units
        units = (
            cluster_count(count)
            if sample.cluster
            else plural("{count} observation", "{count} observations", count)
        )
        notes.append(
            warning(
                "few-clusters",
                msg(
                    "With only {units}, robust confidence intervals are likely to be too narrow.",
                    units=units,
                ),
            )
        )
    return notes


def _dispersion(fitted: Fitted) -> list[Note]:
    sample, full = fitted.sample, fitted.full
    if sample.counts is None or not full.converged:
        return []
    ratio = overdispersion(sample.counts, sample.x.times(full.solution), full.rank)
    if ratio is None:
        return []
    return [
        warning(
            "overdispersion",
            msg(
                "The counts show overdispersion: Pearson's χ² is {ratio:,.1f} times its degrees "
                "of freedom, so the confidence intervals are too narrow and the p-values too "
                "small. Add any term that the model lacks, or use a robust variance.",
                ratio=ratio,
            ),
        )
    ]


def _failures(fitted: Fitted) -> list[Note]:
    sample, full, notes = fitted.sample, fitted.full, []

    def named(columns: Mask) -> Text:
        return listed(map(quoted, np.array(sample.labels, dtype=object)[columns]))

    if full.collinear.any():
        within: Text = ""
        if not sample.form.has_intercept:
            within = (
                msg("It may also be the same for all who are at risk at each event.")
                if sample.form.quantity == "hazard"
                else msg("It may also never vary within a set.")
            )
        notes.append(
            warning(
                "collinearity",
                sentences(
                    msg(
                        "Left out for collinearity: {terms}. Such a term is constant, or is fixed "
                        "by the terms before it.",
                        terms=named(full.collinear),
                    ),
                    within,
                ),
            )
        )
    if full.separated.any() and sample.form.quantity == "hazard":
        notes.append(
            warning(
                "separation",
                msg(
                    "Monotone likelihood: no finite hazard ratio exists for {terms}. A group has "
                    "no events, or all of its events come before or after those of the others. "
                    "Merge categories, or use the log-rank test.",
                    terms=named(full.separated),
                ),
            )
        )
    elif full.separated.any():
        notes.append(
            warning(
                "separation",
                msg(
                    "Separation: no finite ratio exists for {terms}, because the outcome is "
                    "predicted perfectly in some rows. The other ratios rest on the remaining "
                    "rows. Merge categories, or use an exact stratified analysis.",
                    terms=named(full.separated),
                ),
            )
        )
    if not full.converged:
        said = (
            msg(
                "The log-binomial fit did not converge, as some risks would reach 100%, so no "
                "ratios are shown. Poisson regression with a robust variance, vce(robust), gives "
                "risk ratios without that limit."
            )
            if sample.form.name == LOG_BINOMIAL
            else msg(
                "The fit did not converge, as some risks would reach 0% or 100%, so no risk "
                "differences are shown. Standardized risks from a logistic model (margins) give a "
                "difference without that limit."
            )
            if sample.form.quantity == "difference"
            else msg(
                "The fit did not converge, so no ratios are shown. Try fewer terms, or merge "
                "categories."
            )
        )
        notes.append(warning("not-converged", said))
    unbounded = ~np.isnan(full.coefficients) & np.isnan(fitted.logs[:, 1])
    if unbounded.any() and not (sample.sandwich and np.isinf(full.df)):
        notes.append(
            warning(
                "zero-variance",
                msg(
                    "No variance can be estimated for {terms}, so no confidence interval is given.",
                    terms=named(unbounded),
                ),
            )
        )
    elif unbounded.any():
        notes.append(
            warning(
                "zero-variance",
                msg(
                    "The robust variance is zero for {terms}, so no confidence interval is given: "
                    "there are too few independent observations to estimate it, or all of them "
                    "are cases.",
                    terms=named(unbounded),
                ),
            )
        )
    return notes
