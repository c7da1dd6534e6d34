"""The layout of docs/architecture.md: data flows one way, and a family keeps to its folders."""

import ast
import subprocess
import sys
from graphlib import TopologicalSorter

import pytest
from support import ROOT

from epicore.analyses.registry import ANALYSES

LAYERS = [
    {"version", "messages"},
    {"errors"},
    {"methods"},
    {"dates"},
    {"dataset"},
    {"expressions", "io"},
    {"syntax"},
    {"steps", "presentation"},
    {"analyses", "figures"},
    {"export"},
    {"project", "results"},
    {"scripts"},
    {"commands"},
    {"__init__"},
]
SOURCES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): path
    for package in ("epicore", "dashboard")
    for path in (ROOT / package).rglob("*.py")
}
RANK = {part: rank for rank, layer in enumerate(LAYERS) for part in layer}


def imports(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


def all_imports(package):
    found = [
        (path.relative_to(ROOT / package).parts[0].removesuffix(".py"), name.split("."), path.name)
        for path in (ROOT / package).rglob("*.py")
        for name in imports(path)
    ]
    assert found
    return found


def test_the_library_imports_only_from_earlier_layers():
    backward = [
        (part, file, ".".join(name))
        for part, name, file in all_imports("epicore")
        if name[0] in ("dashboard", "streamlit")
        or (name[0] == "epicore" and name[1] != part and RANK[name[1]] >= RANK[part])
    ]
    assert not backward


def test_the_picture_in_the_manual_names_every_part():
    parts = {part for part, _, _ in all_imports("epicore")} | {"version"}
    assert parts == set(RANK)
    picture = (ROOT / "docs" / "architecture.md").read_text(encoding="utf-8").split("```")[1]
    folders = [path.name for path in (ROOT / "epicore").glob("[!_]*") if path.is_dir()]
    assert [name for name in folders if f"{name}/" not in picture] == []


def test_every_command_is_in_the_folder_of_a_family():
    root = ROOT / "epicore" / "analyses"
    assert {path.stem for path in root.glob("*.py")} == {"__init__", "command", "registry"}
    assert not list(root.glob("*/*/*.py"))


def own_imports(module):
    """Wherever they stand: at the top, in a function, or behind TYPE_CHECKING."""
    names = (n if n in SOURCES else n.rpartition(".")[0] for n in imports(SOURCES[module]))
    return {name for name in names if name in SOURCES}


def folders(path):
    return {each.parent.name for each in (ROOT / path).glob("*/__init__.py")}


def test_no_modules_import_one_another_in_a_cycle():
    order = TopologicalSorter({module: own_imports(module) for module in SOURCES}).static_order()
    assert set(order) == set(SOURCES)


@pytest.mark.parametrize("root", ["epicore.analyses.", "dashboard.views."])
def test_no_families_import_one_another_in_a_cycle(root):
    graph = {}
    for module in (each for each in SOURCES if each.startswith(root)):
        own = module.split(".")[2]
        used = {name.split(".")[2] for name in own_imports(module) if name.startswith(root)}
        graph.setdefault(own, set()).update(used - {own})
    assert {"two_by_two", "regression"} <= set(TopologicalSorter(graph).static_order())


def test_a_familys_pages_are_in_a_folder_of_its_name():
    pages = folders("dashboard/views") - {"home", "data", "command", "report"}
    assert pages == folders("epicore/analyses") - {"common"}
    assert folders("dashboard") == {"server", "widgets", "views"}


def test_what_pages_share_knows_no_page():
    shared = [m for m in SOURCES if m.startswith(("dashboard.server.", "dashboard.widgets."))]
    assert not [m for m in shared if any(".views." in name for name in own_imports(m))]


def test_no_code_tests_a_commands_name():
    """A command declares its traits."""
    wrong = []
    for module, path in SOURCES.items():
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            is_test = isinstance(node, ast.Compare) or (
                isinstance(node, ast.Call) and getattr(node.func, "attr", "") == "startswith"
            )
            if is_test and "syntax.name" in (text := ast.unparse(node)):
                named = {each.value for each in ast.walk(node) if isinstance(each, ast.Constant)}
                if named & {*ANALYSES, "st", "power"}:
                    wrong.append((module, text))
    assert not wrong


def test_methods_know_nothing_of_frames_or_figures():
    used = {name[0] for part, name, _ in all_imports("epicore") if part == "methods"}
    assert used - sys.stdlib_module_names == {"epicore", "numpy", "scipy"}


def test_the_dashboard_does_no_statistics():
    names = [name for _, name, _ in all_imports("dashboard")]
    assert not [
        n for n in names if n[0] in ("scipy", "statsmodels") or n[:2] == ["epicore", "methods"]
    ]


@pytest.mark.parametrize("module", ["epicore", "dashboard.cli"])
def test_heavy_libraries_wait_until_they_are_needed(module):
    script = f"import sys, {module}, epicore; epicore.cci(1, 2, 3, 4); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True, cwd=ROOT).split()
    assert "epicore" in loaded
    assert not {"streamlit", "plotly", "statsmodels"} & set(loaded)
