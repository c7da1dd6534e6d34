"""The commands that answer a doubt, and their place among a project's steps."""

from dataclasses import replace

from epicore.dataset.dataset import Dataset
from epicore.dataset.doubts import Doubt
from epicore.dataset.inherited_doubts import odd_values
from epicore.errors import InputError
from epicore.messages import msg, quoted
from epicore.project.model import Project
from epicore.project.preparation import Preparation
from epicore.project.result_cache import ResultCache
from epicore.syntax.kinds import VALUES, VARIABLES, write_value
from epicore.syntax.scanner import write_name


def fix_command(doubt: Doubt) -> str:
    names = VARIABLES.write(doubt.columns)
    match doubt.kind:
        case "repeated rows":
            return "duplicates drop"
        case "repeated identifiers":
            known = f"!missing({write_name(doubt.columns[0], in_formula=True)})"
            return f"duplicates drop {names} if {known}, force"
        case "spellings" | "dated bands":
            odd, usual = map(write_value, doubt.values)
            return f"recode {names} ({odd} = {usual})"
    return f"mvdecode {names}, mv({VALUES.write(doubt.values)})"


def accept_command(doubt: Doubt) -> str:
    head = f"accept {VARIABLES.write(doubt.columns)}" if doubt.columns else "accept"
    if doubt.kind in ("repeated rows", "repeated identifiers"):
        return f"{head}, duplicates"
    return f"{head}, values({VALUES.write(odd_values(doubt))})"


def answered(
    cache: ResultCache, project: Project, source: str, doubt: Doubt, command: str
) -> Preparation:
    """The preparation with an answer where the doubt arises, so that later steps see it."""
    preparation, prepared = project.preparation(source), cache.prepared(project, source)
    if prepared.misfit:
        raise InputError(prepared.misfit)
    for at, data in enumerate(prepared.stages):
        if not _arises_in(data, doubt):
            continue
        if at == 0 and (added := preparation.plus(command)).steps == preparation.steps:
            return added
        steps = preparation.steps
        return replace(preparation, steps=(*steps[:at], command, *steps[at:]))
    raise InputError(
        msg(
            "{columns} is not made by the steps on the Data page. To answer, put this after the "
            "command that makes it: {command}",
            columns=quoted(doubt.columns[0]),
            command=command,
        )
    )


def _arises_in(data: Dataset, doubt: Doubt) -> bool:
    if not all(name in data.variables for name in doubt.columns):
        return False
    if doubt.kind in ("repeated rows", "repeated identifiers"):
        return True
    return all(
        set(odd_values(doubt)) & set(data.variables[name].categories.values.tolist())
        for name in doubt.columns
    )
