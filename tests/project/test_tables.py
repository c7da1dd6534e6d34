"""A project of several tables and the user's own text is saved, and format 2 keeps opening."""

import io
from dataclasses import replace
from pathlib import Path

import docx
import pytest

import epicore
from epicore.project.archive import read_project, write_project
from epicore.project.data_file import File
from epicore.project.result_cache import ResultCache

# Four guests, of whom the laboratory table has three, two of them positive.
SAVED = Path(__file__).with_name("format_2.epitables")


def test_format_2_opens_whole():
    report = epicore.do(SAVED)
    text = [each.text for each in docx.Document(io.BytesIO(report.export("docx"))).paragraphs]
    assert (report.results[0].r["cases"], report.results[0].r["N"]) == (2, 3)
    assert {"Background", "=Our <own> words"} <= set(text)


def test_a_newer_table_is_joined_again_and_survives_saving():
    project = read_project(SAVED.name, SAVED.read_bytes())
    newer = File("lab2.csv", b"id,positive\n1,1\n2,1\n3,1\n4,0\n")
    saved = write_project(replace(project, tables={"lab.csv": newer}))
    (item,) = ResultCache().document(read_project("newer", saved)).items
    assert item.findings.r["ar"] == 0.75


def test_a_project_cannot_name_a_file_on_the_server(tmp_path):
    (path := tmp_path / "lab.csv").write_text("id,secret\n1,1\n")
    project = replace(read_project(SAVED.name, SAVED.read_bytes()), tables={})
    steps = replace(project.preparation("own file"), steps=(f'merge 1:1 id using "{path}"',))
    with pytest.raises(epicore.InputError, match="no table named"):
        ResultCache().document(project.prepared_by("own file", steps))
