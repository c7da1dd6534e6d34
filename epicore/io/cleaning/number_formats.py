"""Reading numbers as people write them: with either decimal mark, and grouped in thousands."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pyarrow as pa
from pyarrow import compute

from epicore.messages import Note, msg, note, quoted, sentences
from epicore.methods.tables import Floats, Mask

OTHER_MARK = {".": ",", ",": "."}


def _pattern(mark: str) -> str:
    groups = (f"(?:[{sign}][0-9]{{3}})+" for sign in (OTHER_MARK[mark], " ", "'’"))
    # The last form is the Indian one: 12,34,567.
    grouped = rf"[1-9][0-9]{{0,2}}(?:{'|'.join(groups)})|[1-9][0-9]?(?:,[0-9]{{2}})+,[0-9]{{3}}"
    digits = rf"(?:[0-9]+|{grouped})(?:[{mark}][0-9]*)?|[{mark}][0-9]+"
    return rf"^[-+−]?(?:{digits})(?:[eE][-+]?[0-9]{{1,3}})?$"


def matches(texts: Any, pattern: str) -> Mask:
    return np.asarray(compute.match_substring_regex(texts, pattern), dtype=np.bool_)


def _parse(texts: Any, mark: str) -> Floats:
    fits = matches(texts, _pattern(mark))
    bare = compute.replace_substring_regex(texts.filter(fits), f"[{OTHER_MARK[mark]} '’]|^[+]", "")
    bare = compute.replace_substring(compute.replace_substring(bare, ",", "."), "−", "-")
    numbers = np.full(len(texts), np.nan)
    numbers[fits] = compute.cast(bare, pa.float64())
    return np.where(np.isfinite(numbers), numbers, np.nan)


@dataclass(frozen=True, eq=False)
class Readings:
    """Some trimmed texts as numbers under each decimal mark, with NaN where they are none."""

    texts: Any
    by_mark: dict[str, Floats]

    @classmethod
    def of(cls, texts: Any, known: Floats | None = None) -> "Readings":
        point = _parse(texts, ".")
        comma = _parse(texts, ",") if matches(texts, "[.,]").any() else point
        if known is not None:
            point, comma = (np.where(np.isnan(known), each, known) for each in (point, comma))
        return cls(texts, {".": point, ",": comma})

    def only_with(self, mark: str) -> Mask:
        return ~np.isnan(self.by_mark[mark]) & np.isnan(self.by_mark[OTHER_MARK[mark]])

    @property
    def ambiguous(self) -> Mask:
        point, comma = self.by_mark.values()
        return np.asarray(abs(point - comma) > 0)

    @property
    def evident_mark(self) -> str | None:
        """The mark that these texts show by themselves, if they do."""
        points, commas = (np.count_nonzero(self.only_with(mark)) for mark in ".,")
        return None if points == commas else "." if points > commas else ","

    def numbers(self, mark: str, *, given: bool) -> Floats:
        """A few values with the other mark are read too, unless that leaves any in doubt."""
        if given or self.ambiguous.any():
            return self.by_mark[mark]
        return np.where(
            np.isnan(self.by_mark[mark]), self.by_mark[OTHER_MARK[mark]], self.by_mark[mark]
        )

    def note(self, name: str, mark: str, *, in_doubt: bool) -> tuple[Note, ...]:
        """What was decided, wherever another reading was possible."""
        mixed = self.only_with(".").any() and self.only_with(",").any()
        shown = self.ambiguous if in_doubt else self.only_with(",") & (mixed or mark == ",")
        if not shown.any():
            return ()
        at = int(np.argmax(shown))
        number = self.by_mark[mark if in_doubt else ","][at]
        said = [
            msg(
                "In {name}, {text} was read as {number:.15g}.",
                name=quoted(name),
                text=quoted(self.texts[at].as_py()),
                number=number,
            )
        ]
        if in_doubt:
            other = self.by_mark[OTHER_MARK[mark]][at]
            said.append(
                msg("If it means {number:.15g}, read the file with a decimal comma.", number=other)
                if mark == "."
                else msg(
                    "If it means {number:.15g}, read the file with a decimal point.", number=other
                )
            )
        return (note("decimal-mark", sentences(*said)),)
