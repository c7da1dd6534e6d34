"""What to call the rows and columns of a table, in the user's own words where there are any."""

from dataclasses import dataclass, replace
from math import isnan

from epicore.counting.speech import as_topic, capital, outcome_noun, side_label, spoken, those_with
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
    # That of its column.
    title: str = ""

    @property
    def heading(self) -> str:
        return f"{self.word} ({self.role.lower()})" if self.word else self.role

    @property
    def name(self) -> str:
        """The user's name for the group, in quotes, or nothing."""
        return quoted(self.word or self.mark) if self.word or self.mark else ""

    @property
    def _answer(self) -> str:
        """The title of the column, if the group is just its yes or its no."""
        title, _, value = self.mark.rpartition(" = ")
        answers = (
            as_yes_no(each) is not None or each in ("0", "1") for each in value.split(" or ")
        )
        is_plain = (
            all(answers) and (as_yes_no(value.split(" or ")[0]) or value == "1") == self._is_yes
        )
        return title if is_plain and not self.word else ""

    @property
    def _is_yes(self) -> bool:
        return self.role in ("Cases", "Exposed", "First group")

    @property
    def _valued(self) -> str:
        title, _, value = self.mark.rpartition(" = ")
        return f"{spoken(title)} {value}"

    @property
    def people(self) -> str:
        """The group in a sentence."""
        if self.word or not self.mark:
            return f"the {self.word} group" if self.word else f"the {self.role.lower()}"
        return (
            those_with(self._answer, has=self._is_yes)
            if self._answer
            else f"those with {self._valued}"
        )

    @property
    def label(self) -> str:
        """The group in a paper table."""
        if self.word or not self.mark:
            return self.word or self.role
        return side_label(self._answer, has=self._is_yes) if self._answer else capital(self._valued)

    @property
    def noun(self) -> str:
        """What cases have, or nothing if there is no word for it."""
        if self.word or self._answer:
            return outcome_noun(self.word or self._answer)
        return self.mark and self._valued


@dataclass(frozen=True)
class Groups:
    cases: Group
    noncases: Group
    exposed: Group
    unexposed: Group

    @property
    def of_outcome(self) -> str:
        """The words that follow "risk" or "odds" in a sentence, if there are any."""
        return f" of {self.cases.noun}" if self.cases.noun else ""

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
    found = coding.column.categories
    groups = []
    for role, side in ((yes, coding.yes), (no, coding.no)):
        labels = found.labels(side[:5])
        if coding.column.meaning.has_sides and not any(map(isnan, map(as_number, labels))):
            # Bare codes are called by what they were declared to mean.
            answers = coding.column.answers
            said = set() if answers is None else set(answers[side].tolist())
            labels = ["Yes"] if said == {1} else ["No"] if said == {0} else labels
        text = listed(labels, most=4, joiner="or")
        # "Yes" or "1" says nothing until the column is named with it.
        if any(as_yes_no(label) is not None or not isnan(as_number(label)) for label in labels):
            groups.append(
                Group(role, mark=f"{coding.column.title} = {text}", title=coding.column.title)
            )
        else:
            groups.append(Group(role, word=text, title=coding.column.title))
    return groups[0], groups[1]
