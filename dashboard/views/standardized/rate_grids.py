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
from dashboard.widgets.forms.typed_rows import (
    Numbers,
    filled,
    numbers_by_name,
    total,
    typed_data,
    typed_name,
)
from dashboard.widgets.forms.vocabulary import CASES, PERSON_TIME, POPULATION, rate_terms
from dashboard.widgets.pasting.layout import STRATUM, Term
from dashboard.widgets.text import shown, small
from epicore import InputError
from epicore.analyses.registry import ANALYSES
from epicore.analyses.standardized.standard_populations import STANDARDS
from epicore.dataset.categories import Value, folded
from epicore.messages import Text, as_label, msg
from epicore.syntax.kinds import COUNT, Number

BUILT_IN = {name: standard.title for name, standard in STANDARDS.items()}
POOLED = {"": msg("All the groups together")}
_OWN = "weight"
_GROUPS = {count: str(count) for count in (1, 2, 3)}
_IMPLIED = ("case", "population", "strata", "time", "rate", "by", "base", "fweight", "if", "in")
_CREDIT = msg(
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
_EXAMPLE_NAMES: tuple[Text, ...] = (msg("First child"), msg("Fifth or later"), "")
_INDIRECT = ("name", "cases", "time", "rate")
_INDIRECT_EXAMPLE = [
    dict(zip(_INDIRECT, map(str, (*row[:3], row[-1])), strict=True)) for row in _BIRTHS
]
_WEIGHTS: list[Text] = [
    msg("Standard population"),
    msg("Standard weight"),
    msg("Weight"),
    msg("Weights"),
    msg("Standard"),
]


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
    count = link.fields.switch("groups", msg("Number of groups"), _GROUPS, linked or 2)
    is_example = all(rows[0].get(name) == _DIRECT_EXAMPLE[0][name] for name in _DIRECT[:3])
    starts = link.query.get("group") or (
        [*map(shown, _EXAMPLE_NAMES)] if is_example and not linked else ()
    )
    names = _group_names(form, count, [*starts, "", "", ""])
    standards = (
        BUILT_IN | {_OWN: msg("My own, pasted beside the strata")} | (POOLED if count > 1 else {})
    )
    start = form.preset.get("standard", "")
    start = start if start in standards else _OWN
    standard = link.fields.pick("standard", msg("Standard population"), standards, start)
    layout = _direct_layout(names, has_weights=standard == _OWN)
    used, strata = _typed(form, layout, rows)
    if len(set(map(folded, names))) < count:
        raise InputError(msg("Give each group a name of its own."))
    weight = [_OWN] * (standard == _OWN)
    records: list[list[Value]] = [
        [name, age, *(numbers[each] for each in (f"cases{at}", f"population{at}", *weight))]
        for at, name in enumerate(names, 1)
        for age, numbers in strata.items()
    ]
    group, age = typed_name("group"), typed_name("age")
    data = typed_data([group, age, "cases", "population", *weight], records)
    form.given.update(case="cases", population="population", strata=[age])
    form.give("by", [group] * (count > 1))
    form.give("standard", standard)
    request = form.request()
    query = link_to(request, [*({"group": name} for name in names), *used], _IMPLIED)
    return Job(request, data, query, _CREDIT if rows == _DIRECT_EXAMPLE else "")


def _group_names(form: Form, count: int, starts: Sequence[str]) -> list[str]:
    if count == 1:
        return [shown(msg("All"))]
    names = []
    with form.side_by_side():
        for at in range(1, count + 1):
            usual = shown(msg("Group {number}", number=at))
            name = form.fields.text(
                f"group {at}",
                msg("Name of group {number}", number=at),
                starts[at - 1],
                placeholder=usual,
                max_chars=40,
            )
            names.append(" ".join(name.split()) or usual)
    small(
        msg(
            "Name the groups as your table does, and its headings are understood when you paste it."
        )
    )
    return names


def _direct_layout(names: Sequence[str], *, has_weights: bool) -> Layout:
    columns = [
        GridColumn("name", msg("Age"), is_text=True, aliases=[msg("Age group"), msg("Stratum")])
    ]
    groups = []
    for at, name in enumerate(names, 1):
        whose = [as_label(msg("Group {number}", number=at))] * (len(names) > 1)
        groups += [Term(each, own=name) for each in whose]
        for key, what, label in (
            ("cases", CASES, msg("{group}: cases", group=name)),
            ("population", POPULATION, msg("{group}: population", group=name)),
        ):
            columns.append(
                GridColumn(f"{key}{at}", label if whose else what, terms=[what, *whose], unit=key)
            )
    if has_weights:
        columns.append(GridColumn(_OWN, msg("Standard"), aliases=_WEIGHTS, optional=True))
    return Layout(columns, row_kind=STRATUM, vocabulary=[*rate_terms(POPULATION), *groups])


def indirect_calculator(page: str) -> Job:
    link = followed_link(page)
    ways = {True: msg("Strata and reference rates"), False: msg("Observed and expected")}
    if not link.fields.switch("way", msg("I have"), ways, "observed" not in link.query):
        syntax = ANALYSES["smri"]
        example = {"observed": 412.0, "expected": 396.42}
        form = Form(syntax, link.fields.within("totals"), link.preset(syntax) or example)
        with form.side_by_side():
            form.number("observed")
            form.number("expected")
        form.level()
        request = form.request()
        return Job(request, None, link_to(request), _CREDIT if request.given == example else "")
    syntax = ANALYSES["smr"]
    preset = link.preset(syntax, without=_IMPLIED) if link.query else {"per": 100_000.0}
    form = Form(syntax, link.fields, preset)
    rows = grid_rows(link.fields, link.rows(_INDIRECT) or _INDIRECT_EXAMPLE)
    rates = [
        msg("Reference rates"),
        msg("Rate"),
        msg("Rates"),
        msg("Standard rate"),
        msg("National rate"),
        msg("Reference"),
    ]
    layout = Layout(
        [
            GridColumn(
                "name", msg("Stratum"), is_text=True, aliases=[msg("Age"), msg("Age group")]
            ),
            GridColumn("cases", msg("Cases"), aliases=[msg("Observed")], unit="cases"),
            GridColumn("time", msg("Person-time"), unit="time"),
            GridColumn("rate", msg("Reference rate"), aliases=rates, optional=True),
        ],
        row_kind=STRATUM,
        vocabulary=rate_terms(PERSON_TIME),
    )
    used, strata = _typed(form, layout, rows)
    records = (
        (name, numbers["cases"], numbers["time"], numbers["rate"])
        for name, numbers in strata.items()
    )
    data = typed_data([typed_name("stratum"), *_INDIRECT[1:]], records)
    form.given.update(case="cases", time="time", rate="rate")
    request = form.request()
    return Job(
        request,
        data,
        link_to(request, used, _IMPLIED),
        _CREDIT if rows == _INDIRECT_EXAMPLE else "",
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
    return used, numbers_by_name(used, layout.columns, kinds, STRATUM)
