"""Planning values from a pilot study of matched pairs."""

from epicore.errors import InputError
from epicore.methods.matched_power import from_pilot
from epicore.methods.tables import Counts


def pilot_values(a: float, b: float, c: float, d: float) -> dict[str, float]:
    """By option of power mcc, from the counts that mcci takes."""
    if not (b and c):
        raise InputError(
            "The pilot needs pairs with only the case exposed and pairs with only the control "
            "exposed, or it gives no odds ratio."
        )
    return dict(zip(("p0", "oratio", "corr"), from_pilot(Counts.of(a, b, c, d)), strict=True))
