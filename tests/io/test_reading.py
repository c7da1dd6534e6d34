import io
import zipfile

import pandas as pd
import pytest
from support import DATA, in_words

import epicore
from epicore.io.text import arrow_splitting


def read(text, **options):
    return epicore.read(io.BytesIO(text.encode()), **options)


def cells(data, name):
    return data.to_frame()[name].tolist()


def test_identifiers_stay_distinct():
    data = read("id,long\n007,12345678901234567891\n7,12345678901234567892\n")
    assert [len(set(cells(data, name))) for name in ("id", "long")] == [2, 2]


def test_spellings_of_a_category_are_one_with_a_note():
    data = read("ill,ate,town\n1,1,Leeds\n0,1, leeds\n1,0,LEEDS\n0,0,Leeds\n")
    result = epicore.cs(data, "ill", "ate", by="town")
    assert result.tables["counts"].term.tolist() == ["Leeds", "Total"]
    assert "letter case" in in_words(result.notes)


def test_an_ambiguous_comma_is_noted_and_can_be_overridden():
    text = "cases\texposed\ttime\n3\t1\t1,234\n4\t0\t2,500\n"
    assert "1,234" in " ".join(epicore.ir(read(text), "cases", "exposed", "time").notes)
    assert cells(read(text, decimal=","), "time") == [1.234, 2.5]
    assert cells(read(text, decimal="."), "time") == [1234, 2500]


def test_repeated_and_empty_names_keep_their_columns():
    data = read("a,a,,b\n1,2,3,4\n5,6,7,8\n")
    assert data.to_frame().to_numpy().tolist() == [[1, 2, 3, 4], [5, 6, 7, 8]]


def test_the_header_and_the_total_can_be_overridden():
    text = "g,n\na,1\nb,2\nTotal,3\n"
    assert [len(read(text)), len(read(text, keep_total=True))] == [2, 3]
    assert len(read(text, header=0, keep_total=True)) == 4


def test_a_sheet_is_chosen_by_name_or_position(tmp_path):
    with pd.ExcelWriter(tmp_path / "book.xlsx") as book:
        for name in ("first", "second"):
            pd.DataFrame({name: [1, 2], "x": [3, 4]}).to_excel(book, sheet_name=name, index=False)
    for sheet in ("second", 2):
        assert epicore.read(tmp_path / "book.xlsx", sheet=sheet).columns == ("second", "x")


def other_zip():
    with zipfile.ZipFile(file := io.BytesIO(), "w") as archive:
        archive.writestr("word/document.xml", "<a/>")
    return file.getvalue()


@pytest.mark.parametrize(
    ("content", "word"),
    [
        (b"", "empty"),
        (b"%PDF-1.7\n\xe2\xe3\x00\x01", "PDF"),
        (b"\x89PNG\r\n\x1a\n\x00\x00", "picture|image"),
        (other_zip(), "archive or a document"),
        (
            b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + "EncryptedPackage".encode("utf-16-le") * 40,
            "password",
        ),
        *(
            ((DATA / f"file_{name}").read_bytes()[:900], "damaged|cut short")
            for name in ("titled.xlsx", "labelled.dta", "labelled.sav")
        ),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_file_that_is_no_table_is_named_for_what_it_is(content, word):
    with pytest.raises(epicore.InputError, match=word):
        epicore.read(io.BytesIO(content))


def test_a_file_that_crashes_its_reader_is_only_damaged():
    content = bytearray((DATA / "file_labelled.sav").read_bytes())
    content[180] = 255
    with pytest.raises(epicore.InputError, match="damaged"):
        epicore.read(io.BytesIO(content))


def test_a_name_is_found_in_other_capitals_before_it_is_taken_as_an_abbreviation():
    data = read("DEATHS,deaths_old,Smoker,Person Years\n3,9,1,10\n4,9,0,40\n")
    assert epicore.ir(data, "deaths", "smoker", "person_years").r["irr"] == pytest.approx(3)


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    "late", ["7,1,Leeds,", "007,1,Leeds,2.5", "7,1,leeds,oops", '7,1,"two\nlines",3']
)
def test_a_file_of_many_blocks_reads_as_one_block_does(late, ending, monkeypatch):
    rows = [f"{at},{at % 2},{('York', 'Leeds', 'Hull')[at // 400]},{at / 4}" for at in range(1200)]
    text = ending.join(["id,ill,town,time", *rows, late, "1300,0,Bath,1", ""])
    whole = read(text).to_frame()
    monkeypatch.setattr(arrow_splitting, "_BLOCK_BYTES", 1000)
    pd.testing.assert_frame_equal(read(text).to_frame(), whole, check_dtype=False)
    assert len(whole) == 1202
