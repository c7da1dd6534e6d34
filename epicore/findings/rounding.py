"""Rounding numbers for people. Nothing else in the library rounds."""

import math
from dataclasses import dataclass

from epicore.data.categories import plain
from epicore.errors import InputError, listed, quoted
from epicore.findings import Headline, Kind, Quantity, Sentence, has_width

NOT_ESTIMABLE = "–"
# The ways that journals write things, each with an example.
STYLES = {
    "interval_style": {"dash": "0.76–2.88", "to": "0.76 to 2.88", "comma": "0.76, 2.88"},
    "decimal_mark": {".": "1.48", ",": "1,48", "·": "1·48"},
    "p_style": {"short": "0.73 and 0.004", "three": "0.731 and 0.004", "bare": ".73 and .004"},
}


def width_of(lower: float, upper: float) -> float:
    """The gap between two limits that rounding must not close; infinite if there is none."""
    return float(upper) - float(lower) if has_width(lower, upper) else math.inf


def decimals_to_part(width: float) -> float:
    """The decimals at which a gap spans two units of the last digit: 1.001 (0.999 to 1.003)."""
    return (
        math.ceil(math.log10(2) - math.log10(width) - 1e-9) if 0 < width < math.inf else -math.inf
    )


def _significant(value: float, width: float, least: int) -> int:
    if not value or math.isinf(value):
        return least
    before = math.floor(math.log10(abs(value))) + 1
    return int(min(max(least, before + decimals_to_part(width)), 15))


@dataclass(frozen=True)
class Display:
    """Ratios get `digits` decimals and proportions one more. Rates are shown per `rate_unit`."""

    digits: int = 2
    rate_unit: int = 1000
    # The styles of intervals and p-values are for paper tables alone.
    interval_style: str = "dash"
    decimal_mark: str = "."
    p_style: str = "short"
    # Whether the full tables, the notes and the commands follow the paper tables.
    appendix: bool = True

    def __post_init__(self) -> None:
        for name, choices in STYLES.items():
            if not isinstance(style := getattr(self, name), str) or style not in choices:
                known = listed(map(quoted, choices), joiner="or")
                raise InputError(f"{name} must be {known}, not {quoted(style)}.")
        if not isinstance(self.appendix, bool):
            raise InputError(f"appendix must be True or False, not {quoted(self.appendix)}.")
        if type(self.digits) is not int or not 1 <= self.digits <= 8:
            raise InputError(
                f"The number of digits must be from 1 to 8, not {quoted(self.digits)}."
            )
        if type(self.rate_unit) is not int or not 1 <= self.rate_unit <= 10**9:
            raise InputError(
                "The unit for rates must be a whole number such as 1000, not "
                f"{quoted(self.rate_unit)}."
            )

    def scale(self, kind: Kind) -> int:
        return self.rate_unit if kind is Kind.RATE else 1

    def unit(self, kind: Kind) -> str:
        """What follows a number or a heading of this kind, with a leading space."""
        return self._marked(f" per {self.rate_unit:,}") if self.scale(kind) > 1 else ""

    def _marked(self, text: str) -> str:
        """Beside a decimal comma, thousands are set apart by a narrow space."""
        text = text.replace(",", "\u202f") if self.decimal_mark == "," else text
        return text.replace(".", self.decimal_mark)

    def decimals(self, value: float, kind: Kind) -> int:
        """For a finite value, already scaled. Small values get more, so as not to show as 0."""
        if kind is Kind.COUNT or (kind is Kind.AMOUNT and value.is_integer()):
            return 0
        if kind is Kind.P:
            return max(self.digits, 4)
        if kind is Kind.AMOUNT and len(typed := f"{abs(value):.12g}") <= 7 and "e" not in typed:
            return len(typed.partition(".")[2])
        if kind is Kind.STATISTIC or abs(value) < 1e-14:
            return self.digits + (kind is Kind.PROPORTION)
        significant = self.digits + 2 * (kind is Kind.COEFFICIENT)
        return max(
            self.digits + (kind is Kind.PROPORTION),
            significant - 1 - math.floor(math.log10(abs(value))),
        )

    def number(self, value: float, kind: Kind, width: float = math.inf) -> str:
        """With more digits if two numbers `width` apart would otherwise look alike."""
        if kind is Kind.PERCENT and math.isfinite(value):
            return self._percent(100 * float(value), 100 * width)
        value, width = float(value) * self.scale(kind), width * self.scale(kind)
        if math.isnan(value):
            return NOT_ESTIMABLE
        if math.isinf(value):
            return "∞" if value > 0 else "−∞"
        decimals = self.decimals(value, kind)
        if kind is Kind.P and value < 10**-decimals:
            return self._marked(f"<{10**-decimals:.{decimals}f}")
        is_extreme = decimals > self.digits + 6 or abs(value) >= (1e13 if decimals == 0 else 1e7)
        if is_extreme:
            text = f"{value:.{_significant(value, width, self.digits + 1) - 1}e}"
        else:
            text = f"{value:z,.{int(max(decimals, min(decimals_to_part(width), 15)))}f}"
        return self._marked(text.replace("-", "−"))

    def _percent(self, value: float, width: float) -> str:
        """With more digits where it would else pass for none or for all."""
        edge = min(abs(value), abs(100 - value))
        least = math.ceil(-math.log10(edge)) if 1e-9 < edge < 0.1 else 1
        decimals = int(max(self.digits - 1, least, min(decimals_to_part(width), 15)))
        return self._marked(f"{value:z,.{decimals}f}%".replace("-", "−"))

    def paper_estimate(self, value: float, lower: float, upper: float, kind: Kind) -> str:
        joint = {"dash": "–", "to": " to ", "comma": "; " if self.decimal_mark == "," else ", "}
        # A dash beside a minus sign is misread.
        is_signed = self.interval_style == "dash" and not (lower >= 0 and upper >= 0)
        text = self.estimate(value, lower, upper, kind)
        return text if is_signed else text.replace(" to ", joint[self.interval_style])

    def paper_p(self, p: float) -> str:
        if math.isnan(p):
            return NOT_ESTIMABLE
        decimals = 3 if p < 0.1 or self.p_style == "three" else 2
        text = "<0.001" if p < 0.001 else f"{p:.{decimals}f}"
        text = f">0.{'9' * decimals}" if text.startswith("1") else text
        return self._marked(text.replace("0.", ".") if self.p_style == "bare" else text)

    def interval(self, lower: float, upper: float, kind: Kind) -> str:
        """Nothing if there are no limits, or if they are one and the same."""
        if math.isnan(lower) == math.isnan(upper) and not has_width(lower, upper):
            return ""
        width = width_of(lower, upper)
        return f"{self.number(lower, kind, width)} to {self.number(upper, kind, width)}"

    def estimate(self, value: float, lower: float, upper: float, kind: Kind) -> str:
        """As a journal has it: 1.33 (0.80 to 2.20)."""
        limits = self.interval(lower, upper, kind)
        return self.number(value, kind, width_of(lower, upper)) + f" ({limits})" * bool(limits)

    def sentence(self, parts: Sentence) -> str:
        quantities = [part for part in parts if isinstance(part, Quantity)]

        def shown(part: Quantity) -> str:
            width = min(other.width for other in quantities if other.kind is part.kind)
            return self.number(part.value, part.kind, width) + self.unit(part.kind)

        return "".join(part if isinstance(part, str) else shown(part) for part in parts)

    def headline(self, headline: Headline, level: float) -> tuple[str, str, str]:
        """Its label, its value, and its interval or nothing."""
        kind = headline.kind
        lower, upper = (math.nan if x is None else x for x in (headline.lower, headline.upper))
        limits = self.interval(lower, upper, kind)
        return (
            headline.label + self.unit(kind),
            self.number(headline.value, kind, width_of(lower, upper)),
            limits and f"{plain(level)}% CI {limits}",
        )


@dataclass(frozen=True)
class StataDisplay(Display):
    """Seven significant digits and unscaled rates, for checking against Stata's output."""

    rate_unit: int = 1

    def number(self, value: float, kind: Kind, width: float = math.inf) -> str:
        if math.isnan(value):
            return "."
        if kind in (Kind.P, Kind.STATISTIC):
            return super().number(value, kind).replace(",", "")
        if float(value).is_integer() and abs(value) < 1e15:
            return f"{value:z.0f}"
        return f"{value:.{_significant(value, width, 7)}g}"
