"""The calculators for standardized rates: a row for each stratum, typed or pasted."""

from collections.abc import Sequence
from dataclasses import replace

from dashboard.widgets.components.grid import (
    GridColumn,
    Layout,
    Row,
    check_answered,
    draw_grid,
    grid_rows,
)
from dashboard.widgets.forms.form import Form, Job
from dashboard.widgets.forms.links import followed_link, link_to
from dashboard.widgets.forms.typed_rows import Numbers, filled, numbers_by_name, total, typed_data
from dashboard.widgets.forms.vocabulary import rate_terms
from dashboard.widgets.pasting.layout import Term
from dashboard.widgets.text import small
from epicore import InputError
from epicore.analyses.registry import ANALYSES
from epicore.analyses.standardized.standard_populations import STANDARDS
from epicore.dataset.categories import Value, folded
from epicore.syntax.kinds import COUNT, Number

BUILT_IN = {name: standard.title for name, standard in STANDARDS.items()}
POOLED = {"": "All the groups together"}
_OWN = "weight"
_GROUPS = {count: str(count) for count in (1, 2, 3)}
_IMPLIED = ("case", "population", "strata", "time", "rate", "by", "base", "fweight", "if", "in")
_CREDIT = (
    "Down syndrome in Michigan by mother's age, 1950–64. Fleiss (1981), after Stark and Mantel."
)
_BIRTHS = [
    ("<20", 107, 230061, 0, 327, 319933, 42.5),
    ("20-24", 141, 329449, 8, 30666, 931318, 42.5),
    ("25-29", 60, 114920, 63, 123419, 786511, 52.3),
    ("30-34", 40, 39487, 112, 149919, 488235, 87.7),
    ("35-39", 39, 14208, 262, 104088, 237863, 264.0),
    ("40+", 25, 3052, 295, 34392, 61313, 864.4),
]
_DIRECT = ("name", "cases1", "population1", "cases2", "population2", _OWN)
_DIRECT_EXAMPLE = [dict(zip(_DIRECT, map(str, row), strict=False)) for row in _BIRTHS]
_EXAMPLE_NAMES = ("First child", "Fifth or later", "")
_INDIRECT = ("name", "cases", "time", "rate")
_INDIRECT_EXAMPLE = [
    dict(zip(_INDIRECT, map(str, (*row[:3], row[-1])), strict=True)) for row in _BIRTHS
]
_WEIGHTS = ["Standard population", "Standard weight", "Weight", "Weights", "Standard"]


def rates_per(form: Form, usual: float) -> None:
    """A form that nothing has filled in starts with the usual unit, not the command's 1."""
    own = form if form.preset else replace(form, preset={"per": usual})
    own.number("per", required=True)


def direct_calculator(page: str) -> Job:
    link, syntax = followed_link(page), ANALYSES["dstdize"]
    example = {"standard": _OWN, "per": 100_000.0}
    form = Form(
        syntax, link.fields, link.preset(syntax, without=_IMPLIED) if link.query else example
    )
    cells = [f"{part}{at}" for at in _GROUPS for part in ("cases", "population")]
    rows = grid_rows(link.fields, link.rows(["name", *cells, _OWN]) or _DIRECT_EXAMPLE)
    linked = sum(f"cases{at}" in link.query for at in _GROUPS)
    count = link.fields.switch("groups", "Number of groups", _GROUPS, linked or 2)
    is_example = all(rows[0].get(name) == _DIRECT_EXAMPLE[0][name] for name in _DIRECT[:3])
    starts = link.query.get("group") or (_EXAMPLE_NAMES if is_example and not linked else ())
    names = _group_names(form, count, [*starts, "", "", ""])
    standards = (
        BUILT_IN | {_OWN: "My own, pasted beside the strata"} | (POOLED if count > 1 else {})
    )
    start = form.preset.get("standard", "")
    start = start if start in standards else _OWN
    standard = link.fields.pick("standard", "Standard population", standards, start)
    layout = _direct_layout(names, has_weights=standard == _OWN)
    used, strata = _typed(form, layout, rows)
    if len(set(map(folded, names))) < count:
        raise InputError("Give each group a name of its own.")
    weight = [_OWN] * (standard == _OWN)
    records: list[list[Value]] = [
        [name, age, *(numbers[each] for each in (f"cases{at}", f"population{at}", *weight))]
        for at, name in enumerate(names, 1)
        for age, numbers in strata.items()
    ]
    data = typed_data(["group", "age", "cases", "population", *weight], records)
    form.given.update(case="cases", population="population", strata=["age"])
    form.give("by", ["group"] * (count > 1))
    form.give("standard", standard)
    request = form.request()
    query = link_to(request, [*({"group": name} for name in names), *used], _IMPLIED)
    return Job(request, data, query, _CREDIT * (rows == _DIRECT_EXAMPLE))


def _group_names(form: Form, count: int, starts: Sequence[str]) -> list[str]:
    if count == 1:
        return ["All"]
    names = []
    with form.side_by_side():
        for at in range(1, count + 1):
            usual = f"Group {at}"
            name = form.fields.text(
                f"group {at}",
                f"Name of group {at}",
                starts[at - 1],
                placeholder=usual,
                max_chars=40,
            )
            names.append(" ".join(name.split()) or usual)
    small("Name the groups as your table does, and its headings are understood when you paste it.")
    return names


def _direct_layout(names: Sequence[str], *, has_weights: bool) -> Layout:
    columns = [GridColumn("name", "Age", is_text=True, aliases=["Age group", "Stratum"])]
    groups = []
    for at, name in enumerate(names, 1):
        whose = [f"Group {at}"] * (len(names) > 1)
        groups += [Term(each, own=name) for each in whose]
        for what in ("Cases", "Population"):
            label = f"{name}: {what.lower()}" if whose else what
            columns.append(
                GridColumn(f"{what.lower()}{at}", label, terms=[what, *whose], unit=what)
            )
    if has_weights:
        columns.append(GridColumn(_OWN, "Standard", aliases=_WEIGHTS, optional=True))
    return Layout(columns, noun="stratum", vocabulary=[*rate_terms("Population"), *groups])


def indirect_calculator(page: str) -> Job:
    link = followed_link(page)
    ways = {True: "Strata and reference rates", False: "Observed and expected"}
    if not link.fields.switch("way", "I have", ways, "observed" not in link.query):
        syntax = ANALYSES["smri"]
        example = {"observed": 412.0, "expected": 396.42}
        form = Form(syntax, link.fields.within("totals"), link.preset(syntax) or example)
        with form.side_by_side():
            form.number("observed")
            form.number("expected")
        form.level()
        request = form.request()
        return Job(request, None, link_to(request), _CREDIT * (request.given == example))
    syntax = ANALYSES["smr"]
    preset = link.preset(syntax, without=_IMPLIED) if link.query else {"per": 100_000.0}
    form = Form(syntax, link.fields, preset)
    rows = grid_rows(link.fields, link.rows(_INDIRECT) or _INDIRECT_EXAMPLE)
    rates = ["Reference rates", "Rate", "Rates", "Standard rate", "National rate", "Reference"]
    layout = Layout(
        [
            GridColumn("name", "Stratum", is_text=True, aliases=["Age", "Age group"]),
            GridColumn("cases", "Cases", aliases=["Observed"], unit="cases"),
            GridColumn("time", "Person-time", unit="time"),
            GridColumn("rate", "Reference rate", aliases=rates, optional=True),
        ],
        noun="stratum",
        vocabulary=rate_terms("Person-time"),
    )
    used, strata = _typed(form, layout, rows)
    records = (
        (name, numbers["cases"], numbers["time"], numbers["rate"])
        for name, numbers in strata.items()
    )
    data = typed_data(["stratum", *_INDIRECT[1:]], records)
    form.given.update(case="cases", time="time", rate="rate")
    request = form.request()
    return Job(
        request, data, link_to(request, used, _IMPLIED), _CREDIT * (rows == _INDIRECT_EXAMPLE)
    )


def _typed(form: Form, layout: Layout, rows: Sequence[Row]) -> tuple[list[Row], dict[str, Numbers]]:
    """Draws the grid and the fields below it. Gives the rows in use, and their numbers."""
    draw_grid(form.fields, layout, rows, {c.name: total(rows, c.name) for c in layout.needed})
    with form.side_by_side():
        form.number("per", required=True)
        form.level()
    check_answered(form.fields)
    kinds = {c.name: COUNT if c.name.startswith("cases") else Number(0) for c in layout.numbers}
    used = filled(rows, layout.columns)
    return used, numbers_by_name(used, layout.columns, kinds, "stratum")
