"""The regression that checks a stratified analysis."""

from dataclasses import dataclass

from epicore.analyses.analysis import select_records
from epicore.analyses.registry import ANALYSES
from epicore.analyses.regression import CLOGIT, LOGISTIC, POISSON
from epicore.data.dataset import Dataset
from epicore.data.levels import order_levels
from epicore.data.strata import stratify
from epicore.syntax.declaration import Request
from epicore.syntax.terms import Part, Term

_CARRIED = (
    "case",
    "if",
    "in",
    "fweight",
    "binomial",
    "level",
    "cases",
    "noncases",
    "exposed",
    "unexposed",
)
# With fewer subjects than this in the average stratum, a term for each would bias the ratio.
_THIN = 20


@dataclass(frozen=True, eq=False)
class Check:
    regression: Request
    # Its headline is the Mantel–Haenszel estimate of the measure that the model estimates.
    stratified: Request


def regression_check(request: Request, data: Dataset) -> Check:
    """For a request of ir, cs, cc or mhodds that has strata."""
    name = request.syntax.name
    given = {option: request.given[option] for option in _CARRIED if option in request.given}
    strata = data.expand([*(request["adjust"] or ()), *(request["by"] or ())])
    kept = (*_CARRIED, "exposure", "time", "adjust", "by", "compare", "levels", "scores")
    plain = {option: value for option, value in request.given.items() if option in kept}
    stratified = ANALYSES[name].request(plain | ({"or": True} if name == "cs" else {}))
    exposure = data.variable(request["exposure"])
    records = select_records(request, data)
    records.require(exposure, *strata)
    if request["compare"]:
        given["exposed"], given["unexposed"] = request["compare"]
    elif not (request["exposed"] or request["unexposed"]):
        levels = order_levels(records, exposure, request["levels"])
        values = [exposure.categories.value(member) for member in levels.members]
        # mhodds compares any two levels; the others set zero against the rest.
        if name == "mhodds" and len(values) == 2:
            given["unexposed"], given["exposed"] = values
        elif name != "mhodds" and len(values) > 2:
            given["unexposed"] = 0
    first = Term(((Part(exposure.name),),))
    weights = records.weights()
    subjects = len(records) if weights is None else weights.sum()
    if (
        name != "ir"
        and not request["binomial"]
        and subjects < _THIN * stratify(records, strata).count
    ):
        return Check(
            CLOGIT.request(given | {"terms": [first], "group": [c.name for c in strata]}),
            stratified,
        )
    given["terms"] = [first, Term((tuple(Part(column.name, "i") for column in strata),))]
    model = (
        POISSON.request(given | {"exposure": request["time"]})
        if name == "ir"
        else LOGISTIC.request(given)
    )
    return Check(model, stratified)
