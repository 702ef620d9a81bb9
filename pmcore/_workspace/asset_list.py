"""The user's assets as one list, in which every change can be undone."""

import secrets
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from itertools import count

from pmcore.errors import InputError
from pmcore.fleet.register import MOST_ASSETS, Asset, Register
from pmcore.scenario import Scenario

_MOST_UNDOS = 20
_LONGEST_NAME = 80


@dataclass(frozen=True)
class Entry:
    """One asset in the list."""

    scenario: Scenario
    line: str = ""
    """The line or area that stops together with it."""
    stop_cost: float | None = None
    """What one stop of that line costs, if this entry gives it."""
    records: str = ""
    """The key of the records file that it was made from, or that was attached to it."""
    group: str = ""
    """Which part or machine of those records it is."""
    place: float = 0.0
    """Entries are listed in the order of this."""
    key: str = field(default_factory=lambda: secrets.token_hex(6))


class AssetList:
    """Entries by their keys. A change costs the same however long the list is.

    >>> assets = AssetList()
    >>> (pump,) = assets.add([Entry(Scenario(name="Pump"))])
    >>> assets[assets.copy(pump)].scenario.name
    'Pump (2)'
    >>> assets.remove([pump])
    >>> assets.undo(), len(assets)
    ("Removed 'Pump'", 2)
    """

    def __init__(self, entries: Iterable[Entry] = ()) -> None:
        self._entries = {entry.key: entry for entry in entries}
        self._undos: list[tuple[str, dict[str, Entry | None]]] = []
        self._ordered: list[str] | None = None
        self.changed: set[str] = set()
        """The keys that were added, changed or removed. Whoever stores the list empties this."""
        self.edition = 0
        """Counts every change."""
        self.names_edition = 0
        """Counts the changes that show in a list of the names."""

    def __len__(self) -> int:
        return len(self._entries)

    def __contains__(self, key: object) -> bool:
        return key in self._entries

    def __getitem__(self, key: str) -> Entry:
        return self._entries[key]

    def get(self, key: str) -> Entry | None:
        return self._entries.get(key)

    def __iter__(self) -> Iterator[Entry]:
        if self._ordered is None:
            self._ordered = sorted(self._entries, key=lambda key: self._entries[key].place)
        return map(self._entries.__getitem__, self._ordered)

    def apply(self, changes: Mapping[str, Entry | None], undo_label: str = "") -> None:
        """Put each entry under its key, and remove those given as None.

        With a label, such as "Removed 3 assets", `undo` can take the whole change back.
        """
        added = sum(entry is not None and key not in self for key, entry in changes.items())
        removed = sum(entry is None and key in self for key, entry in changes.items())
        if len(self) + added - removed > MOST_ASSETS:
            raise InputError(
                f"The list holds up to {MOST_ASSETS:,} assets. Merge alike ones by quantity."
            )
        before = {key: self._entries.get(key) for key in changes}
        for key, entry in changes.items():
            old = before[key]
            if entry is None:
                self._entries.pop(key, None)
            else:
                self._entries[key] = entry
            if not (old and entry and old.place == entry.place):
                self._ordered = None
            if not (old and entry and old.scenario.name == entry.scenario.name):
                self.names_edition += 1
        self.changed |= changes.keys()
        self.edition += 1
        if undo_label:
            self._undos = [*self._undos[1 - _MOST_UNDOS :], (undo_label, before)]

    def add(self, entries: Iterable[Entry], undo_label: str = "") -> list[str]:
        """Put entries at the end, each under a name that is not yet taken. Returns their keys."""
        taken = {entry.scenario.name for entry in self}
        places = count(max((entry.place for entry in self), default=0) + 1)
        new = {}
        for entry in entries:
            name = _free_name(entry.scenario.name, taken)
            taken.add(name)
            if name != entry.scenario.name:
                entry = replace(entry, scenario=replace(entry.scenario, name=name))
            key = secrets.token_hex(6) if entry.key in self else entry.key
            new[key] = replace(entry, key=key, place=next(places))
        self.apply(new, undo_label or f"Added {_named(list(new.values()))}")
        return list(new)

    def update(self, key: str, scenario: Scenario, undo_label: str = "") -> None:
        if scenario is not self[key].scenario:
            self.apply({key: replace(self[key], scenario=scenario)}, undo_label)

    def edit(self, key: str, scenario: Scenario) -> None:
        """Take in a change made on a page. A run of such changes to one asset is undone as one."""
        old = self[key].scenario
        if scenario is old or scenario == old:
            return
        label = f"Changed '{old.name}'"
        goes_on = self.last_change == label and key in self._undos[-1][1]
        self.update(key, scenario, "" if goes_on else label)

    def rename(self, key: str, name: str) -> None:
        old, name = self[key].scenario, " ".join(name.split())
        if not name:
            raise InputError("An asset needs a name.")
        self.update(key, old.edited("name", name), f"Renamed '{old.name}'")

    def copy(self, key: str) -> str:
        return self.add([self[key]], f"Copied '{self[key].scenario.name}'")[0]

    def remove(self, keys: Iterable[str]) -> None:
        gone = [self[key] for key in keys]
        self.apply({entry.key: None for entry in gone}, f"Removed {_named(gone)}")

    @property
    def last_change(self) -> str:
        """What `undo` would take back, or "" if there is nothing."""
        return self._undos[-1][0] if self._undos else ""

    def undo(self) -> str:
        """Take back the last labelled change, and say which it was."""
        if not self._undos:
            raise InputError("There is nothing to undo.")
        label, before = self._undos.pop()
        self.apply(before)
        return label

    def as_register(self) -> Register:
        """The list as a register, with a row for each entry in order, numbered from 1."""
        numbered = list(enumerate(self, 1))
        own = frozenset(Scenario.declared())
        assets = [
            Asset(row, each.scenario.quantity, each.scenario, own, bool(each.records))
            for row, each in numbered
        ]
        spellings: dict[str, str] = {}
        lines = {
            row: spellings.setdefault(each.line.casefold(), each.line)
            for row, each in numbered
            if each.line
        }
        costs: dict[str, float] = {}
        for row, each in numbered:
            # As in a file, the highest counts where a line has several.
            if each.line and each.stop_cost is not None:
                costs[lines[row]] = max(each.stop_cost, costs.get(lines[row], 0))
        return Register(assets, [], [], lines, costs)


def _named(entries: list[Entry]) -> str:
    return f"'{entries[0].scenario.name}'" if len(entries) == 1 else f"{len(entries):,} assets"


def _free_name(name: str, taken: set[str]) -> str:
    if name not in taken:
        return name
    # Starting from the size of the list keeps thousands of equal names from taking long.
    start = 2 if len(taken) < 100 else len(taken)
    numbered = (f"{name[: _LONGEST_NAME - 8]} ({number})" for number in count(start))
    return next(each for each in numbered if each not in taken)
