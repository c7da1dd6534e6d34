"""Every browser test also checks that no outside request is made: see the visitor fixture."""

import socket
import sys

import numpy as np
import pandas as pd
import pytest
from playwright.sync_api import expect
from support import DATA, MARKUP, weighted
from visiting import serving

from dashboard.menu import PLACES

# Starts the dashboard, and notes each file that it opens and each address that it uses.
WATCHED = """
import sys
log = open("seen.log", "w", buffering=1)
def note(event, details):
    if event == "open" and "w" in str(details[1]):
        print("write", details[0], file=log)
    elif event == "open" and "secret" in str(details[0]):
        print("read", details[0], file=log)
    elif event in ("socket.bind", "socket.connect", "socket.getaddrinfo", "tempfile.mkstemp"):
        print(event, details[0] if event == "socket.getaddrinfo" else details[-1], file=log)
from dashboard.cli import main
import dashboard.launcher
sys.dont_write_bytecode = True
sys.addaudithook(note)
main()
"""


def test_the_server_keeps_to_loopback_and_off_the_disk(new_visitor, tmp_path):
    (home := tmp_path / "server").mkdir()
    (home / "secret.csv").write_text("case,exposed\n1,1\n0,0\n")
    pd.DataFrame(
        {"case": np.resize([1, 0, 0], 600_000), "exposed": np.resize([1, 0], 600_000)}
    ).to_csv(tmp_path / "large.csv", index=False)
    with serving(home, (sys.executable, "-c", WATCHED)) as address:
        visitor = new_visitor(address)
        visitor.open("data")
        visitor.upload(tmp_path / "large.csv")
        visitor.sees("600,000 rows")
        visitor.go("command")
        for command in (
            "use secret.csv",
            "sysuse ../secret",
            "do secret.csv",
            "save out.dta",
            "cs case exposed using secret.csv",
        ):
            visitor.field("Commands, as in Stata").fill(command)
            visitor.click("Run")
            expect(visitor.page.get_by_role("alert")).to_be_visible()
        assert (
            "case,exposed"
            not in visitor.page.request.get(f"{address}/app/static/secret.csv").text()
        )
        assert visitor.page.url == f"{address}/command"
    seen = (home / "seen.log").read_text().splitlines()
    assert any(line.startswith("socket.bind") for line in seen)
    assert [line for line in seen if "127.0.0.1" not in line] == []
    assert sorted(path.name for path in home.rglob("*") if path.is_file()) == [
        "secret.csv",
        "seen.log",
    ]


@pytest.mark.parametrize(("host", "status"), [("localhost", b"101"), ("elsewhere.test", b"403")])
def test_only_this_computers_names_open_a_visit(address, host, status):
    request = (
        f"GET /_stcore/stream HTTP/1.1\r\nHost: {host}\r\nOrigin: http://{host}\r\n"
        "Connection: Upgrade\r\nUpgrade: websocket\r\nSec-WebSocket-Version: 13\r\n"
        "Sec-WebSocket-Key: MDEyMzQ1Njc4OWFiY2RlZg==\r\n\r\n"
    )
    with socket.create_connection(("127.0.0.1", int(address.rpartition(":")[2]))) as connection:
        connection.sendall(request.encode())
        assert connection.recv(100).split()[1] == status


def test_two_visitors_see_nothing_of_each_other(visitor, new_visitor):
    visitor.open("outbreak")
    visitor.upload(DATA / "oswego.csv")
    visitor.click("Add to report")
    other = new_visitor()
    other.open("data")
    other.sees("No data are open")
    other.go("report")
    other.sees("The report is empty")
    visitor.go("report")
    visitor.sees("vanilla_ice_cream")


def test_ten_visitors_at_once_each_get_their_own_result(new_visitor, tmp_path):
    visitors = [new_visitor() for _ in range(10)]
    for visitor in visitors:
        visitor.open("mhodds")
    for at, visitor in enumerate(visitors, 2):
        # The same name for every file, as a shared cache would confuse them.
        content = weighted([(10 * at, 10, 10, 10)]).to_csv(index=False).encode()
        file = {"name": "study.csv", "mimeType": "text/csv", "buffer": content}
        visitor.page.locator("input[type=file]").set_input_files(file)
    for at, visitor in enumerate(visitors, 2):
        expect(visitor.page.locator(".epi-value")).to_have_text(f"{at}.00")


def test_labels_stay_text_on_the_page(visitor, tmp_path):
    name = "![](http://localhost:1/x.png) **a** :smile: www.b.test"
    data = weighted([(3, 9, 8, 2)] * len(MARKUP)).assign(stratum=np.repeat(MARKUP, 4))
    data.rename(columns={"stratum": name}).to_csv(tmp_path / "__odd__ $x$.csv", index=False)
    visitor.open("cs")
    visitor.click("From data")
    visitor.upload(tmp_path / "__odd__ $x$.csv")
    visitor.choose("Stratify by", name)
    for label in MARKUP:
        expect(visitor.page.locator(".epi-table").first).to_contain_text(label)
    expect(visitor.page.locator(".ytick").filter(has_text="$x$")).to_have_count(1)
    expect(visitor.page.locator(".ytick").filter(has_text="<img src=x>")).to_have_count(1)
    visitor.click("Check with regression")
    label = visitor.page.get_by_test_id("stWidgetLabel").filter(has_text="Reference for")
    assert label.inner_text().replace("\u2060", "") == f"Reference for {name}"
    expect(visitor.page.get_by_test_id("stMain").locator("img, .katex, label a")).to_have_count(0)


def test_every_page_labels_its_inputs_and_fits_a_phone(visitor):
    unlabelled = "fields => fields.filter(f => !f.ariaLabel && !f.labels.length && !f.hasAttribute('aria-labelledby')).length"
    visitor.open("")
    for page in PLACES:
        visitor.page.set_viewport_size({"width": 1366, "height": 768})
        visitor.go(page)
        assert visitor.page.locator("input:visible, textarea:visible").evaluate_all(unlabelled) == 0
        if PLACES[page].section:
            expect(visitor.headline).to_be_in_viewport()
        visitor.page.set_viewport_size({"width": 390, "height": 800})
        main = visitor.page.get_by_test_id("stMain")
        expect(main).to_have_js_property("scrollWidth", main.evaluate("main => main.clientWidth"))
