"""How failure records were understood, and the controls that correct that."""

from contextlib import suppress
from datetime import date
from functools import partial
from typing import Any

import streamlit as st

from pages.kit import controls, page, state, uploads
from pages.kit.binding import bound
from pages.kit.uploads import Upload
from pmcore import InputError, Records
from pmcore.records import samples
from pmcore.records.cells import DATE_ORDERS, as_text
from pmcore.records.layouts import status_meanings
from pmcore.records.reader import interpret
from pmcore.records.roles import LAYOUTS, Roles
from pmcore.records.table import read_table
from pmcore.records.vocabulary import AGE_UNITS, MEANINGS, ROLES, familiarity

_NO_COLUMN = "(none)"
_MOST_WORDS = 24


def _roles(upload: Upload) -> Roles:
    def find() -> Roles:
        read = partial(read_table, upload.data, familiarity, **upload.table_choices)
        table = state.remembered("records table", upload.table_key, read)
        chosen = upload.choices["columns"].items()
        columns = {role: name for role, name in chosen if name is None or name in table.columns}
        return Roles(table, columns, upload.choices.get("layout"))

    return state.remembered("roles", key_of(upload), find)


def key_of(upload: Upload) -> tuple[Any, ...]:
    return (*upload.table_key, repr(upload.choices))


def _as_of(upload: Upload) -> date | None:
    given: date | None = upload.choices.get("as_of", samples.AS_OF if upload.synthetic else None)
    return given


def records_of(upload: Upload) -> Records:
    """In one of the scenario's units, or with no unit where neither file nor user has said."""

    def read() -> Records:
        choices = upload.choices
        records = interpret(
            _roles(upload), choices["statuses"], _as_of(upload), choices.get("date_order")
        )
        unit = choices.get("unit") or records.unit
        return records.in_unit(*AGE_UNITS[unit]) if unit else records

    return state.remembered("records", key_of(upload), read)


def needs_as_of(upload: Upload) -> bool:
    roles = _roles(upload)
    return roles.layout == "log" and bool(roles.columns["date"]) and not _as_of(upload)


def as_of_input(upload: Upload, key: str) -> None:
    binding = bound(key, _as_of(upload), partial(upload.choices.__setitem__, "as_of"))
    help = "What has not failed or been removed counts as running up to this day."
    st.date_input(
        "As-of date",
        _as_of(upload),
        date(1900, 1, 1),
        date(2200, 1, 1),
        help=help,
        format="YYYY-MM-DD",
        width=200,
        **binding,
    )


def _column_choices(upload: Upload, roles: Roles) -> None:
    chosen = upload.choices["columns"]
    options = {_NO_COLUMN: _NO_COLUMN} | {name: name for name in roles.table.columns}

    def apply(role: str, name: str) -> None:
        chosen[role] = None if name == _NO_COLUMN else name
        upload.choices["layout"] = upload.choices.get("layout") or roles.layout

    with st.container(horizontal=True):
        for role, name in roles.columns.items():
            value = None if role in roles.doubts else name or _NO_COLUMN
            controls.select(f"column-{role}", ROLES[role], options, value, partial(apply, role))


def _status_choices(upload: Upload, roles: Roles, column: str) -> None:
    chosen = upload.choices["statuses"]
    find = partial(status_meanings, roles.table, column, chosen)
    meanings = state.remembered("statuses", key_of(upload), find)
    # With very many words, those that still need an answer come first.
    words = (
        list(meanings)
        if len(meanings) <= _MOST_WORDS
        else sorted(meanings, key=lambda w: bool(meanings[w]))
    )
    for start in range(0, min(len(words), _MOST_WORDS), 3):
        for cell, word in zip(st.columns(3), words[start : start + 3], strict=False):
            with cell:
                label = f"'{word:.40}' means" if word else "An empty status means"
                controls.select(
                    f"status-{word}",
                    label,
                    MEANINGS,
                    meanings[word],
                    partial(chosen.__setitem__, word),
                )


def reading_choices(upload: Upload) -> None:
    """As many of the controls as the file allows, and the top of the table as it was read."""
    with suppress(InputError):
        uploads.table_choices(upload)
        roles = _roles(upload)
        with suppress(InputError):
            roles.settle()
        with st.container(horizontal=True):
            layouts = {key: layout.label for key, layout in LAYOUTS.items()}
            shown = None if "layout" in roles.doubts else roles.layout
            controls.select(
                "layout", "Layout", layouts, shown, partial(upload.choices.__setitem__, "layout")
            )
            if roles.layout == "dates" or roles.columns.get("date"):
                uploads.optional(upload.choices, "date_order", "Date order", DATE_ORDERS)
                as_of_input(upload, "as-of")
            else:
                uploads.optional(upload.choices, "unit", "Ages are in", {u: u for u in AGE_UNITS})
        _column_choices(upload, roles)
        if column := roles.columns["status"]:
            _status_choices(upload, roles, column)
        table, names = roles.table, list(roles.table.columns)[:12]
        rows = [
            [str(number), *(as_text(table.columns[name][i])[:40] for name in names)]
            for i, number in enumerate(table.row_numbers[:5])
        ]
        page.table(
            ["Row", *names], rows, f"The first rows of {len(table.row_numbers):,}.", words=13
        )
