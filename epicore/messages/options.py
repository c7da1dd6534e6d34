"""The parts of a message that differ between a command and the form that stands for it."""

from collections.abc import Mapping
from dataclasses import dataclass

from epicore.messages.message import Message, Text, words
from epicore.messages.punctuation import joined_message, quoted


@dataclass(frozen=True)
class _OptionName:
    name: str
    spelling: str

    def __str__(self) -> str:
        return self.spelling


@dataclass(frozen=True)
class _CommandHint:
    text: Text

    def __str__(self) -> str:
        return words(self.text)


def option(name: str, spelling: str = "") -> Message:
    """An option as a value of a message: `cases()` in a command, and its label on a form.

    Give the spelling of one that takes no brackets.
    """
    return joined_message([_OptionName(name, spelling or f"{name}()")], "")


def command_hint(sentence: Text) -> Message:
    """A sentence for those who type commands, which a form leaves out."""
    return joined_message([_CommandHint(sentence)], "")


def in_form_words(text: Text, labels: Mapping[str, Text]) -> Text:
    """With each option called by the label of its field, and no hint on what to type."""

    def change(value: object) -> object:
        if isinstance(value, _OptionName) and value.name in labels:
            return quoted(labels[value.name])
        return "" if isinstance(value, _CommandHint) else value

    return text.mapped(change) if isinstance(text, Message) else text
