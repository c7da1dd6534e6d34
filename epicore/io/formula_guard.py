"""The apostrophe that keeps a spreadsheet from running a CSV file's text as a formula."""

import re

# Text with apostrophes of its own there gets one more, so that taking one off always restores it.
_LIKE_FORMULA = re.compile(r"'*\s*[-=+@]")


def with_guard(text: str) -> str:
    """As a CSV file should hold it. A lone sign is no formula."""
    return f"'{text}" if len(text) > 1 and _LIKE_FORMULA.match(text) else text


def without_guard(text: str) -> str:
    """The inverse of `with_guard`."""
    return text[1:] if with_guard(text[1:]) == text else text
