"""Which legacy code page some bytes are in, judged by the words that have letters outside ASCII."""

import codecs
import re
from contextlib import suppress
from itertools import islice

from epicore.messages import Text, msg

ENCODINGS: dict[str, Text] = {
    "utf-8": "UTF-8",
    "utf-16": "UTF-16",
    "cp1252": msg("Windows, Western"),
    "cp1250": msg("Windows, Central European"),
    "cp1251": msg("Windows, Cyrillic"),
    "cp1253": msg("Windows, Greek"),
    "cp1254": msg("Windows, Turkish"),
    "cp1255": msg("Windows, Hebrew"),
    "cp1256": msg("Windows, Arabic"),
    "cp1257": msg("Windows, Baltic"),
    "cp1258": msg("Windows, Vietnamese"),
    "cp874": msg("Windows, Thai"),
    "cp850": msg("DOS, Western"),
    "cp852": msg("DOS, Central European"),
    "cp866": msg("DOS, Cyrillic"),
    "mac_roman": msg("Mac, Western"),
    "iso8859-2": msg("ISO, Central European"),
    "iso8859-5": msg("ISO, Cyrillic"),
    "iso8859-7": msg("ISO, Greek"),
    "koi8-r": msg("KOI8, Russian"),
    "gb18030": msg("Chinese, simplified"),
    "big5": msg("Chinese, traditional"),
    "cp932": msg("Japanese"),
    "euc_jp": msg("Japanese, EUC"),
    "cp949": msg("Korean"),
}
_LEGACY = [name for name in ENCODINGS if not name.startswith("utf")]
# The detector knows these by the names of their supersets.
_DETECTOR_NAMES = {"big5": "big5hkscs", "euc_jp": "euc_jis_2004"}
# French, Spanish, Portuguese, German and Dutch, Italian and Catalan, and the Nordic languages.
_ALPHABETS = [
    frozenset(letters)
    for letters in (
        "àâæçéèêëîïôœùûüÿ",
        "áéíñóúüªº",
        "áâãàçéêíóôõúªº",
        "äöüßéëï",
        "àèéìíòóùúçï",
        "åäöæøé",
    )
]
# What a Western text shows when it is read in the wrong code page.
_UNLIKELY = re.compile(
    r"[ƒ†‡ˆ‰‹›˜¤¦¨¬¯¸∂∑∏∫√≈∆◊ﬁﬂ˘˙˚˝˛ˇ⁄─-▓]|\d[À-ÖØ-öø-ÿ]\d|[a-z][À-ÖØ-Þ]|[^\0-\x7f]{4}|[À-ÿ]{3}"
    r"|[a-zA-ZÀ-ÿ][¡-©«-³µ-¹»-¿„‚…•™“”×÷][a-zß-ÿ]|[¡-©¹³¼-¾][À-ÿ]|[À-ÿ][¡-©¹³¼-¾]"
)
_WORD = re.compile(r"(?:[^\W\d_²³¹¼-¾µ])+")
_MIXED = re.compile("[a-z][\\u0370-\\u0e7f]|[\\u0370-\\u0e7f][a-z]")
_FOREIGN_CELL = re.compile(rb'(?<![^,;\t\r\n"])[^,;\t\r\n"\x80-\xff]*+[\x80-\xff][^,;\t\r\n"]*')
_SAMPLE, _MOST_CELLS, _MOST_READINGS, _SHOWN = 1_000_000, 500, 6, 45


def decodes(content: bytes, encoding: str) -> bool:
    decoder = codecs.getincrementaldecoder(encoding)()
    with suppress(UnicodeError):
        for start in range(0, len(content), _SAMPLE):
            decoder.decode(content[start : start + _SAMPLE], final=start + _SAMPLE >= len(content))
        return True
    return False


def guess(content: bytes) -> str:
    return next(name for name in _ranked(_foreign_cells(content)) if decodes(content, name))


def likely_readings(content: bytes, chosen: str) -> dict[str, str]:
    """A few words as the likeliest code pages read them, each different reading once."""
    cells = _foreign_cells(content)
    ranked = _ranked(cells)
    texts: dict[str, str] = {}
    for name in ranked:
        text = ", ".join(cell.decode(name, "replace").strip() for cell in cells)
        if name == chosen or (text not in texts and len(texts) < _MOST_READINGS):
            texts[text] = name
    return {name: _excerpt(text) for text, name in texts.items()}


def _excerpt(text: str) -> str:
    words = " ".join(dict.fromkeys(word for word in text.split() if not word.isascii()))
    return words if len(words) <= _SHOWN else words[: _SHOWN - 1] + "…"


def _foreign_cells(content: bytes) -> list[bytes]:
    first = re.search(rb"[\x80-\xff]", content)
    start = content.rfind(b"\n", 0, first.start() if first else 0) + 1
    cells = _FOREIGN_CELL.findall(content[start : start + _SAMPLE])
    if start + _SAMPLE < len(content) and len(cells) > 1:
        cells.pop()  # it may end in the middle of a letter
    return list(islice(dict.fromkeys(cells), _MOST_CELLS))


def _ranked(cells: list[bytes]) -> list[str]:
    """Sound Western words come first: statistics cannot place a text by a few accents."""
    import chardet

    sample = b" ".join(cells)
    known = {codecs.lookup(_DETECTOR_NAMES.get(name, name)).name: name for name in _LEGACY}
    found = chardet.detect_all(
        sample, ignore_threshold=True, include_encodings=known, compat_names=False
    )
    detected = [known.get(codecs.lookup(each["encoding"] or "ascii").name) for each in found]
    possible = [
        name
        for name in dict.fromkeys([*filter(None, detected), *_LEGACY])
        if decodes(sample, name) or (len(sample) > _SAMPLE // 2 and name in detected)
    ]
    possible.sort(key=lambda name: _mixes_scripts(sample.decode(name, "replace")))
    western = [
        name
        for name in ("cp1252", "mac_roman", "cp850")
        if name in possible and _is_western(sample.decode(name, "replace"))
    ]
    return list(dict.fromkeys([*western, *possible[:2], "cp1252", *possible]))


def _mixes_scripts(text: str) -> bool:
    """As Plzeň does when its last letter is read as Cyrillic."""
    words = [word for word in _WORD.findall(text) if not word.isascii()]
    return 2 * sum(bool(_MIXED.search(word)) for word in words) > len(words)


def _is_western(text: str) -> bool:
    """Whether nearly every word could be of some Western language."""
    words = [word.lower() for word in _WORD.findall(text) if not word.isascii()]
    accents = [{letter for letter in word if not letter.isascii()} for word in words]
    faults = len(_UNLIKELY.findall(text)) + sum(
        not any(own <= alphabet for alphabet in _ALPHABETS)
        or (len(word) > 1 and not re.search("[a-z]", word))
        for word, own in zip(words, accents, strict=True)
    )
    return faults <= len(words) // 30
