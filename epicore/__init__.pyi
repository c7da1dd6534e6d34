# Written by tools/write_signatures.py from the commands' declarations. Do not edit.

from collections.abc import Iterable
from typing import SupportsFloat, TypeAlias

from epicore.dataset.dataset import Dataset
from epicore.errors import InputError
from epicore.io.reader import read
from epicore.results import Report, Result
from epicore.scripts import Data, do, lrtest, prepare, run, sample

_Number: TypeAlias = SupportsFloat | str
_Numbers: TypeAlias = _Number | Iterable[_Number]
_Name: TypeAlias = str | int
_Names: TypeAlias = _Name | Iterable[_Name]

__version__: str

__all__ = [
    "Dataset",
    "InputError",
    "Report",
    "Result",
    "attackrates",
    "binreg",
    "cc",
    "cci",
    "cctable",
    "centile",
    "cfr",
    "ci_means",
    "ci_proportions",
    "cii_means",
    "cii_proportions",
    "clogit",
    "codebook",
    "count",
    "coveragei",
    "cs",
    "csi",
    "cstable",
    "describe",
    "diagt",
    "diagti",
    "do",
    "dstdize",
    "dtable",
    "duplicates_report",
    "epicurve",
    "estat_phtest",
    "evalue",
    "glm",
    "interaction",
    "ir",
    "iri",
    "irtable",
    "kap",
    "kwallis",
    "lincom",
    "logistic",
    "logit",
    "lrtest",
    "margins",
    "mcc",
    "mcci",
    "mhodds",
    "misclassi",
    "oneway",
    "poisson",
    "power_cmh",
    "power_mcc",
    "power_pairedproportions",
    "power_survey",
    "power_trend",
    "power_twomeans",
    "power_twoproportions",
    "power_tworates",
    "prepare",
    "pyramid",
    "ranksum",
    "read",
    "regress",
    "roctab",
    "rratio",
    "run",
    "sample",
    "smr",
    "smri",
    "stci",
    "stcox",
    "stir",
    "stmh",
    "stptime",
    "strate",
    "sts_graph",
    "sts_list",
    "sts_test",
    "summarize",
    "svy_dtable",
    "svy_logistic",
    "svy_logit",
    "svy_mean",
    "svy_poisson",
    "svy_proportion",
    "svy_ratio",
    "svy_regress",
    "svy_tabulate",
    "svy_total",
    "symptoms",
    "tab1",
    "tabodds",
    "tabulate",
    "test",
    "testparm",
    "ttest",
    "ttesti",
    "vescreeni",
]

def attackrates(
    data: Data,
    case: _Name,
    *,
    if_: str | None = None,
    in_: _Numbers | None = None,
    fweight: _Name | None = None,
    by: _Names | None = None,
    population: _Name | None = None,
    level: _Number | None = 95.0,
    cases: _Numbers | None = None,
    noncases: _Numbers | None = None,
) -> Result:
    """Give the attack rate, overall and by place or group.

    >>> round(epicore.attackrates(epicore.sample("oswego"), "ill").r["ar"], 3)
    0.613

    Arguments:
        case: Outcome. The column that says who is a case.
        if_: Rows to use. A condition, such as age >= 50.
        in_: Range of rows. Rows by position, such as 1/50.
        fweight: Frequency of each row. A column that says how many times each row counts.
        by: Place or group. Each gets a row of its own.
        population: Population. A column that holds the population of each row's place or group.
        level: Confidence level. The level of the confidence intervals, in per cent.
        cases: Case means. The values of the outcome that mean a case.
        noncases: Noncase means. The values that mean no case. With both sides given, other
        values are left out.

    Stored results:
        N, cases: The people and the cases
        ar, lb_ar, ub_ar: The attack rate, as a fraction, and its interval

    Tables:
        estimates: The same for each group

    Reference: US Centers for Disease Control and Prevention (2012), Principles of Epidemiology
        in Public Health Practice, lesson 6.
    """

def binreg(
    data: Data,
    case: _Name,
    terms: _Names | None = None,
    *more: _Names,
    rd: bool | None = False,
    rr: bool | None = False,
    or_: bool | None = False,
    binomial: _Name | None = None,
    if_: str | None = None,
    in_: _Numbers | None = None,
    fweight: _Name | None = None,
    level: _Number | None = 95.0,
    cases: _Numbers | None = None,
    noncases: _Numbers | None = None,
    exposed: _Numbers | None = None,
    unexposed: _Numbers | None = None,
    nolog: bool | None = False,
    baselevels: bool | None = False,
    pweight: _Name | None = None,
    vce: str | None = None,
    robust: bool | None = False,
    cluster: _Name | None = None,
    evalue: bool | None = False,
) -> Result:
    """Fit a binomial model of risk differences, risk ratios or odds ratios.

    Arguments:
        case: Outcome. The column that says who is a case.
        terms: Terms. Numbers, i.categories, and interactions with # or ##.
        rd: Risk differences.
        rr: Risk ratios.
        or_: Odds ratios. In place of coefficients.
        binomial: Number of subjects. For rows that each hold a group: its size. The outcome is
        then its number of cases.
        if_: Rows to use. A condition, such as age >= 50.
        in_: Range of rows. Rows by position, such as 1/50.
        fweight: Frequency of each row. A column that says how many times each row counts.
        level: Confidence level. The level of the confidence intervals, in per cent.
        cases: Case means. The values of the outcome that mean a case.
        noncases: Noncase means. The values that mean no case. With both sides given, other
        values are left out.
        exposed: Exposed means. The values of the exposure that mean exposed. The exposure is
        the first term.
        unexposed: Unexposed means. The values that mean unexposed. With both sides given, other
        values are left out. The exposure is the first term.
        nolog: Printing. Accepted as in Stata, with no effect.
        baselevels: Show reference categories. Accepted as in Stata. They are always shown.
        pweight: Sampling weight. A column that says how many of the population each row stands
        for.
        vce: Variance. robust for the sandwich variance, or cluster and a column, where rows
        come in groups.
        robust: Robust variance. Confidence intervals from the sandwich variance. The same as
        vce(robust).
        cluster: Clusters. Households, wards or other groups whose rows may be alike. The same
        as vce(cluster).
        evalue: Add the E-value. How strong an unmeasured confounder would have to be to explain
        the headline ratio away.

    Stored results:
        N: The number of observations
        chi2, df_m, p: The test of the model
        ll, ll_0: The log-likelihood, and that with no terms
        converged: 1 if the fit converged
        F, df_r, r2: For a linear model or a survey: F in place of χ², its residual df, and R²

    Tables:
        estimates: Each ratio or coefficient with its interval
        tests: A test of each term
        crude: The ratio for each term by itself
        larger_units: Ratios near 1, for a larger unit

    Reference: McCullagh and Nelder (1989), Generalized Linear Models; Breslow and Day (1980),
        Statistical Methods in Cancer Research, volume 1.
    """

def cc(
    data: Data,
    case: _Name,
    exposure: _Name,
    *,
    if_: str | None = None,
    in_: _Numbers | None = None,
    fweight: _Name | None = None,
    by: _Names | None = None,
    missing: bool | None = False,
    estandard: bool | None = False,
    istandard: bool | None = False,
    standard: _Name | None = None,
    pool: bool | None = False,
    nocrude: bool | None = False,
    nohom: bool | None = False,
    bd: bool | None = False,
    tarone: bool | None = False,
    binomial: _Name | None = None,
    trend: _Name | None = None,
    cornfield: bool | None = False,
    woolf: bool | None = False,
    exact: bool | None = False,
    allmethods: bool | None = False,
    null: _Number | None = None,
    evalue: bool | None = False,
    effectiveness: bool | None = False,
    common: bool | None = False,
    prevalence: _Number | None = None,
    level: _Number | None = 95.0,
    labels: _Numbers | None = None,
    cases: _Numbers | None = None,
    noncases: _Numbers | None = None,
    exposed: _Numbers | None = None,
    unexposed: _Numbers | None = None,
) -> Result:
    """Estimate the odds ratio of a case–control study.

    >>> study = epicore.sample("downs")
    >>> round(epicore.cc(study, "case", "spermicide", fweight="count", by="age").r["or"], 4)
    3.7812

    Arguments:
        case: Outcome. The column that says who is a case.
        exposure: Exposure. The column that says who was exposed.
        if_: Rows to use. A condition, such as age >= 50.
        in_: Range of rows. Rows by position, such as 1/50.
        fweight: Frequency of each row. A column that says how many times each row counts.
        by: Stratify by. The columns whose combinations make the strata.
        missing: Missing values form a stratum. Otherwise rows that lack a stratifying value are
        left out.
        estandard: Standardize to the unexposed. Weight the strata as the unexposed are spread
        over them.
        istandard: Standardize to the exposed (SMR). Weight the strata as the exposed are spread
        over them.
        standard: Standard weights. A column that holds one weight for each stratum, on any
        scale.
        pool: Add the directly pooled estimate. The inverse-variance average of the strata.
        nocrude: Hide the crude estimate.
        nohom: Hide the test of homogeneity.
        bd: Breslow–Day test. A test of homogeneity.
        tarone: Tarone's test. Breslow–Day, corrected.
        binomial: Number of subjects. For rows that each hold a group: its size. The outcome is
        then its number of cases.
        trend: Fit the effect against. A column that holds one number for each stratum, such as
        the middle of its age band.
        cornfield: Cornfield confidence interval. Cornfield's approximate confidence interval
        for the odds ratio.
        woolf: Woolf confidence interval. The confidence interval of the odds ratio on the log
        scale.
        exact: Exact tests. Fisher's exact test; with strata, exact inference on the common
        ratio.
        allmethods: Compare methods. Every estimator, interval and test.
        null: Test against a ratio of. Adds tests of a ratio other than 1.
        evalue: Add the E-value. How strong an unmeasured confounder would have to be to explain
        the headline ratio away.
        effectiveness: Vaccine effectiveness. One minus the ratio, with the vaccinated as the
        exposed.
        common: The outcome is common (above about 15%). For the E-value, the square root of the
        odds ratio then stands in for the risk ratio.
        prevalence: Frequency of the disease. The share of the whole population that are cases.
        It gives a risk ratio.
        level: Confidence level. The level of the confidence intervals, in per cent.
        labels: Names in the table. Your own words for cases, noncases, exposed and unexposed,
        in that order; "" keeps one.
        cases: Case means. The values of the outcome that mean a case.
        noncases: Noncase means. The values that mean no case. With both sides given, other
        values are left out.
        exposed: Exposed means. The values of the exposure that mean exposed.
        unexposed: Unexposed means. The values that mean unexposed. With both sides given, other
        values are left out.

    Stored results:
        or, lb_or, ub_or: The odds ratio and its interval
        ve, lb_ve, ub_ve: The vaccine effectiveness, as a fraction, and its interval
        afe, lb_afe, ub_afe, afp: The attributable or prevented fraction in the exposed, with
        its interval, and in the population
        chi2, p: The χ² test of association
        p1_exact, p_exact: One-sided and two-sided exact p-values
        crude, lb_crude, ub_crude: With by, the crude estimate and its interval
        chi2_mh, df: With by, the test of homogeneity
        pooled, lb_pooled, ub_pooled, chi2_p: With pool, the directly pooled estimate and its
        test of homogeneity
        intercept, slope: With trend, the fitted effect function
        cmle, lb_exact, ub_exact, lb_midp, ub_midp: With exact, the conditional estimate with
        its exact and mid-p intervals
        chi2_bd, df_bd, chi2_t, df_t: With bd or tarone, those tests of homogeneity

    Tables:
        counts: The table itself
        effectiveness: With effectiveness, one minus the ratio
        estimates: Each estimate with its interval and its method
        tests: Each test with its p-value
        methods_*, association: With allmethods, every interval and every test side by side
        exact, exact_tests: With by and exact, the conditional estimate and tests
        smr: With istandard, the observed and expected cases
        trend, trend_tests: With trend, the effect function
        homogeneity, strata_*: With allmethods, the tests of homogeneity and each stratum's
        estimates

    Reference: StataCorp, Stata Base Reference Manual, epitab; Rothman (1986), Modern
        Epidemiology, chapter 12; Gart (1979), Statistical analyses of the relative risk.
    """

def cci(
    a: _Number,
    b: _Number,
    c: _Number,
    d: _Number,
    *,
    cornfield: bool | None = False,
    woolf: bool | None = False,
    exact: bool | None = False,
    allmethods: bool | None = False,
    null: _Number | None = None,
    evalue: bool | None = False,
    effectiveness: bool | None = False,
    common: bool | None = False,
    prevalence: _Number | None = None,
    level: _Number | None = 95.0,
    labels: _Numbers | None = None,
) -> Result:
    """Estimate an odds ratio: exposed and unexposed cases `a`, `b`, then controls `c`, `d`.

    >>> round(epicore.cci(4, 386, 4, 1250, level=90).r["lb_or"], 4)
    0.7698

    Arguments:
        a: Exposed cases.
        b: Unexposed cases.
        c: Exposed controls.
        d: Unexposed controls.
        cornfield: Cornfield confidence interval. Cornfield's approximate confidence interval
        for the odds ratio.
        woolf: Woolf confidence interval. The confidence interval of the odds ratio on the log
        scale.
        exact: Exact tests. Fisher's exact test; with strata, exact inference on the common
        ratio.
        allmethods: Compare methods. Every estimator, interval and test.
        null: Test against a ratio of. Adds tests of a ratio other than 1.
        evalue: Add the E-value. How strong an unmeasured confounder would have to be to explain
        the headline ratio away.
        effectiveness: Vaccine effectiveness. One minus the ratio, with the vaccinated as the
        exposed.
        common: The outcome is common (above about 15%). For the E-value, the square root of the
        odds ratio then stands in for the risk ratio.
        prevalence: Frequency of the disease. The share of the whole population that are cases.
        It gives a risk ratio.
        level: Confidence level. The level of the confidence intervals, in per cent.
        labels: Names in the table. Your own words for cases, noncases, exposed and unexposed,
        in that order; "" keeps one.

    Stored results:
        or, lb_or, ub_or: The odds ratio and its interval
        ve, lb_ve, ub_ve: The vaccine effectiveness, as a fraction, and its interval
        afe, lb_afe, ub_afe, afp: The attributable or prevented fraction in the exposed, with
        its interval, and in the population
        chi2, p: The χ² test of association
        p1_exact, p_exact: One-sided and two-sided exact p-values

    Tables:
        counts: The table itself
        effectiveness: With effectiveness, one minus the ratio
        estimates: Each estimate with its interval and its method
        tests: Each test with its p-value
        methods_*, association: With allmethods, every interval and every test side by side

    Reference: StataCorp, Stata Base Reference Manual, epitab; Rothman (1986), Modern
        Epidemiology, chapter 12; Gart (1979), Statistical analyses of the relative risk.
    """

def cctable(
    data: Data,
    case: _Name,
    exposures: _Names,
    *more: _Names,
    if_: str | None = None,
    in_: _Numbers | None = None,
    fweight: _Name | None = None,
    by: _Names | None = None,
    missing: bool | None = False,
    exact: bool | None = False,
    sort: str | None = None,
    level: _Number | None = 95.0,
    cases: _Numbers | None = None,
    noncases: _Numbers | None = None,
    exposed: _Numbers | None = None,
    unexposed: _Numbers | None = None,
    cornfield: bool | None = False,
    woolf: bool | None = False,
    or_: bool | None = False,
    pe: bool | None = False,
    pvalue: bool | None = False,
) -> Result:
    """Give the odds ratio for each of many exposures, as `cstable` does.

    Arguments:
        case: Outcome. The column that says who is a case.
        exposures: Exposures. Columns, a range such as ham-salad, or i.dose for each level.
        if_: Rows to use. A condition, such as age >= 50.
        in_: Range of rows. Rows by position, such as 1/50.
        fweight: Frequency of each row. A column that says how many times each row counts.
        by: Stratify by. The columns whose combinations make the strata.
        missing: Missing values form a stratum. Otherwise rows that lack a stratifying value are
        left out.
        exact: Exact tests. Fisher's exact p in place of the χ² one.
        sort: Sort by. The highest ratio first, or the smallest p-value.
        level: Confidence level. The level of the confidence intervals, in per cent.
        cases: Case means. The values of the outcome that mean a case.
        noncases: Noncase means. The values that mean no case. With both sides given, other
        values are left out.
        exposed: Exposed means. The values of the exposure that mean exposed.
        unexposed: Unexposed means. The values that mean unexposed. With both sides given, other
        values are left out.
        cornfield: Cornfield confidence interval. Cornfield's approximate confidence interval
        for the odds ratio.
        woolf: Woolf confidence interval. The confidence interval of the odds ratio on the log
        scale.
        or_: Sort the exposures. The same as sort(ratio).
        pe: Sort the exposures. By share of cases exposed.
        pvalue: Sort the exposures. The same as sort(p).

    Stored results:
        exposures: The number of rows in the table
        chi2_tr, p_trend: The test for trend of the last exposure with several levels

    Tables:
        exposures: The counts, the ratio and the p-value for each exposure
        trend: The tests for trend

    Reference: StataCorp, Stata Base Reference Manual, epitab.
    """

def centile(
    data: Data,
    columns: _Names,
    *more: _Names,
    if_: str | None = None,
    in_: _Numbers | None = None,
    fweight: _Name | None = None,
    centile: _Numbers | None = (50.0,),
    level: _Number | None = 95.0,
) -> Result:
    """Give a median, or other percentiles, with confidence intervals.

    Arguments:
        columns: Columns.
        if_: Rows to use. A condition, such as age >= 50.
        in_: Range of rows. Rows by position, such as 1/50.
        fweight: Frequency of each row. A column that says how many times each row counts.
        centile: Percentiles.
        level: Confidence level. The level of the confidence intervals, in per cent.

    Stored results:
        N: The number of values
        c_*, lb_*, ub_*: Each percentile of the last column, with its interval

    Tables:
        estimates: The same for every column

    Reference: Mood and Graybill (1963), Introduction to the Theory of Statistics, 2nd edition.
    """

def cfr(
    data: Data,
    outcome: _Name,
    *,
    if_: str | None = None,
    in_: _Numbers | None = None,
    fweight: _Name | None = None,
    by: _Names | None = None,
    died: _Numbers | None = None,
    survived: _Numbers | None = None,
    case: _Name | None = None,
    cases: _Numbers | None = None,
    noncases: _Numbers | None = None,
    level: _Number | None = 95.0,
) -> Result:
    """Give the case fatality among the cases whose outcome is known.

    Arguments:
        outcome: Died or survived. The column that says who died.
        if_: Rows to use. A condition, such as age >= 50.
        in_: Range of rows. Rows by position, such as 1/50.
        fweight: Frequency of each row. A column that says how many times each row counts.
        by: Place or group. Each gets a row of its own.
        died: Died means. The values that mean a death.
        survived: Survived means. With both sides given, other values are outcomes not yet
        known.
        case: Outcome. Count only those whom this column marks as cases.
        cases: Case means. The values of the outcome that mean a case.
        noncases: Noncase means. The values that mean no case. With both sides given, other
        values are left out.
        level: Confidence level. The level of the confidence intervals, in per cent.

    Stored results:
        N, cases: The cases with a known outcome, and the deaths
        cfr, lb_cfr, ub_cfr: The case fatality, as a fraction, and its interval

    Tables:
        estimates: The same for each group

    Reference: US Centers for Disease Control and Prevention (2012), Principles of Epidemiology
        in Public Health Practice, lesson 6.
    """

def ci_means(
    data: Data,
    columns: _Names,
    *more: _Names,
    if_: str | None = None,
    in_: _Numbers | None = None,
    fweight: _Name | None = None,
    poisson: bool | None = False,
    exposure: _Name | None = None,
    level: _Number | None = 95.0,
    cases: _Numbers | None = None,
    noncases: _Numbers | None = None,
) -> Result:
    """Give the mean of each of some columns, or with `poisson` its rate, with a confidence
        interval.

    Arguments:
        columns: Columns.
        if_: Rows to use. A condition, such as age >= 50.
        in_: Range of rows. Rows by position, such as 1/50.
        fweight: Frequency of each row. A column that says how many times each row counts.
        poisson: A rate. Cases over person-time.
        exposure: Person-time. Each row's time.
        level: Confidence level. The level of the confidence intervals, in per cent.
        cases: Case means. The values of the outcome that mean a case.
        noncases: Noncase means. The values that mean no case. With both sides given, other
        values are left out.

    Stored results:
        N: The number of observations
        mean: The rate or mean
        se, lb, ub: Its standard error and interval

    Tables:
        estimates: Each estimate with its interval

    Reference: StataCorp, Stata Base Reference Manual, ci.
    """

def ci_proportions(
    data: Data,
    columns: _Names,
    *more: _Names,
    if_: str | None = None,
    in_: _Numbers | None = None,
    fweight: _Name | None = None,
    exact: bool | None = False,
    wilson: bool | None = False,
    level: _Number | None = 95.0,
    cases: _Numbers | None = None,
    noncases: _Numbers | None = None,
) -> Result:
    """Give the proportion of yes in each of some columns, with its confidence interval.

    Arguments:
        columns: Columns.
        if_: Rows to use. A condition, such as age >= 50.
        in_: Range of rows. Rows by position, such as 1/50.
        fweight: Frequency of each row. A column that says how many times each row counts.
        exact: Exact confidence interval. Clopper and Pearson's. The default.
        wilson: Wilson confidence interval. From the score test.
        level: Confidence level. The level of the confidence intervals, in per cent.
        cases: Case means. The values of the outcome that mean a case.
        noncases: Noncase means. The values that mean no case. With both sides given, other
        values are left out.

    Stored results:
        N: The number of observations
        proportion: The proportion
        se, lb, ub: Its standard error and interval

    Tables:
        estimates: Each estimate with its interval

    Reference: StataCorp, Stata Base Reference Manual, ci.
    """

def cii_means(
    n: _Number,
    k: _Number,
    sd: _Number | None = None,
    *,
    poisson: bool | None = False,
    level: _Number | None = 95.0,
) -> Result:
    """Give a confidence interval for a mean, or with `poisson` for the rate of `k` cases in time
        `n`.

    Arguments:
        n: Person-time. For a mean, the number of subjects.
        k: Cases. For a mean, the mean.
        sd: Standard deviation.
        poisson: A rate. Cases over person-time.
        level: Confidence level. The level of the confidence intervals, in per cent.

    Stored results:
        N: The number of observations
        mean: The rate or mean
        se, lb, ub: Its standard error and interval

    Tables:
        estimates: Each estimate with its interval

    Reference: StataCorp, Stata Base Reference Manual, ci.
    """

def cii_proportions(
    n: _Number,
    k: _Number,
    *,
    exact: bool | None = False,
    wilson: bool | None = False,
    level: _Number | None = 95.0,
) -> Result:
    """Give a confidence interval for the proportion that `k` cases are of `n` people.

    >>> round(epicore.cii_proportions(100, 30).r["lb"], 4)
    0.2124

    Arguments:
        n: Total.
        k: Cases.
        exact: Exact confidence interval. Clopper and Pearson's. The default.
        wilson: Wilson confidence interval. From the score test.
        level: Confidence level. The level of the confidence intervals, in per cent.

    Stored results:
        N: The number of observations
        proportion: The proportion
        se, lb, ub: Its standard error and interval

    Tables:
        estimates: Each estimate with its interval

    Reference: StataCorp, Stata Base Reference Manual, ci.
    """

def clogit(
    data: Data,
    case: _Name,
    terms: _Names,
    *more: _Names,
    group: _Names,
    binomial: _Name | None = None,
    within: bool | None = False,
    or_: bool | None = False,
    if_: str | None = None,
    in_: _Numbers | None = None,
    fweight: _Name | None = None,
    level: _Number | None = 95.0,
    cases: _Numbers | None = None,
    noncases: _Numbers | None = None,
    exposed: _Numbers | None = None,
    unexposed: _Numbers | None = None,
    nolog: bool | None = False,
    baselevels: bool | None = False,
    evalue: bool | None = False,
    common: bool | None = False,
) -> Result:
    """Fit a conditional logistic regression. Terms are as in `logistic`.

    Arguments:
        case: Outcome. The column that says who is a case.
        terms: Terms. Numbers, i.categories, and interactions with # or ##.
        group: Matched set. The column that names each row's set.
        binomial: Number of subjects. For rows that each hold a group: its size. The outcome is
        then its number of cases.
        within: Frequencies count subjects, not whole sets. Otherwise a frequency that is the
        same throughout each set repeats the set.
        or_: Odds ratios. Accepted as in Stata. Ratios are always shown.
        if_: Rows to use. A condition, such as age >= 50.
        in_: Range of rows. Rows by position, such as 1/50.
        fweight: Frequency of each row. A column that says how many times each row counts.
        level: Confidence level. The level of the confidence intervals, in per cent.
        cases: Case means. The values of the outcome that mean a case.
        noncases: Noncase means. The values that mean no case. With both sides given, other
        values are left out.
        exposed: Exposed means. The values of the exposure that mean exposed. The exposure is
        the first term.
        unexposed: Unexposed means. The values that mean unexposed. With both sides given, other
        values are left out. The exposure is the first term.
        nolog: Printing. Accepted as in Stata, with no effect.
        baselevels: Show reference categories. Accepted as in Stata. They are always shown.
        evalue: Add the E-value. How strong an unmeasured confounder would have to be to explain
        the headline ratio away.
        common: The outcome is common (above about 15%). For the E-value, the square root of the
        odds ratio then stands in for the risk ratio.

    Stored results:
        N: The number of observations
        chi2, df_m, p: The test of the model
        ll, ll_0: The log-likelihood, and that with no terms
        converged: 1 if the fit converged
        F, df_r, r2: For a linear model or a survey: F in place of χ², its residual df, and R²

    Tables:
        estimates: Each ratio or coefficient with its interval
        tests: A test of each term
        crude: The ratio for each term by itself
        larger_units: Ratios near 1, for a larger unit

    Reference: McCullagh and Nelder (1989), Generalized Linear Models; Breslow and Day (1980),
        Statistical Methods in Cancer Research, volume 1.
    """

def codebook(
    data: Data,
    columns: _Names | None = None,
    *more: _Names,
    if_: str | None = None,
    in_: _Numbers | None = None,
    compact: bool | None = False,
) -> Result:
    """As `describe`, with each column's values.

    Arguments:
        columns: Columns. By default, all.
        if_: Rows to use. A condition, such as age >= 50.
        in_: Range of rows. Rows by position, such as 1/50.
        compact: A line a column. It always is.

    Stored results:
        N: The number of observations
        k: The number of columns

    Tables:
        columns: A row for each column

    Reference: StataCorp, Stata Base Reference Manual, codebook.
    """

def count(data: Data, *, if_: str | None = None, in_: _Numbers | None = None) -> Result:
    """Count the rows that meet a condition.

    Arguments:
        if_: Rows to use. A condition, such as age >= 50.
        in_: Range of rows. Rows by position, such as 1/50.

    Stored results:
        N: The number of observations

    Tables:
        count: The number of observations

    Reference: StataCorp, Stata Base Reference Manual, count.
    """

def coveragei(
    p1: _Number, p2: _Number, *, n1: _Number, n2: _Number, level: _Number | None = 95.0
) -> Result:
    """Work out how often each interval for an odds ratio holds the true one.

    >>> round(epicore.coveragei(0.25, 0.05, n1=50, n2=50).r["cornfield"], 3)
    0.96

    Arguments:
        p1: Proportion of cases exposed.
        p2: Proportion of controls exposed.
        n1: Number of cases.
        n2: Number of controls.
        level: Confidence level. The level of the confidence intervals, in per cent.

    Stored results:
        or: The true odds ratio
        exact, midp, cornfield, cornfield_corrected, woolf, testbased: The coverage of each
        interval

    Tables:
        coverage: The same, for each interval

    Reference: Gart (1979), Statistical analyses of the relative risk.
    """

def cs(
    data: Data,
    case: _Name,
    exposure: _Name,
    *,
    if_: str | None = None,
    in_: _Numbers | None = None,
    fweight: _Name | None = None,
    by: _Names | None = None,
    missing: bool | None = False,
    estandard: bool | None = False,
    istandard: bool | None = False,
    standard: _Name | None = None,
    pool: bool | None = False,
    nocrude: bool | None = False,
    nohom: bool | None = False,
    rd: bool | None = False,
    binomial: _Name | None = None,
    trend: _Name | None = None,
    or_: bool | None = False,
    woolf: bool | None = False,
    exact: bool | None = False,
    allmethods: bool | None = False,
    null: _Number | None = None,
    evalue: bool | None = False,
    effectiveness: bool | None = False,
    common: bool | None = False,
    level: _Number | None = 95.0,
    labels: _Numbers | None = None,
    rare: bool | None = False,
    cases: _Numbers | None = None,
    noncases: _Numbers | None = None,
    exposed: _Numbers | None = None,
    unexposed: _Numbers | None = None,
) -> Result:
    """Compare risks in a cohort.

    >>> trial = epicore.sample("ugdp")
    >>> round(epicore.cs(trial, "died", "tolbutamide", fweight="count", by="age").r["rr"], 4)
    1.3256

    Arguments:
        case: Outcome. The column that says who is a case.
        exposure: Exposure. The column that says who was exposed.
        if_: Rows to use. A condition, such as age >= 50.
        in_: Range of rows. Rows by position, such as 1/50.
        fweight: Frequency of each row. A column that says how many times each row counts.
        by: Stratify by. The columns whose combinations make the strata.
        missing: Missing values form a stratum. Otherwise rows that lack a stratifying value are
        left out.
        estandard: Standardize to the unexposed. Weight the strata as the unexposed are spread
        over them.
        istandard: Standardize to the exposed (SMR). Weight the strata as the exposed are spread
        over them.
        standard: Standard weights. A column that holds one weight for each stratum, on any
        scale.
        pool: Add the directly pooled estimate. The inverse-variance average of the strata.
        nocrude: Hide the crude estimate.
        nohom: Hide the test of homogeneity.
        rd: Standardize the risk difference. In place of the risk ratio.
        binomial: Number of subjects. For rows that each hold a group: its size. The outcome is
        then its number of cases.
        trend: Fit the effect against. A column that holds one number for each stratum, such as
        the middle of its age band.
        or_: Odds ratio. Add the odds ratio; with strata, combine it in place of the risk ratio.
        woolf: Woolf confidence interval. The confidence interval of the odds ratio on the log
        scale.
        exact: Exact tests. Fisher's exact test; with strata, exact inference on the common
        ratio.
        allmethods: Compare methods. Every estimator, interval and test.
        null: Test against a ratio of. Adds tests of a ratio other than 1.
        evalue: Add the E-value. How strong an unmeasured confounder would have to be to explain
        the headline ratio away.
        effectiveness: Vaccine effectiveness. One minus the ratio, with the vaccinated as the
        exposed.
        common: The outcome is common (above about 15%). For the E-value, the square root of the
        odds ratio then stands in for the risk ratio.
        level: Confidence level. The level of the confidence intervals, in per cent.
        labels: Names in the table. Your own words for cases, noncases, exposed and unexposed,
        in that order; "" keeps one.
        rare: The outcome is rare in the population. For the E-value, the odds ratio then stands
        in for the risk ratio, whatever the share of cases in the data.
        cases: Case means. The values of the outcome that mean a case.
        noncases: Noncase means. The values that mean no case. With both sides given, other
        values are left out.
        exposed: Exposed means. The values of the exposure that mean exposed.
        unexposed: Unexposed means. The values that mean unexposed. With both sides given, other
        values are left out.

    Stored results:
        rr, lb_rr, ub_rr: The risk ratio and its interval
        rd, lb_rd, ub_rd: The risk difference and its interval
        or, lb_or, ub_or: The odds ratio and its interval
        ve, lb_ve, ub_ve: The vaccine effectiveness, as a fraction, and its interval
        afe, lb_afe, ub_afe, afp: The attributable or prevented fraction in the exposed, with
        its interval, and in the population
        chi2, p: The χ² test of association
        p1_exact, p_exact: One-sided and two-sided exact p-values
        crude, lb_crude, ub_crude: With by, the crude estimate and its interval
        chi2_mh, df: With by, the test of homogeneity
        pooled, lb_pooled, ub_pooled, chi2_p: With pool, the directly pooled estimate and its
        test of homogeneity
        intercept, slope: With trend, the fitted effect function
        cmle, lb_exact, ub_exact, lb_midp, ub_midp: With exact, the conditional estimate with
        its exact and mid-p intervals

    Tables:
        counts: The table itself
        effectiveness: With effectiveness, one minus the ratio
        estimates: Each estimate with its interval and its method
        tests: Each test with its p-value
        methods_*, association: With allmethods, every interval and every test side by side
        exact, exact_tests: With by and exact, the conditional estimate and tests
        smr: With istandard, the observed and expected cases
        trend, trend_tests: With trend, the effect function
        homogeneity, strata_*: With allmethods, the tests of homogeneity and each stratum's
        estimates

    Reference: StataCorp, Stata Base Reference Manual, epitab; Rothman (1986), Modern
        Epidemiology, chapter 12; Gart (1979), Statistical analyses of the relative risk.
    """

def csi(
    a: _Number,
    b: _Number,
    c: _Number,
    d: _Number,
    *,
    or_: bool | None = False,
    woolf: bool | None = False,
    exact: bool | None = False,
    allmethods: bool | None = False,
    null: _Number | None = None,
    evalue: bool | None = False,
    effectiveness: bool | None = False,
    common: bool | None = False,
    level: _Number | None = 95.0,
    labels: _Numbers | None = None,
) -> Result:
    """Compare two risks: exposed and unexposed cases `a`, `b`, then noncases `c`, `d`.

    >>> round(epicore.csi(7, 12, 9, 2).r["rr"], 4)
    0.5104

    Arguments:
        a: Exposed cases.
        b: Unexposed cases.
        c: Exposed noncases.
        d: Unexposed noncases.
        or_: Odds ratio. Add the odds ratio; with strata, combine it in place of the risk ratio.
        woolf: Woolf confidence interval. The confidence interval of the odds ratio on the log
        scale.
        exact: Exact tests. Fisher's exact test; with strata, exact inference on the common
        ratio.
        allmethods: Compare methods. Every estimator, interval and test.
        null: Test against a ratio of. Adds tests of a ratio other than 1.
        evalue: Add the E-value. How strong an unmeasured confounder would have to be to explain
        the headline ratio away.
        effectiveness: Vaccine effectiveness. One minus the ratio, with the vaccinated as the
        exposed.
        common: The outcome is common (above about 15%). For the E-value, the square root of the
        odds ratio then stands in for the risk ratio.
        level: Confidence level. The level of the confidence intervals, in per cent.
        labels: Names in the table. Your own words for cases, noncases, exposed and unexposed,
        in that order; "" keeps one.

    Stored results:
        rr, lb_rr, ub_rr: The risk ratio and its interval
        rd, lb_rd, ub_rd: The risk difference and its interval
        or, lb_or, ub_or: The odds ratio and its interval
        ve, lb_ve, ub_ve: The vaccine effectiveness, as a fraction, and its interval
        afe, lb_afe, ub_afe, afp: The attributable or prevented fraction in the exposed, with
        its interval, and in the population
        chi2, p: The χ² test of association
        p1_exact, p_exact: One-sided and two-sided exact p-values

    Tables:
        counts: The table itself
        effectiveness: With effectiveness, one minus the ratio
        estimates: Each estimate with its interval and its method
        tests: Each test with its p-value
        methods_*, association: With allmethods, every interval and every test side by side

    Reference: StataCorp, Stata Base Reference Manual, epitab; Rothman (1986), Modern
        Epidemiology, chapter 12; Gart (1979), Statistical analyses of the relative risk.
    """

def cstable(
    data: Data,
    case: _Name,
    exposures: _Names,
    *more: _Names,
    if_: str | None = None,
    in_: _Numbers | None = None,
    fweight: _Name | None = None,
    by: _Names | None = None,
    missing: bool | None = False,
    exact: bool | None = False,
    sort: str | None = None,
    level: _Number | None = 95.0,
    cases: _Numbers | None = None,
    noncases: _Numbers | None = None,
    exposed: _Numbers | None = None,
    unexposed: _Numbers | None = None,
    rr: bool | None = False,
    ar: bool | None = False,
    pvalue: bool | None = False,
) -> Result:
    """Give attack rates and the risk ratio for each of many exposures.

    >>> result = epicore.cstable(epicore.sample("oswego"), "ill", "baked_ham-fruit_salad",
        sort="p")
    >>> result.tables["exposures"]["term"][0]
    'vanilla_ice_cream'

    Arguments:
        case: Outcome. The column that says who is a case.
        exposures: Exposures. Columns, a range such as ham-salad, or i.dose for each level.
        if_: Rows to use. A condition, such as age >= 50.
        in_: Range of rows. Rows by position, such as 1/50.
        fweight: Frequency of each row. A column that says how many times each row counts.
        by: Stratify by. The columns whose combinations make the strata.
        missing: Missing values form a stratum. Otherwise rows that lack a stratifying value are
        left out.
        exact: Exact tests. Fisher's exact p in place of the χ² one.
        sort: Sort by. The highest ratio first, or the smallest p-value.
        level: Confidence level. The level of the confidence intervals, in per cent.
        cases: Case means. The values of the outcome that mean a case.
        noncases: Noncase means. The values that mean no case. With both sides given, other
        values are left out.
        exposed: Exposed means. The values of the exposure that mean exposed.
        unexposed: Unexposed means. The values that mean unexposed. With both sides given, other
        values are left out.
        rr: Sort the exposures. The same as sort(ratio).
        ar: Sort the exposures. By attack rate in the exposed.
        pvalue: Sort the exposures. The same as sort(p).

    Stored results:
        exposures: The number of rows in the table
        chi2_tr, p_trend: The test for trend of the last exposure with several levels

    Tables:
        exposures: The counts, the ratio and the p-value for each exposure
        trend: The tests for trend

    Reference: StataCorp, Stata Base Reference Manual, epitab.
    """

def describe(data: Data, columns: _Names | None = None) -> Result:
    """List the columns, with their labels and their missing values.

    Arguments:
        columns: Columns. By default, all.

    Stored results:
        N: The number of observations
        k: The number of columns

    Tables:
        columns: A row for each column

    Reference: StataCorp, Stata Base Reference Manual, describe.
    """

def diagt(
    data: Data,
    case: _Name,
    test: _Name,
    *,
    if_: str | None = None,
    in_: _Numbers | None = None,
    fweight: _Name | None = None,
    prev: _Number | None = None,
    level: _Number | None = 95.0,
    cases: _Numbers | None = None,
    noncases: _Numbers | None = None,
    positive: _Numbers | None = None,
    negative: _Numbers | None = None,
) -> Result:
    """Give a test's sensitivity, specificity, predictive values and likelihood ratios.

    Arguments:
        case: Disease. The column that says who truly has it.
        test: Test result.
        if_: Rows to use. A condition, such as age >= 50.
        in_: Range of rows. Rows by position, such as 1/50.
        fweight: Frequency of each row. A column that says how many times each row counts.
        prev: Known prevalence. As 0.02 or 2%. The predictive values are then worked out for it.
        level: Confidence level. The level of the confidence intervals, in per cent.
        cases: Case means. The values of the outcome that mean a case.
        noncases: Noncase means. The values that mean no case. With both sides given, other
        values are left out.
        positive: Positive means. The values that mean a positive test.
        negative: Negative means. With both given, others are left out.

    Stored results:
        prev*: The prevalence
        sens*, spec*: Sensitivity and specificity
        ppv*, npv*: The predictive values
        lrp*, lrn*: The likelihood ratios
        roc*: The area under the ROC curve
        or*: The diagnostic odds ratio. Each has its limits under names that end in _lb and _ub

    Tables:
        counts: The table itself
        estimates: Each estimate with its interval

    Reference: Seed (2001), Stata Technical Bulletin 59:9; Altman and Bland (1994), BMJ
        308:1552.
    """

def diagti(
    a: _Number,
    b: _Number,
    c: _Number,
    d: _Number,
    *,
    prev: _Number | None = None,
    level: _Number | None = 95.0,
) -> Result:
    """As `diagt`, from true positives `a`, false negatives `b`, false positives `c` and `d`.

    >>> round(epicore.diagti(231, 27, 32, 54).r["sens"], 1)
    89.5

    Arguments:
        a: True positives.
        b: False negatives.
        c: False positives.
        d: True negatives.
        prev: Known prevalence. As 0.02 or 2%. The predictive values are then worked out for it.
        level: Confidence level. The level of the confidence intervals, in per cent.

    Stored results:
        prev*: The prevalence
        sens*, spec*: Sensitivity and specificity
        ppv*, npv*: The predictive values
        lrp*, lrn*: The likelihood ratios
        roc*: The area under the ROC curve
        or*: The diagnostic odds ratio. Each has its limits under names that end in _lb and _ub

    Tables:
        counts: The table itself
        estimates: Each estimate with its interval

    Reference: Seed (2001), Stata Technical Bulletin 59:9; Altman and Bland (1994), BMJ
        308:1552.
    """

def dstdize(
    data: Data,
    case: _Name,
    population: _Name,
    strata: _Names,
    *more: _Names,
    if_: str | None = None,
    in_: _Numbers | None = None,
    fweight: _Name | None = None,
    by: _Names | None = None,
    missing: bool | None = False,
    standard: _Name | None = None,
    base: _Numbers | None = None,
    per: _Number | None = 1.0,
    level: _Number | None = 95.0,
    cases: _Numbers | None = None,
    noncases: _Numbers | None = None,
) -> Result:
    """Standardize rates directly, to a standard population or to the groups' own.

    >>> births = epicore.sample("birth_order")
    >>> fifth = epicore.dstdize(
    ...     births, "cases", "births", "age", if_="birth_order == 5", standard="all_births"
    ... )
    >>> round(100_000 * fifth.r["adj"], 1)
    75.5

    Arguments:
        case: Cases. Each row's number of cases, or whether it is one.
        population: Population. Each row's people, or its person-time.
        strata: Standardize for. Usually one column of age bands.
        if_: Rows to use. A condition, such as age >= 50.
        in_: Range of rows. Rows by position, such as 1/50.
        fweight: Frequency of each row. A column that says how many times each row counts.
        by: Groups. Each combination gets a rate of its own.
        missing: Missing values form a stratum. Otherwise rows that lack a stratifying value are
        left out.
        standard: Standard population. who, esp2013, segi or us2000, or a column with one weight
        for each stratum. By default, all the groups together.
        base: Group to standardize to. The group whose population is the standard.
        per: Rates per. Such as 1000 or 100000. Reference rates are taken to be in this unit.
        level: Confidence level. The level of the confidence intervals, in per cent.
        cases: Case means. The values of the outcome that mean a case.
        noncases: Noncase means. The values that mean no case. With both sides given, other
        values are left out.

    Stored results:
        k: The number of groups
        crude, adj, se: The first group's crude and standardized rates
        lb_adj, ub_adj: The normal interval, as in Stata
        lb_gamma, ub_gamma: The gamma interval
        srr, lb_srr, ub_srr: With two groups, the ratio of their rates

    Tables:
        rates: The crude and standardized rate of each group
        ratios: Each group's rate over that of the standard group, or of the first
        strata_table: The rate and the weight of each stratum

    Reference: Fay and Feuer (1997), Statistics in Medicine 16:791; StataCorp, Stata Base
        Reference Manual, dstdize.
    """

def dtable(
    data: Data,
    variables: _Names,
    *more: _Names,
    if_: str | None = None,
    in_: _Numbers | None = None,
    fweight: _Name | None = None,
    by: _Name | None = None,
    missing: bool | None = False,
    tests: bool | None = False,
    nototals: bool | None = False,
    median: _Names | None = None,
    exact: bool | None = False,
    simulate: bool | None = False,
    unequal: bool | None = False,
) -> Result:
    """Describe some columns, in all and by group: a paper's Table 1.

    >>> guests = epicore.dtable(epicore.sample("oswego"), "age i.sex", by="ill")
    >>> guests.tables["groups"]["count"].tolist()
    [29.0, 46.0, 75.0]

    Arguments:
        variables: Columns. Numbers such as age, and categories as i.sex.
        if_: Rows to use. A condition, such as age >= 50.
        in_: Range of rows. Rows by position, such as 1/50.
        fweight: Frequency of each row. A column that says how many times each row counts.
        by: Groups. The column whose values each get a column of the table.
        missing: Missing values form a group. Otherwise rows whose group is not known are left
        out.
        tests: Test for differences.
        nototals: Leave out the total.
        median: Median and quartiles. The numbers to show this way, and not by mean and SD.
        exact: Exact tests. Fisher's exact test for categories.
        simulate: Simulate p if the table is too large. Where Fisher's exact test would take too
        long, estimate its p from random tables with the same totals. The seed is fixed, so the
        same table always gives the same p.
        unequal: Allow unequal variances (Welch's test).

    Stored results:
        N: The number of observations

    Tables:
        groups: The size of each group
        numbers: Means and medians
        categories: Counts and percentages
        tests: With tests, a p-value for each column

    Reference: StataCorp, Stata Base Reference Manual, dtable.
    """

def duplicates_report(
    data: Data,
    columns: _Names | None = None,
    *more: _Names,
    if_: str | None = None,
    in_: _Numbers | None = None,
) -> Result:
    """Count the rows that repeat others, in every column or in some.

    >>> epicore.duplicates_report(epicore.sample("oswego"), "sex").r["surplus"]
    73.0

    Arguments:
        columns: Columns. With none, all are compared.
        if_: Rows to use. A condition, such as age >= 50.
        in_: Range of rows. Rows by position, such as 1/50.

    Stored results:
        N: The number of observations
        unique_value: The distinct rows
        surplus: The duplicates

    Tables:
        duplicates: The rows, by how often they occur

    Reference: StataCorp, Stata Base Reference Manual, duplicates.
    """

def epicurve(
    data: Data,
    onset: _Name,
    *,
    if_: str | None = None,
    in_: _Numbers | None = None,
    fweight: _Name | None = None,
    by: _Name | None = None,
    unit: str | None = None,
    width: _Number | None = None,
    weekstart: str | None = None,
    time: _Name | None = None,
    exposure: _Name | None = None,
    average: _Number | None = None,
    events: _Numbers | None = None,
    case: _Name | None = None,
    cases: _Numbers | None = None,
    noncases: _Numbers | None = None,
) -> Result:
    """Count cases by time of onset. Incubation times are stored in days.

    >>> curve = epicore.epicurve(epicore.sample("oswego"), "onset", exposure="meal")
    >>> round(24 * curve.r["inc_median"], 1)
    4.0

    Arguments:
        onset: Onset. The date, or date and time, when each fell ill.
        if_: Rows to use. A condition, such as age >= 50.
        in_: Range of rows. Rows by position, such as 1/50.
        fweight: Frequency of each row. A column that says how many times each row counts.
        by: Stack by. The column whose groups each get a colour.
        unit: Period. Otherwise it suits the outbreak's length.
        width: Periods in each bar.
        weekstart: Weeks start on. Monday for ISO weeks, and Sunday for MMWR weeks.
        time: Time of onset. The time of day, if it has its own column.
        exposure: Time of exposure. One moment, such as 2006-11-11 19:00, or a column with each
        person's own.
        average: Moving average, in bars. Such as 7. It is centred on each bar.
        events: Events to mark. Each with its date, as in "2006-11-13 Kitchen closed".
        case: Outcome. Count only those whom this column marks as cases.
        cases: Case means. The values of the outcome that mean a case.
        noncases: Noncase means. The values that mean no case. With both sides given, other
        values are left out.

    Stored results:
        N: The cases on the curve
        peak: The most in one period
        inc_median, inc_min, inc_max: With exposure, the incubation period in days

    Tables:
        periods: The cases in each period
        incubation: With exposure, the incubation periods

    Reference: US Centers for Disease Control and Prevention (2012), Principles of Epidemiology
        in Public Health Practice, lesson 6.
    """

def estat_phtest(model: Result, *, detail: bool | None = False, log: bool | None = False) -> Result:
    """Test the proportional hazards of a Cox model.

    Arguments:
        detail: Test each term. Accepted as in Stata. They are always shown.
        log: Use the logarithm of time.

    Stored results:
        chi2, df, p: The test of all terms together

    Tables:
        phtest: The test of each coefficient, and then of all

    Reference: Therneau and Grambsch (2000), Modeling Survival Data.
    """

def evalue(
    measure: str,
    estimate: _Number,
    *,
    lcl: _Number | None = None,
    ucl: _Number | None = None,
    common: bool | None = False,
) -> Result:
    """Find the E-value of a risk ratio ("rr") or an odds ratio ("or").

    >>> round(epicore.evalue("rr", 3.9, lcl=1.8, ucl=8.7).r["eval_est"], 2)
    7.26

    Arguments:
        measure: Kind of ratio. A rate ratio counts as rr.
        estimate: Estimate. The ratio, adjusted for what was measured.
        lcl: Lower limit. The lower confidence limit of the ratio.
        ucl: Upper limit. The upper confidence limit of the ratio.
        common: The outcome is common (above about 15%). For the E-value, the square root of the
        odds ratio then stands in for the risk ratio.

    Stored results:
        eval_est: The E-value of the estimate
        eval_ci: That of the confidence limit nearer to 1

    Tables:
        evalues: Both E-values

    Reference: VanderWeele and Ding (2017), Annals of Internal Medicine 167:268.
    """

def glm(
    data: Data,
    case: _Name,
    terms: _Names | None = None,
    *more: _Names,
    family: str,
    link: str | None = None,
    eform: bool | None = False,
    exposure: _Name | None = None,
    binomial: _Name | None = None,
    if_: str | None = None,
    in_: _Numbers | None = None,
    fweight: _Name | None = None,
    level: _Number | None = 95.0,
    cases: _Numbers | None = None,
    noncases: _Numbers | None = None,
    exposed: _Numbers | None = None,
    unexposed: _Numbers | None = None,
    nolog: bool | None = False,
    baselevels: bool | None = False,
    offset: _Name | None = None,
    pweight: _Name | None = None,
    vce: str | None = None,
    robust: bool | None = False,
    cluster: _Name | None = None,
    evalue: bool | None = False,
    common: bool | None = False,
    rare: bool | None = False,
) -> Result:
    """Fit a binomial or Poisson model. The binomial with a log link gives risk ratios.

    >>> trial = epicore.sample("ugdp")
    >>> risks = dict(family="binomial", link="log", eform=True, fweight="count")
    >>> fit = epicore.glm(trial, "died", "tolbutamide i.age", **risks)
    >>> round(float(fit.tables["estimates"].estimate[0]), 2)
    1.31

    Arguments:
        case: Outcome. The column that says who is a case.
        terms: Terms. Numbers, i.categories, and interactions with # or ##.
        family: Distribution. binomial or poisson. A column after binomial gives each row's
        number of trials.
        link: Link. log gives risk or rate ratios. logit, which is usual for binomial, gives
        odds ratios. identity gives risk differences.
        eform: Ratios. In place of coefficients.
        exposure: Person-time. Each row's time at risk.
        binomial: Number of subjects. For rows that each hold a group: its size. The outcome is
        then its number of cases.
        if_: Rows to use. A condition, such as age >= 50.
        in_: Range of rows. Rows by position, such as 1/50.
        fweight: Frequency of each row. A column that says how many times each row counts.
        level: Confidence level. The level of the confidence intervals, in per cent.
        cases: Case means. The values of the outcome that mean a case.
        noncases: Noncase means. The values that mean no case. With both sides given, other
        values are left out.
        exposed: Exposed means. The values of the exposure that mean exposed. The exposure is
        the first term.
        unexposed: Unexposed means. The values that mean unexposed. With both sides given, other
        values are left out. The exposure is the first term.
        nolog: Printing. Accepted as in Stata, with no effect.
        baselevels: Show reference categories. Accepted as in Stata. They are always shown.
        offset: Offset. A column that enters with a coefficient of 1, such as the logarithm of
        expected cases.
        pweight: Sampling weight. A column that says how many of the population each row stands
        for.
        vce: Variance. robust for the sandwich variance, or cluster and a column, where rows
        come in groups.
        robust: Robust variance. Confidence intervals from the sandwich variance. The same as
        vce(robust).
        cluster: Clusters. Households, wards or other groups whose rows may be alike. The same
        as vce(cluster).
        evalue: Add the E-value. How strong an unmeasured confounder would have to be to explain
        the headline ratio away.
        common: The outcome is common (above about 15%). For the E-value, the square root of the
        odds ratio then stands in for the risk ratio.
        rare: The outcome is rare in the population. For the E-value, the odds ratio then stands
        in for the risk ratio, whatever the share of cases in the data.

    Stored results:
        N: The number of observations
        chi2, df_m, p: The test of the model
        ll, ll_0: The log-likelihood, and that with no terms
        converged: 1 if the fit converged
        F, df_r, r2: For a linear model or a survey: F in place of χ², its residual df, and R²

    Tables:
        estimates: Each ratio or coefficient with its interval
        tests: A test of each term
        crude: The ratio for each term by itself
        larger_units: Ratios near 1, for a larger unit

    Reference: McCullagh and Nelder (1989), Generalized Linear Models; Breslow and Day (1980),
        Statistical Methods in Cancer Research, volume 1.
    """

def interaction(
    data: Data,
    case: _Name,
    exposure: _Name,
    second: _Name,
    *,
    if_: str | None = None,
    in_: _Numbers | None = None,
    fweight: _Name | None = None,
    or_: bool | None = False,
    binomial: _Name | None = None,
    level: _Number | None = 95.0,
    cases: _Numbers | None = None,
    noncases: _Numbers | None = None,
    exposed: _Numbers | None = None,
    unexposed: _Numbers | None = None,
    exposed2: _Numbers | None = None,
    unexposed2: _Numbers | None = None,
) -> Result:
    """Measure the interaction of two yes/no exposures: RERI, attributable proportion, synergy.

    >>> cancer = epicore.sample("oral_cancer")
    >>> joint = epicore.interaction(cancer, "case", "alcohol", "smoking", fweight="count",
        or_=True)
    >>> round(joint.r["reri"], 2)
    3.74

    Arguments:
        case: Outcome. The column that says who is a case.
        exposure: First exposure. The column that says who was exposed.
        second: Second exposure. The other yes/no exposure.
        if_: Rows to use. A condition, such as age >= 50.
        in_: Range of rows. Rows by position, such as 1/50.
        fweight: Frequency of each row. A column that says how many times each row counts.
        or_: Use odds ratios. For a case–control study, which gives no risks.
        binomial: Number of subjects. For rows that each hold a group: its size. The outcome is
        then its number of cases.
        level: Confidence level. The level of the confidence intervals, in per cent.
        cases: Case means. The values of the outcome that mean a case.
        noncases: Noncase means. The values that mean no case. With both sides given, other
        values are left out.
        exposed: Exposed means. The values of the exposure that mean exposed.
        unexposed: Unexposed means. The values that mean unexposed. With both sides given, other
        values are left out.
        exposed2: Exposed means. The values of the exposure that mean exposed. This is for the
        second exposure.
        unexposed2: Unexposed means. The values that mean unexposed. With both sides given,
        other values are left out. This is for the second exposure.

    Stored results:
        N: The number of people
        reri, lb_reri, ub_reri: The relative excess risk due to interaction
        ap, lb_ap, ub_ap: The attributable proportion
        s, lb_s, ub_s: The synergy index
        mult, lb_mult, ub_mult: The ratio of ratios

    Tables:
        counts: The four joint groups
        ratios: Each group against those with neither exposure
        interaction: The measures of interaction

    Reference: Hosmer and Lemeshow (1992), Epidemiology 3:452; Knol and VanderWeele (2012),
        International Journal of Epidemiology 41:514.
    """

def ir(
    data: Data,
    case: _Name,
    exposure: _Name,
    time: _Name,
    *,
    if_: str | None = None,
    in_: _Numbers | None = None,
    fweight: _Name | None = None,
    by: _Names | None = None,
    missing: bool | None = False,
    estandard: bool | None = False,
    istandard: bool | None = False,
    standard: _Name | None = None,
    pool: bool | None = False,
    nocrude: bool | None = False,
    nohom: bool | None = False,
    ird: bool | None = False,
    trend: _Name | None = None,
    midp: bool | None = False,
    exact: bool | None = False,
    allmethods: bool | None = False,
    null: _Number | None = None,
    evalue: bool | None = False,
    effectiveness: bool | None = False,
    level: _Number | None = 95.0,
    labels: _Numbers | None = None,
    cases: _Numbers | None = None,
    noncases: _Numbers | None = None,
    exposed: _Numbers | None = None,
    unexposed: _Numbers | None = None,
) -> Result:
    """Compare incidence rates, from rows of cases, exposure and person-time.

    >>> doctors = epicore.sample("doll_hill")
    >>> round(epicore.ir(doctors, "deaths", "smoker", "person_years", by="age").r["irr"], 4)
    1.4247

    Arguments:
        case: Cases. Each row's number of cases, or whether it is one.
        exposure: Exposure. The column that says who was exposed.
        time: Person-time. Each row's time at risk.
        if_: Rows to use. A condition, such as age >= 50.
        in_: Range of rows. Rows by position, such as 1/50.
        fweight: Frequency of each row. A column that says how many times each row counts.
        by: Stratify by. The columns whose combinations make the strata.
        missing: Missing values form a stratum. Otherwise rows that lack a stratifying value are
        left out.
        estandard: Standardize to the unexposed. Weight the strata as the unexposed are spread
        over them.
        istandard: Standardize to the exposed (SMR). Weight the strata as the exposed are spread
        over them.
        standard: Standard weights. A column that holds one weight for each stratum, on any
        scale.
        pool: Add the directly pooled estimate. The inverse-variance average of the strata.
        nocrude: Hide the crude estimate.
        nohom: Hide the test of homogeneity.
        ird: Standardize the rate difference. In place of the rate ratio.
        trend: Fit the effect against. A column that holds one number for each stratum, such as
        the middle of its age band.
        midp: Mid-p values. The default for one table.
        exact: Exact tests. Exact p-values with no mid-p adjustment; with strata, exact
        inference on the common ratio.
        allmethods: Compare methods. Every estimator, interval and test.
        null: Test against a ratio of. Adds tests of a ratio other than 1.
        evalue: Add the E-value. How strong an unmeasured confounder would have to be to explain
        the headline ratio away.
        effectiveness: Vaccine effectiveness. One minus the ratio, with the vaccinated as the
        exposed.
        level: Confidence level. The level of the confidence intervals, in per cent.
        labels: Names in the table. Your own words for cases, noncases, exposed and unexposed,
        in that order; "" keeps one.
        cases: Case means. The values of the outcome that mean a case.
        noncases: Noncase means. The values that mean no case. With both sides given, other
        values are left out.
        exposed: Exposed means. The values of the exposure that mean exposed.
        unexposed: Unexposed means. The values that mean unexposed. With both sides given, other
        values are left out.

    Stored results:
        irr, lb_irr, ub_irr: The incidence-rate ratio and its interval
        ird, lb_ird, ub_ird: The incidence-rate difference and its interval
        ve, lb_ve, ub_ve: The vaccine effectiveness, as a fraction, and its interval
        afe, lb_afe, ub_afe, afp: The attributable or prevented fraction in the exposed, with
        its interval, and in the population
        p_lower_midp, p_upper_midp, p_twosided_midp: Mid-p values
        p_lower_exact, p_upper_exact, p_twosided_exact: Exact p-values
        chi2, p: The χ² test of association
        p1_exact, p_exact: One-sided and two-sided exact p-values
        crude, lb_crude, ub_crude: With by, the crude estimate and its interval
        chi2_mh, df: With by, the test of homogeneity
        pooled, lb_pooled, ub_pooled, chi2_p: With pool, the directly pooled estimate and its
        test of homogeneity
        intercept, slope: With trend, the fitted effect function
        cmle, lb_exact, ub_exact, lb_midp, ub_midp: With exact, the conditional estimate with
        its exact and mid-p intervals

    Tables:
        counts: The table itself
        effectiveness: With effectiveness, one minus the ratio
        estimates: Each estimate with its interval and its method
        tests: Each test with its p-value
        methods_*, association: With allmethods, every interval and every test side by side
        exact, exact_tests: With by and exact, the conditional estimate and tests
        smr: With istandard, the observed and expected cases
        trend, trend_tests: With trend, the effect function
        homogeneity, strata_*: With allmethods, the tests of homogeneity and each stratum's
        estimates

    Reference: StataCorp, Stata Base Reference Manual, epitab; Rothman (1986), Modern
        Epidemiology, chapter 12; Gart (1979), Statistical analyses of the relative risk.
    """

def iri(
    a: _Number,
    b: _Number,
    n1: _Number,
    n0: _Number,
    *,
    midp: bool | None = False,
    exact: bool | None = False,
    allmethods: bool | None = False,
    null: _Number | None = None,
    evalue: bool | None = False,
    effectiveness: bool | None = False,
    level: _Number | None = 95.0,
    labels: _Numbers | None = None,
) -> Result:
    """Compare two incidence rates: `a` and `b` cases in `n1` and `n0` of person-time.

    >>> round(epicore.iri(41, 15, 28010, 19017).r["irr"], 4)
    1.8558

    Arguments:
        a: Exposed cases.
        b: Unexposed cases.
        n1: Exposed person-time.
        n0: Unexposed person-time.
        midp: Mid-p values. The default for one table.
        exact: Exact tests. Exact p-values with no mid-p adjustment; with strata, exact
        inference on the common ratio.
        allmethods: Compare methods. Every estimator, interval and test.
        null: Test against a ratio of. Adds tests of a ratio other than 1.
        evalue: Add the E-value. How strong an unmeasured confounder would have to be to explain
        the headline ratio away.
        effectiveness: Vaccine effectiveness. One minus the ratio, with the vaccinated as the
        exposed.
        level: Confidence level. The level of the confidence intervals, in per cent.
        labels: Names in the table. Your own words for cases, noncases, exposed and unexposed,
        in that order; "" keeps one.

    Stored results:
        irr, lb_irr, ub_irr: The incidence-rate ratio and its interval
        ird, lb_ird, ub_ird: The incidence-rate difference and its interval
        ve, lb_ve, ub_ve: The vaccine effectiveness, as a fraction, and its interval
        afe, lb_afe, ub_afe, afp: The attributable or prevented fraction in the exposed, with
        its interval, and in the population
        p_lower_midp, p_upper_midp, p_twosided_midp: Mid-p values
        p_lower_exact, p_upper_exact, p_twosided_exact: Exact p-values

    Tables:
        counts: The table itself
        effectiveness: With effectiveness, one minus the ratio
        estimates: Each estimate with its interval and its method
        tests: Each test with its p-value
        methods_*, association: With allmethods, every interval and every test side by side

    Reference: StataCorp, Stata Base Reference Manual, epitab; Rothman (1986), Modern
        Epidemiology, chapter 12; Gart (1979), Statistical analyses of the relative risk.
    """

def irtable(
    data: Data,
    case: _Name,
    exposures: _Names,
    *more: _Names,
    time: _Name,
    if_: str | None = None,
    in_: _Numbers | None = None,
    fweight: _Name | None = None,
    by: _Names | None = None,
    missing: bool | None = False,
    exact: bool | None = False,
    sort: str | None = None,
    level: _Number | None = 95.0,
    cases: _Numbers | None = None,
    noncases: _Numbers | None = None,
    exposed: _Numbers | None = None,
    unexposed: _Numbers | None = None,
) -> Result:
    """Give rates and the rate ratio for each of many exposures, as `cstable` does for risks.

    Arguments:
        case: Cases. Each row's number of cases, or whether it is one.
        exposures: Exposures. Columns, a range such as ham-salad, or i.dose for each level.
        time: Person-time. Each row's time at risk.
        if_: Rows to use. A condition, such as age >= 50.
        in_: Range of rows. Rows by position, such as 1/50.
        fweight: Frequency of each row. A column that says how many times each row counts.
        by: Stratify by. The columns whose combinations make the strata.
        missing: Missing values form a stratum. Otherwise rows that lack a stratifying value are
        left out.
        exact: Exact tests. Exact p-values in place of mid-p or χ² ones.
        sort: Sort by. The highest ratio first, or the smallest p-value.
        level: Confidence level. The level of the confidence intervals, in per cent.
        cases: Case means. The values of the outcome that mean a case.
        noncases: Noncase means. The values that mean no case. With both sides given, other
        values are left out.
        exposed: Exposed means. The values of the exposure that mean exposed.
        unexposed: Unexposed means. The values that mean unexposed. With both sides given, other
        values are left out.

    Stored results:
        exposures: The number of rows in the table
        chi2_tr, p_trend: The test for trend of the last exposure with several levels

    Tables:
        exposures: The counts, the ratio and the p-value for each exposure
        trend: The tests for trend

    Reference: StataCorp, Stata Base Reference Manual, epitab.
    """

def kap(
    data: Data,
    first: _Name,
    second: _Name,
    *,
    if_: str | None = None,
    in_: _Numbers | None = None,
    fweight: _Name | None = None,
    wgt: str | None = None,
    absolute: bool | None = False,
    levels: _Numbers | None = None,
    tab: bool | None = False,
    level: _Number | None = 95.0,
) -> Result:
    """Measure the agreement of two raters by Cohen's kappa, plain or weighted.

    >>> films = epicore.sample("mammograms")
    >>> round(epicore.kap(films, "first", "second", fweight="count").r["kappa"], 4)
    0.4728

    Arguments:
        first: First rater.
        second: Second rater.
        if_: Rows to use. A condition, such as age >= 50.
        in_: Range of rows. Rows by position, such as 1/50.
        fweight: Frequency of each row. A column that says how many times each row counts.
        wgt: Weights. w is linear and w2 quadratic, for ratings in order.
        absolute: Weigh by the ratings' own numbers, and not by their ranks.
        levels: Order of the categories. Every category, from lowest to highest.
        tab: Printing. Accepted as in Stata. They are always shown.
        level: Confidence level. The level of the confidence intervals, in per cent.

    Stored results:
        N: The number rated
        *kappa: Kappa, with its interval
        prop_o, prop_e: The agreement observed and expected
        z, se, p: The one-sided test of no agreement, with its standard error

    Tables:
        estimates: Kappa and the agreement
        counts: The ratings, crossed

    Reference: Fleiss, Cohen and Everitt (1969), Psychol Bull 72:323.
    """

def kwallis(
    data: Data,
    outcome: _Name,
    *,
    if_: str | None = None,
    in_: _Numbers | None = None,
    fweight: _Name | None = None,
    by: _Name,
    level: _Number | None = 95.0,
) -> Result:
    """Compare several groups by the Kruskal–Wallis test.

    Arguments:
        outcome: Measurement. The column of numbers to compare.
        if_: Rows to use. A condition, such as age >= 50.
        in_: Range of rows. Rows by position, such as 1/50.
        fweight: Frequency of each row. A column that says how many times each row counts.
        by: Groups to compare. The column whose values make the groups.
        level: Confidence level. The level of the confidence intervals, in per cent.

    Stored results:
        N: The number of people
        chi2_adj, df, p: The test, corrected for ties
        z, porder: For two groups: its z, and the chance that a value in the first is the larger

    Tables:
        tests: The test
        medians: Each group's median, with its interval

    Reference: Armitage, Berry and Matthews (2002), Statistical Methods in Medical Research, 4th
        edition.
    """

def lincom(
    model: Result,
    expression: str,
    *more: str,
    over: _Name | None = None,
    or_: bool | None = False,
    irr: bool | None = False,
    hr: bool | None = False,
    rr: bool | None = False,
    eform: bool | None = False,
    level: _Number | None = 95.0,
) -> Result:
    """Estimate a sum of a model's coefficients, or an exposure's ratio in each level of a
        modifier.

    Arguments:
        expression: Sum of coefficients. Such as 1.treated + 1.treated#3.stage, or 10*age.
        over: Within each level of. A column that modifies the effect. The expression is then
        the exposure's name.
        or_: Ratios. In place of coefficients.
        irr: Ratios. In place of coefficients.
        hr: Ratios. In place of coefficients.
        rr: Ratios. In place of coefficients.
        eform: Ratios. In place of coefficients.
        level: Confidence level. The level of the confidence intervals, in per cent.

    Stored results:
        estimate, se, lb, ub, p: The first row's estimate, standard error, interval and p

    Tables:
        estimates: Each sum, on the model's scale
        coefficients, ratios: The same on the other scale

    Reference: Greenland (2004), Am J Epidemiol 160:301; StataCorp, Stata Base Reference Manual.
    """

def logistic(
    data: Data,
    case: _Name,
    terms: _Names | None = None,
    *more: _Names,
    binomial: _Name | None = None,
    or_: bool | None = False,
    coef: bool | None = False,
    if_: str | None = None,
    in_: _Numbers | None = None,
    fweight: _Name | None = None,
    level: _Number | None = 95.0,
    cases: _Numbers | None = None,
    noncases: _Numbers | None = None,
    exposed: _Numbers | None = None,
    unexposed: _Numbers | None = None,
    nolog: bool | None = False,
    baselevels: bool | None = False,
    offset: _Name | None = None,
    pweight: _Name | None = None,
    vce: str | None = None,
    robust: bool | None = False,
    cluster: _Name | None = None,
    evalue: bool | None = False,
    common: bool | None = False,
    rare: bool | None = False,
) -> Result:
    """Fit a logistic regression. Terms are written as in Stata: "age", "i.age", "sex##c.age".

    >>> trial = epicore.sample("ugdp")
    >>> fit = epicore.logistic(trial, "died", ["tolbutamide", "i.age"], fweight="count")
    >>> round(fit.r["chi2"], 2)
    22.47

    Arguments:
        case: Outcome. The column that says who is a case.
        terms: Terms. Numbers, i.categories, and interactions with # or ##.
        binomial: Number of subjects. For rows that each hold a group: its size. The outcome is
        then its number of cases.
        or_: Odds ratios. Accepted as in Stata. Ratios are always shown.
        coef: Coefficients. In place of odds ratios.
        if_: Rows to use. A condition, such as age >= 50.
        in_: Range of rows. Rows by position, such as 1/50.
        fweight: Frequency of each row. A column that says how many times each row counts.
        level: Confidence level. The level of the confidence intervals, in per cent.
        cases: Case means. The values of the outcome that mean a case.
        noncases: Noncase means. The values that mean no case. With both sides given, other
        values are left out.
        exposed: Exposed means. The values of the exposure that mean exposed. The exposure is
        the first term.
        unexposed: Unexposed means. The values that mean unexposed. With both sides given, other
        values are left out. The exposure is the first term.
        nolog: Printing. Accepted as in Stata, with no effect.
        baselevels: Show reference categories. Accepted as in Stata. They are always shown.
        offset: Offset. A column that enters with a coefficient of 1, such as the logarithm of
        expected cases.
        pweight: Sampling weight. A column that says how many of the population each row stands
        for.
        vce: Variance. robust for the sandwich variance, or cluster and a column, where rows
        come in groups.
        robust: Robust variance. Confidence intervals from the sandwich variance. The same as
        vce(robust).
        cluster: Clusters. Households, wards or other groups whose rows may be alike. The same
        as vce(cluster).
        evalue: Add the E-value. How strong an unmeasured confounder would have to be to explain
        the headline ratio away.
        common: The outcome is common (above about 15%). For the E-value, the square root of the
        odds ratio then stands in for the risk ratio.
        rare: The outcome is rare in the population. For the E-value, the odds ratio then stands
        in for the risk ratio, whatever the share of cases in the data.

    Stored results:
        N: The number of observations
        chi2, df_m, p: The test of the model
        ll, ll_0: The log-likelihood, and that with no terms
        converged: 1 if the fit converged
        F, df_r, r2: For a linear model or a survey: F in place of χ², its residual df, and R²

    Tables:
        estimates: Each ratio or coefficient with its interval
        tests: A test of each term
        crude: The ratio for each term by itself
        larger_units: Ratios near 1, for a larger unit

    Reference: McCullagh and Nelder (1989), Generalized Linear Models; Breslow and Day (1980),
        Statistical Methods in Cancer Research, volume 1.
    """

def logit(
    data: Data,
    case: _Name,
    terms: _Names | None = None,
    *more: _Names,
    binomial: _Name | None = None,
    or_: bool | None = False,
    if_: str | None = None,
    in_: _Numbers | None = None,
    fweight: _Name | None = None,
    level: _Number | None = 95.0,
    cases: _Numbers | None = None,
    noncases: _Numbers | None = None,
    exposed: _Numbers | None = None,
    unexposed: _Numbers | None = None,
    nolog: bool | None = False,
    baselevels: bool | None = False,
    offset: _Name | None = None,
    pweight: _Name | None = None,
    vce: str | None = None,
    robust: bool | None = False,
    cluster: _Name | None = None,
    evalue: bool | None = False,
    common: bool | None = False,
    rare: bool | None = False,
) -> Result:
    """Fit the model of `logistic`, and show its coefficients.

    Arguments:
        case: Outcome. The column that says who is a case.
        terms: Terms. Numbers, i.categories, and interactions with # or ##.
        binomial: Number of subjects. For rows that each hold a group: its size. The outcome is
        then its number of cases.
        or_: Odds ratios. In place of coefficients.
        if_: Rows to use. A condition, such as age >= 50.
        in_: Range of rows. Rows by position, such as 1/50.
        fweight: Frequency of each row. A column that says how many times each row counts.
        level: Confidence level. The level of the confidence intervals, in per cent.
        cases: Case means. The values of the outcome that mean a case.
        noncases: Noncase means. The values that mean no case. With both sides given, other
        values are left out.
        exposed: Exposed means. The values of the exposure that mean exposed. The exposure is
        the first term.
        unexposed: Unexposed means. The values that mean unexposed. With both sides given, other
        values are left out. The exposure is the first term.
        nolog: Printing. Accepted as in Stata, with no effect.
        baselevels: Show reference categories. Accepted as in Stata. They are always shown.
        offset: Offset. A column that enters with a coefficient of 1, such as the logarithm of
        expected cases.
        pweight: Sampling weight. A column that says how many of the population each row stands
        for.
        vce: Variance. robust for the sandwich variance, or cluster and a column, where rows
        come in groups.
        robust: Robust variance. Confidence intervals from the sandwich variance. The same as
        vce(robust).
        cluster: Clusters. Households, wards or other groups whose rows may be alike. The same
        as vce(cluster).
        evalue: Add the E-value. How strong an unmeasured confounder would have to be to explain
        the headline ratio away.
        common: The outcome is common (above about 15%). For the E-value, the square root of the
        odds ratio then stands in for the risk ratio.
        rare: The outcome is rare in the population. For the E-value, the odds ratio then stands
        in for the risk ratio, whatever the share of cases in the data.

    Stored results:
        N: The number of observations
        chi2, df_m, p: The test of the model
        ll, ll_0: The log-likelihood, and that with no terms
        converged: 1 if the fit converged
        F, df_r, r2: For a linear model or a survey: F in place of χ², its residual df, and R²

    Tables:
        estimates: Each ratio or coefficient with its interval
        tests: A test of each term
        crude: The ratio for each term by itself
        larger_units: Ratios near 1, for a larger unit

    Reference: McCullagh and Nelder (1989), Generalized Linear Models; Breslow and Day (1980),
        Statistical Methods in Cancer Research, volume 1.
    """

def margins(
    model: Result,
    term: _Name | None = None,
    *,
    dydx: _Name | None = None,
    level: _Number | None = 95.0,
) -> Result:
    """Give the standardized risk at each level of a term, with their differences and ratios.

    Arguments:
        term: Standardized risks by. A term of the model that has categories.
        dydx: Difference by. For a term that is a number, this gives the average slope.
        level: Confidence level. The level of the confidence intervals, in per cent.

    Stored results:
        N: The number of observations
        *diff, *ratio: The first difference and ratio, with their intervals

    Tables:
        margins: The standardized risks, as fractions
        differences, ratios: Each against the reference

    Reference: Greenland (2004), Am J Epidemiol 160:301; StataCorp, Stata Base Reference Manual.
    """

def mcc(
    data: Data,
    case: _Name,
    control: _Name,
    *,
    if_: str | None = None,
    in_: _Numbers | None = None,
    fweight: _Name | None = None,
    set: _Name | None = None,
    level: _Number | None = 95.0,
    labels: _Numbers | None = None,
    cases: _Numbers | None = None,
    noncases: _Numbers | None = None,
    exposed: _Numbers | None = None,
    unexposed: _Numbers | None = None,
) -> Result:
    """Analyse matched pairs, from a row a pair or, with `set`, a row a person.

    >>> pairs = epicore.sample("low_birthweight")
    >>> epicore.mcc(pairs, "low_weight", "smoked", set="pair").r["or"]
    2.75

    Arguments:
        case: Exposure of the case. With set(), the outcome.
        control: Exposure of the control. With set(), the exposure.
        if_: Rows to use. A condition, such as age >= 50.
        in_: Range of rows. Rows by position, such as 1/50.
        fweight: Frequency of each row. A column that says how many times each row counts.
        set: Pair identifier. For a row a person: which pair each is in.
        level: Confidence level. The level of the confidence intervals, in per cent.
        labels: Names in the table. Your own words for cases, noncases, exposed and unexposed,
        in that order; "" keeps one.
        cases: Case means. The values of the outcome that mean a case.
        noncases: Noncase means. The values that mean no case. With both sides given, other
        values are left out.
        exposed: Exposed means. The values of the exposure that mean exposed.
        unexposed: Unexposed means. The values that mean unexposed. With both sides given, other
        values are left out.

    Stored results:
        or, lb_or, ub_or: The matched odds ratio and its exact interval
        D_f, lb_D_f, ub_D_f: The difference in the proportions exposed
        R_f, lb_R_f, ub_R_f: Their ratio
        RD_f, lb_RD_f, ub_RD_f: Their relative difference
        chi2, p, p_exact: McNemar's test, and its exact p-value

    Tables:
        counts: The pairs
        estimates: Each estimate with its interval
        tests: McNemar's test

    Reference: StataCorp, Stata Base Reference Manual, epitab.
    """

def mcci(
    a: _Number,
    b: _Number,
    c: _Number,
    d: _Number,
    *,
    level: _Number | None = 95.0,
    labels: _Numbers | None = None,
) -> Result:
    """Analyse pairs: both exposed `a`, only the case `b`, only the control `c`, neither `d`.

    >>> round(epicore.mcci(8, 8, 3, 8).r["p_exact"], 4)
    0.2266

    Arguments:
        a: Pairs with both exposed.
        b: Pairs with only the case exposed.
        c: Pairs with only the control exposed.
        d: Pairs with neither exposed.
        level: Confidence level. The level of the confidence intervals, in per cent.
        labels: Names in the table. Your own words for cases, noncases, exposed and unexposed,
        in that order; "" keeps one.

    Stored results:
        or, lb_or, ub_or: The matched odds ratio and its exact interval
        D_f, lb_D_f, ub_D_f: The difference in the proportions exposed
        R_f, lb_R_f, ub_R_f: Their ratio
        RD_f, lb_RD_f, ub_RD_f: Their relative difference
        chi2, p, p_exact: McNemar's test, and its exact p-value

    Tables:
        counts: The pairs
        estimates: Each estimate with its interval
        tests: McNemar's test

    Reference: StataCorp, Stata Base Reference Manual, epitab.
    """

def mhodds(
    data: Data,
    case: _Name,
    exposure: _Name,
    adjust: _Names | None = None,
    *more: _Names,
    if_: str | None = None,
    in_: _Numbers | None = None,
    fweight: _Name | None = None,
    by: _Names | None = None,
    missing: bool | None = False,
    binomial: _Name | None = None,
    compare: _Numbers | None = None,
    levels: _Numbers | None = None,
    scores: _Numbers | None = None,
    evalue: bool | None = False,
    common: bool | None = False,
    rare: bool | None = False,
    level: _Number | None = 95.0,
    cases: _Numbers | None = None,
    noncases: _Numbers | None = None,
    exposed: _Numbers | None = None,
    unexposed: _Numbers | None = None,
) -> Result:
    """Estimate an odds ratio controlled for other columns, such as a matched set.

    >>> round(epicore.mhodds(epicore.sample("endometrial"), "case", "estrogen", "set").r["or"],
        4)
    8.4615

    Arguments:
        case: Outcome. The column that says who is a case.
        exposure: Exposure. Two levels are compared; more give a trend.
        adjust: Adjust for. Confounders, or a matched set.
        if_: Rows to use. A condition, such as age >= 50.
        in_: Range of rows. Rows by position, such as 1/50.
        fweight: Frequency of each row. A column that says how many times each row counts.
        by: Stratify by. The columns whose combinations make the strata.
        missing: Missing values form a stratum. Otherwise rows that lack a stratifying value are
        left out.
        binomial: Number of subjects. For rows that each hold a group: its size. The outcome is
        then its number of cases.
        compare: Levels to compare. The exposed level, then the reference level.
        levels: Order of the categories. Every category, from lowest to highest.
        scores: Trend scores. A number for each category, in their order.
        evalue: Add the E-value. How strong an unmeasured confounder would have to be to explain
        the headline ratio away.
        common: The outcome is common (above about 15%). For the E-value, the square root of the
        odds ratio then stands in for the risk ratio.
        rare: The outcome is rare in the population. For the E-value, the odds ratio then stands
        in for the risk ratio, whatever the share of cases in the data.
        level: Confidence level. The level of the confidence intervals, in per cent.
        cases: Case means. The values of the outcome that mean a case.
        noncases: Noncase means. The values that mean no case. With both sides given, other
        values are left out.
        exposed: Exposed means. The values of the exposure that mean exposed.
        unexposed: Unexposed means. The values that mean unexposed. With both sides given, other
        values are left out.

    Stored results:
        or, lb_or, ub_or: The odds ratio and its interval
        chi2, p: The Mantel–Haenszel test
        chi2_hom, df_hom, p_hom: The test of homogeneity

    Tables:
        estimates: The odds ratio
        strata_table: With by, the odds ratio in each group
        tests: The tests

    Reference: StataCorp, Stata Base Reference Manual, epitab; Clayton and Hills (1993),
        Statistical Models in Epidemiology.
    """

def misclassi(
    a: _Number,
    b: _Number,
    c: _Number | None = None,
    d: _Number | None = None,
    *,
    se1: _Number | None = 1.0,
    sp1: _Number | None = 1.0,
    se0: _Number | None = 1.0,
    sp0: _Number | None = 1.0,
    level: _Number | None = 95.0,
) -> Result:
    """From two true shares exposed, the apparent odds ratio; from four counts, the true one.

    >>> round(epicore.misclassi(0.3, 0.3, se1=0.95, sp1=0.9, se0=0.7, sp0=0.98).r["apparent"],
        4)
    1.9067

    Arguments:
        a: Proportion of cases exposed, or exposed cases.
        b: Proportion of controls exposed, or unexposed cases.
        c: Exposed controls.
        d: Unexposed controls.
        se1: Sensitivity among cases. The share of the truly exposed who are classed as exposed.
        sp1: Specificity among cases. The share of the truly unexposed who are classed as
        unexposed.
        se0: Sensitivity among controls. The share of the truly exposed who are classed as
        exposed.
        sp0: Specificity among controls. The share of the truly unexposed who are classed as
        unexposed.
        level: Confidence level. The level of the confidence intervals, in per cent.

    Stored results:
        or, lb_or, ub_or: The true or corrected odds ratio
        apparent, lb_apparent, ub_apparent: The odds ratio as it is observed

    Tables:
        proportions: The shares exposed, true and apparent
        observed, corrected: The table before and after correction
        estimates: Both odds ratios

    Reference: Gart (1979), Statistical analyses of the relative risk.
    """

def oneway(
    data: Data,
    outcome: _Name,
    by: _Name,
    *,
    if_: str | None = None,
    in_: _Numbers | None = None,
    fweight: _Name | None = None,
    unequal: bool | None = False,
    tabulate: bool | None = False,
    level: _Number | None = 95.0,
) -> Result:
    """Compare the means of several groups by analysis of variance.

    Arguments:
        outcome: Measurement. The column of numbers to compare.
        by: Groups to compare.
        if_: Rows to use. A condition, such as age >= 50.
        in_: Range of rows. Rows by position, such as 1/50.
        fweight: Frequency of each row. A column that says how many times each row counts.
        unequal: Allow unequal variances (Welch's test).
        tabulate: Printing. Accepted as in Stata. They are always shown.
        level: Confidence level. The level of the confidence intervals, in per cent.

    Stored results:
        N: The number of people
        F, df_m, df_r, p: The test that the headline gives

    Tables:
        tests: The usual F test, and Welch's
        estimates: Each group's difference from the first
        groups: Each group's size, mean with its interval, SD, median and quartiles

    Reference: Armitage, Berry and Matthews (2002), Statistical Methods in Medical Research, 4th
        edition.
    """

def poisson(
    data: Data,
    case: _Name,
    terms: _Names | None = None,
    *more: _Names,
    exposure: _Name | None = None,
    irr: bool | None = False,
    if_: str | None = None,
    in_: _Numbers | None = None,
    fweight: _Name | None = None,
    level: _Number | None = 95.0,
    cases: _Numbers | None = None,
    noncases: _Numbers | None = None,
    exposed: _Numbers | None = None,
    unexposed: _Numbers | None = None,
    nolog: bool | None = False,
    baselevels: bool | None = False,
    binomial: _Name | None = None,
    offset: _Name | None = None,
    pweight: _Name | None = None,
    vce: str | None = None,
    robust: bool | None = False,
    cluster: _Name | None = None,
    evalue: bool | None = False,
) -> Result:
    """Fit a Poisson regression of rates. Terms are as in `logistic`.

    With a yes/no outcome, no person-time and `vce="robust"`, it gives risk ratios.

    Arguments:
        case: Cases. Each row's number of cases, or whether it is one.
        terms: Terms. Numbers, i.categories, and interactions with # or ##.
        exposure: Person-time. Each row's time at risk.
        irr: Rate ratios. Accepted as in Stata. Ratios are always shown.
        if_: Rows to use. A condition, such as age >= 50.
        in_: Range of rows. Rows by position, such as 1/50.
        fweight: Frequency of each row. A column that says how many times each row counts.
        level: Confidence level. The level of the confidence intervals, in per cent.
        cases: Case means. The values of the outcome that mean a case.
        noncases: Noncase means. The values that mean no case. With both sides given, other
        values are left out.
        exposed: Exposed means. The values of the exposure that mean exposed. The exposure is
        the first term.
        unexposed: Unexposed means. The values that mean unexposed. With both sides given, other
        values are left out. The exposure is the first term.
        nolog: Printing. Accepted as in Stata, with no effect.
        baselevels: Show reference categories. Accepted as in Stata. They are always shown.
        binomial: Number of subjects. For rows that each hold a group: its size. The outcome is
        then its number of cases.
        offset: Offset. A column that enters with a coefficient of 1, such as the logarithm of
        expected cases.
        pweight: Sampling weight. A column that says how many of the population each row stands
        for.
        vce: Variance. robust for the sandwich variance, or cluster and a column, where rows
        come in groups.
        robust: Robust variance. Confidence intervals from the sandwich variance. The same as
        vce(robust).
        cluster: Clusters. Households, wards or other groups whose rows may be alike. The same
        as vce(cluster).
        evalue: Add the E-value. How strong an unmeasured confounder would have to be to explain
        the headline ratio away.

    Stored results:
        N: The number of observations
        chi2, df_m, p: The test of the model
        ll, ll_0: The log-likelihood, and that with no terms
        converged: 1 if the fit converged
        F, df_r, r2: For a linear model or a survey: F in place of χ², its residual df, and R²

    Tables:
        estimates: Each ratio or coefficient with its interval
        tests: A test of each term
        crude: The ratio for each term by itself
        larger_units: Ratios near 1, for a larger unit

    Reference: McCullagh and Nelder (1989), Generalized Linear Models; Breslow and Day (1980),
        Statistical Methods in Cancer Research, volume 1.
    """

def power_cmh(
    p: _Numbers,
    *more: _Numbers,
    oratio: _Numbers | None = None,
    n: _Numbers | None = None,
    nperstratum: _Numbers | None = None,
    n1: _Numbers | None = None,
    n2: _Numbers | None = None,
    n3: _Numbers | None = None,
    n4: _Numbers | None = None,
    n5: _Numbers | None = None,
    n6: _Numbers | None = None,
    n7: _Numbers | None = None,
    n8: _Numbers | None = None,
    n9: _Numbers | None = None,
    n10: _Numbers | None = None,
    n11: _Numbers | None = None,
    n12: _Numbers | None = None,
    n13: _Numbers | None = None,
    n14: _Numbers | None = None,
    n15: _Numbers | None = None,
    n16: _Numbers | None = None,
    n17: _Numbers | None = None,
    n18: _Numbers | None = None,
    n19: _Numbers | None = None,
    n20: _Numbers | None = None,
    strweights: _Numbers | None = None,
    grratios: _Numbers | None = None,
    power: _Numbers | None = (0.8,),
    beta: _Numbers | None = None,
    alpha: _Numbers | None = (0.05,),
    continuity: bool | None = False,
    study: str | None = None,
    nfractional: bool | None = False,
    direction: str | None = "upper",
    onesided: bool | None = False,
    loss: _Numbers | None = None,
    parallel: bool | None = False,
    table: object | None = None,
    graph: object | None = None,
    init: _Number | None = None,
    iterate: _Number | None = None,
    tolerance: _Number | None = None,
    ftolerance: _Number | None = None,
    log: bool | None = False,
    nolog: bool | None = False,
    dots: bool | None = False,
    nodots: bool | None = False,
    notitle: bool | None = False,
    notable: bool | None = False,
) -> Result:
    """Solve a stratified comparison for its size, power or detectable odds ratio.

    >>> epicore.power_cmh(0.2, 0.1, 0.3, oratio=2.5).r["N"]
    201.0

    Arguments:
        p: Probability in group 1, in each stratum.
        oratio: Odds ratio. Common to all strata.
        n: Total size.
        nperstratum: Size of each stratum.
        n1: Size of stratum 1.
        n2: Size of stratum 2.
        n3: Size of stratum 3.
        n4: Size of stratum 4.
        n5: Size of stratum 5.
        n6: Size of stratum 6.
        n7: Size of stratum 7.
        n8: Size of stratum 8.
        n9: Size of stratum 9.
        n10: Size of stratum 10.
        n11: Size of stratum 11.
        n12: Size of stratum 12.
        n13: Size of stratum 13.
        n14: Size of stratum 14.
        n15: Size of stratum 15.
        n16: Size of stratum 16.
        n17: Size of stratum 17.
        n18: Size of stratum 18.
        n19: Size of stratum 19.
        n20: Size of stratum 20.
        strweights: Relative size of each stratum. Whole numbers, unless fractional sizes are
        allowed.
        grratios: Share of each stratum that is in group 2. One half, unless given.
        power: Power. The probability of detecting the effect.
        beta: Type II error. One minus the power.
        alpha: Significance level.
        continuity: Continuity correction.
        study: Kind of study. This sets the words of the result, and changes no number.
        nfractional: Allow fractional sizes.
        direction: Direction of the effect. Whether the effect sought is an increase or a
        decrease.
        onesided: One-sided test.
        loss: Expected loss. The share of those recruited who will be lost to follow-up or will
        not respond.
        parallel: Pair the lists. Take the lists side by side, not in all combinations.
        table: Columns of the table.
        graph: Axes of the graph. xdimension() and plotdimension().
        init: Starting value. Accepted as in Stata. The solver always converges, so it has no
        effect.
        iterate: Most iterations. Accepted as in Stata. The solver always converges, so it has
        no effect.
        tolerance: Tolerance. Accepted as in Stata. The solver always converges, so it has no
        effect.
        ftolerance: Function tolerance. Accepted as in Stata. The solver always converges, so it
        has no effect.
        log: Printing. Accepted as in Stata, with no effect.
        nolog: Printing. Accepted as in Stata, with no effect.
        dots: Printing. Accepted as in Stata, with no effect.
        nodots: Printing. Accepted as in Stata, with no effect.
        notitle: Printing. Accepted as in Stata, with no effect.
        notable: Printing. Accepted as in Stata, with no effect.

    Stored results:
        N*, recruit: The sizes to analyse, in all and by group, and with loss those to recruit
        alpha, power, beta, loss: The error rates, the power and the share lost
        delta: The effect
        continuity, nfractional, onesided, converged: 1 or 0
        oratio, p1_*: The odds ratio, and each stratum's proportion
        G*: The sizes of the groups

    Tables:
        power: A row for each scenario
        methods: With allmethods, the sizes by other formulas

    Reference: StataCorp, Power, Precision, and Sample-Size Reference Manual, power cmh.
    """

def power_mcc(
    p0: _Numbers,
    *more: _Numbers,
    oratio: _Numbers | None = None,
    n: _Numbers | None = None,
    power: _Numbers | None = (0.8,),
    beta: _Numbers | None = None,
    alpha: _Numbers | None = (0.05,),
    m: _Numbers | None = (1.0,),
    corr: _Numbers | None = (0.0,),
    compare: bool | None = False,
    nfractional: bool | None = False,
    direction: str | None = "upper",
    onesided: bool | None = False,
    loss: _Numbers | None = None,
    parallel: bool | None = False,
    table: object | None = None,
    graph: object | None = None,
    init: _Number | None = None,
    iterate: _Number | None = None,
    tolerance: _Number | None = None,
    ftolerance: _Number | None = None,
    log: bool | None = False,
    nolog: bool | None = False,
    dots: bool | None = False,
    nodots: bool | None = False,
    notitle: bool | None = False,
    notable: bool | None = False,
) -> Result:
    """Solve a matched case–control design for its cases, power or detectable odds ratio.

    >>> epicore.power_mcc(0.22, oratio=1.7, m=2).r["N"]
    210.0

    Arguments:
        p0: Probability of exposure among controls.
        oratio: Odds ratio. The odds ratio to detect.
        n: Number of cases. The number of matched sets.
        power: Power. The probability of detecting the effect.
        beta: Type II error. One minus the power.
        alpha: Significance level.
        m: Controls per case.
        corr: Correlation of exposure. Between a case and its matched control. Matching usually
        makes it positive.
        compare: Compare with a 1:1 design. The ratio of the cases needed.
        nfractional: Allow a fractional number of cases.
        direction: Direction of the effect. Whether the effect sought is an increase or a
        decrease.
        onesided: One-sided test.
        loss: Expected loss. The share of those recruited who will be lost to follow-up or will
        not respond.
        parallel: Pair the lists. Take the lists side by side, not in all combinations.
        table: Columns of the table.
        graph: Axes of the graph. xdimension() and plotdimension().
        init: Starting value. Accepted as in Stata. The solver always converges, so it has no
        effect.
        iterate: Most iterations. Accepted as in Stata. The solver always converges, so it has
        no effect.
        tolerance: Tolerance. Accepted as in Stata. The solver always converges, so it has no
        effect.
        ftolerance: Function tolerance. Accepted as in Stata. The solver always converges, so it
        has no effect.
        log: Printing. Accepted as in Stata, with no effect.
        nolog: Printing. Accepted as in Stata, with no effect.
        dots: Printing. Accepted as in Stata, with no effect.
        nodots: Printing. Accepted as in Stata, with no effect.
        notitle: Printing. Accepted as in Stata, with no effect.
        notable: Printing. Accepted as in Stata, with no effect.

    Stored results:
        N*, recruit: The sizes to analyse, in all and by group, and with loss those to recruit
        alpha, power, beta, loss: The error rates, the power and the share lost
        delta: The effect
        continuity, nfractional, onesided, converged: 1 or 0
        oratio, p0, p1, corr: The odds ratio, the shares exposed and their correlation
        M, F_M: The controls for each case, and the size against a 1:1 design

    Tables:
        power: A row for each scenario
        methods: With allmethods, the sizes by other formulas

    Reference: Dupont (1988), Biometrics 44:1157.
    """

def power_pairedproportions(
    p12: _Numbers | None = None,
    p21: _Numbers | None = None,
    *,
    diff: _Numbers | None = None,
    rdiff: _Numbers | None = None,
    ratio: _Numbers | None = None,
    rrisk: _Numbers | None = None,
    oratio: _Numbers | None = None,
    effect: str | None = None,
    prdiscordant: _Numbers | None = None,
    sum: _Numbers | None = None,
    corr: _Numbers | None = None,
    n: _Numbers | None = None,
    power: _Numbers | None = (0.8,),
    beta: _Numbers | None = None,
    alpha: _Numbers | None = (0.05,),
    nfractional: bool | None = False,
    direction: str | None = "upper",
    onesided: bool | None = False,
    loss: _Numbers | None = None,
    parallel: bool | None = False,
    table: object | None = None,
    graph: object | None = None,
    init: _Number | None = None,
    iterate: _Number | None = None,
    tolerance: _Number | None = None,
    ftolerance: _Number | None = None,
    log: bool | None = False,
    nolog: bool | None = False,
    dots: bool | None = False,
    nodots: bool | None = False,
    notitle: bool | None = False,
    notable: bool | None = False,
) -> Result:
    """Solve a paired design for its pairs, power or detectable effect.

    >>> epicore.power_pairedproportions(0.105, 0.004).r["N"]
    82.0

    Arguments:
        p12: Pairs with a yes in the first member only. With corr(), all those with a yes in the
        first.
        p21: Pairs with a yes in the second member only.
        diff: Difference.
        rdiff: Risk difference.
        ratio: Ratio.
        rrisk: Risk ratio.
        oratio: Odds ratio.
        effect: Measure of effect. The one that is reported.
        prdiscordant: Share of pairs that are discordant.
        sum: The same as prdiscordant().
        corr: Correlation within a pair.
        n: Number of pairs.
        power: Power. The probability of detecting the effect.
        beta: Type II error. One minus the power.
        alpha: Significance level.
        nfractional: Allow fractional sizes.
        direction: Direction of the effect. Whether the effect sought is an increase or a
        decrease.
        onesided: One-sided test.
        loss: Expected loss. The share of those recruited who will be lost to follow-up or will
        not respond.
        parallel: Pair the lists. Take the lists side by side, not in all combinations.
        table: Columns of the table.
        graph: Axes of the graph. xdimension() and plotdimension().
        init: Starting value. Accepted as in Stata. The solver always converges, so it has no
        effect.
        iterate: Most iterations. Accepted as in Stata. The solver always converges, so it has
        no effect.
        tolerance: Tolerance. Accepted as in Stata. The solver always converges, so it has no
        effect.
        ftolerance: Function tolerance. Accepted as in Stata. The solver always converges, so it
        has no effect.
        log: Printing. Accepted as in Stata, with no effect.
        nolog: Printing. Accepted as in Stata, with no effect.
        dots: Printing. Accepted as in Stata, with no effect.
        nodots: Printing. Accepted as in Stata, with no effect.
        notitle: Printing. Accepted as in Stata, with no effect.
        notable: Printing. Accepted as in Stata, with no effect.

    Stored results:
        N*, recruit: The sizes to analyse, in all and by group, and with loss those to recruit
        alpha, power, beta, loss: The error rates, the power and the share lost
        delta: The effect
        continuity, nfractional, onesided, converged: 1 or 0
        p12, p21, prdiscordant: The discordant proportions
        pmarg1, pmarg2, corr: The marginal proportions and their correlation

    Tables:
        power: A row for each scenario
        methods: With allmethods, the sizes by other formulas

    Reference: StataCorp, Power, Precision, and Sample-Size Reference Manual, power
        pairedproportions.
    """

def power_survey(
    p: _Numbers,
    *more: _Numbers,
    precision: _Numbers | None = None,
    relative: bool | None = False,
    n: _Numbers | None = None,
    level: _Numbers | None = (95.0,),
    population: _Numbers | None = None,
    deff: _Numbers | None = (1.0,),
    k: _Numbers | None = None,
    m: _Numbers | None = None,
    rho: _Numbers | None = None,
    nfractional: bool | None = False,
    loss: _Numbers | None = None,
    parallel: bool | None = False,
    table: object | None = None,
    graph: object | None = None,
    init: _Number | None = None,
    iterate: _Number | None = None,
    tolerance: _Number | None = None,
    ftolerance: _Number | None = None,
    log: bool | None = False,
    nolog: bool | None = False,
    dots: bool | None = False,
    nodots: bool | None = False,
    notitle: bool | None = False,
    notable: bool | None = False,
) -> Result:
    """Solve a survey of one proportion for its size or its precision.

    >>> epicore.power_survey(0.5, precision=0.05).r["N"]
    385.0

    Arguments:
        p: Expected prevalence.
        precision: Precision. Half the width of the confidence interval.
        relative: The precision is a share of the prevalence.
        n: Sample size.
        level: Confidence level.
        population: Size of the population.
        deff: Design effect. 1 for a simple random sample, and often 2 for clusters.
        k: Number of clusters.
        m: Cluster size.
        rho: Intracluster correlation. With the cluster size, this gives the design effect.
        nfractional: Allow fractional sizes.
        loss: Expected loss. The share of those recruited who will be lost to follow-up or will
        not respond.
        parallel: Pair the lists. Take the lists side by side, not in all combinations.
        table: Columns of the table.
        graph: Axes of the graph. xdimension() and plotdimension().
        init: Starting value. Accepted as in Stata. The solver always converges, so it has no
        effect.
        iterate: Most iterations. Accepted as in Stata. The solver always converges, so it has
        no effect.
        tolerance: Tolerance. Accepted as in Stata. The solver always converges, so it has no
        effect.
        ftolerance: Function tolerance. Accepted as in Stata. The solver always converges, so it
        has no effect.
        log: Printing. Accepted as in Stata, with no effect.
        nolog: Printing. Accepted as in Stata, with no effect.
        dots: Printing. Accepted as in Stata, with no effect.
        nodots: Printing. Accepted as in Stata, with no effect.
        notitle: Printing. Accepted as in Stata, with no effect.
        notable: Printing. Accepted as in Stata, with no effect.

    Stored results:
        N*, recruit: The sizes to analyse, in all and by group, and with loss those to recruit
        alpha, power, beta, loss: The error rates, the power and the share lost
        delta: The effect
        continuity, nfractional, onesided, converged: 1 or 0
        p, precision, level: The prevalence, and the half-width of its interval
        deff, K, M, population: The design

    Tables:
        power: A row for each scenario
        methods: With allmethods, the sizes by other formulas

    Reference: Lwanga and Lemeshow (1991), Sample Size Determination in Health Studies.
    """

def power_trend(
    p: _Numbers,
    *more: _Numbers,
    exposure: _Numbers | None = None,
    n: _Numbers | None = None,
    npergroup: _Numbers | None = None,
    n1: _Numbers | None = None,
    n2: _Numbers | None = None,
    n3: _Numbers | None = None,
    n4: _Numbers | None = None,
    n5: _Numbers | None = None,
    n6: _Numbers | None = None,
    n7: _Numbers | None = None,
    n8: _Numbers | None = None,
    n9: _Numbers | None = None,
    n10: _Numbers | None = None,
    n11: _Numbers | None = None,
    n12: _Numbers | None = None,
    n13: _Numbers | None = None,
    n14: _Numbers | None = None,
    n15: _Numbers | None = None,
    n16: _Numbers | None = None,
    n17: _Numbers | None = None,
    n18: _Numbers | None = None,
    n19: _Numbers | None = None,
    n20: _Numbers | None = None,
    grweights: _Numbers | None = None,
    power: _Numbers | None = (0.8,),
    beta: _Numbers | None = None,
    alpha: _Numbers | None = (0.05,),
    continuity: bool | None = False,
    nfractional: bool | None = False,
    direction: str | None = "upper",
    onesided: bool | None = False,
    loss: _Numbers | None = None,
    parallel: bool | None = False,
    table: object | None = None,
    graph: object | None = None,
    init: _Number | None = None,
    iterate: _Number | None = None,
    tolerance: _Number | None = None,
    ftolerance: _Number | None = None,
    log: bool | None = False,
    nolog: bool | None = False,
    dots: bool | None = False,
    nodots: bool | None = False,
    notitle: bool | None = False,
    notable: bool | None = False,
) -> Result:
    """Solve a test for trend in proportions for its size or its power.

    >>> epicore.power_trend(0.1, 0.2, 0.3).r["N"]
    186.0

    Arguments:
        p: Probability in each group. In order of exposure.
        exposure: Score of each group. 1, 2, 3 … unless given.
        n: Total size.
        npergroup: Size of each group.
        n1: Size of group 1.
        n2: Size of group 2.
        n3: Size of group 3.
        n4: Size of group 4.
        n5: Size of group 5.
        n6: Size of group 6.
        n7: Size of group 7.
        n8: Size of group 8.
        n9: Size of group 9.
        n10: Size of group 10.
        n11: Size of group 11.
        n12: Size of group 12.
        n13: Size of group 13.
        n14: Size of group 14.
        n15: Size of group 15.
        n16: Size of group 16.
        n17: Size of group 17.
        n18: Size of group 18.
        n19: Size of group 19.
        n20: Size of group 20.
        grweights: Relative size of each group. Whole numbers, unless fractional sizes are
        allowed.
        power: Power. The probability of detecting the effect.
        beta: Type II error. One minus the power.
        alpha: Significance level.
        continuity: Continuity correction.
        nfractional: Allow fractional sizes.
        direction: Direction of the effect. Whether the effect sought is an increase or a
        decrease.
        onesided: One-sided test.
        loss: Expected loss. The share of those recruited who will be lost to follow-up or will
        not respond.
        parallel: Pair the lists. Take the lists side by side, not in all combinations.
        table: Columns of the table.
        graph: Axes of the graph. xdimension() and plotdimension().
        init: Starting value. Accepted as in Stata. The solver always converges, so it has no
        effect.
        iterate: Most iterations. Accepted as in Stata. The solver always converges, so it has
        no effect.
        tolerance: Tolerance. Accepted as in Stata. The solver always converges, so it has no
        effect.
        ftolerance: Function tolerance. Accepted as in Stata. The solver always converges, so it
        has no effect.
        log: Printing. Accepted as in Stata, with no effect.
        nolog: Printing. Accepted as in Stata, with no effect.
        dots: Printing. Accepted as in Stata, with no effect.
        nodots: Printing. Accepted as in Stata, with no effect.
        notitle: Printing. Accepted as in Stata, with no effect.
        notable: Printing. Accepted as in Stata, with no effect.

    Stored results:
        N*, recruit: The sizes to analyse, in all and by group, and with loss those to recruit
        alpha, power, beta, loss: The error rates, the power and the share lost
        delta: The effect
        continuity, nfractional, onesided, converged: 1 or 0
        p?, x?: The risk and the score of each group

    Tables:
        power: A row for each scenario
        methods: With allmethods, the sizes by other formulas

    Reference: StataCorp, Power, Precision, and Sample-Size Reference Manual, power trend.
    """

def power_twomeans(
    m1: _Numbers,
    m2: _Numbers | None = None,
    *,
    diff: _Numbers | None = None,
    sd: _Numbers | None = (1.0,),
    sd1: _Numbers | None = None,
    sd2: _Numbers | None = None,
    knownsds: bool | None = False,
    n: _Numbers | None = None,
    n1: _Numbers | None = None,
    n2: _Numbers | None = None,
    nratio: _Numbers | None = (1.0,),
    compute: str | None = None,
    power: _Numbers | None = (0.8,),
    beta: _Numbers | None = None,
    alpha: _Numbers | None = (0.05,),
    nfractional: bool | None = False,
    direction: str | None = "upper",
    onesided: bool | None = False,
    loss: _Numbers | None = None,
    parallel: bool | None = False,
    table: object | None = None,
    graph: object | None = None,
    init: _Number | None = None,
    iterate: _Number | None = None,
    tolerance: _Number | None = None,
    ftolerance: _Number | None = None,
    log: bool | None = False,
    nolog: bool | None = False,
    dots: bool | None = False,
    nodots: bool | None = False,
    notitle: bool | None = False,
    notable: bool | None = False,
) -> Result:
    """Solve a comparison of two means for its size, power or detectable difference.

    Arguments:
        m1: Mean of group 1.
        m2: Mean of group 2.
        diff: Difference.
        sd: Standard deviation.
        sd1: SD of group 1.
        sd2: SD of group 2.
        knownsds: The standard deviations are known.
        n: Total size.
        n1: Size of group 1. The reference group.
        n2: Size of group 2.
        nratio: Group 2 for each in group 1.
        compute: Group to solve for. The other group's size is given.
        power: Power. The probability of detecting the effect.
        beta: Type II error. One minus the power.
        alpha: Significance level.
        nfractional: Allow fractional sizes.
        direction: Direction of the effect. Whether the effect sought is an increase or a
        decrease.
        onesided: One-sided test.
        loss: Expected loss. The share of those recruited who will be lost to follow-up or will
        not respond.
        parallel: Pair the lists. Take the lists side by side, not in all combinations.
        table: Columns of the table.
        graph: Axes of the graph. xdimension() and plotdimension().
        init: Starting value. Accepted as in Stata. The solver always converges, so it has no
        effect.
        iterate: Most iterations. Accepted as in Stata. The solver always converges, so it has
        no effect.
        tolerance: Tolerance. Accepted as in Stata. The solver always converges, so it has no
        effect.
        ftolerance: Function tolerance. Accepted as in Stata. The solver always converges, so it
        has no effect.
        log: Printing. Accepted as in Stata, with no effect.
        nolog: Printing. Accepted as in Stata, with no effect.
        dots: Printing. Accepted as in Stata, with no effect.
        nodots: Printing. Accepted as in Stata, with no effect.
        notitle: Printing. Accepted as in Stata, with no effect.
        notable: Printing. Accepted as in Stata, with no effect.

    Stored results:
        N, N1, N2, N_a, nratio, nratio_a: The sizes and their ratio
        alpha, power, beta: The test's errors
        delta, m1, m2, diff, sd, sd1, sd2: The difference, the means and their SDs
        onesided, nfractional, converged: 1 or 0

    Tables:
        power: A row for each design

    Reference: Julious (2010), Sample Sizes for Clinical Trials, chapter 3.
    """

def power_twoproportions(
    p1: _Numbers,
    p2: _Numbers | None = None,
    *,
    diff: _Numbers | None = None,
    rdiff: _Numbers | None = None,
    ratio: _Numbers | None = None,
    rrisk: _Numbers | None = None,
    oratio: _Numbers | None = None,
    effect: str | None = None,
    n: _Numbers | None = None,
    n1: _Numbers | None = None,
    n2: _Numbers | None = None,
    nratio: _Numbers | None = (1.0,),
    compute: str | None = None,
    power: _Numbers | None = (0.8,),
    beta: _Numbers | None = None,
    alpha: _Numbers | None = (0.05,),
    test: str | None = "chi2",
    continuity: bool | None = False,
    allmethods: bool | None = False,
    k1: _Numbers | None = None,
    k2: _Numbers | None = None,
    m1: _Numbers | None = None,
    m2: _Numbers | None = None,
    cluster: bool | None = False,
    kratio: _Numbers | None = (1.0,),
    mratio: _Numbers | None = (1.0,),
    rho: _Numbers | None = (0.5,),
    study: str | None = None,
    nfractional: bool | None = False,
    direction: str | None = "upper",
    onesided: bool | None = False,
    loss: _Numbers | None = None,
    parallel: bool | None = False,
    table: object | None = None,
    graph: object | None = None,
    init: _Number | None = None,
    iterate: _Number | None = None,
    tolerance: _Number | None = None,
    ftolerance: _Number | None = None,
    log: bool | None = False,
    nolog: bool | None = False,
    dots: bool | None = False,
    nodots: bool | None = False,
    notitle: bool | None = False,
    notable: bool | None = False,
) -> Result:
    """Solve a comparison of two proportions for its size, power or detectable effect.

    >>> epicore.power_twoproportions(0.3, 0.45).r["N"]
    326.0

    Arguments:
        p1: Proportion in group 1. The reference: unexposed, or controls.
        p2: Proportion in group 2.
        diff: Difference.
        rdiff: Risk difference.
        ratio: Ratio.
        rrisk: Risk ratio.
        oratio: Odds ratio.
        effect: Measure of effect. The one that is reported.
        n: Total size.
        n1: Size of group 1. The reference group.
        n2: Size of group 2.
        nratio: Group 2 for each in group 1.
        compute: Group to solve for. The other group's size is given.
        power: Power. The probability of detecting the effect.
        beta: Type II error. One minus the power.
        alpha: Significance level.
        test: Test.
        continuity: Continuity correction.
        allmethods: Add the sizes of Kelsey and Fleiss.
        k1: Clusters in group 1.
        k2: Clusters in group 2.
        m1: Cluster size in group 1.
        m2: Cluster size in group 2.
        cluster: Cluster design. Any of k1(), k2(), m1() and m2() implies it.
        kratio: Ratio of clusters. K2/K1.
        mratio: Ratio of cluster sizes. M2/M1.
        rho: Intracluster correlation. How alike the people of one cluster are. It is often 0.01
        to 0.1.
        study: Kind of study. This sets the words of the result, and changes no number.
        nfractional: Allow fractional sizes.
        direction: Direction of the effect. Whether the effect sought is an increase or a
        decrease.
        onesided: One-sided test.
        loss: Expected loss. The share of those recruited who will be lost to follow-up or will
        not respond.
        parallel: Pair the lists. Take the lists side by side, not in all combinations.
        table: Columns of the table.
        graph: Axes of the graph. xdimension() and plotdimension().
        init: Starting value. Accepted as in Stata. The solver always converges, so it has no
        effect.
        iterate: Most iterations. Accepted as in Stata. The solver always converges, so it has
        no effect.
        tolerance: Tolerance. Accepted as in Stata. The solver always converges, so it has no
        effect.
        ftolerance: Function tolerance. Accepted as in Stata. The solver always converges, so it
        has no effect.
        log: Printing. Accepted as in Stata, with no effect.
        nolog: Printing. Accepted as in Stata, with no effect.
        dots: Printing. Accepted as in Stata, with no effect.
        nodots: Printing. Accepted as in Stata, with no effect.
        notitle: Printing. Accepted as in Stata, with no effect.
        notable: Printing. Accepted as in Stata, with no effect.

    Stored results:
        N*, recruit: The sizes to analyse, in all and by group, and with loss those to recruit
        alpha, power, beta, loss: The error rates, the power and the share lost
        delta: The effect
        continuity, nfractional, onesided, converged: 1 or 0
        p1, p2, diff, rrisk, oratio: The proportions and the effect
        nratio*, alpha_a: The ratio of the groups, and what is attained
        K?, M?, kratio, mratio, rho: The clusters

    Tables:
        power: A row for each scenario
        methods: With allmethods, the sizes by other formulas

    Reference: StataCorp, Power, Precision, and Sample-Size Reference Manual, power
        twoproportions.
    """

def power_tworates(
    r1: _Numbers,
    r2: _Numbers | None = None,
    *,
    irr: _Numbers | None = None,
    diff: _Numbers | None = None,
    n: _Numbers | None = None,
    n1: _Numbers | None = None,
    n2: _Numbers | None = None,
    nratio: _Numbers | None = (1.0,),
    compute: str | None = None,
    power: _Numbers | None = (0.8,),
    beta: _Numbers | None = None,
    alpha: _Numbers | None = (0.05,),
    followup: _Numbers | None = (1.0,),
    years: bool | None = False,
    firstevent: bool | None = False,
    recurrent: bool | None = False,
    test: str | None = "diff",
    null: _Numbers | None = (1.0,),
    nfractional: bool | None = False,
    direction: str | None = "upper",
    onesided: bool | None = False,
    loss: _Numbers | None = None,
    parallel: bool | None = False,
    table: object | None = None,
    graph: object | None = None,
    init: _Number | None = None,
    iterate: _Number | None = None,
    tolerance: _Number | None = None,
    ftolerance: _Number | None = None,
    log: bool | None = False,
    nolog: bool | None = False,
    dots: bool | None = False,
    nodots: bool | None = False,
    notitle: bool | None = False,
    notable: bool | None = False,
) -> Result:
    """Solve a comparison of two rates for its size, power or detectable effect.

    >>> epicore.power_tworates(0.01, 0.003, power=0.9).r["N1"]
    2788.0

    Arguments:
        r1: Rate in the unexposed. Events per unit of person-time.
        r2: Rate in the exposed.
        irr: Rate ratio.
        diff: Rate difference.
        n: Total size.
        n1: Size of group 1. The reference group.
        n2: Size of group 2.
        nratio: Group 2 for each in group 1.
        compute: Group to solve for. The other group's size is given.
        power: Power. The probability of detecting the effect.
        beta: Type II error. One minus the power.
        alpha: Significance level.
        followup: Time that each person gives. In the unit of the rates. At 1, the sizes are
        person-time.
        years: The unit of time is a year. This sets the words of the result.
        firstevent: Follow-up ends at the first event. As with death or a first diagnosis. Those
        who have the event give less person-time.
        recurrent: Events can recur. Everyone is followed for the whole time, and all their
        events count, as independent.
        test: Test.
        null: Rate ratio of the null hypothesis.
        nfractional: Allow fractional sizes.
        direction: Direction of the effect. Whether the effect sought is an increase or a
        decrease.
        onesided: One-sided test.
        loss: Expected loss. The share of those recruited who will be lost to follow-up or will
        not respond.
        parallel: Pair the lists. Take the lists side by side, not in all combinations.
        table: Columns of the table.
        graph: Axes of the graph. xdimension() and plotdimension().
        init: Starting value. Accepted as in Stata. The solver always converges, so it has no
        effect.
        iterate: Most iterations. Accepted as in Stata. The solver always converges, so it has
        no effect.
        tolerance: Tolerance. Accepted as in Stata. The solver always converges, so it has no
        effect.
        ftolerance: Function tolerance. Accepted as in Stata. The solver always converges, so it
        has no effect.
        log: Printing. Accepted as in Stata, with no effect.
        nolog: Printing. Accepted as in Stata, with no effect.
        dots: Printing. Accepted as in Stata, with no effect.
        nodots: Printing. Accepted as in Stata, with no effect.
        notitle: Printing. Accepted as in Stata, with no effect.
        notable: Printing. Accepted as in Stata, with no effect.

    Stored results:
        N*, recruit: The sizes to analyse, in all and by group, and with loss those to recruit
        alpha, power, beta, loss: The error rates, the power and the share lost
        delta: The effect
        continuity, nfractional, onesided, converged: 1 or 0
        r1, r2, irr, diff, null: The rates and the effect
        nratio*, followup: The ratio of the groups, and each person's time
        E1, E2: The expected events

    Tables:
        power: A row for each scenario
        methods: With allmethods, the sizes by other formulas

    Reference: Smith, Morrow and Ross (2015), Field Trials of Health Interventions, chapter 5.
    """

def pyramid(
    data: Data,
    age: _Name,
    *,
    if_: str | None = None,
    in_: _Numbers | None = None,
    fweight: _Name | None = None,
    by: _Name,
    width: _Number | None = None,
    case: _Name | None = None,
    cases: _Numbers | None = None,
    noncases: _Numbers | None = None,
) -> Result:
    """Count people by age and sex, and draw the pyramid.

    >>> epicore.pyramid(epicore.sample("oswego"), "age", by="sex").r["N"]
    75.0

    Arguments:
        age: Age. In years, or in bands.
        if_: Rows to use. A condition, such as age >= 50.
        in_: Range of rows. Rows by position, such as 1/50.
        fweight: Frequency of each row. A column that says how many times each row counts.
        by: Sex. The column whose two groups are the sides.
        width: Years in each band. Otherwise 5 or 10, to suit the ages.
        case: Outcome. Count only those whom this column marks as cases.
        cases: Case means. The values of the outcome that mean a case.
        noncases: Noncase means. The values that mean no case. With both sides given, other
        values are left out.

    Stored results:
        N: The people shown

    Tables:
        counts: The people in each band, by sex

    Reference: US Centers for Disease Control and Prevention (2012), Principles of Epidemiology
        in Public Health Practice, lesson 6.
    """

def ranksum(
    data: Data,
    outcome: _Name,
    *,
    if_: str | None = None,
    in_: _Numbers | None = None,
    fweight: _Name | None = None,
    by: _Name,
    level: _Number | None = 95.0,
) -> Result:
    """Compare two groups by the Wilcoxon rank-sum (Mann–Whitney) test.

    Arguments:
        outcome: Measurement. The column of numbers to compare.
        if_: Rows to use. A condition, such as age >= 50.
        in_: Range of rows. Rows by position, such as 1/50.
        fweight: Frequency of each row. A column that says how many times each row counts.
        by: Groups to compare. The column whose values make the groups.
        level: Confidence level. The level of the confidence intervals, in per cent.

    Stored results:
        N: The number of people
        chi2_adj, df, p: The test, corrected for ties
        z, porder: For two groups: its z, and the chance that a value in the first is the larger

    Tables:
        tests: The test
        medians: Each group's median, with its interval

    Reference: Armitage, Berry and Matthews (2002), Statistical Methods in Medical Research, 4th
        edition.
    """

def regress(
    data: Data,
    outcome: _Name,
    terms: _Names | None = None,
    *more: _Names,
    if_: str | None = None,
    in_: _Numbers | None = None,
    fweight: _Name | None = None,
    level: _Number | None = 95.0,
    exposed: _Numbers | None = None,
    unexposed: _Numbers | None = None,
    nolog: bool | None = False,
    baselevels: bool | None = False,
    pweight: _Name | None = None,
    vce: str | None = None,
    robust: bool | None = False,
    cluster: _Name | None = None,
) -> Result:
    """Fit a linear regression, for adjusted differences in means. Terms are as in `logistic`.

    Arguments:
        outcome: Measurement. The column of numbers to compare.
        terms: Terms. Numbers, i.categories, and interactions with # or ##.
        if_: Rows to use. A condition, such as age >= 50.
        in_: Range of rows. Rows by position, such as 1/50.
        fweight: Frequency of each row. A column that says how many times each row counts.
        level: Confidence level. The level of the confidence intervals, in per cent.
        exposed: Exposed means. The values of the exposure that mean exposed. The exposure is
        the first term.
        unexposed: Unexposed means. The values that mean unexposed. With both sides given, other
        values are left out. The exposure is the first term.
        nolog: Printing. Accepted as in Stata, with no effect.
        baselevels: Show reference categories. Accepted as in Stata. They are always shown.
        pweight: Sampling weight. A column that says how many of the population each row stands
        for.
        vce: Variance. robust for the sandwich variance, or cluster and a column, where rows
        come in groups.
        robust: Robust variance. Confidence intervals from the sandwich variance. The same as
        vce(robust).
        cluster: Clusters. Households, wards or other groups whose rows may be alike. The same
        as vce(cluster).

    Stored results:
        N: The number of observations
        chi2, df_m, p: The test of the model
        ll, ll_0: The log-likelihood, and that with no terms
        converged: 1 if the fit converged
        F, df_r, r2: For a linear model or a survey: F in place of χ², its residual df, and R²

    Tables:
        estimates: Each ratio or coefficient with its interval
        tests: A test of each term
        crude: The ratio for each term by itself
        larger_units: Ratios near 1, for a larger unit

    Reference: McCullagh and Nelder (1989), Generalized Linear Models; Breslow and Day (1980),
        Statistical Methods in Cancer Research, volume 1.
    """

def roctab(
    data: Data,
    case: _Name,
    test: _Name,
    *,
    if_: str | None = None,
    in_: _Numbers | None = None,
    fweight: _Name | None = None,
    lower: bool | None = False,
    detail: bool | None = False,
    graph: bool | None = False,
    summary: bool | None = False,
    level: _Number | None = 95.0,
    cases: _Numbers | None = None,
    noncases: _Numbers | None = None,
) -> Result:
    """Draw the ROC curve of a test, with its area and the accuracy of each cut-off.

    Arguments:
        case: True diagnosis. The column that says who is a case.
        test: Test result. A measurement, or a rating in order.
        if_: Rows to use. A condition, such as age >= 50.
        in_: Range of rows. Rows by position, such as 1/50.
        fweight: Frequency of each row. A column that says how many times each row counts.
        lower: Low values mean disease.
        detail: Printing. Accepted as in Stata. They are always shown.
        graph: Printing. Accepted as in Stata. They are always shown.
        summary: Printing. Accepted as in Stata. They are always shown.
        level: Confidence level. The level of the confidence intervals, in per cent.
        cases: Case means. The values of the outcome that mean a case.
        noncases: Noncase means. The values that mean no case. With both sides given, other
        values are left out.

    Stored results:
        N: The number tested
        area, se, lb, ub: The area under the curve, with its standard error and interval

    Tables:
        estimates: The area
        cutoffs: The sensitivity and specificity at each cut-off, as fractions

    Reference: DeLong, DeLong and Clarke-Pearson (1988), Biometrics 44:837.
    """

def rratio(
    data: Data,
    case: _Name,
    exposure: _Name,
    group: _Name,
    time: _Name,
    *,
    if_: str | None = None,
    in_: _Numbers | None = None,
    fweight: _Name | None = None,
    by: _Names | None = None,
    missing: bool | None = False,
    exact: bool | None = False,
    level: _Number | None = 95.0,
    cases: _Numbers | None = None,
    noncases: _Numbers | None = None,
    exposed: _Numbers | None = None,
    unexposed: _Numbers | None = None,
    first: _Numbers | None = None,
    second: _Numbers | None = None,
) -> Result:
    """Compare the rate ratios of two groups, within strata.

    >>> skin = epicore.sample("skin_cancer")
    >>> round(epicore.rratio(skin, "cases", "dallas", "male", "population",
        by="age").r["ratio"], 4)
    1.1887

    Arguments:
        case: Cases. Each row's number of cases, or whether it is one.
        exposure: Exposure. The column that says who was exposed.
        group: Group. The two groups whose rate ratios are compared.
        time: Population or person-time. Each row's denominator.
        if_: Rows to use. A condition, such as age >= 50.
        in_: Range of rows. Rows by position, such as 1/50.
        fweight: Frequency of each row. A column that says how many times each row counts.
        by: Stratify by. The columns whose combinations make the strata.
        missing: Missing values form a stratum. Otherwise rows that lack a stratifying value are
        left out.
        exact: Exact tests. Gart's exact limits and tests, for small numbers of cases.
        level: Confidence level. The level of the confidence intervals, in per cent.
        cases: Case means. The values of the outcome that mean a case.
        noncases: Noncase means. The values that mean no case. With both sides given, other
        values are left out.
        exposed: Exposed means. The values of the exposure that mean exposed.
        unexposed: Unexposed means. The values that mean unexposed. With both sides given, other
        values are left out.
        first: First group means. The values whose rate ratio goes on top.
        second: Second group means. The values that it is compared with.

    Stored results:
        ratio, lb_ratio, ub_ratio: The ratio of rate ratios and its interval
        irr1, lb_irr1, ub_irr1, irr0, lb_irr0, ub_irr0: The rate ratio in each group
        chi2, p: The χ² test of association
        p1_exact, p_exact: One-sided and two-sided exact p-values
        chi2_fit, df_fit, p_fit: The test of fit
        cmle, lb_exact, ub_exact, lb_midp, ub_midp: With exact, the conditional estimate with
        its exact and mid-p intervals

    Tables:
        estimates: The ratio of ratios, and each group's ratio
        strata: The same in each stratum
        tests: The tests
        exact, exact_tests: With exact, the conditional estimate and tests

    Reference: Gart (1979), Statistical analyses of the relative risk.
    """

def smr(
    data: Data,
    case: _Name,
    time: _Name,
    *,
    if_: str | None = None,
    in_: _Numbers | None = None,
    fweight: _Name | None = None,
    rate: _Name | None = None,
    base: _Numbers | None = None,
    strata: _Names | None = None,
    by: _Names | None = None,
    missing: bool | None = False,
    per: _Number | None = 1.0,
    level: _Number | None = 95.0,
    cases: _Numbers | None = None,
    noncases: _Numbers | None = None,
) -> Result:
    """Compare the cases observed with those expected at reference rates.

    >>> births = epicore.sample("birth_order")
    >>> first = epicore.smr(
    ...     births, "cases", "births", rate="michigan_rate", per=100000, if_="birth_order == 1"
    ... )
    >>> round(first.r["smr"], 2)
    1.04

    Arguments:
        case: Cases. Each row's number of cases, or whether it is one.
        time: Person-time. Each row's time at risk, or its population.
        if_: Rows to use. A condition, such as age >= 50.
        in_: Range of rows. Rows by position, such as 1/50.
        fweight: Frequency of each row. A column that says how many times each row counts.
        rate: Reference rates. A column with the rate that each row would have in the reference
        population.
        base: Reference group. The group whose rates the others are compared with.
        strata: Standardize for. Usually one column of age bands.
        by: Groups. Each combination gets a ratio of its own.
        missing: Missing values form a stratum. Otherwise rows that lack a stratifying value are
        left out.
        per: The reference rates are per. Such as 1000 or 100000.
        level: Confidence level. The level of the confidence intervals, in per cent.
        cases: Case means. The values of the outcome that mean a case.
        noncases: Noncase means. The values that mean no case. With both sides given, other
        values are left out.

    Stored results:
        cases_obs, cases_exp: The observed and expected cases
        smr, lb_smr, ub_smr: Their ratio and its exact interval
        p_exact: The exact p-value

    Tables:
        smr: The same for each group

    Reference: Breslow and Day (1987), Statistical Methods in Cancer Research, volume 2, chapter
        2.
    """

def smri(observed: _Number, expected: _Number, *, level: _Number | None = 95.0) -> Result:
    """Compare a number of cases with the number expected.

    >>> round(epicore.smri(255, 238).r["ub_smr"], 4)
    1.2113

    Arguments:
        observed: Observed cases.
        expected: Expected cases.
        level: Confidence level. The level of the confidence intervals, in per cent.

    Stored results:
        cases_obs, cases_exp: The observed and expected cases
        smr, lb_smr, ub_smr: Their ratio and its exact interval
        p_exact: The exact p-value

    Tables:
        smr: The same for each group

    Reference: Breslow and Day (1987), Statistical Methods in Cancer Research, volume 2, chapter
        2.
    """

def stci(
    data: Data,
    *,
    if_: str | None = None,
    in_: _Numbers | None = None,
    fweight: _Name | None = None,
    by: _Names | None = None,
    p: _Number | None = None,
    median: bool | None = False,
    level: _Number | None = 95.0,
) -> Result:
    """Give the median survival time, or another percentile, with its confidence interval.

    Arguments:
        if_: Rows to use. A condition, such as age >= 50.
        in_: Range of rows. Rows by position, such as 1/50.
        fweight: Frequency of each row. A column that says how many times each row counts.
        by: A curve for each. The columns whose combinations make the groups.
        p: Percentile. Otherwise it is the median.
        median: Median.
        level: Confidence level. The level of the confidence intervals, in per cent.

    Stored results:
        N_sub, failures: The people and the events
        chi2, df, p: With groups, the log-rank test
        p??, lb, ub: The last row's percentile, with its interval

    Tables:
        survival: At each time: the number at risk, the events, and survival as a fraction
        percentiles: Each group's median survival time
        tests: The log-rank test, if there are groups
        left_out: The rows that stset could not use

    Reference: Kalbfleisch and Prentice (2002), The Statistical Analysis of Failure Time Data.
    """

def stcox(
    data: Data,
    terms: _Names,
    *more: _Names,
    if_: str | None = None,
    in_: _Numbers | None = None,
    fweight: _Name | None = None,
    strata: _Names | None = None,
    efron: bool | None = False,
    breslow: bool | None = False,
    nohr: bool | None = False,
    nolog: bool | None = False,
    noshow: bool | None = False,
    baselevels: bool | None = False,
    level: _Number | None = 95.0,
    exposed: _Numbers | None = None,
    unexposed: _Numbers | None = None,
    vce: str | None = None,
    robust: bool | None = False,
    cluster: _Name | None = None,
    evalue: bool | None = False,
) -> Result:
    """Fit Cox's proportional hazards model to declared follow-up. Terms are as in `logistic`.

    Arguments:
        terms: Terms. Numbers, i.categories, and interactions with # or ##.
        if_: Rows to use. A condition, such as age >= 50.
        in_: Range of rows. Rows by position, such as 1/50.
        fweight: Frequency of each row. A column that says how many times each row counts.
        strata: A baseline hazard for each. Such columns are adjusted for without a hazard ratio
        of their own.
        efron: Efron's method for ties. It is closer to the exact likelihood where many times
        are tied.
        breslow: Breslow's method for ties.
        nohr: Coefficients.
        nolog: Printing. Accepted as in Stata, with no effect.
        noshow: Printing. Accepted as in Stata, with no effect.
        baselevels: Printing. Accepted as in Stata, with no effect.
        level: Confidence level. The level of the confidence intervals, in per cent.
        exposed: Exposed means. The values of the exposure that mean exposed.
        unexposed: Unexposed means. The values that mean unexposed. With both sides given, other
        values are left out.
        vce: Variance. robust for the sandwich variance, or cluster and a column, where rows
        come in groups.
        robust: Robust variance. Confidence intervals from the sandwich variance. The same as
        vce(robust).
        cluster: Clusters. Households, wards or other groups whose rows may be alike. The same
        as vce(cluster).
        evalue: Add the E-value. How strong an unmeasured confounder would have to be to explain
        the headline ratio away.

    Stored results:
        N: The number of observations
        chi2, df_m, p: The test of the model
        ll, ll_0: The log-likelihood, and that with no terms
        converged: 1 if the fit converged
        F, df_r, r2: For a linear model or a survey: F in place of χ², its residual df, and R²
        N_sub, N_fail, risk: The people, the events and the person-time
        chi2_ph, df_ph, p_ph: The test of proportional hazards

    Tables:
        estimates: Each ratio or coefficient with its interval
        tests: A test of each term
        crude: The ratio for each term by itself
        larger_units: Ratios near 1, for a larger unit
        phtest: The test of each coefficient, and then of all
        left_out: The rows that stset could not use

    Reference: Therneau and Grambsch (2000), Modeling Survival Data.
    """

def stir(
    data: Data,
    exposure: _Name,
    *,
    if_: str | None = None,
    in_: _Numbers | None = None,
    fweight: _Name | None = None,
    strata: _Names | None = None,
    missing: bool | None = False,
    estandard: bool | None = False,
    istandard: bool | None = False,
    standard: _Name | None = None,
    pool: bool | None = False,
    nocrude: bool | None = False,
    nohom: bool | None = False,
    ird: bool | None = False,
    trend: _Name | None = None,
    midp: bool | None = False,
    exact: bool | None = False,
    allmethods: bool | None = False,
    null: _Number | None = None,
    evalue: bool | None = False,
    effectiveness: bool | None = False,
    level: _Number | None = 95.0,
    labels: _Numbers | None = None,
    exposed: _Numbers | None = None,
    unexposed: _Numbers | None = None,
) -> Result:
    """Compare two incidence rates as `ir` does, from declared follow-up.

    >>> declared = "stset exit_date, failure(coronary_disease) origin(entry_date) scale(365.25)"
    >>> men = epicore.prepare(epicore.sample("diet"), declared)
    >>> round(epicore.stir(men, "energy_intake").r["irr"], 3)
    0.52

    Arguments:
        exposure: Exposure. The column that says who was exposed.
        if_: Rows to use. A condition, such as age >= 50.
        in_: Range of rows. Rows by position, such as 1/50.
        fweight: Frequency of each row. A column that says how many times each row counts.
        strata: Stratify by. The columns whose combinations make the strata.
        missing: Missing values form a stratum. Otherwise rows that lack a stratifying value are
        left out.
        estandard: Standardize to the unexposed. Weight the strata as the unexposed are spread
        over them.
        istandard: Standardize to the exposed (SMR). Weight the strata as the exposed are spread
        over them.
        standard: Standard weights. A column that holds one weight for each stratum, on any
        scale.
        pool: Add the directly pooled estimate. The inverse-variance average of the strata.
        nocrude: Hide the crude estimate.
        nohom: Hide the test of homogeneity.
        ird: Standardize the rate difference. In place of the rate ratio.
        trend: Fit the effect against. A column that holds one number for each stratum, such as
        the middle of its age band.
        midp: Mid-p values. The default for one table.
        exact: Exact tests. Exact p-values with no mid-p adjustment; with strata, exact
        inference on the common ratio.
        allmethods: Compare methods. Every estimator, interval and test.
        null: Test against a ratio of. Adds tests of a ratio other than 1.
        evalue: Add the E-value. How strong an unmeasured confounder would have to be to explain
        the headline ratio away.
        effectiveness: Vaccine effectiveness. One minus the ratio, with the vaccinated as the
        exposed.
        level: Confidence level. The level of the confidence intervals, in per cent.
        labels: Names in the table. Your own words for cases, noncases, exposed and unexposed,
        in that order; "" keeps one.
        exposed: Exposed means. The values of the exposure that mean exposed.
        unexposed: Unexposed means. The values that mean unexposed. With both sides given, other
        values are left out.

    Stored results:
        irr, lb_irr, ub_irr: The incidence-rate ratio and its interval
        ird, lb_ird, ub_ird: The incidence-rate difference and its interval
        ve, lb_ve, ub_ve: The vaccine effectiveness, as a fraction, and its interval
        afe, lb_afe, ub_afe, afp: The attributable or prevented fraction in the exposed, with
        its interval, and in the population
        p_lower_midp, p_upper_midp, p_twosided_midp: Mid-p values
        p_lower_exact, p_upper_exact, p_twosided_exact: Exact p-values
        chi2, p: The χ² test of association
        p1_exact, p_exact: One-sided and two-sided exact p-values
        crude, lb_crude, ub_crude: With by, the crude estimate and its interval
        chi2_mh, df: With by, the test of homogeneity
        pooled, lb_pooled, ub_pooled, chi2_p: With pool, the directly pooled estimate and its
        test of homogeneity
        intercept, slope: With trend, the fitted effect function
        cmle, lb_exact, ub_exact, lb_midp, ub_midp: With exact, the conditional estimate with
        its exact and mid-p intervals

    Tables:
        counts: The table itself
        effectiveness: With effectiveness, one minus the ratio
        estimates: Each estimate with its interval and its method
        tests: Each test with its p-value
        methods_*, association: With allmethods, every interval and every test side by side
        exact, exact_tests: With by and exact, the conditional estimate and tests
        smr: With istandard, the observed and expected cases
        trend, trend_tests: With trend, the effect function
        homogeneity, strata_*: With allmethods, the tests of homogeneity and each stratum's
        estimates
        left_out: The rows that have no time at risk, and why

    Reference: StataCorp, Stata Base Reference Manual, epitab; Rothman (1986), Modern
        Epidemiology, chapter 12; Gart (1979), Statistical analyses of the relative risk.
    """

def stmh(
    data: Data,
    exposure: _Name,
    adjust: _Names | None = None,
    *more: _Names,
    if_: str | None = None,
    in_: _Numbers | None = None,
    fweight: _Name | None = None,
    by: _Names | None = None,
    missing: bool | None = False,
    compare: _Numbers | None = None,
    levels: _Numbers | None = None,
    scores: _Numbers | None = None,
    level: _Number | None = 95.0,
    exposed: _Numbers | None = None,
    unexposed: _Numbers | None = None,
    evalue: bool | None = False,
) -> Result:
    """Estimate a rate ratio from declared follow-up, controlled for other columns.

    >>> declared = "stset exit_date, failure(coronary_disease) origin(entry_date) scale(365.25)"
    >>> men = epicore.prepare(epicore.sample("diet"), declared)
    >>> round(epicore.stmh(men, "energy_intake").r["RR"], 3)
    0.52

    Arguments:
        exposure: Exposure. Two levels are compared; more give a trend.
        adjust: Adjust for. The confounders.
        if_: Rows to use. A condition, such as age >= 50.
        in_: Range of rows. Rows by position, such as 1/50.
        fweight: Frequency of each row. A column that says how many times each row counts.
        by: Stratify by. The columns whose combinations make the strata.
        missing: Missing values form a stratum. Otherwise rows that lack a stratifying value are
        left out.
        compare: Levels to compare. The exposed level, then the reference level.
        levels: Order of the categories. Every category, from lowest to highest.
        scores: Trend scores. A number for each category, in their order.
        level: Confidence level. The level of the confidence intervals, in per cent.
        exposed: Exposed means. The values of the exposure that mean exposed.
        unexposed: Unexposed means. The values that mean unexposed. With both sides given, other
        values are left out.
        evalue: Add the E-value. How strong an unmeasured confounder would have to be to explain
        the headline ratio away.

    Stored results:
        RR, lb, ub: The rate ratio and its interval
        chi2, p: The score test
        chi2_het, df_het, p_het: With by, the test of unequal ratios
        eval_est, eval_ci: With evalue, the E-values

    Tables:
        estimates: The rate ratios
        tests: The tests
        evalues: With evalue, the E-values
        left_out: The rows that have no time at risk, and why

    Reference: Clayton and Hills (1993), Statistical Models in Epidemiology.
    """

def stptime(
    data: Data,
    *,
    if_: str | None = None,
    in_: _Numbers | None = None,
    fweight: _Name | None = None,
    by: _Names | None = None,
    per: _Number | None = 1.0,
    exact: bool | None = False,
    level: _Number | None = 95.0,
) -> Result:
    """Give the person-time, the events and the rate in the follow-up that `stset` declared.

    Arguments:
        if_: Rows to use. A condition, such as age >= 50.
        in_: Range of rows. Rows by position, such as 1/50.
        fweight: Frequency of each row. A column that says how many times each row counts.
        by: Rates by.
        per: Rates per. Such as 1000 or 100000. Reference rates are taken to be in this unit.
        exact: Exact confidence intervals. Poisson intervals, which suit few events.
        level: Confidence level. The level of the confidence intervals, in per cent.

    Stored results:
        failures, ptime, N_sub: The events, the person-time and the people
        rate, lb, ub: The overall rate and its interval
        chi2_trend, p_trend: The test for trend
        cases_obs, cases_exp, smr, lb_smr, ub_smr, p_exact: With smr, the standardized ratio

    Tables:
        rates: The rate in each group
        ratios, adjusted_ratios: Each against the reference
        trend: The ratio for one unit
        smr: With smr, the standardized ratios
        left_out: The rows that have no time at risk, and why

    Reference: Clayton and Hills (1993), Statistical Models in Epidemiology.
    """

def strate(
    data: Data,
    groups: _Names | None = None,
    *more: _Names,
    if_: str | None = None,
    in_: _Numbers | None = None,
    fweight: _Name | None = None,
    per: _Number | None = 1.0,
    exact: bool | None = False,
    smr: _Name | None = None,
    base: _Numbers | None = None,
    adjust: _Names | None = None,
    levels: _Numbers | None = None,
    scores: _Numbers | None = None,
    level: _Number | None = 95.0,
) -> Result:
    """Tabulate rates from the follow-up that `stset` declared, and compare them.

    >>> declared = "stset exit_date, failure(coronary_disease) origin(entry_date) scale(365.25)"
    >>> men = epicore.prepare(epicore.sample("diet"), declared)
    >>> round(epicore.strate(men, "job", per=1000).r["rate"], 2)
    9.99

    Arguments:
        groups: Rates by. Each combination gets a rate. With one column, its categories are also
        compared.
        if_: Rows to use. A condition, such as age >= 50.
        in_: Range of rows. Rows by position, such as 1/50.
        fweight: Frequency of each row. A column that says how many times each row counts.
        per: Rates per. Such as 1000 or 100000. Reference rates are taken to be in this unit.
        exact: Exact confidence intervals. Poisson intervals, which suit few events.
        smr: Reference rates. A column of rates to compare with, in the unit of the rates shown.
        base: Reference category. By default, the first.
        adjust: Adjust for. Adds Mantel–Haenszel rate ratios, within the combinations of these
        columns.
        levels: Order of the categories. Every category, from lowest to highest.
        scores: Trend scores. A number for each category, in their order.
        level: Confidence level. The level of the confidence intervals, in per cent.

    Stored results:
        failures, ptime, N_sub: The events, the person-time and the people
        rate, lb, ub: The overall rate and its interval
        chi2_trend, p_trend: The test for trend
        cases_obs, cases_exp, smr, lb_smr, ub_smr, p_exact: With smr, the standardized ratio

    Tables:
        rates: The rate in each group
        ratios, adjusted_ratios: Each against the reference
        trend: The ratio for one unit
        smr: With smr, the standardized ratios
        left_out: The rows that have no time at risk, and why

    Reference: Clayton and Hills (1993), Statistical Models in Epidemiology.
    """

def sts_graph(
    data: Data,
    *,
    if_: str | None = None,
    in_: _Numbers | None = None,
    fweight: _Name | None = None,
    by: _Names | None = None,
    at: _Numbers | None = None,
    failure: bool | None = False,
    ci: bool | None = False,
    censored: str | None = None,
    risktable: bool | None = False,
    level: _Number | None = 95.0,
) -> Result:
    """Draw Kaplan–Meier curves with their numbers at risk. The tables are those of `sts_list`.

    Arguments:
        if_: Rows to use. A condition, such as age >= 50.
        in_: Range of rows. Rows by position, such as 1/50.
        fweight: Frequency of each row. A column that says how many times each row counts.
        by: A curve for each. The columns whose combinations make the groups.
        at: At the times. In the unit of the follow-up, such as 1 2 5.
        failure: Show the cumulative risk, 1 − survival.
        ci: Confidence bands.
        censored: Mark the censored.
        risktable: Numbers at risk. Accepted as in Stata. They are always shown.
        level: Confidence level. The level of the confidence intervals, in per cent.

    Stored results:
        N_sub, failures: The people and the events
        chi2, df, p: With groups, the log-rank test

    Tables:
        survival: At each time: the number at risk, the events, and survival as a fraction
        percentiles: Each group's median survival time
        tests: The log-rank test, if there are groups
        left_out: The rows that stset could not use

    Reference: Kalbfleisch and Prentice (2002), The Statistical Analysis of Failure Time Data.
    """

def sts_list(
    data: Data,
    *,
    if_: str | None = None,
    in_: _Numbers | None = None,
    fweight: _Name | None = None,
    by: _Names | None = None,
    at: _Numbers | None = None,
    failure: bool | None = False,
    ci: bool | None = False,
    censored: str | None = None,
    risktable: bool | None = False,
    level: _Number | None = 95.0,
) -> Result:
    """Give Kaplan–Meier survival at chosen times, from the follow-up that `stset` declared.

    Arguments:
        if_: Rows to use. A condition, such as age >= 50.
        in_: Range of rows. Rows by position, such as 1/50.
        fweight: Frequency of each row. A column that says how many times each row counts.
        by: A curve for each. The columns whose combinations make the groups.
        at: At the times. In the unit of the follow-up, such as 1 2 5.
        failure: Show the cumulative risk, 1 − survival.
        ci: Confidence bands.
        censored: Mark the censored.
        risktable: Numbers at risk. Accepted as in Stata. They are always shown.
        level: Confidence level. The level of the confidence intervals, in per cent.

    Stored results:
        N_sub, failures: The people and the events
        chi2, df, p: With groups, the log-rank test

    Tables:
        survival: At each time: the number at risk, the events, and survival as a fraction
        percentiles: Each group's median survival time
        tests: The log-rank test, if there are groups
        left_out: The rows that stset could not use

    Reference: Kalbfleisch and Prentice (2002), The Statistical Analysis of Failure Time Data.
    """

def sts_test(
    data: Data,
    groups: _Names,
    *more: _Names,
    if_: str | None = None,
    in_: _Numbers | None = None,
    fweight: _Name | None = None,
    strata: _Names | None = None,
    trend: bool | None = False,
    levels: _Numbers | None = None,
    scores: _Numbers | None = None,
    logrank: bool | None = False,
    wilcoxon: bool | None = False,
) -> Result:
    """Compare survival curves by the log-rank test.

    Arguments:
        groups: Groups to compare.
        if_: Rows to use. A condition, such as age >= 50.
        in_: Range of rows. Rows by position, such as 1/50.
        fweight: Frequency of each row. A column that says how many times each row counts.
        strata: Stratify by. The columns whose combinations make the strata.
        trend: Test for trend.
        levels: Order of the categories. Every category, from lowest to highest.
        scores: Trend scores. A number for each category, in their order.
        logrank: Log-rank test.
        wilcoxon: Wilcoxon (Breslow) test. It gives more weight to early events.

    Stored results:
        chi2, df, p: The test of equality
        chi2_tr, df_tr, p_tr: The test for trend

    Tables:
        events: The events observed and expected in each group
        tests: The log-rank test, if there are groups
        left_out: The rows that stset could not use

    Reference: Kalbfleisch and Prentice (2002), The Statistical Analysis of Failure Time Data.
    """

def summarize(
    data: Data,
    columns: _Names | None = None,
    *more: _Names,
    if_: str | None = None,
    in_: _Numbers | None = None,
    fweight: _Name | None = None,
    detail: bool | None = False,
) -> Result:
    """Give the number, mean, SD and range of each column's known values.

    Arguments:
        columns: Columns. By default, all.
        if_: Rows to use. A condition, such as age >= 50.
        in_: Range of rows. Rows by position, such as 1/50.
        fweight: Frequency of each row. A column that says how many times each row counts.
        detail: Add percentiles.

    Stored results:
        N: The number of observations
        mean, sd, Var, sum, min, max: Those of the last column
        p*: Its percentiles

    Tables:
        summary: A row for each column

    Reference: StataCorp, Stata Base Reference Manual, summarize.
    """

def svy_dtable(
    data: Data,
    variables: _Names,
    *more: _Names,
    if_: str | None = None,
    subpop: str | None = None,
    level: _Number | None = 95.0,
    by: _Name | None = None,
    tests: bool | None = False,
) -> Result:
    """Describe the people in a survey, with weighted means and percentages: a paper's Table 1.

    Arguments:
        variables: Columns. Numbers such as age, and categories as i.sex.
        if_: Rows to use. A condition, such as age >= 50.
        subpop: Subpopulation. The rows to use. The other rows' clusters still count in the
        variance.
        level: Confidence level. The level of the confidence intervals, in per cent.
        by: Groups. The column whose values each get a column of the table.
        tests: Test for differences.

    Stored results:
        N, N_pop: The rows used, and the population that they stand for
        N_strata, N_psu, df_r: The strata, the clusters, and the design's degrees of freedom

    Tables:
        description: Each mean or share in each group
        tests: A design-based F test of each column

    Reference: Heeringa, West and Berglund (2017), Applied Survey Data Analysis, 2nd edition.
    """

def svy_logistic(
    data: Data,
    case: _Name,
    terms: _Names | None = None,
    *more: _Names,
    if_: str | None = None,
    subpop: str | None = None,
    level: _Number | None = 95.0,
    or_: bool | None = False,
    coef: bool | None = False,
    cases: _Numbers | None = None,
    noncases: _Numbers | None = None,
    exposed: _Numbers | None = None,
    unexposed: _Numbers | None = None,
    nolog: bool | None = False,
    baselevels: bool | None = False,
    offset: _Name | None = None,
    evalue: bool | None = False,
    common: bool | None = False,
    rare: bool | None = False,
) -> Result:
    """Fit the model of `logistic` to a survey, with t and F tests on the design's df.

    Arguments:
        case: Outcome. The column that says who is a case.
        terms: Terms. Numbers, i.categories, and interactions with # or ##.
        if_: Rows to use. A condition, such as age >= 50.
        subpop: Subpopulation. The rows to use. The other rows' clusters still count in the
        variance.
        level: Confidence level. The level of the confidence intervals, in per cent.
        or_: Odds ratios. Accepted as in Stata. Ratios are always shown.
        coef: Coefficients. In place of odds ratios.
        cases: Case means. The values of the outcome that mean a case.
        noncases: Noncase means. The values that mean no case. With both sides given, other
        values are left out.
        exposed: Exposed means. The values of the exposure that mean exposed. The exposure is
        the first term.
        unexposed: Unexposed means. The values that mean unexposed. With both sides given, other
        values are left out. The exposure is the first term.
        nolog: Printing. Accepted as in Stata, with no effect.
        baselevels: Show reference categories. Accepted as in Stata. They are always shown.
        offset: Offset. A column that enters with a coefficient of 1, such as the logarithm of
        expected cases.
        evalue: Add the E-value. How strong an unmeasured confounder would have to be to explain
        the headline ratio away.
        common: The outcome is common (above about 15%). For the E-value, the square root of the
        odds ratio then stands in for the risk ratio.
        rare: The outcome is rare in the population. For the E-value, the odds ratio then stands
        in for the risk ratio, whatever the share of cases in the data.

    Stored results:
        N: The number of observations
        chi2, df_m, p: The test of the model
        converged: 1 if the fit converged
        F, df_r, r2: For a linear model or a survey: F in place of χ², its residual df, and R²
        N_pop, N_strata, N_psu: The population, the strata and the clusters

    Tables:
        estimates: Each ratio or coefficient with its interval
        tests: A test of each term
        crude: The ratio for each term by itself
        larger_units: Ratios near 1, for a larger unit

    Reference: McCullagh and Nelder (1989), Generalized Linear Models; Breslow and Day (1980),
        Statistical Methods in Cancer Research, volume 1.
    """

def svy_logit(
    data: Data,
    case: _Name,
    terms: _Names | None = None,
    *more: _Names,
    if_: str | None = None,
    subpop: str | None = None,
    level: _Number | None = 95.0,
    or_: bool | None = False,
    cases: _Numbers | None = None,
    noncases: _Numbers | None = None,
    exposed: _Numbers | None = None,
    unexposed: _Numbers | None = None,
    nolog: bool | None = False,
    baselevels: bool | None = False,
    offset: _Name | None = None,
    evalue: bool | None = False,
    common: bool | None = False,
    rare: bool | None = False,
) -> Result:
    """Fit the model of `logit` to a survey, with t and F tests on the design's df.

    Arguments:
        case: Outcome. The column that says who is a case.
        terms: Terms. Numbers, i.categories, and interactions with # or ##.
        if_: Rows to use. A condition, such as age >= 50.
        subpop: Subpopulation. The rows to use. The other rows' clusters still count in the
        variance.
        level: Confidence level. The level of the confidence intervals, in per cent.
        or_: Odds ratios. In place of coefficients.
        cases: Case means. The values of the outcome that mean a case.
        noncases: Noncase means. The values that mean no case. With both sides given, other
        values are left out.
        exposed: Exposed means. The values of the exposure that mean exposed. The exposure is
        the first term.
        unexposed: Unexposed means. The values that mean unexposed. With both sides given, other
        values are left out. The exposure is the first term.
        nolog: Printing. Accepted as in Stata, with no effect.
        baselevels: Show reference categories. Accepted as in Stata. They are always shown.
        offset: Offset. A column that enters with a coefficient of 1, such as the logarithm of
        expected cases.
        evalue: Add the E-value. How strong an unmeasured confounder would have to be to explain
        the headline ratio away.
        common: The outcome is common (above about 15%). For the E-value, the square root of the
        odds ratio then stands in for the risk ratio.
        rare: The outcome is rare in the population. For the E-value, the odds ratio then stands
        in for the risk ratio, whatever the share of cases in the data.

    Stored results:
        N: The number of observations
        chi2, df_m, p: The test of the model
        converged: 1 if the fit converged
        F, df_r, r2: For a linear model or a survey: F in place of χ², its residual df, and R²
        N_pop, N_strata, N_psu: The population, the strata and the clusters

    Tables:
        estimates: Each ratio or coefficient with its interval
        tests: A test of each term
        crude: The ratio for each term by itself
        larger_units: Ratios near 1, for a larger unit

    Reference: McCullagh and Nelder (1989), Generalized Linear Models; Breslow and Day (1980),
        Statistical Methods in Cancer Research, volume 1.
    """

def svy_mean(
    data: Data,
    columns: _Names,
    *more: _Names,
    if_: str | None = None,
    subpop: str | None = None,
    level: _Number | None = 95.0,
    over: _Names | None = None,
) -> Result:
    """Estimate means from a survey.

    Arguments:
        columns: Columns.
        if_: Rows to use. A condition, such as age >= 50.
        subpop: Subpopulation. The rows to use. The other rows' clusters still count in the
        variance.
        level: Confidence level. The level of the confidence intervals, in per cent.
        over: By group. Each combination gets an estimate of its own.

    Stored results:
        N, N_pop: The rows used, and the population that they stand for
        N_strata, N_psu, df_r: The strata, the clusters, and the design's degrees of freedom
        estimate, lb, ub, se, deff: The headline, with its interval, standard error and design
        effect

    Tables:
        estimates: Each estimate, with its unweighted count. Proportions are fractions

    Reference: Heeringa, West and Berglund (2017), Applied Survey Data Analysis, 2nd edition.
    """

def svy_poisson(
    data: Data,
    case: _Name,
    terms: _Names | None = None,
    *more: _Names,
    if_: str | None = None,
    subpop: str | None = None,
    level: _Number | None = 95.0,
    exposure: _Name | None = None,
    irr: bool | None = False,
    cases: _Numbers | None = None,
    noncases: _Numbers | None = None,
    exposed: _Numbers | None = None,
    unexposed: _Numbers | None = None,
    nolog: bool | None = False,
    baselevels: bool | None = False,
    offset: _Name | None = None,
    evalue: bool | None = False,
) -> Result:
    """Fit the model of `poisson` to a survey, with t and F tests on the design's df.

    Arguments:
        case: Cases. Each row's number of cases, or whether it is one.
        terms: Terms. Numbers, i.categories, and interactions with # or ##.
        if_: Rows to use. A condition, such as age >= 50.
        subpop: Subpopulation. The rows to use. The other rows' clusters still count in the
        variance.
        level: Confidence level. The level of the confidence intervals, in per cent.
        exposure: Person-time. Each row's time at risk.
        irr: Rate ratios. Accepted as in Stata. Ratios are always shown.
        cases: Case means. The values of the outcome that mean a case.
        noncases: Noncase means. The values that mean no case. With both sides given, other
        values are left out.
        exposed: Exposed means. The values of the exposure that mean exposed. The exposure is
        the first term.
        unexposed: Unexposed means. The values that mean unexposed. With both sides given, other
        values are left out. The exposure is the first term.
        nolog: Printing. Accepted as in Stata, with no effect.
        baselevels: Show reference categories. Accepted as in Stata. They are always shown.
        offset: Offset. A column that enters with a coefficient of 1, such as the logarithm of
        expected cases.
        evalue: Add the E-value. How strong an unmeasured confounder would have to be to explain
        the headline ratio away.

    Stored results:
        N: The number of observations
        chi2, df_m, p: The test of the model
        converged: 1 if the fit converged
        F, df_r, r2: For a linear model or a survey: F in place of χ², its residual df, and R²
        N_pop, N_strata, N_psu: The population, the strata and the clusters

    Tables:
        estimates: Each ratio or coefficient with its interval
        tests: A test of each term
        crude: The ratio for each term by itself
        larger_units: Ratios near 1, for a larger unit

    Reference: McCullagh and Nelder (1989), Generalized Linear Models; Breslow and Day (1980),
        Statistical Methods in Cancer Research, volume 1.
    """

def svy_proportion(
    data: Data,
    columns: _Names,
    *more: _Names,
    if_: str | None = None,
    subpop: str | None = None,
    level: _Number | None = 95.0,
    over: _Names | None = None,
) -> Result:
    """Estimate prevalence or coverage from the survey that `svyset` declared.

    Arguments:
        columns: Columns.
        if_: Rows to use. A condition, such as age >= 50.
        subpop: Subpopulation. The rows to use. The other rows' clusters still count in the
        variance.
        level: Confidence level. The level of the confidence intervals, in per cent.
        over: By group. Each combination gets an estimate of its own.

    Stored results:
        N, N_pop: The rows used, and the population that they stand for
        N_strata, N_psu, df_r: The strata, the clusters, and the design's degrees of freedom
        estimate, lb, ub, se, deff: The headline, with its interval, standard error and design
        effect

    Tables:
        estimates: Each estimate, with its unweighted count. Proportions are fractions

    Reference: Heeringa, West and Berglund (2017), Applied Survey Data Analysis, 2nd edition.
    """

def svy_ratio(
    data: Data,
    columns: _Names,
    *more: _Names,
    if_: str | None = None,
    subpop: str | None = None,
    level: _Number | None = 95.0,
    over: _Names | None = None,
    per: _Number | None = 1.0,
) -> Result:
    """Estimate the ratio of two totals from a survey, such as deaths per 10,000 person-days.

    Arguments:
        columns: Numerator and denominator.
        if_: Rows to use. A condition, such as age >= 50.
        subpop: Subpopulation. The rows to use. The other rows' clusters still count in the
        variance.
        level: Confidence level. The level of the confidence intervals, in per cent.
        over: By group. Each combination gets an estimate of its own.
        per: Per. Such as 10000, for deaths per 10,000 person-days.

    Stored results:
        N, N_pop: The rows used, and the population that they stand for
        N_strata, N_psu, df_r: The strata, the clusters, and the design's degrees of freedom
        estimate, lb, ub, se, deff: The headline, with its interval, standard error and design
        effect

    Tables:
        estimates: Each estimate, with its unweighted count. Proportions are fractions

    Reference: Heeringa, West and Berglund (2017), Applied Survey Data Analysis, 2nd edition.
    """

def svy_regress(
    data: Data,
    outcome: _Name,
    terms: _Names | None = None,
    *more: _Names,
    if_: str | None = None,
    subpop: str | None = None,
    level: _Number | None = 95.0,
    exposed: _Numbers | None = None,
    unexposed: _Numbers | None = None,
    nolog: bool | None = False,
    baselevels: bool | None = False,
) -> Result:
    """Fit the model of `regress` to a survey, with t and F tests on the design's df.

    Arguments:
        outcome: Measurement. The column of numbers to compare.
        terms: Terms. Numbers, i.categories, and interactions with # or ##.
        if_: Rows to use. A condition, such as age >= 50.
        subpop: Subpopulation. The rows to use. The other rows' clusters still count in the
        variance.
        level: Confidence level. The level of the confidence intervals, in per cent.
        exposed: Exposed means. The values of the exposure that mean exposed. The exposure is
        the first term.
        unexposed: Unexposed means. The values that mean unexposed. With both sides given, other
        values are left out. The exposure is the first term.
        nolog: Printing. Accepted as in Stata, with no effect.
        baselevels: Show reference categories. Accepted as in Stata. They are always shown.

    Stored results:
        N: The number of observations
        chi2, df_m, p: The test of the model
        converged: 1 if the fit converged
        F, df_r, r2: For a linear model or a survey: F in place of χ², its residual df, and R²
        N_pop, N_strata, N_psu: The population, the strata and the clusters

    Tables:
        estimates: Each ratio or coefficient with its interval
        tests: A test of each term
        crude: The ratio for each term by itself
        larger_units: Ratios near 1, for a larger unit

    Reference: McCullagh and Nelder (1989), Generalized Linear Models; Breslow and Day (1980),
        Statistical Methods in Cancer Research, volume 1.
    """

def svy_tabulate(
    data: Data,
    rows: _Name,
    columns: _Name | None = None,
    *,
    if_: str | None = None,
    subpop: str | None = None,
    level: _Number | None = 95.0,
    row: bool | None = False,
    column: bool | None = False,
    cell: bool | None = False,
    ci: bool | None = False,
    obs: bool | None = False,
    percent: bool | None = False,
    pearson: bool | None = False,
) -> Result:
    """Cross two columns of a survey, and test their association by the Rao–Scott F.

    Arguments:
        rows: Rows.
        columns: Columns.
        if_: Rows to use. A condition, such as age >= 50.
        subpop: Subpopulation. The rows to use. The other rows' clusters still count in the
        variance.
        level: Confidence level. The level of the confidence intervals, in per cent.
        row: Percentages of each row.
        column: Percentages of each column.
        cell: Percentages of the whole table.
        ci: Printing. Accepted as in Stata. They are always shown.
        obs: Printing. Accepted as in Stata. They are always shown.
        percent: Printing. Accepted as in Stata. They are always shown.
        pearson: Printing. Accepted as in Stata. They are always shown.

    Stored results:
        N, N_pop: The rows used, and the population that they stand for
        N_strata, N_psu, df_r: The strata, the clusters, and the design's degrees of freedom
        F_Pear, df1_Pear, df2_Pear, p_Pear: The Rao–Scott F test
        estimate, lb, ub, se, deff: For one column, as in svy_proportion

    Tables:
        cells: Each cell's unweighted count, and its weighted share of the table, row or column
        tests: The Rao–Scott F test
        estimates: Each estimate, with its unweighted count. Proportions are fractions

    Reference: Rao and Scott (1984), Ann Stat 12:46.
    """

def svy_total(
    data: Data,
    columns: _Names,
    *more: _Names,
    if_: str | None = None,
    subpop: str | None = None,
    level: _Number | None = 95.0,
    over: _Names | None = None,
) -> Result:
    """Estimate totals in the population from a survey.

    Arguments:
        columns: Columns.
        if_: Rows to use. A condition, such as age >= 50.
        subpop: Subpopulation. The rows to use. The other rows' clusters still count in the
        variance.
        level: Confidence level. The level of the confidence intervals, in per cent.
        over: By group. Each combination gets an estimate of its own.

    Stored results:
        N, N_pop: The rows used, and the population that they stand for
        N_strata, N_psu, df_r: The strata, the clusters, and the design's degrees of freedom
        estimate, lb, ub, se, deff: The headline, with its interval, standard error and design
        effect

    Tables:
        estimates: Each estimate, with its unweighted count. Proportions are fractions

    Reference: Heeringa, West and Berglund (2017), Applied Survey Data Analysis, 2nd edition.
    """

def symptoms(
    data: Data,
    columns: _Names,
    *more: _Names,
    if_: str | None = None,
    in_: _Numbers | None = None,
    fweight: _Name | None = None,
    case: _Name | None = None,
    cases: _Numbers | None = None,
    noncases: _Numbers | None = None,
    present: _Numbers | None = None,
    absent: _Numbers | None = None,
) -> Result:
    """Count the cases who had each symptom, with the most frequent first.

    Arguments:
        columns: Symptoms. A yes/no column for each.
        if_: Rows to use. A condition, such as age >= 50.
        in_: Range of rows. Rows by position, such as 1/50.
        fweight: Frequency of each row. A column that says how many times each row counts.
        case: Outcome. Count only those whom this column marks as cases.
        cases: Case means. The values of the outcome that mean a case.
        noncases: Noncase means. The values that mean no case. With both sides given, other
        values are left out.
        present: Present means.
        absent: Absent means.

    Stored results:
        N: The cases

    Tables:
        symptoms: The cases with each symptom, out of those for whom it is known

    Reference: US Centers for Disease Control and Prevention (2012), Principles of Epidemiology
        in Public Health Practice, lesson 6.
    """

def tab1(
    data: Data,
    columns: _Names,
    *more: _Names,
    if_: str | None = None,
    in_: _Numbers | None = None,
    fweight: _Name | None = None,
    missing: bool | None = False,
    nolabel: bool | None = False,
    sort: bool | None = False,
) -> Result:
    """Count the records by each of several columns in turn.

    Arguments:
        columns: Columns.
        if_: Rows to use. A condition, such as age >= 50.
        in_: Range of rows. Rows by position, such as 1/50.
        fweight: Frequency of each row. A column that says how many times each row counts.
        missing: Count missing values too. As a category of their own.
        nolabel: Show codes, not labels.
        sort: Commonest first.

    Stored results:
        N: The number of observations
        r: The number of categories in the last column

    Tables:
        counts_*: A table for each column

    Reference: StataCorp, Stata Base Reference Manual, tabulate oneway.
    """

def tabodds(
    data: Data,
    case: _Name,
    exposure: _Name | None = None,
    *,
    if_: str | None = None,
    in_: _Numbers | None = None,
    fweight: _Name | None = None,
    binomial: _Name | None = None,
    or_: bool | None = False,
    adjust: _Names | None = None,
    base: _Numbers | None = None,
    cornfield: bool | None = False,
    woolf: bool | None = False,
    graph: bool | None = False,
    ciplot: bool | None = False,
    levels: _Numbers | None = None,
    scores: _Numbers | None = None,
    level: _Number | None = 95.0,
    cases: _Numbers | None = None,
    noncases: _Numbers | None = None,
) -> Result:
    """Tabulate the odds, or odds ratios, by category of an exposure, and test for trend.

    >>> study = epicore.sample("esophageal")
    >>> round(epicore.tabodds(study, "case", "alcohol", fweight="count").r["chi2_tr"], 2)
    152.97

    Arguments:
        case: Outcome. The column that says who is a case.
        exposure: Exposure. A column of categories.
        if_: Rows to use. A condition, such as age >= 50.
        in_: Range of rows. Rows by position, such as 1/50.
        fweight: Frequency of each row. A column that says how many times each row counts.
        binomial: Number of subjects. For rows that each hold a group: its size. The outcome is
        then its number of cases.
        or_: Odds ratios. Each category against the reference, in place of odds.
        adjust: Adjust for. Mantel–Haenszel odds ratios across these.
        base: Reference category. Its position, or its name in quotes.
        cornfield: Cornfield confidence interval. Cornfield's approximate confidence interval
        for the odds ratio.
        woolf: Woolf confidence interval. The confidence interval of the odds ratio on the log
        scale.
        graph: Plot without intervals.
        ciplot: Plot with intervals. The default.
        levels: Order of the categories. Every category, from lowest to highest.
        scores: Trend scores. A number for each category, in their order.
        level: Confidence level. The level of the confidence intervals, in per cent.
        cases: Case means. The values of the outcome that mean a case.
        noncases: Noncase means. The values that mean no case. With both sides given, other
        values are left out.

    Stored results:
        chi2_tr, p_trend: The score test for trend
        chi2_hom, df_hom, p_hom: The test of homogeneity

    Tables:
        estimates: The odds or the odds ratio in each category
        tests: The tests of homogeneity and trend

    Reference: StataCorp, Stata Base Reference Manual, epitab; Clayton and Hills (1993),
        Statistical Models in Epidemiology.
    """

def tabulate(
    data: Data,
    rows: _Name,
    columns: _Name | None = None,
    *,
    if_: str | None = None,
    in_: _Numbers | None = None,
    fweight: _Name | None = None,
    missing: bool | None = False,
    nolabel: bool | None = False,
    row: bool | None = False,
    column: bool | None = False,
    cell: bool | None = False,
    expected: bool | None = False,
    chi2: bool | None = False,
    exact: bool | None = False,
    nofreq: bool | None = False,
    simulate: bool | None = False,
    sort: bool | None = False,
) -> Result:
    """Count the records by one column or by two, with percentages and tests.

    >>> epicore.tabulate(epicore.sample("oswego"), "sex", "ill", row=True).r["N"]
    75.0

    Arguments:
        rows: Rows.
        columns: Columns.
        if_: Rows to use. A condition, such as age >= 50.
        in_: Range of rows. Rows by position, such as 1/50.
        fweight: Frequency of each row. A column that says how many times each row counts.
        missing: Count missing values too. As a category of their own.
        nolabel: Show codes, not labels.
        row: Percentages of each row.
        column: Percentages of each column.
        cell: Percentages of the whole table.
        expected: Expected counts.
        chi2: Pearson's χ² test. With no continuity correction.
        exact: Fisher's exact test.
        nofreq: Percentages alone.
        simulate: Simulate p if the table is too large. Where Fisher's exact test would take too
        long, estimate its p from random tables with the same totals. The seed is fixed, so the
        same table always gives the same p.
        sort: Commonest first.

    Stored results:
        N: The number of observations
        r, c: The numbers of rows and columns
        chi2, df, p: Pearson's χ² test
        p_exact, p1_exact: Fisher's exact test

    Tables:
        counts, expected: The observed and expected counts
        row_percent, column_percent, cell_percent: The percentages that were asked for
        tests: The tests

    Reference: StataCorp, Stata Base Reference Manual, tabulate twoway.
    """

def test(model: Result, hypotheses: str) -> Result:
    """Test hypotheses on a model's coefficients together.

    Arguments:
        hypotheses: Hypotheses. Coefficients that are all 0, or equations, each in brackets.

    Stored results:
        chi2, F, df, df_r, p: The Wald test

    Tables:
        tests: The same

    Reference: Greenland (2004), Am J Epidemiol 160:301; StataCorp, Stata Base Reference Manual.
    """

def testparm(model: Result, terms: _Names) -> Result:
    """Test that all the coefficients of some terms are 0.

    Arguments:
        terms: Terms to test. Such as i.stage, or i.treated#i.stage.

    Stored results:
        chi2, F, df, df_r, p: The Wald test

    Tables:
        tests: The same

    Reference: Greenland (2004), Am J Epidemiol 160:301; StataCorp, Stata Base Reference Manual.
    """

def ttest(
    data: Data,
    compared: str,
    *more: str,
    if_: str | None = None,
    in_: _Numbers | None = None,
    fweight: _Name | None = None,
    by: _Name | None = None,
    reverse: bool | None = False,
    unpaired: bool | None = False,
    unequal: bool | None = False,
    welch: bool | None = False,
    level: _Number | None = 95.0,
) -> Result:
    """Compare two means by the t test. The difference is the first less the second.

    >>> round(epicore.ttest(epicore.sample("birthweight"), "grams", by="smoked").r["t"], 4)
    2.6529

    Arguments:
        compared: Measurement. A column; or for pairs, as in after == before; or against a
        number, as in weight == 70.
        if_: Rows to use. A condition, such as age >= 50.
        in_: Range of rows. Rows by position, such as 1/50.
        fweight: Frequency of each row. A column that says how many times each row counts.
        by: Groups to compare. The column whose values make the groups.
        reverse: Take the second group minus the first.
        unpaired: The two columns are independent groups.
        unequal: Allow unequal variances (Welch's test).
        welch: Use Welch's degrees of freedom, and not Satterthwaite's.
        level: Confidence level. The level of the confidence intervals, in per cent.

    Stored results:
        N_?, mu_?, sd_?: Each group's size, mean and SD
        *diff, se: The difference, with its interval and standard error
        t, df_t, p, p_l, p_u: The test, with its two one-sided p-values

    Tables:
        estimates: The difference
        tests: The t test
        groups: Each group's size, mean with its interval, SD, median and quartiles

    Reference: Armitage, Berry and Matthews (2002), Statistical Methods in Medical Research, 4th
        edition.
    """

def ttesti(
    n1: _Number,
    mean1: _Number,
    sd1: _Number,
    n2: _Number,
    mean2: _Number | None = None,
    sd2: _Number | None = None,
    *,
    unequal: bool | None = False,
    welch: bool | None = False,
    level: _Number | None = 95.0,
) -> Result:
    """Compare two means from their sizes, means and standard deviations.

    Arguments:
        n1: Size of group 1.
        mean1: Mean of group 1.
        sd1: SD of group 1.
        n2: Size of group 2. With no second group, the value to test the mean against.
        mean2: Mean of group 2.
        sd2: SD of group 2.
        unequal: Allow unequal variances (Welch's test).
        welch: Use Welch's degrees of freedom, and not Satterthwaite's.
        level: Confidence level. The level of the confidence intervals, in per cent.

    Stored results:
        N_?, mu_?, sd_?: Each group's size, mean and SD
        *diff, se: The difference, with its interval and standard error
        t, df_t, p, p_l, p_u: The test, with its two one-sided p-values

    Tables:
        estimates: The difference
        tests: The t test
        groups: Each group's size, mean with its interval, SD, median and quartiles

    Reference: Armitage, Berry and Matthews (2002), Statistical Methods in Medical Research, 4th
        edition.
    """

def vescreeni(
    vaccinated: _Number, cases: _Number, coverage: _Number, *, level: _Number | None = 95.0
) -> Result:
    """Estimate vaccine effectiveness by the screening method.

    It needs the shares vaccinated among the cases and in the population.

    >>> round(epicore.vescreeni(50, 100, 0.9).r["ve"], 3)
    0.889

    Arguments:
        vaccinated: Vaccinated cases.
        cases: All cases.
        coverage: Coverage in the population. The share that is vaccinated, such as 0.9.
        level: Confidence level. The level of the confidence intervals, in per cent.

    Stored results:
        ve, lb_ve, ub_ve: The vaccine effectiveness, as a fraction, and its interval

    Tables:
        effectiveness: The same

    Reference: Farrington (1993), International Journal of Epidemiology 22:742.
    """
