from collections.abc import Callable
from functools import partial
from typing import Any

import streamlit as st

from pages.kit import controls, my_assets, page, state, uploads
from pages.kit.visit import Upload
from pages.present import markup
from pages.present.charts import history_charts
from pages.views.data import (
    asset_choice,
    fit_choice,
    fit_results,
    history_views,
    log_questions,
    review_page,
)
from pages.views.records import plant, reading, shelf
from pages.views.scenario import asset_picker
from pages.views.scenario.sidebar import scenario_sidebar
from pmcore import InputError
from pmcore.records import samples
from pmcore.records.survey import Survey

METHOD = """
A Weibull is fitted by maximum likelihood, allowing for units still running, failures found at a
check, counts and entry ages. Its doubt is kept as 233 equally likely lives, with flat priors on the
logarithms of shape and scale, and goes with the life to every page.

The saving is that of moving from today's practice to the fitted life's best interval, and its range
is taken over those lives. A change is advised if it beats today for at least 80 % of them, and
today's practice if no interval is clearly better for 80 %. Otherwise the records cannot tell. The
range covers doubt about the shape and the scale, not about the family or the costs.

Other families are ranked by AICc under 'Which distribution'. One that you choose, like a life that
is fitted by failure mode, is taken as certain on the other pages.

With a failure-mode column, each mode is fitted with the other modes' failures as units still
running, and the asset fails by whichever comes first.

A history is fitted twice: as if each repair made the asset new, and as if it left the age as it
was, which is the power law of Crow and AMSAA. A reading is taken if it leads by more than 2 in
log-likelihood. Whether failures are coming faster is Laplace's test, at 5 %.

The review fits a Weibull to each part or machine that has five failures. The rows count as unlike
if a scale for each explains the records better than chance would, at 1 %, and changes the shape by
more than a tenth. MTBF is the time for which all of a row's units were watched, over its
breakdowns.

A row's units are assumed to share one life, and to be taken out for reasons that have nothing to do
with their condition. Your file and your answers are kept in this browser, are seen by no other
visitor, and are not in the link.
"""


def prepare(upload: Upload, found: Survey, box: Any) -> Callable[[], None] | None:
    """Draws what was read, and the choices in `box`. Returns a function to draw the results."""
    records = reading.records_of(upload, found)
    state.visit().records = records if upload.chosen else None
    with box:
        reading.reopen_button(upload, found)
        if records.history and records.history.dated:
            reading.as_of_input(upload, found)
    review = review_page.reviewed(upload, records)
    if review and upload.group:
        review_page.way_back(upload)
    with box:
        group = review_page.row_choice(upload, records, review)
    if review and review_page.is_open(upload, records, review):
        return partial(review_page.show, upload, found, records, review)
    with box:
        key = (plant.key_of(upload, records), upload.group, len(group.lower))
        trend = history_views.trend_of(group, key)
        read = history_views.as_repaired(upload, group, trend, key)
    fitted = read and fit_choice.choose_fit(upload, read, key, box)
    if read and not fitted:
        page.say(f"{upload.name}: {history_charts.contents(group)}.", "info")
        if group.history:
            page.draw(history_charts.timeline(group, 240))
        return None
    if fitted and asset_choice.is_new(upload) and not asset_choice.guided():
        asset_choice.sidebar(upload, fitted)
    with st.container(horizontal=True, vertical_alignment="center"):
        st.html(markup.paragraph(f"{upload.name}: {history_charts.contents(group)}.", "info"))
        if review and not upload.group:
            review_page.way_back(upload)
        if asset_choice.guided() and upload.synthetic:
            page.say("Upload or paste your own records in the sidebar, to go on.", "warning")
        elif fitted and not fit_results.doubts(upload, fitted):
            asset_choice.buttons(upload, found, fitted)
    if asset_choice.uses_the_sliders(upload):
        history_views.offer_costs(group, state.scenario())
    if fitted:
        return partial(fit_results.results, upload, found, fitted, trend)
    return partial(history_views.both_answers, upload, group, trend, key) if trend else None


def toolbar(upload: Upload) -> None:
    entry, waiting = my_assets.opened(), shelf.waiting()
    with st.container(horizontal=True, vertical_alignment="center", key="toolbar"):
        if waiting is upload and my_assets.assets():
            with st.container(width="content"):
                page.say("The records below are new. The other pages show", "faint")
        asset_picker.picker()
        asset_picker.menu()
        if waiting is upload:
            controls.button("Discard these records", shelf.drop_unused, type="tertiary")
        elif waiting:
            label = controls.literal(f"Go on with {waiting.name}")
            controls.button(label, shelf.bring_forward, waiting, type="tertiary")
        if entry and not upload.chosen:
            page.say(f"'{entry.scenario.name}' has no records, so this is an example.", "info")


with page.open_page("your-data"):
    shelf.choose_what_to_show()
    with st.sidebar:
        upload = uploads.source(
            shelf.SOURCE, "Your failure records", samples.SAMPLES, samples.TEMPLATE
        )
        fit_box = st.container()
    shelf.note_shown(upload)
    toolbar(upload)
    state.visit().records, results = None, None
    found = reading.surveyed(upload)
    if reading.needs_confirming(upload, found):
        if found.reading:
            log_questions.show(upload, found)
        else:
            reading.question_form(upload, found)
    else:
        try:
            results = prepare(upload, found, fit_box)
        except InputError as error:
            page.say(f"{upload.name}: {error}", "error")
        if not results:
            reading.settings(upload, found)
    shelf.keep(upload)
    if asset_choice.uses_the_sliders(upload):
        scenario_sidebar(life=False)
    if results:
        page.live(results)
    page.method(METHOD)
