"""Rows of the wrong width, stray quotation marks, and guards against formulas."""

import io

import pytest
from support import in_words

import epicore

TOP = "id,note,ill\n" + "".join(f"{at},well,{at % 2}\n" for at in range(1, 7))


def read(text, **options):
    return epicore.read(io.BytesIO(text.encode()), **options)


@pytest.mark.parametrize("footer", ['"---"', '"---"\r\n"Dataset: Deaths"\r\n"---"'])
def test_a_wonder_file_may_end_in_its_rule(footer):
    rows = "".join(f'\t"Area {at}"\t{at + 10}\t{at + 900}\r\n' for at in range(5))
    data = read('"Notes"\t"Area"\t"Deaths"\t"Population"\r\n' + rows + footer)
    assert data.to_frame().Deaths.tolist() == [10, 11, 12, 13, 14]


@pytest.mark.parametrize(("cell", "meant"), [('"Big" Joe', "Big Joe"), ('5" tall', '5" tall')])
def test_a_short_row_does_not_change_how_quotation_marks_are_read(cell, meant):
    data = read(f"{TOP}7,{cell},1\n8,well\n9,well,0\n")
    assert data.to_frame().note.tolist()[6:] == [meant, "well", "well"]
    assert "on line 9" in in_words(data.notes)


@pytest.mark.parametrize(
    "rest", ['7,well,"1', '7,well,"1\n8,well,0\n', '7,"tall,1\n8,well,0\n9,"well",1\n']
)
def test_a_quotation_mark_left_open_is_refused_with_its_line(rest):
    with pytest.raises(epicore.InputError, match="line 8 is never closed"):
        read(TOP + rest)


def test_lines_are_counted_through_cells_of_several_lines():
    with pytest.raises(epicore.InputError, match="Line 11 has 4 cells"):
        read(TOP + '7,"a\nb",1\n\n8,well,0,extra\n')


@pytest.mark.parametrize(
    ("separator", "text"),
    [
        (",", 'id, note, ill\n1, "a, b", 1\n2, "c  d", 0\n3, "e, ""f"" g", 1\n'),
        (" ", '  id  note   ill\n   1  "a, b"   1 \n   2  "c  d"   0\n 3 "e, ""f"" g" 1  \n'),
    ],
)
def test_spaces_may_pad_the_cells(separator, text):
    rows = read(text, separator=separator, header=1).to_frame().to_numpy().tolist()
    assert rows == [[1, "a, b", 1], [2, "c d", 0], [3, 'e, "f" g', 1]]


def test_the_apostrophe_that_guards_against_a_formula_is_taken_off():
    frame = read("'+ve test,n\n'+ve,1\n'-ve,2\n''=x,3\n't Zand,4\n", header=1).to_frame()
    assert frame["+ve test"].tolist() == ["+ve", "-ve", "'=x", "'t Zand"]
