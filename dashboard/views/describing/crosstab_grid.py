"""The calculator for a table with any number of rows and columns."""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple
from zlib import crc32

from dashboard.widgets.components.grid import check_answered, draw_grid, grid_rows
from dashboard.widgets.forms.form import Form, Job
from dashboard.widgets.forms.links import followed_link, link_to
from dashboard.widgets.forms.typed_rows import (
    filled,
    numbers_by_name,
    total,
    typed_data,
    typed_name,
)
from dashboard.widgets.pasting.block import (
    as_block,
    is_figure,
    sections,
    split_cells,
    squared,
    without_share,
)
from dashboard.widgets.pasting.headings import is_total
from dashboard.widgets.pasting.layout import MOST_ROWS, ROW, GridColumn, Layout, Row
from dashboard.widgets.pasting.paste import MOST_CHARACTERS, Paste, Pasted
from dashboard.widgets.pasting.reader import Question, Reader
from dashboard.widgets.text import shown
from epicore import InputError
from epicore.analyses.registry import ANALYSES
from epicore.dataset.categories import folded
from epicore.messages import Text, as_label, joined, listed, msg, plural, sentences
from epicore.syntax.kinds import COUNT

MOST_COLUMNS = 20
_CELLS = [f"c{at + 1}" for at in range(MOST_COLUMNS)]
# The rows carry their columns' names, so that undoing a paste brings back both.
_NAMES = "columns"
_IMPLIED = ("rows", "columns", "first", "second", "levels", "fweight")
_HEADINGS, _COUNTS = as_label(msg("The names of the columns")), as_label(msg("Counts"))


class TypedTable(NamedTuple):
    """The command that a table is typed for, and the example that it opens with."""

    command: str
    rows: Sequence[Text]
    columns: Sequence[Text]
    counts: Sequence[Sequence[int]]
    credit: Text
    # Its rows and its columns are the same ratings, in the same order.
    is_square: bool = False


def typed_table(page: str, options: Callable[[Form], None], kind: TypedTable) -> Job:
    link, syntax = followed_link(page), ANALYSES[kind.command]
    headings = shown(joined(kind.columns, "; "))
    example = [
        {"name": shown(name), **dict(zip(_CELLS, map(str, row), strict=False)), _NAMES: headings}
        for name, row in zip(kind.rows, kind.counts, strict=True)
    ]
    rows = grid_rows(link.fields, link.rows(["name", *_CELLS, _NAMES]) or example)
    given = next((row[_NAMES] for row in rows if row.get(_NAMES)), "A; B")
    key, help = (
        f"names {crc32(given.encode(errors='replace'))}",
        msg("With a semicolon between them."),
    )
    typed = link.fields.text(key, _HEADINGS, given, help=help)
    names = [
        " ".join(name.split()) for name in typed.split(";" if ";" in typed else ",") if name.strip()
    ]
    cells = [GridColumn(cell, name) for cell, name in zip(_CELLS, names or ["A"], strict=False)]
    layout = Layout(
        [GridColumn("name", msg("Row"), is_text=True), *cells], row_kind=ROW, movable=True
    )
    totals = {cell.name: total(rows, cell.name) for cell in cells}
    draw_grid(link.fields, layout, rows, totals, own_reading=_whole_table)
    form = Form(syntax, link.fields, link.preset(syntax, without=_IMPLIED))
    down, across = (argument.name for argument in syntax.arguments)
    form.given.update({down: typed_name("row"), across: typed_name("column"), "fweight": "count"})
    options(form)
    check_answered(link.fields)
    if not 0 < len(set(map(folded, names))) == len(names) <= MOST_COLUMNS:
        raise InputError(
            msg("Give from 1 to {most} columns, each with a name of its own.", most=MOST_COLUMNS)
        )
    used = filled(rows, layout.columns)
    counts = numbers_by_name(used, cells, {cell.name: COUNT for cell in cells}, ROW)
    if kind.is_square:
        if list(map(folded, counts)) != list(map(folded, names)):
            raise InputError(msg("Give the rows the same names as the columns, in the same order."))
        form.give("levels", names * ("wgt" in form.given))
    records = (
        (name, cell.heading, own[cell.name]) for name, own in counts.items() for cell in cells
    )
    data, request = (
        typed_data([typed_name("row"), typed_name("column"), "count"], records),
        form.request(),
    )
    query = link_to(request, [used[0] | {_NAMES: "; ".join(names)}, *used[1:]], _IMPLIED)
    return Job(request, data, query, kind.credit if rows == example and typed == given else "")


def _whole_table(paste: Paste, answers: Mapping[str, str]) -> Pasted | None:
    """A block pasted at the top left takes the place of the table, whatever its size."""
    text = paste.text[: MOST_CHARACTERS + 1].rstrip("\r\n")
    if paste.at or paste.column not in ("name", "c1") or len(text) > MOST_CHARACTERS:
        return None
    found = sections(split_cells(text, by_spaces=True))
    lines = squared(
        next((each for each in found if each.title in (_COUNTS, shown(_COUNTS))), found[0]).lines
    )
    if len(lines) < 2 or len(lines[0]) < 2:
        return None
    if _has_numbers_for_names(lines[0], answers):
        across, names, cells = (
            lines[0][1:],
            [line[0] for line in lines[1:]],
            [line[1:] for line in lines[1:]],
        )
    else:
        block = as_block(lines)
        across, names, cells = block.across, block.names, block.cells
    reader, cells = Reader(Layout([]), answers), [list(map(without_share, line)) for line in cells]
    if is_total(names[-1]):
        for *parts, stated in zip(*cells, strict=True):
            reader.check(parts, stated, msg("a column"))
        names, cells = names[:-1], cells[:-1]
    if is_total(across[-1]):
        for *parts, stated in cells:
            reader.check(parts, stated, msg("a row"))
        across, cells = across[:-1], [line[:-1] for line in cells]
    if not (0 < len(across) <= MOST_COLUMNS and 0 < len(cells) <= MOST_ROWS):
        raise InputError(
            msg(
                "A table can have {rows} rows and {columns} columns.",
                rows=MOST_ROWS,
                columns=MOST_COLUMNS,
            )
        )
    across = [name.replace(";", ",") or chr(ord("A") + at) for at, name in enumerate(across)]
    rows: list[Row] = [
        {
            "name": name,
            _NAMES: "; ".join(across) + ";" * (len(across) == 1),
            **dict(zip(_CELLS, line, strict=False)),
        }
        for name, line in zip(names, cells, strict=True)
    ]
    account = plural(
        "Read as {count} row, with the columns {across}.",
        "Read as {count} rows, with the columns {across}.",
        len(rows),
        across=listed(across, MOST_COLUMNS),
    )
    return Pasted(rows, sentences(account, *reader.notes), False)


def _has_numbers_for_names(first: Sequence[str], answers: Mapping[str, str]) -> bool:
    """Columns are often headed by their codes, which only the corner or the user can tell."""
    if is_figure(first[0]) or not any(map(is_figure, first[1:])):
        return False
    codes = [text for text in first[1:] if not is_total(text)]
    if not first[0] or not all(map(is_figure, codes)):
        return True
    if codes not in ([str(at + start) for at in range(len(codes))] for start in (0, 1)):
        return False
    if "first row" not in answers:
        raise Question("first row", msg("What does the first row hold?"), [_HEADINGS, _COUNTS])
    return answers["first row"] == _HEADINGS
