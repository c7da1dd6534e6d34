"""Sampling weights in a model, alone or as part of a survey's design."""

from typing import NamedTuple

from epicore.analyses.common.sampling_weights import sampling_weights
from epicore.dataset.records import Records
from epicore.messages import Message, msg
from epicore.methods.regression.matrix import Indices
from epicore.methods.survey import ClusterSample
from epicore.methods.tables import Floats
from epicore.syntax.declaration import Request


class Sampling(NamedTuple):
    """Its arrays have a place for every row of the data, in use or not."""

    weights: Floats
    design: ClusterSample | None = None
    clusters: Indices | None = None
    # What a methods paragraph says of the design.
    method: Message = msg(
        "The rows had sampling weights, and so the variance was a robust one. The counts are "
        "unweighted."
    )

    @classmethod
    def of(cls, request: Request, records: Records) -> "Sampling | None":
        if not request["pweight"]:
            return None
        return cls(sampling_weights(records, records.data.variable(request["pweight"])))
