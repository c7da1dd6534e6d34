"""A field is changed and a button is clicked at once. The button must act on the new result."""

import io
import json
import re

import openpyxl
import pandas as pd
import pytest
from playwright.sync_api import expect


def button(visitor, words):
    return visitor.page.get_by_role("button", name=words).locator("visible=true").first


def hastily(visitor, label, text, words):
    visitor.field(label).fill(str(text))
    button(visitor, words).click()


def test_copying_downloading_and_collecting(visitor):
    # The example is 4 386 4 1250, so with `a` exposed cases the odds ratio is a × 1250 / 1544.
    page = visitor.page
    visitor.open("cc")
    visitor.field("Exposed cases").fill("40")
    # A slow click: the line that names the example goes, and the button moves, while it is down.
    button(visitor, "Copy").hover(position={"x": 20, "y": 36})
    page.mouse.down()
    expect(visitor.headline).to_contain_text("32.38")
    page.mouse.up()
    expect(button(visitor, "Copied")).to_be_visible()
    assert "32.38" in visitor.clipboard("text/plain")

    hastily(visitor, "Confidence level (%)", 90, "Copy link")
    visitor.settle()
    assert visitor.clipboard("text/plain").endswith("?a=40&b=386&c=4&d=1250&level=90")
    visitor.field("Exposed cases").fill("50")
    page.locator(".st-key-copy-main button").click()
    visitor.settle()
    assert "40.48" in visitor.clipboard("text/html")

    hastily(visitor, "Confidence level (%)", "high", "Copy link")
    expect(visitor.problem).to_be_visible()
    visitor.settle()
    assert "40.48" in visitor.clipboard("text/plain")
    visitor.type("Confidence level (%)", 95)

    hastily(visitor, "Exposed cases", 60, "Download")
    assert json.loads(visitor.download("JSON").read_bytes())["r"]["or"] == pytest.approx(48.57513)
    page.keyboard.press("Escape")

    hastily(visitor, "Exposed cases", 70, "Add to report")
    visitor.go("report")
    visitor.sees("56.67")
    visitor.click("Title, parts, full tables and command")
    visitor.field("Title of item 1").fill("Heart defects")
    assert "Heart defects" in visitor.download("Do-file").read_text("utf-8")
    visitor.field("Title of the report").fill("Week 2")
    assert "Week 2" in visitor.download("HTML").read_text("utf-8")
    visitor.field("Title of item 1").fill("Table 3")
    book = openpyxl.load_workbook(io.BytesIO(visitor.download("Excel").read_bytes()))
    assert any("Table 3" in str(row) for sheet in book for row in sheet.values)


def test_saving_a_graph_and_going_on_to_another_analysis(visitor):
    visitor.open("cc?a=10&b=10&c=10&d=10&a=30&b=10&c=10&d=10")
    visitor.click("Save graph")
    visitor.choose("Format", "Interactive HTML")
    visitor.field("Confidence level (%)").fill("80")
    assert "80% CI" in visitor.download("Download HTML").read_text("utf-8")
    hastily(visitor, "Confidence level (%)", 90, "Check with regression")
    expect(visitor.page).to_have_title("Regression · EpiTables")
    expect(visitor.headline).to_contain_text("90% CI")

    visitor.go("outbreak")
    visitor.click("More options")
    hastily(visitor, "Confidence level (%)", 99, "Open its full analysis")
    expect(visitor.page).to_have_title("Cohort risk ratio · EpiTables")
    expect(visitor.headline).to_contain_text("99% CI")


def test_running_commands_and_applying_a_step(visitor, tmp_path):
    visitor.open("command")
    hastily(visitor, "Commands, as in Stata", "cci 20 10 10 10", "Run")
    expect(visitor.headline).to_contain_text("2.00")
    visitor.field("Commands, as in Stata").fill("cci 30 10 10 10")
    visitor.page.keyboard.press("Control+Enter")
    expect(visitor.headline).to_contain_text("3.00")

    (tmp_path / "ages.csv").write_text("id,age\n1,20\n2,30\n3,40\n")
    visitor.go("data")
    visitor.upload(tmp_path / "ages.csv")
    visitor.choose("Add a step", "Type a command")
    visitor.type("Command", "generate months = age")
    hastily(visitor, "Command", "generate months = 12 * age", "Apply the step")
    assert list(pd.read_csv(visitor.download("Download as CSV"))["months"]) == [240, 360, 480]


def test_a_tap_on_the_menu_straight_after_typing(visitor):
    visitor.open("cc")
    visitor.field("Exposed cases").fill("40")
    visitor.page.get_by_test_id("stTopNavLink").filter(has_text="Report").locator(
        "visible=true"
    ).click()
    visitor.sees("The report is empty")
    visitor.go("cc")
    expect(visitor.headline).to_contain_text("32.38")


def test_a_title_can_be_corrected(visitor):
    visitor.open("cc")
    visitor.click("Edit table")
    for title in ("One", "Two"):
        visitor.type("Title of the table", title)
    visitor.type("For “Exposed”", "Drank")
    expect(visitor.page.locator(".epi-paper")).to_contain_text(re.compile("Two.*Drank", re.DOTALL))
    visitor.click("Add to report")
    visitor.go("report")
    visitor.click("Title, parts, full tables and command")
    visitor.type("Title of item 1", "Three")
    expect(visitor.page.locator(".epi-paper")).to_contain_text(
        re.compile("Three.*Drank", re.DOTALL)
    )


def test_suggested_bands_stay_with_newer_data(visitor, tmp_path):
    for name, youngest in (("first", 20), ("second", 50)):
        rows = (f"{at % 2},{at // 2 % 2},{youngest + at % 41}\n" for at in range(400))
        (tmp_path / f"{name}.csv").write_text("case,exposed,age\n" + "".join(rows))
    visitor.open("data")
    visitor.upload(tmp_path / "first.csv")
    visitor.go("cc")
    visitor.choose("Stratify by", "age")
    expect(visitor.field("Cut age into bands at")).to_have_value("30, 50")
    visitor.go("data")
    visitor.upload(tmp_path / "second.csv")
    visitor.go("cc")
    expect(visitor.field("Cut age into bands at")).to_have_value("30, 50")
