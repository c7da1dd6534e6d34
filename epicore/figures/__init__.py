"""Plots to plotly figures. plotly is imported only when one is drawn."""

from typing import TYPE_CHECKING

from epicore.figures.bars import bars_figure
from epicore.figures.boxes import boxes_figure
from epicore.figures.chart import chart_figure
from epicore.figures.curves import curves_figure
from epicore.figures.forest import forest_figure
from epicore.figures.pyramid import pyramid_figure
from epicore.figures.style import GraphStyle
from epicore.presentation.plots import Bars, Boxes, Curves, Forest, Plot
from epicore.presentation.rounding import Display

if TYPE_CHECKING:
    from plotly.graph_objects import Figure

# plotly's own toolbar has a button that uploads the chart.
PLOTLY_CONFIG = {
    "showSendToCloud": False,
    "displaylogo": False,
    "modeBarButtonsToRemove": ["select2d", "lasso2d", "autoScale2d"],
}


def draw(plot: Plot, style: GraphStyle, display: Display, level: float) -> "Figure":
    """On white, as it goes in a paper."""
    from plotly.graph_objects import Figure

    if isinstance(plot, Forest):
        build = forest_figure(plot, style, display, level)
    elif isinstance(plot, Bars):
        build = (pyramid_figure if plot.mirrored else bars_figure)(plot, style, display)
    elif isinstance(plot, Curves):
        build = curves_figure(plot, style, display)
    elif isinstance(plot, Boxes):
        build = boxes_figure(plot, style)
    else:
        build = chart_figure(plot, style, display)
    # Validation would take longer than the whole analysis. The tests validate these figures.
    figure = Figure(build, _validate=False)
    figure._validate = figure.layout._validate = True
    return figure
