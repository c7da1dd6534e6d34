"""The table for the paper, read back from Word."""

import io
import zipfile

import docx
import openpyxl
import pandas as pd
import pytest

import epicore

# The figures were worked out from these counts apart from this program.
WELL = pd.DataFrame(
    [
        (age, drank, ill, count)
        for age, counts in (("Under 45", (11, 31, 17, 79)), ("45 and over", (52, 36, 17, 32)))
        for (drank, ill), count in zip([(1, 1), (1, 0), (0, 1), (0, 0)], counts, strict=True)
    ]
    + [("Under 45", None, 1, 45)],
    columns=["Age", "Drank well water", "Gastroenteritis", "n"],
)
RESULT = epicore.cs(WELL, "Gastroenteritis", "Drank well water", fweight="n", by="Age")


@pytest.fixture(autouse=True)
def without_figures(monkeypatch):
    monkeypatch.setattr("epicore.figures.images.find_chrome", lambda: None)


def word(**style):
    document = docx.Document(io.BytesIO(RESULT.export("docx", **style)))
    rows = {row.cells[0].text: [c.text for c in row.cells[1:]] for row in document.tables[0].rows}
    return document, rows, "\n".join(paragraph.text for paragraph in document.paragraphs)


def test_word_leads_with_risks_and_ratios_in_the_users_words():
    _, rows, text = word()
    assert rows["Under 45"][:3] == ["11/42 (26.2)", "17/96 (17.7)", "1.48 (0.76–2.88)"]
    assert rows["All, crude"] == ["63/130 (48.5)", "34/145 (23.4)", "2.07 (1.47–2.91)", "<0.001"]
    assert rows["Adjusted for “Age”"][2:] == ["1.63 (1.14–2.33)", "0.004"]
    assert "Risk of “Gastroenteritis” by “Drank well water”, overall and by “Age”" in text
    assert "45 of 320" in text


def test_the_title_labels_and_styles_can_be_changed_and_the_appendix_left_off():
    document, rows, text = word(
        title="Wells",
        labels={"Under 45": "Jeunes"},
        interval_style="to",
        decimal_mark=",",
        appendix=False,
    )
    assert rows["Jeunes"][:3] == ["11/42 (26,2)", "17/96 (17,7)", "1,48 (0,76 to 2,88)"]
    assert "Wells" in text
    assert len(document.tables) == 1
    assert RESULT.command not in text
    assert RESULT.command in word()[2]


def test_word_opens_as_a_document_of_today():
    with zipfile.ZipFile(io.BytesIO(RESULT.export("docx"))) as file:
        settings = file.read("word/settings.xml").decode()
    assert 'w:val="15"' in settings.partition('"compatibilityMode"')[2].partition("/>")[0]
    assert word()[0].core_properties.created.year > 2013


def test_a_title_of_emoji_makes_a_valid_name_for_a_sheet():
    book = openpyxl.load_workbook(io.BytesIO(RESULT.export("xlsx", title="🦠" * 26)))
    assert "🦠" in book.sheetnames[0]
    assert len(book.sheetnames[0].encode("utf-16-le")) <= 2 * 31
