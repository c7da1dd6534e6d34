"""All that one visitor has entered, opened and collected. It lives in their session alone."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import streamlit as st

from epicore import InputError
from epicore.data.dataset import Dataset
from epicore.data.reading import Reading, ReadOptions
from epicore.data.samples import load_sample
from epicore.project.dofile import Entry
from epicore.project.session import Session
from epicore.syntax.declaration import Request

# Among the sources of data, the visitor's own file. The others go by a sample's name.
OWN = "own file"


class Prepared:
    """A data set and the steps that prepare it. Steps after one that does not fit are kept."""

    def __init__(self, original: Dataset, steps: tuple[str, ...] = ()) -> None:
        self.original = original
        self.set_steps(steps)

    def set_steps(self, steps: tuple[str, ...]) -> None:
        self.data, self.misfit = self.original, ""
        self.steps: tuple[str, ...] = ()
        for step in steps:
            try:
                self.add(step)
            except InputError as error:
                self.misfit = (
                    f"Step {len(self.steps) + 1} ({step}) does not fit these data, so neither it "
                    f"nor any later step is applied. {error}"
                )
                break
        self.steps = steps

    def add(self, step: str) -> None:
        session = Session(self.data)
        session.run(step)
        assert session.data is not None
        self.data, self.steps = session.data, (*self.steps, step)

    @property
    def applied(self) -> int:
        return len(self.data.steps) - len(self.original.steps)


@dataclass(frozen=True, eq=False)
class File:
    name: str
    content: bytes
    options: ReadOptions = ReadOptions()  # noqa: RUF009
    # The same for each reading of one upload.
    serial: int = field(default_factory=lambda: workspace().serial())


@dataclass(frozen=True, eq=False)
class Handoff:
    """An analysis that another page has filled in."""

    request: Request
    data: Dataset
    serial: int
    # The stratified analysis that a regression is to check.
    checked: Request | None = None


@dataclass(frozen=True, eq=False)
class Collected:
    """An item of the report, and the name of the file behind it, if there is one."""

    entry: Entry
    file: str
    serial: int

    def titled(self, title: str) -> "Collected":
        return replace(self, entry=replace(self.entry, item=replace(self.entry.item, title=title)))


@dataclass
class Workspace:
    # What was entered, by the field's key. Streamlit forgets widgets that are out of sight.
    values: dict[str, Any] = field(default_factory=dict)
    file: File | None = None
    reading: Reading | None = None
    # The last file that could not be read, with the reason. Other options may yet read it.
    refused: tuple[File, str] | None = None
    sources: dict[str, Prepared] = field(default_factory=dict)
    # The source that is open, and a number that changes whenever another is opened.
    open: str | None = None
    opening: int = 0
    handoffs: dict[str, Handoff] = field(default_factory=dict)
    # By page: the last link followed, with its serial number.
    links: dict[str, tuple[int, Mapping[str, list[str]]]] = field(default_factory=dict)
    report: list[Collected] = field(default_factory=list)
    # The last few results, by command and data.
    recent: dict[object, Entry] = field(default_factory=dict)
    _serial: int = 0

    def serial(self) -> int:
        self._serial += 1
        return self._serial

    def source(self, name: str) -> Prepared:
        if name not in self.sources:
            self.sources[name] = Prepared(load_sample(name))
        return self.sources[name]

    def choose(self, name: str) -> None:
        self.open, self.opening = name, self.serial()
        self.handoffs.clear()
        self.recent.clear()

    def take(self, file: File, reading: Reading) -> None:
        """Opens a file, and prepares it as the last one was."""
        steps = self.sources[OWN].steps if OWN in self.sources else ()
        self.file, self.reading, self.refused = file, reading, None
        self.sources[OWN] = Prepared(reading.dataset, steps)
        self.choose(OWN)

    def collect(self, entry: Entry) -> None:
        file = self.file.name if self.file and entry.uses_file else ""
        self.report.append(Collected(entry, file, self.serial()))


def workspace() -> Workspace:
    if "workspace" not in st.session_state:
        st.session_state["workspace"] = Workspace()
    found: Workspace = st.session_state["workspace"]
    return found
