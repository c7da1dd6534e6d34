"""What a design supplies to the engine: its inputs, its equation and its words."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Literal, NamedTuple

import numpy as np

from epicore.errors import InputError
from epicore.messages import Message, Note, Text, msg, quoted
from epicore.methods import power
from epicore.methods.power import Moments, Search
from epicore.methods.power_enumerated import Tails
from epicore.methods.tables import Floats, Mask
from epicore.presentation.findings import Kind, Table
from epicore.presentation.paper import Line
from epicore.syntax.declaration import Request

# Named as Stata stores them. Each array has one element for each row of the table.
Values = dict[str, Floats]
Row = Mapping[str, float]
Rounding = Callable[[Floats], Floats]
Target = Literal["size", "power", "effect"]
TO_FILL = {"real": "", "stated": ""}


class Unit(NamedTuple):
    """What a design's N counts."""

    # In a sentence, after a number.
    noun: Message
    heading: Message
    needed: Message
    to_recruit: Message


SUBJECTS = Unit(
    msg("subjects"), msg("Subjects"), msg("Subjects needed"), msg("Subjects to recruit")
)


class Fault(NamedTuple):
    """The rows that are impossible for one reason, and the reason in terms of such a row."""

    rows: Mask
    message: Callable[[Row], Message]


class Check(NamedTuple):
    """How to find the power that a design really has, and what to say if it falls short."""

    power: Callable[[Values], Floats]
    # Of the counts that each row expects. The formula is least sure where this is smallest.
    smallest_count: Callable[[Values], Floats]
    # A sentence with the placeholders {real} and {stated}, which `TO_FILL` holds open.
    warning: Message
    advice: Message = msg("Plan a larger study.")
    # The most rows of a list that are checked, which keeps the work to a fraction of a second.
    most_rows: int = 200


def whole(size: Floats) -> Floats:
    """The nearest size that a real study can have."""
    return np.maximum(np.floor(size + 0.5), 1)


def rarer_count(sizes: Floats, p: Floats) -> Floats:
    """The fewest expected with the outcome, or without it, in any group of the first axis."""
    return np.asarray((sizes * np.minimum(p, 1 - p)).min(axis=0))


def unrounded(size: Floats) -> Floats:
    return size


def outside(values: Values, name: str, what: Text) -> Fault:
    return Fault(
        ~((values[name] > 0) & (values[name] < 1)),
        lambda row: msg(
            "That gives {value:.6g} for {what}, but it must be above 0 and below 1.",
            what=quoted(what),
            value=row[name],
        ),
    )


class Design:
    """Made anew for each request. `target` is what was left out, and so is solved for."""

    title: Message
    target: Target
    # The column that a size achieves.
    goal = "power"
    # What N counts.
    unit = SUBJECTS
    # The column that holds the effect, and whether that is a ratio.
    effect = "delta"
    effect_is_ratio = True
    no_effect = msg("No study can detect no effect.")
    # The most points that a curve may cost.
    curve_points = 100
    # Columns that table() can show, but the usual table and the stored results leave out.
    unshown: tuple[str, ...] = ()
    unstored: tuple[str, ...] = ()

    def __init__(self, request: Request) -> None:
        self.request = request
        is_whole = not request["nfractional"]
        self.up: Rounding = power.round_up if is_whole else unrounded
        self.down: Rounding = power.round_down if is_whole else unrounded
        self.onesided = bool(request["onesided"])
        # The columns that stand for inputs, in the paper table and the graph of a list.
        self.shown_as: dict[str, str] = {}

    def has(self, *options: str) -> list[str]:
        return [name for name in options if name in self.request.given]

    def seek(self, *, has_size: bool, has_effect: bool, advice: Message) -> None:
        has_power = bool(self.has("power", "beta"))
        if has_effect and not has_size:
            self.target = "size"
        elif has_size and has_effect != has_power:
            self.target = "power" if has_effect else "effect"
        else:
            raise InputError(
                msg("Leave out exactly one thing to solve for. {advice}", advice=advice)
            )

    def given(self, **options: str) -> dict[str, Sequence[float]]:
        """The lists of these options, each by the column that it fills."""
        return {name: self.request[each] for name, each in options.items() if self.request[each]}

    # The equation.

    def lists(self) -> dict[str, Sequence[float]]:
        """The inputs by column. The last varies fastest."""
        raise NotImplementedError

    def completed(self, values: Values) -> Values:
        """With all that the inputs imply, apart from the target."""
        return values

    def faults(self, values: Values) -> Iterator[Fault]:
        """Asked only when the effect is known, or is being tried."""
        yield from ()

    def is_null(self, values: Values) -> Mask:
        return np.zeros(len(values[self.goal]), dtype=bool)

    def sized(self, values: Values, unit: Floats, up: Rounding) -> Values:
        """With the sizes that one unknown number gives."""
        return values | {"N": up(unit)}

    def shifted(self, values: Values, distance: Floats) -> Values:
        """With an effect this far from none, as a log ratio."""
        raise NotImplementedError

    def scaled(self, values: Values, factor: Floats) -> Values:
        """With a study that is so many times as large, for the curve."""
        return values | {"N": values["N"] * factor}

    def moments(self, values: Values) -> Moments:
        raise NotImplementedError

    def achieved(self, values: Values) -> Floats:
        return power.normal_power(self.moments(values), values["alpha"], onesided=self.onesided)

    def size_needed(self, values: Values) -> Search:
        return power.size_for(
            lambda unit: self.achieved(self.sized(values, unit, unrounded)), values["power"]
        )

    def results(self, values: Values) -> Values:
        """With all the other columns of a solved design."""
        return values

    # The test itself.

    def checks(self) -> Iterator[Check]:
        yield from ()

    def tail(self, values: Values) -> Floats:
        """The level of the test on either side."""
        return values["alpha"] if self.onesided else values["alpha"] / 2

    def power_of(self, values: Values, tails: Tails) -> Floats:
        return tails.power(self.moments(values).mean > 0, onesided=self.onesided)

    def simulated(self, values: Values, tails_of: Callable[[int], tuple[float, float]]) -> Floats:
        """The power of each row, from a simulation of one row at a time."""
        tails = np.array([tails_of(row) for row in range(len(values["power"]))])
        return self.power_of(values, Tails(*tails.T))

    # The words.

    def columns(self) -> dict[str, Text]:
        """The heading of each column after those of the test, in the order of the table."""
        raise NotImplementedError

    def groups(self) -> dict[str, Text]:
        """The heading of each column of sizes that goes to make the total."""
        return {"N": self.unit.heading}

    def recruited(self, values: Values) -> Values:
        return {name: self.up(values[name] / (1 - values["loss"])) for name in self.groups()}

    def answer(self) -> tuple[str, Text, Kind]:
        """The column that was solved for, with its name and its kind."""
        if self.target == "size":
            return "N", self.unit.needed, Kind.AMOUNT
        if self.target == "power":
            return "power", msg("Power"), Kind.PROPORTION
        kind = Kind.RATIO if self.effect_is_ratio else Kind.COEFFICIENT
        return (
            self.effect,
            msg("{measure} that can be detected", measure=self.columns()[self.effect]),
            kind,
        )

    def out_of_reach(self, row: Row, highest: float) -> Message:
        return msg(
            "A power of {power:g} is out of reach beside a group of the size given. However large "
            "the other, the power cannot pass {highest:.4f}.",
            power=row["power"],
            highest=highest,
        )

    def protocol(self, row: Row) -> Message:
        raise NotImplementedError

    def method(self) -> Message:
        raise NotImplementedError

    def notes(self, values: Values) -> Iterator[Note]:
        yield from ()

    def more_lines(self, row: Row) -> Iterator[Line]:
        """For the paper table of one design, with a cell for each group and for their total."""
        yield from ()

    def more_tables(self, values: Values) -> Iterator[Table]:
        yield from ()
