"""power trend: a trend in proportions over the levels of an exposure."""

from collections.abc import Iterator, Sequence

import numpy as np

from epicore.analyses.command import Calculator
from epicore.analyses.planning import options, outputs, protocol_text
from epicore.analyses.planning.design import (
    TO_FILL,
    Check,
    Row,
    Values,
    rarer_count,
    unrounded,
    whole,
)
from epicore.analyses.planning.plan_findings import plan
from epicore.analyses.planning.protocol_text import amount, number, percent
from epicore.analyses.planning.several_groups import SeveralGroups, size_options, where_equal
from epicore.errors import InputError
from epicore.messages import Message, Note, Text, listed, msg, option, sentences, warning
from epicore.methods import power_moments
from epicore.methods.power import Moments
from epicore.methods.power_simulated import score_tails
from epicore.methods.tables import Floats, Mask
from epicore.syntax.declaration import Option, Request, argument
from epicore.syntax.kinds import Numlist


class Trend(SeveralGroups):
    title = msg("Dose–response study")
    each, weights_option, parts = "npergroup", "grweights", msg("groups")
    no_effect = msg(
        "The probabilities are equal, or have no linear trend, so there is none to detect."
    )
    unshown = ("N_a", "N_avg")

    def __init__(self, request: Request) -> None:
        super().__init__(request)
        self.scores = self.one_each("exposure", self.numbers)
        steps = np.diff(self.scores, axis=0)
        if (steps <= 0).any():
            raise InputError(
                msg(
                    "The scores in {exposure_option} must rise from each group to the next.",
                    exposure_option=option("exposure"),
                )
            )
        if request["continuity"] and not np.allclose(steps, steps[0], rtol=1e-9, atol=0):
            raise InputError(msg("The continuity correction needs scores that are equally spaced."))
        self.correction = steps[0].item() / 2 * bool(request["continuity"])
        self.seek(
            has_size=self.has_size,
            has_effect=True,
            advice=msg(
                "Give {power_option} or nothing for the size, or a size such as {n_option} for "
                "the power.",
                power_option=option("power"),
                n_option=option("n"),
            ),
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
            msg(
                "In simulated studies of this design, the score test for trend had a power of "
                "{real}, not the formula's {stated}.",
                **TO_FILL,
            ),
            most_rows=10,
        )

    def results(self, values: Values) -> Values:
        sizes = self.stacked(values, "N")
        ones = np.ones(sizes.shape[1])
        more = {"N_g": ones * self.count, "N_per_group": where_equal(sizes)}
        return super().results(values) | self.spread("x", self.scores * ones) | more

    def groups(self) -> dict[str, Text]:
        return {f"N{at}": msg("Group {at}", at=at) for at in self.numbers}

    def columns(self) -> dict[str, Text]:
        return (
            {
                "N": msg("Subjects"),
                "N_a": msg("Subjects, unrounded"),
                "N_avg": msg("Mean size of a group"),
            }
            | self.groups()
            | {f"p{at}": msg("Proportion, group {at}", at=at) for at in self.numbers}
            | {
                f"x{at}": msg("Score, group {at}", at=at)
                for at in self.numbers
                if self.has("exposure")
            }
        )

    def protocol(self, row: Row) -> Message:
        sizes, scores = (
            listed((number(row[f"{prefix}{at}"]) for at in self.numbers), self.count)
            for prefix in "Nx"
        )
        shares = listed((percent(row[f"p{at}"]) for at in self.numbers), self.count)
        subjects = msg(
            "{total} subjects (in groups of {sizes})",
            total=amount(sum(row[name] for name in self.groups())),
            sizes=sizes,
        )
        assumed = msg(
            "It assumes that the proportions with the outcome are {shares} at exposures scored "
            "{scores}.",
            shares=shares,
            scores=scores,
        )
        return sentences(protocol_text.detects(self, row, subjects, msg("a linear trend")), assumed)

    def method(self) -> Message:
        return sentences(
            msg("The design was calculated for the Cochran–Armitage test (Nam 1987)."),
            protocol_text.correction(self.request),
        )

    def notes(self, values: Values) -> Iterator[Note]:
        steps = np.diff(self.stacked(values, "p"), axis=0)
        if not ((steps > 0).all(axis=0) | (steps < 0).all(axis=0)).all():
            yield warning(
                "not-monotonic",
                msg(
                    "The probabilities are not strictly monotonic: they do not rise or fall "
                    "throughout. A test for trend may be the wrong one to plan for."
                ),
            )


POWER_TREND = Calculator(
    "power trend",
    (
        argument(
            "p",
            options.Probabilities(),
            msg("Probability in each group"),
            msg("In order of exposure."),
        ),
    ),
    (
        Option(
            "exposure",
            Numlist(),
            msg("Score of each group"),
            msg("1, 2, 3 … unless given."),
            short="expos",
        ),
        *size_options(msg("group"), "npergroup", "grweights", "grw"),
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
    outputs=outputs.TREND,
)
