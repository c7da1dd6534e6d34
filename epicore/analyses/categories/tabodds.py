"""tabodds: the odds in each category of an exposure, or their ratios to a reference category."""

from dataclasses import dataclass, replace

import numpy as np

from epicore.analyses.categories import outputs
from epicore.analyses.categories.category_tables import (
    REFERENCE_METHOD,
    category_chart,
    category_paper,
    category_table,
    score_column,
    zero_notes,
)
from epicore.analyses.command import Analysis
from epicore.analyses.common.measures import CORNFIELD, WOOLF
from epicore.analyses.common.outcome import read_outcome
from epicore.dataset import limits
from epicore.dataset.categories import categories_of_numbers
from epicore.dataset.levels import Levels, order_levels
from epicore.dataset.records import Records
from epicore.dataset.side_names import name_side
from epicore.dataset.strata import Strata, paired, stratify
from epicore.errors import InputError
from epicore.messages import joined, listed, msg, note, option, quoted, sentences
from epicore.methods import score
from epicore.methods.tables import Counts, Estimate, Estimates, Floats, chi_squared, floats
from epicore.presentation.comparisons import (
    Frequency,
    adjusted_for,
    between_groups,
    interval,
    per_unit,
)
from epicore.presentation.findings import Findings, Headline, Kind, Quantity
from epicore.presentation.group_names import Group, GroupRole, Groups, among_level, name_groups
from epicore.presentation.plots import Forest
from epicore.presentation.tables import TestRow, stored, tests_table
from epicore.presentation.trend import order_notes, trend_unit
from epicore.syntax import options
from epicore.syntax.declaration import QUALIFIERS, Option, Request, argument
from epicore.syntax.kinds import FLAG, VARIABLE, VARIABLES, Values

_RATIO_OPTIONS = ("or", "adjust", "base", "woolf", "cornfield")
_ODDS_METHOD = msg("Confidence intervals for the odds were Wald intervals, on the log scale.")


@dataclass(frozen=True, eq=False)
class Cells:
    """Cases and controls in each combination of stratum and level that occurs."""

    stratum: score.Groups
    level: score.Groups
    cases: Floats
    controls: Floats

    def by_level(self) -> tuple[Floats, Floats]:
        return floats(np.bincount(self.level, self.cases)), floats(
            np.bincount(self.level, self.controls)
        )

    def against(self, base: int, strata: int) -> Counts:
        """Each cell as the exposed of a table whose unexposed are its stratum's base level."""
        is_base = self.level == base
        b, d = (np.bincount(self.stratum, x * is_base, strata) for x in (self.cases, self.controls))
        return Counts.of(self.cases, b[self.stratum], self.controls, d[self.stratum])


def analyse(request: Request, records: Records) -> Findings:
    if not request["exposure"]:
        return _overall_odds(request, records)
    exposure = records.data.variable(request["exposure"])
    adjust = records.data.expand(request["adjust"] or ())
    outcome = read_outcome(request, records, exposure, *adjust)
    if (count := len(records.present(exposure))) > limits.CATEGORIES:
        raise InputError(
            msg(
                "{name} has {number} categories, past the limit of {categories}. Cut it into "
                "bands first.",
                name=quoted(exposure.name),
                number=count,
                categories=limits.CATEGORIES,
            )
        )
    levels = order_levels(records, exposure, request["levels"], request["scores"])
    strata = stratify(records, adjust)
    joint = categories_of_numbers(
        paired(strata.codes, strata.count, levels.codes(records), len(levels)), {}
    )
    cases, total = (floats(np.bincount(joint.codes, x)) for x in outcome.amounts(records))
    cells = Cells(joint.values // len(levels), joint.values % len(levels), cases, total - cases)
    groups = name_groups(request, outcome.coding, noncases=GroupRole.CONTROLS)
    wants_ratios = any(request[name] for name in _RATIO_OPTIONS)
    if wants_ratios:
        base = _base(request, levels, records)
        findings = _odds_ratios(request, cells, levels, strata, groups, base)
    else:
        findings = _odds(request, cells, levels, groups)
    if request["graph"] and request["ciplot"]:
        records.note(
            note(
                "idle-option",
                msg("Both graph and ciplot were given. There is one plot, and it has intervals."),
            )
        )
    findings = _with_tests(findings, cells, levels, strata, groups, request["level"])
    return replace(
        findings,
        paper=category_paper(
            findings, groups, levels.column, strata.names, shows_trend=levels.is_order_known
        ),
    )


def _overall_odds(request: Request, records: Records) -> Findings:
    outcome = read_outcome(request, records)
    cases, total = (floats(amounts.sum()) for amounts in outcome.amounts(records))
    odds = score.odds(cases, total - cases).limits(request["level"])
    groups = name_groups(request, outcome.coding, noncases=GroupRole.CONTROLS)
    overall = odds.only()
    reading = msg(
        "The odds of {outcome} were {odds} ({interval}).",
        outcome=groups.cases.outcome,
        odds=Quantity(overall.value),
        interval=interval(overall, request["level"]),
    )
    findings = Findings(
        msg("Odds"),
        stored("odds", overall),
        (category_table(msg("Odds"), "", [msg("All")], cases, total - cases, groups, odds, {}),),
        zero_notes([msg("All")], cases, total - cases),
        Headline(msg("Odds"), *overall),
        (reading,),
        (Forest(msg("Odds"), msg("Odds"), [msg("All")], *odds),),
        (_ODDS_METHOD,),
    )
    return replace(findings, paper=category_paper(findings, groups, None, ""))


def _odds(request: Request, cells: Cells, levels: Levels, groups: Groups) -> Findings:
    cases, controls = cells.by_level()
    odds = score.odds(cases, controls).limits(request["level"])
    labels, title = levels.labels, levels.column.title
    last = Estimate(*(float(part[-1]) for part in odds))
    reading = msg(
        "The odds of {outcome} were {first} {in_first}, and {last} {in_last}.",
        outcome=groups.cases.outcome,
        first=Quantity(odds.value[0]),
        last=Quantity(last.value),
        in_first=among_level(title, labels[0]),
        in_last=among_level(title, labels[-1]),
    )
    return Findings(
        msg("Odds by category"),
        {},
        (
            category_table(
                msg("Odds"), title, labels, cases, controls, groups, odds, score_column(levels)
            ),
        ),
        zero_notes(labels, cases, controls),
        None,
        (reading,),
        (category_chart(request, msg("Odds"), levels, odds),),
        (_ODDS_METHOD,),
    )


def _odds_ratios(
    request: Request, cells: Cells, levels: Levels, strata: Strata, groups: Groups, base: int
) -> Findings:
    level = request["level"]
    pairs = cells.against(base, strata.count)
    sums = score.two_level_score(pairs).summed(cells.level, len(levels))
    if request["woolf"] or request["cornfield"]:
        chosen = WOOLF if request["woolf"] else CORNFIELD
        found, method, described = chosen.limits(pairs, level), chosen.name, chosen.description
    else:
        found, method, described = (
            sums.odds_ratio.limits(level),
            msg("Score"),
            msg("based on the score variance"),
        )
    is_base = np.arange(len(levels)) == base
    ratios = Estimates(
        *(np.where(is_base, x, part) for x, part in zip(Estimate(1.0), found, strict=True))
    )
    labels, title = levels.labels, levels.column.title
    extra = {
        "statistic": np.where(is_base, np.nan, sums.statistic),
        "p": np.where(is_base, np.nan, sums.p),
        **score_column(levels),
        "method": [REFERENCE_METHOD if each else method for each in is_base],
    }
    name = msg("Adjusted odds ratio") if strata.columns else msg("Odds ratio")
    shown = len(levels) - 1 if base < len(levels) - 1 else 0
    estimate = Estimate(*(float(part[shown]) for part in ratios))
    compared = replace(
        groups,
        exposed=Group(GroupRole.EXPOSED, side=name_side(levels.column, levels.members[[shown]])),
        unexposed=Group(
            GroupRole.UNEXPOSED, side=name_side(levels.column, levels.members[[base]], is_yes=False)
        ),
    )
    cases, controls = cells.by_level()
    notes = [
        note("reference", msg("The reference category is {labels}.", labels=quoted(labels[base]))),
        *zero_notes(labels, cases, controls),
    ]
    if (lacking := np.isnan(ratios.lower) & ~is_base).any():
        names = listed(quoted(labels[at]) for at in np.flatnonzero(lacking))
        notes.append(
            note(
                "zero-cell",
                msg(
                    "Zeros in the comparison with the reference leave no confidence interval for "
                    "{names}.",
                    names=names,
                ),
            )
        )
    how = (
        msg(
            "Odds ratios against the reference category were combined across strata by the "
            "Mantel–Haenszel method."
        )
        if strata.columns
        else msg("Odds ratios were calculated against the reference category.")
    )
    return Findings(
        msg("Adjusted odds ratios by category")
        if strata.columns
        else msg("Odds ratios by category"),
        {},
        (category_table(name, title, labels, cases, controls, groups, ratios, extra),),
        tuple(notes),
        Headline(
            msg(
                "{name}, {labels} against {other}",
                name=name,
                labels=labels[shown],
                other=labels[base],
            ),
            *estimate,
        ),
        (
            between_groups(
                Frequency.ODDS, compared, estimate, level, adjustment=adjusted_for(strata.names)
            ),
        ),
        (replace(category_chart(request, name, levels, ratios), log_y=True, reference_y=1.0),),
        (sentences(how, msg("Method for the confidence intervals: {method}.", method=described)),),
    )


def _base(request: Request, levels: Levels, records: Records) -> int:
    """base() counts categories from 1, as in Stata; text in quotes names one."""
    if not request["base"]:
        return levels.reference(records)
    (base,) = request["base"]
    if isinstance(base, str):
        return levels.position(base, "base")
    if not (base.is_integer() and 1 <= base <= len(levels)):
        raise InputError(
            msg(
                "{base_option} is a category's position, from 1 to {number}, not {base:g}. To "
                'name a category, put it in quotes: base("{labels}").',
                base_option=option("base"),
                number=len(levels),
                base=base,
                labels=levels.labels[0],
            )
        )
    return int(base) - 1


def _with_tests(
    findings: Findings, cells: Cells, levels: Levels, strata: Strata, groups: Groups, level: float
) -> Findings:
    rows, r, methods = [], {}, []
    if not strata.columns:
        equal = score.equal_odds_test(*cells.by_level())
        rows.append(TestRow(msg("Homogeneity (equal odds)"), equal, msg("Score")))
        r = {"chi2_hom": equal.statistic, "p_hom": equal.p, "df_hom": equal.df}
        methods.append(msg("Equality of the odds was tested with a score test."))
    if levels.scores is None:
        trend = chi_squared(np.nan)
    else:
        sizes = cells.cases + cells.controls
        scores = levels.scores[cells.level]
        sums = score.trend_score(cells.stratum, strata.count, scores, cells.cases, sizes)
        trend = sums.test()
        if len(levels) > 2 and levels.is_order_known and trend.p >= 0:
            step = sums.summed().odds_ratio.limits(level).only()
            findings = _led_by_trend(findings, step, trend.p, groups, levels, strata, level)
        methods.append(msg("Trend in the log odds was tested with a score test."))
    if findings.headline is None:
        label = msg("p for a difference between the categories")
        findings = replace(findings, headline=Headline(label, r["p_hom"], kind=Kind.P))
    rows.append(TestRow(msg("Trend of odds"), trend, msg("Score")))
    notes = [levels.note, *order_notes(levels)]
    if levels.scores is not None and np.isnan(trend.statistic):
        notes.append(
            note(
                "no-test",
                msg("The tests need cases, controls and two or more scores within a stratum."),
            )
        )
    return replace(
        findings,
        r=r | {"chi2_tr": trend.statistic, "p_trend": trend.p},
        tables=(*findings.tables, tests_table(rows)),
        notes=(*findings.notes, *notes),
        methods=(*findings.methods, *methods),
    )


def _led_by_trend(
    findings: Findings,
    step: Estimate,
    p: float,
    groups: Groups,
    levels: Levels,
    strata: Strata,
    level: float,
) -> Findings:
    unit = trend_unit(levels)
    adjustment = joined(
        [adjusted_for(strata.names), msg("{p} for trend", p=Quantity(p, Kind.P))], "; "
    )
    reading = per_unit(Frequency.ODDS, groups.cases.outcome, unit.increase, step, level, adjustment)
    said = note(
        "trend-approximation",
        msg(
            "The odds ratio for the trend is the score approximation of mhodds, for one unit of "
            "score."
        ),
    )
    return replace(
        findings,
        headline=Headline(msg("Trend: odds ratio {per_unit}", per_unit=unit.label), *step),
        reading=(reading, *findings.reading),
        notes=(*findings.notes, said),
    )


_OF_EXPOSURE = (
    Option(
        "or",
        FLAG,
        msg("Odds ratios"),
        msg("Each category against the reference, in place of odds."),
    ),
    Option(
        "adjust",
        VARIABLES,
        msg("Adjust for"),
        msg("Mantel–Haenszel odds ratios across these."),
        short="a",
    ),
    Option(
        "base",
        Values(count=1),
        msg("Reference category"),
        msg("Its position, or its name in quotes."),
    ),
    replace(options.CORNFIELD, conflicts=("woolf", "adjust")),
    replace(options.WOOLF, conflicts=("adjust",)),
    Option("graph", FLAG, msg("Plot without intervals"), short="g"),
    Option("ciplot", FLAG, msg("Plot with intervals"), msg("The default."), short="ci"),
    *options.LEVELS,
)
TABODDS = Analysis(
    "tabodds",
    (
        options.CASE,
        argument(
            "exposure", VARIABLE, msg("Exposure"), msg("A column of categories."), required=False
        ),
    ),
    (
        *QUALIFIERS,
        options.BINOMIAL,
        *(replace(option, needs=("exposure",)) for option in _OF_EXPOSURE),
        options.LEVEL,
        *options.OUTCOME_CODING,
    ),
    analyse,
    doc="""Tabulate the odds, or odds ratios, by category of an exposure, and test for trend.

    >>> study = epicore.sample("esophageal")
    >>> round(epicore.tabodds(study, "case", "alcohol", fweight="count").r["chi2_tr"], 2)
    152.97
    """,
    example="sysuse esophageal\ntabodds case alcohol [fw=count], adjust(age)",
    rows_are_people=True,
    outputs=outputs.TABODDS,
)
