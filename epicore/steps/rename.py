"""rename, shorten and order: the names and places of columns."""

from dataclasses import replace

from epicore.dataset.dataset import Dataset
from epicore.dataset.short_names import short_names
from epicore.errors import InputError
from epicore.messages import msg, quoted
from epicore.syntax.declaration import Option, Syntax, argument
from epicore.syntax.kinds import FLAG, VARIABLE, VARIABLES
from epicore.syntax.parser import parse
from epicore.syntax.scanner import pieces, split_at_comma, unquote, words

_COLUMNS = (argument("columns", VARIABLES, msg("The list of columns")),)
_CASES = Syntax(
    "rename",
    _COLUMNS,
    (
        Option("lower", FLAG, msg("In small letters"), short="l", conflicts=("upper",)),
        Option("upper", FLAG, msg("In capitals"), short="u"),
    ),
)
SHORTEN = Syntax("shorten", _COLUMNS, ())
ORDER = Syntax(
    "order",
    _COLUMNS,
    (
        Option("first", FLAG, msg("At the start"), conflicts=("last", "before", "after")),
        Option("last", FLAG, msg("At the end"), conflicts=("before", "after")),
        Option("before", VARIABLE, msg("Before a column"), short="b", conflicts=("after",)),
        Option("after", VARIABLE, msg("After a column"), short="a"),
    ),
)
_FORM = msg("Write rename old new, rename (a b) (c d) or rename *, lower.")


def rename(text: str, data: Dataset) -> Dataset:
    if split_at_comma(text)[1].strip():
        request = parse(_CASES, text)
        change = str.lower if request["lower"] else str.upper
        return data.renamed({c.name: change(c.name) for c in data.expand(request["columns"])})
    parts = pieces(text)
    if [part.kind for part in parts] == ["(", "("]:
        old, new = (words(part.content) for part in parts)
    elif len(parts) == 2 and all(part.kind in ("word", "text") for part in parts):
        old, new = ([text[part.start : part.end]] for part in parts)
    else:
        raise InputError(msg("{form} A name with spaces goes in double quotes.", form=_FORM))
    names = [column.name for column in data.expand(map(unquote, old))]
    has_pattern = any("*" in word and word == unquote(word) for word in new)
    if len(names) != len(new) or not names or has_pattern:
        raise InputError(msg("rename needs one new name for each column. {form}", form=_FORM))
    new = [" ".join(unquote(word).split()) for word in new]
    return data.renamed(dict(zip(names, new, strict=True)))


def shorten(text: str, data: Dataset) -> Dataset:
    columns = data.expand(parse(SHORTEN, text)["columns"])
    old = [column.name for column in columns]
    for column in columns:
        data = data.with_variable(replace(column, label=column.title))
    new = short_names(old, set(data.columns) - set(old))
    return data.renamed(dict(zip(old, new, strict=True)))


def order(text: str, data: Dataset) -> Dataset:
    request = parse(ORDER, text)
    moved = [column.name for column in data.expand(request["columns"])]
    rest = [name for name in data.columns if name not in moved]
    at = len(rest) if request["last"] else 0
    if beside := request["before"] or request["after"]:
        if (name := data.variable(beside).name) in moved:
            raise InputError(msg("{name} cannot be put beside itself.", name=quoted(name)))
        at = rest.index(name) + bool(request["after"])
    return data.with_columns([*rest[:at], *moved, *rest[at:]])
