"""The form on the regression page must keep all that a check hands to it."""

import pandas as pd
from playwright.sync_api import expect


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
    visitor.click("From data")
    visitor.upload(tmp_path / "a.csv")
    visitor.choose("Show separately by", "site")
    visitor.click("More options")
    visitor.click("Missing values form a stratum")
    visitor.click("Check with regression")
    visitor.sees("Stratified", "6.14", "This model", "6.25")


def test_a_cohort_is_checked_by_risk_ratios_and_a_failed_fit_has_a_way_out(visitor, tmp_path):
    # The risk ratio is 2 at both sites, and at the first all the exposed fell ill.
    cells = [(2, 1), (1, 0), (0, 1), (0, 0)]
    rows = [
        (ill, exposed, site)
        for site, table in ((1, (30, 15, 0, 15)), (2, (20, 10, 20, 30)))
        for (ill, exposed), count in zip(cells, table, strict=True)
        for _ in range(count)
    ]
    pd.DataFrame(rows, columns=["ill", "exposed", "site"]).to_csv(tmp_path / "a.csv", index=False)
    visitor.open("cs")
    visitor.click("From data")
    visitor.upload(tmp_path / "a.csv")
    visitor.choose("Stratify by", "site")
    visitor.click("Check with regression")
    visitor.sees("Stratified", "This model", "Risk ratio for “exposed”", "2.00")
    visitor.choose("Estimated by", "Log-binomial regression")
    visitor.sees("did not converge")
    visitor.click("Use Poisson regression with robust variance")
    expect(visitor.headline).to_contain_text("2.00")
    visitor.unfolds("vce(robust)")
    assert "did not converge" not in visitor.page.inner_text("body")
