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


@pytest.fixture(scope="session")
def spare_tabs(browser):
    """A new tab compiles Streamlit and plotly again, which takes longer than most tests' clicks."""
    return []


@pytest.fixture
def new_visitor(browser, address, spare_tabs):
    """Whatever a test does, the page must raise no error and ask nothing of any other host."""
    visitors = []

    def arrive(at=address):
        visitors.append(spare_tabs.pop() if spare_tabs and at == address else Visitor(browser, at))
        return visitors[-1]

    yield arrive
    faults = [fault for each in visitors for fault in (*each.errors, *each.outside_requests)]
    for each in reversed(visitors):
        if each.address == address and not each.page.is_closed():
            each.leave()
            spare_tabs.append(each)
        else:
            each.page.close()
    assert not faults


@pytest.fixture
def visitor(new_visitor):
    return new_visitor()
