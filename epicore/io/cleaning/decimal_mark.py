"""A sheet's columns, each interpreted with what the others show of the decimal mark."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace

from epicore.dataset.column import Column
from epicore.dataset.factors import with_factor_levels
from epicore.dataset.parallel import each
from epicore.errors import InputError
from epicore.io.cleaning.column_types import Interpretation, whole_numbers
from epicore.io.cleaning.value_spellings import Wish
from epicore.io.raw_table import Sheet, Texts
from epicore.messages import msg, quoted, sentences, suggestion


def _wishes(sheet: Sheet, names: Sequence[str]) -> dict[str, Wish]:
    wishes: dict[str, Wish] = dict.fromkeys(sheet.detected.keep_spellings, "keep")
    wishes.update(dict.fromkeys(sheet.detected.merge_spellings, "merge"))
    for name in wishes:
        if name not in names:
            raise InputError(
                sentences(
                    msg(
                        "There is no column named {name} whose spellings could be kept apart or "
                        "merged.",
                        name=quoted(name),
                    ),
                    suggestion(name, names),
                )
            )
    return wishes


def interpret(sheet: Sheet, cells: Mapping[str, Texts | Column]) -> tuple[dict[str, Column], str]:
    """The columns, and the file's decimal mark."""
    wishes = _wishes(sheet, list(cells))

    def begun(name: str) -> Interpretation | Column:
        raw = cells[name]
        if isinstance(raw, Column):
            return raw
        return whole_numbers(raw) or Interpretation(raw, wishes.get(name))

    parts = dict(zip(cells, each(begun, list(cells)), strict=True))
    shown = Counter(p.evident_mark for p in parts.values() if isinstance(p, Interpretation))
    given, is_shown = sheet.detected.decimal, shown["."] != shown[","]
    mark = given or (max(".,", key=shown.__getitem__) if is_shown else sheet.usual_mark)

    def finished(name: str) -> Column:
        part = parts[name]
        if isinstance(part, Column):
            return replace(part, name=name)
        column = part.column(name, mark, given=bool(given), shown_elsewhere=is_shown)
        return with_factor_levels(column, part.levels) if part.levels else column

    return {name: finished(name) for name in cells}, mark
