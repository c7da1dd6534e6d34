"""What a grid holds, and the words by which a pasted table may call it."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from epicore.messages import Message, Text, as_label, msg, quoted

Row = dict[str, str]
Terms = frozenset[str]
MOST_ROWS = 1000

# What a heading can mean in any layout.
YES, NO, TOTAL, UNUSED = map(as_label, (msg("Yes"), msg("No"), msg("A total"), msg("Leave it out")))


class RowKind(NamedTuple):
    """What a row of a grid stands for."""

    add: Message
    # How a message names one cell, by its column's label and its row's name.
    place: Message

    def cell(self, label: Text, name: str) -> Message:
        return self.place.with_values(label=quoted(label), name=quoted(name))


STRATUM = RowKind(msg("Add a stratum"), msg("{label} in stratum {name}"))
CATEGORY = RowKind(msg("Add a category"), msg("{label} in category {name}"))
ROW = RowKind(msg("Add a row"), msg("{label} in row {name}"))


@dataclass(frozen=True)
class Term:
    """One thing that a heading can say, such as "Exposed"."""

    name: str
    # Other words for it, separated by commas.
    words: Sequence[Text] = ()
    # The term that is meant when this one is denied: "not ill", "Ill: no".
    opposite: str = ""
    # YES or NO, if such an answer alone can stand for it.
    answer: str = ""
    # The user's own word for it, which outranks all others.
    own: str = ""


@dataclass(frozen=True)
class GridColumn:
    name: str
    label: Text
    is_text: bool = False
    fixed: bool = False
    # The names of the terms that together make its heading, if the label is not one term.
    terms: Sequence[str] = ()
    # Other whole headings for it.
    aliases: Sequence[Text] = ()
    # Only columns of one unit add up to a total.
    unit: str = ""
    # Whether a pasted table is whole without it. No total takes it in.
    optional: bool = False

    @property
    def heading(self) -> str:
        return as_label(self.label)

    @property
    def meaning(self) -> Terms:
        return frozenset(self.terms or [self.heading])


@dataclass(frozen=True)
class Square:
    """How a grid of one row is laid out as a two-way table. Its cells go row by row."""

    cells: Sequence[str]
    rows: Sequence[Text]
    columns: Sequence[Text]

    @property
    def lines(self) -> list[Sequence[str]]:
        width = len(self.columns)
        return [self.cells[at : at + width] for at in range(0, len(self.cells), width)]


@dataclass(frozen=True)
class Layout:
    """A column called "name" names the rows. Each cell of a square has two terms."""

    columns: Sequence[GridColumn]
    square: Square | None = None
    # Given if the user can add rows.
    row_kind: RowKind | None = None
    movable: bool = False
    clearable: bool = True
    vocabulary: Sequence[Term] = ()
    # How the titles begin of our own tables that show these cells, in this order.
    titles: Sequence[Text] = ()
    # The titles of our own tables that only look as if they did.
    lookalikes: Sequence[Text] = ()
    # The names of fixed rows that are our words, and so are translated.
    row_names: Sequence[Text] = ()

    @property
    def numbers(self) -> list[GridColumn]:
        return [column for column in self.columns if not column.is_text]

    @property
    def needed(self) -> list[GridColumn]:
        return [column for column in self.numbers if not column.optional]

    def column(self, name: str) -> GridColumn | None:
        return next((column for column in self.columns if column.name == name), None)
