"""The visitor's register: as it was read, as its columns were matched, and as it is edited."""

from copy import deepcopy
from dataclasses import dataclass, replace
from functools import partial

import streamlit as st

from pages.kit import controls, page, state
from pages.kit.visit import Upload
from pmcore.fleet import editing
from pmcore.fleet._answers import Answers
from pmcore.fleet._questions import proved, speaks_for_itself, under_own_headings
from pmcore.fleet.columns import LABELS, find_columns
from pmcore.fleet.register import Register, read_rows, register_of
from pmcore.sheets import Sheet, to_csv, to_xlsx
from pmcore.tables.cells import as_text
from pmcore.tables.table import Table

_ROW = "№"
_MOST_REJECTS = 200


@dataclass
class Pointing:
    """A table whose columns the user is matching to inputs, with the answers so far."""

    table: Table
    answers: Answers
    recognised: frozenset[str]
    """The columns that their headings explain."""
    may_cancel: bool = False
    first_shown: int = 0

    @classmethod
    def at(cls, table: Table) -> "Pointing":
        answers = proved(table)
        return cls(table, answers, frozenset(answers.holds))


@dataclass
class Working:
    source: tuple[Upload, str] | None = None
    """The upload and the choices that `table` comes from."""
    table: Table | None = None
    shown: Table | None = None
    """What the editor was given. Its changes are counted from that."""
    edits: int = 0
    edition: int = 0
    pointing: Pointing | None = None
    """Set while the screen of columns is open."""
    confirmed: tuple[Table, Pointing] | None = None
    """The table that the screen last gave, and the answers that made it."""

    def put(self, table: Table) -> None:
        """Replaces the table from outside the editor, and resets the editor."""
        self.table, self.shown, self.pointing = table, None, None
        self.edits, self.edition = self.edits + 1, self.edition + 1

    def confirm(self, table: Table | None) -> None:
        if table and self.pointing:
            self.confirmed = table, self.pointing
            self.put(table)

    def point_again(self) -> None:
        """Reopens the column-matching screen, on the edited table if there are edits to keep."""
        if self.confirmed and self.confirmed[0] is self.table:
            before = self.confirmed[1]
            self.pointing = replace(before, answers=deepcopy(before.answers), may_cancel=True)
        elif self.table:
            self.pointing = replace(Pointing.at(self.table), may_cancel=True)


def table_of(upload: Upload) -> Table:
    work = state.memory(Working)
    if work.source == upload.table_key and work.table:
        return work.table
    table = read_rows(upload.data, **upload.table_choices)
    before = work.pointing or (work.confirmed[1] if work.confirmed else None)
    same_file = work.source is not None and work.source[0] is upload
    clear = speaks_for_itself(table, bool(state.visit().records))
    if clear:
        table = under_own_headings(table)
    work.put(table)
    work.source, work.confirmed = upload.table_key, None
    if not clear:
        work.pointing = Pointing.at(table)
        if before and same_file:
            # Keep the answers when only the decimal mark or the header row has changed.
            work.pointing.answers.for_all = before.answers.for_all
            if before.table.columns.keys() == table.columns.keys():
                work.pointing.answers = before.answers
    return table


def register_from(table: Table) -> Register:
    records = state.visit().records
    with page.progress("Reading the rows") as report:
        read = partial(register_of, table, records, report)
        return state.remembered("register", (state.memory(Working).edits, records), read)


def _take_edits(key: str) -> None:
    work, changes = state.memory(Working), st.session_state[key]
    if work.shown:
        rows = (changes[f"{how}_rows"] for how in ("edited", "added", "deleted"))
        work.table, work.edits = editing.with_edits(work.shown, *rows), work.edits + 1


def _add_scenario(table: Table) -> None:
    state.scenario().check()
    state.memory(Working).put(editing.with_scenario(editing.tidied(table), state.scenario()))


def add_columns(table: Table, *fields: str) -> None:
    state.memory(Working).put(editing.with_columns(table, fields))


def editor(table: Table) -> None:
    import pandas

    work = state.memory(Working)
    key = f"register-editor-{work.edition}"
    if key not in st.session_state or not work.shown:
        work.shown = editing.tidied(table)
    cells = {name: [*map(as_text, column)] for name, column in work.shown.columns.items()}
    frame = pandas.DataFrame({_ROW: [*map(str, work.shown.row_numbers)], **cells}, dtype="string")
    page.say("A link does not carry the register. To keep your edits, download it below.", "faint")
    columns = {
        name: st.column_config.TextColumn(pinned=place < 2, default="" if place else "new")
        for place, name in enumerate(frame.columns)
    }
    st.data_editor(
        frame,
        key=key,
        num_rows="dynamic",
        hide_index=True,
        disabled=[_ROW],
        column_config=columns,
        on_change=state.guarded(_take_edits, key),
    )
    present = find_columns(table)[0]

    def sheet() -> Sheet:
        # Tidy the numbers first: a decimal comma can be ambiguous in a comma-separated file.
        return editing.as_sheet(editing.tidied(table))

    with st.container(horizontal=True, vertical_alignment="bottom"):
        name = controls.literal(state.scenario().name)
        controls.button(f"Add '{name}' as a row", _add_scenario, table)
        missing = {field: label for field, label in LABELS.items() if field not in present}
        controls.select("add-column", "Add a column", missing, None, partial(add_columns, table))
        controls.download("Register (xlsx)", lambda: to_xlsx([sheet()]), "register.xlsx")
        controls.download("Register (CSV)", lambda: to_csv(sheet()), "register.csv")


def rejects(register: Register) -> None:
    if register.rejects:
        rows = [
            [name or "(no name)", str(row), why]
            for row, name, why in register.rejects[:_MOST_REJECTS]
        ]
        page.table(["Left out", "Row", "Reason"], rows, words=3)
