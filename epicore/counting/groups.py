"""What to call the rows and columns of a table, in the user's own words where there are any."""

from dataclasses import dataclass, replace
from math import isnan

from epicore.data.answers import as_yes_no
from epicore.data.categories import plain
from epicore.data.coding import Coding
from epicore.data.ordering import as_number
from epicore.errors import listed, quoted
from epicore.syntax.declaration import Request


@dataclass(frozen=True)
class Group:
    """One side of the outcome or of the exposure."""

    role: str
    # The user's word for it ("Placebo"), or failing that how the data mark it ("smokes = 0").
    word: str = ""
    mark: str = ""

    @property
    def heading(self) -> str:
        return f"{self.word} ({self.role.lower()})" if self.word else self.role

    @property
    def name(self) -> str:
        """The user's name for the group, in quotes, or nothing."""
        return quoted(self.word or self.mark) if self.word or self.mark else ""

    @property
    def people(self) -> str:
        """The group in a sentence."""
        return f"the {self.name} group" if self.name else f"the {self.role.lower()}"


@dataclass(frozen=True)
class Groups:
    cases: Group
    noncases: Group
    exposed: Group
    unexposed: Group

    @property
    def of_outcome(self) -> str:
        """The words that follow "risk" or "odds" in a sentence, if there are any."""
        return f" of {self.cases.name}" if self.cases.name else ""


def name_groups(
    request: Request,
    outcome: Coding | None = None,
    exposure: Coding | None = None,
    noncases: str = "Noncases",
) -> Groups:
    found = [*name_sides(outcome, "Cases", noncases), *name_sides(exposure, "Exposed", "Unexposed")]
    words = [plain(word).strip() for word in request["labels"] or [""] * 4]
    return Groups(*(replace(g, word=word or g.word) for g, word in zip(found, words, strict=True)))


def name_sides(coding: Coding | None, yes: str, no: str) -> tuple[Group, Group]:
    if coding is None or coding.is_typed_indicator:
        return Group(yes), Group(no)
    found = coding.column.categories
    groups = []
    for role, side in ((yes, coding.yes), (no, coding.no)):
        labels = found.labels(side[:5])
        text = listed(labels, most=4, joiner="or")
        # "Yes" or "1" says nothing until the column is named with it.
        if any(as_yes_no(label) is not None or not isnan(as_number(label)) for label in labels):
            groups.append(Group(role, mark=f"{coding.column.name} = {text}"))
        else:
            groups.append(Group(role, word=text))
    return groups[0], groups[1]
