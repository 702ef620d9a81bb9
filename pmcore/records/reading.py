"""A user's answers about a log, as plain data that next month's file is read by."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, field, replace
from typing import Any, Self

from pmcore.errors import InputError
from pmcore.records._rules import REST, Rules, cell_key
from pmcore.tables.table import Table

WORK_MARKS = {
    "breakdowns": "Breakdown",
    "renewals": "Renews",
    "installs": "Installed",
    "neither": "Neither",
}
KEEP_MARKS = {"keep": "Keep", "leave_out": "Leave out"}
_UNMARKED = {"work": "neither", "kept": "keep"}
_WHEN = ("date", "meter", "age")


@dataclass(frozen=True)
class Marks:
    """What the rows mean, going by one column."""

    of: Mapping[str, str] = field(default_factory=dict)
    """The mark of each cell, or of each word that a cell may contain."""
    rest: str | None = None
    """The mark of all other rows. None while that is not answered."""
    by_words: bool = False

    def _condition(self, mark: str) -> Any:
        """What a rule asks of this column to pick the rows so marked. None if no row is."""
        wanted = [cell for cell, its in self.of.items() if its == mark]
        others = [cell for cell, its in self.of.items() if its != mark]
        if self.rest == mark:
            return {"lacks" if self.by_words else "except": others}
        if not wanted or not self.by_words:
            return wanted or None
        barred = [word for word in others if self.of[word] in ("neither", "leave_out")]
        return {"contains": wanted, "lacks": barred}


@dataclass(frozen=True)
class Reading:
    """Which columns hold what, and which rows are what. Whatever is absent is not yet answered.

    >>> from pmcore import read_records
    >>> reading = Reading(columns={"asset": None, "group": None, "date": "Tag"}, kept={})
    >>> reading = reading.marking("work", "Art", "Z1", "breakdowns")
    >>> log = b"Tag,Art\\n2024-01-01,Z1\\n2024-01-20,Z3\\n2024-03-01,Z1\\n"
    >>> read_records(log, **reading.arguments()).upper.tolist()
    [60.0]
    """

    columns: Mapping[str, Any] = field(default_factory=dict)
    """The column for each role, as in `read_records`. None means that there is no such column."""
    work: Mapping[str, Marks] | None = None
    """The marks that say what work each row is, by column. Empty means that all are breakdowns."""
    kept: Mapping[str, Marks] | None = None
    """The marks that say which rows are kept, by column. Empty means that all are kept."""
    choices: Mapping[str, Any] = field(default_factory=dict)
    """Other arguments of `read_records`, such as the date order."""
    headers: tuple[str, ...] = ()
    """The headers of the file for which the reading was confirmed. Empty until it is confirmed."""

    @property
    def when(self) -> str | None:
        """The role of the column that places a row in time: "date", "meter" or "age"."""
        return next((role for role in _WHEN if self.columns.get(role)), None)

    @property
    def _names(self) -> set[str]:
        """The names of the columns that the reading refers to."""
        listed = [each if isinstance(each, list) else [each] for each in self.columns.values()]
        pointed = {name for names in listed for name in names if name}
        return pointed | set(self.work or ()) | set(self.kept or ())

    def pointing(self, role: str, column: Any) -> Self:
        """The reading with a column given a role. Any other role of that column becomes unanswered.

        So is the end, where one start is exchanged for another.
        """
        rivals: tuple[str, ...] = _WHEN if role in _WHEN else ()
        if rivals and self.when and self.columns[self.when] != column:
            rivals = (*rivals, "end")
        others = {
            other: name
            for other, name in self.columns.items()
            if other not in rivals and (name is None or name != column)
        }
        return replace(self, columns=others | {role: column})

    def marking(self, question: str, column: str, cell: str | None, mark: str) -> Self:
        """The reading with a cell or word marked, under "work" or "kept".

        None marks all other rows.

        Whoever marks rows for the first time says that those left unmarked are nothing special.
        Among ages, that is a part that has not failed: leaving it out would shorten the life.
        """
        by_column = {column: Marks()} | dict(getattr(self, question) or {})
        marks = by_column[column]
        if cell is None:
            by_column[column] = replace(marks, rest=mark)
        else:
            by_column[column] = replace(marks, of={**marks.of, cell_key(cell): mark})
        if not self.headers:
            rest = "renewals" if (question, self.when) == ("work", "age") else _UNMARKED[question]
            by_column = {
                name: replace(each, rest=each.rest or rest) for name, each in by_column.items()
            }
        return self._having(question, by_column)

    def _having(self, question: str, by_column: Mapping[str, Marks] | None) -> Self:
        return (
            replace(self, work=by_column) if question == "work" else replace(self, kept=by_column)
        )

    def unmarked(self, table: Table, question: str) -> dict[str, list[str]]:
        """The cells that still need a mark, by column. Rows that are left out need none."""
        if question == "work":
            table = self._rows_kept(table)
        missing = {}
        for name, marks in (getattr(self, question) or {}).items():
            if marks.rest is None:
                keys = dict.fromkeys(map(cell_key, dict.fromkeys(table.texts(name))))
                missing[name] = [key for key in keys if key not in marks.of]
        return {name: keys for name, keys in missing.items() if keys}

    def _rows_kept(self, table: Table) -> Table:
        try:
            return Rules(only=self.arguments().get("only")).kept(table)
        except InputError:
            return table

    def unanswered(self, table: Table) -> list[str]:
        """Which of "asset", "group", "when", "work" and "kept" still need an answer."""
        needed = ("group",) if self.when == "age" else ("asset", "group")
        missing = [role for role in needed if role not in self.columns]
        if not self.when:
            missing.append("when")
        for question in _UNMARKED:
            if getattr(self, question) is None or self.unmarked(table, question):
                missing.append(question)
        return missing

    def confirmed(self, table: Table) -> Self:
        """The reading with each code in this file marked by name, so that a new code is asked
        about.
        """
        settled = replace(self, headers=tuple(table.columns))
        for question in _UNMARKED:
            rows = self._rows_kept(table) if question == "work" else table
            by_column = dict(getattr(self, question) or {})
            for name, marks in by_column.items():
                if marks.rest and not marks.by_words:
                    seen = dict.fromkeys(map(cell_key, set(rows.texts(name))), marks.rest)
                    by_column[name] = Marks(dict(sorted((seen | dict(marks.of)).items())))
            settled = settled._having(question, by_column)
        return settled

    def arguments(self) -> dict[str, Any]:
        """The keyword arguments with which `read_records` reads a file in this way."""
        by_age = self.when == "age"
        # The marks take the place of every column that says what a row is.
        roles = dict.fromkeys(("asset", "group", "end", "state", "count", "entry", "lower"))
        columns = roles | dict(self.columns)
        if by_age:
            columns = {role: columns[role] for role in ("age", "group", "state")}
        found = {**self.choices, "layout": "ages" if by_age else "log", "columns": columns}
        if only := _rule(self.kept or {}, "keep"):
            found["only"] = only
        if not self.work:
            return found | {"breakdowns": REST}
        rules = {mark: _rule(self.work, mark) for mark in ("breakdowns", "renewals", "installs")}
        # With no row marked as one, the rule for breakdowns is one that nothing matches.
        no_row: dict[str, Any] = {next(iter(self.work)): []}
        return found | {"breakdowns": no_row} | {mark: rule for mark, rule in rules.items() if rule}

    def to_dict(self) -> dict[str, Any]:
        """The reading as dictionaries, lists and text, which JSON can hold."""
        return asdict(self) | {"headers": list(self.headers)}

    @classmethod
    def from_dict(cls, stored: Mapping[str, Any]) -> Self:
        """The reverse of `to_dict`."""
        try:
            marks: dict[str, Any] = {
                question: {name: Marks(**each) for name, each in stored[question].items()}
                for question in _UNMARKED
                if stored[question] is not None
            }
            columns, choices = dict(stored["columns"]), dict(stored["choices"])
            return cls(columns, **marks, choices=choices, headers=tuple(stored["headers"]))
        except (KeyError, TypeError, ValueError, AttributeError):
            raise InputError("The stored reading of a log is damaged.") from None


def _rule(by_column: Mapping[str, Marks], mark: str) -> dict[str, Any]:
    conditions = {name: marks._condition(mark) for name, marks in by_column.items()}
    if mark == "keep":
        # A cell that is not marked yet stays, until the user has been asked about it.
        conditions = {
            name: replace(marks, rest=marks.rest or "keep")._condition(mark) or []
            for name, marks in by_column.items()
        }
    return {name: condition for name, condition in conditions.items() if condition is not None}
