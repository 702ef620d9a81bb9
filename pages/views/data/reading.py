"""How failure records were understood: the form of open questions, and the later corrections."""

from collections.abc import Callable
from contextlib import suppress
from datetime import date
from functools import partial
from typing import Any

import streamlit as st

from pages.kit import controls, page, state, uploads
from pages.kit.binding import bound
from pages.kit.visit import Upload
from pages.present.charts import history_charts
from pmcore import InputError, Records
from pmcore.records import samples
from pmcore.records.meaning.vocabulary import AGE_UNITS, familiarity
from pmcore.records.survey import TABLE_ARGUMENTS, Survey, survey
from pmcore.tables.cells import as_text
from pmcore.tables.questions import Question
from pmcore.tables.table import Table, read_table
from pmcore.text import counted

_WIDGETS = {"columns": "column", "statuses": "status", "states": "state"}
_PER_ROW = 3


def key_of(upload: Upload) -> tuple[Any, ...]:
    return (*upload.table_key, repr(upload.choices), repr(upload.answers))


def surveyed(upload: Upload) -> Survey:
    def table(**choices: Any) -> Table:
        read = partial(read_table, upload.data, familiarity, **choices)
        given = {name: value for name, value in choices.items() if value is not None}
        return state.remembered("records table", (upload, repr(sorted(given.items()))), read)

    known = {"as_of": samples.AS_OF} if upload.synthetic else {}
    choices = known | upload.choices | upload.table_choices
    return state.remembered(
        "survey", key_of(upload), partial(survey, table, choices, upload.answers)
    )


def open_questions(found: Survey) -> bool:
    """A log runs at least to its last day, so that alone is no reason to stop and ask."""
    clear = found.records and found.records.history and not found.error
    return any(not (clear and question.argument == "as_of") for question, _ in found.asked)


def records_of(upload: Upload, found: Survey) -> Records:
    """In one of the scenario's units, or with no unit where neither file nor user has said."""
    if (records := found.records) is None:
        raise found.error or InputError("The file could not be read.")
    unit = upload.choices.get("unit") or records.unit
    if not unit:
        return records
    return state.remembered("records", key_of(upload), partial(records.in_unit, *AGE_UNITS[unit]))


def _ask(question: Question, value: Any, apply: Callable[[Any], object], key: str = "") -> None:
    prefix = _WIDGETS.get(question.argument)
    key = key or (f"{prefix}-{question.key}" if prefix else f"reading-{question.name}")
    if question.options:
        controls.select(key, question.text, question.options, value, apply)
        return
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
        choices.pop("columns", None)
    elif question.argument == "columns" and found.roles:
        # A column has one role, so the one that it had is looked for again.
        taken = choices["columns"].items()
        choices["columns"] = {r: c for r, c in taken if r == question.key or not c or c != answer}
        choices.setdefault("layout", found.roles.layout)
    upload.choices = choices


def _confirm(upload: Upload, found: Survey) -> None:
    given = found.choices.items()
    upload.table_choices = {name: value for name, value in given if name in TABLE_ARGUMENTS}
    upload.choices = {name: value for name, value in given if name not in TABLE_ARGUMENTS}
    upload.answers = {}


def as_of_input(upload: Upload, found: Survey) -> None:
    """For a dated log, whose open stretches depend on it."""
    question = Question("as_of", "The log runs up to", {}, None)
    _ask(
        question,
        found.choices.get("as_of"),
        partial(_settle, upload, found, question),
        "as-of-asked",
    )


def first_rows(table: Table, count: int, names: list[str]) -> None:
    rows = [
        [str(number), *(as_text(table.columns[name][i])[:32] for name in names)]
        for i, number in enumerate(table.row_numbers[:count])
    ]
    note = f"The first rows of {len(table.row_numbers):,}."
    with st.container(key="first-rows"):
        page.table(["Row", *(name[:40] for name in names)], rows, note, words=len(names) + 1)


def _telling_columns(found: Survey, table: Table) -> list[str]:
    """Those in use first, since a wide export does not fit beside the form."""
    used = [name for name in found.roles.columns.values() if name] if found.roles else []
    return list(dict.fromkeys([*used, *table.columns]))[:12]


def question_form(upload: Upload, found: Survey) -> None:
    """All the open questions at once, beside the first rows and what the answers make of them."""
    page.answer(
        f"Check {counted(len(found.asked), 'thing')} about {upload.name}.",
        "The likeliest answers are filled in. Advice follows once you confirm them.",
        [],
    )
    left, right = st.columns([2, 3], gap="medium")
    with left:
        for question, answer in found.asked:
            _ask(question, answer, partial(upload.answers.__setitem__, question.name))
        if found.error:
            page.say(f"With these answers: {found.error}", "error")
        stuck = bool(found.error)
        controls.button("Read it this way", _confirm, upload, found, type="primary", disabled=stuck)
    with right:
        if found.table:
            first_rows(found.table, 5, _telling_columns(found, found.table))
        if records := found.records:
            page.say(f"Read this way: {history_charts.contents(records)}.", "info")
            if records.history:
                page.draw(history_charts.timeline(records, 240))
    fold = st.expander("Change anything else", key="fold-reading", on_change="rerun")
    if fold.open:
        with fold:
            settings(upload, found, rows=False)


def unit_choice(upload: Upload, key: str = "unit") -> None:
    options = {None: "As found"} | {unit: unit for unit in AGE_UNITS}
    apply = partial(upload.choices.__setitem__, "unit")
    controls.select(f"reading-{key}", "Ages are in", options, upload.choices.get("unit"), apply)


def settings(upload: Upload, found: Survey, rows: bool = True) -> None:
    """As many of the controls as the file allows, and the top of the table as it was read."""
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
