"""The kind of maintenance of a row, where the register has no column for it."""

from collections.abc import Mapping
from typing import Any

from pmcore.errors import InputError
from pmcore.fleet._row_stakes import TARGET_FIELDS
from pmcore.scenario.kinds import KINDS, simplest_kind
from pmcore.tables.table import simplified
from pmcore.text import listing

USUAL_KIND = simplest_kind()
# Any kind has repairs, so these headings prove nothing although only one kind's sliders use them.
_COMMON_LABELS = ("Cost of a repair", "Repair time")
_IDLE_VALUES = {"detection": 1.0, "restoration": 1.0, "pf_family": "weibull"}
_IDLE_VALUES |= {"installed": 1.0, "needed": 1.0}
_SPECIAL = {name for kind in KINDS.values() for name in kind.inputs} - {*KINDS[USUAL_KIND].inputs}


def kind_shown_by(given: Mapping[str, Any], columns: Mapping[str, str]) -> str:
    """The only kind that suits the row's inputs and headings, or the usual kind if all suit."""
    special = {name for name in given.keys() & _SPECIAL if given[name] != _IDLE_VALUES.get(name, 0)}
    suited = [key for key, kind in KINDS.items() if special <= set(kind.inputs)]
    if given.keys() & TARGET_FIELDS:
        suited = [key for key in suited if KINDS[key].hides_failures]
    named = [key for key in suited if any(_names(key, n, columns.get(n, "")) for n in given)]
    if len(named or suited) == 1:
        return (named or suited)[0]
    if USUAL_KIND in suited and not named:
        return USUAL_KIND
    if not suited:
        raise InputError("It needs 'Kind of maintenance': no one kind uses all that it gives.")
    options = listing((repr(KINDS[key].label) for key in named or suited), "or")
    raise InputError(f"It needs 'Kind of maintenance', which may be {options}.")


def _names(kind: str, field: str, column: str) -> bool:
    """Whether the heading is this kind's own word for the field, as "Cost of an overhaul" is."""
    label = KINDS[kind].labels.get(field)
    if label is None or label in _COMMON_LABELS:
        return False
    return simplified(column).startswith(simplified(label))
