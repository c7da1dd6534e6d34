"""Has Chrome draw figures, through a process that can be left if the browser never answers.

Chrome takes seconds to start, so it is kept for the next figure. chrome_process.py is the other
end: each line sent to it is an order, and each line back is a file or the reason for a failure.
"""

import atexit
import base64
import json
import math
import os
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from queue import Empty, SimpleQueue
from typing import Any

from epicore.errors import InputError
from epicore.messages import Message, msg, sentences

# A plotly figure, and the format, width, height and scale of its file.
Order = dict[str, Any]

_DEADLINE_SECONDS = 30
_IDLE_SECONDS = 300
# A browser that would not start is left alone for this long, so that only one download waits.
_REST_SECONDS = 600
_CLOSING_SECONDS = 10
# On Windows, Ctrl+C does not break into a wait, so each is short.
_GLANCE_SECONDS = 0.1


class _Failure(Exception):
    """Chrome gave no figure."""

    def __init__(self, reason: Message) -> None:
        self.reason = reason


def deadline_seconds() -> float:
    """For the browser to start. A figure gets three times as long."""
    with suppress(ValueError):
        if 0 < (seconds := float(os.environ.get("EPITABLES_BROWSER_SECONDS", ""))) < math.inf:
            return seconds
    return _DEADLINE_SECONDS


class _Process:
    def __init__(self, path: str) -> None:
        self.path, self.parent = path, os.getpid()
        self.replies: SimpleQueue[dict[str, str]] = SimpleQueue()
        # -P, or this folder's modules would hide others of the same name.
        self.child = subprocess.Popen(
            [sys.executable, "-P", str(Path(__file__).with_name("chrome_process.py")), path],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            # Out of reach of Ctrl+C, which would leave it no time to end the browser.
            start_new_session=True,
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
        threading.Thread(target=self._listen, daemon=True).start()

    def _listen(self) -> None:
        assert self.child.stdout
        with self.child.stdout as lines, suppress(ValueError):
            for line in lines:
                self.replies.put(json.loads(line))
        self.replies.put({})
        self.child.wait()

    def serves(self, path: str) -> bool:
        return (self.path, self.parent) == (path, os.getpid()) and self.child.poll() is None

    def send(self, order: Order) -> None:
        assert self.child.stdin
        self.child.stdin.write(json.dumps(order).encode() + b"\n")
        self.child.stdin.flush()

    def receive(self, seconds: float, is_wanted: Callable[[], bool]) -> bytes:
        for _ in _glances(seconds, is_wanted):
            with suppress(Empty):
                reply = self.replies.get(timeout=_GLANCE_SECONDS)
                if not reply:
                    raise _Failure(msg("The browser {path} stopped.", path=self.path))
                if "failure" in reply:
                    raise _Failure(
                        msg(
                            "The browser {path} could not draw the figure ({reason}).",
                            path=self.path,
                            reason=reply["failure"],
                        )
                    )
                return base64.b64decode(reply["file"])
        raise _Failure(
            msg(
                "The browser {path} did not answer within {seconds:g} seconds.",
                path=self.path,
                seconds=seconds,
            )
        )

    def close(self) -> None:
        """At the end of its input it ends the browser, as it does if this process is killed."""
        assert self.child.stdin
        with suppress(OSError):
            self.child.stdin.close()


def _glances(seconds: float, is_wanted: Callable[[], bool]) -> Iterator[None]:
    end = time.monotonic() + seconds
    while time.monotonic() < end:
        if not is_wanted():
            raise InputError(msg("The figure is no longer wanted."))
        yield


class Chrome:
    def __init__(self) -> None:
        self._process: _Process | None = None
        self._idle: threading.Timer | None = None
        # By a browser's path: why it did not start, and when to try it again.
        self._failures: dict[str, tuple[Message, float]] = {}
        self._turn = threading.Lock()

    def draw(
        self, path: str, orders: Sequence[Order], is_wanted: Callable[[], bool]
    ) -> list[bytes]:
        with self._in_turn(is_wanted):
            try:
                process, files = self._started(path, is_wanted), []
                for order in orders:
                    process.send(order)
                    files.append(process.receive(3 * deadline_seconds(), is_wanted))
            except BaseException as error:
                # A late reply would be taken for the next figure.
                self._let_go()
                if not isinstance(error, _Failure | OSError):
                    raise
                unrun = msg(
                    "The browser {path} could not be run ({reason}).", path=path, reason=str(error)
                )
                advice = msg(
                    "Name another in the environment variable BROWSER_PATH, "
                    "or save the figure as HTML."
                )
                reason = error.reason if isinstance(error, _Failure) else unrun
                raise InputError(sentences(reason, advice)) from None
            self._idle = threading.Timer(_IDLE_SECONDS, self._close_if_idle)
            self._idle.daemon = True
            self._idle.start()
            return files

    def close(self) -> None:
        """Waits until the browser and its temporary files have gone."""
        if process := self._process:
            self._let_go()
            with suppress(subprocess.TimeoutExpired):
                process.child.wait(_CLOSING_SECONDS)

    @contextmanager
    def _in_turn(self, is_wanted: Callable[[], bool]) -> Iterator[None]:
        """A browser takes some hundreds of megabytes, so visitors share one."""
        for _ in _glances(math.inf, is_wanted):
            if self._turn.acquire(timeout=_GLANCE_SECONDS):
                break
        try:
            if self._idle:
                self._idle.cancel()
            yield
        finally:
            self._turn.release()

    def _started(self, path: str, is_wanted: Callable[[], bool]) -> _Process:
        if self._process and self._process.serves(path):
            return self._process
        self._let_go()
        if path in self._failures and time.monotonic() < self._failures[path][1]:
            raise _Failure(self._failures[path][0])
        self._process = process = _Process(path)
        try:
            process.receive(deadline_seconds(), is_wanted)
        except _Failure as failure:
            self._failures[path] = failure.reason, time.monotonic() + _REST_SECONDS
            raise
        return process

    def _close_if_idle(self) -> None:
        if self._turn.acquire(blocking=False):
            self._let_go()
            self._turn.release()

    def _let_go(self) -> None:
        process, self._process = self._process, None
        if process:
            process.close()


CHROME = Chrome()
atexit.register(CHROME.close)
