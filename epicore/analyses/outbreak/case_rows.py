"""The rows of the cases, for the analyses that describe them alone."""

from dataclasses import replace

from epicore.dataset.coding import OUTCOME, code
from epicore.dataset.exclusions import EXCLUDED
from epicore.dataset.records import Records
from epicore.dataset.side_names import SideName, name_side
from epicore.messages import msg
from epicore.syntax import options
from epicore.syntax.declaration import Option, Request
from epicore.syntax.kinds import VARIABLE

CASE_OPTIONS = (
    Option(
        "case", VARIABLE, msg("Outcome"), msg("Count only those whom this column marks as cases.")
    ),
    *(replace(each, needs=("case",)) for each in options.OUTCOME_CODING),
)


def keep_cases(request: Request, records: Records) -> SideName | None:
    """Leaves out the noncases, if a column says who they are, and names the cases."""
    if not request["case"]:
        return None
    records.require(case := records.data.variable(request["case"]))
    coding = code(records, case, OUTCOME, request["cases"], request["noncases"])
    records.leave_out(
        records.spread(~coding.is_yes(records)), msg("Left out: {rows} of noncases.", rows=EXCLUDED)
    )
    return name_side(case, coding.yes)


def only_cases(request: Request, everyone: Records) -> Records:
    """A fork, so that the noncases do not count among the rows that were left out."""
    records = everyone.fork()
    keep_cases(request, records)
    return records
