"""A command's options as fields. Labels, help and conflicts come from its declaration."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import Any, Self

import streamlit as st

from dashboard.widgets.fields import Fields
from dashboard.widgets.forms.typed_numbers import checked_list, typed_number
from dashboard.widgets.text import Markdown, Unfinished
from epicore import InputError
from epicore.dataset.categories import plain
from epicore.dataset.dataset import Dataset
from epicore.messages import Text, joined, msg, sentences
from epicore.syntax.declaration import Option, Request, Syntax
from epicore.syntax.kinds import Number


def field_labels(syntax: Syntax) -> dict[str, Text]:
    """What a form calls each option, for `in_form_words`."""
    return {name: option.label for name, option in syntax.declared.items()}


@dataclass(frozen=True, eq=False)
class Job:
    """What a filled form asks for."""

    request: Request
    data: Dataset | None = None
    # The query of a link that reopens a calculator.
    link: str = ""
    # Where the numbers come from, as long as they are a published example.
    example: Text = ""
    # A command that follows the model, and whose result is then the one shown.
    after: str = ""

    @property
    def command(self) -> str:
        return f"quietly {self.request.text}\n{self.after}" if self.after else self.request.text


@dataclass(frozen=True, eq=False)
class Form:
    """A field is left out if the command lacks it, or the fields before it rule it out."""

    syntax: Syntax
    fields: Fields
    # The values that the form opens with: an example's, a link's or another page's.
    preset: Mapping[str, Any] = field(default_factory=dict)
    given: dict[str, Any] = field(default_factory=dict)
    # These wait until the whole form is drawn.
    problems: list[InputError] = field(default_factory=list)

    def request(self) -> Request:
        if self.problems:
            raise self.problems[0]
        return self.syntax.request(self.given)

    def offers(self, name: str) -> bool:
        declared = self.syntax.declared
        if name not in declared:
            return False
        option = declared[name]
        return not any(
            other in option.conflicts or name in declared[other].conflicts for other in self.given
        ) and (not option.needs or any(other in self.given for other in option.needs))

    def give(self, name: str, value: object) -> None:
        if value is not None and value is not False and value not in ("", [], ()):
            self.given[name] = value

    def ask(self, sentence: Text) -> None:
        self.problems.append(Unfinished(sentence))

    @contextmanager
    def checking(self) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            self.problems.append(error)

    @contextmanager
    def folded(self, label: Text = "") -> Iterator[Self]:
        with self.fields.folded(label or msg("More options")) as fields:
            yield replace(self, fields=fields)

    @contextmanager
    def side_by_side(self) -> Iterator[None]:
        if self.fields.drawn:
            with st.container(horizontal=True):
                yield
        else:
            yield

    def described(self, name: str, label: Text = "") -> dict[str, Any]:
        option = self.syntax.declared[name]
        return {"label": label or option.label, "help": self._help(option)}

    def flag(self, name: str, label: Text = "") -> bool:
        if self.offers(name):
            default = bool(self.preset.get(name))
            self.give(name, self.fields.flag(name, default=default, **self.described(name, label)))
        return name in self.given

    def one_flag(self, key: str, label: Text, flags: Mapping[str, Text]) -> str:
        """A choice among options that exclude one another, with "" for none of them."""
        options = {name: text for name, text in flags.items() if not name or self.offers(name)}
        if len(options) < 2:
            return ""
        default = next((name for name in options if self.preset.get(name)), "")
        helps = (
            msg("{option}: {help}", option=options[n], help=self._help(self.syntax.declared[n]))
            for n in options
            if n
        )
        chosen = self.fields.pick(key, label, options, default, help=joined(helps, "\n\n"))
        if chosen:
            self.give(chosen, True)
        return chosen

    def number(self, name: str, label: Text = "", *, required: bool = False) -> None:
        """A number, or a list of them if the option takes one."""
        if not self.offers(name):
            return
        option, described = self.syntax.declared[name], self.described(name, label)
        kind, what = option.kind, described["label"]
        start = self.preset.get(name, option.default)
        text = self.fields.text(
            name, default="" if start is None else kind.write(start), **described
        )
        if not text:
            if required or option.required:
                self.ask(msg("Fill in “{label}”.", label=what))
            return
        with self.checking():
            typed = (
                typed_number(text, what, whole=kind.whole)
                if isinstance(kind, Number)
                else checked_list(text, what)
            )
            if (value := kind.check(typed, what)) != option.default:
                self.given[name] = value

    def level(self) -> None:
        self.number("level", msg("Confidence level (%)"))

    def names(self, roles: tuple[Text, ...]) -> list[str]:
        """The user's own words for cases, noncases, exposed and unexposed."""
        words = []
        presets = self.preset.get("labels") or [""] * 4
        for pair in ((0, 1), (2, 3)):
            with self.side_by_side():
                words += [
                    self.fields.text(
                        f"name {at}",
                        msg("Name for “{role}”", role=roles[at]),
                        plain(presets[at]),
                        placeholder=roles[at],
                        max_chars=60,
                    )
                    for at in pair
                ]
        if any(words):
            self.give("labels", words)
        return words

    def _help(self, option: Option) -> Text:
        if option in self.syntax.arguments:
            return option.help
        return sentences(
            option.help, msg("As a command: `{spelling}`", spelling=Markdown(option.spelling))
        )
