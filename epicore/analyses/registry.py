"""Every analysis, by the name of its command. One is found by being declared in its family."""

from collections.abc import Iterator
from importlib import import_module
from pkgutil import iter_modules

from epicore import analyses
from epicore.analyses.command import Analysis, Calculator


def _declared() -> Iterator[Analysis | Calculator]:
    for family in iter_modules(analyses.__path__, f"{analyses.__name__}."):
        folder = import_module(family.name).__path__ if family.ispkg else []
        for module in iter_modules(folder, f"{family.name}."):
            values = vars(import_module(module.name)).values()
            yield from (value for value in values if isinstance(value, Analysis | Calculator))


ANALYSES = {each.name: each for each in sorted(_declared(), key=lambda each: each.name)}
