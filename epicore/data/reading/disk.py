"""A file's bytes. They are copied, since columns are taken from them long after it may change."""

import io
from pathlib import Path

from epicore.data import limits
from epicore.data.threads import each

_PIECE_BYTES = 32 << 20


def whole_file(path: Path, size: int) -> bytes:
    if size <= _PIECE_BYTES:
        with path.open("rb") as file:
            # A pipe has no size, so it is read up to the limit.
            return file.read(size or limits.FILE_BYTES + 1)
    # The time goes on touching new memory, which threads can share. BytesIO copies nothing here.
    content = io.BytesIO(bytes(size))

    def fill(start: int) -> bool:
        with path.open("rb") as file, content.getbuffer()[start : start + _PIECE_BYTES] as piece:
            file.seek(start)
            return file.readinto(piece) == len(piece)

    if not all(each(fill, range(0, size, _PIECE_BYTES))):
        raise OSError("it changed while it was being read")
    return content.getvalue()
