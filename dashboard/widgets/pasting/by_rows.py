"""A pasted table with a row for each stratum or category, whatever the order of its columns."""

import re
from collections.abc import Sequence

from dashboard.widgets.pasting.block import Block, is_figure
from dashboard.widgets.pasting.headings import is_total
from dashboard.widgets.pasting.layout import NO, TOTAL, UNUSED, YES, GridColumn, Row
from dashboard.widgets.pasting.reader import Heading, Question, Reader, adds_up, sum_of
from epicore import InputError
from epicore.messages import Text, as_label, english, listed, msg, quoted, sentences

Places = dict[Heading, GridColumn]

_NO_TOTAL = as_label(msg("Not a total"))
_LIKE_TOTAL = re.compile(r"total|^(all|overall|sum|crude|combined|both)\b", re.IGNORECASE)


def read_headed(reader: Reader, block: Block) -> list[Row]:
    layout = reader.layout
    is_ours = reader.is_ours and all(": " in text for text in block.across)
    headings = reader.headings("column", block.across, ours=is_ours)
    first, name = headings[0], layout.column("name")
    places: Places = {}
    # Strata may be named by numbers, such as years.
    if name and not any(block.names):
        has_spare = len(headings) > len(layout.needed) and not first.meaning - {YES, NO}
        if first.meaning == name.meaning or (has_spare and not reader.asks_all):
            places[first] = name
    places |= _places(reader, [each for each in headings if each not in places], is_ours=is_ours)
    totals = [each for each in headings if TOTAL in each.meaning and each not in places]
    reader.has_judged = True
    reader.say_how_read((each, column.label) for each, column in places.items())
    reader.leave_out([each for each in headings if each not in places and each not in totals])
    rows = []
    for at, (text, line) in enumerate(zip(block.names, block.cells, strict=True)):
        row = {"name": text} if any(block.names) else {}
        row |= {column.name: reader.count(line[each.at]) for each, column in places.items()}
        place = msg("row {name}", name=quoted(row["name"]) if row.get("name") else at + 1)
        reader.settle(row, [(each.meaning - {TOTAL}, line[each.at], place) for each in totals])
        rows.append(row)
    return without_total_row(reader, rows)


def _places(reader: Reader, headings: Sequence[Heading], *, is_ours: bool) -> Places:
    layout = reader.layout
    if is_ours and len(headings) == len(layout.needed) and not reader.asks_all:
        as_shown = dict(zip(headings, layout.needed, strict=True))
        if all(each.meaning - {YES, NO} <= column.meaning for each, column in as_shown.items()):
            return as_shown
    places: Places = {}
    for column in layout.numbers:
        claims = [each for each in headings if each.meaning == column.meaning]
        claims = [each for each in claims if each.is_answered] or claims
        claims = claims or [each for each in headings if each.meaning == column.meaning | {TOTAL}]
        if len(claims) == 1:
            places[claims[0]] = column
    rest = [each for each in headings if each not in places]
    totals = [each.meaning - {TOTAL} for each in rest if TOTAL in each.meaning]
    unclear = [each for each in rest if not (each.is_answered or each.meaning & {TOTAL, UNUSED})]
    free = [column for column in layout.numbers if column not in places.values()]
    lacking = [column for column in free if not column.optional]
    if unclear and (lacking or (free and reader.asks_all)):
        named = [layout.columns[0].heading] * (unclear[0].at == 0 and bool(layout.row_kind))
        summed = [TOTAL] * (len(layout.needed) > 1)
        raise unclear[0].question([*(column.heading for column in free), *named, *summed, UNUSED])
    for terms in totals:
        parts = [column for column in layout.needed if terms <= column.meaning]
        unknown = [column for column in parts if column in lacking]
        if len(unknown) == 1 < len(parts) and len({column.unit for column in parts}) == 1:
            lacking.remove(unknown[0])
    # Some columns may be pasted by themselves, if nothing else comes with them.
    if not places or (lacking and rest):
        raise InputError(
            msg("It has no column for {labels}.", labels=listed(quoted(c.label) for c in lacking))
        )
    return places


def read_bare(reader: Reader, block: Block, start: str) -> list[Row]:
    """With no headings, the columns are as on the screen, from the one called `start`."""
    layout, lines = reader.layout, [list(map(reader.count, line)) for line in block.cells]
    width, size = len(lines[0]), len(layout.needed)
    has_names = any(block.names)
    skip = width - size - 1
    if size > 1 and skip in (0, int(not has_names)):
        sums = [(line[skip:-1], line[-1]) for line in lines]
        is_summed = all(adds_up(*each) for each in sums)
        is_likely = is_summed or all(_is_near(*each) for each in sums)
        if is_likely and _is_taken_as_total(
            reader, msg("the last column"), is_summed, is_plain=is_summed
        ):
            lines, width = [line[:-1] for line in lines], width - 1
            start = layout.columns[0].name if skip else start
    columns = [column for column in layout.columns if not column.fixed]
    if has_names:
        columns = layout.numbers
    elif width != len(columns):
        columns = columns[[column.name for column in columns].index(start) :]
        if width == size and (start == "name" or (layout.square and width > len(columns))):
            columns = layout.numbers
    if width > len(columns):
        raise InputError(
            msg(
                "It has {width} columns of numbers, and from this cell there is room for "
                "{number}. If one is a total, it does not add up.",
                width=width,
                number=len(columns),
            )
        )
    if width > 1:
        labels = listed(quoted(column.label) for column in columns[:width])
        reader.say(msg("With no headings, the columns were read as {labels}.", labels=labels))
    rows = [
        ({"name": name} if has_names else {})
        | {column.name: text for column, text in zip(columns, line, strict=False)}
        for name, line in zip(block.names, lines, strict=True)
    ]
    return without_total_row(reader, rows)


def _is_near(parts: Sequence[str], total: str) -> bool:
    found, stated = sum_of(parts), sum_of([total])
    return bool(found and stated and abs(found - stated) <= 0.1 * stated)


def _is_taken_as_total(reader: Reader, what: Text, is_summed: bool, *, is_plain: bool) -> bool:
    """For figures that look like a total, but are not called just that."""
    reader.has_judged, key = True, english(what)
    finding = (
        msg("The figures in {place} are the sum of the others.", place=what)
        if is_summed
        else msg("The figures in {place} look like a total, but do not add up.", place=what)
    )
    if key not in reader.answers and (reader.asks_all or not is_plain):
        raise Question(key, sentences(finding, msg("What are they?")), [TOTAL, _NO_TOTAL])
    if reader.answers.get(key) == _NO_TOTAL:
        return False
    reader.say(sentences(finding, msg("They were left out.")))
    return True


def without_total_row(reader: Reader, rows: list[Row]) -> list[Row]:
    """It would be counted as one more stratum."""
    columns = [column for column in reader.layout.needed if column.name in rows[0]]
    totals = [row for row in rows if is_total(row.get("name", ""))]
    rest = [row for row in rows if not is_total(row.get("name", ""))]
    if not rest:
        return rows
    rest = [row for at, row in enumerate(rest) if not _is_other_total(reader, rest, at, columns)]
    if not rest:
        raise InputError(msg("It holds only totals."))
    for total in totals:
        stated = [column for column in columns if is_figure(total[column.name])]
        for column in stated:
            parts = [row[column.name] for row in rest]
            reader.check(parts, total[column.name], quoted(column.label))
        if not stated:
            reader.say(msg("The row of totals was left out."))
    return rest


def _is_other_total(
    reader: Reader, rows: Sequence[Row], at: int, columns: Sequence[GridColumn]
) -> bool:
    name, is_last = rows[at].get("name", ""), at == len(rows) - 1
    is_called_so = bool(_LIKE_TOTAL.search(name))
    if len(rows) < 3 or not columns or not (is_called_so or is_last or at == 0):
        return False
    others = [*rows[:at], *rows[at + 1 :]]
    sums = [adds_up([row[c.name] for row in others], rows[at][c.name]) for c in columns]
    is_summed = all(sums)
    is_nameless = is_last and not name and all(row.get("name") for row in others)
    if not (is_called_so or is_nameless or sum(sums) > max(1, len(sums) / 2)):
        return False
    what = (
        msg("row {name}", name=quoted(name))
        if name
        else msg("the last row")
        if is_last
        else msg("the first row")
    )
    is_plain = is_summed and (is_called_so or (is_last and not name))
    return _is_taken_as_total(reader, what, is_summed, is_plain=is_plain)
