"""What `help` says of the stored results and the tables of this family, with their sources."""

from epicore.analyses.command import Outputs
from epicore.analyses.two_by_two.outputs import IR

_SOURCE = "Clayton and Hills (1993), Statistical Models in Epidemiology."
_LEFT_OUT = {"left_out": "The rows that have no time at risk, and why"}

STIR = IR._replace(tables={**IR.tables, **_LEFT_OUT})
STMH = Outputs(
    {
        "RR lb ub": "The rate ratio and its interval",
        "chi2 p": "The score test",
        "chi2_het df_het p_het": "With by, the test of unequal ratios",
        "eval_est eval_ci": "With evalue, the E-values",
    },
    {
        "estimates": "The rate ratios",
        "tests": "The tests",
        "evalues": "With evalue, the E-values",
        **_LEFT_OUT,
    },
    _SOURCE,
)
STRATE = Outputs(
    {
        "failures ptime N_sub": "The events, the person-time and the people",
        "rate lb ub": "The overall rate and its interval",
        "chi2_trend p_trend": "The test for trend",
        "cases_obs cases_exp smr lb_smr ub_smr p_exact": "With smr, the standardized ratio",
    },
    {
        "rates": "The rate in each group",
        "ratios adjusted_ratios": "Each against the reference",
        "trend": "The ratio for one unit",
        "smr": "With smr, the standardized ratios",
        **_LEFT_OUT,
    },
    _SOURCE,
)
