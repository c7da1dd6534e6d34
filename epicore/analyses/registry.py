"""Every analysis, by the name of its command. One is found by being declared in its family."""

from collections.abc import Iterator
from importlib import import_module
from pkgutil import iter_modules

from epicore import analyses
from epicore.analyses.command import Analysis, Calculator, Postestimation


def _declared() -> Iterator[Analysis | Calculator | Postestimation]:
    for family in iter_modules(analyses.__path__, f"{analyses.__name__}."):
        folder = import_module(family.name).__path__ if family.ispkg else []
        for module in iter_modules(folder, f"{family.name}."):
            values = vars(import_module(module.name)).values()
            yield from (
                value
                for value in values
                if isinstance(value, Analysis | Calculator | Postestimation)
            )


COMMANDS = {each.name: each for each in sorted(_declared(), key=lambda each: each.name)}
ANALYSES = {name: each for name, each in COMMANDS.items() if not isinstance(each, Postestimation)}
AFTER_MODEL = {name: each for name, each in COMMANDS.items() if isinstance(each, Postestimation)}
