"""Rows of totals, told from records by where they stand and what they span.

A row that says just "Total" is never counted unasked. A label such as "All ages", "ALL" or "Total
hip" may as well be a category, so it marks totals only if the data are a table in which each row so
labelled stands for a group of the others. A column that happens to balance shows nothing.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
import pandas as pd
import pyarrow as pa

from epicore.dataset.categories import looked_up
from epicore.dataset.column import Column
from epicore.errors import InputError
from epicore.io.cleaning.number_formats import matches
from epicore.io.cleaning.subtotal_structure import Fit, Label, Rows, Table, mask_of
from epicore.messages import Note, listed, msg, note, plural, quoted, row_count, sentences, warning
from epicore.methods.tables import Mask

_WORD = "totals?|totale|totaal|totalt|totaux|totales|gesamt(?:ergebnis|summe)?|insgesamt"
_PLAIN = (
    rf"(?i)^[*( ]*(?:(?:grand|sub|sous)[ -]?)?(?:{_WORD})"
    r"(?: (?:general|général|geral|generale))?[*:.) ]*$"
)
_OPENING = rf"(?:(?:grand|sub|sous)[ -]?)?(?:{_WORD}|sum|summe|suma|somme|all|overall|both sexes)\b"
_POSSIBLE = rf"(?i)^(?:{_OPENING}.{{0,30}}|.{{1,60}} \(?(?:sub-?)?total\)?:?)$"
# These name no category, so they may exceed the rows shown, as where small counts are withheld.
_WHOLE = re.compile(
    r"(?i)overall|both sexes|all (?:ages|age groups|sexes|persons|races|years|regions|areas)"
)
_MOST_COMPARISONS = 100_000_000
_FEWEST_TRIED = 10
_HOW_TO_KEEP = msg(
    "To count such rows, choose “Keep rows of totals” on the Data page (keep_total)."
)


@dataclass(eq=False)
class Totals:
    rows: Mask
    notes: list[Note] = field(default_factory=list)


def find_totals(
    columns: Sequence[Column], dropped: Mask, source_rows: range | Rows, *, is_told: bool
) -> Totals:
    """`is_told` is the user's word that rows which say just Total are no records."""
    plain, possible = _labels(columns, dropped)
    found = Totals(mask_of(len(dropped), plain))
    table = Table(columns, ~dropped & ~found.rows, possible)
    for label in () if is_told else plain:
        if table.look_like_records(label):
            said = plural(
                "{count} row says {text} in {name}, but looks like a record.",
                "{count} rows say {text} in {name}, but look like records.",
                len(label.rows),
                text=quoted(label.text),
                name=quoted(label.column.name),
            )
            raise InputError(
                sentences(
                    said,
                    _HOW_TO_KEEP,
                    msg("Otherwise choose “Leave out rows that say Total” (drop_total)."),
                )
            )
    for family in _families(possible):
        plain += _totals_among(family, table, found.notes)
    found.rows |= mask_of(len(dropped), plain)
    if plain:
        texts = listed(dict.fromkeys(quoted(label.text) for label in plain), 3, "or")
        said = msg(
            "Left out as totals: {rows} marked {texts}, first in row {first:d}.",
            rows=row_count(np.count_nonzero(found.rows)),
            texts=texts,
            first=source_rows[int(np.argmax(found.rows))],
        )
        found.notes.append(note("total-rows", sentences(said, _HOW_TO_KEEP)))
    if (last := table.unmarked_total(~dropped & ~found.rows)) is not None:
        found.rows[last] = True
        said = msg(
            "Left out: row {row:d}, a Total row that only adds up the others.",
            row=source_rows[last],
        )
        found.notes.append(note("total-rows", sentences(said, _HOW_TO_KEEP)))
    return found


def _families(labels: Sequence[Label]) -> list[list[Label]]:
    """Labels of one column and one form, as "Leeds total" and "York total" are."""
    families: dict[tuple[Column, str], list[Label]] = {}
    for label in labels:
        opening = re.match(f"(?i){_OPENING}", label.text)
        key = opening[0].casefold() if opening else ""
        families.setdefault((label.column, key), []).append(label)
    return list(families.values())


def _totals_among(family: list[Label], table: Table, notes: list[Note]) -> list[Label]:
    """Each trial goes over every row, so of very many labels a spread speaks for the rest."""
    step = -(-len(family) // max(_MOST_COMPARISONS // len(table.body), _FEWEST_TRIED))
    tried, totals = family[::step], []
    for label in tried:
        is_subtotal = table.closes_blocks(label) or table.sums_namesakes(label)
        fit = Fit.SUMS if is_subtotal else table.spans_groups(label)
        if fit is Fit.SUMS or (fit and _WHOLE.fullmatch(label.text)):
            totals.append(label)
        elif fit:
            notes.append(
                note(
                    "total-as-category",
                    msg(
                        "{text} in {name} was taken as a category. If it is a total of the others, "
                        "drop its rows.",
                        text=quoted(label.text),
                        name=quoted(label.column.name),
                    ),
                )
            )
    if step == 1 and 1 < len(totals) < len(family):
        kept = listed((quoted(label.text) for label in family if label not in totals), 3)
        notes.append(
            warning(
                "totals-in-doubt",
                msg(
                    "Rows marked like {text} are totals, but those marked {kept} do not add up, "
                    "and were counted as records. If they are totals too, drop them.",
                    text=quoted(totals[0].text),
                    kept=kept,
                ),
            )
        )
    if step == 1 or not totals:
        return totals
    if len(totals) == len(tried):
        notes.append(
            note(
                "totals",
                msg(
                    "Of {number} labels like {text}, {other} were tried. As those add up, all were "
                    "taken as totals.",
                    number=len(family),
                    text=quoted(totals[0].text),
                    other=len(tried),
                ),
            )
        )
        return family
    raise InputError(
        msg(
            "{number} labels in {name} look like {text}, which marks a total. Some do not add up, "
            "and there are too many to try each. Remove the rows of totals, or choose “Keep rows "
            "of totals” on the Data page (keep_total) and drop them with a step.",
            number=len(family),
            name=quoted(totals[0].column.name),
            text=quoted(totals[0].text),
        )
    )


def _labels(columns: Sequence[Column], dropped: Mask) -> tuple[list[Label], list[Label]]:
    """Those that say just Total, and those that may mean it."""
    plain: list[Label] = []
    possible: list[Label] = []
    for column in columns:
        if isinstance(column.cells, pd.Categorical):
            names, codes = pa.array(column.cells.categories, pa.string()), column.cells.codes
            if not (is_label := matches(names, f"{_PLAIN}|{_POSSIBLE}")).any():
                continue
            is_plain = matches(names, _PLAIN)
            marked = np.flatnonzero(looked_up(np.append(is_label, False), codes) & ~dropped)
            marked = marked[np.argsort(codes[marked], kind="stable")]
            held, starts = np.unique(codes[marked], return_index=True)
            for at, rows in zip(held, np.split(marked, starts[1:]), strict=False):
                label = Label(column, column.cells.categories[at], rows)
                (plain if is_plain[at] else possible).append(label)
    return plain, possible
