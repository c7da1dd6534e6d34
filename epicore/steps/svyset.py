"""svyset: a survey's weights, clusters and strata, for the commands that start with svy."""

from dataclasses import replace

from epicore.dataset.dataset import Dataset, SurveyDesign
from epicore.errors import InputError
from epicore.messages import msg
from epicore.syntax.declaration import PWEIGHT, Option, Syntax, argument
from epicore.syntax.kinds import FLAG, VARIABLE, Choice
from epicore.syntax.parser import parse

SINGLE_UNIT = ("missing", "certainty", "scaled", "centered")
SVYSET = Syntax(
    "svyset",
    (
        argument(
            "cluster",
            VARIABLE,
            msg("Cluster"),
            msg("The primary sampling unit, such as the village."),
            required=False,
        ),
    ),
    (
        replace(PWEIGHT, conflicts=()),
        Option("psu", VARIABLE, msg("Cluster"), conflicts=("cluster",)),
        Option(
            "strata",
            VARIABLE,
            msg("Strata"),
            msg("The groups within which the clusters were drawn."),
            short="str",
        ),
        Option(
            "fpc",
            VARIABLE,
            msg("Finite population correction"),
            msg(
                "A column with each stratum's number of clusters in the population, or the share "
                "that was sampled."
            ),
        ),
        Option(
            "singleunit",
            Choice(SINGLE_UNIT),
            msg("A stratum with one cluster"),
            default="missing",
            short="single",
        ),
        Option("vce", Choice(("linearized",)), msg("Variance")),
        Option("clear", FLAG, msg("Forget the design")),
    ),
)


def svyset(text: str, data: Dataset) -> Dataset:
    if "||" in text:
        raise InputError(
            msg(
                "Give only the first stage of the design, which is all that the variance needs "
                "unless a large share of the clusters was sampled."
            )
        )
    request = parse(SVYSET, text)
    if request["clear"] and len(request.given) == 1:
        return replace(data, survey=None)
    if not request.given:
        raise InputError(
            msg("The form is: {usage}", usage="svyset village [pweight=weight], strata(region)")
        )
    cluster = request["cluster"] or request["psu"]
    names = (
        request["pweight"],
        None if cluster == "_n" else cluster,
        request["strata"],
        request["fpc"],
    )
    weight, cluster, strata, fpc = (data.variable(name).name if name else "" for name in names)
    return replace(
        data, survey=SurveyDesign(weight, cluster, strata, fpc, request["singleunit"], len(data))
    )
