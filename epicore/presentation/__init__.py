"""Findings, and the tables, plots, wording and rounding that the families share."""
