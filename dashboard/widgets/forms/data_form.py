"""The fields that name columns and their values."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

import streamlit as st

from dashboard.widgets.forms import column_roles
from dashboard.widgets.forms.column_roles import Role
from dashboard.widgets.forms.condition import condition_fields
from dashboard.widgets.forms.date_fields import settle_order
from dashboard.widgets.forms.form import Form, Job
from dashboard.widgets.forms.saved_spellings import as_levels, respell
from dashboard.widgets.text import small
from epicore.analyses.common.outcome import marks_cases
from epicore.dataset.categories import Value
from epicore.dataset.column import Column
from epicore.dataset.dataset import Dataset
from epicore.messages import Text, english, listed, msg, quoted
from epicore.syntax.declaration import Request
from epicore.syntax.kinds import VARIABLES

_LONG_LIST = 1000


@dataclass(frozen=True, eq=False)
class DataForm(Form):
    data: Dataset = field(kw_only=True)
    example: Text = field(default="", kw_only=True)

    def job(self) -> Job:
        return Job(self.request(), self.data, example=self.example)

    def request(self) -> Request:
        """Hundreds of long names would not fit in a command, so their runs become ranges."""
        given = {
            name: self.data.as_ranges(value)
            if self.syntax.declared[name].kind is VARIABLES and _is_long_list(self.data, value)
            else value
            for name, value in self.given.items()
        }
        return Form.request(replace(self, given=self.syntax.among(given, self.data.variables)))

    @property
    def taken(self) -> list[str]:
        """The columns that have a role already."""
        names = (
            self.given.get(name)
            for name in ("case", "outcome", "exposure", "control", "time", "set")
        )
        return [name for name in names if isinstance(name, str)]

    def column(
        self,
        name: str,
        role: Role,
        label: Text = "",
        *,
        unless: Text = "",
        start: str | None = None,
    ) -> Column | None:
        """With `unless`, which says what leaving it out means, the column is optional."""
        if not self.offers(name):
            return None
        start = start or self.preset.get(name)
        options = column_roles.suitable(self.data, role)
        if start and start in self.data.variables:
            options.setdefault(start, start)
        elif not self.preset:
            start = column_roles.obvious(self.data, role, self.taken)
        described = self.described(name, label)
        doubtful = []
        if unless:
            options = {"": unless} | options
            doubtful = [] if self.preset else column_roles.doubtful(self.data, role, self.taken)
            start = start or (None if doubtful else "")
        chosen = self.fields.choice(
            name, options=options, default=start, placeholder=msg("Choose a column"), **described
        )
        if not chosen:
            if not unless:
                self.ask(msg("Choose a column for “{label}”.", label=described["label"]))
            elif chosen is None:
                values = {
                    "columns": listed(map(quoted, doubtful), joiner="or"),
                    "label": described["label"],
                    "none": unless,
                }
                self.ask(
                    msg(
                        "Does {columns} belong under “{label}”? Choose it there, or choose "
                        "“{none}”.",
                        **values,
                    )
                    if self.fields.drawn
                    else msg(
                        "Does {columns} belong under “{label}”, in “More options”? Choose it "
                        "there, or choose “{none}”.",
                        **values,
                    )
                )
            return None
        # A guess stays, once it has been shown.
        self.fields.put(name, chosen)
        self.given[name] = chosen
        column = self.data.variables[chosen]
        if column.is_date:
            with self.checking():
                settle_order(self.fields.within(name), self.data, column)
        return column

    def several_columns(
        self, name: str, label: Text = "", *, start: Sequence[str] | None = None
    ) -> list[str]:
        if not self.offers(name):
            return []
        if start is None:
            with self.checking():
                start = [column.name for column in self.data.expand(self.preset.get(name, ()))]
        options = column_roles.suitable(self.data, column_roles.ANY)
        options = {column: text for column, text in options.items() if column not in self.taken}
        described = self.described(name, label)
        chosen = self.fields.several(
            name, options=options, default=start or (), placeholder=msg("None"), **described
        )
        self.give(name, chosen)
        if not chosen and self.syntax.declared[name].required:
            self.ask(msg("Choose at least one column for “{label}”.", label=described["label"]))
        return chosen

    def coded_column(
        self, name: str, role: Role, sides: tuple[str, str], label: Text = ""
    ) -> Column | None:
        """A column, and beside it the values that mean yes."""
        left, right = st.columns(2)
        with left:
            column = self.column(name, role, label)
        if column is not None:
            with right:
                self.coding([column], *sides, counts=role is column_roles.EVENTS)
        return column

    def outcome(self, role: Role = column_roles.OUTCOME, label: Text = "") -> Column | None:
        if self.fields.get("binomial", self.preset.get("binomial")) and self.offers("binomial"):
            return self.column("case", column_roles.EVENTS, msg("Number of cases"))
        return self.coded_column("case", role, ("cases", "noncases"), label)

    def exposure(self, name: str = "exposure", label: Text = "") -> Column | None:
        return self.coded_column(name, column_roles.EXPOSURE, ("exposed", "unexposed"), label)

    def coding(self, coded: Sequence[Column], yes: str, no: str, *, counts: bool = False) -> None:
        """If `counts`, numbers stand for themselves unless the user says otherwise."""
        values = {
            value: text for each in coded for value, text in column_roles.values_of(each).items()
        }
        found = [column_roles.evident(column) for column in coded]
        is_evident = any(each is not None for each in found)
        evident = list(dict.fromkeys(value for each in found for value in each or ()))
        if counts and _may_hold_counts(coded[0]):
            is_evident, evident = True, []
        fields = self.fields.within(" ".join(column.name for column in coded[:2]))
        preset = {side: as_levels(self.preset.get(side, ()), coded) for side in (yes, no)}
        for side in (yes, no):
            respell(fields, side, *coded)
        start = preset[yes] or [v for v in evident if v not in preset[no]]
        chosen = fields.several(
            yes,
            options=values,
            default=start
            if is_evident or yes in self.preset
            else _cases_among(values) * (yes == "cases"),
            placeholder=msg("It holds counts") if is_evident and not evident else msg("Choose"),
            **self.described(yes),
        )
        rest = {value: text for value, text in values.items() if value not in chosen}
        others: list[Value] = []
        is_as_said = set(chosen) == set(evident) and all(c.meaning.no for c in coded)
        said_no = [v for c in coded for v in c.meaning.no if v in rest] if is_as_said else []
        if chosen and len(rest) > 1:
            start = preset[no] or list(dict.fromkeys(said_no))
            has_unsure = any(len(column.categories.unknown) for column in coded)
            usual = msg("All other known values") if has_unsure else msg("All others")
            others = fields.several(
                no, options=rest, default=start, placeholder=usual, **self.described(no)
            )
        if (
            (others and set(others) != set(said_no))
            or not is_evident
            or set(chosen) != set(evident)
        ):
            self.give(yes, chosen)
            self.give(no, others)
            if not chosen:
                label = self.syntax.declared[yes].label
                self.ask(
                    msg(
                        "Under “{label}”, choose the value of {name} to count.",
                        label=label,
                        name=quoted(coded[0].name),
                    )
                )

    def frequency(self) -> None:
        self.column("fweight", column_roles.FREQUENCY, unless=msg("None: each row counts once"))

    def strata(self) -> bool:
        return bool(self.several_columns("by"))

    def group_size(self) -> None:
        """Offered whatever the coding, which `outcome` leaves out once this is chosen."""
        apart = replace(self, given={})
        apart.column("binomial", column_roles.NUMBER, unless=msg("None: the outcome is yes or no"))
        self.given.update(apart.given)

    def rows(self) -> None:
        with self.folded(msg("Rows to use")) as form, self.checking():
            start = self.preset.get("if", "")
            self.give("if", condition_fields(form.fields.within("rows"), self.data, start))
            if self.offers("in"):
                start = "/".join(map(str, self.preset.get("in", ())))
                described = self.described("in")
                self.give(
                    "in", form.fields.text("in", default=start, placeholder=msg("All"), **described)
                )
        if used := " ".join(f"{w} {self.given[w]}" for w in ("if", "in") if w in self.given):
            small(msg("Only the rows chosen by: {condition}", condition=used))


def _may_hold_counts(column: Column) -> bool:
    return column_roles.holds_numbers(column) and not (
        marks_cases(column) or column.meaning.has_sides
    )


def _is_long_list(data: Dataset, names: Sequence[str]) -> bool:
    return sum(map(len, names)) > _LONG_LIST and all(name in data.variables for name in names)


def _cases_among(values: Mapping[Value, Text]) -> list[Value]:
    """Case, in a column of cases and controls."""
    cases, controls = (
        [
            value
            for value, text in values.items()
            if re.fullmatch(rf"(\d+ \()?({word})s?\)?", english(text), re.IGNORECASE)
        ]
        for word in ("case|cas|caso", "control|controle|témoin")
    )
    return cases if controls else []
