"""The one screen on which a user says what a log's columns and rows mean."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import partial
from typing import Any

import streamlit as st

from pages.kit import controls, page, state
from pages.kit.visit import Upload
from pages.present.charts import history_charts
from pages.views.data import marks_table
from pages.views.records import reading
from pmcore.records._offers import Offers
from pmcore.records._rules import in_words
from pmcore.records.reading import KEEP_MARKS, WORK_MARKS, Marks, Reading
from pmcore.records.survey import UNANSWERED, Survey
from pmcore.text import counted, listing

_OPEN = {
    "asset": "the machine",
    "group": "the part",
    "when": "when it happened",
    "work": "which rows are breakdowns",
    "kept": "which rows are left out",
    "same_day": "breakdowns on one day",
    "ahead": "the last few rows",
    "undated": "dates that cannot be read",
    "date_order": "the order of day and month",
    "from_new": "whether each machine was new at 0",
}
_LIVES_FROM_DATES = "installed and removed"


@dataclass
class _Looking:
    """Which columns the user has open and has searched. This does not affect the answers."""

    upload: Upload | None = None
    columns: dict[str, str] = field(default_factory=dict)
    """The open column for each of the two questions, "work" and "kept"."""
    searches: dict[str, str] = field(default_factory=dict)


@dataclass
class _Screen:
    upload: Upload
    found: Survey
    answers: Reading
    offers: Offers
    looking: _Looking

    def change(self, answers: Reading) -> None:
        self.upload.reading, self.upload.confirmed = answers, False

    def point(self, role: str, column: Any) -> None:
        self.change(self.answers.pointing(role, column))

    def with_sample(self, name: str) -> str:
        cells = [reading._brief(text, 19) for text in self.offers.examples(name)]
        return f"{name} · {', '.join(cells)}" if cells else name

    def every_column(self) -> dict[Any, str]:
        return {name: self.with_sample(name) for name in self.offers.columns}

    def ask_for_column(self, role: str, label: str, none: str, help: str) -> None:
        options = {None: none} | self.every_column()
        chosen = self.answers.columns.get(role, UNANSWERED)
        controls.select(f"log-{role}", label, options, chosen, partial(self.point, role), help)

    def ask_for_machine(self) -> None:
        if self.answers.when == "age":
            page.say("1. Where each row has its own age, the machine is not needed.", "faint")
            return
        help = "Not a crew, a shift or a person."
        self.ask_for_column("asset", "1. Which is the machine?", "It is all one machine", help)

    def ask_when(self) -> None:
        offers, when = self.offers, self.answers.when
        ways: dict[str, tuple[str, Any]] = {}
        for names in offers.split_dates:
            ways[f"{listing(names)} (year, month, day)"] = "date", names
        for column in offers.dated + [c for c in offers.measures if c.may_be_dates]:
            ways[self.with_sample(column.name)] = "date", column.name
        for column in offers.measures:
            ways[f"{column.name} holds the age at failure"] = "age", column.name
            ways[f"{column.name} is the machine's meter or running total"] = "meter", column.name
        if len(offers.dated) > 1:
            ways["Each row is one part, with its installed and removed dates"] = (
                _LIVES_FROM_DATES,
                None,
            )
        now = when and (when, self.answers.columns[when])

        def apply(words: str) -> None:
            if ways[words][0] == _LIVES_FROM_DATES:
                self.upload.choices["layout"] = "dates"
            else:
                self.point(*ways[words])

        chosen = next((words for words, way in ways.items() if way == now), UNANSWERED)
        help = "Or choose the column that already holds the age at failure."
        options = {words: words for words in ways}
        controls.select("log-when", "2. When did it happen?", options, chosen, apply, help)

    def ask_for_end(self) -> None:
        start = self.answers.columns.get("date")
        ends: dict[Any, Any] = {
            end if isinstance(end, str) else " and ".join(end): end
            for end in self.offers.ends
            if start and end != start and start not in (end if isinstance(end, list) else ())
        }
        if not ends:
            return
        now = self.answers.columns.get("end")
        controls.select(
            "log-end",
            "When did it end? (optional)",
            {None: "Not needed"} | {words: words for words in ends},
            next((words for words, end in ends.items() if end == now), None),
            lambda words: self.point("end", ends.get(words)),
            "It gives the downtime, and joins a stoppage that was split at a change of shift.",
        )

    def open_column(self, question: str) -> Any:
        """Returns the column to show: the one the user picked, or else one with unmarked codes."""
        by_column = getattr(self.answers, question)
        if question in self.looking.columns or not by_column:
            return self.looking.columns.get(question, UNANSWERED if by_column is None else None)
        return next(iter(self.answers.unmarked(self.offers.table, question) or by_column))

    def pick_column(self, question: str, name: str | None) -> None:
        if name is None:
            self.looking.columns.pop(question, None)
            self.change(self.answers._having(question, {}))
            return
        self.looking.columns[question] = name
        by_column = dict(getattr(self.answers, question) or {})
        # Marks are filled in from a column's words only if no other column has been marked.
        if not by_column:
            proven = self.offers.proven_marks(question, name)
            self.change(self.answers._having(question, {name: proven} if proven.of else None))

    def ask_for_marks(
        self, question: str, label: str, none: str, options: Mapping[str, str], hint: str = ""
    ) -> None:
        name, by_column = self.open_column(question), getattr(self.answers, question) or {}
        pick = partial(self.pick_column, question)
        controls.select(f"log-{question}", label, {None: none} | self.every_column(), name, pick)
        if not isinstance(name, str):
            return
        marks = by_column.get(name) or Marks(by_words=self.offers.is_free_text(name))
        shown = {
            m: text for m, text in options.items() if m != "installs" or m in marks.of.values()
        }

        def mark(cell: str | None, meaning: str) -> None:
            self.looking.columns[question] = name
            with_column = self.answers._having(question, {**by_column, name: marks})
            self.change(with_column.marking(question, name, cell, meaning))

        marks_table.show(question, self.offers, name, marks, shown, self.looking.searches, mark)
        if hint:
            page.say(hint, "faint")
        if others := [other for other in by_column if other != name]:
            with st.container(horizontal=True, vertical_alignment="center"):
                page.say(f"Rows are also marked by {listing(map(repr, others))}.", "faint")
                alone = self.answers._having(question, {name: marks} if marks.of else None)
                controls.button("Clear those", self.change, alone, key=f"clear-{question}")

    def ask_about_work(self) -> None:
        if self.answers.when == "age":
            options = {"breakdowns": "Failed", "renewals": "Not failed", "neither": "Leave out"}
            label, none = "3. Which rows are failures?", "Every row is a failure"
            self.ask_for_marks("work", label, none, options)
            return
        self.ask_for_marks(
            "work",
            "3. Which rows are breakdowns, and which renew the part? Go by",
            "Every row is a breakdown",
            WORK_MARKS,
            "A service that only greases or inspects renews nothing: mark it Neither.",
        )

    def show_outcome(self) -> None:
        if self.found.error:
            page.say(f"With these answers: {self.found.error}", "error")
        if not (records := self.found.preview):
            return
        rules = self.answers.arguments()
        said = f"Read this way: {history_charts.contents(records)}."
        if merged := records._rows_merged:
            said += f" {counted(merged, 'more row')} counted as part of those breakdowns."
        if (total := len(self.offers.table.row_numbers)) > (used := records._rows_kept):
            reasons = ["you marked them so"] if "only" in rules else []
            why = listing([*reasons, *records._gaps], "or")
            said += f" {counted(total - used, 'row')} of {total:,} left out, because {why}."
        if len(self.answers.work or ()) > 1:
            said += f" A breakdown is where {in_words(rules['breakdowns'])}."
        page.say(said, "info")
        if records.history:
            page.draw(history_charts.timeline(records, 215))


def _headline(screen: _Screen) -> tuple[str, str]:
    answers, table = screen.answers, screen.offers.table
    new = [
        key
        for q in ("work", "kept")
        for keys in answers.unmarked(table, q).values()
        for key in keys
    ]
    if answers.headers and new:
        return (
            f"{screen.upload.name} has {counted(len(new), 'new code')}.",
            "All else is read as it was last time.",
        )
    still_open = list(
        dict.fromkeys(_OPEN.get(name, "the question below") for name in screen.found.unanswered)
    )
    if still_open:
        rest = f"Still open: {listing(still_open)}."
    elif screen.found.error:
        rest = "These answers give no advice, for the reason below."
    else:
        rest = "Check the answers, and confirm."
    return f"Say how to read {screen.upload.name}.", rest


def show(upload: Upload, found: Survey) -> None:
    assert found.reading
    assert found._offers
    looking = state.memory(_Looking)
    if looking.upload is not upload:
        vars(looking).update(vars(_Looking(upload)))
    screen = _Screen(upload, found, found.reading, found._offers, looking)
    headline, button = st.columns([7, 1], vertical_alignment="bottom")
    with headline:
        page.answer(*_headline(screen), [])
    with button:
        reading.confirm_button(upload, found)
    machine, part, when, end = st.columns(4, vertical_alignment="bottom")
    with machine:
        screen.ask_for_machine()
    with part:
        help = "Each part of a machine gets a history of its own. A crew or a cause is no part."
        screen.ask_for_column("group", "And which the part?", "There is no such column", help)
    with when:
        screen.ask_when()
    with end:
        if screen.answers.when in ("age", "meter"):
            reading.unit_choice(upload, "log-unit")
        else:
            screen.ask_for_end()
    left, right = st.columns(2, gap="medium")
    with left:
        screen.ask_about_work()
    with right:
        label = "4. Which rows are left out? Go by"
        screen.ask_for_marks("kept", label, "No row is left out", KEEP_MARKS)
        reading.ask_each(upload, found)
        screen.show_outcome()
    reading.first_rows(screen.offers.table, 3, list(screen.offers.columns)[:40])
    controls.fold("Change anything else", partial(reading.settings, upload, found, rows=False))
