"""A command's arguments and options, declared once.

Validation, the parser, the echoed command, the Python signatures and the dashboard's labels and
help all draw on these declarations.
"""

from collections.abc import Container, Mapping
from dataclasses import dataclass
from functools import cached_property
from types import MappingProxyType
from typing import Any, Literal

from epicore import messages
from epicore.errors import InputError
from epicore.messages import (
    Message,
    Text,
    command_hint,
    joined,
    listed,
    msg,
    quoted,
    sentences,
    suggestion,
)
from epicore.syntax.kinds import FLAG, VARIABLE, Condition, Numlist, RowRange, ValueKind
from epicore.syntax.scanner import pieces


@dataclass(frozen=True)
class Option:
    """An argument or an option. `label` is its name in plain words, for forms and messages."""

    name: str
    kind: ValueKind
    label: Text
    help: Text = ""
    default: Any = None
    # The shortest abbreviation. It is declared, so that a new option cannot take it away.
    short: str = ""
    # Options that cannot be given with this one.
    conflicts: tuple[str, ...] = ()
    # Options of which at least one must be given with this one.
    needs: tuple[str, ...] = ()
    required: bool = False
    # Where it is written: among the options, before the comma, inside by(), or before a colon.
    place: Literal["options", "qualifier", "by", "prefix"] = "options"

    @property
    def spelling(self) -> str:
        """The option as Stata's manual writes it."""
        if self.place == "qualifier":
            return f"[{self.name}=]" if self.kind is VARIABLE else self.name
        return self.name if self.kind is FLAG else f"{self.name}()"

    @property
    def named(self) -> Message:
        """For a message: its spelling, which a form turns into its label."""
        return messages.option(self.name, self.spelling)

    def is_called(self, word: str) -> bool:
        return self.name.startswith(word) and word.startswith(self.short or self.name)


def argument(
    name: str, kind: ValueKind, label: Text, help: Text = "", *, required: bool = True
) -> Option:
    return Option(name, kind, label, help, required=required)


IF = Option(
    "if", Condition(), msg("Rows to use"), msg("A condition, such as age >= 50."), place="qualifier"
)
IN = Option(
    "in",
    RowRange(),
    msg("Range of rows"),
    msg("Rows by position, such as 1/50."),
    place="qualifier",
)
FWEIGHT = Option(
    "fweight",
    VARIABLE,
    msg("Frequency of each row"),
    msg("A column that says how many times each row counts."),
    place="qualifier",
)
PWEIGHT = Option(
    "pweight",
    VARIABLE,
    msg("Sampling weight"),
    msg("A column that says how many of the population each row stands for."),
    conflicts=("fweight",),
    place="qualifier",
)
QUALIFIERS = (IF, IN, FWEIGHT)


@dataclass(frozen=True, eq=False)
class Syntax:
    """The form of one command."""

    name: str
    arguments: tuple[Option, ...]
    options: tuple[Option, ...]

    @cached_property
    def declared(self) -> Mapping[str, Option]:
        return {option.name: option for option in (*self.arguments, *self.options)}

    @property
    def usage(self) -> str:
        names = (a.name if a.required else f"[{a.name}]" for a in self.arguments)
        return " ".join((self.name, *names))

    def request(self, given: Mapping[str, object]) -> "Request":
        """Check values by name. None, and False for a flag, mean not given."""
        values = {}
        for name, value in given.items():
            if name not in self.declared:
                raise self.unknown(name)
            option = self.declared[name]
            if value is not None:
                checked = option.kind.check(value, self._what(option))
                if checked is not False:
                    values[name] = checked
        for option in self.declared.values():
            if option.name in values:
                self._check_company(option, values)
            elif option.required:
                raise InputError(
                    sentences(
                        msg("{what} is missing.", what=self._what(option)),
                        command_hint(msg("The form is: {usage}", usage=self.usage)),
                    )
                )
        request = Request(self, MappingProxyType(values))
        pieces(request.text)  # a request too long to be typed again is refused now
        return request

    def among(self, given: Mapping[str, object], columns: Container[str]) -> dict[str, object]:
        """Values from Python or a form, in which a column's whole name means that column."""
        return {
            name: self.declared[name].kind.among(value, columns) if name in self.declared else value
            for name, value in given.items()
        }

    def unknown(self, word: str) -> InputError:
        names = [option.name for option in self.options if option.place != "qualifier"]
        offer = (
            msg("Its options are {names}.", names=listed(names, most=len(names))) if names else ""
        )
        return InputError(
            sentences(
                msg("{command} has no option {word}.", command=self.name, word=quoted(word)),
                suggestion(word, names),
                offer,
            )
        )

    def _what(self, option: Option) -> Text:
        """The subject of a message: the label, and for those who type, the option's name."""
        if option in self.arguments:
            return option.label
        return joined([option.label, command_hint(f", {option.spelling},")], "")

    def _check_company(self, option: Option, values: Mapping[str, object]) -> None:
        for other in option.conflicts:
            if other in values:
                raise InputError(
                    msg(
                        "{option} and {other} cannot be used together. Leave one out.",
                        option=option.named,
                        other=self.declared[other].named,
                    )
                )
        if option.needs and not any(other in values for other in option.needs):
            wanted = [
                quoted(other.label) if other in self.arguments else other.named
                for other in map(self.declared.get, option.needs)
                if other is not None
            ]
            raise InputError(
                msg(
                    "{option} can only be used with {others}.",
                    option=option.named,
                    others=listed(wanted, joiner="or"),
                )
            )


@dataclass(frozen=True, eq=False)
class Request:
    """A command with checked values."""

    syntax: Syntax
    given: Mapping[str, Any]

    def __getitem__(self, name: str) -> Any:
        """The value given, or else the default. None if the command has no such option."""
        if name in self.given:
            return self.given[name]
        option = self.syntax.declared.get(name)
        return None if option is None else option.default

    @cached_property
    def text(self) -> str:
        """The command that makes this request again."""
        before = " ".join(map(self._as_option, self._placed("prefix")))
        head = [self.syntax.name.replace(":", f", {before}:") if before else self.syntax.name]
        for option in self.syntax.arguments:
            if option.name in self.given:
                text = self._written(option)
                several = isinstance(option.kind, Numlist) and len(self.given[option.name]) > 1
                head.append(f"({text})" if several else text)
        for option, form in (
            (IF, "if {}"),
            (IN, "in {}"),
            (FWEIGHT, "[fweight={}]"),
            (PWEIGHT, "[pweight={}]"),
        ):
            if option.name in self.given:
                head.append(form.format(self._written(option)))
        tail = " ".join(map(self._as_option, self._placed("options")))
        return " ".join(head) + (f", {tail}" if tail else "")

    def _placed(self, place: str) -> list[Option]:
        return [o for o in self.syntax.options if o.place == place and o.name in self.given]

    def _written(self, option: Option) -> str:
        return option.kind.write(self.given[option.name])

    def _as_option(self, option: Option) -> str:
        if option.kind is FLAG:
            return option.name
        inner = self._placed("by") if option.name == "by" else []
        text = ", ".join((self._written(option), *(flag.name for flag in inner)))
        return f"{option.name}({text})" if text else option.name
