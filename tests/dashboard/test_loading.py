import os
import subprocess
import sys

from support import ROOT
from visiting import free_port

from dashboard import loading
from epicore.data import limits
from epicore.export import FORMATS
from epicore.project.archive import SUFFIX

UP_TO_THE_SERVER = """
import os, sys
from streamlit.web import bootstrap
from dashboard.cli import main
bootstrap.run = lambda *_: (print(*sys.modules, flush=True), os._exit(0))
main()
"""


def start(*program, **environment):
    command = [sys.executable, *program, "--no-browser", "--port", str(free_port())]
    return subprocess.run(
        command, cwd=ROOT, env=os.environ | environment, capture_output=True, text=True, timeout=120
    )


def test_what_is_known_before_loading_is_what_the_library_says():
    assert loading.FILE_BYTES == limits.FILE_BYTES
    assert loading.PROJECT_SUFFIX == SUFFIX
    assert tuple(FORMATS) == loading.FORMAT_NAMES


def test_the_server_does_not_wait_for_the_library():
    loaded = set(start("-c", UP_TO_THE_SERVER).stdout.split())
    assert "dashboard.launcher" in loaded
    assert not {"epicore", "pandas", "scipy"} & loaded


def test_a_failure_to_load_stops_the_server_with_its_message():
    done = start("-m", "dashboard", EPITABLES_MEMORY_MB="plenty")
    assert done.returncode == 2
    assert "EPITABLES_MEMORY_MB must be a number" in done.stderr
