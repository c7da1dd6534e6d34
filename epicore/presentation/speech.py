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
_VERBS = (
    "eat ate eating, drink drank drinking, have had having, take took taking, swim swam swimming, "
    "go went going, keep kept keeping, smoke smoked smoking, use used using, attend attended "
    "attending, visit visited visiting, receive received receiving, travel travelled travelling, "
    "live lived living, work worked working, handle handled handling, consume consumed consuming"
)
_SMOKING = ("smoker", "smokes", "smoke", "smoking")
_PASTS = {verb.split()[0]: verb.split()[1] for verb in _VERBS.split(", ")}
_DOINGS = {verb.split()[1]: verb.split()[2] for verb in _VERBS.split(", ")}
_DEEDS = re.compile(rf"({'|'.join(_DOINGS)})\b.*")
_DID_YOU = re.compile(rf"(?i)did (?:you|the \w+) ({'|'.join(_PASTS)})\b")
_WERE_YOU = re.compile(r"(?i)(?:were|are) you |(?:was|is) the \w+ ")
_QUESTION = re.compile(r"(?i).*\b(you|your)\b|(did|do|does|was|were|is|are|has|have|how|what)\b")
# Names that keep their capital inside a sentence.
_PROPER = re.compile(
    r"\w+['’]s\b|Down s|(Alzheimer|Parkinson|Crohn|Hodgkin|Kaposi|Kawasaki|Guillain|Lyme|Chagas|"
    r"Ebola|Zika|Lassa|Marburg|Salmonella|Shigella|Listeria|Legionella|Campylobacter|Giardia|"
    r"Cryptosporidium|Apgar|Caesar|French|Italian|Greek|Chinese|Indian|Mexican)\b"
)
# A unit or a coding after the name.
_AFTERWORD = re.compile(r"(?i)\s*(\((y/n|yes/no|0/1|1/0|years?|yrs|months|days)\)|\by/n)$")


def headed(title: str) -> str:
    title = str(title)
    """For the heading of a column of labels, where a unit is worth keeping."""
    return capital(" ".join(title.replace("_", " ").split()))


def spoken(title: str) -> str:
    title = str(title)
    """Without underscores or a leading capital. Only a question that stays one keeps its mark."""
    words = " ".join(_AFTERWORD.sub("", title.replace("_", " ")).split()) or title
    if asked := _DID_YOU.match(words):
        words = _PASTS[asked[1].lower()] + words[asked.end() :]
    elif asked := _WERE_YOU.match(words):
        words = words[asked.end() :]
    if words.endswith("?") and _QUESTION.match(words):
        return words
    words = words.removesuffix("?") or words
    is_plain = words.split(" ")[0][1:].islower() and not _PROPER.match(words)
    return words[:1].lower() + words[1:] if is_plain else words


def as_topic(title: str) -> str:
    """For "risk by …"."""
    words = spoken(title)
    verb, _, rest = words.partition(" ")
    if words.endswith("?"):
        return f"the answer to “{words}”"
    if words in _SMOKING:
        return "smoking"
    return f"{_DOINGS[verb]} {rest}".strip() if verb in _DOINGS else words


def capital(words: str) -> str:
    words = str(words)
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
    if words in _SMOKING:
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
    if words in _SMOKING:
        return "Nonsmoker"
    if _STATES.fullmatch(words):
        return f"Not {words}"
    return "Unexposed" if len(words) > 24 else f"No {words}"
