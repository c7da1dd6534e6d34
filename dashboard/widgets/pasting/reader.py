"""What the readers of both shapes share: the user's answers, the totals and the account given."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

from dashboard.widgets.pasting.block import number, without_share
from dashboard.widgets.pasting.headings import Vocabulary
from dashboard.widgets.pasting.layout import TOTAL, UNUSED, Layout, Row, Terms
from epicore import InputError
from epicore.messages import Message, Text, as_label, listed, msg, quoted

# Among the answers, this key has every heading asked about.
ASK_ALL = "ask"
_ANYWAY = as_label(msg("Use the counts, not the totals"))


class Question(Exception):
    """The paste can go on once `key` is answered with one of the `choices`."""

    def __init__(self, key: str, text: Text, choices: Sequence[str]) -> None:
        super().__init__(text)
        self.key, self.text, self.choices = key, text, list(choices)


@dataclass(frozen=True)
class Heading:
    # "row" or "column".
    side: str
    at: int
    text: str
    meaning: Terms
    is_answered: bool = False

    @property
    def key(self) -> str:
        return f"{self.side} {self.at} {self.text}"

    @property
    def shown(self) -> Message:
        name = quoted(self.text) if self.text else self.at + 1
        return (
            msg("row {name}", name=name) if self.side == "row" else msg("column {name}", name=name)
        )

    def question(self, choices: Sequence[str]) -> Question:
        return Question(
            self.key, msg("What is {place} of the pasted table?", place=self.shown), choices
        )


@dataclass
class Reader:
    layout: Layout
    answers: Mapping[str, str]
    # Whether the table has the title of one of ours.
    is_ours: bool = False
    notes: list[Text] = field(default_factory=list)
    # Whether a heading or a sum decided anything, which the user may overrule.
    has_judged: bool = False

    @cached_property
    def vocabulary(self) -> Vocabulary:
        return Vocabulary(self.layout)

    @property
    def asks_all(self) -> bool:
        return ASK_ALL in self.answers

    def say(self, note: Text) -> None:
        if note not in self.notes:
            self.notes.append(note)

    def say_how_read(self, meanings: Iterable[tuple[Heading, Text]]) -> None:
        told = (
            msg("{place} as {meaning}", place=heading.shown, meaning=quoted(meaning))
            for heading, meaning in meanings
        )
        self.say(msg("Read {headings}.", headings=listed(told)))

    def headings(self, side: str, texts: Sequence[str], *, ours: bool = False) -> list[Heading]:
        """If `ours`, only the page's own words count: a user may have called cases "Alive"."""
        vocabulary = Vocabulary(self.layout, names_only=True) if ours else self.vocabulary
        labels = {column.heading: column.meaning for column in self.layout.columns}
        is_y_or_n = {"y", "n"} <= {text.casefold() for text in texts}
        found = []
        for at, text in enumerate(texts):
            meaning = vocabulary.meaning("no" if is_y_or_n and text.casefold() == "n" else text)
            is_doubtful = self.asks_all or (text.endswith("1") and f"{text[:-1]}2" in texts)
            if is_doubtful and TOTAL not in meaning and UNUSED not in meaning:
                meaning = frozenset()
            if answer := self.answers.get(Heading(side, at, text, meaning).key):
                meaning = labels.get(answer, frozenset([answer]))
            found.append(Heading(side, at, text, meaning, bool(answer)))
        return found

    def leave_out(self, headings: Sequence[Heading]) -> None:
        if headings:
            self.say(
                msg("Left out: {headings}.", headings=listed(heading.shown for heading in headings))
            )

    def count(self, text: str) -> str:
        if without_share(text) != text:
            self.say(msg("Percentages in brackets were left out."))
        return without_share(text)

    def settle(self, row: Row, totals: Sequence[tuple[Terms, str, Text]]) -> None:
        """Checks each total (its terms, text and place), or takes a lacking cell from it."""
        for terms, text, place in totals:
            parts = [column for column in self.layout.needed if terms <= column.meaning]
            lacking = [column for column in parts if column.name not in row]
            given = [row[column.name] for column in parts if column.name in row]
            if len({column.unit for column in parts}) != 1 or not text:
                continue
            if not lacking:
                self.check(given, text, place)
            elif len(lacking) == 1 and given:
                total, rest = number(without_share(text)), sum_of(given)
                if total is None or rest is None or total < rest:
                    raise InputError(
                        msg(
                            "The total of {place}, {text}, is less than its counts.",
                            text=quoted(text),
                            place=place,
                        )
                    )
                row[lacking[0].name] = f"{total - rest:.12g}"
                self.say(
                    msg("{label} was worked out from the total.", label=quoted(lacking[0].label))
                )

    def check(self, parts: Sequence[str], total: str, place: Text) -> None:
        if (found := sum_of(parts)) is None:
            self.say(msg("Some totals could not be checked, and were left out."))
        elif adds_up(parts, total):
            self.say(msg("The totals were checked and left out."))
        elif self.answers.get("totals") == _ANYWAY:
            self.say(msg("Some totals do not add up. The counts were used."))
        else:
            text = msg(
                "The totals do not add up. The total of {place} is {total}, but its counts add up "
                "to {found:,.12g}.",
                place=place,
                total=quoted(total),
                found=found,
            )
            raise Question("totals", text, [_ANYWAY])


def sum_of(texts: Sequence[str]) -> float | None:
    numbers = [number(without_share(text)) for text in texts]
    return None if None in numbers else sum(filter(None, numbers))


def adds_up(parts: Sequence[str], total: str) -> bool:
    """Amounts with decimals may each have been rounded."""
    found, stated = sum_of(parts), sum_of([total])
    if found is None or stated is None:
        return False
    decimals = [f"{sum_of([text]):.12g}".partition(".")[2] for text in (*parts, total)]
    most = max(map(len, decimals))
    return abs(found - stated) <= (0.5 * len(decimals) * 10.0**-most if most else 0)
