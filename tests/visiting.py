"""A server of our own, and a visitor who uses it as a person would."""

import os
import re
import socket
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

from playwright.sync_api import expect
from support import ROOT, chrome

from dashboard.menu import PLACES

expect.set_options(timeout=30_000)
LAPTOP, PHONE = {"width": 1366, "height": 768}, {"width": 390, "height": 800}
FULL_TABLES = "Full tables, notes and command"
AT_REST = "body:not([data-waiting]) [data-testid=stApp][data-test-script-state=notRunning]"
# Streamlit sends an edit, and marks the page as busy, within two frames.
SENT = """async () => {
    for (let frame = 0; frame < 2; frame++) await new Promise(requestAnimationFrame);
    await new Promise(done => setTimeout(done));
}"""
# A fold that is still sliding open scrolls its content, and a scroll shuts an open list.
FOLDS_ARE_STILL = """() => [...document.querySelectorAll("details")]
    .every(fold => !fold.getAnimations().length)"""


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


@contextmanager
def serving(folder, command=(sys.executable, "-m", "dashboard"), **environment):
    """Yields the address. The folder is the server's home, working and temporary folder."""
    port = free_port()
    places = dict.fromkeys(("HOME", "TMPDIR"), str(folder)) | {"PYTHONPATH": str(ROOT)}
    with subprocess.Popen(
        [*command, "--no-browser", "--port", str(port)],
        cwd=folder,
        env=os.environ | places | environment,
        stdout=subprocess.PIPE,
        text=True,
    ) as server:
        try:
            assert f"http://127.0.0.1:{port}" in server.stdout.readline()
            yield f"http://127.0.0.1:{port}"
        finally:
            server.kill()


def browser_context(playwright):
    browser = playwright.chromium.launch(executable_path=chrome(), args=["--disable-gpu"])
    return browser.new_context(
        viewport=LAPTOP,
        permissions=["clipboard-read", "clipboard-write"],
        reduced_motion="reduce",
    )


class Visitor:
    """One tab. Tabs share the browser's cache, which saves time, but are separate visits."""

    def __init__(self, context, address):
        self.address, self.requests, self.errors = address, [], []
        self.page = context.new_page()
        self.page.on("request", lambda request: self.requests.append(request.url))
        self.page.on("websocket", lambda socket: self.requests.append(socket.url))
        self.page.on("pageerror", lambda error: self.errors.append(error))

    def leave(self):
        """Makes the tab ready for a new visit, which it opens sooner than a new tab would."""
        self.page.unroute_all()
        # The visit's key is in the storage of the server's origin.
        self.page.goto(f"{self.address}/_stcore/health")
        self.page.evaluate("sessionStorage.clear(), localStorage.clear()")
        self.page.set_viewport_size(LAPTOP)
        self.page.emulate_media(media="null", color_scheme="light")
        self.requests.clear()
        self.errors.clear()

    @property
    def outside_requests(self):
        own = re.compile(rf"(blob:)?(http|ws){re.escape(self.address[4:])}/|data:|file:")
        return [url for url in self.requests if not own.match(url)]

    @property
    def headline(self):
        return self.page.locator(".epi-headline").first

    @property
    def problem(self):
        return self.page.locator(".epi-problem")

    def settle(self):
        self.page.evaluate(SENT)
        self.page.wait_for_selector(AT_REST)
        self.page.wait_for_function(FOLDS_ARE_STILL)
        expect(self.page.get_by_test_id("stException")).to_have_count(0)

    def open(self, address):
        self.page.goto(address if "://" in address else f"{self.address}/{address}")
        self.page.wait_for_selector(".epi-heading")
        self.settle()

    def go(self, page):
        """By the menu, which keeps the visit going."""
        section, title = str(PLACES[page].section.value), str(PLACES[page].title)
        if section:
            self.page.get_by_test_id("stTopNavSection").filter(has_text=section).click()
        links = self.page.get_by_test_id("stTopNavDropdownLink" if section else "stTopNavLink")
        links.filter(has_text=title).locator("visible=true").click()
        expect(self.page).to_have_title(f"{title} · EpiTables")
        self.settle()

    def click(self, words, at=0):
        self.page.get_by_text(words, exact=True).locator("visible=true").nth(at).click()
        self.settle()

    def field(self, label):
        return self.page.get_by_role("textbox", name=label, exact=True)

    def type(self, label, text):
        self.field(label).fill(str(text))
        self.field(label).press("Tab")
        self.settle()

    def list(self, label):
        named = self.page.get_by_test_id("stWidgetLabel").get_by_text(label, exact=True)
        return self.page.locator(".stSelectbox, .stMultiSelect").filter(has=named)

    def choose(self, label, *options):
        for option in options:
            self.list(label).get_by_role("combobox").click()
            self.list(label).get_by_role("combobox").fill(option)
            self.page.get_by_role("option", name=option, exact=True).click()
            self.settle()
            if self.page.get_by_role("listbox").count():
                self.page.locator(".epi-heading").click(force=True)

    def paste(self, label, text):
        self.page.evaluate("text => navigator.clipboard.writeText(text)", text)
        self.field(label).click()
        self.page.keyboard.press("ControlOrMeta+V")
        self.settle()

    def upload(self, path, at=0):
        field = self.page.locator("input[type=file]").nth(at).element_handle()
        field.set_input_files(path)
        # The page draws a new field once it has taken the file.
        self.page.wait_for_function("field => !field.isConnected", arg=field)
        expect(self.page.get_by_test_id("stFileChip")).to_have_count(0)
        self.settle()

    def download(self, words):
        with self.page.expect_download(timeout=90_000) as saved:
            self.page.get_by_role("button", name=words).click()
        return Path(saved.value.path())

    def clipboard(self, kind):
        read = "async kind => (await (await navigator.clipboard.read())[0].getType(kind)).text()"
        return self.page.evaluate(read, kind)

    def sees(self, *texts):
        for text in texts:
            expect(self.page.get_by_test_id("stMain")).to_contain_text(text)

    def unfolds(self, *texts):
        """Opens the result's full tables, notes and command, and reads them."""
        fold = self.page.locator("details").filter(has_text=FULL_TABLES).first
        if fold.get_attribute("open") is None:
            self.click(FULL_TABLES)
        for text in texts:
            expect(fold).to_contain_text(text, use_inner_text=True)

    def asks_for_appendix(self):
        self.click("Digits")
        self.click("Add the full tables, notes and commands")
        self.page.keyboard.press("Escape")

    def gets(self, headline):
        expect(self.headline).to_have_text(headline)
