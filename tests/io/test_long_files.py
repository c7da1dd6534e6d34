"""A long text is read as a short one is."""

import csv
import gc
import io
import random
import weakref

import numpy as np
import pandas as pd
import pytest
from support import in_words

import epicore
from epicore.dataset import categories, parallel
from epicore.io.cleaning import totals
from epicore.io.text import arrow_splitting

CELLS = [
    ["0", "1"],
    ["0", "1", "", "NA"],
    ["F", "M", "f", "é"],
    ["a", "ab", ""],
    ["never", "former", "current", "Small", "sixteen bytes ..", "seventeen bytes ."],
    [f"2020-{month:02}-{day:02}" for month in range(1, 13) for day in range(1, 29)],
    [str(number) for number in range(1000)],
    ["東京", "x" * 300, "y" * 250, " padded "],
]
AWKWARD = ["a,b;c\td", 'said "no"', '"', "z" * 70_000, "two\r\nlines", 'a, "b"']


def read(text, **options):
    return epicore.read(io.BytesIO(text.encode()), **options)


@pytest.mark.parametrize("seed", range(150))
def test_cells_are_those_that_the_csv_module_wrote(seed, monkeypatch):
    monkeypatch.setattr(arrow_splitting, "_BLOCK_BYTES", 997)
    rng = random.Random(seed)
    pools = rng.choices(CELLS, k=rng.randint(2, 6))
    rows = [[rng.choice(pool) for pool in pools] for _ in range(60)]
    for _ in range(seed % 3):
        rng.choice(rows)[rng.randrange(len(pools))] = rng.choice(AWKWARD)
    for at in rng.sample(range(60), seed % 4):
        rows[at] = rng.choice([rows[at][:-1], [*rows[at], ""], []])
    separator, quoting = rng.choice(",;\t"), rng.choice([csv.QUOTE_MINIMAL, csv.QUOTE_NONNUMERIC])
    writer = csv.writer(
        file := io.StringIO(),
        delimiter=separator,
        quoting=quoting,
        lineterminator=rng.choice(["\n", "\r\n", "\r"]),
    )
    lines, width = [], len(pools)
    for row in rows:
        lines.append(len(file.getvalue().splitlines()) + 2)
        writer.writerow(row)
    body = arrow_splitting.split(b"before\n" + file.getvalue().encode(), 7, 2, separator, width)
    found = zip(*(column.to_pylist() for column in body.columns), strict=True)
    assert list(map(list, found)) == [(row + [""] * width)[:width] for row in rows]
    assert list(body.lines) == lines


GRAMS = [f"{grams // 1000}.{grams % 1000:03}" for grams in range(2001, 2400)]
BEDS = [f"{ward}.{bed}" for ward in range(1, 21) for bed in range(1, 21)]
BATCHES = [f"{at % 250}E{at % 10}" for at in range(400)]
LENGTHS = {
    "grams": ("\t", GRAMS, list(range(2001, 2400))),
    "grams beside semicolons": (";", GRAMS, list(range(2001, 2400))),
    "beds": ("\t", BEDS, BEDS),
    "batches": ("\t", BATCHES, BATCHES),
    "identifiers": (";", ["7", "007", "12"], ["7", "007", "12"]),
    "whole numbers": (";", ["7", "0", "3000000000"], [7, 0, 3e9]),
    "spellings": (
        "|",
        ["New York", "NewYork", "New York", "É", "é", "É"],
        ["New York"] * 3 + ["É"] * 3,
    ),
}


@pytest.mark.parametrize("kind", LENGTHS)
def test_the_same_rows_repeated_to_megabytes_give_the_same_cells_and_notes(kind):
    separator, written, meant = LENGTHS[kind]
    header = separator.join(["x", "kg", "ill\n"])
    rows = "".join(f"{x}{separator}7{at},5{separator}{at % 2}\n" for at, x in enumerate(written))
    times = 5_000_000 // len(rows)
    short, long = read(header + rows), read(header + rows * times)
    assert short.to_frame().x.tolist() == meant
    pd.testing.assert_frame_equal(
        long.to_frame(), pd.concat([short.to_frame()] * times, ignore_index=True)
    )
    assert long.notes == short.notes
    for name in short.columns:
        assert long.variable(name).notes == short.variable(name).notes


def test_spellings_are_judged_alike_among_very_many_names():
    names = ["New York", "NewYork", "New York", *(f"Place {at}" for at in range(110_000))]
    data = read("place,ill\n" + "".join(f"{name},1\n" for name in names), header=1)
    assert data.to_frame().place[:3].tolist() == ["New York"] * 3


def test_a_zero_byte_is_refused_however_late():
    with pytest.raises(epicore.InputError, match="not text"):
        read("ill,n\n" + "1,2\n" * 600_000 + "0,\0\n")


def test_a_step_lets_go_of_the_column_that_it_replaced():
    data = read("ill,n\n" + "1,2\n0,3\n" * 150_000)
    replaced = weakref.ref(data.variable("n"))
    data = epicore.prepare(data, "replace n = n + 1")
    gc.collect()
    assert replaced() is None
    assert data.to_frame().n[:2].tolist() == [3, 4]


def line_list(extra="", place=400):
    days = pd.date_range("2020-01-01", periods=400).strftime("%d.%m.%Y")
    rows = [
        f"P{at},{day},{at % 2},{at % 3 % 2},{at / 8},{at * 7},{('Small', 'Large')[at % 5 % 2]}\n"
        for at, day in enumerate(days)
    ]
    rows.insert(place, extra)
    return "code,seen,ill,ate,dose,n,size\n" + "".join(rows)


@pytest.mark.parametrize(
    ("extra", "place"),
    [
        ("", 0),
        *((",,,,,,\n", place) for place in (200, 400)),
        ("\n", 200),
        ("NA,NA,NA,NA,NA,NA,NA\n", 200),
        *(("Total,,1,1,9999,999999,\n", place) for place in range(330, 340)),
        (",,1,1,GESAMT,999999,\n", 350),
        (",,1,1,9999,999999,subtotal\n", 350),
        ("Source: a survey,,,,,,\n", 400),
        ("Source: a survey\n", 400),
        ("code,seen,ill,ate,dose,n,size\n", 350),
        (f",,200,133,{sum(range(400)) / 8},{7 * sum(range(400))},\n", 400),
    ],
)
def test_a_row_that_is_no_record_leaves_no_trace_in_the_cells(extra, place):
    found = read(line_list(extra, place)).to_frame()
    assert (len(found), found["ill"].sum()) == (400, 200)
    pd.testing.assert_frame_equal(found, read(line_list()).to_frame())


@pytest.mark.parametrize("separator", [";", "\t"])
def test_the_decimal_mark_is_taken_from_another_column(separator):
    mark = "." if separator == ";" else ","
    rows = [(1, at % 2, f"1{mark}250", f"{at}{mark}5" if at > 350 else "") for at in range(700)]
    text = "".join(separator.join(map(str, row)) + "\n" for row in ["abcd", *rows])
    assert set(read(text).variable("c").cells) == {1.25}


@pytest.mark.parametrize("count", [0, 3, 200, 40_000])
def test_work_by_stretch_is_numpys_on_the_whole(count, monkeypatch):
    monkeypatch.setattr(parallel, "_STRETCH", 7)
    rng = np.random.default_rng(count)
    codes = rng.integers(-1, count, 1000).astype(categories.code_type(count))
    table, rows = rng.permutation(count + 1), rng.random(1000) < 0.7
    assert (categories.tally(codes, count) == np.bincount(codes[codes >= 0], None, count)).all()
    assert (categories.looked_up(table, codes) == table[codes]).all()
    assert (categories.in_rows(codes, rows) == codes[rows]).all()


@pytest.mark.parametrize("values", [[-120, 5, 120], [10**9, 10**9 + 3], [-40_000, 0, 70_000]])
def test_whole_numbers_far_from_zero_keep_their_categories(values):
    found = categories.categories_of_numbers(np.array(values * 2), {})
    assert found.values[found.codes].tolist() == values * 2


@pytest.mark.parametrize("label", ["Area {} total", "Total Area {}", "Subtotal Area {}"])
def test_more_subtotals_than_can_be_tried(label, monkeypatch):
    monkeypatch.setattr(totals, "_MOST_COMPARISONS", 1)

    def table(extra):
        return "area,age,cases\n" + "".join(
            f"Area {at},young,{at + 2}\nArea {at},old,7\n{label.format(at)},,{at + 9 + extra(at)}\n"
            for at in range(60)
        )

    data = read(table(lambda at: 0))
    assert data.to_frame().cases.sum() == sum(range(60)) + 9 * 60
    assert "60 rows" in in_words(data.notes)
    with pytest.raises(epicore.InputError, match="too many to try"):
        read(table(lambda at: -8 * (at > 30)))


def test_a_decimal_mark_that_one_row_shows():
    rows = [f"{at % 2}\t2,{100 + at}\t{'70,5' if at == 777 else 70}\n" for at in range(900)]
    assert read("ill\tbw\twt\n" + "".join(rows)).to_frame().bw[0] == 2.1
