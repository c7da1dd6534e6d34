import pytest
from playwright.sync_api import sync_playwright
from visiting import Visitor, browser_context, serving


@pytest.fixture(scope="session")
def browser():
    with sync_playwright() as playwright:
        yield browser_context(playwright)


@pytest.fixture(scope="session")
def address(browser, tmp_path_factory):
    with serving(tmp_path_factory.mktemp("server")) as found:
        yield found


@pytest.fixture
def new_visitor(browser, address):
    """Whatever a test does, the page must raise no error and ask nothing of any other host."""
    visitors = []

    def arrive(at=address):
        visitors.append(Visitor(browser, at))
        return visitors[-1]

    yield arrive
    for each in visitors:
        each.page.close()
    assert not [fault for each in visitors for fault in (*each.errors, *each.outside_requests)]


@pytest.fixture
def visitor(new_visitor):
    return new_visitor()
