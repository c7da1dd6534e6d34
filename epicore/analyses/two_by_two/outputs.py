"""What `help` says of the stored results and the tables of this family, with their sources."""

from epicore.analyses.command import Outputs

_SOURCES = (
    "StataCorp, Stata Base Reference Manual, epitab; Rothman (1986), Modern Epidemiology, chapter "
    "12; Gart (1979), Statistical analyses of the relative risk."
)
_EFFECTIVENESS = {"ve lb_ve ub_ve": "The vaccine effectiveness, as a fraction, and its interval"}
_FRACTIONS = {
    **_EFFECTIVENESS,
    "afe lb_afe ub_afe afp": (
        "The attributable or prevented fraction in the exposed, with its interval, and in the "
        "population"
    ),
}
_TEST = {
    "chi2 p": "The χ² test of association",
    "p1_exact p_exact": "One-sided and two-sided exact p-values",
}
_EXACT = {
    "cmle lb_exact ub_exact lb_midp ub_midp": (
        "With exact, the conditional estimate with its exact and mid-p intervals"
    )
}
_STRATA = {
    "crude lb_crude ub_crude": "With by, the crude estimate and its interval",
    "chi2_mh df": "With by, the test of homogeneity",
    "pooled lb_pooled ub_pooled chi2_p": (
        "With pool, the directly pooled estimate and its test of homogeneity"
    ),
    "intercept slope": "With trend, the fitted effect function",
    **_EXACT,
}
_RATES = {
    "irr lb_irr ub_irr": "The incidence-rate ratio and its interval",
    "ird lb_ird ub_ird": "The incidence-rate difference and its interval",
    **_FRACTIONS,
    "p_lower_midp p_upper_midp p_twosided_midp": "Mid-p values",
    "p_lower_exact p_upper_exact p_twosided_exact": "Exact p-values",
}
_ODDS = {"or lb_or ub_or": "The odds ratio and its interval", **_FRACTIONS, **_TEST}
_RISKS = {
    "rr lb_rr ub_rr": "The risk ratio and its interval",
    "rd lb_rd ub_rd": "The risk difference and its interval",
    **_ODDS,
}
_ONE_TABLE = {
    "counts": "The table itself",
    "effectiveness": "With effectiveness, one minus the ratio",
    "estimates": "Each estimate with its interval and its method",
    "tests": "Each test with its p-value",
    "methods_* association": "With allmethods, every interval and every test side by side",
}
_STRATIFIED = {
    **_ONE_TABLE,
    "exact exact_tests": "With by and exact, the conditional estimate and tests",
    "smr": "With istandard, the observed and expected cases",
    "trend trend_tests": "With trend, the effect function",
    "homogeneity strata_*": (
        "With allmethods, the tests of homogeneity and each stratum's estimates"
    ),
}

IRI = Outputs(_RATES, _ONE_TABLE, _SOURCES)
IR = Outputs(_RATES | _TEST | _STRATA, _STRATIFIED, _SOURCES)
CSI = Outputs(_RISKS, _ONE_TABLE, _SOURCES)
CS = Outputs(_RISKS | _STRATA, _STRATIFIED, _SOURCES)
CCI = Outputs(_ODDS, _ONE_TABLE, _SOURCES)
CC = Outputs(
    _ODDS
    | _STRATA
    | {"chi2_bd df_bd chi2_t df_t": "With bd or tarone, those tests of homogeneity"},
    _STRATIFIED,
    _SOURCES,
)
INTERACTION = Outputs(
    {
        "N": "The number of people",
        "reri lb_reri ub_reri": "The relative excess risk due to interaction",
        "ap lb_ap ub_ap": "The attributable proportion",
        "s lb_s ub_s": "The synergy index",
        "mult lb_mult ub_mult": "The ratio of ratios",
    },
    {
        "counts": "The four joint groups",
        "ratios": "Each group against those with neither exposure",
        "interaction": "The measures of interaction",
    },
    "Hosmer and Lemeshow (1992), Epidemiology 3:452; Knol and VanderWeele (2012), International "
    "Journal of Epidemiology 41:514.",
)
RRATIO = Outputs(
    {
        "ratio lb_ratio ub_ratio": "The ratio of rate ratios and its interval",
        "irr1 lb_irr1 ub_irr1 irr0 lb_irr0 ub_irr0": "The rate ratio in each group",
        **_TEST,
        "chi2_fit df_fit p_fit": "The test of fit",
        **_EXACT,
    },
    {
        "estimates": "The ratio of ratios, and each group's ratio",
        "strata": "The same in each stratum",
        "tests": "The tests",
        "exact exact_tests": "With exact, the conditional estimate and tests",
    },
    "Gart (1979), Statistical analyses of the relative risk.",
)
VESCREENI = Outputs(
    _EFFECTIVENESS,
    {"effectiveness": "The same"},
    "Farrington (1993), International Journal of Epidemiology 22:742.",
)
