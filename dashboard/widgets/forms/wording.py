"""A command's messages, in the words of the form that built the command."""

import re

from epicore.syntax.declaration import Syntax

_MENTION = re.compile(
    r"“[^”]*”|(?P<example>, as in \w+\([^()]*\))|(?P<by>\b(?:with|in) )?\b(?P<name>\w+)\(\)"
)


def in_form_words(message: str, syntax: Syntax) -> str:
    """With each field's label in the place of its option. What is in quotes is the user's own."""

    def worded(found: re.Match[str]) -> str:
        if found["example"]:
            is_option = found["example"][8:].partition("(")[0] in syntax.declared
            return "" if is_option else found[0]
        option = syntax.declared.get(found["name"] or "")
        if option is None:
            return found[0]
        is_place = found["by"] and not message[: found.start()].endswith("used ")
        return f"{'under ' if is_place else found['by'] or ''}“{option.label}”"

    return _MENTION.sub(worded, message)
