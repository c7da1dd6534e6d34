"""A language in which every letter of ours is changed, so that unmarked English stands out."""

import re
from gettext import NullTranslations
from string import ascii_letters

from support import COMMANDS, ROOT

from epicore.messages import Language
from epicore.steps.registry import STEPS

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


# The samples' column names and cells stand for the user's own text.
_DATA = ascii_words(" ".join(path.read_text("utf-8") for path in ROOT.glob("sample_data/*.csv")))
_STEP = re.compile(rf"\b({'|'.join(STEPS)}|origin)\b[ -~]*")
_NAMES = {"st", "EpiTables", "Word", "Excel", "docx", "xlsx", "html", "HTML", "McNemar", "inf"}


def unmarked(texts, commands=()):
    """Each English word of ours with the text around it. Commands are the same in any language."""
    found = {}
    commands = [*commands, *(line for each in COMMANDS for line in each.splitlines())]
    for text in texts:
        for command in sorted(commands, key=len, reverse=True):
            text = text.replace(command, " ")
        text = _STEP.sub(" ", text)
        for word in ascii_words(text) - _DATA - _NAMES:
            at = re.search(rf"(?<![A-Za-z]){word}(?![A-Za-z])", text).start()
            found[word] = " ".join(text[max(at - 30, 0) : at + 40].split())
    return "".join(f"\nUnmarked {word}: {around}" for word, around in found.items())
