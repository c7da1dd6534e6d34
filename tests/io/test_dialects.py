"""Random tables, written as users' programs write them, read back with the same counts."""

import csv
import io

import numpy as np
import pandas as pd
import pyreadstat
import pytest
from support import write_xls

import epicore

PLACES = ["Zürich", "Genève", "São Paulo", "Malmö; north", 'The "old" town', "None", "a, b"]
MISSING = ["", ".", "NA", "N/A", "#N/A"]


def random_table(rng):
    size = rng.integers(12, 80)
    return pd.DataFrame(
        {
            "place": rng.choice(PLACES, size),
            "exposed": np.resize([1, 0], size),
            "cases": np.where(rng.random(size) < 0.1, np.nan, rng.integers(0, 30, size)),
            "person years": np.round(rng.uniform(5, 30_000, size), 1),
        }
    )


def assert_same_counts(frame, source):
    found = epicore.ir(source, "cases", "exposed", "person years", by="place").tables["counts"]
    sums = frame.dropna().groupby(["place", "exposed"])[["cases", "person years"]].sum()
    wanted = sums.unstack(fill_value=0)
    found = found.set_index("term").loc[wanted.index, ["b", "a", "n0", "n1"]]
    np.testing.assert_allclose(found, wanted)
    assert len(epicore.read(source)) == len(frame)


@pytest.mark.parametrize("seed", range(150))
def test_text_dialects(seed, tmp_path):
    rng = np.random.default_rng(seed)
    frame, separator = random_table(rng), rng.choice(list(",;\t|"))
    marks = str.maketrans(",.", rng.choice([",.", ".,", "\xa0,"]))
    grouped, pad = rng.choice([",", ""]), rng.choice(["", " ", "\xa0"])
    rows = [
        [
            place + pad,
            exposed,
            rng.choice(MISSING) if np.isnan(cases) else int(cases),
            f"{time:{grouped}.1f}".translate(marks),
        ]
        for place, exposed, cases, time in frame.itertuples(index=False)
    ]
    if rng.random() < 0.3:
        rows.append(
            [
                "Total",
                "",
                int(frame.cases.sum()),
                f"{frame['person years'].sum():{grouped}.1f}".translate(marks),
            ]
        )
    if rng.random() < 0.3:
        rows.insert(5, [""] * 4)
    titles = [["Table 1. Deaths by place"], []] * (rng.random() < 0.3)
    text, ending = io.StringIO(), rng.choice(["\n", "\r\n", "\r"])
    text.write(f"sep={separator}{ending}" * (rng.random() < 0.2))
    quoting = int(rng.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]))
    writer = csv.writer(text, delimiter=separator, lineterminator=ending, quoting=quoting)
    writer.writerows([*titles, frame.columns, *rows])
    encoding = rng.choice(["utf-8", "utf-8-sig", "utf-16", "cp1252", "mac_roman"])
    (tmp_path / "study.csv").write_bytes(text.getvalue().encode(encoding))
    assert_same_counts(frame, tmp_path / "study.csv")


WRITERS = {
    "xlsx": lambda frame, path: frame.to_excel(path, index=False, startrow=2, startcol=1),
    "ods": lambda frame, path: frame.to_excel(path, index=False),
    "xls": write_xls,
    "parquet": lambda frame, path: frame.to_parquet(path),
}


@pytest.mark.parametrize("kind", WRITERS)
@pytest.mark.parametrize("seed", range(3))
def test_workbooks(seed, kind, tmp_path):
    frame = random_table(np.random.default_rng(seed))
    WRITERS[kind](frame, tmp_path / f"study.{kind}")
    assert_same_counts(frame, tmp_path / f"study.{kind}")


@pytest.mark.parametrize("kind", ["dta", "sav", "xport"])
def test_statistical_files(kind, tmp_path):
    frame = pd.DataFrame({"ill": [1.0, 1, 0, 0, 1, np.nan], "ate": [1.0, 1, 1, 0, 0, 1]})
    getattr(pyreadstat, f"write_{kind}")(
        frame, str(tmp_path / "study"), column_labels=["Fell ill", "Ate"]
    )
    assert epicore.cs(tmp_path / "study", "ill", "ate").r["rr"] == pytest.approx((2 / 3) / (1 / 2))
    assert epicore.read(tmp_path / "study").variables["ill"].label == "Fell ill"


def test_values_declared_missing_in_spss_are_missing(tmp_path):
    frame = pd.DataFrame({"ill": [1.0, 1, 0, 0, 1, 9], "ate": [1.0, 1, 1, 0, 0, 1]})
    pyreadstat.write_sav(frame, str(tmp_path / "study.sav"), missing_ranges={"ill": [9]})
    assert epicore.cs(tmp_path / "study.sav", "ill", "ate").r["rr"] == pytest.approx(4 / 3)
