"""Installed away from the checkout, the program has its theme, its settings and its samples."""

import os
import shutil
import subprocess
import sys

import pytest
from playwright.sync_api import expect
from support import ROOT
from visiting import serving


def pip(action, *arguments):
    quietly = ("--quiet", "--no-deps", "--no-build-isolation", "--no-index")
    subprocess.run([sys.executable, "-m", "pip", action, *quietly, *arguments], check=True)


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_an_installed_copy_starts_from_any_folder(source, new_visitor, tmp_path):
    if source == "wheel":
        pip("wheel", "--wheel-dir", tmp_path, ROOT)
        (package,) = tmp_path.glob("epitables-*.whl")
    elif (ROOT / ".git").exists():
        package = f"git+{ROOT.as_uri()}"
    else:
        pytest.skip("This copy of the source is no git repository.")
    pip("install", "--target", site := tmp_path / "site", package)
    where = [sys.executable, "-c", "import dashboard; print(dashboard.__file__)"]
    alone = {"PYTHONPATH": str(site)}
    assert str(site) in subprocess.check_output(
        where, cwd=tmp_path, env=os.environ | alone, text=True
    )
    with serving(tmp_path, [shutil.which("epitables", path=site / "bin")], **alone) as address:
        visitor = new_visitor(address)
        visitor.open("ir")
        visitor.click("From data")
        visitor.gets("1.42 95% CI 1.15 to 1.76")
        chosen = visitor.page.get_by_text("From data", exact=True)
        expect(chosen).to_have_css("color", "rgb(11, 99, 165)")
        expect(visitor.page.get_by_text("Deploy")).to_have_count(0)
