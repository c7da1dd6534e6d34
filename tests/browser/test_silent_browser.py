"""The server's browser starts, and never answers."""

import io
import os
import signal
import sys

import docx
from PIL import Image
from silent_browser import SilentBrowser, eventually
from visiting import serving

NOTING_ITS_END = """
import os, pathlib
from dashboard.cli import main
pathlib.Path("process").write_text(str(os.getpid()))
main()
pathlib.Path("ended").touch()
"""


def test_word_gets_its_figures_from_the_visitors_browser(new_visitor, tmp_path):
    silent = SilentBrowser(tmp_path)
    with serving(tmp_path, BROWSER_PATH=str(silent.path), EPITABLES_BROWSER_SECONDS="2") as address:
        visitor = new_visitor(address)
        visitor.open("cc")
        file = docx.Document(visitor.download("Word"))
        assert not any("left out" in paragraph.text for paragraph in file.paragraphs)
        assert file.inline_shapes
        for part in file.part.package.image_parts:
            image = Image.open(io.BytesIO(part.blob))
            assert abs(image.width - 150 / 25.4 * 300) < 2
            assert image.convert("L").getextrema()[0] < 80
        visitor.click("Save graph")
        assert abs(Image.open(visitor.download("Download PNG")).width - 170 / 25.4 * 300) < 2
        visitor.choose("Format", "SVG")
        assert "Odds ratio" in visitor.download("Download SVG").read_text("utf-8")
        assert len(silent.starts) <= 1


def test_ctrl_c_stops_the_server_during_the_wait(new_visitor, tmp_path):
    silent = SilentBrowser(tmp_path)
    settings = {"BROWSER_PATH": str(silent.path), "EPITABLES_BROWSER_SECONDS": "600"}
    with serving(tmp_path, (sys.executable, "-c", NOTING_ITS_END), **settings) as address:
        visitor = new_visitor(address)
        visitor.open("cc")
        visitor.page.get_by_role("button", name="Word").click()
        assert eventually(lambda: silent.is_running)
        os.kill(int((tmp_path / "process").read_text()), signal.SIGINT)
        assert eventually(lambda: (tmp_path / "ended").exists() and not silent.is_running)
