"""Survival curves, the log-rank test and Cox regression."""
