"""The script that Streamlit runs on every change."""

import streamlit as st

from dashboard.menu import current_page
from dashboard.server.visits import workspace
from dashboard.widgets.components.drawing import drawing_place
from dashboard.widgets.components.visit_link import visiting
from dashboard.widgets.components.waiting import buttons_waiting
from dashboard.widgets.text import ICON, STYLE
from epicore.messages import speaking

with speaking(workspace().language):
    page = current_page()
    st.set_page_config(f"{page.title} · EpiTables", ICON, layout="wide")
    st.html(STYLE)
    drawing_place()
    with buttons_waiting(), visiting() as is_known:
        if is_known:
            page.run()
