"""What a paste does to a grid."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import groupby

from dashboard.widgets.pasting.block import (
    Block,
    Lines,
    Section,
    as_block,
    is_figure,
    joined,
    sections,
    split_cells,
    squared,
    transposed,
)
from dashboard.widgets.pasting.by_rows import read_bare, read_headed, without_total_row
from dashboard.widgets.pasting.cross_table import is_two_way, read_two_way
from dashboard.widgets.pasting.headings import is_total
from dashboard.widgets.pasting.layout import MOST_ROWS, Layout, Row, Square
from dashboard.widgets.pasting.reader import Reader
from epicore import InputError
from epicore.dataset.categories import folded
from epicore.messages import Text, cut_short, english, listed, msg, plural, quoted, sentences, words

MOST_CHARACTERS = 200_000
_MOST_COLUMNS = 100


@dataclass(frozen=True)
class Paste:
    """The text, and the cell that it was pasted into."""

    text: str
    at: int
    column: str


@dataclass(frozen=True)
class Pasted:
    rows: list[Row]
    # How it was read.
    account: Text
    can_differ: bool


def paste_into(
    layout: Layout, rows: Sequence[Row], paste: Paste, answers: Mapping[str, str]
) -> Pasted:
    """Raises a `Question` where the text can be read in several ways, and `InputError` for none."""
    if len(paste.text) > MOST_CHARACTERS:
        raise InputError(msg("It has more than {most} characters.", most=MOST_CHARACTERS))
    lines = split_cells(paste.text.rstrip("\r\n"), by_spaces=bool(layout.numbers))
    if len(lines) > 5 * MOST_ROWS or any(len(line) > _MOST_COLUMNS for line in lines):
        raise InputError(
            msg(
                "A table can have {rows} rows and {columns} columns.",
                rows=MOST_ROWS,
                columns=_MOST_COLUMNS,
            )
        )
    if not any(map(any, lines)):
        raise InputError(msg("It is empty."))
    reader, is_square = Reader(layout, answers), layout.square is not None and len(rows) == 1
    if not layout.numbers or (paste.column == "name" and max(map(len, lines)) == 1):
        new, is_whole = _texts(layout, lines, paste.column), False
    elif layout.square and is_square and (part := _part_of(layout.square, lines, paste.column)):
        new, is_whole = [part], False
        if len(part) == len(layout.square.cells):
            reader.say(
                msg("With no headings, the counts were placed as they came. Check their places.")
            )
    else:
        new, is_whole = _tables(reader, sections(lines), paste.column)
    placed = _placed(reader, [dict(row) for row in rows], new, paste.at, is_whole=is_whole)
    return Pasted(placed, sentences(*reader.notes), reader.has_judged)


def swapped(square: Square, rows: Sequence[Row]) -> list[Row]:
    """Each table with its rows as its columns."""
    sources = [name for line in transposed(square.lines) for name in line]
    pairs = list(zip(square.cells, sources, strict=True))
    return [row | {name: row.get(source, "") for name, source in pairs} for row in rows]


def _texts(layout: Layout, lines: Lines, start: str) -> list[Row]:
    names = [column.name for column in layout.columns if not column.fixed]
    names = names[names.index(start) :]
    if (width := max(map(len, lines))) > len(names):
        raise InputError(
            msg(
                "It has {width} columns, and there is room for {number}.",
                width=width,
                number=len(names),
            )
        )
    return [dict(zip(names, line or [""], strict=False)) for line in lines]


def _part_of(square: Square, lines: Lines, start: str) -> Row:
    """Bare numbers that fit from this cell, or that fill the square."""
    if start not in square.cells or not all(is_figure(t) for line in lines for t in line if t):
        return {}
    is_all = list(map(len, lines)) == list(map(len, square.lines))
    down, across = (0, 0) if is_all else divmod(square.cells.index(start), len(square.columns))
    room = [line[across:] for line in square.lines[down:]]
    if len(lines) > len(room) or max(map(len, lines)) > len(room[0]):
        return {}
    return {
        name: text
        for names, line in zip(room, lines, strict=False)
        for name, text in zip(names, line, strict=False)
    }


def _tables(reader: Reader, found: list[Section], start: str) -> tuple[list[Row], bool]:
    """The rows, and whether they are a whole table that takes the place of what was there."""
    layout = reader.layout
    ours = [section for section in found if is_titled(section, layout.titles)]
    if not ours and (like := [each for each in found if is_titled(each, layout.lookalikes)]):
        raise InputError(
            msg("{title} is a result, and not what this table takes.", title=quoted(like[0].title))
        )
    used = ours[:1] or found
    reader.is_ours = bool(ours)
    rows: list[Row] = []
    is_whole = len(used) > 1
    for section in used:
        if cut := [remark for remark in section.remarks if _says_cut_short(remark)]:
            raise InputError(msg("It is only part of a table: {remark}", remark=cut[0]))
        new, is_table = _table(reader, section.lines, start)
        if len(used) > 1:
            new = [row | {"name": joined([section.title, row.get("name", "")])} for row in new]
        rows, is_whole = rows + new, is_whole or is_table
    prose = [each.title for each in found if len(used) == 1 and each not in ours[:1]]
    prose += [text for each in used for text in each.remarks]
    if any(prose):
        reader.say(
            msg("Passed over: {texts}.", texts=listed(quoted(text, 40) for text in prose if text))
        )
    return rows, is_whole


def is_titled(section: Section, titles: Sequence[Text]) -> bool:
    """In English or in the language of the page."""
    return section.title.startswith(
        tuple(form.strip() for t in titles for form in (english(t), words(t)))
    )


def _says_cut_short(remark: str) -> bool:
    """The clipboard holds nothing but words, so ours are known by them, whatever their numbers."""
    ours = cut_short(2, 3)
    letters = ["".join(filter(str.isalpha, text)) for text in (remark, english(ours), words(ours))]
    return any(each in letters[0] for each in letters[1:])


def _table(reader: Reader, lines: Lines, start: str) -> tuple[list[Row], bool]:
    layout, square = reader.layout, reader.layout.square
    lines = squared(lines) if any(not is_figure(t) for line in lines for t in line if t) else lines
    lines = transposed(transposed(lines))
    down_the_side = {reader.vocabulary.meaning(line[0]) for line in lines}
    if len(layout.needed) > 1 and all(each.meaning in down_the_side for each in layout.needed):
        reader.say(msg("Its rows were turned into columns."))
        lines = transposed(lines)
    block = as_block(lines, may_be_coded=square is not None)
    is_named = block.has_headings or any(block.names)
    if square and (is_named or len(block.cells) <= len(square.rows) + 1):
        is_column = not is_named and len(block.across) == 1
        if not is_column and is_two_way(reader, square, block) and not _is_extra(reader, block):
            return _two_ways(reader, square, block)
    rows = read_headed(reader, block) if block.has_headings else read_bare(reader, block, start)
    has_all = all(column.name in rows[0] for column in layout.needed)
    return rows, has_all and (block.has_headings or len(rows) > 1)


def _is_extra(reader: Reader, block: Block) -> bool:
    """Whether it only has columns that go beside a square's cells, such as weights."""
    extras = [column.meaning for column in reader.layout.numbers if column.optional]
    return all(reader.vocabulary.meaning(text) in extras for text in block.across)


def _two_ways(reader: Reader, square: Square, block: Block) -> tuple[list[Row], bool]:
    """One table, or one under another with each stratum's name at its side."""
    groups = [
        (name, list(places))
        for name, places in groupby(range(len(block.cells)), lambda at: joined(block.down[at][:-1]))
    ]
    if sum(len(places) > 1 for _, places in groups) < 2:
        return [read_two_way(reader, square, block)], False
    rows = []
    for name, places in groups:
        part = replace(
            block,
            corner=block.corner.rpartition(": ")[2],
            down=[block.down[at][-1:] for at in places],
            cells=[block.cells[at] for at in places],
        )
        if len(places) == 1 and is_total(joined(block.down[places[0]])):
            reader.say(msg("The row of totals was left out."))
        else:
            rows.append({"name": name} | read_two_way(reader, square, part))
    return without_total_row(reader, rows), True


def _placed(
    reader: Reader, rows: list[Row], new: list[Row], at: int, *, is_whole: bool
) -> list[Row]:
    layout, name = reader.layout, reader.layout.column("name")
    if name and name.fixed and "name" in new[0]:
        return _by_name(reader, rows, new)
    if not name and (names := [row.pop("name") for row in new if "name" in row]):
        reader.say(msg("Passed over: {texts}.", texts=listed(map(quoted, names))))
    # In an empty row, a table adds to those above it.
    is_added = at > 0 and not any(rows[at].values())
    if is_whole and layout.row_kind and not is_added:
        before = {row["name"]: row for row in rows if row.get("name")}
        rows, at = [dict(before.get(row.get("name", ""), {})) for row in new], 0
    room = (MOST_ROWS if layout.row_kind else len(rows)) - at
    if len(new) > room:
        raise InputError(
            msg(
                "It has {number} rows, and from this one there is room for {room}.",
                number=len(new),
                room=room,
            )
        )
    if reader.notes and len(rows) > len(new):
        reader.say(
            plural(
                "It filled {count} row from row {at}. The rest are as before.",
                "It filled {count} rows from row {at}. The rest are as before.",
                len(new),
                at=at + 1,
            )
        )
    rows += [{} for _ in range(at + len(new) - len(rows))]
    for row, cells in zip(rows[at:], new, strict=False):
        row.update(cells)
    return rows


def _by_name(reader: Reader, rows: list[Row], new: list[Row]) -> list[Row]:
    """For a grid whose rows are given. Dashes and spaces in a name do not matter."""

    def key(row: Row) -> str:
        return folded(row["name"]).replace("–", "-").replace(" ", "")

    known, pasted = set(map(key, rows)), {key(row): row for row in new}
    if strangers := [quoted(row["name"]) for row in new if key(row) not in known]:
        raise InputError(
            msg(
                "No row is named {names}. Paste the numbers alone, to fill the rows in order.",
                names=listed(strangers, joiner="or"),
            )
        )
    if len(pasted) < len(new) or len(known) < len(rows):
        raise InputError(msg("Two rows have the same name. Paste the numbers alone."))
    reader.say(
        plural(
            "{count} row of {number} matched by name.",
            "{count} rows of {number} matched by name.",
            len(new),
            number=len(rows),
        )
    )
    return [row | pasted.get(key(row), {}) | {"name": row["name"]} for row in rows]
