"""power pairedproportions: pairs that are compared by McNemar's test."""

from collections.abc import Iterator, Sequence

import numpy as np
from scipy import special

from epicore.analyses.command import Calculator
from epicore.analyses.planning import options as planning
from epicore.analyses.planning import outputs, protocol_text
from epicore.analyses.planning.design import (
    TO_FILL,
    Check,
    Design,
    Fault,
    Row,
    Unit,
    Values,
    outside,
    whole,
)
from epicore.analyses.planning.plan_findings import plan
from epicore.analyses.planning.protocol_text import amount, percent
from epicore.analyses.planning.two_groups import MEASURES, compared, effect_options, moved
from epicore.errors import InputError
from epicore.messages import Message, Text, msg, option, sentences
from epicore.methods import power_moments
from epicore.methods.power import Moments
from epicore.methods.power_enumerated import mcnemar_tails
from epicore.methods.tables import Floats, Mask
from epicore.syntax.declaration import Option, Request, argument
from epicore.syntax.kinds import PROBABILITY

_COLUMNS: dict[str, Text] = {
    "pmarg1": msg("Yes in the first"),
    "pmarg2": msg("Yes in the second"),
    "p12": msg("Yes in the first only"),
    "p21": msg("Yes in the second only"),
    "prdiscordant": msg("Discordant pairs"),
    **MEASURES,
    "corr": msg("Correlation"),
}


class Pairs(Design):
    """Given by the two discordant proportions, or by any two figures that fix them."""

    title, unit = (
        msg("Paired study"),
        Unit(msg("pairs"), msg("Pairs"), msg("Pairs needed"), msg("Pairs to recruit")),
    )
    no_effect = msg("The two discordant proportions are equal, and no study can detect no effect.")
    compares = ("p12", "p21")

    def __init__(self, request: Request) -> None:
        super().__init__(request)
        options = self.has(*MEASURES)
        self.measure = request["effect"] or (options[0] if len(options) == 1 else "diff")
        self.effect_is_ratio = not self.measure.endswith("diff")
        self.seek(
            has_size=bool(request["n"]),
            has_effect=self.has_effect(),
            advice=msg(
                "Give both proportions for the number of pairs; those and {n_option} for the "
                "power; or {n_option}, {power_option} and {prdiscordant_option} for the effect.",
                n_option=option("n"),
                power_option=option("power"),
                prdiscordant_option=option("prdiscordant"),
            ),
        )

    def has_effect(self) -> bool:
        if self.has("rdiff", "rrisk", "oratio") or self.measure not in ("diff", "ratio"):
            raise InputError(
                msg(
                    "Discordant proportions are compared by {diff_option} or {ratio_option}, "
                    "which is the matched odds ratio. The other measures compare the margins, and "
                    "need {corr_option}.",
                    diff_option=option("diff"),
                    ratio_option=option("ratio"),
                    corr_option=option("corr"),
                )
            )
        given = self.has("p12", "p21", "prdiscordant", "sum", "diff", "ratio")
        if len(given) != 2 and given not in (["prdiscordant"], ["sum"]):
            raise InputError(
                msg(
                    "Give two of p12, p21, {prdiscordant_option}, {diff_option} and "
                    "{ratio_option}; or, to solve for the effect, {prdiscordant_option} alone.",
                    prdiscordant_option=option("prdiscordant"),
                    diff_option=option("diff"),
                    ratio_option=option("ratio"),
                )
            )
        return len(given) == 2

    def lists(self) -> dict[str, Sequence[float]]:
        total = "sum" if self.has("sum") else "prdiscordant"
        return self.given(
            N="n", p12="p12", p21="p21", prdiscordant=total, diff="diff", ratio="ratio"
        )

    def completed(self, values: Values) -> Values:
        if self.target == "effect" or "p21" in values:
            return values
        total, gap, ratio = (values.get(name) for name in ("prdiscordant", "diff", "ratio"))
        if "p12" in values:
            p12 = values["p12"]
        elif total is None:
            p12 = values["diff"] / (values["ratio"] - 1)
        else:
            p12 = total / (1 + values["ratio"]) if gap is None else (total - gap) / 2
        if total is not None:
            return values | {"p12": p12, "p21": total - p12}
        return values | {"p12": p12, "p21": p12 + values["diff"] if ratio is None else p12 * ratio}

    def faults(self, values: Values) -> Iterator[Fault]:
        yield Fault(
            values["p12"] + values["p21"] >= 1,
            lambda row: msg(
                "The discordant proportions add up to {p12:.6g}. They must add up to less than 1.",
                p12=row["p12"] + row["p21"],
            ),
        )
        yield from (outside(values, name, _COLUMNS[name]) for name in ("p12", "p21"))

    def is_null(self, values: Values) -> Mask:
        return np.isclose(values["p12"], values["p21"], rtol=1e-14, atol=0)

    def shifted(self, values: Values, distance: Floats) -> Values:
        p12, p21 = (values["prdiscordant"] * special.expit(x) for x in (-distance, distance))
        return values | {"p12": p12, "p21": p21}

    def moments(self, values: Values) -> Moments:
        return power_moments.pairs(values["p12"], values["p21"], values["N"])

    def checks(self) -> Iterator[Check]:
        def power(values: Values) -> Floats:
            known = values["p12"], values["p21"], whole(values["N"])
            return self.power_of(values, mcnemar_tails(*known, self.tail(values)))

        yield Check(
            power,
            lambda values: values["N"] * np.minimum(values["p12"], values["p21"]),
            msg(
                "McNemar's test, which the analysis reports, has a power of {real} in this "
                "design, not the formula's {stated}.",
                **TO_FILL,
            ),
        )

    def results(self, values: Values) -> Values:
        first, second = (values[name] for name in self.compares)
        total = {"prdiscordant": values["p12"] + values["p21"]}
        return total | values | {"delta": compared(first, self.measure, second)}

    def columns(self) -> dict[str, Text]:
        return {"N": msg("Pairs"), "delta": MEASURES[self.measure]} | _COLUMNS

    def assumed(self, row: Row) -> Message:
        return msg(
            "It assumes that {first} of pairs have a yes in the first member only, and {second} "
            "in the second only.",
            first=percent(row["p12"]),
            second=percent(row["p21"]),
        )

    def protocol(self, row: Row) -> Message:
        subjects = msg("{number} pairs", number=amount(row["N"]))
        effect = msg(
            "a difference of {points} (a matched odds ratio of {ratio:.4g})",
            points=protocol_text.points(row["p21"] - row["p12"]),
            ratio=row["p21"] / row["p12"],
        )
        return sentences(protocol_text.detects(self, row, subjects, effect), self.assumed(row))

    def method(self) -> Message:
        return msg(
            "The design was calculated for McNemar's test with no continuity correction (Connor "
            "1987)."
        )


class CorrelatedPairs(Pairs):
    """Given by the proportion in each member, and their correlation."""

    no_effect = msg("The two proportions are equal, and no study can detect no effect.")
    compares = ("pmarg1", "pmarg2")

    def has_effect(self) -> bool:
        effects = self.has("p21", *MEASURES)
        if not self.has("p12") or len(effects) > 1:
            raise InputError(
                msg(
                    "With {corr_option}, give the first member's proportion, and then either the "
                    "second's or one effect.",
                    corr_option=option("corr"),
                )
            )
        return bool(effects)

    def lists(self) -> dict[str, Sequence[float]]:
        measures = {name: name for name in MEASURES}
        return self.given(N="n", pmarg1="p12", pmarg2="p21", **measures, corr="corr")

    def completed(self, values: Values) -> Values:
        for name in self.has(*MEASURES):
            values = values | {"pmarg2": moved(values["pmarg1"], name, values[name])}
        return values if self.target == "effect" else _with_cells(values)

    def faults(self, values: Values) -> Iterator[Fault]:
        yield outside(values, "pmarg2", _COLUMNS["pmarg2"])
        a, p12, p21 = values["pmarg1"], values["p12"], values["p21"]
        concordant = np.minimum(a - p12, 1 - a - p21)
        yield Fault((np.minimum(p12, p21) <= 0) | (concordant < -1e-15), _impossible_correlation)

    def shifted(self, values: Values, distance: Floats) -> Values:
        return _with_cells(values | {"pmarg2": moved(values["pmarg1"], "oratio", np.exp(distance))})

    def assumed(self, row: Row) -> Message:
        return msg(
            "It assumes that {first} of first members and {second} of second members have a yes, "
            "with a correlation of {corr:g}.",
            first=percent(row["pmarg1"]),
            second=percent(row["pmarg2"]),
            corr=row["corr"],
        )


def _with_cells(values: Values) -> Values:
    a, b = values["pmarg1"], values["pmarg2"]
    p12 = a * (1 - b) - values["corr"] * np.sqrt(a * (1 - a) * b * (1 - b))
    return values | {"p12": p12, "p21": p12 + (b - a)}


def _impossible_correlation(row: Row) -> Message:
    a, b = row["pmarg1"], row["pmarg2"]
    spread = np.sqrt(a * (1 - a) * b * (1 - b))
    low, high = -min(a * b, (1 - a) * (1 - b)) / spread, min(a * (1 - b), b * (1 - a)) / spread
    return msg(
        "A correlation, {corr_option}, of {corr:g} would give a kind of pair a negative "
        "probability. With proportions of {a:g} and {b:.6g}, it must be between {low:.4f} and "
        "{high:.4f}.",
        corr_option=option("corr"),
        corr=row["corr"],
        a=a,
        b=b,
        low=low,
        high=high,
    )


_SHARE = planning.Bracketed(PROBABILITY)

POWER_PAIREDPROPORTIONS = Calculator(
    "power pairedproportions",
    (
        argument(
            "p12",
            _SHARE,
            msg("Pairs with a yes in the first member only"),
            msg("With corr(), all those with a yes in the first."),
            required=False,
        ),
        Option("p21", _SHARE, msg("Pairs with a yes in the second member only"), needs=("p12",)),
    ),
    (
        *effect_options("p21", are_exclusive=False),
        Option(
            "prdiscordant",
            planning.SHARES,
            msg("Share of pairs that are discordant"),
            short="prdis",
            conflicts=("sum", "corr"),
        ),
        Option("sum", planning.SHARES, msg("The same as prdiscordant()"), conflicts=("corr",)),
        Option("corr", planning.DIFFERENCES, msg("Correlation within a pair")),
        Option("n", planning.SIZES, msg("Number of pairs")),
        *planning.TEST,
        planning.FRACTIONAL,
        *planning.SIDES,
        *planning.COMMON,
    ),
    lambda request: plan((CorrelatedPairs if request["corr"] else Pairs)(request)),
    doc="""Solve a paired design for its pairs, power or detectable effect.

    >>> epicore.power_pairedproportions(0.105, 0.004).r["N"]
    82.0
    """,
    example="power pairedproportions 0.53 0.4293, corr(0.8)",
    aliases=tuple(f"power {'pairedproportions'[:length]}" for length in range(8, 17)),
    outputs=outputs.PAIRED,
)
