"""power survey: the size or the precision of a survey of one proportion."""

from collections.abc import Iterator, Sequence

import numpy as np

from epicore.analyses.command import Calculator
from epicore.analyses.planning import options, outputs
from epicore.analyses.planning.clusters import design_effect
from epicore.analyses.planning.design import Design, Fault, Rounding, Row, Values
from epicore.analyses.planning.plan_findings import plan
from epicore.analyses.planning.protocol_text import amount, percent
from epicore.errors import InputError
from epicore.messages import Message, Note, Text, msg, option, sentences, warning
from epicore.methods.power import Search, critical_value
from epicore.methods.tables import Floats
from epicore.presentation.findings import Kind
from epicore.presentation.paper import Line
from epicore.syntax.declaration import Option, Request, argument
from epicore.syntax.kinds import FLAG, Number, Numlist

_COLUMNS: dict[str, Text] = {
    "level": msg("Confidence level"),
    "N": msg("Subjects"),
    "precision": msg("Precision"),
    "p": msg("Prevalence"),
    "population": msg("Population"),
    "deff": msg("Design effect"),
    "K": msg("Clusters"),
    "M": msg("Cluster size"),
    "rho": msg("Intracluster correlation"),
}


class Survey(Design):
    """There is no test, so the precision takes the place of the power."""

    title, goal = msg("Survey"), "precision"

    def __init__(self, request: Request) -> None:
        super().__init__(request)
        has_clusters = len(self.has("k", "m")) == 2
        if len(self.has("precision", "n")) + has_clusters != 1:
            raise InputError(
                msg(
                    "Give {precision_option} for the size. For the precision, give either "
                    "{n_option}, or the clusters in both {k_option} and {m_option}.",
                    precision_option=option("precision"),
                    n_option=option("n"),
                    k_option=option("k"),
                    m_option=option("m"),
                )
            )
        self.target = "size" if self.has("precision") else "power"

    def lists(self) -> dict[str, Sequence[float]]:
        names = {name: name.lower() for name in _COLUMNS}
        return self.given(**names)

    def completed(self, values: Values) -> Values:
        if "rho" in values:
            values = values | {"deff": design_effect(values["rho"], values["M"])}
        if "N" in values:
            return self.sized(values, values["N"], self.up) | {"N": values["N"]}
        return values if self.target == "size" else values | {"N": values["K"] * values["M"]}

    def faults(self, values: Values) -> Iterator[Fault]:
        if self.target == "size":
            yield Fault(
                values["precision"] * self._scale(values) >= 1,
                lambda row: msg(
                    "A precision of {precision:g} is wider than any proportion. Give it as a "
                    "share: 0.05 for 5 percentage points.",
                    precision=row["precision"],
                ),
            )
        elif "population" in values:
            yield Fault(
                np.maximum(values["N"], values["N"] / values["deff"]) > values["population"],
                lambda row: msg(
                    "A sample of {N:,.12g}, with a design effect of {deff:g}, is more than the "
                    "population of {population:,.12g}.",
                    N=row["N"],
                    deff=row["deff"],
                    population=row["population"],
                ),
            )

    def _scale(self, values: Values) -> Floats | float:
        return values["p"] if self.request["relative"] else 1.0

    def _spread(self, values: Values) -> Floats:
        z = critical_value(1 - values["level"] / 100, onesided=False)
        return z * np.sqrt(values["p"] * (1 - values["p"])) / self._scale(values)

    def achieved(self, values: Values) -> Floats:
        effective, population = values["N"] / values["deff"], values.get("population")
        left = 1.0 if population is None else (population - effective) / (population - 1)
        return self._spread(values) * np.sqrt(left / effective)

    def size_needed(self, values: Values) -> Search:
        size = (self._spread(values) / values["precision"]) ** 2
        if (population := values.get("population")) is not None:
            size = size * population / (size + population - 1)
        unknown = np.full(len(size), np.nan)
        return Search(size * values["deff"], unknown, unknown)

    def sized(self, values: Values, unit: Floats, up: Rounding) -> Values:
        for known, sought in ("KM", "MK"):
            if self.has(known.lower()):
                other = up(unit / values[known])
                return values | {sought: other, "N": other * values[known]}
        return values | {"N": up(unit)}

    def scaled(self, values: Values, factor: Floats) -> Values:
        # The interval of a tiny sample is so wide that it would flatten the rest of the curve.
        return super().scaled(values, np.where(factor < 1, 0.25 + 0.75 * factor, factor))

    def recruited(self, values: Values) -> Values:
        if "K" not in values:
            return super().recruited(values)
        return {"N": values["K"] * self.up(values["M"] / (1 - values["loss"]))}

    def columns(self) -> dict[str, Text]:
        return _COLUMNS | (
            {"precision": msg("Relative precision")} if self.request["relative"] else {}
        )

    def answer(self) -> tuple[str, Text, Kind]:
        if self.target == "size":
            return super().answer()
        return "precision", self.columns()["precision"], Kind.PROPORTION

    def protocol(self, row: Row) -> Message:
        points = row["precision"] * (row["p"] if self.request["relative"] else 1)
        said = {
            "size": amount(row["N"]),
            "prevalence": percent(row["p"]),
            "points": 100 * points,
            "level": row["level"],
        }
        parts = [
            msg(
                "A sample of {size} people estimates a prevalence of {prevalence} to within "
                "{points:.3g} percentage points with {level:g}% confidence.",
                **said,
            )
        ]
        if self.request["relative"]:
            parts.append(msg("That is {share} of the prevalence.", share=percent(row["precision"])))
        if "K" in row:
            parts.append(msg("It has {K:,.6g} clusters of {M:,.6g}.", K=row["K"], M=row["M"]))
        if "population" in row:
            parts.append(
                msg(
                    "It assumes a population of {population:,.12g} and a design effect of "
                    "{deff:.4g}.",
                    population=row["population"],
                    deff=row["deff"],
                )
            )
        else:
            parts.append(
                msg(
                    "It assumes a large population and a design effect of {deff:.4g}.",
                    deff=row["deff"],
                )
            )
        if "rho" in row:
            parts.append(msg("The intracluster correlation is taken as {rho:g}.", rho=row["rho"]))
        return sentences(*parts)

    def method(self) -> Message:
        if self.has("population"):
            return msg(
                "The design was calculated for a normal (Wald) interval, with a correction for "
                "the finite population."
            )
        return msg("The design was calculated for a normal (Wald) interval.")

    def notes(self, values: Values) -> Iterator[Note]:
        if (values.get("recruit", values["N"]) > values.get("population", np.inf)).any():
            yield warning(
                "sample-exceeds-population",
                msg("The sample is larger than the population. A census would be smaller."),
            )
        if (
            values["precision"] * self._scale(values) > np.fmin(values["p"], 1 - values["p"])
        ).any():
            yield warning(
                "interval-too-wide",
                msg("The interval would reach past 0% or 100%. Ask for a narrower one."),
            )
        if self.has("k", "m") and not self.has("deff", "rho"):
            yield warning(
                "no-design-effect",
                msg("No design effect was given, so the clusters cost no precision."),
            )

    def more_lines(self, row: Row) -> Iterator[Line]:
        if "K" in row:
            yield Line(msg("Clusters"), [amount(row["K"])])
            yield Line(msg("To analyse in each cluster"), [amount(row["M"])])


_COUNTS = Numlist(Number(1, 1e10))

POWER_SURVEY = Calculator(
    "power survey",
    (argument("p", options.SHARES, msg("Expected prevalence")),),
    (
        Option(
            "precision",
            options.POSITIVES,
            msg("Precision"),
            msg("Half the width of the confidence interval."),
            short="prec",
        ),
        Option("relative", FLAG, msg("The precision is a share of the prevalence"), short="rel"),
        Option("n", options.SIZES, msg("Sample size")),
        Option(
            "level", Numlist(Number(10, 99.99)), msg("Confidence level"), default=(95.0,), short="l"
        ),
        Option("population", Numlist(Number(2, 1e12)), msg("Size of the population"), short="pop"),
        Option(
            "deff",
            options.POSITIVES,
            msg("Design effect"),
            msg("1 for a simple random sample, and often 2 for clusters."),
            default=(1.0,),
        ),
        Option("k", _COUNTS, msg("Number of clusters")),
        Option("m", _COUNTS, msg("Cluster size")),
        Option(
            "rho",
            Numlist(Number(0, 1)),
            msg("Intracluster correlation"),
            msg("With the cluster size, this gives the design effect."),
            conflicts=("deff",),
            needs=("m",),
        ),
        options.FRACTIONAL,
        *options.COMMON,
    ),
    lambda request: plan(Survey(request)),
    doc="""Solve a survey of one proportion for its size or its precision.

    >>> epicore.power_survey(0.5, precision=0.05).r["N"]
    385.0
    """,
    example="power survey 0.5, precision(0.1) deff(2) k(30)",
    outputs=outputs.SURVEY,
)
