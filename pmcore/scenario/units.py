"""A scenario's unit of age, and the change to another."""

from dataclasses import replace
from typing import Any, Self

from pmcore.arrays import Floats, Values
from pmcore.forms import Number
from pmcore.records.reader import read_ages
from pmcore.scenario.inputs import HOURS_A_YEAR, UNITS, ScenarioInputs

_TIME_POWERS = {"{unit}": 1, "per {unit}": -1}


def as_list(ages: Floats) -> str:
    return " ".join(f"{age:.7g}" for age in ages)


class InOwnUnit(ScenarioInputs):
    """The part of a scenario that knows its unit of age, and can convert it."""

    @property
    def symbol(self) -> str:
        return UNITS[self.unit].symbol

    @property
    def use(self) -> Values:
        """Units of age in a year."""
        return self.hours_per_year if self.unit == "hours" else self.use_per_year

    def in_own_unit(self, number: Number) -> Number:
        """A declaration whose slider ends, given for hours, suit this scenario's unit."""
        factor = (UNITS[self.unit].usual_use / HOURS_A_YEAR) ** _TIME_POWERS.get(number.unit, 0)
        return replace(number, span=(number.span[0] * factor, number.span[1] * factor))

    def edited(self, name: str, value: Any) -> Self:
        return self.in_unit(value) if name == "unit" else super().edited(name, value)

    def per(self, unit: str) -> float | None:
        """How many of this scenario's units make one `unit`, where the scenario can tell."""
        if unit in ("hours", "days", "months", self.unit):
            return float(self.use / self.in_unit(unit).use)
        return None

    def in_unit(self, unit: str, use_per_year: float | None = None) -> Self:
        """The same asset with its ages counted in another unit."""
        self.declared()["unit"].check("unit", unit)
        if unit == "hours":
            use_per_year = self.hours_per_year
        elif use_per_year is None:
            use_per_year = self.use if unit == self.unit else UNITS[unit].usual_use
        changes = {
            name: getattr(self, name) * (use_per_year / self.use) ** _TIME_POWERS[number.unit]
            for name, number in self.declared().items()
            if isinstance(number, Number) and number.unit in _TIME_POWERS
        }
        if self.ages:
            changes["ages"] = as_list(read_ages(self.ages) * use_per_year / self.use)
        return self.having(changes | {"unit": unit, "use_per_year": use_per_year})
