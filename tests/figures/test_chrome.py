import _thread
import io
import signal
import threading

import docx
import pytest
from silent_browser import SilentBrowser, eventually
from support import chrome

import epicore
from epicore.figures import images
from epicore.figures.chrome import Chrome


@pytest.fixture(autouse=True)
def own(monkeypatch):
    monkeypatch.setattr(images, "CHROME", Chrome())
    yield images.CHROME
    images.CHROME.close()


@pytest.fixture
def silent(tmp_path, monkeypatch):
    browser = SilentBrowser(tmp_path)
    monkeypatch.setattr(images, "find_chrome", lambda: str(browser.path))
    return browser


def test_a_silent_browser_is_waited_for_once(silent, monkeypatch, tmp_path):
    monkeypatch.setenv("EPITABLES_BROWSER_SECONDS", "1")
    result = epicore.cci(4, 386, 4, 1250)
    file = docx.Document(io.BytesIO(result.export("docx")))
    assert any("left out" in paragraph.text for paragraph in file.paragraphs)
    monkeypatch.setenv("EPITABLES_BROWSER_SECONDS", "2")
    with pytest.raises(epicore.InputError, match="msedge did not answer within 1 seconds"):
        result.save_figure(tmp_path / "figure.png")


def test_ctrl_c_ends_the_wait_and_the_browser_and_leaves_no_files(silent, monkeypatch, tmp_path):
    (temporary := tmp_path / "temporary").mkdir()
    monkeypatch.setenv("TMPDIR", str(temporary))
    # A run in the background starts with Ctrl+C switched off.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Thread(
        target=lambda: eventually(lambda: silent.is_running) and _thread.interrupt_main()
    ).start()
    with pytest.raises(KeyboardInterrupt):
        epicore.cci(4, 386, 4, 1250).export("docx")
    assert eventually(lambda: not silent.is_running and not list(temporary.iterdir()))


def test_one_browser_draws_figure_after_figure_and_is_replaced_if_it_ends(own):
    chrome()
    one, other = epicore.cci(4, 386, 4, 1250).figure(), epicore.csi(7, 12, 9, 2).figure()
    first, process = images.figure_file(one, "png"), own._process
    assert images.figure_file(other, "png", 85) != first
    assert images.figure_file(other, "pdf").startswith(b"%PDF")
    assert images.figure_file(one, "png") == first
    assert own._process is process
    own._close_if_idle()
    assert process.child.wait(60) == 0
    assert images.figure_file(one, "png") == first
