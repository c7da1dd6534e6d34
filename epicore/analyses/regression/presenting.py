"""The findings of a fitted model."""

import numpy as np
from scipy import special

from epicore.analyses import wording
from epicore.analyses.building import TestRow, table, tests_table
from epicore.analyses.regression.samples import Sample
from epicore.errors import counted, listed, quoted
from epicore.findings import Findings, Headline, Kind, Quantity, Sentence, Table
from epicore.methods import wald
from epicore.methods.regression.fitting import Fit, fit
from epicore.methods.tables import Estimate, quietly
from epicore.plots import Forest

# A likelihood-ratio test of each term fits the model again, so it is kept for smaller ones.
_MOST_REFITTED = 3_000_000
_OUTCOMES_A_COEFFICIENT = 5


def present(sample: Sample, level: float) -> Findings:
    intercept = bool(sample.baseline)
    full = fit(sample.model, sample.x, intercept=intercept)
    null = fit(sample.model, sample.x[:, : int(intercept)], intercept=intercept)
    overall = full.likelihood_ratio_test(null)
    estimates = _estimates(sample, full, level)
    frame = estimates.frame.iloc[: len(estimates.frame) - intercept]
    terms = frame["term"].tolist()
    value, lower, upper = (frame[part].to_numpy() for part in ("estimate", "lower", "upper"))
    at = int(np.argmax(frame["method"].to_numpy() != "Reference")) if terms else 0
    first = Estimate(value[at], lower[at], upper[at]) if terms else Estimate(np.nan)
    name = terms[at] if terms else "the model"
    heights = {
        "ll": full.log_likelihood + sample.constant,
        "ll_0": null.log_likelihood + sample.constant,
    }
    return Findings(
        sample.name[0].upper() + sample.name[1:],
        {
            "N": sample.subjects,
            "chi2": overall.statistic,
            "df_m": overall.df,
            "p": overall.p,
            "converged": full.converged,
        }
        | heights,
        (
            estimates,
            tests_table(
                [TestRow("All terms", overall, "Likelihood ratio"), *_joint_tests(sample, full)]
            ),
        ),
        (*_notes(sample, full), *_thinness(sample)),
        Headline(f"{sample.ratio} for {name}", *first),
        (_reading(sample, name, first, level),),
        (Forest(f"{sample.ratio}s", sample.ratio, terms, value, lower, upper),),
        (f"{sample.ratio}s were estimated by {sample.name}, with Wald limits.",),
    )


def _thinness(sample: Sample) -> tuple[str, ...]:
    coefficients = sample.x.shape[1] - 1
    if coefficients < 2 or sample.rarer_outcomes >= _OUTCOMES_A_COEFFICIENT * coefficients:
        return ()
    return (
        f"The model has {coefficients} coefficients, and the rarer outcome only "
        f"{counted(sample.rarer_outcomes, 'subject')}. Its odds ratios may lie too far from 1. For "
        "matched sets or thin strata, use conditional logistic regression.",
    )


def _labels(sample: Sample) -> list[str]:
    return [
        *filter(None, [sample.baseline]),
        *(label for effect in sample.effects for label in effect.labels),
    ]


@quietly
def _estimates(sample: Sample, full: Fit, level: float) -> Table:
    variances = np.diag(full.covariance)
    statistic = full.coefficients**2 / variances
    numbers = np.array(
        [
            *wald.ratio(np.exp(full.coefficients), variances).limits(level),
            statistic,
            special.chdtrc(1, statistic),
        ]
    ).T
    methods = np.select(
        [full.collinear, full.separated],
        ["Collinear", "Separated"],
        "Wald" if full.converged else "Not converged",
    )
    fitted = iter(zip(_labels(sample), numbers.tolist(), methods.tolist(), strict=True))
    baseline = [next(fitted)] if sample.baseline else []
    rows = []
    for effect in sample.effects:
        rows += [(effect.reference, [1.0, *[np.nan] * 4], "Reference")] if effect.reference else []
        rows += [next(fitted) for _ in effect.labels]
    kinds = [Kind.RATIO] * len(rows) + [
        Kind.RATE if "rate" in sample.baseline else Kind.RATIO
    ] * len(baseline)
    rows += baseline
    columns = {
        name: [row[1][at] for row in rows]
        for at, name in enumerate(("estimate", "lower", "upper", "statistic", "p"))
    }
    return table(
        "estimates",
        f"{sample.ratio}s",
        {"term": [row[0] for row in rows], **columns, "method": [row[2] for row in rows]},
        kind=kinds,
        headings={"estimate": sample.ratio},
    )


def _joint_tests(sample: Sample, full: Fit) -> list[TestRow]:
    intercept = bool(sample.baseline)
    owner = np.repeat(
        np.arange(-1, len(sample.effects)),
        [intercept, *(len(effect.labels) for effect in sample.effects)],
    )
    joint = [(at, effect) for at, effect in enumerate(sample.effects) if not effect.is_plain_number]
    rows = []
    for at, effect in joint:
        rows.append(TestRow(effect.name, full.wald_test(owner == at), "Wald"))
        if sample.x.size * len(joint) <= _MOST_REFITTED:
            smaller = fit(sample.model, sample.x[:, owner != at], intercept=intercept)
            rows.append(
                TestRow(effect.name, full.likelihood_ratio_test(smaller), "Likelihood ratio")
            )
    return rows


def _reading(sample: Sample, name: str, estimate: Estimate, level: float) -> Sentence:
    if np.isnan(estimate.value):
        return (
            f"The {sample.ratio.lower()} for {quoted(name)} cannot be estimated. The notes say "
            "why.",
        )
    first, *others = sample.effects
    against = f" against {quoted(first.reference)}" if first.reference else ""
    held = (
        f", in a model that also holds {listed(effect.name for effect in others)}" if others else ""
    )
    return (
        f"The {sample.ratio.lower()} for {quoted(name)}{against} was ",
        Quantity(estimate.value),
        *wording.interval(estimate, level),
        f"{held}.",
    )


def _notes(sample: Sample, full: Fit) -> tuple[str, ...]:
    labels, notes = np.array(_labels(sample), dtype=object), []
    if full.collinear.any():
        within = "" if sample.baseline else ", or never varies within a set"
        notes.append(
            f"Left out for collinearity: {listed(map(quoted, labels[full.collinear]))}. Such a "
            "term "
            f"is constant, or is fixed by the terms before it{within}."
        )
    if full.separated.any():
        notes.append(
            "Separation: no finite ratio exists for "
            f"{listed(map(quoted, labels[full.separated]))}, "
            "because the outcome is predicted perfectly in some rows. The other ratios rest on the "
            "remaining rows. Merge categories, or use an exact stratified analysis."
        )
    if not full.converged:
        notes.append(
            "The fit did not converge, so no ratios are shown. Try fewer terms, or merge "
            "categories."
        )
    if any(" × " in effect.name for effect in sample.effects):
        notes.append(
            "With an interaction, a main term's ratio holds where the other is 0 or at its "
            "reference."
        )
    return tuple(notes)
