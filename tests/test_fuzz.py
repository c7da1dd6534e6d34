"""Damaged commands and files raise InputError and nothing else. FUZZ_ROUNDS sets how many."""

import io
import os
import random
import re
from contextlib import suppress

import pytest
from support import CASES, COMMANDS, DATA, ROOT, write_xls

import epicore
from epicore.project.dofile import read_header
from epicore.project.session import Session

ROUNDS = int(os.environ.get("FUZZ_ROUNDS", "250"))
SCRAPS = [
    *"""( ) [ ] , " ` ' # ## / * = == ! & | - . : ; \\ % $ ^ < 0 1 -1 1e308 1e-320 nan inf ١ ² é
    if in by( i. c. ib9. _all /* */ // /// end input to 1/0 0(0)1 missing( level( exact allmethods
    99999999999999999999 {} null""".split(),
    *(" ", "\n", "\t", "\0", "\ud800", '""'),
]
STEPS = [
    'keep if (age > 3 | sex == "F") & !missing(milk) & inrange(id, 1, 50^2)',
    "generate x = cond(age < 5, ln(age), -age / 2) in 1/20",
    "egen x = cut(age), at(0(10)50 70 80 to 100) open",
    'recode age (min/20 = 1 "Young") (else = .), generate(x)',
    "mvdecode age id, mv(9 99)",
    'generate x = period(mdy(4, id, 1940) + age, "week")\nkeep if x >= td(18apr1940) | mi(x)',
    'generate x = age(date("1/2/30", "DMY", 1999), datetime(tc(1jan1990 3:00), "14:30"))',
    "generate x = atleast(2, ill, !milk, any(round(age, 5) > mod(id, 7), max(age, 3) < 9))",
    'meaning sex, yes("F") no("M") order("M" "F") reference("F") kind(ordered)',
    "meaning id, dates(excel) topyear(2000)",
    'label define yn 0 "No" 1 "Yes", modify\nlabel values id yn\nlabel variable age "Age"',
    "rename (age sex) (a b)\norder b, after(milk)\nshorten _all\ndrop a",
    "encode sex, generate(x) label(s)\ndestring sex, replace force ignore(F)",
    "egen x = rowtotal(age id), missing\nduplicates drop sex age if id > 3, force",
    'recode age sex (1/5 = 1) ("F" = 2) (else = .) if id > 9 in 1/50',
    'input str5 s case n\n"a b" 1 4\nc 0 .\nend',
]
SAVED = (ROOT / "tests" / "project" / "format_1.do").read_text(encoding="utf-8")


def damaged(rng, text):
    parts = re.findall(r"\w+|\W", text)
    for _ in range(rng.choice([1, 1, 2, 4])):
        at = rng.randrange(len(parts) + 1)
        parts[at : at + rng.choice([0, 1, 1, 3])] = [
            rng.choice(rng.choice([SCRAPS, parts or [""], [""]]))
        ]
    return "".join(parts)


def survivors(attempt, inputs):
    """How many inputs were accepted. The one that raised anything else is named."""
    count = 0
    for each in inputs:
        try:
            with suppress(epicore.InputError):
                attempt(each)
                count += 1
        except Exception as error:
            error.add_note(f"The input was {each!r:.2000}")
            raise
    return count


@pytest.mark.parametrize("seed", range(2))
def test_commands(seed):
    rng = random.Random(seed)
    data = {}
    for name in {case.get("data") for case in CASES} - {None}:
        # Some cases are of files that are refused.
        with suppress(epicore.InputError):
            data[name] = epicore.read(DATA / name)
    cases = [*CASES, *({"command": command} for command in COMMANDS)]
    inputs = (
        (damaged(rng, case["command"]), case.get("data"))
        for case in rng.choices(cases, k=2 * ROUNDS)
    )
    accepted = survivors(
        lambda each: epicore.run(each[0], data.get(each[1])).export("text"), inputs
    )
    assert 0 < accepted < 2 * ROUNDS


def test_conditions_numlists_and_steps():
    rng, data = random.Random(2), epicore.sample("oswego")
    inputs = (damaged(rng, step) for step in rng.choices(STEPS, k=4 * ROUNDS))
    assert 0 < survivors(lambda step: epicore.prepare(data, step), inputs) < 4 * ROUNDS


def test_do_files():
    rng, data = random.Random(3), epicore.sample("oswego")

    def attempt(script):
        header, session = read_header(script), Session(data)
        session.run(script)
        header.document(session.entries)

    assert 0 < survivors(attempt, (damaged(rng, SAVED) for _ in range(ROUNDS))) < ROUNDS


def test_files(tmp_path):
    rng, frame = random.Random(4), epicore.sample("ugdp").to_frame()
    frame.to_parquet(tmp_path / "file_trial.parquet")
    frame.to_excel(tmp_path / "file_trial.ods")
    write_xls(frame, tmp_path / "file_trial.xls")
    paths = sorted([*DATA.glob("file_*"), *tmp_path.iterdir()], key=lambda path: path.name)
    # Each of these starts a process, which is slow.
    weights = [0.1 if path.suffix in (".dta", ".sav") else 1 for path in paths]
    files = [path.read_bytes() for path in paths]

    def broken(content):
        content = bytearray(content)
        for _ in range(rng.choice([1, 3, 20])):
            at = rng.randrange(len(content) + 1)
            scrap = rng.choice([rng.randbytes(1), rng.choice(SCRAPS).encode(errors="replace")])
            content[at : at + rng.choice([len(scrap), len(scrap), 0, 50, 10**6])] = scrap
        return bytes(content)

    inputs = map(broken, rng.choices(files, weights, k=2 * ROUNDS))
    assert 0 < survivors(lambda content: epicore.read(io.BytesIO(content)), inputs) < 2 * ROUNDS
