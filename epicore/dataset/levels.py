"""The categories of an exposure with several levels: their order and their trend scores."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from epicore.dataset.binary_coding import is_respelling, named_by
from epicore.dataset.categories import Value, plain
from epicore.dataset.coding import locate
from epicore.dataset.column import Column
from epicore.dataset.ordering import natural_order
from epicore.dataset.records import Records
from epicore.errors import InputError
from epicore.messages import Note, joined, listed, msg, note, option, plural, quoted, sentences
from epicore.methods.tables import Floats, floats


@dataclass(frozen=True, eq=False)
class Levels:
    """The levels that occur, in order. Words in no known order have no scores."""

    column: Column
    # For each level, a category of the column that belongs to it.
    members: NDArray[np.intp]
    # For each category of the column, its level, or -1 if no row in use has it.
    lookup: NDArray[np.intp]
    scores: Floats | None
    # Labelled codes such as 1 = White, 2 = Black, 3 = Asian have scores, but no known order.
    is_order_known: bool

    def __len__(self) -> int:
        return len(self.members)

    @property
    def labels(self) -> list[str]:
        return self.column.categories.labels(self.members)

    @property
    def note(self) -> Note:
        """What a trend over these levels rests on."""
        name = quoted(self.column.name)
        if self.scores is None:
            found = self.column.categories
            if len(unknown := np.intersect1d(found.unknown, self.members)):
                return note(
                    "no-order",
                    msg(
                        "With {values}, the categories of {name} are in no known order, so there "
                        "is no trend test. Declare it missing, or give their order with "
                        "{levels_option}.",
                        levels_option=option("levels"),
                        values=found.listing(unknown),
                        name=name,
                    ),
                )
            return note(
                "no-order",
                msg(
                    "The categories of {name} are in no known order, so there is no trend test. "
                    "Give their order with {levels_option}.",
                    levels_option=option("levels"),
                    name=name,
                ),
            )
        labels = self.column.categories.labels(self.members[:9])
        scores = [plain(score) for score in self.scores[:9]]
        if labels == scores:
            return note(
                "trend-scores", msg("The trend scores are the values of {name}.", name=name)
            )
        pairs = (
            joined([quoted(label), score], " ") for label, score in zip(labels, scores, strict=True)
        )
        return note(
            "trend-scores",
            msg("The trend scores of {name} are {pairs}.", name=name, pairs=listed(pairs)),
        )

    def position(self, value: Value, given_in: str) -> int:
        """The level that a value given in an option names."""
        places = self.lookup[locate(self.column, value, given_in)]
        if places.max() < 0:
            raise InputError(
                msg(
                    "{option} names {value}, but no row in use has it.",
                    option=option(given_in),
                    value=quoted(plain(value)),
                )
            )
        return int(places.max())

    def reference(self, records: Records) -> int:
        """The level that was said to be the reference, or to mean no; otherwise the first."""
        said = self.column.meaning
        places = self.lookup[named_by(self.column.categories, said.baseline)]
        if (places >= 0).any():
            return int(places[places >= 0].min())
        if said.reference is not None:
            records.note(
                note(
                    "reference-absent",
                    msg(
                        "No row in use has the reference category of {name}, {reference}, so "
                        "{first} takes its place.",
                        name=quoted(self.column.name),
                        reference=quoted(plain(said.reference)),
                        first=quoted(self.labels[0]),
                    ),
                )
            )
        return 0

    def codes(self, records: Records) -> NDArray[np.intp]:
        return self.lookup[records.codes(self.column)]


def order_levels(
    records: Records,
    column: Column,
    levels: Sequence[Value] | None = None,
    scores: Sequence[float] | None = None,
) -> Levels:
    """Numbers score as themselves; bands and words in a given order score 1, 2, 3, …"""
    found = column.categories
    present = records.present(column)
    records.note(*column.spelling_notes)
    if levels:
        levels, scores = _each_once(column, levels, scores)
        places, known = _given_places(column, levels, present), True
    else:
        records.refuse_strays(column)
        places, known = _natural_places(column, present)
    used, first = np.unique(places[present], return_index=True)
    members = present[first]
    numbers = found.numbers_or_answers[members]
    # 9 = Unknown is a category, but it has no place on the scale of the other codes.
    is_placed = bool(levels or column.meaning.order)
    is_off_scale = (
        not is_placed and bool(found.value_labels) and np.isin(found.unknown, present).any()
    )
    chosen: Floats | None
    if scores:
        expected = len(levels) if levels else len(used)
        if len(scores) != expected or not known:
            needed = plural(
                "scores() needs one number for the {count} category of {name} ({values}).",
                "scores() needs one number for each of the {count} categories of {name} "
                "({values}).",
                expected,
                name=quoted(column.name),
                values=found.listing(members),
            )
            raise InputError(
                sentences(
                    needed,
                    msg("It has {number}.", number=len(scores))
                    if known
                    else msg(
                        "Give their order with {levels_option}.", levels_option=option("levels")
                    ),
                )
            )
        chosen = floats(scores)[used] if levels else floats(scores)
    elif is_off_scale or (not levels and len(used) > 2 and _is_unordered(column, known)):
        chosen = None
    elif not np.isnan(numbers).any() and (np.diff(numbers) > 0).all():
        chosen = floats([column.scores.get(n, n) for n in numbers]) if column.scores else numbers
    else:
        chosen = floats(used + 1) if known else None
    lookup = np.full(len(found), -1)
    lookup[present] = np.searchsorted(used, places[present])
    is_known = chosen is not None and bool(levels or scores or _labels_have_order(column, members))
    return Levels(column, members, lookup, chosen, is_known)


def _labels_have_order(column: Column, members: NDArray[np.intp]) -> bool:
    """Whether anything but the codes under its labels puts these categories in order."""
    if not column.value_labels or column.unit or column.meaning.kind in ("ordered", "number"):
        return True
    labels = column.categories.labels(members)
    if len(labels) <= 2:
        return True
    ranks, is_known = natural_order(labels)
    # One word may stand at an end of a scale, as None does before 1–14, 15–24 and 25+.
    return (is_known and ranks in (sorted(ranks), sorted(ranks, reverse=True))) or any(
        natural_order(rest) == (list(range(len(rest))), True) for rest in (labels[1:], labels[:-1])
    )


def _is_unordered(column: Column, known: bool) -> bool:
    """Whether even its numbers say nothing of size."""
    said = column.meaning
    return said.kind in ("categories", "identifier") or (bool(said.order) and not known)


def _natural_places(column: Column, present: NDArray[np.intp]) -> tuple[NDArray[np.intp], bool]:
    found = column.categories
    places = np.arange(len(found))
    said = column.meaning
    if said.order:
        return places, bool(np.isin(present, named_by(found, said.order)).all())
    if said.has_sides and column.answers is not None and sorted(column.answers[present]) == [0, 1]:
        return np.nan_to_num(column.answers).astype(np.intp), True
    if found.ordered:
        return places, True
    # The word that spoiled the order may be in none of the rows in use.
    ranks, known = natural_order(found.labels(present))
    if known:
        places[present[ranks]] = np.arange(len(present))
    return places, known


def _each_once(
    column: Column, levels: Sequence[Value], scores: Sequence[float] | None
) -> tuple[Sequence[Value], Sequence[float] | None]:
    """Without the later spellings of a level that is named in several, or their scores."""
    found = column.categories
    kept = [at for at, value in enumerate(levels) if not is_respelling(found, value, levels[:at])]
    if scores and len(kept) < len(scores) == len(levels):
        scored = {(*found.find(v), score) for v, score in zip(levels, scores, strict=True)}
        if len(scored) > len(kept):
            raise InputError(
                msg(
                    "{scores_option} gives different scores to spellings of one answer in {name}. "
                    "Name each answer once in {levels_option}.",
                    scores_option=option("scores"),
                    levels_option=option("levels"),
                    name=quoted(column.name),
                )
            )
        scores = [scores[at] for at in kept]
    return [levels[at] for at in kept], scores


def _given_places(
    column: Column, levels: Sequence[Value], present: NDArray[np.intp]
) -> NDArray[np.intp]:
    found = column.categories
    places = np.full(len(found), -1)
    for place, value in enumerate(levels):
        members = locate(column, value, "levels")
        if (places[members] >= 0).any():
            raise InputError(
                msg(
                    "{levels_option} names {listing} twice.",
                    levels_option=option("levels"),
                    listing=found.listing(members),
                )
            )
        places[members] = place
    if len(unnamed := present[places[present] < 0]):
        raise InputError(
            msg(
                "{levels_option} leaves out {listing}. Name every category of {name}, or leave "
                "those rows out with a condition.",
                levels_option=option("levels"),
                listing=found.listing(unnamed),
                name=quoted(column.name),
            )
        )
    return places
