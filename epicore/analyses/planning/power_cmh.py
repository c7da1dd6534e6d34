"""power cmh: two groups compared within strata, by the Cochran–Mantel–Haenszel test."""

from collections.abc import Iterator, Sequence

import numpy as np

from epicore.analyses.command import Calculator
from epicore.analyses.planning import options, outputs, protocol_text
from epicore.analyses.planning.design import TO_FILL, Check, Row, Values, rarer_count, whole
from epicore.analyses.planning.plan_findings import plan
from epicore.analyses.planning.protocol_text import amount, number, percent
from epicore.analyses.planning.several_groups import SeveralGroups, size_options, where_equal
from epicore.messages import Message, Note, Text, listed, msg, note, option, sentences
from epicore.methods import power_moments
from epicore.methods.power import Moments
from epicore.methods.power_simulated import score_tails
from epicore.methods.tables import Floats, Mask
from epicore.presentation.paper import Line
from epicore.syntax.declaration import Option, Request, argument


class Stratified(SeveralGroups):
    each, weights_option, parts = "nperstratum", "strweights", msg("strata")
    effect, no_effect = "oratio", protocol_text.NO_ODDS_RATIO
    unshown = ("N_a", "N_avg", "G1", "G2")

    def __init__(self, request: Request) -> None:
        super().__init__(request)
        self.study = protocol_text.study_of(request)
        self.title = msg("{title}, stratified", title=self.study.title)
        self.shares = self.one_each("grratios", [0.5] * self.count)
        self.seek(
            has_size=self.has_size,
            has_effect=bool(request["oratio"]),
            advice=msg(
                "Give {oratio_option} for the size; {oratio_option} and a size such as {n_option} "
                "for the power; or a size and {power_option} for the odds ratio.",
                oratio_option=option("oratio"),
                n_option=option("n"),
                power_option=option("power"),
            ),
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
            msg(
                "In simulated studies of this design, the Mantel–Haenszel test had a power of "
                "{real}, not the formula's {stated}.",
                **TO_FILL,
            ),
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

    def groups(self) -> dict[str, Text]:
        return {"G1": self.study.first_heading, "G2": self.study.second_heading}

    def columns(self) -> dict[str, Text]:
        share = self.study.first_share
        return (
            {
                "N": msg("Subjects"),
                "N_a": msg("Subjects, unrounded"),
                "N_avg": msg("Mean size of a stratum"),
            }
            | {f"N{at}": msg("Stratum {at}", at=at) for at in self.numbers}
            | self.groups()
            | {"delta": msg("Effect size"), "oratio": msg("Odds ratio")}
            | {f"p1_{at}": msg("{share}, stratum {at}", share=share, at=at) for at in self.numbers}
        )

    def protocol(self, row: Row) -> Message:
        sizes = listed((number(row[f"N{at}"]) for at in self.numbers), self.count)
        shares = listed((percent(row[f"p1_{at}"]) for at in self.numbers), self.count)
        total = row["G1"] + row["G2"]
        subjects = msg(
            "{total} subjects ({share} of them {group}, in strata of {sizes})",
            total=amount(total),
            share=percent(row["G2"] / total),
            group=self.study.second,
            sizes=sizes,
        )
        effect = msg("a common odds ratio of {value:.4g}", value=row["oratio"])
        assumed = msg(
            "In those strata, it assumes {shares} for {quantity}.",
            shares=shares,
            quantity=self.study.first_quantity,
        )
        return sentences(protocol_text.detects(self, row, subjects, effect), assumed)

    def method(self) -> Message:
        return sentences(
            msg(
                "The design was calculated for the Cochran–Mantel–Haenszel test (Woolson, Bean "
                "and Rojas 1986; Nam 1992)."
            ),
            protocol_text.correction(self.request),
        )

    def notes(self, values: Values) -> Iterator[Note]:
        if (self.stacked(values, "G1_") % 1 > 0).any() and not self.request["nfractional"]:
            yield note(
                "halved-stratum",
                msg(
                    "As in Stata, an odd stratum is halved exactly. Round each half up to recruit."
                ),
            )

    def more_lines(self, row: Row) -> Iterator[Line]:
        yield Line(msg("To analyse, by stratum"), role="group")
        for at in self.numbers:
            cells = [amount(row[f"{prefix}{at}"]) for prefix in ("G1_", "G2_", "N")]
            yield Line(msg("Stratum {at}", at=at), cells, "level")


POWER_CMH = Calculator(
    "power cmh",
    (argument("p", options.Probabilities(), msg("Probability in group 1, in each stratum")),),
    (
        Option(
            "oratio", options.POSITIVES, msg("Odds ratio"), msg("Common to all strata."), short="or"
        ),
        *size_options(msg("stratum"), "nperstratum", "strweights", "strw"),
        Option(
            "grratios",
            options.SHARES,
            msg("Share of each stratum that is in group 2"),
            msg("One half, unless given."),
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
    outputs=outputs.CMH,
)
