"""The form that matches a register's own column names to the inputs."""

from functools import partial

import streamlit as st

from pages.kit import controls, page, state
from pages.views.data.reading import first_rows
from pages.views.fleet.register import Working
from pmcore import InputError
from pmcore.fleet import editing
from pmcore.fleet.columns import LABELS
from pmcore.fleet.register import register_of
from pmcore.scenario.inputs import UNITS
from pmcore.scenario.interview import WEAR_OUT_IN_WORDS
from pmcore.scenario.kinds import KINDS
from pmcore.tables.table import Table
from pmcore.text import counted

_MAIN = (
    *("name", "kind", "quantity", "unit", "mean_life", "wear_out", "today", "downtime_cost"),
    *("preventive_cost", "preventive_hours", "corrective_cost", "corrective_hours"),
)
_FURTHER = (
    *("hours_per_year", "use_per_year", "check_cost", "check_hours", "detection", "pf_interval"),
    *("shape", "scale", "longest", "service_life", "line", "stop_cost"),
)
_KINDS = {key: kind.label for key, kind in KINDS.items()}
_FOR_ALL = {
    "kind": {label: label for label in _KINDS.values()},
    "wear_out": {
        f"{shape:g}": f"fails {words.lower()}" for shape, words in WEAR_OUT_IN_WORDS.items()
    },
    "unit": {unit: unit for unit in UNITS},
}
_TRIED_ROWS = 50
_MOST_KIND_WORDS = 12
_ALL = "\0"
"""Marks an option that is no column."""


def _choose(work: Working, field: str, option: str | None) -> None:
    work.for_all.pop(field, None)
    # A column holds one input, so it gives up the one that it had.
    work.columns = {key: None if name == option else name for key, name in work.columns.items()}
    work.columns[field] = option
    if option and option.startswith(_ALL):
        work.columns[field], work.for_all[field] = None, option[1:]


def _selects(work: Working, table: Table, fields: tuple[str, ...]) -> None:
    for start in range(0, len(fields), 4):
        for cell, field in zip(
            st.columns(4, vertical_alignment="bottom"), fields[start:], strict=False
        ):
            same = {
                _ALL + word: f"All rows: {text}" for word, text in _FOR_ALL.get(field, {}).items()
            }
            options = {None: "Not in the file"} | {name: name for name in table.columns} | same
            value = _ALL + work.for_all[field] if field in work.for_all else work.columns.get(field)
            with cell:
                controls.select(
                    f"match-{field}", LABELS[field], options, value, partial(_choose, work, field)
                )


def _trial(matched: Table) -> tuple[bool, str]:
    """Whether any of the first rows can be used, and what to say of them."""
    first = matched.only([place < _TRIED_ROWS for place in range(len(matched.row_numbers))])
    register = register_of(first, state.visit().records)
    tried = counted(len(first.row_numbers), "row")
    words = f"Of the first {tried}, {len(register.assets)} can be used."
    unused = [note for note in register.notes if note.startswith("Columns not used")]
    reasons = [each.reason for each in register.rejects[:1]]
    return bool(register.assets), " ".join([words, *reasons, *unused])


def form(name: str, table: Table) -> None:
    work = state.memory(Working)
    if not work.columns:
        work.columns = dict(editing.recognised(table))
        if not work.columns.keys() & {"scale", "wear_out"}:
            work.columns["wear_out"] = work.columns.pop("shape", None)
    page.answer(f"Match the columns of {name}.", "Say which one holds what. Advice follows.", [])
    _selects(work, table, _MAIN)
    if words := editing.strange_kinds(table, work.columns.get("kind"))[:_MOST_KIND_WORDS]:
        with st.container(horizontal=True):
            for place, word in enumerate(words):
                apply = partial(work.kinds.__setitem__, word)
                controls.select(
                    f"match-word-{place}",
                    f"'{word[:30]}' means",
                    _KINDS,
                    work.kinds.get(word),
                    apply,
                )
    controls.fold("More columns", partial(_selects, work, table, _FURTHER))
    try:
        matched = editing.matched(table, work.columns, work.for_all, work.kinds)
        usable, verdict = _trial(matched)
    except InputError as error:
        matched, usable, verdict = table, False, str(error)
    page.say(verdict, "info" if usable else "warning")
    with st.container(horizontal=True):
        controls.button("Use these columns", _use, matched, type="primary", disabled=not usable)
        controls.button("Edit the rows as they are", _use, matched, type="tertiary")
    first_rows(table, 5, list(table.columns)[:12])


def _use(matched: Table) -> None:
    work = state.memory(Working)
    work.put(matched)
    work.columns, work.for_all, work.kinds = {}, {}, {}
