"""Reads an uploaded register into the visitor's list, once its columns are matched."""

import secrets
from copy import deepcopy
from dataclasses import dataclass, field, replace

from pages.kit import controls, my_assets, page, state
from pages.kit.visit import Upload
from pages.present import fleet_text
from pmcore import InputError, Scenario
from pmcore._workspace import Workspace, _list_files
from pmcore._workspace._list_files import Draft
from pmcore.fleet._answers import Answers
from pmcore.fleet._questions import proved, speaks_for_itself, under_own_headings
from pmcore.fleet.register import Register, read_rows
from pmcore.tables.table import Table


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
    """The latest upload on its way into the list, and the rows that are not in it yet."""

    work: Workspace | None = None
    source: tuple[Upload, str] | None = None
    """The upload and the choices that `table` comes from."""
    table: Table | None = None
    waits: bool = False
    """Whether `table` has yet to be added to the list."""
    pointing: Pointing | None = None
    """Set while the screen of columns is open."""
    confirmed: Pointing | None = None
    """The answers with which that screen was last closed."""
    read: Register | None = None
    """The latest reading, for its notes."""
    read_from: Upload | None = None
    read_keys: list[str] = field(default_factory=list)
    """The assets and the drafts that it gave."""
    read_label: str = ""
    """The label under which it can be undone."""
    read_said: str = ""
    drafts: dict[str, Draft] = field(default_factory=dict)
    """By the key of the asset that each would change or become."""
    drafts_edition: int = 0

    def confirm(self, table: Table | None) -> None:
        if table and self.pointing:
            self.confirmed, self.pointing = self.pointing, None
            self.table, self.waits = table, True

    def point_again(self) -> None:
        if before := self.confirmed:
            self.pointing = replace(before, answers=deepcopy(before.answers), may_cancel=True)
        elif self.table:
            self.pointing = replace(Pointing.at(self.table), may_cancel=True)

    def set_drafts(self, drafts: dict[str, Draft]) -> None:
        self.drafts, self.drafts_edition = drafts, self.drafts_edition + 1


def working() -> Working:
    visit = state.visit()
    if state.memory(Working).work is not visit.work:
        visit.memories[Working] = Working(visit.work)
    return state.memory(Working)


def _open_table(upload: Upload) -> None:
    work = working()
    table = read_rows(upload.data, **upload.table_choices)
    before = work.pointing or work.confirmed
    same_file = work.source is not None and work.source[0] is upload
    plain = _list_files.without_list_columns(table)
    # A download of the list is under the app's own headings, and may mix any kinds of row.
    own = _list_files.is_download(table)
    clear = own or speaks_for_itself(plain, bool(state.visit().records))
    work.table = under_own_headings(table) if clear and not own else table
    work.source, work.confirmed, work.waits = upload.table_key, None, clear
    work.pointing = None if clear else Pointing.at(table)
    if work.pointing and before and same_file:
        # Keep the answers when only the decimal mark or the header row has changed.
        work.pointing.answers.for_all = before.answers.for_all
        if before.table.columns.keys() == table.columns.keys():
            work.pointing.answers = before.answers
    if work.pointing:
        work.pointing.may_cancel = bool(my_assets.assets())


def take_in(upload: Upload) -> None:
    """Adds the upload's rows to the list once, or opens the screen of columns."""
    work = working()
    if work.source != upload.table_key:
        _open_table(upload)
    if work.waits and work.table:
        try:
            add_rows(upload, work.table)
        except InputError as error:
            state.tell(f"{upload.name}: {error}", "error")
            work.pointing = replace(Pointing.at(work.table), may_cancel=bool(my_assets.assets()))
        work.waits = False


def add_rows(upload: Upload, table: Table) -> None:
    """Puts a table's rows into the list, as one change that can be undone."""
    visit, work, assets = state.visit(), working(), my_assets.assets()
    with page.progress("Reading the rows") as report:
        read = _list_files.read_entries(table, visit.records, report)
    my_assets.take_in_edits()
    drafts = work.drafts
    if work.read_from is upload:
        # Reading a file in another way takes the place of its first reading.
        drafts = {key: each for key, each in drafts.items() if key not in work.read_keys}
        if work.read_label and assets.last_change == work.read_label:
            assets.undo()
    first = not assets
    currency = visit.work.currency
    if first:
        currency = next(iter(read.currencies), state.scenario().currency)
        Scenario.declared()["currency"].check("currency", currency)
    changes = _list_files.merged(assets, read, currency)
    updated = sum(key in assets for key in changes)
    label = f"Read {upload.name}" if changes else ""
    assets.apply(changes, label)
    visit.work.currency = currency
    names = {each.scenario.name for each in read.entries} | {d.typed["name"] for d in read.drafts}
    drafts = {key: each for key, each in drafts.items() if each.typed.get("name") not in names}
    new = {secrets.token_hex(6): draft for draft in read.drafts}
    work.set_drafts({key: each for key, each in drafts.items() if key not in changes} | new)
    work.read, work.read_from, work.read_label = read.register, upload, label
    work.read_keys = [*changes, *new]
    my_assets.show_the_list_as_it_is()
    if not changes:
        return
    if first:
        my_assets.open_asset(next(iter(changes)))
    work.read_said = fleet_text.taken_in(upload.name, len(changes) - updated, updated)
    my_assets._warn_of_other_currencies(read.currencies)


def receipt() -> None:
    """Says what the latest reading did, for as long as that is the last change to the list."""
    work = working()
    if work.read_label and work.read_label == my_assets.assets().last_change:
        page.say(work.read_said, "info")
        controls.button("Undo", undo, key="undo-reading")


def undo() -> None:
    """Takes back the last change. With a reading, its rows that were left out go too."""
    work = working()
    if work.read_label == my_assets.assets().last_change:
        work.set_drafts({k: each for k, each in work.drafts.items() if k not in work.read_keys})
        work.read, work.read_label = None, ""
    my_assets.undo()
