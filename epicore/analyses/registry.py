"""Every analysis, by the name of its command."""

from epicore.analyses.bias.misclassi import MISCLASSI
from epicore.analyses.categories.mhodds import MHODDS
from epicore.analyses.categories.tabodds import TABODDS
from epicore.analyses.command import Analysis, Calculator
from epicore.analyses.matched.mcc import MCC, MCCI
from epicore.analyses.outbreak.exposure_tables import CCTABLE, CSTABLE
from epicore.analyses.planning.coveragei import COVERAGEI
from epicore.analyses.planning.power_mcc import POWER_MCC
from epicore.analyses.regression.models import CLOGIT, LOGISTIC, POISSON
from epicore.analyses.two_by_two.cc import CC, CCI
from epicore.analyses.two_by_two.cs import CS, CSI
from epicore.analyses.two_by_two.ir import IR, IRI
from epicore.analyses.two_by_two.rratio import RRATIO

_ALL: tuple[Analysis | Calculator, ...] = (
    IR,
    IRI,
    CS,
    CSI,
    CC,
    CCI,
    MCC,
    MCCI,
    TABODDS,
    MHODDS,
    POWER_MCC,
    RRATIO,
    MISCLASSI,
    COVERAGEI,
    CSTABLE,
    CCTABLE,
    LOGISTIC,
    POISSON,
    CLOGIT,
)
ANALYSES = {analysis.name: analysis for analysis in _ALL}
