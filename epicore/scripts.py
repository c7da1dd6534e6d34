"""Running command text and do-files, and preparing data."""

from dataclasses import asdict
from os import PathLike
from pathlib import Path

import pandas as pd

from epicore.analyses.regression.lrtest import likelihood_ratio_test
from epicore.dataset import limits
from epicore.dataset.dataset import Dataset
from epicore.errors import InputError
from epicore.io.input_files import files_behind
from epicore.io.reader import ReadOptions, read
from epicore.io.samples import load_sample
from epicore.messages import msg, quoted
from epicore.project.archive import MANIFEST_BYTES, SUFFIX, read_project
from epicore.project.dofile import decode_script, read_header
from epicore.project.model import Project
from epicore.project.result_cache import ResultCache
from epicore.project.session import Session
from epicore.results import Report, Result, inputs_of

Data = Dataset | pd.DataFrame | str | PathLike[str]


def run(command: str, data: Data | None = None) -> Result:
    """Run a command written as in Stata. Of several lines, the last analysis gives the result.

    >>> round(run("cci 4 386 4 1250").r["or"], 4)
    3.2383
    """
    return run_within(command, data, ())


def run_within(command: str, data: Data | None, folders: tuple[Path, ...]) -> Result:
    """With no data, use and import look for their files in these folders."""
    start = None if data is None else as_dataset(data)
    session = Session(start, folders=folders)
    session.run(command)
    if not session.entries:
        raise InputError(
            msg(
                "There is no analysis to run. Give one, such as cci 4 386 4 1250; to prepare data "
                "and keep them, use epicore.prepare."
            )
        )
    findings = session.entries[-1].standalone(() if start is None else start.steps)
    return Result(findings, session.input_files)


def do(script: str | PathLike[str], data: Data | None = None) -> Report:
    """Run the do-file or the saved project at a path. With `data`, it is run on those."""
    if str(script).lower().endswith(SUFFIX):
        return _rebuild(script, data)
    text = decode_script(_content_of(script, limits.SCRIPT_BYTES))
    header = read_header(text)
    start = None if data is None else as_dataset(data, header.reading)
    session = Session(start, folders=(Path(), Path(script).parent))
    session.run(text)
    if not session.entries:
        raise InputError(msg("The do-file {script} holds no analysis.", script=quoted(script, 200)))
    uses_file = any(entry.uses_file for entry in session.entries)
    document = header.document(session.entries, start if uses_file else None)
    return Report(document, (*files_behind(script), *session.input_files))


def open_project(path: str | PathLike[str]) -> Project:
    return read_project(Path(path).name, _content_of(path, limits.FILE_BYTES + MANIFEST_BYTES))


def _rebuild(path: str | PathLike[str], data: Data | None) -> Report:
    project = open_project(path)
    options = project.file.options if project.file else None
    start = None if data is None else as_dataset(data, options)
    inputs = (*files_behind(path), *(() if start is None else start.files))
    return Report(ResultCache(start).document(project), inputs)


def _content_of(path: str | PathLike[str], most: int) -> bytes:
    try:
        size = Path(path).stat().st_size
        with Path(path).open("rb") as file:
            # A pipe has no size, so it is read up to the limit.
            content = None if size > most else file.read(size or most + 1)
    except (OSError, TypeError, ValueError):
        raise InputError(msg("The file {path} cannot be opened.", path=quoted(path, 200))) from None
    if content is None:
        raise InputError(
            msg(
                "The file {path} is past the limit of {most} MB.",
                path=quoted(path, 200),
                most=most // 1024**2,
            )
        )
    return content


def prepare(data: Data, commands: str) -> Dataset:
    """New data, made by mvdecode, egen, recode, generate, replace, keep and drop, one a line.

    >>> len(prepare(sample("oswego"), 'keep if sex == "F"'))
    44
    """
    session = Session(as_dataset(data), steps_only=True)
    session.run(commands)
    if session.data is None:
        raise InputError(msg("The commands leave no data."))
    return session.data


def lrtest(first: Result, second: Result) -> Result:
    """The likelihood-ratio test of two nested models, given in either order.

    >>> models = (logit(sample("oswego"), "ill", terms) for terms in (["age"], ["age", "milk"]))
    >>> lrtest(*models).r["df"]
    1.0
    """
    if not (isinstance(first, Result) and isinstance(second, Result)):
        raise InputError(msg("lrtest takes the results of two models."))
    findings = likelihood_ratio_test(first.findings, second.findings, names=("first", "second"))
    return Result(findings, inputs_of(first, second))


def sample(name: str) -> Dataset:
    """One of the published data sets that ship with the program, such as "ugdp"."""
    return load_sample(str(name))


def as_dataset(data: Data, options: ReadOptions | None = None) -> Dataset:
    if isinstance(data, Dataset):
        return data
    return read(
        data, **({} if options is None or isinstance(data, pd.DataFrame) else asdict(options))
    )
