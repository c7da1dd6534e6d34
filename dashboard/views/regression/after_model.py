"""The questions that follow a model: ratios within levels, joint tests and standardized risks."""

from dataclasses import replace

from dashboard.widgets.forms import column_roles
from dashboard.widgets.forms.data_form import DataForm
from dashboard.widgets.forms.form import Job
from dashboard.widgets.text import Unfinished
from epicore.analyses.registry import AFTER_MODEL
from epicore.messages import Text, msg
from epicore.syntax.scanner import write_name
from epicore.syntax.terms import Term

_QUESTIONS = {
    "": msg("The model's own estimates"),
    "within": msg("The exposure's effect within each level of a modifier"),
    "testparm": msg("A joint test of some terms"),
    "margins": msg("Standardized risks, with their difference and ratio"),
    "typed": msg("A sum of coefficients, typed as in Stata"),
}


def model_job(form: DataForm, *, has_risks: bool) -> Job:
    """Call it last. The terms are given the interaction that a modifier needs."""
    terms: list[Term] = form.given.get("terms", [])
    parts = [
        term.products[0][0] for term in terms if len(term.products) == len(term.products[0]) == 1
    ]
    offered = {key: text for key, text in _QUESTIONS.items() if key != "margins" or has_risks}
    fields = form.fields.within("after")
    question = fields.pick("question", msg("Show"), offered, "") if parts else ""
    names: dict[str, Text] = {part.name: part.name for part in parts}
    given: dict[str, object] = {"level": form.given.get("level")}
    if question == "within":
        grouping = column_roles.suitable(form.data, column_roles.GROUPING)
        others = {
            part.name: part.name
            for part in parts[1:]
            if part.prefix != "c" and part.name in grouping
        }
        if not (
            name := fields.choice("modifier", msg("Modifier"), others, next(iter(others), None))
        ):
            raise Unfinished(msg("Add the modifier to the terms, as categories."))
        pair = (parts[0], next(part for part in parts if part.name == name))
        if not any(product == pair for term in terms for product in term.products):
            terms.append(Term((pair,)))
        command, given = "lincom", given | {"expression": write_name(parts[0].name), "over": name}
    elif question == "testparm":
        products = {
            "#".join(p.name for p in each): each for term in terms for each in term.expanded()
        }
        chosen = fields.several(
            "tested",
            msg("Terms to test"),
            {key: " × ".join(p.name for p in each) for key, each in products.items()},
            list(products)[-1:],
        )
        command, given = "testparm", {"terms": [Term((products[key],)) for key in chosen] or None}
    elif question == "margins":
        command, given["dydx"] = (
            "margins",
            fields.pick("term", msg("Standardized risks by"), names, parts[0].name),
        )
    elif question == "typed":
        if not (
            typed := fields.text(
                "sum", msg("Sum of coefficients"), placeholder="1.treated + 1.treated#3.stage"
            )
        ):
            raise Unfinished(msg("Fill in “{label}”.", label=msg("Sum of coefficients")))
        command, given["expression"] = "lincom", typed
    form.rows()
    return replace(form.job(), after=AFTER_MODEL[command].request(given).text if question else "")
