"""The order and the trend scores of an exposure's categories."""

from collections.abc import Sequence
from dataclasses import replace
from zlib import crc32

from dashboard.widgets.components.grid import GridColumn, Layout, Row, draw_grid, grid_rows
from dashboard.widgets.fields import Fields
from dashboard.widgets.forms import column_roles
from dashboard.widgets.forms.data_form import DataForm
from dashboard.widgets.forms.typed_numbers import typed_number
from dashboard.widgets.text import small
from epicore.dataset.categories import plain
from epicore.dataset.coding import leave_out_unsure
from epicore.dataset.column import Column
from epicore.dataset.levels import order_levels
from epicore.dataset.records import Records
from epicore.messages import as_label, english, msg, quoted

SCORE = GridColumn("score", msg("Trend score"))
_LAYOUT = Layout(
    [GridColumn("name", msg("Category"), True, True), SCORE], movable=True, clearable=False
)
_MOST_SHOWN = 40


def fields_for(fields: Fields, column: Column) -> Fields:
    """For a grid with a row for each category, which starts afresh if they change."""
    categories = repr(
        (
            column.name,
            {value: english(text) for value, text in column_roles.values_of(column).items()},
        )
    )
    return fields.within(str(crc32(categories.encode(errors="replace"))))


def level_fields(form: DataForm, column: Column) -> None:
    if not form.offers("levels") or len(column.categories) > _MOST_SHOWN or len(column.strays):
        return
    values = {
        as_label(text): value
        for value, text in column_roles.values_of(column, with_unsure=False).items()
    }
    fields, natural = fields_for(form.fields, column), [{"name": text} for text in values]
    rows = [row for row in grid_rows(fields, natural) if row.get("name") in values]
    order = [values[row["name"]] for row in rows]
    records = Records(form.data)
    records.require(column)
    leave_out_unsure(records, column)
    is_given = order != list(values.values()) or any(row.get("score") for row in rows)
    if not is_given and order_levels(records, column).scores is None:
        is_given = fields.flag("in order", msg("The categories below are in order, lowest first"))
    automatic = order_levels(records, column, order if is_given else None).scores
    usual = [] if automatic is None or len(automatic) != len(rows) else automatic.tolist()
    if fields.drawn:
        small(msg("Move a category with its arrow, or type a score of your own."))
    draw_grid(fields, replace(_LAYOUT, row_names=list(values)), rows, score_hints(usual))
    if is_given:
        form.give("levels", order)
        with form.checking():
            form.give("scores", typed_scores(rows, usual))


def score_hints(usual: Sequence[float]) -> dict[str, str]:
    return {f"{at}-score": plain(score) for at, score in enumerate(usual)}


def typed_scores(rows: Sequence[Row], usual: Sequence[float]) -> list[float]:
    """Nothing if none is typed. Otherwise an empty cell has the score that it shows."""
    if not any(row.get("score", "").strip() for row in rows):
        return []
    return [
        typed_number(
            row.get("score", "").strip() or plain(score),
            msg("The score of {name}", name=quoted(row["name"])),
        )
        for row, score in zip(rows, usual, strict=True)
    ]
