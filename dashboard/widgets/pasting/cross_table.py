"""A pasted two-way table, whichever way round it is, as one row of a grid."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import permutations

from dashboard.widgets.pasting.block import Block, Lines, transposed
from dashboard.widgets.pasting.layout import NO, TOTAL, UNUSED, YES, Layout, Row, Square
from dashboard.widgets.pasting.reader import Heading, Reader
from epicore import InputError
from epicore.messages import listed, msg, quoted, sentences

# The term that each heading stands for.
Way = dict[Heading, str]


def _sides(layout: Layout, square: Square) -> tuple[list[str], list[str]]:
    """The terms of the square's rows, and of its columns."""
    meanings = {column.name: column.meaning for column in layout.columns}

    def shared(lines: Sequence[Sequence[str]]) -> list[str]:
        return [min(frozenset.intersection(*(meanings[name] for name in line))) for line in lines]

    return shared(square.lines), shared(transposed(square.lines))


def _counted(headings: Sequence[Heading]) -> list[Heading]:
    return [heading for heading in headings if heading.meaning not in ({TOTAL}, {UNUSED})]


def is_two_way(reader: Reader, square: Square, block: Block) -> bool:
    """And not a row for each stratum."""
    across = _counted(reader.headings("column", block.across))
    is_narrow = len(across) < len(square.cells) and len(block.cells) > 1
    return is_narrow and all(len(heading.meaning - {TOTAL}) < 2 for heading in across)


def read_two_way(reader: Reader, square: Square, block: Block) -> Row:
    names = block.names
    # The corner says what "Yes" and "No" are the answers to.
    if block.corner and any(reader.vocabulary.meaning(name) in ({YES}, {NO}) for name in names):
        names = [
            f"{block.corner}: {name}" if reader.vocabulary.meaning(name) <= {YES, NO} else name
            for name in names
        ]
    sides = _sides(reader.layout, square)
    is_ours = reader.is_ours and all(": " in text for text in (*names[:2], *block.across[:2]))
    most = max(map(len, sides))
    down = _with_total(reader.headings("row", names, ours=is_ours), most)
    across = _with_total(reader.headings("column", block.across, ours=is_ours), most)
    way = _way(reader, sides, down, across, is_ours=is_ours)
    reader.has_judged = True
    reader.say_how_read(way.items())
    reader.leave_out([heading for heading in (*down, *across) if heading.meaning == {UNUSED}])
    return _cells(reader, way, down, across, block.cells)


def _with_total(headings: list[Heading], size: int) -> list[Heading]:
    """One row or column too many, with no heading, can only be the total."""
    last = headings[-1]
    if len(_counted(headings)) == size + 1 and not (last.text or last.is_answered):
        return [*headings[:-1], replace(last, meaning=frozenset([TOTAL]))]
    return headings


def _way(
    reader: Reader,
    sides: tuple[list[str], list[str]],
    down: list[Heading],
    across: list[Heading],
    *,
    is_ours: bool,
) -> Way:
    rows, columns = _counted(down), _counted(across)
    has_totals = [any(each.meaning == {TOTAL} for each in side) for side in (down, across)]
    ways = [
        dict(zip([*rows, *columns], [*first, *second], strict=True))
        for one, other in (sides, sides[::-1])
        if 0 <= len(one) - len(rows) <= has_totals[0]
        and 0 <= len(other) - len(columns) <= has_totals[1]
        for first in permutations(one, len(rows))
        for second in permutations(other, len(columns))
    ]
    for side in (rows, columns):
        most = max(map(len, sides))
        if len(side) > most and all(heading.meaning for heading in side[:most]):
            raise side[-1].question([TOTAL, UNUSED])
    if not ways:
        size = {
            "found_rows": len(rows),
            "found_columns": len(columns),
            "rows": len(sides[0]),
            "columns": len(sides[1]),
        }
        problem = msg(
            "Its counts are {found_rows} by {found_columns}. Paste a table of {rows} by "
            "{columns}, with or without its headings and totals.",
            **size,
        )
        more = msg("You can also paste a row for each stratum.") if reader.layout.row_kind else ""
        raise InputError(sentences(problem, more))

    def fitting(headings: Sequence[Heading]) -> list[Way]:
        allows = reader.vocabulary.allows
        return [way for way in ways if all(allows(each.meaning, way[each]) for each in headings)]

    everything = [*rows, *columns]
    answered = [heading for heading in everything if heading.is_answered]
    telling = [heading for heading in everything if heading.meaning - {YES, NO, TOTAL}]
    if telling and not answered and not any(reader.vocabulary.is_plain(h.text) for h in telling):
        raise telling[0].question(list(dict.fromkeys(way[telling[0]] for way in ways)))
    # Headings that contradict each other settle nothing.
    left = fitting(everything) or fitting(answered)
    if not left:
        raise InputError(msg("The answers do not fit one table."))
    unsettled = [each for each in everything if len({way[each] for way in left}) > 1]
    is_as_shown = left[0] == ways[0] and (is_ours or not any(each.text for each in unsettled))
    if unsettled and (reader.asks_all or not is_as_shown or not fitting(everything)):
        heading = next((each for each in unsettled if each.text), unsettled[0])
        raise heading.question(list(dict.fromkeys(way[heading] for way in left)))
    return left[0]


def _cells(
    reader: Reader, way: Way, down: list[Heading], across: list[Heading], cells: Lines
) -> Row:
    names = {column.meaning: column.name for column in reader.layout.needed}
    row, totals = {}, []
    for one in down:
        for other in across:
            text, pair = cells[one.at][other.at], (one, other)
            terms = frozenset(way[each] for each in pair if each in way)
            if terms in names:
                row[names[terms]] = reader.count(text)
            elif {UNUSED} not in (one.meaning, other.meaning):
                part = next((each.shown for each in pair if each in way), msg("the whole table"))
                totals.append((terms, text, part))
    reader.settle(row, totals)
    if lacking := [column.label for column in reader.layout.needed if column.name not in row]:
        raise InputError(msg("It has no count for {labels}.", labels=listed(map(quoted, lacking))))
    return row
