"""Numbers, intervals and lives in a manager's words."""

import math
from collections.abc import Sequence
from datetime import date, timedelta

from pmcore import Competing, Mixture, Scenario
from pmcore.arrays import Floats
from pmcore.forms import Number
from pmcore.lifetimes import Lifetime
from pmcore.lifetimes.families import FAMILIES, family_of
from pmcore.optimum import BAND_TOLERANCE
from pmcore.text import NO_VALUE, calendar_time, figure, percent

BAND = percent(BAND_TOLERANCE)
_WHOLE_MONEY = 10


def written(value: float) -> str:
    """Six figures, or as many more as keep a chance from reading as certain."""
    return figure(value, 12 if 0.99999 < value < 1 else max(6, len(f"{value:.0f}")))


def unit_of(number: Number, scenario: Scenario) -> str:
    return number.unit.format(unit=scenario.symbol, currency=scenario.currency)


def label_of(number: Number, scenario: Scenario) -> str:
    unit = unit_of(number, scenario)
    return f"{number.label} ({unit})" if unit else number.label


def money(amount: float, currency: str) -> str:
    if not math.isfinite(amount):
        return figure(amount)
    digits = figure(round(abs(amount), 0 if _WHOLE_MONEY <= abs(amount) < 100 else 4))
    digits += "0" * (digits[-2:-1] == ".")
    sign = "−" if amount < 0 and digits != "0" else ""
    gap = " " * (len(currency) > 1 and currency[-1].isalpha())
    return f"{sign}{currency}{gap}{digits}"


def cost(amount: float, currency: str) -> str:
    """Of something that can fail, however seldom."""
    return f"under {money(0.01, currency)}" if amount < 0.01 else money(amount, currency)


def signed(text: str) -> str:
    return text if text.startswith(("−", NO_VALUE, "without")) else f"+{text}"


def interval(value: float, unit: str) -> str:
    if value == 0 or math.isinf(value):
        return "never" if value else "continuously"
    return NO_VALUE if math.isnan(value) else f"{figure(value)} {unit}"


def with_calendar(value: float, scenario: Scenario) -> str:
    """The interval, and the same in calendar time where that adds anything."""
    own, calendar = interval(value, scenario.symbol), calendar_time(value / scenario.use)
    is_calendar = (scenario.unit, scenario.use) in (("days", 365), ("months", 12))
    is_calendar &= value >= (2 if scenario.unit == "months" else 1)
    in_hours = scenario.unit == "hours" and calendar.endswith(("hour", "hours"))
    return own if is_calendar or in_hours else f"{own}, about {calendar}"


def span(ends: Sequence[float] | Floats | None, unit: str) -> str:
    if ends is None or math.isnan(ends[0]):
        return NO_VALUE
    low, high = ends
    if low == high:
        return interval(low, unit)
    if math.isinf(high):
        return f"{figure(low)} {unit} to never" if low else "any"
    return f"{figure(low)} to {figure(high)} {unit}" if low else f"up to {figure(high)} {unit}"


def describe_life(life: Lifetime, unit: str) -> str:
    if isinstance(life, Mixture | Competing):
        sort = "Two sorts of part" if isinstance(life, Mixture) else "Several ways of failing"
        return f"{sort}: a mean life of {figure(life.mean)} {unit} in all"
    family = FAMILIES[family_of(life)]
    parts = (
        f"{number.label.lower()} {figure(getattr(life, name))} {number.unit.format(unit=unit)}"
        for name, number in family.parameters.items()
    )
    return f"{family.label}: {', '.join(part.strip() for part in parts)}"


def adds_or_saves(change: float, amount: str) -> str:
    verb = "adds" if change > 0 else "saves"
    return f"{verb} {'an unlimited amount' if math.isinf(change) else amount}"


def in_a_sentence(label: str) -> str:
    """An input's label, after "the"."""
    plain = label[1:2].islower() and ":" not in label
    return label[0].lower() + label[1:] if plain else label


def times(count: float) -> str:
    """Of something that can happen, however seldom."""
    return "under 0.000001" if count < 1e-6 else figure(count)


def risk(share: float) -> str:
    if share > 0.999:
        return "over 99.9 %"
    return "under 0.01 %" if share < 1e-4 else percent(share)


def day_after(days: float, start: date) -> str:
    if days > 365 * 200:
        return "no date within 200 years"
    day = start + timedelta(days=math.floor(days + 1e-6))
    return f"{day.day} {day:%B %Y}"


def money_span(ends: Sequence[float] | Floats, currency: str) -> str:
    return " to ".join(dict.fromkeys(money(end, currency) for end in ends))


def chance(share: float) -> str:
    """From a few hundred draws, which cannot show certainty."""
    return "over 99 %" if share > 0.99 else "under 1 %" if share < 0.01 else f"{100 * share:.0f} %"
