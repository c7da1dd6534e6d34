"""Figures as files. All but HTML are drawn by an installed Chrome or Chromium."""

import json
import os
import shutil
import struct
import zlib
from collections.abc import Sequence
from contextvars import ContextVar
from functools import cache
from typing import TYPE_CHECKING, Protocol

from epicore.errors import InputError
from epicore.figures import PLOTLY_CONFIG
from epicore.figures.chrome import CHROME, Order
from epicore.messages import listed, msg, quoted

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


class Visitor(Protocol):
    """Someone who waits for a download, and whose own browser can draw if Chrome cannot."""

    def is_waiting(self) -> bool: ...

    def draw(self, orders: Sequence[Order]) -> list[bytes]: ...


VISITOR: ContextVar[Visitor | None] = ContextVar("visitor", default=None)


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
                msg(
                    "A figure's width and height must be from 40 to 600 mm, not {value}.",
                    value=quoted(side),
                )
            )
    width = max(round(width_mm * _PIXELS_PER_MM), _NARROWEST_LAYOUT)
    height = round(width * height_mm / width_mm) if height_mm else figure.layout.height
    return width, height, width_mm * _PIXELS_PER_MM / width


def figure_file(
    figure: "Figure", format: str, width_mm: float = 170, height_mm: float | None = None
) -> bytes:
    if format not in FORMATS:
        raise InputError(
            msg(
                "A figure is saved as {formats}, not {value}.",
                formats=listed(FORMATS, joiner="or"),
                value=quoted(format),
            )
        )
    if format == "html":
        return str(
            figure.to_html(config=PLOTLY_CONFIG, include_plotlyjs=True, include_mathjax=False)
        ).encode()
    return render([figure], format, width_mm, height_mm)[0]


def render(
    figures: Sequence["Figure"], format: str, width_mm: float, height_mm: float | None = None
) -> list[bytes]:
    orders = []
    for figure in figures:
        width, height, scale = pixel_size(figure, width_mm, height_mm)
        scale *= DOTS_PER_INCH / 96 if format == "png" else 1
        options = {"format": format, "width": width, "height": height, "scale": scale}
        orders.append({"figure": json.loads(figure.to_json()), "options": options})
    visitor = VISITOR.get()
    try:
        if (path := find_chrome()) is None:
            raise InputError(
                msg(
                    "Saving a figure as {format} needs Chrome or Chromium, and neither was "
                    "found. Install one, or save it as HTML.",
                    format=format.upper(),
                )
            )
        files = CHROME.draw(path, orders, visitor.is_waiting if visitor else lambda: True)
    except InputError:
        if visitor is None or format == "pdf":
            raise
        files = visitor.draw(orders)
    return [_with_resolution(file) for file in files] if format == "png" else files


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
