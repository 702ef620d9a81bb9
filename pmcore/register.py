"""An asset register: one asset type a row, each turned into a scenario or refused with a reason."""

import math
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from pmcore.errors import InputError, Range
from pmcore.families import FAMILIES
from pmcore.fitting import fit
from pmcore.forms import Choice, Number
from pmcore.kinds import KINDS
from pmcore.lifetimes import Lifetime
from pmcore.records import Records
from pmcore.records.cells import unit_after
from pmcore.records.model import UnclearError
from pmcore.records.table import Table, read_table, simplified
from pmcore.records.vocabulary import unit_in
from pmcore.scenario import Scenario
from pmcore.scenario_inputs import UNITS
from pmcore.text import listing

MOST_ASSETS = 20_000
_PARAMETERS = tuple(dict.fromkeys(n for family in FAMILIES.values() for n in family.parameters))
_AGES = ("mean_life", "random_life", "pf_interval", "today", "scale", "median", "mu")
_NOT_IN_A_REGISTER = ("goal", "currency", "today_plan", "field_a0", "field_a1")
_ALSO_CALLED = {
    "name": ("asset", "asset type", "equipment", "description"),
    "quantity": ("qty", "count", "units", "number of units"),
    "kind": ("policy", "maintenance", "strategy", "maintenance type"),
    "unit": ("age unit",),
    "family": ("distribution",),
    "mean_life": ("mtbf", "mttf"),
    "shape": ("beta", "weibull shape"),
    "scale": ("eta", "weibull scale"),
    "preventive_cost": ("planned cost", "planned job cost"),
    "preventive_hours": ("planned hours", "planned time", "preventive duration"),
    "corrective_cost": ("breakdown cost", "failure cost"),
    "corrective_hours": ("breakdown hours", "corrective duration"),
    "check_hours": ("check duration",),
    "today": ("interval", "current interval", "todays interval", "today interval"),
}
# What a blank cell means. Any other input that matters for the row must be given.
_IF_BLANK: dict[str, Any] = {
    "check_hours": 0.0,
    "preventive_hours": 0.0,
    "corrective_hours": 0.0,
    "downtime_cost": 0.0,
    "success": 1.0,
    "detection": 1.0,
    "false_alarm": 0.0,
}


def _known_names() -> dict[str, str]:
    labels = {name: entry.label for name, entry in Scenario.declared().items()}
    pairs = [(name, name) for name in (*labels, *_PARAMETERS, "quantity", "group")]
    pairs += [(label, name) for name, label in labels.items()]
    pairs += [(label, name) for kind in KINDS.values() for name, label in kind.labels.items()]
    pairs += [(other, name) for name, others in _ALSO_CALLED.items() for other in others]
    return {simplified(text): name for text, name in pairs if name not in _NOT_IN_A_REGISTER}


_NAMES = _known_names()
_WORDS = {
    "kind": {simplified(w): key for key, k in KINDS.items() for w in (key, k.label, k.name)},
    "unit": {word: key for key, u in UNITS.items() for word in (key, key.rstrip("s"), u.symbol)},
}


def _field(column: str) -> str | None:
    return _NAMES.get(simplified(re.sub(r"[(\[].*", "", column)))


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


def read_register(
    data: bytes,
    records: Records | None = None,
    progress: Callable[[float], object] | None = None,
    **choices: Any,
) -> Register:
    """Rows without a life take the Weibull fitted to their group in `records`.

    `choices` are those of `read_table`.
    """
    table = read_table(data, lambda name: 2 * bool(_field(name)), **choices)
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
    if rows.assumed:
        table.notes.append(f"Where not given: {listing(sorted(rows.assumed))}.")
    return Register(assets, rejects, list(dict.fromkeys(table.notes)))


class _Rows:
    def __init__(self, table: Table, records: Records | None) -> None:
        self.table, self.records = table, records
        self.assumed: set[str] = set()
        self.columns: dict[str, str] = {}
        self._lives: dict[str, Lifetime] = {}
        self._groups = {simplified(g): g for g in records.groups if g} if records else {}
        for column in table.columns:
            name = _field(column)
            if name == "name" and name in self.columns:
                continue
            if name in self.columns:
                raise InputError(
                    f"'{self.columns[name]}' and '{column}' mean the same. Remove one."
                )
            if name:
                self.columns[name] = column
        for name in ("name", "kind"):
            if name not in self.columns:
                label = Scenario.declared()[name].label
                raise UnclearError(f"There is no '{label}' column. Start from the template.")
        self._bracketed = {
            n: unit_in(c.replace("[", "(").partition("(")[2]) for n, c in self.columns.items()
        }
        self.cells = {name: table.texts(column) for name, column in self.columns.items()}
        self.numbers = {
            name: table.numbers(column, one_unit=False).tolist()
            for name, column in self.columns.items()
            if name in (*_PARAMETERS, "quantity")
            or isinstance(Scenario.declared().get(name), Number)
        }

    def _given(self, index: int) -> dict[str, Any]:
        given: dict[str, Any] = {}
        for name, column in self.columns.items():
            text, declared = self.cells[name][index], Scenario.declared().get(name)
            if not text or (name == "today" and text.lower() in ("never", "none", "-")):
                continue
            if name in self.numbers:
                given[name] = self.numbers[name][index]
                if math.isnan(given[name]):
                    raise InputError(self.table.fault(index, column, "is not a number"))
                if "%" in column and "%" not in text:
                    given[name] /= 100
            elif isinstance(declared, Choice):
                words = _WORDS.get(name) or {
                    simplified(word): key
                    for key, text in declared.options.items()
                    for word in (key, text)
                }
                if simplified(text) not in words:
                    options = listing(map(repr, declared.options.values()), "or")
                    raise InputError(self.table.fault(index, column, f"is not {options}"))
                given[name] = words[simplified(text)]
            else:
                given[name] = " ".join(text.splitlines())
        return given

    def asset(self, index: int) -> Asset:
        given = self._given(index)
        self._require(given, ("name", "kind"))
        self._check_units(index, given)
        quantity = Range(1, 1e9, whole=True).check("The quantity", given.get("quantity", 1.0))
        if given.get("unit", "hours") != "hours":
            usual = UNITS[given["unit"]].usual_use
            if given["unit"] in ("km", "cycles"):
                self._require(given, ("use_per_year", "hours_per_year"))
            given.setdefault("use_per_year", usual)
            given.setdefault("hours_per_year", 8760 * given["use_per_year"] / usual)
        fields = {name: given[name] for name in given.keys() & Scenario.declared().keys()}
        fields["today_plan"] = "interval" if "today" in given else "none"
        scenario = Scenario(**_IF_BLANK | fields)
        life = self._life(given, scenario)
        if life:
            scenario = scenario.with_life(life)
        needed = (() if life else scenario.life_inputs) + scenario.job_inputs
        optional = (*_IF_BLANK, "family", "pf_family", "pf_regularity")
        self._require(given, tuple(name for name in needed if name not in optional))
        for name in {*needed, "unit", "hours_per_year"} - given.keys():
            value = getattr(scenario, name)
            shown = value if isinstance(value, str) else f"{value:,g}"
            self.assumed.add(f"{Scenario.declared()[name].label.lower()} {shown}")
        if "today" not in given:
            self.assumed.add("no maintenance today")
        scenario.check()
        if "today" not in given and scenario.fails_without_limit:
            raise InputError(
                "It needs today's interval: never renewed, it would fail ever more often. Give the "
                "age at which it is scrapped, if nothing else."
            )
        fitted = life is not None and not given.keys() & set(_PARAMETERS)
        return Asset(self.table.row_numbers[index], quantity, scenario, frozenset(given), fitted)

    def _check_units(self, index: int, given: dict[str, Any]) -> None:
        """A unit in a cell or a column's name must be the row's, or becomes it."""
        for name in [name for name in self.numbers if name in given]:
            column = self.columns[name]
            stated = unit_after(self.cells[name][index]) or self._bracketed[name]
            if name in _AGES and stated in UNITS:
                given.setdefault("unit", stated)
            wanted = given.get("unit", "hours") if name in _AGES else "hours"
            if stated and stated != wanted and (name in _AGES or name.endswith("_hours")):
                raise InputError(self.table.fault(index, column, f"is in {stated}, not {wanted}"))

    @staticmethod
    def _require(given: Mapping[str, Any], names: tuple[str, ...]) -> None:
        if missing := [f"'{Scenario.declared()[n].label}'" for n in names if n not in given]:
            raise InputError(f"It needs {listing(missing)}.")

    def _life(self, given: dict[str, Any], scenario: Scenario) -> Lifetime | None:
        """The life from its own parameters or from records; None if given by its mean."""
        if "mean_life" in given:
            if given.keys() & set(_PARAMETERS) - {"shape"}:
                raise InputError("It gives both a mean life and parameters. Keep one of the two.")
            if "shape" in given and "wear_out" not in given:
                if scenario.family != "weibull":
                    raise InputError("With a mean life, give 'Strength of wear-out', not a shape.")
                return FAMILIES["weibull"].life(given["mean_life"], given["shape"])
            return None
        family = FAMILIES.get(scenario.family)
        if family and given.keys() & set(_PARAMETERS):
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
        if group not in self._lives:
            self._lives[group] = fit(self.records.of_group(group)).life
        return self._lives[group]


def with_shared_goals(asset: Asset, shared: Scenario) -> Scenario:
    """The row's scenario, with the shared goal and whatever goal inputs the row left blank."""
    names = {"goal", "currency", "target", "breakdown_weight"} - asset.gives
    return replace(asset.scenario, **{name: getattr(shared, name) for name in names})
