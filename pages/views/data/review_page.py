"""Where does it hurt? The review of a plant's records, and the way into and out of its rows."""

from functools import partial

import streamlit as st

from pages.kit import controls, page, row_clicks, state
from pages.kit.binding import bound
from pages.kit.visit import Upload
from pages.present import review_text
from pages.present.charts import history_charts
from pages.present.charts.review_chart import ranked_chart
from pages.views.data import asset_choice, fit_choice, review_assets, review_pools
from pages.views.records import plant, reading, shelf
from pmcore import Records, Review, Scenario
from pmcore.records.survey import Survey

_MOST_LISTED = 100
_MOST_OFFERED = 5000
_LARGE = 10_000
"""The number of ages from which a review shows its progress."""


def reviewed(upload: Upload, records: Records) -> Review | None:
    """The file's review. A later export starts from the choices about the one before."""
    if not plant.choices(upload) and (earlier := shelf.earlier(upload)):
        plant.take_over(upload, earlier)
    with page.progress("Reviewing the records") as report:
        return plant.reviewed(upload, records, report if len(records.lower) >= _LARGE else None)


def _open(upload: Upload, name: str) -> None:
    upload.group, upload.beside = name, state.visit().open_key


def _open_review(upload: Upload, wanted: bool = True) -> None:
    _open(upload, "")
    plant.choices(upload)["open"] = wanted


def _forbids_pooling(upload: Upload, records: Records, review: Review) -> bool:
    if not review.alike:
        return True
    # Machines may be alike while their parts are not.
    return review.by == "asset" and not plant.parts_are_alike(upload, records)


def is_open(upload: Upload, records: Records, review: Review) -> bool:
    if upload.group:
        return False
    return plant.choices(upload).get("open", False) or _forbids_pooling(upload, records, review)


def row_choice(upload: Upload, records: Records, review: Review | None) -> Records:
    """Draws the list of rows, which reaches those that the table does not. Returns the open one."""
    names = [plant.shown_name(row.name) for row in review.rows] if review else []
    if upload.group and upload.group not in names:
        if review and shelf.is_of_open_asset(upload):
            names.append(upload.group)
        else:
            upload.group = ""
    if review:
        index = names.index(upload.group) if upload.group else -1
        reviews = plant.choices(upload).get("open") or _forbids_pooling(upload, records, review)
        options = {-1: "The review of all" if reviews else "All together"}
        options |= {n: name for n, name in enumerate(names) if n < _MOST_OFFERED or n == index}
        controls.select(
            "group", "Show", options, index, lambda n: _open(upload, names[n] if n >= 0 else "")
        )
    return plant.of_row(upload, records, upload.group)


def way_back(upload: Upload) -> None:
    label = "Back to the review" if upload.group else "Where does it hurt?"
    controls.button(label, _open_review, upload, type="tertiary")


def _switch(upload: Upload, name: str, label: str, options: dict[str, str], chosen: str) -> None:
    if len(options) > 1:
        st.segmented_control(
            label,
            list(options),
            default=chosen,
            required=True,
            format_func=options.__getitem__,
            label_visibility="collapsed",
            **bound(f"review-{name}", chosen, partial(_choose, upload, name)),
        )


def _choose(upload: Upload, name: str, value: str) -> None:
    plant.choices(upload).update({name: value, "open": True})


def _what_was_read(upload: Upload, found: Survey, records: Records) -> None:
    page.say(f"{upload.name}: {history_charts.contents(records)}.")
    page.bullets(records.notes)
    reading.settings(upload, found)


def show(upload: Upload, found: Survey, records: Records, review: Review) -> None:
    by, measures = plant.way(upload, records), review_text.measures_in(review)
    measure = plant.choices(upload).get("measure")
    measure = measure if measure in measures else measures[0]
    noun = "row" if plant.pooling(upload, by) else by
    ranking = review_text.ranked(review, measure, noun, plant.currency(records))
    alike = not _forbids_pooling(upload, records, review)
    page.answer(review_text.headline(ranking), review_text.summary(ranking, alike), [], upload.name)
    with st.container(horizontal=True, vertical_alignment="center"):
        offered = {each: review_text.MEASURES[each] for each in measures}
        _switch(upload, "measure", "Rank by", offered, measure)
        ways = {way: f"By {way}" for way in plant.names(upload, records)}
        _switch(upload, "by", "Rows", ways, by)
        if alike:
            label = "Advice for all together"
            controls.button(label, _open_review, upload, False, type="tertiary")
    page.draw(ranked_chart(ranking))
    if asset_choice.guided():
        page.say(f"Open the {by} whose life you want, to go on.", "info")
    elif not upload.synthetic:
        review_assets.show(upload, found, review)
    unit = fit_choice.in_records_unit(Scenario(), records).symbol if records.unit else ""
    header, rows = review_text.table(ranking, _MOST_LISTED, unit)
    note = f"{review_text.table_note(ranking, len(rows))} {review_text.mtbf_note(review)}".strip()
    with row_clicks.reported(ranking.names[:_MOST_LISTED], partial(_open, upload)):
        page.table(header, rows, note, words=2)
    controls.fold(f"Pool {by}s that are alike", partial(review_pools.show, upload, records, review))
    controls.fold("What was read", partial(_what_was_read, upload, found, records))
