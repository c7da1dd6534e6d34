"""The regression that checks a stratified analysis."""

from dataclasses import dataclass

from epicore.analyses.analysis import select_records
from epicore.analyses.registry import ANALYSES
from epicore.analyses.regression import CLOGIT, LOGISTIC, POISSON
from epicore.data.categories import Value
from epicore.data.dataset import Dataset
from epicore.data.levels import order_levels
from epicore.data.strata import stratify
from epicore.methods.tables import Floats
from epicore.syntax.declaration import Request
from epicore.syntax.recoding import write_numbering
from epicore.syntax.scanner import write_name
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
    # A step that the data need first, where a trend's scores are in no column yet.
    step: str = ""


def regression_check(request: Request, data: Dataset) -> Check:
    """For a request of ir, cs, cc or mhodds that has strata."""
    name = request.syntax.name
    given = {option: request.given[option] for option in _CARRIED if option in request.given}
    strata = data.expand([*(request["adjust"] or ()), *(request["by"] or ())])
    kept = (*_CARRIED, "exposure", "time", "adjust", "by", "compare", "levels", "scores")
    bare = {option: value for option, value in request.given.items() if option in kept}
    stratified = ANALYSES[name].request(bare | ({"or": True} if name == "cs" else {}))
    exposure = data.variable(request["exposure"])
    records = select_records(request, data)
    records.require(exposure, *strata)
    term, step = exposure.name, ""
    if request["compare"]:
        given["exposed"], given["unexposed"] = request["compare"]
    elif not (request["exposed"] or request["unexposed"]):
        levels = order_levels(records, exposure, request["levels"], request["scores"])
        values = [exposure.categories.value(member) for member in levels.members]
        # mhodds compares any two levels; the others set zero against the rest.
        if name == "mhodds" and len(values) == 2:
            given["unexposed"], given["exposed"] = values
        elif name == "mhodds" and levels.scores is not None and values != list(levels.scores):
            term, step = _scoring(data, exposure.name, values, levels.scores)
        elif name != "mhodds" and len(values) > 2:
            given["unexposed"] = 0
    first = Term(((Part(term),),))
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
            step,
        )
    given["terms"] = [first, Term((tuple(Part(column.name, "i") for column in strata),))]
    model = (
        POISSON.request(given | {"exposure": request["time"]})
        if name == "ir"
        else LOGISTIC.request(given)
    )
    return Check(model, stratified, step)


def _scoring(data: Dataset, name: str, values: list[Value], scores: Floats) -> tuple[str, str]:
    """The name of a new column of scores, and the step that makes it."""
    new = f"{name}_score"
    while new in data.variables:
        new += "_"
    return new, write_numbering(name, values, scores, write_name(new))
