"""From a file of dates to rates in Word, and pasted strata to standardized rates."""

import docx

# Day first. In years: Never 4 + 8, Former 4 + 4, Current 4 + 0, the last being left out.
COHORT = """id,Born,Entry date,Exit date,Smoking,Died
1,13/01/1952,13/01/2000,13/01/2004,Never,1
2,13/01/1952,13/01/2000,13/01/2008,Never,0
3,13/01/1952,13/01/2000,13/01/2004,Former,1
4,13/01/1952,13/01/2000,13/01/2004,Former,0
5,13/01/1952,13/01/2000,13/01/2004,Current,1
6,13/01/1952,13/01/2000,13/01/1999,Current,1
"""


def test_dates_become_rates_and_ratios_in_word(visitor, tmp_path):
    (tmp_path / "cohort.csv").write_text(COHORT, encoding="utf-8")
    visitor.open("follow-up")
    visitor.upload(tmp_path / "cohort.csv")
    visitor.choose("Rates by", "Smoking")
    visitor.choose("Reference category", "Never")
    visitor.choose("Split the time by", "Age")
    visitor.sees("5 people had 3 events in 24.00 person-years", "1 row with exit before entry")
    table = docx.Document(visitor.download("Word")).tables[0]
    lines = {
        row.cells[0].text: [cell.text.split()[0] for cell in row.cells[1:6] if cell.text]
        for row in table.rows
    }
    assert lines["Never"] == ["2", "1", "12.00", "83.33", "1"]
    assert lines["Former"] == ["2", "1", "8.00", "125.00", "1.50"]
    assert lines["Current"] == ["1", "1", "4.00", "250.00", "3.00"]
    visitor.click("Poisson regression")
    visitor.sees("Poisson regression was used", "3.00", "1.50")
    visitor.go("follow-up")
    visitor.click("Many exposures")
    visitor.sees("Outbreak table", "3.00", "1.50")


def test_strata_are_pasted_with_their_standard_or_their_rates(visitor):
    visitor.open("standardize")
    visitor.type("Name of group 1", "North")
    visitor.type("Name of group 2", "South")
    headings = "Age\tSouth cases\tSouth population\tNorth cases\tNorth population\tStandard"
    visitor.paste("Age, row 1", f"{headings}\n0-39\t2\t100\t1\t100\t1\n40+\t8\t100\t3\t100\t1")
    visitor.sees("Standardized rate", "2,000.00", "5,000.00")
    visitor.go("smr")
    visitor.paste(
        "Stratum, row 1", "Age\tRate\tDeaths\tPerson-years\nYoung\t100\t3\t1000\nOld\t600\t5\t500"
    )
    visitor.sees("8 cases against 4.00 expected")
