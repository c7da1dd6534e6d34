"""The standard populations, and how a study's age bands are matched to one."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from epicore.dataset.categories import folded, plain
from epicore.errors import InputError
from epicore.messages import Message, Note, as_label, listed, msg, note, quoted, sentences, warning
from epicore.methods.tables import Floats, floats

_WIDTH = 5


class Standard(NamedTuple):
    """Weights for five-year bands from birth. The last band is open."""

    title: Message
    # The same within a sentence.
    name: Message
    weights: tuple[int, ...]


# fmt: off
STANDARDS = {
    # As SEER rescaled it, since the WHO's own percentages add up to 100.035.
    "who": Standard(
        msg("WHO world standard population (2000–2025)"),
        msg("the WHO world standard population (2000–2025)"),
        (
            88569, 86870, 85970, 84670, 82171, 79272, 76073, 71475, 65877, 60379, 53681,
            45484, 37187, 29590, 22092, 15195, 9097, 4398, 1500, 400, 50,
        ),
    ),
    "esp2013": Standard(
        msg("European standard population (2013)"),
        msg("the European standard population (2013)"),
        (
            5000, 5500, 5500, 5500, 6000, 6000, 6500, 7000, 7000, 7000, 7000,
            6500, 6000, 5500, 5000, 4000, 2500, 1500, 1000,
        ),
    ),
    "segi": Standard(
        msg("Segi world standard population (1960)"),
        msg("the Segi world standard population (1960)"),
        (
            12000, 10000, 9000, 9000, 8000, 8000, 6000, 6000, 6000, 6000, 5000,
            4000, 4000, 3000, 2000, 1000, 500, 500,
        ),
    ),
    "us2000": Standard(
        msg("US standard population (2000)"),
        msg("the US standard population (2000)"),
        (
            69135, 72533, 73032, 72169, 66478, 64529, 71044, 80762, 81851, 72118, 62716,
            48454, 38793, 34264, 31773, 26999, 17842, 15508,
        ),
    ),
}
# fmt: on

_AGE = r"(\d{1,3}(?:\.\d{1,3})?)"
_FILLER = re.compile(r"(?<![a-z])(?:aged?|ages|years?|yrs?|y|old|of|ans|años|anos|jahre)\b\.?")
_TO = r"(?:[-‐‑–—−_]|to)"
# Each form, and the ages from which and up to which it runs. A bare number's end is not yet known.
_FORMS = (
    (rf"{_AGE}{_TO}(?:<|under){_AGE}", lambda low, high: (low, high)),
    (rf"\[{_AGE},{_AGE}\)", lambda low, high: (low, high)),
    (rf"{_AGE}{_TO}{_AGE}", lambda low, high: (low, high + 1)),
    (rf"(?:<|under|below|lessthan){_AGE}", lambda high: (0, high)),
    (rf"(?:<=|≤){_AGE}", lambda high: (0, high + 1)),
    (rf"{_AGE}(?:and|or|&)(?:under|below|less|younger)", lambda high: (0, high + 1)),
    (rf"{_AGE}(?:\+|plus|(?:and|or|&)(?:over|above|older|more|up))", lambda low: (low, math.inf)),
    (rf"(?:>=|≥){_AGE}", lambda low: (low, math.inf)),
    (rf"(?:>|over|above){_AGE}", lambda low: (low + 1, math.inf)),
    (_AGE, lambda low: (low, math.nan)),
)


class Band(NamedTuple):
    """The ages from `low` up to, but not including, `high`."""

    low: float
    high: float
    label: str = ""

    @property
    def ages(self) -> str:
        if math.isinf(self.high):
            return f"{plain(self.low)}+"
        if self.low % 1 or self.high % 1:
            return as_label(msg("{start} to <{end}", start=plain(self.low), end=plain(self.high)))
        return "–".join(dict.fromkeys(map(plain, (self.low, self.high - 1))))


@dataclass(frozen=True, eq=False)
class Matched:
    """The strata that a standard makes of some bands, youngest first."""

    # For each band as it was given, its stratum.
    places: NDArray[np.intp]
    labels: list[str]
    weights: Floats
    notes: list[Note]
    # The ages covered, such as "35–64". Empty if that is all of them.
    truncated_to: str


def match_ages(labels: Sequence[str], standard: Standard) -> Matched:
    bands = _read_bands(labels)
    edges = [*range(0, _WIDTH * len(standard.weights), _WIDTH), math.inf]
    _check_fit(bands, edges, standard)
    firsts = [min(int(band.low // _WIDTH), len(edges) - 2) for band in bands]
    starts, places = np.unique(firsts, return_inverse=True)
    spans = list(pairwise([*starts.tolist(), edges.index(bands[-1].high)]))
    strata = [Band(edges[start], edges[end]).ages for start, end in spans]
    read = (msg("{label} as {ages}", label=quoted(band.label), ages=band.ages) for band in bands)
    notes = [note("ages-read", msg("The ages were read: {read}.", read=listed(read, most=25)))]
    if pooled := [strata[at] for at in np.flatnonzero(np.bincount(places) > 1)]:
        notes.append(
            note(
                "bands-pooled",
                msg(
                    "Bands were pooled to make the standard's {pooled}.",
                    pooled=listed(pooled, most=25),
                ),
            )
        )
    covered = Band(bands[0].low, bands[-1].high)
    ages = covered.ages if covered.low > 0 or math.isfinite(covered.high) else ""
    if ages:
        notes.append(
            warning(
                "truncated-rate",
                msg(
                    "The rate is truncated: it is for ages {ages} only, and cannot be compared "
                    "with rates for all ages.",
                    ages=ages,
                ),
            )
        )
    place_of = {band.label: place for band, place in zip(bands, places, strict=True)}
    weights = floats([sum(standard.weights[start:end]) for start, end in spans])
    return Matched(np.array([place_of[label] for label in labels]), strata, weights, notes, ages)


def _read_bands(labels: Sequence[str]) -> list[Band]:
    """Youngest first, each starting where the last ends."""
    bands = sorted(map(_read_band, labels), key=lambda band: band.low)
    for at, following in enumerate([*(band.low for band in bands[1:]), math.inf]):
        if math.isnan(bands[at].high):
            bands[at] = bands[at]._replace(high=following)
    for band, after in pairwise(bands):
        said = {"one": quoted(band.label), "other": quoted(after.label)}
        if band.high > after.low or band.low == after.low:
            raise InputError(
                msg(
                    "The bands {one} and {other} overlap from age {age}. Correct one of them.",
                    age=after.low,
                    **said,
                )
            )
        if band.high < after.low:
            raise InputError(
                msg(
                    "The bands {one} and {other} leave a gap from age {age}. Add the missing "
                    "band, even if it has no cases.",
                    age=band.high,
                    **said,
                )
            )
    return bands


def _read_band(label: str) -> Band:
    text = _FILLER.sub("", folded(label)).replace(" ", "")
    for pattern, ends in _FORMS:
        if match := re.fullmatch(pattern, text):
            low, high = ends(*map(float, match.groups()))
            if not high <= low:
                return Band(float(low), float(high), label)
    raise InputError(
        msg(
            "{label} cannot be read as a band of ages in years, such as <5, 15-24 or 85+. Correct "
            "it, or declare it missing.",
            label=quoted(label),
        )
    )


def _check_fit(bands: Sequence[Band], edges: Sequence[float], standard: Standard) -> None:
    own = msg(
        "The bands of {standard} are 0–4, 5–9 and so on to {last}+. Regroup the ages, or give "
        "weights of your own.",
        standard=standard.name,
        last=edges[-2],
    )
    for band in bands:
        is_whole = band.low in edges and band.high in edges
        if not is_whole and any(band.low < edge < band.high for edge in edges):
            raise InputError(
                sentences(
                    msg(
                        "The band {label}, read as ages {ages}, does not fit the standard.",
                        label=quoted(band.label),
                        ages=band.ages,
                    ),
                    own,
                )
            )
    for band, end in ((bands[0], bands[0].low), (bands[-1], bands[-1].high)):
        if end not in edges:
            raise InputError(
                sentences(
                    msg(
                        "The band {label}, read as ages {ages}, starts or ends partway through a "
                        "band of the standard.",
                        label=quoted(band.label),
                        ages=band.ages,
                    ),
                    own,
                )
            )
