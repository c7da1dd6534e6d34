"""A long text is indexed, and its columns are made when used. No cell may come out otherwise."""

import csv
import io
import random

import numpy as np
import pandas as pd
import pytest

import epicore
from epicore.data import categories, threads
from epicore.data.reading import assembly, blocks, disk, regular, totals

CELLS = [
    ["0", "1"],
    ["0", "1", "", "NA"],
    ["F", "M", "f", "é"],
    ["a", "a\0", "a\0\0", "ab", ""],
    ["never", "former", "current", "Small", "sixteen bytes ..", "seventeen bytes ."],
    [f"2020-{month:02}-{day:02}" for month in range(1, 13) for day in range(1, 29)],
    [str(number) for number in range(1000)],
    ["東京", "x" * 300, "y" * 250, " padded "],
]
AWKWARD = ["a,b;c\td", 'said "no"', '"', "z" * 70_000]


def read(text, **options):
    return epicore.read(io.BytesIO(text.encode()), **options)


@pytest.fixture
def as_if_long(monkeypatch):
    """Returns the names of the columns that have been made, from when it is called."""

    def start():
        monkeypatch.setattr(regular, "_BLOCK_BYTES", 500)
        monkeypatch.setattr(blocks, "_CACHED_BYTES", 97)
        monkeypatch.setattr(assembly, "_LONG", 100)
        made, make = [], assembly.DecimalMark.column
        monkeypatch.setattr(
            assembly.DecimalMark, "column", lambda *given: made.append(given[1]) or make(*given)
        )
        return made

    return start


@pytest.mark.parametrize("seed", range(150))
def test_cells_are_those_that_the_csv_module_wrote(seed, monkeypatch):
    monkeypatch.setattr(blocks, "_TOP_ROWS", 5)
    monkeypatch.setattr(blocks, "_CACHED_BYTES", 997)
    rng = random.Random(seed)
    pools = rng.choices(CELLS, k=rng.randint(2, 6))
    rows = [[rng.choice(pool) for pool in pools] for _ in range(60)]
    is_awkward = seed % 3 == 0
    if is_awkward:
        rng.choice(rows)[rng.randrange(len(pools))] = rng.choice(AWKWARD)
    separator, quoting = rng.choice(",;\t"), rng.choice([csv.QUOTE_MINIMAL, csv.QUOTE_NONNUMERIC])
    csv.writer(
        file := io.StringIO(),
        delimiter=separator,
        quoting=quoting,
        lineterminator=rng.choice(["\n", "\r\n"]),
    ).writerows(rows)
    lines = file.getvalue().encode()
    span = slice(7, 7 + len(lines))
    block = blocks.block_of(b"before\n" + lines + b"after" * 9, span, separator, len(pools))
    assert is_awkward or isinstance(block, blocks.Indexed)
    for at, cells in enumerate(zip(*rows, strict=True)):
        values, codes = block.coded(at)
        assert block.texts(at).to_pylist() == list(cells)
        assert values.take(codes).to_pylist() == list(cells)
        assert values.to_pylist() == list(dict.fromkeys(cells))


@pytest.mark.parametrize(
    "lines",
    [
        "1,2\n1,2,3,4\n",
        '"a,b",1\n1,2,3\n',
        '1,2,"a\nb",2,3\n',
        "1,2,3\r1,2,3\n",
        "1,2\r,3\n1,2,3\r\n",
        '1,5" tall,3\n',
        '1,"a"b,3\n',
        '",",3\n',
    ],
)
def test_lines_that_only_seem_regular_are_not_indexed(lines):
    content = lines.encode() + b" " * 20
    assert blocks.Indexed.of(content, slice(0, len(lines)), ",", 3) is None


def line_list(extra="", place=400):
    days = pd.date_range("2020-01-01", periods=400).strftime("%d.%m.%Y")
    rows = [
        f"P{at},{day},{at % 2},{at % 3 % 2},{at / 8},{at * 7},{('Small', 'Large')[at % 5 % 2]}\n"
        for at, day in enumerate(days)
    ]
    rows.insert(place, extra)
    return "code,seen,ill,ate,dose,n,size\n" + "".join(rows)


@pytest.mark.parametrize("ending", ["", "\n", "\r\n\r\n"])
def test_only_the_columns_used_are_made(ending, as_if_long):
    made = as_if_long()
    result = epicore.run("cs ill ate, by(size)", data := read(line_list(ending)))
    assert len(data) == 400
    assert sorted(made) == ["ate", "ill", "size"]
    assert "Left out" not in " ".join(result.notes)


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
def test_a_row_that_is_no_record_is_found_in_columns_not_used(extra, place, as_if_long):
    text = line_list(extra, place)
    at_once = read(text)
    as_if_long()
    later = read(text)
    assert (len(later), later.notes) == (400, at_once.notes)
    assert later.to_frame()["ill"].sum() == 200
    pd.testing.assert_frame_equal(later.to_frame(), at_once.to_frame(), check_dtype=False)


@pytest.mark.parametrize("separator", [";", "\t"])
def test_the_decimal_mark_is_taken_from_a_column_not_used(separator, as_if_long):
    mark = "." if separator == ";" else ","
    rows = [(1, at % 2, f"1{mark}250", f"{at}{mark}5" if at > 350 else "") for at in range(700)]
    text = "".join(separator.join(map(str, row)) + "\n" for row in ["abcd", *rows])
    made = as_if_long()
    assert set(read(text).variable("c").cells) == {1.25}
    assert "d" not in made


def test_gaps_in_every_column_do_not_make_all_be_read(as_if_long):
    rng = np.random.default_rng(1)
    frame = pd.DataFrame(rng.choice(["y", "n", ""], (600, 20), p=[0.45, 0.45, 0.1]))
    made = as_if_long()
    assert len(read(frame.add_prefix("q").to_csv(index=False))) == 600
    assert len(made) <= 8


def test_columns_made_later_come_from_the_file_as_it_was(tmp_path, as_if_long, monkeypatch):
    monkeypatch.setattr(disk, "_PIECE_BYTES", 999)
    as_if_long()
    (path := tmp_path / "people.csv").write_text(line_list())
    data = epicore.read(path)
    path.write_text("gone")
    assert data.to_frame()["n"].tolist() == list(range(0, 2800, 7))


@pytest.mark.parametrize("count", [0, 3, 200, 40_000])
def test_work_by_stretch_is_numpys_on_the_whole(count, monkeypatch):
    monkeypatch.setattr(threads, "_STRETCH", 7)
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
    assert "60 rows" in " ".join(data.notes)
    with pytest.raises(epicore.InputError, match="too many to try"):
        read(table(lambda at: -8 * (at > 30)))


def test_codes_with_an_e_stay_codes(as_if_long):
    as_if_long()
    codes = [f"{at % 250}E{at % 10}" for at in range(1000)]
    data = read("ill,batch\n" + "".join(f"1,{code}\n" for code in codes))
    assert data.to_frame().batch.tolist() == codes


def test_a_decimal_mark_that_one_row_shows(as_if_long, monkeypatch):
    as_if_long()
    monkeypatch.setattr(regular, "GLANCE_ROWS", 0)
    rows = [f"{at % 2}\t2,{100 + at}\t{'70,5' if at == 777 else 70}\n" for at in range(900)]
    assert read("ill\tbw\twt\n" + "".join(rows)).to_frame().bw[0] == 2.1
