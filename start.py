"""Sets up EpiTables in a folder of its own and starts it. `python3 start.py test` runs the tests.

Further arguments go to `epitables`, or to pytest.
"""

import hashlib
import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
OLDEST_PYTHON = (3, 11)


def run(*arguments: object) -> int:
    return subprocess.call([str(argument) for argument in arguments], cwd=ROOT)


def set_up(extra: str) -> None:
    """Does nothing if this folder's present requirements are installed already."""
    needs = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + bytes(ROOT)).hexdigest()
    stamp = ENVIRONMENT / f"installed{extra}.txt"
    if PYTHON.exists() and stamp.exists() and stamp.read_text() == needs:
        return
    if not (PYTHON.exists() and any(ENVIRONMENT.glob("installed*.txt"))):
        print(f"Making a Python environment in {ENVIRONMENT}", flush=True)
        if run(sys.executable, "-m", "venv", "--clear", ENVIRONMENT):
            sys.exit("That failed. On Debian or Ubuntu, install python3-venv and try again.")
    print("Installing what EpiTables needs. The first time, this takes a few minutes.", flush=True)
    pip = (PYTHON, "-m", "pip", "install", "--quiet", "--no-compile", "--disable-pip-version-check")
    if run(*pip, "--editable", f".{extra}"):
        sys.exit("The installation failed. Check the internet connection and try again.")
    for done in {"", extra}:
        (ENVIRONMENT / f"installed{done}.txt").write_text(needs)


def main() -> int:
    if sys.version_info < OLDEST_PYTHON:
        sys.exit("EpiTables needs Python 3.11 or later, from https://www.python.org/downloads/")
    arguments = sys.argv[1:]
    if arguments[:1] == ["test"]:
        set_up("[test]")
        print("Running the tests", flush=True)
        return run(
            PYTHON, "-m", "pytest", "--numprocesses=logical", "--maxprocesses=4", *arguments[1:]
        )
    set_up("")
    print("Starting EpiTables", file=sys.stderr, flush=True)
    return subprocess.call([str(PYTHON), "-m", "dashboard", *arguments])


if __name__ == "__main__":
    try:
        sys.exit(main())
    except KeyboardInterrupt:
        sys.exit(130)
