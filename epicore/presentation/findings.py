"""What an analysis found: plain numbers and messages, with no formatting.

Analyses build `Findings`; figures, exporters and the dashboard read them. Any text here may
hold a user's label, so every reader treats it as text and never as markup.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import pandas as pd

from epicore.dataset.doubts import Question
from epicore.messages import Message, Note, Text, english, msg, msg_in
from epicore.presentation.paper import PaperTable
from epicore.presentation.plots import Plot
from epicore.presentation.quantities import Kind, Quantity, has_width

__all__ = ["Findings", "Headline", "Kind", "Quantity", "Table", "has_width"]

# Those of the columns that many tables share. Any other column needs a heading of its own.
_HEADINGS: dict[str, Text] = {
    "term": msg("Term"),
    "estimate": msg("Estimate"),
    "method": msg("Method"),
    "weight": msg("Weight"),
    "statistic": "χ²",
    "df": msg_in("degrees of freedom", "df"),
    "p": "p",
    "use": msg("When to use"),
    "cases": msg("Cases"),
    "total": msg("Total"),
    "count": msg("Count"),
    "percent": msg("Percent"),
    "exposed": msg("Exposed"),
    "unexposed": msg("Unexposed"),
    "mean": msg("Mean"),
    "median": msg("Median"),
    "minimum": msg("Minimum"),
    "maximum": msg("Maximum"),
    "missing": msg("Missing"),
    "group": msg("Group"),
    "level": msg("Level"),
    "observed": msg("Observed"),
    "expected": msg("Expected"),
    "population": msg("Population"),
    "N": "N",
    "cumulative": msg("Cumulative"),
    "q1": msg("Lower quartile"),
    "q3": msg("Upper quartile"),
    "label": msg("Label"),
    "holds": msg("Holds"),
    "distinct": msg("Distinct"),
    "values": msg("Values"),
    "row": msg("Row"),
    "reason": msg("Reason"),
    "note": msg("Note"),
    "coverage": msg("Coverage"),
    "sensitivity": msg("Sensitivity"),
    "specificity": msg("Specificity"),
    "coefficients": msg("Coefficients"),
    "command": msg("Command"),
}


@dataclass(frozen=True, eq=False)
class Table:
    """A frame of plain numbers and labels, with what is needed to show it.

    `kinds` names every one of `columns`. Columns named `estimate`, `lower` and `upper` are
    shown as one cell where a journal would; columns named `term` and `method` hold the row's
    label and its method. A NaN is a blank or a dash, never a zero.
    """

    name: str
    title: Text
    columns: Mapping[str, Any]
    kinds: Mapping[str, Kind]
    headings: Mapping[str, Text] = field(default_factory=dict)
    row_kinds: Sequence[Kind] = ()
    # The last rows sum up the others: they stand out, and survive when the table is cut short.
    summary_rows: int = 0
    # Part of the comparison of methods, which the dashboard shows in a view of its own.
    comparison: bool = False

    def __len__(self) -> int:
        return len(next(iter(self.columns.values())))

    def heading(self, column: str) -> Text:
        return self.headings[column] if column in self.headings else _HEADINGS[column]

    @property
    def frame(self) -> pd.DataFrame:
        """A copy for programs, whose labels are in English."""
        return pd.DataFrame(
            {
                name: [str(english(cell)) for cell in cells]
                if self.kinds[name] is Kind.TEXT
                else cells
                for name, cells in self.columns.items()
            }
        )


@dataclass(frozen=True)
class Headline:
    """The one figure a reader looks for first. Without an interval, its limits are None."""

    label: Text
    value: float
    lower: float | None = None
    upper: float | None = None
    kind: Kind = Kind.RATIO


@dataclass(frozen=True, eq=False)
class Findings:
    """Everything that one command found."""

    title: Text = ""
    r: Mapping[str, float] = field(default_factory=dict)
    tables: tuple[Table, ...] = ()
    notes: tuple[Note, ...] = ()
    headline: Headline | None = None
    # Whole sentences. The first reads the headline.
    reading: tuple[Message, ...] = ()
    plots: tuple[Plot, ...] = ()
    # Whole sentences in the past tense, for footnotes and a report's methods paragraph.
    methods: tuple[Message, ...] = ()
    # Zero or small cells make the large-sample methods doubtful, and exact ones are on offer.
    sparse: bool = False
    paper: PaperTable | None = None
    # These two are filled in from the request, once the analysis has returned.
    level: float = 95.0
    command: str = ""

    @property
    def warnings(self) -> list[Note]:
        return [each for each in self.notes if each.is_warning]

    @property
    def questions(self) -> list[Question]:
        """The warnings that an answer from the user would take away."""
        return [note for note in self.notes if isinstance(note, Question)]

    def plus(self, more: "Findings") -> "Findings":
        """These findings followed by some more, whose headline takes over if they have one."""
        return replace(
            self,
            r={**self.r, **more.r},
            tables=(*self.tables, *more.tables),
            notes=(*self.notes, *more.notes),
            headline=more.headline or self.headline,
            reading=(*more.reading, *self.reading[1:])
            if more.headline
            else (*self.reading, *more.reading),
            plots=(*self.plots, *more.plots),
            methods=(*self.methods, *more.methods),
        )
