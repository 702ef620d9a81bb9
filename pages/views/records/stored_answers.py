"""All that the user said about a records file, as plain data and back."""

import json
from collections.abc import Mapping
from datetime import date
from typing import Any

from pages.kit.visit import Upload
from pmcore import InputError, Scenario
from pmcore.records.history import REPAIRS
from pmcore.records.meaning.vocabulary import AGE_UNITS
from pmcore.records.reading import Reading

ASKED = (
    "name",
    "currency",
    "preventive_cost",
    "corrective_cost",
    "today",
    "preventive_hours",
    "corrective_hours",
    "downtime_cost",
    "hours_per_year",
    "use_per_year",
    "quantity",
)
"""The inputs of a new asset that the page takes."""
FAULTS = (InputError, AttributeError, LookupError, TypeError, ValueError, OverflowError)
"""What damaged answers can raise, here or when the file is read by them."""
_TABLE = {"sheet": str, "encoding": str, "separator": str, "header_row": int, "decimal": str}
_FIT = {
    "family": str,
    "repairs": str,
    "vouched": str,
    "shape": float,
    "asset": dict,
    "review": dict,
}
_REVIEW = {"by": str, "measure": str, "open": bool, "answers": dict, "part": dict, "machine": dict}
_POOLING = {"prefix": int, "by hand": dict}


def to_plain(upload: Upload) -> dict[str, Any]:
    groups = {
        group: {name: choice for name, choice in choices.items() if choice != {}}
        for group, choices in upload.by_group.items()
    }
    plain = {
        "table": upload.table_choices,
        "choices": upload.choices,
        "answers": upload.answers,
        "reading": upload.reading and upload.reading.to_dict(),
        "confirmed": upload.confirmed,
        "group": upload.group,
        "groups": {group: choices for group, choices in groups.items() if choices},
        "beside": upload.beside,
    }
    return dict(json.loads(json.dumps(plain, default=date.isoformat)))


def _of_type(value: Any, *kinds: type) -> Any:
    if type(value) not in kinds:
        raise TypeError
    return value


def _typed(choices: Mapping[str, Any], kinds: Mapping[str, type]) -> dict[str, Any]:
    return {name: _of_type(value, kinds[name], type(None)) for name, value in choices.items()}


def _with_date(choices: Any) -> dict[str, Any]:
    day = _of_type(choices, dict).get("as_of")
    return dict(choices) | ({} if day is None else {"as_of": date.fromisoformat(day[:10])})


def _fit_choices(stored: Mapping[str, Any]) -> dict[str, Any]:
    choices = {name: value for name, value in _typed(stored, _FIT).items() if value is not None}
    if choices.get("repairs") not in (None, *REPAIRS):
        raise ValueError
    if "shape" in choices:
        Scenario().number("wear_out").check("shape", choices["shape"])
    _check_inputs(choices.get("asset", {}))
    _check_review(choices.get("review", {}))
    return choices


def _check_inputs(inputs: Mapping[str, Any]) -> None:
    for name, value in inputs.items():
        if name not in ASKED:
            raise ValueError
        Scenario.declared()[name].check(name, _of_type(value, str, float, int))


def _check_review(said: Mapping[str, Any]) -> None:
    for name, value in said.items():
        _of_type(value, _REVIEW[name])
    _check_inputs(said.get("answers", {}))
    for pooling in (said.get("part", {}), said.get("machine", {})):
        for name, value in pooling.items():
            _of_type(value, _POOLING[name])
        if pooling.get("prefix", 1) < 1:
            raise ValueError
        for members in pooling.get("by hand", {}).values():
            for member in _of_type(members, list):
                _of_type(member, str)


def from_plain(name: str, data: bytes, stored: Mapping[str, Any]) -> Upload:
    """The reverse of `to_plain`. Damaged answers raise one of `FAULTS`."""
    plain = json.loads(json.dumps(stored, allow_nan=False))
    if plain["choices"].get("unit") not in (None, *AGE_UNITS):
        raise ValueError
    return Upload(
        name,
        data,
        table_choices=_typed(plain["table"], _TABLE),
        choices=_with_date(plain["choices"]),
        answers=_with_date(plain["answers"]),
        reading=None if plain["reading"] is None else Reading.from_dict(plain["reading"]),
        confirmed=_of_type(plain["confirmed"], bool),
        group=_of_type(plain["group"], str),
        by_group={group: _fit_choices(each) for group, each in plain["groups"].items()},
        beside=_of_type(plain["beside"], str, type(None)),
    )
