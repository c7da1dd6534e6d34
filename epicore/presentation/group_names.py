"""What to call the cases and the exposure groups, in the user's own words where there are any."""

from dataclasses import dataclass, replace
from enum import Enum

from epicore.dataset.categories import plain
from epicore.dataset.coding import Coding
from epicore.dataset.column import Column
from epicore.dataset.side_names import SideName, level_label, name_side
from epicore.messages import Message, Text, msg, quoted
from epicore.syntax.declaration import Request

_LONGEST = 120


class GroupRole(Enum):
    """A group's heading, and its place in a sentence, where the user has no name for it."""

    CASES = msg("Cases"), msg("in the cases")
    NONCASES = msg("Noncases"), msg("in the noncases")
    CONTROLS = msg("Controls"), msg("in the controls")
    EXPOSED = msg("Exposed"), msg("in the exposed")
    UNEXPOSED = msg("Unexposed"), msg("in the unexposed")
    FIRST = msg("First group"), msg("in the first group")
    SECOND = msg("Second group"), msg("in the second group")

    def __init__(self, label: Message, among: Message) -> None:
        self.label, self.among = label, among


@dataclass(frozen=True)
class Group:
    """One side of the outcome or of the exposure."""

    role: GroupRole
    # None if no column holds the group.
    side: SideName | None = None
    # The name that the command gave it, which goes before any other.
    given_name: str = ""

    @property
    def title(self) -> Text:
        """That of its column, if it has one."""
        return self.side.title if self.side else ""

    @property
    def word(self) -> Text:
        """A name that can stand alone, such as "Placebo", or nothing."""
        return self.given_name or (self.side.values if self.side and self.side.is_word else "")

    @property
    def short(self) -> Text:
        """Where the role is plain from its place: "Placebo", or else "Unexposed"."""
        return self.word or self.role.label

    @property
    def heading(self) -> Text:
        """In the full tables: "Placebo (unexposed)"."""
        if not self.word:
            return self.role.label
        return _HEADINGS[self.role](self.word)

    @property
    def label(self) -> Text:
        """In a paper table: "Placebo", "Breastfed: Yes" or "Exposed"."""
        if self.word or not self.side:
            return self.word or self.role.label
        return level_label(self.side.title, self.side.values)

    @property
    def among(self) -> Message:
        """In a sentence, with its preposition, which depends on how the group is named."""
        if self.given_name:
            # Translators: as in "The risk was 2 times as high in the “Placebo” group as in …".
            return msg("in the {name} group", name=quoted(self.given_name, _LONGEST))
        if not self.side:
            return self.role.among
        if self.side.people:
            return among_people(self.side.people)
        return among_level(self.side.title, self.side.values)

    @property
    def outcome(self) -> Text:
        """What the cases have, as it follows "the risk of"."""
        if self.given_name:
            return quoted(self.given_name, _LONGEST)
        if not self.side:
            return msg("the outcome")
        return self.side.phrase or quoted(self.side.in_full, _LONGEST)


_HEADINGS = {
    GroupRole.CASES: lambda name: msg("{name} (cases)", name=name),
    GroupRole.NONCASES: lambda name: msg("{name} (noncases)", name=name),
    GroupRole.CONTROLS: lambda name: msg("{name} (controls)", name=name),
    GroupRole.EXPOSED: lambda name: msg("{name} (exposed)", name=name),
    GroupRole.UNEXPOSED: lambda name: msg("{name} (unexposed)", name=name),
    GroupRole.FIRST: lambda name: msg("{name} (first group)", name=name),
    GroupRole.SECOND: lambda name: msg("{name} (second group)", name=name),
}


def among_people(people: Text) -> Message:
    # Translators: as in "The risk was 2 times as high in those who ate ice cream as in …".
    return msg("in {people}", people=people)


def among_level(title: Text, level: Text) -> Message:
    # Translators: as in "The risk was 2 times as high with “Smoking: Current” as with …".
    return msg("with {level}", level=quoted(level_label(title, level)))


@dataclass(frozen=True)
class Groups:
    cases: Group
    noncases: Group
    exposed: Group
    unexposed: Group

    @property
    def exposure(self) -> Text:
        """What the groups differ by, as it follows "by" in a title."""
        side = self.exposed.side
        return (side.phrase or quoted(side.title, _LONGEST)) if side else msg("exposure")

    @property
    def has_controls(self) -> bool:
        return self.noncases.role is GroupRole.CONTROLS


def name_groups(
    request: Request,
    outcome: Coding | None = None,
    exposure: Coding | None = None,
    noncases: GroupRole = GroupRole.NONCASES,
) -> Groups:
    found = [
        *name_sides(outcome, GroupRole.CASES, noncases),
        *name_sides(exposure, GroupRole.EXPOSED, GroupRole.UNEXPOSED),
    ]
    names = [plain(name).strip() for name in request["labels"] or [""] * 4]
    return Groups(*(replace(g, given_name=name) for g, name in zip(found, names, strict=True)))


def name_sides(coding: Coding | None, yes: GroupRole, no: GroupRole) -> tuple[Group, Group]:
    if coding is None or coding.is_typed_indicator:
        return Group(yes), Group(no)
    return (
        Group(yes, name_side(coding.column, coding.yes)),
        Group(no, name_side(coding.column, coding.no, is_yes=False)),
    )


def name_event(column: Column, coding: Coding | None) -> Group:
    """The cases of an outcome. With no coding, the column counts them, and its title names them."""
    if coding:
        return Group(GroupRole.CASES, name_side(column, coding.yes))
    return Group(
        GroupRole.CASES, SideName(column.title, is_plain=True, phrase=column.meaning.phrase)
    )
