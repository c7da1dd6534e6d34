"""Which steps say what a column means, and so belong before the steps that use it."""

from collections.abc import Sequence
from dataclasses import dataclass

from epicore.messages import msg
from epicore.steps.labels import split_label
from epicore.syntax.kinds import VARIABLE, VARIABLES
from epicore.syntax.parser import split_qualifiers
from epicore.syntax.scanner import split_at_comma, unquote, words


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
    if name == "accept" and not head.strip():
        return Setting(f"accept,{options}", (), "")
    if name in ("mvdecode", "meaning", "accept", "shorten") and not split_qualifiers(head)[1]:
        columns = VARIABLES.check(VARIABLES.read(head), msg("The list of columns"))
        after = f",{options}" if options else ""
        return Setting(name, columns, after, is_about_values=name == "mvdecode")
    if name == "rename" and not options and len(pair := words(head)) == 2 and pair[0][0] != "(":
        return Setting(name, (unquote(pair[0]),), f" {pair[1]}")
    return _label(text) if name == "label" else None


def _label(text: str) -> Setting | None:
    part, typed, options = split_label(text)
    if part == "define":
        return Setting(f"label {text.strip()}", (), "")
    if part == "variable" and not options:
        return Setting("label variable", (unquote(typed[0]),), f" {' '.join(typed[1:])}".rstrip())
    if part == "values" and len(typed) > 1 and not options:
        columns = tuple(map(unquote, typed[:-1]))
        return Setting("label values", columns, f" {typed[-1]}", is_about_values=True)
    return None
