"""From a key press to the new result in Chromium, beside the least that Streamlit can do."""

import statistics
import sys
import tempfile
from pathlib import Path

from benchmarks.scale import write_line_list
from playwright.sync_api import sync_playwright
from visiting import Visitor, browser_context, serving

PLAIN_PAGE = """
import streamlit as st
st.text("Result " + st.text_input("Count", "4"))
"""
# The same launcher, so that both pages run with the same settings.
PLAIN_SERVER = """
from streamlit.web import bootstrap
from dashboard.cli import main
run = bootstrap.run
bootstrap.run = lambda script, *rest: run("plain.py", *rest)
main()
"""
# Timed within the page, up to the frame that shows the change.
WATCH = """selector => {
    const read = () => document.querySelector(selector)?.innerHTML, before = read();
    window.took = new Promise(done => {
        let start;
        addEventListener("keydown", () => start = performance.now(), {once: true, capture: true});
        const watcher = new MutationObserver(() => {
            if (!read() || read() === before) return;
            watcher.disconnect();
            requestAnimationFrame(() => done(performance.now() - start));
        });
        watcher.observe(document.body, {subtree: true, childList: true, characterData: true,
            attributes: true});
    });
}"""


def round_trip(visitor, label, text, selector):
    visitor.field(label).fill(str(text))
    visitor.page.evaluate(WATCH, selector)
    visitor.page.keyboard.press("Enter")
    took = visitor.page.evaluate("window.took")
    visitor.settle()
    visitor.page.wait_for_timeout(400)
    return took


def main():
    with tempfile.TemporaryDirectory() as name, sync_playwright() as playwright:
        folder = Path(name)
        (folder / "plain.py").write_text(PLAIN_PAGE)
        with serving(folder) as ours, serving(folder, (sys.executable, "-c", PLAIN_SERVER)) as bare:
            # A browser each, as a tab in the background is slowed down.
            plain, calculator, large = (
                Visitor(browser_context(playwright), at) for at in (bare, ours, ours)
            )
            plain.page.goto(bare)
            calculator.open("cc")
            large.open("data")
            large.upload(write_line_list(folder / "people.csv", 10**6))
            large.go("cs")
            large.choose("Stratify by", "age")
            trips = {
                "One input and a line of text": (plain, "Count", "[data-testid=stText]"),
                "A calculator cell": (calculator, "Exposed cases", ".epi-headline"),
                "The same, to the finished figure": (
                    calculator,
                    "Unexposed cases",
                    ".cartesianlayer",
                ),
                "An option, with a million rows": (large, "Confidence level (%)", ".epi-headline"),
            }
            times = {name: [] for name in trips}
            for value in range(60, 85):
                for name, (visitor, label, selector) in trips.items():
                    times[name].append(round_trip(visitor, label, value, selector))
    medians = {name: statistics.median(each[4:]) for name, each in times.items()}
    for name, median in medians.items():
        print(f"{name}: {median:.0f} ms, {median / next(iter(medians.values())):.1f} times")


if __name__ == "__main__":
    main()
