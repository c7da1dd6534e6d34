"""One function a command. Each one's options and their help come from its declaration."""

from epicore.commands import function

ir = function(
    "ir",
    """Compare incidence rates, from rows of cases, exposure and person-time.

    >>> doctors = epicore.sample("doll_hill")
    >>> round(epicore.ir(doctors, "deaths", "smoker", "person_years", by="age").r["irr"], 4)
    1.4247
    """,
)
iri = function(
    "iri",
    """Compare two incidence rates: `a` and `b` cases in `n1` and `n0` of person-time.

    >>> round(epicore.iri(41, 15, 28010, 19017).r["irr"], 4)
    1.8558
    """,
)
cs = function(
    "cs",
    """Compare risks in a cohort.

    >>> trial = epicore.sample("ugdp")
    >>> round(epicore.cs(trial, "died", "tolbutamide", fweight="count", by="age").r["rr"], 4)
    1.3256
    """,
)
csi = function(
    "csi",
    """Compare two risks: exposed and unexposed cases `a`, `b`, then noncases `c`, `d`.

    >>> round(epicore.csi(7, 12, 9, 2).r["rr"], 4)
    0.5104
    """,
)
cc = function(
    "cc",
    """Estimate the odds ratio of a case–control study.

    >>> study = epicore.sample("downs")
    >>> round(epicore.cc(study, "case", "spermicide", fweight="count", by="age").r["or"], 4)
    3.7812
    """,
)
cci = function(
    "cci",
    """Estimate an odds ratio: exposed and unexposed cases `a`, `b`, then controls `c`, `d`.

    >>> round(epicore.cci(4, 386, 4, 1250, level=90).r["lb_or"], 4)
    0.7698
    """,
)
mcc = function(
    "mcc",
    """Analyse matched pairs, from a row a pair or, with `set`, a row a person.

    >>> pairs = epicore.sample("low_birthweight")
    >>> epicore.mcc(pairs, "low_weight", "smoked", set="pair").r["or"]
    2.75
    """,
)
mcci = function(
    "mcci",
    """Analyse pairs with both exposed `a`, the case alone `b`, the control alone `c`, neither `d`.

    >>> round(epicore.mcci(8, 8, 3, 8).r["p_exact"], 4)
    0.2266
    """,
)
tabodds = function(
    "tabodds",
    """Tabulate the odds, or odds ratios, by category of an exposure, and test for trend.

    >>> study = epicore.sample("esophageal")
    >>> round(epicore.tabodds(study, "case", "alcohol", fweight="count").r["chi2_tr"], 2)
    152.97
    """,
)
mhodds = function(
    "mhodds",
    """Estimate an odds ratio controlled for other columns, such as a matched set.

    >>> round(epicore.mhodds(epicore.sample("endometrial"), "case", "estrogen", "set").r["or"], 4)
    8.4615
    """,
)
power_mcc = function(
    "power mcc",
    """Solve a matched case–control design for its cases, its power or its detectable odds ratio.

    >>> epicore.power_mcc(0.22, oratio=1.7, m=2).r["N"]
    210.0
    """,
)
cstable = function(
    "cstable",
    """Give attack rates and the risk ratio for each of many exposures.

    >>> result = epicore.cstable(epicore.sample("oswego"), "ill", "baked_ham-fruit_salad", sort="p")
    >>> result.tables["exposures"]["term"][0]
    'vanilla_ice_cream'
    """,
)
cctable = function("cctable", "Give the odds ratio for each of many exposures, as `cstable` does.")
logistic = function(
    "logistic",
    """Fit a logistic regression. Terms are written as in Stata: "age", "i.age", "sex##c.age".

    >>> trial = epicore.sample("ugdp")
    >>> fit = epicore.logistic(trial, "died", ["tolbutamide", "i.age"], fweight="count")
    >>> round(fit.r["chi2"], 2)
    22.47
    """,
)
poisson = function("poisson", "Fit a Poisson regression of rates. Terms are as in `logistic`.")
clogit = function("clogit", "Fit a conditional logistic regression. Terms are as in `logistic`.")
rratio = function(
    "rratio",
    """Compare the rate ratios of two groups, within strata.

    >>> skin = epicore.sample("skin_cancer")
    >>> round(epicore.rratio(skin, "cases", "dallas", "male", "population", by="age").r["ratio"], 4)
    1.1887
    """,
)
misclassi = function(
    "misclassi",
    """From two true proportions exposed, the apparent odds ratio; from four counts, the true one.

    >>> round(epicore.misclassi(0.3, 0.3, se1=0.95, sp1=0.9, se0=0.7, sp0=0.98).r["apparent"], 4)
    1.9067
    """,
)
coveragei = function(
    "coveragei",
    """Work out how often each interval for an odds ratio holds the true one.

    >>> round(epicore.coveragei(0.25, 0.05, n1=50, n2=50).r["cornfield"], 3)
    0.96
    """,
)
