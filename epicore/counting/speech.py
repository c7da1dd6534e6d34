"""A column's name or label as it would stand in a sentence, as near as its words allow."""

import re

_OUTCOMES = {
    "illness": "ill illness sick",
    "death": "died dead death deaths",
    "disease": "diseased",
    "admission": "admitted",
    "": "case cases outcome status event events failure fail y _d",
}
_NOUNS = {word: noun for noun, words in _OUTCOMES.items() for word in words.split()}
# What people are, and what they did. Anything else is something that they were exposed to.
_STATES = re.compile(
    r"(fe)?male|pregnant|obese|overweight|diabetic|married|employed|old|young|"
    r"(exposed|treated|vaccinated|immuni[sz]ed|infected|hospitali[sz]ed|screened|admitted)\b.*"
)
_DEEDS = re.compile(
    r"(ate|drank|had|took|swam|went|kept|smoked|used|attended|visited|received|travell?ed|lived|"
    r"worked|handled|consumed)\b.*"
)
_YES_NO = re.compile(r"\s*\(?\b(y/n|yes/no|0/1|1/0)\)?$", re.IGNORECASE)


def spoken(title: str) -> str:
    """Without underscores or a leading capital. Abbreviations such as BMI keep theirs."""
    words = " ".join(_YES_NO.sub("", title).replace("_", " ").split()) or title
    first = words.split(" ")[0]
    return words[:1].lower() + words[1:] if first[1:].islower() else words


def capital(words: str) -> str:
    return words[:1].upper() + words[1:]


def outcome_noun(title: str) -> str:
    """Nothing, if the title says no more than that it is the outcome."""
    words = spoken(title)
    if words.endswith("?"):
        return f"a yes to “{title}”"
    return _NOUNS.get(title, _NOUNS.get(words.lower(), words))


def those_with(title: str, *, has: bool) -> str:
    words = spoken(title)
    if words.endswith("?"):
        return f"those who answered yes to “{title}”" if has else "those who answered no"
    if words.lower() in ("exposed", "exposure", "exp", "x"):
        return "the exposed" if has else "the unexposed"
    if _DEEDS.fullmatch(words):
        return f"those who {words}" if has else "those who did not"
    if _STATES.fullmatch(words):
        return f"those who were {words}" if has else "those who were not"
    if words in ("smoker", "smokes", "smoke", "smoking"):
        return "smokers" if has else "nonsmokers"
    return f"those exposed to {words}" if has else "those not exposed"


def side_label(title: str, *, has: bool) -> str:
    """For a row or a column of a table."""
    words = spoken(title)
    if words.endswith("?"):
        return "Yes" if has else "No"
    if has:
        return capital(words)
    if _DEEDS.fullmatch(words):
        return "Did not"
    return (
        f"Not {words}"
        if _STATES.fullmatch(words)
        else "Unexposed"
        if len(words) > 24
        else f"No {words}"
    )
