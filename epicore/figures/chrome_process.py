"""The program that chrome.py runs. It imports nothing of ours, so that it starts quickly."""

import asyncio
import base64
import json
import os
import shutil
import signal
import subprocess
import sys
import threading
from contextlib import suppress
from typing import IO, Any, NoReturn

from choreographer.browsers.chromium import Chromium
from kaleido import Kaleido


class _Offline(Chromium):  # type: ignore[misc]
    """Left to itself, Chrome asks its maker for the time, for updates and more."""

    def get_cli(self) -> list[str]:
        no_network = ["--disable-background-networking", "--host-resolver-rules=MAP * ~NOTFOUND"]
        return [*super().get_cli(), *no_network]


class _Browser(Kaleido):  # type: ignore[misc]
    has_answered = has_printed = False

    async def _return_kaleido_tab(self, tab: Any) -> None:
        """Kaleido loads its page anew after each figure, which takes longer than the drawing.
        Only a PDF leaves anything on the page.
        """
        if self.has_printed:
            await super()._return_kaleido_tab(tab)
        else:
            await self.tabs_ready.put(tab)


def _reply(replies: IO[bytes], **message: str) -> None:
    replies.write(json.dumps(message).encode() + b"\n")
    replies.flush()


async def _draw(browser: _Browser, orders: asyncio.Queue[bytes], replies: IO[bytes]) -> None:
    try:
        await browser.open()
        browser.has_answered = True
        _reply(replies, file="")
        while True:
            order = json.loads(await orders.get())
            browser.has_printed = order["options"]["format"] == "pdf"
            file = await browser.calc_fig(order["figure"], opts=order["options"])
            _reply(replies, file=base64.b64encode(file).decode())
    except Exception as error:  # kaleido's failures share no narrower class
        _reply(replies, failure=type(error).__name__)


async def _serve(path: str, lines: IO[bytes], replies: IO[bytes]) -> NoReturn:
    loop, orders, ended = asyncio.get_running_loop(), asyncio.Queue[bytes](), asyncio.Event()

    def listen() -> None:
        for line in lines:
            loop.call_soon_threadsafe(orders.put_nowait, line)
        loop.call_soon_threadsafe(ended.set)

    threading.Thread(target=listen, daemon=True).start()
    browser = None
    try:
        browser = _Browser(n=1, timeout=None, mathjax=False, path=path, browser_cls=_Offline)
        drawing = asyncio.create_task(_draw(browser, orders, replies))
        while not (ended.is_set() or drawing.done() or _has_died(browser)):
            await asyncio.sleep(0.2)
        # The browser may be on the point of starting.
        await asyncio.sleep(0 if hasattr(browser, "subprocess") else 1)
        if browser.has_answered:
            # It then clears up after itself.
            await asyncio.wait([asyncio.create_task(browser.close())], timeout=3)
    finally:
        _end(browser)


def _has_died(browser: _Browser) -> bool:
    return hasattr(browser, "subprocess") and browser.subprocess.poll() is not None


def _end(browser: _Browser | None) -> NoReturn:
    """By force, as a browser that does not answer would not close when asked."""
    if (process := getattr(browser, "subprocess", None)) and process.poll() is None:
        with suppress(OSError, subprocess.SubprocessError):
            if sys.platform == "win32":
                subprocess.call(["taskkill", "/F", "/T", "/PID", str(process.pid)], timeout=5)
            else:
                os.killpg(process.pid, signal.SIGKILL)
            process.wait(5)
    profile = getattr(getattr(browser, "_browser_impl", None), "tmp_dir", None)
    for folder in filter(None, [profile, getattr(browser, "_html_tmp_dir", None)]):
        shutil.rmtree(folder.path, ignore_errors=True)
    # Kaleido's threads may wait on the browser for ever.
    os._exit(0)


def _take(number: int, mode: str) -> IO[bytes]:
    """A standard stream, for us alone: the browser must neither write to it nor hold it open."""
    ours = os.fdopen(os.dup(number), mode)
    os.dup2(os.open(os.devnull, os.O_RDWR), number)
    return ours


if __name__ == "__main__":
    asyncio.run(_serve(sys.argv[1], _take(0, "rb"), _take(1, "wb")))
