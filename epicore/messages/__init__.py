"""Everything that the program says, kept as data until it is shown.

A `Message` is one whole template with named placeholders, marked for gettext by `msg`, `plural` or
`msg_in`. A plain `str` is always the user's own text, and is never translated. `words` puts either
into the language of the moment. See "Messages" in docs/architecture.md.
"""

from epicore.messages.language import ENGLISH, Language, current_language, speaking
from epicore.messages.message import Message, Text, english, msg, msg_in, plural, words
from epicore.messages.notes import Note, Severity, note, warning
from epicore.messages.options import command_hint, in_form_words, option
from epicore.messages.punctuation import joined, listed, quoted, sentences, suggestion

__all__ = [
    "ENGLISH",
    "Language",
    "Message",
    "Note",
    "Severity",
    "Text",
    "command_hint",
    "current_language",
    "english",
    "in_form_words",
    "joined",
    "listed",
    "msg",
    "msg_in",
    "note",
    "option",
    "plural",
    "quoted",
    "sentences",
    "speaking",
    "suggestion",
    "warning",
    "words",
]
