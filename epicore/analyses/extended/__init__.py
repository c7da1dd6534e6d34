"""What ir, cs and cc offer beyond Stata: exact inference on strata, and every other method."""

from epicore.analyses.two_by_two import Study, T
from epicore.findings import Findings
from epicore.syntax.declaration import Option, Request

# Options of ir, cs and cc and of their immediate forms.
OPTIONS: tuple[Option, ...] = ()
# Options of ir, cs and cc alone.
STRATIFIED_OPTIONS: tuple[Option, ...] = ()
# Options of cc and cci alone.
CASE_CONTROL_OPTIONS: tuple[Option, ...] = ()


def extend(findings: Findings, study: Study[T], request: Request) -> Findings:
    """Add what the request asks for to Stata's findings."""
    return findings
