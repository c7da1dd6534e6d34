"""What `help` says of the stored results and the tables of this family, with their sources."""

from epicore.analyses.command import Outputs


def _power(own: dict[str, str], reference: str) -> Outputs:
    shared = {
        "N* recruit": "The sizes to analyse, in all and by group, and with loss those to recruit",
        "alpha power beta loss": "The error rates, the power and the share lost",
        "delta": "The effect",
        "continuity nfractional onesided converged": "1 or 0",
    }
    return Outputs(
        shared | own,
        {
            "power": "A row for each scenario",
            "methods": "With allmethods, the sizes by other formulas",
        },
        reference,
    )


def _stata(entry: str) -> str:
    return f"StataCorp, Power, Precision, and Sample-Size Reference Manual, power {entry}."


COVERAGEI = Outputs(
    {
        "or": "The true odds ratio",
        "exact midp cornfield cornfield_corrected woolf testbased": "The coverage of each interval",
    },
    {"coverage": "The same, for each interval"},
    "Gart (1979), Statistical analyses of the relative risk.",
)
CMH = _power(
    {
        "oratio p1_*": "The odds ratio, and each stratum's proportion",
        "G*": "The sizes of the groups",
    },
    _stata("cmh"),
)
MCC = _power(
    {
        "oratio p0 p1 corr": "The odds ratio, the shares exposed and their correlation",
        "M F_M": "The controls for each case, and the size against a 1:1 design",
    },
    "Dupont (1988), Biometrics 44:1157.",
)
PAIRED = _power(
    {
        "p12 p21 prdiscordant": "The discordant proportions",
        "pmarg1 pmarg2 corr": "The marginal proportions and their correlation",
    },
    _stata("pairedproportions"),
)
SURVEY = _power(
    {
        "p precision level": "The prevalence, and the half-width of its interval",
        "deff K M population": "The design",
    },
    "Lwanga and Lemeshow (1991), Sample Size Determination in Health Studies.",
)
TREND = _power({"p? x?": "The risk and the score of each group"}, _stata("trend"))
PROPORTIONS = _power(
    {
        "p1 p2 diff rrisk oratio": "The proportions and the effect",
        "nratio* alpha_a": "The ratio of the groups, and what is attained",
        "K? M? kratio mratio rho": "The clusters",
    },
    _stata("twoproportions"),
)
RATES = _power(
    {
        "r1 r2 irr diff null": "The rates and the effect",
        "nratio* followup": "The ratio of the groups, and each person's time",
        "E1 E2": "The expected events",
    },
    "Smith, Morrow and Ross (2015), Field Trials of Health Interventions, chapter 5.",
)
TWO_MEANS = Outputs(
    {
        "N N1 N2 N_a nratio nratio_a": "The sizes and their ratio",
        "alpha power beta": "The test's errors",
        "delta m1 m2 diff sd sd1 sd2": "The difference, the means and their SDs",
        "onesided nfractional converged": "1 or 0",
    },
    {"power": "A row for each design"},
    "Julious (2010), Sample Sizes for Clinical Trials, chapter 3.",
)
