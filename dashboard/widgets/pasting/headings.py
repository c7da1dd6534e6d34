"""What a heading means, by a layout's vocabulary."""

import re
from collections.abc import Iterable

from dashboard.widgets.pasting.layout import NO, TOTAL, UNUSED, YES, Layout, Term, Terms
from epicore.messages import Text, english, msg, words

Words = tuple[str, ...]

_NOT = {"no", "not", "non", "never", "without", "neither"}
_ANSWERS = {
    **dict.fromkeys(["yes", "y", "true", "1", "positive", "pos", "present", "oui", "ja"], YES),
    **dict.fromkeys(["no", "false", "0", "negative", "neg", "absent", "free", "non", "nein"], NO),
}
_TOTAL = re.compile(r"(grand |sub ?|row |column )?totals?( n)?|all|sum|overall|n|at risk")
_WORKED_OUT = re.compile(
    r"(risk(?! factor)|(incidence |attack )?rate|proportion|percent(age)?|odds|ratio|or|rr)\b.*"
    r"|p( value)?|(\d+ )?ci"
)
_NUMBER_OF = re.compile(r"\bno\.|\b(no|number) of\b|\bn ?= ?[\d,]+")


def _words(text: str) -> Words:
    text = _NUMBER_OF.sub(" ", text.casefold()).replace("n't", " not").replace("n’t", " not")
    text = re.sub(r"(?<!\d)\+\)?\s*$", " yes", re.sub(r"(?<!\d)[-−–]\)?\s*$", " no", text))
    return tuple(re.findall(r"[^\W_]+", text))


def _spellings(*texts: Text) -> list[Words]:
    """Each in English, and in the language of the page. Commas part alternatives."""
    lists = dict.fromkeys(form for text in texts for form in (english(text), words(text)))
    return [_words(each) for text in lists for each in (text, *text.split(", "))]


def is_total(text: str) -> bool:
    """As the name of a row, where "N" and "All" could be categories."""
    own = {
        *_spellings(msg("Total")),
        ("total",),
        ("totals",),
        ("grand", "total"),
        ("grand", "totals"),
    }
    return _words(text) in own


class Vocabulary:
    def __init__(self, layout: Layout, *, names_only: bool = False) -> None:
        """With `names_only`, it knows just the words that the page itself uses."""
        plain = [Term(column.heading) for column in layout.numbers if not column.terms]
        terms = [*plain, *layout.vocabulary]
        self.terms = {term.name: term for term in terms}
        self.own = {_words(term.own): term.name for term in terms if _words(term.own)}
        self.names = {words: term.name for term in terms for words in _spellings(term.name)}
        others = {words: term.name for term in terms for words in _spellings(*term.words)}
        self.phrases = ({} if names_only else others) | self.names | self.own
        self.longest = max(map(len, self.phrases), default=0)
        self.whole = {
            _words(form): column.meaning
            for column in layout.numbers
            for text in (column.label, *column.aliases)
            for form in (english(text), words(text))
        }

    def meaning(self, heading: str) -> Terms:
        """Nothing if it is unknown."""
        role = re.fullmatch(r".+\((.+)\)", heading)
        if role and _words(role[1]) in self.names:
            return frozenset([self.names[_words(role[1])]])
        words = _words(heading)
        if words not in self.own and re.search(r"^%|%$|: \(%\)$", heading):
            return frozenset([UNUSED])
        if name := self.phrases.get(words):
            return frozenset([name])
        if words in self.whole:
            return self.whole[words]
        if _TOTAL.fullmatch(" ".join(words)) or is_total(heading):
            return frozenset([TOTAL])
        found: set[str] = set()
        for level in heading.split(":"):
            found = self._within(found, _words(level))
        return frozenset([UNUSED] if UNUSED in found else found - {YES, NO} or found)

    def _within(self, outer: set[str], words: Words) -> set[str]:
        """Adds one level of a heading to those above it."""
        if words not in self.phrases:
            if len(words) == 1 and (answer := _ANSWERS.get(words[0])):
                return (self._denied(outer) if answer == NO else outer) or {answer}
            if _WORKED_OUT.fullmatch(" ".join(words)):
                return {UNUSED}
        inner = self._terms(words)
        return (outer - self._denied(inner)) | inner

    def _denied(self, names: Iterable[str]) -> set[str]:
        return {self.terms[name].opposite for name in names if name in self.terms} - {""}

    def _terms(self, words: Words) -> set[str]:
        found: list[str] = []
        rest = list(words)
        is_denied = has_stray_denial = False
        while rest:
            name, size = self._phrase(rest)
            word, rest = rest[0], rest[size:]
            if name and len(rest) == 1 and _ANSWERS.get(rest[0]) == NO:
                is_denied, rest = not is_denied, []
            if name:
                found.append(self.terms[name].opposite if is_denied else name)
            elif word in ("total", "totals"):
                found.append(TOTAL)
            is_refusal = not name and (word.startswith("non") or _ANSWERS.get(word) == NO)
            has_stray_denial |= (is_denied and not name) or (is_refusal and word not in _NOT)
            is_denied = not name and word in _NOT
        if has_stray_denial or is_denied:
            # In "not known to be exposed" there is no telling what is denied.
            return set() if found else {NO}
        return set() if "" in found else set(found)

    def _phrase(self, words: list[str]) -> tuple[str, int]:
        """The term that the words begin with, if any, and how many of them it takes."""
        for size in range(min(self.longest, len(words)), 0, -1):
            if name := self.phrases.get(tuple(words[:size])):
                return name, size
        stem = self.phrases.get((re.sub("^(un|non)", "", words[0]),))
        return self.terms[stem].opposite if stem else "", 1

    def is_plain(self, heading: str) -> bool:
        """Whether it says what it is, and does not only hold a known word, as "Well water" does."""
        levels = [
            tuple(word for word in _words(level) if word not in _ANSWERS and word not in _NOT)
            for level in heading.split(":")
        ]
        stems = [tuple(re.sub("^(un|non)", "", word) for word in level) for level in levels]
        text = f" {' '.join(_words(heading))} "
        return any(level in self.phrases for level in (*levels, *stems)) or any(
            f" {' '.join(name)} " in text for name in (*self.names, *self.own)
        )

    def allows(self, meaning: Terms, term: str) -> bool:
        """Whether a heading can be that of one row or column of a square."""
        return meaning - {TOTAL} <= {term, self.terms[term].answer}
