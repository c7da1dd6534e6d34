"""prevalence(): the risk ratio that a case–control table implies."""

from epicore.messages import msg, note
from epicore.methods.rare_disease import implied_risk_ratio
from epicore.methods.tables import Counts
from epicore.presentation.comparisons import interval
from epicore.presentation.findings import Findings, Quantity
from epicore.presentation.tables import EstimateRow, estimates_table, stored


def risk_ratio_from_odds(t: Counts, frequency: float, level: float) -> Findings:
    estimate = implied_risk_ratio(t, frequency).limits(level).only()
    share = msg("{percent:.6g}%", percent=100 * frequency)
    rows = [EstimateRow(msg("Risk ratio"), estimate, msg("Wald"))]
    reading = msg(
        "If {share} of the population are cases, the risk ratio is {ratio} ({interval}).",
        share=share,
        ratio=Quantity(estimate.value),
        interval=interval(estimate, level),
    )
    return Findings(
        r=stored("rr", estimate),
        tables=(
            estimates_table(
                rows, "risk_ratio", msg("At a disease frequency of {share}", share=share)
            ),
        ),
        notes=(
            note(
                "known-frequency",
                msg(
                    "The risk ratio takes the controls as a sample of the noncases, and the "
                    "disease frequency as known."
                ),
            ),
        ),
        reading=(reading,),
        methods=(
            msg(
                "The risk ratio was derived by Bayes' theorem, at a disease frequency of {share}.",
                share=share,
            ),
        ),
    )
