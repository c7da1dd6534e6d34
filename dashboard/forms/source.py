"""Choosing the data: an upload, the file already open, or a sample."""

from collections.abc import Sequence
from dataclasses import dataclass
from zlib import crc32

import streamlit as st

from dashboard.fields import Fields
from dashboard.forms.data_form import DataForm
from dashboard.menu import script
from dashboard.text import problem, small
from dashboard.workspace import OWN, File, Handoff, Prepared, workspace
from epicore import InputError
from epicore.analyses.registry import ANALYSES
from epicore.data.dataset import Dataset
from epicore.data.reading import read_bytes
from epicore.data.samples import catalogue
from epicore.errors import counted
from epicore.project.session import split_command
from epicore.syntax.declaration import Request
from epicore.syntax.parser import parse

_HANDED = "handed over"
_KINDS = "CSV, Excel, ODS, Stata, SPSS, SAS or Parquet. It is held in memory, and never saved."


@dataclass(frozen=True, eq=False)
class Source:
    data: Dataset
    fields: Fields
    # What the form opens with, if these data come with a worked example or from another page.
    presets: Sequence[Request] = ()
    example: str = ""

    def form(self, command: str) -> DataForm:
        """With no preset for this very command, that of a kindred one serves."""
        presets = sorted(self.presets, key=lambda request: request.syntax.name != command)
        preset = presets[0].given if presets else {}
        return DataForm(
            ANALYSES[command], self.fields, preset, data=self.data, example=self.example
        )

    def command(self, otherwise: str) -> str:
        return self.presets[0].syntax.name if self.presets else otherwise


def choose_source(page: str, commands: Sequence[str], sample: str) -> Source:
    """`sample` is what the page opens on while no data are open."""
    space = workspace()
    picker = st.container()
    upload_field()
    handoff = space.handoffs.get(page)
    suited = sorted(catalogue(), key=lambda name: not _examples(name, commands))
    options = source_names(suited)
    if handoff:
        options = {_HANDED: f"From the last page: {handoff.data.name}"} | options
    default = _HANDED if handoff else space.open or sample
    with picker:
        name = Fields(page).pick(f"source {visit(page)}", "Data", options, default)
    if handoff and name == _HANDED:
        return Source(handoff.data, Fields(f"{page}/{handoff.serial}"), [handoff.request])
    prepared = space.source(name)
    if name == OWN or prepared.steps:
        describe(prepared)
    if name == OWN:
        # A newer version of the file keeps the choices made, and a different file starts afresh.
        shape = crc32(repr(prepared.original.columns).encode())
        return Source(prepared.data, Fields(f"{page}/file {shape}"))
    credit = f"{catalogue()[name].title}. {catalogue()[name].credit}"
    return Source(prepared.data, Fields(f"{page}/{name}"), _examples(name, commands), credit)


def visit(page: str) -> int:
    """A number that changes whenever data or a link arrive for a page, which then turns to them."""
    space = workspace()
    handoff, link = space.handoffs.get(page), space.links.get(page)
    return max(space.opening, handoff.serial if handoff else 0, link[0] if link else 0)


def hand_over(page: str, request: Request, data: Dataset, checked: Request | None = None) -> None:
    space = workspace()
    space.handoffs[page] = Handoff(request, data, space.serial(), checked)
    st.switch_page(script(page))


def source_names(samples: Sequence[str]) -> dict[str, str]:
    file = workspace().file
    own = {OWN: f"Your file: {file.name}"} if file else {}
    return own | {name: f"Example: {catalogue()[name].title}" for name in samples}


def describe(prepared: Prepared) -> None:
    data = prepared.data
    steps = f", after {counted(prepared.applied, 'step')}" * bool(prepared.applied)
    with st.container(horizontal=True, vertical_alignment="center"):
        small(f"{counted(len(data), 'row')} and {counted(len(data.columns), 'column')}{steps}.")
        st.page_link(script("data"), label="View or prepare", icon=":material/table:")
    if prepared.misfit:
        problem(prepared.misfit)


def upload_field(label: str = "Or upload your own file") -> None:
    space, fields = workspace(), Fields("upload")
    # A new key empties the widget, so that a file is read once and held once.
    key = fields.key(str(fields.get("round", 0)))
    upload = st.file_uploader(label, key=key, help=_KINDS)
    if upload is not None:
        last = space.file
        file = File(upload.name, upload.getvalue())
        is_newer = last is not None and last.name == file.name
        if not (last and is_newer and open_file(File(file.name, file.content, last.options))):
            open_file(file)
        fields.put("round", space.serial())
        st.rerun()
    if space.refused:
        kept = f" {space.file.name} is still open." if space.file else ""
        problem(space.refused[1] + kept)
        st.button("Dismiss", on_click=_dismiss, type="tertiary")


def _dismiss() -> None:
    workspace().refused = None
    # The choices for reading go back to those of the file that is open.
    Fields("reading").reset()


def open_file(file: File) -> bool:
    space, bar = workspace(), st.progress(0.0, "Reading the file")
    try:
        space.take(file, read_bytes(file.content, file.name, file.options, bar.progress))
    except InputError as error:
        space.refused = file, str(error)
    bar.empty()
    return space.refused is None


def _examples(sample: str, commands: Sequence[str]) -> list[Request]:
    split = map(split_command, catalogue()[sample].examples)
    return [parse(ANALYSES[name], text) for name, text in split if name in commands]
