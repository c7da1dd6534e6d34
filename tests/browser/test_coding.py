"""A user's own file on the pages: no column is passed over, or given a role, unseen."""

import pandas as pd
from playwright.sync_api import expect


def guests():
    """30 of 40 who ate the trifle fell ill, and 5 of 40 who did not: a risk ratio of 6."""
    rows = [("Y", "Y")] * 30 + [("N", "Y")] * 10 + [("Y", "N")] * 5 + [("N", "N")] * 35
    frame = pd.DataFrame([*rows, ("Y", "Don't know")], columns=["Ill", "Trifle"])
    frame["Soup"] = (["Oui", "Non"] * 41)[:81]
    frame["Sex"] = (["F", "M", "M"] * 27)[:81]
    frame["Pork"] = [9, *[0, 0, 1, 1] * 20]
    frame["Age (years)"] = 20 + frame.index % 50
    return frame


def test_the_outbreak_table_keeps_the_culprit_and_lists_what_it_passes_over(visitor, tmp_path):
    guests().to_csv(tmp_path / "party.csv", index=False)
    visitor.open("outbreak")
    visitor.upload(tmp_path / "party.csv")
    visitor.sees("Risk ratio for “Trifle”", "1 row with an unsure answer in “Trifle”: “Don't know”")
    expect(visitor.headline).to_contain_text("6.00")
    passed = visitor.page.locator(".epi-passed")
    for words in ("3 columns", "Sex: “F” and “M”", "Pork: 0, 1 and 9", "Age (years): Too many"):
        expect(passed).to_contain_text(words)

    visitor.choose("Also include", "Pork", "Sex")
    visitor.sees("choose the value of “Sex”")
    visitor.settle()
    of_sex = visitor.list("Exposed means").nth(1).get_by_role("combobox")
    of_sex.click()
    of_sex.fill("M")
    visitor.page.get_by_role("option", name="M", exact=True).click()
    visitor.sees("“M” means exposed", "1 row in which “Pork” is 9", "Risk ratio for “Trifle”")
    expect(visitor.headline).to_contain_text("6.00")
    expect(passed).to_contain_text("1 column.")


def test_the_rate_page_asks_for_person_time(visitor, tmp_path):
    people = guests().rename(columns={"Trifle": "Exposed"}).assign(Stay=2)
    people.to_csv(tmp_path / "ward.csv", index=False)
    visitor.open("ir")
    visitor.click("From data")
    visitor.upload(tmp_path / "ward.csv")
    visitor.sees("Choose a column for “Person-time”")
    expect(visitor.page.locator(".epi-headline")).to_have_count(0)
    visitor.choose("Person-time", "Stay")
    expect(visitor.headline).to_contain_text("6.00")
