"""power tworates: a cohort or a trial that compares two rates."""

from collections.abc import Iterator, Sequence
from copy import copy

import numpy as np
from scipy import special

from epicore.analyses.command import Calculator
from epicore.analyses.planning import options, protocol_text
from epicore.analyses.planning.actual_power import MOST_COUNTED
from epicore.analyses.planning.design import Check, Fault, Row, Values, whole
from epicore.analyses.planning.plan_findings import plan
from epicore.analyses.planning.protocol_text import amount
from epicore.analyses.planning.two_groups import GROUP_SIZES, TwoGroups, moved
from epicore.dataset import limits
from epicore.dataset.notes import Caution
from epicore.errors import InputError
from epicore.methods import power_moments
from epicore.methods.power import Moments
from epicore.methods.power_enumerated import mid_p_tails
from epicore.methods.power_simulated import first_event_tails
from epicore.methods.tables import Floats, Mask
from epicore.presentation.findings import Sentence
from epicore.presentation.paper import Line
from epicore.syntax.declaration import Option, Request, argument
from epicore.syntax.kinds import FLAG, POSITIVE, Choice, Numlist

_METHODS = {
    "diff": "The design was calculated for a Wald test of the difference in Poisson rates.",
    "ratio": "The design was calculated for a Wald test of the log ratio of Poisson rates.",
    "score": "The design was calculated for the score test of the ratio of Poisson rates.",
}
_FIRST_EVENT = "Follow-up was taken to end at the first event, with a constant rate until then."


class TwoRates(TwoGroups):
    title = "Comparison of two rates"
    no_effect = (
        "The rate ratio is equal to that of the null hypothesis, so there is none to detect."
    )
    unshown = ("N_a", "nratio_a", "per", "irr", "diff")

    def __init__(self, request: Request) -> None:
        super().__init__(request)
        self.option, self.test = next(iter(self.has("irr", "diff")), ""), request["test"]
        self.by_ratio, self.ends_at_event = self.test != "diff", bool(request["firstevent"])
        self.shown_as = {"nratio": "per"} if request["years"] else {}
        self.effect_is_ratio = self.option != "diff"
        if request["null"] != (1.0,) and not self.by_ratio:
            raise InputError(
                "null() goes only with a test of the ratio, test(ratio) or test(score)."
            )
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

    def person_time(self, values: Values, group: str) -> Floats:
        """That which a group expects, which is less if each person's ends at their first event."""
        time = values[f"N{group}"] * values["followup"]
        if self.ends_at_event:
            return np.asarray(time * special.exprel(-values[f"r{group}"] * values["followup"]))
        return time

    def moments(self, values: Values) -> Moments:
        known = (
            values["r1"],
            values["r2"],
            self.person_time(values, "1"),
            self.person_time(values, "2"),
        )
        if self.test == "diff":
            return power_moments.rate_difference(*known)
        formula = power_moments.rate_score if self.test == "score" else power_moments.rate_ratio
        return formula(*known, values["null"])

    def checks(self) -> Iterator[Check]:
        advice = (
            "Plan a larger study."
            if self.test == "score"
            else "Plan for the score test, whose formula is usually closer, or plan a larger study."
        )
        if self.ends_at_event:
            yield Check(
                self._first_event_power,
                _fewer_events,
                "In simulated studies of this design, the mid-p test that the analysis reports had "
                "a power of {real}, not the formula's {stated}.",
                advice,
                most_rows=10,
            )
            return
        yield Check(
            self._mid_p_power,
            lambda values: np.where(
                values["E1"] + values["E2"] < MOST_COUNTED, _fewer_events(values), np.inf
            ),
            "The mid-p test, which the analysis reports, has a power of {real} in this design, not "
            "the formula's {stated}.",
            advice,
        )
        if not self.request["recurrent"]:
            yield Check(
                self._power_if_ended,
                lambda values: np.zeros_like(values["N"]),
                "If each person's follow-up ends at their first event, the power is about {real}, "
                "not {stated}.",
                "Say whether follow-up ends at the first event or events can recur.",
                most_rows=limits.POWER_ROWS,
            )

    def _mid_p_power(self, values: Values) -> Floats:
        weighted = values["null"] * values["N2"]
        known = values["E1"], values["E2"], weighted / (values["N1"] + weighted)
        return self.power_of(values, mid_p_tails(*known, self.tail(values)))

    def _first_event_power(self, values: Values) -> Floats:
        hazards = np.column_stack([values["r1"], values["r2"]]) * values["followup"][:, None]
        sizes, tail = whole(np.column_stack([values["N1"], values["N2"]])), self.tail(values)
        return self.simulated(
            values,
            lambda at: first_event_tails(hazards[at], sizes[at], values["null"][at], tail[at]),
        )

    def _power_if_ended(self, values: Values) -> Floats:
        ended = copy(self)
        ended.ends_at_event = True
        return ended.achieved(values)

    def results(self, values: Values) -> Values:
        measures = {"irr": values["r2"] / values["r1"], "diff": values["r2"] - values["r1"]}
        values = super().results(values) | {n: v for n, v in measures.items() if n != self.option}
        events = {f"E{i}": values[f"r{i}"] * self.person_time(values, i) for i in "12"}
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
        if self.ends_at_event:
            time = f"{time} or until their first event"
        per = "1,000 person-years" if self.request["years"] else "unit of person-time"
        return (
            "A study of ",
            amount(row["N1"]),
            " unexposed and ",
            amount(row["N2"]),
            f" exposed people, each followed for {time}, {protocol_text.has_power(row)} to detect a rate "
            f"ratio of {row['irr']:.4g}{against} {protocol_text.in_test(self, row)}, if the rate in the "
            f"unexposed is {scale * row['r1']:.4g} per {per}, and so that in the exposed is "
            f"{scale * row['r2']:.4g}.",
        )

    def method(self) -> str:
        return " ".join([_METHODS[self.test], *[_FIRST_EVENT] * self.ends_at_event])

    def notes(self, values: Values) -> Iterator[str]:
        if (_fewer_events(values) < 5).any():
            yield Caution("A group expects fewer than 5 events, so the formula is only rough.")

    def more_lines(self, row: Row) -> Iterator[Line]:
        times = [row[f"E{group}"] / row[f"r{group}"] for group in "12"]
        for label, pair in (("Person-time", times), ("Expected events", [row["E1"], row["E2"]])):
            yield Line(label, [amount(round(each, 1)) for each in (*pair, sum(pair))])


def _fewer_events(values: Values) -> Floats:
    return np.minimum(values["E1"], values["E2"])


_RATE = options.Bracketed(POSITIVE)

POWER_TWORATES = Calculator(
    "power tworates",
    (
        argument("r1", _RATE, "Rate in the unexposed", "Events per unit of person-time."),
        argument("r2", _RATE, "Rate in the exposed", required=False),
    ),
    (
        Option("irr", options.POSITIVES, "Rate ratio", conflicts=("r2", "diff")),
        Option("diff", Numlist(), "Rate difference", conflicts=("r2",)),
        *GROUP_SIZES,
        *options.TEST,
        Option(
            "followup",
            options.POSITIVES,
            "Time that each person gives",
            "In the unit of the rates. At 1, the sizes are person-time.",
            default=(1.0,),
        ),
        Option("years", FLAG, "The unit of time is a year", "This sets the words of the result."),
        Option(
            "firstevent",
            FLAG,
            "Follow-up ends at the first event",
            "As with death or a first diagnosis. Those who have the event give less person-time.",
            conflicts=("recurrent",),
        ),
        Option(
            "recurrent",
            FLAG,
            "Events can recur",
            "Everyone is followed for the whole time, and all their events count, as independent.",
        ),
        Option("test", Choice(tuple(_METHODS)), "Test", default="diff"),
        Option("null", options.POSITIVES, "Rate ratio of the null hypothesis", default=(1.0,)),
        options.FRACTIONAL,
        *options.SIDES,
        *options.COMMON,
    ),
    lambda request: plan(TwoRates(request)),
    doc="""Solve a comparison of two rates for its size, power or detectable effect.

    >>> epicore.power_tworates(0.01, 0.003, power=0.9).r["N1"]
    2788.0
    """,
    example="power tworates 0.01 0.003, power(0.9)",
)
