"""Preparation steps. Each takes a command and a data set, and returns a new data set."""

from collections.abc import Callable
from dataclasses import replace

from epicore.dataset.column_usage import Consulted, unwatched
from epicore.dataset.dataset import Dataset
from epicore.dataset.follow_up import with_late_changes
from epicore.dataset.inherited_doubts import reviewed
from epicore.dataset.row_checks import with_twins
from epicore.steps.accept import accept
from epicore.steps.columns import generate, overwrite
from epicore.steps.duplicates import duplicates
from epicore.steps.egen import egen
from epicore.steps.encode import destring, encode
from epicore.steps.labels import label
from epicore.steps.meaning import meaning
from epicore.steps.mvdecode import mvdecode
from epicore.steps.recode import recode
from epicore.steps.rename import order, rename, shorten
from epicore.steps.rows import drop, keep
from epicore.steps.stset import stset
from epicore.steps.stsplit import stsplit

STEPS: dict[str, Callable[[str, Dataset], Dataset]] = {
    "mvdecode": mvdecode,
    "egen": egen,
    "recode": recode,
    "generate": generate,
    "replace": overwrite,
    "keep": keep,
    "drop": drop,
    "duplicates": duplicates,
    "order": order,
    "rename": rename,
    "shorten": shorten,
    "label": label,
    "meaning": meaning,
    "accept": accept,
    "encode": encode,
    "destring": destring,
    "stset": stset,
    "stsplit": stsplit,
}
_CHANGING_VALUES = ("mvdecode", "recode", "replace", "meaning", "destring")


def apply_step(name: str, text: str, data: Dataset) -> Dataset:
    """`text` is what follows the step's name."""
    watched = Consulted.of(with_twins(data))
    changed = unwatched(STEPS[name](text, watched))
    # Whether two rows are alike does not hang on what their values mean.
    consulted = () if name == "duplicates" else tuple(watched.consulted)
    changed = replace(changed, review=reviewed(data, changed, consulted))
    if name in _CHANGING_VALUES:
        changed = with_late_changes(data, changed)
    return replace(changed, steps=(*data.steps, f"{name} {text.strip()}"))
