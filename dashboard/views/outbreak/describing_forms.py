"""The outbreak by time, place and person. The forms share their outcome and frequencies."""

from dataclasses import replace

from dashboard.views.describing.description_form import description_fields
from dashboard.views.outbreak.curve_form import curve_fields
from dashboard.views.outbreak.symptom_columns import symptom_columns
from dashboard.widgets.forms import column_roles
from dashboard.widgets.forms.data_form import DataForm
from dashboard.widgets.forms.form import Job
from dashboard.widgets.forms.other_table import with_column_from_table
from dashboard.widgets.forms.source import Source
from dashboard.widgets.text import Unfinished
from epicore.messages import msg

_AGE = replace(
    column_roles.ANY, telling=(r"(age|âge|edad|idade)( (in )?(years?|group|band|ans|años|anos))?",)
)
_SEX = replace(column_roles.GROUPING, telling=(r"(sex|gender|sexe|sexo)( .*)?",))
_DEATH = replace(column_roles.GROUPING, telling=("died|dead|death|outcome|vital status",))
_POPULATIONS = {
    "": msg("Everyone is in the line list"),
    "column": msg("In a column"),
    "table": msg("In another table"),
}


def _with_outcome(source: Source, command: str) -> DataForm:
    form = source.form(command)
    form.outcome()
    return form


def _own(form: DataForm, name: str) -> DataForm:
    """For the fields that belong to one view, which no example of another view fills in."""
    return replace(form, fields=form.fields.within(name), preset={})


def _ending(form: DataForm) -> Job:
    with form.folded() as more:
        more.level()
        more.frequency()
    form.rows()
    return form.job()


def overall(source: Source) -> Job:
    return _ending(_with_outcome(source, "attackrates"))


def curve(source: Source) -> Job:
    form = source.form("epicurve")
    everyone = not form.preset.get("case") and "onset" in form.preset
    if not form.fields.flag("everyone", msg("Everyone with an onset is a case"), everyone):
        form.outcome()
    curve_fields(replace(form, fields=form.fields.within("curve")))
    return _ending(form)


def by_place(source: Source) -> Job:
    form = _with_outcome(source, "attackrates")
    own = _own(form, "place")
    if not (places := own.several_columns("by")):
        raise Unfinished(msg("Choose the column with the place or group."))
    way = own.fields.pick("populations", msg("The people at risk"), _POPULATIONS, "")
    if way == "column":
        own.column("population", column_roles.NUMBER)
    elif way == "table":
        joined = with_column_from_table(
            own, "population", msg("Population"), usual=places, all_rows=True
        )
        form = replace(form, data=joined.data)
    return _ending(form)


def description(source: Source) -> Job:
    form, outcome = source.form("dtable"), source.form("cstable")
    if column := replace(outcome, problems=form.problems).column("case", column_roles.OUTCOME):
        form.give("by", column.name)
    description_fields(replace(form, fields=form.fields.within("description")))
    return _ending(form)


def pyramid(source: Source) -> Job:
    form = _with_outcome(source, "pyramid")
    own = _own(form, "pyramid")
    with own.side_by_side():
        own.column("age", _AGE)
        own.column("by", _SEX)
    own.number("width")
    return _ending(form)


def symptoms(source: Source) -> Job:
    form = _with_outcome(source, "symptoms")
    _own(form, "symptoms").several_columns(
        "columns", start=symptom_columns(form.data, form.given.get("case", ""))
    )
    if "columns" not in form.given:
        form.ask(msg("Choose the columns with the symptoms."))
    return _ending(form)


def fatality(source: Source) -> Job:
    form = _with_outcome(source, "cfr")
    own = _own(form, "fatality")
    own.coded_column("outcome", _DEATH, ("died", "survived"))
    own.several_columns("by")
    return _ending(form)
