"""Figures as files. All but HTML are drawn by an installed Chrome or Chromium."""

import asyncio
import os
import shutil
import struct
import threading
import zlib
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from typing import TYPE_CHECKING

from epicore.errors import InputError, listed, quoted
from epicore.figures import PLOTLY_CONFIG

if TYPE_CHECKING:
    from plotly.graph_objects import Figure

FORMATS = {
    "png": "image/png",
    "svg": "image/svg+xml",
    "pdf": "application/pdf",
    "html": "text/html",
}
DOTS_PER_INCH = 300
_PIXELS_PER_MM = 96 / 25.4
# Below this width, the figure is laid out larger and scaled down, so that its labels still fit.
_NARROWEST_LAYOUT = 480
# A browser takes some hundreds of megabytes, so visitors take turns.
_ONE_AT_A_TIME = threading.Lock()


@cache
def find_chrome() -> str | None:
    from choreographer.browsers.chromium import Chromium

    path = os.environ.get("BROWSER_PATH") or Chromium.find_browser(skip_local=False)
    return shutil.which(path) if path else None


def pixel_size(
    figure: "Figure", width_mm: float, height_mm: float | None = None
) -> tuple[int, int, float]:
    """The width and height to lay a figure out at, and the scale that gives the size asked for."""
    for side in (width_mm, height_mm or width_mm):
        if not (isinstance(side, int | float) and 40 <= side <= 600):
            raise InputError(
                f"A figure's width and height must be from 40 to 600 mm, not {quoted(side)}."
            )
    width = max(round(width_mm * _PIXELS_PER_MM), _NARROWEST_LAYOUT)
    height = round(width * height_mm / width_mm) if height_mm else figure.layout.height
    return width, height, width_mm * _PIXELS_PER_MM / width


def figure_file(
    figure: "Figure", format: str, width_mm: float = 170, height_mm: float | None = None
) -> bytes:
    if format not in FORMATS:
        raise InputError(
            f"A figure is saved as {listed(FORMATS, joiner='or')}, not {quoted(format)}."
        )
    if format == "html":
        return str(
            figure.to_html(config=PLOTLY_CONFIG, include_plotlyjs=True, include_mathjax=False)
        ).encode()
    return render([figure], format, width_mm, height_mm)[0]


def render(
    figures: Sequence["Figure"], format: str, width_mm: float, height_mm: float | None = None
) -> list[bytes]:
    """All in one browser, which takes seconds to start."""
    sizes = [pixel_size(figure, width_mm, height_mm) for figure in figures]
    if find_chrome() is None:
        raise InputError(
            f"Saving a figure as {format.upper()} needs Chrome or Chromium, and neither was "
            "found. Install one, or save it as HTML."
        )
    import kaleido

    async def draw_all() -> list[bytes]:
        files = []
        async with kaleido.Kaleido(
            n=1, mathjax=False, path=find_chrome(), browser_cls=_offline_chrome()
        ) as browser:
            for figure, (width, height, scale) in zip(figures, sizes, strict=True):
                scale *= DOTS_PER_INCH / 96 if format == "png" else 1
                files.append(
                    await browser.calc_fig(
                        figure,
                        opts={"format": format, "width": width, "height": height, "scale": scale},
                    )
                )
        return files

    # In a thread of its own, as a notebook already has an event loop running.
    with _ONE_AT_A_TIME, ThreadPoolExecutor(1) as pool:
        try:
            files = pool.submit(lambda: asyncio.run(draw_all())).result()
        except Exception as error:  # kaleido's failures share no narrower class
            raise InputError(
                f"Chrome could not draw the figure ({type(error).__name__}). Save it as HTML "
                "instead."
            ) from error
    return [_with_resolution(file) for file in files] if format == "png" else files


def _offline_chrome() -> type:
    """Left to itself, Chrome asks its maker for the time, for updates and more."""
    from choreographer.browsers.chromium import Chromium

    class Offline(Chromium):  # type: ignore[misc]
        def get_cli(self) -> list[str]:
            no_network = [
                "--disable-background-networking",
                "--host-resolver-rules=MAP * ~NOTFOUND",
            ]
            return [*super().get_cli(), *no_network]

    return Offline


def _with_resolution(png: bytes) -> bytes:
    """Adds the chunk that tells Word and journals' checkers the dots per inch."""
    chunk = b"pHYs" + struct.pack(">IIB", *[round(DOTS_PER_INCH / 0.0254)] * 2, 1)
    end_of_header = 33
    return (
        png[:end_of_header]
        + struct.pack(">I", 9)
        + chunk
        + struct.pack(">I", zlib.crc32(chunk))
        + png[end_of_header:]
    )
