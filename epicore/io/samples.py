"""The published data sets that ship with the program."""

import tomllib
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cache
from pathlib import Path

from epicore.dataset.dataset import Dataset
from epicore.errors import InputError
from epicore.io.reader import read
from epicore.messages import Message, as_label, listed, msg, note, quoted

# A wheel holds the folder inside the package, and a checkout beside it.
_INSIDE, _BESIDE = (Path(__file__).parents[up] / "sample_data" for up in (1, 2))
_FOLDER = _INSIDE if _INSIDE.is_dir() else _BESIDE


@dataclass(frozen=True)
class Sample:
    title: str
    credit: str
    # A worked example for each command that the data suit.
    examples: list[str]
    # For each column, what a sentence calls it, and then perhaps the people on its two sides.
    phrases: Mapping[str, list[str]] = field(default_factory=dict)
    # The columns' own labels.
    titles: Mapping[str, str] = field(default_factory=dict)
    labels: Mapping[str, Mapping[str, str]] = field(default_factory=dict)

    @property
    def texts(self) -> list[str]:
        """All that is translated of it."""
        labels = (label for each in self.labels.values() for label in each.values())
        phrases = (phrase for each in self.phrases.values() for phrase in each)
        return [self.title, self.credit, *labels, *phrases, *self.titles.values()]


def _ours(text: str) -> str:
    return as_label(Message(text))


@cache
def catalogue() -> Mapping[str, Sample]:
    """Each CSV file has its title, credit, examples and value labels in a TOML file beside it."""
    paths = sorted(_FOLDER.glob("*.toml"))
    found = {path.stem: tomllib.loads(path.read_text(encoding="utf-8")) for path in paths}
    return {
        name: Sample(_ours(each.pop("title")), _ours(each.pop("credit")), **each)
        for name, each in found.items()
    }


@cache
def load_sample(name: str) -> Dataset:
    if name not in catalogue():
        known = listed(catalogue(), most=len(catalogue()))
        raise InputError(
            msg(
                "There is no sample data set {name}. There are {known}.",
                name=quoted(name),
                known=known,
            )
        )
    sample, data = catalogue()[name], read(_FOLDER / f"{name}.csv")
    for column, labels in sample.labels.items():
        value_labels = {float(code): _ours(label) for code, label in labels.items()}
        data = data.with_variable(replace(data.variables[column], value_labels=value_labels))
    for column, title in sample.titles.items():
        # To a program, a term is still the column's name.
        label = as_label(Message(title), column)
        data = data.with_variable(replace(data.variables[column], label=label))
    for column, phrases in sample.phrases.items():
        own, *groups = map(_ours, phrases)
        said = replace(data.variables[column].meaning, phrase=own, group_phrases=tuple(groups))
        data = data.with_variable(replace(data.variables[column], meaning=said))
    credit = note(
        "example-data",
        msg("Example data: {title}. {credit}", title=sample.title, credit=sample.credit),
    )
    return replace(data, name=sample.title, notes=(credit,), steps=(f"sysuse {name}",))
