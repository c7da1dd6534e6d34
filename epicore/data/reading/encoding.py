"""Finding a text file's encoding, and turning it into UTF-8."""

import codecs
import re
from contextlib import suppress

from epicore.errors import InputError, quoted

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
_SAMPLE = 1_000_000


def to_utf8(content: bytes, given: str | None) -> tuple[bytes, str, bool]:
    """The text, its encoding, and whether that was a guess."""
    encoding = given or _marked(content)
    if encoding is None and (content.isascii() or _decodes(content, "utf-8")):
        return content, "utf-8", False
    guessed = encoding is None
    encoding = encoding or _guess(content)
    try:
        return content.decode(encoding).removeprefix("\ufeff").encode(), encoding, guessed
    except UnicodeError:
        raise InputError(
            f"It is not text in the encoding {quoted(encoding)}, or was cut short. Choose another "
            "encoding."
        ) from None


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
