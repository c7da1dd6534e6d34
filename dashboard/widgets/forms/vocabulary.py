"""The words by which people head the rows and columns of their tables."""

from collections.abc import Sequence
from dataclasses import replace

from dashboard.widgets.pasting.layout import NO, YES, GridColumn, Layout, Term

_CASES = (
    "case, ill, illness, sick, disease, diseased, outcome, event, events, dead, died, death, "
    "deaths, affected, malades, cas, casos"
)
_WELL = "noncases, noncase, well, healthy, alive, survived, survivors"
_CONTROLS = "control, controls, referents, témoins, controles"
_TIME = (
    "persontime, time, person years, person year, personyears, pyears, pyrs, py, pt, "
    "person months, person days, patient years, time at risk, years at risk, population"
)
_EXPOSED = (
    "exposure, exp, risk factor, treated, treatment, intervention, vaccinated, vaccine, ate, eat, "
    "drank, drink, exposés, expuestos"
)


def _pair(yes: str, yes_words: str, no: str, no_words: str) -> list[Term]:
    return [Term(yes, yes_words.split(", "), no, YES), Term(no, no_words.split(", "), yes, NO)]


CASES_AND_CONTROLS = _pair("Cases", _CASES, "Controls", f"{_WELL}, {_CONTROLS}")
CATEGORIES = Layout(
    [
        GridColumn("name", "Category", is_text=True),
        GridColumn("cases", "Cases"),
        GridColumn("controls", "Controls"),
        GridColumn("score", "Trend score", aliases=["Score"], optional=True),
    ],
    noun="category",
    movable=True,
    vocabulary=CASES_AND_CONTROLS,
    titles=["Odds by", "Odds ratio by"],
)


def two_by_two_terms(second_row: str, own: Sequence[str]) -> list[Term]:
    """The rows' terms, then the columns'. `own` are the user's words for them."""
    rows = {
        "Controls": CASES_AND_CONTROLS,
        "Noncases": _pair("Cases", _CASES, "Noncases", _WELL),
        "Person-time": [Term("Cases", _CASES.split(", ")), Term("Person-time", _TIME.split(", "))],
    }[second_row]
    # In a trial, the controls are the unexposed.
    unexposed = "placebo" + ", control, controls" * (second_row != "Controls")
    terms = [*rows, *_pair("Exposed", _EXPOSED, "Unexposed", unexposed)]
    return [replace(term, own=word) for term, word in zip(terms, own, strict=True)]


def pair_terms(own: Sequence[str]) -> list[Term]:
    """The same for a table of pairs, where "Exposed" alone does not say who was."""
    terms = []
    for who, own_who in zip(("Case", "Control"), own[:2], strict=True):
        yes, no = (
            f"{who}s {how}, {how} {who}, {how} {who}s, {who} {answer}, {who}s {answer}"
            for how, answer in (("exposed", "yes"), ("unexposed", "no"))
        )
        no += f", {who} not exposed, {who}s not exposed"
        pair = _pair(f"{who} exposed", yes, f"{who} unexposed", no)
        hows = (own[2] or "exposed", own[3] or "unexposed")
        terms += [
            replace(term, own=f"{own_who or who} {how}")
            for term, how in zip(pair, hows, strict=True)
        ]
    return [*terms, *_pair(YES, "exposed", NO, "unexposed")]


def rate_terms(denominator: str) -> list[Term]:
    """For cases beside a population or person-time, which is called `denominator`."""
    sizes = f"{_TIME}, person time, pop, people, persons, births, denominator"
    return [Term("Cases", _CASES.split(", ")), Term(denominator, sizes.split(", "))]
