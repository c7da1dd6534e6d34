"""What an exporter writes: one result, or a report of several."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from epicore.data.categories import plain
from epicore.errors import listed
from epicore.figures import draw
from epicore.figures.style import GraphStyle
from epicore.findings import Findings
from epicore.findings.rounding import Display
from epicore.version import VERSION

if TYPE_CHECKING:
    from plotly.graph_objects import Figure

PROGRAM = f"EpiTables {VERSION}"


@dataclass(frozen=True, eq=False)
class Item:
    findings: Findings
    title: str = ""
    # By the position of the plot.
    styles: Mapping[int, GraphStyle] = field(default_factory=dict)
    # The plots to show, or None for all.
    plots: tuple[int, ...] | None = None
    # The user's words for the paper table's headings and labels, by ours.
    labels: Mapping[str, str] = field(default_factory=dict)

    @property
    def table_title(self) -> str:
        paper = self.findings.paper
        return self.title or (paper.title if paper else self.findings.title)

    @property
    def heading(self) -> str:
        return self.title or self.findings.title

    def figures(self, display: Display) -> list["Figure"]:
        plots, level = self.findings.plots, self.findings.level
        chosen = range(len(plots)) if self.plots is None else self.plots
        return [draw(plots[at], self.styles.get(at, GraphStyle()), display, level) for at in chosen]


@dataclass(frozen=True, eq=False)
class Document:
    """A report has a title, and a single result has none."""

    items: tuple[Item, ...]
    title: str = ""
    display: Display = field(default_factory=Display)
    # The data file and its number of rows.
    source: str = ""

    @property
    def methods(self) -> str:
        """A paragraph on the methods that were really used."""
        used = dict.fromkeys(sentence for item in self.items for sentence in item.findings.methods)
        levels = sorted(
            {
                item.findings.level
                for item in self.items
                if any("lower" in table.frame for table in item.findings.tables)
            }
        )
        if levels:
            used[
                "Confidence intervals were at the "
                f"{listed((f'{plain(level)}%' for level in levels), joiner='or')} level."
            ] = None
        source = [f"The data were from {self.source}."] * bool(self.source)
        return " ".join([*source, *used, f"Calculations were made with {PROGRAM}."])
