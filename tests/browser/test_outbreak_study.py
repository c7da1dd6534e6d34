"""A workbook with a sheet of laboratory results, from upload to a report and a saved project."""

import docx
import pandas as pd


def workbook(path, positives):
    guests = pd.DataFrame(
        {
            "ID": [f"W{n:02}" for n in range(20)],
            "Vomiting": ["Yes"] * 8 + ["No"] * 12,
            "Cake": ["Yes"] * 6 + ["No"] * 2 + ["Yes"] * 4 + ["No"] * 8,
        }
    )
    lab = pd.DataFrame(
        {
            "Patient ID": [f"w{n}" for n in range(6)],
            "Stool result": ["Positive"] * positives + ["Negative"] * (6 - positives),
        }
    )
    with pd.ExcelWriter(path) as sheets:
        pd.concat([guests, guests[:1]]).to_excel(sheets, sheet_name="Guests", index=False)
        lab.to_excel(sheets, sheet_name="Lab", index=False)
    return path


def test_the_stages_lead_to_a_report(visitor, tmp_path):
    visitor.open("outbreak")
    visitor.upload(workbook(tmp_path / "day1.xlsx", 2))
    visitor.click("Drop duplicates")
    visitor.click("Define a case")
    visitor.choose("Symptoms or findings", "Vomiting")
    visitor.click("Use this definition")
    visitor.sees("8 cases among 20 people, an attack rate of 40.0%")
    visitor.click("Write the report")
    visitor.click("Draft the report")
    text = " ".join(each.text for each in docx.Document(visitor.download("Word")).paragraphs)
    assert all(
        words in text
        for words in ("1 duplicate row", "“Vomiting”", "The risk of illness was 3.00 times")
    )
    assert "Appendix" not in text


def test_a_joined_sheet_follows_a_newer_workbook_and_is_saved(visitor, tmp_path):
    visitor.open("data")
    visitor.upload(workbook(tmp_path / "day1.xlsx", 2))
    visitor.click("Drop duplicates")
    visitor.choose("Add a step", "Add columns from another table")
    visitor.click("Match keys that differ only in case, spaces or leading zeros")
    visitor.sees("6 rows matched")
    visitor.click("Apply the step")
    visitor.choose("Add a step", "Define a case")
    visitor.choose("Another finding", "Stool result")
    visitor.choose("Values", "Positive")
    visitor.click("Apply the step")
    visitor.sees("2 cases, 4 noncases")
    visitor.upload(workbook(tmp_path / "day2.xlsx", 5))
    visitor.sees("5 cases, 1 noncase")
    visitor.go("report")
    saved = visitor.download("Save project").rename(tmp_path / "study.epitables")
    visitor.click("Close project")
    visitor.upload(saved)
    visitor.go("data")
    visitor.sees("5 cases, 1 noncase")
    visitor.click("Edit", at=1)
    visitor.sees("Match by, in the other table")
