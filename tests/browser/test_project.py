"""Results follow the data, and work is never lost."""

import json
import sys
import zipfile

import numpy as np
import pandas as pd
import pytest
from playwright.sync_api import expect
from support import ROOT
from visiting import serving


def guests(size):
    rng = np.random.default_rng(5)
    ate, ages = rng.random(300) < 0.5, rng.integers(20, 80, 300)
    frame = pd.DataFrame(
        {
            "Ill": (rng.random(300) < 0.15 + 0.4 * ate + (ages > 60) * 0.2).astype(int),
            "Soup": rng.integers(0, 2, 300),
            "Tiramisu": ate.astype(int),
            "Table": rng.choice(["a", "b", "c"], 300),
            "Age": np.where(np.arange(300) % 12, ages, 99),
        }
    )
    return frame[:size]


def ratio(frame):
    risks = frame.groupby("Tiramisu").Ill.mean()
    return f"{risks[1] / risks[0]:.2f}"


def saved(frame, path):
    frame.to_csv(path, index=False)
    return path


def add_step(visitor, step):
    visitor.choose("Add a step", "Type a command")
    visitor.type("Command", step)
    visitor.click("Apply the step")


def test_results_follow_the_steps_and_the_data(visitor, tmp_path):
    first, second = guests(200), guests(300).assign(Seafood=0)
    visitor.open("outbreak")
    visitor.upload(saved(first, tmp_path / "wedding.csv"))
    visitor.click("Open its full analysis")
    visitor.go("data")
    add_step(visitor, "keep if Age > 40")
    visitor.go("cs")
    expect(visitor.headline).to_contain_text(ratio(first[first.Age > 40]))
    visitor.click("Add to report")

    # A correction, and a missing code that is declared after the step that it bears on.
    visitor.go("data")
    visitor.click("Edit")
    visitor.type("Command", "keep if Age > 50")
    visitor.click("Save the step")
    add_step(visitor, "mvdecode Age, mv(99)")
    visitor.sees("In the report, item 1 changed.")
    visitor.go("report")
    visitor.sees(f"was {ratio(first[first.Age.between(51, 98)])} times")
    assert "mvdecode Age, mv(99)\nkeep if Age > 50" in visitor.download("Do-file").read_text()

    visitor.click("Edit")
    visitor.choose("Stratify by", "Table")
    visitor.click("Update item 1")
    expect(visitor.page.get_by_role("button", name="Edit", exact=True)).to_have_count(1)
    visitor.upload(saved(second, tmp_path / "wedding_v2.csv"), at=1)
    visitor.sees("wedding_v2.csv (300 rows)", ratio(second[second.Age.between(51, 98)]))
    visitor.go("cs")
    visitor.unfolds("cs Ill Tiramisu, by(Table)")

    visitor.upload(saved(second.drop(columns="Table"), tmp_path / "wedding_v3.csv"))
    visitor.sees("This form uses “Table”")
    visitor.go("report")
    visitor.sees("This item has no result", "Table")
    expect(visitor.page.locator(".epi-paper")).to_have_count(0)

    visitor.upload(saved(pd.DataFrame({"x": [1, 0], "y": [0, 1]}), tmp_path / "other.csv"), at=1)
    visitor.sees("starts clean", "The report is empty")
    expect(visitor.problem).to_have_count(0)


def test_work_outlasts_the_tab_and_is_saved_opened_and_closed(visitor, new_visitor, tmp_path):
    wanted, asked = ratio(guests(200)), []
    visitor.open("cs")
    visitor.click("From data")
    visitor.upload(saved(guests(200), tmp_path / "wedding.csv"))
    visitor.choose("Exposure", "Tiramisu")
    visitor.click("Add to report")
    visitor.page.once("dialog", lambda dialog: (asked.append(dialog.type), dialog.accept()))
    visitor.page.reload()
    expect(visitor.headline).to_contain_text(wanted)
    assert asked == ["beforeunload"]
    visitor.open("cc?a=4&b=386&c=4&d=1250")
    visitor.sees("3.24")
    visitor.page.go_back()
    expect(visitor.headline).to_contain_text(wanted)
    key = json.loads(visitor.page.evaluate("sessionStorage['epitables visit']"))["key"]
    assert not [url for url in visitor.requests if key in url]

    visitor.go("report")
    visitor.sees("holds every record of wedding.csv")
    project = visitor.download("Save project").rename(tmp_path / "study.epitables")
    visitor.click("Leave the records out")
    assert zipfile.ZipFile(visitor.download("Save project")).namelist() == ["project.json"]
    (broken := tmp_path / "broken.epitables").write_bytes(project.read_bytes()[:-50])
    visitor.upload(broken)
    visitor.sees("It is damaged", wanted)
    visitor.click("Close project")
    visitor.sees("The report is empty")

    other = new_visitor()
    other.open("report")
    other.sees("The report is empty")
    other.upload(project)
    other.sees(f"was {wanted} times")
    other.go("cs")
    other.unfolds("cs Ill Tiramisu")


@pytest.fixture
def own_server(tmp_path):
    project = str(ROOT / "tests" / "project" / "format_1.epitables")
    command = (sys.executable, "-m", "dashboard", project)
    with serving(tmp_path, command, EPITABLES_IDLE_MINUTES="0.05") as address:
        yield address


def test_a_project_given_at_the_start_survives_a_lost_connection_and_expires(
    own_server, new_visitor
):
    visitor, connections = new_visitor(own_server), []
    visitor.page.route_web_socket(
        "**/_stcore/stream", lambda own: connections.append((own, own.connect_to_server()))
    )
    visitor.open("report")
    visitor.sees("oswego.csv (75 rows)")
    with visitor.page.expect_websocket():
        connections[0][1].close()
    visitor.settle()
    items = visitor.page.get_by_role("button", name="Edit", exact=True)
    before = items.count()
    visitor.click("Remove")
    expect(items).to_have_count(before - 1)
    visitor.page.goto("data:text/html,away")
    # Time itself is what is tested here: any request would keep the visit alive.
    visitor.page.wait_for_timeout(5000)
    visitor.open("report")
    visitor.sees("has expired", "The report is empty")
