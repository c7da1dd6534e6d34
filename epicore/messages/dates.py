"""Dates in words, with the names of the months and the order of the parts left to each language."""

from datetime import date, datetime

from epicore.messages.message import Message, msg, msg_in

_MONTHS = (
    (msg("January"), msg_in("abbreviated month", "Jan")),
    (msg("February"), msg_in("abbreviated month", "Feb")),
    (msg("March"), msg_in("abbreviated month", "Mar")),
    (msg("April"), msg_in("abbreviated month", "Apr")),
    (msg("May"), msg_in("abbreviated month", "May")),
    (msg("June"), msg_in("abbreviated month", "Jun")),
    (msg("July"), msg_in("abbreviated month", "Jul")),
    (msg("August"), msg_in("abbreviated month", "Aug")),
    (msg("September"), msg_in("abbreviated month", "Sep")),
    (msg("October"), msg_in("abbreviated month", "Oct")),
    (msg("November"), msg_in("abbreviated month", "Nov")),
    (msg("December"), msg_in("abbreviated month", "Dec")),
)
WEEKDAY_NAMES = (
    msg("Sunday"),
    msg("Monday"),
    msg("Tuesday"),
    msg("Wednesday"),
    msg("Thursday"),
    msg("Friday"),
    msg("Saturday"),
)


def short_month(day: date) -> Message:
    return _MONTHS[day.month - 1][1]


def long_date(day: date) -> Message:
    """As in 18 April 1940."""
    return msg(
        "{day} {month} {year:d}", day=day.day, month=_MONTHS[day.month - 1][0], year=day.year
    )


def long_date_and_time(moment: datetime) -> Message:
    """As in 18 April 1940, 19:30."""
    return msg("{date}, {time}", date=long_date(moment), time=f"{moment:%H:%M}")
