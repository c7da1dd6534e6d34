"""The findings for one table of rates, risks or odds."""

from collections.abc import Sequence
from dataclasses import dataclass

from epicore.analyses.common.measures import SCALES, Interval, Measure
from epicore.analyses.two_by_two.count_tables import is_sparse, zero_notes
from epicore.analyses.two_by_two.counting import Study
from epicore.analyses.two_by_two.paper_tables import one_table
from epicore.messages import Message, Text, listed, msg, sentences
from epicore.methods.association import pearson
from epicore.methods.exact import Conditional
from epicore.methods.fractions import fractions
from epicore.methods.score_limits import bounded_risk_ratio
from epicore.methods.tables import Counts, Estimate, T
from epicore.presentation.comparisons import NO_WIDTH, SCORE_INTERVAL, Frequency, between_groups
from epicore.presentation.findings import Findings, Headline, Kind, Table
from epicore.presentation.plots import Forest
from epicore.presentation.tables import (
    EstimateRow,
    TestRow,
    estimate_columns,
    estimates_table,
    p_only,
    stored,
    tests_table,
)


@dataclass(frozen=True)
class Tests:
    rows: tuple[TestRow, ...]
    r: dict[str, float]
    method: Message


def association_tests(t: Counts, *, exact: bool) -> Tests:
    test = pearson(t)
    r = {"chi2": test.statistic, "p": test.p}
    if not exact:
        method = msg("Association was tested with Pearson's χ², with no continuity correction.")
        return Tests((TestRow(msg("No association"), test, msg("Pearson")),), r, method)
    conditional = Conditional(t)
    r |= {"p1_exact": conditional.tails().smaller, "p_exact": conditional.two_sided()}
    rows = (
        TestRow(msg("No association, one-sided"), p_only(r["p1_exact"]), msg("Fisher's exact")),
        TestRow(msg("No association, two-sided"), p_only(r["p_exact"]), msg("Fisher's exact")),
    )
    return Tests(rows, r, msg("Association was tested with Fisher's exact test."))


def unstratified(
    title: Text,
    study: Study[T],
    level: float,
    counts: Table,
    measures: Sequence[tuple[Measure[T], Interval[T]]],
    tests: Tests,
) -> Findings:
    """The first ratio among the measures is the headline, and gives the fractions."""
    found = {
        measure.key: interval.limits(study.counts, level).only() for measure, interval in measures
    }
    rows = [EstimateRow(m.name, found[m.key], interval.name, m.kind) for m, interval in measures]
    at = next(at for at, (measure, _) in enumerate(measures) if measure.is_ratio)
    main, ratio = measures[at][0], rows[at].estimate
    share = fractions(study.counts, ratio, case_control=main.frequency is Frequency.ODDS)
    fraction = msg("Prevented fraction") if share.prevented else msg("Attributable fraction")
    fraction_rows = [
        EstimateRow(
            msg("{fraction}, exposed", fraction=fraction),
            share.exposed,
            rows[at].method,
            Kind.PROPORTION,
        ),
        EstimateRow(
            msg("{fraction}, population", fraction=fraction),
            Estimate(share.population),
            "",
            Kind.PROPORTION,
        ),
    ]
    r = {name: value for key in found for name, value in stored(key, found[key]).items()}
    notes = zero_notes(study.counts, study.groups)
    if any(row.estimate.lower == row.estimate.upper for row in rows):
        notes.append(NO_WIDTH)
    remark: Text = ""
    if main.frequency is Frequency.RISK and isinstance(study.counts, Counts):
        # The stored limits stay missing, as Stata's are.
        bounded = bounded_risk_ratio(study.counts, ratio, level)
        remark = "" if bounded is ratio else SCORE_INTERVAL
        found[main.key] = ratio = bounded
    return Findings(
        title,
        r | stored("afe", share.exposed) | {"afp": share.population} | tests.r,
        (
            counts,
            estimates_table([*rows[: at + 1], *fraction_rows, *rows[at + 1 :]]),
            tests_table(tests.rows),
        ),
        tuple(notes),
        Headline(main.name, *ratio),
        (between_groups(main.frequency, study.groups, ratio, level),),
        measure_plots(rows),
        (
            *(
                msg(
                    "Method for the confidence interval of the {measure}: {method}.",
                    measure=m.term,
                    method=i.description,
                )
                for m, i in measures
            ),
            tests.method,
        ),
        is_sparse(study.counts),
        one_table(
            study,
            [(m, found[m.key]) for m, _ in measures],
            tests.rows[-1].test.p,
            sentences(_intervals(measures), remark, tests.method),
        ),
    )


def _intervals(measures: Sequence[tuple[Measure[T], Interval[T]]]) -> Message:
    names = listed(dict.fromkeys(interval.name for _, interval in measures[::-1]))
    return msg("Confidence intervals: {methods}.", methods=names)


def measure_plots(rows: Sequence[EstimateRow]) -> tuple[Forest, ...]:
    """The ratios on one axis, and the differences on another."""
    plots = []
    for kind, scale in SCALES.items():
        if same := [row for row in rows if row.kind is kind]:
            names = [row.term for row in same]
            several = msg("Ratios") if kind is Kind.RATIO else msg("Differences")
            title = names[0] if len(same) == 1 else several
            value, lower, upper = estimate_columns([row.estimate for row in same]).values()
            plots.append(Forest(title, title, names, value, lower, upper, scale))
    return tuple(plots)
