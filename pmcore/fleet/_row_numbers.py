"""A register's numbers, each brought into the unit that its row counts in."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

from pmcore.errors import InputError, Range
from pmcore.fleet._vocabulary import amount
from pmcore.fleet.columns import PARAMETERS, QUANTITIES, find_columns, remedy, suits
from pmcore.records import Records
from pmcore.scenario import Scenario
from pmcore.scenario.inputs import HOURS_A_YEAR, UNITS
from pmcore.tables.cells import Hours, Share
from pmcore.tables.table import Table
from pmcore.text import listing
from pmcore.units import MEASURES, Stated, _age_size, clock_hours, stated_in

_AGED = ("age", "rate")
# People say these in per cent, so a bare number above 1 can mean nothing else.
_SAID_IN_PER_CENT = ("must_work", "common_cause")


def require(given: Mapping[str, Any], names: Iterable[str]) -> None:
    """Refuse a row that lacks any of these inputs."""
    if missing := [f"'{Scenario.declared()[n].label}'" for n in names if n not in given]:
        raise InputError(f"It needs {listing(missing)}.")


class RowNumbers:
    """The numeric columns of a register, with a record of what was converted or assumed."""

    def __init__(self, table: Table, records: Records | None) -> None:
        self.table, self.records = table, records
        self.assumed: set[str] = set()
        self.converted: set[str] = set()
        self.columns, self._units = find_columns(table)
        self._words: dict[str, list[str]] = {}
        bare = dict(table.columns)
        for name in self._units:
            column = self.columns[name]
            amounts = [amount(cell) for cell in table.columns[column]]
            bare[column] = [number for number, _ in amounts]
            self._words[name] = [words for _, words in amounts]
        numeric = replace(table, columns=bare)
        self.numbers = {name: numeric.numbers(self.columns[name]).tolist() for name in self._units}

    def fault(self, index: int, name: str, problem: str) -> InputError:
        return InputError(self.table.fault(index, self.columns[name], problem))

    def _stated(self, index: int, name: str) -> Stated:
        """A cell's own unit, with whatever it leaves unsaid taken from its column's name."""
        above, words = self._units[name], self._words[name][index]
        cell = self.table.columns[self.columns[name]][index]
        if not words and name in _SAID_IN_PER_CENT and self.numbers[name][index] > 1:
            return Stated(percent=True)
        if not words:
            return Stated() if QUANTITIES[name] == "percentage" else above
        own = stated_in(words)
        if own is None or not suits(name, own):
            raise self.fault(index, name, f"is not in a unit that suits it. {remedy(name)}")
        if QUANTITIES[name] == "percentage":
            return Stated(100.0 if isinstance(cell, Share) else 1.0)
        if isinstance(cell, Share):
            return Stated()
        if isinstance(cell, Hours) or own.percent:
            return own
        if above.factor != 1 and own.factor == 1 and (own.measure or own.per):
            problem = "has a unit of its own, so the column's multiple may not apply. Remove one"
            raise self.fault(index, name, problem)
        return Stated(
            above.factor if own.factor == 1 else own.factor,
            own.measure or above.measure,
            own.per or above.per,
            max(own.currency, above.currency) if own.currency in ("", "$") else own.currency,
            above.percent,
        )

    def convert(self, index: int, given: dict[str, Any]) -> None:
        """Bring ages into the row's unit, job times into hours and money into ones."""
        stated = {name: self._stated(index, name) for name in self.numbers if name in given}
        if len(currencies := {each.currency for each in stated.values()} - {"", "$"}) > 1:
            raise InputError(f"Its costs are in {listing(sorted(currencies))}. Use one currency.")
        ages = {n: s.measure or s.per for n, s in stated.items() if QUANTITIES[n] in _AGED}
        if given.get("family") != "normal" and ages.pop("sigma", ""):
            raise self.fault(index, "sigma", "has a unit, but a lognormal's sigma has none")
        before = dict(given)
        for name, each in stated.items():
            given[name] = given[name] * each.factor / (100 if each.percent else 1)
            if name not in ages and name != "use_per_year":
                given[name] *= _time_factor(name, each)
        use = stated.get("use_per_year", Stated())
        chosen = given.get("unit")
        usual = self._row_measure(index, given, ages)
        # A row that gives its use in weeks counts in weeks of use. Other weeks are calendar time.
        counted = chosen or (use.measure or usual if "use_per_year" in given else None)
        unit = given.get("unit", "hours")
        if "use_per_year" in given:
            measure = MEASURES[use.measure or usual]
            if measure.unit != unit and unit != "hours":
                raise self.fault(index, "use_per_year", f"is in {use.measure}, not {unit}")
            given["use_per_year"] *= measure.size * _times_a_year(use.per)
        if unit != "hours":
            if unit in ("km", "cycles"):
                require(given, ("use_per_year", "hours_per_year"))
            share = given.setdefault("use_per_year", UNITS[unit].usual_use) / UNITS[unit].usual_use
            given.setdefault("hours_per_year", HOURS_A_YEAR * share)
        for name, own in ages.items():
            factor = self._age_factor(index, name, own or usual, counted, given)
            given[name] *= 1 / factor if QUANTITIES[name] == "rate" else factor
        self.converted |= {repr(self.columns[n]) for n in stated if given[n] != before[n]}

    def _row_measure(self, index: int, given: dict[str, Any], ages: Mapping[str, str]) -> str:
        """The unit of the row's ages that state none. The row's own unit is set to suit it."""
        named = list(dict.fromkeys(filter(None, ages.values())))
        bare = [name for name, measure in ages.items() if not measure]
        if "unit" in given:
            usual = str(given["unit"])
        elif not named:
            return "hours"
        elif bare and len(named) > 1:
            problem = f"has no unit, and the row has {listing(named)}. State its unit"
            raise self.fault(index, bare[0], problem)
        else:
            # A distance can be told in time, but a row that counts in time knows no distance.
            usual = next((m for m in named if not clock_hours(m)), named[0])
            fitted = self.records and not given.keys() & {"mean_life", *PARAMETERS}
            if bare:
                usual = named[0]
                self.assumed.add(f"'{self.columns[bare[0]]}' in {usual} like the row's other ages")
            elif fitted and self.records and self.records.unit in UNITS:
                usual = self.records.unit
        given["unit"] = MEASURES[usual].unit
        return usual

    def _age_factor(
        self, index: int, name: str, measure: str, counted: str | None, given: Mapping[str, Any]
    ) -> float:
        """The row's units in one `measure`, where the row says that it counts in `counted`."""
        unit = given.get("unit", "hours")
        if measure == unit:
            return 1.0
        hours = Scenario.declared()["hours_per_year"].check(
            "hours_per_year", given.get("hours_per_year", HOURS_A_YEAR)
        )
        use = hours if unit == "hours" else Range(1e-3).check("Use a year", given["use_per_year"])
        own = counted if counted and MEASURES[counted].unit == unit else unit
        if (size := _age_size(measure, own, use, hours)) is None:
            raise self.fault(index, name, f"is in {measure}, not {unit}. Use one of the two")
        return float(size)


def _times_a_year(per: str) -> float:
    return HOURS_A_YEAR / (clock_hours(per or "years") or math.nan)


def _time_factor(name: str, stated: Stated) -> float:
    """The factor that converts a value to hours, per hour or hours a year, at 24 hours a day."""
    hours = clock_hours(stated.measure or "hours") or math.nan
    if QUANTITIES[name] == "years":
        return hours / HOURS_A_YEAR if stated.measure else 1.0
    if name == "hours_per_year":
        return hours * _times_a_year(stated.per)
    return hours / (clock_hours(stated.per or "hours") or math.nan)
