"""An asset register: one asset type a row, each turned into a scenario or refused with a reason."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

from pmcore.errors import InputError, Range
from pmcore.fitting.group_fits import GroupFits
from pmcore.fleet.columns import PARAMETERS, QUANTITIES, find_columns, heading, remedy, suits
from pmcore.forms import AMOUNT, Choice
from pmcore.lifetimes import Lifetime
from pmcore.lifetimes.families import FAMILIES
from pmcore.records import Records
from pmcore.scenario import Scenario
from pmcore.scenario.inputs import HOURS_A_YEAR, UNITS
from pmcore.scenario.kinds import KINDS
from pmcore.tables.cells import NOT_CALCULATED, Cell, Hours, Share, is_error
from pmcore.tables.measures import (
    MEASURE_NAMES,
    MEASURES,
    Stated,
    clock_hours,
    split_amount,
    stated_in,
)
from pmcore.tables.questions import UnclearError
from pmcore.tables.table import Table, read_table, simplified
from pmcore.text import listing

if TYPE_CHECKING:
    import pandas

MOST_ASSETS = 20_000
_AGED = ("age", "rate")
# What a blank cell means. Any other input that matters for the row must be given.
_IF_BLANK: dict[str, Any] = {
    "check_hours": 0.0,
    "preventive_hours": 0.0,
    "corrective_hours": 0.0,
    "downtime_cost": 0.0,
    "success": 1.0,
    "detection": 1.0,
    "false_alarm": 0.0,
    "restoration": 1.0,
    "mode2_wear_out": 1.0,
    "mode3_wear_out": 1.0,
}
# A row that is opened as a scenario has these from the example, unless it gives them.
_EXAMPLES_OWN = ("pf_interval", "check_cost", "preventive_cost", "random_life", "today")
KIND_WORDS = {simplified(w): key for key, k in KINDS.items() for w in (key, k.label, k.name)}
KIND_WORDS |= {"run to failure": "age"}
_HOW_OFTEN = {
    "daily": (1.0, "days"),
    "weekly": (1.0, "weeks"),
    "fortnightly": (2.0, "weeks"),
    "monthly": (1.0, "months"),
    "quarterly": (3.0, "months"),
    "half-yearly": (6.0, "months"),
    **dict.fromkeys(("yearly", "annual", "annually"), (1.0, "years")),
}
_WORDS = {
    "kind": KIND_WORDS,
    "today_kind": KIND_WORDS,
    "unit": MEASURE_NAMES,
}


class Asset(NamedTuple):
    row: int
    quantity: float
    scenario: Scenario
    gives: frozenset[str]
    """The fields that the row itself gave."""
    fitted: bool = False


class Reject(NamedTuple):
    row: int
    name: str
    reason: str


@dataclass(frozen=True, eq=False)
class Register:
    assets: list[Asset]
    rejects: list[Reject]
    notes: list[str]
    lines: Mapping[int, str] = field(default_factory=dict)
    """By row number, the line or area that stops together."""
    stop_costs: Mapping[str, float] = field(default_factory=dict)
    """By line, where a row gives it."""


def read_register(
    data: "bytes | pandas.DataFrame",
    records: Records | None = None,
    progress: Callable[[float], object] | None = None,
    **choices: Any,
) -> Register:
    """Rows without a life take the Weibull fitted to their group in `records`.

    `choices` are those of `read_table`.
    """
    return register_of(read_rows(data, **choices), records, progress)


def read_rows(data: "bytes | pandas.DataFrame", **choices: Any) -> Table:
    return read_table(
        data, lambda name: 2 * bool((found := heading(name)) and found.sure), **choices
    )


def register_of(
    table: Table, records: Records | None = None, progress: Callable[[float], object] | None = None
) -> Register:
    table = replace(table, notes=list(table.notes))
    if len(table.row_numbers) > MOST_ASSETS:
        raise InputError(f"A register may have {MOST_ASSETS:,} rows. Merge alike ones by quantity.")
    rows = _Rows(table, records)
    assets, rejects = [], []
    for index, number in enumerate(table.row_numbers):
        if progress and index % 200 == 199:
            progress(index / len(table.row_numbers))
        try:
            assets.append(rows.asset(index))
        except InputError as error:
            rejects.append(Reject(number, rows.cells["name"][index], str(error)))
    if unused := [repr(name) for name in table.columns if name not in rows.columns.values()]:
        table.notes.append(f"Columns not used: {listing(unused[:30])}.")
    if rows.converted:
        table.notes.append(f"Units were converted in {listing(sorted(rows.converted))}.")
    if rows.assumed:
        table.notes.append(f"Where not given: {listing(sorted(rows.assumed))}.")
    return Register(assets, rejects, list(dict.fromkeys(table.notes)), rows.lines, rows.stop_costs)


class _Rows:
    def __init__(self, table: Table, records: Records | None) -> None:
        self.table, self.records = table, records
        self.assumed: set[str] = set()
        self.converted: set[str] = set()
        self.lines: dict[int, str] = {}
        self.stop_costs: dict[str, float] = {}
        self._spellings: dict[str, str] = {}
        self.columns, self._units = find_columns(table)
        self._groups = {simplified(g): g for g in records.groups if g} if records else {}
        for name in ("name", "kind"):
            if name not in self.columns:
                label = Scenario.declared()[name].label
                raise UnclearError(
                    f"There is no '{label}' column. Match your columns, or rename one."
                )
        self.cells = {name: table.texts(column) for name, column in self.columns.items()}
        self._words: dict[str, list[str]] = {}
        bare = dict(table.columns)
        for name in self._units:
            column = self.columns[name]
            amounts = [_amount(cell) for cell in table.columns[column]]
            bare[column] = [number for number, _ in amounts]
            self._words[name] = [words for _, words in amounts]
        numeric = replace(table, columns=bare)
        self.numbers = {name: numeric.numbers(self.columns[name]).tolist() for name in self._units}

    @cached_property
    def _fits(self) -> GroupFits:
        assert self.records is not None
        return GroupFits(self.records)

    def _fault(self, index: int, name: str, problem: str) -> InputError:
        return InputError(self.table.fault(index, self.columns[name], problem))

    def _given(self, index: int) -> dict[str, Any]:
        given: dict[str, Any] = {}
        for name in self.columns:
            text, declared = self.cells[name][index], Scenario.declared().get(name)
            if not text or (name == "today" and text.lower() in ("never", "none", "-")):
                continue
            if text == NOT_CALCULATED:
                problem = "stands for a formula with no stored value. Recalculate and save the file"
                raise self._fault(index, name, problem)
            if is_error(text):
                raise self._fault(index, name, "is a spreadsheet error. Correct the cell")
            if name in self.numbers:
                given[name] = self.numbers[name][index]
                if math.isnan(given[name]):
                    raise self._fault(index, name, "is not a number")
            elif isinstance(declared, Choice):
                words = _WORDS.get(name) or {
                    simplified(word): key
                    for key, text in declared.options.items()
                    for word in (key, text)
                }
                if simplified(text) not in words:
                    options = listing(map(repr, declared.options.values()), "or")
                    raise self._fault(index, name, f"is not {options}")
                given[name] = words[simplified(text)]
            else:
                given[name] = " ".join(text.splitlines())
        return given

    def asset(self, index: int) -> Asset:
        given = self._given(index)
        self._require(given, ("name", "kind"))
        self._convert(index, given)
        quantity = Range(1, 1e9, whole=True).check("The quantity", given.pop("quantity", 1.0))
        fields = {name: given[name] for name in given.keys() & Scenario.declared().keys()}
        fields["today_plan"] = "interval" if "today" in given else "none"
        fields["modes"] = "3" if "mode3_life" in given else "2" if "mode2_life" in given else "1"
        fields |= {"origin": "own", "assumed": " ".join(n for n in _EXAMPLES_OWN if n not in given)}
        scenario = Scenario(**_IF_BLANK | fields)
        life = self._life(given, scenario)
        if life:
            scenario = scenario.with_first_mode(life)
        if not scenario.suits_today:
            raise InputError(
                "Today's kind of maintenance assumes other failures than the planned one."
            )
        others = tuple(mean for _, mean, _ in scenario.mode_fields[1:])
        needed = (others if life else scenario.life_inputs) + scenario.job_inputs
        needed += scenario.viewed_as(scenario.practised).job_inputs * ("today_kind" in given)
        optional = (*_IF_BLANK, "family", "pf_family", "pf_regularity")
        self._require(given, tuple(name for name in dict.fromkeys(needed) if name not in optional))
        for name in {*needed, "unit", "hours_per_year"} - given.keys() - {"restoration"}:
            value = getattr(scenario, name)
            shown = value if isinstance(value, str) else f"{value:,g}"
            self.assumed.add(f"{Scenario.declared()[name].label.lower()} {shown}")
        if "today" not in given:
            self.assumed.add("no maintenance today")
        scenario.check()
        if not given.keys() & {"today", "service_life"} and scenario.fails_without_limit:
            raise InputError(
                "It needs today's interval or a service life: never renewed, it would fail ever "
                "more often, so its cost today depends on how long it is kept."
            )
        self._place(index, given)
        fitted = life is not None and not given.keys() & set(PARAMETERS)
        return Asset(self.table.row_numbers[index], quantity, scenario, frozenset(given), fitted)

    def _place(self, index: int, given: Mapping[str, Any]) -> None:
        if not (line := " ".join(given.get("line", "").split())):
            return
        line = self._spellings.setdefault(line.casefold(), line)
        if "stop_cost" in given:
            cost = AMOUNT.check("The cost of a stop", given["stop_cost"])
            if self.stop_costs.get(line, cost) != cost:
                self.table.notes.append(
                    f"'{line}' has several costs of a stop; the highest is used."
                )
            self.stop_costs[line] = max(cost, self.stop_costs.get(line, cost))
        self.lines[self.table.row_numbers[index]] = line

    def _stated(self, index: int, name: str) -> Stated:
        """A cell's own unit, with whatever it leaves unsaid taken from its column's name."""
        above, words = self._units[name], self._words[name][index]
        cell = self.table.columns[self.columns[name]][index]
        if not words:
            return above
        own = stated_in(words)
        if own is None or not suits(name, own):
            raise self._fault(index, name, f"is not in a unit that suits it. {remedy(name)}")
        if isinstance(cell, Share):
            return Stated()
        if isinstance(cell, Hours) or own.percent:
            return own
        if above.factor != 1 and own.factor == 1 and (own.measure or own.per):
            problem = "has a unit of its own, so the column's multiple may not apply. Remove one"
            raise self._fault(index, name, problem)
        return Stated(
            above.factor if own.factor == 1 else own.factor,
            own.measure or above.measure,
            own.per or above.per,
            max(own.currency, above.currency) if own.currency in ("", "$") else own.currency,
            above.percent,
        )

    def _convert(self, index: int, given: dict[str, Any]) -> None:
        """Bring ages into the row's unit, job times into hours and money into ones."""
        stated = {name: self._stated(index, name) for name in self.numbers if name in given}
        if len(currencies := {each.currency for each in stated.values()} - {"", "$"}) > 1:
            raise InputError(f"Its costs are in {listing(sorted(currencies))}. Use one currency.")
        ages = {n: s.measure or s.per for n, s in stated.items() if QUANTITIES[n] in _AGED}
        if given.get("family") != "normal" and ages.pop("sigma", ""):
            raise self._fault(index, "sigma", "has a unit, but a lognormal's sigma has none")
        before = dict(given)
        for name, each in stated.items():
            given[name] = given[name] * each.factor / (100 if each.percent else 1)
            if name not in ages and name != "use_per_year":
                given[name] *= _time_factor(name, each)
        use = stated.get("use_per_year", Stated())
        usual = self._row_measure(index, given, ages)
        unit = given.get("unit", "hours")
        if "use_per_year" in given:
            measure = MEASURES[use.measure or usual]
            if measure.unit != unit and unit != "hours":
                raise self._fault(index, "use_per_year", f"is in {use.measure}, not {unit}")
            given["use_per_year"] *= measure.size * _times_a_year(use.per)
        if unit != "hours":
            if unit in ("km", "cycles"):
                self._require(given, ("use_per_year", "hours_per_year"))
            share = given.setdefault("use_per_year", UNITS[unit].usual_use) / UNITS[unit].usual_use
            given.setdefault("hours_per_year", HOURS_A_YEAR * share)
        for name, own in ages.items():
            factor = self._age_factor(index, name, own or usual, given)
            given[name] *= 1 / factor if QUANTITIES[name] == "rate" else factor
        self.converted |= {repr(self.columns[n]) for n in stated if given[n] != before[n]}

    def _row_measure(self, index: int, given: dict[str, Any], ages: Mapping[str, str]) -> str:
        """What the row's bare ages are in. The row's unit is set to suit it."""
        named = list(dict.fromkeys(filter(None, ages.values())))
        bare = [name for name, measure in ages.items() if not measure]
        if "unit" in given:
            usual = str(given["unit"])
        elif not named:
            return "hours"
        elif bare and len(named) > 1:
            problem = f"has no unit, and the row has {listing(named)}. State its unit"
            raise self._fault(index, bare[0], problem)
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

    def _age_factor(self, index: int, name: str, measure: str, given: Mapping[str, Any]) -> float:
        """The row's units in one `measure`. Hours are running hours; longer spans, calendar."""
        unit, (base, size) = given.get("unit", "hours"), MEASURES[measure]
        if base == unit:
            return size
        if not clock_hours(measure):
            raise self._fault(index, name, f"is in {measure}, not {unit}. Use one of the two")
        hours = Scenario.declared()["hours_per_year"].check(
            "hours_per_year", given.get("hours_per_year", HOURS_A_YEAR)
        )
        use = hours if unit == "hours" else Range(1e-3).check("Use a year", given["use_per_year"])
        return float(size * use / (hours if base == "hours" else UNITS[base].usual_use))

    @staticmethod
    def _require(given: Mapping[str, Any], names: tuple[str, ...]) -> None:
        if missing := [f"'{Scenario.declared()[n].label}'" for n in names if n not in given]:
            raise InputError(f"It needs {listing(missing)}.")

    def _life(self, given: dict[str, Any], scenario: Scenario) -> Lifetime | None:
        """The life from its own parameters or from records; None if given by its mean."""
        if "mean_life" in given:
            if given.keys() & set(PARAMETERS) - {"shape"}:
                raise InputError("It gives both a mean life and parameters. Keep one of the two.")
            if "shape" in given and "wear_out" not in given:
                if scenario.family != "weibull":
                    raise InputError("With a mean life, give 'Strength of wear-out', not a shape.")
                return FAMILIES["weibull"].life(given["mean_life"], given["shape"])
            return None
        family = FAMILIES.get(scenario.family)
        if family and given.keys() & set(PARAMETERS):
            if missing := [name for name in family.parameters if name not in given]:
                raise InputError(f"A {family.label} life also needs {listing(map(repr, missing))}.")
            return family.distribution(**{name: given[name] for name in family.parameters})
        wanted = given.get("group", given["name"])
        group = self._groups.get(simplified(wanted))
        if self.records is None or group is None:
            raise InputError(
                "It has no life: give a mean life and wear-out, or a shape and scale, or load "
                f"records with a group '{wanted}' on the Your data page."
            )
        if self.records.unit != scenario.unit:
            raise InputError(
                f"The row counts in {scenario.unit}, but the records in "
                f"{self.records.unit or 'an unstated unit'}."
            )
        return self._fits.life(group)


def _amount(cell: Cell) -> tuple[Cell, str]:
    if isinstance(cell, str):
        return _HOW_OFTEN.get(cell.strip().lower()) or split_amount(cell)
    return cell, "h" if isinstance(cell, Hours) else "%" if isinstance(cell, Share) else ""


def _times_a_year(per: str) -> float:
    return HOURS_A_YEAR / (clock_hours(per or "years") or math.nan)


def _time_factor(name: str, stated: Stated) -> float:
    """Into hours, per hour or hours a year, with 24 hours to the day."""
    hours = clock_hours(stated.measure or "hours") or math.nan
    if QUANTITIES[name] == "years":
        return hours / HOURS_A_YEAR if stated.measure else 1.0
    if name == "hours_per_year":
        return hours * _times_a_year(stated.per)
    return hours / (clock_hours(stated.per or "hours") or math.nan)


def with_shared_goals(asset: Asset, shared: Scenario) -> Scenario:
    """The row's scenario, with the shared goal and whatever goal inputs the row left blank."""
    names = {"goal", "currency", "target", "breakdown_weight", "discount_percent"} - asset.gives
    return replace(asset.scenario, **{name: getattr(shared, name) for name in names})
