"""Dates as numbers of days, and reading them from text."""
