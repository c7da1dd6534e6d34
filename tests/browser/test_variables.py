"""From a raw questionnaire to its attack rates, by clicking alone."""

import pandas as pd
from playwright.sync_api import expect


def questionnaire():
    """Of 20 who ate, 12 are cases; of 20 who did not, 3: a risk ratio of 4. One is undecided."""
    ill, early, well = (1, 0, "03/04/2021"), (0, 1, "01/04/2021"), (0, 0, None)
    people = [(1, *ill)] * 12 + [(1, *early)] * 2 + [(1, *well)] * 6
    people += [(2, *ill)] * 3 + [(2, *well)] * 17 + [(1, 9, 0, "03/04/2021")]
    return pd.DataFrame(people, columns=["q7", "diarrhoea", "vomiting", "onset"])


def test_mends_settings_and_a_case_definition_reach_the_outbreak_table(visitor, tmp_path):
    questionnaire().to_csv(tmp_path / "dinner.csv", index=False)
    visitor.open("data")
    visitor.upload(tmp_path / "dinner.csv")
    visitor.sees("Check these (3)", "“diarrhoea” holds 9")
    visitor.click("Declare missing")
    visitor.click("Day first: 3 April 2021")

    visitor.click("Variables")
    visitor.choose("Columns to change", "q7")
    visitor.type("Short name", "pasta")
    visitor.choose("Kind", "Yes/no")
    visitor.choose("Means yes", "1")
    visitor.click("Save the changes")
    visitor.sees("Renamed “q7” to “pasta”")

    visitor.choose("Add a step", "Define a case")
    visitor.choose("Symptoms or findings", "diarrhoea", "vomiting")
    visitor.choose("Onset", "onset")
    visitor.type("First day", "02/04/2021")
    visitor.sees("Cases: 15. Noncases: 25. Undecided, because an answer is missing or unsure: 1.")
    visitor.click("Apply the step")

    visitor.go("outbreak")
    visitor.choose("Exposures", "Columns that I choose")
    visitor.choose("Columns", "pasta")
    expect(visitor.headline).to_contain_text("4.00")


def test_the_list_of_data_names_the_file_that_has_replaced_another(visitor, tmp_path):
    visitor.open("data")
    for name in ("monday.csv", "tuesday.csv"):
        questionnaire().to_csv(tmp_path / name, index=False)
        visitor.upload(tmp_path / name)
        expect(visitor.list("Open data").get_by_role("combobox")).to_have_value(
            f"Your file: {name}"
        )
