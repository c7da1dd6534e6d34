"""What `help` says of the stored results and the tables of this family, with their sources."""

from epicore.analyses.command import Outputs
from epicore.analyses.regression.outputs import MODEL

_TEXTBOOK = "Kalbfleisch and Prentice (2002), The Statistical Analysis of Failure Time Data."
_LEFT_OUT = {"left_out": "The rows that stset could not use"}
_TEST = {"tests": "The log-rank test, if there are groups"}
CURVES = Outputs(
    {"N_sub failures": "The people and the events", "chi2 df p": "With groups, the log-rank test"},
    {
        "survival": "At each time: the number at risk, the events, and survival as a fraction",
        "percentiles": "Each group's median survival time",
        **_TEST,
        **_LEFT_OUT,
    },
    _TEXTBOOK,
)
STCI = CURVES._replace(
    stored={**CURVES.stored, "p?? lb ub": "The last row's percentile, with its interval"}
)
LOG_RANK = Outputs(
    {"chi2 df p": "The test of equality", "chi2_tr df_tr p_tr": "The test for trend"},
    {"events": "The events observed and expected in each group", **_TEST, **_LEFT_OUT},
    _TEXTBOOK,
)
_HAZARDS = "Therneau and Grambsch (2000), Modeling Survival Data."
PHTEST = Outputs(
    {"chi2 df p": "The test of all terms together"},
    {"phtest": "The test of each coefficient, and then of all"},
    _HAZARDS,
)
STCOX = Outputs(
    {
        **MODEL.stored,
        "N_sub N_fail risk": "The people, the events and the person-time",
        "chi2_ph df_ph p_ph": "The test of proportional hazards",
    },
    {**MODEL.tables, **PHTEST.tables, **_LEFT_OUT},
    _HAZARDS,
)
