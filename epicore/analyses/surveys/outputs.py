"""What `help` says of the stored results and the tables of this family, with their sources."""

from epicore.analyses.command import Outputs

_SOURCE = "Heeringa, West and Berglund (2017), Applied Survey Data Analysis, 2nd edition."
_DESIGN = {
    "N N_pop": "The rows used, and the population that they stand for",
    "N_strata N_psu df_r": "The strata, the clusters, and the design's degrees of freedom",
}
ESTIMATES = Outputs(
    {
        **_DESIGN,
        "estimate lb ub se deff": (
            "The headline, with its interval, standard error and design effect"
        ),
    },
    {"estimates": "Each estimate, with its unweighted count. Proportions are fractions"},
    _SOURCE,
)
TABULATE = Outputs(
    {
        **_DESIGN,
        "F_Pear df1_Pear df2_Pear p_Pear": "The Rao–Scott F test",
        "estimate lb ub se deff": "For one column, as in svy_proportion",
    },
    {
        "cells": "Each cell's unweighted count, and its weighted share of the table, row or column",
        "tests": "The Rao–Scott F test",
        **ESTIMATES.tables,
    },
    "Rao and Scott (1984), Ann Stat 12:46.",
)
DTABLE = Outputs(
    _DESIGN,
    {
        "description": "Each mean or share in each group",
        "tests": "A design-based F test of each column",
    },
    _SOURCE,
)
