"""Numbers as people type and paste them."""

import math
import re

from epicore import InputError
from epicore.dataset.ordering import as_number
from epicore.messages import Text, msg, quoted

_GROUPED = re.compile(r"[1-9]\d{0,2}([, '’])\d{3}(\1\d{3})*(\.\d*)?")
_POINT_GROUPED = re.compile(r"[1-9]\d{0,2}(\.\d{3})+(,\d+)?")


def typed_number(text: str, what: Text, *, whole: bool = False) -> float:
    """1,250 and 1 250 are thousands, and 0,25 has a decimal comma."""
    text = " ".join(text.replace("−", "-").split())
    if _GROUPED.fullmatch(text):
        digits = re.sub("[, '’]", "", text)
    elif _POINT_GROUPED.fullmatch(text) and ("," in text or text.count(".") > 1):
        digits = text.replace(".", "").replace(",", ".")
    elif _POINT_GROUPED.fullmatch(text) and whole:
        raise InputError(
            msg(
                "{what} must be a whole number. If {text} means {whole}, leave out the point.",
                what=what,
                text=quoted(text),
                whole=text.replace(".", ""),
            )
        )
    else:
        digits = re.sub(r"(?<=\d) (?=\d{3}\b)", "", text).replace(",", ".")
    number = as_number(digits)
    if not math.isfinite(number):
        raise InputError(msg("{what} must be a number, not {text}.", what=what, text=quoted(text)))
    return number


def checked_list(text: str, what: Text) -> str:
    """In a list a comma separates, so one that may be meant otherwise is refused."""
    if re.fullmatch(r"\d+,\d+", text):
        raise InputError(
            msg(
                "{what}: {text} could be one number or two. Write one number without a comma, or "
                "put a space after the comma.",
                what=what,
                text=quoted(text),
            )
        )
    return text
