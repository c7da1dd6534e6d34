"""power mcc: the cases, the power or the detectable odds ratio of a matched case–control study."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from epicore.analyses.command import Calculator
from epicore.analyses.planning import options, outputs, protocol_text
from epicore.analyses.planning.design import TO_FILL, Check, Design, Fault, Row, Unit, Values, whole
from epicore.analyses.planning.plan_findings import plan
from epicore.analyses.planning.protocol_text import amount
from epicore.dataset.categories import plain
from epicore.errors import InputError
from epicore.messages import Message, Note, Text, msg, note, option, plural, sentences, warning
from epicore.methods import matched_power, power
from epicore.methods.power import Moments, Search
from epicore.methods.power_simulated import matched_tails
from epicore.methods.tables import Counts, Floats, Mask, floats
from epicore.presentation.findings import Kind, Quantity
from epicore.syntax.declaration import Option, Request, argument
from epicore.syntax.kinds import FLAG, Number, Numlist

# In the order of Stata's table, with our two additions after it.
COLUMNS: dict[str, Text] = {
    "N": msg("Cases"),
    "delta": msg("Effect size"),
    "M": msg("Controls per case"),
    "F_M": msg("Cases relative to 1:1"),
    "p0": msg("Controls exposed"),
    "p1": msg("Cases exposed"),
    "oratio": msg("Odds ratio"),
    "corr": msg("Correlation"),
    "controls": msg("Controls"),
    "total": msg("Total"),
}
# The controls per case, summed over the rows. The search for an odds ratio costs most.
_MOST_TERMS = 200_000
# The work of a simulation grows with the controls in a set.
_MOST_SIMULATED_CONTROLS = 50


class MatchedSets(Design):
    title, unit, effect = (
        msg("Matched case–control design"),
        Unit(msg("cases"), msg("Cases"), msg("Cases needed"), msg("Cases to recruit")),
        "oratio",
    )
    no_effect = protocol_text.NO_ODDS_RATIO
    unshown, unstored = ("p1",), ("controls", "total")

    def __init__(self, request: Request) -> None:
        super().__init__(request)
        if request["compare"] and max(request["m"]) < 2:
            raise InputError(
                msg(
                    "compare sets a design beside a 1:1 one, so it needs {m_option} of 2 or more.",
                    m_option=option("m"),
                )
            )
        self.seek(
            has_size=bool(request["n"]),
            has_effect=bool(request["oratio"]),
            advice=msg(
                "Give the odds ratio, {oratio_option}, for the number of cases; {oratio_option} "
                "and {n_option} for the power; or {n_option} and {power_option} for the odds "
                "ratio.",
                oratio_option=option("oratio"),
                n_option=option("n"),
                power_option=option("power"),
            ),
        )

    def lists(self) -> dict[str, Sequence[float]]:
        return self.given(N="n", M="m", p0="p0", oratio="oratio", corr="corr")

    def completed(self, values: Values) -> Values:
        if values["M"].sum() > _MOST_TERMS:
            raise InputError(
                msg(
                    "The controls per case add up over the rows to more than the limit of "
                    "{most_terms}. Shorten a list.",
                    most_terms=_MOST_TERMS,
                )
            )
        return values

    def faults(self, values: Values) -> Iterator[Fault]:
        possible = matched_power.is_possible(values["p0"], values["oratio"], values["corr"])
        yield Fault(~possible, _impossible_correlation)

    def is_null(self, values: Values) -> Mask:
        return np.asarray(values["oratio"] == 1)

    def shifted(self, values: Values, distance: Floats) -> Values:
        return values | {"oratio": np.exp(distance)}

    def moments(self, values: Values) -> Moments:
        return _of_sets(_of_one_set(values), values["N"])

    def size_needed(self, values: Values) -> Search:
        # One set's moments are costly, and do not depend on the size.
        one, alpha = _of_one_set(values), values["alpha"]
        return power.size_for(
            lambda cases: power.normal_power(_of_sets(one, cases), alpha, onesided=self.onesided),
            values["power"],
        )

    def checks(self) -> Iterator[Check]:
        def pairs(values: Values, at: slice) -> Counts:
            return matched_power.pair_probabilities(
                *(values[n][at] for n in ("p0", "oratio", "corr"))
            )

        def power(values: Values) -> Floats:
            sets, controls, tail = whole(values["N"]), values["M"], self.tail(values)
            return self.simulated(
                values,
                lambda at: matched_tails(
                    pairs(values, slice(at, at + 1)), int(sets[at]), int(controls[at]), tail[at]
                ),
            )

        def smallest_count(values: Values) -> Floats:
            every = pairs(values, slice(None))
            fewer = values["N"] * np.minimum(every.b, every.c)
            return np.where(values["M"] > _MOST_SIMULATED_CONTROLS, np.inf, fewer)

        yield Check(
            power,
            smallest_count,
            msg(
                "In simulated studies of this design, the Mantel–Haenszel test of matched sets "
                "had a power of {real}, not the formula's {stated}.",
                **TO_FILL,
            ),
            most_rows=10,
        )

    def results(self, values: Values) -> Values:
        cases, ratio, controls = values["N"], values["oratio"], values["M"]
        p1 = matched_power.case_exposure(values["p0"], ratio, values["corr"])
        p1 = np.where(np.isnan(cases + values["power"]), np.nan, p1)
        more = {"delta": ratio, "p1": p1, "controls": cases * controls}
        if self.request["compare"]:
            pairs = self.size_needed(values | {"M": np.ones(len(cases))}).root
            more["F_M"] = cases / self.up(pairs)
        return values | more | {"total": cases * (controls + 1)}

    def columns(self) -> dict[str, Text]:
        return COLUMNS

    def groups(self) -> dict[str, Text]:
        return {"N": msg("Cases"), "controls": msg("Controls")}

    def recruited(self, values: Values) -> Values:
        cases = super().recruited(values)["N"]
        return {"N": cases, "controls": cases * values["M"]}

    def protocol(self, row: Row) -> Message:
        sizes = {name: amount(row[name]) for name in ("N", "controls", "total")}
        subjects = plural(
            "{N} cases, each matched to {count} control ({controls} controls, {total} subjects in "
            "all),",
            "{N} cases, each matched to {count} controls ({controls} controls, {total} subjects "
            "in all),",
            row["M"],
            **sizes,
        )
        effect = msg(
            "an odds ratio of {value}",
            value=Quantity(row["oratio"], Kind.RATIO if self.target == "effect" else Kind.AMOUNT),
        )
        assumed = msg(
            "It assumes that {p0:.6g}% of controls are exposed, and that the correlation of "
            "exposure between matched cases and controls is {corr:g}.",
            p0=100 * row["p0"],
            corr=row["corr"],
        )
        return sentences(protocol_text.detects(self, row, subjects, effect), assumed)

    def method(self) -> Message:
        return msg(
            "The design was calculated by the method of Dupont (1988), for the Mantel–Haenszel "
            "test of matched sets with no continuity correction."
        )

    def notes(self, values: Values) -> Iterator[Note]:
        if ((values["M"] > 1) & (values["corr"] > 0)).any():
            yield warning(
                "optimistic-formula",
                msg(
                    "With several controls and correlated exposure, this formula, which is "
                    "Stata's, can overstate the power by several points. Allow some more cases."
                ),
            )
        if self.has("loss"):
            yield note(
                "loss", msg("The loss is a share of matched sets: a set is lost when its case is.")
            )


def _of_one_set(values: Values) -> Moments:
    return matched_power.set_moments(values["p0"], values["oratio"], values["corr"], values["M"])


def _of_sets(one: Moments, cases: Floats) -> Moments:
    return one._replace(mean=one.mean * np.sqrt(cases))


def _impossible_correlation(row: Row) -> Message:
    lowest = matched_power.lowest_correlation(floats(row["p0"]), floats(row["oratio"])).item()
    return msg(
        "A correlation, {corr_option}, of {corr} would give a kind of pair a negative "
        "probability. With {p0} of controls exposed and an odds ratio of {oratio:g}, it must be "
        "from {lowest:g} to below 1.",
        corr_option=option("corr"),
        corr=plain(row["corr"]),
        p0=plain(row["p0"]),
        oratio=row["oratio"],
        lowest=np.ceil(lowest * 10000.0) / 10000.0,
    )


POWER_MCC = Calculator(
    "power mcc",
    (argument("p0", options.SHARES, msg("Probability of exposure among controls")),),
    (
        Option(
            "oratio",
            options.POSITIVES,
            msg("Odds ratio"),
            msg("The odds ratio to detect."),
            short="or",
        ),
        Option("n", options.SIZES, msg("Number of cases"), msg("The number of matched sets.")),
        *options.TEST,
        Option("m", Numlist(Number(1, 1000, whole=True)), msg("Controls per case"), default=(1.0,)),
        Option(
            "corr",
            options.DIFFERENCES,
            msg("Correlation of exposure"),
            msg("Between a case and its matched control. Matching usually makes it positive."),
            default=(0.0,),
        ),
        Option(
            "compare",
            FLAG,
            msg("Compare with a 1:1 design"),
            msg("The ratio of the cases needed."),
            conflicts=("n",),
        ),
        replace(
            options.FRACTIONAL, label=msg("Allow a fractional number of cases"), conflicts=("n",)
        ),
        *options.SIDES,
        *options.COMMON,
    ),
    lambda request: plan(MatchedSets(request)),
    doc="""Solve a matched case–control design for its cases, power or detectable odds ratio.

    >>> epicore.power_mcc(0.22, oratio=1.7, m=2).r["N"]
    210.0
    """,
    example="power mcc 0.22, oratio(1.5 2) n(100(100)400)",
    outputs=outputs.MCC,
)
