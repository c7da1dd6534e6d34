"""Finding the row that names the columns, below any titles."""

import re
from collections import Counter
from collections.abc import Sequence
from math import nan

from epicore.errors import InputError
from epicore.io.cleaning.subheaders import FIGURES, holds_figures, kind_of_row
from epicore.messages import Message, msg

SAMPLE_ROWS = 300
_NUMERIC = re.compile(r"[-+−]?[\d.,' \xa0\u202f]*\d(?:[eE][-+]?\d+)?")


def find_header(rows: Sequence[Sequence[str]], given: int | None) -> tuple[int, int]:
    """Of the first rows of a table: the header's number, or 0 for none, and the rows to skip."""
    if given is not None:
        if given > len(rows):
            raise InputError(
                msg(
                    "Row {given} cannot be the header: there are only {number} rows.",
                    given=given,
                    number=len(rows),
                )
            )
        return given, given
    cells = [
        frozenset((at, text) for at, cell in enumerate(row) if (text := cell.strip()))
        for row in rows
    ]
    filled = [at for at, row in enumerate(cells) if row]
    if not filled:
        raise InputError(msg("It is empty."))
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
        above_them = _above_records(rows, wide[0], usual)
        return (0, wide[0]) if above_them == wide[0] else (above_them + 1, above_them + 1)
    else:
        header = wide[0]
    header = _above_records(rows, header, usual)
    # Tags, questions or units may look more like names than the names above them do.
    for at in range(max(header - 3, 0), header):
        is_wide = len(cells[at]) >= max(usual - 1, 2) and likeness[at] < 0.5
        between = range(at + 1, header + 1)
        if is_wide and all(kind_of_row(rows[at], rows[k], rows[k + 1 :]) for k in between):
            return at + 1, at + 1
    return header + 1, header + 1


def _above_records(rows: Sequence[Sequence[str]], chosen: int, usual: int) -> int:
    """A record has more cells than a header with an unnamed column, and may have been chosen."""
    if not chosen:
        return chosen
    below = [[cell.strip() for cell in row] for row in rows[chosen + 1 :]]
    columns = [
        [row[at] for row in below if row[at:] and row[at]] for at in range(len(rows[chosen]))
    ]
    shapes = [Counter(map(_shape, column)) for column in columns]
    has_figures = [holds_figures(column) for column in columns]

    def fit(row: Sequence[str]) -> float:
        """The share of its cells that are like those below, in the columns that have a pattern."""
        # R writes no cell at all above its row names.
        cells = [""] * (len(row) == len(columns) - 1) + [cell.strip() for cell in row]
        votes = [
            bool(FIGURES.fullmatch(text)) if figures else _shape(text) in known
            for text, column, known, figures in zip(
                cells, columns, shapes, has_figures, strict=False
            )
            if text and column and (figures or 2 * len(known) <= len(column))
        ]
        return sum(votes) / len(votes) if votes else nan

    at = chosen
    while at >= 0 and (fit(rows[at]) > 0.5 or (at < chosen and not "".join(rows[at]).strip())):
        at -= 1
    if at in (-1, chosen):
        return chosen
    count = sum(bool(cell.strip()) for cell in rows[at])
    lacks_corner = count == usual - 1 and not rows[at][0].strip()
    is_header = fit(rows[at]) < 0.5 and (lacks_corner or (count > 1 and 2 * count >= usual))
    # Years above columns of counts are names, though they look like the counts.
    figures = [cell.strip() for cell in rows[chosen] if FIGURES.fullmatch(cell.strip())]
    are_years = len(figures) > 1 and all(re.fullmatch(r"(19|20)\d\d", cell) for cell in figures)
    return at if is_header and not are_years else chosen


def _shape(text: str) -> str:
    """What P-001 and P-002 share."""
    return re.sub(r"\d+", "0", text)


def describe_header(header: int) -> Message:
    return msg("names in row {header}", header=header) if header else msg("no row of names")
