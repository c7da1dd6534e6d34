"""Widgets whose values outlast a change of page, and can be read without being drawn."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import Any, TypeVar

import streamlit as st

from dashboard.server.visits import workspace
from dashboard.widgets.text import literal, shown
from epicore.messages import Text, english

T = TypeVar("T")


@dataclass(frozen=True)
class Fields:
    """A group of fields. Until the user changes one, it follows its default.

    A field's name and the keys of its options are saved in projects, and must never change.
    """

    scope: str
    drawn: bool = True

    def key(self, name: str) -> str:
        return f"{self.scope}/{name}"

    def within(self, name: str) -> "Fields":
        return replace(self, scope=self.key(name))

    def get(self, name: str, default: T) -> T:
        value: T = workspace().values.get(self.key(name), default)
        # A project file can be edited by hand, and must not break a page.
        is_unlike = isinstance(default, bool | dict) and not isinstance(value, type(default))
        return default if is_unlike else value

    def put(self, name: str, value: object) -> None:
        workspace().values[self.key(name)] = value

    def reset(self) -> None:
        workspace().forget(self.scope)

    @contextmanager
    def folded(self, label: Text, name: str = "") -> Iterator["Fields"]:
        """An expander. While it is shut, its fields cost the browser nothing."""
        if not self.drawn:
            yield self
            return
        box = st.expander(
            literal(label), key=self.key(f"fold {name or english(label)}"), on_change="rerun"
        )
        with box:
            yield replace(self, drawn=bool(box.open))

    def flag(self, name: str, label: Text, default: bool = False, **more: Any) -> bool:
        value = self.get(name, default)
        if self.drawn:
            st.checkbox(literal(label), value, **self._bound(name, value), **_worded(more))
        return value

    def text(self, name: str, label: Text, default: str = "", **more: Any) -> str:
        value = str(self.get(name, default))
        if self.drawn:
            st.text_input(
                literal(label),
                value,
                autocomplete="off",
                **self._bound(name, value),
                **_worded(more),
            )
        return value.strip()

    def lines(self, name: str, label: Text, default: str = "", **more: Any) -> str:
        value = str(self.get(name, default))
        if self.drawn:
            st.text_area(literal(label), value, **self._bound(name, value), **_worded(more))
        return value

    def choice(
        self, name: str, label: Text, options: Mapping[T, Text], default: T | None, **more: Any
    ) -> T | None:
        """A list to pick from, which may start with nothing picked."""
        value = self._among(name, options, default)
        if self.drawn:
            keys = list(options)
            index = None if value is None else keys.index(value)
            # The browser keeps the words that it shows, such as a file's name, until sent a value.
            now = None if value is None else shown(options[value])
            last = self.key(f"{name} shown as")
            if st.session_state.get(last, now) != now:
                st.session_state[self.key(name)] = value
            st.session_state[last] = now
            bound = self._bound(name, value)
            st.selectbox(literal(label), keys, index, _words(options), **bound, **_worded(more))
        return value

    def pick(self, name: str, label: Text, options: Mapping[T, Text], default: T, **more: Any) -> T:
        value = self.choice(name, label, options, default, **more)
        return default if value is None else value

    def switch(
        self, name: str, label: Text, options: Mapping[T, Text], default: T, **more: Any
    ) -> T:
        """A few choices, all in sight."""
        value = self._among(name, options, default)
        if self.drawn:
            st.segmented_control(
                literal(label),
                list(options),
                default=value,
                required=True,
                format_func=_words(options, literal),
                **self._bound(name, value),
                **_worded(more),
            )
        return default if value is None else value

    def pills(
        self, name: str, label: Text, options: Mapping[T, Text], value: T, **more: Any
    ) -> None:
        """As `switch`, for choices that may need several lines. The caller has read the value."""
        st.pills(
            literal(label),
            list(options),
            default=value,
            required=True,
            format_func=_words(options, literal),
            **self._bound(name, value),
            **more,
        )

    def several(
        self,
        name: str,
        label: Text,
        options: Mapping[T, Text],
        default: Sequence[T] = (),
        **more: Any,
    ) -> list[T]:
        value = [each for each in self.get(name, default) if each in options]
        if self.drawn:
            bound = self._bound(name, value)
            st.multiselect(
                literal(label),
                list(options),
                value,
                _words(options),
                select_all=False,
                **bound,
                **_worded(more),
            )
        return value

    def _among(self, name: str, options: Mapping[T, Text], default: T | None) -> T | None:
        candidates = (self.get(name, default), default)
        return next((each for each in candidates if each is not None and each in options), None)

    def _bound(self, name: str, value: object) -> dict[str, Any]:
        key = self.key(name)
        # Only a real difference is sent, as sending a value wipes what is being typed.
        if st.session_state.get(key, value) != value:
            st.session_state[key] = value
        return {"key": key, "on_change": lambda: self.put(name, st.session_state[key])}


def _words(options: Mapping[T, Text], write: Callable[[Text], str] = shown) -> Callable[[T], str]:
    # Streamlit calls this again between runs, when no language is set.
    texts = {option: write(text) for option, text in options.items()}
    return lambda option: texts.get(option, str(option))


def _worded(more: dict[str, Any]) -> dict[str, Any]:
    """A widget's further arguments, with its help and its placeholder put into words."""
    writers = {"help": literal, "placeholder": shown}
    return more | {name: write(more[name]) for name, write in writers.items() if more.get(name)}
