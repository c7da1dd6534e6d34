"""The examples in the docs and the docstrings are run."""

import doctest
import re

import pytest
from support import ROOT

import epicore
from epicore.analyses.registry import ANALYSES
from epicore.project.session import Session

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
TEXTS = {page.name: page.read_text(encoding="utf-8") for page in PAGES}


def blocks(language):
    return [
        pytest.param(block, id=name)
        for name, text in TEXTS.items()
        for block in re.findall(rf"```{language}\n(.*?)```", text, re.DOTALL)
    ]


def run_examples(text):
    test = doctest.DocTestParser().get_doctest(
        text, vars(epicore) | {"epicore": epicore}, "", None, 0
    )
    assert test.examples
    assert not doctest.DocTestRunner().run(test).failed


@pytest.mark.parametrize(
    "name", [n for n in epicore.__all__ if ">>>" in getattr(epicore, n).__doc__]
)
def test_docstrings(name):
    run_examples(getattr(epicore, name).__doc__)


@pytest.mark.parametrize("block", blocks("pycon"))
def test_python_examples(block, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    run_examples(block)


@pytest.mark.parametrize("block", blocks("stata"))
def test_commands_give_the_headline_in_their_comment(block):
    session = Session()
    session.run(block)
    shown = [
        epicore.presentation.rounding.Display().headline(
            e.item.findings.headline, e.item.findings.level
        )[1]
        for e in session.entries
    ]
    assert shown == re.findall(r"// gives (\S+)", block)


@pytest.mark.parametrize("command", ANALYSES)
def test_every_option_is_in_the_manual(command):
    words = set(re.findall(r"\w+", " ".join(re.findall("`([^`\n]+)`", "\n".join(TEXTS.values())))))
    # The sizes of numbered groups are given as a series.
    names = (re.sub(r"^n\d+$", "n1", option.name) for option in ANALYSES[command].options)
    assert {*command.replace(":", "").split(), *names} <= words


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!http)([^)#]+)", TEXTS[page.name])
    assert [target for target in targets if not (page.parent / target).exists()] == []
