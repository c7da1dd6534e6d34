"""Sets up EpiTables in a folder of its own and starts it. `python3 start.py test` runs the tests.

Further arguments go to `epitables`, or to pytest.
"""

import contextlib
import hashlib
import io
import os
import platform
import re
import subprocess
import sys
import sysconfig
import traceback
from pathlib import Path

IS_WINDOWS = os.name == "nt"
ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if IS_WINDOWS else "bin/python")
OLDEST_PYTHON = (3, 11)
INTERRUPTED = 130
# Building these from source needs compilers, and takes a long time to fail without them.
COMPILED = "numpy,pandas,pyarrow,pyreadstat,python-calamine,scipy"
CONNECTION = "The packages could not be fetched. Check the internet connection, and any proxy."
# What the output of a failure holds, and what to do. The first that fits is taken: without a
# connection, pip goes on to say that it found no version.
CAUSES = {
    r"Long Path|WinError 206|File name too long|No such file or directory: '[^'\n]{260}": (
        "The path of this folder is too long. Move the folder to a short one, such as "
        "C:\\EpiTables, delete .venv inside it, and try again."
    ),
    r"No space left|Errno 28\]|WinError 112\]": "The disk is full. EpiTables needs about 1 GB.",
    r"Errno (13|30)\]|WinError (5|32)\]": (
        "A file in this folder could not be written. Close any EpiTables that is running, or move "
        "the folder to one of your own, and try again."
    ),
    r"ensurepip is not": "On Debian or Ubuntu, install python3-venv and try again.",
    r"CERTIFICATE_VERIFY_FAILED": (
        "The network's certificate is not trusted. Ask your IT staff for its file, and name that "
        "in the environment variable PIP_CERT."
    ),
    # Hatchling is fetched first and suits every computer, so only the network can withhold it.
    r"Retry\(total=0|Max retries|Read timed out|HTTP error|found for hatchling": CONNECTION,
    r"(?i)no matching distribution|failed (building wheel|to build)|Microsoft Visual C": (
        "A package that EpiTables needs is not made for Python {python} on {system}. Install "
        "64-bit Python 3.12 or 3.13 (on Windows, the x64 one, even on ARM), delete .venv in this "
        "folder, and start EpiTables with that Python."
    ),
}


class SetUpError(Exception):
    """The message says what went wrong and what to do."""


def advice(output: str) -> str:
    for sign, words in CAUSES.items():
        if re.search(sign, output):
            return words.format(python=platform.python_version(), system=sysconfig.get_platform())
    return "The lines above say why."


def attempt(*arguments: object) -> None:
    done = subprocess.run(
        [str(argument) for argument in arguments],
        cwd=ROOT,
        env={**os.environ, "PYTHONIOENCODING": "utf-8"},
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        errors="replace",
    )
    if done.returncode:
        raise SetUpError(f"{done.stdout}\nThe installation failed. {advice(done.stdout)}")


def mend_path_file() -> None:
    """The installer writes this folder's path in UTF-8, and Python reads it in the system's code
    page. In a folder such as "Ángela" it would then lose the folder, or fail to start at all.
    """
    for packages in ("Lib/site-packages", "lib/python*/site-packages"):
        for file in ENVIRONMENT.glob(f"{packages}/*epitables.pth"):
            if not file.read_bytes().isascii():
                file.write_text(f"import sys; sys.path.append({str(ROOT)!a})\n", encoding="ascii")


def set_up(extra: str) -> None:
    """Installs nothing if this folder's present requirements are installed already."""
    mend_path_file()
    needs = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + bytes(ROOT)).hexdigest()
    stamp = ENVIRONMENT / f"installed{extra}.txt"
    if PYTHON.exists() and stamp.exists() and stamp.read_text() == needs:
        return
    if not (PYTHON.exists() and any(ENVIRONMENT.glob("installed*.txt"))):
        print(f"Making a Python environment in {ENVIRONMENT}", flush=True)
        attempt(sys.executable, "-m", "venv", "--clear", ENVIRONMENT)
    print("Installing what EpiTables needs. The first time, this takes a few minutes.", flush=True)
    pip = (PYTHON, "-m", "pip", "install", "--quiet", "--no-compile", "--disable-pip-version-check")
    attempt(*pip, "--prefer-binary", "--only-binary", COMPILED, "--editable", f".{extra}")
    mend_path_file()
    for done in {"", extra}:
        (ENVIRONMENT / f"installed{done}.txt").write_text(needs)


def start(arguments: "list[str]") -> int:
    if sys.version_info < OLDEST_PYTHON:
        raise SetUpError(
            "EpiTables needs Python 3.11 or later, from https://www.python.org/downloads/"
        )
    if not (ROOT / "pyproject.toml").exists():
        raise SetUpError("start.py needs the rest of its folder. Extract the whole zip file first.")
    if arguments[:1] == ["test"]:
        set_up("[test]")
        print("Running the tests", flush=True)
        pytest = [str(PYTHON), "-m", "pytest", "--numprocesses=logical", "--maxprocesses=4"]
        return subprocess.call([*pytest, *arguments[1:]], cwd=ROOT)
    set_up("")
    print("Starting EpiTables", file=sys.stderr, flush=True)
    return subprocess.call([str(PYTHON), "-m", "dashboard", *arguments])


def may_be_double_click(arguments: "list[str]") -> bool:
    """Its window closes when the program ends. A file dropped on start.py is the same."""
    is_bare = all(Path(argument).is_file() for argument in arguments)
    return IS_WINDOWS and is_bare and sys.stdin is not None and sys.stdin.isatty()


def main(arguments: "list[str]") -> int:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    status = 1
    try:
        status = start(arguments)
    except KeyboardInterrupt:
        return INTERRUPTED
    except SetUpError as error:
        print(error, file=sys.stderr)
    except Exception:
        traceback.print_exc()
    if status and may_be_double_click(arguments):
        with contextlib.suppress(EOFError, KeyboardInterrupt):
            input("Press Enter to close this window.")
    return status


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
