"""Which values of a column mean yes and which mean no. Nothing is guessed in silence."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from epicore.dataset.answer_words import contradict, label_answer, leaning
from epicore.dataset.binary_coding import evident_yes as evident_yes
from epicore.dataset.binary_coding import labels_contradict as labels_contradict
from epicore.dataset.binary_coding import named_by
from epicore.dataset.categories import Categories, Value, plain
from epicore.dataset.column import Column
from epicore.dataset.exclusions import EXCLUDED
from epicore.dataset.records import Records
from epicore.dataset.typos import bare, is_typo
from epicore.errors import InputError
from epicore.messages import (
    Message,
    Note,
    Text,
    command_hint,
    footnote,
    joined,
    msg,
    note,
    option,
    quoted,
    sentences,
    warning,
)
from epicore.methods.tables import Mask

Given = Sequence[Value] | None

_MOST_WEIGHED = 50
_INITIALS_OF_YES = ("T", "O", "S", "J", "P")


class Role(NamedTuple):
    """The names of the two options that say a coding, and what each side means."""

    yes: str
    no: str
    yes_meaning: Message
    no_meaning: Message


OUTCOME = Role("cases", "noncases", msg("a case"), msg("a noncase"))
EXPOSURE = Role("exposed", "unexposed", msg("exposed"), msg("unexposed"))


@dataclass(frozen=True, eq=False)
class Coding:
    """The categories of a column that mean yes, and those that mean no."""

    column: Column
    yes: NDArray[np.intp]
    no: NDArray[np.intp]

    @property
    def is_typed_indicator(self) -> bool:
        """Whether this is the 0/1 column of a table typed in, which needs no explaining."""
        found = self.column.categories
        return self.column.typed and bool(
            np.isin(found.numbers, (0, 1)).all() and found.numbers[self.yes].all()
        )

    def is_yes(self, records: Records) -> Mask:
        codes = records.codes(self.column)
        if len(self.yes) == 1:
            return np.asarray(codes == int(self.yes[0]))
        return np.isin(codes, self.yes)


def code(
    records: Records, column: Column, role: Role, yes: Given = None, no: Given = None
) -> Coding:
    """Settle a column's coding and note it. With both sides given, other rows are left out."""
    return code_alike(records, [column], role, yes, no)[0]


def code_alike(
    records: Records, columns: Sequence[Column], role: Role, yes: Given, no: Given
) -> list[Coding]:
    """Code several columns by the same values, each of which must occur in one of them."""
    for values, name in ((yes, role.yes), (no, role.no)):
        for value in values or ():
            if not any(column.categories.find(value) for column in columns):
                locate(columns[0], value, name)
    # What a command says takes the place of what was said of the column.
    sides = [(yes, no) if yes or no else (c.meaning.yes, c.meaning.no) for c in columns]
    for column, (own_yes, own_no) in zip(columns, sides, strict=True):
        named = [*(own_yes or ()), *(own_no or ())]
        leave_out_unsure(records, column, named)
        # Naming a side makes a yes/no column of any other, and so does "zero means no".
        if named or evident_yes(column.categories, records.present(column)) is not None:
            leave_out_unknown(records, column, [*named, *column.meaning.yes, *column.meaning.no])
    return [_code(records, column, role, *own) for column, own in zip(columns, sides, strict=True)]


def leave_out_unsure(records: Records, column: Column, named: Sequence[Value] = ()) -> None:
    """Leave out a yes/no column's unsure answers, but for any that the user gave a place."""
    _leave_out_answers(records, column, column.unsure, named)


def leave_out_unknown(records: Records, column: Column, named: Sequence[Value] = ()) -> None:
    """The same for any column about to be split or counted, where Unknown is no category."""
    _leave_out_answers(records, column, column.categories.unknown, named)


def _leave_out_answers(
    records: Records, column: Column, unsure: NDArray[np.intp], named: Sequence[Value]
) -> None:
    if not len(unsure):
        return
    found = column.categories
    unsure = np.setdiff1d(unsure, named_by(found, named))
    if len(unsure := np.intersect1d(unsure, records.present(column))):
        records.leave_out(
            np.isin(found.codes, unsure),
            msg(
                "Left out: {rows} with an unsure answer in {name}: {listing}.",
                rows=EXCLUDED,
                name=quoted(column.name),
                listing=found.listing(unsure, "or"),
            ),
            columns=[column],
        )


def _code(records: Records, column: Column, role: Role, yes: Given, no: Given) -> Coding:
    found = column.categories
    present = records.present(column)
    records.note(*column.spelling_notes)
    if yes and no:
        coding = Coding(column, named_by(found, yes), named_by(found, no))
        _leave_out_others(records, coding, role, present)
    else:
        records.refuse_strays(column)
        if yes:
            chosen = named_by(found, yes)
        elif no:
            chosen = np.setdiff1d(present, named_by(found, no))
        else:
            chosen = _evident_or_refuse(column, role, present)
        coding = Coding(column, chosen, np.setdiff1d(present, chosen))
    if not coding.is_typed_indicator:
        is_merged = max(len(coding.yes), len(coding.no)) > 1
        said = _coding_sentence(coding, role, is_merged)
        records.note(footnote("merged-coding", said) if is_merged else note("coding", said))
        if is_merged and yes and not no:
            records.note(*_lookalikes(coding, role))
    return coding


def _coding_sentence(coding: Coding, role: Role, is_merged: bool) -> Message:
    found = coding.column.categories
    sides = ((coding.yes, role.yes_meaning), (coding.no, role.no_meaning))
    meanings = [
        msg("{values} means {meaning}", values=found.listing(side, "or"), meaning=meaning)
        for side, meaning in sides
        if len(side)
    ]
    said = {"name": quoted(coding.column.name), "meanings": joined(meanings, "; ")}
    return (
        msg("In {name}, {meanings}. Values were merged.", **said)
        if is_merged
        else msg("In {name}, {meanings}.", **said)
    )


def _lookalikes(coding: Coding, role: Role) -> list[Note]:
    """Next week's file may spell Case as Cases, which would fall among all the others."""
    found = coding.column.categories
    if len(found) > _MOST_WEIGHED:
        return []
    return [
        warning(
            "similar-spelling",
            msg(
                "In {name}, {other} is much like {chosen}, but was taken to mean {meaning}. If "
                "the two are one, merge them or choose both.",
                name=quoted(coding.column.name),
                other=quoted(other),
                chosen=quoted(chosen),
                meaning=role.no_meaning,
            ),
        )
        for chosen in found.labels(coding.yes)
        for other in found.labels(coding.no)
        if is_typo(bare(chosen), bare(other))
    ]


def runs_backwards(found: Categories, members: NDArray[np.intp]) -> bool:
    """Whether the labels of some rising codes put yes below no, as 1 = Yes, 2 = No does."""
    labels = found.labels(members) if found.value_labels else []
    if len(labels) == 2:
        return contradict(labels[0], labels[1:])
    answers = [answer for answer in map(label_answer, labels) if answer is not None]
    return answers != sorted(answers)


def check_number_term(records: Records, column: Column) -> None:
    """Refuse a model's term that would enter as a number, unasked, against its labels."""
    if not column.value_labels:
        return
    found, present = column.categories, records.present(column)
    name, values = quoted(column.name), found.listing(present)
    if runs_backwards(found, present):
        raise InputError(
            sentences(
                msg(
                    "{name} holds {values}, so as a number its ratio would be upside down. Enter "
                    "it as categories, or make it the exposure and say which value means exposed.",
                    name=name,
                    values=values,
                ),
                command_hint(msg("Put i. before a name to enter it as categories.")),
                _example(found, EXPOSURE, present),
            )
        )
    if len(unknown := np.intersect1d(found.unknown, present)):
        raise InputError(
            sentences(
                msg(
                    "{name} holds {values}, and {unknown} is no amount. Declare it missing, or "
                    "enter the column as categories.",
                    name=name,
                    values=values,
                    unknown=found.listing(unknown, "or"),
                ),
                command_hint(msg("Put i. before a name to enter it as categories.")),
            )
        )


def locate(column: Column, value: Value, given_in: str) -> NDArray[np.intp]:
    """The categories that a value given in an option stands for. There must be one."""
    indices = named_by(column.categories, [value])
    if not len(indices):
        raise InputError(
            msg(
                "{option} names {value}, which {name} never holds. Its values are {listing}.",
                option=option(given_in),
                value=quoted(plain(value)),
                name=quoted(column.name),
                listing=column.categories.listing(),
            )
        )
    return indices


def _evident_or_refuse(column: Column, role: Role, present: NDArray[np.intp]) -> NDArray[np.intp]:
    chosen = evident_yes(column.categories, present)
    if chosen is None:
        raise coding_question(column, role, present)
    return chosen


def coding_question(column: Column, role: Role, present: NDArray[np.intp]) -> InputError:
    """The refusal that asks which of these categories means yes."""
    found = column.categories
    asked = msg(
        "{name} holds {values}, and it is not known which means {meaning}. Say which with "
        "{option}.",
        name=quoted(column.name),
        values=found.listing(present),
        meaning=role.yes_meaning,
        option=option(role.yes),
    )
    return InputError(sentences(asked, _example(found, role, present)))


def _example(found: Categories, role: Role, present: NDArray[np.intp]) -> Text:
    """People copy an example, so it has the value most like a yes, and never one like a no."""
    indices = np.setdiff1d(present, found.unknown)[:_MOST_WEIGHED].tolist()
    labels = dict(zip(indices, found.labels(indices), strict=True))
    possible = [i for i in indices if leaning(labels[i]) is not False and labels[i] != "0"]
    if not possible:
        return ""
    best = max(
        possible,
        key=lambda i: (
            bool(label_answer(labels[i])),
            bool(leaning(labels[i])),
            labels[i].upper() in _INITIALS_OF_YES,
        ),
    )
    value = found.value(best)
    written = f'"{value}"' if isinstance(value, str) else plain(value)
    return command_hint(msg("For example: {command}", command=f"{role.yes}({written})"))


def _leave_out_others(
    records: Records, coding: Coding, role: Role, present: NDArray[np.intp]
) -> None:
    found = coding.column.categories
    if len(both := np.intersect1d(coding.yes, coding.no)):
        raise InputError(
            msg(
                "{listing} is in both {yes} and {no}. Take it out of one.",
                listing=found.listing(both),
                yes=option(role.yes),
                no=option(role.no),
            )
        )
    others = np.setdiff1d(present, np.union1d(coding.yes, coding.no))
    if stray := records.stray(coding.column):
        records.note(stray)
    if len(others):
        records.leave_out(
            np.isin(found.codes, others),
            msg(
                "Left out: {rows} in which {name} is {values}, which means neither {yes} nor {no}.",
                rows=EXCLUDED,
                name=quoted(coding.column.name),
                values=found.listing(others, "or"),
                yes=role.yes_meaning,
                no=role.no_meaning,
            ),
            columns=[coding.column],
        )
