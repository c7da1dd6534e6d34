"""Works out a project's data and results on demand, and remembers each by what it depends on."""

from collections import OrderedDict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial

from epicore.analyses.regression.lrtest import ModelFindings
from epicore.dataset.dataset import Dataset
from epicore.dataset.row_checks import with_twins
from epicore.errors import InputError
from epicore.export import Document
from epicore.io.reader import Progress, Reading, read_bytes
from epicore.io.samples import catalogue, load_sample
from epicore.messages import Text, msg, plural, quoted
from epicore.project.data_file import File
from epicore.project.dofile import Entry, Header, item_of, item_settings
from epicore.project.fingerprints import ColumnsRead, Watched
from epicore.project.model import OWN, Project, ReportItem
from epicore.project.preparation import Preparation, Prepared, carry_out
from epicore.project.session import Session
from epicore.project.tables import Tables

# Beside those of the report's items.
_SPARE_RESULTS = 12
_SPARE_BRANCHES = 4


@dataclass(frozen=True, eq=False)
class Outcome:
    """An item's result, or else why it has none."""

    item: ReportItem
    entry: Entry | None
    problem: Text = ""


class ResultCache:
    def __init__(self, data: Dataset | None = None) -> None:
        """`data` take the place of the project's file."""
        self._given = data
        self._reading: tuple[tuple[object, ...], Reading] | None = None
        self._prepared: dict[str, tuple[Preparation, Prepared]] = {}
        # By source: the data that each command made of the data before it.
        self._chains: dict[str, dict[tuple[Dataset, str], Dataset]] = {}
        self._branches: OrderedDict[tuple[Dataset | None, tuple[str, ...]], Dataset] = OrderedDict()
        self._results: OrderedDict[tuple[str, object], tuple[ColumnsRead | None, Entry]] = (
            OrderedDict()
        )
        self._room = 0
        self._tables = Tables()
        self._basis: list[object] = []

    def tables(self, project: Project) -> Tables:
        """When one of them changes, all that was made from them is made again."""
        workbook = project.file if self._given is None else None
        if workbook and workbook.content:
            workbook = workbook.described_by(self.reading(workbook).dataset)
        files = [workbook, *project.tables.values()]
        basis: list[object] = [
            *project.tables,
            *(file and (file.serial, file.options) for file in files),
        ]
        if basis != self._basis:
            self._tables, self._basis = Tables(workbook, project.tables), basis
            for made in (self._prepared, self._chains, self._branches):
                made.clear()
        return self._tables

    def reading(self, file: File, progress: Progress | None = None) -> Reading:
        """If the file cannot be read, the last one that could stays."""
        if not file.content:
            raise InputError(
                msg(
                    "The project was saved without {name}. Give it the data.",
                    name=quoted(file.name),
                )
            )
        if self._reading is None or self._reading[0] != (file.serial, file.options):
            found = read_bytes(file.content, file.name, file.options, progress)
            self.forget_file()
            self._reading = (file.serial, file.options), found
        return self._reading[1]

    def forget_file(self) -> None:
        self._reading, self._tables, self._basis = None, Tables(), []
        self._prepared.pop(OWN, None)
        self._chains.pop(OWN, None)
        self._branches.clear()

    def original(self, project: Project, source: str) -> Dataset:
        if source != OWN:
            return load_sample(source)
        if self._given is not None:
            return self._given
        if project.file is None:
            raise InputError(msg("It needs a data file, and none is open."))
        return self.reading(project.file).dataset

    def prepared(self, project: Project, source: str) -> Prepared:
        original, preparation = self.original(project, source), project.preparation(source)
        tables = self.tables(project)
        known = self._prepared.get(source)
        if known is None or known[0] != preparation or known[1].original is not original:
            old, new = self._chains.get(source, {}), {}

            def apply(data: Dataset, command: str) -> Dataset:
                made = (
                    old[data, command]
                    if (data, command) in old
                    else _after(data, [command], tables)
                )
                new[data, command] = made
                return made

            known = self._prepared[source] = preparation, carry_out(preparation, original, apply)
            self._chains[source] = new
        return known[1]

    def branch(self, data: Dataset | None, steps: tuple[str, ...]) -> Dataset | None:
        """The data after some steps that are not the project's."""
        if not steps:
            return data
        made = self._branches.pop((data, steps), None)
        made = self._branches[data, steps] = (
            _after(data, steps, self._tables) if made is None else made
        )
        while len(self._branches) > _SPARE_BRANCHES:
            self._branches.popitem(last=False)
        return made

    def data_of(self, project: Project, item: ReportItem) -> Dataset | None:
        self.tables(project)
        if not item.source:
            return self.branch(None, item.steps)
        if item.skips_preparation:
            return self.branch(self.original(project, item.source), item.steps)
        prepared = self.prepared(project, item.source)
        if prepared.misfit:
            raise InputError(prepared.misfit)
        return self.branch(prepared.data, item.steps)

    def entry(self, command: str, data: Dataset | None) -> Entry:
        steps = () if data is None else data.steps
        for key, (dependence, entry) in reversed(self._results.items()):
            if key[0] == command and _is_current(dependence, data):
                self._results.move_to_end(key)
                return replace(entry, steps=None if entry.steps is None else steps + entry.steps)
        dependence, entry = _worked_out(command, data)
        own = None if entry.steps is None else entry.steps[len(steps) :]
        self._results[command, object()] = dependence, replace(entry, steps=own)
        while len(self._results) > self._room + _SPARE_RESULTS:
            self._results.popitem(last=False)
        return entry

    def outcomes(
        self, project: Project, items: Sequence[ReportItem] | None = None
    ) -> list[Outcome]:
        """Of the report's items, unless others are given."""
        self._room = len(project.items) + len(items or ())
        return list(map(partial(self._outcome, project), project.items if items is None else items))

    def _outcome(self, project: Project, item: ReportItem) -> Outcome:
        if not item.command:
            return Outcome(item, None)
        try:
            entry = self.entry(item.command, self.data_of(project, item))
            return Outcome(item, replace(entry, item=item_of(entry.item, item.look)))
        except InputError as error:
            return Outcome(item, None, error.message)

    def document(self, project: Project, *, whole: bool = True) -> Document:
        """A report with an item missing would pass for whole, so it is refused but as a preview."""
        if whole and not any(item.command for item in project.items):
            raise InputError(msg("The project's report holds no analysis."))
        entries = []
        for number, outcome in enumerate(self.outcomes(project), 1):
            if not outcome.item.command or (outcome.entry is None and not whole):
                continue
            if outcome.entry is None:
                raise InputError(
                    msg(
                        "Item {number} of the report has no result. {problem}",
                        number=number,
                        problem=outcome.problem,
                    )
                )
            entries.append(outcome.entry)
        has_file = any(entry.uses_file for entry in entries)
        data = self.original(project, OWN) if has_file else None
        return Header(project.title, project.display, passages=project.passages).document(
            entries, data
        )

    def locate(self, project: Project, steps: tuple[str, ...] | None, command: str) -> ReportItem:
        """The item for a command on the data that these steps made, which follows their source."""
        if steps is None:
            return ReportItem(command)
        loader, _, sample = steps[0].partition(" ") if steps else ("", "", "")
        source = {"input": "", "sysuse": sample if sample in catalogue() else ""}.get(loader, OWN)
        done = self.prepared(project, source).data.steps if source else ()
        if steps[: len(done)] == done:
            return ReportItem(command, source, steps[len(done) :])
        return (
            ReportItem(command, OWN, steps, True)
            if source == OWN
            else ReportItem(command, "", steps)
        )

    def item_for(self, project: Project, entry: Entry) -> ReportItem:
        item = self.locate(project, entry.steps, entry.item.findings.command)
        return replace(item, look=item_settings(entry.item))


def _after(data: Dataset | None, steps: Sequence[str], tables: Tables) -> Dataset:
    session = Session(data, steps_only=True, tables=tables)
    for step in steps:
        session.run(step)
    if session.data is None:
        raise InputError(msg("The steps leave no data."))
    return session.data


def _is_current(dependence: ColumnsRead | None, data: Dataset | None) -> bool:
    if dependence is None or data is None:
        return dependence is None and data is None
    return dependence.holds_for(data)


def _worked_out(command: str, data: Dataset | None) -> tuple[ColumnsRead | None, Entry]:
    watched = Watched({} if data is None else data.variables)
    session = Session(None if data is None else replace(with_twins(data), variables=watched))
    session.run(command)
    if len(session.entries) != 1:
        raise InputError(
            plural(
                "An item is one analysis, not {count} result.",
                "An item is one analysis, not {count} results.",
                len(session.entries),
            )
        )
    entry, found = session.entries[0], session.entries[0].item.findings
    if isinstance(found, ModelFindings):
        entry = replace(entry, item=replace(entry.item, findings=replace(found, fitted=None)))
    return None if data is None else ColumnsRead.on(command, data, watched.used), entry
