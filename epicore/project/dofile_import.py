"""A do-file's analyses as items of a project, with the results that the do-file gives."""

from dataclasses import replace

import numpy as np

from epicore.errors import InputError
from epicore.io.reader import ReadOptions
from epicore.messages import Note, msg, note
from epicore.presentation.findings import Findings
from epicore.project.dofile import (
    DEFAULT_TITLE,
    Entry,
    is_self_contained,
    read_header,
    shared_steps,
)
from epicore.project.model import OWN, Project, ReportItem
from epicore.project.preparation import Preparation
from epicore.project.result_cache import ResultCache
from epicore.project.session import Session


def with_dofile(
    project: Project, script: str, cache: ResultCache, *, replacing: bool
) -> tuple[Project, list[Note]]:
    """The new project, and what the user should know. If `replacing`, the old report goes."""
    header, file = read_header(script), project.file
    if file and header.reading != ReadOptions():
        project = replace(project, file=replace(file, options=header.reading))
    session = Session(
        cache.original(project, OWN) if file and file.content else None,
        tables=cache.tables(project),
    )
    session.run(script)
    if not session.entries:
        raise InputError(msg("It holds no analysis."))
    if replacing:
        project = replace(
            project, items=(), title=header.title or DEFAULT_TITLE, display=header.display
        )
    on_file = [entry for entry in session.entries if entry.uses_file]
    is_free = not project.preparation(OWN).commands and all(i.source != OWN for i in project.items)
    remarks, followers = list(session.remarks), []
    if on_file and is_free:
        # They stay steps, in their order: as settings, some would run earlier and change a result.
        last = (
            ()
            if session.data is None or is_self_contained(session.data.steps)
            else session.data.steps
        )
        shared = shared_steps([entry.steps or () for entry in on_file])
        whole = project.prepared_by(OWN, Preparation(steps=last))
        followers = [
            entry for entry in on_file if (entry.steps or ()) == last[: len(entry.steps or ())]
        ]
        if last[: len(shared)] == shared and all(_stays(e, whole, cache) for e in followers):
            project = whole
        else:
            project, followers = project.prepared_by(OWN, Preparation(steps=shared)), []
            remarks.append(
                note(
                    "shared-steps",
                    msg(
                        "The Data page has the steps that all its analyses share. Each item keeps "
                        "the further steps that it ran after."
                    ),
                )
            )
    prepared = cache.prepared(project, OWN).data.steps if on_file else ()
    for at, entry in enumerate([*session.entries, None]):
        for passage in (each for each in header.passages if each.place == at):
            project = project.with_item(
                ReportItem("", text=passage.text, is_heading=passage.is_heading)
            )
        if entry is None:
            break
        entry = replace(entry, steps=prepared) if entry in followers else entry
        project = project.with_item(cache.item_for(project, entry))
    return project, remarks


def _stays(entry: Entry, project: Project, cache: ResultCache) -> bool:
    """Whether its numbers are the same after the steps that came later."""
    found = entry.item.findings
    try:
        again = cache.entry(found.command, cache.prepared(project, OWN).data)
    except InputError:
        return False
    return numbers_of(again.item.findings) == numbers_of(found)


def numbers_of(findings: Findings) -> int:
    """A digest of a result's numbers, to tell whether they have changed."""
    columns = (np.asarray(each) for table in findings.tables for each in table.columns.values())
    arrays = [np.array(list(findings.r.values())), *(c for c in columns if c.dtype.kind == "f")]
    return hash(tuple(np.nan_to_num(array, nan=-1e300).tobytes() for array in arrays))
