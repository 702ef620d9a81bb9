"""Numbers, intervals and lives in a manager's words."""

import math
from collections.abc import Sequence
from datetime import date, timedelta

from pages.present.cells import Cell, measured, ranged
from pmcore import Competing, Mixture, Scenario
from pmcore.arrays import Floats
from pmcore.forms import Number
from pmcore.lifetimes import Lifetime
from pmcore.lifetimes.families import FAMILIES, family_of
from pmcore.optimum import BAND_TOLERANCE
from pmcore.text import NO_VALUE, calendar_time, figure, percent

BAND = percent(BAND_TOLERANCE)
_WHOLE_MONEY = 10
_FEW_YEARS = 0.5


def written(value: float) -> Cell:
    """An input's value to six figures, or to more where a chance would otherwise round to 1."""
    return measured(
        figure(value, 12 if 0.99999 < value < 1 else max(6, len(f"{value:.0f}"))), value
    )


def looks_typed(value: float) -> bool:
    """Whether a value is whole or ends within eight figures, as a computed one hardly ever does."""
    return value % 1 == 0 or math.isclose(value, float(f"{value:.8g}"), rel_tol=1e-12)


def shown_value(number: Number, value: float) -> str:
    """A value as its slider and box show it: in full if it was typed, and rounded if computed."""
    if looks_typed(value):
        return figure(value, 15 if value % 1 == 0 else 8)
    if number.near_one or 0.99 < value < 1:
        return written(value)
    return figure(value, 2 if (number.step or 0) >= 0.1 and abs(value) < 10 else 3)


def unit_of(number: Number, scenario: Scenario) -> str:
    return number.unit.format(unit=scenario.symbol, currency=scenario.currency)


def label_of(number: Number, scenario: Scenario) -> str:
    unit = unit_of(number, scenario)
    return f"{number.label} ({unit})" if unit else number.label


def money(amount: float, currency: str, decimals: int | None = None) -> Cell:
    """An amount to three significant figures, and to no more than `decimals` decimal places."""
    shown = amount if decimals is None else round(amount, decimals)
    return measured(_money_text(shown, currency), amount, currency)


def _money_text(amount: float, currency: str) -> str:
    if not math.isfinite(amount):
        return figure(amount)
    digits = figure(round(abs(amount), 0 if _WHOLE_MONEY <= abs(amount) < 100 else 4))
    if not digits[0].isdigit():
        return f"{'minus ' if amount < 0 else ''}a sum {digits}"
    if digits[-2:-1] == ".":
        digits += "0"
    sign = "−" if amount < 0 and digits != "0" else ""
    gap = " " if len(currency) > 1 and currency[-1].isalpha() else ""
    return f"{sign}{currency}{gap}{digits}"


def cost(amount: float, currency: str) -> Cell:
    """A cost that is never rounded to zero, because a failure is always possible."""
    cell = money(amount, currency)
    return cell.shown_as(f"under {money(0.01, currency)}") if 0 < amount < 0.01 else cell


def signed(text: str) -> str:
    """A change, with a plus sign unless it is negative or no number. A cell keeps its numbers."""
    if text.startswith(("−", NO_VALUE, "without", "minus", "a sum")):
        return text
    return text.shown_as(f"+{text}") if isinstance(text, Cell) else f"+{text}"


def interval(value: float, unit: str) -> Cell:
    return measured(_interval_text(value, unit), value, unit)


def _interval_text(value: float, unit: str) -> str:
    if value == 0 or math.isinf(value):
        return "never" if value else "continuously"
    if math.isnan(value):
        return NO_VALUE
    if unit == "years" and value < _FEW_YEARS:
        return calendar_time(value)
    return f"{figure(value)} {unit.removesuffix('s') if figure(value) == '1' else unit}"


def with_calendar(value: float, scenario: Scenario) -> str:
    """The interval, and the same in calendar time where that adds anything."""
    own, calendar = interval(value, scenario.symbol), calendar_time(value / scenario.use)
    is_calendar = (scenario.unit, scenario.use) in (("days", 365), ("months", 12))
    is_calendar &= value >= (2 if scenario.unit == "months" else 1)
    in_hours = scenario.unit == "hours" and calendar.endswith(("hour", "hours"))
    return own if is_calendar or in_hours else f"{own}, about {calendar}"


def span(ends: Sequence[float] | Floats | None, unit: str) -> Cell:
    """A range of intervals, either end of which may be open."""
    if ends is None or math.isnan(ends[0]):
        return ranged(NO_VALUE, math.nan, math.nan, unit)
    low, high = ends
    return ranged(_span_text(low, high, unit), low, high, unit)


def _span_text(low: float, high: float, unit: str) -> str:
    if low == high:
        return interval(low, unit)
    if math.isinf(high):
        return f"{interval(low, unit)} to never" if low else "any"
    return f"{figure(low)} to {figure(high)} {unit}" if low else f"up to {interval(high, unit)}"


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
    """An input's label for the middle of a sentence, in lower case where that reads well."""
    plain = label[1:2].islower() and ":" not in label
    return label[0].lower() + label[1:] if plain else label


def times(count: float) -> Cell:
    """How often something happens. It is never shown as zero, because it is always possible."""
    return measured("under 0.000001" if count < 1e-6 else figure(count), count)


def risk(share: float) -> str:
    if share > 0.999:
        return "over 99.9 %"
    return "under 0.01 %" if share < 1e-4 else percent(share)


def day_after(days: float, start: date) -> str:
    if days > 365 * 200:
        return "no date within 200 years"
    day = start + timedelta(days=math.floor(days + 1e-6))
    return f"{day.day} {day:%B %Y}"


def money_span(ends: Sequence[float] | Floats, currency: str, decimals: int | None = None) -> Cell:
    """A range of amounts, shown as one amount if both ends round alike."""
    low, high = ends
    shown = " to ".join(dict.fromkeys(money(end, currency, decimals) for end in ends))
    return ranged(shown, low, high, currency)


def chance(share: float) -> str:
    """A simulated chance, never shown as 0 or 100 %: a few hundred draws cannot prove that."""
    return "over 99 %" if share > 0.99 else "under 1 %" if share < 0.01 else f"{100 * share:.0f} %"
