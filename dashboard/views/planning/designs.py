"""Each design's questions."""

from collections.abc import Callable, Mapping
from functools import partial
from types import MappingProxyType
from typing import NamedTuple

from dashboard.views.planning.matched_form import MATCHED_CREDIT, MATCHED_EXAMPLE, matched_sets
from dashboard.views.planning.plan_form import PlanForm
from dashboard.views.planning.typed_values import Numbers
from epicore.analyses.planning.protocol_text import STUDIES

_TESTS = {"chi2": "Pearson's χ²", "lrchi2": "Likelihood ratio", "fisher": "Fisher's exact"}
_RATE_TESTS = {
    "score": "Score test",
    "diff": "Wald test of the rate difference",
    "ratio": "Wald test of the log rate ratio",
}
_ENDINGS = {
    "": "Not decided: count everyone's whole time",
    "firstevent": "Yes, as with death or a first diagnosis",
    "recurrent": "No, events can recur",
}
_GROUPS = {
    "cohort": ("Unexposed per exposed", "exposed", "unexposed"),
    "trial": ("Controls per treated", "treated", "controls"),
    "casecontrol": ("Controls per case", "case", "controls"),
}


class Plan(NamedTuple):
    answer: str
    command: str
    ask: Callable[[PlanForm], None]
    example: Mapping[str, Numbers]
    credit: str
    # The options that a new form starts with, in place of the command's defaults.
    advised: Mapping[str, str] = MappingProxyType({})


def _two_proportions(study: str, form: PlanForm) -> None:
    words, is_case_control = STUDIES[study], study == "casecontrol"
    measures = {"rrisk": "Risk ratio", "p2": words.second_share.capitalize(), "diff": "Difference"}
    odds = {"oratio": "Odds ratio"}
    measures = odds | {"p2": measures["p2"]} if is_case_control else measures | odds
    target = form.target("Size", "Effect", *measures)
    form.give("study", study)
    form.share("p1", words.first_share.capitalize())
    with form.side_by_side():
        if target == "effect":
            form.give("effect", next(iter(measures)))
        else:
            measure = form.one_of("measure", "Effect to detect", measures)
            (form.share if measure in ("p2", "diff") else form.numbers)(measure, measures[measure])
    has_clusters = not is_case_control and form.fields.flag(
        "clusters", "Whole clusters, such as villages, are chosen", "rho" in form.preset
    )
    with form.side_by_side():
        if has_clusters:
            _clusters(form, target)
        else:
            form.ratio("nratio", *_GROUPS[study], inverted=True)
            if target != "size":
                form.numbers("n", "Total to analyse")
    form.test(target, "Non-response" if is_case_control else "Loss to follow-up")
    with form.folded() as more:
        tests = {n: t for n, t in _TESTS.items() if n != "fisher" or target == "power"}
        start = form.preset.get("test", "chi2")
        test = "chi2" if has_clusters else more.fields.pick("test", "Test", tests, start)
        form.give("test", test * (test != "chi2"))
        if test == "chi2":
            more.flag("continuity")
            form.give("allmethods", target == "size" and not has_clusters)
        _last_options(more, target)


def _clusters(form: PlanForm, target: str) -> None:
    form.numbers("m1", "People in a cluster")
    form.numbers("rho")
    # Stata's default is far above real values, so it is written out even if it is meant.
    form.given.setdefault("rho", form.syntax.declared["rho"].default)
    if target != "size":
        form.numbers("k1", "Clusters in each group")


def _two_rates(form: PlanForm) -> None:
    measures = {"irr": "Rate ratio", "r2": "Rate in the exposed"}
    form.give("years", True)
    target = form.target("Size", "Effect", *measures)
    with form.side_by_side():
        units = {places: f"{10**places:,} person-years" for places in (2, 3, 4, 5)}
        places = form.fields.get("per", 3)
        form.numbers("r1", places=places if places in units else 3)
        places = form.fields.pick("per", "Per", units, 3)
    with form.side_by_side():
        if target != "effect":
            measure = form.one_of("measure", "Effect to detect", measures)
            form.numbers(measure, places=places * (measure == "r2"))
    with form.side_by_side():
        form.ratio("nratio", *_GROUPS["cohort"], inverted=True)
        form.numbers("followup", "Years followed, each")
        if target != "size":
            form.numbers("n", "Total to analyse")
    form.one_flag("Does a person's follow-up end at their first event?", _ENDINGS)
    form.test(target)
    with form.folded() as more:
        test = more.fields.pick("test", "Test", _RATE_TESTS, form.preset.get("test", "diff"))
        if test != "diff":
            form.give("test", test)
            more.numbers("null")
        _last_options(more, target)


def _survey(form: PlanForm) -> None:
    targets = {"size": "Size", "precision": "Precision"}
    start = "precision" if "n" in form.preset else "size"
    target = form.fields.switch("target", "Solve for", targets, start)
    with form.side_by_side():
        form.share("p")
        if target == "size":
            form.share("precision", "Precision, either way")
        else:
            form.numbers("n")
    form.flag("relative")
    with form.side_by_side():
        form.confidence()
        form.numbers("population", "Population, if small", required=False)
    with form.side_by_side():
        form.numbers("deff")
        form.numbers("k", "Clusters, if any", required=False)
        form.share("loss", "Non-response", required=False)


def _strata(form: PlanForm) -> None:
    target = form.target("Size", "Odds ratio", "oratio")
    studies = {name: STUDIES[name].title for name in ("casecontrol", "cohort", "trial")}
    study = form.fields.pick("study", "Study", studies, form.preset.get("study", "casecontrol"))
    form.give("study", study)
    form.share("p", f"{STUDIES[study].first_share.capitalize()}, in each stratum")
    with form.side_by_side():
        if target != "effect":
            form.numbers("oratio")
        if target != "size":
            form.numbers("n", "Total to analyse")
    with form.side_by_side():
        form.numbers("strweights", "Relative sizes, if unequal", required=False)
        form.share(
            "grratios", f"{STUDIES[study].second.capitalize()} in each, if not 50%", required=False
        )
    form.test(target, "Loss or non-response")
    with form.folded() as more:
        more.flag("continuity")
        _last_options(more, target)


def _trend(form: PlanForm) -> None:
    target = form.target("Size", "")
    form.share("p", "Risk at each level, from the lowest exposure")
    with form.side_by_side():
        form.numbers("exposure", "Doses, if not evenly spaced", required=False)
        form.numbers("grweights", "Relative sizes, if unequal", required=False)
    if target != "size":
        form.numbers("n", "Total to analyse")
    form.test(target)
    with form.folded() as more:
        more.flag("continuity")
        _last_options(more, target)


def _pairs(form: PlanForm) -> None:
    target = form.target("Pairs", "Effect", "p21")
    ways = {"cells": "Pairs that disagree", "corr": "Each member's proportion, and a correlation"}
    by_margins = form.one_of("way", "What do you know?", ways) == "corr"
    fields = form.within("margins", {"p12": (0.53,), "p21": (0.4293,)}) if by_margins else form
    ending = "" if by_margins else " only"
    with form.side_by_side():
        if target == "effect" and not by_margins:
            form.share("prdiscordant", "Pairs that disagree")
        else:
            fields.share("p12", f"Yes in the first{ending}")
        if target != "effect":
            fields.share("p21", f"Yes in the second{ending}")
    with form.side_by_side():
        if by_margins:
            form.numbers("corr")
        if target != "size":
            form.numbers("n")
    form.test(target, "Pairs lost")
    with form.folded() as more:
        _last_options(more, target)


def _last_options(form: PlanForm, target: str) -> None:
    if target == "size":
        form.flag("nfractional")
    form.flag("parallel")


_PROPORTIONS = "power twoproportions"
_IN_CLUSTERS = {"m1": (30.0,), "rho": (0.05,), "k1": (15.0,)}
PLANS = {
    "cohort": Plan(
        "A cohort study of risks",
        _PROPORTIONS,
        partial(_two_proportions, "cohort"),
        {"p1": (0.05,), "rrisk": (2.0,), "p2": (0.1,), "diff": (0.05,), "n": (800.0,)}
        | _IN_CLUSTERS,
        "Risks of 5% and 10%, from OpenEpi's documentation.",
    ),
    "rates": Plan(
        "A cohort study of rates",
        "power tworates",
        _two_rates,
        {"r1": (0.01,), "irr": (0.3,), "r2": (0.003,), "power": (0.9,), "n": (5000.0,)},
        "Rates of 10 and 3 per 1,000, by the method of Smith, Morrow and Ross (2015).",
        {"test": "score"},
    ),
    "trial": Plan(
        "A trial",
        _PROPORTIONS,
        partial(_two_proportions, "trial"),
        {"p1": (0.3,), "rrisk": (1.5,), "p2": (0.45,), "diff": (0.15,), "n": (200.0,)}
        | _IN_CLUSTERS,
        "Proportions of 30% and 45%, as in a published Stata log.",
    ),
    "casecontrol": Plan(
        "An unmatched case–control study",
        _PROPORTIONS,
        partial(_two_proportions, "casecontrol"),
        {"p1": (0.4,), "oratio": (2.0,), "p2": (0.57,), "n": (300.0,)},
        "An odds ratio of 2 with 40% of controls exposed, from OpenEpi's documentation.",
    ),
    "matched": Plan(
        "A matched case–control study", "power mcc", matched_sets, MATCHED_EXAMPLE, MATCHED_CREDIT
    ),
    "survey": Plan(
        "A survey of prevalence",
        "power survey",
        _survey,
        {"p": (0.5,), "precision": (0.05,), "n": (400.0,)},
        "A prevalence of 50% to within 5 points, from OpenEpi's documentation.",
    ),
    "strata": Plan(
        "A study in strata",
        "power cmh",
        _strata,
        {"p": (0.2, 0.1, 0.3), "oratio": (2.0,), "n": (240.0,)},
        "Three strata and an odds ratio of 2, as in a published Stata log.",
    ),
    "trend": Plan(
        "A dose–response study",
        "power trend",
        _trend,
        {"p": (0.1, 0.2, 0.3), "n": (300.0,)},
        "Risks of 10%, 20% and 30%, as in a published Stata log.",
    ),
    "pairs": Plan(
        "A study of pairs, or before and after",
        "power pairedproportions",
        _pairs,
        {"p12": (0.105,), "p21": (0.004,), "corr": (0.8,), "prdiscordant": (0.3,), "n": (100.0,)},
        "Discordant proportions of 10.5% and 0.4%, as in a published Stata log.",
    ),
}
