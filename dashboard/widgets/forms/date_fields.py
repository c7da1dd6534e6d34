"""Dates on a form: typing one, and asking which of day and month comes first in a column."""

import numpy as np
import pandas as pd
import streamlit as st

from dashboard.server.visits import workspace
from dashboard.widgets.fields import Fields
from dashboard.widgets.forms.variable_settings import say
from dashboard.widgets.text import Unfinished, hint, literal, problem
from epicore import InputError
from epicore.dataset.column import Column
from epicore.dataset.dataset import Dataset
from epicore.dates import calendar
from epicore.dates.parsing import ORDERS, OrderQuestion, literal_date
from epicore.messages import Text, msg, quoted
from epicore.messages.dates import long_date
from epicore.project.model import OWN
from epicore.syntax.scanner import write_name

TIME_UNITS = {
    "hours": msg("Hours"),
    "days": msg("Days"),
    "weeks": msg("Weeks"),
    "months": msg("Months"),
    "years": msg("Years"),
}
ORDER_LABELS = {"dmy": msg("Day first"), "mdy": msg("Month first"), "ymd": msg("Year first")}


def order_question(column: Column) -> tuple[Text, dict[Text, str]]:
    """The question, and for each answer the words on its button and its command."""
    assert isinstance(column.cells, pd.Categorical)
    written = column.written
    orders = [order for order in ORDERS if order != "ymd" or written.has_short_year.any()]
    each = np.array([written.by_order[order] for order in orders])
    is_open = column.is_held & written.is_possible & ~written.starts_with_year
    at = int(np.argmax(is_open * (1 + (abs(each[0] - each[1]) > 0))))
    answers: dict[Text, str] = {}
    for order, day in zip(orders, each[:, at], strict=True):
        label = ORDER_LABELS[order]
        if not np.isnan(day):
            date = long_date(pd.Timestamp(calendar.as_text(np.floor(day))))
            label = msg("{order}: {date}", order=label, date=date)
        answers[label] = f"meaning {write_name(column.name)}, dates({order})"
    text = quoted(column.cells.categories[at])
    return msg(
        "In {name}, which comes first in a date such as {text}?",
        name=quoted(column.name),
        text=text,
    ), answers


def settle_order(fields: Fields, data: Dataset, column: Column) -> str:
    """The column's order. Where that is open it is asked, and the form waits for the answer."""
    try:
        return data.dated(column).order
    except OrderQuestion:
        question, answers = order_question(column)
    if fields.drawn:
        hint(question)
        with st.container(horizontal=True):
            chosen = [
                c for label, c in answers.items() if st.button(literal(label), key=fields.key(c))
            ]
        if chosen:
            try:
                say(workspace().source(OWN), chosen)
            except InputError as error:
                problem(error)
            else:
                st.rerun()
    raise Unfinished(
        msg("Say whether the day or the month comes first in {name}.", name=quoted(column.name))
    )


def date_field(fields: Fields, name: str, label: Text, order: str = "", start: str = "") -> str:
    """The date as a formula needs it, or nothing while the field is empty."""
    text = fields.text(name, label, start, placeholder="2006-11-12")
    if not text:
        return ""
    if (day := literal_date(text, order)) is None:
        raise InputError(
            msg(
                "“{label}” must be a date such as 2006-11-12, not {text}.",
                label=label,
                text=quoted(text),
            )
        )
    moment = pd.Timestamp(calendar.as_text(day))
    month = moment.month_name()[:3].lower()
    written = f"{moment.day}{month}{moment.year}"
    return f"tc({written} {moment:%H:%M:%S})" if ":" in text else f"td({written})"


def first_and_last(data: Dataset, column: Column) -> tuple[str, str]:
    days = np.floor(np.append(data.dated(column).days[column.is_held], np.nan))
    return calendar.as_text(np.fmin.reduce(days)), calendar.as_text(np.fmax.reduce(days))
