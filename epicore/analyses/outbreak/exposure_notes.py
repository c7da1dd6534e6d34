"""The notes of a table of many exposures."""

from epicore.analyses.outbreak.comparisons import Exposure
from epicore.dataset.levels import Levels
from epicore.dataset.records import Records
from epicore.messages import Message, Note, listed, msg, note, plural, quoted, warning
from epicore.presentation.trend import order_notes


class Remarks:
    """Gathers the exposures' notes, saying once what many of them share."""

    def __init__(self, shared: Records) -> None:
        self.shared = shared
        self.skipped: dict[str, Message] = {}
        # The columns that share each note on a coding, in which their name is left blank.
        self.codings: dict[Note, list[Message]] = {}
        self.others: list[Note] = []
        self.zeros: list[Message] = []

    def take(self, exposure: Exposure, own: Records) -> None:
        name, grouping = quoted(exposure.counts.column.name), exposure.counts.grouping
        for each in own.notes:
            if each.code in ("coding", "merged-coding") and each.values["name"] == name:
                self.codings.setdefault(each.with_values(name=""), []).append(name)
            elif each not in self.shared.notes:
                self.others.append(each)
        self.zeros += [quoted(exposure.term(row)) for row in exposure.compared if row.has_zero]
        if isinstance(grouping, Levels) and len(grouping) > 2:
            unordered = note(
                "no-order",
                msg(
                    "The categories of {name} are in no known order, so there is no trend test.",
                    name=name,
                ),
            )
            self.others.append(grouping.note if exposure.trend else unordered)
            self.others += order_notes(grouping)

    def warning(self) -> list[Message]:
        """For under the headline, which may blame the wrong food if the right one is absent."""
        if not self.skipped:
            return []
        names = listed(map(quoted, self.skipped))
        return [
            plural(
                "{count} column could not be analysed: {names}. The notes say why.",
                "{count} columns could not be analysed: {names}. The notes say why.",
                len(self.skipped),
                names=names,
            )
        ]

    def notes(self) -> tuple[Note, ...]:
        one_coding = len(self.codings) == 1
        codings = (
            coding.with_values(
                name=msg("every exposure") if one_coding else listed(names, len(names))
            )
            for coding, names in self.codings.items()
        )
        zeros = note(
            "zero-cell",
            msg(
                "A cell is zero for {exposures}, and nothing was added to it: a ratio may be 0, "
                "infinite or missing.",
                exposures=listed(self.zeros),
            ),
        )
        skipped = (warning("exposure-skipped", each) for each in self.skipped.values())
        return (*skipped, *([zeros] if self.zeros else []), *codings, *self.others)
