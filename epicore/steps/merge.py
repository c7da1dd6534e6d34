"""merge: adding the columns of another table, row by matching row."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd

from epicore.dataset.column import Column
from epicore.dataset.dataset import Dataset
from epicore.dataset.keys import Keys, Rows, key_texts, partners, repeated_rows, shared_keys
from epicore.dataset.stacking import stacked, taken
from epicore.errors import InputError
from epicore.messages import (
    Message,
    Note,
    Text,
    as_label,
    command_hint,
    footnote,
    listed,
    msg,
    plural,
    quoted,
    sentences,
    warning,
)
from epicore.steps.other_tables import (
    SHEET,
    Opener,
    check_growth,
    numbered_on,
    split_using,
    with_origin,
)
from epicore.steps.shared import add_column
from epicore.syntax.declaration import Option, Request, Syntax, argument
from epicore.syntax.kinds import FLAG, VARIABLE, VARIABLES, Choice
from epicore.syntax.parser import parse

_FORM = 'merge 1:1 id using "lab.csv"'
_OWN, _OTHER, _BOTH = 1, 2, 3
_RESULTS = {
    "master": _OWN,
    "using": _OTHER,
    "match": _BOTH,
    "matched": _BOTH,
    "matches": _BOTH,
    "1": _OWN,
    "2": _OTHER,
    "3": _BOTH,
}
_NAMED = 8
MERGE = Syntax(
    "merge",
    (
        argument("kind", VARIABLE, msg("The kind of match")),
        argument("keys", VARIABLES, msg("The key")),
    ),
    (
        Option("keep", VARIABLES, msg("Rows to keep")),
        Option("keepusing", VARIABLES, msg("Columns to add"), short="keepus"),
        Option("generate", VARIABLE, msg("New column"), short="gen", conflicts=("nogenerate",)),
        Option(
            "nogenerate", FLAG, msg("Add no column that tells which rows matched"), short="nogen"
        ),
        Option("usingkey", VARIABLES, msg("The key in the other table")),
        Option("loose", FLAG, msg("Match keys that differ only in case, spaces or leading zeros")),
        Option(
            "repeated", Choice(("first", "last")), msg("The row to use where a key is repeated")
        ),
        SHEET,
    ),
)


@dataclass(frozen=True, eq=False)
class Matching:
    """How the rows of two tables pair off. A page shows it before the merge is applied."""

    request: Request
    name: str
    data: Dataset
    other: Dataset
    own_keys: list[Column]
    other_keys: list[Column]
    keys: Keys
    # For each row of the result, its row in each table, or -1.
    own_rows: Rows
    other_rows: Rows
    passed_over: int

    @cached_property
    def results(self) -> Rows:
        return np.asarray(
            (self.own_rows >= 0) * np.int8(_OWN) + (self.other_rows >= 0) * np.int8(_OTHER)
        )

    @property
    def own_alone(self) -> Rows:
        return self.own_rows.compress(self.results == _OWN)

    @property
    def other_alone(self) -> Rows:
        return self.other_rows.compress(self.results == _OTHER)

    @cached_property
    def kept(self) -> set[int]:
        words = self.request["keep"] or ("1", "2", "3")
        if unknown := [word for word in words if word not in _RESULTS]:
            raise InputError(
                msg("keep() takes master, using and match, not {word}.", word=quoted(unknown[0]))
            )
        return {_RESULTS[word] for word in words}

    @cached_property
    def near_matches(self) -> int:
        """The further rows that would match if case, spaces and leading zeros were passed over."""
        if (
            self.request["loose"]
            or not (len(self.own_alone) and len(self.other_alone))
            or not any(key.is_text for key in (*self.own_keys, *self.other_keys))
        ):
            return 0
        sides = ((self.own_keys, self.own_alone), (self.other_keys, self.other_alone))
        own, other = ([_in_use(taken(key, rows)) for key in keys] for keys, rows in sides)
        loose = shared_keys(own, other, loosely=True)
        return int(np.count_nonzero(np.isin(loose.own, loose.other) & (loose.own >= 0)))

    @property
    def summary(self) -> Message:
        matched = np.count_nonzero(self.results == _BOTH)
        said = [
            plural(
                "Joined with {table} by {key}: {count} row matched.",
                "Joined with {table} by {key}: {count} rows matched.",
                matched,
                table=quoted(self.name),
                key=listed(quoted(key.title) for key in self.own_keys),
            )
        ]
        if count := len(self.own_alone):
            said.append(
                plural(
                    "{count} row had no match there, and was kept.",
                    "{count} rows had no match there, and were kept.",
                    count,
                )
                if _OWN in self.kept
                else plural(
                    "{count} row had no match there, and was excluded.",
                    "{count} rows had no match there, and were excluded.",
                    count,
                )
            )
        if count := len(self.other_alone):
            said.append(
                plural(
                    "{count} row of that table matched none, and was added.",
                    "{count} rows of that table matched none, and were added.",
                    count,
                )
                if _OTHER in self.kept
                else plural(
                    "{count} row of that table matched none, and was not used.",
                    "{count} rows of that table matched none, and were not used.",
                    count,
                )
            )
        if _BOTH not in self.kept:
            said.append(msg("The rows that matched were excluded."))
        if self.passed_over:
            said.append(
                plural(
                    "{count} row of that table repeated a key, and was not used.",
                    "{count} rows of that table repeated a key, and were not used.",
                    self.passed_over,
                )
            )
        return sentences(*said)


def _in_use(column: Column) -> Column:
    is_text = isinstance(column.cells, pd.Categorical)
    return (
        replace(column, cells=pd.Categorical(column.cells).remove_unused_categories())
        if is_text
        else column
    )


def match_rows(text: str, data: Dataset, open_table: Opener) -> Matching:
    head, names, options = split_using(text, _FORM)
    request = parse(MERGE, f"{head}, {options}")
    if request["kind"] == "m:m":
        raise InputError(
            msg(
                "merge m:m pairs rows by their order, which is rarely meant. Make the key unique "
                "in one of the tables, and use m:1 or 1:m."
            )
        )
    if request["kind"] not in ("1:1", "m:1", "1:m") or len(names) > 1:
        raise InputError(msg("The form is: {usage}", usage=_FORM))
    other = open_table(names[0], request["sheet"] or "")
    own_keys = data.expand(request["keys"])
    other_keys = _columns_of(other, names[0], request["usingkey"] or request["keys"])
    if len(own_keys) != len(other_keys):
        raise InputError(msg("The key needs as many columns in one table as in the other."))
    keys, passed_over = shared_keys(own_keys, other_keys, loosely=bool(request["loose"])), 0
    if request["repeated"]:
        is_surplus = pd.Series(keys.other).duplicated(keep=request["repeated"]).to_numpy() & (
            keys.other >= 0
        )
        other, passed_over = other.with_rows(~is_surplus), int(is_surplus.sum())
        keys, other_keys = (
            keys._replace(other=keys.other[~is_surplus]),
            [other.variables[key.name] for key in other_keys],
        )
    if request["kind"] != "m:1":
        _refuse_repeats(own_keys, keys.own, keys.size, data.name)
    if request["kind"] != "1:m":
        _refuse_repeats(other_keys, keys.other, keys.size, names[0])
    return Matching(
        request, names[0], data, other, own_keys, other_keys, keys, *partners(keys), passed_over
    )


def _columns_of(table: Dataset, name: str, names: tuple[str, ...]) -> list[Column]:
    try:
        return table.expand(names)
    except InputError as error:
        raise InputError(sentences(msg("In {table}:", table=quoted(name)), error.message)) from None


def _refuse_repeats(columns: list[Column], codes: Rows, size: int, table: Text) -> None:
    if len(rows := repeated_rows(codes, size)):
        raise InputError(
            msg(
                "In {table}, {key} holds {values} more than once, so a row could have several "
                "matches. Keep one row for each, or say that the key may repeat there.",
                table=quoted(table),
                key=listed(quoted(each.name) for each in columns),
                values=listed(map(quoted, key_texts(columns, rows[: _NAMED + 1])), _NAMED),
            )
        )


def merge(text: str, data: Dataset, open_table: Opener) -> Dataset:
    """As in Stata, a column that both tables have keeps its own values in the rows that match."""
    found = match_rows(text, data, open_table)
    request, other = found.request, found.other
    chosen = slice(None) if len(found.kept) == 3 else np.isin(found.results, list(found.kept))
    own_rows, other_rows = found.own_rows[chosen], found.other_rows[chosen]
    if not len(own_rows):
        raise InputError(sentences(msg("No rows would be left."), found.summary))
    wanted = _columns_of(other, found.name, request["keepusing"] or ("_all",))
    twins = {own.name: theirs for own, theirs in zip(found.own_keys, found.other_keys, strict=True)}
    wanted = [column for column in wanted if column not in found.other_keys]
    twins = {column.name: column for column in wanted if column.name in data.variables} | twins
    added = [column for column in wanted if column.name not in data.variables]
    check_growth(data, len(own_rows), len(data.columns) + len(added) + 1)

    is_new, columns = own_rows < 0, {}
    has_new, in_both = is_new.any(), np.where(is_new, len(data) + other_rows, own_rows)
    is_unchanged = not has_new and len(own_rows) == len(data) and request["kind"] != "1:m"
    for name, column in data.variables.items():
        if has_new and name in twins:
            columns[name] = taken(stacked([column, twins[name]]), in_both)
        else:
            columns[name] = column if is_unchanged else taken(column, own_rows)
    columns |= {column.name: taken(column, other_rows) for column in added}
    merged = replace(data, variables=columns, source_rows=numbered_on(data, own_rows))
    if not request["nogenerate"]:
        labels = {
            1.0: msg("Only in these data"),
            2.0: msg("Only in the other table"),
            3.0: msg("Matched"),
        }
        marker = Column(
            request["generate"] or "_merge",
            found.results[chosen],
            value_labels={code: as_label(text) for code, text in labels.items()},
        )
        merged = add_column(merged, marker)
    return with_origin(merged, other, footnote("joined", found.summary), *merge_warnings(found))


def merge_warnings(found: Matching) -> Iterator[Note]:
    table = quoted(found.name)
    if found.near_matches:
        yield warning(
            "near-matches",
            sentences(
                plural(
                    "{count} more row would match {table} if case, spaces and leading zeros were "
                    "passed over.",
                    "{count} more rows would match {table} if case, spaces and leading zeros were "
                    "passed over.",
                    found.near_matches,
                    table=table,
                ),
                command_hint(msg("The option loose does that.")),
            ),
        )
    elif not (found.results == _BOTH).any():
        yield warning("no-matches", msg("No row matched {table}. Check the keys.", table=table))
    for theirs in _columns_of(found.other, found.name, found.request["keepusing"] or ("_all",)):
        if theirs.name not in found.data.variables or theirs in found.other_keys:
            continue
        is_matched = found.results == _BOTH
        pair = (
            [taken(found.data.variables[theirs.name], found.own_rows[is_matched])],
            [taken(theirs, found.other_rows[is_matched])],
        )
        values = shared_keys(*pair, loosely=True)
        if len(
            rows := found.own_rows[is_matched][(values.own != values.other) & (values.other >= 0)]
        ):
            yield warning(
                "columns-disagree",
                plural(
                    "{name} differs in {table} for {count} row, such as {keys}. The values of "
                    "these data were kept.",
                    "{name} differs in {table} for {count} rows, such as {keys}. The values of "
                    "these data were kept.",
                    len(rows),
                    name=quoted(theirs.name),
                    table=table,
                    keys=listed(map(quoted, key_texts(found.own_keys, rows[:3]))),
                ),
            )
