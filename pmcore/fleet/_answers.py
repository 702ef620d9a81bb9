"""What a user says about a register, and the table that results from it.

The answers are written into the table itself, as headings and columns that the reader knows. They
therefore last through editing and downloading, and the download is read with no questions.
"""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from pmcore.errors import InputError
from pmcore.fleet._unused import SET_ASIDE
from pmcore.fleet._vocabulary import CHOICE_WORDS, NO_INTERVAL, amount
from pmcore.fleet.columns import (
    LABELS,
    PARAMETERS,
    QUANTITIES,
    _everyday_columns,
    _headings_of,
    _is_bare_count,
    _own_heading,
    _unit_of,
    heading,
    remedy,
    suits,
)
from pmcore.fleet.editing import _amount_cell, tidied
from pmcore.forms import Choice
from pmcore.scenario import Scenario
from pmcore.scenario.kinds import KINDS
from pmcore.tables.cells import Cell, typed_number
from pmcore.tables.measures import Stated, stated_in
from pmcore.tables.table import Table, simplified
from pmcore.text import listing

HEADINGS = {name: name.capitalize() for name in (*PARAMETERS, "group")} | LABELS
"""The heading under which each field that a column can hold is written."""


@dataclass
class Answers:
    holds: dict[str, str] = field(default_factory=dict)
    """The field that each column holds. A column that is not here is not used."""
    units: dict[str, str] = field(default_factory=dict)
    """The words for each column's unit. They overrule any unit in its heading."""
    for_all: dict[str, str | float] = field(default_factory=dict)
    """For each field that is given once for the whole file, the value that every row takes."""
    kinds: dict[str, str] = field(default_factory=dict)
    """The kind of maintenance that each of the file's own words stands for."""

    @property
    def columns(self) -> dict[str, str]:
        """The column that holds each field."""
        return {held: column for column, held in self.holds.items()}

    def point(self, column: str, held: str | None) -> None:
        """Say what a column holds. Any other column that held the same gives it up."""
        self.holds = {c: f for c, f in self.holds.items() if c != column and f != held}
        self.units.pop(column, None)
        if held:
            self.holds[column] = held

    def unit_of(self, column: str) -> str:
        """The words for a column's unit, as the user or else its heading gives them."""
        return self.units.get(column, unit_in_heading(column, self.holds[column]))


def known_columns(table: Table) -> dict[str, list[str]]:
    """For each field, the columns whose headings name it."""
    headings = {column: found for column, found in _headings_of(table).items() if found.sure}
    known: dict[str, list[str]] = {}
    for column, found in headings.items():
        if found == _own_heading(column):
            known.setdefault(found.field, []).append(column)
    everyday = _everyday_columns(table, headings, set(known))
    return known | {held: [column] for held, column in everyday.items()}


def answers_given(
    table: Table, columns: Mapping[str, str | None], for_all: Mapping[str, str | float]
) -> Answers:
    """The answers from `read_register`'s arguments, completed by what the headings say."""
    for name in (*columns, *for_all):
        if name not in HEADINGS:
            raise InputError(f"A register has no field {name!r}. Use {listing(HEADINGS, 'or')}.")
    answers, chosen = Answers(for_all=dict(for_all)), list(filter(None, columns.values()))
    for held, found in known_columns(table).items():
        left = [column for column in found if column not in chosen]
        if len(left) > 1 and held not in (*columns, "name", "line"):
            raise InputError(f"'{left[0]}' and '{left[1]}' mean the same. Say which one to use.")
        if left and held not in columns:
            answers.point(left[0], held)
    for held, column in columns.items():
        if column and column not in table.columns:
            raise InputError(f"There is no column {column!r}. Use its heading as the file has it.")
        if column and chosen.count(column) > 1:
            raise InputError(f"'{column}' is matched twice. Choose it for one input only.")
        if column:
            answers.point(column, held)
    return answers


def unit_in_heading(column: str, held: str) -> str:
    """The words of a heading that give its unit. They may be words that are not understood."""
    if held not in QUANTITIES:
        return ""
    found = heading(column)
    if found and found.field == held:
        return "" if _unit_of(found) == Stated() else found.unit
    if bracket := re.search(r"[(\[]([^)\]]+)", column):
        return "" if stated_in(bracket[1]) == Stated() else bracket[1]
    words = column.replace("_", " ").split()
    for start in range(1, len(words)):
        ending = " ".join(words[start:])
        # A lone letter, as in "Life A", is as likely a label as a unit.
        if stated_in(ending) not in (None, Stated()) and ending.lower() not in ("a", "d", "s", "y"):
            return ending
    return ""


def cell_for_all(held: str, answer: str | float) -> Cell:
    """The cell that an answer for all rows stands for. An answer that makes no sense is refused."""
    label, text = HEADINGS[held], str(answer).strip()
    declared = Scenario.declared().get(held)
    if isinstance(declared, Choice):
        option = CHOICE_WORDS[held].get(simplified(text))
        if option is None:
            options = listing(map(repr, declared.options.values()), "or")
            raise InputError(f"{label}: '{text:.40}' is not {options}.")
        return declared.options.get(option, option)
    if held not in QUANTITIES or (held == "today" and text.lower() in NO_INTERVAL):
        return text
    digits, words = amount(text)
    number = typed_number(str(digits))
    if number is None or not 0 <= number < math.inf:
        raise InputError(f"{label}: '{text:.40}' is not a number of 0 or more.")
    if words and not suits(held, stated_in(words)):
        raise InputError(f"{label}: '{text:.40}' is not in a unit that suits it. {remedy(held)}.")
    return _amount_cell(number, words)


def answered(table: Table, answers: Answers) -> Table:
    """The table under headings that the reader knows, with a column for each answer for all."""
    notes, filled = list(table.notes), {}
    holds = dict(answers.holds)
    for held, answer in answers.for_all.items():
        column = answers.columns.get(held, "")
        if column and table.sample(column):
            notes.append(f"The file has '{column}', so the answer for all rows is not used.")
        else:
            holds.pop(column, None)
            filled[HEADINGS[held]] = [cell_for_all(held, answer)] * len(table.row_numbers)
    columns = {}
    for column, cells in table.columns.items():
        name = column
        if column in holds:
            name = _heading_for(column, holds[column], answers.unit_of(column))
            if name != column:
                notes.append(f"'{column}' is read as '{name}'.")
        elif heading(column):
            if not table.sample(column):
                continue
            while name in table.columns:
                name = SET_ASIDE + name
        if holds.get(column) == "kind":
            labels = {word: KINDS[kind].label for word, kind in answers.kinds.items()}
            cells = [labels.get(word, word) for word in table.texts(column)]
        columns[name] = cells
    if filled:
        notes.append(f"Given once for all rows: {listing(map(repr, filled))}.")
    # The file's numbers are settled first, since it may use another decimal mark than the answers.
    tidy = tidied(replace(table, columns=columns, notes=notes))
    return replace(tidy, columns={**tidy.columns, **filled})


def _heading_for(column: str, held: str, unit: str) -> str:
    own = None if _is_bare_count(column) else _own_heading(column)
    if own and own.sure and own.field == held and unit == unit_in_heading(column, held):
        return column
    return f"{HEADINGS[held]} ({unit})" if unit else HEADINGS[held]
