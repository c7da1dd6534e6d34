"""A browser that starts and never answers, as Edge can under a company's policy."""

import os
import time
from pathlib import Path


class SilentBrowser:
    def __init__(self, folder):
        self.path, self._log = folder / "msedge", folder / "started"
        self._log.touch()
        self.path.write_text(
            f"#!/bin/sh\ntrap '' TERM INT\necho $$ >> '{self._log}'\nexec sleep 300\n"
        )
        self.path.chmod(0o755)

    @property
    def starts(self):
        return self._log.read_text().split()

    @property
    def is_running(self):
        return any(map(_is_running, self.starts))


def _is_running(process):
    try:
        os.kill(int(process), 0)
        state = Path(f"/proc/{process}/stat")
        return not (state.exists() and ") Z " in state.read_text())
    except OSError:
        return False


def eventually(condition):
    for _ in range(1200):
        if condition():
            return True
        time.sleep(0.05)
    return False
