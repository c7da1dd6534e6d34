"""Every browser test also checks that no outside request is made: see the visitor fixture."""

import re
import socket
import sys
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import numpy as np
import pandas as pd
import pytest
from playwright.sync_api import expect
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from support import DATA, MARKUP, weighted
from visiting import serving
from websockets.sync.client import connect

# Starts the dashboard, and notes each file that it opens and each address that it uses.
WATCHED = """
import sys
log = open("seen.log", "w", buffering=1)
def note(event, details):
    if event == "open" and "w" in str(details[1]):
        print("write", details[0], file=log)
    elif event == "open" and str(details[0]).endswith("secret.csv"):
        print("read", details[0], file=log)
    elif event in ("socket.bind", "socket.connect", "socket.getaddrinfo", "tempfile.mkstemp"):
        print(event, details[0] if event == "socket.getaddrinfo" else details[-1], file=log)
from dashboard.cli import main
import dashboard.server.launcher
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
            "use first.csv\nuse secret.csv",
            "sysuse ../secret",
            "do secret.csv",
            "save out.dta\nappend using secret.csv",
            "cs case exposed using secret.csv",
        ):
            visitor.field("Commands, as in Stata").fill(command)
            visitor.click("Run")
            expect(visitor.problem).to_be_visible()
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


def headline_for(address, query):
    """One visit, in Streamlit's own protocol: ten browsers would be most of the suite's time."""
    request = BackMsg()
    request.rerun_script.page_name, request.rerun_script.query_string = "cc", query
    with connect(f"ws{address[4:]}/_stcore/stream", origin=address, proxy=None) as connection:
        connection.send(request.SerializeToString())
        while True:
            body = ForwardMsg.FromString(connection.recv(120)).delta.new_element.html.body
            if found := re.search(r'class="epi-value">([^<]*)', body):
                return found[1]


def test_ten_visitors_at_once_each_get_their_own_result(address):
    # Two strata, so that every visitor runs the same command on data of the same name.
    queries = [f"a={10 * ratio}&b=10&c=10&d=10&" * 2 for ratio in range(2, 12)]
    with ThreadPoolExecutor(10) as pool:
        found = list(pool.map(partial(headline_for, address), queries))
    assert found == [f"{ratio}.00" for ratio in range(2, 12)]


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


def test_two_visitors_with_nearly_the_same_file_each_download_their_own(new_visitor, tmp_path):
    # They differ a quarter of the way in, which is outside the samples that Streamlit would hash.
    visitors = {"Alice": new_visitor(), "Brian": new_visitor()}
    for name, visitor in visitors.items():
        names = ["x" * 100] * 15_000
        names[3750] = name
        pd.DataFrame({"ill": 1, "name": names}).to_csv(tmp_path / "people.csv", index=False)
        visitor.page.bring_to_front()
        visitor.open("data")
        visitor.upload(tmp_path / "people.csv")
        visitor.sees("15,000 rows")
    for name, visitor in visitors.items():
        visitor.page.bring_to_front()
        saved = visitor.download("Download as CSV")
        assert saved.stat().st_size > 1024**2
        assert pd.read_csv(saved)["name"][3750] == name
