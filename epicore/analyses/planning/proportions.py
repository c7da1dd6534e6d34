"""Two independent proportions: a cohort, a trial or an unmatched case–control study."""

from collections.abc import Iterator, Sequence

import numpy as np

from epicore.analyses.planning import protocol_text
from epicore.analyses.planning.design import (
    TO_FILL,
    Check,
    Fault,
    Row,
    Values,
    outside,
    rarer_count,
    whole,
)
from epicore.analyses.planning.protocol_text import amount, percent
from epicore.analyses.planning.two_groups import MEASURES, TwoGroups, compared, moved
from epicore.dataset import limits
from epicore.errors import InputError
from epicore.messages import Message, Note, Text, joined, msg, note, option, quoted, sentences
from epicore.methods import power_moments
from epicore.methods.fisher_power import fisher_power
from epicore.methods.power import Moments
from epicore.methods.power_enumerated import pearson_tails
from epicore.methods.tables import Floats, Mask, floats
from epicore.presentation.findings import Kind, Table
from epicore.presentation.paper import Line
from epicore.presentation.tables import table
from epicore.syntax.declaration import Request

_FORMULAS = {
    "kelsey": msg("Kelsey"),
    "fleiss": msg("Fleiss"),
    "fleiss_cc": msg("Fleiss, with continuity correction"),
}
_SIZES = ("N1", "N2", "N")


class TwoProportions(TwoGroups):
    no_effect = msg("The two proportions are equal, and no study can detect no effect.")
    unshown = ("N_a", "nratio_a", "per")

    def __init__(self, request: Request) -> None:
        super().__init__(request)
        self.study, self.test = protocol_text.study_of(request), request["test"]
        self.title = self.study.title
        self.shown_as = {"nratio": "per"} if request["study"] else {}
        self.option = next(iter(self.has(*MEASURES)), "")
        self.measure = request["effect"] or self.option or "diff"
        self.effect_is_ratio = not self.measure.endswith("diff")
        if self.option == "oratio":
            self.no_effect = msg(
                "{no_odds_ratio} It makes the two proportions equal.",
                no_odds_ratio=protocol_text.NO_ODDS_RATIO,
            )
        self.seek(
            has_size=self.has_size(),
            has_effect=bool(self.has("p2", *MEASURES)),
            advice=msg(
                "Give p2 or an effect such as {rrisk_option} for the size; that and a size such "
                "as {n_option} for the power; or a size and {power_option} for the effect.",
                rrisk_option=option("rrisk"),
                n_option=option("n"),
                power_option=option("power"),
            ),
        )
        if self.test == "fisher" and self.target != "power":
            raise InputError(
                msg(
                    "Fisher's exact test gives only the power. Give the effect and a list of "
                    "sizes, or use the χ² test with continuity, which comes close."
                )
            )
        if self.test != "chi2" and (others := self.has("continuity", "allmethods")):
            raise InputError(
                msg("{others} goes only with the χ² test, test(chi2).", others=others[0])
            )
        if request["allmethods"] and (self.target != "size" or request["compute"]):
            raise InputError(msg("allmethods compares formulas for both sizes, so give no size."))
        if self.test == "fisher":
            self.curve_points = 12

    def lists(self) -> dict[str, Sequence[float]]:
        return self.size_lists() | self.given(p1="p1", p2="p2", **{name: name for name in MEASURES})

    def completed(self, values: Values) -> Values:
        values = self.with_sizes(values)
        if self.test == "fisher" and values["N"].sum() > limits.FISHER_POWER_SUBJECTS:
            raise InputError(
                msg(
                    "The power of Fisher's test is limited to {fisher_power_subjects} subjects, "
                    "over all rows. At that size the χ² test with continuity comes close.",
                    fisher_power_subjects=limits.FISHER_POWER_SUBJECTS,
                )
            )
        if self.option:
            return values | {"p2": moved(values["p1"], self.option, values[self.option])}
        return values

    def with_sizes(self, values: Values) -> Values:
        return super().completed(values)

    def faults(self, values: Values) -> Iterator[Fault]:
        yield outside(values, "p2", self.study.second_share)
        yield from super().faults(values)
        if self.test == "fisher":
            yield Fault(
                (values["N1"] % 1 > 0) | (values["N2"] % 1 > 0),
                lambda row: msg("Fisher's exact test needs a whole number in each group."),
            )

    def is_null(self, values: Values) -> Mask:
        return np.isclose(values["p1"], values["p2"], rtol=1e-14, atol=0)

    def shifted(self, values: Values, distance: Floats) -> Values:
        return values | {"p2": moved(values["p1"], "oratio", np.exp(distance))}

    def scaled(self, values: Values, factor: Floats) -> Values:
        values = super().scaled(values, factor)
        if self.test == "fisher":
            n1, n2 = (np.maximum(values[name].round(), 1) for name in ("N1", "N2"))
            return values | {"N1": n1, "N2": n2, "N": n1 + n2}
        return values

    def moments(self, values: Values) -> Moments:
        known = values["p1"], values["p2"], values["N1"], values["N2"]
        if self.test == "lrchi2":
            return power_moments.likelihood_ratio(*known)
        return power_moments.two_proportions(*known, corrected=bool(self.request["continuity"]))

    def achieved(self, values: Values) -> Floats:
        if self.test == "fisher":
            return self._rejected(values, values["p2"])
        return super().achieved(values)

    def _rejected(self, values: Values, p2: Floats) -> Floats:
        p1, alpha, rises = values["p1"], values["alpha"], values["p2"] > values["p1"]
        lower, upper = (alpha * ~rises, alpha * rises) if self.onesided else (alpha / 2, alpha / 2)
        faulty = np.any([fault.rows for fault in self.faults(values)], axis=0)
        rows = zip(faulty, p1, p2, values["N1"], values["N2"], lower, upper, strict=True)
        return floats(
            [
                np.nan if is_faulty else fisher_power(first, second, int(n1), int(n2), low, high)
                for is_faulty, first, second, n1, n2, low, high in rows
            ]
        )

    def checks(self) -> Iterator[Check]:
        def power(values: Values) -> Floats:
            known = values["p1"], values["p2"], whole(values["N1"]), whole(values["N2"])
            return self.power_of(values, pearson_tails(*known, self.tail(values)))

        def smallest_count(values: Values) -> Floats:
            p, sizes = (np.array([values[f"{name}{at}"] for at in "12"]) for name in "pN")
            return rarer_count(sizes, p)

        if self.test != "fisher":
            yield Check(
                power,
                smallest_count,
                msg(
                    "Pearson's χ² test, which the analysis reports, has a power of {real} in this "
                    "design, not the formula's {stated}.",
                    **TO_FILL,
                ),
            )

    def results(self, values: Values) -> Values:
        p1, p2 = values["p1"], values["p2"]
        is_typed = self.measure == self.option
        delta = values[self.option] if is_typed else compared(p1, self.measure, p2)
        values = super().results(values) | {"delta": delta}
        if self.request["effect"]:
            values[self.measure] = delta
        if self.test == "fisher":
            values["alpha_a"] = self._rejected(values, p1)
        if self.request["allmethods"]:
            k = 1 / values["nratio"]
            sizes = power_moments.textbook_sizes(
                p1, p2, k, values["alpha"], values["power"], onesided=self.onesided
            )
            for name, size in sizes.items():
                n1, n2 = (self.up(x * size + 0 * values["N"]) for x in (k, 1))
                values |= {f"N1_{name}": n1, f"N2_{name}": n2, f"N_{name}": n1 + n2}
        return values

    def groups(self) -> dict[str, Text]:
        return {"N1": self.study.first_heading, "N2": self.study.second_heading}

    def size_columns(self) -> dict[str, Text]:
        ratio = joined([self.study.second_heading, self.study.first_heading], " ÷ ")
        return {"N": msg("Subjects"), **self.groups(), "N_a": msg("Subjects used"), "nratio": ratio}

    def columns(self) -> dict[str, Text]:
        sizes = self.size_columns()
        ratio = {"nratio": sizes.pop("nratio")} if "nratio" in sizes else {}
        shares = {"p1": self.study.first_share, "p2": self.study.second_share}
        rest = {
            "per": msg(
                "{first} for each in {second}",
                first=self.study.first_heading,
                second=quoted(self.study.second_heading),
            ),
            "nratio_a": msg("Ratio after rounding"),
            "alpha_a": msg("Actual level"),
        }
        return {**sizes, "delta": MEASURES[self.measure], **shares, **MEASURES, **ratio, **rest}

    def subjects(self, row: Row) -> Message:
        n1, n2, total = amount(row["N1"]), amount(row["N2"]), amount(row["N_a"])
        return msg(
            "{n1} {first} and {n2} {second} ({total} in all)",
            n1=n1,
            n2=n2,
            total=total,
            first=self.study.first,
            second=self.study.second,
        )

    def protocol(self, row: Row) -> Message:
        size = {"value": row["delta"], "points": protocol_text.points(row["delta"])}
        effect = {
            "diff": msg("a difference of {points}", **size),
            "rdiff": msg("a risk difference of {points}", **size),
            "ratio": msg("a ratio of {value:.4g}", **size),
            "rrisk": msg("a risk ratio of {value:.4g}", **size),
            "oratio": msg("an odds ratio of {value:.4g}", **size),
        }[self.measure]
        assumed = msg(
            "It assumes {first} for {first_quantity}, and so {second} for {second_quantity}.",
            first=percent(row["p1"]),
            second=percent(row["p2"]),
            first_quantity=self.study.first_quantity,
            second_quantity=self.study.second_quantity,
        )
        return sentences(protocol_text.detects(self, row, self.subjects(row), effect), assumed)

    def method(self) -> Message:
        if self.test == "chi2":
            return sentences(
                msg(
                    "The design was calculated for Pearson's χ² test, by the normal approximation "
                    "(Fleiss 1981)."
                ),
                protocol_text.correction(self.request),
            )
        if self.test == "lrchi2":
            return msg(
                "The design was calculated for the likelihood-ratio test, by the normal "
                "approximation."
            )
        return msg(
            "The design was calculated for Fisher's exact test, by summing over the possible "
            "tables."
        )

    def notes(self, values: Values) -> Iterator[Note]:
        if (values["N"] > values["N_a"] * (1 + 1e-9)).any():
            yield note(
                "rounded-down",
                msg("The total does not divide into whole groups, so each group was rounded down."),
            )

    def more_lines(self, row: Row) -> Iterator[Line]:
        if self.request["allmethods"]:
            yield Line(msg("To analyse, by the formulas of OpenEpi and Epi Info"), role="group")
            for name, label in _FORMULAS.items():
                yield Line(label, [amount(row[f"{size}_{name}"]) for size in _SIZES], "level")

    def more_tables(self, values: Values) -> Iterator[Table]:
        if self.request["allmethods"]:
            sizes = {size: [values[f"{size}_{name}"][-1] for name in _FORMULAS] for size in _SIZES}
            yield table(
                "methods",
                msg("Sizes by other formulas, for the last row")
                if len(values["N"]) > 1
                else msg("Sizes by other formulas"),
                {"term": list(_FORMULAS.values()), **sizes},
                kind=Kind.AMOUNT,
                headings={"term": msg("Formula")} | self.size_columns(),
            )
