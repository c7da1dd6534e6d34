"""The way from a stratified result to the regression that checks it."""

import streamlit as st

from dashboard.widgets.forms.form import Job
from dashboard.widgets.forms.source import hand_over
from dashboard.widgets.text import tr
from epicore import prepare
from epicore.analyses.regression.stratified_check import regression_check
from epicore.presentation.findings import Findings


def offer_regression(job: Job, findings: Findings) -> None:
    if job.data is None or not (job.request["by"] or job.request["adjust"]):
        return
    if st.button(tr("Check with regression"), type="tertiary", icon=":material/arrow_forward:"):
        check = regression_check(job.request, job.data)
        data = prepare(job.data, check.step) if check.step else job.data
        hand_over("regression", check.regression, data, check.stratified)
