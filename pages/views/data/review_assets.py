"""From a review to the user's assets: what the log lacks, and the button that adds the rows."""

from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from pages.kit import controls, my_assets, page, state
from pages.kit.visit import Upload
from pages.present import review_text
from pages.views.data import asset_choice, fit_choice
from pages.views.records import plant, shelf
from pmcore import Review, Scenario
from pmcore._workspace import Entry, _from_review
from pmcore.fitting.plant_review import Row
from pmcore.records.survey import Survey
from pmcore.text import counted

_FLEET = "fleet"


def _own(upload: Upload, row: Row) -> dict[str, Any]:
    """What the user typed while this row was open."""
    typed: dict[str, Any] = upload.by_group.get(plant.shown_name(row.name), {}).get("asset", {})
    return typed


def _not_yet_added(upload: Upload, review: Review) -> list[Row]:
    key = shelf.key_of(upload)
    added = {entry.group for entry in my_assets.assets() if entry.records == key}
    return [row for row in review.rows if plant.shown_name(row.name) not in added]


def _entries(upload: Upload, review: Review) -> list[Entry]:
    key, currency, entries = shelf.key_of(upload), state.visit().work.currency, []
    rows = _not_yet_added(upload, review)
    with page.progress("Fitting each row") as report:
        for done, row in enumerate(rows, 1):
            own = _own(upload, row)
            if s := _from_review.asset_of(review, row, plant.answers(upload) | own, currency):
                for name, value in own.items():
                    s = s.edited(name, value)
                entries.append(Entry(s, records=key, group=plant.shown_name(row.name)))
            if done % 25 == 0:
                report(done / len(rows))
    return entries


def _undo(steps: int) -> None:
    for _ in range(steps):
        my_assets.undo()


def _add(upload: Upload, found: Survey, review: Review) -> None:
    my_assets.take_in_edits()
    update = _from_review.updated(my_assets.assets(), _entries(upload, review))
    said = []
    # Adding comes first, since it is the step that a full list refuses.
    if update.new:
        my_assets.add(update.new)
        said.append(f"added {counted(len(update.new), 'asset')}")
    if update.entries:
        updated = f"updated {counted(len(update.entries), 'asset')}"
        my_assets.assets().apply(update.entries, f"{updated.capitalize()} from {upload.name}")
        my_assets.show_the_list_as_it_is()
        said.append(updated)
        for line in review_text.changes(update.changes, state.visit().work.currency):
            state.tell(line)
    if said:
        asset_choice.settle(upload, found)
        state.offer(f"{upload.name} {' and '.join(said)}.", "Undo", partial(_undo, len(said)))
    state.go_to(_FLEET)


def _gaps(upload: Upload, review: Review) -> dict[str, list[str]]:
    """By row, what its own orders lack, whether or not the user has since given it."""
    priced = {n: v for n, v in plant.answers(upload).items() if n == "downtime_cost"}
    key = review, bool(priced.get("downtime_cost"))
    return state.remembered("review gaps", key, partial(_from_review.lacking, review, priced))


def _boxes(upload: Upload, review: Review, lacked: list[str]) -> None:
    """One box for each input that some row lacks. No log tells what an hour of downtime costs."""
    s = replace(Scenario(), currency=plant.currency(review.records))
    s = fit_choice.in_records_unit(s, review.records)
    optional = ["downtime_cost"] if "downtime" in review_text.measures_in(review) else []
    answers = plant.answers(upload)
    for name in (*lacked, *optional):
        with st.container(width=215):
            asset_choice.box(answers, {}, s, name, "all", "" if name in lacked else "Not counted")


def show(upload: Upload, found: Survey, review: Review) -> None:
    """Draws the questions for all rows, and the page's one primary button."""
    unplanned = state.remembered("left out", review, partial(_from_review.left_out, review))
    waiting = _not_yet_added(upload, review)
    rows, gaps = [row for row in waiting if row.name not in unplanned], _gaps(upload, review)
    lacked = list(dict.fromkeys(name for row in rows for name in gaps.get(row.name, ())))
    still: dict[str, list[str]] = {}
    for row in rows:
        given = plant.answers(upload) | _own(upload, row)
        if missing := [name for name in gaps.get(row.name, ()) if name not in given]:
            still[row.name] = missing
    ready, some_added = len(rows) - len(still), len(waiting) < len(review.rows)
    pressed = False
    with st.container(horizontal=True, vertical_alignment="bottom"):
        if rows:
            _boxes(upload, review, lacked)
        if some_added and not ready:
            controls.button("See the plan on Fleet", state.go_to, _FLEET, type="primary")
        elif rows:
            listed = {entry.group for entry in my_assets.assets()}
            again = shelf.earlier(upload) and any(row.name in listed for row in rows)
            label = "Update my assets" if again else f"Add {ready or len(rows):,} to my assets"
            # A callback could not show a progress bar.
            pressed = st.button(label, type="primary", disabled=not ready)
    if pressed:
        state.guarded(_add, upload, found, review)()
    left = {row.name: unplanned[row.name] for row in waiting if row.name in unplanned}
    if (
        words
        := f"{review_text.not_planned(still, left)} {review_text.within_the_log(rows)}".strip()
    ):
        page.say(words, "faint")
