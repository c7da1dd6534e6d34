"""The declared design of a survey, and the subpopulation that a command is about."""

from dataclasses import dataclass, replace

import numpy as np

from epicore.analyses.common.sampling_weights import sampling_weights
from epicore.analyses.regression.model_table import cluster_count
from epicore.analyses.regression.sampling import Sampling
from epicore.dataset.coding import leave_out_unsure
from epicore.dataset.column import Column
from epicore.dataset.dataset import SurveyDesign
from epicore.dataset.exclusions import Reason
from epicore.dataset.records import Records
from epicore.dataset.strata import Strata, stratify
from epicore.errors import InputError
from epicore.expressions.conditions import keep_if
from epicore.expressions.wording import in_words
from epicore.messages import Message, Text, footnote, msg, note, plural, quoted, sentences, warning
from epicore.methods.regression.matrix import Indices
from epicore.methods.survey import ClusterSample
from epicore.methods.tables import Floats, floats
from epicore.syntax import options
from epicore.syntax.declaration import IF, Option, Request
from epicore.syntax.formula import parse_formula
from epicore.syntax.kinds import Condition
from epicore.syntax.parser import split_qualifiers

# The clusters times the cells of a table, which is what its variance takes in memory.
_MOST_CELLS = 50_000_000


class Subpopulation(Condition):
    """As Stata writes it: a yes/no column, a condition after `if`, or both."""

    def check(self, value: object, what: Text) -> str:
        if not isinstance(value, str):
            return super().check(value, what)
        column, qualifiers = split_qualifiers(value.strip())
        parts = [
            f"({each})" if column.strip() and qualifiers else each
            for each in (column.strip(), qualifiers.get("if", ""))
            if each
        ]
        return super().check(" & ".join(parts), what)

    def write(self, value: str) -> str:
        return value if value.isidentifier() else f"if {value}"


OPTIONS = (
    IF,
    Option(
        "subpop",
        Subpopulation(),
        msg("Subpopulation"),
        msg("The rows to use. The other rows' clusters still count in the variance."),
        short="sub",
        place="prefix",
    ),
    options.LEVEL,
)


@dataclass(frozen=True, eq=False)
class Survey:
    """Its arrays have a place for every row of the data. Ask once the rows are settled."""

    records: Records
    declared: SurveyDesign
    whole: ClusterSample
    all_weights: Floats
    all_clusters: Indices
    strata: Strata

    @property
    def weights(self) -> Floats:
        return self.records.take(self.all_weights)

    @property
    def clusters(self) -> Indices:
        return self.records.take(self.all_clusters)

    @property
    def sample(self) -> ClusterSample:
        """As in Stata, a stratum with no row in use adds no degrees of freedom and no variance."""
        whole = self.whole
        is_used = np.bincount(whole.strata[self.clusters], None, len(whole.sizes)) > 0
        sample = replace(
            whole,
            fractions=np.where(is_used | (whole.sizes > 1), whole.fractions, 1),
            df=(whole.sizes - 1)[is_used].sum(),
        )
        if sample.lonely.any():
            said = msg(
                "There is only one cluster in {strata}.",
                strata=self.strata.listing(sample.lonely)
                if self.strata.columns
                else msg("the sample"),
            )
            self.records.note(warning("single-cluster", sentences(said, _SINGLE[sample.single])))
        return sample

    @property
    def stored(self) -> dict[str, float]:
        return {
            "N": len(self.records),
            "N_pop": self.weights.sum(),
            "N_strata": len(self.whole.sizes),
            "N_psu": len(self.whole.strata),
            "df_r": self.sample.df,
        }

    @property
    def method(self) -> Message:
        weighted = (
            msg(
                "Estimates were weighted by {name}; counts are unweighted.",
                name=quoted(self.declared.weight),
            )
            if self.declared.weight
            else ""
        )
        finite = msg("A finite population correction was made.") if self.declared.fpc else ""
        design = msg(
            "Variances were by Taylor linearization, for {clusters} in {strata}.",
            clusters=cluster_count(len(self.whole.strata)),
            strata=plural("{count} stratum", "{count} strata", len(self.whole.sizes)),
        )
        return sentences(weighted, design, finite)

    @property
    def sampling(self) -> Sampling:
        return Sampling(self.all_weights, self.sample, self.all_clusters, self.method)

    def check_size(self, cells: int) -> None:
        if cells > 500 or cells * len(self.whole.strata) > _MOST_CELLS:
            raise InputError(msg("There are too many categories and strata. Group some of them."))


_SINGLE = {
    "missing": msg(
        "No variance can be estimated there, so no confidence intervals are given. Merge it with "
        "a similar stratum, or say how to treat it: singleunit(certainty), (scaled) or (centered)."
    ),
    "certainty": msg("It was taken as chosen with certainty, and adds no variance."),
    "scaled": msg("It was given the average variance of the other strata."),
    "centered": msg("Its variance was taken about the mean of all clusters."),
}


def read_survey(request: Request, records: Records) -> Survey:
    """The design is read from every row, and only then are the rows narrowed."""
    data, declared = records.data, records.data.survey
    if declared is None:
        raise InputError(
            msg(
                "{command} needs the design to be declared first, with svyset, as in: svyset "
                "village [pweight=weight], strata(region)",
                command=request.syntax.name,
            )
        )
    if not len(data):
        raise InputError(msg("The data have no rows."))
    weight, cluster, within, fpc = (
        data.variable(name) if name else None
        for name in (declared.weight, declared.cluster, declared.strata, declared.fpc)
    )
    records.require(*filter(None, (weight, cluster, within, fpc)))
    if within:
        leave_out_unsure(records, within)
    strata = stratify(records, [within] if within else [])
    own = records.codes(cluster).astype(np.intp) if cluster else np.arange(len(records))
    # The same number in two strata is two clusters.
    _, first, codes = np.unique(
        strata.codes.astype(np.intp) * (own.max() + 1) + own, return_index=True, return_inverse=True
    )
    clusters = np.zeros(len(data), dtype=np.intp)
    clusters[records.spread(np.ones(len(records), dtype=np.bool_))] = codes
    of_clusters = strata.codes[first].astype(np.intp)
    sample = ClusterSample(
        of_clusters,
        _fractions(records, fpc, strata, floats(np.bincount(of_clusters))),
        declared.single,
        0,
    )
    weights = sampling_weights(records, weight) if weight else np.ones(len(data))
    if len(data) < declared.rows:
        records.note(
            warning(
                "rows-dropped-from-design",
                msg(
                    "Rows were dropped after the design was declared. If whole clusters went with "
                    "them, the variance is wrong. Keep them, and choose a subpopulation instead."
                ),
            )
        )
    for condition in filter(None, (request["subpop"], request["if"])):
        keep_if(records, parse_formula(condition), condition)
        records.note(
            note(
                "subpopulation",
                msg(
                    "The rows chosen were analysed as a subpopulation, so every cluster counts in "
                    "the variance."
                ),
            )
        )
    if request["subpop"]:
        records.note(
            footnote(
                "subpopulation",
                msg(
                    "Restricted to those where {condition}.",
                    condition=in_words(parse_formula(request["subpop"]), data),
                ),
            )
        )
    # Those outside the subpopulation were not lost to it.
    lost = sum(each.people for each in records.exclusions if each.reason is not Reason.NOT_CHOSEN)
    records.chosen = len(records) + lost
    return Survey(records, declared, sample, weights, clusters, strata)


def _fractions(records: Records, column: Column | None, strata: Strata, sampled: Floats) -> Floats:
    if column is None:
        return np.zeros(strata.count)
    role = msg("The finite population correction")
    given = strata.constant(records.amounts(column, role), column, role)
    if ((given > 1) & (given < sampled)).any():
        raise InputError(
            msg(
                "{name} must be a share of at most 1, or a number of clusters no smaller than the "
                "number sampled.",
                name=quoted(column.name),
            )
        )
    return np.where(given > 1, sampled / np.maximum(given, 1), given)
