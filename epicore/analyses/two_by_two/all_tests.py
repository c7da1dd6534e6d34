"""Every test of association, and every test of homogeneity."""

from collections.abc import Sequence

import numpy as np

from epicore.analyses.common.measures import Measure
from epicore.analyses.two_by_two.common_ratio import exact_tests
from epicore.analyses.two_by_two.method_advice import when_to_use
from epicore.messages import Message, Text, msg, note
from epicore.methods import likelihood
from epicore.methods.association import mantel_haenszel_test, pearson
from epicore.methods.cornfield import cornfield_test
from epicore.methods.exact import Conditional
from epicore.methods.exact.zelen import zelen_test
from epicore.methods.homogeneity import breslow_day, wald_homogeneity
from epicore.methods.pooling import pool
from epicore.methods.tables import ChiSquared, Counts, T
from epicore.presentation.findings import Findings, Kind, Table
from epicore.presentation.tables import TestRow, p_only, table


def association(t: T, conditional: Conditional | None) -> Table:
    tests = {}
    if isinstance(t, Counts) and len(t.a) == 1:
        tests = {
            msg("Pearson"): pearson(t),
            msg("Pearson, corrected"): cornfield_test(t, 1.0, corrected=True),
        }
    tests[msg("Mantel–Haenszel")] = mantel_haenszel_test(t)
    tests[msg("Mantel–Haenszel, corrected")] = mantel_haenszel_test(t, corrected=True)
    rows = [TestRow(msg("No association"), test, method) for method, test in tests.items()]
    if conditional is not None:
        rows += exact_tests(conditional, msg("No association"))
    return _table(
        "association", msg("Tests of association"), rows, [when_to_use(row.method) for row in rows]
    )


def homogeneity(
    t: T,
    measures: Sequence[Measure[T]],
    conditional: Conditional | None,
    *,
    iterate: bool,
    thin: bool,
) -> Findings:
    rows, notes, uses = [], [], []
    errors: dict[int, float] = {}
    for measure in measures:
        tests = _large_sample(t, measure, iterate)
        rows += [TestRow(measure.name, test, method) for method, test in tests.items()]
        uses += [when_to_use(method, fails_here=thin) for method in tests]
        if conditional is None or measure.key not in ("or", "irr"):
            continue
        zelen = zelen_test(conditional)
        if zelen is None:
            notes.append(
                note(
                    "too-slow",
                    msg(
                        "Zelen's exact test would be too slow on these strata, even simulated, and "
                        "was not done."
                    ),
                )
            )
            continue
        if zelen.draws:
            errors[len(rows)] = zelen.standard_error
            notes.append(
                note(
                    "simulated-p",
                    msg(
                        "Zelen's exact p-value was simulated from {draws} draws with a fixed seed. "
                        "Its standard error is {standard_error:.2g}.",
                        draws=zelen.draws,
                        standard_error=zelen.standard_error,
                    ),
                )
            )
        method = msg("Zelen's exact, simulated") if errors else msg("Zelen's exact")
        rows.append(TestRow(measure.name, p_only(zelen.p), method))
        uses.append(when_to_use(method))
    extra = (
        {"standard_error": [errors.get(at, np.nan) for at in range(len(rows))]} if errors else {}
    )
    return Findings(
        tables=(_table("homogeneity", msg("Tests of homogeneity"), rows, uses, **extra),),
        notes=tuple(notes),
    )


def _large_sample(t: T, measure: Measure[T], iterate: bool) -> dict[Message, ChiSquared]:
    effect, combined = measure.effect(t), measure.mantel_haenszel(t).effect
    tests = {msg("Wald (direct)"): wald_homogeneity(effect, pool(effect))}
    if measure.is_ratio:
        tests[msg("Wald (M-H)")] = wald_homogeneity(effect, combined)
    if iterate:
        tests[msg("Likelihood ratio")] = likelihood.homogeneity(t, measure.most_likely)
    if isinstance(t, Counts) and measure.key == "or":
        if iterate:
            tests[msg("Bartlett–Norton")] = breslow_day(
                t, likelihood.odds_ratio(t).effect.value.item()
            )
        tests[msg("Breslow–Day")] = breslow_day(t, combined.value.item())
        tests[msg("Tarone")] = breslow_day(t, combined.value.item(), tarone=True)
    return tests


def _table(
    name: str, title: Text, rows: Sequence[TestRow], uses: Sequence[Text], **extra: list[float]
) -> Table:
    columns = {
        "term": [row.term for row in rows],
        "method": [row.method for row in rows],
        **{part: [row.test[at] for row in rows] for at, part in enumerate(ChiSquared._fields)},
        **extra,
        "use": uses,
    }
    return table(
        name,
        title,
        columns,
        kind=Kind.COEFFICIENT,
        headings={"term": msg("Test of"), "standard_error": msg("SE of p")},
        comparison=True,
    )
