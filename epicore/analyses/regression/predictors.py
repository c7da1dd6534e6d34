"""How each column enters a model: as a number, or as categories with a reference."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from epicore.analyses.common.level_counts import reference_level
from epicore.dataset.categories import code_type, plain
from epicore.dataset.coding import Coding, check_number_term
from epicore.dataset.column import Column
from epicore.dataset.levels import order_levels
from epicore.dataset.records import Records
from epicore.dataset.side_names import column_name, level_label, name_side
from epicore.errors import InputError
from epicore.messages import Message, Text, as_label, listed, msg, note, quoted, warning
from epicore.presentation.group_names import Group, GroupRole, among_level
from epicore.syntax.terms import Part


@dataclass(frozen=True, eq=False)
class Predictor:
    """A column's value in each row in use: a number, or a place among `labels`."""

    column: Column
    values: NDArray[Any]
    labels: Sequence[str] | None = None
    base: int = 0

    @cached_property
    def ends(self) -> tuple[float, float]:
        return float(self.values.min()), float(self.values.max())

    @cached_property
    def is_two_valued(self) -> bool:
        return bool(((self.values == self.ends[0]) | (self.values == self.ends[1])).all())

    @cached_property
    def groups(self) -> Sequence[str] | None:
        """The names of its categories, or of the two values of a number that are one unit apart."""
        if self.labels is not None or self.ends[1] - self.ends[0] != 1 or not self.is_two_valued:
            return self.labels
        if not (self.column.is_text or self.column.value_labels):
            return [plain(end) for end in self.ends]
        found = self.column.categories
        return [found.label(int(np.argmax(found.numbers_or_answers == end))) for end in self.ends]

    def label(self, level: int | None) -> str:
        title = self.column.title
        if level is None or self.labels is None:
            return title
        return as_label(level_label(title, self.labels[level]))

    def among(self, level: int) -> Message:
        """One of its groups in a sentence, by the user's phrase if there is one."""
        assert self.groups is not None
        if side := self.column.categories.find(self.groups[level]):
            return Group(GroupRole.EXPOSED, name_side(self.column, np.array(side))).among
        return among_level(self.column.title, self.groups[level])

    @property
    def at_reference(self) -> Text:
        """The condition under which an interaction with this predictor adds nothing."""
        if self.labels is not None:
            return msg(
                "{title} is {value}",
                title=column_name(self.column),
                value=quoted(self.labels[self.base]),
            )
        zero = self.column.categories.find(0.0) if self.column.value_labels else []
        if self.column.is_text:
            zero = np.flatnonzero(self.column.categories.numbers_or_answers == 0).tolist()
        value = quoted(self.column.categories.label(zero[0])) if zero else 0
        return msg("{title} is {value}", title=column_name(self.column), value=value)


def read_predictors(
    parts: Sequence[Part], records: Records, codings: Sequence[Coding]
) -> dict[Part, Predictor]:
    """Parts that enter in the same way share one predictor, however they are written."""
    # A reference category given anywhere holds for that column everywhere.
    based: dict[str, Part] = {}
    for part in parts:
        if (part.rule or part.base is not None) and based.setdefault(part.name, part) != part:
            raise InputError(
                msg(
                    "{based} and {part} give {name} two reference categories. Keep one.",
                    based=based[part.name],
                    part=part,
                    name=quoted(part.name),
                )
            )
    shared: dict[tuple[str, bool], Predictor] = {}
    found = {}
    for part in dict.fromkeys(parts):
        column = records.data.variable(part.name)
        coding = next((each for each in codings if each.column is column), None)
        is_number = coding is None and _enters_as_number(part, column, records)
        if is_number and not part.prefix:
            check_number_term(records, column)
        if (key := (part.name, is_number)) not in shared:
            if coding is not None:
                shared[key] = _coded(coding, based.get(part.name), records)
            elif is_number:
                shared[key] = _number(column, records)
            else:
                shared[key] = _categories(column, based.get(part.name, part), records)
        found[part] = shared[key]
    return found


def is_said_to_be_categories(column: Column) -> bool:
    said = column.meaning
    is_implied = said.has_sides or bool(said.order) or said.reference is not None
    return said.kind != "number" and (bool(said.kind) or is_implied)


def _enters_as_number(part: Part, column: Column, records: Records) -> bool:
    records.refuse_strays(column)
    if not part.prefix and is_said_to_be_categories(column):
        return False
    if part.prefix or not column.is_text:
        return part.prefix != "i"
    return not np.isnan(column.categories.numbers_or_answers[records.present(column)]).any()


def _coded(coding: Coding, based: Part | None, records: Records) -> Predictor:
    if based is not None:
        raise InputError(
            msg(
                "{based} gives a reference category, and so does the coding of the exposure. Keep "
                "one.",
                based=based,
            )
        )
    found = coding.column.categories
    labels = [
        as_label(listed(found.labels(side), len(side), "or")) for side in (coding.no, coding.yes)
    ]
    return Predictor(coding.column, coding.is_yes(records).view(np.int8), labels)


def _number(column: Column, records: Records) -> Predictor:
    predictor, name = Predictor(column, records.numbers(column)), quoted(column.name)
    if not (predictor.is_two_valued and set(predictor.ends) <= {0, 1}):
        records.note(
            note(
                "per-unit",
                msg("{name} enters as a number, so its ratio is for one unit more.", name=name),
            )
        )
    for code, score in column.scores.items():
        if code != score and (predictor.values == code).any():
            records.note(
                warning(
                    "open-band",
                    msg(
                        "{name} enters as a number, and its open band {band} counts as {code}, "
                        "which distorts the slope. Enter it as categories.",
                        name=name,
                        band=quoted(column.value_labels.get(code, plain(code))),
                        code=plain(code),
                    ),
                )
            )
    if column.value_labels and predictor.is_two_valued and np.ptp(predictor.ends) == 1:
        low, high = map(column.categories.described, map(int, records.present(column)))
        records.note(
            note(
                "reference",
                msg(
                    "The ratio for {name} sets {high} against {low}.", name=name, high=high, low=low
                ),
            )
        )
    return predictor


def _categories(column: Column, part: Part, records: Records) -> Predictor:
    levels = order_levels(records, column)
    codes = levels.codes(records)
    if len(levels) == 1:
        records.note(
            note(
                "one-category",
                msg(
                    "{name} has one category in the rows in use, so it adds nothing.",
                    name=quoted(column.name),
                ),
            )
        )
    base = reference_level(levels, part, records)
    return Predictor(column, codes.astype(code_type(len(levels))), levels.labels, base)
