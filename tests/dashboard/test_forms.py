"""Pages run without a browser, with their fields changed at random."""

import os
import random
import re
from contextlib import nullcontext

import pytest
from streamlit.testing.v1 import AppTest
from support import DATA, ROOT

from dashboard.menu import PLACES, script
from dashboard.server.visits import VISITS
from dashboard.widgets.fields import Fields
from dashboard.widgets.forms.typed_numbers import typed_number
from epicore import InputError

# The library's words for a command that the form should never have built.
INVALID = re.compile("cannot be used together|can only be used with|has no option|The form is:")
CHANGES = int(os.environ.get("FUZZ_ROUNDS", "250")) // 25
TYPED = ["", "0", "1", "2", "0.3", "90", "-1", "abc", "1,5", "0.1, 0.2", "1e400", "age > 1", '"']


def opened(page, file=None):
    app = AppTest.from_file(str(ROOT / "dashboard" / "app.py"), default_timeout=60).run()
    if file:
        app.switch_page(str(script("data"))).run()
        app.file_uploader[0].upload(file, (DATA / file).read_bytes()).run()
    return app.switch_page(str(script(page))).run()


def words_on(app):
    return " ".join(
        element.proto.body for element in app.get("html") if "<style" not in element.proto.body
    )


@pytest.mark.parametrize("page", [page for page, place in PLACES.items() if place.section.value])
def test_a_page_opens_on_a_computed_example(page):
    words = words_on(opened(page))
    assert "Example: " in words
    assert "epi-value" in words


@pytest.fixture
def offered(monkeypatch):
    """What each field of the last run could be set to, by its key. All folds are open."""
    found = {}

    def watch(kind, choose):
        original = getattr(Fields, kind)

        def field(self, name, label, *more, **named):
            options = named.get("options", more[0] if more else None)
            found[self.key(name)] = lambda rng: choose(rng, options)
            return original(self, name, label, *more, **named)

        monkeypatch.setattr(Fields, kind, field)

    watch("flag", lambda rng, _: rng.random() < 0.7)
    watch("text", lambda rng, _: rng.choice(TYPED))
    watch(
        "several",
        lambda rng, options: rng.sample(list(options), min(len(options), rng.randint(0, 2))),
    )
    for kind in ("choice", "switch"):
        watch(kind, lambda rng, options: rng.choice(list(options) or [None]))
    monkeypatch.setattr(Fields, "folded", lambda self, *_: nullcontext(self))
    return found


@pytest.mark.parametrize("file", [None, "oswego.csv", "file_words.csv"])
@pytest.mark.parametrize(
    "page", [page for page, place in PLACES.items() if place.section.value] + ["data"]
)
def test_no_clicking_breaks_a_page_or_builds_an_invalid_command(page, file, offered):
    rng, app = random.Random(f"{page} {file}"), opened(page, file)
    values = VISITS.get(app.session_state["visit"]).space.values
    for _ in range(CHANGES):
        key = rng.choice(sorted(offered))
        before, values[key] = dict(values), offered[key](rng)
        offered.clear()
        app.run()
        assert not app.exception, (key, values[key], app.exception[0].stack_trace)
        words = words_on(app)
        assert not INVALID.search(words), words
        # Taking back what is refused keeps the walk among forms that give results.
        if "epi-problem" in words:
            values.clear()
            values.update(before)


@pytest.mark.parametrize(
    ("text", "wanted"),
    [
        ("1,250", 1250),
        ("28 010", 28010),
        ("5240,7", 5240.7),
        ("0,250", 0.25),
        ("1.234,5", 1234.5),
        ("1,234.5", 1234.5),
        ("1.234.567", 1234567),
        ("−3", -3),
    ],
)
def test_numbers_as_people_type_them(text, wanted):
    assert typed_number(text, "It") == wanted


@pytest.mark.parametrize("text", ["1.000", "1 2", "1,2,3", "nan", "1O"])
def test_a_doubtful_count_is_refused(text):
    with pytest.raises(InputError):
        typed_number(text, "It", whole=True)
