"""The sizes of a reference group and one other, and the measures that compare them."""

from collections.abc import Iterator, Sequence

import numpy as np

from epicore.analyses.planning.design import Design, Fault, Rounding, Values
from epicore.analyses.planning.options import DIFFERENCES, POSITIVES, SIZES, Group
from epicore.errors import InputError
from epicore.messages import listed, msg, option
from epicore.methods.power_moments import with_odds_ratio
from epicore.methods.tables import Floats
from epicore.syntax.declaration import Option
from epicore.syntax.kinds import Choice

GROUP_SIZES = (
    Option("n", SIZES, msg("Total size")),
    Option("n1", SIZES, msg("Size of group 1"), msg("The reference group.")),
    Option("n2", SIZES, msg("Size of group 2")),
    Option("nratio", POSITIVES, msg("Group 2 for each in group 1"), default=(1.0,), short="nrat"),
    Option(
        "compute",
        Group(("N1", "N2")),
        msg("Group to solve for"),
        msg("The other group's size is given."),
        conflicts=("n", "nratio"),
    ),
)
MEASURES = {
    "diff": msg("Difference"),
    "rdiff": msg("Risk difference"),
    "ratio": msg("Ratio"),
    "rrisk": msg("Risk ratio"),
    "oratio": msg("Odds ratio"),
}


def effect_options(second: str, *, are_exclusive: bool = True) -> Iterator[Option]:
    """The ways to give an effect in place of the argument `second`."""
    short = {"rdiff": "rd", "rrisk": "rr", "oratio": "or"}
    for name, label in MEASURES.items():
        others = [other for other in MEASURES if other != name and are_exclusive]
        kind = DIFFERENCES if name.endswith("diff") else POSITIVES
        yield Option(name, kind, label, short=short.get(name, ""), conflicts=(second, *others))
    yield Option(
        "effect",
        Choice(tuple(MEASURES)),
        msg("Measure of effect"),
        msg("The one that is reported."),
    )


def moved(first: Floats, measure: str, effect: Floats) -> Floats:
    if measure == "oratio":
        return with_odds_ratio(first, effect)
    return first + effect if measure.endswith("diff") else first * effect


def compared(first: Floats, measure: str, second: Floats) -> Floats:
    if measure == "oratio":
        return second * (1 - first) / (first * (1 - second))
    return second - first if measure.endswith("diff") else second / first


class TwoGroups(Design):
    unstored = ("per",)

    def has_size(self) -> bool:
        sizes = self.has("n", "n1", "n2")
        if sought := self.request["compute"]:
            other = "n1" if sought == "N2" else "n2"
            if sizes != [other]:
                raise InputError(
                    msg(
                        "compute({sought}) needs {other}(), and no other size.",
                        sought=sought,
                        other=other,
                    )
                )
            return False
        if len(given := self.has("n", "n1", "n2", "nratio")) > 2:
            raise InputError(
                msg(
                    "Two of {given} fix the rest, so give two.",
                    given=listed(option(name) for name in given),
                )
            )
        return bool(sizes)

    def size_lists(self) -> dict[str, Sequence[float]]:
        sizes = self.given(N="n", N1="n1", N2="n2")
        is_fixed = len(sizes) > 1 or self.request["compute"]
        return sizes if is_fixed else sizes | self.given(nratio="nratio")

    def completed(self, values: Values) -> Values:
        if self.target == "size":
            return values
        ratio, total = values.get("nratio"), values.get("N")
        n1, n2 = values.get("N1"), values.get("N2")
        if ratio is None:
            n1 = values["N"] - values["N2"] if n1 is None else n1
            n2 = values["N"] - n1 if n2 is None else n2
        elif total is not None:
            n1, n2 = self.down(total / (1 + ratio)), self.down(total * ratio / (1 + ratio))
        else:
            n1 = self.up(values["N2"] / ratio) if n1 is None else n1
            n2 = self.up(n1 * ratio) if n2 is None else n2
        return {"N": n1 + n2} | values | {"N1": n1, "N2": n2}

    def faults(self, values: Values) -> Iterator[Fault]:
        if self.target != "size":
            yield Fault(
                np.minimum(values["N1"], values["N2"]) <= 0,
                lambda row: msg("A total of {N:g} leaves no one in one of the groups.", N=row["N"]),
            )

    def sized(self, values: Values, unit: Floats, up: Rounding) -> Values:
        sought = self.request["compute"]
        sizes = {sought: up(unit)} if sought else {"N1": up(unit)}
        values = values | sizes | ({} if sought else {"N2": up(values["nratio"] * up(unit))})
        return values | {"N": values["N1"] + values["N2"]}

    def scaled(self, values: Values, factor: Floats) -> Values:
        names = [self.request["compute"]] if self.request["compute"] else ["N1", "N2"]
        values = values | {name: values[name] * factor for name in names}
        return values | {"N": values["N1"] + values["N2"]}

    def results(self, values: Values) -> Values:
        ratio, total = values["N2"] / values["N1"], values["N1"] + values["N2"]
        values = {"nratio": ratio} | values
        return values | {"nratio_a": ratio, "N_a": total, "per": 1 / values["nratio"]}
