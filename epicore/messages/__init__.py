"""Everything that the program says, kept as data until it is shown.

A `Message` is one whole template with named placeholders, marked for gettext by `msg`, `plural` or
`msg_in`. A plain `str` is always the user's own text, and is never translated. `words` puts either
into the language of the moment. See "Messages" in docs/architecture.md.
"""

from epicore.messages.counts import (
    case_count,
    column_count,
    cut_short,
    event_count,
    person_count,
    row_count,
)
from epicore.messages.language import ENGLISH, Language, current_language, speaking
from epicore.messages.message import (
    Label,
    Message,
    Text,
    as_label,
    english,
    msg,
    msg_in,
    plural,
    words,
)
from epicore.messages.notes import Note, Severity, footnote, note, warning
from epicore.messages.options import command_hint, in_form_words, option
from epicore.messages.punctuation import joined, listed, quoted, sentences, suggestion

__all__ = [
    "ENGLISH",
    "Label",
    "Language",
    "Message",
    "Note",
    "Severity",
    "Text",
    "as_label",
    "case_count",
    "column_count",
    "command_hint",
    "current_language",
    "cut_short",
    "english",
    "event_count",
    "footnote",
    "in_form_words",
    "joined",
    "listed",
    "msg",
    "msg_in",
    "note",
    "option",
    "person_count",
    "plural",
    "quoted",
    "row_count",
    "sentences",
    "speaking",
    "suggestion",
    "warning",
    "words",
]
