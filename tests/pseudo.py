"""A language in which every letter of ours is changed, so that unmarked English stands out."""

import re
from gettext import NullTranslations
from string import ascii_letters

from epicore.messages import Language

# Full-width letters can still be read, and are outside ASCII.
_WIDE = {ord(letter): ord(letter) + 0xFEE0 for letter in ascii_letters}
_PLACEHOLDER = re.compile(r"(\{\w+(?::[^{}]*)?\})")


def _widened(template):
    parts = _PLACEHOLDER.split(template)
    return "".join(part if at % 2 else part.translate(_WIDE) for at, part in enumerate(parts))


class _Catalogue(NullTranslations):
    def gettext(self, message):
        return _widened(message)

    def ngettext(self, one, several, count):
        return _widened(one if count == 1 else several)

    def pgettext(self, context, message):
        return _widened(message)


PSEUDO = Language("xx", _Catalogue())


def ascii_words(text):
    """The words of two letters or more that no translation has touched."""
    return set(re.findall(r"[A-Za-z]{2,}", text))
