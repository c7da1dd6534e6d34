"""egen: bands of a number, combinations of columns, and totals along each row."""

import math
from dataclasses import replace
from functools import reduce
from itertools import pairwise

import numpy as np

from epicore.dataset import limits
from epicore.dataset.categories import plain
from epicore.dataset.coding import leave_out_unsure
from epicore.dataset.column import Column
from epicore.dataset.dataset import Dataset
from epicore.dataset.records import Records
from epicore.dataset.row_groups import SUMMARIES
from epicore.dataset.strata import stratify
from epicore.dataset.variable_settings import Meaning
from epicore.dates import calendar
from epicore.errors import InputError
from epicore.expressions.evaluator import Evaluator
from epicore.expressions.missing_logic import differ
from epicore.expressions.nodes import Name
from epicore.messages import as_label, listed, msg, note, plural, quoted, row_count
from epicore.methods.tables import Floats, floats
from epicore.steps.group_summaries import over_groups
from epicore.steps.shared import add_column, assignment, label_from, made_by
from epicore.steps.storage import storage_notes, stored
from epicore.syntax.declaration import Option, Request, Syntax, argument
from epicore.syntax.kinds import FLAG, VARIABLE, VARIABLES, Number, Numlist
from epicore.syntax.parser import parse
from epicore.syntax.scanner import pieces, write_name

_LABEL = Option("label", FLAG, msg("Label the codes"), short="l")
CUT = Syntax(
    "cut",
    (argument("column", VARIABLE, msg("Column to cut")),),
    (
        Option("at", Numlist(), msg("Cut points"), conflicts=("group",)),
        Option(
            "group", Number(2, limits.CATEGORIES, whole=True), msg("Number of groups"), short="g"
        ),
        Option("open", FLAG, msg("Open first and last bands"), needs=("at",)),
        Option("icodes", FLAG, msg("Code the bands from 0"), short="i"),
        _LABEL,
    ),
)
GROUP = Syntax(
    "group",
    (argument("columns", VARIABLES, msg("Columns to combine")),),
    (Option("missing", FLAG, msg("Missing values form groups"), short="m"), _LABEL),
)
_KEEP_MISSING = Option("missing", FLAG, msg("Missing where every value is"), short="m")
_ALONG_ROWS = ("rowtotal", "rowmax", "rowmin", "rowmean", "rowmiss")


def egen(text: str, data: Dataset) -> Dataset:
    storage, name, call = assignment("egen", text)
    if storage.startswith("str"):
        raise InputError(
            msg("egen makes numbers, so it cannot store them as {storage}.", storage=storage)
        )
    parts = pieces(call)
    if (
        len(parts) < 2
        or not parts[0].is_word("cut", "group", *_ALONG_ROWS, *SUMMARIES)
        or parts[1].kind != "("
    ):
        raise InputError(
            msg(
                "The functions of egen here are {functions}, as in: egen band = cut(age), at(20 "
                "40 60) open",
                functions=listed(
                    [f"{each}()" for each in ("cut", "group", *_ALONG_ROWS, *SUMMARIES)], 20
                ),
            )
        )
    if len(parts) > 2 and parts[2].kind != ",":
        raise InputError(
            msg(
                "{call} is out of place. egen takes no condition, its columns go inside the "
                "brackets, and options follow a comma.",
                call=quoted(call[parts[2].start :]),
            )
        )
    function = parts[0].content
    if function in SUMMARIES:
        made = over_groups(name, function, parts[1].content, call[parts[1].end :], data)
        return add_column(data, replace(made, notes=(*made_by(name, f"egen {text}"), *made.notes)))
    if data.grouped_by and function not in _ALONG_ROWS:
        raise InputError(msg("{name} cannot be carried out under by.", name=f"{function}()"))
    syntax, build = {"cut": (CUT, _cut), "group": (GROUP, _group)}.get(function) or (
        Syntax(function, GROUP.arguments, (_KEEP_MISSING,) * (function == "rowtotal")),
        _along_rows,
    )
    made, sources = build(name, parse(syntax, f"{parts[1].content} {call[parts[1].end :]}"), data)
    made = made if function in _ALONG_ROWS else replace(made, label=label_from(name, *sources))
    codes = data.days(made) if made.is_date else floats(made.cells)
    if differ(codes, stored(codes, storage)).any():
        raise InputError(
            msg(
                "The codes of {name} do not fit in {storage}. Leave that out.",
                name=quoted(name),
                storage=storage,
            )
        )
    notes = (*made_by(name, f"egen {text}", *sources), *storage_notes(name, codes, storage))
    return add_column(data, replace(made, notes=(*notes, *made.notes)))


def _cut(name: str, request: Request, data: Dataset) -> tuple[Column, list[Column]]:
    source = data.variable(request["column"])
    if source.is_date:
        raise InputError(
            msg(
                "{name} holds dates. Group them with period(), as in: generate week = "
                'period({column}, "week")',
                name=quoted(source.name),
                column=write_name(source.name, in_formula=True),
            )
        )
    numbers = data.numbers(source)
    known = numbers[~np.isnan(numbers)]
    if not len(known):
        raise InputError(msg("{name} has no values to cut.", name=quoted(source.name)))
    edges = _edges(request, known)
    band = np.searchsorted(edges, numbers, side="right") - 1
    inside = (band >= 0) & (band < len(edges) - 1)
    by_position = any(request[option] for option in ("icodes", "label", "open", "group"))
    codes = np.arange(len(edges) - 1.0) if by_position else edges[:-1]
    whole = bool((known % 1 == 0).all())
    labels = [_band_label(low, high, whole=whole) for low, high in pairwise(edges.tolist())]
    notes = []
    if outside := len(known) - np.count_nonzero(inside):
        notes.append(
            note(
                "outside-bands",
                msg(
                    "{name} is missing in {rows} where {source} is below {lowest}, or {highest} "
                    "or more.",
                    rows=row_count(outside),
                    name=quoted(name),
                    source=quoted(source.name),
                    lowest=plain(edges[0]),
                    highest=plain(edges[-1]),
                ),
            )
        )
    if request["group"] and len(codes) < request["group"]:
        notes.append(
            note(
                "tied-bands",
                plural(
                    "Tied values leave {name} with {count} band.",
                    "Tied values leave {name} with {count} bands.",
                    len(codes),
                    name=quoted(name),
                ),
            )
        )
    cells = np.where(inside, codes[np.clip(band, 0, len(codes) - 1)], np.nan)
    value_labels = dict(zip(codes.tolist(), labels, strict=True))
    return Column(name, cells, value_labels=value_labels, notes=tuple(notes)), [source]


def _edges(request: Request, known: Floats) -> Floats:
    """The bounds of the bands. Each holds its lower bound and not its upper one."""
    if request["group"]:
        shares = np.arange(1, request["group"]) / request["group"]
        # Stata's definition of a percentile.
        points = np.unique(np.quantile(known, shares, method="averaged_inverted_cdf"))
        return np.concatenate([[-np.inf], points[points > known.min()], [np.inf]])
    if not request["at"]:
        raise InputError(
            msg("cut() needs its cut points in at(), or a number of bands in group().")
        )
    points = floats(request["at"])
    if (np.diff(points) <= 0).any():
        raise InputError(msg("The cut points in at() must rise from each to the next."))
    if request["open"]:
        return np.concatenate([[-np.inf], points, [np.inf]])
    if len(points) < 2:
        raise InputError(msg("at() needs two or more points, or the option open."))
    return points


def _band_label(low: float, high: float, *, whole: bool) -> str:
    if math.isinf(low) and math.isinf(high):
        return as_label(msg("all"))
    start, end = (plain(float(f"{bound:.12g}")) for bound in (low, high))
    if math.isinf(low):
        return f"<{end}"
    if math.isinf(high):
        return f"{start}+"
    if not (whole and low >= 0 and low.is_integer() and high.is_integer()):
        return as_label(msg("{start} to <{end}", start=start, end=end))
    return start if high - low == 1 else f"{start}–{plain(high - 1)}"


def _group(name: str, request: Request, data: Dataset) -> tuple[Column, list[Column]]:
    sources = data.expand(request["columns"])
    records = Records(data)
    if not request["missing"]:
        records.require(*sources)
        for source in sources:
            leave_out_unsure(records, source)
    strata = stratify(records, sources)
    cells = np.full(len(data), np.nan)
    cells[records.spread(np.ones(len(records), dtype=np.bool_))] = strata.codes + 1.0
    labels = {code + 1.0: label for code, label in enumerate(strata.labels)}
    notes = [stray for stray in map(records.stray, sources) if stray]
    for source in sources:
        notes += [] if request["missing"] else source.unsure_notes
    return Column(name, cells, value_labels=labels, notes=tuple(notes)), sources


def _along_rows(name: str, request: Request, data: Dataset) -> tuple[Column, list[Column]]:
    """As in Stata, missing values are passed over."""
    function, sources = request.syntax.name, data.expand(request["columns"])
    if function == "rowmiss":
        return Column(name, np.sum([source.missing for source in sources], axis=0)), sources
    are_dates = [source.is_date for source in sources]
    if any(are_dates) and (function == "rowtotal" or not all(are_dates)):
        raise InputError(
            msg(
                "{function}() cannot take these columns: dates have no total, and do not mix.",
                function=function,
            )
        )
    evaluator = Evaluator(data)
    each = [evaluator.as_answer(Name(source.name)).values.copy() for source in sources]
    lacking = np.isnan(each).sum(axis=0)
    known = len(sources) - lacking
    if function in ("rowmax", "rowmin"):
        cells = reduce(np.fmax if function == "rowmax" else np.fmin, each)
    else:
        cells = reduce(np.add, map(np.nan_to_num, each))
        cells = cells / np.maximum(known, 1) if function == "rowmean" else cells
    is_zero_for_none = function == "rowtotal" and not request["missing"]
    cells = cells if is_zero_for_none else np.where(known > 0, cells, np.nan)
    notes = evaluator.notes
    if declared := [quoted(source.name) for source in sources if source.meaning.has_sides]:
        notes.append(
            note(
                "yes-as-one",
                msg(
                    "In {name}, yes counts as 1 and no as 0 for {declared}.",
                    name=quoted(name),
                    declared=listed(declared),
                ),
            )
        )
    if count := np.count_nonzero((lacking > 0) & ~np.isnan(cells)):
        said = {"name": quoted(name), "rows": row_count(count)}
        wording = (
            msg("As in Stata, {name} counted missing values as 0 in {rows}.", **said)
            if function == "rowtotal"
            else msg("As in Stata, {name} passed over missing values in {rows}.", **said)
        )
        notes.append(note("function-gaps", wording))
    if any(are_dates):
        return Column(
            name, calendar.as_cells(cells), notes=(*notes,), meaning=Meaning("date")
        ), sources
    return Column(name, cells, notes=(*notes,)), sources
