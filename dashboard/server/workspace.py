"""One visit: its project, and what is half-typed in its forms."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from dashboard.server.form_values import as_json, from_json
from epicore import InputError
from epicore.dataset.dataset import Dataset
from epicore.io.reader import Progress, Reading
from epicore.io.samples import catalogue
from epicore.messages import ENGLISH, Language, Text, msg, sentences
from epicore.presentation.rounding import Display
from epicore.project.data_file import File
from epicore.project.dofile import Entry
from epicore.project.dofile_import import numbers_of
from epicore.project.model import MOST_TABLES, OWN, Project, ReportItem
from epicore.project.preparation import Preparation, Prepared
from epicore.project.result_cache import Outcome, ResultCache

# Of each page: which data it is on. When other data are opened, every page turns to them.
_TURNING = ("mode", "source", "handed over")
# Groups of fields that are not saved. They can list a file's records, and hold no finished work.
_PASSING = ("data", "reading", "upload", "new step", "steps", "codebook", "variables", "report")


@dataclass(frozen=True, eq=False)
class Source:
    """One source of the project's data, as it is prepared now."""

    space: "Workspace"
    name: str

    @property
    def _prepared(self) -> Prepared:
        return self.space.cache.prepared(self.space.project, self.name)

    @property
    def preparation(self) -> Preparation:
        return self.space.project.preparation(self.name)

    @property
    def original(self) -> Dataset:
        return self._prepared.original

    @property
    def data(self) -> Dataset:
        return self._prepared.data

    @property
    def misfit(self) -> Text:
        return self._prepared.misfit

    @property
    def stages(self) -> tuple[Dataset, ...]:
        return self._prepared.stages

    @property
    def failed(self) -> int | None:
        return self._prepared.failed

    def add(self, *commands: str) -> None:
        """Steps or settings. If they do not fit, nothing changes."""
        preparation = self.preparation
        for command in commands:
            preparation = preparation.plus(command)
        self.change(preparation, must_fit=commands)

    def change(self, preparation: Preparation, must_fit: tuple[str, ...] = ()) -> None:
        project = self.space.project.prepared_by(self.name, preparation)
        tried = self.space.cache.prepared(project, self.name)
        if tried.failed is not None and preparation.commands[tried.failed] in must_fit:
            raise InputError(tried.reason)
        self.space.project = project


@dataclass
class Workspace:
    project: Project = field(default_factory=lambda: Project(display=Display(appendix=False)))
    cache: ResultCache = field(default_factory=ResultCache)
    # What was entered, by the field's key. Streamlit forgets widgets that are out of sight.
    values: dict[str, Any] = field(default_factory=dict)
    # The last file that could not be read, with the reason. Other options may yet read it.
    refused: tuple[File, Text] | None = None
    # The work on earlier files, without their records, each with the file's name.
    set_aside: list[tuple[str, Project]] = field(default_factory=list)
    # A sentence on what has just happened to the data, until it is dismissed.
    news: Text = ""
    language: Language = ENGLISH
    saved: Project | None = None
    # By serial number: a digest of each item's numbers when the user last knew them.
    known: dict[int, int | None] = field(default_factory=dict)
    _serial: int = 0

    def serial(self) -> int:
        self._serial += 1
        return self._serial

    @property
    def file(self) -> File | None:
        """The file whose records are here."""
        file = self.project.file
        return file if file and file.content else None

    @property
    def reading(self) -> Reading | None:
        return self.cache.reading(self.file) if self.file else None

    @property
    def open(self) -> str | None:
        """The source that the pages start on."""
        name = self.values.get("open")
        is_here = isinstance(name, str) and (self.file if name == OWN else name in catalogue())
        return name if is_here else None

    @property
    def is_unsaved(self) -> bool:
        return bool(self.set_aside) or (self.project.has_work and self.project is not self.saved)

    @property
    def size(self) -> int:
        """In bytes, for the limit on all visits together. A packed file counts by its cells."""
        data = self.reading.dataset if self.reading else None
        cells = 0 if data is None else len(data) * len(data.columns)
        held = [file.content for file in (self.file, self.refused and self.refused[0]) if file]
        return max(cells, sum(map(len, held))) + sum(
            len(file.content) for file in self.project.tables.values()
        )

    def source(self, name: str) -> Source:
        return Source(self, name)

    def choose(self, name: str) -> None:
        self.values["open"] = name
        for key in [key for key in self.values if key.partition("/")[2] in _TURNING]:
            del self.values[key]

    def forget(self, scope: str) -> None:
        for key in [key for key in self.values if key.startswith(f"{scope}/")]:
            del self.values[key]

    def take(self, file: File, progress: Progress | None = None) -> None:
        """A newer version of the open file keeps every choice. An unrelated one starts clean."""
        data, last = self.cache.reading(file, progress).dataset, self.project.file
        is_reread = last is not None and last.serial == file.serial
        self.project = replace(self.project, file=file.described_by(data))
        self.refused = None
        self.values.pop("report/command/session", None)
        if last is not None and not is_reread:
            if last.is_like(data.columns):
                self.news = msg(
                    "{name} has replaced {last}. Every step and choice was kept.",
                    name=file.name,
                    last=last.name,
                )
                if file.options != last.options:
                    self.news = sentences(
                        self.news, msg("The choices for reading it are new, so check them.")
                    )
            else:
                self.start_clean(last.name)
        if self.open != OWN:
            self.choose(OWN)

    def take_table(self, file: File, name: str) -> str:
        """A table of this name is replaced, and the steps that use it are carried out again."""
        if name not in self.project.tables and len(self.project.tables) >= MOST_TABLES:
            raise InputError(msg("A project holds at most {most} other tables.", most=MOST_TABLES))
        data = self.cache.tables(self.project).reading(file).dataset
        self.project = replace(
            self.project, tables={**self.project.tables, name: file.described_by(data)}
        )
        return name

    def start_clean(self, name: str) -> None:
        """`name` is that of the file on which the work was done."""
        project, self.news = self.project, ""
        if project.preparation(OWN).commands or any(i.source == OWN for i in project.items):
            self.set_aside.append(
                (name, replace(project, file=None, tables={}, forms=self.forms()))
            )
        self.project = project.without_work_on_file()
        for page in {key.partition("/")[0] for key in self.values}:
            self.forget(f"{page}/file")
        self.values.pop("report/removed", None)
        self.choose(OWN)

    def bring_back(self, at: int) -> None:
        """Work that was set aside changes places with that on the file that is open now."""
        if at >= len(self.set_aside) or self.project.file is None:
            return
        _, old = self.set_aside.pop(at)
        self.start_clean(self.project.file.name)
        self.project = self.project.prepared_by(OWN, old.preparation(OWN))
        for item in old.items:
            self.project = self.project.with_item(item) if item.source == OWN else self.project
        self.values.update({k: v for k, v in from_json(old.forms).items() if "/file/" in k})

    def forms(self, page: str = "") -> dict[str, Any]:
        """What the forms hold, or those of one page, as it is saved."""
        scopes = {key: key.partition("/")[0] for key in self.values}
        keys = (k for k, s in scopes.items() if (s == page if page else s not in _PASSING))
        return as_json({key: self.values[key] for key in keys})

    def load(self, project: Project) -> None:
        """If its file cannot be read, what is open stays."""
        cache = ResultCache()
        if project.file and project.file.content:
            cache.reading(project.file)
        opened = Workspace(replace(project, forms={}), cache, from_json(project.forms))
        vars(self).update(vars(opened), language=self.language)
        self.saved = self.project

    def collect(
        self, entry: Entry, page: str = "", replacing: ReportItem | None = None
    ) -> ReportItem:
        item = self.cache.item_for(self.project, entry)
        item = replace(item, page=page, form=self.forms(page) if page else {})
        if replacing is not None:
            kept = {k: v for k, v in replacing.look.items() if k not in ("styles", "labels")}
            item = replace(item, serial=replacing.serial, look={**kept, **item.look})
        self.project = self.project.with_item(item)
        self.known[item.serial] = numbers_of(entry.item.findings)
        return item

    def outcomes(self) -> list[Outcome]:
        return self.cache.outcomes(self.project)

    def changed(self, outcomes: list[Outcome]) -> Mapping[int, int | None]:
        """The digests, by place from 1, of the items whose numbers are not as last known."""
        found = {}
        for number, outcome in enumerate(outcomes, 1):
            now = numbers_of(outcome.entry.item.findings) if outcome.entry else None
            if self.known.setdefault(outcome.item.serial, now) != now:
                found[number] = now
        return found
