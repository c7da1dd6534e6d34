"""The page “Diagnostic accuracy”."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from dashboard.widgets.analysis_page import analysis_page, wants_calculator
from dashboard.widgets.forms import column_roles
from dashboard.widgets.forms.calculator import Design, calculator
from dashboard.widgets.forms.form import Form, Job
from dashboard.widgets.forms.source import choose_source
from dashboard.widgets.forms.vocabulary import CASES, NONCASES
from dashboard.widgets.pasting.layout import NO, YES, Layout, Term
from epicore.messages import as_label, msg

DISEASED, HEALTHY = as_label(msg("Diseased")), as_label(msg("Not diseased"))
POSITIVE, NEGATIVE = as_label(msg("Test positive")), as_label(msg("Test negative"))
WORDS = {
    DISEASED: msg("disease, disease present, ill, sick, cases, case, infected, condition present"),
    HEALTHY: msg("no disease, disease absent, well, healthy, controls, noncases, absent"),
    POSITIVE: msg("test, positive test, test pos, screen positive, index test positive"),
    NEGATIVE: msg("negative test, test neg, screen negative, index test negative"),
}


@dataclass(frozen=True)
class TestDesign(Design):
    def layout(self, labels: Sequence[str] = ("",) * 4) -> Layout:
        terms = [
            Term(name, [WORDS[name]], opposite, answer)
            for yes, no in (self.rows, self.columns)
            for name, opposite, answer in ((yes, no, YES), (no, yes, NO))
        ]
        usual = Design.layout(replace(self, rows=(CASES, NONCASES)))
        cells = [
            replace(cell, terms=(self.rows[at // 2], self.columns[at % 2]))
            for at, cell in enumerate(usual.columns)
        ]
        square = usual.square and replace(usual.square, rows=self.rows)
        return replace(usual, columns=cells, square=square, vocabulary=terms)


DESIGN = TestDesign(
    "diagti",
    None,
    rows=(DISEASED, HEALTHY),
    columns=(POSITIVE, NEGATIVE),
    example=(231, 27, 32, 54),
    credit=msg("Liver scan against pathology, as tabled by Altman and Bland (1994)."),
)


def options(form: Form) -> None:
    with form.side_by_side():
        start = str(form.preset.get("prev", ""))
        known = form.fields.text(
            "prev", default=start, placeholder=msg("As in the table"), **form.described("prev")
        )
        form.give("prev", known.replace(",", "."))
        form.level()


def fill() -> Job:
    if wants_calculator("diagnostic"):
        return calculator("diagnostic", DESIGN, options)
    form = choose_source("diagnostic", ["diagt"], "liver_scan").form("diagt")
    form.outcome()
    form.coded_column(
        "test",
        replace(column_roles.GROUPING, telling=("test( result)?",)),
        ("positive", "negative"),
    )
    form.frequency()
    options(form)
    form.rows()
    return form.job()


analysis_page("diagnostic", msg("A test's results against the true diagnosis."), fill)
