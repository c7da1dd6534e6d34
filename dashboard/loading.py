"""Loads the library while the visitor's browser loads the page, as each takes about a second.

So nothing that runs before the server listens may import `epicore`, which brings pandas and scipy.
"""

import gc
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from importlib import import_module
from typing import NoReturn

# These repeat the library's own, and a test holds them to it.
FILE_BYTES = 500 * 1024**2
PROJECT_SUFFIX = ".epitables"
FORMAT_NAMES = ("docx", "xlsx", "csv", "html", "text", "json")

# The server has the page's files to send meanwhile, and would wait 5 ms for each turn.
_TURN_SECONDS = 0.0002
_LOADING = threading.Lock()


def refuse(message: str) -> NoReturn:
    from epicore import InputError

    raise InputError(message)


@contextmanager
def importing() -> Iterator[None]:
    """Imports make many objects and little garbage, so searching them for some is time lost."""
    gc.disable()
    try:
        yield
    finally:
        gc.freeze()
        gc.enable()


@contextmanager
def loading_after(wait: Callable[[], None]) -> Iterator[None]:
    """Goes round the server, which is stopped if the library cannot be loaded."""
    failures: list[Exception] = []

    def load() -> None:
        usual = sys.getswitchinterval()
        try:
            wait()
            sys.setswitchinterval(_TURN_SECONDS)
            with importing():
                import_module("dashboard.page")
            visits = import_module("dashboard.visits").VISITS
        except Exception as error:
            failures.append(error)
            signal.raise_signal(signal.SIGINT)
            return
        finally:
            sys.setswitchinterval(usual)
            _LOADING.release()
        visits.keep_sweeping()

    _LOADING.acquire()
    threading.Thread(target=load, daemon=True).start()
    try:
        yield
    finally:
        if failures:
            raise failures[0]


def wait_until_loaded() -> None:
    """Two threads that import one package can each be handed half of it."""
    with _LOADING:
        pass
