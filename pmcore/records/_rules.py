"""Rules that pick a table's rows by what their cells hold."""

import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any, TypeAlias

import numpy as np

from pmcore.errors import InputError
from pmcore.tables.table import Table, some_rows
from pmcore.text import counted, listing

Rule: TypeAlias = Mapping[str, Any] | str
REST = "rest"
"""The rule for every row that the other rules leave."""

_TESTS = ("contains", "lacks", "except")
_WHOLE_NUMBER = re.compile(r"(-?\d+)[.,]0{1,2}")
# "Unplanned" does not contain the word "planned".
_NEGATION = r"(?<!\bun)(?<!\bnon)(?<!\bnon-)(?<!\bi[mn])(?<!\bnie)(?<!\bне)(?<!\bвне)(?<!非)"


def cell_key(cell: object) -> str:
    """One spelling for cells that differ only in letter case, spacing or a trailing .0."""
    text = " ".join(str("" if cell is None else cell).split()).casefold()
    whole = _WHOLE_NUMBER.fullmatch(text)
    return whole[1] if whole else text


def word_finder(words: Iterable[object]) -> Callable[[str], bool]:
    """A test of whether a cell's key contains any of the words."""
    wanted = [re.escape(key) for key in map(cell_key, words) if key]
    pattern = re.compile(f"{_NEGATION}(?:{'|'.join(wanted)})")
    return lambda key: bool(wanted and pattern.search(key))


def _listed(cells: Any) -> list[Any]:
    if isinstance(cells, str) or not isinstance(cells, Iterable):
        return [cells]
    return list(cells)


def _test_of(condition: Any, argument: str) -> Callable[[str], bool]:
    if not isinstance(condition, Mapping):
        return set(map(cell_key, _listed(condition))).__contains__
    if not condition or set(condition) - set(_TESTS):
        raise InputError(
            f"In `{argument}`, give a column a list of cells, or one of {listing(_TESTS, 'or')}, "
            "such as {'contains': ['seal']}."
        )
    contains, lacks, excepted = (_listed(condition.get(test, ())) for test in _TESTS)
    has_wanted, has_unwanted = word_finder(contains), word_finder(lacks)
    excluded = set(map(cell_key, excepted))
    return lambda key: (
        ("contains" not in condition or has_wanted(key))
        and not has_unwanted(key)
        and key not in excluded
    )


def matching(table: Table, rule: Rule, argument: str) -> Any:
    """Whether each row matches every column that the rule names."""
    if not isinstance(rule, Mapping) or not rule:
        raise InputError(
            f"`{argument}` must map a column to its cells, such as {{'Type': ['PM01']}}, "
            f"not {rule!r:.40}."
        )
    rows = np.ones(len(table.row_numbers), bool)
    for name, condition in rule.items():
        test, texts = _test_of(condition, argument), table.texts(name)
        passes = {text: test(cell_key(text)) for text in set(texts)}
        rows &= np.array([passes[text] for text in texts])
    return rows


def table_has(table: Table, name: object) -> None:
    if not isinstance(name, str) or name not in table.columns:
        known = listing(map(repr, list(table.columns)[:30]), "or")
        raise InputError(f"There is no column {name!r}. Choose {known}.")


def in_words(rule: Rule) -> str:
    """A rule as a note states it.

    >>> in_words({"Type": ["Z1", ""], "Text": {"contains": ["seal"]}})
    "'Type' is 'Z1' or empty, and 'Text' contains 'seal'"
    """
    if isinstance(rule, str):
        return "no other rule applies"
    verbs = {"": "is", "contains": "contains", "lacks": "does not contain", "except": "is not"}
    clauses = []
    for name, condition in rule.items():
        tests = condition if isinstance(condition, Mapping) else {"": condition}
        for test, cells in tests.items():
            shown = [f"'{cell!s:.40}'" if cell_key(cell) else "empty" for cell in _listed(cells)]
            if len(shown) > 6:
                shown[5:] = [counted(len(shown) - 5, "other")]
            if shown:
                clauses.append(f"'{name}' {verbs[test]} {listing(shown, 'or')}")
    return ", and ".join(clauses) or "no other rule applies"


@dataclass(frozen=True)
class Rules:
    """The arguments of `read_records` that pick rows."""

    only: Rule | None = None
    breakdowns: Rule | None = None
    renewals: Rule | None = None
    installs: Rule | None = None

    @property
    def _by_meaning(self) -> dict[str, tuple[str, Rule]]:
        """The rule for each meaning.

        A row that matches several takes the first, since a breakdown often renews the part too.
        """
        named = {"failure": "breakdowns", "install": "installs", "suspension": "renewals"}
        rules = {meaning: (name, getattr(self, name)) for meaning, name in named.items()}
        return {meaning: each for meaning, each in rules.items() if each[1] is not None}

    @property
    def mark_rows(self) -> bool:
        """Whether the rules say what each row means, so that no status column is needed."""
        return bool(self._by_meaning)

    @property
    def columns(self) -> set[str]:
        rules = (self.only, self.breakdowns, self.renewals, self.installs)
        return {name for rule in rules if isinstance(rule, Mapping) for name in rule}

    def kept(self, table: Table) -> Table:
        """The table without the rows that lie outside `only`."""
        for name in self.columns:
            table_has(table, name)
        if not self.only:
            return table
        rows = matching(table, self.only, "only")
        if not rows.any():
            raise InputError(f"No row is left to use: in none of them {in_words(self.only)}.")
        if rows.all():
            return table
        numbers = np.array(table.row_numbers)[~rows].tolist()
        note = (
            f"{counted(len(numbers), 'row')} left out ({some_rows(numbers)}). "
            f"Rows count only where {in_words(self.only)}."
        )
        return replace(table.only(rows.tolist()), notes=[*table.notes, note])

    def meanings(self, table: Table) -> Any:
        """Each row as "failure", "suspension", "install" or "ignore"."""
        rules = self._by_meaning
        for_the_rest = [meaning for meaning, (_, rule) in rules.items() if rule == REST]
        if len(for_the_rest) > 1:
            raise InputError("Only one rule can be 'rest'.")
        meanings = np.full(len(table.row_numbers), next(iter(for_the_rest), "ignore"), "U10")
        for meaning, (argument, rule) in reversed(rules.items()):
            if rule != REST:
                meanings[matching(table, rule, argument)] = meaning
        return meanings

    def notes(self, meanings: Any, labels: Mapping[str, str]) -> list[str]:
        """How many rows took each meaning, and why."""
        reasons = {meaning: in_words(rule) for meaning, (_, rule) in self._by_meaning.items()}
        if (meanings == "ignore").any():
            reasons["ignore"] = "no rule applies"
        return [
            f"{labels[meaning]} ({counted(int((meanings == meaning).sum()), 'row')}): {reason}."
            for meaning, reason in reasons.items()
            if meaning in labels
        ]
