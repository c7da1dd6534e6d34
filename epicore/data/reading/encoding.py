"""Finding a text file's encoding, and turning it into UTF-8."""

import codecs
import re
from contextlib import suppress

from epicore.errors import InputError, counted, quoted

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_WESTERN = ("cp1252", "mac_roman")
_OTHERS = [
    "cp1250",
    "cp1251",
    "cp1252",
    "cp1253",
    "cp1254",
    "cp1255",
    "cp1256",
    "cp1257",
    "cp850",
    "cp932",
    "cp949",
    "gb18030",
    "big5",
    "mac_roman",
]
# What a Western text shows when it is read in the wrong code page.
_UNLIKELY = re.compile(
    r"[ŽŸŠšžƒ†‡ˆ‰‹›˜¤¦¨¬¯¸ÐÞðþ∂∑∏∫√≈∆◊ﬁﬂ˘˙˚˝˛ˇı⁄]|\d[À-ÖØ-öø-ÿ]\d|[a-z][À-ÖØ-Þ]|[À-ÿ]{3}"
    r"|[a-zA-Z][¡-³µ-¿„‚…•™“”][a-z]"
)
_STRAYS = re.compile(r"[\udc80-\udcff]+")
_SOUND = re.compile(r"[^\0-\x7f\udc80-\udcff]")
_SOUND_WESTERN = re.compile(r"[\xa0-\xffœŒ\u2010-\u203a€≤≥]")
_SAMPLE = 1_000_000


def to_utf8(content: bytes, given: str | None) -> tuple[bytes, str, str]:
    """The text, its encoding, and a note if anything was guessed."""
    encoding, note = given or _marked(content), ""
    if encoding is None or codecs.lookup(encoding).name.startswith("utf-8"):
        if content.isascii() or _decodes(content, "utf-8"):
            return content.removeprefix(codecs.BOM_UTF8), encoding or "utf-8", ""
        text = content.removeprefix(codecs.BOM_UTF8).decode(errors="surrogateescape")
        if content.startswith(codecs.BOM_UTF8) or _is_utf8_with_strays(text):
            return mended(text).encode(), encoding or "utf-8", _note_on_strays(text)
    if encoding is None:
        encoding = _guess(content)
        note = (
            f"The file does not say its encoding, and was read as {encoding}. Check letters with "
            "accents."
        )
    try:
        return content.decode(encoding).removeprefix("\ufeff").encode(), encoding, note
    except UnicodeError:
        raise InputError(
            f"It is not text in the encoding {quoted(encoding)}, or was cut short. Choose another "
            "encoding."
        ) from None


def mended(text: str) -> str:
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


def _note_on_strays(text: str) -> str:
    before = _STRAYS.split(text, maxsplit=1)[0]
    line = (before.count("\n") or before.count("\r")) + 1
    count = sum(map(len, _STRAYS.findall(text)))
    return (
        f"The file is in UTF-8 but for {counted(count, 'byte')}, first on line {line:,}, read as "
        "cp1252. Check the letters there."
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


def _decodes(content: bytes, encoding: str) -> bool:
    decoder = codecs.getincrementaldecoder(encoding)()
    with suppress(UnicodeError):
        for start in range(0, len(content), _SAMPLE):
            decoder.decode(content[start : start + _SAMPLE], final=start + _SAMPLE >= len(content))
        return True
    return False


def _guess(content: bytes) -> str:
    """Western code pages are tried first: statistics cannot tell them apart by a few accents."""
    first = re.search(rb"[\x80-\xff]", content)
    start = content.rfind(b"\n", 0, first.start() if first else 0) + 1
    sample = content[start : start + _SAMPLE]
    faults = {
        name: len(_UNLIKELY.findall(sample.decode(name)))
        for name in _WESTERN
        if _decodes(content, name)
    }
    likeliest = min(faults, key=faults.__getitem__)
    if not faults[likeliest]:
        return likeliest
    from charset_normalizer import from_bytes

    best = from_bytes(sample, cp_isolation=_OTHERS).best()
    return best.encoding if best and _decodes(content, best.encoding) else likeliest
