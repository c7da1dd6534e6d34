"""Tables as people paste them. A bar stands for a tab, and a slash for the end of a line."""

import random
from itertools import permutations, product

import pytest

import epicore
from dashboard.widgets.forms.calculator import PAIRS, Design
from dashboard.widgets.forms.vocabulary import CATEGORIES
from dashboard.widgets.pasting.layout import GridColumn, Layout
from dashboard.widgets.pasting.paste import Paste, paste_into, swapped
from dashboard.widgets.pasting.reader import ASK_ALL, Question
from epicore import InputError
from epicore.export.html import clipboard
from epicore.export.layout import lay_out
from epicore.presentation.rounding import Display


def design(immediate, second_row):
    rows, columns = ("Cases", second_row), ("Exposed", "Unexposed")
    return Design(immediate, immediate[:2], rows, columns, (1, 1, 1, 1), "")


DESIGNS = {
    "ir": design("iri", "Person-time"),
    "cs": design("csi", "Noncases"),
    "cc": design("cci", "Controls"),
    "mcc": PAIRS,
}
LAYOUTS = {page: each.layout() for page, each in DESIGNS.items()} | {"tabodds": CATEGORIES}
# Of 50 exposed 30 fell ill, and of 50 unexposed 10.
COHORT = [("30", "10", "20", "40")]


def paste(layout, text, *replies, rows=({},), at=0, column=None, answers=()):
    layout = LAYOUTS[layout] if isinstance(layout, str) else layout
    if "\n" not in text:
        text = text.replace("|", "\t").replace("/", "\n")
    answers, replies = dict(answers), list(replies)
    while True:
        try:
            pasted = paste_into(
                layout, rows, Paste(text, at, column or layout.numbers[0].name), answers
            )
        except Question as question:
            if not replies:
                raise
            answers[question.key] = question.choices[question.choices.index(replies.pop(0))]
        else:
            assert not replies
            return pasted


def cells(page, *arguments, **named):
    names = DESIGNS[page].cells if page in DESIGNS else ["name", "cases", "controls"]
    rows = paste(page, *arguments, **named).rows
    return [tuple(row[name].replace(",", "") for name in names) for row in rows]


@pytest.mark.parametrize(
    ("outcome", "exposure"),
    [
        (("Cases", "Noncases"), ("Exposed", "Unexposed")),
        (("Ill", "Not ill"), ("Ate", "Did not eat")),
        (("Disease +", "Disease -"), ("Exposure +", "Exposure −")),
        (("Died", "Survived"), ("Treatment", "Control")),
        (("No. of cases", "Non-cases"), ("Smoker", "Nonsmoker")),
        (("Sick", "Well"), ("Yes", "No")),
        (("Y", "N"), ("Vaccinated (n=50)", "Unvaccinated (n=50)")),
        (("Disease", "Disease-free"), ("Risk factor present", "Risk factor absent")),
    ],
)
def test_a_table_reads_the_same_whichever_way_round(outcome, exposure):
    counts = [[30, 10, 40], [20, 40, 60], [50, 50, 100]]
    outcome, exposure = [*outcome, "Total"], [*exposure, "Total"]
    orders = [*permutations(range(2)), (0, 1, 2), (2, 1, 0)]
    for down, across, turned in product(orders, orders, (False, True)):
        lines = [["", *(exposure[at] for at in across)]]
        lines += [[outcome[row], *(str(counts[row][at]) for at in across)] for row in down]
        text = "/".join(map("|".join, zip(*lines, strict=True) if turned else lines))
        assert cells("cs", text) == COHORT, text


@pytest.mark.parametrize(
    "text",
    [
        "30|10/20|40",
        "30|10|40/20|40|60/50|50|100",
        "30|10|40/20|40|60",
        "30|20|10|40",
        "Exposed|Unexposed/30|10/20|40",
        "Ill|Well/Exposed|30|20/Unexposed|10|40",
        "|Ill|Total|Attack rate/Exposed|30|50|60%/Unexposed|10|50|20%",
        "|Ill|N/Exposed|30 (60.0)|50/Unexposed|10 (20%)|50",
        "||Ill||/||No|Yes|Total/Exposed|No|40|10|50/|Yes|20|30|50",
        "|Ill|/Exposed|0|1/0|40|10/1|20|30",
        "Table 1||/|Ill|Well/Exposed|30|20/||/Unexposed|10|40/Source: our survey||",
        "|Ill||Well|/|n|%|n|%/Exposed|30|75|20|33.3/Unexposed|10|25|40|66.7",
        "Unexposed cases|10/Exposed cases|30/Exposed noncases|20/Unexposed noncases|40",
        "30 10\n20 40",
        ",Ill,Well\nExposed,30,20\nUnexposed,10,40",
        "Ate|Ill|Well/0|10|40/1|30|20",
        str(epicore.csi(30, 10, 20, 40)).split("\n\n")[2],
    ],
)
def test_other_shapes_of_one_table(text):
    assert cells("cs", text) == COHORT


@pytest.mark.parametrize(
    ("page", "text", "replies"),
    [
        ("cs", "|Cough|Fine/Town|30|20/Farm|10|40", ["Exposed", "Cases"]),
        ("cs", "|Cough|No cough/Well water|30|20/Tap|10|40", ["Exposed"]),
        ("cs", "|Ill|Well/Exposed|30|20/Unexposed|10|40/Unknown|3|4", ["Leave it out"]),
        ("cs", "|Yes|No/Yes|30|20/No|10|40", ["Exposed"]),
        ("cs", "|Ill|Well/Low|10|40/High|30|20", ["Unexposed"]),
        ("cs", "Ill|Well/30|20/10|40", ["Exposed"]),
        ("cs", "|Ill|Well/Not known to be exposed|10|40/Others|30|20", ["Unexposed"]),
        ("cs", "|Cases|Controls/Exposed|30|20/Unexposed|10|40", ["Exposed", "Cases"]),
        ("cs", "|Ill|Well/1|30|20/2|10|40/Total|40|60", ["Exposed"]),
        ("mcc", "|Exposed|Unexposed/Exposed|30|20/Unexposed|10|40", ["Control exposed"]),
        ("cs", "30|10|40/20|40|61/50|50|100", ["Use the counts, not the totals"]),
    ],
)
def test_what_is_unclear_is_asked(page, text, replies):
    assert cells(page, text, *replies) == COHORT


def test_the_reading_is_told_and_can_be_overruled():
    text = "|Ill|Well|Risk/Exposed|30|20|0.6/Unexposed|10|40|0.2"
    account = str(paste("cs", text).account)
    assert "row “Exposed” as “Exposed”" in account
    assert "column “Well” as “Noncases”" in account
    assert "Left out: column “Risk”" in account
    assert cells("cs", text, "Exposed", "Noncases", answers={ASK_ALL: ""}) == [
        ("20", "40", "30", "10")
    ]


STRATA = [("3", "9", "104", "1059"), ("1", "3", "5", "86")]


@pytest.mark.parametrize(
    "text",
    [
        "<35|3|104|9|1059/35+|1|5|3|86",
        "3|104|9|1059/1|5|3|86/4|109|12|1145",
        "3|104|9|1059|1175/1|5|3|86|95",
        "Age|A|B|C|D/<35|3|9|104|1,059/35+|1|3|5|86/Total|4|12|109|1145",
        "Year|Unexposed controls|Exposed controls|Cases, not exposed|Exposed cases"
        "/2001|1059|104|9|3/2002|86|5|3|1",
        "|Cases||Controls|/Age|Exposed|Unexposed|Exposed|Unexposed/<35|3|9|104|1059/35+|1|3|5|86",
        "|Exposed||Unexposed|/|Cases|Total|Cases|Total/<35|3|107|9|1068/35+|1|6|3|89",
        "Age|Exposed|Cases|Controls/<35|Yes|3|104/|No|9|1059/35+|No|3|86/|Yes|1|5",
        "Young/|Cases|Controls/Exposed|3|104/Unexposed|9|1059//"
        "Old/|Exposed|Unexposed/Cases|1|3/Controls|5|86",
    ],
)
def test_strata_take_the_place_of_those_there(text):
    assert cells("cc", text, rows=[{"a": "7"}] * 3 if text[0] != "Y" else [{}]) == STRATA


def test_totals_among_strata():
    with pytest.raises(Question, match=r"“Exposed controls” is “110”.* add up to 109"):
        paste("cc", "<35|3|104|9|1059/35+|1|5|3|86/Total|4|110|12|1145")
    text = "<35|3|104|9|1059/35+|1|5|3|86/Everyone|4|109|12|1145"
    assert cells("cc", text, "A total") == STRATA
    assert len(cells("cc", text, "Not a total")) == 3
    assert cells("cc", "<35|3|104|9|1059/35+|1|5|3|86/All ages|4|109|12|1145") == STRATA
    for text in (
        "<35|3|104|9|1059/35+|1|5|3|86/Overall|5|119|13|1245",
        "3|104|9|1059/1|5|3|86/4|109|12|1146",
        "3|104|9|1059|1176/1|5|3|86|95",
    ):
        with pytest.raises(Question, match="do not add up"):
            paste("cc", text)
        assert cells("cc", text, "A total") == STRATA
    rounded = "x|1|10.3|2|5.5/y|1|10.3|2|5.5/Total|2|20.7|4|11"
    assert len(cells("ir", rounded)) == 2


@pytest.mark.parametrize(
    "text",
    [
        "Dose|Controls|Cases|Total/0|20|5|25/10|15|9|24/Total|35|14|49",
        "Dose|Cases|N/0|5|25/10|9|24",
        "Dose|0|10|Total/Cases|5|9|14/Controls|20|15|35",
        "0|5|20|25/10|9|15|24",
    ],
)
def test_categories(text):
    rows = paste("tabodds", text, rows=[{"name": "old", "score": "3"}] * 4).rows
    assert rows == [
        {"name": "0", "cases": "5", "controls": "20"},
        {"name": "10", "cases": "9", "controls": "15"},
    ]


def copied(command):
    findings = epicore.run(command).findings
    return clipboard(lay_out(table, Display(), 95, most_rows=60) for table in findings.tables)[1]


@pytest.mark.parametrize("labels", ["", "Alive Dead Control Treated", "Cough Fine Town Farm"])
@pytest.mark.parametrize("page", DESIGNS)
def test_our_own_tables_come_back(page, labels):
    options = f"labels({labels})" * bool(labels)
    text = copied(f"{page}i 3 9 104 1059, {options}")
    assert cells(page, text) == STRATA[:1]
    if page == "mcc":
        return
    if page == "ir":
        data = "input s y x t\n1 3 1 104\n1 9 0 1059\n2 1 1 5\n2 3 0 86\nend\nir y x t"
    else:
        records = [
            f"{at} {1 - cell // 2} {1 - cell % 2} {count}"
            for at, counts in enumerate(STRATA)
            for cell, count in enumerate(counts)
        ]
        data = "\n".join(["input s y x n", *records, "end", f"{page} y x [fweight=n]"])
    text = copied(f"{data}, by(s) {options}")
    assert cells(page, text) == STRATA
    # Without its title, by the names that the form holds.
    layout = DESIGNS[page].layout(labels.split() or [""] * 4)
    rows = paste(layout, text.split("\n\n")[0].partition("\n")[2]).rows
    assert [row["b"] for row in rows] == ["9", "3"]


@pytest.mark.parametrize("options", ["", ", or"])
def test_our_own_categories_come_back(options):
    text = copied(f"sysuse esophageal\ntabodds case alcohol [fweight=count]{options}")
    assert cells("tabodds", text)[::3] == [("0–39 g/day", "29", "386"), ("120+ g/day", "45", "22")]


@pytest.mark.parametrize(
    ("page", "text", "message"),
    [
        ("cs", "|Ill|Well/Low|1|2/Middle|3|4/High|5|6", "3 by 2"),
        ("cs", "|Ill|Total/Exposed|30|20/Unexposed|10|40", "less than its counts"),
        ("ir", "|Cases|N/Exposed|30|50/Unexposed|10|50", "no count for “Exposed person-time”"),
        ("cc", "Corrected counts/|Exposed|Unexposed/Cases|39|11/Controls|86|114", "a result"),
        ("tabodds", "|Cases|Controls/x|1|2/The first 1 of 9 rows are shown.", "only part"),
        ("mcc", "1|2|3|4/5|6|7|9", "room for 1"),
    ],
)
def test_what_cannot_be_read_is_refused(page, text, message):
    with pytest.raises(InputError, match=message):
        paste(page, text)


def test_misclassification_takes_back_the_observed_counts_and_not_the_corrected():
    text = copied("misclassi 36 14 83 117, se1(.9) sp1(.95) se0(.9) sp0(.95)")
    assert cells("cc", text) == [("36", "14", "83", "117")]


def test_given_rows_are_matched_by_name():
    layout = Layout([GridColumn("name", "Value", True, True), GridColumn("weight", "Weight")])
    rows = [{"name": "0–14"}, {"name": "15+"}]
    pasted = paste(layout, "Age|Weight/15+|70/0-14|30/Total|100", rows=rows)
    assert [row["weight"] for row in pasted.rows] == ["30", "70"]
    with pytest.raises(InputError, match="No row is named “65"):
        paste(layout, "65+|70/0-14|30", rows=rows)


def test_swapping():
    row = {"name": "x", "a": "1", "b": "2", "n1": "3", "n0": "4"}
    assert swapped(LAYOUTS["ir"].square, [row]) == [row | {"b": "3", "n1": "2"}]


def test_any_text_is_read_asked_about_or_refused():
    rng, read = random.Random(1), 0
    words = ["", "", "Total", "Cases", "Exposed", "No", "%", "x", '"', "Controls", *"0112233"]
    for _ in range(800):
        layout, width = rng.choice(list(LAYOUTS.values())), rng.randint(1, 6)
        lines = [
            rng.choices(words, k=width - (rng.random() < 0.1)) for _ in range(rng.randint(1, 5))
        ]
        text = "\n".join(map("\t".join, lines))
        pasted = Paste(text, 0, rng.choice(layout.columns).name)
        answers = {ASK_ALL: ""} if rng.random() < 0.2 else {}
        for _ in range(20):
            try:
                read += bool(paste_into(layout, [{}], pasted, answers).rows)
            except Question as question:
                answers[question.key] = rng.choice(question.choices)
                continue
            except InputError:
                pass
            break
        else:
            pytest.fail(f"The questions about {text!r} never end.")
    assert read > 50
