"""The screen on which the visitor says what each column holds, and gives what the file lacks."""

from functools import partial

import streamlit as st

from pages.kit import controls, page, state
from pages.kit.binding import bound
from pages.present import fleet_text
from pages.views.fleet.register import Pointing, working
from pmcore import InputError
from pmcore.fleet._answers import HEADINGS, Answers, cell_for_all
from pmcore.fleet._questions import AGE_UNITS, Questions, completed, questions
from pmcore.fleet.register import Register, register_of
from pmcore.scenario.interview import WEAR_OUT_IN_WORDS
from pmcore.scenario.kinds import KINDS
from pmcore.tables.table import Table

_NOT_USED = ""
_COMMONEST = {
    "name": "Name",
    "mean_life": "Mean life (MTBF, MTTF)",
    "shape": "Weibull shape (β)",
    "scale": "Weibull scale (η)",
    "rate": "Failure rate",
    "preventive_cost": "Cost of a planned job",
    "corrective_cost": "Cost of a breakdown",
    "today": "Today's interval",
    "quantity": "Quantity",
    "kind": "Kind of maintenance",
    "preventive_hours": "Planned job time",
    "corrective_hours": "Breakdown time (MTTR)",
    "unit": "Unit of the ages",
}
_CLEARER = {
    "median": "Median life (lognormal)",
    "sigma": "Sigma (lognormal, normal)",
    "mu": "Centre (normal)",
    "group": "Group in your records",
}
_HOLDS = {_NOT_USED: "Not used"} | _COMMONEST
_HOLDS |= {name: _CLEARER.get(name, text) for name, text in HEADINGS.items() if name not in _HOLDS}
_KINDS = {key: kind.label for key, kind in KINDS.items()}
_CHOICES = {
    "kind": _KINDS,
    "unit": {unit: unit for unit in AGE_UNITS},
    "wear_out": {
        f"{shape:g}": f"{words} (β {shape:g})" for shape, words in WEAR_OUT_IN_WORDS.items()
    },
}
_COLUMNS_AT_ONCE = 20
_TRIED_ROWS = 50


def form(name: str, pointing: Pointing) -> None:
    asked = questions(pointing.table, pointing.answers, bool(state.visit().records))
    rest = "Only what a heading proves is filled in. A column left blank is not used."
    page.answer("Say what each column holds.", rest, [], name)
    columns, for_all = st.columns([3, 2], gap="large")
    with columns:
        _columns(pointing, asked)
    with for_all:
        _for_all(pointing.answers, asked)
        _confirmation(pointing, asked)


def _columns(pointing: Pointing, asked: Questions) -> None:
    table, holds = pointing.table, pointing.answers.holds
    listed = [(n, c) for n, c in enumerate(table.columns) if table.sample(c) or c in holds]
    if len(listed) > _COLUMNS_AT_ONCE:
        # Columns recognised from their headings come first, so that the user sees them all.
        listed.sort(key=lambda each: each[1] not in pointing.recognised)
        pages = {
            start: f"{start + 1} to {min(start + _COLUMNS_AT_ONCE, len(listed))} of {len(listed)}"
            for start in range(0, len(listed), _COLUMNS_AT_ONCE)
        }
        turn = partial(setattr, pointing, "first_shown")
        controls.select("columns-page", "Columns", pages, pointing.first_shown, turn)
    with st.container(gap="xsmall"):
        for place, column in listed[pointing.first_shown :][:_COLUMNS_AT_ONCE]:
            _column(place, column, pointing, asked)


def _column(place: int, column: str, pointing: Pointing, asked: Questions) -> None:
    answers = pointing.answers
    sample, choices = st.columns(2)
    sample.html(fleet_text.column_sample(pointing.table, column))
    with choices, st.container(gap="xxsmall"):
        held, point = answers.holds.get(column), partial(answers.point, column)
        controls.menu(f"holds-{place}", f"What '{column}' holds", _HOLDS, held, point, "Not used")
        if options := asked.units.get(column):
            blank = "In which unit?" if column in asked.unitless else "In the unit for all rows"
            unit, say = answers.units.get(column), partial(_say_unit, answers, column)
            controls.menu(f"unit-{place}", f"Unit of '{column}'", dict(options), unit, say, blank)
    if held == "kind":
        for number, word in enumerate(asked.kind_words):
            sample, choices = st.columns(2, vertical_alignment="center")
            with sample:
                page.say(f"'{word:.40}' means", "faint")
            with choices:
                kind, say = answers.kinds.get(word), partial(answers.kinds.__setitem__, word)
                blank = "Its rows are left out"
                controls.menu(f"word-{number}", f"'{word:.40}' means", _KINDS, kind, say, blank)


def _say_unit(answers: Answers, column: str, unit: str | None) -> None:
    answers.units.pop(column, None)
    if unit is not None:
        answers.units[column] = unit


def _for_all(answers: Answers, asked: Questions) -> None:
    if asked.needed:
        st.markdown("**Not in the file: give it once for all rows**")
        with st.container(gap="xsmall"):
            for name in asked.needed:
                _ask(name, answers, asked)

    def optional() -> None:
        for name in asked.optional:
            _ask(name, answers, asked)

    if asked.optional:
        controls.fold("More for all rows", optional)


def _ask(name: str, answers: Answers, asked: Questions) -> None:
    def give(answer: str | None) -> None:
        answers.for_all.pop(name, None)
        if answer and answer.strip():
            answers.for_all[name] = answer

    key, label = f"all-{name}", fleet_text.question_for_all(name, asked.use_unit)
    text = str(answers.for_all.get(name, ""))
    if name in _CHOICES:
        controls.select(key, label, _CHOICES[name], text, give)
    else:
        blank = fleet_text.if_left_blank(name) if name in asked.optional else None
        st.text_input(controls.literal(label), text, placeholder=blank, **bound(key, text, give))


def _outcome(pointing: Pointing, asked: Questions) -> tuple[Table | None, Register | None]:
    """The table that the answers give, and its first rows as read. None while any is missing."""
    answers = pointing.answers
    for name in (*asked.needed, *asked.optional):
        if name in answers.for_all:
            cell_for_all(name, answers.for_all[name])
    if not asked.settled_by(answers):
        return None, None
    table = completed(pointing.table, answers, asked)
    first = table.only([place < _TRIED_ROWS for place in range(len(table.row_numbers))])
    return table, register_of(first, state.visit().records)


def _confirmation(pointing: Pointing, asked: Questions) -> None:
    table, trial = None, None
    try:
        table, trial = _outcome(pointing, asked)
        words, tone = fleet_text.still_to_say(asked, pointing.answers), "faint"
    except InputError as error:
        words, tone = str(error), "error"
    if table and trial:
        words = fleet_text.trial(trial, len(table.row_numbers))
        tone = "faint" if trial.assets else "warning"
    label = "Correct the rows" if trial and not trial.assets else "Show the advice"
    work = working()
    with st.container(horizontal=True):
        controls.button(label, work.confirm, table, type="primary", disabled=table is None)
        if pointing.may_cancel:
            controls.button("Cancel", setattr, work, "pointing", None, type="tertiary")
    page.say(words, tone)
