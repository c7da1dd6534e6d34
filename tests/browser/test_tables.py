"""The figures expected here are those that Stata's manual, Rothman and Gart print."""

import csv

from playwright.sync_api import expect
from support import DATA

DOWNS = "Age\tA\tB\tC\tD\n<35\t3\t9\t104\t1,059\n35+\t1\t3\t5\t86\nTotal\t4\t12\t109\t1145\n"


def test_type_upload_stratify_return_and_download(visitor):
    visitor.open("cc")
    visitor.field("Exposed cases").focus()
    # By keyboard alone.
    for count in ("7", "12", "9", "2"):
        visitor.page.keyboard.type(count)
        visitor.page.keyboard.press("Tab")
    expect(visitor.headline).to_contain_text("0.13")
    expect(visitor.page.get_by_text("Example:")).to_have_count(0)
    visitor.asks_for_appendix()
    visitor.click("Copy")
    assert "<table" in visitor.clipboard("text/html")
    assert "Cases\t7\t12\t19" in visitor.clipboard("text/plain")

    visitor.go("cs")
    visitor.click("From data")
    visitor.upload(DATA / "file_words.csv")
    visitor.sees("choose the value of “Vital status”")
    visitor.choose("Case means", "Dead")
    visitor.choose("Exposed means", "Tolbutamide")
    visitor.gets("1.44 95% CI 0.85 to 2.42")
    visitor.choose("Stratify by", "Age group")
    visitor.gets("1.33 95% CI 0.80 to 2.20")

    visitor.go("cc")
    visitor.click("Calculator")
    expect(visitor.field("Unexposed cases")).to_have_value("12")
    visitor.go("cs")
    visitor.gets("1.33 95% CI 0.80 to 2.20")
    visitor.click("Download")
    rows = csv.reader(visitor.download("CSV").read_text("utf-8-sig").splitlines())
    assert round(float(next(row for row in rows if row[0] == "M-H combined")[1]), 6) == 1.325555


def test_bad_input_gets_a_sentence_and_stays(visitor, tmp_path):
    visitor.open("ir")
    for label, text, message in (
        ("Exposed cases", "-3", "must be a whole number from 0"),
        ("Exposed cases", "2.5", "not 2.5"),
        ("Exposed cases", "<b>x", "not “<b>x”"),
    ):
        visitor.type(label, text)
        visitor.sees(message)
        expect(visitor.field(label)).to_have_value(text)
    visitor.click("From data")
    visitor.upload(DATA / "rm.csv")
    visitor.choose("Exposure", "male")
    visitor.choose("Stratify by", "age")
    visitor.gets("1.50 95% CI 1.14 to 1.96")
    (tmp_path / "letter.csv").write_bytes(b"%PDF-1.7")
    visitor.upload(tmp_path / "letter.csv")
    visitor.sees("It is a PDF document", "rm.csv is still open")
    visitor.gets("1.50 95% CI 1.14 to 1.96")


def test_pasted_strata_exact_methods_links_and_the_regression_check(visitor, new_visitor):
    visitor.open("cc")
    visitor.paste("Exposed cases", DOWNS)
    visitor.gets("3.78 95% CI 1.19 to 12.04")
    visitor.sees("Some counts are small")
    visitor.type("Confidence level (%)", 90)
    visitor.click("Exact inference")
    expect(visitor.headline).to_contain_text("3.76")
    visitor.click("Compare methods")
    visitor.sees("Zelen's exact", "Not recommended")
    visitor.choose("Graph", "P-value function (Mid-p)")
    expect(visitor.page.locator(".gtitle")).to_contain_text("P-value function")

    visitor.click("Copy link")
    colleague = new_visitor()
    colleague.open(visitor.clipboard("text/plain"))
    colleague.gets(visitor.headline.inner_text())
    expect(colleague.field("Stratum, row 1")).to_have_value("<35")

    colleague.click("Check with regression")
    colleague.sees("Stratified", "3.78", "This model", "3.79")


def test_headings_are_read_or_asked_about_and_our_own_table_comes_back(visitor):
    visitor.open("cs")
    visitor.field("Exposed cases").focus()
    visitor.page.keyboard.type("20\n10\n5\n9\n15\n")
    # (20/25) / (10/25), and swapped (20/30) / (5/20).
    expect(visitor.headline).to_contain_text("2.00 95%")
    visitor.click("Swap rows and columns")
    expect(visitor.headline).to_contain_text("2.67 95%")

    visitor.paste("Exposed cases", "\tIll\tWell\tTotal\nExposed\t30\t20\t50\nUnexposed\t10\t40\t50")
    expect(visitor.headline).to_contain_text("3.00 95%")
    visitor.sees("column “Well” as “Noncases”", "totals were checked")
    visitor.click("Undo paste")
    expect(visitor.headline).to_contain_text("2.67 95%")

    visitor.paste("Exposed cases", "\tIll\tWell\tTotal\nLow\t10\t40\t50\n<b>High\t40\t10\t51")
    visitor.sees("What is row “Low”")
    expect(visitor.headline).to_have_count(0)
    visitor.page.get_by_role("button", name="Unexposed", exact=True).click()
    visitor.sees("“<b>High” is “51”, but its counts add up to 50")
    visitor.click("Use the counts, not the totals")
    expect(visitor.headline).to_contain_text("4.00 95%")

    visitor.open("cs?name=<55&a=8&b=5&c=98&d=115&name=55%2B&a=22&b=16&c=76&d=69")
    visitor.gets("1.33 95% CI 0.80 to 2.20")
    typed = visitor.page.locator("table.rows tbody tr").first.locator("input")
    expect(typed).to_have_count(5)
    assert [cell.input_value() for cell in typed.all()] == ["<55", "8", "98", "5", "115"]
    visitor.asks_for_appendix()
    visitor.click("Copy")
    copied = visitor.clipboard("text/plain")
    assert "<55\t8\t98\t5\t115" in copied
    visitor.click("Clear")
    expect(visitor.headline).to_have_count(0)
    visitor.paste("Stratum, row 1", copied)
    visitor.gets("1.33 95% CI 0.80 to 2.20")


def test_own_standard_weights_in_the_calculator(visitor):
    visitor.open("cs?name=<55&a=8&b=5&c=98&d=115&name=55%2B&a=22&b=16&c=76&d=69")
    visitor.choose("Combine the strata by", "Standardize to my own weights")
    visitor.paste("Standard weight, row 1", "1\n1")
    # (8/106 + 22/98) / (5/120 + 16/85)
    expect(visitor.headline).to_contain_text("1.30")


def test_pairs_as_a_row_a_person_or_a_row_a_pair(visitor):
    visitor.open("mcc")
    visitor.click("From data")
    visitor.gets("2.75 95% CI 1.18 to 7.14")
    visitor.upload(DATA / "lowbirth_pairs_wide.csv")
    visitor.click("A row a pair")
    visitor.choose("Exposure of the case", "smoke1")
    visitor.choose("Exposure of the control", "smoke0")
    visitor.unfolds("mcc smoke1 smoke0")
    visitor.gets("2.75 95% CI 1.18 to 7.14")


def test_dose_response(visitor):
    visitor.open("tabodds")
    visitor.unfolds("152.97")
    visitor.click("From data")
    visitor.choose("Adjust for", "age")
    visitor.unfolds("135.09")
    visitor.type("Trend score, row 4", 10)
    visitor.unfolds("scores(1 2 3 10)")
    visitor.page.get_by_label("Move row 2 up").click()
    visitor.unfolds("levels(2 1 3 4)")

    visitor.go("mhodds")
    visitor.gets("3.78 95% CI 1.18 to 12.10")
    visitor.click("From data")
    visitor.gets("2.75 95% CI 2.29 to 3.30")
    visitor.choose("Data", "Example: Estrogens and endometrial cancer, 1:4 matched sets")
    expect(visitor.list("Matched set").get_by_role("combobox")).to_have_value("set")
    visitor.gets("8.46 95% CI 3.44 to 20.83")


def test_power(visitor):
    visitor.open("power-mcc")
    visitor.gets("285")
    visitor.type("Controls per case", 2)
    visitor.gets("210")
    visitor.type("Correlation of exposure", -0.9)
    visitor.sees("correlation")
    expect(visitor.problem).to_contain_text("0.")
    visitor.click("Use a pilot study")
    visitor.paste("Pairs with both exposed", "8\t22\n8\t18")
    visitor.click("Use these values")
    expect(visitor.field("Odds ratio")).to_have_value("2.75")
    visitor.click("Power")
    visitor.type("Number of cases", "50(25)100")
    visitor.type("Controls per case", "1, 3")
    visitor.choose("X axis", "Controls per case")
    expect(visitor.page.locator(".xtitle")).to_have_text("Controls per case")
    # The figure has its title while it is saved, as it will in the file.
    visitor.click("Save graph")
    visitor.sees("Power by “Controls per case”")


def test_further_analyses(visitor):
    visitor.open("rratio")
    visitor.gets("1.19 95% CI 1.04 to 1.36")
    visitor.go("misclassification")
    visitor.type("Specificity among controls", 0.5)
    expect(visitor.problem).to_contain_text("specificity")
    visitor.type("Specificity among controls", 0.95)
    visitor.click("See what errors would do")
    visitor.gets("2.90")
    visitor.go("coverage")
    visitor.type("Proportion of controls exposed", 0.01)
    visitor.gets("0.947")
