"""A line on when to use each method."""

_OF_METHOD = {
    "Wald": "Large counts in every cell.",
    "Exact": "Small counts. Always keeps its stated level, so it is cautious.",
    "Mid-p": "Small counts. Closer to its stated level than the exact method, on average.",
    "Exact, Fisher's rule": "Small counts. Adds all results no more probable than this one.",
    "Exact, doubled tail": "Small counts. Agrees with the exact limits.",
    "Cornfield": "Moderate counts, zero cells included. Close to mid-p.",
    "Cornfield, corrected": "Moderate counts. Close to the exact limits.",
    "Cornfield–Gart": "Strata of moderate size. Close to mid-p.",
    "Cornfield–Gart, corrected": "Strata of moderate size. Close to the exact limits.",
    "Miettinen–Nurminen": "Any counts, zero cells included. A good first choice.",
    "Thomas–Gart": "Small counts. Derived from the odds ratio's exact limits.",
    "Test-based": (
        "Not recommended: its variance holds only at no effect, so it covers too seldom elsewhere "
        "(Gart 1979)."
    ),
    "Pearson": "Expected counts of about 5 or more.",
    "Pearson, corrected": "Yates's correction. Close to the exact test.",
    "Mantel–Haenszel": "Strata of any size, if the totals over them are not small.",
    "Mantel–Haenszel, corrected": "As above. Close to the exact test.",
    "Wald (direct)": "Large counts in every stratum. Leaves out strata with a zero cell.",
    "Wald (M-H)": "As above, centred on the Mantel–Haenszel estimate, as in Stata.",
    "Likelihood ratio": "Large strata, zero cells included.",
    "Bartlett–Norton": "Large strata. Pearson's χ² at the maximum-likelihood fit.",
    "Breslow–Day": "Large strata. Pearson's χ² at the Mantel–Haenszel fit.",
    "Tarone": "Large strata. Corrects Breslow–Day, and is preferred to it.",
    "Zelen's exact": "Strata of any size, matched sets included.",
    "Zelen's exact, simulated": "Strata of any size. Too many sets of tables to list, so sampled.",
}
_OF_ESTIMATOR = {
    "Directly pooled": "Large counts in every stratum. Leaves out strata that have no weight.",
    "Mantel–Haenszel": "Strata of any size. The usual choice.",
    "Maximum likelihood": "Large strata. The most precise there.",
}
_UNRELIABLE = "Unreliable here, as the strata are thin."


def when_to_use(method: str, estimator: str = "", *, fails_here: bool = False) -> str:
    advice = _OF_ESTIMATOR.get(estimator) if method == "Wald" else None
    return f"{_UNRELIABLE} " * fails_here + (advice or _OF_METHOD[method])
