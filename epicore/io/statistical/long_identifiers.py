"""Decimals, UUIDs and bytes, in a form in which two identifiers that differ stay different."""

from collections.abc import Sequence
from decimal import Decimal
from uuid import UUID

import pandas as pd

from epicore.io.text.encoding import with_strays_decoded

# A float keeps every digit of a number below this.
_EXACT = 10**15
# Words in an old encoding have some accents, but half of all random bytes are beyond ASCII.
_MOST_ACCENTS = 0.25


def kept_distinct(cells: pd.Series) -> pd.Series:
    """Long whole decimals become integers, and bytes become text or else hexadecimal."""
    if not any(issubclass(kind, Decimal | UUID | bytes) for kind in set(map(type, cells))):
        return cells
    written = _written(list({cell for cell in cells if isinstance(cell, bytes)}))
    return pd.Series(
        [written[cell] if isinstance(cell, bytes) else _with_every_digit(cell) for cell in cells],
        dtype=object,
    )


def _with_every_digit(cell: object) -> object:
    if isinstance(cell, Decimal) and cell.is_finite() and cell.copy_abs() >= _EXACT:
        return int(cell) if cell == int(cell) else cell
    return str(cell) if isinstance(cell, UUID) else cell


def _written(values: Sequence[bytes]) -> dict[bytes, str]:
    """Older programs store words as bytes, so a column of bytes is words if all of it can be."""
    escaped = [value.decode(errors="surrogateescape") for value in values]
    stray = sum("\udc80" <= letter <= "\udcff" for text in escaped for letter in text)
    texts = [with_strays_decoded(text) for text in escaped]
    are_words = (
        stray <= _MOST_ACCENTS * sum(map(len, values))
        and all(" ".join(text.split()).isprintable() for text in texts)
        and len(set(texts)) == len(texts)
        # Whole numbers packed into bytes often end in what would pass for a tab or a new line.
        and all(text.strip() == text.strip(" ") for text in texts)
    )
    if not are_words:
        texts = [f"0x{value.hex()}" if value else "" for value in values]
    return dict(zip(values, texts, strict=True))
