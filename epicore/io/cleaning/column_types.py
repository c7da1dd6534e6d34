"""Deciding what a column of text holds: numbers or categories, and which cells are missing."""

import re
import unicodedata
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
from numpy.typing import NDArray
from pyarrow import compute

from epicore.dataset.answer_words import as_yes_no
from epicore.dataset.categories import Codes, code_type, looked_up, plain, tally, whole_type
from epicore.dataset.column import Column
from epicore.io.cleaning import value_spellings
from epicore.io.cleaning.number_formats import Readings, matches
from epicore.io.raw_table import Texts, encoded
from epicore.messages import Note, listed, msg, note, quoted, sentences
from epicore.methods.tables import Floats, Mask

MISSING = (
    *("", ".", "na", "n/a", "n.a.", "<na>", "nan", "null", "missing"),
    *("#n/a", "#div/0!", "#name?", "#null!", "#num!", "#ref!", "#value!", "#spill!", "#calc!"),
    # Excel's error values in German, French and Spanish, and Stata's extended missing values.
    *("#nv", "#wert!", "#zahl!", "#bezug!", "#valeur!", "#nombre!", "#n/d", "#¡valor!", "#¡div/0!"),
    *(f".{letter}" for letter in "abcdefghijklmnopqrstuvwxyz"),
)
# Digits whose leading zero, or whose last places, a number would lose.
_LONG_DIGITS = 16
_LONG = rf"^[-+]?[0-9]{{{_LONG_DIGITS},}}$"
_IDENTIFIER = rf"^0[0-9]+$|{_LONG}"
_UNTIDY = r"""[^!-~ ]|^[ "]| $|  |^="""
# As East Asian keyboards type them.
_WIDE_FIGURES = re.compile("[０-９．，－／：0-9.,/:-]+")


class Interpretation:
    """One column, read as far as it can be before the file's decimal mark is known."""

    def __init__(self, raw: Texts, wish: value_spellings.Wish) -> None:
        self.label, self.known, self.notes, self.wish = raw.label, raw.known, raw.notes, wish
        self.levels = raw.levels
        values, self.codes = encoded(raw.values) if raw.codes is None else (raw.values, raw.codes)
        self.untrimmed, self.texts = values, _trimmed(values)
        self.are_distinct = raw.codes is None and self.texts is values
        self.missing = np.asarray(compute.is_in(compute.utf8_lower(self.texts), pa.array(MISSING)))
        self.readings = Readings.of(self.texts, self.known)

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
        return self.readings.evident_mark if self.is_mostly_numbers else None

    def column(self, name: str, mark: str, *, given: bool, shown_elsewhere: bool) -> Column:
        """`mark` is the file's decimal mark, which this column's own values can overrule."""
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
            value_spellings.as_code(text, number) if are_codes else plain(number)
            for text, number in zip(texts[rewritten], numbers[rewritten], strict=True)
        ]
        # A number with the wrong decimal mark must not be picked up later as one with a point.
        wrong = np.isnan(numbers) & ~np.isnan(self.readings.by_mark["."])
        texts[wrong] = [f"{text} (with a point)" for text in texts[wrong]]
        return self._categories(name, pa.array(texts, pa.string()), notes)

    def _are_codes(
        self, name: str, numbers: Floats, is_identifier: Mask
    ) -> tuple[bool, tuple[Note, ...]]:
        """Whether spellings that would be one number stay apart, and a note if there are any."""
        shared = pd.Series(numbers).duplicated(keep=False).to_numpy() & ~np.isnan(numbers)
        shared = shared & ~is_identifier & (self.frequencies > 0)
        if self.wish == "merge" or not shared.any():
            return False, ()
        pairs = value_spellings.collisions(self.texts.filter(shared).to_pylist(), numbers[shared])
        # Programs write a whole number now as 2 and now as 2.0, unless the cell is stored as text.
        telling = [pair for pair in pairs if self.known is not None or pair[1] != f"{pair[0]}.0"]
        is_yes_no = np.isin(numbers[~np.isnan(numbers)], (0, 1)).all()
        if self.wish == "keep" or not pairs or is_yes_no:
            return bool(pairs) and self.wish == "keep", ()
        one, other = map(quoted, (telling or pairs)[0])
        said = {"name": quoted(name), "one": one, "other": other}
        if telling and not value_spellings.are_measurements(name, self.texts, numbers, telling):
            kept = msg(
                "In {name}, spellings such as {one} and {other} were kept apart, as codes.", **said
            )
            return True, (note("spellings-kept", sentences(kept, value_spellings.HOW_TO_MERGE)),)
        merged = msg(
            "In {name}, spellings such as {one} and {other} were taken as one number.", **said
        )
        return False, (note("spellings-merged", sentences(merged, value_spellings.HOW_TO_KEEP)),)

    def _groups(self, name: str, texts: Any) -> tuple[Codes, tuple[Note, ...]]:
        """A number that the spellings of one category share, and a note if case was let count."""
        written = compute.if_else(self.missing, "", texts)
        if self.wish == "keep":
            return encoded(written)[1], ()
        loose = value_spellings.loose(written)
        # Different texts that are all in one letter case have nothing to merge.
        is_one_case = written.equals(loose) or written.equals(compute.ascii_upper(loose))
        if is_one_case and self.are_distinct and texts is self.texts:
            return np.arange(len(texts), dtype=code_type(len(texts))), ()
        kinds, groups = encoded(loose)
        if self.wish or len(kinds) - self.missing.any() == np.count_nonzero(~self.missing):
            return groups, ()
        keys = loose.to_pylist()
        apart: dict[str, set[str]] = {}
        exact = value_spellings.case_matters(keys)
        for at in (at for at, key in enumerate(keys) if key in exact):
            spelling = written[at].as_py().replace(" ", "")
            apart.setdefault(keys[at], set()).add(spelling)
            keys[at] = spelling
        notes = tuple(
            note(
                "kept-apart",
                msg(
                    "In {name}, {group} were kept apart, as genotypes are. {how_to_merge}",
                    name=quoted(name),
                    group=listed(map(quoted, sorted(group)), 4),
                    how_to_merge=value_spellings.HOW_TO_MERGE,
                ),
            )
            for group in apart.values()
            if len(group) > 1
        )
        return encoded(pa.array(keys, pa.string()))[1], notes[:1]

    def _categories(self, name: str, texts: Any, notes: tuple[Note, ...]) -> Column:
        """Spellings that differ only by spaces or letter case become the commonest of them.

        Of yes, YES and Yes, it is Yes.
        """
        groups, said = self._groups(name, texts)
        notes += said
        order = np.flatnonzero(~self.missing)
        has_variants = np.bincount(groups[order]).max(initial=0) > 1
        if has_variants:
            words = texts.take(order).to_pylist()
            is_tidy = np.array([word.istitle() and as_yes_no(word) is not None for word in words])
            order = order[np.lexsort((-self.frequencies[order], ~is_tidy))]
        used, first = np.unique(groups[order], return_index=True)
        chosen = order[first]
        lookup: Codes = np.full(len(groups), -1, dtype=code_type(len(used)))
        lookup[used] = np.arange(len(used))
        if has_variants and self.wish != "keep":
            others = np.setdiff1d(order, chosen)
            written, taken = self.untrimmed.take(others), texts.take(chosen[lookup[groups[others]]])
            # One number in two forms has its own note, and a cell's type is no spelling.
            differs = np.asarray(compute.not_equal(written, taken))
            differs = differs & np.isnan(Readings.of(taken).by_mark["."])
            pairs = [
                msg(
                    "{spelling} as {other}",
                    spelling=quoted(written[at].as_py()),
                    other=quoted(taken[at].as_py()),
                )
                for at in np.flatnonzero(differs)[:4]
            ]
            notes += (
                note(
                    "merged-spellings",
                    msg(
                        "In {name}, spellings that differ only by spaces or letter case were "
                        "taken as one: {pairs}. {how_to_keep}",
                        name=quoted(name),
                        pairs=listed(pairs, 3),
                        how_to_keep=value_spellings.HOW_TO_KEEP,
                    ),
                ),
            ) * bool(pairs)
        # The public constructor would make an object of each name, only to find them distinct.
        names = pd.Index(texts.take(chosen).to_pandas())
        kind = pd.CategoricalDtype._from_fastpath(names, False)  # type: ignore[attr-defined]
        codes = looked_up(lookup[groups], self.codes)
        cells = pd.Categorical.from_codes(codes, dtype=kind, validate=False)
        return Column(name, cells, self.label, notes=notes, keeps_spellings=self.wish == "keep")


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


def whole_numbers(raw: Texts) -> Column | None:
    """A column of digits alone, none of them an identifier's, leaves nothing to be decided."""
    if raw.codes is not None or not compute.all(compute.ascii_is_decimal(raw.values)).as_py():
        return None
    lengths = compute.binary_length(raw.values)
    is_padded = compute.and_(compute.starts_with(raw.values, "0"), compute.greater(lengths, 1))
    if compute.max(lengths).as_py() >= _LONG_DIGITS or compute.any(is_padded).as_py():
        return None
    numbers = np.asarray(compute.cast(raw.values, pa.int64()))
    return Column("", _compact(numbers), raw.label, notes=raw.notes)


def _compact(numbers: NDArray[Any]) -> NDArray[Any]:
    """Whole numbers in the smallest type that holds them: a column can have millions of rows."""
    is_whole = numbers.dtype.kind == "i" or (numbers % 1 == 0).all()
    if is_whole and (largest := abs(numbers).max(initial=0)) < 2**31 - 1:
        return numbers.astype(whole_type(int(largest)))
    return numbers.astype(np.float64, copy=False)
