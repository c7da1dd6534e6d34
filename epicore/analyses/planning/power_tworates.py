"""power tworates: a cohort or a trial that compares two rates."""

from collections.abc import Iterator, Sequence
from copy import copy

import numpy as np
from scipy import special

from epicore.analyses.command import Calculator
from epicore.analyses.planning import options, outputs, protocol_text
from epicore.analyses.planning.actual_power import MOST_COUNTED
from epicore.analyses.planning.design import TO_FILL, Check, Fault, Row, Values, whole
from epicore.analyses.planning.plan_findings import plan
from epicore.analyses.planning.protocol_text import amount
from epicore.analyses.planning.two_groups import GROUP_SIZES, TwoGroups, moved
from epicore.dataset import limits
from epicore.errors import InputError
from epicore.messages import Message, Note, Text, msg, option, plural, sentences, warning
from epicore.methods import power_moments
from epicore.methods.power import Moments
from epicore.methods.power_enumerated import mid_p_tails
from epicore.methods.power_simulated import first_event_tails
from epicore.methods.tables import Floats, Mask
from epicore.presentation.paper import Line
from epicore.syntax.declaration import Option, Request, argument
from epicore.syntax.kinds import FLAG, POSITIVE, Choice, Numlist

_METHODS = {
    "diff": msg("The design was calculated for a Wald test of the difference in Poisson rates."),
    "ratio": msg("The design was calculated for a Wald test of the log ratio of Poisson rates."),
    "score": msg("The design was calculated for the score test of the ratio of Poisson rates."),
}
_FIRST_EVENT = msg(
    "Follow-up was taken to end at the first event, with a constant rate until then."
)


class TwoRates(TwoGroups):
    title = msg("Comparison of two rates")
    no_effect = msg(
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
                msg(
                    "{null_option} goes only with a test of the ratio, test(ratio) or test(score).",
                    null_option=option("null"),
                )
            )
        self.seek(
            has_size=self.has_size(),
            has_effect=bool(self.has("r2", "irr", "diff")),
            advice=msg(
                "Give r2, {irr_option} or {diff_option} for the size; that and a size such as "
                "{n_option} for the power; or a size and {power_option} for the effect.",
                irr_option=option("irr"),
                diff_option=option("diff"),
                n_option=option("n"),
                power_option=option("power"),
            ),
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
            lambda row: msg(
                "That makes the rate in the exposed {r2:.6g}. It must be above 0.", r2=row["r2"]
            ),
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
            msg("Plan a larger study.")
            if self.test == "score"
            else msg(
                "Plan for the score test, whose formula is usually closer, or plan a larger study."
            )
        )
        if self.ends_at_event:
            yield Check(
                self._first_event_power,
                _fewer_events,
                msg(
                    "In simulated studies of this design, the mid-p test that the analysis "
                    "reports had a power of {real}, not the formula's {stated}.",
                    **TO_FILL,
                ),
                advice,
                most_rows=10,
            )
            return
        yield Check(
            self._mid_p_power,
            lambda values: np.where(
                values["E1"] + values["E2"] < MOST_COUNTED, _fewer_events(values), np.inf
            ),
            msg(
                "The mid-p test, which the analysis reports, has a power of {real} in this "
                "design, not the formula's {stated}.",
                **TO_FILL,
            ),
            advice,
        )
        if not self.request["recurrent"]:
            yield Check(
                self._power_if_ended,
                lambda values: np.zeros_like(values["N"]),
                msg(
                    "If each person's follow-up ends at their first event, the power is about "
                    "{real}, not {stated}.",
                    **TO_FILL,
                ),
                msg("Say whether follow-up ends at the first event or events can recur."),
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

    def groups(self) -> dict[str, Text]:
        return {"N1": msg("Unexposed"), "N2": msg("Exposed")}

    def columns(self) -> dict[str, Text]:
        measures = {"irr": msg("Rate ratio"), "diff": msg("Rate difference")}
        return {
            "N": msg("Subjects"),
            **self.groups(),
            "N_a": msg("Subjects used"),
            "delta": measures["irr" if self.effect_is_ratio else "diff"],
            "r1": msg("Rate in the unexposed"),
            "r2": msg("Rate in the exposed"),
            **measures,
            **(
                {"null": msg("Null ratio")}
                if self.by_ratio or len(self.request["null"]) > 1
                else {}
            ),
            "followup": msg("Time followed"),
            "nratio": msg("Exposed ÷ unexposed"),
            "per": msg("Unexposed per exposed"),
            "nratio_a": msg("Ratio after rounding"),
            "E1": msg("Events, unexposed"),
            "E2": msg("Events, exposed"),
        }

    def protocol(self, row: Row) -> Message:
        subjects = msg(
            "{first} unexposed and {second} exposed people",
            first=amount(row["N1"]),
            second=amount(row["N2"]),
        )
        effect = msg("a rate ratio of {value:.4g}", value=row["irr"])
        if row["null"] != 1:
            effect = msg(
                "a rate ratio of {value:.4g} (against a null ratio of {null:g})",
                value=row["irr"],
                null=row["null"],
            )
        if self.request["years"]:
            time = plural("{count:g} year", "{count:g} years", row["followup"])
            assumed = msg(
                "It assumes a rate of {first:.4g} per 1,000 person-years in the unexposed, and so "
                "of {second:.4g} in the exposed.",
                first=1000 * row["r1"],
                second=1000 * row["r2"],
            )
        else:
            time = plural("{count:g} unit of time", "{count:g} units of time", row["followup"])
            assumed = msg(
                "It assumes a rate of {first:.4g} per unit of person-time in the unexposed, and "
                "so of {second:.4g} in the exposed.",
                first=row["r1"],
                second=row["r2"],
            )
        followed = (
            msg("Each is followed for {time}, or until their first event.", time=time)
            if self.ends_at_event
            else msg("Each is followed for {time}.", time=time)
        )
        return sentences(protocol_text.detects(self, row, subjects, effect), followed, assumed)

    def method(self) -> Message:
        return sentences(_METHODS[self.test], _FIRST_EVENT if self.ends_at_event else "")

    def notes(self, values: Values) -> Iterator[Note]:
        if (_fewer_events(values) < 5).any():
            yield warning(
                "few-events",
                msg("A group expects fewer than 5 events, so the formula is only rough."),
            )

    def more_lines(self, row: Row) -> Iterator[Line]:
        times = [row[f"E{group}"] / row[f"r{group}"] for group in "12"]
        for label, pair in (
            (msg("Person-time"), times),
            (msg("Expected events"), [row["E1"], row["E2"]]),
        ):
            yield Line(label, [amount(round(each, 1)) for each in (*pair, sum(pair))])


def _fewer_events(values: Values) -> Floats:
    return np.minimum(values["E1"], values["E2"])


_RATE = options.Bracketed(POSITIVE)

POWER_TWORATES = Calculator(
    "power tworates",
    (
        argument("r1", _RATE, msg("Rate in the unexposed"), msg("Events per unit of person-time.")),
        argument("r2", _RATE, msg("Rate in the exposed"), required=False),
    ),
    (
        Option("irr", options.POSITIVES, msg("Rate ratio"), conflicts=("r2", "diff")),
        Option("diff", Numlist(), msg("Rate difference"), conflicts=("r2",)),
        *GROUP_SIZES,
        *options.TEST,
        Option(
            "followup",
            options.POSITIVES,
            msg("Time that each person gives"),
            msg("In the unit of the rates. At 1, the sizes are person-time."),
            default=(1.0,),
        ),
        Option(
            "years",
            FLAG,
            msg("The unit of time is a year"),
            msg("This sets the words of the result."),
        ),
        Option(
            "firstevent",
            FLAG,
            msg("Follow-up ends at the first event"),
            msg(
                "As with death or a first diagnosis. Those who have the event give less "
                "person-time."
            ),
            conflicts=("recurrent",),
        ),
        Option(
            "recurrent",
            FLAG,
            msg("Events can recur"),
            msg(
                "Everyone is followed for the whole time, and all their events count, as "
                "independent."
            ),
        ),
        Option("test", Choice(tuple(_METHODS)), msg("Test"), default="diff"),
        Option("null", options.POSITIVES, msg("Rate ratio of the null hypothesis"), default=(1.0,)),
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
    outputs=outputs.RATES,
)
