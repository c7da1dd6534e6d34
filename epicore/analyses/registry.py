"""Every analysis, by the name of its command."""

from epicore.analyses.analysis import Analysis, Calculator
from epicore.analyses.cc import CC, CCI
from epicore.analyses.cs import CS, CSI
from epicore.analyses.ir import IR, IRI
from epicore.analyses.mcc import MCC, MCCI
from epicore.analyses.mhodds import MHODDS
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
)
ANALYSES = {analysis.name: analysis for analysis in _ALL}
