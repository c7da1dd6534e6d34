"""A figure for a dark screen. Files are always drawn on white."""

from typing import Any

from epicore.figures.canvas import GRID, INK

_ON_DARK = {
    "white": "#0e1117",
    INK: "#e6e9ee",
    GRID: "#2c323c",
    "#0072B2": "#56B4E9",
    "#56B4E9": "#0072B2",
    "#000000": "#ffffff",
    "#333333": "#cccccc",
    "#444444": "#999999",
    "#6b7280": "#9aa3b0",
}


def darkened(part: Any, key: str = "") -> Any:
    """A figure's dictionary with every colour changed for its counterpart."""
    if isinstance(part, dict):
        return {name: darkened(value, name) for name, value in part.items()}
    if isinstance(part, list | tuple):
        return [darkened(value, key) for value in part]
    return _ON_DARK.get(part, part) if key.endswith("color") and isinstance(part, str) else part
