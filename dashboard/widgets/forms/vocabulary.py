"""The words by which people head the rows and columns of their tables."""

from collections.abc import Sequence
from dataclasses import replace

from dashboard.widgets.pasting.layout import CATEGORY, NO, YES, GridColumn, Layout, Term
from epicore.messages import Text, as_label, msg

CASES, CONTROLS, NONCASES = map(as_label, (msg("Cases"), msg("Controls"), msg("Noncases")))
EXPOSED, UNEXPOSED = map(as_label, (msg("Exposed"), msg("Unexposed")))
PERSON_TIME, POPULATION = map(as_label, (msg("Person-time"), msg("Population")))
CASE_EXPOSED, CASE_UNEXPOSED = map(as_label, (msg("Case exposed"), msg("Case unexposed")))
CONTROL_EXPOSED, CONTROL_UNEXPOSED = map(
    as_label, (msg("Control exposed"), msg("Control unexposed"))
)

# Translators: these lists are the headings that a pasted table may have, separated by commas.
_CASES = msg(
    "case, ill, illness, sick, disease, diseased, outcome, event, events, dead, died, death, "
    "deaths, affected, malades, cas, casos"
)
_WELL = msg("noncases, noncase, well, healthy, alive, survived, survivors")
_CONTROLS = msg("control, controls, referents, témoins, controles")
_TIME = msg(
    "persontime, time, person years, person year, personyears, pyears, pyrs, py, pt, person "
    "months, person days, patient years, time at risk, years at risk, population"
)
_SIZES = msg("person time, pop, people, persons, births, denominator")
_EXPOSED = msg(
    "exposure, exp, risk factor, treated, treatment, intervention, vaccinated, vaccine, ate, eat, "
    "drank, drink, exposés, expuestos"
)


def _pair(yes: str, yes_words: Sequence[Text], no: str, no_words: Sequence[Text]) -> list[Term]:
    return [Term(yes, yes_words, no, YES), Term(no, no_words, yes, NO)]


CASES_AND_CONTROLS = _pair(CASES, [_CASES], CONTROLS, [_WELL, _CONTROLS])
CATEGORIES = Layout(
    [
        GridColumn("name", msg("Category"), is_text=True),
        GridColumn("cases", CASES),
        GridColumn("controls", CONTROLS),
        GridColumn("score", msg("Trend score"), aliases=[msg("Score")], optional=True),
    ],
    row_kind=CATEGORY,
    movable=True,
    vocabulary=CASES_AND_CONTROLS,
    titles=[
        msg("{measure} by {heading}", measure=measure, heading="")
        for measure in (msg("Odds"), msg("Odds ratio"))
    ],
)


def two_by_two_terms(second_row: str, own: Sequence[str]) -> list[Term]:
    """The rows' terms, then the columns'. `own` are the user's words for them."""
    rows = {
        CONTROLS: CASES_AND_CONTROLS,
        NONCASES: _pair(CASES, [_CASES], NONCASES, [_WELL]),
        PERSON_TIME: [Term(CASES, [_CASES]), Term(PERSON_TIME, [_TIME])],
    }[second_row]
    # In a trial, the controls are the unexposed.
    unexposed = ["placebo", *["control, controls"] * (second_row != CONTROLS)]
    terms = [*rows, *_pair(EXPOSED, [_EXPOSED], UNEXPOSED, unexposed)]
    return [replace(term, own=word) for term, word in zip(terms, own, strict=True)]


def pair_terms(own: Sequence[str]) -> list[Term]:
    """The same for a table of pairs, where "Exposed" alone does not say who was."""
    terms = []
    members = (
        ("case", CASE_EXPOSED, CASE_UNEXPOSED),
        ("control", CONTROL_EXPOSED, CONTROL_UNEXPOSED),
    )
    for (who, exposed, unexposed), own_who in zip(members, own[:2], strict=True):
        yes, no = (
            [
                f"{who}s {how}",
                f"{how} {who}",
                f"{how} {who}s",
                f"{who} {answer}",
                f"{who}s {answer}",
            ]
            for how, answer in (("exposed", "yes"), ("unexposed", "no"))
        )
        pair = _pair(exposed, yes, unexposed, [*no, f"{who} not exposed", f"{who}s not exposed"])
        hows = (own[2] or "exposed", own[3] or "unexposed")
        terms += [
            replace(term, own=f"{own_who or who} {how}")
            for term, how in zip(pair, hows, strict=True)
        ]
    return [*terms, *_pair(YES, [EXPOSED], NO, [UNEXPOSED])]


def rate_terms(denominator: str) -> list[Term]:
    """For cases beside a population or person-time, which is called `denominator`."""
    return [Term(CASES, [_CASES]), Term(denominator, [_TIME, _SIZES])]
