"""Rates, risks and odds in two groups."""
