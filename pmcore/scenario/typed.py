"""What a person means by the text in a number's box."""

import math
import re
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from pmcore.arrays import Floats
from pmcore.errors import OPEN_SHARE, InputError
from pmcore.forms import Number
from pmcore.scenario.inputs.protection import _TARGET_SHARE
from pmcore.scenario.model import Scenario
from pmcore.text import exact
from pmcore.units import (
    _TWO_WAYS,
    HOURS_A_YEAR,
    MEASURE_NAMES,
    MEASURES,
    Stated,
    _age_size,
    _entries,
    _typed_amount,
    clock_hours,
    typed_number,
)

_CHANGE = re.compile(r"([-+−–])\s*([\d.,]+)\s*%")
_FACTOR = re.compile(r"([x×*/÷])\s*([\d.,]+)|([\d.,]+)\s*[x×]", re.IGNORECASE)


class Typed(NamedTuple):
    value: float
    other: float | None = None
    """The reading a thousand times larger or smaller, where the text could mean that too."""
    converted: bool = False


def read_typed(text: str, number: Number, now: float | None, s: Scenario) -> Typed:
    """A number, a change such as +40 % or x2, a multiple such as 12k, or a time with its unit.

    >>> s = Scenario()
    >>> [read_typed(text, s.number("today"), 1000, s).value for text in ("+40%", "6 months", "12k")]
    [1400.0, 4380.0, 12000.0]
    """
    text = text.strip()
    if (factor := _factor(text)) is not None:
        if not now:
            raise InputError(f"{number.label} has no value yet that '{text}' could change.")
        value = now * factor
        return Typed(number.valid.check(number.label, _tidy(value, number)))
    currency = s.currency if number.unit.startswith("{currency}") else ""
    if not (found := _typed_amount(text, currency)):
        raise InputError(f"{number.label} must be a number, not '{text:.40}'.")
    digits, amount, stated = found
    factor = _in_own_unit(stated, number, s, text)
    if number.valid == _TARGET_SHARE and stated.factor == factor == 1 and amount > 1:
        return Typed(number.valid.check(number.label, _tidy(amount / 100, number)), None, True)
    if number.valid == OPEN_SHARE and number.near_one:
        # Nobody who types 98 for a target means anything but 98 %.
        bare = stated.factor == factor == 1 and 50 <= amount <= 100
        if (bare or stated.percent) and not 0 < amount < 100:
            raise InputError(
                f"{number.label} must be above 0 % and below 100 %, not {exact(amount)} %. "
                "Nothing works all the time, and 0 % asks for nothing."
            )
        if bare:
            return Typed(_tidy(amount / 100, number), None, True)
    readings = [_tidy(each * factor, number) for each in _readings(digits, amount, factor, number)]
    valid = [each for each in readings if number.valid.holds(each)] or readings
    converted = bool(stated.measure or stated.per) and factor != stated.factor
    return Typed(number.valid.check(number.label, valid[0]), next(iter(valid[1:]), None), converted)


def _typed_ages(text: str, s: Scenario) -> Floats:
    """A list of present ages, each read as in the box for one age.

    >>> _typed_ages("3,500; 6 months; 12k", Scenario()).tolist()
    [3500.0, 4380.0, 12000.0]
    """
    number, ages = s.number("age"), []
    for place, entry in enumerate(_entries(text), 1):
        ages.append(read_typed(entry, replace(number, label=f"Entry {place}"), None, s).value)
    return np.array(ages, float)


def _tidy(value: float, number: Number) -> float:
    value = float(f"{value:.15g}")
    return (
        float(round(value))
        if number.valid.whole and value > 1e3 and math.isfinite(value)
        else value
    )


def _factor(text: str) -> float | None:
    if (found := _CHANGE.fullmatch(text)) and (share := typed_number(found[2])) is not None:
        return 1 + share / 100 * (1 if found[1] == "+" else -1)
    if (found := _FACTOR.fullmatch(text)) and (times := typed_number(found[2] or found[3])):
        return 1 / times if found[1] in ("/", "÷") else times
    return None


def _readings(digits: str, amount: float, factor: float, number: Number) -> list[float]:
    """What the digits could mean, the likelier first. Few would write 3.5 as 3.500."""
    if not (found := _TWO_WAYS.fullmatch(digits)):
        return [amount]
    large = float(digits.replace(found[1], ""))
    low, high = number.span
    fits_large, fits_small = (low <= each * factor <= high for each in (large, large / 1000))
    thousands = found[1] == "," or (fits_large and (not fits_small or digits.endswith("0")))
    return [large, large / 1000] if thousands else [large / 1000, large]


def _in_own_unit(stated: Stated, number: Number, s: Scenario, text: str) -> float:
    unit = number.unit
    if stated.percent:
        if "%" in unit or number.valid.high <= 1:
            return stated.factor / (1 if "%" in unit else 100)
        raise InputError(f"{number.label} is no share. For a change, type +{text} or −{text}.")
    if stated.currency and "{currency}" not in unit:
        raise InputError(f"{number.label} is no amount of money, so '{text:.40}' does not suit it.")
    factor: float | None = 1.0
    if number.label.endswith("a year") and (hours := clock_hours(stated.per or "years")):
        factor = _measured(stated.measure, unit, s) if stated.measure else 1.0
        factor = factor and factor * HOURS_A_YEAR / hours
    elif stated.per:
        size = _measured(stated.per, unit.partition("per ")[2] or unit.partition("/")[2], s)
        factor = 1 / size if size and not stated.measure else None
    elif stated.measure:
        factor = _measured(stated.measure, unit, s)
    if factor is None:
        own = unit.format(unit=s.symbol, currency=s.currency) or "no unit"
        raise InputError(
            f"{number.label} takes {own}, and '{text:.40}' cannot be turned into that."
        )
    return stated.factor * factor


def _measured(measure: str, unit: str, s: Scenario) -> float | None:
    """How many of a field's `unit` make one `measure`. An age runs only while the asset is used."""
    if unit == "{unit}":
        return _age_size(measure, s.unit, float(s.use), float(s.hours_per_year))
    if not (own := MEASURE_NAMES.get(unit)):
        return None
    if MEASURES[own].unit == MEASURES[measure].unit:
        return MEASURES[measure].size / MEASURES[own].size
    given, wanted = clock_hours(measure), clock_hours(own)
    return given / wanted if given and wanted else None
