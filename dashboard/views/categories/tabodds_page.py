"""The page “Odds by category”."""

from collections.abc import Sequence

from dashboard.widgets.analysis_page import analysis_page, wants_calculator
from dashboard.widgets.components.grid import check_answered, draw_grid, grid_rows
from dashboard.widgets.forms import column_roles
from dashboard.widgets.forms.data_form import DataForm
from dashboard.widgets.forms.form import Form, Job
from dashboard.widgets.forms.level_fields import level_fields, score_hints, typed_scores
from dashboard.widgets.forms.links import followed_link, link_to
from dashboard.widgets.forms.source import choose_source
from dashboard.widgets.forms.typed_rows import (
    alcohol_bands,
    filled,
    numbers_by_name,
    total,
    typed_data,
    typed_name,
)
from dashboard.widgets.forms.vocabulary import CATEGORIES
from dashboard.widgets.pasting.layout import CATEGORY
from epicore.analyses.registry import ANALYSES
from epicore.dataset.binary_coding import named_by
from epicore.messages import msg
from epicore.syntax.kinds import COUNT

COLUMNS = CATEGORIES.columns
NAMES = [column.name for column in COLUMNS]
COUNTS = (("29", "386"), ("75", "280"), ("51", "87"), ("45", "22"))
EXAMPLE = [
    dict(zip(NAMES, (name, *row, ""), strict=True))
    for name, row in zip(alcohol_bands(), COUNTS, strict=True)
]
CREDIT = msg("Alcohol and esophageal cancer in Ille-et-Vilaine. Breslow and Day (1980).")
IMPLIED = ("case", "exposure", "fweight", "levels", "scores", "cases")


def options(form: Form, labels: Sequence[str], usual: str = "") -> None:
    is_adjusted = isinstance(form, DataForm) and bool(form.several_columns("adjust"))
    has_ratios = is_adjusted or form.flag("or", msg("Odds ratios, against a reference category"))
    with form.side_by_side():
        form.level()
        if has_ratios and labels:
            usual = usual or labels[0]
            start = form.preset.get("base", [usual])[0]
            choices, described = dict(zip(labels, labels, strict=True)), form.described("base")
            base = form.fields.choice(
                "base", described["label"], choices, start if start in labels else usual
            )
            form.give("base", [base] * (base != usual))
        if has_ratios:
            limits = {"": msg("Score"), "cornfield": msg("Cornfield"), "woolf": msg("Woolf")}
            form.one_flag("Limits", msg("Confidence interval"), limits)
    form.flag("graph")


def calculator() -> Job:
    link, syntax = followed_link("tabodds"), ANALYSES["tabodds"]
    rows = grid_rows(link.fields, link.rows(NAMES) or EXAMPLE)
    used = filled(rows, COLUMNS)
    usual = [float(at + 1) for at in range(len(used))]
    totals = {name: total(rows, name) for name in ("cases", "controls")}
    hints = score_hints(usual) if len(used) == len(rows) else {}
    draw_grid(link.fields, CATEGORIES, rows, totals | hints)
    form = Form(syntax, link.fields, link.preset(syntax, without=IMPLIED))
    form.given.update(case="case", exposure=typed_name("category"), fweight="count")
    options(form, [row["name"] for row in used])
    check_answered(link.fields)
    counts = numbers_by_name(used, COLUMNS, {"cases": COUNT, "controls": COUNT}, CATEGORY)
    form.give("levels", list(counts))
    form.give("scores", typed_scores(used, usual))
    records = (
        (name, case, numbers[side])
        for name, numbers in counts.items()
        for case, side in ((1, "cases"), (0, "controls"))
    )
    data, request = typed_data([typed_name("category"), "case", "count"], records), form.request()
    return Job(request, data, link_to(request, used, IMPLIED), CREDIT if used == EXAMPLE else "")


def fill() -> Job:
    if wants_calculator("tabodds"):
        return calculator()
    form = choose_source("tabodds", ["tabodds"], "esophageal").form("tabodds")
    form.outcome()
    with form.side_by_side():
        exposure = form.column("exposure", column_roles.DOSE, unless=msg("None: the overall odds"))
        form.frequency()
    labels: list[str] = []
    usual = ""
    if exposure:
        level_fields(form, exposure)
        found = exposure.categories
        order = form.given.get("levels") or column_roles.values_of(exposure)
        labels = [found.label(found.find(value)[0]) for value in order]
        settled = [found.label(at) for at in named_by(found, exposure.meaning.baseline)]
        usual = next((label for label in labels if label in settled), "")
    options(form, labels, usual)
    with form.folded() as more:
        more.group_size()
    form.rows()
    return form.job()


analysis_page("tabodds", msg("Odds across the levels of an exposure, with a test for trend."), fill)
