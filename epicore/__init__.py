"""Epidemiological tables: Stata's figures, with exact and likelihood methods beside them.

The names here are the public interface. The modules under this package are not.
"""

from epicore.api import (
    cc,
    cci,
    cctable,
    clogit,
    coveragei,
    cs,
    csi,
    cstable,
    ir,
    iri,
    logistic,
    mcc,
    mcci,
    mhodds,
    misclassi,
    poisson,
    power_mcc,
    rratio,
    tabodds,
)
from epicore.data.dataset import Dataset
from epicore.data.reading import read
from epicore.errors import InputError
from epicore.results import Report, Result
from epicore.scripts import do, prepare, run, sample
from epicore.version import VERSION

__version__ = VERSION
__all__ = [
    "Dataset",
    "InputError",
    "Report",
    "Result",
    "cc",
    "cci",
    "cctable",
    "clogit",
    "coveragei",
    "cs",
    "csi",
    "cstable",
    "do",
    "ir",
    "iri",
    "logistic",
    "mcc",
    "mcci",
    "mhodds",
    "misclassi",
    "poisson",
    "power_mcc",
    "prepare",
    "read",
    "rratio",
    "run",
    "sample",
    "tabodds",
]
