"""ttest and ttesti: one mean, two groups, or pairs."""

import math
import re
from collections.abc import Container
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from epicore.analyses.command import Analysis, Calculator
from epicore.analyses.common.group_labels import among_group
from epicore.analyses.common.level_plot import level_plot
from epicore.analyses.common.outcome import measurements
from epicore.analyses.means import outputs
from epicore.analyses.means.groups import (
    EXAMPLE,
    GROUPS,
    Measurements,
    by_group,
    group_line,
    groups_table,
)
from epicore.dataset import limits
from epicore.dataset.categories import plain
from epicore.dataset.coding import leave_out_unsure
from epicore.dataset.ordering import as_number
from epicore.dataset.records import Records
from epicore.dataset.side_names import column_names
from epicore.errors import InputError
from epicore.messages import Message, Text, listed, msg, quoted, warning
from epicore.methods.means import TTest, one_mean, two_means
from epicore.methods.summaries import Moments, moments
from epicore.methods.tables import Estimates
from epicore.presentation.comparisons import interval
from epicore.presentation.findings import Findings, Headline, Kind, Quantity
from epicore.presentation.paper import Line, PaperTable, WithLimits
from epicore.presentation.tables import EstimateRow, estimates_table, stored, table
from epicore.syntax import options
from epicore.syntax.declaration import QUALIFIERS, Option, Request, argument
from epicore.syntax.kinds import FLAG, Number, ValueKind
from epicore.syntax.scanner import QUOTED, unquote, write_name

_TWO_GROUPS = {
    "equal": msg("Student's t test, for equal variances"),
    "satterthwaite": msg("Welch's t test, with Satterthwaite's degrees of freedom"),
    "welch": msg("Welch's t test, with Welch's degrees of freedom"),
}
# The places that `_findings` fills in a sentence.
_TO_FILL = {"estimate": "", "interval": ""}
_ONE, _PAIRED = msg("One-sample t test"), msg("Paired t test")


class Compared(NamedTuple):
    """A column, and perhaps the column or the number that it is compared with."""

    name: str
    other: str | float | None = None


class Comparison(ValueKind):
    annotation = "str"
    many = True

    def among(self, value: object, columns: Container[str]) -> object:
        return Compared(value) if isinstance(value, str) and value in columns else value

    def check(self, value: object, what: Text) -> Compared:
        if isinstance(value, Compared):
            return value
        found = re.fullmatch(
            rf'\s*({QUOTED}|[^\s="]+)\s*(?:==?\s*({QUOTED}|[^\s="]+)\s*)?', str(value)
        )
        if found is None:
            raise InputError(
                msg("Write as in weight, by(sex); as in after == before; or as in weight == 70.")
            )
        number = as_number(found[2] or "")
        return Compared(
            unquote(found[1]), (found[2] and unquote(found[2])) if math.isnan(number) else number
        )

    def write(self, value: Compared) -> str:
        other = write_name(value.other) if isinstance(value.other, str) else plain(value.other or 0)
        return write_name(value.name) + f" == {other}" * (value.other is not None)


def _findings(
    title: Text,
    labels: list[Text],
    groups: list[Moments],
    test: TTest,
    method: Message,
    level: float,
    sentence: Message,
) -> Findings:
    """`sentence` reads the difference, and lacks only its {estimate} and its {interval}."""
    difference = test.limits(level)
    tail = test.p / 2 if test.statistic < 0 else 1 - test.p / 2
    stored_groups = {
        f"{key}_{at}": value
        for at, each in enumerate(groups, 1)
        for key, value in zip(("N", "mu", "sd"), each, strict=True)
    }
    said, tested = (
        msg("Means were compared by: {test}.", test=method),
        msg("{test}: {p}.", test=method, p=Quantity(test.p, Kind.P)),
    )
    notes = [
        warning(
            "no-variance",
            msg("The values do not vary, or there are too few of them, so there is no test."),
        )
    ] * math.isnan(test.p)
    sds = [each.sd for each in groups]
    if method == _TWO_GROUPS["equal"] and max(sds) > 2 * min(sds):
        notes.append(
            warning(
                "unequal-variances",
                msg("One group's SD is over twice the other's, so prefer Welch's test (unequal)."),
            )
        )
    return Findings(
        method,
        stored_groups
        | stored("diff", difference)
        | {
            "se": test.error,
            "t": test.statistic,
            "df_t": test.df,
            "p": test.p,
            "p_l": tail,
            "p_u": test.p / 2 if test.statistic > 0 else 1 - tail,
        },
        (
            estimates_table([EstimateRow(msg("Difference in means"), difference, method)]),
            table(
                "tests",
                msg("Tests"),
                {
                    "term": [msg("Difference in means")],
                    "statistic": [test.statistic],
                    "df": [test.df],
                    "p": [test.p],
                    "method": [method],
                },
                kinds={"df": Kind.AMOUNT},
                headings={"statistic": "t"},
            ),
            groups_table(labels, groups, level),
        ),
        tuple(notes),
        Headline(msg("Difference in means"), *difference),
        (
            sentence.with_values(
                estimate=Quantity(difference.value), interval=interval(difference, level)
            ),
            tested,
        ),
        (
            level_plot(
                msg("Mean"),
                labels,
                Estimates(*np.array([one_mean(each).limits(level) for each in groups]).T),
                Kind.RATIO,
            ),
        ),
        (said,),
        paper=PaperTable(
            title,
            ["", msg("Number"), msg("Mean (SD)"), msg("Difference"), "p"],
            [
                *map(group_line, labels, groups),
                Line(
                    msg("First minus second") if len(groups) > 1 else msg("Minus the value tested"),
                    ["", "", WithLimits(*difference), Quantity(test.p, Kind.P)],
                    "summary",
                ),
            ],
            [said],
        ),
    )


def _variances(request: Request) -> str:
    return "welch" if request["welch"] else "satterthwaite" if request["unequal"] else "equal"


def _between(first: Text, second: Text) -> Message:
    return msg(
        "The mean of {first} minus that of {second} was {estimate} ({interval}).",
        **_TO_FILL,
        first=first,
        second=second,
    )


def _analyse(request: Request, records: Records) -> Findings:
    (name, other), level = request["compared"], request["level"]
    if (other is None) != bool(request["by"]):
        raise InputError(
            msg("Write as in weight, by(sex); as in after == before; or as in weight == 70.")
        )
    found = (
        by_group(request, records, name, only_two=True)
        if other is None
        else _columns(request, records)
    )
    if request["reverse"]:
        found = replace(
            found, labels=found.labels[::-1], values=found.values[::-1], weights=found.weights[::-1]
        )
    if found.groups or request["unpaired"]:
        test, method = (
            two_means(found.moments[0], found.moments[-1], _variances(request)),
            _TWO_GROUPS[_variances(request)],
        )
    elif request["unequal"] or request["welch"]:
        raise InputError(msg("Unequal variances need two independent groups."))
    elif isinstance(other, str):
        test, method = (
            one_mean(moments(found.values[0] - found.values[1], found.weights[0])),
            _PAIRED,
        )
    else:
        test, method = one_mean(found.moments[0], other), _ONE
    if found.groups:
        first, second = (
            among_group(found.groups, at) for at in ((1, 0) if request["reverse"] else (0, 1))
        )
        sentence = msg(
            "The mean of {outcome} {in_exposed} minus that {in_reference} was {estimate} "
            "({interval}).",
            **_TO_FILL,
            outcome=found.subject,
            in_exposed=first,
            in_reference=second,
        )
    elif isinstance(other, str):
        sentence = _between(*map(quoted, found.labels))
    else:
        sentence = msg(
            "The mean of {outcome} minus {value} was {estimate} ({interval}).",
            **_TO_FILL,
            outcome=found.subject,
            value=other,
        )
    findings = _findings(found.heading, found.labels, found.moments, test, method, level, sentence)
    return replace(findings, plots=(found.plot, *findings.plots))


def _columns(request: Request, records: Records) -> Measurements:
    """A row that lacks one of a pair is left out, unless the columns are unpaired."""
    columns = [records.data.variable(name) for name in request["compared"] if isinstance(name, str)]
    if len(columns) < 2 and (request["unpaired"] or request["reverse"]):
        raise InputError(msg("Unequal variances need two independent groups."))
    if not request["unpaired"]:
        records.require(*columns)
        for column in columns:
            leave_out_unsure(records, column)
    values, weights = [], []
    for column in columns:
        (own := records.fork()).require(column)
        leave_out_unsure(own, column)
        records.note(*own.notes)
        values.append(measurements(own, column))
        weights.append(own.weighted(np.ones(len(own))))
    return Measurements(
        listed(each.title for each in columns),
        column_names(columns),
        [each.title for each in columns],
        values,
        weights,
    )


def _immediate(request: Request) -> Findings:
    first, level = Moments(request["n1"], request["mean1"], request["sd1"]), request["level"]
    if request["mean2"] is None and not (request["unequal"] or request["welch"]):
        sentence = msg(
            "The mean of {outcome} minus {value} was {estimate} ({interval}).",
            **_TO_FILL,
            outcome=msg("the sample"),
            value=request["n2"],
        )
        return _findings(
            msg("Mean"),
            [msg("Sample")],
            [first],
            one_mean(first, request["n2"]),
            _ONE,
            level,
            sentence,
        )
    if request["sd2"] is None:
        raise InputError(msg("The form is: {usage}", usage="ttesti n1 mean1 sd1 n2 mean2 sd2"))
    second = Moments(
        _SIZE.check(request["n2"], msg("Size of group 2")), request["mean2"], request["sd2"]
    )
    labels: list[Text] = [msg("Group 1"), msg("Group 2")]
    return _findings(
        msg("Means of two groups"),
        labels,
        [first, second],
        two_means(first, second, _variances(request)),
        _TWO_GROUPS[_variances(request)],
        level,
        _between(*map(quoted, labels)),
    )


_SIZE, _MEAN, _SD = Number(2, limits.SUBJECTS, whole=True), Number(-1e100, 1e100), Number(0, 1e100)
_OPTIONS = (
    Option("unequal", FLAG, msg("Allow unequal variances (Welch's test)"), short="une"),
    Option(
        "welch", FLAG, msg("Use Welch's degrees of freedom, and not Satterthwaite's"), short="w"
    ),
    options.LEVEL,
)
TTEST = Analysis(
    "ttest",
    (
        argument(
            "compared",
            Comparison(),
            msg("Measurement"),
            msg(
                "A column; or for pairs, as in after == before; or against a number, as in weight "
                "== 70."
            ),
        ),
    ),
    (
        *QUALIFIERS,
        GROUPS,
        Option("reverse", FLAG, msg("Take the second group minus the first"), short="rev"),
        Option(
            "unpaired",
            FLAG,
            msg("The two columns are independent groups"),
            short="unp",
            conflicts=("by",),
        ),
        *_OPTIONS,
    ),
    _analyse,
    doc="""Compare two means by the t test. The difference is the first less the second.

    >>> round(epicore.ttest(epicore.sample("birthweight"), "grams", by="smoked").r["t"], 4)
    2.6529
    """,
    example=EXAMPLE + "ttest grams, by(smoked) unequal",
    rows_are_people=True,
    outputs=outputs.TTEST,
)
TTESTI = Calculator(
    "ttesti",
    (
        argument("n1", _SIZE, msg("Size of group 1")),
        argument("mean1", _MEAN, msg("Mean of group 1")),
        argument("sd1", _SD, msg("SD of group 1")),
        argument(
            "n2",
            _MEAN,
            msg("Size of group 2"),
            msg("With no second group, the value to test the mean against."),
        ),
        argument("mean2", _MEAN, msg("Mean of group 2"), required=False),
        argument("sd2", _SD, msg("SD of group 2"), required=False),
    ),
    _OPTIONS,
    _immediate,
    doc="Compare two means from their sizes, means and standard deviations.",
    example="ttesti 115 3055.7 752.7 74 2771.9 659.6, unequal",
    outputs=outputs.TTEST,
)
