import html
import io
import re
import shutil
import subprocess

import numpy as np
import plotly.graph_objects as go
import pytest
from PIL import Image
from support import COMMANDS, EXAMPLES, MARKUP, chrome, name_of, weighted

import epicore

WITHOUT_A_FIGURE = {"duplicates report", "svy: dtable"}
STYLE = {
    "title": "T",
    "x_title": "X",
    "marker": "square",
    "line": "dash",
    "palette": "greyscale",
    "value_labels": True,
    "legend": False,
    "reference": 0.5,
    "x_scale": "linear",
}


@pytest.mark.parametrize("command", COMMANDS, ids=name_of)
@pytest.mark.parametrize("style", [{}, STYLE], ids=["plain", "styled"])
def test_every_figure_is_valid_plotly(command, style):
    result = epicore.run(command)
    assert result.findings.plots or name_of(command) in WITHOUT_A_FIGURE
    for at in range(len(result.findings.plots)):
        figure = go.Figure(result.figure(at, **style).to_dict())
        assert figure.data
        assert figure.layout.paper_bgcolor in ("white", "#fff", "#ffffff")
        assert not style or (figure.layout.xaxis.title.text, figure.layout.xaxis.type) == (
            "X",
            "linear",
        )


def test_a_ratio_has_a_log_axis_a_line_at_one_and_its_estimates():
    figure = epicore.run(EXAMPLES["cs"]).figure()
    assert figure.layout.xaxis.type == "log"
    assert [shape.x0 for shape in figure.layout.shapes] == [1]
    drawn = np.array([x for trace in figure.data for x in trace.x if x is not None])
    for printed in (1.811321, 1.192602, 1.435574, 1.325555, 0.797907, 2.202132):
        assert np.isclose(drawn, printed).any()


def test_labels_are_not_markup():
    data = weighted([(3, 9, 8, 2)] * 4).assign(stratum=np.repeat(MARKUP[:4], 4))
    ticks = (
        epicore.cs(data, "case", "exposed", fweight="n", by="stratum")
        .figure()
        .layout.yaxis.ticktext
    )
    assert not any("<img" in tick or "$" in tick for tick in ticks)
    assert set(MARKUP[:4]) <= set(map(html.unescape, ticks))


def test_a_png_has_its_size_at_300_dpi_on_white(tmp_path):
    chrome()
    epicore.run(EXAMPLES["tabodds"]).save_figure(tmp_path / "figure.png", width_mm=85, height_mm=60)
    image = Image.open(io.BytesIO((tmp_path / "figure.png").read_bytes()))
    assert image.size == pytest.approx((85 / 25.4 * 300, 60 / 25.4 * 300), abs=2)
    assert image.info["dpi"] == pytest.approx((300, 300), abs=0.01)
    pixels = np.array(image.convert("L"))[:-1, :-1]
    assert pixels.min() < 100
    # Ink at an edge would mean that something was clipped.
    assert min(pixels[[0, -1]].min(), pixels[:, [0, -1]].min()) == 255


def test_the_reference_line_is_not_hidden_by_its_grid_line(tmp_path):
    chrome()
    epicore.csi(30, 21, 174, 184).save_figure(tmp_path / "figure.png")
    pixels = np.array(Image.open(tmp_path / "figure.png").convert("RGB"))
    # The line's own grey, down at least 30 pixels of one column.
    assert (pixels == (0x6B, 0x72, 0x80)).all(axis=2).sum(axis=0).max() >= 30


def test_value_labels_are_whole_in_a_narrow_pdf(tmp_path):
    chrome()
    if not shutil.which("pdftotext"):
        pytest.skip("pdftotext is not installed.")
    result = epicore.run("sysuse esophageal\ntabodds case alcohol [fw=count], or")
    result.save_figure(tmp_path / "figure.pdf", width_mm=85, value_labels=True)
    words = subprocess.check_output(["pdftotext", "-bbox", tmp_path / "figure.pdf", "-"], text=True)
    ends = {text: float(end) for end, text in re.findall(r'xMax="([\d.]+)".*>(.+)</word>', words)}
    # The last point's label must end before the plot does, or its last digit is cut off.
    assert ends["27.23"] < 0.93 * float(re.search(r'page width="([\d.]+)', words)[1])
