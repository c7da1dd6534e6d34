"""Zelen's (1971) exact test that a ratio is the same in every stratum.

The p-value is the probability, given all margins and the total of exposed cases, of the sets of
tables that are no more probable than the observed set.
"""

from typing import NamedTuple

import numpy as np
import scipy

from epicore.methods.exact.total import TIE, Conditional
from epicore.methods.tables import Floats, distinct, floats, quietly

# Caps on the outcomes in one list, on all those handled, and on the numbers drawn at random.
_LONGEST_LIST = 5_000_000
_MOST_OUTCOMES = 12_000_000
_MOST_DRAWN = 20_000_000
_DRAWS = 100_000
_FEWEST_DRAWS = 2_000
_FEWEST_EFFECTIVE_DRAWS = 30
_SEED = 1971


class Zelen(NamedTuple):
    p: float
    # For a simulated value alone.
    standard_error: float = np.nan
    draws: int = 0


class Outcomes(NamedTuple):
    """What some strata can show, `copies` times over.

    An outcome may stand for several sets of tables with one total and one log probability
    (`score`) each, and `probability` is then that of them all.
    """

    total: Floats
    score: Floats
    probability: Floats
    copies: int = 1


@quietly
def zelen_test(conditional: Conditional) -> Zelen | None:
    """Enumerated where that is quick, else simulated; None where even that is too much."""
    cells = conditional.cells
    if len(cells) < 2:
        return Zelen(np.nan)
    if conditional.observed in (0, conditional.highest):
        return Zelen(1.0)
    if len(conditional.lowest) * _FEWEST_DRAWS > _MOST_DRAWN:
        return None
    centred = conditional.centred
    to_centre = cells.moves_to_centre(centred.log_ratio)
    deficit = float(cells.shifted(to_centre).log_weight_of(-to_centre, centred.log_ratio).sum())
    parts = _parts(conditional, deficit)
    bound = deficit + TIE
    p = _enumerated(parts, conditional.observed, bound)
    return _simulated(parts, conditional.observed, bound) if p is None else Zelen(p)


def _parts(conditional: Conditional, deficit: float) -> list[Outcomes]:
    """Scores are relative to each stratum's centre. The widest part comes last."""
    centred, parts = conditional.centred, []
    # Tables far less probable than the whole observed set add nothing to the p-value.
    floor = max(deficit, -100) - 25
    for strata, moves, rows, log_centre in centred.batches:
        for stratum, row, scores in zip(
            strata, rows, np.log(rows) - log_centre[:, None], strict=True
        ):
            kept = scores > floor
            totals = moves[kept] + centred.centres[stratum]
            part = Outcomes(totals, scores[kept], row[kept], int(centred.copies[stratum]))
            parts.append(_binomial(part) if len(totals) == 2 and part.copies > 1 else part)
    return sorted(parts, key=lambda part: len(part.total))


def _binomial(part: Outcomes) -> Outcomes:
    """Copies of a stratum that allows only two tables, as one part."""
    n = part.copies
    high = np.arange(n + 1.0)
    counts = np.stack([n - high, high], axis=1)
    probability = scipy.stats.binom.pmf(high, n, part.probability[1])
    kept = probability > 1e-30
    return Outcomes(counts[kept] @ part.total, counts[kept] @ part.score, probability[kept])


def _enumerated(parts: list[Outcomes], observed: float, bound: float) -> float | None:
    """Lists the outcomes of two halves of the strata, and joins them by sorting."""
    halves = [Outcomes(floats(0), floats(0), floats(1))] * 2
    handled = 0
    for part in reversed(parts):
        for _ in range(part.copies):
            shorter, longer = sorted(halves, key=lambda half: len(half.total))
            size = len(shorter.total) * len(part.total)
            handled += size + 1000
            if size > _LONGEST_LIST or handled > _MOST_OUTCOMES:
                return None
            halves = [_joined(shorter, part), longer]
    left, right = halves
    extreme = every = 0.0
    for total in np.unique(left.total):
        mine = slice(*np.searchsorted(left.total, [total, total + 1]))
        theirs = slice(*np.searchsorted(right.total, [observed - total, observed - total + 1]))
        cumulative = np.append(0, np.cumsum(right.probability[theirs]))
        reached = np.searchsorted(right.score[theirs], bound - left.score[mine], side="right")
        extreme += left.probability[mine] @ cumulative[reached]
        every += left.probability[mine].sum() * cumulative[-1]
    return min(float(extreme / every), 1.0)


def _joined(one: Outcomes, other: Outcomes) -> Outcomes:
    """Sorted by total and then by score, with equal outcomes merged."""
    total = np.add.outer(other.total, one.total).ravel()
    score = np.add.outer(other.score, one.score).ravel()
    probability = np.multiply.outer(other.probability, one.probability).ravel()
    first, places = distinct(np.rint(score * 1e10), total)
    return Outcomes(total[first], score[first], floats(np.bincount(places, probability)))


def _simulated(parts: list[Outcomes], observed: float, bound: float) -> Zelen | None:
    """Draws all strata but the widest, which takes the rest of the total and weights the draw."""
    *others, widest = parts
    others.append(widest._replace(copies=widest.copies - 1))
    cost = sum(min(part.copies, len(part.total)) for part in others)
    draws = min(_DRAWS, _MOST_DRAWN // max(cost, 1))
    if draws < _FEWEST_DRAWS:
        return None
    random = np.random.default_rng(_SEED)
    total, score = np.zeros(draws), np.zeros(draws)
    for part in others:
        shares = part.probability / part.probability.sum()
        if part.copies > len(shares):
            counts = random.multinomial(part.copies, shares, draws)
            total, score = total + counts @ part.total, score + counts @ part.score
        else:
            for _ in range(part.copies):
                drawn = random.choice(len(shares), draws, p=shares)
                total, score = total + part.total[drawn], score + part.score[drawn]
    rest = (observed - total - widest.total[0]).astype(np.intp)
    possible = (rest >= 0) & (rest < len(widest.total))
    weights = widest.probability[rest[possible]]
    is_extreme = score[possible] + widest.score[rest[possible]] <= bound
    effective = weights.sum() ** 2 / (weights**2).sum()
    if not effective >= _FEWEST_EFFECTIVE_DRAWS:
        return None
    # The observed set counts as one more draw, so that a simulated p-value is never 0.
    p = (effective * weights[is_extreme].sum() / weights.sum() + 1) / (effective + 1)
    return Zelen(
        float(p), float(np.sqrt(((weights * (is_extreme - p)) ** 2).sum()) / weights.sum()), draws
    )
