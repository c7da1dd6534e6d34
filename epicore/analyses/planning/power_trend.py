"""power trend: a trend in proportions over the levels of an exposure."""

from collections.abc import Iterator, Sequence

import numpy as np

from epicore.analyses.command import Calculator
from epicore.analyses.planning import options, protocol_text
from epicore.analyses.planning.design import Check, Row, Values, rarer_count, unrounded, whole
from epicore.analyses.planning.plan_findings import plan
from epicore.analyses.planning.protocol_text import amount, percent
from epicore.analyses.planning.several_groups import SeveralGroups, size_options, where_equal
from epicore.dataset.notes import Caution
from epicore.errors import InputError, listed
from epicore.methods import power_moments
from epicore.methods.power import Moments
from epicore.methods.power_simulated import score_tails
from epicore.methods.tables import Floats, Mask
from epicore.presentation.findings import Sentence
from epicore.syntax.declaration import Option, Request, argument
from epicore.syntax.kinds import Numlist


class Trend(SeveralGroups):
    title = "Dose–response study"
    each, weights_option, parts = "npergroup", "grweights", "groups"
    no_effect = "The probabilities are equal, or have no linear trend, so there is none to detect."
    unshown = ("N_a", "N_avg")

    def __init__(self, request: Request) -> None:
        super().__init__(request)
        self.scores = self.one_each("exposure", self.numbers)
        steps = np.diff(self.scores, axis=0)
        if (steps <= 0).any():
            raise InputError("The scores in exposure() must rise from each group to the next.")
        if request["continuity"] and not np.allclose(steps, steps[0], rtol=1e-9, atol=0):
            raise InputError("The continuity correction needs scores that are equally spaced.")
        self.correction = steps[0].item() / 2 * bool(request["continuity"])
        self.seek(
            has_size=self.has_size,
            has_effect=True,
            advice="Give power() or nothing for the size, or a size such as n() for the power.",
        )

    def lists(self) -> dict[str, Sequence[float]]:
        return self.size_lists() | {f"p{at}": p for at, p in enumerate(self.request["p"], 1)}

    def is_null(self, values: Values) -> Mask:
        if not self.has_size:
            values = self.sized(values, np.ones(len(values["p1"])), unrounded)
        moments = self.moments(values)
        return np.asarray(abs(moments.mean) < 1e-14 * moments.deviation * np.sqrt(values["N"]))

    def moments(self, values: Values) -> Moments:
        p, sizes = self.stacked(values, "p"), self.stacked(values, "N")
        return power_moments.trend(p, sizes, self.scores, self.correction)

    def checks(self) -> Iterator[Check]:
        def power(values: Values) -> Floats:
            p, sizes = self.stacked(values, "p")[None], whole(self.stacked(values, "N"))[None]
            scores, tail = self.scores.ravel(), self.tail(values)
            return self.simulated(
                values, lambda at: score_tails(p[..., at], sizes[..., at], scores, tail[at])
            )

        yield Check(
            power,
            lambda values: rarer_count(self.stacked(values, "N"), self.stacked(values, "p")),
            "In simulated studies of this design, the score test for trend had a power of {real}, "
            "not the formula's {stated}.",
            most_rows=10,
        )

    def results(self, values: Values) -> Values:
        sizes = self.stacked(values, "N")
        ones = np.ones(sizes.shape[1])
        more = {"N_g": ones * self.count, "N_per_group": where_equal(sizes)}
        return super().results(values) | self.spread("x", self.scores * ones) | more

    def groups(self) -> dict[str, str]:
        return {f"N{at}": f"Group {at}" for at in self.numbers}

    def columns(self) -> dict[str, str]:
        return (
            {"N": "Subjects", "N_a": "Subjects, unrounded", "N_avg": "Mean size of a group"}
            | self.groups()
            | {f"p{at}": f"Proportion, group {at}" for at in self.numbers}
            | {f"x{at}": f"Score, group {at}" for at in self.numbers if self.has("exposure")}
        )

    def protocol(self, row: Row) -> Sentence:
        sizes, scores = (
            listed((f"{row[f'{prefix}{at}']:,.6g}" for at in self.numbers), self.count)
            for prefix in "Nx"
        )
        shares = listed((percent(row[f"p{at}"]) for at in self.numbers), self.count)
        return (
            "A study of ",
            amount(sum(row[name] for name in self.groups())),
            f" subjects, in groups of {sizes}, {protocol_text.has_power(row)} to detect a linear trend "
            f"{protocol_text.in_test(self, row)}, if the proportions with the outcome are {shares} at "
            f"exposures scored {scores}.",
        )

    def method(self) -> str:
        return (
            "The design was calculated for the Cochran–Armitage test "
            f"{protocol_text.correction(self.request)} (Nam 1987)."
        )

    def notes(self, values: Values) -> Iterator[str]:
        steps = np.diff(self.stacked(values, "p"), axis=0)
        if not ((steps > 0).all(axis=0) | (steps < 0).all(axis=0)).all():
            yield Caution(
                "The probabilities are not strictly monotonic: they do not rise or fall "
                "throughout. A test for trend may be the wrong one to plan for."
            )


POWER_TREND = Calculator(
    "power trend",
    (argument("p", options.Probabilities(), "Probability in each group", "In order of exposure."),),
    (
        Option(
            "exposure", Numlist(), "Score of each group", "1, 2, 3 … unless given.", short="expos"
        ),
        *size_options("group", "npergroup", "grweights", "grw"),
        *options.TEST,
        options.CONTINUITY,
        options.FRACTIONAL,
        *options.SIDES,
        *options.COMMON,
    ),
    lambda request: plan(Trend(request)),
    doc="""Solve a test for trend in proportions for its size or its power.

    >>> epicore.power_trend(0.1, 0.2, 0.3).r["N"]
    186.0
    """,
    example="power trend 0.1 0.2 0.3, n(150(50)300)",
)
