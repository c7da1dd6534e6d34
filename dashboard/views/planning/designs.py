"""Each design's questions."""

from collections.abc import Callable, Mapping
from functools import partial
from types import MappingProxyType
from typing import NamedTuple

from dashboard.views.planning.matched_form import MATCHED_CREDIT, MATCHED_EXAMPLE, matched_sets
from dashboard.views.planning.plan_form import PlanForm
from dashboard.views.planning.typed_values import CONTROLS_PER_CASE, Numbers, Ratio
from epicore.analyses.planning.protocol_text import STUDIES
from epicore.messages import Message, msg

_TESTS = {
    "chi2": msg("Pearson's χ²"),
    "lrchi2": msg("Likelihood ratio"),
    "fisher": msg("Fisher's exact"),
}
_RATE_TESTS = {
    "score": msg("Score test"),
    "diff": msg("Wald test of the rate difference"),
    "ratio": msg("Wald test of the log rate ratio"),
}
_ENDINGS = {
    "": msg("Not decided: count everyone's whole time"),
    "firstevent": msg("Yes, as with death or a first diagnosis"),
    "recurrent": msg("No, events can recur"),
}
_GROUPS = {
    "cohort": Ratio(
        msg("Unexposed per exposed"), msg("{text} is read as {numbers} unexposed for each exposed.")
    ),
    "trial": Ratio(
        msg("Controls per treated"),
        msg("{text} is read as {numbers} controls for each treated."),
        is_ordered=True,
    ),
    "casecontrol": CONTROLS_PER_CASE,
}


class Plan(NamedTuple):
    answer: Message
    command: str
    ask: Callable[[PlanForm], None]
    example: Mapping[str, Numbers]
    credit: Message
    # The options that a new form starts with, in place of the command's defaults.
    advised: Mapping[str, str] = MappingProxyType({})


def _two_proportions(study: str, form: PlanForm) -> None:
    words, is_case_control = STUDIES[study], study == "casecontrol"
    measures = {"rrisk": msg("Risk ratio"), "p2": words.second_share, "diff": msg("Difference")}
    odds = {"oratio": msg("Odds ratio")}
    measures = odds | {"p2": measures["p2"]} if is_case_control else measures | odds
    target = form.target(msg("Size"), msg("Effect"), *measures)
    form.give("study", study)
    form.share("p1", words.first_share)
    with form.side_by_side():
        if target == "effect":
            form.give("effect", next(iter(measures)))
        else:
            measure = form.one_of("measure", msg("Effect to detect"), measures)
            (form.share if measure in ("p2", "diff") else form.numbers)(measure, measures[measure])
    has_clusters = not is_case_control and form.fields.flag(
        "clusters", msg("Whole clusters, such as villages, are chosen"), "rho" in form.preset
    )
    with form.side_by_side():
        if has_clusters:
            _clusters(form, target)
        else:
            form.ratio("nratio", _GROUPS[study], inverted=True)
            if target != "size":
                form.numbers("n", msg("Total to analyse"))
    form.test(target, msg("Non-response") if is_case_control else msg("Loss to follow-up"))
    with form.folded() as more:
        tests = {n: t for n, t in _TESTS.items() if n != "fisher" or target == "power"}
        start = form.preset.get("test", "chi2")
        test = "chi2" if has_clusters else more.fields.pick("test", msg("Test"), tests, start)
        form.give("test", test * (test != "chi2"))
        if test == "chi2":
            more.flag("continuity")
            form.give("allmethods", target == "size" and not has_clusters)
        _last_options(more, target)


def _clusters(form: PlanForm, target: str) -> None:
    form.numbers("m1", msg("People in a cluster"))
    form.numbers("rho")
    # Stata's default is far above real values, so it is written out even if it is meant.
    form.given.setdefault("rho", form.syntax.declared["rho"].default)
    if target != "size":
        form.numbers("k1", msg("Clusters in each group"))


def _two_rates(form: PlanForm) -> None:
    measures = {"irr": msg("Rate ratio"), "r2": msg("Rate in the exposed")}
    form.give("years", True)
    target = form.target(msg("Size"), msg("Effect"), *measures)
    with form.side_by_side():
        units = {places: msg("{number} person-years", number=10**places) for places in (2, 3, 4, 5)}
        places = form.fields.get("per", 3)
        form.numbers("r1", places=places if places in units else 3)
        places = form.fields.pick("per", msg("Per"), units, 3)
    with form.side_by_side():
        if target != "effect":
            measure = form.one_of("measure", msg("Effect to detect"), measures)
            form.numbers(measure, places=places * (measure == "r2"))
    with form.side_by_side():
        form.ratio("nratio", _GROUPS["cohort"], inverted=True)
        form.numbers("followup", msg("Years followed, each"))
        if target != "size":
            form.numbers("n", msg("Total to analyse"))
    form.one_flag(
        "first event", msg("Does a person's follow-up end at their first event?"), _ENDINGS
    )
    form.test(target)
    with form.folded() as more:
        test = more.fields.pick("test", msg("Test"), _RATE_TESTS, form.preset.get("test", "diff"))
        if test != "diff":
            form.give("test", test)
            more.numbers("null")
        _last_options(more, target)


def _survey(form: PlanForm) -> None:
    targets = {"size": msg("Size"), "precision": msg("Precision")}
    start = "precision" if "n" in form.preset else "size"
    target = form.fields.switch("target", msg("Solve for"), targets, start)
    with form.side_by_side():
        form.share("p")
        if target == "size":
            form.share("precision", msg("Precision, either way"))
        else:
            form.numbers("n")
    form.flag("relative")
    with form.side_by_side():
        form.confidence()
        form.numbers("population", msg("Population, if small"), required=False)
    with form.side_by_side():
        form.numbers("deff")
        form.numbers("k", msg("Clusters, if any"), required=False)
        form.share("loss", msg("Non-response"), required=False)


def _strata(form: PlanForm) -> None:
    target = form.target(msg("Size"), msg("Odds ratio"), "oratio")
    studies = {name: STUDIES[name].title for name in ("casecontrol", "cohort", "trial")}
    study = form.fields.pick(
        "study", msg("Study"), studies, form.preset.get("study", "casecontrol")
    )
    form.give("study", study)
    form.share("p", msg("{share}, in each stratum", share=STUDIES[study].first_share))
    with form.side_by_side():
        if target != "effect":
            form.numbers("oratio")
        if target != "size":
            form.numbers("n", msg("Total to analyse"))
    with form.side_by_side():
        form.numbers("strweights", msg("Relative sizes, if unequal"), required=False)
        form.share(
            "grratios",
            msg("{group} in each, if not 50%", group=STUDIES[study].second_heading),
            required=False,
        )
    form.test(target, msg("Loss or non-response"))
    with form.folded() as more:
        more.flag("continuity")
        _last_options(more, target)


def _trend(form: PlanForm) -> None:
    target = form.target(msg("Size"), "")
    form.share("p", msg("Risk at each level, from the lowest exposure"))
    with form.side_by_side():
        form.numbers("exposure", msg("Doses, if not evenly spaced"), required=False)
        form.numbers("grweights", msg("Relative sizes, if unequal"), required=False)
    if target != "size":
        form.numbers("n", msg("Total to analyse"))
    form.test(target)
    with form.folded() as more:
        more.flag("continuity")
        _last_options(more, target)


def _pairs(form: PlanForm) -> None:
    target = form.target(msg("Pairs"), msg("Effect"), "p21")
    ways = {
        "cells": msg("Pairs that disagree"),
        "corr": msg("Each member's proportion, and a correlation"),
    }
    by_margins = form.one_of("way", msg("What do you know?"), ways) == "corr"
    fields = form.within("margins", {"p12": (0.53,), "p21": (0.4293,)}) if by_margins else form
    with form.side_by_side():
        if target == "effect" and not by_margins:
            form.share("prdiscordant", msg("Pairs that disagree"))
        else:
            fields.share(
                "p12", msg("Yes in the first") if by_margins else msg("Yes in the first only")
            )
        if target != "effect":
            fields.share(
                "p21", msg("Yes in the second") if by_margins else msg("Yes in the second only")
            )
    with form.side_by_side():
        if by_margins:
            form.numbers("corr")
        if target != "size":
            form.numbers("n")
    form.test(target, msg("Pairs lost"))
    with form.folded() as more:
        _last_options(more, target)


def _two_means(form: PlanForm) -> None:
    target = form.target(msg("Size"), msg("Difference"), "m2")
    with form.side_by_side():
        form.numbers("m1")
        if target != "effect":
            form.numbers("m2")
        form.numbers("sd")
    with form.side_by_side():
        form.numbers("nratio")
        if target != "size":
            form.numbers("n", msg("Total to analyse"))
    form.test(target)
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
        msg("A cohort study of risks"),
        _PROPORTIONS,
        partial(_two_proportions, "cohort"),
        {"p1": (0.05,), "rrisk": (2.0,), "p2": (0.1,), "diff": (0.05,), "n": (800.0,)}
        | _IN_CLUSTERS,
        msg("Risks of 5% and 10%, from OpenEpi's documentation."),
    ),
    "rates": Plan(
        msg("A cohort study of rates"),
        "power tworates",
        _two_rates,
        {"r1": (0.01,), "irr": (0.3,), "r2": (0.003,), "power": (0.9,), "n": (5000.0,)},
        msg("Rates of 10 and 3 per 1,000, by the method of Smith, Morrow and Ross (2015)."),
        {"test": "score"},
    ),
    "trial": Plan(
        msg("A trial"),
        _PROPORTIONS,
        partial(_two_proportions, "trial"),
        {"p1": (0.3,), "rrisk": (1.5,), "p2": (0.45,), "diff": (0.15,), "n": (200.0,)}
        | _IN_CLUSTERS,
        msg("Proportions of 30% and 45%, as in a published Stata log."),
    ),
    "casecontrol": Plan(
        msg("An unmatched case–control study"),
        _PROPORTIONS,
        partial(_two_proportions, "casecontrol"),
        {"p1": (0.4,), "oratio": (2.0,), "p2": (0.57,), "n": (300.0,)},
        msg("An odds ratio of 2 with 40% of controls exposed, from OpenEpi's documentation."),
    ),
    "matched": Plan(
        msg("A matched case–control study"),
        "power mcc",
        matched_sets,
        MATCHED_EXAMPLE,
        MATCHED_CREDIT,
    ),
    "survey": Plan(
        msg("A survey of prevalence"),
        "power survey",
        _survey,
        {"p": (0.5,), "precision": (0.05,), "n": (400.0,)},
        msg("A prevalence of 50% to within 5 points, from OpenEpi's documentation."),
    ),
    "means": Plan(
        msg("A comparison of two means"),
        "power twomeans",
        _two_means,
        {"m1": (3056.0,), "m2": (2772.0,), "sd": (720.0,), "n": (200.0,)},
        msg("Birthweight in grams, in nonsmokers and smokers. Hosmer and Lemeshow (1989)."),
    ),
    "strata": Plan(
        msg("A study in strata"),
        "power cmh",
        _strata,
        {"p": (0.2, 0.1, 0.3), "oratio": (2.0,), "n": (240.0,)},
        msg("Three strata and an odds ratio of 2, as in a published Stata log."),
    ),
    "trend": Plan(
        msg("A dose–response study"),
        "power trend",
        _trend,
        {"p": (0.1, 0.2, 0.3), "n": (300.0,)},
        msg("Risks of 10%, 20% and 30%, as in a published Stata log."),
    ),
    "pairs": Plan(
        msg("A study of pairs, or before and after"),
        "power pairedproportions",
        _pairs,
        {"p12": (0.105,), "p21": (0.004,), "corr": (0.8,), "prdiscordant": (0.3,), "n": (100.0,)},
        msg("Discordant proportions of 10.5% and 0.4%, as in a published Stata log."),
    ),
}
