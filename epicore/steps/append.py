"""append: adding the rows of other tables, column by column of the same name."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from epicore.dataset.column import Column
from epicore.dataset.dataset import Dataset, loosely
from epicore.dataset.stacking import blank, differ_in_coding, stacked
from epicore.messages import Message, Note, footnote, listed, msg, plural, quoted, warning
from epicore.steps.other_tables import (
    SHEET,
    Opener,
    check_growth,
    numbered_on,
    split_using,
    with_origin,
)
from epicore.steps.shared import add_column
from epicore.syntax.declaration import Option, Syntax
from epicore.syntax.kinds import VARIABLE, VARIABLES
from epicore.syntax.parser import parse

_FORM = 'append using "later.csv"'
APPEND = Syntax(
    "append",
    (),
    (
        Option("generate", VARIABLE, msg("Column for the source of each row"), short="gen"),
        Option("keep", VARIABLES, msg("Columns to add")),
        SHEET,
    ),
)


def append(text: str, data: Dataset, open_table: Opener) -> Dataset:
    head, names, options = split_using(text, _FORM)
    request = parse(APPEND, f"{head}, {options}")
    sizes, sources = [len(data)], [data.name, *names]
    for name in names:
        other = open_table(name, request["sheet"] or "")
        if request["keep"]:
            other = other.with_columns(column.name for column in other.expand(request["keep"]))
        data = _appended(data, _named_alike(other, data), name)
        sizes.append(len(other))
    added = plural(
        "{count} row was added from {table}.",
        "{count} rows were added from {table}.",
        sum(sizes[1:]),
        table=listed(map(quoted, names)),
    )
    data = replace(data, notes=(*data.notes, footnote("joined", added)))
    if not request["generate"]:
        return data
    # As in Stata, the rows that were here first have 0.
    codes = np.repeat(np.arange(len(sizes)), sizes)
    return add_column(
        data,
        Column(
            request["generate"],
            codes,
            value_labels={float(at): name for at, name in enumerate(sources)},
        ),
    )


def _named_alike(other: Dataset, data: Dataset) -> Dataset:
    """Another export may spell a name in capitals, or have the name that a step has changed."""
    ours = {loosely(name): name for name in data.columns if name not in other.variables}
    found = {
        name: data.former_names.get(name) or ours.get(loosely(name))
        for name in other.columns
        if name not in data.variables
    }
    return other.renamed(
        {old: new for old, new in found.items() if new and new not in other.variables}
    )


def _appended(data: Dataset, other: Dataset, table: str) -> Dataset:
    names = list(dict.fromkeys([*data.columns, *other.columns]))
    check_growth(data, len(data) + len(other), len(names))
    columns = {}
    for name in names:
        like = data.variables.get(name) or other.variables[name]
        columns[name] = stacked(
            [each.variables.get(name) or blank(like, len(each)) for each in (data, other)]
        )
    rows = np.append(np.arange(len(data)), np.full(len(other), -1))
    # The duplicates are looked for again, as a row may be in both tables.
    grown = replace(
        data,
        variables=columns,
        source_rows=numbered_on(data, rows),
        review=replace(data.review, twins=None),
    )
    return with_origin(grown, other, *_differences(data, other, quoted(table)))


def _differences(data: Dataset, other: Dataset, table: Message) -> Iterator[Note]:
    if lacking := [name for name in data.columns if name not in other.variables]:
        yield warning(
            "columns-lacking",
            msg(
                "{table} lacks {names}, so its rows are missing there.",
                table=table,
                names=listed(map(quoted, lacking)),
            ),
        )
    if extra := [name for name in other.columns if name not in data.variables]:
        yield warning(
            "columns-lacking",
            msg(
                "Only {table} has {names}, so the other rows are missing there.",
                table=table,
                names=listed(map(quoted, extra)),
            ),
        )
    for name, ours in data.variables.items():
        if (theirs := other.variables.get(name)) and differ_in_coding(ours, theirs):
            yield warning(
                "coded-differently",
                msg(
                    "{name} holds {ours} here, but {theirs} in {table}. If it is coded "
                    "differently there, recode it.",
                    name=quoted(name),
                    ours=ours.categories.listing(),
                    theirs=theirs.categories.listing(),
                    table=table,
                ),
            )
