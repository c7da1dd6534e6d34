"""Runs the compiled readers that a damaged file can crash, in a process of their own.

A crash would otherwise end the server, and every visitor's work with it. This file is also that
process's script, so it imports nothing of the library.
"""

import io
import pickle
import subprocess
import sys
from contextlib import suppress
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
    content: bytes, kind: str, as_bytes: bool, most_columns: int, most_cells: int
) -> tuple[Any, Any, bool]:
    """A frame, its description, and whether its text is still bytes. Past a limit, no frame."""
    import pyreadstat

    reader = getattr(pyreadstat, "read_xport" if kind == "xpt" else f"read_{kind}")

    def attempt(**how: str) -> tuple[Any, Any]:
        _, about = reader(io.BytesIO(content), metadataonly=True, output_format="dict", **how)
        rows, columns = about.number_rows or 0, about.number_columns
        if columns > most_columns or rows * columns > most_cells:
            return None, about
        # pyreadstat misses some dates, fails on an absurd one, and turns 36 hours into 12.
        frame, about = reader(io.BytesIO(content), disable_datetime_conversion=True, **how)
        return frame, about

    if not as_bytes:
        with suppress(UnicodeError, pyreadstat.ReadstatError):
            return *attempt(), False
    # This encoding keeps every byte, so that the caller can work out the true one.
    return *attempt(encoding="ISO-8859-1"), True


def _r_objects(content: bytes, encoding: str, most_bytes: int) -> Any:
    """Each object as its values and its attributes, or False if they are past the limit.

    Only vectors and lists are taken. Nothing in the file is run.
    """
    import numpy as np
    from rdata import parser

    room = most_bytes

    def counted_range(expand: Any) -> Any:
        # R stores 1:n as three numbers, whatever n is.
        def within_limit(state: Any) -> Any:
            nonlocal room
            if (room := room - 8 * state.value[0]) < 0:
                raise MemoryError
            return expand(state)

        return within_limit

    def text(item: Any) -> str | None:
        is_latin, is_utf8 = (item.info.gp & flag for flag in (4, 8))
        own = "cp1252" if is_latin else "utf-8" if is_utf8 else encoding
        return None if item.value is None else str(item.value, own, "surrogateescape")

    def pairs(item: Any) -> dict[Any, Any]:
        found = {}
        while item is not None and item.info.type.name == "LIST":
            if item.tag is not None:
                found[text((item.tag.referenced_object or item.tag).value)] = plain(item.value[0])
            item = item.value[1]
        return found

    def plain(item: Any) -> tuple[Any, dict[Any, Any]]:
        values: Any
        match item.info.type.name:
            case "LIST":
                named = pairs(item)
                return [*named.values()], {"names": (np.array([*named], dtype=object), {})}
            case "VEC":
                values = [plain(each) for each in item.value]
            case "STR":
                values = np.array([text(each) for each in item.value], dtype=object)
            case "INT" | "LGL" | "REAL":
                values = np.ma.filled(np.ma.asarray(item.value).astype(np.float64), np.nan)
            case _:
                return None, {}
        return values, pairs(item.attributes)

    compact = {
        name: counted_range(expand) if name.startswith(b"compact_") else expand
        for name, expand in parser.DEFAULT_ALTREP_MAP.items()
    }
    extension = ".rda" if content.startswith(b"RD") else ".rds"
    try:
        parsed = parser.parse_data(content, altrep_constructor_dict=compact, extension=extension)
    except MemoryError:
        return False
    return plain(parsed.object)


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
    tasks: dict[str, Any] = {
        "statistical": _statistical,
        "workbook": _opens_as_workbook,
        "r": _r_objects,
    }
    pickle.dump(tasks[name](*given), sys.stdout.buffer)
