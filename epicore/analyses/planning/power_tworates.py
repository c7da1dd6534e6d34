"""power tworates: a cohort or a trial that compares two rates."""

from collections.abc import Iterator, Sequence

import numpy as np

from epicore.analyses.command import Calculator
from epicore.data.notes import Caution
from epicore.errors import InputError
from epicore.findings import Sentence
from epicore.findings.paper import Line
from epicore.methods import power_moments
from epicore.methods.power import Moments
from epicore.methods.tables import Floats, Mask
from epicore.planning import words
from epicore.planning.design import Fault, Row, Values
from epicore.planning.presenting import plan
from epicore.planning.two_groups import GROUP_SIZES, TwoGroups, moved
from epicore.planning.words import amount
from epicore.syntax import planning
from epicore.syntax.declaration import Option, Request, argument
from epicore.syntax.kinds import FLAG, POSITIVE, Choice, Numlist


class TwoRates(TwoGroups):
    title = "Comparison of two rates"
    no_effect = (
        "The rate ratio is equal to that of the null hypothesis, so there is none to detect."
    )
    unshown = ("N_a", "nratio_a", "per", "irr", "diff")

    def __init__(self, request: Request) -> None:
        super().__init__(request)
        self.option, self.by_ratio = (
            next(iter(self.has("irr", "diff")), ""),
            request["test"] == "ratio",
        )
        self.shown_as = {"nratio": "per"} if request["years"] else {}
        self.effect_is_ratio = self.option != "diff"
        if request["null"] != (1.0,) and not self.by_ratio:
            raise InputError("null() goes only with the test of the ratio, test(ratio).")
        self.seek(
            has_size=self.has_size(),
            has_effect=bool(self.has("r2", "irr", "diff")),
            advice="Give r2, irr() or diff() for the size; that and a size such as n() for the "
            "power; or a size and power() for the effect.",
        )

    def lists(self) -> dict[str, Sequence[float]]:
        names = ("r1", "r2", "irr", "diff", "null", "followup")
        return self.size_lists() | self.given(**{name: name for name in names})

    def completed(self, values: Values) -> Values:
        if self.option:
            values = values | {"r2": moved(values["r1"], self.option, values[self.option])}
        return super().completed(values)

    def faults(self, values: Values) -> Iterator[Fault]:
        yield Fault(
            values["r2"] <= 0,
            lambda row: f"That makes the rate in the exposed {row['r2']:.6g}. It must be above 0.",
        )
        yield from super().faults(values)

    def is_null(self, values: Values) -> Mask:
        return np.isclose(values["r1"] * values["null"], values["r2"], rtol=1e-14, atol=0)

    def shifted(self, values: Values, distance: Floats) -> Values:
        return values | {"r2": values["r1"] * values["null"] * np.exp(distance)}

    def moments(self, values: Values) -> Moments:
        time1, time2 = (values[name] * values["followup"] for name in ("N1", "N2"))
        known = values["r1"], values["r2"], time1, time2
        if self.by_ratio:
            return power_moments.rate_ratio(*known, values["null"])
        return power_moments.rate_difference(*known)

    def results(self, values: Values) -> Values:
        measures = {"irr": values["r2"] / values["r1"], "diff": values["r2"] - values["r1"]}
        values = super().results(values) | {n: v for n, v in measures.items() if n != self.option}
        events = {f"E{i}": values[f"r{i}"] * values[f"N{i}"] * values["followup"] for i in "12"}
        return values | events | {"delta": values["irr" if self.effect_is_ratio else "diff"]}

    def groups(self) -> dict[str, str]:
        return {"N1": "Unexposed", "N2": "Exposed"}

    def columns(self) -> dict[str, str]:
        measures = {"irr": "Rate ratio", "diff": "Rate difference"}
        return {
            "N": "Subjects",
            **self.groups(),
            "N_a": "Subjects used",
            "delta": measures["irr" if self.effect_is_ratio else "diff"],
            "r1": "Rate in the unexposed",
            "r2": "Rate in the exposed",
            **measures,
            **({"null": "Null ratio"} if self.by_ratio or len(self.request["null"]) > 1 else {}),
            "followup": "Time followed",
            "nratio": "Exposed ÷ unexposed",
            "per": "Unexposed per exposed",
            "nratio_a": "Ratio after rounding",
            "E1": "Events, unexposed",
            "E2": "Events, exposed",
        }

    def protocol(self, row: Row) -> Sentence:
        against = f", against a null ratio of {row['null']:g}," * (row["null"] != 1)
        unit, scale = ("year", 1000) if self.request["years"] else ("unit", 1)
        time = f"{row['followup']:g} {unit}{'s' * (row['followup'] != 1)}"
        per = "1,000 person-years" if self.request["years"] else "unit of person-time"
        return (
            "A study of ",
            amount(row["N1"]),
            " unexposed and ",
            amount(row["N2"]),
            f" exposed people, each followed for {time}, {words.has_power(row)} to detect a rate "
            f"ratio of {row['irr']:.4g}{against} {words.in_test(self, row)}, if the rate in the "
            f"unexposed is {scale * row['r1']:.4g} per {per}, and so that in the exposed is "
            f"{scale * row['r2']:.4g}.",
        )

    def method(self) -> str:
        measure = "log rate ratio" if self.by_ratio else "rate difference"
        return f"The design was calculated for a Wald test of the {measure}, with Poisson counts."

    def notes(self, values: Values) -> Iterator[str]:
        if (np.minimum(values["E1"], values["E2"]) < 5).any():
            yield Caution("A group expects fewer than 5 events, so the formula is only rough.")

    def more_lines(self, row: Row) -> Iterator[Line]:
        times = [row[name] * row["followup"] for name in ("N1", "N2")]
        for label, pair in (("Person-time", times), ("Expected events", [row["E1"], row["E2"]])):
            yield Line(label, [amount(round(each, 1)) for each in (*pair, sum(pair))])


_RATE = planning.Bracketed(POSITIVE)

POWER_TWORATES = Calculator(
    "power tworates",
    (
        argument("r1", _RATE, "Rate in the unexposed", "Events per unit of person-time."),
        argument("r2", _RATE, "Rate in the exposed", required=False),
    ),
    (
        Option("irr", planning.POSITIVES, "Rate ratio", conflicts=("r2", "diff")),
        Option("diff", Numlist(), "Rate difference", conflicts=("r2",)),
        *GROUP_SIZES,
        *planning.TEST,
        Option(
            "followup",
            planning.POSITIVES,
            "Time that each person gives",
            "In the unit of the rates. At 1, the sizes are person-time.",
            default=(1.0,),
        ),
        Option("years", FLAG, "The unit of time is a year", "This sets the words of the result."),
        Option("test", Choice(("diff", "ratio")), "Test", default="diff"),
        Option("null", planning.POSITIVES, "Rate ratio of the null hypothesis", default=(1.0,)),
        planning.FRACTIONAL,
        *planning.SIDES,
        *planning.COMMON,
    ),
    lambda request: plan(TwoRates(request)),
    doc="""Solve a comparison of two rates for its size, power or detectable effect.

    >>> epicore.power_tworates(0.01, 0.003, power=0.9).r["N1"]
    2788.0
    """,
    example="power tworates 0.01 0.003, power(0.9)",
)
