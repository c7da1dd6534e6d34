"""Words on the page. Streamlit reads most strings as Markdown, and users' text must stay text."""

import re
from contextlib import nullcontext
from html import escape
from pathlib import Path

import streamlit as st

from epicore import InputError
from epicore.export.html import TABLE_CSS

_FOLDER = Path(__file__).parent
STYLE = f"<style>{TABLE_CSS}{(_FOLDER / 'style.css').read_text(encoding='utf-8')}</style>"
ICON = (_FOLDER / "icon.svg").read_text(encoding="utf-8")


class Unfinished(InputError):
    """The form lacks something, which is no fault."""


def literal(text: str) -> str:
    """For a widget's label or help."""
    # Links, emoji codes and arrows form even from escaped marks, unless a joiner parts them.
    parted = re.sub(
        r"(?<=www)(?=\.)|(?=[:@]\S)|(?<=[-<>~])(?=[->=])", "\u2060", " ".join(text.split())
    )
    return re.sub(r"[!-/:-@\[-`{-~]", r"\\\g<0>", re.sub(r":(?=\S)", ":\u2060", parted))


def heading(title: str, introduction: str) -> None:
    st.html(f'<div class="epi-heading"><h1>{escape(title)}</h1><p>{escape(introduction)}</p></div>')


def small(text: str) -> None:
    st.html(f'<div class="epi-small">{escape(text)}</div>')


def hint(text: str) -> None:
    st.html(f'<div class="epi-box epi-hint" role="status">{escape(text)}</div>')


def problem(error: InputError | str) -> None:
    if isinstance(error, Unfinished):
        hint(str(error))
    else:
        st.html(f'<div class="epi-box epi-problem" role="alert">{escape(str(error))}</div>')


def command(text: str) -> None:
    # With a height of its own, the code would scroll in a part that takes no focus.
    with st.container(height=220, border=False) if text.count("\n") > 9 else nullcontext():
        st.code(text, language=None, wrap_lines=True)
