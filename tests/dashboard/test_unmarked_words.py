"""Every page in a pseudo-language, where a word that was not marked for translation stands out."""

import html
import json
import re
from contextlib import nullcontext

import pytest
from pseudo import PSEUDO, unmarked
from streamlit.testing.v1 import AppTest
from support import ROOT

from dashboard.menu import PLACES, script
from dashboard.server.visits import VISITS
from dashboard.widgets.fields import Fields

TEXTS = ("label", "help", "placeholder", "body", "text", "content", "alt")
NOT_SHOWN = re.compile(r"(?s)<(style|script)\b.*?</\1>|<[^>]+>|`[^`]*`|:material/\w+:")


def proto_texts(proto):
    for field, value in proto.ListFields():
        for each in value if field.is_repeated else [value]:
            if hasattr(each, "ListFields"):
                yield from proto_texts(each)
            elif field.name in (*TEXTS, "options") and isinstance(each, str):
                yield each
            elif field.name == "json":
                yield from component_texts(json.loads(each))


def component_texts(data):
    yield from (data[name] for name in ("label", "help", "copied", "failed") if name in data)
    if layout := data.get("layout"):
        yield from (*data["words"].values(), data["notice"]["text"], layout["add"])
        yield from (column["label"] for column in layout["columns"])
        yield from (
            each for side in ("rows", "columns") for each in (layout["square"] or {}).get(side, ())
        )


def page_texts(node):
    if getattr(node, "proto", None) is not None and node.type != "code":
        yield from (html.unescape(NOT_SHOWN.sub(" ", text)) for text in proto_texts(node.proto))
    for child in getattr(node, "children", {}).values():
        yield from page_texts(child)


def typed_commands(app):
    return {line for code in app.code for line in code.value.splitlines()}


@pytest.fixture
def choices(monkeypatch):
    """The short lists and switches of the last run, by their keys. All folds are open."""
    found = {}

    def watch(kind):
        original = getattr(Fields, kind)

        def field(self, name, label, *more, **named):
            options = named.get("options", more[0] if more else ())
            if kind == "switch" or name in ("design", "kind", "way"):
                found[self.key(name)] = list(options)
            return original(self, name, label, *more, **named)

        monkeypatch.setattr(Fields, kind, field)

    watch("switch")
    watch("choice")
    monkeypatch.setattr(Fields, "folded", lambda self, *_: nullcontext(self))
    return found


@pytest.mark.parametrize("page", PLACES)
def test_a_page_shows_no_unmarked_word(page, choices):
    app = AppTest.from_file(str(ROOT / "dashboard" / "app.py"), default_timeout=60).run()
    space = VISITS.get(app.session_state["visit"]).space
    space.language = PSEUDO
    if page == "data":
        space.choose("oswego")
    if page == "report":
        app.switch_page(str(script("cs"))).run().button("add-main").click().run()
    choices.clear()
    app.switch_page(str(script(page))).run()
    shown, commands = set(page_texts(app.main)), typed_commands(app)
    for key, options in dict(choices).items():
        before = dict(space.values)
        for option in options:
            space.values[key] = option
            shown |= set(page_texts(app.run().main))
            commands |= typed_commands(app)
            assert not app.exception, app.exception[0].stack_trace
        space.values.clear()
        space.values.update(before)
    assert len(shown) > 5
    left = unmarked(shown, [*commands, "cs case exposed, by(age)"])
    assert not left, left
