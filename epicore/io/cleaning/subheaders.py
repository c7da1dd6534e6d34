"""Rows under the names that describe the columns: HXL tags, a survey's questions, and units."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from epicore.io.cleaning.column_types import MISSING, tidy
from epicore.io.raw_table import Sheet
from epicore.io.read_options import ReadOptions
from epicore.messages import Note, listed, msg, note, quoted

Row = Sequence[str]

# A number, or a date or a time in figures.
FIGURES = re.compile(r"[-+−]?[\d.,' \xa0\u202f]*\d(?:[eE][-+]?\d+)?|\d+[-/:][-/:.T \d]*\d")
_TAG = re.compile(r"#[a-z]\w*(?: *\+ *\w+)*", re.IGNORECASE)
_IMPORT_ID = re.compile(r"""\{\s*["']ImportId["']""")
_SURVEY_NAMES = {"ResponseId", "ResponseID", "StartDate", "RecordedDate"}
_MEASURE = (
    r"[kmµμunpdc]?(?:g|l|m|mol|iu|u|eq)[²³23]?|mm ?hg|k?cal|kj|kpa|bpm|lbs?|oz|ft|in|inch(?:es)?"
    r"|(?:person[- ]|pack[- ])?(?:years?|yrs?|months?|weeks?|wks?|days?)|y|d|h|hrs?|hours?|s|secs?"
    r"|min(?:ute)?s?|[°º] ?[cf]|deg ?[cf]|%|percent|n|no\.|count|number|units?|cells|copies|beats"
    r"|points|score|(?:kilo)?grams?|(?:centi)?met(?:re|er)s|ans|años|anos|jahre|jours|días|tage"
    r"|(?:x ?)?10\^?\d+|1\.73 ?m[²2]|(?:per )?100[, ]?000|per 1[, ]?000"
)
_UNIT = re.compile(
    rf"(?:in )?(?:{_MEASURE})(?: ?(?:/|per) ?(?:{_MEASURE}))*|\(\D.*\)|\[\D.*\]|\(?[01] ?[/=].*"
    r"|y(?:es)?/no?|[dmy]{1,4}[-/.][dmy]{1,4}[-/.][dmy]{1,4}|hh:mm(?::ss)?",
    re.IGNORECASE,
)
_MOST_ROWS = 3
_KINDS = {
    "import codes": msg("import codes"),
    "questions": msg("questions"),
    "tags": msg("tags"),
    "units": msg("units"),
}


@dataclass(eq=False)
class Subheaders:
    count: int = 0
    labels: dict[int, str] = field(default_factory=dict)
    notes: list[Note] = field(default_factory=list)
    are_found: bool = False

    def describe(self, sheet: Sheet) -> None:
        sheet.notes += self.notes
        sheet.switches |= {"keep_subheaders"} if self.are_found else set()
        sheet.columns = [
            replace(column, label=self.labels[at]) if at in self.labels else column
            for at, column in enumerate(sheet.columns)
        ]


def under_header(rows: Sequence[Row], header: int, options: ReadOptions) -> Subheaders:
    """`header` is the number of the row of names, from 1, or 0 for none."""
    found = _subheaders(rows, header) if header else Subheaders()
    return Subheaders(are_found=found.are_found) if options.keep_subheaders else found


def _subheaders(rows: Sequence[Row], header: int) -> Subheaders:
    found, said = Subheaders(), []
    names = rows[header - 1]
    for at in range(header, min(header + _MOST_ROWS, len(rows) - 1)):
        kind = kind_of_row(names, rows[at], rows[at + 1 :])
        if not kind:
            break
        found.count, found.are_found = found.count + 1, True
        cells = {place: text for place, cell in enumerate(rows[at]) if (text := tidy(cell))}
        said.append(
            msg(
                "row {at} ({kind}, such as {example})",
                at=at + 1,
                kind=_KINDS[kind],
                example=quoted(_example(cells), 30),
            )
        )
        for place, text in cells.items():
            name = tidy(names[place]) if place < len(names) else ""
            if kind == "questions" and text != name:
                found.labels[place] = text
            elif kind == "units" and name and _UNIT.fullmatch(text):
                found.labels[place] = f"{found.labels.get(place, name)} ({text.strip('()[]')})"
    if said:
        found.notes.append(
            note(
                "subheaders",
                msg(
                    "Taken as part of the header: {said}. To count such rows as records, choose "
                    "“Keep rows of units, tags or questions” on the Data page (keep_subheaders).",
                    said=listed(said),
                ),
            )
        )
    return found


def kind_of_row(names: Row, row: Row, below: Sequence[Row]) -> str | None:
    """What a row under these names holds, if it is no record."""
    cells = {at: text for at, cell in enumerate(row) if (text := cell.strip())}
    if not cells:
        return None
    if all(map(_IMPORT_ID.match, cells.values())):
        return "import codes"
    columns = {
        at: [text for each in below if at < len(each) and (text := each[at].strip())]
        for at in cells
    }
    if len(names) > 1 and below and below[0] and _IMPORT_ID.match(below[0][0]):
        return "questions"
    # A row that has a figure is a record, and so is one with a value that others have too.
    if any(
        (FIGURES.fullmatch(text) and text != "0/1") or text in columns[at][1:]
        for at, text in cells.items()
    ):
        return None
    if all(map(_TAG.fullmatch, cells.values())):
        return None if any(_TAG.fullmatch(t) for c in columns.values() for t in c[:5]) else "tags"
    over_figures = [text for at, text in cells.items() if holds_figures(columns[at])]
    if _are_questions(names, list(cells.values()), over_figures):
        return "questions"
    if over_figures and not any(text.strip("-–—:") for text in cells.values()):
        return "units"  # dashes, for the columns that have none
    worded = [text for text in over_figures if text.lower() not in (*MISSING, "-", "–")]
    units = sum(bool(_UNIT.fullmatch(text)) for text in worded)
    is_alone = len(names) == 1 or list(cells) == [0]
    return "units" if units and 2 * units >= len(worded) and not is_alone else None


def holds_figures(cells: Sequence[str]) -> bool:
    known = [text for text in cells if text.lower() not in MISSING]
    return 2 * sum(bool(FIGURES.fullmatch(text)) for text in known) > len(known)


def _are_questions(names: Row, cells: list[str], over_figures: Row) -> bool:
    if len(cells) < max(2, 0.8 * len(names)):
        return False
    if _SURVEY_NAMES.intersection(names) and {"Response ID", "ResponseID", "Start Date"} & {*cells}:
        return True
    are_short = all(name.strip() and " " not in name.strip() for name in names)
    asked = sum(text.endswith("?") and " " in text for text in cells)
    return are_short and len(set(names)) == len(names) and asked >= (1 if over_figures else 2)


def _example(cells: dict[int, str]) -> str:
    return next((text for text in cells.values() if _UNIT.fullmatch(text)), cells[min(cells)])
