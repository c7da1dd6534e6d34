"""power cmh: two groups compared within strata, by the Cochran–Mantel–Haenszel test."""

from collections.abc import Iterator, Sequence

import numpy as np

from epicore.analyses.command import Calculator
from epicore.analyses.planning import options, protocol_text
from epicore.analyses.planning.design import Check, Row, Values, rarer_count, whole
from epicore.analyses.planning.plan_findings import plan
from epicore.analyses.planning.protocol_text import amount, percent
from epicore.analyses.planning.several_groups import SeveralGroups, size_options, where_equal
from epicore.errors import listed
from epicore.methods import power_moments
from epicore.methods.power import Moments
from epicore.methods.power_simulated import score_tails
from epicore.methods.tables import Floats, Mask
from epicore.presentation.findings import Sentence
from epicore.presentation.paper import Line
from epicore.syntax.declaration import Option, Request, argument


class Stratified(SeveralGroups):
    each, weights_option, parts = "nperstratum", "strweights", "strata"
    effect, no_effect = "oratio", protocol_text.NO_ODDS_RATIO
    unshown = ("N_a", "N_avg", "G1", "G2")

    def __init__(self, request: Request) -> None:
        super().__init__(request)
        self.study = protocol_text.study_of(request)
        self.title = f"Stratified {self.study.title.lower()}"
        self.shares = self.one_each("grratios", [0.5] * self.count)
        self.seek(
            has_size=self.has_size,
            has_effect=bool(request["oratio"]),
            advice="Give oratio() for the size; oratio() and a size such as n() for the power; or "
            "a size and power() for the odds ratio.",
        )

    def lists(self) -> dict[str, Sequence[float]]:
        shares = {f"p1_{at}": each for at, each in enumerate(self.request["p"], 1)}
        return self.size_lists() | self.given(oratio="oratio") | shares

    def is_null(self, values: Values) -> Mask:
        return np.asarray(values["oratio"] == 1)

    def shifted(self, values: Values, distance: Floats) -> Values:
        return values | {"oratio": np.exp(distance)}

    def moments(self, values: Values) -> Moments:
        p1, sizes = self.stacked(values, "p1_"), self.stacked(values, "N")
        corrected = bool(self.request["continuity"])
        return power_moments.stratified(
            p1, values["oratio"], sizes, self.shares, corrected=corrected
        )

    def checks(self) -> Iterator[Check]:
        def cells(values: Values) -> tuple[Floats, Floats]:
            """The sizes and the probabilities, by stratum, group and design."""
            p1, sizes = self.stacked(values, "p1_"), self.stacked(values, "N")
            second, p2 = (
                whole(sizes * self.shares),
                power_moments.with_odds_ratio(p1, values["oratio"]),
            )
            return np.stack([whole(sizes - second), second], axis=1), np.stack([p1, p2], axis=1)

        def power(values: Values) -> Floats:
            (sizes, p), tail = cells(values), self.tail(values)
            return self.simulated(
                values, lambda at: score_tails(p[..., at], sizes[..., at], np.arange(2.0), tail[at])
            )

        def smallest_count(values: Values) -> Floats:
            sizes, p = cells(values)
            return np.asarray(rarer_count(sizes.swapaxes(0, 1), p.swapaxes(0, 1)).sum(axis=0))

        yield Check(
            power,
            smallest_count,
            "In simulated studies of this design, the Mantel–Haenszel test had a power of {real}, "
            "not the formula's {stated}.",
            most_rows=10,
        )

    def results(self, values: Values) -> Values:
        sizes = self.stacked(values, "N")
        # As in Stata, equal groups are each exactly half a stratum, even if that is not whole.
        second = sizes / 2 if (self.shares == 0.5).all() else self.up(sizes * self.shares)
        first = sizes - second
        totals = np.array([first.sum(axis=0), second.sum(axis=0)])
        return (
            super().results(values)
            | self.spread("G", totals)
            | self.spread("G1_", first)
            | self.spread("G2_", second)
            | {
                "delta": values["oratio"],
                "N_s": np.full(sizes.shape[1], float(self.count)),
                "N_per_stratum": where_equal(sizes),
                "N_per_group": where_equal(totals),
                "N_per_grstr": where_equal(np.concatenate([first, second])),
            }
        )

    def groups(self) -> dict[str, str]:
        return {
            "G1": protocol_text.heading(self.study.first),
            "G2": protocol_text.heading(self.study.second),
        }

    def columns(self) -> dict[str, str]:
        share = self.study.first_share.capitalize()
        return (
            {"N": "Subjects", "N_a": "Subjects, unrounded", "N_avg": "Mean size of a stratum"}
            | {f"N{at}": f"Stratum {at}" for at in self.numbers}
            | self.groups()
            | {"delta": "Effect size", "oratio": "Odds ratio"}
            | {f"p1_{at}": f"{share}, stratum {at}" for at in self.numbers}
        )

    def protocol(self, row: Row) -> Sentence:
        sizes = listed((f"{row[f'N{at}']:,.6g}" for at in self.numbers), self.count)
        shares = listed((percent(row[f"p1_{at}"]) for at in self.numbers), self.count)
        return (
            "A study of ",
            amount(row["G1"] + row["G2"]),
            f" subjects, {percent(row['G2'] / (row['G1'] + row['G2']))} of them "
            f"{self.study.second}, in strata of {sizes}, {protocol_text.has_power(row)} to detect a common "
            f"odds ratio of {row['oratio']:.4g} {protocol_text.in_test(self, row)}, if the "
            f"{self.study.first_share} is {shares} in those strata.",
        )

    def method(self) -> str:
        return (
            "The design was calculated for the Cochran–Mantel–Haenszel test "
            f"{protocol_text.correction(self.request)} (Woolson, Bean and Rojas 1986; Nam 1992)."
        )

    def notes(self, values: Values) -> Iterator[str]:
        if (self.stacked(values, "G1_") % 1 > 0).any() and not self.request["nfractional"]:
            yield "As in Stata, an odd stratum is halved exactly. Round each half up to recruit."

    def more_lines(self, row: Row) -> Iterator[Line]:
        yield Line("To analyse, by stratum", role="group")
        for at in self.numbers:
            cells = [amount(row[f"{prefix}{at}"]) for prefix in ("G1_", "G2_", "N")]
            yield Line(f"Stratum {at}", cells, "level")


POWER_CMH = Calculator(
    "power cmh",
    (argument("p", options.Probabilities(), "Probability in group 1, in each stratum"),),
    (
        Option("oratio", options.POSITIVES, "Odds ratio", "Common to all strata.", short="or"),
        *size_options("stratum", "nperstratum", "strweights", "strw"),
        Option(
            "grratios",
            options.SHARES,
            "Share of each stratum that is in group 2",
            "One half, unless given.",
            short="grr",
        ),
        *options.TEST,
        options.CONTINUITY,
        options.STUDY,
        options.FRACTIONAL,
        *options.SIDES,
        *options.COMMON,
    ),
    lambda request: plan(Stratified(request)),
    doc="""Solve a stratified comparison for its size, power or detectable odds ratio.

    >>> epicore.power_cmh(0.2, 0.1, 0.3, oratio=2.5).r["N"]
    201.0
    """,
    example="power cmh 0.2 0.1 0.3, oratio(2.5) strweights(4 1 4) grratios(0.47 0.57 0.51)",
)
