"""Words on the page. Streamlit reads most strings as Markdown, and users' text must stay text."""

import re
from html import escape
from pathlib import Path
from typing import LiteralString

import streamlit as st

from epicore import InputError
from epicore.export.html import TABLE_CSS
from epicore.messages import Text, msg
from epicore.presentation.rounding import Display

_FOLDER = Path(__file__).parent
STYLE = f"<style>{TABLE_CSS}{(_FOLDER / 'style.css').read_text(encoding='utf-8')}</style>"
ICON = (_FOLDER / "icon.svg").read_text(encoding="utf-8")


class Unfinished(InputError):
    """The form lacks something, which is no fault."""


class Markdown(str):
    """Words that are ready for Streamlit to read as Markdown."""


def tr(template: LiteralString, /, **values: object) -> Markdown:
    """A message as the label or the help of one of Streamlit's widgets, in this run's language."""
    return literal(msg(template, **values))


def shown(text: Text) -> str:
    """For a place that takes plain text, such as a placeholder or an entry in a list."""
    return Display().text(text)


def as_html(text: Text) -> str:
    return escape(shown(text))


def literal(text: Text) -> Markdown:
    """For a widget's label or help. Whatever is the user's own is escaped."""
    if isinstance(text, str):
        return text if isinstance(text, Markdown) else _escaped(shown(text))
    return Markdown(shown(text.mapped(lambda v: literal(v) if isinstance(v, str) else v)))


def _escaped(text: str) -> Markdown:
    # Links, emoji codes and arrows form even from escaped marks, unless a joiner parts them.
    parted = re.sub(
        r"(?<=www)(?=\.)|(?=[:@]\S)|(?<=[-<>~])(?=[->=])", "\u2060", " ".join(text.split())
    )
    return Markdown(re.sub(r"[!-/:-@\[-`{-~]", r"\\\g<0>", re.sub(r":(?=\S)", ":\u2060", parted)))


def heading(title: Text, introduction: Text, *, has_result: bool = False) -> None:
    """On a narrow screen the result is below the form, so a link leads to it."""
    link = as_html(msg("Go to the result"))
    jump = f'<a class="epi-jump" href="#result">{link} ↓</a>' * has_result
    st.html(
        f'<div class="epi-heading"><h1>{as_html(title)}</h1>'
        f"<p>{as_html(introduction)}</p>{jump}</div>"
    )


def small(text: Text) -> None:
    st.html(f'<div class="epi-small">{as_html(text)}</div>')


def hint(text: Text) -> None:
    st.html(f'<div class="epi-box epi-hint" role="status">{as_html(text)}</div>')


def problem(error: InputError | Text) -> None:
    if isinstance(error, Unfinished):
        hint(error.message)
    else:
        text = error.message if isinstance(error, InputError) else error
        st.html(f'<div class="epi-box epi-problem" role="alert">{as_html(text)}</div>')


def command(text: str) -> None:
    st.code(text, language=None, wrap_lines=True)
