"""Names the question that was asked of a baseline, for a reader who never saw the sliders."""

from pages.present import tables
from pages.present.phrasing import unit_of
from pmcore import Scenario
from pmcore.forms import Number
from pmcore.text import counted


def _amount(s: Scenario, name: str, number: Number) -> str:
    value, unit = tables.input_value(s, name), unit_of(number, s)
    if not value[-1].isdigit():
        return value
    if s.currency and unit.startswith(s.currency) and not s.currency[-1].isalpha():
        return f"{s.currency}{value}{unit.removeprefix(s.currency)}"
    return f"{value} {unit}".strip()


def _change(then: Scenario, now: Scenario, name: str) -> str:
    if name == "ages":
        return tables.change(then, now, name)
    if isinstance(number := now.input(name), Number):
        new, old = (_amount(s, name, number) for s in (now, then))
        return f"{number.label} at {new}, not {old}"
    new, old = (tables.input_value(s, name) for s in (now, then))
    return f"{tables.input_label(now, name)} '{new}', not '{old}'"


def what_if(then: Scenario, now: Scenario, most: int = 4) -> str:
    """Names up to `most` of the inputs that differ from the baseline's, and counts the rest."""
    names = tables.differing_inputs([then, now])
    changes = [_change(then, now, name) for name in names[:most]]
    if len(names) > most:
        changes.append(f"and {counted(len(names) - most, 'more change')}")
    return f"What if: {'; '.join(changes)}." if changes else ""
