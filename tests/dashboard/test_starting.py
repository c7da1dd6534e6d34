import os
import subprocess
import sys

from support import ROOT
from visiting import free_port


def test_a_bad_setting_stops_the_server_with_its_message():
    command = [sys.executable, "-m", "dashboard", "--no-browser", "--port", str(free_port())]
    environment = os.environ | {"EPITABLES_MEMORY_MB": "plenty"}
    done = subprocess.run(
        command, cwd=ROOT, env=environment, capture_output=True, text=True, timeout=120
    )
    assert done.returncode == 2
    assert "EPITABLES_MEMORY_MB must be a number" in done.stderr
