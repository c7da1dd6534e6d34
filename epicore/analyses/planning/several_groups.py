"""The sizes of a design with several strata or levels, in fixed proportions or each given."""

from collections.abc import Iterator, Sequence

import numpy as np

from epicore.analyses.planning.design import Design, Fault, Rounding, Values
from epicore.analyses.planning.options import POSITIVES, SIZES
from epicore.dataset import limits
from epicore.errors import InputError
from epicore.messages import Message, msg, option
from epicore.methods.tables import Floats, floats
from epicore.syntax.declaration import Option, Request

_NUMBERED = [f"n{at}" for at in range(1, 21)]


def size_options(part: Message, each: str, weights: str, short: str) -> tuple[Option, ...]:
    return (
        Option("n", SIZES, msg("Total size"), conflicts=(each, *_NUMBERED)),
        Option(
            each,
            SIZES,
            msg("Size of each {part}", part=part),
            short=each[:5],
            conflicts=(weights, *_NUMBERED),
        ),
        *(
            Option(name, SIZES, msg("Size of {part} {name}", part=part, name=name[1:]))
            for name in _NUMBERED
        ),
        Option(
            weights,
            POSITIVES,
            msg("Relative size of each {part}", part=part),
            msg("Whole numbers, unless fractional sizes are allowed."),
            short=short,
            conflicts=tuple(_NUMBERED),
        ),
    )


def where_equal(sizes: Floats) -> Floats:
    return np.where(np.ptp(sizes, axis=0) == 0, sizes[0], np.nan)


class SeveralGroups(Design):
    # The options for one size for all, and for their relative sizes; and what the parts are.
    each: str
    weights_option: str
    parts: Message

    def __init__(self, request: Request) -> None:
        super().__init__(request)
        self.count = len(request["p"])
        if not 2 <= self.count <= limits.POWER_GROUPS:
            raise InputError(
                msg(
                    "Give a probability for each of 2 to {power_groups} {parts}, not for {number}.",
                    power_groups=limits.POWER_GROUPS,
                    parts=self.parts,
                    number=self.count,
                )
            )
        self.numbers = range(1, self.count + 1)
        self.weights = self.one_each(self.weights_option, [1.0] * self.count)
        if (self.weights % 1).any() and not request["nfractional"]:
            raise InputError(
                msg(
                    "{option} takes whole numbers, unless fractional sizes are allowed with "
                    "nfractional.",
                    option=option(self.weights_option),
                )
            )
        numbered = self.has(*_NUMBERED)
        if numbered and numbered != [f"n{at}" for at in self.numbers]:
            raise InputError(
                msg(
                    "There are {number} {parts}, so give all of {n1_option} to n{number}() and no "
                    "more, or else give {n_option}.",
                    n1_option=option("n1"),
                    n_option=option("n"),
                    number=self.count,
                    parts=self.parts,
                )
            )
        self.has_size = bool(numbered or self.has("n", self.each))

    def one_each(self, name: str, usual: Sequence[float]) -> Floats:
        """As a column, so that it combines with every design."""
        numbers = self.request[name] or usual
        if len(numbers) != self.count:
            raise InputError(
                msg(
                    "{option} needs one number for each of the {number} {parts}, not {other}.",
                    option=option(name),
                    number=self.count,
                    parts=self.parts,
                    other=len(numbers),
                )
            )
        return floats(numbers)[:, None]

    def stacked(self, values: Values, prefix: str) -> Floats:
        return np.array([values[f"{prefix}{at}"] for at in self.numbers])

    def spread(self, prefix: str, rows: Floats) -> Values:
        return {f"{prefix}{at}": row for at, row in enumerate(rows, 1)}

    def size_lists(self) -> dict[str, Sequence[float]]:
        return self.given(N="n", N_avg=self.each, **{f"N{at}": f"n{at}" for at in self.numbers})

    def completed(self, values: Values) -> Values:
        if "N" in values:
            sizes = self.down(values["N"] / self.weights.sum()) * self.weights
        elif "N_avg" in values:
            sizes = values["N_avg"] * self.weights
        elif "N1" in values:
            sizes = self.stacked(values, "N")
        else:
            return values
        total = sizes.sum(axis=0)
        return {"N": total, "N_a": total} | values | self.spread("N", sizes)

    def faults(self, values: Values) -> Iterator[Fault]:
        if self.has_size:
            yield Fault(
                values["N1"] <= 0,
                lambda row: msg(
                    "A total of {N:g} cannot be shared among the {parts}. It must be at least "
                    "{weights:g}.",
                    N=row["N"],
                    parts=self.parts,
                    weights=self.weights.sum(),
                ),
            )

    def sized(self, values: Values, unit: Floats, up: Rounding) -> Values:
        total = self.weights.sum()
        sizes = self.spread("N", up(unit) * self.weights)
        return values | sizes | {"N": up(unit) * total, "N_a": unit * total}

    def scaled(self, values: Values, factor: Floats) -> Values:
        sizes = self.stacked(values, "N") * factor
        return values | self.spread("N", sizes) | {"N": sizes.sum(axis=0)}

    def results(self, values: Values) -> Values:
        return values | {"N_avg": self.stacked(values, "N").mean(axis=0)}
