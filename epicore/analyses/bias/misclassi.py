"""misclassi: what errors in measuring exposure do to an odds ratio, and undoing them."""

from collections.abc import Callable

import numpy as np

from epicore.analyses.command import Calculator
from epicore.dataset.records import check_subjects
from epicore.errors import InputError
from epicore.methods import misclassification as errors
from epicore.methods.misclassification import Accuracy
from epicore.methods.tables import Counts, Estimate, Floats
from epicore.methods.wald import odds_ratio
from epicore.presentation import sentences
from epicore.presentation.findings import Findings, Headline, Kind, Quantity, Sentence, Table
from epicore.presentation.plots import Chart, Series
from epicore.presentation.tables import EstimateRow, estimates_paper, estimates_table, stored, table
from epicore.syntax import options
from epicore.syntax.declaration import Option, Request, argument
from epicore.syntax.kinds import COUNT, Number

_GROUPS = ("Cases", "Controls")
_SHARE = Number(0, 1)
_FORMS = (
    "Give two true proportions exposed (cases, controls), or the four counts of an observed table."
)


def analyse(request: Request) -> Findings:
    accuracy = Accuracy(
        *(np.array([[request[f"{name}1"]], [request[f"{name}0"]]]) for name in ("se", "sp"))
    )
    if (request["c"] is None) != (request["d"] is None):
        raise InputError(f"Three numbers are neither form of misclassi. {_FORMS}")
    return _apparent(request, accuracy) if request["c"] is None else _corrected(request, accuracy)


def _apparent(request: Request, accuracy: Accuracy) -> Findings:
    true = np.array([[request["a"]], [request["b"]]])
    if not ((true > 0) & (true < 1)).all():
        raise InputError(
            f"A proportion must be above 0 and below 1, unlike {request['a']:g} or "
            f"{request['b']:g}. {_FORMS}"
        )
    seen = errors.apparent_shares(true, accuracy)
    real, apparent = (errors.odds_ratio_of(shares).item() for shares in (true, seen))
    rows = [
        EstimateRow(f"{name} odds ratio", Estimate(value))
        for name, value in (("True", real), ("Apparent", apparent))
    ]
    reading = (
        "With these errors, a true odds ratio of ",
        Quantity(real),
        " would appear as ",
        Quantity(apparent),
        ".",
    )
    notes = []
    if not 0 < apparent < np.inf:
        notes.append(
            "All or none of a group would appear exposed, so the apparent ratio is not finite."
        )
    if "level" in request.given:
        notes.append("level() has no effect here: proportions without counts give no limits.")
    return Findings(
        "Effect of misclassified exposure",
        {"or": real, "apparent": apparent},
        (_shares(accuracy, true=true, apparent=seen), estimates_table(rows)),
        tuple(notes),
        Headline("Apparent odds ratio", apparent),
        (reading,),
        (
            _sweep(
                "Apparent odds ratio",
                accuracy,
                lambda a: errors.odds_ratio_of(errors.apparent_shares(true, a)),
                real,
            ),
        ),
        (
            "The apparent odds ratio was derived from the given sensitivity and specificity (Gart "
            "1979).",
        ),
        paper=estimates_paper(
            "Odds ratio under misclassification of the exposure", rows, [_assumed(accuracy)]
        ),
    )


def _corrected(request: Request, accuracy: Accuracy) -> Findings:
    t = Counts.of(
        *(COUNT.check(request[cell], "Each cell of the observed table") for cell in "abcd")
    )
    check_subjects(t.total.sum())
    sizes, level = np.array([t.m1, t.m0]), request["level"]
    if not sizes.all():
        raise InputError("The observed table needs both cases and controls.")
    seen = np.array([t.a, t.c]) / sizes
    true = errors.corrected_shares(seen, accuracy)
    for at, group in enumerate(_GROUPS):
        _check_possible(
            group.lower(), seen[at].item(), true[at].item(), *(part[at].item() for part in accuracy)
        )
    observed = odds_ratio(t).limits(level).only()
    corrected = errors.corrected_odds_ratio(seen, sizes, accuracy).limits(level).only()
    counts = table(
        "corrected",
        "Corrected counts",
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
        "Observed counts",
        {"term": list(_GROUPS), "exposed": np.append(t.a, t.c), "unexposed": np.append(t.b, t.d)},
        kind=Kind.COUNT,
        headings={"term": ""},
    )
    rows = [
        EstimateRow("Observed odds ratio", observed, "Woolf"),
        EstimateRow("Corrected odds ratio", corrected, "Wald"),
    ]

    def correct(other: Accuracy) -> Floats:
        shares = errors.corrected_shares(seen, other)
        possible = ((shares > 0) & (shares < 1) & (other.youden > 0)).all(axis=0)
        return np.where(possible, errors.odds_ratio_of(shares), np.nan)

    reading: Sentence = (
        "Corrected for these errors, the observed odds ratio of ",
        Quantity(observed.value),
        " becomes ",
        Quantity(corrected.value),
    )
    if np.isnan(corrected.value):
        who = "everyone" if true.all() else "nobody"
        reading = (f"Corrected for these errors, {who} is exposed, so there is no odds ratio",)
    zero = (
        ("A corrected count is zero, so the corrected odds ratio has no limits.",)
        if np.isnan(corrected.lower)
        else ()
    )
    return Findings(
        "Odds ratio corrected for misclassified exposure",
        stored("or", corrected) | stored("apparent", observed),
        (_shares(accuracy, true=true, apparent=seen), counts, estimates_table(rows), entered),
        ("The limits take the sensitivity and specificity as known without error.", *zero),
        Headline("Corrected odds ratio", *corrected),
        ((*reading, *sentences.interval(corrected, level), "."),),
        (_sweep("Corrected odds ratio", accuracy, correct, observed.value),),
        (
            "The table was corrected for the given sensitivity and specificity, with Greenland's "
            "(1988) limits.",
        ),
        paper=estimates_paper(
            "Odds ratio corrected for misclassification of the exposure", rows, [_assumed(accuracy)]
        ),
    )


def _assumed(accuracy: Accuracy) -> str:
    parts = (
        f"{100 * accuracy.sensitivity[at].item():g}% and "
        f"{100 * accuracy.specificity[at].item():g}% among {group.lower()}"
        for at, group in enumerate(_GROUPS)
    )
    return f"Sensitivity and specificity were taken as {', and '.join(parts)}."


def _check_possible(
    group: str, seen: float, true: float, sensitivity: float, specificity: float
) -> None:
    if sensitivity + specificity <= 1:
        raise InputError(
            f"Among {group}, sensitivity {sensitivity:g} and specificity {specificity:g} are no "
            "better than chance, so the table cannot be corrected. They must add up to more than 1."
        )
    impossible = f"{100 * seen:.1f}% of {group} were classed as exposed, which is impossible with"
    if true < 0:
        raise InputError(
            f"{impossible} a specificity of {specificity:g}: false positives alone would be more. "
            f"The specificity must be at least {1 - seen:.4g}."
        )
    if true > 1:
        raise InputError(
            f"{impossible} a sensitivity of {sensitivity:g}, even if all were exposed. The "
            f"sensitivity must be at least {seen:.4g}."
        )


def _shares(accuracy: Accuracy, **shares: Floats) -> Table:
    columns = {name: values[:, 0] for name, values in (accuracy._asdict() | shares).items()}
    headings = {"term": "", "true": "Truly exposed", "apparent": "Classed as exposed"}
    return table(
        "proportions",
        "Proportions",
        {"term": list(_GROUPS), **columns},
        kind=Kind.PROPORTION,
        headings=headings,
    )


def _sweep(
    name: str, accuracy: Accuracy, ratio: Callable[[Accuracy], Floats], reference: float
) -> Chart:
    """Each of the four in turn runs over its range, while the others stay as given."""
    along = np.linspace(min(0.5, *np.ravel(accuracy)), 1, 101)
    series = []
    for part, quantity in enumerate(Accuracy._fields):
        for at, group in enumerate(_GROUPS):
            varied = np.repeat(np.array(accuracy), len(along), axis=2)
            varied[part, at] = along
            series.append(
                Series(
                    f"{quantity.capitalize()}, {group.lower()}",
                    along,
                    ratio(Accuracy(*varied)),
                    "line",
                )
            )
    given = Series("As given", np.ravel(accuracy), np.repeat(ratio(accuracy), 4), "highlight")
    return Chart(
        f"{name} as each varies",
        "Sensitivity or specificity",
        name,
        (*series, given),
        log_y=True,
        reference_y=reference,
    )


MISCLASSI = Calculator(
    "misclassi",
    (
        argument("a", Number(0), "Proportion of cases exposed, or exposed cases"),
        argument("b", Number(0), "Proportion of controls exposed, or unexposed cases"),
        argument("c", COUNT, "Exposed controls", required=False),
        argument("d", COUNT, "Unexposed controls", required=False),
    ),
    (
        *(
            Option(f"{short}{code}", _SHARE, f"{quantity} among {group}", meaning, default=1.0)
            for code, group in ((1, "cases"), (0, "controls"))
            for short, quantity, meaning in (
                ("se", "Sensitivity", "The share of the truly exposed who are classed as exposed."),
                (
                    "sp",
                    "Specificity",
                    "The share of the truly unexposed who are classed as unexposed.",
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
)
