"""Work on the parts of something large, shared among the processor's cores."""

import os
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

_MOST_THREADS = 8
_STRETCH = 1 << 17
_STRETCHES_FOR_A_THREAD = 16

Part = TypeVar("Part")
Done = TypeVar("Done")


def each(work: Callable[[Part], Done], parts: Sequence[Part]) -> list[Done]:
    if len(parts) < 2:
        return [work(part) for part in parts]
    with ThreadPoolExecutor(min(os.cpu_count() or 1, _MOST_THREADS)) as pool:
        return list(pool.map(work, parts))


def by_stretch(work: Callable[[slice], Done], length: int, at_least: int = 0) -> list[Done]:
    """numpy widens small codes before it uses them, which is far quicker a stretch at a time."""
    step, many = max(_STRETCH, at_least), _STRETCHES_FOR_A_THREAD
    stretches = [slice(start, start + step) for start in range(0, length or 1, step)]
    shares = [stretches[at : at + many] for at in range(0, len(stretches), many)]
    return [done for share in each(lambda own: list(map(work, own)), shares) for done in share]
