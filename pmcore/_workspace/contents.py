"""What a user's work consists of, and its form as named items of plain data.

A browser keeps the items one by one, and a file holds them all.
"""

import base64
import binascii
import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

from pmcore._workspace.asset_list import AssetList, Entry
from pmcore.errors import InputError
from pmcore.records.reading import Reading
from pmcore.scenario import Scenario, storage
from pmcore.tables.limits import check_bytes

MOST_KEPT = 4
ASSET, RECORDS = "asset/", "records/"
SETTINGS = ("currency", "chosen", "baseline", "kept", "readings")


@dataclass(frozen=True)
class RecordsFile:
    """Failure records as they were uploaded, with all that the user said about them."""

    name: str
    data: bytes = field(repr=False)
    answers: Mapping[str, Any] = field(default_factory=dict)
    """Plain data, which the page that reads the file gives its meaning."""


@dataclass
class Workspace:
    """One user's assets, kept scenarios, records and readings."""

    assets: AssetList = field(default_factory=AssetList)
    currency: str = "$"
    chosen: str = ""
    """The key of the asset that was last open."""
    baseline: Scenario | None = None
    kept: list[Scenario] = field(default_factory=list)
    readings: list[Reading] = field(default_factory=list)
    records: dict[str, RecordsFile] = field(default_factory=dict)

    def names(self) -> Iterator[str]:
        """Of all its items."""
        yield from SETTINGS
        yield from (ASSET + entry.key for entry in self.assets)
        yield from (RECORDS + key for key in self.records)

    def item(self, name: str) -> Any:
        """One item as plain data, or None if there is no such item."""
        key = name.partition("/")[2]
        if name.startswith(ASSET):
            return _entry_item(self.assets[key]) if key in self.assets else None
        if name.startswith(RECORDS):
            if not (file := self.records.get(key)):
                return None
            data = base64.b64encode(file.data).decode()
            return {"name": file.name, "data": data, "answers": dict(file.answers)}
        if name == "baseline":
            return self.baseline and storage.scenario_link(self.baseline)
        if name == "kept":
            return [storage.scenario_link(each) for each in self.kept]
        if name == "readings":
            return [each.to_dict() for each in self.readings]
        return {"currency": self.currency, "chosen": self.chosen}.get(name)

    def take(self, items: Mapping[str, Any]) -> None:
        """Put items in, and remove those given as None. If any is damaged, nothing is changed."""
        read = {name: _read_item(name, value) for name, value in items.items()}
        entries = {n.removeprefix(ASSET): e for n, e in read.items() if n.startswith(ASSET)}
        if entries:
            self.assets.apply(entries)
        for name, value in read.items():
            if name.startswith(RECORDS) and value is None:
                self.records.pop(name.removeprefix(RECORDS), None)
            elif name.startswith(RECORDS):
                self.records[name.removeprefix(RECORDS)] = value
            elif name in SETTINGS:
                setattr(self, name, getattr(Workspace(), name) if value is None else value)


def _entry_item(entry: Entry) -> dict[str, Any]:
    about = {name: getattr(entry, name) for name in ("line", "stop_cost", "records", "group")}
    given = {name: value for name, value in about.items() if value not in ("", None)}
    return {"scenario": storage.scenario_link(entry.scenario), "place": entry.place, **given}


def _text(value: Any, longest: int = 500) -> str:
    if not isinstance(value, str) or len(value) > longest:
        raise TypeError
    value.encode()
    return value


def _amount(value: Any) -> float:
    if type(value) not in (int, float) or not (math.isfinite(value) and value >= 0):
        raise TypeError
    return float(value)


def _scenario(link: Mapping[str, Any]) -> Scenario:
    if not all(isinstance(text, str) for text in link.values()):
        raise TypeError
    return storage._from_spelled_out_link(link)


def _reading(stored: Mapping[str, Any]) -> Reading:
    reading = Reading.from_dict(stored)
    for name in (*reading.headers, *reading._names):
        _text(name, 100_000)
    # Marks of the wrong form would otherwise fail only when a file is read by them.
    reading.arguments()
    return reading


def _read_item(name: str, value: Any) -> Any:
    try:
        return None if value is None else _parsed(name, value)
    except InputError as error:
        raise InputError(f"The item '{name:.40}' cannot be read. {error}") from None
    except (AttributeError, KeyError, TypeError, ValueError, OverflowError, binascii.Error):
        raise InputError(f"The item '{name:.40}' is damaged.") from None


def _parsed(name: str, value: Any) -> Any:
    if name.startswith(ASSET):
        texts = {each: _text(value.get(each, "")) for each in ("line", "records", "group")}
        stop_cost = _amount(value["stop_cost"]) if "stop_cost" in value else None
        place, key = _amount(value["place"]), _text(name.removeprefix(ASSET), 40)
        return Entry(
            _scenario(value["scenario"]), **texts, stop_cost=stop_cost, place=place, key=key
        )
    if name.startswith(RECORDS):
        data = base64.b64decode(value["data"], validate=True)
        check_bytes(len(data))
        return RecordsFile(_text(value["name"]), data, dict(value["answers"]))
    if name == "baseline":
        return _scenario(value)
    if name == "kept":
        if len(value) > MOST_KEPT:
            raise InputError(f"At most {MOST_KEPT} scenarios can be kept.")
        return [_scenario(each) for each in value]
    if name == "readings":
        return [_reading(each) for each in value]
    if name == "currency":
        return Scenario.declared()["currency"].check("currency", value)
    if name == "chosen":
        return _text(value)
    raise InputError("It is no part of a saved list.")
