"""A register's row as an asset of the user's list, and an asset as the cells of a row."""

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import TypeAlias

from pmcore._workspace.asset_list import Entry
from pmcore.fleet._row_stakes import PRICES, PROTECTION_FIELDS
from pmcore.fleet._rows import _IF_BLANK, Asset, Rows
from pmcore.fleet.columns import LABELS, PARAMETERS, QUANTITIES
from pmcore.fleet.editing import _cell
from pmcore.forms import Choice
from pmcore.records import Records
from pmcore.scenario import Scenario
from pmcore.scenario.inputs import HOURS_A_YEAR, UNITS
from pmcore.scenario.kinds import KINDS
from pmcore.scenario.model import _USUAL_UNLESS_GIVEN, _ZERO_UNLESS_GIVEN
from pmcore.scenario.provenance import stake_is_open
from pmcore.tables.table import Table

Cells: TypeAlias = Mapping[str, str | float]
"""The filled cells of a row, by the input that each holds."""

HEADINGS = LABELS | {name: name.capitalize() for name in (*PARAMETERS, "group")}
_USE = ("hours_per_year", "use_per_year")
_OFF_AT_ZERO = ("longest", "service_life", "min_reliability", "min_availability")
_USUAL_CHOICES = {"schedule": "best", "today_kind": "same"}


def entry_of(rows: Rows, index: int, asset: Asset) -> Entry:
    """One row as an asset in which all that was left blank is marked as assumed."""
    filled = {name for name, cells in rows.cells.items() if cells[index]}
    line = rows.lines.get(asset.row, "")
    stop_cost = rows.stop_costs[line] if line and "stop_cost" in filled else None
    return Entry(_own_scenario(asset, filled), line, stop_cost)


def _own_scenario(asset: Asset, filled: set[str]) -> Scenario:
    s = asset.scenario
    mean = float(f"{s.mean_life:.2g}")
    stand_ins = {"pf_interval": mean / 10, "random_life": mean, "today": mean}
    stand_ins |= dict.fromkeys(_ZERO_UNLESS_GIVEN, 0.0)
    if not (asset.fitted or filled & set(PARAMETERS)) and s.family == "weibull":
        stand_ins["wear_out"] = 1.0
    blank = {name: value for name, value in stand_ins.items() if name not in asset.gives}
    usual = [name for name in ("detection", *_USUAL_UNLESS_GIVEN) if name not in filled]
    assumed = " ".join(dict.fromkeys([*s.assumed.split(), *blank, *usual]))
    return s.having(blank | {"quantity": asset.quantity, "assumed": assumed})


def entry_from(cells: Cells, records: Records | None = None) -> Entry:
    """The asset that these cells describe. Text is read as if it were typed."""
    filled = {"name": ""} | {name: cell for name, cell in cells.items() if cell != ""}
    columns = {
        HEADINGS[name]: [_cell(cell) if name in QUANTITIES and isinstance(cell, str) else cell]
        for name, cell in filled.items()
    }
    rows = Rows(Table(columns, [1], decimal="."), records)
    return entry_of(rows, 0, rows.asset(0))


def cells_of(entry: Entry) -> dict[str, str | float]:
    """The asset's row. An input that was never given is blank wherever a blank means the same."""
    s = entry.scenario
    assumed = set(s.assumed.split())
    names = ["name", "quantity", "kind", "unit", *s.use_inputs, *s.life_inputs, *s.job_inputs]
    names += [*s.viewed_as(s.practised).job_inputs, *s.target_inputs, "target", "breakdown_weight"]
    names += [name for name in (*_OFF_AT_ZERO, "discount_percent") if getattr(s, name)]
    names += [name for name, usual in _USUAL_CHOICES.items() if getattr(s, name) != usual]
    if s.origin == "own":
        # A price stays in sight while the row's kind of maintenance has no use for it.
        names += [n for n in _ZERO_UNLESS_GIVEN if n not in assumed and getattr(s, n)]
    if s.today_plan == "interval":
        names.append("today")
    if s.modes != "1":
        names += [name for name, *_ in s.mode_fields]
    if KINDS[s.kind].hides_failures and not stake_is_open(s):
        names.append("stake")
    cells: dict[str, str | float] = {}
    for name in names:
        if name not in cells and not _goes_without_saying(s, name, name in assumed):
            declared, value = s.declared()[name], getattr(s, name)
            cells[name] = declared.options[value] if isinstance(declared, Choice) else value
    if entry.line:
        cells["line"] = entry.line
    if entry.stop_cost is not None:
        cells["stop_cost"] = entry.stop_cost
    return cells


def _goes_without_saying(s: Scenario, name: str, assumed: bool) -> bool:
    value = getattr(s, name)
    usual = Scenario.__dataclass_fields__[name].default
    if name in ("installed", "needed", "common_cause"):
        return not s.is_confirmed(name)
    if name in ("family", "pf_family", "success", "false_alarm", "restoration"):
        return bool(value == usual)
    if not assumed:
        return False
    if name in _USE:
        share = 1 if s.unit == "hours" else s.use / UNITS[s.unit].usual_use
        whole = HOURS_A_YEAR * share if name == "hours_per_year" else UNITS[s.unit].usual_use
        return math.isfinite(UNITS[s.unit].most_hours) and math.isclose(value, whole)
    if name in PRICES:
        return bool(s.target_inputs) and not value
    if name in ("target", "breakdown_weight", "pf_regularity"):
        return bool(value == usual)
    return bool(value == _IF_BLANK.get(name))


def same_life(one: Scenario, other: Scenario) -> bool:
    """Whether two scenarios have one life, to the digits that a grid or a spreadsheet keeps."""
    return all(getattr(one, n) == getattr(other, n) for n in ("family", "modes", "unit")) and all(
        math.isclose(getattr(one, n), getattr(other, n), rel_tol=1e-7)
        for n in ("mean_life", "wear_out")
    )


def edited(entry: Entry, typed: Mapping[str, str], records: Records | None = None) -> Entry:
    """The asset after some cells of its row were typed. What the row does not show is kept."""
    s, before = entry.scenario, cells_of(entry)
    cells = dict(before)
    filled = {name for name, text in typed.items() if text}
    # A life typed in another form takes the place of the one that is shown.
    if filled & set(PARAMETERS) - {"shape"}:
        cells.pop("mean_life", None)
    if filled & {"shape", "sigma", "rate"}:
        cells.pop("wear_out", None)
    cells |= typed
    read = entry_from(cells, records)
    new = read.scenario
    names = {*before, *typed, "today_plan", "modes", *new.use_inputs, *new.life_inputs}
    names |= {*new.job_inputs, *new.target_inputs}
    if KINDS[new.kind].hides_failures:
        names.add("stake")
    else:
        names -= PROTECTION_FIELDS
    names &= s.declared().keys()
    retyped = typed.keys() & names
    if filled & set(PARAMETERS):
        retyped |= {"mean_life", "wear_out"}
    changed = s.having({name: getattr(new, name) for name in names}).given(retyped)
    # What a new kind of maintenance needs, and the row does not give, is assumed too.
    newly_used = set(new.job_inputs) - set(s.job_inputs) - before.keys()
    changed = changed.assuming(n for n in new.assumed.split() if n in retyped | newly_used)
    confirmed = [n for n in s.confirmed.split() if n not in retyped]
    confirmed += sorted(filled & PROTECTION_FIELDS & names)
    doubt = new.doubt or (s.doubt if same_life(s, changed) else "")
    changed = replace(changed, confirmed=" ".join(confirmed), doubt=doubt)
    changed.check()
    return replace(entry, scenario=changed, line=read.line, stop_cost=read.stop_cost)
