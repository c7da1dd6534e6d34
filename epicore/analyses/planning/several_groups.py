"""The sizes of a design with several strata or levels, in fixed proportions or each given."""

from collections.abc import Iterator, Sequence

import numpy as np

from epicore.analyses.planning.design import Design, Fault, Rounding, Values
from epicore.analyses.planning.options import POSITIVES, SIZES
from epicore.dataset import limits
from epicore.errors import InputError
from epicore.methods.tables import Floats, floats
from epicore.syntax.declaration import Option, Request

_NUMBERED = [f"n{at}" for at in range(1, 21)]


def size_options(part: str, each: str, weights: str, short: str) -> tuple[Option, ...]:
    return (
        Option("n", SIZES, "Total size", conflicts=(each, *_NUMBERED)),
        Option(
            each, SIZES, f"Size of each {part}", short=each[:5], conflicts=(weights, *_NUMBERED)
        ),
        *(Option(name, SIZES, f"Size of {part} {name[1:]}") for name in _NUMBERED),
        Option(
            weights,
            POSITIVES,
            f"Relative size of each {part}",
            "Whole numbers, unless fractional sizes are allowed.",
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
    parts: str

    def __init__(self, request: Request) -> None:
        super().__init__(request)
        self.count = len(request["p"])
        if not 2 <= self.count <= limits.POWER_GROUPS:
            raise InputError(
                f"Give a probability for each of 2 to {limits.POWER_GROUPS} {self.parts}, not for "
                f"{self.count}."
            )
        self.numbers = range(1, self.count + 1)
        self.weights = self.one_each(self.weights_option, [1.0] * self.count)
        if (self.weights % 1).any() and not request["nfractional"]:
            raise InputError(
                f"{self.weights_option}() takes whole numbers, unless fractional sizes are allowed "
                "with nfractional."
            )
        numbered = self.has(*_NUMBERED)
        if numbered and numbered != [f"n{at}" for at in self.numbers]:
            raise InputError(
                f"There are {self.count} {self.parts}, so give all of n1() to n{self.count}() and "
                "no more, or else give n()."
            )
        self.has_size = bool(numbered or self.has("n", self.each))

    def one_each(self, option: str, usual: Sequence[float]) -> Floats:
        """As a column, so that it combines with every design."""
        numbers = self.request[option] or usual
        if len(numbers) != self.count:
            raise InputError(
                f"{option}() needs one number for each of the {self.count} {self.parts}, not "
                f"{len(numbers)}."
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
                lambda row: (
                    f"A total of {row['N']:g} cannot be shared among the {self.parts}. It must be "
                    f"at least {self.weights.sum():g}."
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
