"""Both errors of the rule for totals: records taken for totals, and totals taken for records."""

import io
from itertools import product

import numpy as np
import pandas as pd
import pytest
from support import in_words

import epicore

CATEGORIES = [
    ["ALL", "AML", "CML"],
    ["Total hip", "Partial hip", "Knee"],
    ["All", "Some", "None"],
    ["Total knee", "Knee", "Total hip"],
    ["Overall good", "Poor", "Sum of both"],
]
LEVELS = {"area": ["Town", "Coast", "Hill"], "sex": ["F", "M"], "year": [2001, 2002, 2003]}


def read(text, **options):
    return epicore.read(io.BytesIO(text.encode()), **options)


def line_list(rng):
    """One column is made to balance, which is what a rule built on sums falls for."""
    size, names = rng.choice([8, 12, 30, 80]), CATEGORIES[rng.integers(len(CATEGORIES))]
    kind = rng.choice(names, size, p=[[0.5, 0.3, 0.2], [0.1, 0.5, 0.4]][rng.integers(2)])
    kind[rng.choice([0, -1])], kind[3] = names[:2]
    frame = pd.DataFrame({"kind": kind, "days": rng.integers(1, 60, size)})
    marked = np.flatnonzero(kind == names[0])
    gap = frame.days.sum() - 2 * frame.days[marked].sum()
    frame.loc[marked[-1] if gap > 0 else 3, "days"] += abs(gap)
    frame["died"] = rng.integers(0, 2, size)
    frame["age"] = np.where(rng.random(size) < 0.05, np.nan, rng.integers(1, 90, size))
    if rng.random() < 0.5:
        frame["sex"] = rng.choice(["F", "M"], size)
    if rng.random() < 0.5:
        frame["id"] = [f"{prefix}{at}" for prefix in [rng.choice(["", "p"])] for at in range(size)]
    return frame.sort_values("kind") if rng.random() < 0.3 else frame


def table(rng):
    """A table as it is published, and the cells that are no totals."""
    keys = list(LEVELS)[: rng.integers(1, 4)]
    cells = pd.DataFrame(product(*(LEVELS[key] for key in keys)), columns=keys)
    cells["deaths"] = rng.integers(2, 60, len(cells))
    cells["people"] = rng.integers(1000, 9000, len(cells))
    style = rng.choice(["notes", "Total", "All", "Overall", "pivot", "margins"])
    withheld = (cells.deaths < 10) & (rng.random() < 0.5) & (cells.index > 1)
    rows = []

    def total(part, fixed):
        labels = dict.fromkeys(keys, {"notes": "", "pivot": "", "margins": "All"}.get(style, style))
        labels |= fixed
        if style == "pivot":
            last = list(fixed)[-1] if fixed else keys[0]
            labels[last] = f"{fixed[last]} Total" if fixed else "Grand Total"
        sums = {"deaths": part.deaths.sum(), "people": part.people.sum()}
        return {"Notes": "Total", **labels, **sums}

    def write(part, fixed):
        if len(fixed) == len(keys):
            hide = {"deaths": "Suppressed"} if withheld[part.index[0]] else {}
            rows.append({"Notes": "", **part.iloc[0].to_dict(), **hide})
            return
        for value, group in part.groupby(keys[len(fixed)], sort=False):
            write(group, fixed | {keys[len(fixed)]: value})
        rows.append(total(part, fixed))

    write(cells, {})
    if style == "margins" and len(keys) == 2:
        rows += [total(part, {"sex": value}) for value, part in cells.groupby("sex")]
    frame = pd.DataFrame(rows)
    if rng.random() < 0.5:
        frame["rate"] = (1e3 * pd.to_numeric(frame.deaths, errors="coerce") / frame.people).round(1)
    if style != "notes":
        return frame.drop(columns="Notes").to_csv(index=False), cells
    footer = ['"---"', *(f'"Query parameter {at}"' for at in range(40)), '"---"', '"Caveats:"']
    return frame.to_csv(index=False, sep="\t") + "\n".join(footer), cells


def test_no_line_list_loses_a_record():
    frames = [line_list(np.random.default_rng(seed)) for seed in range(100)]
    lost = [at for at, frame in enumerate(frames) if len(epicore.read(frame)) != len(frame)]
    assert lost == []


def test_no_table_keeps_a_total():
    for seed in range(40):
        text, cells = table(np.random.default_rng(seed))
        data = read(text)
        assert data.to_frame().people.tolist() == cells.people.tolist(), text
        assert "Left out as totals" in in_words(data.notes)


@pytest.mark.parametrize(
    ("text", "kept", "said"),
    [
        ("g,n\na,1\nb,2\nTotal,9\n", 2, "1 row marked “Total”"),
        ("id,ill,ate\na,1,1\nTOTAL:,1,1\nb,0,1\n", 2, "row 3"),
        ("g,n,m\na,1,5\nb,2,6\n,3,11\n", 2, "row 4"),
        ("age,n\nAll ages,50\n0-9,10\n10+,30\n", 2, "All ages"),
        ("g,n,share\na,10,25%\nb,30,75%\nTotal cases,40,100%\n", 2, "Total cases"),
        ("id,ill,ate\n1,1,1\n2,1,1\n3,0,1\nAll guests,2,3\n", 3, "All guests"),
        ("type,n\nAML,30\nCML,10\nALL,40\n", 3, "taken as a category"),
        ("joint,n\nTotal hip,500\nPartial hip,90\nKnee,40\n", 3, "taken as a category"),
        ("type,age,n\nALL,a,9\nALL,b,4\nALL,All,13\nAML,a,2\nAML,b,3\nAML,All,5\n", 4, "2 rows"),
        ("g,n\na,1\nb,2\nSource: the registry\n", 2, "footnotes"),
    ],
)
def test_what_is_decided_is_said(text, kept, said):
    data = read(text)
    assert len(data) == kept
    assert said in in_words(data.notes)
    assert len(read(text, keep_total=True, keep_footnotes=True)) == text.count("\n") - 1


def test_patients_whose_operation_was_total_are_asked_about():
    rows = [f"{('Total', 'Partial')[at % 2]},{int(at % 3 == 0)},{50 + at}" for at in range(12)]
    text = "\n".join(["gastrectomy,died,age", *rows, ""])
    with pytest.raises(epicore.InputError, match=r"6 rows say “Total”.*keep_total.*drop_total"):
        read(text)
    assert [len(read(text, keep_total=True)), len(read(text, drop_total=True))] == [12, 6]


def test_every_result_says_what_was_dropped():
    data = read("town,ate,cases,time\na,1,6,10\nb,0,2,10\nTotal,1,9,20\nSee the report\n")
    result = epicore.ir(data, "cases", "ate", "time")
    assert result.r["irr"] == pytest.approx(3)
    assert all(word in in_words(result.notes) for word in ("totals", "footnotes"))
