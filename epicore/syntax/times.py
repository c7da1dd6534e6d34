"""The values that stset and stsplit take: a point in time, and what counts as an event."""

import math
import re
from typing import NamedTuple

from epicore.dataset.categories import Value, plain
from epicore.dataset.ordering import as_number
from epicore.dates import parsing
from epicore.errors import InputError
from epicore.messages import Text, msg, quoted
from epicore.syntax.kinds import VALUES, VARIABLE, ValueKind
from epicore.syntax.scanner import QUOTED, unquote, write_name

_TIME_WORD = re.compile(r"time(\s*=+\s*|\s+)(?=\S)")
_DATE = re.compile(r"t?d\((.*)\)")
_LISTED = re.compile(rf'((?:{QUOTED}|[^="“])+)==?(.*)', re.DOTALL)


class Fixed(NamedTuple):
    """One moment for all rows. A date counts in days since 1960."""

    time: float
    is_date: bool
    written: str


class TimeColumn(ValueKind):
    """The name of a column, or a `Fixed` moment."""

    def read(self, text: str) -> object:
        text = text.strip()
        if word := _TIME_WORD.match(text):
            text = text[word.end() :]
        if date := _DATE.fullmatch(text):
            if (day := parsing.literal_date(unquote(date[1].strip()))) is None:
                raise InputError(
                    msg("{text} is no date. Write as in td(01jan1995).", text=quoted(text))
                )
            return Fixed(day, True, text)
        number = as_number(text)
        return unquote(text) if math.isnan(number) else Fixed(number, False, plain(number))

    def check(self, value: object, what: Text) -> str | Fixed:
        return value if isinstance(value, Fixed) else VARIABLE.check(value, what)

    def write(self, value: str | Fixed) -> str:
        return value.written if isinstance(value, Fixed) else write_name(value)


class Event(NamedTuple):
    """With no values, any but zero is an event."""

    column: str
    values: tuple[Value, ...] = ()


class Failure(ValueKind):
    def read(self, text: str) -> object:
        if listed := _LISTED.fullmatch(text):
            if listed[1].rstrip().endswith(("!", "~", "<", ">")):
                raise InputError(
                    msg("failure() lists the values that are events, as in died==1 2.")
                )
            values = VALUES.check(VALUES.read(listed[2]), msg("The list of events in failure()"))
            return Event(unquote(listed[1].strip()), values)
        return Event(unquote(text.strip()))

    def check(self, value: object, what: Text) -> Event:
        assert isinstance(value, Event)
        return value._replace(column=VARIABLE.check(value.column, what))

    def write(self, value: Event) -> str:
        return write_name(value.column) + f"=={VALUES.write(value.values)}" * bool(value.values)


MOMENT = TimeColumn()
NEVER = Fixed(math.inf, False, ".")


class LastTime(TimeColumn):
    """A moment; or with `time .`, none, so that the follow-up goes on after an event."""

    def read(self, text: str) -> object:
        found = super().read(text)
        return NEVER if found == "." else found

    def write(self, value: str | Fixed) -> str:
        return f"time {super().write(value)}"
