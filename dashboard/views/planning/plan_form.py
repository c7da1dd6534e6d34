"""The fields that every design's form is made of."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import Self

from dashboard.views.planning import typed_values
from dashboard.views.planning.typed_values import Numbers, Ratio
from dashboard.widgets.forms.form import Form
from dashboard.widgets.forms.typed_numbers import typed_number
from dashboard.widgets.text import hint, small
from epicore import InputError
from epicore.messages import Text, msg, sentences
from epicore.syntax.numlist import write_numlist

Reader = Callable[[str, Text], tuple[Numbers, Text]]


@dataclass(frozen=True, eq=False)
class PlanForm(Form):
    # The example's values, for fields that the preset leaves empty.
    usual: Mapping[str, Numbers] = field(default_factory=dict)
    # How unclear numbers were read.
    readings: list[Text] = field(default_factory=list)

    def within(self, name: str, usual: Mapping[str, Numbers]) -> Self:
        """For options whose meaning has changed, and so must not keep what was typed."""
        return replace(self, fields=self.fields.within(name), usual=usual)

    def entry(
        self,
        name: str,
        label: Text,
        read: Reader,
        write: Callable[[Numbers], str],
        *,
        required: bool,
    ) -> None:
        if not self.offers(name):
            return
        option, described = self.syntax.declared[name], self.described(name, label)
        what, start = (
            described["label"],
            self.preset.get(name, self.usual.get(name, option.default)),
        )
        # Each stratum's probability is itself a list, of which a form has one value.
        start = tuple(each[0] if isinstance(each, tuple) else each for each in start or ())
        text = self.fields.text(name, default=write(start) if start else "", **described)
        if not text and (required or option.required or option.default):
            self.ask(msg("Fill in “{label}”.", label=what))
        elif text:
            with self.checking():
                numbers, reading = read(text, what)
                self.readings.extend(filter(None, [reading]))
                if (value := option.kind.check(numbers, what)) != option.default:
                    self.given[name] = value

    def numbers(
        self, name: str, label: Text = "", *, required: bool = True, places: int = 0
    ) -> None:
        """What is typed has its decimal point `places` further right than the command's value."""

        def read(text: str, what: Text) -> tuple[Numbers, Text]:
            # Nobody lists populations, so a space there parts the thousands.
            if name == "population":
                return (typed_number(text, what, whole=True),), ""
            numbers, reading = typed_values.typed_numbers(text, what)
            return typed_values.shifted(numbers, -places), reading

        def write(numbers: Numbers) -> str:
            return write_numlist(typed_values.shifted(numbers, places))

        self.entry(name, label, read, write, required=required)

    def share(self, name: str, label: Text = "", *, required: bool = True) -> None:
        def read(text: str, what: Text) -> tuple[Numbers, Text]:
            shares, reading = typed_values.typed_shares(text, what)
            if name not in ("loss", "diff") and min(shares) <= 0:
                raise InputError(msg("{what} must be above 0%.", what=what))
            if name == "alpha" and max(shares) > 0.5:
                raise InputError(
                    msg("{what} is the chance of a false alarm: 5% for 95% confidence.", what=what)
                )
            return shares, reading

        self.entry(name, label, read, typed_values.as_percentages, required=required)

    def confidence(self) -> None:
        def read(text: str, what: Text) -> tuple[Numbers, Text]:
            shares, reading = typed_values.typed_shares(text, what)
            return typed_values.shifted(shares, 2), reading

        def write(levels: Numbers) -> str:
            return typed_values.as_percentages(typed_values.shifted(levels, -2))

        self.entry("level", "", read, write, required=True)

    def ratio(self, name: str, ratio: Ratio, *, inverted: bool) -> None:
        """If `inverted`, the command takes the reciprocal."""

        def read(text: str, what: Text) -> tuple[Numbers, Text]:
            ratios, reading = typed_values.typed_ratios(text, what, ratio)
            if min(ratios) <= 0:
                raise InputError(msg("{what} must be above 0.", what=what))
            return tuple(1 / each if inverted else each for each in ratios), reading

        def write(ratios: Numbers) -> str:
            return write_numlist(tuple(float(f"{1 / r if inverted else r:.12g}") for r in ratios))

        self.entry(name, ratio.label, read, write, required=True)

    def target(self, size: Text, effect: Text, *effects: str) -> str:
        """What to solve for: "size", "power" or "effect". `effects` are the options for one."""
        names = {"size": size, "power": msg("Power")} | ({"effect": effect} if effect else {})
        has_size = any(name in self.preset for name in ("n", "n1", "n2", "k1"))
        has_effect = not effect or any(name in self.preset for name in effects)
        start = "size" if not has_size else "power" if has_effect else "effect"
        return self.fields.switch("target", msg("Solve for"), names, start)

    def one_of(self, name: str, label: Text, options: Mapping[str, Text]) -> str:
        start = next((option for option in options if option in self.preset), next(iter(options)))
        return self.fields.pick(name, label, options, start)

    def test(self, target: str, loss: Text = "") -> None:
        with self.side_by_side():
            if target != "power" and self.fields.get("as beta", "beta" in self.preset):
                self.share("beta")
            elif target != "power":
                self.share("power")
                # Stata takes a power that is written out as the sign to solve for the effect.
                if target == "effect":
                    self.given.setdefault("power", self.syntax.declared["power"].default)
            self.share("alpha")
            self.share("loss", loss or msg("Loss to follow-up"), required=False)
        self.flag("onesided")
        if target == "effect":
            sides = {"upper": msg("An increase"), "lower": msg("A decrease")}
            side = self.fields.switch(
                "side", msg("Effect sought"), sides, self.preset.get("direction", "upper")
            )
            self.give("direction", side * (side != "upper"))

    def finish(self) -> None:
        if self.readings:
            hint(sentences(*self.readings))
        small(msg("A field can hold a list, such as 10% 20%, or 450(25)550 for steps of 25."))
