"""The page “Report”."""

import streamlit as st

from dashboard.server.visits import workspace
from dashboard.views.report.project_file import opening_fields, saving_fields
from dashboard.views.report.report_view import report_downloads, report_preview
from dashboard.widgets.text import heading, tr
from epicore.messages import msg

heading(msg("Report"), msg("Collect results and save them as one document. They follow the data."))
left, right = st.columns([0.34, 0.66], gap="large")
with left, st.container(key="inputs"):
    with st.container():
        if any(item.command for item in workspace().project.items):
            report_downloads()
    st.subheader(tr("Project"), anchor=False)
    saving_fields()
    opening_fields()
with right:
    report_preview()
