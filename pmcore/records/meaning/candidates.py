"""The column that best fills each role, by its name and its contents together."""

from collections.abc import Mapping
from functools import cached_property
from typing import Any

import numpy as np

from pmcore.records.meaning import statuses, vocabulary
from pmcore.records.meaning.columns import Column
from pmcore.tables.table import Table
from pmcore.text import listing

_BY_NAME = ("installed", "removed", "entry", "lower", "upper", "count", "meter", "age")
# A state is found before the status, since both are often called "Status".
_IN_ORDER = (*_BY_NAME, "state", "status", "group", "asset")


class Candidates:
    """`found` has a column or None for each role, and `doubts` the reasons to ask about some."""

    def __init__(self, table: Table, chosen: Mapping[str, str | None]) -> None:
        self.table, self.chosen = table, chosen
        self.columns = [Column(table, name) for name in table.columns]
        by_name = {column.name: column for column in self.columns}
        self.found = {role: by_name.get(name or "") for role, name in chosen.items()}
        self.doubts: dict[str, str] = {}
        finders = {"state": self._state, "status": self._status, "asset": self._asset}
        for role in _IN_ORDER:
            if role not in chosen:
                self.found[role] = finders[role]() if role in finders else self._named(role)

    def __getitem__(self, role: str) -> Column | None:
        return self.found.get(role)

    def propose(self, role: str, column: Column | None, doubt: str = "") -> None:
        """Give a role to a column, unless the user has chosen."""
        if role not in self.chosen:
            self.found[role] = column
            self.doubts.pop(role, None)
            self.doubts |= {role: doubt} if doubt else {}

    @property
    def free(self) -> list[Column]:
        # The column that names the mode may also be the one that tells a failure.
        taken = [column for role, column in self.found.items() if role != "mode"]
        return [column for column in self.columns if column not in taken]

    @cached_property
    def dated(self) -> list[Column]:
        return [column for column in self.columns if column.dated]

    def rows_meaning(self, meaning: str) -> Any:
        """The rows whose status is known to mean that."""
        status = self["status"]
        return (
            _rows_meaning(status, meaning)
            if status
            else np.zeros(len(self.table.row_numbers), bool)
        )

    @staticmethod
    def _suits(role: str, column: Column) -> bool:
        if role in ("installed", "removed"):
            timed = column.named("age") or column.named("meter")
            return not column.sample or column.dated or (column.may_be_dates and not timed)
        if role == "group":
            aside = column.named("aside") or column._names_people
            return bool(column.sample) and not column.dated and not aside
        if role == "age" and column.named("status") and column.keys.keys() <= {"0", "1"}:
            return False
        if column.dated or column.clock or (role != "count" and column.identifier):
            return False
        # A column that bears the very name is taken even if unreadable, to name its bad cells.
        return column.numeric or column.named(role) == 2 or (role == "upper" and not column.sample)

    def _named(self, role: str) -> Column | None:
        named = [c for c in self.free if c.named(role) and self._suits(role, c)]
        if role == "age":
            named = [c for c in named if c.numeric] or named
            named = [c for c in named if not c.named("check")] or named
        named.sort(key=lambda c: (role == "age" and not c.named("life"), -c.named(role)))
        # "Week" may only number the rows beside "Hours to failure", so the name cannot decide.
        best = [c for c in named if role == "age" or c.named(role) == named[0].named(role)]
        if len(best) > 1 and role != "group":
            self.doubts[role] = f"It could be {listing((repr(c.name) for c in best[:12]), 'or')}."
        return best[0] if best else None

    def _state(self) -> Column | None:
        def score(column: Column) -> float:
            if column.numeric or column.distinct > 60 or column.named("remark"):
                return 0
            share = column.share(statuses.usual_state)
            return share * (share >= (0.3 if column.named("state") else 0.8))

        best = max(self.free, key=score, default=None)
        return best if best and score(best) else None

    def _status(self) -> Column | None:
        def possible(c: Column) -> bool:
            names_things = vocabulary.asset_rank(c.name) > 1 or (
                c.lettered and not c.named("status")
            )
            coded = not c.numeric or len(c.keys) < 5
            return bool(c.keys.keys() - {""}) and coded and not (names_things or c.dated)

        columns = list(filter(possible, self.free))
        clear = [c for c in columns if c.meanings.keys() == c.keys.keys()]
        if not clear:
            best = max(columns, key=_like_a_status, default=None)
            return best if best and _like_a_status(best) >= 1 else None
        first, *rivals = sorted(clear, key=lambda column: -column.named("status"))
        for rival in rivals:
            if (_rows_meaning(rival, "failure") != _rows_meaning(first, "failure")).any():
                self.doubts["status"] = f"'{first.name}' and '{rival.name}' disagree."
        return first

    def _asset(self) -> Column | None:
        """Find the column of assets. An asset's name repeats, while an order number never does."""
        ranks = {c: vocabulary.asset_rank(c.name) for c in self.free if c.sample and not c.dated}
        named = [c for c, rank in ranks.items() if rank > 1 or (rank and c.repeats)]
        named.sort(key=lambda c: (not c.repeats, c.filled < len(c.codes) / 2, -ranks[c]))
        if not named:
            return None
        first, *others = named
        for other in (c for c in others if c.repeats and ranks[c] == ranks[first]):
            if first.splits(other) or other.splits(first):
                self.doubts["asset"] = f"It could be '{first.name}' or '{other.name}'."
        return first

    def failure_mode(self) -> Column | None:
        """Find a column of a few recurring labels, with a name like "Failure mode" or "Cause"."""
        offered = [*self.free, *filter(None, (self["status"], self["cause"]))]
        named = [c for c in offered if c.named("cause") and not (c.dated or c.named("remark"))]
        few = [c for c in named if 1 < c.distinct <= min(30, len(c.codes) / 2)]
        return max(few, key=lambda column: column.named("cause"), default=None)

    def repeating_names(self) -> list[Column]:
        """Unused columns that could name machines, the likeliest first."""
        asides = ("remark", "aside", "cause", "sort", "status", "cost", "downtime", "job time")

        def could(c: Column) -> bool:
            counts = c.numeric and (np.nanmax(c.numbers % 1) > 0 or vocabulary.is_no_age(c.name))
            timed = c.dated or c.clock or c.named("age") or counts
            aside = any(map(c.named, asides)) or c._names_people
            return c.recurs and c.distinct > 1 and not (timed or aside)

        return sorted(filter(could, self.free), key=lambda c: (not looks_like_tags(c), c.numeric))


def looks_like_tags(column: Column) -> bool:
    """Whether a column holds machine tags, such as P-101 or Mixer 2."""
    return not column.numeric and column.share(lambda key: key[-1:].isdigit()) > 0.9


def _rows_meaning(column: Column, meaning: str) -> Any:
    texts = column.table.texts(column.name)
    known = {t: column.meanings.get(statuses.status_key(t)) == meaning for t in set(texts)}
    return np.array([known[text] for text in texts])


def _like_a_status(column: Column) -> float:
    """Score a column as a status.

    At 1 or more it is taken as one, and its words are asked about.
    """
    # A lone C or F among other words is a name or a grade.
    known = column.share(lambda key: key in column.meanings and (len(key) > 1 or key.isdigit()))
    if column.named("remark") or column.named("aside") or column.distinct > 50:
        return 1 + known if column.named("status") == 2 else 0
    if column.named("cause") and not known:
        return 0
    hinted = column.share(statuses.hinted)
    named = column.named("status")
    site_codes = column.share(lambda key: "pm" in key and key[-1].isdigit()) > 0.5
    # "Pump type" sorts machines, where "Work order type" sorts jobs.
    if named == 1 and (column.named("asset") or column.named("sort")) and not column.named("order"):
        named = int(hinted > 0)
    return (known > 0) + known + (named > 0) + named / 4 + 1.25 * hinted + site_codes
