"""One invented study, and the ways in which it might have been written down."""

import io
import tempfile
from functools import cache
from pathlib import Path

import numpy as np
import pandas as pd
import pyreadstat

import epicore

SEED, SIZE = 21, 240
# No plain name is a word of the program's own, so each can be told in a label.
AWKWARD_NAMES = {
    "unwell": "Ill? (Y/N)",
    "ate": "chronic_condition",
    "smoker": "Smoker #, ever",
    "vaccinated": "if",
    "ward": "Ward (east/west/north)",
    "dose": "dose-level",
    "bmi": "Índice [kg/m²]",
    "followed": "Time, total",
    "logtime": "log(time)",
    "visits": "N",
    "swabs": "c.diff swabs",
    "census": "% of people",
    "packs": "packs*years",
    "residents": "No. of residents",
    "national": "rate == reference",
    "household": "Set no.",
    "couple": "Pair #",
    "proband": "Case/control",
    "village": "Left out: site",
    "patient": "Patient's ID",
    "alike": "n",
    "born": "出生日期",
    "enrolled": "in",
    "fellill": "Date of onset",
    "ateon": "Meal & date",
    "oclock": "Time (hh:mm)",
}
PLAIN_NAMES = {name: name for name in AWKWARD_NAMES}
YES_NO = ("unwell", "ate", "smoker", "vaccinated")
DATES = ("born", "enrolled", "fellill", "ateon")
SPELLINGS = {"Yes": ["Yes", "yes", "Y", "YES "], "No": ["No", "no", "N", " NO"]}
UNSURE = ["Don't know", "unknown", "?", "Refused"]
CODES = {name: {0: "No", 1: "Yes"} for name in YES_NO}
LONG_BYTES = 3 * 1024**2


def days(start, numbers):
    return pd.Timestamp(start) + pd.to_timedelta(numbers, "D")


@cache
def tidy():
    rng = np.random.default_rng(SEED)
    ate, smoker, vaccinated = rng.random((3, SIZE)) < [[0.5], [0.4], [0.5]]
    unwell = rng.random(SIZE) < 0.15 + 0.25 * ate + 0.1 * smoker
    household = np.arange(SIZE) // 4 + 1
    # With three decimals and a decimal comma, or the reverse, these could pass for thousands.
    followed = rng.integers(8, 72, SIZE) / 8
    answers = zip(YES_NO, (unwell, ate, smoker, vaccinated), strict=True)
    frame = pd.DataFrame(
        {name: np.where(answer, "Yes", "No") for name, answer in answers}
        | {
            "ward": rng.choice(["East", "North", "West"], SIZE),
            "dose": rng.integers(1, 4, SIZE),
            "bmi": rng.normal(26, 4, SIZE).round(1),
            "followed": followed,
            "logtime": np.log(followed).round(4),
            "visits": rng.binomial(6, 0.2 + 0.1 * ate),
            "swabs": rng.integers(6, 12, SIZE),
            # A standard population and a score, each the same throughout a stratum of smoker.
            "census": np.where(smoker, 300, 700),
            "packs": np.where(smoker, 20, 5),
            "residents": np.where(smoker, 300_000, 700_000),
            "national": np.where(smoker, 0.08, 0.05),
            "household": household,
            "couple": np.arange(SIZE) // 2 + 1,
            "proband": np.arange(SIZE) % 2,
            "village": household % 12 + 1,
            "patient": np.arange(SIZE) + 1001,
            "alike": household % 3 + 1,
            "born": days("1950-01-01", rng.integers(0, 9000, SIZE)),
            "enrolled": days("2018-01-01", rng.integers(0, 900, SIZE)),
            "fellill": days("2025-03-13", rng.integers(0, 6, SIZE)),
            "ateon": days("2025-03-12", np.zeros(SIZE)),
            "oclock": [f"{hour:02}:30" for hour in rng.integers(0, 24, SIZE)],
        }
    )
    for name, share in (("unwell", 0.03), ("ate", 0.2), ("smoker", 0.05), ("bmi", 0.05)):
        frame[name] = frame[name].mask(rng.random(SIZE) < share)
    return frame


def saved(write, **options):
    file = io.BytesIO()
    write(file, **options)
    return epicore.read(io.BytesIO(file.getvalue()))


def as_csv(frame, **dialect):
    return saved(frame.to_csv, index=False, **dialect)


def respelt(frame):
    rng = np.random.default_rng(SEED)
    frame = frame.copy()
    for name in YES_NO:
        for answer, spellings in SPELLINGS.items():
            rows = frame[name] == answer
            frame.loc[rows, name] = rng.choice(spellings, rows.sum())
    return frame


def unsure_for_blank():
    unsure = pd.Series(np.random.default_rng(SEED).choice(UNSURE, SIZE))
    return as_csv(tidy().fillna(dict.fromkeys(YES_NO, unsure)))


def coded():
    codes = {
        name: tidy()[name].map({label: code for code, label in labels.items()})
        for name, labels in CODES.items()
    }
    return tidy().assign(**codes)


def as_spss():
    frame = coded().assign(**{name: tidy()[name].dt.date for name in DATES})
    with tempfile.TemporaryDirectory() as folder:
        pyreadstat.write_sav(frame, Path(folder, "study.sav"), variable_value_labels=CODES)
        return epicore.read(Path(folder, "study.sav"))


def long_file(frame):
    content = frame.to_csv(index=False, sep=";", decimal=",").encode()
    assert len(content) > LONG_BYTES
    return epicore.read(io.BytesIO(content))


def among_many_rows():
    """The study comes last in a long file, after rows with whole numbers and no blanks."""
    others = tidy().dropna().assign(followed=2, patient=0)
    frame = pd.concat([others] * 200 + [respelt(tidy())], ignore_index=True)
    return epicore.prepare(long_file(frame), "keep if patient > 0")


def expanded(times=1):
    """A row for each copy. Each copy of a household, a couple or a patient is another one."""
    frame = tidy().loc[tidy().index.repeat(tidy()["alike"] * times)]
    copy = frame.groupby(level=0).cumcount().to_numpy() * 10_000
    units = {name: frame[name] + copy for name in ("household", "couple", "patient")}
    return frame.assign(**units).reset_index(drop=True)


REWRITINGS = {
    "mixed spellings": lambda: as_csv(respelt(tidy())),
    "unsure for blank": unsure_for_blank,
    "another order": lambda: epicore.read(tidy().sample(frac=1, random_state=SEED).iloc[:, ::-1]),
    "decimal commas": lambda: as_csv(
        tidy(), sep=";", decimal=",", float_format="%.4f", date_format="%d/%m/%Y", encoding="cp1252"
    ),
    "tabs and quotes": lambda: as_csv(
        tidy(), sep="\t", quoting=1, na_rep="NA", lineterminator="\r\n", encoding="utf-16"
    ),
    "Excel": lambda: saved(tidy().to_excel, index=False),
    "Parquet": lambda: saved(tidy().to_parquet),
    "Stata": lambda: saved(
        coded().to_stata,
        write_index=False,
        value_labels=CODES,
        convert_dates=dict.fromkeys(DATES, "td"),
    ),
    "SPSS": as_spss,
    "a long file": among_many_rows,
}
