"""What the library hands back: a result, or a report of several."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, fields, replace
from os import PathLike
from pathlib import Path
from types import MappingProxyType
from typing import TYPE_CHECKING, Any

import pandas as pd

from epicore.dataset.printable import printable
from epicore.errors import InputError
from epicore.export import FORMATS, Document, Item, export, to_text
from epicore.export.html import TABLE_CSS, findings_html
from epicore.figures import draw
from epicore.figures.images import figure_file
from epicore.figures.style import GraphStyle
from epicore.io.input_files import refuse_overwriting
from epicore.messages import ENGLISH, listed, msg, quoted, speaking
from epicore.presentation.findings import Findings
from epicore.presentation.rounding import Display

if TYPE_CHECKING:
    from plotly.graph_objects import Figure

_PRINTED_ROWS = 60


class _Exportable:
    # The files that it was made from, which it must not be saved over.
    _inputs: tuple[Path, ...]

    def _document(self) -> Document:
        raise NotImplementedError

    def export(
        self, format: str, *, digits: int | None = None, rate_unit: int | None = None, **style: Any
    ) -> bytes:
        """The content of a file: "text", "json", "csv", "xlsx", "docx" or "html".

        `digits` and `rate_unit` (1000 for rates per 1,000) set what Word, Excel and HTML show.
        docs/exports.md lists the options of style, such as `appendix=False`.
        """
        if format not in FORMATS:
            raise InputError(
                msg(
                    "The format must be {formats}, not {format}.",
                    formats=listed(FORMATS, joiner="or"),
                    format=quoted(format),
                )
            )
        document = self._document()
        given: dict[str, Any] = {
            n: v
            for n, v in (style | {"digits": digits, "rate_unit": rate_unit}).items()
            if v is not None
        }
        look = {name: given.pop(name) for name in ("title", "labels") if name in given}
        if unknown := set(given) - {field.name for field in fields(Display)}:
            raise InputError(msg("{unknown} is no option of style.", unknown=listed(unknown)))
        return export(
            _titled(replace(document, display=replace(document.display, **given)), **look), format
        )

    def save(
        self,
        path: str | PathLike[str],
        *,
        digits: int | None = None,
        rate_unit: int | None = None,
        **style: Any,
    ) -> None:
        """Write a file, in the format that its ending names."""
        format = format_of(path)
        if format is None:
            endings = listed((known.suffix for known in FORMATS.values()), joiner="or")
            raise InputError(
                msg("The name {path} must end in {endings}.", path=quoted(path), endings=endings)
            )
        content = self.export(format, digits=digits, rate_unit=rate_unit, **style)
        write_file(path, content, self._inputs)


@dataclass(frozen=True, eq=False, repr=False)
class Result(_Exportable):
    """The result of one command. It prints as Stata's output does."""

    # Not public: its form may change between releases.
    findings: Findings
    _inputs: tuple[Path, ...] = ()

    @property
    def r(self) -> Mapping[str, float]:
        """Stata's stored results."""
        return MappingProxyType(self.findings.r)

    @property
    def tables(self) -> Mapping[str, pd.DataFrame]:
        """Copies of the tables, at full precision."""
        return MappingProxyType({table.name: table.frame for table in self.findings.tables})

    @property
    def notes(self) -> tuple[str, ...]:
        """The coding used, the rows left out, and anything that could not be estimated."""
        with speaking(ENGLISH):
            return tuple(dict.fromkeys(map(Display().text, self.findings.notes)))

    @property
    def command(self) -> str:
        """The command that gives this result again."""
        return self.findings.command

    def figure(self, index: int = 0, **style: Any) -> "Figure":
        """One of the graphs as a plotly figure. docs/exports.md lists the style options."""
        plots = self.findings.plots
        if index not in range(len(plots)):
            raise InputError(
                msg(
                    "There is no figure {index}: the result has {number}, from 0.",
                    index=repr(index),
                    number=len(plots),
                )
            )
        known = [field.name for field in fields(GraphStyle)]
        if unknown := set(style) - set(known):
            raise InputError(
                msg(
                    "{unknown} is no style option. They are {known}.",
                    unknown=listed(unknown),
                    known=listed(known, 20),
                )
            )
        return draw(plots[index], GraphStyle(**style), Display(), self.findings.level)

    def save_figure(
        self,
        path: str | PathLike[str],
        index: int = 0,
        *,
        width_mm: float = 170,
        height_mm: float | None = None,
        **style: Any,
    ) -> None:
        """Write a graph as .png (at 300 dpi), .svg, .pdf or .html."""
        format = Path(path).suffix.lower().removeprefix(".")
        content = figure_file(self.figure(index, **style), format, width_mm, height_mm)
        write_file(path, content, self._inputs)

    def _document(self) -> Document:
        return Document((Item(self.findings),))

    def __repr__(self) -> str:
        return printable(to_text(self.findings, most_rows=_PRINTED_ROWS))

    def _repr_html_(self) -> str:
        body = findings_html(self.findings, Display(digits=4), _PRINTED_ROWS)
        return f"<style>{TABLE_CSS}</style>{body}"


@dataclass(frozen=True, eq=False, repr=False)
class Report(_Exportable):
    """The results of a do-file, in order."""

    _contents: Document
    _inputs: tuple[Path, ...] = ()

    @property
    def results(self) -> tuple[Result, ...]:
        return tuple(Result(item.findings, self._inputs) for item in self._contents.items)

    def _document(self) -> Document:
        return self._contents

    def __repr__(self) -> str:
        return "\n\n".join(map(repr, self.results))


def _titled(document: Document, title: object = "", labels: object = None) -> Document:
    """The title is a report's own, or that of a single result's table."""
    if not isinstance(labels, Mapping | None):
        raise InputError(msg('labels must map our words to yours, as in {{"Exposed": "Ate"}}.'))
    own = {str(ours): str(text) for ours, text in (labels or {}).items()}
    items = [replace(item, labels={**item.labels, **own}) for item in document.items]
    if document.title:
        return replace(document, items=tuple(items), title=str(title) or document.title)
    return replace(document, items=(replace(items[0], title=str(title)),))


def format_of(path: str | PathLike[str]) -> str | None:
    """The export format that a file name's ending stands for."""
    ending = Path(path).suffix.lower()
    return next((name for name, known in FORMATS.items() if known.suffix == ending), None)


def inputs_of(*made: Result | Report) -> tuple[Path, ...]:
    return tuple(path for each in made for path in each._inputs)


def write_file(path: str | PathLike[str], content: bytes, inputs: Iterable[Path]) -> None:
    """Every file that the library writes goes through here, and is never one of `inputs`."""
    refuse_overwriting(path, inputs)
    try:
        Path(path).write_bytes(content)
    except OSError as error:
        raise InputError(
            msg(
                "{path} cannot be written: {strerror}.",
                path=quoted(path, 200),
                strerror=error.strerror,
            )
        ) from None
