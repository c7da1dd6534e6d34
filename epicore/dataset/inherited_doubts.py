"""How a doubt about a column passes to what a step makes of that column."""

from collections.abc import Collection, Iterator
from dataclasses import replace

import numpy as np

from epicore.dataset.column import Column
from epicore.dataset.column_checks import column_doubts
from epicore.dataset.dataset import Dataset
from epicore.dataset.doubts import Doubt, Review
from epicore.dataset.follow_up import source_rows
from epicore.methods.tables import Mask

# Among the names of columns, the choice of rows.
ROWS = ""


def doubts_behind(data: Dataset, name: str) -> list[Doubt]:
    """The open doubts about a column's values, and about those that it was made from."""
    accepted = data.review.accepted
    own = column_doubts(data, data.variables[name]) if name in data.variables else []
    inherited = [
        doubt
        for doubt in data.review.inherited.get(name, ())
        if any((doubt.columns[0], value) not in accepted for value in odd_values(doubt))
    ]
    return [doubt for doubt in (*own, *inherited) if doubt.kind != "date order"]


def odd_values(doubt: Doubt) -> tuple[float | str, ...]:
    return doubt.values[:1] if doubt.has_replacement else doubt.values


def rows_of(data: Dataset, doubt: Doubt) -> Mask:
    return np.isin(source_rows(data), doubt.where)


def reviewed(before: Dataset, after: Dataset, consulted: Collection[str]) -> Review:
    """The review of the data after a step, which looked up the columns in `consulted`."""
    new_names = {
        old: after.former_names[old]
        for old in before.columns
        if old not in after.variables and old in after.former_names
    }
    review = _renamed(after.review, new_names, after.columns)
    read = [name for name in consulted if name in before.variables and name in after.variables]
    made = [n for n in after.columns if n not in before.variables and n not in new_names.values()]
    inherited, identifiers = dict(review.inherited), set(review.identifiers)
    made_from = {**review.made_from, **dict.fromkeys(made, ())}
    if len(after) < len(before) and not made:
        passed = [
            d for name in read for d in doubts_behind(before, name) if _chose(d, before, after)
        ]
        inherited[ROWS] = tuple(dict.fromkeys([*inherited.get(ROWS, ()), *passed]))
    elif len(after) == len(before):
        identifiers -= set(read)
        identifiers |= {name for name in read if after.variables[name].meaning.kind == "identifier"}
        rewritten = [n for n in read if before.variables[n].cells is not after.variables[n].cells]
        sources = [name for name in read if name not in rewritten]
        offered = [d for name in sources for d in doubts_behind(before, name)] * bool(
            made or rewritten
        )
        for name in (*made, *rewritten):
            own = _hidden(before, after, name) if name in rewritten else ()
            column = after.variables[name]
            passed = [doubt for doubt in (*own, *offered) if _shaped(doubt, before, column)]
            inherited[name] = tuple(dict.fromkeys(passed))
            if name in made_from:
                earlier = (each for one in (name, *sources) for each in made_from.get(one, ()))
                made_from[name] = tuple(dict.fromkeys([*earlier, *sources]))
    inherited = {name: doubts for name, doubts in inherited.items() if doubts}
    return replace(
        review, inherited=inherited, made_from=made_from, identifiers=tuple(sorted(identifiers))
    )


def _renamed(review: Review, new_names: dict[str, str], columns: tuple[str, ...]) -> Review:
    """It also forgets what was passed on to columns that have gone."""

    def now(name: str) -> str:
        return new_names.get(name, name)

    inherited = {
        now(name): tuple(replace(d, columns=tuple(map(now, d.columns))) for d in doubts)
        for name, doubts in review.inherited.items()
        if name == ROWS or now(name) in columns
    }
    return replace(
        review,
        accepted=tuple((now(name), value) for name, value in review.accepted),
        inherited=inherited,
        made_from={
            now(name): tuple(map(now, sources))
            for name, sources in review.made_from.items()
            if now(name) in columns
        },
        identifiers=tuple(name for name in map(now, review.identifiers) if name in columns),
    )


def _hidden(before: Dataset, after: Dataset, name: str) -> Iterator[Doubt]:
    """The doubts about a column that a step has rewritten, which its values no longer show.

    A step that changes the rows in doubt and no others is the user's own fix.
    """
    if not (doubts := doubts_behind(before, name)):
        return
    old, new = before.variables[name], after.variables[name]
    shown = {value for doubt in column_doubts(after, new) for value in odd_values(doubt)}
    old_cells, new_cells = (np.asarray(column.cells, dtype=object) for column in (old, new))
    changed = (old_cells != new_cells) & ~(old.missing & new.missing)
    in_doubt = np.logical_or.reduce([rows_of(before, doubt) for doubt in doubts])
    for doubt in doubts:
        is_fixed = changed[rows_of(before, doubt)].any() and not (changed & ~in_doubt).any()
        if not is_fixed and not (doubt.columns == (name,) and shown & set(odd_values(doubt))):
            yield doubt


def _shaped(doubt: Doubt, before: Dataset, made: Column) -> bool:
    """Whether another answer could change the new column."""
    rows = rows_of(before, doubt)
    if (usual := _rows_of_usual(doubt, before)) is None:
        return bool((rows & ~made.missing).any())
    codes = made.categories.codes
    return not np.isin(codes[rows], codes[usual]).all()


def _chose(doubt: Doubt, before: Dataset, after: Dataset) -> bool:
    """Whether another answer could change which rows a step kept."""
    is_kept = bool(rows_of(after, doubt).any())
    if (usual := _rows_of_usual(doubt, before)) is None:
        return is_kept
    return is_kept != np.isin(source_rows(before)[usual], source_rows(after)).any()


def _rows_of_usual(doubt: Doubt, data: Dataset) -> Mask | None:
    """For an odd spelling, the rows that have the usual one, if its column still shows them."""
    if doubt.kind != "spellings" or doubt.columns[0] not in data.variables:
        return None
    found = data.variables[doubt.columns[0]].categories
    places = [at for at, value in enumerate(found.values) if value == doubt.values[1]]
    return found.codes == places[0] if places else None
