"""A sheet's columns, each interpreted with what the others show of the decimal mark."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Self

from epicore.data.dataset import Column
from epicore.data.reading.columns import Interpretation
from epicore.data.reading.raw import Sheet, Texts
from epicore.data.reading.spellings import Wish
from epicore.errors import InputError, quoted, suggestion


def wishes_of(sheet: Sheet, names: Sequence[str]) -> dict[str, Wish]:
    wishes: dict[str, Wish] = dict.fromkeys(sheet.detected.keep_spellings, "keep")
    wishes.update(dict.fromkeys(sheet.detected.merge_spellings, "merge"))
    for name in wishes:
        if name not in names:
            raise InputError(
                f"There is no column named {quoted(name)} whose spellings could be kept apart or "
                f"merged.{suggestion(name, names)}"
            )
    return wishes


def interpret(sheet: Sheet, cells: Mapping[str, Texts | Column]) -> tuple[dict[str, Column], str]:
    wishes = wishes_of(sheet, list(cells))
    parts = {
        name: interpretation(sheet, column, wishes.get(name)) for name, column in cells.items()
    }
    mark = DecimalMark.of(sheet, parts.values())
    return {name: mark.column(name, part) for name, part in parts.items()}, mark.sign


def interpretation(sheet: Sheet, cells: Texts | Column, wish: Wish) -> Interpretation | Column:
    if isinstance(cells, Column):
        return cells
    return Interpretation(cells, wish, expects_points=sheet.usual_mark == ".")


@dataclass(frozen=True)
class DecimalMark:
    """The file's decimal mark, and on what grounds."""

    sign: str
    is_given: bool
    is_shown: bool

    @classmethod
    def of(cls, sheet: Sheet, parts: Iterable[Interpretation | Column]) -> Self:
        shown = Counter(part.evident_mark for part in parts if isinstance(part, Interpretation))
        given, is_shown = sheet.detected.decimal, shown["."] != shown[","]
        sign = given or (max(".,", key=shown.__getitem__) if is_shown else sheet.usual_mark)
        return cls(sign, bool(given), is_shown)

    def column(self, name: str, part: Interpretation | Column) -> Column:
        if isinstance(part, Column):
            return replace(part, name=name)
        return part.column(name, self.sign, given=self.is_given, shown_elsewhere=self.is_shown)
