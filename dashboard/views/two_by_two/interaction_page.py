"""The page “Interaction”."""

from dashboard.widgets.analysis_page import analysis_page, wants_calculator
from dashboard.widgets.components.grid import (
    GridColumn,
    Layout,
    check_answered,
    draw_grid,
    grid_rows,
)
from dashboard.widgets.forms import column_roles
from dashboard.widgets.forms.form import Form, Job
from dashboard.widgets.forms.links import followed_link, link_to
from dashboard.widgets.forms.source import choose_source
from dashboard.widgets.forms.typed_rows import (
    filled,
    numbers_by_name,
    total,
    typed_data,
    typed_name,
)
from dashboard.widgets.forms.vocabulary import CASES_AND_CONTROLS, CONTROLS
from dashboard.widgets.pasting.layout import ROW
from dashboard.widgets.text import shown
from epicore import InputError
from epicore.analyses.registry import ANALYSES
from epicore.dataset.categories import folded
from epicore.messages import as_label, msg
from epicore.syntax.kinds import COUNT

STUDIES = {False: msg("Cohort: risk ratios"), True: msg("Case–control: odds ratios")}
CELLS = ("cases", "noncases")
EXAMPLE = [
    dict(zip(CELLS, row, strict=True))
    for row in (("3", "20"), ("6", "12"), ("8", "18"), ("225", "166"))
]
PRESET = {"exposure": shown(msg("Alcohol")), "second": shown(msg("Smoking")), "or": True}
CREDIT = msg("Alcohol, smoking and oral cancer. Rothman and Keller (1972).")
IMPLIED = ("case", "fweight", *CELLS)
# The rows of the grid, and whether each has the first exposure and the second.
GROUPS = {
    msg("Neither"): (0, 0),
    msg("A alone"): (1, 0),
    msg("B alone"): (0, 1),
    msg("A and B"): (1, 1),
}


def study(form: Form) -> bool:
    form.give("or", form.fields.switch("study", msg("Study"), STUDIES, bool(form.preset.get("or"))))
    return "or" in form.given


def exposure_names(form: Form) -> list[str]:
    with form.side_by_side():
        return [
            " ".join(
                form.fields.text(
                    name,
                    msg("Name of exposure {letter}", letter=usual),
                    form.preset.get(name, ""),
                    placeholder=usual,
                    max_chars=40,
                ).split()
            )
            or usual
            for name, usual in (("exposure", "A"), ("second", "B"))
        ]


def layout(*, odds: bool) -> Layout:
    return Layout(
        [
            GridColumn("name", msg("Exposed to"), is_text=True, fixed=True),
            GridColumn("cases", msg("Cases")),
            GridColumn("noncases", msg("Controls") if odds else msg("Noncases"), terms=[CONTROLS]),
        ],
        vocabulary=CASES_AND_CONTROLS,
        row_names=list(GROUPS),
        titles=[msg("Counts")],
    )


def calculator() -> Job:
    link, syntax = followed_link("interaction"), ANALYSES["interaction"]
    form = Form(syntax, link.fields, link.preset(syntax, without=IMPLIED) if link.query else PRESET)
    grid, (a, b) = layout(odds=study(form)), exposure_names(form)
    typed = [*grid_rows(link.fields, link.rows(CELLS) or EXAMPLE), *[dict[str, str]()] * 4]
    rows = [row | {"name": as_label(name)} for row, name in zip(typed, GROUPS, strict=False)]
    draw_grid(link.fields, grid, rows, {cell: total(rows, cell) for cell in CELLS})
    form.level()
    check_answered(link.fields)
    variables = [typed_name("outcome"), a, b, "count"]
    if len(set(map(folded, variables))) < len(variables):
        raise InputError(
            msg("Give the exposures two different names, other than outcome and count.")
        )
    used = filled(rows, grid.columns)
    counts = numbers_by_name(used, grid.columns, dict.fromkeys(CELLS, COUNT), ROW)
    records = (
        (case, *group, numbers[cell])
        for group, numbers in zip(GROUPS.values(), counts.values(), strict=True)
        for case, cell in zip((1, 0), CELLS, strict=True)
    )
    form.given.update(case=variables[0], exposure=a, second=b, fweight="count")
    data, request = typed_data(variables, records), form.request()
    cells = [{cell: row[cell] for cell in CELLS} for row in used]
    return Job(request, data, link_to(request, cells, IMPLIED), CREDIT if cells == EXAMPLE else "")


def fill() -> Job:
    if wants_calculator("interaction"):
        return calculator()
    form = choose_source("interaction", ["interaction"], "oral_cancer").form("interaction")
    study(form)
    form.outcome()
    form.exposure()
    form.coded_column("second", column_roles.EXPOSURE, ("exposed2", "unexposed2"))
    with form.side_by_side():
        form.frequency()
        form.level()
    with form.folded() as more:
        more.group_size()
    form.rows()
    return form.job()


analysis_page(
    "interaction",
    msg("Whether two exposures together do more, or less, than each does alone."),
    fill,
)
