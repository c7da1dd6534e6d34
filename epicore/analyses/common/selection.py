"""The records that a command's if, in and frequency weight choose."""

from epicore.analyses.common.sampling_weights import frequency_doubts
from epicore.dataset.dataset import Dataset
from epicore.dataset.records import Records
from epicore.errors import InputError
from epicore.expressions.conditions import keep_if
from epicore.messages import msg
from epicore.syntax.declaration import Request
from epicore.syntax.formula import parse_formula


def select_records(request: Request, data: Dataset) -> Records:
    if not len(data):
        raise InputError(msg("The data have no rows."))
    records = Records(data)
    if request["in"]:
        records.keep_range(*request["in"])
    if request["if"]:
        keep_if(records, parse_formula(request["if"]), request["if"])
    if request["fweight"]:
        weight = data.variable(request["fweight"])
        records.require(weight)
        records.weigh(weight)
        records.note(*frequency_doubts(records, weight))
    return records
