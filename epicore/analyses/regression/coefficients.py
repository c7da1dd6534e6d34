"""Sums of a model's coefficients, written as in Stata: 1.treated + 1.treated#3.stage."""

import re
from collections import Counter
from collections.abc import Sequence

import numpy as np

from epicore.analyses.regression.estimation_sample import Sample
from epicore.analyses.regression.predictors import Predictor
from epicore.dataset.categories import plain
from epicore.dataset.dataset import loosely
from epicore.dataset.side_names import spelt_out
from epicore.errors import InputError
from epicore.messages import Text, joined, listed, msg, quoted
from epicore.methods.tables import Floats, floats
from epicore.syntax.kinds import read_values
from epicore.syntax.scanner import QUOTED, unquote

# One predictor of a product, with a level if it has categories.
Cell = tuple[Predictor, int | None]
_WORD = rf'(?:{QUOTED}|[^\s+\-*#=\[\]()"“.])+'
_PART = re.compile(rf"(?:(?P<level>{_WORD})\.)?(?P<name>{_WORD})")
_NUMBER = r"(?:\d+\.?\d*|\.\d+)(?![\w.\"“])"
_PRODUCT = rf"(?:{_WORD}\.)?{_WORD}(?:#(?:{_WORD}\.)?{_WORD})*"
_ADDEND = re.compile(
    rf"\s*(?P<sign>[+-]?)\s*(?:(?P<times>{_NUMBER})\s*\*\s*)?(?:_b\[(?P<inside>{_PRODUCT})\]|(?P<constant>{_NUMBER})|(?P<bare>{_PRODUCT}))(?:\s*\*\s*(?P<after>{_NUMBER}))?\s*"
)


def predictors_of(sample: Sample) -> list[Predictor]:
    return list(dict.fromkeys(each for effect in sample.effects for each in effect.predictors))


def cells_of(sample: Sample) -> list[list[Cell]]:
    """What each column of the design matrix is the product of."""
    return [
        []
        if owner < 0
        else [
            (each, factor.level)
            for each, factor in zip(sample.effects[owner].predictors, column, strict=True)
        ]
        for owner, column in zip(sample.owners, sample.x.columns, strict=True)
    ]


def predictor_named(sample: Sample, name: str, *, as_number: bool | None = None) -> Predictor:
    """Of a column that enters in both ways, the one that is asked for."""
    known = predictors_of(sample)
    for fits in (str.__eq__, lambda own, given: loosely(own) == loosely(given), str.startswith):
        found = [each for each in known if fits(each.column.name, name)]
        if len({each.column.name for each in found}) == 1:
            return min(found, key=lambda each: (each.labels is None) != as_number)
    names = dict.fromkeys(each.column.name for each in known)
    raise InputError(
        msg(
            "{name} is not a term of the model, whose terms are {terms}.",
            name=quoted(name),
            terms=listed(map(quoted, names), 20) or msg("none"),
        )
    )


def _cell(sample: Sample, level: str | None, name: str) -> Cell:
    predictor = predictor_named(sample, unquote(name), as_number=level in (None, "c"))
    groups = predictor.groups or ()
    if level in (None, "c") and predictor.labels is None:
        return predictor, None
    if level is None and len(groups) == 2:
        return predictor, 1 - predictor.base
    found = predictor.column.categories
    places = found.find(read_values(re.sub(r"(?<=\d)(bn?|o)$", "", level))[0]) if level else []
    if not places and level in ("0", "1") and predictor.column.answers is not None:
        places = np.flatnonzero(predictor.column.answers == int(level)).tolist()
    for place in places:
        if (label := found.label(place)) in groups and (
            predictor.labels or predictor.ends == (0, 1)
        ):
            at = list(groups).index(label)
            return (predictor, at) if predictor.labels else (predictor, None if at else 0)
    raise InputError(
        msg(
            "Put one category of {name} before it, with a point between them. The model has "
            "{groups}.",
            name=quoted(predictor.column.name),
            groups=listed(map(quoted, groups)),
        )
        if groups
        else msg(
            "{name} enters the model as a number, so it has no categories.",
            name=quoted(predictor.column.name),
        )
    )


def _column(sample: Sample, product: str) -> tuple[Floats, Text]:
    """A 1 at the coefficient that the product names. A reference category's is 0, and has none."""
    named = (
        []
        if product == "_cons"
        else [_cell(sample, each["level"], each["name"]) for each in _PART.finditer(product)]
    )
    found = floats([Counter(cells) == Counter(named) for cells in cells_of(sample)])
    is_reference = any(level == each.base for each, level in named)
    if not (found.any() or is_reference):
        raise InputError(msg("The model has no coefficient for {term}.", term=quoted(product)))
    return found, joined([each.label(level) for each, level in named], " × ") or msg("Constant")


def combination(sample: Sample, text: str) -> tuple[Floats, float, Text]:
    """The weight of each coefficient, the constant that is added, and the sum in words."""
    weights, constant, at, parts = np.zeros(sample.x.width), 0.0, 0, list[Text]()
    while at < len(text) or not at:
        found = _ADDEND.match(text, at)
        if found is None or (at and not found["sign"]):
            raise InputError(
                msg(
                    "{text} is not a sum of coefficients. Write as in 1.treated + "
                    "1.treated#3.stage, or 10*age.",
                    text=quoted(text),
                )
            )
        size = float(found["times"] or 1) * float(found["after"] or 1)
        signed = -size if found["sign"] == "-" else size
        parts += ["−" if signed < 0 else "+"] * bool(at or signed < 0) + [plain(size), "×"] * (
            size != 1
        )
        if found["constant"]:
            constant += signed * float(found["constant"])
            parts.append(found["constant"])
        else:
            column, label = _column(sample, found["inside"] or found["bare"])
            weights += signed * column
            parts.append(label)
        at = found.end()
    return weights, constant, joined(parts, " ")


def setting(sample: Sample, predictor: Predictor, value: float) -> list[tuple[Predictor, float]]:
    """This value in each of the ways that the column enters: as a number, or as categories."""
    label = dict(values_compared(predictor)).get(value)
    found = [(predictor, value)]
    for other in predictors_of(sample):
        if other.column is predictor.column and other is not predictor:
            if not (alike := [own for own, text in values_compared(other) if text == label]):
                raise InputError(
                    msg(
                        "{name} enters the model both as a number and as categories. Enter it in "
                        "one way.",
                        name=quoted(other.column.name),
                    )
                )
            found.append((other, alike[0]))
    return found


def row_at(sample: Sample, values: Sequence[tuple[Predictor, float]]) -> Floats:
    """The row of the design matrix with these values, and the reference or 0 for the rest."""
    given = dict(values)
    return floats(
        [
            np.prod(
                [
                    given.get(each, 0) if level is None else given.get(each, each.base) == level
                    for each, level in cells
                ]
            )
            for cells in cells_of(sample)
        ]
    )


def values_compared(predictor: Predictor) -> list[tuple[float, Text]]:
    """The value and the label of each of its groups, in their order. A number has none."""
    start = 0.0 if predictor.labels else predictor.ends[0]
    return [(start + at, label) for at, label in enumerate(spelt_out(list(predictor.groups or ())))]
