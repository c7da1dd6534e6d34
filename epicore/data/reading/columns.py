"""Deciding what a column of text holds: numbers or categories, and which cells are missing."""

import re
import unicodedata
from contextlib import suppress
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
from numpy.typing import NDArray
from pyarrow import compute

from epicore.data.categories import Codes, code_type, looked_up, plain, tally, whole_type
from epicore.data.dataset import Column
from epicore.data.reading import spellings
from epicore.data.reading.numbers import Readings, matches
from epicore.data.reading.raw import Texts, encoded
from epicore.errors import listed, quoted
from epicore.methods.tables import Floats, Mask

MISSING = (
    *("", ".", "na", "n/a", "n.a.", "<na>", "nan", "null", "missing"),
    *("#n/a", "#div/0!", "#name?", "#null!", "#num!", "#ref!", "#value!", "#spill!", "#calc!"),
    # Excel's error values in German, French and Spanish, and Stata's extended missing values.
    *("#nv", "#wert!", "#zahl!", "#bezug!", "#valeur!", "#nombre!", "#n/d", "#¡valor!", "#¡div/0!"),
    *(f".{letter}" for letter in "abcdefghijklmnopqrstuvwxyz"),
)
PLAIN_BLANKS = ["", "NA", "."]
# Digits whose leading zero, or whose last places, a number would lose.
_IDENTIFIER = r"^(?:0[0-9]+|[-+]?[0-9]{16,})$"
_LONG = r"^[-+]?[0-9]{16,}$"
_UNTIDY = r"""[^!-~ ]|^[ "]| $|  |^="""
# As East Asian keyboards type them.
_WIDE_FIGURES = re.compile("[０-９．，－／：0-9.,/:-]+")
# Past this many different values, a column is not tidied one value at a time.
_MANY = 100_000


class Interpretation:
    """One column, read as far as it can be before the file's decimal mark is known."""

    def __init__(self, raw: Texts, wish: spellings.Wish, *, expects_points: bool) -> None:
        self.label, self.known, self.notes, self.wish = raw.label, raw.known, raw.notes, wish
        is_long = raw.codes is None and len(raw.values) >= _MANY and wish != "keep"
        self.plain = plain_numbers(raw.values, expects_points) if is_long else None
        if self.plain is None:
            values, self.codes = (
                encoded(raw.values) if raw.codes is None else (raw.values, raw.codes)
            )
            self.untrimmed, self.texts = values, _trimmed(values)
            self.missing = np.asarray(
                compute.is_in(compute.utf8_lower(self.texts), pa.array(MISSING))
            )

    @cached_property
    def readings(self) -> Readings:
        return Readings.of(self.texts, self.known)

    @cached_property
    def frequencies(self) -> NDArray[np.intp]:
        return tally(self.codes, len(self.texts))

    @cached_property
    def is_mostly_numbers(self) -> bool:
        is_number = ~np.isnan(np.fmax(*self.readings.by_mark.values()))
        words = ~is_number & ~self.missing
        if not words.any() or not is_number.any():
            return not words.any()
        return bool(self.frequencies[is_number].sum() > self.frequencies[words].sum())

    @property
    def evident_mark(self) -> str | None:
        return self.readings.evident_mark if self.plain is None and self.is_mostly_numbers else None

    @property
    def turns_on_mark(self) -> bool:
        """Whether it holds numbers such as 1,250, and nothing that shows how they are meant."""
        is_open = self.plain is None and self.is_mostly_numbers and not self.evident_mark
        return is_open and bool(self.readings.ambiguous.any())

    def column(self, name: str, mark: str, *, given: bool, shown_elsewhere: bool) -> Column:
        """`mark` is the file's decimal mark, which this column's own values can overrule."""
        if self.plain is not None:
            return Column(name, self.plain, self.label)
        if not self.is_mostly_numbers:
            return self._categories(name, self.texts, self.notes)
        own = None if given else self.evident_mark
        numbers = self.readings.numbers(own or mark, given=given)
        # A point in a file that shows no sign of decimal commas needs no remark.
        in_doubt = (
            not (given or own)
            and self.readings.ambiguous.any()
            and not (shown_elsewhere and mark == "." and not matches(self.texts, ",").any())
        )
        notes = self.notes + self.readings.note(name, own or mark, in_doubt=bool(in_doubt))
        is_identifier = matches(self.texts, _LONG if self.wish == "merge" else _IDENTIFIER)
        are_codes, said = self._are_codes(name, numbers, is_identifier)
        notes += said
        if not (are_codes or (is_identifier | (np.isnan(numbers) & ~self.missing)).any()):
            return Column(name, looked_up(_compact(numbers), self.codes), self.label, notes=notes)
        texts = self.texts.to_numpy(zero_copy_only=False)
        rewritten = ~np.isnan(numbers) & ~is_identifier
        texts[rewritten] = [
            spellings.as_code(text, number) if are_codes else plain(number)
            for text, number in zip(texts[rewritten], numbers[rewritten], strict=True)
        ]
        # A number with the wrong decimal mark must not be picked up later as one with a point.
        wrong = np.isnan(numbers) & ~np.isnan(self.readings.by_mark["."])
        texts[wrong] = [f"{text} (with a point)" for text in texts[wrong]]
        return self._categories(name, pa.array(texts, pa.string()), notes)

    def _are_codes(
        self, name: str, numbers: Floats, is_identifier: Mask
    ) -> tuple[bool, tuple[str, ...]]:
        """Whether spellings that would be one number stay apart, and a note if there are any."""
        shared = pd.Series(numbers).duplicated(keep=False).to_numpy() & ~np.isnan(numbers)
        shared = shared & ~is_identifier & (self.frequencies > 0)
        if self.wish == "merge" or not shared.any():
            return False, ()
        pairs = spellings.collisions(self.texts.filter(shared).to_pylist(), numbers[shared])
        # Programs write a whole number now as 2 and now as 2.0, unless the cell is stored as text.
        telling = [pair for pair in pairs if self.known is not None or pair[1] != f"{pair[0]}.0"]
        is_yes_no = np.isin(numbers[~np.isnan(numbers)], (0, 1)).all()
        if self.wish == "keep" or not pairs or is_yes_no:
            return bool(pairs) and self.wish == "keep", ()
        one, other = map(quoted, (telling or pairs)[0])
        start = f"In {quoted(name)}, spellings such as {one} and {other} were"
        if telling and not spellings.are_measurements(name, self.texts, numbers, telling):
            return True, (f"{start} kept apart, as codes. {spellings.HOW_TO_MERGE}",)
        return False, (f"{start} taken as one number. {spellings.HOW_TO_KEEP}",)

    def _keys(self, name: str, texts: Any) -> tuple[Any, tuple[str, ...]]:
        """What the spellings of one category share, and a note if letter case was let count."""
        if self.wish == "keep":
            return texts, ()
        if len(texts) > _MANY:
            return compute.utf8_lower(texts), ()
        written = compute.if_else(self.missing, "", texts).to_pylist()
        keys = list(map(spellings.loose, written))
        apart: dict[str, set[str]] = {}
        exact = set() if self.wish else spellings.case_matters(keys)
        for at in (at for at, key in enumerate(keys) if key in exact):
            spelling = written[at].replace(" ", "")
            apart.setdefault(keys[at], set()).add(spelling)
            keys[at] = spelling
        notes = tuple(
            f"In {quoted(name)}, {listed(map(quoted, sorted(group)), 4)} were kept apart, as "
            f"genotypes are. {spellings.HOW_TO_MERGE}"
            for group in apart.values()
            if len(group) > 1
        )
        return pa.array(keys, pa.string()), notes[:1]

    def _categories(self, name: str, texts: Any, notes: tuple[str, ...]) -> Column:
        """Spellings that differ only by spaces or letter case become the commonest of them."""
        keys, said = self._keys(name, texts)
        notes += said
        kinds, groups = encoded(compute.if_else(self.missing, "", keys))
        order = np.flatnonzero(~self.missing)
        has_variants = len(kinds) - self.missing.any() < len(order)
        if has_variants:
            order = order[np.argsort(-self.frequencies[order], kind="stable")]
        used, first = np.unique(groups[order], return_index=True)
        chosen = order[first]
        lookup: Codes = np.full(len(kinds), -1, dtype=code_type(len(used)))
        lookup[used] = np.arange(len(used))
        if has_variants and self.wish != "keep":
            others = np.setdiff1d(order, chosen)
            written, taken = self.untrimmed.take(others), texts.take(chosen[lookup[groups[others]]])
            # One number in two forms has its own note, and a cell's type is no spelling.
            differs = np.asarray(compute.not_equal(written, taken))
            differs = differs & np.isnan(Readings.of(taken).by_mark["."])
            pairs = [
                f"{quoted(written[at].as_py())} as {quoted(taken[at].as_py())}"
                for at in np.flatnonzero(differs)[:4]
            ]
            notes += (
                f"In {quoted(name)}, spellings that differ only by spaces or letter case were "
                f"taken as one: {listed(pairs, 3)}. {spellings.HOW_TO_KEEP}",
            ) * bool(pairs)
        names = pd.Index(texts.take(chosen).to_pandas())
        return Column(
            name,
            pd.Categorical.from_codes(looked_up(lookup[groups], self.codes), names, validate=False),
            self.label,
            notes=notes,
        )


def tidy(text: str) -> str:
    """Without stray or invisible spaces, or the quotation marks of ="007"."""
    text = " ".join(re.sub("[\u200b\u200e\u200f\u2060\ufeff\xad]", "", text).split())
    if _WIDE_FIGURES.fullmatch(text):
        return unicodedata.normalize("NFKC", text)
    wrapped = re.fullmatch(r'=?"([^"]*)"', text)
    return unicodedata.normalize("NFC", wrapped[1].strip() if wrapped else text)


def _trimmed(values: Any) -> Any:
    untidy: Mask = matches(values, _UNTIDY)
    if not untidy.any():
        return values
    tidied = pa.array(map(tidy, values.filter(untidy).to_pylist()), pa.string())
    return compute.replace_with_mask(values, pa.array(untidy), tidied)


def plain_numbers(values: Any, expects_points: bool) -> NDArray[Any] | None:
    """A column of numbers in their plainest form, which needs no tidying."""
    blank = compute.is_in(values, pa.array(PLAIN_BLANKS))
    values = compute.if_else(blank, None, values) if compute.any(blank).as_py() else values
    has_points = bool(compute.any(compute.match_substring(values[:100], ".")).as_py())
    for kind in (pa.int64(), pa.float64())[has_points : 1 + expects_points]:
        with suppress(pa.ArrowInvalid):
            compute.cast(values[:1000], kind)  # a failure is far quicker on a few
            numbers = compute.cast(values, kind)
            from_zero = values.filter(compute.starts_with(values, "0"))
            may_be_codes = kind != pa.int64() and (_is_padded(values) or _has_letter(values))
            if may_be_codes or matches(from_zero, "^0[0-9xX]").any():
                return None
            return _compact_plain(numbers)
    return None


def _has_letter(values: Any) -> bool:
    """As the batch 10E2 has. Programs write a power of ten with a sign."""
    return bool(compute.any(compute.match_substring_regex(values, "[eE][0-9]")).as_py())


def _is_padded(values: Any) -> bool:
    """Whether some end in a needless zero and others have fewer places, as 1.10 and 1.1 do."""
    padded = values.filter(compute.ends_with(values, "0"))
    if not matches(padded, r"\.[0-9]+0$").any():
        return False
    places = compute.subtract(compute.binary_length(values), compute.find_substring(values, "."))
    return bool(compute.count_distinct(places).as_py() > 1)


def _compact_plain(values: Any) -> NDArray[Any] | None:
    """From Arrow's numbers. None if some are so long that they may be identifiers."""
    numbers = np.asarray(values)
    largest = max(float(np.fmax.reduce(numbers)), -float(np.fmin.reduce(numbers)))
    if largest >= 1e15:
        return None
    return numbers.astype(whole_type(int(largest))) if numbers.dtype.kind == "i" else numbers


def _compact(numbers: Floats) -> NDArray[Any]:
    """Whole numbers in the smallest type that holds them: a column can have millions of rows."""
    if (numbers % 1 == 0).all() and (largest := abs(numbers).max(initial=0)) < 2**31 - 1:
        return numbers.astype(whole_type(int(largest)))
    return numbers
