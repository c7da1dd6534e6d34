"""What a single ratio compares: two levels of an exposure, or each step of it."""

from dashboard.widgets.forms import column_roles
from dashboard.widgets.forms.data_form import DataForm
from dashboard.widgets.forms.level_fields import level_fields
from dashboard.widgets.forms.saved_spellings import respell
from epicore.dataset.column import Column
from epicore.messages import msg

_ESTIMATES = {True: msg("The trend, per unit"), False: msg("Two levels compared")}


def contrast_fields(form: DataForm, exposure: Column) -> None:
    values, fields = column_roles.values_of(exposure), form.fields.within(exposure.name)
    if column_roles.is_pair(form.data, exposure):
        form.coding([exposure], "exposed", "unexposed")
    elif fields.switch("trend", msg("Estimate"), _ESTIMATES, exposure.categories.ordered):
        with form.folded(msg("Order and scores")) as folded:
            level_fields(folded, exposure)
    else:
        first, *_, last = values
        for name in ("exposed", "base"):
            respell(fields, name, exposure)
        with form.side_by_side():
            exposed = fields.pick("exposed", msg("Exposed level"), values, last)
            form.give(
                "compare", [exposed, fields.pick("base", msg("Reference level"), values, first)]
            )
