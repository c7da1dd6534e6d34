"""The fields that the forms of several steps share."""

from dashboard.widgets.fields import Fields
from dashboard.widgets.forms import column_roles
from dashboard.widgets.forms.source import with_steps
from dashboard.widgets.text import Unfinished
from epicore.dataset.column import Column
from epicore.dataset.dataset import Dataset
from epicore.messages import Text, msg
from epicore.syntax.scanner import write_name


def one_column(
    fields: Fields, data: Dataset, role: column_roles.Role, name: str = "column", label: Text = ""
) -> Column:
    options = column_roles.suitable(data, role)
    chosen = fields.choice(
        name, label or msg("Column"), options, None, placeholder=msg("Choose a column")
    )
    if chosen is None:
        raise Unfinished(msg("Choose a column."))
    return data.variables[chosen]


def new_name(fields: Fields, data: Dataset, stem: str) -> str:
    last = len(data.columns) + len(data.former_names) + 2
    names = (stem + (str(n) if n > 1 else "") for n in range(1, last))
    free = next(name for name in names if not data.has(name))
    return write_name(fields.text("name", msg("Name of the new column"), free) or free)


def tried(step: str, data: Dataset) -> Column:
    """The column that a step would add."""
    after = with_steps(data, step)
    return after.variables[after.columns[-1]]
