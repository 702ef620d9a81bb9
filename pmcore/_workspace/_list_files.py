"""A register read into the user's list, and the list written as a register that reads back."""

import math
import re
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple
from urllib.parse import parse_qsl, urlencode

from pmcore._workspace._listed import HEADINGS, Cells, cells_of, entry_from, entry_of, same_life
from pmcore._workspace.asset_list import AssetList, Entry
from pmcore.errors import InputError
from pmcore.fleet._rows import Asset, Rows
from pmcore.fleet._vocabulary import amount
from pmcore.fleet.columns import LABELS, QUANTITIES, find_columns, heading
from pmcore.fleet.editing import tidied
from pmcore.fleet.register import Register, _read_with
from pmcore.forms import Words
from pmcore.records import Records
from pmcore.scenario import Scenario, storage
from pmcore.sheets import Sheet, to_csv, to_xlsx
from pmcore.tables.cells import as_text, is_number
from pmcore.tables.table import Table
from pmcore.units import Stated, stated_in

CURRENCY, OTHERS = "Currency", "Other inputs"
"""The columns of a download that hold what a register has no column for."""
_SET_BY_READING = ("origin", "assumed", "confirmed", "currency", "doubt")
_FITTED = "fitted"
"""Among the other inputs, the life that the doubt is about. A cell may be changed since."""
_RETYPED = "A fitted life that was changed in the file is taken as certain, without its doubt."


class Draft(NamedTuple):
    """Cells that do not yet make an asset, or a change to one."""

    typed: Mapping[str, str]
    reason: str
    row: int


class Read(NamedTuple):
    entries: list[Entry]
    drafts: list[Draft]
    register: Register
    """Has the notes on the reading."""
    currencies: list[str]
    """Those that the file names, the commonest first."""
    has_lines: bool


def is_download(table: Table) -> bool:
    """Whether the table has just the headings that a download of the list has."""
    own = {*HEADINGS.values(), CURRENCY, OTHERS}
    return own >= table.columns.keys() >= {CURRENCY, HEADINGS["kind"], HEADINGS["unit"]}


def without_list_columns(table: Table) -> Table:
    columns = {n: cells for n, cells in table.columns.items() if n not in (CURRENCY, OTHERS)}
    return replace(table, columns=columns)


def read_entries(
    table: Table, records: Records | None = None, progress: Callable[[float], object] | None = None
) -> Read:
    """Each row as an asset for the list, or as a draft with the reason why it cannot be one."""
    others = table.texts(OTHERS) if OTHERS in table.columns else [""] * len(table.row_numbers)
    plain, entries = without_list_columns(table), []
    named = Counter(table.texts(CURRENCY) if CURRENCY in table.columns else ())

    def take(rows: Rows, index: int) -> Asset:
        asset = rows.asset(index)
        entry = entry_of(rows, index, asset)
        if others[index]:
            s = _with_others(entry.scenario, others[index], asset.gives)
            if _FITTED in dict(parse_qsl(others[index])) and not s.doubt:
                rows.table.notes.append(_RETYPED)
            entry = replace(entry, scenario=s)
        entries.append(entry)
        costs = (n for n in asset.gives & rows.numbers.keys() if "cost" in QUANTITIES[n])
        if CURRENCY not in table.columns:
            named.update({rows._stated(index, name).currency for name in costs})
        return asset

    register = _read_with(take, plain, records, progress)
    currencies = [_sign(currency) for currency, _ in named.most_common() if currency]
    has_lines = "line" in find_columns(plain)[0]
    return Read(entries, _drafts(plain, register), register, currencies, has_lines)


def _sign(currency: str) -> str:
    return {"GBP": "£", "EUR": "€", "USD": "$"}.get(currency.upper(), currency)


def _life_mark(s: Scenario) -> str:
    return f"{s.family} {s.modes} {s.mean_life:.6g} {s.unit} {s.wear_out:.6g}"


def _with_others(s: Scenario, text: str, filled: frozenset[str]) -> Scenario:
    others = dict(parse_qsl(text, keep_blank_values=True))
    assumed = others.pop("assumed", "").split()
    if others.pop(_FITTED, "") != _life_mark(s) or s.doubt:
        others.pop("doubt", None)
    # A cell that was filled in since the download comes first.
    values = {name: value for name, value in others.items() if name not in filled}
    s = storage.from_link(Scenario, values, beside=s).given(values).assuming(assumed)
    s.check()
    return s


def _drafts(table: Table, register: Register) -> list[Draft]:
    """The rows left out, with each column's unit moved into its cells."""
    if not register.rejects:
        return []
    tidy, (columns, units) = tidied(table), find_columns(table)
    places = {number: place for place, number in enumerate(table.row_numbers)}

    def text(name: str, place: int) -> str:
        cell, found = tidy.columns[columns[name]][place], heading(columns[name])
        number, words = amount(cell)
        if not found or units.get(name, Stated()) == Stated() or not is_number(number):
            return as_text(cell)
        if isinstance(number, float) and not words:
            return f"{_spelt(number)} {found.unit}"
        own = stated_in(words)
        lacks_rate = own and units[name].per and not own.per
        return f"{as_text(cell)} per {units[name].per}" if lacks_rate else as_text(cell)

    return [
        Draft({"name": name} | {n: text(n, places[row]) for n in columns}, reason, row)
        for row, name, reason in register.rejects
    ]


def merged(assets: AssetList, read: Read, currency: str) -> dict[str, Entry]:
    """The entries to put into the list, by their keys. A row updates the asset of its name."""
    known: dict[str, list[Entry]] = {}
    for entry in assets:
        known.setdefault(entry.scenario.name, []).append(entry)
    last = max((entry.place for entry in assets), default=0)
    in_file = {entry.scenario.name for entry in read.entries}
    seen: Counter[str] = Counter()
    changes: dict[str, Entry] = {}
    for entry in read.entries:
        name = first = entry.scenario.name
        seen[first] += 1
        # Rows of one name are numbered by the file alone, so a second reading finds them again.
        while seen[first] > 1 and not known.get(first) and name in in_file:
            name = f"{first[:70]} ({seen[first]})"
            seen[first] += name in in_file
        entry = replace(entry, scenario=replace(entry.scenario, name=name, currency=currency))
        if known.get(name):
            entry = _updated(known[name].pop(0), entry, read.has_lines)
        else:
            entry = replace(entry, place=last + len(changes) + 1)
        changes[entry.key] = entry
    return changes


def _updated(old: Entry, new: Entry, has_lines: bool) -> Entry:
    """The row's inputs, with whatever the asset holds that a register does not."""
    before, s = old.scenario, new.scenario
    with suppress(InputError):
        before = before if before.unit == s.unit else before.in_unit(s.unit)
    kept = {
        name: getattr(before, name)
        for name, declared in s.declared().items()
        if (name not in LABELS or isinstance(declared, Words))
        and name not in (*_SET_BY_READING, "name")
        and getattr(s, name) == s.__dataclass_fields__[name].default
    }
    s = s.having(kept).assuming(name for name in before.assumed.split() if name in kept)
    if confirmed := [name for name in before.confirmed.split() if name in kept]:
        s = s.confirming(confirmed)
    if not s.doubt and same_life(before, s):
        s = replace(s, doubt=before.doubt)
    lined = new if has_lines else old
    return replace(old, scenario=s, line=lined.line, stop_cost=lined.stop_cost)


def columns_for(rows: Iterable[Cells], always: Iterable[str] = ()) -> list[str]:
    """The inputs that any of the rows fills, in the order of a register."""
    used = {"name", *always}.union(*({n for n in row if row[n] != ""} for row in rows))
    return [name for name in dict.fromkeys(("name", "quantity", "kind", *HEADINGS)) if name in used]


def _others(entry: Entry, cells: Cells) -> str:
    """Whatever reading these cells would not bring back, as the parameters of a link."""
    s = entry.scenario
    try:
        back = entry_from(cells).scenario
    except InputError:
        back = Scenario()
    assumed, assumed_back = s.assumed.split(), back.assumed.split()
    link = storage.to_link(s, beside=back)
    for name in assumed_back:
        if name not in assumed:
            link[name] = repr(getattr(s, name))
    link = {n: text for n, text in link.items() if n not in (*cells, "assumed", "currency")}
    if set(s.confirmed.split()) == set(back.confirmed.split()):
        link.pop("confirmed", None)
    if marked := [name for name in assumed if name in link or name not in assumed_back]:
        link["assumed"] = " ".join(marked)
    if s.doubt:
        link[_FITTED] = _life_mark(s)
    return urlencode(link)


def _sheet(entries: Sequence[Entry], currency: str, drafts: Sequence[Draft]) -> Sheet:
    rows: list[Cells] = [cells_of(entry) for entry in entries]
    others = [*map(_others, entries, rows), *("" for _ in drafts)]
    rows += [draft.typed for draft in drafts]
    names = columns_for(rows)
    lines = [[*(row.get(name, "") for name in names), currency] for row in rows]
    header = [*(HEADINGS[name] for name in names), CURRENCY]
    if any(others):
        header.append(OTHERS)
        lines = [[*line, other] for line, other in zip(lines, others, strict=True)]
    return Sheet("Register", header, lines)


def _spelt(number: float) -> str:
    """Every digit of a number, spelt so that its point cannot be taken for a thousands mark."""
    digits = repr(float(number)).removesuffix(".0") if math.isfinite(number) else ""
    return f"{digits}0" if re.fullmatch(r"[1-9]\d{0,2}\.\d{3}", digits) else digits


def register_csv(entries: Sequence[Entry], currency: str, drafts: Sequence[Draft] = ()) -> bytes:
    sheet = _sheet(entries, currency, drafts)
    rows = [[c if isinstance(c, str) else _spelt(c) for c in row] for row in sheet.rows]
    return to_csv(sheet._replace(rows=rows))


def register_xlsx(entries: Sequence[Entry], currency: str, drafts: Sequence[Draft] = ()) -> bytes:
    return to_xlsx([_sheet(entries, currency, drafts)])
