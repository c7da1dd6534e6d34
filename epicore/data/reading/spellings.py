"""Which spellings in a column stand for the same value, and which only look alike."""

import re
from collections.abc import Sequence
from typing import Literal

import numpy as np

from epicore.data.categories import plain
from epicore.methods.tables import Floats

# What the user said of a column's spellings, if anything.
Wish = Literal["keep", "merge"] | None

HOW_TO_KEEP = "If they differ, choose “Keep spellings apart” on the Data page (keep_spellings)."
HOW_TO_MERGE = "If they are one, choose “Merge spellings” on the Data page (merge_spellings)."

_LOOSE_SPACE = re.compile(r"(?<!\d) | (?!\d)")
# Pairs of alleles: Aa, A/a, AaBb, HbSs, and the Rh system's CcDee.
_GENOTYPE = re.compile(r"(?:hb)?d?(?:([a-z])[/|]?\1[/,;]?d?)+")
_TWO_BASES = re.compile(r"([acgt])[/|]?(?!\1)[acgt]")
# A letter that is alone in its column is an allele, unless it is a tick, an answer or a sex.
_ALLELE = re.compile(r"(?![xvynjostfm])[a-z]")


def loose(text: str) -> str:
    return _LOOSE_SPACE.sub("", text.casefold())


def case_matters(keys: Sequence[str]) -> set[str]:
    """Of a column's loose spellings, those in which a capital tells one allele from another."""
    kinds = set(keys) - {""}
    if len(kinds) == 1 and _ALLELE.fullmatch(min(kinds)):
        return kinds
    genotypes = set(filter(_GENOTYPE.fullmatch, kinds))
    # Beside CT it is the letter that names the allele, and cc is only CC in small letters.
    return set() if genotypes and any(map(_TWO_BASES.fullmatch, kinds)) else genotypes


def as_code(text: str, number: float) -> str:
    """A number as it was written, but for its decimal mark and its grouping: 1,10 is 1.10."""
    if "e" in text.lower() or re.fullmatch("0[0-9]+(?:[.][0-9]+)?", text):
        return text
    found = re.search(r"[.,]([0-9]*0)$", text)
    # In 1,230 the comma may only group thousands.
    if found and float(re.sub("[^0-9]", "", text)) != abs(number):
        return f"{number:.{len(found[1])}f}"
    return f"{number:.{len(found[1])}f}" if found and number == 0 else plain(number)


def collisions(texts: Sequence[str], numbers: Floats) -> list[tuple[str, str]]:
    """Pairs of codes that would be one number, such as 1.1 and 1.10."""
    seen: dict[float, set[str]] = {}
    for text, number in zip(texts, numbers.tolist(), strict=True):
        if not np.isnan(number):
            seen.setdefault(number, set()).add(as_code(text, number))
    ordered = (sorted(codes, key=lambda code: (len(code), code)) for codes in seen.values())
    return [(codes[-2], codes[-1]) for codes in ordered if len(codes) > 1]
