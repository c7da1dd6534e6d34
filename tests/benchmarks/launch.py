"""From the command to the first result, and from a click to a Word file, first and second."""

import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import docx
from benchmarks.round_trip import PLAIN_PAGE
from playwright.sync_api import sync_playwright
from support import ROOT
from visiting import Visitor, browser_context, serving

ROUNDS = 7
# Streamlit as it comes, with nothing of ours loaded. It says when it listens, as we do.
PLAIN_SERVER = """
import sys
from streamlit.web import bootstrap
port = int(sys.argv[-1])
flags = {"server_port": port, "server_address": "127.0.0.1", "server_headless": True,
    "server_fileWatcherType": "none", "browser_gatherUsageStats": False}
bootstrap._print_url = lambda _: print(f"http://127.0.0.1:{port}", flush=True)
bootstrap.load_config_options(flags)
bootstrap.run("plain.py", False, [], flags)
"""
LAUNCHES = {
    "A plain Streamlit page": ((sys.executable, "-c", PLAIN_SERVER), "", "[data-testid=stText]"),
    "A calculator's result": ((sys.executable, "-m", "dashboard"), "cc", ".epi-headline"),
}


def launch(context, folder, command, page, selector):
    """Each server has a new port, so the browser has nothing of it in its cache."""
    visitor = Visitor(context, "")
    start = time.perf_counter()
    with serving(folder, command) as address:
        visitor.page.goto(f"{address}/{page}", wait_until="commit")
        visitor.page.wait_for_function("found => document.querySelector(found)", arg=selector)
        took = time.perf_counter() - start
        visitor.page.close()
    context.clear_cookies()
    return took


def word_downloads(context, folder):
    """Of two different results, so that nothing drawn for the first serves the second."""
    times = []
    with serving(folder) as address:
        visitor = Visitor(context, address)
        visitor.open("cc")
        for cases in (5, 6):
            visitor.type("Exposed cases", cases)
            start = time.perf_counter()
            file = visitor.download("Word")
            times.append(time.perf_counter() - start)
            assert docx.Document(file).inline_shapes
        visitor.page.close()
    return times


def report(times):
    medians = {name: statistics.median(each) for name, each in times.items()}
    for name, median in medians.items():
        print(f"{name}: {median:.2f} s, {median / next(iter(medians.values())):.2f} times")


def main(rounds):
    # Python keeps what it compiles, so only the very first launch has that to do.
    subprocess.run(
        [sys.executable, "-m", "compileall", "-q", ROOT / "epicore", ROOT / "dashboard"], check=True
    )
    with tempfile.TemporaryDirectory() as name, sync_playwright() as playwright:
        folder, context = Path(name), browser_context(playwright)
        (folder / "plain.py").write_text(PLAIN_PAGE)
        taken = [
            [launch(context, folder, *each) for each in LAUNCHES.values()] for _ in range(rounds)
        ]
        report(dict(zip(LAUNCHES, zip(*taken, strict=True), strict=True)))
        first, second = zip(*(word_downloads(context, folder) for _ in range(rounds)), strict=True)
        report({"The first Word download": first, "The second": second})


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else ROUNDS)
