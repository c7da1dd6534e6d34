"""Conditions and formulas over the columns of a data set."""
