"""power twomeans: two groups that are compared by a t test."""

from collections.abc import Iterator, Sequence

import numpy as np

from epicore.analyses.command import Calculator
from epicore.analyses.planning import options as planning
from epicore.analyses.planning import outputs, protocol_text
from epicore.analyses.planning.design import Fault, Row, Values
from epicore.analyses.planning.plan_findings import plan
from epicore.analyses.planning.protocol_text import amount, number
from epicore.analyses.planning.two_groups import GROUP_SIZES, TwoGroups
from epicore.messages import Message, Text, listed, msg, option, sentences
from epicore.methods.means import two_means_power
from epicore.methods.tables import Floats, Mask
from epicore.syntax.declaration import Option, Request, argument
from epicore.syntax.kinds import FLAG, Number, Numlist


class TwoMeans(TwoGroups):
    title, effect_is_ratio = msg("Comparison of two means"), False
    no_effect = msg("The two means are equal, and no study can detect no effect.")

    def __init__(self, request: Request) -> None:
        super().__init__(request)
        advice = msg(
            "Give both means for the size; those and {n_option} for the power; or one mean, "
            "{n_option} and {power_option} for the effect.",
            n_option=option("n"),
            power_option=option("power"),
        )
        self.seek(has_size=self.has_size(), has_effect=bool(self.has("m2", "diff")), advice=advice)

    def lists(self) -> dict[str, Sequence[float]]:
        spread = self.given(sd1="sd1", sd2="sd2") or self.given(sd="sd")
        return self.size_lists() | self.given(m1="m1", m2="m2", diff="diff") | spread

    def completed(self, values: Values) -> Values:
        values = super().completed(values)
        return values | {"m2": values["m1"] + values["diff"]} if "diff" in values else values

    def faults(self, values: Values) -> Iterator[Fault]:
        yield from super().faults(values)
        if self.target != "size":
            yield Fault(
                np.minimum(values["N1"], values["N2"]) < 2,
                lambda row: msg("A t test needs two or more in each group."),
            )

    def is_null(self, values: Values) -> Mask:
        return np.asarray(values["m1"] == values["m2"])

    def _sds(self, values: Values) -> Floats:
        return np.array([values["sd"]] * 2 if "sd" in values else [values["sd1"], values["sd2"]])

    def shifted(self, values: Values, distance: Floats) -> Values:
        return values | {"m2": values["m1"] + distance * self._sds(values).max(axis=0)}

    def achieved(self, values: Values) -> Floats:
        sizes = np.array([values["N1"], values["N2"]])
        return two_means_power(
            values["m2"] - values["m1"],
            sizes,
            self._sds(values),
            values["alpha"],
            onesided=self.onesided,
            is_known=bool(self.request["knownsds"]),
            are_equal="sd" in values,
        )

    def results(self, values: Values) -> Values:
        return super().results(values) | {"delta": values["m2"] - values["m1"]}

    def groups(self) -> dict[str, Text]:
        return {"N1": msg("Group 1"), "N2": msg("Group 2")}

    def columns(self) -> dict[str, Text]:
        means = {
            "delta": msg("Difference in means"),
            "m1": msg("Mean of group 1"),
            "m2": msg("Mean of group 2"),
            "diff": msg("Difference"),
        }
        return {
            "N": msg("Total"),
            **self.groups(),
            "nratio": msg("Group 2 for each in group 1"),
            **means,
            "sd": msg("SD"),
            "sd1": msg("SD of group 1"),
            "sd2": msg("SD of group 2"),
        }

    def protocol(self, row: Row) -> Message:
        subjects = msg(
            "{first} in group 1 and {second} in group 2",
            first=amount(row["N1"]),
            second=amount(row["N2"]),
        )
        effect = msg("a difference in means of {difference}", difference=number(row["delta"]))
        sds = listed(number(row[name]) for name in ("sd", "sd1", "sd2") if name in row)
        return sentences(
            protocol_text.detects(self, row, subjects, effect),
            msg("It assumes a standard deviation of {sd}.", sd=sds),
        )

    def method(self) -> Message:
        if self.request["knownsds"]:
            return msg("The design was calculated for a z test, with known standard deviations.")
        return (
            msg("The design was calculated for Satterthwaite's t test.")
            if self.has("sd1")
            else msg("The design was calculated for Student's t test.")
        )


_MEAN = Number(-1e100, 1e100)
POWER_TWOMEANS = Calculator(
    "power twomeans",
    (
        argument("m1", planning.Bracketed(_MEAN), msg("Mean of group 1")),
        argument("m2", planning.Bracketed(_MEAN), msg("Mean of group 2"), required=False),
    ),
    (
        Option("diff", Numlist(_MEAN), msg("Difference"), conflicts=("m2",)),
        Option(
            "sd",
            planning.POSITIVES,
            msg("Standard deviation"),
            default=(1.0,),
            conflicts=("sd1", "sd2"),
        ),
        Option("sd1", planning.POSITIVES, msg("SD of group 1"), needs=("sd2",)),
        Option("sd2", planning.POSITIVES, msg("SD of group 2"), needs=("sd1",)),
        Option("knownsds", FLAG, msg("The standard deviations are known"), short="knownsd"),
        *GROUP_SIZES,
        *planning.TEST,
        planning.FRACTIONAL,
        *planning.SIDES,
        *planning.COMMON,
    ),
    lambda request: plan(TwoMeans(request)),
    doc="Solve a comparison of two means for its size, power or detectable difference.",
    example="power twomeans 120 125, sd(12) power(0.9)",
    outputs=outputs.TWO_MEANS,
)
