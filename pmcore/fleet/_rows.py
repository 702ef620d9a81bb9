"""Turns each row of a register into a scenario, or refuses it with a reason."""

import math
from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

from pmcore.errors import InputError, Range
from pmcore.fleet._row_kinds import kind_shown_by
from pmcore.fleet._row_lives import RowLives, restated
from pmcore.fleet._row_numbers import RowNumbers, require
from pmcore.fleet._row_stakes import PRICES, PROTECTION_FIELDS, stake_of
from pmcore.fleet._vocabulary import CHOICE_WORDS, NO_INTERVAL
from pmcore.fleet.columns import PARAMETERS
from pmcore.forms import AMOUNT, Choice
from pmcore.lifetimes.families import FAMILIES
from pmcore.records import Records
from pmcore.scenario import Scenario
from pmcore.scenario.inputs.protection import STAKE_INPUTS
from pmcore.scenario.kinds import KINDS
from pmcore.scenario.relevant_inputs import _WARNS, MODES
from pmcore.tables.cells import NOT_CALCULATED, is_error
from pmcore.tables.table import Table, simplified
from pmcore.text import listing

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
_OF_A_SET = ("installed", "needed", "common_cause")
OPTIONAL = (*_IF_BLANK, "family", "pf_family", "pf_regularity", *_OF_A_SET)
"""The inputs that a row may leave blank although its kind uses them."""
# A row that is opened as a scenario has these from the example, unless it gives them.
_EXAMPLES_OWN = ("pf_interval", "check_cost", "preventive_cost", "random_life", "today")
# Only some rows have a use for these. Every row uses the other inputs that it gives.
_CONDITIONAL = {
    *(name for kind in KINDS.values() for name in kind.inputs),
    *(name for _, *names in MODES[1:] for name in names),
    *PARAMETERS,
    *_WARNS,
    *PROTECTION_FIELDS,
    *("wear_out", "wear_share", "random_life", "today"),
    *("tolerated_unavailability", "relative_error"),
}


class Asset(NamedTuple):
    row: int
    quantity: float
    scenario: Scenario
    gives: frozenset[str]
    """The fields that the row itself gave."""
    fitted: bool = False


class Rows(RowNumbers):
    """Reads a register's rows one at a time, and gathers what holds for them all."""

    def __init__(self, table: Table, records: Records | None) -> None:
        super().__init__(table, records)
        self.lines: dict[int, str] = {}
        self.stop_costs: dict[str, float] = {}
        self.used: set[str] = set()
        """The fields that count in at least one accepted row."""
        self.cells = {name: table.texts(column) for name, column in self.columns.items()}
        self._spellings: dict[str, str] = {}
        self._lives = RowLives(records)

    def name(self, index: int) -> str:
        """The row's name, or its number in a register without names."""
        if "name" in self.cells:
            return self.cells["name"][index]
        return f"Row {self.table.row_numbers[index]}"

    def _given(self, index: int) -> dict[str, Any]:
        given: dict[str, Any] = {}
        for name, cells in self.cells.items():
            text = cells[index]
            if not text or (name == "today" and text.lower() in NO_INTERVAL):
                continue
            if text == NOT_CALCULATED:
                problem = "stands for a formula with no stored value. Recalculate and save the file"
                raise self.fault(index, name, problem)
            if is_error(text):
                raise self.fault(index, name, "is a spreadsheet error. Correct the cell")
            if name in self.numbers:
                given[name] = self.numbers[name][index]
                if math.isnan(given[name]):
                    raise self.fault(index, name, "is not a number")
            elif isinstance(declared := Scenario.declared().get(name), Choice):
                if (option := CHOICE_WORDS[name].get(simplified(text))) is None:
                    options = listing(map(repr, declared.options.values()), "or")
                    raise self.fault(index, name, f"is not {options}")
                given[name] = option
            else:
                given[name] = " ".join(text.splitlines())
        return given

    def asset(self, index: int) -> Asset:
        given = self._given(index)
        if "name" not in self.columns:
            given["name"] = self.name(index)
        if "kind" not in self.columns:
            given["kind"] = kind_shown_by(given, self.columns)
        require(given, ("name", "kind"))
        self.convert(index, given)
        written, given = given, restated(given)
        quantity = Range(1, 1e9, whole=True).check("The quantity", given.pop("quantity", 1.0))
        hidden = KINDS[given["kind"]].hides_failures
        fields = {name: given[name] for name in given.keys() & Scenario.declared().keys()}
        if hidden:
            fields["stake"] = stake_of(given)
            fields["confirmed"] = " ".join(sorted(given.keys() & PROTECTION_FIELDS))
        else:
            fields = {name: v for name, v in fields.items() if name not in PROTECTION_FIELDS}
        fields.setdefault("today_plan", "interval" if "today" in given else "none")
        last_mode = "3" if "mode3_life" in given else "2" if "mode2_life" in given else "1"
        fields.setdefault("modes", last_mode)
        if given.get("schedule") == "uneven" and not hidden:
            raise InputError("Only tests for hidden failures can be uneven. Change its plan.")
        # Tests buy nothing but less time out of action, so a blank price for that is no zero.
        guessed = (*_EXAMPLES_OWN, "downtime_cost") if hidden else _EXAMPLES_OWN
        # A target sets the interval, so the prices may be left out.
        unpriced = [n for n in PRICES if n not in given and fields.get("stake") in STAKE_INPUTS]
        fields |= dict.fromkeys(unpriced, 0.0)
        assumed = dict.fromkeys(name for name in (*guessed, *unpriced) if name not in given)
        fields |= {"origin": "own", "assumed": " ".join(assumed)}
        scenario = Scenario(**_IF_BLANK | fields)
        life = self._lives.life(given, scenario)
        if life:
            scenario = scenario.with_first_mode(life)
        fitted = life is not None and not given.keys() & set(PARAMETERS)
        if fitted and scenario.modes == "1":
            scenario = scenario.having({"doubt": self._lives.doubt(given)})
        if not scenario.suits_today:
            raise InputError(
                "Today's kind of maintenance assumes other failures than the planned one."
            )
        others = tuple(mean for _, mean, _ in scenario.mode_fields[1:])
        needed = (others if life else scenario.life_inputs) + scenario.job_inputs
        if "today_kind" in given:
            needed += scenario.viewed_as(scenario.practised).job_inputs
        if scenario.today_plan == "interval":
            needed += ("today",)
        needed += scenario.target_inputs
        require(given, (n for n in dict.fromkeys(needed) if n not in (*OPTIONAL, *unpriced)))
        unsaid = {"restoration", "installed", *unpriced}
        for name in {*needed, "unit", "hours_per_year"} - given.keys() - unsaid:
            value = getattr(scenario, name)
            shown = value if isinstance(value, str) else f"{value:,g}"
            self.assumed.add(f"{Scenario.declared()[name].label.lower()} {shown}")
        if "today" not in given:
            self.assumed.add("no maintenance today")
        scenario.check()
        unlimited = scenario.today_plan == "none" and "service_life" not in given
        if unlimited and scenario.fails_without_limit:
            raise InputError(
                "It needs today's interval or a service life: never renewed, it would fail ever "
                "more often, so its cost today depends on how long it is kept."
            )
        self._place(index, given)
        if given.get("family") != written.get("family"):
            self.assumed.add("a failure rate that does not rise with age")
        self.used |= written.keys() - _idle(given, scenario, needed)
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


def _idle(given: Mapping[str, Any], scenario: Scenario, needed: Iterable[str]) -> set[str]:
    """The inputs that have no bearing on this row's answer."""
    counted = {*needed, *(name for _, *names in scenario.mode_fields[1:] for name in names)}
    counted.update(scenario._warning_inputs)
    if KINDS[scenario.kind].hides_failures:
        counted |= {"stake", "needed"}
    if family := FAMILIES.get(scenario.family):
        counted |= family.parameters.keys()
    # These may have been restated as a mean life or a shape.
    counted |= {"rate", "wear_out"} - given.keys()
    return _CONDITIONAL - counted
