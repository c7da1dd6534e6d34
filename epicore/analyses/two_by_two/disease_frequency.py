"""prevalence(): the risk ratio that a case–control table implies."""

from epicore.methods.rare_disease import implied_risk_ratio
from epicore.methods.tables import Counts
from epicore.presentation import sentences
from epicore.presentation.findings import Findings, Quantity
from epicore.presentation.tables import EstimateRow, estimates_table, stored


def risk_ratio_from_odds(t: Counts, frequency: float, level: float) -> Findings:
    estimate = implied_risk_ratio(t, frequency).limits(level).only()
    share = f"{100 * frequency:.6g}%"
    rows = [EstimateRow("Risk ratio", estimate, "Wald")]
    reading = (
        f"If {share} of the population are cases, the risk ratio is ",
        Quantity(estimate.value),
    )
    return Findings(
        r=stored("rr", estimate),
        tables=(estimates_table(rows, "risk_ratio", f"At a disease frequency of {share}"),),
        notes=(
            "The risk ratio takes the controls as a sample of the noncases, and the disease "
            "frequency as known.",
        ),
        reading=((*reading, *sentences.interval(estimate, level), "."),),
        methods=(
            f"The risk ratio was derived by Bayes' theorem, at a disease frequency of {share}.",
        ),
    )
