"""What an exporter writes: one result, or a report of several."""

import html
import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

from epicore.dataset.exclusions import RowChange
from epicore.figures import draw
from epicore.figures.style import GraphStyle
from epicore.messages import Note, Severity, Text, listed, msg
from epicore.presentation.findings import Findings, Kind, Quantity
from epicore.presentation.paper import Line, PaperTable
from epicore.presentation.rounding import Display
from epicore.version import VERSION

if TYPE_CHECKING:
    from plotly.graph_objects import Figure

_NUMBERED = re.compile(r"(?i)(supplementary )?(tab(le(au)?|el+[ae]|la|\.)|cuadro)\s*[A-Z]?\d")
PROGRAM = f"EpiTables {VERSION}"
# The notes that tell how the data were prepared, in the order in which Methods has them.
_PREPARING = ("joined", "excluded-by-step", "collapsed")


class Passage(NamedTuple):
    """A heading or a paragraph of the user's own, before the item at this place."""

    place: int
    text: str
    is_heading: bool = False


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
    shows_table: bool = True

    @property
    def table_title(self) -> Text:
        paper = self.findings.paper
        return self.title or (paper.title if paper else self.findings.title)

    @property
    def heading(self) -> Text:
        return self.title or self.findings.title

    def figures(self, display: Display, most: int | None = None) -> list["Figure"]:
        plots, level = self.findings.plots, self.findings.level
        chosen = range(len(plots)) if self.plots is None else self.plots
        return [
            draw(plots[at], self.styles.get(at, GraphStyle()), display, level)
            for at in chosen[:most]
        ]


@dataclass(frozen=True, eq=False)
class Document:
    """A report has a title, and a single result has none."""

    items: tuple[Item, ...]
    title: Text = ""
    display: Display = field(default_factory=Display)
    # The data file and its number of rows.
    source: Text = ""
    passages: tuple[Passage, ...] = ()

    def passages_before(self, place: int) -> list[Passage]:
        """Those after the last item are before its number of items."""
        return [each for each in self.passages if each.place == place]

    @cached_property
    def preparation(self) -> list[Note]:
        """In a report, the joins and exclusions that lie behind every result that has any."""
        each = [[n for n in item.findings.notes if n.code in _PREPARING] for item in self.items]
        first, *others = [notes for notes in each if notes] or [[]]
        shared = [n for n in dict.fromkeys(first) if all(n in notes for notes in others)]
        return [n for n in shared if n.severity is Severity.FOOTNOTE] if self.title else []

    def as_printed(self, item: Item) -> Item:
        """Without the footnotes that Methods has."""
        if (paper := item.findings.paper) is None:
            return item
        paper = replace(
            paper, footnotes=[each for each in paper.footnotes if each not in self.preparation]
        )
        return replace(item, findings=replace(item.findings, paper=paper))

    @property
    def flow(self) -> Item | None:
        """The flow of participants, if any step changed the number of rows."""
        steps = [n for n in self.preparation if isinstance(n, RowChange) and n.before != n.after]
        if not steps:
            return None
        lines = [Line(msg("Rows read"), ["", Quantity(steps[0].before, Kind.COUNT)])]
        for step in steps:
            change = msg(
                "{sign}{number}",
                sign="+" if step.after > step.before else "−",
                number=abs(step.after - step.before),
            )
            lines.append(Line(step, [change, Quantity(step.after, Kind.COUNT)], "level"))
        lines.append(
            Line(msg("Rows analysed"), ["", Quantity(steps[-1].after, Kind.COUNT)], "summary")
        )
        return Item(
            Findings(
                paper=PaperTable(
                    msg("Flow of participants"), ["", msg("Change"), msg("Rows")], lines
                )
            )
        )

    @property
    def methods(self) -> list[Text]:
        """The sentences of a paragraph on the methods that were really used."""
        said: list[Text] = (
            [msg("The data were from {source}.", source=self.source)] if self.source else []
        )
        notes = dict.fromkeys(n for item in self.items for n in item.findings.notes)
        said += [*self.preparation, *(n for n in notes if n.code == "definition")]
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


def is_numbered(item: Item) -> bool:
    """A title of the user's own may have its number already, in any language."""
    return isinstance(item.title, str) and bool(_NUMBERED.match(item.title))


def take_title(figure: "Figure") -> str:
    """In a paper, a figure's title goes in its caption."""
    figure.update_layout(
        title_text="", height=figure.layout.height - figure.layout.margin.t + 12, margin_t=12
    )
    return html.unescape(figure.layout.meta["caption"])
