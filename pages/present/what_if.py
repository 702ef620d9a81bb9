"""Names the question that was asked of a baseline, for a reader who never saw the sliders."""

from collections.abc import Sequence

from pages.present import tables
from pages.present.phrasing import shown_value, unit_of
from pmcore import Scenario
from pmcore.fleet._batches import SHARED_INPUTS
from pmcore.fleet.totals import Fleet
from pmcore.forms import Number
from pmcore.text import counted

_MOST_NAMED, _MOST_ROWS = 8, 3


def _amount(s: Scenario, name: str, number: Number, in_full: bool) -> str:
    value: str = tables.input_value(s, name)
    unit = unit_of(number, s)
    if not value[-1].isdigit():
        return value
    if not in_full:
        value = shown_value(number, getattr(s, name))
    if s.currency and unit.startswith(s.currency) and not s.currency[-1].isalpha():
        return f"{s.currency}{value}{unit.removeprefix(s.currency)}"
    return f"{value} {unit}".strip()


def _change(then: Scenario, now: Scenario, name: str) -> str:
    if name == "ages":
        return tables.change(then, now, name)
    if isinstance(number := now.input(name), Number):
        # Values read as their boxes show them, unless that would hide the change.
        alike = len({shown_value(number, getattr(s, name)) for s in (now, then)}) == 1
        new, old = (_amount(s, name, number, in_full=alike) for s in (now, then))
        return f"{number.label} at {new}, not {old}"
    new, old = (tables.input_value(s, name) for s in (now, then))
    return f"{tables.input_label(now, name)} '{new}', not '{old}'"


def _changes(then: Scenario, now: Scenario, names: Sequence[str]) -> list[str]:
    return [_change(then, now, n) for n in names if getattr(then, n) != getattr(now, n)]


def question(changes: Sequence[str], most: int = _MOST_NAMED) -> str:
    """Names up to `most` of the changes, and counts the rest."""
    named = list(changes[:most])
    if len(changes) > most:
        named.append(f"and {counted(len(changes) - most, 'more change')}")
    return f"What if: {'; '.join(named)}." if named else ""


def _differences(then: Scenario, now: Scenario) -> list[str]:
    return [_change(then, now, name) for name in tables.differing_inputs([then, now])]


def what_if(
    then: Scenario, now: Scenario, most: int = _MOST_NAMED, also: Sequence[str] = ()
) -> str:
    """Names the inputs that differ from the baseline's: the decision's, and a page's own `also`."""
    changes = [*_changes(then, now, also), *_differences(then, now)]
    return question(list(dict.fromkeys(changes)), most)


def fleet_changes(then: Fleet, now: Fleet) -> list[str]:
    """Lists how a fleet's criterion and rows differ from the baseline's. Rows go by their names."""
    changes = _changes(then.shared, now.shared, SHARED_INPUTS)
    before, after = ({a.scenario.name: a.scenario for a in each.assets} for each in (then, now))
    edited = [name for name, s in after.items() if before.get(name, s) is not s]
    edited = [name for name in edited if before[name] != after[name]]
    for name in edited[:_MOST_ROWS]:
        changes += [f"for '{name}', {each}" for each in _differences(before[name], after[name])]
    others = {
        "more edited": len(edited[_MOST_ROWS:]),
        "added": len(after.keys() - before.keys()),
        "removed": len(before.keys() - after.keys()),
    }
    return changes + [counted(count, f"{how} row") for how, count in others.items() if count]
