import docx
import pandas as pd
import pytest
from playwright.sync_api import expect
from support import DATA, line_list


def save_messy(people, path):
    with pd.ExcelWriter(path) as book:
        people.to_excel(book, sheet_name="Patients", index=False, startrow=2)
        book.sheets["Patients"].write(0, 0, "Tolbutamide trial, all centres")
    return path


@pytest.fixture
def people():
    """The UGDP trial, whose adjusted risk ratio is 1.33, and some whose outcome is unknown."""
    trial = line_list(pd.read_csv(DATA / "ugdp.csv").rename(columns={"pop": "n"}))
    ages = trial.age.map({"<55": 35, "55+": 55}) + trial.index % 20
    known = pd.DataFrame(
        {"Age": ages, "Died": trial.case, "Treated": trial.exposed.map({1: "Yes ", 0: "no"})}
    )
    return pd.concat([known, pd.DataFrame({"Age": 40, "Died": [9] * 12, "Treated": "yes"})])


def test_prepare_analyse_save_and_run_again(visitor, new_visitor, people, tmp_path):
    visitor.open("data")
    visitor.upload(save_messy(people, tmp_path / "week 1.xlsx"))
    visitor.sees("421 rows")
    visitor.click("Codebook")
    visitor.sees("9 ×12")
    visitor.choose("Add a step", "Declare codes as missing")
    visitor.choose("Columns", "Died")
    visitor.type("Codes that mean missing", 9)
    visitor.click("Apply the step")
    visitor.choose("Add a step", "Cut a number into bands")
    visitor.choose("Column", "Age")
    visitor.field("Each band starts at").fill("55")
    visitor.click("Apply the step")
    visitor.sees("In “Died”, “9” means missing", "Made “Age_band” from “Age”")
    visitor.click("Show the steps as commands")
    visitor.sees("mvdecode Died, mv(9)", "egen Age_band = cut(Age), at(55) open")
    assert set(pd.read_csv(visitor.download("Download as CSV")).Age_band) == {"<55", "55+"}

    visitor.go("cs")
    visitor.choose("Stratify by", "Age_band")
    visitor.gets("1.33 95% CI 0.80 to 2.20")
    visitor.click("Add to report")
    visitor.go("ir")
    visitor.click("Calculator")
    visitor.click("Add to report")
    visitor.go("report")
    visitor.click("Title, parts, full tables and command")
    visitor.type("Title of item 1", "Table 1. Deaths")
    visitor.click("Move down")
    expect(visitor.field("Title of item 2")).to_have_value("Table 1. Deaths")
    tables = docx.Document(visitor.download("Word")).tables
    assert "1.33 (0.80–2.20)" in [cell.text for t in tables for row in t.rows for cell in row.cells]
    saved = visitor.download("Do-file")

    # Twice the people give the same ratio, with a standard error smaller by the root of 2.
    later = new_visitor()
    later.open("report")
    later.upload(saved)
    later.sees("could not be run")
    later.upload(save_messy(pd.concat([people] * 2), tmp_path / "week 2.xlsx"), at=1)
    later.sees("Table 1. Deaths")
    later.sees("1.86 (1.01–3.61)", "1.33 (0.93–1.90)")

    visitor.go("data")
    visitor.upload(tmp_path / "week 2.xlsx")
    visitor.sees("842 rows and 4 columns")
    visitor.upload(save_messy(people.drop(columns="Age"), tmp_path / "week 3.xlsx"))
    visitor.sees("Step 1 (egen Age_band", "does not fit")
    visitor.click("Undo", at=1)
    expect(visitor.problem).to_have_count(0)


def test_pasted_cells_overrides_and_the_other_steps(visitor):
    visitor.open("data")
    visitor.click("Or paste cells from a spreadsheet")
    cells = "town\tsex\ttime\nLeeds\tF\t1,250\nYork\tM\t2,500\nHull\tF\t3,750\n"
    visitor.type("Cells, with the names of the columns in the first row", cells)
    visitor.click("Open the pasted cells")
    visitor.click("Change how the file is read")
    visitor.choose("Decimal mark", "Comma: 1,234 is just over one")
    visitor.choose("Add a step", "Merge, rename or order categories")
    visitor.choose("Column", "town")
    visitor.paste("New name, row 1", "East\nWest\nwest")
    visitor.click("Apply the step")
    visitor.choose("Add a step", "Add a standard weight")
    visitor.choose("Strata", "sex")
    visitor.paste("Weight, row 1", "51\n49")
    visitor.click("Apply the step")
    visitor.choose("Add a step", "Combine columns into one")
    visitor.choose("Columns", "sex", "town_new")
    visitor.click("Apply the step")
    visitor.choose("Add a step", "Keep only some rows")
    visitor.choose("Where", "time")
    visitor.choose("Test", "is above")
    visitor.type("Value", 2)
    visitor.click("Apply the step")
    visitor.sees("2 rows and 6 columns")
    assert pd.read_csv(visitor.download("Download as CSV")).to_numpy().tolist() == [
        ["York", "M", 2.5, "West", 49, "M, West"],
        ["Hull", "F", 3.75, "East", 51, "F, East"],
    ]


def test_from_a_line_list_to_the_suspect_food_in_word(visitor):
    visitor.open("outbreak")
    visitor.upload(DATA / "oswego.csv")
    visitor.sees("75 rows", "Risk ratio for “vanilla_ice_cream”")
    # Under two rows of headings.
    first = docx.Document(visitor.download("Word")).tables[0].rows[2]
    assert {"vanilla_ice_cream", "5.57 (1.94–16.03)"} <= {cell.text for cell in first.cells}
    visitor.click("Open its full analysis")
    visitor.unfolds("cs ill vanilla_ice_cream")
    visitor.gets("5.57 95% CI 1.94 to 16.03")


def test_the_command_page_keeps_earlier_results(visitor):
    visitor.open("command")
    block = "input case exposed n\n1 1 4\n1 0 386\n0 1 4\n0 0 1250\nend\n"
    visitor.field("Commands, as in Stata").fill(f"{block}cc case exposed [freq=n]\npredict n")
    visitor.click("Run")
    visitor.sees("Line 8", "History")
    visitor.gets("3.24 95% CI 0.60 to 17.46")
    visitor.field("Commands, as in Stata").fill("cs case exposed [fw=n]")
    visitor.page.keyboard.press("Control+Enter")
    expect(visitor.page.locator(".epi-headline")).to_have_count(2)
