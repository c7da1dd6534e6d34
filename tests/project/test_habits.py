"""Do-files as people write them for Stata."""

import json
import random

import pandas as pd
import pytest
from support import DATA, assert_same_numbers, in_words

import epicore
from dashboard.cli import main
from epicore.project.session import Session

FRAME = pd.read_csv(DATA / "oswego.csv")
SUPPER = epicore.read(DATA / "oswego.csv")


def ratio(food, frame=FRAME):
    risks = (frame.ill == "Y").groupby(frame[food]).mean()
    return pytest.approx(risks["Y"] / risks["N"])


def results(script):
    session = Session(SUPPER)
    session.run(script)
    return [entry.item.findings for entry in session.entries]


COURSE = r"""
capture log close
clear all
set more off
cd "C:\Users\me\course"
log using day1, replace
global data "C:\data"
use "$data\supper.dta", clear
d
codebook ill
su age, d
count if age > 60
tab1 sex ill
ta ill sex, row chi
sort age
list in 1/5
hist age
cap drop young
g young = age < 18
local foods milk cakes
foreach food of local foods {
    cs ill `food'
}
#delimit ;
cs ill
   jello, /* a comment */ exact ;
#delimit cr
save clean, replace
log close
"""


def test_a_course_do_file_runs_and_lists_once_what_it_passed_over():
    found = results(COURSE)
    assert [each.r["rr"] for each in found[-3:]] == [ratio("milk"), ratio("cakes"), ratio("jello")]
    notes = [str(note) for each in found for note in each.notes]
    assert [note for note in notes if "Passed over" in note] == [
        "Passed over, as they change no result: log, set, cd, list, histogram and save."
    ]
    assert any("in place of" in note for note in notes)


@pytest.mark.parametrize(
    ("script", "wanted"),
    [
        (
            "foreach v of varlist milk-water {\ncs ill `v'\n}",
            [ratio(f) for f in ("milk", "coffee", "water")],
        ),
        (
            "forv a = 20(20)40 {\nloc b = `a' + 10\ncs ill cakes if age > `b'\n}",
            [ratio("cakes", FRAME[FRAME.age > a]) for a in (30, 50)],
        ),
        (
            "bys sex: cs ill cakes if age > 9",
            [ratio("cakes", FRAME[(FRAME.sex == s) & (FRAME.age > 9)]) for s in "FM"],
        ),
        (
            "quietly {\ncs ill milk\nnoisily cs ill water\n}\ncs ill cakes",
            [ratio("water"), ratio("cakes")],
        ),
        (
            "use a\nkeep if age > 30\nsave b\nuse a\ncs ill cakes\nuse b.dta\ncs ill cakes",
            [ratio("cakes"), ratio("cakes", FRAME[FRAME.age > 30])],
        ),
        ("cs ill cakes\nexit\ncs ill milk", [ratio("cakes")]),
    ],
)
def test_loops_prefixes_and_saved_data(script, wanted):
    assert [each.r["rr"] for each in results(script)] == wanted


def test_set_level_takes_effect():
    assert results("set level 90\ncs ill milk")[0].level == 90


def test_a_likelihood_ratio_test_runs_again_from_its_own_command():
    script = "logit ill milk\nest sto less\ngen old = age > 40\nqui logit ill milk old\nlrtest less"
    result = epicore.run(script, SUPPER)
    full, less = (
        epicore.run(f"gen old = age > 40\nlogit ill {t}", SUPPER).r["ll"]
        for t in ("milk old", "milk")
    )
    assert result.r["chi2"] == pytest.approx(2 * (full - less))
    assert_same_numbers(result, epicore.run(result.command, SUPPER))


@pytest.mark.parametrize(
    ("script", "message"),
    [
        ("use a\nuse b\ncs ill milk", "Line 2: “b” is a second file"),
        ("cs ill milk\ncapture merge 1:1 id using b", "Line 2: There is no table named"),
        ("cs ill milk `options'", "not defined"),
        ("set obs 100", "not a supported command"),
        ("forvalues i = 1/50 {\nforvalues j = 1/50 {\n}\n}", "limit"),
        ("foreach v in a {\ncs ill milk", "to close it"),
        ("bysort sex: egen g = cut(age), group(2)", "under by"),
        ('local a "xxxxxxxxxx"\nforvalues i = 1/30 {\nlocal a "`a\'`a\'"\n}', "limit"),
    ],
)
def test_what_would_change_a_result_unseen_stops_the_run(script, message):
    with pytest.raises(epicore.InputError, match=message):
        epicore.run(script, SUPPER)


def test_only_a_terminal_opens_the_file_named(tmp_path, capsys):
    FRAME.to_csv(tmp_path / "supper.csv", index=False)
    script = 'import delimited "C:\\mine\\supper.csv", clear\ncs ill milk'
    (tmp_path / "day 1.do").write_text(script)
    assert main(["run", str(tmp_path / "day 1.do"), "--format", "json"]) == 0
    assert json.loads(capsys.readouterr().out)["results"][0]["r"]["rr"] == ratio("milk")
    with pytest.raises(epicore.InputError, match="cannot name files"):
        Session().run(f'import delimited "{tmp_path / "supper.csv"}"')


def test_damaged_loops_raise_nothing_but_a_refusal():
    rng, lines, accepted = random.Random(1), COURSE.splitlines()[17:], 0
    scraps = [
        "{",
        "}",
        "`",
        "'",
        "$",
        ";",
        ":",
        "by sex: ",
        "cap ",
        "forv i = 1/3 {\n",
        "`=1/0'",
        "\n}",
    ]
    for _ in range(150):
        text = "\n".join(lines)
        for _ in range(rng.choice([1, 2])):
            at = rng.randrange(len(text))
            text = text[:at] + rng.choice(scraps) + text[at + rng.choice([0, 1, 5]) :]
        try:
            accepted += bool(results(text))
        except epicore.InputError:
            continue
    assert 0 < accepted < 150


def test_forvalues_does_not_count_down():
    script = """generate t = 0
    forvalues i = 0/2 {
        forvalues j = 1/`i' {
            replace t = t + 1
        }
    }"""
    assert set(epicore.prepare(SUPPER, script).to_frame().t) == {0 + 1 + 2}


@pytest.mark.parametrize("start", ["capture drop Age", "rename age years\ncapture drop age"])
def test_capture_drop_finds_no_other_column(start):
    assert len(epicore.prepare(SUPPER, start).columns) == len(SUPPER.columns)
    assert "sex" not in epicore.prepare(SUPPER, "capture drop sex").columns


def test_cd_leads_to_the_file_that_was_meant(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "wave 2").mkdir()
    FRAME.to_csv(tmp_path / "study.csv", index=False)
    FRAME.head(20).to_csv(tmp_path / "wave 2" / "study.csv", index=False)

    def rows(script):
        session = Session(folders=(tmp_path,))
        session.run(script)
        return len(session.data)

    assert rows('import delimited study\ncd "wave 2"\nimport delimited study') == 20
    assert rows('cd "wave 2"\ncd ..\nimport delimited study') == 75
    assert rows('cd "C:\\course"\nimport delimited study') == 75
    assert rows('capture cd "C:/course"\ncd "wave 2"\nimport delimited study') == 20
    (tmp_path / "empty").mkdir()
    with pytest.raises(epicore.InputError, match="no file"):
        rows("cd empty\nimport delimited study")
    with pytest.raises(epicore.InputError, match="both be taken"):
        rows('import delimited "C:\\a\\study.csv"\nimport delimited "C:\\b\\study.csv"')
    with pytest.raises(epicore.InputError, match="second file"):
        results("cd one\nuse study\ncd ../two\nuse study")


@pytest.mark.parametrize(
    "export",
    ["export delimited using s.csv, replace", 'export delimited "s"', "outsheet age using s.csv"],
)
def test_a_file_that_was_not_exported_is_not_imported(export):
    with pytest.raises(epicore.InputError, match=r"Line 4.*exported"):
        results(f"import delimited s.csv\nkeep if age > 50\n{export}\nimport delimited s.csv")


def test_groups_named_in_words():
    frame = pd.DataFrame({"age": [20, 70, None], "old": [5, 6, 7]})
    script = 'generate g = "young" if age < 50\nreplace g = "old" if age >= 50'
    made = epicore.prepare(frame, script)
    assert made.to_frame().g.astype(object).fillna("-").tolist() == ["young", "old", "-"]
    assert "Stata" in in_words(made.variable("g").notes)
    assert set(epicore.prepare(frame, 'generate str3 g = "old"').to_frame().g) == {"old"}
    copied = epicore.prepare(frame, 'generate g = "old"')
    assert copied.to_frame().g.tolist() == [5, 6, 7]
    assert "taken as the column" in in_words(copied.variable("g").notes)
    for wrong in ('generate str2 g = "old"', "generate str g = age", 'replace age = "young"'):
        with pytest.raises(epicore.InputError):
            epicore.prepare(frame, wrong)


def test_a_word_is_not_taken_for_a_column_unseen():
    frame = pd.DataFrame({"male": [0, 1], "year": [2019, 2020], "Age": [1, 2], "age2": [1, 4]})
    made = epicore.prepare(frame, 'generate g = "Male"\nreplace g = "male" in 1')
    assert made.to_frame().g.tolist() == ["Male", "Male"]
    made = epicore.prepare(frame, 'generate g = cond(year > 2019, "male", 0)')
    assert "taken as the column" in in_words(made.variable("g").notes)
    with pytest.raises(epicore.InputError, match="is text"):
        epicore.prepare(frame, 'generate g = .\nreplace g = "y"')
    assert "Age" in epicore.prepare(frame, "capture drop age").columns
