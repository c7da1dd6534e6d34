"""The language in which messages are put into words. Each thread has its own."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from gettext import NullTranslations


@dataclass(frozen=True)
class Language:
    """A catalogue of translations, and the marks with which numbers are written."""

    code: str
    catalogue: NullTranslations = field(default_factory=NullTranslations, compare=False)
    decimal_mark: str = "."
    thousands_mark: str = ","

    def marked(self, number: str) -> str:
        """A number that Python has formatted, with this language's marks."""
        return number.translate({ord("."): self.decimal_mark, ord(","): self.thousands_mark})


ENGLISH = Language("en")
# The same words, but a label is the text that a program knows it by.
FOR_PROGRAMS = Language("en")
_current: ContextVar[Language] = ContextVar("language", default=ENGLISH)


def current_language() -> Language:
    return _current.get()


@contextmanager
def speaking(language: Language) -> Iterator[None]:
    """Use this language for what is shown inside the block, and in this thread alone."""
    token = _current.set(language)
    try:
        yield
    finally:
        _current.reset(token)
