"""Preparation steps. Each takes a command and a data set, and returns a new data set."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from epicore.dataset.column_usage import Consulted, unwatched
from epicore.dataset.dataset import Dataset
from epicore.dataset.exclusions import RowChange
from epicore.dataset.follow_up import with_late_changes
from epicore.dataset.inherited_doubts import reviewed
from epicore.dataset.row_checks import with_twins
from epicore.errors import InputError
from epicore.messages import msg, quoted
from epicore.steps.accept import accept
from epicore.steps.append import append
from epicore.steps.columns import generate, overwrite
from epicore.steps.duplicates import duplicates
from epicore.steps.egen import egen
from epicore.steps.encode import destring, encode
from epicore.steps.group_summaries import collapse
from epicore.steps.labels import label
from epicore.steps.meaning import meaning
from epicore.steps.merge import merge
from epicore.steps.mvdecode import mvdecode
from epicore.steps.other_tables import Opener
from epicore.steps.recode import recode
from epicore.steps.rename import order, rename, shorten
from epicore.steps.reshape import reshape
from epicore.steps.rows import drop, keep
from epicore.steps.sorting import gsort, sort, sorted_by
from epicore.steps.stset import stset
from epicore.steps.stsplit import stsplit
from epicore.steps.svyset import svyset
from epicore.steps.xtile import xtile
from epicore.syntax.kinds import VARIABLES
from epicore.syntax.parser import split_qualifiers
from epicore.syntax.scanner import split_at_comma

_ON_ONE_TABLE: dict[str, Callable[[str, Dataset], Dataset]] = {
    "mvdecode": mvdecode,
    "egen": egen,
    "recode": recode,
    "generate": generate,
    "replace": overwrite,
    "keep": keep,
    "drop": drop,
    "duplicates": duplicates,
    "order": order,
    "rename": rename,
    "shorten": shorten,
    "label": label,
    "meaning": meaning,
    "accept": accept,
    "encode": encode,
    "destring": destring,
    "stset": stset,
    "stsplit": stsplit,
    "svyset": svyset,
    "sort": sort,
    "gsort": gsort,
    "xtile": xtile,
    "collapse": collapse,
    "reshape": reshape,
}
_ON_SEVERAL = {"merge": merge, "append": append}
STEPS = (*_ON_ONE_TABLE, *_ON_SEVERAL)
# Those that a by prefix can go before.
BY_GROUP = ("generate", "replace", "keep", "drop", "recode", "mvdecode", "egen")
_CHANGING_VALUES = ("mvdecode", "recode", "replace", "meaning", "destring")
# Their new columns hold values as they were read, or see to the doubts about them themselves.
_KEEPING_DOUBTS = ("merge", "append", "collapse", "reshape")


class By(NamedTuple):
    """A by prefix, as it was typed: the columns of its groups, and those that order each."""

    columns: str
    within: str = ""

    def __str__(self) -> str:
        return f"bysort {self.columns}{f' ({self.within})' * bool(self.within)}: "


def _no_table(name: str, sheet: str) -> Dataset:
    raise InputError(
        msg("There is no table named {name}. Add it on the Data page.", name=quoted(name))
    )


def apply_step(
    name: str, text: str, data: Dataset, open_table: Opener = _no_table, by: By | None = None
) -> Dataset:
    """`text` is what follows the step's name."""
    data = with_twins(data) if by is None else _grouped(with_twins(data), by, text)
    watched = Consulted.of(data)
    made = (
        _ON_SEVERAL[name](text, watched, open_table)
        if name in _ON_SEVERAL
        else _ON_ONE_TABLE[name](text, watched)
    )
    changed = unwatched(made)
    said = changed.notes[len(data.notes) :]
    counted = (
        RowChange.of(n, code=n.code, severity=n.severity, before=len(data), after=len(changed))
        if n.code in ("excluded-by-step", "joined")
        else n
        for n in said
    )
    changed = replace(changed, notes=(*changed.notes[: len(data.notes)], *counted))
    if name not in _KEEPING_DOUBTS:
        # Whether two rows are alike does not hang on what their values mean.
        consulted = () if name in ("duplicates", "sort", "gsort") else tuple(watched.consulted)
        changed = replace(changed, review=reviewed(data, changed, consulted))
    if name in _CHANGING_VALUES:
        changed = with_late_changes(data, changed)
    return replace(changed, steps=(*data.steps, f"{by or ''}{name} {text.strip()}"), grouped_by=())


def _grouped(data: Dataset, by: By, text: str) -> Dataset:
    if "in" in split_qualifiers(split_at_comma(text)[0])[1]:
        raise InputError(
            msg("in cannot be used under by. Use _n, as in: bysort id: keep if _n == 1")
        )
    groups, within = (
        data.expand(VARIABLES.check(VARIABLES.read(each), msg("The list of columns")))
        if each
        else []
        for each in by
    )
    in_order = sorted_by(data, [*(column.without_unsure() for column in groups), *within])
    return replace(in_order, grouped_by=tuple(column.name for column in groups))
