"""A calculator's numbers come ahead of Streamlit's run, and must be those that it then shows."""

import pytest
from playwright.sync_api import expect

# Until it is released, the server hears of no edit. Then it hears only the last.
HOLD = """() => {
    const send = WebSocket.prototype.send;
    let last;
    WebSocket.prototype.send = function (message) { last = [this, message] };
    window.release = () => (WebSocket.prototype.send = send).call(...last);
}"""


def answer(visitor):
    return visitor.page.locator("[data-early]")


def released(visitor):
    key = answer(visitor).get_attribute("data-early")
    visitor.page.evaluate("release()")
    expect(answer(visitor)).not_to_have_attribute("data-early", key)
    visitor.settle()
    return answer(visitor).inner_text()


@pytest.mark.parametrize(
    ("link", "label", "number"),
    [
        ("cc?a=4&b=386&c=4&d=1250&level=90&woolf=1", "Exposed cases", "32.38"),
        ("cs?a=10&b=10&c=10&d=30", "Exposed cases", "3.20"),
        ("ir?a=10&b=10&n1=100&n0=300", "Exposed cases", "12.00"),
    ],
)
def test_it_is_what_the_run_shows(visitor, link, label, number):
    visitor.open(link)
    visitor.click("Edit table")
    visitor.type("Title of the table", "<b>Mine</b>")
    visitor.page.evaluate(HOLD)
    visitor.type(label, 40)
    expect(visitor.headline).to_contain_text(number)
    early = answer(visitor).inner_text()
    assert "<b>Mine</b>" in early
    assert released(visitor) == early


def test_an_edit_that_is_taken_back_before_the_server_hears_of_it(visitor):
    visitor.open("cc")
    visitor.type("Exposed cases", 5)
    before = answer(visitor).inner_text()
    visitor.page.evaluate(HOLD)
    visitor.type("Exposed cases", 40)
    expect(visitor.headline).to_contain_text("32.38")
    visitor.page.route("**/early-answer", lambda route: route.fulfill(body="<h1>Sign in</h1>"))
    visitor.type("Exposed cases", 5)
    expect(answer(visitor)).not_to_contain_text("Sign in")
    assert released(visitor) == before


def test_it_needs_the_key_of_a_visit_that_goes_on(visitor):
    visitor.open("cc")
    rows = [{"a": "40", "b": "386", "c": "4", "d": "1250"}]

    def reply(**asked):
        return visitor.page.request.post(f"{visitor.address}/early-answer", data=asked).text()

    visitor.click("Add to report")
    key = answer(visitor).get_attribute("data-early")
    assert "32.38" in reply(key=key, rows=rows)
    assert not reply(key=key[::-1], rows=rows)
    for wrong in (None, [], rows * 2, [{"a": "-1"}], [rows[0] | {"name": "x" * 20_000}]):
        assert not reply(key=key, rows=wrong)
    visitor.go("report")
    visitor.click("Close project")
    visitor.click("Close it, and lose that work")
    assert not reply(key=key, rows=rows)
