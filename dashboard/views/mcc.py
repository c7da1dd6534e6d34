"""Matched case–control

menu: tables 6
home: A case–control study > Each case has one matched control
search: McNemar, pairs, discordant, paired, mcci
"""

from dataclasses import replace

from dashboard.forms import columns
from dashboard.forms.calculator import PAIRS, calculator
from dashboard.forms.form import Form, Job
from dashboard.forms.source import choose_source
from dashboard.page import analysis_page, wants_calculator

SHAPES = {True: "A row a person", False: "A row a pair"}


def options(form: Form) -> None:
    form.level()
    with form.folded() as more:
        more.names(("Cases", "Controls", "Exposed", "Unexposed"))


def fill() -> Job:
    if wants_calculator("mcc"):
        return calculator("mcc", PAIRS, options)
    form = choose_source("mcc", ["mcc"], "low_birthweight").form("mcc")
    members = (columns.CASE, columns.CONTROL)
    has_pairs = all(columns.obvious(form.data, role, ()) for role in members)
    if form.fields.switch("shape", "The data have", SHAPES, not has_pairs):
        form.column("set", columns.MATCHED_SET)
        form.outcome(label="Case or control")
        form.exposure("control", "Exposure")
    else:
        form = replace(form, fields=form.fields.within("pairs"))
        with form.side_by_side():
            pair = [form.column("case", columns.CASE), form.column("control", columns.CONTROL)]
        if all(pair):
            form.coding([column for column in pair if column], "exposed", "unexposed")
    form.frequency()
    options(form)
    form.rows()
    return form.job()


analysis_page("mcc", "Each case has one matched control. The table counts pairs, not people.", fill)
