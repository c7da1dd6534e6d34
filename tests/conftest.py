import pytest
from playwright.sync_api import sync_playwright
from support import chrome
from visiting import Visitor, serving


@pytest.fixture(scope="session")
def browser():
    path = chrome()
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path)


@pytest.fixture(scope="session")
def address(browser, tmp_path_factory):
    with serving(tmp_path_factory.mktemp("server")) as found:
        yield found


@pytest.fixture
def new_visitor(browser, address):
    """Whatever a test does, the page must raise no error and ask nothing of any other host."""
    visitors = []

    def arrive(at=address, **options):
        visitors.append(Visitor(browser, at, **options))
        return visitors[-1]

    yield arrive
    for each in visitors:
        each.context.close()
    assert not [fault for each in visitors for fault in (*each.errors, *each.outside_requests)]


@pytest.fixture
def visitor(new_visitor):
    return new_visitor()
