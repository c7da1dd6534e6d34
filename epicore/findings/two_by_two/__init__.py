"""The findings for one table of rates, risks or odds, or for several strata."""
