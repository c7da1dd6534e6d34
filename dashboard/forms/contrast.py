"""What a single ratio compares: two levels of an exposure, or each step of it."""

from dashboard.forms import columns
from dashboard.forms.data_form import DataForm
from dashboard.forms.levels import level_fields
from dashboard.forms.spellings import respell
from epicore.data.dataset import Column

_ESTIMATES = {True: "The trend, per unit", False: "Two levels compared"}


def contrast_fields(form: DataForm, exposure: Column) -> None:
    values, fields = columns.values_of(exposure), form.fields.within(exposure.name)
    if columns.is_pair(form.data, exposure):
        form.coding([exposure], "exposed", "unexposed")
    elif fields.switch("trend", "Estimate", _ESTIMATES, exposure.categories.ordered):
        with form.folded("Order and scores") as folded:
            level_fields(folded, exposure)
    else:
        first, *_, last = values
        for name in ("exposed", "base"):
            respell(fields, name, exposure)
        with form.side_by_side():
            exposed = fields.pick("exposed", "Exposed level", values, last)
            form.give("compare", [exposed, fields.pick("base", "Reference level", values, first)])
