"""Stata's storage types. Whole-number types drop fractions, and lose what is out of their range."""

import numpy as np

from epicore.expressions.missing_logic import differ
from epicore.messages import Note, msg, note, quoted, row_count
from epicore.methods.tables import Floats, quietly

_RANGES = {"byte": (-127, 100), "int": (-32_767, 32_740), "long": (-2_147_483_647, 2_147_483_620)}
STORAGE_TYPES = (*_RANGES, "float", "double")


def stored(values: Floats, storage: str) -> Floats:
    if storage not in _RANGES:
        return values
    low, high = _RANGES[storage]
    whole = np.trunc(values) + 0.0  # adding zero turns −0 into 0
    return np.where((whole >= low) & (whole <= high), whole, np.nan)


@quietly
def storage_notes(name: str, values: Floats, storage: str) -> tuple[Note, ...]:
    """What a storage type did to these values."""
    if storage == "float" and differ(values, values.astype(np.float32).astype(np.float64)).any():
        return (
            note(
                "precision",
                msg(
                    "{name} keeps 16 digits, where Stata's float would keep about 7.",
                    name=quoted(name),
                ),
            ),
        )
    if storage not in _RANGES:
        return ()
    kept, (low, high), notes = stored(values, storage), _RANGES[storage], []
    if cut := np.count_nonzero(differ(values, kept) & ~np.isnan(kept)):
        notes.append(
            note(
                "storage-type",
                msg(
                    "As {storage}, {name} lost its fraction in {rows}.",
                    rows=row_count(cut),
                    storage=storage,
                    name=quoted(name),
                ),
            )
        )
    if lost := np.count_nonzero(np.isnan(kept) & ~np.isnan(values)):
        notes.append(
            note(
                "storage-type",
                msg(
                    "{name} is missing in {rows}, as {storage} holds only {low} to {high}.",
                    rows=row_count(lost),
                    name=quoted(name),
                    storage=storage,
                    low=low,
                    high=high,
                ),
            )
        )
    return tuple(notes)
