"""What to call the rows and columns of a table, in the user's own words where there are any."""

from dataclasses import dataclass, replace

from epicore.dataset.categories import plain
from epicore.dataset.coding import Coding
from epicore.dataset.column import Column
from epicore.dataset.side_names import SideName, name_side
from epicore.errors import quoted
from epicore.presentation.speech import (
    as_topic,
    capital,
    outcome_noun,
    side_label,
    spoken,
    those_with,
)
from epicore.syntax.declaration import Request


@dataclass(frozen=True)
class Group:
    """One side of the outcome or of the exposure."""

    role: str
    # The user's word for it, such as "Placebo", from the data or from the command.
    word: str = ""
    # None if no column holds the group.
    side: SideName | None = None

    @classmethod
    def of(cls, role: str, side: SideName) -> "Group":
        return cls(role, side.values if side.is_word else "", side)

    @property
    def title(self) -> str:
        """That of its column, if it has one."""
        return self.side.title if self.side else ""

    @property
    def mark(self) -> str:
        """How the data mark it, as in "smokes = 0"."""
        return f"{self.side.title} = {self.side.values}" if self.side else ""

    @property
    def heading(self) -> str:
        return f"{self.word} ({self.role.lower()})" if self.word else self.role

    @property
    def name(self) -> str:
        """The user's name for the group, in quotes, or nothing."""
        return quoted(self.word or self.mark) if self.word or self.mark else ""

    @property
    def _is_yes(self) -> bool:
        return self.role in ("Cases", "Exposed", "First group")

    @property
    def people(self) -> str:
        """The group in a sentence."""
        if self.word or not self.side:
            return f"the {self.word} group" if self.word else f"the {self.role.lower()}"
        if self.side.is_plain:
            return those_with(self.side.title, has=self._is_yes)
        return f"those with {spoken(self.side.title)} {self.side.values}"

    @property
    def label(self) -> str:
        """The group in a paper table."""
        if self.word or not self.side:
            return self.word or self.role
        if self.side.is_plain:
            return side_label(self.side.title, has=self._is_yes)
        return capital(f"{spoken(self.side.title)} {self.side.values}")

    @property
    def noun(self) -> str:
        """What cases have, or nothing if there is no word for it."""
        return outcome_noun(self.word or (self.side.in_brief if self.side else ""))

    def after(self, preposition: str) -> str:
        """The noun as it follows "risk" or "odds ratios", or nothing if there is none."""
        return f" {preposition} {self.noun}" if self.noun else ""


@dataclass(frozen=True)
class Groups:
    cases: Group
    noncases: Group
    exposed: Group
    unexposed: Group

    @property
    def of_outcome(self) -> str:
        """The words that follow "risk" or "odds" in a sentence, if there are any."""
        return self.cases.after("of")

    @property
    def cases_word(self) -> str:
        """For a heading such as "Ill/total"."""
        return {"illness": "ill", "death": "deaths"}.get(self.cases.noun, "cases")

    @property
    def exposure(self) -> str:
        return as_topic(self.exposed.title) or "exposure"

    @property
    def has_controls(self) -> bool:
        return self.noncases.role == "Controls"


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
    return (
        Group.of(yes, name_side(coding.column, coding.yes)),
        Group.of(no, name_side(coding.column, coding.no, is_yes=False)),
    )


def name_event(column: Column, coding: Coding | None) -> Group:
    """The cases of an outcome. With no coding, the column counts them, and its title names them."""
    side = name_side(column, coding.yes) if coding else SideName(column.title, is_plain=True)
    return Group.of("Cases", side)
