"""Every visit that the server holds, each under a random key, and when each is let go."""

import gc
import os
import secrets
import threading
import time
from dataclasses import dataclass, field

import pyarrow as pa
import streamlit as st

from dashboard.server import patches
from dashboard.server.workspace import Workspace
from epicore import InputError
from epicore.messages import msg
from epicore.project.model import Project

MOST_VISITS = 1_000
# A visit whose tab is still open lasts this many times as long.
_OPEN_TAB = 12


def _setting(name: str, default: float) -> float:
    try:
        value = float(os.environ.get(name, default))
    except ValueError:
        value = 0
    if not value > 0:
        raise InputError(msg("{name} must be a number above 0.", name=name))
    return value


@dataclass
class Visit:
    space: Workspace = field(default_factory=Workspace)
    # Streamlit's sessions that have shown it. A reload starts another.
    sessions: set[str] = field(default_factory=set)
    last_used: float = field(default_factory=time.monotonic)
    last_open: float = field(default_factory=time.monotonic)


class Visits:
    def __init__(self) -> None:
        self.idle_seconds = 60 * _setting("EPITABLES_IDLE_MINUTES", 60)
        self.most_bytes = 1024**2 * _setting("EPITABLES_MEMORY_MB", 2048)
        # The project that the server was started on, until the first visit takes it.
        self.waiting: Workspace | None = None
        self._visits: dict[str, Visit] = {}
        self._lock = threading.RLock()

    def get(self, key: str) -> Visit | None:
        return self._visits.get(key)

    def begin(self, *, may_take_waiting: bool) -> str:
        key, visit = secrets.token_urlsafe(32), Visit()
        with self._lock:
            if may_take_waiting and self.waiting:
                visit.space, self.waiting = self.waiting, None
            closed = self._closed()
            for old in closed[: max(len(self._visits) + 1 - MOST_VISITS, 0)]:
                self.end(old)
            self._visits[key] = visit
        return key

    def start_on(self, project: Project) -> None:
        self.waiting = Workspace()
        self.waiting.load(project)

    def end(self, key: str) -> None:
        with self._lock:
            visit = self._visits.pop(key, None)
        if visit is not None:
            had_file = visit.space.file is not None
            # Whatever still points to the workspace must not keep its records alive.
            vars(visit.space).update(vars(Workspace()))
            for session in visit.sessions:
                patches.release_files(session)
            patches.release_downloads(even_new=bool(visit.sessions))
            if had_file:
                free_memory()

    def make_room(self, space: Workspace, size: int) -> None:
        """For a file of this size in place of the one in `space`. No open tab loses its work."""
        with self._lock:
            others = {key: v.space.size for key, v in self._visits.items() if v.space is not space}
            spare = [key for key in self._closed() if others.get(key)]
            excess = size + sum(others.values()) - self.most_bytes
            if excess > sum(others[key] for key in spare):
                raise InputError(
                    msg(
                        "The open files together would be past the limit of {limit:,.0f} MB. "
                        "Close another project, or try later.",
                        limit=self.most_bytes / 1024**2,
                    )
                )
            while excess > 0:
                excess -= others[spare[0]]
                self.end(spare.pop(0))

    def _closed(self) -> list[str]:
        """Those with no open tab. The ones with no work come first, and then the oldest."""
        visits = self._visits
        keys = [
            key for key, v in visits.items() if not any(map(patches.is_connected, [*v.sessions]))
        ]
        return sorted(keys, key=lambda k: (visits[k].space.project.has_work, visits[k].last_used))

    def sweep(self) -> None:
        now = time.monotonic()
        for key, visit in list(self._visits.items()):
            for session in list(visit.sessions):
                if patches.is_connected(session):
                    visit.last_open = now
                else:
                    visit.sessions.discard(session)
                    patches.release_files(session)
            idle = max(now - visit.last_open, (now - visit.last_used) / _OPEN_TAB)
            if idle > self.idle_seconds:
                self.end(key)
        patches.release_downloads()

    def keep_sweeping(self) -> None:
        while True:
            time.sleep(min(self.idle_seconds / 4, 30))
            self.sweep()


VISITS = Visits()


def free_memory() -> None:
    gc.collect()
    pa.default_memory_pool().release_unused()


def workspace() -> Workspace:
    """That of the tab being served. If it ends during a run, the rest of the run sees none."""
    visit = VISITS.get(st.session_state.get("visit", ""))
    return visit.space if visit else Workspace()
