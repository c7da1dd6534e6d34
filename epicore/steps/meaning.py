"""meaning: a column's kind, the value that means yes, its order, its dates and its phrases."""

from dataclasses import replace

import numpy as np

from epicore.dataset.binary_coding import is_respelling
from epicore.dataset.categories import Value, plain
from epicore.dataset.coding import locate
from epicore.dataset.column import Column
from epicore.dataset.dataset import Dataset
from epicore.dataset.stacking import stacked, taken
from epicore.dataset.variable_settings import KINDS, Meaning
from epicore.dates import calendar
from epicore.dates.parsing import ORDERS
from epicore.errors import InputError
from epicore.messages import msg, quoted
from epicore.methods.tables import Floats
from epicore.syntax.declaration import Option, Request, Syntax, argument
from epicore.syntax.kinds import FLAG, VALUES, VARIABLES, Choice, Number, Values
from epicore.syntax.parser import parse

# What 1 January 1960 is, where a program counts days.
_DAY_NUMBERS = {"stata": 0, "excel": calendar.EXCEL_1960}
_ABOUT_VALUES = ("yes", "no", "order", "reference")
MEANING = Syntax(
    "meaning",
    (argument("columns", VARIABLES, msg("The list of columns")),),
    (
        Option("kind", Choice(tuple(KINDS)), msg("Kind")),
        Option("yes", VALUES, msg("Means yes")),
        Option("no", VALUES, msg("Means no")),
        Option("order", VALUES, msg("Order of the categories")),
        Option("reference", Values(count=1), msg("Reference category"), short="ref"),
        Option("dates", Choice((*ORDERS, *_DAY_NUMBERS)), msg("Dates"), conflicts=_ABOUT_VALUES),
        Option(
            "topyear", Number(1100, 9999, whole=True), msg("Latest year"), conflicts=_ABOUT_VALUES
        ),
        Option("phrase", VALUES, msg("Phrases for sentences")),
        Option("clear", FLAG, msg("Forget what was said before")),
    ),
)


def meaning(text: str, data: Dataset) -> Dataset:
    request = parse(MEANING, text)
    if len(request.given) == 1:
        raise InputError(msg('meaning needs an option, as in: meaning ill, yes("Y")'))
    columns = data.expand(request["columns"])
    for name in _ABOUT_VALUES:
        for value in request[name] or ():
            if not any(column.categories.find(value) for column in columns):
                locate(columns[0], value, name)
    for column in columns:
        said = _said(Meaning() if request["clear"] else column.meaning, request)
        _check(column, said, request)
        data = data.with_variable(_of_its_kind(data, replace(column, meaning=said), request))
    return data


def _said(said: Meaning, request: Request) -> Meaning:
    if request["yes"] or request["no"]:
        said = replace(said, yes=request["yes"] or (), no=request["no"] or ())
    if request["order"]:
        said = replace(said, order=request["order"], kind="ordered")
    if request["reference"]:
        said = replace(said, reference=request["reference"][0])
    if request["dates"] or request["topyear"]:
        if request["kind"] not in (None, "date"):
            raise InputError(
                msg("dates() and topyear() do not go with kind({kind}).", kind=request["kind"])
            )
        order = request["dates"] if request["dates"] in ORDERS else said.date_order
        top_year = int(request["topyear"] or said.top_year)
        said = Meaning("date", date_order=order, top_year=top_year, phrase=said.phrase)
    if phrases := request["phrase"]:
        if len(phrases) > 2:
            raise InputError(
                msg(
                    "phrase() takes what to call the column, or what to call its two groups, as "
                    'in phrase("those who ate ice cream" "those who did not").'
                )
            )
        said = said.with_phrases([" ".join(plain(phrase).split()) for phrase in phrases])
    return replace(said, kind=request["kind"] or said.kind)


def _check(column: Column, said: Meaning, request: Request) -> None:
    found = column.categories

    def named(values: tuple[Value, ...]) -> list[int]:
        return [at for value in values for at in found.find(value)]

    if both := sorted({*named(said.yes)} & {*named(said.no)}):
        raise InputError(
            msg(
                "{listing} is in both yes() and no(). Take it out of one.",
                listing=found.listing(both),
            )
        )
    order = said.order
    places = named(
        tuple(v for at, v in enumerate(order) if not is_respelling(found, v, order[:at]))
    )
    if twice := sorted({at for at in places if places.count(at) > 1}):
        raise InputError(msg("order() names {listing} twice.", listing=found.listing(twice)))
    # Among many columns one may have no yes, but it must then share their no.
    for options in (("yes", "no"), ("order",), ("reference",)):
        values = tuple(value for option in options for value in request[option] or ())
        if values and len(found) > 1 and not named(values):
            raise InputError(
                msg(
                    "{name} holds {listing}, and none of the values in {options}(). Give it a "
                    "command of its own.",
                    name=quoted(column.name),
                    listing=found.listing(),
                    options=options[0],
                )
            )


def _of_its_kind(data: Dataset, column: Column, request: Request) -> Column:
    if request["dates"] == "excel" and column.is_text and column.written.is_day_number.any():
        return column
    if request["dates"] in _DAY_NUMBERS:
        days = data.numbers(column) - _DAY_NUMBERS[request["dates"]]
        if request["dates"] == "excel":
            return _from_excel(data, column, days)
        if (wrong := ~calendar.is_day(days) & ~column.missing).any():
            raise InputError(msg("{cell} That is no day's number.", cell=data.cell(column, wrong)))
        return replace(column, cells=calendar.as_cells(days), value_labels={})
    if request["kind"] == "number" and column.is_text:
        return replace(column, cells=data.numbers(column), meaning=Meaning("number"))
    if column.meaning.kind != "date":
        return column
    if not column.is_text and request["dates"]:
        column = replace(column, value_labels={})
        column = replace(column, cells=column.categories.labelled().as_unordered())
    if not (column.is_text and column.written.is_possible.any()) and not column.missing.all():
        raise InputError(
            msg(
                "{name} holds {listing}, which are not written as dates. For numbers of days use "
                "dates(excel) or dates(stata), and for 20061112 dates(ymd).",
                name=quoted(column.name),
                listing=column.categories.listing(),
            )
        )
    return column


def _from_excel(data: Dataset, column: Column, days: Floats) -> Column:
    """A bare year stays as it is, to be asked about: as a day's number it would fall in 1905."""
    if (wrong := ~calendar.is_day(days) & ~column.missing).any():
        raise InputError(msg("{cell} That is no day's number.", cell=data.cell(column, wrong)))
    numbers = days + calendar.EXCEL_1960
    is_year = (numbers >= 1800) & (numbers <= 2100) & (numbers % 1 == 0)
    read = replace(
        column, cells=calendar.as_cells(np.where(is_year, np.nan, days)), value_labels={}
    )
    if not is_year.any():
        return read
    both = stacked([read, Column(column.name, numbers[is_year])])
    return taken(both, np.where(is_year, len(data) + np.cumsum(is_year) - 1, np.arange(len(data))))
