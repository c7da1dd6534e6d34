"""Which spellings in a column stand for the same value, and which only look alike."""

import re
from collections.abc import Sequence
from typing import Any, Literal

import numpy as np
import pyarrow as pa
from pyarrow import compute

from epicore.dataset.categories import plain
from epicore.messages import msg
from epicore.methods.tables import Floats

# What the user said of a column's spellings, if anything.
Wish = Literal["keep", "merge"] | None

HOW_TO_KEEP = msg(
    "If they differ, choose “Keep spellings apart” on the Data page (keep_spellings)."
)
HOW_TO_MERGE = msg("If they are one, choose “Merge spellings” on the Data page (merge_spellings).")

_LOOSE_SPACE = re.compile(r"(?<!\d) | (?!\d)")
# Pairs of alleles: Aa, A/a, AaBb, HbSs, and the Rh system's CcDee.
_GENOTYPE = re.compile(r"(?:hb)?d?(?:([a-z])[/|]?\1[/,;]?d?)+")
_TWO_BASES = re.compile(r"([acgt])[/|]?(?!\1)[acgt]")
# A letter that is alone in its column is an allele, unless it is a tick, an answer or a sex.
_ALLELE = re.compile(r"(?![xvynjostfm])[a-z]")
_NAME_OF_CODES = re.compile(
    r"(?i)icd|code|diag|cause|version|item|(?<![a-z])(?:id|dx|set|pair|no|nr)(?![a-z])|(?-i:I[Dd]$)"
)
# With fewer different decimals than this, nothing shows that a column was measured.
_MANY_DECIMALS = 6


def loose(texts: Any) -> Any:
    """An Arrow array of texts without their capitals, and with spaces only between digits."""
    rest = compute.or_(
        compute.match_substring(texts, " "), compute.invert(compute.string_is_ascii(texts))
    )
    folded = [_LOOSE_SPACE.sub("", text.casefold()) for text in texts.filter(rest).to_pylist()]
    lower = compute.ascii_lower(texts)
    return (
        compute.replace_with_mask(lower, rest, pa.array(folded, pa.string())) if folded else lower
    )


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


def are_measurements(
    name: str, texts: Any, numbers: Floats, pairs: Sequence[tuple[str, str]]
) -> bool:
    """Whether 1.5 and 1.50 are one value typed in two ways, among many other decimals."""
    written = {text.replace(",", ".") for text in texts.filter(~np.isnan(numbers)).to_pylist()}
    fractions = np.unique(np.round(numbers[~np.isnan(numbers)] % 1, 9))
    if _NAME_OF_CODES.search(name) or np.count_nonzero(fractions) < _MANY_DECIMALS:
        return False
    longer = [found for _, code in pairs if (found := re.fullmatch(r"(-?\d+)\.(\d+)", code))]
    # In a numbering 1.10 follows 1.9, and there is no 1.05.
    is_numbering = any(
        found[2] == "10" and f"{found[1]}.9" in written and f"{found[1]}.8" in written
        for found in longer
    ) and not any(re.search(r"\.0", text) for text in written)
    # ICD-9 has three digits before the point, and 038.1 keeps its zero.
    is_padded = any(re.match(r"0\d", text) for text in written)
    return len(longer) == len(pairs) and not is_numbering and not is_padded
