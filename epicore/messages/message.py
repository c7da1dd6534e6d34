"""A template with its values, and how it is put into words."""

import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import lru_cache
from string import Formatter
from typing import Any, LiteralString, Self, SupportsFloat

import numpy as np

from epicore.messages.language import FOR_PROGRAMS, current_language, speaking

# Writes a value that is neither text nor a plain number, such as an estimate to be rounded.
Writer = Callable[[Any], "Text"]


@dataclass(frozen=True)
class Message:
    """Words of ours that are not yet in any language. Make one with `msg`, `plural` or `msg_in`.

    A value may be the user's text, another message, or a number. A number is grouped in thousands
    unless its placeholder has a format of its own, as `{share:.1f}` and `{year:d}` have.
    """

    template: str
    arguments: tuple[tuple[str, Any], ...] = ()
    # The template for any `count` but 1.
    plural_template: str = ""
    # Tells apart two uses of the same English words.
    context: str = ""
    # False for a template that is only placeholders and what stands between them.
    is_translated: bool = True

    @property
    def values(self) -> Mapping[str, Any]:
        return dict(self.arguments)

    def leaves(self) -> Iterator[Any]:
        """Its values and those of the messages within it, but not the messages themselves."""
        for _, value in self.arguments:
            yield from value.leaves() if isinstance(value, Message) else (value,)

    def mapped(self, change: Callable[[Any], Any]) -> Self:
        """With each of `leaves` changed."""
        arguments = (
            (name, value.mapped(change) if isinstance(value, Message) else change(value))
            for name, value in self.arguments
        )
        return replace(self, arguments=tuple(arguments))

    def with_values(self, **values: object) -> Self:
        return replace(self, arguments=_arguments({**self.values, **values}))

    def __str__(self) -> str:
        return english(self)


Text = str | Message


class Label(str):
    """Words of ours that live among the data, such as a band's name or a sample's labels.

    It is its English text to a condition or a program, and is translated only when it is shown.
    """

    message: Message


def as_label(text: Text, known_as: str = "") -> str:
    if isinstance(text, str):
        return text
    label = Label(known_as or english(text))
    label.message = text
    return label


def msg(template: LiteralString, /, **values: object) -> Message:
    """Mark a whole sentence, heading or label for translation."""
    return Message(template, _arguments(values))


def msg_in(context: LiteralString, template: LiteralString, /, **values: object) -> Message:
    """As `msg`, for words that another language may translate in more than one way."""
    return Message(template, _arguments(values), context=context)


def plural(
    one: LiteralString, several: LiteralString, count: SupportsFloat, /, **values: object
) -> Message:
    """As `msg`, in the form that goes with the number that fills `{count}`."""
    return Message(one, _arguments({"count": count, **values}), several)


def words(text: Text, writer: Writer = str) -> str:
    """Put a message into the current language. The user's own text stays as it is."""
    if not isinstance(text, Message):
        is_shown = current_language() is not FOR_PROGRAMS
        return words(text.message, writer) if isinstance(text, Label) and is_shown else text
    values = text.values
    written = [
        (before, _written(values[name], spec, writer) if name else "")
        for before, name, spec in _parsed(_template(text))
    ]
    if not text.is_translated:
        # A part that came to nothing takes its separator with it.
        written = [(before, part) for before, part in written if part]
        written[:1] = [("", part) for _, part in written[:1]]
    return "".join(before + part for before, part in written)


def english(text: Text, writer: Writer = str) -> str:
    """The words that are the same in every language: for programs, and for keys that are saved."""
    with speaking(FOR_PROGRAMS):
        return words(text, writer)


def _arguments(values: Mapping[str, object]) -> tuple[tuple[str, Any], ...]:
    return tuple(
        (name, value.item() if isinstance(value, np.generic | np.ndarray) else value)
        for name, value in values.items()
    )


def _template(message: Message) -> str:
    catalogue = current_language().catalogue
    if message.plural_template:
        count = abs(float(message.values["count"]))
        # gettext chooses by whole numbers, and every language that we have puts 1.5 with 2.
        whole = int(count) if math.isfinite(count) and count.is_integer() else 2
        return catalogue.ngettext(message.template, message.plural_template, whole)
    if message.context:
        return catalogue.pgettext(message.context, message.template)
    return catalogue.gettext(message.template) if message.is_translated else message.template


@lru_cache(maxsize=4096)
def _parsed(template: str) -> list[tuple[str, str, str]]:
    return [(text, name or "", spec or "") for text, name, spec, _ in Formatter().parse(template)]


def _written(value: object, spec: str, writer: Writer) -> str:
    if isinstance(value, str | Message):
        return words(value, writer)
    if isinstance(value, bool) or not isinstance(value, int | float):
        return words(writer(value), writer)
    is_whole = isinstance(value, float) and value.is_integer() and abs(value) < 1e16
    number = int(value) if is_whole and spec in ("", "d") else value
    return current_language().marked(format(number, spec or ","))
