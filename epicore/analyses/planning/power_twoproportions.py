"""power twoproportions: a cohort, a trial or an unmatched case–control study."""

from dataclasses import replace

from epicore.analyses.command import Calculator
from epicore.analyses.planning import options, outputs
from epicore.analyses.planning.clusters import CLUSTER_SIZES, Clusters
from epicore.analyses.planning.plan_findings import plan
from epicore.analyses.planning.proportions import TwoProportions
from epicore.analyses.planning.two_groups import GROUP_SIZES, effect_options
from epicore.messages import msg
from epicore.presentation.findings import Findings
from epicore.syntax.declaration import Option, Request, argument
from epicore.syntax.kinds import FLAG, PROBABILITY, Choice, Number, Numlist

_SHARE = options.Bracketed(PROBABILITY)
_COUNTS = Numlist(Number(1, 1e10))


def _plan(request: Request) -> Findings:
    has_clusters = any(name in request.given for name in CLUSTER_SIZES)
    return plan((Clusters if has_clusters else TwoProportions)(request))


_OF_CLUSTERS = (
    Option(
        "cluster", FLAG, msg("Cluster design"), msg("Any of k1(), k2(), m1() and m2() implies it.")
    ),
    Option("kratio", options.POSITIVES, msg("Ratio of clusters"), "K2/K1.", (1.0,), "krat"),
    Option("mratio", options.POSITIVES, msg("Ratio of cluster sizes"), "M2/M1.", (1.0,), "mrat"),
    Option(
        "rho",
        Numlist(Number(0, 1)),
        msg("Intracluster correlation"),
        msg("How alike the people of one cluster are. It is often 0.01 to 0.1."),
        default=(0.5,),
    ),
)

POWER_TWOPROPORTIONS = Calculator(
    "power twoproportions",
    (
        argument(
            "p1",
            _SHARE,
            msg("Proportion in group 1"),
            msg("The reference: unexposed, or controls."),
        ),
        argument("p2", _SHARE, msg("Proportion in group 2"), required=False),
    ),
    (
        *effect_options("p2"),
        *GROUP_SIZES,
        *options.TEST,
        Option("test", Choice(("chi2", "lrchi2", "fisher")), msg("Test"), default="chi2"),
        options.CONTINUITY,
        Option("allmethods", FLAG, msg("Add the sizes of Kelsey and Fleiss"), short="all"),
        *(Option(f"k{at}", _COUNTS, msg("Clusters in group {at}", at=at)) for at in "12"),
        *(Option(f"m{at}", _COUNTS, msg("Cluster size in group {at}", at=at)) for at in "12"),
        *(replace(each, needs=CLUSTER_SIZES) for each in _OF_CLUSTERS),
        options.STUDY,
        options.FRACTIONAL,
        *options.SIDES,
        *options.COMMON,
    ),
    _plan,
    doc="""Solve a comparison of two proportions for its size, power or detectable effect.

    >>> epicore.power_twoproportions(0.3, 0.45).r["N"]
    326.0
    """,
    example="power twoproportions 0.4, oratio(2) allmethods loss(0.1) study(casecontrol)",
    aliases=tuple(f"power {'twoproportions'[:length]}" for length in range(7, 14)),
    outputs=outputs.PROPORTIONS,
)
