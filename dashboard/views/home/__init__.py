"""The pages for choosing an analysis."""

from dashboard.page import Page, Section
from epicore.messages import msg

PAGES = (Page("home", msg("Home"), Section.TOP, 1),)
