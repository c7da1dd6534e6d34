"""start.py, in the conditions that it meets on Windows."""

import io
import locale
import site
import subprocess
import sys

import pytest

import start

LONG = "C:\\\\Users\\\\" + "a" * 260
NO_VERSION = "ERROR: No matching distribution found for "
RETRY = "WARNING: Retrying (Retry(total={}, connect=None)) after connection broken\n"
FAILURES = [
    (f"OSError: [Errno 2] No such file or directory: '{LONG}'", "too long"),
    ("HINT: this system does not have Windows Long Path support enabled.", "too long"),
    ("OSError: [WinError 206] The filename or extension is too long", "too long"),
    (NO_VERSION + "pyarrow>=22", "is not made for Python 3."),
    (RETRY.format(4) + NO_VERSION + "pyarrow>=22", "is not made for"),
    ("error: Microsoft Visual C++ 14.0 or greater is required.", "is not made for"),
    ("OSError: [Errno 28] No space left on device", "disk is full"),
    ("OSError: [WinError 5] Access is denied: 'scipy.pyd'", "could not be written"),
    (RETRY.format(0) + "[SSL: CERTIFICATE_VERIFY_FAILED]\n" + NO_VERSION + "x", "PIP_CERT"),
    (RETRY.format(0) + NO_VERSION + "numpy", "internet connection"),
    (NO_VERSION + "hatchling>=1.27", "internet connection"),
    ("Something new", "lines above"),
]


class Keyboard(io.StringIO):
    def isatty(self):
        return True


@pytest.fixture
def folder(tmp_path, monkeypatch):
    (root := tmp_path / "Ángela Ruiz").mkdir()
    (root / "pyproject.toml").touch()
    monkeypatch.setattr(start, "ROOT", root)
    monkeypatch.setattr(start, "ENVIRONMENT", root / ".venv")
    monkeypatch.setattr(start, "PYTHON", root / ".venv/Scripts/python.exe")
    return root


def pip_does(monkeypatch, work):
    """Its result is what pip prints as it fails, or nothing."""

    def run(command, **_):
        if "venv" in command:
            start.PYTHON.parent.mkdir(parents=True, exist_ok=True)
            start.PYTHON.touch()
        output = work() if "pip" in command else None
        return subprocess.CompletedProcess(command, int(bool(output)), output)

    monkeypatch.setattr(subprocess, "run", run)


def test_python_finds_an_accented_folder_under_cp1252(folder, monkeypatch):
    packages = folder / ".venv/Lib/site-packages"
    file = packages / "_editable_impl_epitables.pth"

    def install():
        packages.mkdir(parents=True, exist_ok=True)
        file.write_text(str(folder), encoding="utf-8")

    def python_starts():
        """With the file decoded as Python 3.11 decodes it on a Western Windows."""
        text = file.read_bytes().decode("cp1252")
        (read := folder / "read.pth").write_text(text, encoding=locale.getencoding())
        monkeypatch.setattr(sys, "path", [])
        site.addpackage(str(folder), read.name, set())
        return sys.path

    pip_does(monkeypatch, install)
    start.set_up("")
    assert python_starts() == [str(folder)]
    # An environment that an earlier release left broken.
    install()
    with pytest.raises(UnicodeDecodeError):
        python_starts()
    pip_does(monkeypatch, lambda: pytest.fail("It is installed already."))
    start.set_up("")
    assert python_starts() == [str(folder)]


@pytest.mark.parametrize(("output", "advice"), FAILURES, ids=[advice for _, advice in FAILURES])
def test_a_failed_installation_is_put_down_to_its_cause(
    folder, monkeypatch, capsys, output, advice
):
    pip_does(monkeypatch, lambda: output)
    assert start.main([]) == 1
    said = capsys.readouterr().err
    assert output in said
    assert advice in said.splitlines()[-1]
    assert ("internet" in said) == ("internet" in advice)
    assert not list(folder.glob(".venv/installed*"))


@pytest.mark.parametrize(
    ("is_windows", "arguments", "ending", "waits"),
    [
        (True, [], 2, True),
        (True, [], start.SetUpError("No."), True),
        (True, [], OSError("Blocked by policy"), True),
        (True, [__file__], 2, True),
        (True, [], 0, False),
        (True, [], KeyboardInterrupt(), False),
        (True, ["run", "cci"], 2, False),
        (False, [], 2, False),
    ],
)
def test_after_a_double_click_an_error_stays_on_screen(
    monkeypatch, capsys, is_windows, arguments, ending, waits
):
    def end(_):
        if isinstance(ending, int):
            return ending
        raise ending

    monkeypatch.setattr(start, "start", end)
    monkeypatch.setattr(start, "IS_WINDOWS", is_windows)
    monkeypatch.setattr(sys, "stdin", Keyboard("\n"))
    assert bool(start.main(arguments)) == (ending != 0)
    out, error = capsys.readouterr()
    assert ("Press Enter" in out) == (sys.stdin.read() == "") == waits
    if isinstance(ending, Exception):
        assert str(ending) in error


def test_a_script_opened_inside_its_zip_says_so(folder, capsys):
    (folder / "pyproject.toml").unlink()
    assert start.main([]) == 1
    assert "Extract" in capsys.readouterr().err
