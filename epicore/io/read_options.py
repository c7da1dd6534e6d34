"""What can be said about how to read a file, and what the reader says back."""

import codecs
from collections.abc import Mapping
from dataclasses import dataclass, field

from epicore.dataset.dataset import Dataset
from epicore.errors import InputError
from epicore.messages import Message, msg, quoted

_SWITCHES = (
    "keep_total",
    "drop_total",
    "keep_footnotes",
    "drop_hidden",
    "fill_merged",
    "keep_subheaders",
)


@dataclass(frozen=True)
class ReadOptions:
    """None leaves a choice to be detected."""

    sheet: str | int | None = None
    encoding: str | None = None
    separator: str | None = None
    decimal: str | None = None
    header: int | None = None
    keep_total: bool = False
    drop_total: bool = False
    keep_footnotes: bool = False
    drop_hidden: bool = False
    fill_merged: bool = True
    # Names of columns. One name, or a list of them, is taken too.
    keep_spellings: tuple[str, ...] = ()
    merge_spellings: tuple[str, ...] = ()
    keep_subheaders: bool = False

    def __post_init__(self) -> None:
        separator, header = self.separator, self.header
        if not isinstance(self.sheet, str | int | None):
            raise InputError(
                msg(
                    "The sheet must be a name or a position, not {sheet}.", sheet=quoted(self.sheet)
                )
            )
        if separator is not None and not (
            isinstance(separator, str)
            and len(separator) == 1
            and separator.isascii()
            and separator not in '"\r\n\0'
        ):
            raise InputError(
                msg(
                    "The separator must be one character, such as ; or a tab, not {separator}.",
                    separator=quoted(separator),
                )
            )
        if self.decimal not in (None, ".", ","):
            raise InputError(
                msg(
                    "The decimal mark must be a point or a comma, not {decimal}.",
                    decimal=quoted(self.decimal),
                )
            )
        if header is not None and not (type(header) is int and 0 <= header <= 10_000):
            raise InputError(
                msg(
                    "The header must be a row's number, or 0 for none, not {header}.",
                    header=quoted(header),
                )
            )
        self._check_switches()
        self._check_spellings()
        try:
            if self.encoding is not None:
                codecs.lookup(self.encoding)
                "a".encode(self.encoding)
        except (LookupError, TypeError, ValueError):
            raise InputError(
                msg(
                    "{encoding} is no known encoding. Try utf-8 or cp1252.",
                    encoding=quoted(self.encoding),
                )
            ) from None

    def _check_switches(self) -> None:
        for name in _SWITCHES:
            if (value := getattr(self, name)) not in (True, False, None):
                raise InputError(
                    msg(
                        "{name} must be True or False, not {value}.", name=name, value=quoted(value)
                    )
                )
        if self.keep_total and self.drop_total:
            raise InputError(msg("Rows of totals cannot be both kept and left out. Choose one."))

    def _check_spellings(self) -> None:
        for option in ("keep_spellings", "merge_spellings"):
            given = getattr(self, option)
            names = (given,) if isinstance(given, str) else () if given is None else given
            if not isinstance(names, list | tuple) or not all(isinstance(n, str) for n in names):
                raise InputError(
                    msg(
                        "{option} must be names of columns, not {given}.",
                        option=option,
                        given=quoted(given),
                    )
                )
            object.__setattr__(self, option, tuple(names))
        if both := set(self.keep_spellings) & set(self.merge_spellings):
            raise InputError(
                msg(
                    "The spellings of {name} cannot be both kept apart and merged.",
                    name=quoted(min(both)),
                )
            )


@dataclass(frozen=True, eq=False)
class Reading:
    dataset: Dataset
    # The choices that were made, given or not. Those that do not apply are None.
    detected: ReadOptions
    sheets: tuple[str, ...]
    # A few words on each choice, and on the rows that were dropped.
    summary: tuple[Message, ...]
    # The switches of `ReadOptions` that this file gives a use for.
    switches: frozenset[str] = frozenset()
    # Where the code page is in doubt, a few words as each of the likely ones reads them.
    readings: Mapping[str, str] = field(default_factory=dict)
