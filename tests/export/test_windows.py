"""What Windows, Word and Excel make of our output."""

import io
from contextlib import redirect_stdout
from datetime import UTC, datetime, timedelta

import docx
import openpyxl
import pandas as pd
import pytest

import epicore
from epicore.figures import images


def printed(thing, encoding):
    with redirect_stdout(io.TextIOWrapper(file := io.BytesIO(), encoding)) as out:
        print(thing, flush=True)
        return file.getvalue().decode(out.encoding)


@pytest.mark.parametrize("encoding", ["cp1252", "cp850", "ascii"])
def test_a_result_prints_in_a_code_page_with_its_labels_apart(encoding):
    groups = ["≥65", "да", "не", "a much longer label"]
    people = pd.DataFrame(
        [(group, *cell) for group in groups for cell in [(1, 1), (1, 0), (0, 1), (0, 0)] * 2],
        columns=["group", "ill", "ate"],
    )
    result = epicore.cs(people, "ill", "ate", by="group")
    lines = printed(result, encoding).splitlines()
    labels = [">=65", r"\u0434\u0430", r"\u043d\u0435", groups[-1]]
    rows = [next(line for line in lines if f"{label} |" in line) for label in labels]
    assert len({row.index("|") for row in rows}) == 1
    assert "≥65 |" in printed(result, "utf-8")


def test_a_negative_estimate_keeps_its_sign():
    assert "-0.2" in printed(epicore.csi(10, 30, 90, 70), "cp1252")


def test_a_title_of_emoji_fits_excels_sheet_name(tmp_path):
    (script := tmp_path / "study.do").write_text("cci 4 386 4 1250", encoding="utf-8")
    title = "🦠" * 26
    for result in (epicore.cci(4, 386, 4, 1250), epicore.do(script)):
        book = openpyxl.load_workbook(io.BytesIO(result.export("xlsx", title=title)))
        assert title in [cell.value for sheet in book for row in sheet for cell in row]
        assert max(len(name.encode("utf-16-le")) // 2 for name in book.sheetnames) <= 31


def test_a_word_file_is_of_today_and_not_in_compatibility_mode(monkeypatch):
    monkeypatch.setattr(images, "find_chrome", lambda: None)
    before = datetime.now(UTC) - timedelta(seconds=1)
    file = docx.Document(io.BytesIO(epicore.cci(4, 386, 4, 1250).export("docx")))
    mode = "//w:compatSetting[@w:name='compatibilityMode']/@w:val"
    assert file.settings.element.xpath(mode) == ["15"]
    for date in (file.core_properties.created, file.core_properties.modified):
        assert before <= date <= datetime.now(UTC)
