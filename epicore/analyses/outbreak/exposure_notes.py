"""The notes of a table of many exposures."""

from epicore.analyses.outbreak.comparisons import Exposure
from epicore.dataset.exclusions import Footnote
from epicore.dataset.levels import Levels
from epicore.dataset.notes import Caution
from epicore.dataset.records import Records
from epicore.errors import counted, listed, quoted
from epicore.presentation.trend import order_notes


class Remarks:
    """Gathers the exposures' notes, saying once what many of them share."""

    def __init__(self, shared: Records) -> None:
        self.shared = shared
        self.skipped: dict[str, str] = {}
        # By the words that follow the column's name, and whether the paper table repeats them.
        self.codings: dict[tuple[str, bool], list[str]] = {}
        self.others: list[str] = []
        self.zeros: list[str] = []

    def take(self, exposure: Exposure, own: Records) -> None:
        name, grouping = quoted(exposure.counts.column.name), exposure.counts.grouping
        for note in own.notes:
            if note.startswith(f"In {name}, ") and "means" in note:
                coding = note.removeprefix(f"In {name}, "), isinstance(note, Footnote)
                self.codings.setdefault(coding, []).append(name)
            elif note not in self.shared.notes:
                self.others.append(note)
        self.zeros += [quoted(exposure.term(row)) for row in exposure.compared if row.has_zero]
        if isinstance(grouping, Levels) and len(grouping) > 2:
            unordered = (
                f"The categories of {name} are in no known order, so there is no trend test."
            )
            self.others.append(grouping.note if exposure.trend else unordered)
            self.others += order_notes(grouping)

    def warning(self) -> list[str]:
        """For under the headline, which may blame the wrong food if the right one is absent."""
        if not self.skipped:
            return []
        names = listed(map(quoted, self.skipped))
        return [
            f"{counted(len(self.skipped), 'column')} could not be analysed: {names}. "
            "The notes say why."
        ]

    def sentences(self) -> tuple[str, ...]:
        one_coding = len(self.codings) == 1
        codings = (
            (Footnote if is_footnote else str)(
                f"In {'every exposure' if one_coding else listed(names, len(names))}, {rest}"
            )
            for (rest, is_footnote), names in self.codings.items()
        )
        zeros = (
            f"A cell is zero for {listed(self.zeros)}, and nothing was added to it: a ratio may be "
            "0, infinite or missing."
        )
        return (
            *map(Caution, self.skipped.values()),
            *([zeros] if self.zeros else []),
            *codings,
            *self.others,
        )
