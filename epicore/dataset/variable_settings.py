"""What the user has said of a column, once, for every analysis."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Self

from epicore.dataset.categories import Value
from epicore.messages import Text, msg

KINDS = {
    "yesno": msg("Yes/no"),
    "categories": msg("Categories"),
    "ordered": msg("Ordered"),
    "number": msg("Number"),
    "date": msg("Date"),
    "identifier": msg("Identifier"),
}


@dataclass(frozen=True)
class Meaning:
    """What is empty has not been said, and is judged from the values."""

    kind: str = ""
    yes: tuple[Value, ...] = ()
    no: tuple[Value, ...] = ()
    order: tuple[Value, ...] = ()
    reference: Value | None = None
    date_order: str = ""
    # The latest year that two digits can stand for.
    top_year: int = 0
    # What a sentence calls the column, or its yes as an outcome: "gastroenteritis".
    phrase: Text = ""
    # What a sentence calls the people on its yes side, and those on its no side.
    group_phrases: tuple[Text, ...] = ()

    @property
    def has_sides(self) -> bool:
        return bool(self.yes or self.no)

    @property
    def baseline(self) -> tuple[Value, ...]:
        """What the other values are set against: the reference, or else those that mean no."""
        return self.no if self.reference is None else (self.reference,)

    def with_phrases(self, phrases: Sequence[Text]) -> Self:
        """One phrase names the column, and two name its groups. Empty ones take them away."""
        if len(phrases) == 1:
            return replace(self, phrase=phrases[0])
        return replace(self, group_phrases=tuple(phrases) if all(phrases) else ())
