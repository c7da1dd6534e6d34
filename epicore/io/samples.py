"""The published data sets that ship with the program."""

import tomllib
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cache
from pathlib import Path

from epicore.dataset.dataset import Dataset
from epicore.errors import InputError, listed, quoted
from epicore.io.reader import read

# A wheel holds the folder inside the package, and a checkout beside it.
_INSIDE, _BESIDE = (Path(__file__).parents[up] / "sample_data" for up in (1, 2))
_FOLDER = _INSIDE if _INSIDE.is_dir() else _BESIDE


@dataclass(frozen=True)
class Sample:
    title: str
    credit: str
    # A worked example for each command that the data suit.
    examples: list[str]
    labels: Mapping[str, Mapping[str, str]] = field(default_factory=dict)


@cache
def catalogue() -> Mapping[str, Sample]:
    """Each CSV file has its title, credit, examples and value labels in a TOML file beside it."""
    paths = sorted(_FOLDER.glob("*.toml"))
    return {path.stem: Sample(**tomllib.loads(path.read_text(encoding="utf-8"))) for path in paths}


@cache
def load_sample(name: str) -> Dataset:
    if name not in catalogue():
        known = listed(catalogue(), most=len(catalogue()))
        raise InputError(f"There is no sample data set {quoted(name)}. There are {known}.")
    sample, data = catalogue()[name], read(_FOLDER / f"{name}.csv")
    for column, labels in sample.labels.items():
        value_labels = {float(code): label for code, label in labels.items()}
        data = data.with_variable(replace(data.variables[column], value_labels=value_labels))
    note = f"Example data: {sample.title}. {sample.credit}"
    return replace(data, name=sample.title, notes=(note,), steps=(f"sysuse {name}",))
