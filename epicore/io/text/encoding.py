"""Finding a text file's encoding, and turning it into UTF-8."""

import codecs
import re

from epicore.errors import InputError
from epicore.io.text.code_pages import decodes, guess, likely_readings
from epicore.messages import Note, msg, note, plural, quoted

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_STRAYS = re.compile(r"[\udc80-\udcff]+")
_SOUND = re.compile(r"[^\0-\x7f\udc80-\udcff]")
_SOUND_WESTERN = re.compile(r"[\xa0-\xffœŒ\u2010-\u203a€≤≥]")


def to_utf8(content: bytes, given: str | None) -> tuple[bytes, str, Note | None]:
    """The text, its encoding, and a note if anything was guessed."""
    encoding, doubt = given or _marked(content), None
    if encoding is None or codecs.lookup(encoding).name.startswith("utf-8"):
        if content.isascii() or decodes(content, "utf-8"):
            return content.removeprefix(codecs.BOM_UTF8), encoding or "utf-8", None
        text = content.removeprefix(codecs.BOM_UTF8).decode(errors="surrogateescape")
        if content.startswith(codecs.BOM_UTF8) or _is_utf8_with_strays(text):
            return with_strays_decoded(text).encode(), encoding or "utf-8", _note_on_strays(text)
    if encoding is None:
        encoding = guess(content)
        doubt = note(
            "encoding-guessed",
            msg(
                "The file does not say its encoding, and was read as {encoding}. Check letters "
                "with accents.",
                encoding=encoding,
            ),
        )
    try:
        return content.decode(encoding).removeprefix("\ufeff").encode(), encoding, doubt
    except UnicodeError:
        raise InputError(
            msg(
                "It is not text in the encoding {encoding}, or was cut short. Choose another "
                "encoding.",
                encoding=quoted(encoding),
            )
        ) from None


def other_readings(content: bytes, encoding: str) -> dict[str, str]:
    """What there is to choose among, if the text was read in a legacy code page."""
    is_settled = codecs.lookup(encoding).name.startswith("utf") or content.isascii()
    return {} if is_settled else likely_readings(content, encoding)


def with_strays_decoded(text: str) -> str:
    """With the bytes that were no UTF-8, which decoding escaped, read as Windows writes them."""
    return _STRAYS.sub(
        lambda run: run[0].encode(errors="surrogateescape").decode("cp1252", "replace"), text
    )


def _is_utf8_with_strays(text: str) -> bool:
    """Other encodings spell some UTF-8 by chance, but amid many faults, and runs of them."""
    runs, sound = _STRAYS.findall(text), len(_SOUND.findall(text))
    if not sound:
        return False
    if sound >= 10 * len(runs) or (len(runs) == 1 and len(runs[0]) <= 3):
        return True
    are_single = sum(len(run) == 1 for run in runs) >= 0.7 * len(runs)
    is_western = len(_SOUND_WESTERN.findall(text)) >= 0.9 * sound
    return are_single and (is_western or sound >= 2 * len(runs))


def _note_on_strays(text: str) -> Note:
    before = _STRAYS.split(text, maxsplit=1)[0]
    line = (before.count("\n") or before.count("\r")) + 1
    count = sum(map(len, _STRAYS.findall(text)))
    return note(
        "encoding",
        plural(
            "The file is in UTF-8 but for {count} byte, first on line {line}, read as cp1252. "
            "Check the letters there.",
            "The file is in UTF-8 but for {count} bytes, first on line {line}, read as cp1252. "
            "Check the letters there.",
            count,
            line=line,
        ),
    )


def _marked(content: bytes) -> str | None:
    for mark, encoding in _MARKS.items():
        if content.startswith(mark):
            return encoding
    even, odd = (content[start:2000:2] for start in (0, 1))
    for zeros, others, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if zeros.count(0) > 0.4 * len(zeros) and others.count(0) < 0.05 * len(others):
            return encoding
    return None
