"""Every page can be used with a screen reader, by keyboard, in light and dark, and on a phone."""

from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect
from support import DATA
from visiting import LAPTOP, PHONE

from dashboard.menu import PLACES

GRAVE_FAULTS = """async rules => {
    // A colour that is still fading is not the one that people read.
    document.getAnimations().forEach(each => each instanceof CSSTransition && each.finish());
    const options = {resultTypes: ["violations"], ...(rules && {runOnly: rules})};
    return (await axe.run(options)).violations.flatMap(rule => rule.nodes
        .filter(node => ["serious", "critical"].includes(node.impact))
        .map(node => `${rule.id}: ${node.html.slice(0, 300)} ${node.failureSummary}`));
}"""
UNLABELLED = """fields => fields.filter(
    field => !(field.ariaLabel || field.labels.length || field.ariaLabelledByElements?.length)
).length"""


class Audit:
    """Gathers what axe-core finds serious or critical, with the places where it found each."""

    def __init__(self, visitor):
        self.page, self.faults = visitor.page, {}
        self.page.evaluate(Axe().axe_script)

    def check(self, place, rules=None):
        for fault in self.page.evaluate(GRAVE_FAULTS, rules):
            self.faults.setdefault(fault, []).append(place)

    def check_dark(self, place):
        self.turn("dark")
        self.check(f"{place} in the dark", ["color-contrast"])
        self.turn("light")

    def turn(self, theme):
        self.page.emulate_media(color_scheme=theme)
        expect(self.page.get_by_test_id("stApp")).to_have_css("color-scheme", theme)

    def report(self):
        return "\n".join(f"{places}: {fault}" for fault, places in self.faults.items())


def test_every_page_passes_axe_labels_its_inputs_and_fits_a_phone(visitor):
    page = visitor.page
    visitor.open("")
    audit, main = Audit(visitor), page.get_by_test_id("stMain")
    for name, place in PLACES.items():
        page.set_viewport_size(LAPTOP)
        visitor.go(name)
        audit.check(name)
        audit.check_dark(name)
        assert page.locator("input:visible, textarea:visible").evaluate_all(UNLABELLED) == 0, name
        if place.section.value:
            expect(visitor.headline, name).to_be_in_viewport()
        page.set_viewport_size(PHONE)
        expect(main, name).to_have_js_property("scrollWidth", main.evaluate("m => m.clientWidth"))
        audit.check(f"{name} on a phone", ["scrollable-region-focusable"])
    assert not audit.faults, audit.report()


def test_panels_messages_and_the_report_pass_axe_and_tables_scroll_by_keyboard(visitor):
    page = visitor.page
    visitor.open("outbreak")
    audit = Audit(visitor)

    def check(place):
        audit.check(place)
        audit.check_dark(place)

    page.set_viewport_size(PHONE)
    table = page.locator(".epi-paper")
    page.get_by_role("button", name="Digits").focus()
    for _ in range(3):
        page.keyboard.press("Tab")
        if table.evaluate("table => table === document.activeElement"):
            break
    expect(table).to_be_focused()
    expect(table).to_have_css("outline-style", "solid")
    # On a phone the whole of this table fits, with its column of p and all its rows.
    assert table.evaluate(
        "t => t.scrollWidth <= t.clientWidth + 1 && t.scrollHeight <= t.clientHeight + 1"
    )
    page.set_viewport_size(LAPTOP)

    visitor.click("Add to report")
    visitor.go("cc")
    visitor.paste("Exposed cases", "Age\tA\tB\tC\tD\n<35\t3\t9\t104\t1059\n35+\t1\t3\t5\t86")
    for words in ("More options", "Full tables, notes and command", "Edit graph", "Download"):
        visitor.click(words)
    check("a result with its panels open")
    page.keyboard.press("Escape")
    visitor.type("Confidence level (%)", "high")
    expect(visitor.problem).to_be_visible()
    check("a refusal")
    visitor.go("report")
    visitor.click("Title, parts, full tables and command")
    check("a report")
    visitor.go("command")
    visitor.click("Run")
    check("a command's result")
    visitor.go("data")
    visitor.upload(DATA / "oswego.csv")
    for view in ("Preview", "Variables", "Codebook"):
        visitor.click(view)
        check(f"the data's {view}")
    assert not audit.faults, audit.report()
