"""What `help` says of the stored results and the tables of this family, with their sources."""

from epicore.analyses.command import Outputs


def _stata(entry: str) -> str:
    return f"StataCorp, Stata Base Reference Manual, {entry}."


_N = {"N": "The number of observations"}
_COLUMNS = ({**_N, "k": "The number of columns"}, {"columns": "A row for each column"})
_ESTIMATES = {"estimates": "Each estimate with its interval"}
_INTERVAL = {"se lb ub": "Its standard error and interval"}

PROPORTION = Outputs({**_N, "proportion": "The proportion", **_INTERVAL}, _ESTIMATES, _stata("ci"))
RATE = Outputs({**_N, "mean": "The rate or mean", **_INTERVAL}, _ESTIMATES, _stata("ci"))
CODEBOOK = Outputs(*_COLUMNS, _stata("codebook"))
DESCRIBE = Outputs(*_COLUMNS, _stata("describe"))
COUNT = Outputs(_N, {"count": "The number of observations"}, _stata("count"))
DIAGT = Outputs(
    {
        "prev*": "The prevalence",
        "sens* spec*": "Sensitivity and specificity",
        "ppv* npv*": "The predictive values",
        "lrp* lrn*": "The likelihood ratios",
        "roc*": "The area under the ROC curve",
        "or*": "The diagnostic odds ratio. Each has its limits under names that end in _lb and _ub",
    },
    {"counts": "The table itself", **_ESTIMATES},
    "Seed (2001), Stata Technical Bulletin 59:9; Altman and Bland (1994), BMJ 308:1552.",
)
DTABLE = Outputs(
    _N,
    {
        "groups": "The size of each group",
        "numbers": "Means and medians",
        "categories": "Counts and percentages",
        "tests": "With tests, a p-value for each column",
    },
    _stata("dtable"),
)
DUPLICATES = Outputs(
    {**_N, "unique_value": "The distinct rows", "surplus": "The duplicates"},
    {"duplicates": "The rows, by how often they occur"},
    _stata("duplicates"),
)
SUMMARIZE = Outputs(
    {**_N, "mean sd Var sum min max": "Those of the last column", "p*": "Its percentiles"},
    {"summary": "A row for each column"},
    _stata("summarize"),
)
TAB1 = Outputs(
    {**_N, "r": "The number of categories in the last column"},
    {"counts_*": "A table for each column"},
    _stata("tabulate oneway"),
)
TABULATE = Outputs(
    {
        **_N,
        "r c": "The numbers of rows and columns",
        "chi2 df p": "Pearson's χ² test",
        "p_exact p1_exact": "Fisher's exact test",
    },
    {
        "counts expected": "The observed and expected counts",
        "row_percent column_percent cell_percent": "The percentages that were asked for",
        "tests": "The tests",
    },
    _stata("tabulate twoway"),
)
