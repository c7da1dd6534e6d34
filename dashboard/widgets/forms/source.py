"""Choosing the data: an upload, the file already open, or a sample."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import streamlit as st

from dashboard.menu import script
from dashboard.server.visits import workspace
from dashboard.widgets.fields import Fields
from dashboard.widgets.forms.data_form import DataForm
from dashboard.widgets.forms.renamed_columns import follow_columns
from dashboard.widgets.forms.upload import open_file, upload_field
from dashboard.widgets.text import Unfinished, small, tr
from epicore import InputError
from epicore.analyses.registry import ANALYSES
from epicore.dataset.dataset import Dataset
from epicore.io.samples import catalogue
from epicore.messages import Text, column_count, msg, plural, row_count, sentences
from epicore.project.model import OWN, ReportItem
from epicore.project.session import split_command
from epicore.syntax.declaration import Request
from epicore.syntax.parser import parse

__all__ = ["open_file", "upload_field"]

_HANDED = "handed over"
_NOTHING: dict[str, Any] = {}


@dataclass(frozen=True, eq=False)
class Source:
    data: Dataset
    fields: Fields
    # What the form opens with, if these data come with a worked example or from another page.
    presets: Sequence[Request] = ()
    example: Text = ""

    def form(self, command: str) -> DataForm:
        """With no preset for this very command, that of a kindred one serves."""
        presets = sorted(self.presets, key=lambda request: request.syntax.name != command)
        preset = presets[0].given if presets else {}
        return DataForm(
            ANALYSES[command], self.fields, preset, data=self.data, example=self.example
        )

    def command(self, otherwise: str) -> str:
        return self.presets[0].syntax.name if self.presets else otherwise


@dataclass(frozen=True, eq=False)
class Handoff:
    """An analysis that another page has filled in, on the project's data as they are now."""

    request: Request
    data: Dataset
    # The stratified analysis that a regression is to check.
    checked: Request | None


def choose_source(page: str, commands: Sequence[str], sample: str) -> Source:
    """`sample` is what the page opens on while no data are open."""
    space, fields = workspace(), Fields(page)
    picker = st.container()
    upload_field()
    suited = sorted(catalogue(), key=lambda name: not _examples(name, commands))
    options = source_names(suited)
    if handed := fields.get(_HANDED, _NOTHING):
        file, example = space.file, catalogue().get(handed["source"])
        origin = (
            example.title
            if example
            else file.name
            if file and handed["source"]
            else msg("typed data")
        )
        options = {_HANDED: msg("From the last page: {origin}", origin=origin), **options}
    with picker:
        name = fields.pick(
            "source", msg("Data"), options, _HANDED if handed else space.open or sample
        )
    # A report item opens again on the data that it was made on, whichever are open by then.
    fields.put("source", name)
    if name == _HANDED and (found := handoff(page)):
        source = Source(found.data, fields.within("handed"), [found.request])
        if handed["steps"]:
            small(
                msg(
                    "The follow-up or bands are as they were set when you came here from that page."
                )
            )
    elif name == OWN:
        source = Source(_prepared(name), fields.within("file"))
    else:
        credit = msg(
            "{title}. {credit}", title=catalogue()[name].title, credit=catalogue()[name].credit
        )
        source = Source(_prepared(name), fields.within(name), _examples(name, commands), credit)
    follow_columns(source.fields, source.data)
    return source


def _prepared(name: str) -> Dataset:
    prepared = workspace().source(name)
    data, count = prepared.data, len(prepared.preparation.commands)
    if name == OWN or count:
        size = {"rows": row_count(len(data)), "columns": column_count(len(data.columns))}
        with st.container(horizontal=True, vertical_alignment="center"):
            small(
                plural(
                    "{rows} and {columns}, after {count} step.",
                    "{rows} and {columns}, after {count} steps.",
                    count,
                    **size,
                )
                if count
                else msg("{rows} and {columns}.", **size)
            )
            st.page_link(script("data"), label=tr("View or prepare"), icon=":material/table:")
    if prepared.misfit:
        raise InputError(
            sentences(prepared.misfit, msg("Correct it or remove it, on the Data page."))
        )
    return data


def handoff(page: str) -> Handoff | None:
    space, handed = workspace(), Fields(page).get(_HANDED, _NOTHING)
    if not handed or Fields(page).get("source", _HANDED) != _HANDED:
        return None
    item = ReportItem("", handed["source"], tuple(handed["steps"]), handed["skips_preparation"])
    data = space.cache.data_of(space.project, item)
    if data is None:
        raise Unfinished(msg("Choose the data."))
    checked = _request(handed["checked"]) if handed["checked"] else None
    return Handoff(_request(handed["command"]), data, checked)


def hand_over(page: str, request: Request, data: Dataset, checked: Request | None = None) -> None:
    """The data may have had steps of the page's own. Those are kept, and run again as needed."""
    space = workspace()
    hand_over_item(page, space.cache.locate(space.project, data.steps, request.text), checked)


def hand_over_item(page: str, item: ReportItem, checked: Request | None = None) -> None:
    fields = Fields(page)
    fields.within("handed").reset()
    handed = {
        name: vars(item)[name] for name in ("command", "source", "steps", "skips_preparation")
    }
    fields.put(_HANDED, handed | {"checked": checked.text if checked else ""})
    fields.put("source", _HANDED)
    fields.put("mode", False)
    st.switch_page(script(page))


def with_steps(data: Dataset, *steps: str) -> Dataset:
    """The data after steps of a page's own. A report item made on them keeps those steps."""
    made = workspace().cache.branch(data, steps)
    assert made is not None
    return made


def declare(data: Dataset, setting: str) -> None:
    """Adds a column's setting to the source that these data come from."""
    space = workspace()
    space.source(space.cache.locate(space.project, data.steps, "").source or OWN).add(setting)


def source_names(samples: Sequence[str]) -> dict[str, Text]:
    file = workspace().file
    own: dict[str, Text] = {OWN: msg("Your file: {name}", name=file.name)} if file else {}
    return own | {name: msg("Example: {title}", title=catalogue()[name].title) for name in samples}


def _request(command: str) -> Request:
    name, text = split_command(command)
    if name not in ANALYSES:
        raise Unfinished(msg("Choose the data."))
    return parse(ANALYSES[name], text)


def _examples(sample: str, commands: Sequence[str]) -> list[Request]:
    examples = catalogue()[sample].examples
    return [_request(each) for each in examples if split_command(each)[0] in commands]
