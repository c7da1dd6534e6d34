"""Preparation steps. Each takes a command and a data set, and returns a new data set."""

from collections.abc import Callable
from dataclasses import replace

from epicore.data.dataset import Dataset
from epicore.steps.columns import generate, overwrite
from epicore.steps.egen import egen
from epicore.steps.mvdecode import mvdecode
from epicore.steps.recode import recode
from epicore.steps.rows import drop, keep

STEPS: dict[str, Callable[[str, Dataset], Dataset]] = {
    "mvdecode": mvdecode,
    "egen": egen,
    "recode": recode,
    "generate": generate,
    "replace": overwrite,
    "keep": keep,
    "drop": drop,
}


def apply_step(name: str, text: str, data: Dataset) -> Dataset:
    """`text` is what follows the step's name."""
    return replace(STEPS[name](text, data), steps=(*data.steps, f"{name} {text.strip()}"))
