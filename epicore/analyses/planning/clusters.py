"""Two proportions, where whole clusters of people are sampled or randomized."""

from collections.abc import Iterator, Sequence

from epicore.analyses.planning import protocol_text
from epicore.analyses.planning.design import Check, Rounding, Row, Values, unrounded
from epicore.analyses.planning.proportions import TwoProportions
from epicore.analyses.planning.protocol_text import amount
from epicore.errors import InputError
from epicore.messages import Message, Note, Text, msg, note, option, sentences, warning
from epicore.methods.power import Moments
from epicore.methods.tables import Floats
from epicore.presentation.paper import Line

CLUSTER_SIZES = ("k1", "k2", "m1", "m2")


def design_effect(rho: Floats, cluster_size: Floats) -> Floats:
    return 1 + rho * (cluster_size - 1)


class Clusters(TwoProportions):
    """K is the number of clusters in a group, and M their size."""

    def has_size(self) -> bool:
        if others := self.has("n", "n1", "n2", "nratio", "compute", "allmethods"):
            raise InputError(
                msg(
                    "{option} does not go with clusters. Give their number in {k1_option} or "
                    "their size in {m1_option}.",
                    k1_option=option("k1"),
                    m1_option=option("m1"),
                    option=self.request.syntax.declared[others[0]].named,
                )
            )
        if self.test != "chi2":
            raise InputError(msg("A cluster design takes only the χ² test, test(chi2)."))
        for letter in "km":
            if len(self.has(f"{letter}1", f"{letter}2", f"{letter}ratio")) > 2:
                raise InputError(
                    msg(
                        "{first} and {second} fix {ratio}. Leave one out.",
                        first=option(f"{letter}1"),
                        second=option(f"{letter}2"),
                        ratio=option(f"{letter}ratio"),
                    )
                )
        self.sought = "M" if not self.has("m1", "m2") else "K"
        return bool(self.has("k1", "k2") and self.has("m1", "m2"))

    def size_lists(self) -> dict[str, Sequence[float]]:
        lists: dict[str, Sequence[float]] = {}
        for letter in "km":
            pair = self.given(**{f"{letter.upper()}{at}": f"{letter}{at}" for at in "12"})
            ratio = f"{letter}ratio"
            lists |= pair if len(pair) == 2 else pair | self.given(**{ratio: ratio})
        return lists | self.given(rho="rho")

    def with_sizes(self, values: Values) -> Values:
        values = dict(values)
        # A cluster size is an average, which need not be whole.
        for letter, up in (("K", self.up), ("M", unrounded)):
            first, second, ratio = f"{letter}1", f"{letter}2", f"{letter.lower()}ratio"
            if ratio not in values:
                values[ratio] = values[second] / values[first]
            elif first in values:
                values[second] = up(values[first] * values[ratio])
            elif second in values:
                values[first] = up(values[second] / values[ratio])
        return values if self.target == "size" else _with_people(values, self.up)

    def sized(self, values: Values, unit: Floats, up: Rounding) -> Values:
        second = up(values[f"{self.sought.lower()}ratio"] * up(unit))
        return _with_people(values | {f"{self.sought}1": up(unit), f"{self.sought}2": second}, up)

    def scaled(self, values: Values, factor: Floats) -> Values:
        sizes = {f"{self.sought}{at}": values[f"{self.sought}{at}"] * factor for at in "12"}
        return _with_people(values | sizes, unrounded)

    def moments(self, values: Values) -> Moments:
        effective = {
            f"N{at}": values[f"K{at}"]
            * values[f"M{at}"]
            / design_effect(values["rho"], values[f"M{at}"])
            for at in "12"
        }
        return super().moments(values | effective)

    def checks(self) -> Iterator[Check]:
        """The real power depends on how the clusters vary, of which rho() says too little."""
        yield from ()

    def recruited(self, values: Values) -> Values:
        each = {at: self.up(values[f"M{at}"] / (1 - values["loss"])) for at in "12"}
        return {f"N{at}": self.up(values[f"K{at}"] * size) for at, size in each.items()}

    def size_columns(self) -> dict[str, Text]:
        groups = {"1": self.study.first, "2": self.study.second}
        return (
            {"N": msg("Subjects"), **self.groups()}
            | {f"K{at}": msg("Clusters, {group}", group=group) for at, group in groups.items()}
            | {f"M{at}": msg("Cluster size, {group}", group=group) for at, group in groups.items()}
        )

    def columns(self) -> dict[str, Text]:
        ratios = {"kratio": msg("Ratio of clusters"), "mratio": msg("Ratio of cluster sizes")}
        return super().columns() | ratios | {"rho": msg("Intracluster correlation")}

    def out_of_reach(self, row: Row, highest: float) -> Message:
        return msg(
            "There are too few clusters. However large {K1:g} and {K2:g} clusters are, the power "
            "cannot pass {highest:.4f}. Add clusters.",
            K1=row["K1"],
            K2=row["K2"],
            highest=highest,
        )

    def subjects(self, row: Row) -> Message:
        sizes = {name: amount(row[name]) for name in ("K1", "K2", "M1", "M2", "N")}
        return msg(
            "{K1} clusters of {M1} {first} and {K2} clusters of {M2} {second} ({N} in all)",
            first=self.study.first,
            second=self.study.second,
            **sizes,
        )

    def protocol(self, row: Row) -> Message:
        return sentences(
            super().protocol(row),
            msg("The intracluster correlation is taken as {rho:g}.", rho=row["rho"]),
        )

    def method(self) -> Message:
        return sentences(
            msg(
                "The design was calculated for Pearson's χ² test, allowing for a design effect of "
                "1 + ρ(M − 1) in clusters of equal size M."
            ),
            protocol_text.correction(self.request),
        )

    def notes(self, values: Values) -> Iterator[Note]:
        if not self.has("rho"):
            yield warning(
                "default-correlation",
                msg(
                    "The intracluster correlation, {rho_option}, was taken as 0.5, as in Stata. "
                    "That is far above most real values, so give your own.",
                    rho_option=option("rho"),
                ),
            )
        if (values["K1"] + values["K2"] < 20).any():
            yield warning(
                "few-clusters",
                msg("With fewer than 20 clusters, this formula overstates the power."),
            )
        if self.has("loss"):
            yield note("loss", msg("The loss is of people, and is made up for by larger clusters."))

    def more_lines(self, row: Row) -> Iterator[Line]:
        yield Line(msg("Clusters"), [*map(amount, (row["K1"], row["K2"], row["K1"] + row["K2"]))])
        yield Line(msg("To analyse in each cluster"), [amount(row["M1"]), amount(row["M2"])])


def _with_people(values: Values, up: Rounding) -> Values:
    n1, n2 = (up(values[f"K{at}"] * values[f"M{at}"]) for at in "12")
    return values | {"N1": n1, "N2": n2, "N": n1 + n2}
