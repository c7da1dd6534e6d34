import io
import json

import docx
import openpyxl
import pytest
from PIL import Image
from playwright.sync_api import expect
from visiting import serving


def test_every_kind_of_table_file_follows_the_digits_setting(visitor, tmp_path):
    visitor.open("cc")
    visitor.click("Digits")
    visitor.choose("Decimal places", "4")
    visitor.go("ir")
    visitor.gets("1.8558 95% CI 1.0057 to 3.6093")
    visitor.click("Download")
    assert json.loads(visitor.download("JSON").read_bytes())["r"]["irr"] == pytest.approx(1.855759)
    assert "1.855759" in visitor.download("Text").read_text("utf-8")
    book = openpyxl.load_workbook(io.BytesIO(visitor.download("Excel").read_bytes()))
    assert pytest.approx(1.855759) in [cell.value for row in book.active for cell in row]
    page = visitor.download("HTML").rename(tmp_path / "result.html")
    visitor.page.goto(page.as_uri())
    expect(visitor.page.locator("body")).to_contain_text("1.8558 (1.0057–3.6093)")
    expect(visitor.page.locator(".main-svg").first).to_be_visible()


def test_every_kind_of_figure_file_follows_the_edits(visitor):
    visitor.open("tabodds")
    visitor.click("Edit graph")
    visitor.type("Title", "Figure 2")
    visitor.choose("Colours", "Greyscale")
    visitor.click("Save graph")
    visitor.type("Width (mm)", 127)
    image = Image.open(visitor.download("Download PNG")).convert("RGB")
    assert image.width == 1500
    assert max(max(colour) - min(colour) for _, colour in image.getcolors(10**6)) < 30
    for words, format, mark in (
        ("SVG", "SVG", b"Figure 2"),
        ("PDF", "PDF", b"%PDF"),
        ("Interactive HTML", "HTML", b"Figure 2"),
    ):
        visitor.choose("Format", words)
        assert mark in visitor.download(f"Download {format}").read_bytes()


def test_without_chrome_on_the_server_the_browser_draws_figures(new_visitor, tmp_path):
    with serving(tmp_path, BROWSER_PATH=str(tmp_path / "no-chrome")) as address:
        visitor = new_visitor(address)
        visitor.open("power-mcc")
        visitor.click("Save graph")
        assert Image.open(visitor.download("Download PNG")).width == pytest.approx(2008, abs=2)
        visitor.field("Width (mm)").fill("127")
        assert Image.open(visitor.download("Download PNG")).width == pytest.approx(1500, abs=2)
        visitor.choose("Format", "SVG")
        assert "Power curve" in visitor.download("Download SVG").read_text("utf-8")
        word = docx.Document(visitor.download("Word"))
        assert word.inline_shapes
        assert not any("left out" in paragraph.text for paragraph in word.paragraphs)
