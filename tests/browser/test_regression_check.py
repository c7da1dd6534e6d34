"""The form on the regression page must keep all that a check hands to it."""

import pandas as pd


def test_a_check_keeps_the_coding_and_the_stratum_of_missing_values(visitor, tmp_path):
    # The odds ratios are 4 and 9, combined as 6.14 by Mantel–Haenszel and as 6.25 by R's glm.
    cells = [(1, 2), (1, 0), (0, 2), (0, 0)]
    rows = [
        (case, exposed, site)
        for site, table in ((1, (20, 10, 10, 20)), (None, (30, 10, 10, 30)))
        for (case, exposed), count in zip(cells, table, strict=True)
        for _ in range(count)
    ]
    pd.DataFrame(rows, columns=["case", "exposed", "site"]).to_csv(tmp_path / "a.csv", index=False)
    visitor.open("mhodds")
    visitor.upload(tmp_path / "a.csv")
    visitor.choose("Show separately by", "site")
    visitor.click("More options")
    visitor.click("Missing values form a stratum")
    visitor.click("Check with regression")
    visitor.sees("Stratified", "6.14", "This model", "6.25")
