"""Epidemiological tables: Stata's figures, with exact and likelihood methods beside them.

The names in `__all__` are the public interface, and `__init__.pyi` has their signatures. The
modules under this package are not public.
"""

from epicore.commands import FUNCTIONS as _FUNCTIONS
from epicore.dataset.dataset import Dataset
from epicore.errors import InputError
from epicore.io.reader import read
from epicore.results import Report, Result
from epicore.scripts import do, lrtest, prepare, run, sample
from epicore.version import VERSION

__version__ = VERSION
__all__ = ["Dataset", "InputError", "Report", "Result", "do", "prepare", "read", "run", "sample"]
__all__ += ["lrtest"]
__all__ += _FUNCTIONS
globals().update(_FUNCTIONS)
