"""Pearson's test of a table with any number of rows and columns."""

import numpy as np

from epicore.methods.tables import ChiSquared, Floats, chi_squared


def expected_counts(table: Floats) -> Floats:
    return np.asarray(np.outer(table.sum(axis=1), table.sum(axis=0)) / table.sum())


def pearson_two_way(table: Floats) -> ChiSquared:
    """No row or column may be empty."""
    expected = expected_counts(table)
    statistic = float(((table - expected) ** 2 / expected).sum())
    return chi_squared(statistic, (table.shape[0] - 1) * (table.shape[1] - 1))
