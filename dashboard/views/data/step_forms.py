"""A small form for each kind of step. Each returns the command that it has built."""

from collections.abc import Callable

from dashboard.views.data import date_forms, table_forms
from dashboard.views.data.step_fields import new_name, one_column
from dashboard.widgets.components.grid import GridColumn, Layout, draw_grid, grid_rows
from dashboard.widgets.fields import Fields
from dashboard.widgets.forms import column_roles
from dashboard.widgets.forms.condition import clause_fields, condition_fields
from dashboard.widgets.forms.level_fields import fields_for
from dashboard.widgets.forms.source import with_steps
from dashboard.widgets.forms.typed_numbers import checked_list, typed_number
from dashboard.widgets.forms.variable_settings import listed_columns
from dashboard.widgets.text import Unfinished, hint, shown, small
from epicore import InputError
from epicore.dataset.categories import folded, plain
from epicore.dataset.dataset import Dataset
from epicore.messages import Message, as_label, english, listed, msg, plural, quoted
from epicore.project.session import split_command
from epicore.project.step_wording import step_in_words
from epicore.steps.registry import STEPS
from epicore.syntax.kinds import VALUES, VARIABLES, Numlist, write_value
from epicore.syntax.recoding import write_numbering
from epicore.syntax.scanner import quote, unquote, write_name

_CUTS = {True: msg("At points that I give"), False: msg("Into groups of equal size")}
_VALUE = GridColumn("name", msg("Value"), is_text=True, fixed=True)


def _missing_codes(fields: Fields, data: Dataset) -> str:
    names = fields.several("columns", msg("Columns"), column_roles.suitable(data, column_roles.ANY))
    codes = fields.text(
        "codes", msg("Codes that mean missing"), placeholder=msg('9 99 or "not known"')
    )
    if not (names and codes):
        raise Unfinished(msg("Choose the columns, and type their codes."))
    values = VALUES.check(VALUES.read(codes), msg("The codes"))
    return f"mvdecode {VARIABLES.write(tuple(names))}, mv({VALUES.write(values)})"


def _bands(fields: Fields, data: Dataset) -> str:
    column = one_column(fields, data, column_roles.NUMBER)
    if fields.switch("how", msg("Cut"), _CUTS, True):
        text = fields.text(
            "points",
            msg("Each band starts at"),
            placeholder="20, 40, 60",
            help=msg("20, 40, 60 gives under 20, 20–39, 40–59 and 60 or more."),
        )
        name = new_name(fields, data, f"{column.name}_band")
        if not text:
            raise Unfinished(msg("Type the points to cut at."))
        points = Numlist().check(checked_list(text, msg("The points")), msg("Each point"))
        how = f"at({Numlist().write(points)}) open"
    else:
        groups = fields.pick("groups", msg("Groups"), {n: str(n) for n in range(2, 21)}, 4)
        name, how = new_name(fields, data, f"{column.name}_band"), f"group({groups})"
    return f"egen {name} = cut({write_name(column.name)}), {how}"


def _categories(fields: Fields, data: Dataset) -> str:
    column = one_column(fields, data, column_roles.GROUPING)
    found, own = column.categories, fields_for(fields, column)
    values = {as_label(text): value for value, text in column_roles.values_of(column).items()}
    start = [{"name": text, "new": found.label(at)} for at, text in enumerate(values)]
    rows = grid_rows(own, start)
    small(msg("Values with the same new name are merged. One with no name becomes missing."))
    layout = Layout(
        [_VALUE, GridColumn("new", msg("New name"), True)],
        movable=True,
        clearable=False,
        row_names=list(values),
    )
    draw_grid(own, layout, rows)
    merged: dict[str, tuple[str, list[str]]] = {}
    for row in rows:
        label = " ".join(row.get("new", "").split())
        merged.setdefault(folded(label), (label, []))[1].append(write_value(values[row["name"]]))
    _, dropped = merged.pop("", ("", []))
    rules = [
        f"({' '.join(sources)} = {code} {quote(label)})"
        for code, (label, sources) in enumerate(merged.values(), 1)
    ] + [f"({' '.join(dropped)} = .)"] * bool(dropped)
    name = new_name(fields, data, f"{column.name}_new")
    return f"recode {write_name(column.name)} {' '.join(rules)}, generate({name})"


def _combination(fields: Fields, data: Dataset) -> str:
    names = fields.several(
        "columns", msg("Columns"), column_roles.suitable(data, column_roles.GROUPING)
    )
    if len(names) < 2:
        raise Unfinished(msg("Choose two or more columns."))
    name = new_name(fields, data, "_".join(names))
    return f"egen {name} = group({VARIABLES.write(tuple(names))})"


def _rows(fields: Fields, data: Dataset) -> str:
    if condition := condition_fields(fields, data):
        return f"keep if {condition}"
    raise Unfinished(msg("Say which rows to keep."))


def _weight(fields: Fields, data: Dataset) -> str:
    options = {"": msg("None: the same weight for all")} | column_roles.suitable(
        data, column_roles.GROUPING
    )
    if not (stratum := fields.pick("column", msg("Strata"), options, "")):
        weight = typed_number(fields.text("weight", msg("Weight"), "1"), msg("The weight"))
        return f"generate {new_name(fields, data, 'standard')} = {plain(weight)}"
    column = data.variables[stratum]
    own, values = fields_for(fields, column), column_roles.values_of(column)
    rows = grid_rows(own, [{"name": as_label(text)} for text in values.values()])
    draw_grid(
        own,
        Layout(
            [_VALUE, GridColumn("weight", msg("Weight"))],
            clearable=False,
            row_names=list(values.values()),
        ),
        rows,
    )
    name = new_name(fields, data, "standard")
    if not all(row.get("weight", "").strip() for row in rows):
        raise Unfinished(msg("Type or paste a weight for each stratum."))
    weights = (
        typed_number(row["weight"], msg("The weight of {name}", name=quoted(row["name"])))
        for row in rows
    )
    return write_numbering(stratum, values, weights, name)


def _typed(fields: Fields, data: Dataset) -> str:
    step = fields.text("step", msg("Command"), placeholder="generate bmi = weight / height^2")
    if not step:
        raise Unfinished(msg("Type one of {steps}.", steps=", ".join(STEPS)))
    if split_command(step)[0] not in (*STEPS, "by", "bysort"):
        raise InputError(
            msg(
                "A step starts with one of {steps}. Analyses go on the Command page.",
                steps=", ".join(STEPS),
            )
        )
    return step


def _copies(fields: Fields, data: Dataset) -> str:
    options = column_roles.suitable(data, column_roles.ANY)
    names = fields.several(
        "columns", msg("Rows that are alike in"), options, placeholder=msg("Every column")
    )
    step = "duplicates drop"
    if names:
        # Rows that lack an identifier are not thereby the same person.
        known = ", ".join(write_name(name, in_formula=True) for name in names)
        step += f" {listed_columns(data, names)} if !missing({known}), force"
    count = len(data) - len(with_steps(data, step))
    small(
        plural(
            "The first of each is kept, and {count} row would go.",
            "The first of each is kept, and {count} rows would go.",
            count,
        )
    )
    return step


def _fewer_columns(fields: Fields, data: Dataset) -> str:
    if names := fields.several("columns", msg("Columns"), column_roles.shown_names(data)):
        return f"drop {listed_columns(data, names)}"
    raise Unfinished(msg("Choose the columns to drop."))


def _code_prefixes(fields: Fields, data: Dataset) -> str:
    column = one_column(fields, data, column_roles.ANY)
    typed = fields.text(
        "starts",
        msg("Yes if the code starts with"),
        placeholder="J12, J13, J18",
        help=msg("Capitals and small letters are alike. A blank code stays missing."),
    )
    name = new_name(fields, data, f"{column.name}_yes")
    if not (starts := typed.upper().replace(",", " ").split()):
        raise Unfinished(msg("Type the first letters of the codes."))
    text = f"upper(trim({write_name(column.name, in_formula=True)}))"
    tests = ", ".join(f"substr({text}, 1, {len(start)}) == {quote(start)}" for start in starts)
    step = f"generate {name} = any({tests})"
    hint(step_in_words(step, data, with_steps(data, step)))
    return step


def _case_classes(fields: Fields, data: Dataset) -> str:
    small(
        msg("Each person gets the surest class that fits. On the curve, stack by the new column.")
    )
    conditions = {
        shown(label): " & ".join(
            clause_fields(fields.within(english(label)), data, label, msg("And"))
        )
        for label in (msg("Confirmed"), msg("Probable"), msg("Possible"))
    }
    name, given = new_name(fields, data, "classification"), [c for c in conditions if conditions[c]]
    if not given:
        raise Unfinished(msg("Say what makes a case of at least one class."))
    steps = [
        f"{'replace' if at else 'generate'} {name} = {quote(label)} if {conditions[label]}"
        for at, label in enumerate(reversed(given))
    ]
    column = with_steps(data, *steps).variable(unquote(name))
    found = column.categories
    hint(
        listed(
            msg("{value} ×{number}", value=found.label(at), number=found.frequencies[at])
            for at in range(len(found))
        )
    )
    held = [label for label in given if found.find(label)]
    return "\n".join(
        [*steps, *[f"meaning {name}, order({VALUES.write(tuple(held))})"] * (len(held) > 1)]
    )


CASE_DEFINITION = msg("Define a case")
STEP_FORMS: dict[Message, Callable[[Fields, Dataset], str]] = {
    CASE_DEFINITION: date_forms.case_definition,
    msg("Class cases as confirmed, probable or possible"): _case_classes,
    msg("Add columns from another table"): table_forms.add_columns,
    msg("Add rows from another table"): table_forms.add_rows,
    msg("Declare codes as missing"): _missing_codes,
    msg("Cut a number into bands"): _bands,
    msg("Merge, rename or order categories"): _categories,
    msg("Combine columns into one"): _combination,
    msg("Time between two dates"): date_forms.time_between,
    msg("Age at a date"): date_forms.age_at,
    msg("Week, month or year of a date"): date_forms.period_of,
    msg("Join a date and a time"): date_forms.date_with_time,
    msg("Keep only some rows"): _rows,
    msg("Drop repeated rows"): _copies,
    msg("Keep the first or last record of each person"): table_forms.one_record,
    msg("Make a yes/no column from codes"): _code_prefixes,
    msg("Stack columns into rows"): table_forms.stack_columns,
    msg("Summarize by group"): table_forms.summarize_groups,
    msg("Drop columns"): _fewer_columns,
    msg("Add a standard weight"): _weight,
    msg("Type a command"): _typed,
}
