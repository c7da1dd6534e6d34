"""svy: logistic, logit, poisson and regress."""

from collections.abc import Callable
from dataclasses import replace

from epicore.analyses.command import Analysis
from epicore.analyses.regression import generalized, models
from epicore.analyses.regression.estimation_sample import Sample
from epicore.analyses.regression.model_findings import present
from epicore.analyses.regression.sampling import Sampling
from epicore.analyses.surveys.design import OPTIONS, read_survey
from epicore.analyses.surveys.estimates import EXAMPLE
from epicore.dataset.records import Records
from epicore.presentation.findings import Findings
from epicore.syntax.declaration import Request

# The design takes their place.
_REPLACED = ("if", "in", "level", "fweight", "pweight", "binomial", "vce", "robust", "cluster")


def _for_surveys(
    model: Analysis,
    read: Callable[[Request, Records, Sampling], Sample],
    example: str,
    as_ratios: Callable[[Request], bool] = lambda request: not request["coef"],
) -> Analysis:
    def analyse(request: Request, records: Records) -> Findings:
        survey = read_survey(request, records)
        sample = read(request, records, survey.sampling)
        assert sample.sandwich is not None
        # The model has narrowed the rows since, and whole strata may have gone.
        sample = replace(
            sample,
            sandwich=replace(sample.sandwich, units=survey.sample.df + 1, design=survey.sample),
        )
        found = present(sample, request, as_ratios=as_ratios(request))
        return replace(
            found,
            r={name: value for name, value in found.r.items() if not name.startswith("ll")}
            | survey.stored,
        )

    own = (
        replace(each, conflicts=tuple(name for name in each.conflicts if name not in _REPLACED))
        for each in model.options
        if each.name not in _REPLACED
    )
    stored = {names: text for names, text in model.outputs.stored.items() if names != "ll ll_0"}
    return Analysis(
        f"svy: {model.name}",
        model.arguments,
        (*OPTIONS, *own),
        analyse,
        doc=f"Fit the model of `{model.name}` to a survey, with t and F tests on the design's df.",
        example=f"{EXAMPLE}svy: {model.name} high_cholesterol {example}",
        chooses_rows=False,
        rows_are_people=True,
        needs_svyset=True,
        person_time=model.person_time,
        outputs=model.outputs._replace(
            stored=stored | {"N_pop N_strata N_psu": "The population, the strata and the clusters"}
        ),
    )


SVY_LOGISTIC = _for_surveys(models.LOGISTIC, generalized.binomial, "i.sex i.age")
SVY_LOGIT = _for_surveys(
    models.LOGIT, generalized.binomial, "i.sex", lambda request: bool(request["or"])
)
SVY_POISSON = _for_surveys(models.POISSON, generalized.poisson, "i.sex i.age")
SVY_REGRESS = _for_surveys(models.REGRESS, generalized.linear, "i.sex")
