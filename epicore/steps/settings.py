"""Which steps say what a column means, and so belong before the steps that use it."""

from collections.abc import Sequence
from dataclasses import dataclass

from epicore.syntax.kinds import VARIABLE, VARIABLES
from epicore.syntax.parser import split_qualifiers
from epicore.syntax.scanner import split_at_comma


@dataclass(frozen=True)
class Setting:
    """A command, cut into the words before its columns, the columns, and the words after."""

    before: str
    columns: tuple[str, ...]
    after: str
    # Whether it also bears on values that a later step puts in the column.
    is_about_values: bool = False

    def write(self, columns: Sequence[str]) -> str:
        return f"{self.before} {' '.join(map(VARIABLE.write, columns))}{self.after}"


def as_setting(name: str, text: str) -> Setting | None:
    """`text` is what follows the step's name."""
    head, options = split_at_comma(text)
    if name == "mvdecode" and not split_qualifiers(head)[1]:
        columns = VARIABLES.check(VARIABLES.read(head), "The list of columns")
        return Setting(name, columns, f",{options}", is_about_values=True)
    return None
