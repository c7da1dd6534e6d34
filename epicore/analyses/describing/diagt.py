"""diagt and diagti: the accuracy of a diagnostic test."""

from dataclasses import replace

import numpy as np

from epicore.analyses.command import Analysis, Calculator
from epicore.analyses.common.level_plot import level_plot
from epicore.analyses.common.outcome import read_outcome
from epicore.analyses.describing import outputs
from epicore.analyses.two_by_two.count_tables import with_margins
from epicore.dataset.coding import Role, code
from epicore.dataset.records import Records, check_subjects
from epicore.errors import InputError
from epicore.messages import Text, joined, msg, note, quoted
from epicore.methods.diagnostic import accuracy, lacks_interval
from epicore.methods.tables import Counts, Estimate, Estimates
from epicore.presentation.comparisons import interval
from epicore.presentation.findings import Findings, Headline, Kind, Quantity
from epicore.presentation.group_names import name_event
from epicore.presentation.paper import Line, PaperTable, WithLimits
from epicore.presentation.tables import EstimateRow, estimates_table, table
from epicore.syntax import options
from epicore.syntax.declaration import QUALIFIERS, Option, Request, argument
from epicore.syntax.kinds import VALUES, VARIABLE, Number

_TEST = Role("positive", "negative", msg("a positive test"), msg("a negative test"))
_PERCENTAGES = {
    "sens": msg("Sensitivity"),
    "spec": msg("Specificity"),
    "ppv": msg("Positive predictive value"),
    "npv": msg("Negative predictive value"),
    "prev": msg("Prevalence"),
}
_OTHERS = {
    "lrp": (msg("Positive likelihood ratio"), msg("Wald")),
    "lrn": (msg("Negative likelihood ratio"), msg("Wald")),
    "or": (msg("Diagnostic odds ratio"), msg("Cornfield")),
    "roc": (msg("Area under the ROC curve"), msg("Wald")),
}
_METHODS = msg(
    "Confidence intervals were exact binomial for proportions, on the log scale for likelihood "
    "ratios, and Cornfield's for the odds ratio."
)
_RATIO_OF = {"ppv": "lrp", "npv": "lrn"}
_BY_SCORE = {
    "ppv": msg(
        "Because of a zero cell, the confidence interval of the positive predictive value was "
        "derived from the Miettinen–Nurminen score interval of the positive likelihood ratio."
    ),
    "npv": msg(
        "Because of a zero cell, the confidence interval of the negative predictive value was "
        "derived from the Miettinen–Nurminen score interval of the negative likelihood ratio."
    ),
}


class _Prevalence(Number):
    def check(self, value: object, what: Text) -> float:
        is_percent = isinstance(value, str) and value.strip().endswith("%")
        number = Number().check(str(value).strip()[:-1] if is_percent else value, what)
        if not 0 < number < (100 if is_percent else 1):
            raise InputError(
                msg(
                    "{what} must be a share such as 0.02, or a percentage such as 2%, not {value}.",
                    what=what,
                    value=quoted(value),
                )
            )
        return number / 100 if is_percent else number


def _analyse(t: Counts, request: Request, title: Text = "") -> Findings:
    check_subjects(t.total.sum())
    if not (t.m1 * t.m0).all():
        raise InputError(
            msg("A test's accuracy needs people with the disease and people without it.")
        )
    level, known = request["level"], request["prev"]
    found = accuracy(t, level, known)
    methods = dict.fromkeys(_PERCENTAGES, msg("Exact"))
    by_score = [key for key, ratio in _RATIO_OF.items() if known and lacks_interval(found[ratio])]
    if known:
        methods |= {"ppv": msg("Bayes"), "npv": msg("Bayes"), "prev": msg("Given")}
        methods |= dict.fromkeys(by_score, msg("Bayes, score"))
    scored = [note("score-interval", _BY_SCORE[key]) for key in by_score]
    shown = found | {key: Estimate(*(100 * x for x in found[key])) for key in _PERCENTAGES}
    rows = [
        EstimateRow(msg("{name} (%)", name=name), shown[key], methods[key], Kind.STATISTIC)
        for key, name in _PERCENTAGES.items()
    ] + [EstimateRow(name, found[key], method) for key, (name, method) in _OTHERS.items()]
    plotted = Estimates(*np.array([found[key] for key in ("sens", "spec", "ppv", "npv")]).T)
    predictive = note(
        "predictive-values",
        msg(
            "The predictive values hold at a known prevalence of {percent:.6g}%.",
            percent=100 * known,
        )
        if known
        else msg("The predictive values hold at the prevalence in this table."),
    )
    zero = note(
        "zero-cell",
        msg("A cell is zero, and nothing was added to it. A ratio may be 0 or infinite."),
    )
    title = title or msg("Accuracy of the test")
    shares = {key: Quantity(found[key].value, Kind.PERCENT) for key in ("sens", "spec")}
    intervals = {f"{key}_interval": interval(found[key], level, Kind.PERCENT) for key in shares}
    return Findings(
        msg("Diagnostic accuracy"),
        {
            key + end: number
            for key, estimate in shown.items()
            for end, number in zip(("", "_lb", "_ub"), estimate, strict=True)
        },
        (
            table(
                "counts",
                msg("Counts"),
                with_margins(t, (msg("Diseased"), msg("Not diseased"))),
                kind=Kind.COUNT,
                headings={
                    "term": "",
                    "exposed": msg("Test positive"),
                    "unexposed": msg("Test negative"),
                },
            ),
            estimates_table(rows),
        ),
        (predictive, *[zero] * (not (t.a * t.b * t.c * t.d).all()), *scored),
        Headline(msg("Sensitivity"), *found["sens"], Kind.PERCENT),
        (
            msg(
                "The test was positive in {sens} of those with the disease ({sens_interval}), and "
                "negative in {spec} of those without it ({spec_interval}).",
                **shares,
                **intervals,
            ),
        ),
        (level_plot(title, [*_PERCENTAGES.values()][:4], plotted, Kind.PERCENT),),
        (_METHODS, *scored),
        paper=PaperTable(
            title,
            ["", msg("Number"), msg("Estimate")],
            _lines(t, found, bool(known)),
            [_METHODS, predictive, *scored],
        ),
    )


def _lines(t: Counts, found: dict[str, Estimate], has_prevalence: bool) -> list[Line]:
    counts = {"sens": (t.a, t.m1), "spec": (t.d, t.m0)}
    if not has_prevalence:
        counts |= {"ppv": (t.a, t.n1), "npv": (t.d, t.n0), "prev": (t.m1, t.total)}
    texts = {
        key: joined((msg("{number}", number=n.item()) for n in pair), "/")
        for key, pair in counts.items()
    }
    return [
        Line(
            msg("{name} (%)", name=name),
            [texts.get(key, ""), WithLimits(*found[key], Kind.PERCENT)],
        )
        for key, name in _PERCENTAGES.items()
    ] + [Line(name, ["", WithLimits(*found[key])]) for key, (name, _) in _OTHERS.items()]


def _from_records(request: Request, records: Records) -> Findings:
    test = records.data.variable(request["test"])
    disease = read_outcome(request, records, test).coding
    assert disease is not None
    positive = code(records, test, _TEST, request["positive"], request["negative"])
    cells = disease.is_yes(records) * 2 + positive.is_yes(records)
    d, c, b, a = np.bincount(cells, records.weights(), 4)
    names = {
        "test": name_event(test, positive).outcome,
        "disease": name_event(disease.column, disease).outcome,
    }
    return _analyse(
        Counts.of(a, b, c, d), request, msg("Accuracy of {test} for {disease}", **names)
    )


_COMMON = (
    Option(
        "prev",
        _Prevalence(),
        msg("Known prevalence"),
        msg("As 0.02 or 2%. The predictive values are then worked out for it."),
    ),
    options.LEVEL,
)
DIAGT = Analysis(
    "diagt",
    (
        replace(
            options.CASE, label=msg("Disease"), help=msg("The column that says who truly has it.")
        ),
        argument("test", VARIABLE, msg("Test result")),
    ),
    (
        *QUALIFIERS,
        *_COMMON,
        *options.OUTCOME_CODING,
        Option(
            "positive", VALUES, msg("Positive means"), msg("The values that mean a positive test.")
        ),
        Option(
            "negative", VALUES, msg("Negative means"), msg("With both given, others are left out.")
        ),
    ),
    _from_records,
    doc="Give a test's sensitivity, specificity, predictive values and likelihood ratios.",
    example="sysuse liver_scan\ndiagt pathology scan [fw=count]",
    rows_are_people=True,
    outputs=outputs.DIAGT,
)
DIAGTI = Calculator(
    "diagti",
    options.cells(
        msg("True positives"), msg("False negatives"), msg("False positives"), msg("True negatives")
    ),
    _COMMON,
    lambda request: _analyse(Counts.of(*(request[cell] for cell in "abcd")), request),
    doc="""As `diagt`, from true positives `a`, false negatives `b`, false positives `c` and `d`.

    >>> round(epicore.diagti(231, 27, 32, 54).r["sens"], 1)
    89.5
    """,
    example="diagti 231 27 32 54, prev(25%)",
    outputs=outputs.DIAGT,
)
