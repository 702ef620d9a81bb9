"""The grid in which the visitor's list is edited.

Streamlit rebuilds a grid whose data or place changes, which loses its scroll position and the cell
being typed. So the grid stands apart from the live results, and keeps the rows that it began with
for as long as it alone changes the list.
"""

import secrets
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

import streamlit as st

from pages.kit import controls, my_assets, page, state, uploads
from pages.present import doubt_text, fleet_text
from pages.views.fleet import register
from pages.views.fleet.open_register import EXAMPLE, OpenRegister
from pages.views.fleet.register import working
from pmcore import InputError
from pmcore._workspace import Entry, _list_files, _listed
from pmcore._workspace._list_files import Draft
from pmcore.fleet import samples
from pmcore.fleet.register import read_rows
from pmcore.sheets import to_csv
from pmcore.tables.cells import as_text
from pmcore.text import counted

_ROW = "№"
_MOST_REJECTS = 200
_LIFE = ("mean_life", "wear_out")
_FIRST = ("name", "quantity", *_LIFE, "preventive_cost", "corrective_cost", "unit", "today", "kind")
"""What a new row needs comes first, where it is seen without scrolling."""
_ALSO_ALWAYS = ("preventive_hours", "corrective_hours", "downtime_cost")
_FIELDS = {text: name for name, text in _listed.HEADINGS.items()}
# The grid's own download writes a name such as =1+1 bare, which a spreadsheet would run.
_NO_DOWNLOAD = """<style>[data-testid="stElementToolbarButton"]:has([aria-label="Download as CSV"])
{ display: none; }</style>"""


@dataclass
class Grid:
    edition: int = 0
    added_columns: set[str] = field(default_factory=set)
    shows: object = None
    """The editions of the list and of the drafts that the grid, with its edits, stands for."""
    frame: Any = None
    keys: list[str] = field(default_factory=list)
    began_with: dict[str, Entry] = field(default_factory=dict)
    began_typed: dict[str, Mapping[str, str]] = field(default_factory=dict)
    """The drafts that were there when the grid was built."""
    typed: dict[str, Mapping[str, str] | None] = field(default_factory=dict)
    """By row, the edits that have been taken in. None for a row that was deleted."""
    added: list[str] = field(default_factory=list)
    """The keys of the rows that were added in the grid."""
    records: object = None

    @property
    def key(self) -> str:
        return f"register-editor-{self.edition}"


def _editions() -> object:
    assets = my_assets.assets()
    return assets, assets.edition, working().drafts_edition


def _frame(rows: list[dict[str, Any]], numbers: list[str], added: set[str]) -> Any:
    import pandas

    names = dict.fromkeys([*_FIRST, *_list_files.columns_for(rows, (*_ALSO_ALWAYS, *added))])
    cells = {
        _listed.HEADINGS[n]: [(_rounded if n in _LIFE else _shown)(row.get(n, "")) for row in rows]
        for n in names
    }
    return pandas.DataFrame({_ROW: numbers, **cells}, dtype="string")


def _shown(cell: str | float) -> str:
    return cell if isinstance(cell, str) else as_text(float(f"{cell:.8g}"))


def _rounded(cell: str | float) -> str:
    """A fitted or derived value in four digits, or whole. The asset keeps all of its digits."""
    if isinstance(cell, str) or float(f"{cell:.6g}") == float(f"{cell:.12g}"):
        return _shown(cell)
    return _shown(float(f"{cell:.0f}" if cell >= 1000 else f"{cell:.4g}"))


def _build(grid: Grid) -> None:
    assets, drafts = my_assets.assets(), working().drafts
    grid.began_with = {entry.key: entry for entry in assets}
    grid.began_typed = {key: draft.typed for key, draft in drafts.items()}
    # The rows that were left out come first, where they are seen.
    waiting = [key for key in drafts if key not in assets]
    grid.keys = [*waiting, *grid.began_with]
    rows: list[dict[str, Any]] = [dict(drafts[key].typed) for key in waiting]
    rows += [{**_listed.cells_of(e), **grid.began_typed.get(e.key, {})} for e in assets]
    numbers = [*("out" for _ in waiting), *map(str, range(1, len(assets) + 1))]
    grid.frame = _frame(rows, numbers, grid.added_columns)
    grid.typed, grid.added = {}, []
    grid.edition, grid.shows = grid.edition + 1, _editions()


def _by_input(cells: Mapping[str, object]) -> dict[str, str]:
    texts = {text: "" if cell is None else str(cell).strip() for text, cell in cells.items()}
    return {_FIELDS[heading]: text for heading, text in texts.items() if heading in _FIELDS}


def _added_keys(grid: Grid, rows: list[dict[str, str]]) -> list[str]:
    """Streamlit gives added rows no identity, so after a deletion they are known by their cells."""
    if len(rows) >= len(grid.added):
        return [*grid.added, *(secrets.token_hex(6) for _ in rows[len(grid.added) :])]
    left = iter(grid.added)
    return [
        next((key for key in left if grid.typed.get(key) == row), secrets.token_hex(6))
        for row in rows
    ]


def take_edits(edits: Mapping[str, Any]) -> None:
    """Applies what is new among the grid's edits, which Streamlit counts from its first rows."""
    grid = state.memory(Grid)
    my_assets.take_in_edits()
    if grid.shows != _editions():
        raise InputError("The list has changed since the grid was drawn. Type that again.")
    now: dict[str, Mapping[str, str] | None] = {key: {} for key in grid.typed}
    now |= {grid.keys[int(row)]: _by_input(cells) for row, cells in edits["edited_rows"].items()}
    added = [_by_input(cells) for cells in edits["added_rows"]]
    keys = _added_keys(grid, added)
    now |= dict.fromkeys([*grid.added, *(grid.keys[row] for row in edits["deleted_rows"])])
    now |= zip(keys, added, strict=True)
    new = {key: typed for key, typed in now.items() if typed != grid.typed.get(key, {})}
    _apply(
        {
            key: None if typed is None else {**grid.began_typed.get(key, {}), **typed}
            for key, typed in new.items()
        },
        grid.began_with,
    )
    grid.typed, grid.added, grid.shows = now, keys, _editions()


def _apply(rows: Mapping[str, Mapping[str, str] | None], bases: Mapping[str, Entry]) -> None:
    """Puts typed rows into the list as one change. Those that cannot be used become drafts."""
    visit, assets, work = state.visit(), my_assets.assets(), working()
    drafts, changes = dict(work.drafts), dict[str, Entry | None]()
    place = max((entry.place for entry in assets), default=0)
    if not assets:
        visit.work.currency = state.scenario().currency
    for key, typed in rows.items():
        draft = drafts.pop(key, None)
        try:
            if typed is None or not (key in bases or any(typed.values())):
                if key in assets:
                    changes[key] = None
            elif key in bases:
                changes[key] = _listed.edited(bases[key], typed, visit.records)
            else:
                entry, place = _listed.entry_from(typed, visit.records), place + 1
                scenario = replace(entry.scenario, currency=visit.work.currency)
                at = assets[key].place if key in assets else place
                changes[key] = replace(entry, scenario=scenario, key=key, place=at)
        except InputError as error:
            reason = str(error).removeprefix("Row 1, ")
            row = draft.row if draft else len(assets) + 1
            drafts[key] = Draft(typed or {}, reason[:1].upper() + reason[1:], row)
    for key, changed in changes.items():
        seen = assets[key].scenario.failures_seen if key in assets else None
        if changed and seen is not None and changed.scenario.failures_seen is None:
            state.tell(f"'{changed.scenario.name}': {doubt_text.dropped(seen)}")
    if changes:
        assets.apply(changes, _label(changes))
        my_assets.show_the_list_as_it_is()
    work.set_drafts(drafts)


def _label(changes: Mapping[str, Entry | None]) -> str:
    assets = my_assets.assets()
    verb = "Edited" if any(changes.values()) else "Removed"
    if len(changes) > 1:
        return f"{verb} {counted(len(changes), 'asset')}"
    ((key, entry),) = changes.items()
    return f"{verb if key in assets else 'Added'} '{(entry or assets[key]).scenario.name}'"


def retry_with_new_records() -> None:
    """A row that was left out for want of a life may find one in records loaded since."""
    grid, records, assets = state.memory(Grid), state.visit().records, my_assets.assets()
    if grid.records is not records:
        grid.records = records
        if waiting := {k: d.typed for k, d in working().drafts.items() if k not in assets}:
            my_assets.take_in_edits()
            _apply(waiting, {})


def add_columns(*names: str) -> None:
    grid = state.memory(Grid)
    grid.added_columns, grid.shows = grid.added_columns | set(names), None


def _add_example() -> None:
    upload = uploads.example(EXAMPLE, lambda: samples.EXAMPLE)
    register.add_rows(upload, read_rows(upload.data))
    state.visit().uploads.pop("register", None)


def _example() -> None:
    import pandas

    rows = [[_shown("" if cell is None else cell) for cell in row] for row in samples.EXAMPLE.rows]
    st.dataframe(pandas.DataFrame(rows, columns=list(samples.EXAMPLE.header)), hide_index=True)
    with st.container(horizontal=True):
        controls.button("Add these rows to my assets", _add_example)
        controls.download("Register (CSV)", partial(to_csv, samples.EXAMPLE), "register.csv")


def _problems() -> None:
    assets, rows = my_assets.assets(), []
    for key, draft in list(working().drafts.items())[:_MOST_REJECTS]:
        if key in assets:
            rows.append([assets[key].scenario.name, "Your edit is not used yet", draft.reason])
        else:
            rows.append([draft.typed.get("name") or "(no name)", "Left out", draft.reason])
    if rows:
        note = (
            "These are kept only until you close or reload the tab, and 'Save all to a file' does "
            "not hold them either. The register's download has the rows that were left out."
        )
        page.table(["Asset", "State", "Reason"], rows, note, words=3)


def _buttons(grid: Grid, currency: str) -> None:
    assets = my_assets.assets()
    drafts = [draft for key, draft in working().drafts.items() if key not in assets]
    missing = {n: text for n, text in _listed.HEADINGS.items() if text not in grid.frame.columns}
    with st.container(horizontal=True, vertical_alignment="bottom"):
        controls.select("add-column", "Add a column", missing, None, add_columns)
        content = list(assets), currency, drafts
        xlsx, csv = _list_files.register_xlsx, _list_files.register_csv
        controls.download("Register (xlsx)", partial(xlsx, *content), "register.xlsx")
        controls.download("Register (CSV)", partial(csv, *content), "register.csv")
        if change := assets.last_change:
            controls.button(controls.literal(f"Undo: {change}"), register.undo, key="undo-edit")


def show(opened: OpenRegister) -> None:
    st.html(_NO_DOWNLOAD)
    if not opened.mine:
        rest = "It stands apart from your assets. Upload a register, or start from these rows."
        page.answer("This is an example.", rest, [], opened.title)
        _example()
        return
    grid, count = state.memory(Grid), len(my_assets.assets())
    if grid.key not in st.session_state or grid.shows != _editions():
        _build(grid)
    headline = f"{counted(count, 'asset')}." if count else "No row can be used yet."
    rest = f"A change to a row is a change to that asset. Costs are in {opened.currency}."
    if waiting := len(working().drafts):
        rest = f"Correct {counted(waiting, 'row')}. The reasons are below the grid."
    page.answer(headline, rest, [], opened.title, fleet_text.unused_inputs(opened.register))
    columns = {
        name: st.column_config.TextColumn(pinned=place < 2, default="" if place else "new")
        for place, name in enumerate(grid.frame.columns)
    }
    key = grid.key
    st.data_editor(
        grid.frame,
        key=key,
        num_rows="dynamic",
        hide_index=True,
        disabled=[_ROW],
        column_config=columns,
        on_change=state.guarded(lambda: take_edits(st.session_state[key])),
    )
    _buttons(grid, opened.currency)
    _problems()
