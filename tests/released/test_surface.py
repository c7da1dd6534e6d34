"""What was released may grow, and never shrink. The JSON files were written by those releases."""

import inspect
import json
from operator import attrgetter
from pathlib import Path
from urllib.parse import parse_qs

import pytest
from streamlit.testing.v1 import AppTest
from support import DATA, ROOT

import epicore
from dashboard import cli
from dashboard.menu import PLACES, script
from epicore.analyses.registry import ANALYSES
from epicore.steps.registry import STEPS

FILES = sorted(Path(__file__).parent.glob("*.json"))
RELEASES = [json.loads(file.read_text(encoding="utf-8")) for file in FILES]
every_release = pytest.mark.parametrize("release", RELEASES, ids=[file.stem for file in FILES])


def parameters(function):
    """Each as name, with * if it goes by name alone, and with its default."""
    return [
        p.name + "*" * (p.kind is p.KEYWORD_ONLY) + f"={p.default!r}" * (p.default is not p.empty)
        for p in inspect.signature(function).parameters.values()
        if p.kind is not p.VAR_KEYWORD
    ]


@every_release
def test_names_and_arguments(release):
    assert set(release["names"]) <= set(epicore.__all__)
    for name, released in release["functions"].items():
        now = parameters(attrgetter(name)(epicore))
        positional = [each for each in released if "*" not in each]
        assert [each.partition("=")[0] for each in now[: len(positional)]] == [
            each.partition("=")[0] for each in positional
        ], name
        # An argument that was required may become optional.
        assert set(released) <= {*now, *(each.partition("=")[0] for each in now)}, name
        assert all("=" in new for new in set(now) - set(released)), name


def test_attributes():
    assert {"r", "tables", "notes", "command"} <= set(dir(epicore.Result))
    assert "results" in dir(epicore.Report)
    assert {"columns", "__len__"} <= set(dir(epicore.Dataset))
    assert issubclass(epicore.InputError, ValueError)


@every_release
def test_abbreviations_of_options(release):
    for command, abbreviations in release["abbreviations"].items():
        for short, name in abbreviations.items():
            for word in (name[:end] for end in range(len(short), len(name) + 1)):
                assert next(o.name for o in ANALYSES[command].options if o.is_called(word)) == name


@every_release
def test_steps_and_other_names_of_commands(release):
    assert set(release.get("steps", ())) <= set(STEPS)
    for command, aliases in release.get("aliases", {}).items():
        assert set(aliases) <= set(ANALYSES[command].aliases)


@pytest.mark.parametrize(
    "released",
    [each for release in RELEASES for each in release["results"]],
    ids=lambda each: each["command"].splitlines()[-1],
)
def test_stored_results_and_tables(released):
    data = DATA / released["data"] if "data" in released else None
    result = epicore.run(released["command"], data)
    assert set(released["r"]) <= set(result.r)
    for name, columns in released["tables"].items():
        assert [column for column in result.tables[name] if column in columns] == columns


def test_flags(monkeypatch, tmp_path):
    started = []
    monkeypatch.setattr(
        "dashboard.server.launcher.launch", lambda *a, **k: started.append((a[:2], k))
    )
    assert cli.main(["--port", "8600", "--host", "localhost", "--no-browser"]) == 0
    assert [(place, more["open_browser"]) for place, more in started] == [
        (("localhost", 8600), False)
    ]
    for format in ("docx", "xlsx", "csv", "html", "text", "json"):
        assert cli._parser().parse_args(["run", "x", "--format", format]).format == format
    flags = ["--data", str(DATA / "ugdp.csv"), "--format", "json", "--out", str(tmp_path / "out")]
    assert cli.main(["run", "cs case exposed [fw=pop]", *flags]) == 0
    assert {"r", "tables", "notes", "command"} <= set(json.loads((tmp_path / "out").read_bytes()))
    with pytest.raises(SystemExit, match="0"):
        cli.main(["--version"])


@every_release
def test_page_addresses(release):
    assert set(release["pages"]) <= set(PLACES)


@pytest.mark.parametrize(
    ("link", "command"),
    [
        ("cc?a=4&b=386&c=4&d=1250&level=90&exact=1", "cci 4 386 4 1250, exact level(90)"),
        ("cs?a=1&b=2&c=3&d=4&or=1", "csi 1 2 3 4, or"),
        ("mcc?a=1&b=2&c=3&d=4", "mcci 1 2 3 4"),
        (
            "ir?name=young&a=3&b=1&n1=900&n0=850&name=old&a=9&b=4&n1=700&n0=720",
            '"young" 3 1 900\n"young" 1 0 850\n"old" 9 1 700\n"old" 4 0 720',
        ),
        (
            "tabodds?name=low&cases=29&controls=386&name=high&cases=45&controls=22",
            '"low" 1 29\n"low" 0 386\n"high" 1 45\n"high" 0 22',
        ),
        ("power-mcc?p0=0.22&oratio=1.7&m=2", "power mcc 0.22, oratio(1.7) m(2)"),
        ("coverage?p1=0.3&p2=0.1&n1=9&n2=8", "coveragei 0.3 0.1, n1(9) n2(8)"),
        ("misclassification?a=20&b=30&c=10&d=40&se1=0.8", "misclassi 20 30 10 40, se1(0.8)"),
    ],
)
def test_links(link, command, monkeypatch):
    ran = []
    for kind in {type(each) for each in ANALYSES.values()}:

        def run(self, request, data=None, original=kind.run):
            ran.append("\n".join([*(data.steps if data else ()), request.text]))
            return original(self, request, data)

        monkeypatch.setattr(kind, "run", run)
    page, _, query = link.partition("?")
    app = AppTest.from_file(str(ROOT / "dashboard" / "app.py"), default_timeout=60).run()
    app.query_params.update(parse_qs(query))
    assert not app.switch_page(str(script(page))).run().exception
    assert command in ran[-1]
