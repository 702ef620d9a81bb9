"""A register's table as it is edited: its cells, its rows, and the names of its columns."""

import math
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from pmcore.errors import InputError
from pmcore.fleet._row_stakes import PRICES, checked_target
from pmcore.fleet._vocabulary import KIND_WORDS
from pmcore.fleet.columns import LABELS, find_columns, heading
from pmcore.forms import Choice, Number
from pmcore.scenario import Scenario
from pmcore.scenario.inputs.protection import STAKES
from pmcore.scenario.kinds import KINDS
from pmcore.scenario.provenance import missing, stake_is_open
from pmcore.sheets import Sheet
from pmcore.tables.cells import Cell, Hours, Share, as_text, typed_number
from pmcore.tables.measures import Stated, split_amount, stated_in
from pmcore.tables.table import Table, simplified
from pmcore.text import listing

_LIFE = ("mean_life", "shape", "scale", "median", "mu", "rate", "group")


def _cell(text: object) -> Cell:
    """The cell for a typed value, which is a number if the text is a plain number."""
    text = "" if text is None else str(text).strip()
    number = typed_number(text) if re.fullmatch(r"[\d.,]+", text) else None
    return text if number is None else number


def tidied(table: Table) -> Table:
    """The table with every number spelt as the pages spell it, so that typed numbers match."""
    columns: dict[str, Sequence[Cell]] = {name: table.texts(name) for name in table.columns}
    named, numeric = find_columns(table)
    notes = list(table.notes)
    for name in (named[field] for field in numeric):
        cells = table.columns[name]
        amounts = [split_amount(cell) if isinstance(cell, str) else (cell, "") for cell in cells]
        bare = replace(table, columns={**table.columns, name: [a for a, _ in amounts]}, notes=notes)
        columns[name] = [
            _tidy(cell, number, words)
            for cell, number, (_, words) in zip(
                cells, bare.numbers(name).tolist(), amounts, strict=True
            )
        ]
    return replace(table, columns=columns, notes=notes, decimal=".")


def _tidy(cell: Cell, number: float, words: str) -> Cell:
    if isinstance(cell, Share | Hours):
        return f"{100 * cell:.12g} %" if isinstance(cell, Share) else f"{cell:.12g} h"
    if math.isnan(number):
        return as_text(cell)
    return _amount_cell(number, words)


def _amount_cell(number: float, words: str) -> Cell:
    """A number with its unit, spelt so that its point cannot be taken for a thousands mark."""
    if not words:
        return number
    digits = f"{number:.12g}"
    if re.fullmatch(r"[1-9]\d{0,2}\.\d{3}", digits):
        digits += "0"
    return f"{digits} {words}"


def with_edits(
    table: Table,
    changed: Mapping[int, Mapping[str, object]],
    added: Sequence[Mapping[str, object]] = (),
    deleted: Iterable[int] = (),
) -> Table:
    """The table after edits to rows, given by index.

    Rows keep their numbers; blank ones are dropped.
    """
    numeric = {
        name
        for name in table.columns
        if (found := heading(name)) and found.field not in ("name", "line", "group")
    }

    def entered(name: str, text: object) -> Cell:
        return _cell(text) if name in numeric else "" if text is None else str(text).strip()

    columns = {
        name: [*cells, *(entered(name, row.get(name)) for row in added)]
        for name, cells in table.columns.items()
    }
    for place, cells in changed.items():
        for name in cells.keys() & columns.keys():
            columns[name][int(place)] = entered(name, cells[name])
    first = max(table.row_numbers, default=1) + 1
    whole = replace(
        table, columns=columns, row_numbers=[*table.row_numbers, *range(first, first + len(added))]
    )
    gone, rows = set(deleted), zip(*columns.values(), strict=True)
    return whole.only(
        [place not in gone and row.count("") < len(row) for place, row in enumerate(rows)]
    )


def with_columns(table: Table, fields: Iterable[str]) -> Table:
    """The table with an empty column added for each of these inputs that has none."""
    present, blank = find_columns(table)[0], [""] * len(table.row_numbers)
    new = {LABELS[field]: blank for field in fields if field not in present}
    return replace(table, columns={**table.columns, **new})


def with_scenario(table: Table, s: Scenario) -> Table:
    """The table with a row added for the scenario.

    Units in its cells overrule those in the headings.
    """
    today = s.viewed_as(s.practised).job_inputs
    if s.today_plan == "interval":
        today += ("today",)
    fields = [
        "name",
        "quantity",
        "kind",
        "unit",
        *s.use_inputs,
        *s.life_inputs,
        *s.job_inputs,
        *today,
    ]
    fields += [
        name
        for name in ("longest", "service_life", "min_reliability", "min_availability")
        if getattr(s, name)
    ]
    if KINDS[s.kind].hides_failures and not stake_is_open(s):
        fields += ["stake", *s.target_inputs]
    blank = {name for name in ("installed", "common_cause") if not s.is_confirmed(name)}
    if s.target_inputs:
        blank |= {n for n in (*PRICES, "downtime_cost") if not getattr(s, n)} & {*s.assumed.split()}
    fields = [name for name in fields if name not in blank]
    if s.schedule == "none" or (s.schedule == "uneven" and KINDS[s.kind].hides_failures):
        fields.append("schedule")
    if lacking := [repr(s.input(name).label) for name in missing(s)]:
        raise InputError(f"'{s.name}' still needs {listing(lacking)}. Give that first.")
    if s.practised != s.kind:
        fields.append("today_kind")
    if not s.suits_today:
        raise InputError(
            "Today's practice assumes other failures than the plan. Make them agree first."
        )
    table = with_columns(table, fields)
    columns, units = find_columns(table)
    row: dict[str, object] = {}
    for field in fields:
        declared, value = s.declared()[field], getattr(s, field)
        if isinstance(declared, Number):
            stated, unit = units[field], _unit_words(field, declared, s)
            value = f"{value * (100 if stated.percent else 1) / stated.factor:.12g}"
            if unit and (stated.measure or stated.per):
                value += f" {unit}"
        row[columns[field]] = declared.options[value] if isinstance(declared, Choice) else value
    return with_edits(table, {}, [row])


def _with_stake(table: Table, row_numbers: Iterable[int], must_work: float | None) -> Table:
    """The table with a target in these rows, or with None the word that only money is at stake."""
    cell: Cell
    field, cell = "stake", STAKES["money"]
    if must_work is not None:
        field, cell = "must_work", _amount_cell(100 * checked_target(must_work), "%")
    table, wanted = with_columns(tidied(table), [field]), set(row_numbers)
    column = find_columns(table)[0][field]
    places = (place for place, number in enumerate(table.row_numbers) if number in wanted)
    return with_edits(table, {place: {column: cell} for place in places})


def _unit_words(field: str, number: Number, s: Scenario) -> str:
    words = number.unit.format(unit=s.unit, currency="").replace("/", "per ")
    return f"{words} per year" if field.endswith("_per_year") else words


def as_sheet(table: Table) -> Sheet:
    return Sheet("Register", list(table.columns), list(zip(*table.columns.values(), strict=True)))


def recognised(table: Table) -> dict[str, str]:
    """The first column whose name is known for each input."""
    found = ((heading(column), column) for column in reversed(list(table.columns)))
    return {known.field: column for known, column in found if known and known.sure}


def strange_kinds(table: Table, column: str | None) -> list[str]:
    words = dict.fromkeys(table.texts(column)) if column else {}
    return [word for word in words if word and simplified(word) not in KIND_WORDS]


def needs_matching(table: Table, has_records: bool = False) -> bool:
    """Whether no row could be used under the columns' own names."""
    known = recognised(table)
    if not known.keys() >= {"name", "kind", "corrective_cost"}:
        return True
    kinds = set(table.texts(known["kind"])) - {""}
    no_life = not (has_records or known.keys() & set(_LIFE))
    return no_life or 0 < len(strange_kinds(table, known["kind"])) == len(kinds)


def matched(
    table: Table,
    columns: Mapping[str, str | None],
    for_all: Mapping[str, str] | None = None,
    kinds: Mapping[str, str] | None = None,
) -> Table:
    """The table with its columns under the standard headings, each with its original unit.

    `for_all` fills a column with one word, and `kinds` says which kind each of the file's words is.
    """
    known, chosen = recognised(table), [column for column in columns.values() if column]
    if twice := [column for column in chosen if chosen.count(column) > 1]:
        raise InputError(f"'{twice[0]}' is matched twice. Choose it for one input only.")
    names = {known[field]: f"Unused: {known[field]}" for field in columns if field in known}
    for field, column in columns.items():
        if column:
            names[column] = (
                column if known.get(field) == column else LABELS[field] + _unit_in(column, field)
            )
    renamed = {names.get(name, name): cells for name, cells in table.columns.items()}
    if kinds and (column := columns.get("kind")):
        renamed[names[column]] = [
            KINDS[kinds[w]].label if w in kinds else w for w in table.texts(column)
        ]
    filled = {
        LABELS[field]: [word] * len(table.row_numbers) for field, word in (for_all or {}).items()
    }
    return replace(table, columns={**renamed, **filled})


def _unit_in(column: str, field: str) -> str:
    if field in ("name", "kind", "line", "unit"):
        return ""
    # A bracket is kept even if it is not understood, so that the reader refuses it by name.
    if bracket := re.search(r"[(\[]([^)\]]+)", column):
        return f" ({bracket[1]})"
    words = column.replace("_", " ").split()
    endings = (" ".join(words[start:]) for start in range(1, len(words)))
    return next((f" ({end})" for end in endings if stated_in(end) not in (None, Stated())), "")
