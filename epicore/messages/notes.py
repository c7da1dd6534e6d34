"""What a result, a step or a reader has to tell the user beside its numbers."""

from dataclasses import dataclass, fields
from enum import Enum, auto
from typing import Any, LiteralString, Self

from epicore.messages.message import Message


class Severity(Enum):
    # Listed with the full tables.
    NOTE = auto()
    # Also repeated under the paper table.
    FOOTNOTE = auto()
    # It could change a reader's decision, and so stands above the tables.
    WARNING = auto()


@dataclass(frozen=True, kw_only=True)
class Note(Message):
    """A message that code can recognise by `code`, `values` and `severity`, whatever its words."""

    code: str
    severity: Severity = Severity.NOTE

    @classmethod
    def of(cls, message: Message, **own: Any) -> Self:
        return cls(**{field.name: getattr(message, field.name) for field in fields(Message)}, **own)

    @property
    def is_warning(self) -> bool:
        return self.severity is Severity.WARNING


def note(code: LiteralString, message: Message) -> Note:
    """`code` names the kind of note, in lower case with hyphens: "zero-cell"."""
    return Note.of(message, code=code)


def footnote(code: LiteralString, message: Message) -> Note:
    """As `note`, for one that the paper table repeats."""
    return Note.of(message, code=code, severity=Severity.FOOTNOTE)


def warning(code: LiteralString, message: Message) -> Note:
    """As `note`, for one that must be seen."""
    return Note.of(message, code=code, severity=Severity.WARNING)
