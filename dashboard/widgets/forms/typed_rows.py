"""The rows of a calculator's grid as checked numbers, and as a data set."""

from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress

from dashboard.widgets.components.grid import GridColumn, Row
from dashboard.widgets.forms.typed_numbers import typed_number
from dashboard.widgets.pasting.layout import RowKind
from dashboard.widgets.text import Unfinished, shown
from epicore import InputError
from epicore.dataset.categories import Value, folded
from epicore.dataset.dataset import Dataset
from epicore.messages import Text, current_language, msg, msg_in, quoted
from epicore.project.input_block import write_input
from epicore.project.session import Session
from epicore.syntax.kinds import Number, ValueKind

Numbers = dict[str, float]
_NAMES = {
    "stratum": msg_in("column name", "stratum"),
    "category": msg_in("column name", "category"),
    "row": msg_in("column name", "row"),
    "column": msg_in("column name", "column"),
    "group": msg_in("column name", "group"),
    "age": msg_in("column name", "age"),
    "exposure": msg_in("column name", "exposure"),
    "outcome": msg_in("column name", "outcome"),
}


def filled(rows: Sequence[Row], columns: Sequence[GridColumn]) -> list[Row]:
    """The rows that hold something, each with every column and a name."""
    whole = ({c.name: " ".join(row.get(c.name, "").split()) for c in columns} for row in rows)
    return [
        row | {"name": row.get("name") or str(at)}
        for at, row in enumerate(whole, 1)
        if any(row.values())
    ]


def numbers_by_name(
    rows: Sequence[Row],
    columns: Sequence[GridColumn],
    kinds: Mapping[str, ValueKind],
    row_kind: RowKind | None,
) -> dict[str, Numbers]:
    """`kinds` are by column. With no `row_kind`, messages do not name the row."""
    if not rows:
        raise Unfinished(msg("Type the counts into the table."))
    found: dict[str, Numbers] = {}
    seen = set()
    for row in rows:
        if folded(row["name"]) in seen:
            raise InputError(
                msg("Two rows are named {name}. Give each its own name.", name=quoted(row["name"]))
            )
        seen.add(folded(row["name"]))
        found[row["name"]] = {
            c.name: _number(
                row[c.name],
                kinds[c.name],
                row_kind.cell(c.label, row["name"]) if row_kind else quoted(c.label),
            )
            for c in columns
            if c.name in kinds
        }
    return found


def _number(text: str, kind: ValueKind, what: Text) -> float:
    if not text:
        raise Unfinished(msg("Fill in {what}.", what=what))
    is_whole = isinstance(kind, Number) and kind.whole
    return float(kind.check(typed_number(text, what, whole=is_whole), what))


def total(rows: Sequence[Row], *names: str) -> str:
    """For the margins of the grid. It is blank while a cell is not a number."""
    with suppress(InputError):
        texts = (row.get(name, "").strip() for row in rows for name in names)
        return current_language().marked(
            f"{sum(typed_number(text, '') for text in texts if text):,.12g}"
        )
    return ""


def typed_data(names: Sequence[str], records: Iterable[Sequence[Value]]) -> Dataset:
    """By way of an input block, so that the command shown holds the numbers."""
    session = Session()
    session.run(write_input(names, records))
    assert session.data is not None
    return session.data


def typed_name(key: str) -> str:
    """Sentences quote the name of a typed table's column, so it is in the user's language."""
    return shown(_NAMES[key])


def alcohol_bands() -> list[str]:
    """The rows of the example that the calculators of several categories share."""
    return [
        shown(msg("{amount} g/day", amount=each)) for each in ("0–39", "40–79", "80–119", "120+")
    ]
