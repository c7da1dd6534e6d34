"""Finding the row that names the columns, below any titles."""

import re
from collections import Counter
from collections.abc import Sequence

from epicore.errors import InputError

SAMPLE_ROWS = 300
_NUMERIC = re.compile(r"[-+−]?[\d.,' \xa0\u202f]*\d(?:[eE][-+]?\d+)?")


def find_header(rows: Sequence[Sequence[str]], given: int | None) -> tuple[int, int]:
    """Of the first rows of a table: the header's number, or 0 for none, and the rows to skip."""
    if given is not None:
        if given > len(rows):
            raise InputError(f"Row {given} cannot be the header: there are only {len(rows)} rows.")
        return given, given
    cells = [
        frozenset((at, text) for at, cell in enumerate(row) if (text := cell.strip()))
        for row in rows
    ]
    filled = [at for at, row in enumerate(cells) if row]
    if not filled:
        raise InputError("It is empty.")
    widths = Counter(len(cells[at]) for at in filled)
    usual = max(widths, key=lambda width: (widths[width] * (width > 1), width))
    # Equal rows count once, so that a repeated header does not look like data.
    seen = Counter(cell for row in set(cells) for cell in row)
    likeness = {
        at: sum(seen[cell] > 1 or bool(_NUMERIC.fullmatch(cell[1])) for cell in cells[at])
        / len(cells[at])
        for at in filled
    }
    wide = [at for at in filled if 2 * len(cells[at]) > usual]
    data = next((at for at in wide if likeness[at] >= 0.5 and len(cells[at]) >= usual), None)
    if data is None:
        header = next(at for at in wide if len(cells[at]) >= usual)
    elif above := [at for at in wide if at < data and likeness[at] < 0.5]:
        header = max(above, key=lambda at: (len(cells[at]), -likeness[at], at))
    elif likeness[wide[0]] == 1 and len(filled) > 1:
        return 0, wide[0]
    else:
        header = wide[0]
    return header + 1, header + 1


def describe_header(header: int) -> str:
    return f"names in row {header}" if header else "no row of names"
