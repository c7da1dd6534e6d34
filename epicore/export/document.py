"""What an exporter writes: one result, or a report of several."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from epicore.figures import draw
from epicore.figures.style import GraphStyle
from epicore.messages import Text, listed, msg
from epicore.presentation.findings import Findings
from epicore.presentation.rounding import Display
from epicore.version import VERSION

if TYPE_CHECKING:
    from plotly.graph_objects import Figure

PROGRAM = f"EpiTables {VERSION}"


@dataclass(frozen=True, eq=False)
class Item:
    findings: Findings
    title: Text = ""
    # By the position of the plot.
    styles: Mapping[int, GraphStyle] = field(default_factory=dict)
    # The plots to show, or None for all.
    plots: tuple[int, ...] | None = None
    # The user's words for the paper table's headings and labels, by ours in English.
    labels: Mapping[str, str] = field(default_factory=dict)

    @property
    def table_title(self) -> Text:
        paper = self.findings.paper
        return self.title or (paper.title if paper else self.findings.title)

    @property
    def heading(self) -> Text:
        return self.title or self.findings.title

    def figures(self, display: Display) -> list["Figure"]:
        plots, level = self.findings.plots, self.findings.level
        chosen = range(len(plots)) if self.plots is None else self.plots
        return [draw(plots[at], self.styles.get(at, GraphStyle()), display, level) for at in chosen]


@dataclass(frozen=True, eq=False)
class Document:
    """A report has a title, and a single result has none."""

    items: tuple[Item, ...]
    title: Text = ""
    display: Display = field(default_factory=Display)
    # The data file and its number of rows.
    source: Text = ""

    @property
    def methods(self) -> list[Text]:
        """The sentences of a paragraph on the methods that were really used."""
        said: list[Text] = (
            [msg("The data were from {source}.", source=self.source)] if self.source else []
        )
        said += dict.fromkeys(sentence for item in self.items for sentence in item.findings.methods)
        levels = sorted(
            {
                item.findings.level
                for item in self.items
                if any("lower" in table.columns for table in item.findings.tables)
            }
        )
        if levels:
            percents = listed((msg("{number}%", number=level) for level in levels), joiner="or")
            said.append(msg("Confidence intervals were at the {level} level.", level=percents))
        return [*said, msg("Calculations were made with {program}.", program=PROGRAM)]
