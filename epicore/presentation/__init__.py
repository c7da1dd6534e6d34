"""Findings, and the tables, plots, sentences and rounding that the families share."""
