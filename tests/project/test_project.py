import io
import json
import random
import zipfile
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from support import DATA, assert_same_numbers

import epicore
from dashboard.cli import main
from epicore.analyses.command import Analysis
from epicore.project import archive, result_cache
from epicore.project.archive import read_project, write_project
from epicore.project.data_file import File
from epicore.project.dofile_import import with_dofile
from epicore.project.model import OWN, Project, ReportItem
from epicore.project.preparation import Preparation
from epicore.project.result_cache import ResultCache

HERE = Path(__file__).parent
STEPS = [
    "egen band = cut(age), at(30 60) open",
    "generate old = age > 50",
    "keep if age < 80",
    "replace ate = 1 if age < 25",
    "mvdecode age, mv(99)",
    "mvdecode ate old, mv(9)",
    "drop if sex == 1",
]
COMMANDS = [
    "cs ill ate",
    "cc ill ate, by(band)",
    "cs ill old",
    "cs ill ate if age > 40",
    "cstable ill ate-sex",
]


def people(seed, size=300):
    rng = np.random.default_rng(seed)
    ages = np.where(rng.random(size) < 0.1, 99, rng.integers(15, 90, size))
    ate = rng.choice([0, 1, 9], size, p=[0.5, 0.45, 0.05])
    return pd.DataFrame(
        {"ill": rng.integers(0, 2, size), "ate": ate, "sex": rng.integers(0, 2, size), "age": ages}
    )


def file_of(frame):
    return File("people.csv", frame.to_csv(index=False).encode())


def plus(project, *commands):
    for command in commands:
        project = project.prepared_by(OWN, project.preparation(OWN).plus(command))
    return project


def edited(rng, project):
    preparation = project.preparation(OWN)
    places, kind = range(len(preparation.commands)), rng.randrange(7)
    if kind == 0 and places:
        return project.prepared_by(OWN, preparation.edited(rng.choice(places), None))
    if kind == 1 and places:
        return project.prepared_by(OWN, preparation.edited(rng.choice(places), rng.choice(STEPS)))
    if kind == 2 and preparation.steps:
        return project.prepared_by(OWN, preparation.moved(len(preparation.steps) - 1, 0))
    if kind == 3:
        return replace(project, file=file_of(people(rng.randrange(3))))
    if kind == 4:
        return project.with_item(ReportItem(rng.choice(COMMANDS), OWN))
    unused = [step for step in STEPS if step not in preparation.commands]
    return plus(project, *rng.sample(unused, min(len(unused), 1)))


@pytest.mark.parametrize("seed", range(4))
def test_after_random_edits_every_result_is_that_of_a_fresh_run(seed):
    rng, kept, compared = random.Random(seed), ResultCache(), 0
    project = Project(file_of(people(0)), items=tuple(ReportItem(c, OWN) for c in COMMANDS[:3]))
    for _ in range(25):
        project = edited(rng, project)
        fresh = ResultCache().outcomes(read_project("saved", write_project(project)))
        for live, again in zip(kept.outcomes(project), fresh, strict=True):
            assert live.problem == again.problem
            if live.entry:
                one, other = (epicore.Result(each.entry.standalone()) for each in (live, again))
                assert (one.notes, one.command) == (other.notes, other.command)
                assert_same_numbers(one, other)
                assert_same_numbers(one, epicore.run(one.command, io.BytesIO(project.file.content)))
                compared += 1
    assert compared > 20


def test_a_setting_comes_before_the_steps_whenever_it_was_made():
    frame = people(1)
    steps = [
        "egen band = cut(age), at(65) open",
        "generate copy = ate",
        "mvdecode age copy, mv(99 9)",
    ]
    data = ResultCache().prepared(plus(Project(file_of(frame)), *steps), OWN).data.to_frame()
    assert data.band.isna().tolist() == (frame.age == 99).tolist()
    assert data["copy"].isna().tolist() == (frame.ate == 9).tolist()


def test_a_missing_code_also_holds_for_what_a_step_writes():
    frame = people(1)
    project = plus(Project(file_of(frame)), "replace age = 99 if age > 85", "mvdecode age, mv(99)")
    assert (
        ResultCache().prepared(project, OWN).data.to_frame().age.isna().sum()
        == (frame.age > 85).sum()
    )


def test_an_edit_to_a_million_rows_works_out_only_what_depends_on_it(monkeypatch):
    ran, kept = [], ResultCache(epicore.read(people(2, 1_000_000)))
    run, after = Analysis.run, result_cache._after
    monkeypatch.setattr(Analysis, "run", lambda *a: ran.append(a[1].text) or run(*a))
    monkeypatch.setattr(result_cache, "_after", lambda *a: ran.extend(a[1]) or after(*a))

    def work(project):
        ran.clear()
        assert all(outcome.entry for outcome in kept.outcomes(project))
        return list(ran)

    items = (ReportItem("cs ill ate", OWN), ReportItem("cs ill old", OWN))
    project = plus(Project(items=items), "generate woman = sex", "generate old = age > 50")
    assert len(work(project)) == 4
    assert work(replace(project, title="Another", items=items[::-1])) == []
    project = plus(project, "generate twice = 2")
    assert work(project) == ["generate twice = 2"]
    older = project.prepared_by(OWN, project.preparation(OWN).edited(1, "generate old = age > 70"))
    assert work(older) == ["generate old = age > 70", "generate twice = 2", "cs ill old"]
    assert [each for each in work(plus(older, "mvdecode ate, mv(9)")) if "cs" in each] == [
        "cs ill ate"
    ]


def test_an_item_that_no_longer_fits_says_why_and_stops_the_document():
    project = Project(
        file_of(people(0).drop(columns="age")), items=(ReportItem("cs ill ate", OWN),)
    )
    (outcome,) = ResultCache().outcomes(project := plus(project, "keep if age < 80"))
    assert outcome.entry is None
    assert "Step 1 (keep if age < 80) does not fit" in str(outcome.problem)
    with pytest.raises(epicore.InputError, match="Item 1"):
        ResultCache().document(project)


def test_the_pinned_project_opens_whole(tmp_path):
    project = read_project("pinned", (HERE / "format_1.epitables").read_bytes())
    assert project.file.content == (DATA / "oswego.csv").read_bytes()
    assert (project.title, project.display.digits, project.file.options.separator) == (
        "Oswego supper",
        3,
        ",",
    )
    assert project.forms["cs/file/exposure"] == "vanilla_ice_cream"
    assert project.preparation(OWN) == Preparation(
        ("mvdecode age, mv(999)",), ("egen band = cut(age), at(18) open",)
    )
    assert project.items[0].look["title"] == "Table 1. Ice cream"
    first, second, third = epicore.do(HERE / "format_1.epitables").results
    assert first.r["crude"] == pytest.approx((43 / 54) / (3 / 21))
    assert second.r["rr"] == pytest.approx(1.325555)
    assert third.r["irr"] == pytest.approx((41 / 28010) / (15 / 19017))


def test_a_terminal_rebuilds_the_report_on_newer_data(tmp_path):
    half = pd.read_csv(DATA / "oswego.csv").iloc[::2]
    half.to_csv(newer := tmp_path / "week 2.csv", index=False)
    command = ["run", str(HERE / "format_1.epitables"), "--data", str(newer)]
    out = tmp_path / "report.json"
    assert main([*command, "--out", str(out)]) == 0
    report, risks = (
        json.loads(out.read_bytes()),
        (half.ill == "Y").groupby(half.vanilla_ice_cream).mean(),
    )
    assert report["data"] == "week 2.csv (38 rows)"
    assert report["results"][0]["r"]["crude"] == pytest.approx(risks["Y"] / risks["N"])


def test_without_its_records_a_project_asks_for_them(tmp_path):
    project = read_project("pinned", (HERE / "format_1.epitables").read_bytes())
    (path := tmp_path / "bare.epitables").write_bytes(write_project(project.without_records()))
    assert zipfile.ZipFile(path).namelist() == ["project.json"]
    with pytest.raises(epicore.InputError, match=r"without “oswego\.csv”"):
        epicore.do(path)
    assert len(epicore.do(path, DATA / "oswego.csv").results) == 3


def rewritten(**changes):
    old, content = zipfile.ZipFile(HERE / "format_1.epitables"), io.BytesIO()
    with zipfile.ZipFile(content, "w") as new:
        new.writestr("project.json", json.dumps(json.loads(old.read("project.json")) | changes))
        new.writestr("data/oswego.csv", old.read("data/oswego.csv"))
    return content.getvalue()


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (rewritten(format=3), "format 3"),
        (rewritten(items=[3]), "damaged"),
        (rewritten(preparations={OWN: {"steps": "keep"}}), "damaged"),
        (rewritten()[:-40], "damaged"),
        (rewritten().replace(b"8:00 PM", b"9:00 PM", 1), "damaged"),
        (b"ill,ate\n1,0\n", "no EpiTables project"),
    ],
    ids=range(6),
)
def test_a_damaged_or_newer_project_is_refused(content, message):
    with pytest.raises(epicore.InputError, match=message):
        read_project("study.epitables", content)


def test_the_limits_hold_before_unpacking(monkeypatch):
    monkeypatch.setattr(archive.limits, "FILE_BYTES", 1000)
    with pytest.raises(epicore.InputError, match="past the limit"):
        read_project("study.epitables", rewritten())


@pytest.mark.parametrize(
    "script",
    [
        (HERE / "format_1.do").read_text(encoding="utf-8"),
        'cs ill milk\nkeep if sex == "F"\ncs ill milk\nkeep if age > 20',
        "egen band = cut(age), at(18 65) open\nmvdecode age, mv(65/77)\ncs ill milk, by(band)",
        "preserve\nkeep if age > 20\ncs ill cakes\nrestore\ngenerate x = 1\ncs ill milk",
    ],
    ids=range(4),
)
@pytest.mark.parametrize("earlier", [(), ("keep if age < 60",)])
def test_a_do_file_gives_the_same_results_in_a_project(script, earlier, tmp_path):
    (path := tmp_path / "saved.do").write_text(script, encoding="utf-8")
    start, kept = (
        plus(Project(File("oswego.csv", (DATA / "oswego.csv").read_bytes())), *earlier),
        ResultCache(),
    )
    project, _ = with_dofile(start, script, kept, replacing=True)
    wanted = epicore.do(path, DATA / "oswego.csv").results
    for outcome, result in zip(ResultCache().outcomes(project), wanted, strict=True):
        assert_same_numbers(epicore.Result(outcome.entry.item.findings), result)
