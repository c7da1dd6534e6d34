"""What can be said about how to read a file, and what the reader says back."""

import codecs
from dataclasses import dataclass

from epicore.data.dataset import Dataset
from epicore.errors import InputError, quoted


@dataclass(frozen=True)
class ReadOptions:
    """None leaves a choice to be detected."""

    sheet: str | int | None = None
    encoding: str | None = None
    separator: str | None = None
    decimal: str | None = None
    header: int | None = None
    keep_total: bool = False

    def __post_init__(self) -> None:
        separator, header = self.separator, self.header
        if not isinstance(self.sheet, str | int | None):
            raise InputError(f"The sheet must be a name or a position, not {quoted(self.sheet)}.")
        if separator is not None and not (
            isinstance(separator, str)
            and len(separator) == 1
            and separator.isascii()
            and separator not in '"\r\n\0'
        ):
            raise InputError(
                f"The separator must be one character, such as ; or a tab, not {quoted(separator)}."
            )
        if self.decimal not in (None, ".", ","):
            raise InputError(
                f"The decimal mark must be a point or a comma, not {quoted(self.decimal)}."
            )
        if header is not None and not (type(header) is int and 0 <= header <= 10_000):
            raise InputError(
                f"The header must be a row's number, or 0 for none, not {quoted(header)}."
            )
        try:
            if self.encoding is not None:
                codecs.lookup(self.encoding)
                "a".encode(self.encoding)
        except (LookupError, TypeError, ValueError):
            raise InputError(
                f"{quoted(self.encoding)} is no known encoding. Try utf-8 or cp1252."
            ) from None


@dataclass(frozen=True, eq=False)
class Reading:
    dataset: Dataset
    # The choices that were made, given or not. Those that do not apply are None.
    detected: ReadOptions
    sheets: tuple[str, ...]
    # A few words on each choice, and on the rows that were dropped.
    summary: tuple[str, ...]
