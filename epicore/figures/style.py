"""What a user can change about a graph."""

import math
from dataclasses import dataclass

from epicore.errors import InputError
from epicore.messages import listed, msg, quoted

CHOICES = {
    "x_scale": ("auto", "log", "linear"),
    "y_scale": ("auto", "log", "linear"),
    "marker": ("circle", "square", "diamond", "triangle-up"),
    "line": ("solid", "dash", "dot", "none"),
    "palette": ("colour", "greyscale"),
}
_TEXTS = ("title", "x_title", "y_title")
_NUMBERS = ("x_min", "x_max", "y_min", "y_max", "reference")
_SWITCHES = ("value_labels", "legend", "reference_line")


@dataclass(frozen=True)
class GraphStyle:
    """None keeps the graph's own title, range or reference value."""

    title: str | None = None
    x_title: str | None = None
    y_title: str | None = None
    x_scale: str = "auto"
    y_scale: str = "auto"
    x_min: float | None = None
    x_max: float | None = None
    y_min: float | None = None
    y_max: float | None = None
    marker: str = "circle"
    line: str = "solid"
    palette: str = "colour"
    value_labels: bool = False
    legend: bool = True
    reference_line: bool = True
    reference: float | None = None

    def __post_init__(self) -> None:
        for name, value in vars(self).items():
            given = {"option": name, "value": quoted(value)}
            if name in CHOICES and value not in CHOICES[name]:
                choices = listed(CHOICES[name], joiner="or")
                problem = msg(
                    "The graph's {option} must be {choices}, not {value}.", choices=choices, **given
                )
            elif name in _TEXTS and not isinstance(value, str | None):
                problem = msg("The graph's {option} must be text, not {value}.", **given)
            elif name in _NUMBERS and not (
                value is None
                or (isinstance(value, int | float) and abs(value) < 1e100 and not math.isnan(value))
            ):
                problem = msg("The graph's {option} must be a number, not {value}.", **given)
            elif name in _SWITCHES and not isinstance(value, bool):
                problem = msg("The graph's {option} must be true or false, not {value}.", **given)
            else:
                continue
            raise InputError(problem)
        for axis, low, high in (("x", self.x_min, self.x_max), ("y", self.y_min, self.y_max)):
            if low is not None and high is not None and low >= high:
                raise InputError(
                    msg(
                        "The {axis} axis must start below its end, "
                        "not run from {start:g} to {end:g}.",
                        axis=axis,
                        start=low,
                        end=high,
                    )
                )
