"""A line on when to use each method."""

from epicore.messages import Message, Text, msg, sentences

_OF_METHOD: dict[Text, Message] = {
    msg("Wald"): msg("Large counts in every cell."),
    msg("Exact"): msg("Small counts. Always keeps its stated level, so it is cautious."),
    msg("Mid-p"): msg(
        "Small counts. Closer to its stated level than the exact method, on average."
    ),
    msg("Exact, Fisher's rule"): msg(
        "Small counts. Adds all results no more probable than this one."
    ),
    msg("Exact, doubled tail"): msg("Small counts. Agrees with the exact interval."),
    msg("Cornfield"): msg("Moderate counts, zero cells included. Close to mid-p."),
    msg("Cornfield, corrected"): msg("Moderate counts. Close to the exact interval."),
    msg("Cornfield–Gart"): msg("Strata of moderate size. Close to mid-p."),
    msg("Cornfield–Gart, corrected"): msg("Strata of moderate size. Close to the exact interval."),
    msg("Miettinen–Nurminen"): msg("Any counts, zero cells included. A good first choice."),
    msg("Thomas–Gart"): msg("Small counts. Derived from the odds ratio's exact interval."),
    msg("Test-based"): (
        msg(
            "Not recommended: its variance holds only at no effect, so it covers too seldom "
            "elsewhere (Gart 1979)."
        )
    ),
    msg("Pearson"): msg("Expected counts of about 5 or more."),
    msg("Pearson, corrected"): msg("Yates's correction. Close to the exact test."),
    msg("Mantel–Haenszel"): msg("Strata of any size, if the totals over them are not small."),
    msg("Mantel–Haenszel, corrected"): msg("As above. Close to the exact test."),
    msg("Wald (direct)"): msg("Large counts in every stratum. Leaves out strata with a zero cell."),
    msg("Wald (M-H)"): msg("As above, centred on the Mantel–Haenszel estimate, as in Stata."),
    msg("Likelihood ratio"): msg("Large strata, zero cells included."),
    msg("Bartlett–Norton"): msg("Large strata. Pearson's χ² at the maximum-likelihood fit."),
    msg("Breslow–Day"): msg("Large strata. Pearson's χ² at the Mantel–Haenszel fit."),
    msg("Tarone"): msg("Large strata. Corrects Breslow–Day, and is preferred to it."),
    msg("Zelen's exact"): msg("Strata of any size, matched sets included."),
    msg("Zelen's exact, simulated"): msg(
        "Strata of any size. Too many sets of tables to list, so sampled."
    ),
}
_OF_ESTIMATOR: dict[Text, Message] = {
    msg("Directly pooled"): msg(
        "Large counts in every stratum. Leaves out strata that have no weight."
    ),
    msg("Mantel–Haenszel"): msg("Strata of any size. The usual choice."),
    msg("Maximum likelihood"): msg("Large strata. The most precise there."),
}
_UNRELIABLE = msg("Unreliable here, as the strata are thin.")


def when_to_use(method: Text, estimator: Text = "", *, fails_here: bool = False) -> Message:
    advice = _OF_ESTIMATOR.get(estimator) if method == msg("Wald") else None
    return sentences(_UNRELIABLE if fails_here else "", advice or _OF_METHOD[method])
