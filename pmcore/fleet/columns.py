"""Which input each column of a register holds, and in what unit."""

import re
from typing import NamedTuple

from pmcore.errors import InputError
from pmcore.fleet._vocabulary import EVERYDAY, amount
from pmcore.forms import Number
from pmcore.lifetimes.families import FAMILIES
from pmcore.scenario import Scenario
from pmcore.scenario.kinds import KINDS
from pmcore.tables.cells import is_number
from pmcore.tables.measures import Stated, clock_hours, stated_in, tokens
from pmcore.tables.table import Table, simplified

PARAMETERS = tuple(dict.fromkeys(n for family in FAMILIES.values() for n in family.parameters))
# These are set once for the whole fleet, or concern only one asset's outlook.
_NOT_IN_A_REGISTER = (
    *("goal", "currency", "field_a0", "field_a1", "ruled_out", "origin", "assumed"),
    *("ages_are", "age", "ages", "horizon", "shutdown_days", "tolerated_risk", "lead_days"),
    *("stock_chance", "confirmed", "doubt"),
)
LABELS = {
    name: entry.label
    for name, entry in Scenario.declared().items()
    if name not in _NOT_IN_A_REGISTER
} | {
    "quantity": "Quantity",
    "stake": "What is at stake",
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
    "stake": ("at stake", Scenario.declared()["stake"].label),
    "must_work": ("protection target", "share of time it must work"),
    "demand_years": ("years between demands", "demand interval"),
    "tolerated_years": ("years between disasters", "both may be down once in"),
    "needed": ("units needed",),
    "common_cause": ("common cause share", "common cause factor"),
    "line": ("area", "line or area", "production line", "shutdown group"),
    "stop_cost": ("setup cost", "shutdown cost", "cost of one stop"),
    "today": ("interval", "current interval", "todays interval", "today interval", "pm interval"),
}
_COUNTS = {"installed", "needed"}
_BY_UNIT = {
    "{unit}": "age",
    "per {unit}": "rate",
    "h": "job time",
    "years": "years",
    "% a year": "percentage",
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
    "percentage": "% or no unit",
    "number": "no unit",
    "yearly hours": "hours, or a rate such as 'h per week'",
    "yearly use": "the unit of the ages, or a rate such as 'km per month'",
}


def _key(text: str) -> str:
    """A name with its digits set apart, so that "mode2_life" and "Mode 2 life" are one."""
    return " ".join(re.findall(r"\d+|[^\d ]+", simplified(text)))


def _known_names() -> dict[str, str]:
    # A column called "Schedule" is more likely to hold intervals than the plan to follow.
    pairs = [(name, name) for name in (*LABELS, *PARAMETERS, "group") if name != "schedule"]
    pairs += [(label, name) for name, label in LABELS.items()]
    pairs += [
        (label, name)
        for kind in KINDS.values()
        for name, label in kind.labels.items()
        if name in LABELS
    ]
    pairs += [(other, name) for name, others in _ALSO_CALLED.items() for other in others]
    return {_key(text): name for text, name in pairs if name not in _NOT_IN_A_REGISTER}


_OWN_NAMES = _known_names()
_NAMES = {_key(text): name for name, texts in EVERYDAY.items() for text in texts} | _OWN_NAMES


class Heading(NamedTuple):
    field: str
    unit: str
    """The rest of the column's name."""
    sure: bool = True
    """False if the rest of the name may change its meaning, as in "Scale factor"."""


def heading(column: str) -> Heading | None:
    """A known name, with any unit in brackets or after it."""
    own = _own_heading(column)
    if own and own.sure:
        return own
    everyday = _heading_among(_NAMES, column)
    return everyday if everyday and everyday.sure else own


def _is_bare_count(column: str) -> bool:
    """Whether a heading is only "Installed" or "Needed", which may be a date or a quantity."""
    return _key(re.split(r"[(\[]", column)[0]) in _COUNTS


def _headings_of(table: Table) -> dict[str, Heading]:
    """The known headings. A bare "Installed" or "Needed" counts only beside the other count."""
    found = {column: known for column in table.columns if (known := heading(column))}
    if {known.field for known in found.values()} >= _COUNTS:
        return found
    return {column: known for column, known in found.items() if not _is_bare_count(column)}


def _own_heading(column: str) -> Heading | None:
    return _heading_among(_OWN_NAMES, column)


def _heading_among(names: dict[str, str], column: str) -> Heading | None:
    name, *brackets = re.split(r"[(\[]", column[:200], maxsplit=1)
    words = tokens(name)
    if (field := names.get(_key(name))) and field not in QUANTITIES:
        return Heading(field, "")
    for end in range(len(words), 0, -1):
        if not words[end - 1].isalnum():
            continue
        stem, suffix = _key(" ".join(words[:end])), words[end:]
        unit = " ".join(suffix + brackets).rstrip(")] ")
        stated = stated_in(" ".join(suffix))
        field = names.get(stem)
        if not field and stated and stated.measure:
            field = names.get(f"{stem} hours")  # As in "breakdown_days".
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
        (not stated.percent or quantity in ("share", "percentage"))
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


def _unit_of(found: Heading) -> Stated | None:
    """The unit in a heading. A bracket that only repeats the name, as in "Scale (eta)", is none."""
    return Stated() if _NAMES.get(_key(found.unit)) == found.field else stated_in(found.unit)


def _holds_amounts(table: Table, column: str) -> bool:
    return table.mostly(column, lambda cell: is_number(amount(cell)[0]))


def find_columns(table: Table) -> tuple[dict[str, str], dict[str, Stated]]:
    """The column of each input, and the unit in the name of each numeric one."""
    headings = _headings_of(table)
    own = {column: found for column, found in headings.items() if found == _own_heading(column)}
    settled = {found.field for found in headings.values() if found.sure}
    columns: dict[str, str] = {}
    units: dict[str, Stated] = {}
    for column, found in own.items():
        field, unit, sure = found
        if not sure and (field in settled or not table.mostly(column, is_number)):
            continue
        if field in ("name", "line") and field in columns:
            continue
        if field in columns:
            raise InputError(f"'{columns[field]}' and '{column}' mean the same. Remove one.")
        if field in QUANTITIES:
            stated = _unit_of(found)
            if not suits(field, stated) and table.sample(column):
                raise InputError(
                    f"Column '{column}': '{unit}' is not a unit that it can be read in. "
                    f"{remedy(field)}, or rename the column if it holds something else."
                )
            units[field] = stated or Stated()
        columns[field] = column
    for field, column in _everyday_columns(table, headings, set(columns)).items():
        columns[field] = column
        if field in QUANTITIES:
            units[field] = _unit_of(headings[column]) or Stated()
    return columns, units


def _everyday_columns(table: Table, headings: dict[str, Heading], own: set[str]) -> dict[str, str]:
    """The columns with other common headings, for the fields that are not among `own`."""
    candidates: dict[str, list[str]] = {}
    for column, found in headings.items():
        if found.field in own or not found.sure:
            continue
        if found.field not in QUANTITIES or (
            suits(found.field, _unit_of(found)) and _holds_amounts(table, column)
        ):
            candidates.setdefault(found.field, []).append(column)
    # A life that is already given in one form is not given again in another.
    if (own | candidates.keys()) & {"mean_life", "scale", "median", "mu"}:
        candidates.pop("rate", None)
    if "mean_life" in own and own & {"wear_out", "shape"}:
        candidates.pop("scale", None)
    # Any of several names will do, but of two costs neither is proved to be the one.
    return {
        field: columns[0]
        for field, columns in candidates.items()
        if len(columns) == 1 or field == "name"
    }
