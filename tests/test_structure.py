"""Data flows one way: each part may import only from the layers before its own."""

import ast
import subprocess
import sys

import pytest
from support import ROOT

LAYERS = [
    {"version", "errors"},
    {"methods"},
    {"data"},
    {"syntax"},
    {"steps", "counting"},
    {"findings"},
    {"planning"},
    {"analyses", "figures"},
    {"export"},
    {"project", "results"},
    {"scripts"},
    {"commands"},
    {"__init__"},
]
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
