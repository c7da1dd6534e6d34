"""The columns that tell of the illness, and so must not be taken for its causes."""

import re

from dashboard.widgets.forms import column_roles
from epicore.dataset.dataset import Dataset

_SYMPTOM = re.compile(
    r"diarr|vomit|v[oô]mit|vomiss|fever|fi[eè]vre|fiebre|febre|naus|náus|cramp|abdo|bloody|headache"
    r"|c[ée]phal|cefale|pain\b(?<!^pain)|dolor|douleur|cough|toux|\btos\b|tosse|\brash|jaundice|chills"
    r"|myalg|mialg|fatigue|malaise|sore.?throat|dizz|symptom|s[ií]ntoma",
    re.IGNORECASE,
)
_CONSEQUENCE = re.compile(
    r"stool|\blab\b|\bpcr\b|culture|result|hospital|admitted|\bdied|\bdeath|confirm|probabl|possible",
    re.IGNORECASE,
)


def _yes_no(data: Dataset) -> list[str]:
    return [name for name, found in column_roles.profiles(data).items() if found.is_yes_no]


def symptom_columns(data: Dataset, outcome: str) -> list[str]:
    """Those that define the case, and those whose names are of symptoms."""
    defining = data.review.made_from.get(outcome, ())
    return [
        name
        for name in _yes_no(data)
        if name != outcome
        and not _CONSEQUENCE.search(name)
        and (name in defining or _SYMPTOM.search(name))
    ]


def illness_columns(data: Dataset, outcome: str) -> list[str]:
    """The symptoms, the tests and outcomes that follow them, and all that was made from those."""
    known = {*symptom_columns(data, outcome), *data.review.made_from.get(outcome, ())}
    return [
        name
        for name in _yes_no(data)
        if name != outcome
        and (
            name in known
            or _CONSEQUENCE.search(name)
            or not known.isdisjoint(data.review.made_from.get(name, ()))
        )
    ]
