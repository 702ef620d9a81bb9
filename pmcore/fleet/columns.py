"""Which input each column of a register holds, and in what unit."""

import re
from typing import NamedTuple

from pmcore.errors import InputError
from pmcore.forms import Number
from pmcore.lifetimes.families import FAMILIES
from pmcore.scenario import Scenario
from pmcore.scenario.kinds import KINDS
from pmcore.tables.cells import is_number
from pmcore.tables.measures import Stated, clock_hours, stated_in, tokens
from pmcore.tables.table import Table, simplified

PARAMETERS = tuple(dict.fromkeys(n for family in FAMILIES.values() for n in family.parameters))
_NOT_IN_A_REGISTER = (
    *("goal", "currency", "today_plan", "field_a0", "field_a1", "schedule", "ruled_out", "modes"),
    *("origin", "assumed", "ages_are", "age", "ages", "horizon", "discount_percent"),
    *("shutdown_days", "tolerated_risk", "lead_days", "stock_chance"),
)
LABELS = {
    name: entry.label
    for name, entry in Scenario.declared().items()
    if name not in _NOT_IN_A_REGISTER
} | {
    "quantity": "Quantity",
    "line": "Line",
    "stop_cost": "Cost of a stop",
    "shape": "Shape",
    "scale": "Scale",
}
"""The heading under which each input is written."""
_ALSO_CALLED = {
    "name": ("asset", "asset type", "equipment", "description"),
    "quantity": ("qty", "count", "units", "number of units"),
    "kind": ("policy", "maintenance", "strategy", "maintenance type", "pm type"),
    "unit": ("age unit",),
    "family": ("distribution",),
    "mean_life": ("mtbf", "mttf"),
    "shape": ("beta", "weibull shape"),
    "scale": ("eta", "weibull scale"),
    "preventive_cost": ("planned cost", "planned job cost", "pm cost"),
    "preventive_hours": ("planned hours", "planned time", "preventive duration"),
    "corrective_cost": ("breakdown cost", "failure cost"),
    "corrective_hours": ("breakdown hours", "corrective duration"),
    "check_hours": ("check duration",),
    "longest": ("longest interval", "maximum interval", "max interval", "statutory interval"),
    "restoration": ("restoration factor",),
    "line": ("area", "line or area", "production line", "shutdown group"),
    "stop_cost": ("setup cost", "shutdown cost", "cost of one stop"),
    "today": ("interval", "current interval", "todays interval", "today interval", "pm interval"),
}
_BY_UNIT = {
    "{unit}": "age",
    "per {unit}": "rate",
    "h": "job time",
    "years": "years",
    "{currency}": "cost",
    "{currency}/h": "cost rate",
}
QUANTITIES = {
    name: _BY_UNIT.get(entry.unit, "share" if entry.valid.high <= 1 else "number")
    for inputs in (*(family.parameters for family in FAMILIES.values()), Scenario.declared())
    for name, entry in inputs.items()
    if isinstance(entry, Number)
} | {
    "quantity": "number",
    "hours_per_year": "yearly hours",
    "use_per_year": "yearly use",
    "stop_cost": "cost",
}
"""What each numeric input is."""
_EXAMPLES = {
    "age": "hours, days, years, km or cycles",
    "rate": "a rate such as 'per year' or 'per 1000 h'",
    "years": "years or months",
    "job time": "minutes, hours or days",
    "cost": "a currency or its thousands, such as 'EUR' or 'k$'",
    "cost rate": "a cost per time, such as 'per h' or 'k$ per day'",
    "share": "% or no unit",
    "number": "no unit",
    "yearly hours": "hours, or a rate such as 'h per week'",
    "yearly use": "the unit of the ages, or a rate such as 'km per month'",
}


def _known_names() -> dict[str, str]:
    pairs = [(name, name) for name in (*LABELS, *PARAMETERS, "group")]
    pairs += [(label, name) for name, label in LABELS.items()]
    pairs += [
        (label, name)
        for kind in KINDS.values()
        for name, label in kind.labels.items()
        if name in LABELS
    ]
    pairs += [(other, name) for name, others in _ALSO_CALLED.items() for other in others]
    return {simplified(text): name for text, name in pairs if name not in _NOT_IN_A_REGISTER}


_NAMES = _known_names()


class Heading(NamedTuple):
    field: str
    unit: str
    """The rest of the column's name."""
    sure: bool = True
    """False if that rest may as well make it another thing, as in "Scale factor"."""


def heading(column: str) -> Heading | None:
    """A known name, with any unit in brackets or after it."""
    name, *brackets = re.split(r"[(\[]", column[:200], maxsplit=1)
    words = tokens(name)
    if (field := _NAMES.get(simplified(name))) and field not in QUANTITIES:
        return Heading(field, "")
    for end in range(len(words), 0, -1):
        if not words[end - 1].isalnum():
            continue
        stem, suffix = simplified(" ".join(words[:end])), words[end:]
        unit = " ".join(suffix + brackets).rstrip(")] ")
        stated = stated_in(" ".join(suffix))
        field = _NAMES.get(stem)
        if not field and stated and stated.measure:
            field = _NAMES.get(f"{stem} hours")  # As in "breakdown_days".
        if field not in QUANTITIES or field is None:
            continue
        if not suffix or (stated and stated != Stated()):
            return Heading(field, unit, not suffix or suits(field, stated))
        if QUANTITIES[field] != "number" and (len(suffix) < 3 or {"per", "/"} & set(suffix)):
            return Heading(field, unit, sure=False)
    return None


def suits(field: str, stated: Stated | None) -> bool:
    if stated is None:
        return False
    quantity = QUANTITIES[field]
    timed = all(clock_hours(measure) for measure in (stated.measure, stated.per) if measure)
    return (
        (not stated.percent or quantity == "share")
        and (not stated.currency or quantity in ("cost", "cost rate"))
        and (
            not stated.measure
            or quantity in ("age", "years", "job time", "yearly hours", "yearly use")
        )
        and (not stated.per or quantity in ("rate", "cost rate", "yearly hours", "yearly use"))
        and (timed or quantity in ("age", "rate", "yearly use"))
        and (quantity != "yearly use" or not stated.per or bool(clock_hours(stated.per)))
    )


def remedy(field: str) -> str:
    return f"Use {_EXAMPLES[QUANTITIES[field]]}"


def find_columns(table: Table) -> tuple[dict[str, str], dict[str, Stated]]:
    """The column of each input, and the unit in the name of each numeric one."""
    headings = {column: found for column in table.columns if (found := heading(column))}
    settled = {found.field for found in headings.values() if found.sure}
    columns: dict[str, str] = {}
    units: dict[str, Stated] = {}
    for column, (field, unit, sure) in headings.items():
        if not sure and (field in settled or not table.mostly(column, is_number)):
            continue
        if field in ("name", "line") and field in columns:
            continue
        if field in columns:
            raise InputError(f"'{columns[field]}' and '{column}' mean the same. Remove one.")
        if field in QUANTITIES:
            stated = Stated() if _NAMES.get(simplified(unit)) == field else stated_in(unit)
            if not suits(field, stated) and table.sample(column):
                raise InputError(
                    f"Column '{column}': '{unit}' is not a unit that it can be read in. "
                    f"{remedy(field)}, or rename the column if it holds something else."
                )
            units[field] = stated or Stated()
        columns[field] = column
    return columns, units
