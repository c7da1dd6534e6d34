"""A public function for each command, with the signature and the help of its declaration."""

import keyword
from collections.abc import Callable
from inspect import Parameter, Signature, cleandoc
from typing import Any

from epicore.analyses.command import Analysis, Calculator, Command, Postestimation
from epicore.analyses.registry import COMMANDS
from epicore.errors import InputError
from epicore.messages import msg
from epicore.results import Result, inputs_of
from epicore.scripts import as_dataset
from epicore.syntax.declaration import Option
from epicore.syntax.kinds import FLAG


def _function(analysis: Analysis | Calculator | Postestimation) -> Callable[..., Result]:
    """Arguments go by position or by name, and options by name alone.

    Python's reserved words take an underscore: `or_`, `if_`, `in_`.
    """
    subject = ["data"] * isinstance(analysis, Analysis) + ["model"] * isinstance(
        analysis, Postestimation
    )
    positional = subject + [a.name for a in analysis.arguments]

    def call(*arguments: Any, **options: Any) -> Result:
        if len(arguments) > len(positional):
            if not (analysis.arguments and analysis.arguments[-1].kind.many):
                raise InputError(
                    msg(
                        "Too many arguments. The form is {name}({positional}).",
                        name=call.__name__,
                        positional=", ".join(positional),
                    )
                )
            arguments = (*arguments[: len(positional) - 1], arguments[len(positional) - 1 :])
        given = dict(zip(positional, arguments, strict=False))
        for name, value in options.items():
            if name.removesuffix("_") in given:
                raise InputError(msg("{name} is given twice.", name=name))
            given[name.removesuffix("_")] = value
        if isinstance(analysis, Postestimation):
            if not isinstance(model := given.pop("model", None), Result):
                raise InputError(msg("This follows a regression model. Fit one first."))
            return Result(analysis.run(analysis.request(given), model.findings), inputs_of(model))
        data = given.pop("data", None) if "data" in positional else None
        if data is None:
            return Result(analysis.run(analysis.request(given)))
        data = as_dataset(data)
        request = analysis.request(analysis.among(given, data.variables))
        return Result(analysis.run(request, data), data.files)

    parameters = [
        *(Parameter(name, Parameter.POSITIONAL_OR_KEYWORD) for name in subject),
        *(_parameter(option, Parameter.POSITIONAL_OR_KEYWORD) for option in analysis.arguments),
        *(_parameter(option, Parameter.KEYWORD_ONLY) for option in analysis.options),
    ]
    call.__name__ = call.__qualname__ = analysis.function_name
    call.__module__ = "epicore"
    call.__doc__ = _help(analysis)
    call.__signature__ = Signature(parameters, return_annotation=Result)  # type: ignore[attr-defined]
    return call


def _help(command: Command) -> str:
    """The command's own text, then its arguments, stored results, tables and reference."""
    options = {_python_name(o): f"{o.label}. {o.help}".strip() for o in command.declared.values()}
    stored, tables, reference = command.outputs
    sections = {"Arguments": options, "Stored results": stored, "Tables": tables}
    lists = [
        "\n".join(
            [
                f"{heading}:",
                *(f"    {name.replace(' ', ', ')}: {text}" for name, text in entries.items()),
            ]
        )
        for heading, entries in sections.items()
        if entries
    ]
    return "\n\n".join([cleandoc(command.doc), *lists, f"Reference: {reference}"])


def _python_name(option: Option) -> str:
    return option.name + "_" * keyword.iskeyword(option.name)


def _parameter(option: Option, kind: Any) -> Parameter:
    default = False if option.kind is FLAG else option.default
    return Parameter(
        _python_name(option), kind, default=Parameter.empty if option.required else default
    )


FUNCTIONS = {command.function_name: _function(command) for command in COMMANDS.values()}
