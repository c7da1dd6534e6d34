"""Cutting a stratifier with many values into bands, right on the form."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
import streamlit as st

from dashboard.widgets.forms.data_form import DataForm
from dashboard.widgets.forms.form import Job
from dashboard.widgets.forms.source import declare, with_steps
from dashboard.widgets.forms.typed_numbers import checked_list
from epicore.dataset.column import Column
from epicore.dataset.doubts import Doubt
from epicore.dataset.suspect_codes import far_codes
from epicore.messages import msg
from epicore.project.answer_commands import accept_command
from epicore.syntax.kinds import Numlist
from epicore.syntax.scanner import write_name

_FEW_VALUES = 12
_IDENTIFIERS = ("id", "set", "pair", "stratum", "match", "code")


class Band(NamedTuple):
    name: str
    step: str


def band_fields(form: DataForm) -> dict[str, Band]:
    """By the name of the column that is cut."""
    bands = {}
    for column in map(form.data.variable, form.given.get("by", ())):
        if column.is_text or column.value_labels or len(column.categories) <= _FEW_VALUES:
            continue
        _keep_saved_answer(form, column)

        is_set = any(word in column.name.lower() for word in _IDENTIFIERS)
        label = msg("Cut {column} into bands at", column=column.title)
        text = form.fields.text(
            f"{column.name}/bands",
            label,
            "" if is_set or form.preset else _round_points(column, far_codes(column)),
            placeholder=msg("No bands: each value is a stratum"),
            help=msg("40, 60 gives under 40, 40–59 and 60 or more."),
        )
        # Points that were suggested and let stand must not move with newer data.
        if text and form.fields.get(f"{column.name}/bands", None) is None:
            form.fields.put(f"{column.name}/bands", text)
        with form.checking():
            if text:
                points = Numlist().check(checked_list(text, msg("The points")), msg("Each point"))
                name = f"{column.name}_band"
                while name in form.data.variables:
                    name += "_"
                cut = f"cut({write_name(column.name)}), at({Numlist().write(points)}) open"
                bands[column.name] = Band(name, f"egen {write_name(name)} = {cut}")
    return bands


def banded_job(form: DataForm, bands: dict[str, Band]) -> Job:
    if not bands:
        return form.job()
    form.given["by"] = [bands[name].name if name in bands else name for name in form.given["by"]]
    job = form.job()
    return replace(job, data=with_steps(form.data, *(band.step for band in bands.values())))


def _round_points(column: Column, without: list[float]) -> str:
    """Round numbers near the thirds of its values."""
    values = np.asarray(column.cells, dtype=np.float64)
    low, *thirds, high = np.nanquantile(
        values[~np.isin(values, without)], [0.05, 1 / 3, 2 / 3, 0.95]
    )
    unit = 10 ** np.floor(np.log10((high - low) / 3)) if high > low else 1
    return ", ".join(dict.fromkeys(f"{round(third / unit) * unit:.10g}" for third in thirds))


def _keep_saved_answer(form: DataForm, column: Column) -> None:
    """A project of format 1 can hold, in this form's fields, that a 99 is a true value."""
    key = f"{column.name}/far codes are real"
    if form.fields.get(key, False) and (codes := far_codes(column)):
        form.fields.put(key, False)
        declare(form.data, accept_command(Doubt("far codes", (column.name,), tuple(codes))))
        st.rerun()
