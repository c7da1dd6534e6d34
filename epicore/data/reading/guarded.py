"""Runs the compiled readers that a damaged file can crash, in a process of their own.

A crash would otherwise end the server, and every visitor's work with it. This file is also that
process's script, so it imports nothing of the library.
"""

import datetime
import io
import pickle
import subprocess
import sys
from typing import Any

_MOST_SECONDS = 600


def in_own_process(task: str, content: bytes, *arguments: object) -> Any:
    """What the task returns, or None if it failed in any way."""
    try:
        # With -P, this folder's modules do not hide Python's own.
        done = subprocess.run(
            [sys.executable, "-P", __file__],
            input=pickle.dumps((task, content, *arguments)),
            capture_output=True,
            timeout=_MOST_SECONDS,
            check=True,
        )
    except subprocess.SubprocessError:
        return None
    return pickle.loads(done.stdout)


def _statistical(
    content: bytes, kind: str, encoding: str | None, most_columns: int, most_cells: int
) -> tuple[Any, Any, Any, bool]:
    """A frame, its description, its times in seconds, and whether its text is still bytes.

    Past a limit there is no frame.
    """
    import pyreadstat

    reader = getattr(pyreadstat, "read_xport" if kind == "xpt" else f"read_{kind}")

    def attempt(encoding: str | None) -> tuple[Any, Any, Any]:
        _, about = reader(
            io.BytesIO(content), metadataonly=True, encoding=encoding, output_format="dict"
        )
        rows, columns = about.number_rows or 0, about.number_columns
        if columns > most_columns or rows * columns > most_cells:
            return None, about, {}
        frame, about = reader(io.BytesIO(content), encoding=encoding)
        # pyreadstat makes a time of day of every duration, so that 36 hours become 12.
        times = [
            name
            for name in frame.columns
            if kind != "dta"
            and frame[name].dtype == object
            and not (about.original_variable_types.get(name) or "").startswith("TOD")
            and any(isinstance(cell, datetime.time) for cell in frame[name].dropna()[:1])
        ]
        if not times:
            return frame, about, {}
        seconds, _ = reader(
            io.BytesIO(content), encoding=encoding, usecols=times, disable_datetime_conversion=True
        )
        return frame, about, {list(frame).index(name): seconds[name] for name in times}

    try:
        return *attempt(encoding), False
    except (UnicodeError, pyreadstat.ReadstatError):
        # This encoding keeps every byte, so that the caller can tell UTF-8 from strays.
        return *attempt("ISO-8859-1"), True


def _opens_as_workbook(content: bytes) -> bool:
    """An error is no crash, and the caller will meet it again and explain it."""
    import python_calamine

    try:
        python_calamine.CalamineWorkbook.from_filelike(io.BytesIO(content))
    except python_calamine.CalamineError:
        return False
    return True


if __name__ == "__main__":
    name, *given = pickle.load(sys.stdin.buffer)
    tasks: dict[str, Any] = {"statistical": _statistical, "workbook": _opens_as_workbook}
    pickle.dump(tasks[name](*given), sys.stdout.buffer)
