"""How failure records were understood: the form of open questions, and the later corrections."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from datetime import date
from functools import partial
from typing import Any

import streamlit as st

from pages.kit import controls, page, state, uploads
from pages.kit.binding import bound
from pages.kit.visit import Upload
from pages.present.cells import Cell, Quantity
from pages.present.charts import history_charts
from pmcore import InputError, Records
from pmcore.records import samples
from pmcore.records.meaning.vocabulary import AGE_UNITS, familiarity
from pmcore.records.survey import TABLE_ARGUMENTS, UNANSWERED, Survey, survey
from pmcore.tables.cells import as_text
from pmcore.tables.questions import Question
from pmcore.tables.table import Table, read_table
from pmcore.text import counted

_WIDGETS = {"columns": "column", "statuses": "status", "states": "state"}
_PER_ROW = 3
_SAME_NEXT_MONTH = ("decimal", "date_order", "same_day", "from_new", "undated", "ahead")


def key_of(upload: Upload) -> tuple[Any, ...]:
    return (*upload.table_key, repr(upload.choices), repr(upload.answers), repr(upload.reading))


def surveyed(upload: Upload) -> Survey:
    def table(**choices: Any) -> Table:
        read = partial(read_table, upload.data, familiarity, **choices)
        given = {name: value for name, value in choices.items() if value is not None}
        return state.remembered("records table", (upload, repr(sorted(given.items()))), read)

    as_of = {"as_of": samples.AS_OF} if upload.synthetic else {}
    given = {name: value for name, value in upload.table_choices.items() if value is not None}
    known = samples._readings() if upload.synthetic else state.visit().work.readings
    read = partial(
        survey, table, as_of | upload.choices | given, upload.answers, upload.reading, known
    )
    return state.remembered("survey", key_of(upload), read)


def needs_confirming(upload: Upload, found: Survey) -> bool:
    """Whether a question is open, or an answer is not yet confirmed."""
    if found.unanswered or upload.answers:
        return True
    if found.reading:
        known = found.reading.headers and not upload.reading
        return bool(found.error) or not (known or upload.confirmed)
    return any(question.argument != "as_of" for question, _ in found.asked)


def records_of(upload: Upload, found: Survey) -> Records:
    """Returns the records in a unit that scenarios support, or with no unit if none is known."""
    if (records := found.records) is None:
        raise found.error or InputError("The file could not be read.")
    unit = upload.choices.get("unit") or records.unit
    if not unit:
        return records
    return state.remembered("records", key_of(upload), partial(records.in_unit, *AGE_UNITS[unit]))


def groups_of(upload: Upload, records: Records) -> dict[str, str]:
    """The groups in the records, by the names under which they are shown and stored."""
    return state.remembered(
        "groups", key_of(upload), lambda: {name[:400] or "(blank)": name for name in records.groups}
    )


def of_group(upload: Upload, records: Records, group: str) -> Records:
    """The records of one group, or all of them for ""."""
    if not group:
        return records
    if (name := groups_of(upload, records).get(group)) is None:
        raise InputError(f"As it is now read, the file has no group '{group}'.")
    return state.remembered("group", (key_of(upload), group), partial(records.of_group, name))


def _ask(question: Question, value: Any, apply: Callable[[Any], object], key: str = "") -> None:
    prefix = _WIDGETS.get(question.argument)
    key = key or (f"{prefix}-{question.key}" if prefix else f"reading-{question.name}")
    if question.options:
        controls.select(key, question.text, question.options, value, apply)
        return
    value = None if value is UNANSWERED else value
    st.date_input(
        controls.literal(question.text),
        value,
        date(1900, 1, 1),
        date(2200, 1, 1),
        help="What has not failed or been removed counts as running up to this day.",
        format="YYYY-MM-DD",
        **bound(key, value, apply),
    )


def _settle(upload: Upload, found: Survey, question: Question, answer: Any) -> None:
    choices = question.answered(upload.choices, answer)
    if question.argument == "layout":
        choices = {name: value for name, value in choices.items() if name not in _WIDGETS}
    elif question.argument == "columns" and found.roles:
        # A column can have only one role, so its earlier role is cleared and detected again.
        taken = choices["columns"].items()
        choices["columns"] = {r: c for r, c in taken if r == question.key or not c or c != answer}
        if not found.reading:
            choices.setdefault("layout", found.roles.layout)
    upload.choices = choices


def _confirm(upload: Upload, found: Survey) -> None:
    given = dict(found.choices)
    if "as_of" not in upload.choices | upload.answers:
        # The last day was inferred. Do not store it, since marking other rows can change it.
        given.pop("as_of", None)
    upload.table_choices = {name: given.pop(name) for name in TABLE_ARGUMENTS if name in given}
    upload.choices, upload.answers, upload.confirmed = given, {}, True
    if found.reading and found.table:
        every_month = upload.table_choices | given
        kept = {name: every_month[name] for name in _SAME_NEXT_MONTH if name in every_month}
        upload.reading = settled = replace(
            found.reading.confirmed(found.table),
            columns={**given.get("columns", {}), **found.reading.columns},
            choices={**found.reading.choices, **kept},
        )
        if not upload.synthetic:
            readings = state.visit().work.readings
            readings[:] = [each for each in readings if each.headers != settled.headers]
            readings.append(settled)


def confirm_button(upload: Upload, found: Survey) -> None:
    stuck = found.records is None
    controls.button("Read it this way", _confirm, upload, found, type="primary", disabled=stuck)


def reopen_button(upload: Upload, found: Survey) -> None:
    """Draws a button that reopens the questions about a log."""

    def reopen() -> None:
        # With no headers, the answers count as this file's own, so no code is flagged as new.
        upload.reading = found.reading and replace(found.reading, headers=())
        upload.confirmed = False

    if found.reading:
        controls.button("Change the reading", reopen)


def ask_each(upload: Upload, found: Survey) -> None:
    """The questions that this file raises. A log's last day is asked beside its advice."""
    for question, answer in found.asked:
        if not (found.reading and question.argument == "as_of"):
            _ask(question, answer, partial(upload.answers.__setitem__, question.name))


def as_of_input(upload: Upload, found: Survey) -> None:
    """Asks for a dated log's last day, which sets the ages of the units that are still running."""
    question = Question("as_of", "The log runs up to", {}, None)
    _ask(
        question,
        found.choices.get("as_of"),
        partial(_settle, upload, found, question),
        "as-of-asked",
    )


def _brief(cell: Any, length: int) -> str:
    """A file's cell, rounded or cut to `length` for the page. The CSV gets the whole of it."""
    rounded = float(f"{cell:.6g}") if isinstance(cell, float) and abs(cell) < 1e5 else cell
    text = as_text(rounded)
    shown = text if len(text) <= length else f"{text[: length - 1].rstrip()}…"
    return Cell(shown, {"": Quantity(float(cell) if isinstance(cell, float) else text)})


def first_rows(table: Table, count: int, names: list[str]) -> None:
    rows = [
        [str(number), *(_brief(table.columns[name][i], 32) for name in names)]
        for i, number in enumerate(table.row_numbers[:count])
    ]
    note = f"The first rows of {len(table.row_numbers):,}."
    with st.container(key="first-rows"):
        page.table(["Row", *(name[:40] for name in names)], rows, note, words=len(names) + 1)


def _telling_columns(found: Survey, table: Table) -> list[str]:
    """Chooses the columns to preview, those in use first, since a wide file does not fit."""
    used = [name for name in found.roles.columns.values() if name] if found.roles else []
    return list(dict.fromkeys([*used, *table.columns]))[:12]


def question_form(upload: Upload, found: Survey) -> None:
    """Draws the open questions about a table that is not a log, beside its first rows."""
    page.answer(
        f"Check {counted(len(found.asked), 'thing')} about {upload.name}.",
        "The file can be read in more than one way. Advice follows once you confirm.",
        [],
    )
    left, right = st.columns([2, 3], gap="medium")
    with left:
        ask_each(upload, found)
        if found.error:
            page.say(f"With these answers: {found.error}", "error")
        confirm_button(upload, found)
    with right:
        if found.table:
            first_rows(found.table, 5, _telling_columns(found, found.table))
        if records := found.records:
            page.say(f"Read this way: {history_charts.contents(records)}.", "info")
    controls.fold("Change anything else", partial(settings, upload, found, rows=False))


def unit_choice(upload: Upload, key: str = "unit") -> None:
    options = {None: "As found"} | {unit: unit for unit in AGE_UNITS}
    apply = partial(upload.choices.__setitem__, "unit")
    controls.select(f"reading-{key}", "Ages are in", options, upload.choices.get("unit"), apply)


def settings(upload: Upload, found: Survey, rows: bool = True) -> None:
    """Draws the reading settings that apply to this file, and its first rows as they were read."""
    with suppress(InputError):
        uploads.table_choices(upload, {question.name for question, _ in found.asked})
    draws = [
        partial(_ask, q, q.likeliest, partial(_settle, upload, found, q)) for q in found.settings()
    ]
    if found.roles and found.roles.layout != "dates" and not found.roles.columns.get("date"):
        draws.insert(1, partial(unit_choice, upload))
    for start in range(0, len(draws), _PER_ROW):
        for cell, draw in zip(
            st.columns(_PER_ROW, vertical_alignment="bottom"), draws[start:], strict=False
        ):
            with cell:
                draw()
    if rows and found.table:
        first_rows(found.table, 5, list(found.table.columns)[:12])
