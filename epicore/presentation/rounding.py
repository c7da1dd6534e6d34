"""Rounding numbers for people. Nothing else in the library rounds."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace

from epicore.errors import InputError
from epicore.messages import Message, Text, current_language, listed, msg, quoted, speaking, words
from epicore.presentation.findings import Headline, Kind, Quantity, has_width

NOT_ESTIMABLE = "–"
# The ways that journals write things, each with an example.
STYLES: dict[str, dict[str, Text]] = {
    "interval_style": {
        "dash": "0.76–2.88",
        "to": msg("{lower} to {upper}", lower=0.76, upper=2.88),
        "comma": "0.76, 2.88",
    },
    "decimal_mark": {".": "1.48", ",": "1,48", "·": "1·48"},
    "p_style": {
        "short": listed(["0.73", "0.004"]),
        "three": listed(["0.731", "0.004"]),
        "bare": listed([".73", ".004"]),
    },
}


def width_of(lower: float, upper: float) -> float:
    """The gap between two limits that rounding must not close; infinite if there is none."""
    return float(upper) - float(lower) if has_width(lower, upper) else math.inf


def decimals_to_part(width: float) -> float:
    """The decimals at which a gap spans two units of the last digit: 1.001 (0.999 to 1.003)."""
    return (
        math.ceil(math.log10(2) - math.log10(width) - 1e-9) if 0 < width < math.inf else -math.inf
    )


def with_level(heading: Text, level: float) -> Message:
    """The heading of estimates that are shown with their confidence intervals."""
    return msg("{heading} ({level}% CI)", heading=heading, level=level)


def _not_a_choice(option: str, value: object, choices: Text) -> InputError:
    return InputError(
        msg(
            "{option} must be {choices}, not {value}.",
            option=option,
            choices=choices,
            value=quoted(value),
        )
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
                raise _not_a_choice(name, style, listed(map(quoted, choices), joiner="or"))
        if not isinstance(self.appendix, bool):
            raise _not_a_choice("appendix", self.appendix, listed([True, False], joiner="or"))
        if type(self.digits) is not int or not 1 <= self.digits <= 8:
            raise InputError(
                msg(
                    "The number of digits must be from 1 to 8, not {value}.",
                    value=quoted(self.digits),
                )
            )
        if type(self.rate_unit) is not int or not 1 <= self.rate_unit <= 10**9:
            raise InputError(
                msg(
                    "The unit for rates must be a whole number such as 1000, not {value}.",
                    value=quoted(self.rate_unit),
                )
            )

    def scale(self, kind: Kind) -> int:
        return self.rate_unit if kind is Kind.RATE else 1

    def with_unit(self, measure: Text, kind: Kind) -> Text:
        """A number or a heading of this kind, with "per 1,000" if it is scaled."""
        if self.scale(kind) == 1:
            return measure
        return msg("{measure} per {unit}", measure=measure, unit=self.rate_unit)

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
        """As `estimate`, with the interval in the journal's style."""
        joints = {"dash": "–", "comma": "; " if self.decimal_mark == "," else ", "}
        # A dash beside a minus sign is misread.
        is_signed = self.interval_style == "dash" and not (lower >= 0 and upper >= 0)
        joint = "" if is_signed else joints.get(self.interval_style, "")
        return self.estimate(value, lower, upper, kind, joint)

    def paper_p(self, p: float) -> str:
        if math.isnan(p):
            return NOT_ESTIMABLE
        decimals = 3 if p < 0.1 or self.p_style == "three" else 2
        text = "<0.001" if p < 0.001 else f"{p:.{decimals}f}"
        text = f">0.{'9' * decimals}" if text.startswith("1") else text
        return self._marked(text.replace("0.", ".") if self.p_style == "bare" else text)

    def interval(self, lower: float, upper: float, kind: Kind, joint: str = "") -> str:
        """The two limits, with "to" or else `joint` between. Nothing if they make no interval."""
        if math.isnan(lower) == math.isnan(upper) and not has_width(lower, upper):
            return ""
        low, high = (self.number(end, kind, width_of(lower, upper)) for end in (lower, upper))
        return (
            low + joint + high if joint else words(msg("{lower} to {upper}", lower=low, upper=high))
        )

    def estimate(
        self, value: float, lower: float, upper: float, kind: Kind, joint: str = ""
    ) -> str:
        """As a journal has it: 1.33 (0.80 to 2.20)."""
        limits = self.interval(lower, upper, kind, joint)
        return self.number(value, kind, width_of(lower, upper)) + f" ({limits})" * bool(limits)

    def text(self, text: Text) -> str:
        """A message in the current language, with its quantities rounded.

        A p-value comes with its name and its sign: "p = 0.03", "p < 0.001".
        """
        if isinstance(text, str):
            return words(text)
        quantities = [value for value in text.leaves() if isinstance(value, Quantity)]

        def written(value: object) -> Text:
            if not isinstance(value, Quantity):
                return str(value)
            if value.kind is Kind.P:
                p = self.paper_p(value.value)
                return f"p {p[0]} {p[1:]}" if p[0] in "<>" else f"p = {p}"
            width = min(other.width for other in quantities if other.kind is value.kind)
            return self.with_unit(self.number(value.value, value.kind, width), value.kind)

        decimal, thousands = map(self._marked, ".,")
        with speaking(replace(current_language(), decimal_mark=decimal, thousands_mark=thousands)):
            return words(text, written)

    def paragraph(self, sentences: Iterable[Text]) -> str:
        return " ".join(filter(None, map(self.text, sentences)))

    def headline(self, headline: Headline, level: float) -> tuple[str, str, str]:
        """Its label, its value, and its interval or nothing."""
        kind = headline.kind
        lower, upper = (math.nan if x is None else x for x in (headline.lower, headline.upper))
        limits = self.interval(lower, upper, kind)
        return (
            self.text(self.with_unit(headline.label, kind)),
            self.number(headline.value, kind, width_of(lower, upper)),
            limits and self.text(msg("{level}% CI {limits}", level=level, limits=limits)),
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
