"""The files that a result was made from, and the refusal to write over one of them."""

import os
from collections.abc import Iterable
from contextlib import suppress
from os import PathLike
from pathlib import Path

from epicore.errors import InputError
from epicore.messages import msg, quoted


def files_behind(source: object) -> tuple[Path, ...]:
    """The file that a path or an open file stands for, named so as to outlast a change of folder.

    There is none behind a pipe, a DataFrame or bytes in memory.
    """
    name = source if isinstance(source, str | PathLike) else getattr(source, "name", None)
    if isinstance(name, str | PathLike) and os.path.isfile(name):
        return (Path(name).resolve(),)
    return ()


def refuse_overwriting(output: str | PathLike[str] | int, inputs: Iterable[Path]) -> None:
    """`output` is a path or a file descriptor. Links and other spellings are seen through."""
    for path in inputs:
        is_same = False
        with suppress(OSError):
            is_same = os.path.samestat(os.stat(output), path.stat())
        if is_same:
            raise InputError(
                msg(
                    "Nothing was written, because the output would overwrite {path}, from which "
                    "these results were made. Choose another name.",
                    path=quoted(path, 200),
                )
            )
