"""Every analysis, by the name of its command."""

from epicore.analyses.analysis import Analysis, Calculator
from epicore.analyses.cc import CC, CCI
from epicore.analyses.coveragei import COVERAGEI
from epicore.analyses.cs import CS, CSI
from epicore.analyses.ir import IR, IRI
from epicore.analyses.mcc import MCC, MCCI
from epicore.analyses.mhodds import MHODDS
from epicore.analyses.misclassi import MISCLASSI
from epicore.analyses.outbreak import CCTABLE, CSTABLE
from epicore.analyses.power import POWER_MCC
from epicore.analyses.regression import CLOGIT, LOGISTIC, POISSON
from epicore.analyses.rratio import RRATIO
from epicore.analyses.tabodds import TABODDS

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
