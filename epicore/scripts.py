"""Running command text and do-files, and preparing data."""

from dataclasses import asdict
from os import PathLike
from pathlib import Path

import pandas as pd

from epicore.data import limits
from epicore.data.dataset import Dataset
from epicore.data.reading import ReadOptions, read
from epicore.data.samples import load_sample
from epicore.errors import InputError, quoted
from epicore.project.dofile import decode_script, read_header
from epicore.project.session import Session
from epicore.results import Report, Result

Data = Dataset | pd.DataFrame | str | PathLike[str]


def run(command: str, data: Data | None = None) -> Result:
    """Run a command written as in Stata. Of several lines, the last analysis gives the result.

    >>> round(run("cci 4 386 4 1250").r["or"], 4)
    3.2383
    """
    start = None if data is None else as_dataset(data)
    session = Session(start)
    session.run(command)
    if not session.entries:
        raise InputError(
            "There is no analysis to run. Give one, such as cci 4 386 4 1250; to prepare data "
            "and keep them, use epicore.prepare."
        )
    return Result(session.entries[-1].standalone(() if start is None else start.steps))


def do(script: str | PathLike[str], data: Data | None = None) -> Report:
    """Run the do-file at a path, such as one saved from the dashboard's Report page."""
    try:
        with Path(script).open("rb") as file:
            content = file.read(limits.SCRIPT_BYTES + 1)
    except (OSError, TypeError, ValueError):
        raise InputError(f"The do-file {quoted(script, 200)} cannot be opened.") from None
    text = decode_script(content)
    header = read_header(text)
    session = Session(None if data is None else as_dataset(data, header.reading))
    session.run(text)
    if not session.entries:
        raise InputError(f"The do-file {quoted(script, 200)} holds no analysis.")
    return Report(header.document(session.entries))


def prepare(data: Data, commands: str) -> Dataset:
    """New data, made by mvdecode, egen, recode, generate, replace, keep and drop, one a line.

    >>> len(prepare(sample("oswego"), 'keep if sex == "F"'))
    44
    """
    session = Session(as_dataset(data), steps_only=True)
    session.run(commands)
    if session.data is None:
        raise InputError("The commands leave no data.")
    return session.data


def sample(name: str) -> Dataset:
    """One of the published data sets that ship with the program, such as "ugdp"."""
    return load_sample(str(name))


def as_dataset(data: Data, options: ReadOptions | None = None) -> Dataset:
    if isinstance(data, Dataset):
        return data
    return read(
        data, **({} if options is None or isinstance(data, pd.DataFrame) else asdict(options))
    )
