"""misclassi: what errors in measuring exposure do to an odds ratio, and undoing them."""

from collections.abc import Callable

import numpy as np

from epicore.analyses.bias import outputs
from epicore.analyses.command import Calculator
from epicore.dataset.records import check_subjects
from epicore.errors import InputError
from epicore.messages import Text, joined, msg, note, option
from epicore.methods import misclassification as errors
from epicore.methods.misclassification import Accuracy
from epicore.methods.tables import Counts, Estimate, Floats
from epicore.methods.wald import odds_ratio
from epicore.presentation.comparisons import interval
from epicore.presentation.findings import Findings, Headline, Kind, Quantity, Table
from epicore.presentation.plots import Chart, Series
from epicore.presentation.tables import EstimateRow, estimates_paper, estimates_table, stored, table
from epicore.syntax import options
from epicore.syntax.declaration import Option, Request, argument
from epicore.syntax.kinds import COUNT, Number

_GROUPS = (msg("Cases"), msg("Controls"))
_AMONG = (msg("cases"), msg("controls"))
_SHARE = Number(0, 1)
_FORMS = msg(
    "Give two true proportions exposed (cases, controls), or the four counts of an observed table."
)


def analyse(request: Request) -> Findings:
    accuracy = Accuracy(
        *(np.array([[request[f"{name}1"]], [request[f"{name}0"]]]) for name in ("se", "sp"))
    )
    if (request["c"] is None) != (request["d"] is None):
        raise InputError(msg("Three numbers are neither form of misclassi. {forms}", forms=_FORMS))
    return _apparent(request, accuracy) if request["c"] is None else _corrected(request, accuracy)


def _apparent(request: Request, accuracy: Accuracy) -> Findings:
    true = np.array([[request["a"]], [request["b"]]])
    if not ((true > 0) & (true < 1)).all():
        raise InputError(
            msg(
                "A proportion must be above 0 and below 1, unlike {a:g} or {b:g}. {forms}",
                a=request["a"],
                b=request["b"],
                forms=_FORMS,
            )
        )
    seen = errors.apparent_shares(true, accuracy)
    real, apparent = (errors.odds_ratio_of(shares).item() for shares in (true, seen))
    rows = [
        EstimateRow(name, Estimate(value))
        for name, value in ((msg("True odds ratio"), real), (msg("Apparent odds ratio"), apparent))
    ]
    reading = msg(
        "With these errors, a true odds ratio of {true} would appear as {apparent}.",
        true=Quantity(real),
        apparent=Quantity(apparent),
    )
    notes = []
    if not 0 < apparent < np.inf:
        notes.append(
            note(
                "ratio-not-finite",
                msg(
                    "All or none of a group would appear exposed, so the apparent ratio is not "
                    "finite."
                ),
            )
        )
    if "level" in request.given:
        notes.append(
            note(
                "idle-option",
                msg(
                    "{level_option} has no effect here: proportions without counts give no "
                    "confidence interval.",
                    level_option=option("level"),
                ),
            )
        )
    return Findings(
        msg("Effect of misclassified exposure"),
        {"or": real, "apparent": apparent},
        (_shares(accuracy, true=true, apparent=seen), estimates_table(rows)),
        tuple(notes),
        Headline(msg("Apparent odds ratio"), apparent),
        (reading,),
        (
            _sweep(
                msg("Apparent odds ratio"),
                accuracy,
                lambda a: errors.odds_ratio_of(errors.apparent_shares(true, a)),
                real,
            ),
        ),
        (
            msg(
                "The apparent odds ratio was derived from the given sensitivity and specificity "
                "(Gart 1979)."
            ),
        ),
        paper=estimates_paper(
            msg("Odds ratio under misclassification of the exposure"), rows, [_assumed(accuracy)]
        ),
    )


def _corrected(request: Request, accuracy: Accuracy) -> Findings:
    t = Counts.of(
        *(COUNT.check(request[cell], msg("Each cell of the observed table")) for cell in "abcd")
    )
    check_subjects(t.total.sum())
    sizes, level = np.array([t.m1, t.m0]), request["level"]
    if not sizes.all():
        raise InputError(msg("The observed table needs both cases and controls."))
    seen = np.array([t.a, t.c]) / sizes
    true = errors.corrected_shares(seen, accuracy)
    for at, group in enumerate(_AMONG):
        _check_possible(
            group, seen[at].item(), true[at].item(), *(part[at].item() for part in accuracy)
        )
    observed = odds_ratio(t).limits(level).only()
    corrected = errors.corrected_odds_ratio(seen, sizes, accuracy).limits(level).only()
    counts = table(
        "corrected",
        msg("Corrected counts"),
        {
            "term": list(_GROUPS),
            "exposed": (true * sizes)[:, 0],
            "unexposed": ((1 - true) * sizes)[:, 0],
        },
        kind=Kind.STATISTIC,
        headings={"term": ""},
    )
    entered = table(
        "observed",
        msg("Observed counts"),
        {"term": list(_GROUPS), "exposed": np.append(t.a, t.c), "unexposed": np.append(t.b, t.d)},
        kind=Kind.COUNT,
        headings={"term": ""},
    )
    rows = [
        EstimateRow(msg("Observed odds ratio"), observed, msg("Woolf")),
        EstimateRow(msg("Corrected odds ratio"), corrected, msg("Wald")),
    ]

    def correct(other: Accuracy) -> Floats:
        shares = errors.corrected_shares(seen, other)
        possible = ((shares > 0) & (shares < 1) & (other.youden > 0)).all(axis=0)
        return np.where(possible, errors.odds_ratio_of(shares), np.nan)

    reading = msg(
        "Corrected for these errors, the observed odds ratio of {observed} becomes {corrected} "
        "({interval}).",
        observed=Quantity(observed.value),
        corrected=Quantity(corrected.value),
        interval=interval(corrected, level),
    )
    if np.isnan(corrected.value):
        reading = (
            msg("Corrected for these errors, everyone is exposed, so there is no odds ratio.")
            if true.all()
            else msg("Corrected for these errors, nobody is exposed, so there is no odds ratio.")
        )
    zero = (
        (
            note(
                "zero-cell",
                msg(
                    "A corrected count is zero, so the corrected odds ratio has no confidence "
                    "interval."
                ),
            ),
        )
        if np.isnan(corrected.lower)
        else ()
    )
    return Findings(
        msg("Odds ratio corrected for misclassified exposure"),
        stored("or", corrected) | stored("apparent", observed),
        (_shares(accuracy, true=true, apparent=seen), counts, estimates_table(rows), entered),
        (
            note(
                "errors-taken-as-known",
                msg(
                    "The confidence interval takes the sensitivity and specificity as known "
                    "without error."
                ),
            ),
            *zero,
        ),
        Headline(msg("Corrected odds ratio"), *corrected),
        (reading,),
        (_sweep(msg("Corrected odds ratio"), accuracy, correct, observed.value),),
        (
            msg(
                "The table was corrected for the given sensitivity and specificity, with "
                "Greenland's (1988) confidence interval."
            ),
        ),
        paper=estimates_paper(
            msg("Odds ratio corrected for misclassification of the exposure"),
            rows,
            [_assumed(accuracy)],
        ),
    )


def _assumed(accuracy: Accuracy) -> Text:
    (se1, se0), (sp1, sp0) = (100 * part.ravel() for part in accuracy)
    return msg(
        "Sensitivity and specificity were taken as {se1:g}% and {sp1:g}% among cases, and "
        "{se0:g}% and {sp0:g}% among controls.",
        se1=se1,
        sp1=sp1,
        se0=se0,
        sp0=sp0,
    )


def _check_possible(
    group: Text, seen: float, true: float, sensitivity: float, specificity: float
) -> None:
    if sensitivity + specificity <= 1:
        raise InputError(
            msg(
                "Among {group}, sensitivity {sensitivity:g} and specificity {specificity:g} are "
                "no better than chance, so the table cannot be corrected. They must add up to "
                "more than 1.",
                group=group,
                sensitivity=sensitivity,
                specificity=specificity,
            )
        )
    said = {"percent": 100 * seen, "group": group}
    if true < 0:
        raise InputError(
            msg(
                "{percent:.1f}% of {group} were classed as exposed, which is impossible with a "
                "specificity of {specificity:g}: false positives alone would be more. The "
                "specificity must be at least {least:.4g}.",
                specificity=specificity,
                least=1 - seen,
                **said,
            )
        )
    if true > 1:
        raise InputError(
            msg(
                "{percent:.1f}% of {group} were classed as exposed, which is impossible with a "
                "sensitivity of {sensitivity:g}, even if all were exposed. The sensitivity must "
                "be at least {least:.4g}.",
                sensitivity=sensitivity,
                least=seen,
                **said,
            )
        )


def _shares(accuracy: Accuracy, **shares: Floats) -> Table:
    columns = {name: values[:, 0] for name, values in (accuracy._asdict() | shares).items()}
    headings: dict[str, Text] = {
        "term": "",
        "true": msg("Truly exposed"),
        "apparent": msg("Classed as exposed"),
    }
    return table(
        "proportions",
        msg("Proportions"),
        {"term": list(_GROUPS), **columns},
        kind=Kind.PROPORTION,
        headings=headings,
    )


def _sweep(
    name: Text, accuracy: Accuracy, ratio: Callable[[Accuracy], Floats], reference: float
) -> Chart:
    """Each of the four in turn runs over its range, while the others stay as given."""
    along = np.linspace(min(0.5, *np.ravel(accuracy)), 1, 101)
    series = []
    for part, quantity in enumerate((msg("Sensitivity"), msg("Specificity"))):
        for at, group in enumerate(_AMONG):
            varied = np.repeat(np.array(accuracy), len(along), axis=2)
            varied[part, at] = along
            series.append(
                Series(joined([quantity, group], ", "), along, ratio(Accuracy(*varied)), "line")
            )
    given = Series(msg("As given"), np.ravel(accuracy), np.repeat(ratio(accuracy), 4), "highlight")
    return Chart(
        msg("{name} as each varies", name=name),
        msg("Sensitivity or specificity"),
        name,
        (*series, given),
        log_y=True,
        reference_y=reference,
    )


MISCLASSI = Calculator(
    "misclassi",
    (
        argument("a", Number(0), msg("Proportion of cases exposed, or exposed cases")),
        argument("b", Number(0), msg("Proportion of controls exposed, or unexposed cases")),
        argument("c", COUNT, msg("Exposed controls"), required=False),
        argument("d", COUNT, msg("Unexposed controls"), required=False),
    ),
    (
        *(
            Option(
                f"{short}{code}",
                _SHARE,
                msg("{quantity} among {group}", quantity=quantity, group=group),
                meaning,
                default=1.0,
            )
            for code, group in zip((1, 0), _AMONG, strict=True)
            for short, quantity, meaning in (
                (
                    "se",
                    msg("Sensitivity"),
                    msg("The share of the truly exposed who are classed as exposed."),
                ),
                (
                    "sp",
                    msg("Specificity"),
                    msg("The share of the truly unexposed who are classed as unexposed."),
                ),
            )
        ),
        options.LEVEL,
    ),
    analyse,
    doc="""From two true shares exposed, the apparent odds ratio; from four counts, the true one.

    >>> round(epicore.misclassi(0.3, 0.3, se1=0.95, sp1=0.9, se0=0.7, sp0=0.98).r["apparent"], 4)
    1.9067
    """,
    example="misclassi 45 94 257 945, se1(.9) sp1(.95) se0(.9) sp0(.95)",
    outputs=outputs.MISCLASSI,
)
