"""Which column holds what, and so which layout a table has."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from pmcore.errors import InputError
from pmcore.records import cells, vocabulary
from pmcore.records.model import UnclearError
from pmcore.records.table import Table, simplified
from pmcore.records.vocabulary import ROLES, match, status_key
from pmcore.text import listing


@dataclass(frozen=True)
class Layout:
    label: str
    needs: tuple[str, ...]
    may_have: tuple[str, ...]


LAYOUTS = {
    "ages": Layout("One age a row", ("age",), ("status", "count", "entry", "group")),
    "bounds": Layout(
        "A lower and an upper age", ("lower", "upper"), ("status", "count", "entry", "group")
    ),
    "dates": Layout(
        "Installed and removed dates", ("installed", "removed"), ("status", "count", "group")
    ),
    "log": Layout("A work-order log", ("asset", "status"), ("date", "meter", "group")),
}
_DATED, _NUMERIC = ("installed", "removed", "date"), ("entry", "lower", "upper", "count", "meter")


@dataclass
class Roles:
    """A reading of a table's columns, with the questions that the reading leaves open."""

    table: Table
    chosen: Mapping[str, str | None] = field(default_factory=dict)
    chosen_layout: str | None = None

    def __post_init__(self) -> None:
        self.doubts: dict[str, str] = {}
        if self.chosen_layout not in (None, *LAYOUTS):
            raise InputError(f"The layout must be {listing(map(repr, LAYOUTS), 'or')}.")
        for role, name in self.chosen.items():
            if role not in ROLES:
                raise InputError(f"A role must be {listing(map(repr, ROLES), 'or')}, not {role!r}.")
            if name is not None and name not in self.table.columns:
                known = listing(map(repr, self.table.columns), "or")
                raise InputError(f"There is no column {name!r}. Choose {known}.")
        self._found = dict(self.chosen)
        for role in (*_DATED, *_NUMERIC, "age", "status", "asset", "group"):
            if role not in self._found:
                self._found[role] = self._find(role)
        self.layout = self.chosen_layout or self._find_layout()
        if self.layout == "log" and not self.chosen.get("meter") and self._found["date"]:
            self._found["meter"] = None
        elif self.layout == "log" and self._found["meter"] and not self.chosen.get("date"):
            self._found["date"] = None
        elif self.layout == "log" and "meter" not in self.chosen:
            self._found["meter"] = self._found["age"]
        elif self.layout == "ages" and "age" not in self.chosen:
            self._found["age"] = self._found["age"] or self._found["meter"] or self._only_numbers()
        layout = LAYOUTS[self.layout]
        self.columns = {role: self._found[role] for role in layout.needs + layout.may_have}

    @property
    def unused(self) -> list[str]:
        return [name for name in self.table.columns if name not in self.columns.values()]

    @cached_property
    def _numeric(self) -> set[str]:
        return {name for name in self.table.columns if self.table.mostly(name, cells.is_number)}

    def _keys(self, name: str) -> set[str]:
        """A column's distinct words, or the first few dozen of them."""
        distinct = list(dict.fromkeys(self.table.columns[name]))[:50]
        return {status_key(cells.as_text(cell)) for cell in distinct}

    def _is_index(self, name: str) -> bool:
        words = set(simplified(name).split())
        if words & {"id", "serial", "index", "rownames", "row", "nr", "no", "sn", "unnamed"}:
            return True
        texts = [cells.as_text(cell) for cell in self.table.columns[name][:200]]
        if len(texts) < 2 or not all(text.isdecimal() and len(text) < 19 for text in texts):
            return False
        return bool(np.all(np.diff([int(text) for text in texts]) == 1))

    def _suits(self, role: str, name: str) -> bool:
        table, empty = self.table, not self.table.sample(name)
        if role in _DATED:
            serials = name in self._numeric and all(
                not np.isnan(day)
                for day in cells.read_dates(table.sample(name), "dmy", []).values()
            )
            timed = match(name, "age") or match(name, "meter")
            return empty or table.mostly(name, cells.is_date) or (serials and not timed)
        if role == "status":
            return not empty and (name not in self._numeric or len(self._keys(name)) < 5)
        if role == "age" and match(name, "status") and self._keys(name) <= {"0", "1"}:
            return False
        if role in ("asset", "group"):
            return not empty
        # A column that bears the very name is taken even if unreadable, to name its bad cells.
        return name in self._numeric or match(name, role) == 2 or (empty and role == "upper")

    def _find(self, role: str) -> str | None:
        free = [name for name in self.table.columns if name not in self._found.values()]
        if role == "status":
            return self._find_status([name for name in free if self._suits(role, name)])
        scores = {name: match(name, role) for name in free}
        named = [name for name in free if scores[name] and self._suits(role, name)]
        if role == "age":
            named = [name for name in named if name in self._numeric] or named
        best = [name for name in named if scores[name] == max(scores[n] for n in named)]
        if role == "age" and len(named) > 1:
            # "Week" may only number the rows beside "Hours to failure", so the name cannot decide.
            best = named
        if len(best) > 1 and role not in ("asset", "group"):
            self._ask(role, f"It could be {listing(map(repr, best), 'or')}.")
        return best[0] if best else None

    def _find_status(self, names: list[str]) -> str | None:
        meanings = {name: vocabulary.usual_meanings(name, self._keys(name)) for name in names}
        clear = [name for name in names if meanings[name].keys() == self._keys(name)]
        if not clear:
            partly = [name for name in names if match(name, "status") or meanings[name]]
            return max(partly, key=lambda n: (len(meanings[n]), match(n, "status")), default=None)
        clear.sort(key=lambda name: -match(name, "status"))

        def failed(name: str) -> list[bool]:
            texts = self.table.texts(name)
            known = {t: meanings[name].get(status_key(t)) == "failure" for t in set(texts)}
            return [known[text] for text in texts]

        for rival in clear[1:]:
            if failed(rival) != failed(clear[0]):
                self._ask("status", f"'{clear[0]}' and '{rival}' disagree.")
        return clear[0]

    def _only_numbers(self) -> str | None:
        taken = self._found.values()
        names = [n for n in self.table.columns if n in self._numeric and n not in taken]
        if len(self.table.columns) > 1:
            names = [n for n in names if not (self._is_index(n) or vocabulary.is_no_age(n))]
        return names[0] if len(names) == 1 else None

    def _find_layout(self) -> str:
        found = self._found
        for key, layout in LAYOUTS.items():
            if self.chosen.get(layout.needs[0]):
                return key
        if found["lower"] and found["upper"]:
            return "bounds"
        if found["asset"] and found["status"] and self._is_log(found["asset"], found["status"]):
            return "log"
        return "dates" if found["installed"] and not found["age"] else "ages"

    def _is_log(self, asset: str, status: str) -> bool:
        found, assets = self._found, self.table.texts(asset)
        repeats = len(assets) - len(set(assets))
        meanings = vocabulary.usual_meanings(status, self._keys(status)).values()
        if "install" in meanings or not found["age"]:
            timed = found["date"] or found["meter"] or found["age"]
            return bool(timed and (repeats or found["date"]) and not found["installed"])
        if repeats < 2:
            return False
        ages = self.table.numbers(found["age"])
        order = np.argsort(assets, kind="stable")
        same = np.array(assets)[order][1:] == np.array(assets)[order][:-1]
        if found["date"] or np.all(np.diff(ages[order])[same] > 0):
            self.doubts["layout"] = (
                f"Each '{asset}' has several rows. Is '{found['age']}' each part's own age, or is "
                "this a work-order log? Choose the layout."
            )
        return False

    def _ask(self, role: str, why: str) -> None:
        self.doubts[role] = f"Which column is '{ROLES[role]}'? {why} Choose it."

    def settle(self) -> None:
        """Raise the first question that only the user can answer."""
        if "layout" in self.doubts:
            raise UnclearError(self.doubts["layout"])
        names = listing(map(repr, list(self.table.columns)[:12]))
        timing = ("date",) if self.layout == "log" and not self.columns["meter"] else ()
        for role in LAYOUTS[self.layout].needs + timing:
            if self.columns[role] is None:
                self._ask(role, f"The file has {names}.")
        self._doubt_unused()
        for role in self.columns:
            if role in self.doubts:
                raise UnclearError(self.doubts[role])
        used = [name for role, name in self.columns.items() if name and role != "group"]
        if len(set(used)) < len(used):
            raise InputError(f"Column '{max(used, key=used.count)}' cannot have two roles.")

    def _doubt_unused(self) -> None:
        """A column left aside must not be one that would change the result."""
        open_roles = {r for r, name in self.columns.items() if not name and r not in self.chosen}
        for name in self.unused:
            numeric = name in self._numeric
            if not self.table.sample(name) or (numeric and self._is_index(name)):
                continue
            if numeric and "count" in open_roles and vocabulary.may_be_count(name):
                self._ask("count", f"Does '{name}' say how many units each row stands for?")
            elif "status" in open_roles and self.layout != "bounds":
                coded = len(self._keys(name)) <= min(3, len(self.table.row_numbers) - 1)
                if (coded and not vocabulary.is_description(name)) or (
                    numeric and self.layout == "ages"
                ):
                    self._ask(
                        "status",
                        f"Every row would count as one failure, but '{name}' may say otherwise.",
                    )
