"""The E-value of a ratio, in a table and in words, alone or added to another result."""

import math
from dataclasses import dataclass, replace

from epicore.errors import InputError
from epicore.messages import Message, Note, msg, note, sentences, warning
from epicore.methods.evalue import e_value, nearer_limit
from epicore.methods.tables import Estimate
from epicore.presentation.findings import Findings, Kind, Quantity, Table
from epicore.presentation.tables import table
from epicore.syntax.declaration import Option, Request
from epicore.syntax.kinds import FLAG

EVALUE = Option(
    "evalue",
    FLAG,
    msg("Add the E-value"),
    msg("How strong an unmeasured confounder would have to be to explain the headline ratio away."),
)
COMMON = Option(
    "common",
    FLAG,
    msg("The outcome is common (above about 15%)"),
    msg("For the E-value, the square root of the odds ratio then stands in for the risk ratio."),
    needs=("evalue",),
)
RARE = Option(
    "rare",
    FLAG,
    msg("The outcome is rare in the population"),
    msg(
        "For the E-value, the odds ratio then stands in for the risk ratio, whatever the share of "
        "cases in the data."
    ),
    needs=("evalue",),
    conflicts=("common",),
)
# VanderWeele and Ding's bound on the risk of an outcome that counts as rare.
_RARE_RISK = 0.15
METHOD = msg("E-values were calculated by the method of VanderWeele and Ding (2017).")
ROWS = (msg("Estimate"), msg("Interval, at its nearest to 1"))


@dataclass(frozen=True)
class Explained:
    """A ratio to be explained away. An odds ratio stands in for a risk ratio."""

    ratio: Estimate
    is_odds: bool
    is_common: bool

    def __post_init__(self) -> None:
        if self.is_common and not self.is_odds:
            raise InputError(
                msg(
                    "Only an odds ratio is converted for a common outcome, and this ratio is not "
                    "one. Leave out the option common."
                )
            )

    @property
    def given(self) -> tuple[float, float]:
        """The estimate, and the point of its interval that is nearest to 1."""
        return self.ratio.value, nearer_limit(self.ratio)

    @property
    def risk_ratios(self) -> list[float]:
        return [math.sqrt(each) if self.is_common else each for each in self.given]

    @property
    def e_values(self) -> list[float]:
        return [e_value(each) for each in self.risk_ratios]

    @property
    def stored(self) -> dict[str, float]:
        return dict(zip(("eval_est", "eval_ci"), self.e_values, strict=True))

    @property
    def table(self) -> Table:
        return table(
            "evalues",
            msg("E-values"),
            {"term": list(ROWS), "ratio": self.risk_ratios, "evalue": self.e_values},
            headings={
                "term": msg("For the"),
                "ratio": msg("Taken as risk ratio"),
                "evalue": msg("E-value"),
            },
        )

    @property
    def sentence(self) -> Message:
        of_estimate, of_limit = self.e_values
        if math.isnan(of_estimate):
            return msg("The ratio cannot be estimated, so it has no E-value.")
        needed = msg(
            "To explain the ratio away, an unmeasured confounder would have to be associated with "
            "both the exposure and the outcome by a risk ratio of {value} (E-value).",
            value=Quantity(of_estimate),
        )
        if of_limit > 1:
            return sentences(
                needed,
                msg(
                    "A risk ratio of {value} would bring its confidence interval to 1.",
                    value=Quantity(of_limit),
                ),
            )
        return sentences(
            needed, msg("Its confidence interval reaches 1 already.") if of_limit == 1 else ""
        )

    @property
    def assumptions(self) -> tuple[Note, ...]:
        if self.is_common:
            return (
                note(
                    "common-outcome",
                    msg(
                        "The outcome was taken as common, so for the E-value the square root of "
                        "the odds ratio stood in for the risk ratio."
                    ),
                ),
            )
        return (
            note(
                "rare-outcome",
                msg(
                    "For the E-value the odds ratio stood in for the risk ratio, which overstates "
                    "it unless the outcome is rare (below about 15%)."
                ),
            ),
        ) * self.is_odds


def with_evalue(
    findings: Findings,
    request: Request,
    *,
    odds: bool = False,
    share_of_cases: float = math.nan,
    is_risk: bool = False,
) -> Findings:
    """Add the E-value of the headline, if it was asked for. `odds` says that is an odds ratio.

    A large `share_of_cases` settles that the outcome is common only if it `is_risk`, as in a
    cohort. Where the design is not known it may be the share that was sampled, and is warned of.
    """
    if not request["evalue"]:
        return findings
    headline = findings.headline
    if headline is None or headline.kind is not Kind.RATIO:
        raise InputError(msg("An E-value needs a ratio, and this result does not lead with one."))
    limits = (math.nan if each is None else each for each in (headline.lower, headline.upper))
    looks_common = (
        odds and share_of_cases > _RARE_RISK and not (request["common"] or request["rare"])
    )
    is_common = bool(request["common"]) or (looks_common and is_risk)
    found = Explained(Estimate(headline.value, *limits), odds, is_common)
    assumptions = found.assumptions
    if looks_common:
        assumptions = (_common_outcome_note(found, share_of_cases),)
    if paper := findings.paper:
        of_estimate, of_limit = map(Quantity, found.e_values)
        said = msg(
            "{measure}: E-value {estimate}, and {limit} for its confidence interval.",
            measure=headline.label,
            estimate=of_estimate,
            limit=of_limit,
        )
        footnotes = (*paper.footnotes, said, *found.assumptions)
        findings = replace(findings, paper=replace(paper, footnotes=footnotes))
    return findings.plus(
        Findings(
            r=found.stored,
            tables=(found.table,),
            notes=assumptions,
            reading=(found.sentence,),
            methods=(METHOD,),
        )
    )


def _common_outcome_note(found: Explained, share: float) -> Note:
    if found.is_common:
        return note(
            "common-outcome",
            msg(
                "With a risk of {share:.0%} the outcome is common, so for the E-value the square "
                "root of the odds ratio stood in for the risk ratio.",
                share=share,
            ),
        )
    return warning(
        "common-outcome",
        msg(
            "The E-value assumes a rare outcome, but {share:.0%} of these people are cases. "
            "Unless they were sampled as cases and controls, the outcome is common and the "
            "E-value is too large. Say whether the outcome is common or rare.",
            share=share,
        ),
    )
