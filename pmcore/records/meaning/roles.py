"""Which column holds what under a table's layout, and what must be asked before it is read."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from pmcore.errors import InputError
from pmcore.records._rules import Rules, table_has
from pmcore.records.meaning import _doubts, layout_choice, statuses, vocabulary
from pmcore.records.meaning.candidates import Candidates, looks_like_tags
from pmcore.records.meaning.columns import Column, _dates_of_clocks, one_way, steps_within
from pmcore.records.meaning.vocabulary import ROLES
from pmcore.tables.questions import Question, UnclearError
from pmcore.tables.table import Table
from pmcore.text import listing


@dataclass(frozen=True)
class Layout:
    label: str
    needs: tuple[str, ...]
    may_have: tuple[str, ...]


_OF_ANY_LIFE = ("status", "cause", "state", "count", "group", "mode")
LAYOUTS = {
    "ages": Layout("One age a row", ("age",), (*_OF_ANY_LIFE, "entry", "lower", "asset")),
    "bounds": Layout("A lower and an upper age", ("lower", "upper"), (*_OF_ANY_LIFE, "entry")),
    "dates": Layout(
        "Installed and removed dates", ("installed", "removed"), (*_OF_ANY_LIFE, "lower")
    ),
    "readings": Layout("Meter readings in and out", ("installed", "removed"), _OF_ANY_LIFE),
    "log": Layout(
        "A work-order log or history",
        (),
        (
            "asset",
            "date",
            "clock",
            "meter",
            "status",
            "cause",
            "state",
            "installed",
            "group",
            "mode",
            "end",
            "cost",
            "downtime",
        ),
    ),
}
_WITHOUT = {
    "asset": "None: it is all one machine",
    "status": "None: every row is a failure",
    "count": "None: one unit a row",
}


@dataclass
class Roles:
    """A reading of a table's columns, with the questions that the reading leaves open."""

    table: Table
    chosen: Mapping[str, str | None] = field(default_factory=dict)
    chosen_layout: str | None = None
    repairs: str | None = None
    """What a repair does. If it is given, the file is read as a history."""
    from_new: bool | None = None
    statuses: Mapping[str, str] = field(default_factory=dict)
    rules: Rules = field(default_factory=Rules)

    def __post_init__(self) -> None:
        self._check_choices()
        self._found = found = self._candidates()
        self._choice = self._choose_layout()
        self.layout = self._choice.layout
        {"ages": self._ages, "log": self._log}.get(self.layout, self._span)()
        layout = LAYOUTS[self.layout]
        self._roles = layout.needs + layout.may_have
        self._doubt_unused()
        found.propose("mode", found.failure_mode())
        self.columns = {r: column.name if (column := found[r]) else None for r in self._roles}
        self.doubts = (
            {"layout": f"{self._choice.doubt} Choose the layout."} if self._choice.doubt else {}
        )
        for role in (role for role in self._roles if role in found.doubts):
            self.doubts[role] = f"{self._asking(role)} Choose it."

    def _check_choices(self) -> None:
        if self.chosen_layout not in (None, *LAYOUTS):
            raise InputError(f"The layout must be {listing(map(repr, LAYOUTS), 'or')}.")
        for role, name in self.chosen.items():
            if role not in ROLES:
                raise InputError(f"A role must be {listing(map(repr, ROLES), 'or')}, not {role!r}.")
            if name is not None:
                table_has(self.table, name)

    def _candidates(self) -> Candidates:
        """The candidate columns for each role, except the roles that the caller's rules already
        settle.
        """
        chosen = dict(self.chosen)
        if self.rules.mark_rows:
            chosen |= {"status": None, "cause": None}
        found = Candidates(self.table, chosen)
        if self.statuses and "status" not in chosen:
            usual = status.name if (status := found["status"]) else None
            if (holder := statuses._column_holding(self.table, self.statuses, usual)) != usual:
                found = Candidates(self.table, chosen | {"status": holder})
        if (state := found["state"]) and state.name in self.rules.columns:
            found.propose("state", None)
        return found

    def _choose_layout(self) -> layout_choice.Choice:
        found, chosen = self._found, self.chosen
        if self.chosen_layout:
            return layout_choice.Choice(self.chosen_layout)
        if self.rules.mark_rows and not any(map(chosen.get, ("age", "upper", "removed"))):
            return layout_choice.Choice("log")
        asset, age = found["asset"], found["age"]
        told = self.repairs == "as_old" or (
            (self.repairs or self.from_new) and asset and asset.repeats
        )
        if told and not (age and age.named("gap")):
            return layout_choice.Choice("log")
        deciding = {"age": "ages", "upper": "bounds", "lower": "bounds", "removed": "dates"}
        deciding |= dict.fromkeys(("asset", "date", "meter"), "log") | {"installed": "dates"}
        for role, layout in deciding.items():
            if chosen.get(role) and not (role == "lower" and age and not found["upper"]):
                return layout_choice.Choice(layout)
        return layout_choice.Choice("ages") if told else layout_choice.choose_layout(found)

    @property
    def _spare(self) -> list[Column]:
        """The columns that have no role in this layout."""
        layout = LAYOUTS[self.layout]
        used = [self._found[role] for role in layout.needs + layout.may_have]
        ruled = self.rules.columns
        return [c for c in self._found.columns if c not in used and c.name not in ruled]

    @property
    def unused(self) -> list[str]:
        return [column.name for column in self._spare]

    def _measures(self) -> list[Column]:
        """Spare columns that could hold ages. An identifier never does."""
        spare = [c for c in self._spare if c.numeric and not c.dated]
        if len(self.table.columns) == 1:
            return spare
        return [c for c in spare if not (c.identifier or vocabulary.is_no_age(c.name))]

    def _ages(self) -> None:
        found = self._found
        if not found["age"]:
            measures = [found["meter"]] if found["meter"] else self._measures()
            sure = len(measures) == 1 and not (
                measures[0] and measures[0].may_be_dates and found.dated
            )
            found.propose("age", next(iter(measures), None), "" if sure else self._has_only)
        age = found["age"]
        if not (age and age.named("gap")):
            found.found["asset"] = None
        if found["lower"] and "lower" not in self.chosen and age:
            self._ask_about_last_check(found["lower"])
        if age and age.numeric and not found["lower"]:
            for column in [c for c in self._spare if c.named("check") and c.numeric]:
                if not (column.numbers > age.numbers).any():
                    self._ask_about_last_check(column)

    def _ask_about_last_check(self, column: Column) -> None:
        doubt = f"Were failures only found at a check, some time after '{column.name}'?"
        self._found.propose("lower", column, doubt)

    def _span(self) -> None:
        found, roles = self._found, LAYOUTS[self.layout].needs
        if self.layout == "dates":
            pair = layout_choice.date_pair(found) or layout_choice.number_pair(found)
            checks = [c for c in found.dated if c.named("check") or c.named("lower")]
            found.propose("lower", None)
            if checks and checks[0] not in (pair or ()):
                self._ask_about_last_check(checks[0])
        else:
            pair = layout_choice.number_pair(found)
        for place, role in enumerate(roles):
            if found[role]:
                continue
            if pair and pair[place] in self._spare:
                found.propose(role, pair[place])
            else:
                spare = (
                    [c for c in self._spare if c.dated]
                    if self.layout == "dates"
                    else self._measures()
                )
                found.propose(role, next(iter(spare), None), self._has_only)

    def _log(self) -> None:
        found, chosen = self._found, self.chosen
        if not found["asset"] and (names := found.repeating_names()):
            sure = looks_like_tags(names[0]) and not any(map(looks_like_tags, names[1:]))
            found.propose("asset", names[0], "" if sure else f"'{names[0].name}' repeats.")
        meter, date = found["meter"] or found["age"], layout_choice.job_date(found)
        by_meter = chosen.get("meter") or ("date" in chosen and not chosen["date"]) or not date
        if by_meter or (self.from_new and found["meter"] and not chosen.get("date")):
            meter = meter or next(iter(self._measures()), None)
            named = meter in (found["meter"], found["age"]) or len(self._measures()) == 1
            found.propose("meter", meter, found.doubts.get("age", "" if named else self._has_only))
            found.propose("date", None)
        else:
            found.propose("meter", None)
            found.propose("date", date)
        date, birth, asset = found["date"], found["installed"], found["asset"]
        born = (
            date and birth and birth.dated and layout_choice.is_birth(birth) and birth is not date
        )
        found.propose("installed", birth if born else None)
        clocks = [c for c in self._spare if c.clock and not any(map(c.named, _NO_TIME_OF_DAY))]
        if date:
            owners = _dates_of_clocks(found.columns)
            clocks = [c for c in clocks if owners.get(c, date) is date]
            clocks.sort(key=lambda c: c not in owners)
        whole_days = date and clocks and not np.nanmax(date.days % 1)
        found.propose("clock", clocks[0] if whole_days else None)
        found.propose("end", layout_choice._end_of_split_stoppages(found, self._spare))
        self._part_of_a_log()
        meter, settled = found["meter"], "meter" in chosen or found["status"] or self._told
        if meter and asset and not settled and not one_way(steps_within(asset, meter.numbers)):
            doubt = f"Is '{meter.name}' each part's own age, or is this a work-order log?"
            self._choice = layout_choice.Choice("log", doubt, ("ages",))

    def _part_of_a_log(self) -> None:
        """A column gives each machine several histories only if its very name says "part"."""
        found = self._found
        group, asset = found["group"], found["asset"]
        if not group or not (group.splits(asset) if asset else group.distinct > 1):
            return
        is_part = vocabulary._names_a_part(group.name)
        if not is_part and self.rules.mark_rows:
            found.propose("group", None)
        # A part that is named only when it fails leaves the planned jobs without one.
        elif group.blanks or not is_part:
            doubt = f"Does each '{group.name}' of an asset wear, and get renewed, by itself?"
            found.propose("group", None, doubt)

    @property
    def _told(self) -> bool:
        return bool(self.chosen_layout or self.repairs or self.from_new or self.rules.mark_rows)

    @property
    def _has_only(self) -> str:
        return f"The file has {listing(map(repr, list(self.table.columns)[:12]))}."

    def _doubt_unused(self) -> None:
        """Ask about any unused column that could change the result."""
        found, in_log = self._found, self.layout == "log"
        if (state := found["state"]) and not in_log:
            cancels = state.share(lambda key: statuses.usual_state(key) == "not_done") > 0
            doubt = f"Should rows be left out where '{state.name}' says that no job was done?"
            found.propose("state", state if cancels else None, doubt * cancels)
        if in_log and not found["asset"] and "asset" not in found.doubts:
            _doubts.doubt_one_machine(found, self._spare)
        if "count" in self._roles and not found["count"]:
            _doubts.doubt_count(found, [c for c in self._spare if c.sample])
        if not (
            found["status"] or found["cause"] or self.rules.mark_rows or self.layout == "bounds"
        ):
            spare = [c for c in self._spare if c.sample and not c.identifier]
            _doubts.doubt_all_failed(found, spare, self.layout)

    def _asking(self, role: str) -> str:
        return f"Which column is '{ROLES[role]}'? {self._found.doubts[role]}"

    def question(self, role: str) -> Question:
        """The question about the layout or about a role, whether or not it is in doubt."""
        if role == "layout":
            offered = {self.layout, *self._choice.rivals} if self._choice.doubt else LAYOUTS
            options = {key: layout.label for key, layout in LAYOUTS.items() if key in offered}
            return Question("layout", self._choice.doubt or "Layout", options, self.layout)
        needed = role in LAYOUTS[self.layout].needs
        without = {} if needed else {None: _WITHOUT.get(role, "None")}
        text = ROLES[role]
        if role in self.doubts:
            doubt = self._found.doubts[role].replace(self._has_only, "")
            text = doubt if doubt.endswith("?") else f"Which column is '{text}'? {doubt}".strip()
        names = {name: name for name in self.table.columns}
        return Question("columns", text, names | without, self.columns[role], role)

    def settle(self) -> None:
        """Raise all the questions that only the user can answer."""
        if "layout" in self.doubts:
            raise UnclearError(self.doubts["layout"], self.question("layout"))
        needs = LAYOUTS[self.layout].needs or ("meter" if self.columns["meter"] else "date",)
        for role in (role for role in needs if self.columns[role] is None):
            raise UnclearError(
                f"Which column is '{ROLES[role]}'? {self._has_only} None of them seems to hold it."
            )
        if self.doubts:
            raise UnclearError(" ".join(self.doubts.values()), *map(self.question, self.doubts))
        used = [
            name for role, name in self.columns.items() if name and role not in ("group", "mode")
        ]
        if len(set(used)) < len(used):
            raise InputError(f"Column '{max(used, key=used.count)}' cannot have two roles.")


_NO_TIME_OF_DAY = ("finish", "downtime", "job time", "labour")
