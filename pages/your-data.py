from collections.abc import Callable
from functools import partial
from typing import Any

import streamlit as st

from pages.kit import controls, page, state, uploads
from pages.kit.visit import Upload
from pages.present import markup
from pages.present.charts import history_charts
from pages.views.data import fit_choice, fit_results, history_views, log_questions, reading
from pages.views.scenario.guide import Guide
from pages.views.scenario.sidebar import scenario_sidebar
from pmcore import InputError
from pmcore.records import samples
from pmcore.records.survey import Survey

METHOD = """
Each family is fitted by maximum likelihood, allowing for units still running, failures found at a
check, counts and entry ages, and ranked by AICc. Weibull is used unless another is clearly better.

For the ranges, 400 seeded lives are drawn in proportion to how well they explain the records, and
the decision is solved for each. The saving is that of moving from today's interval to the
recommended one. The ranges cover doubt about the parameters, not about the family or the costs.

With a failure-mode column, each mode is fitted with the other modes' failures as units still
running, and the asset fails by whichever comes first.

A history is fitted twice: as if each repair made the asset new, and as if it left the age as it
was, which is the power law of Crow and AMSAA. A reading is taken if it leads by more than 2 in
log-likelihood. Whether failures are coming faster is Laplace's test, at 5 %.

All units are assumed to share one life, and to be taken out for reasons that have nothing to do
with their condition. Your file stays in memory, is seen by no other visitor, and is not in the
link.
"""


def prepare(upload: Upload, found: Survey, box: Any) -> Callable[[], None] | None:
    """Draws what was read, and the choices in `box`. Returns a function to draw the results."""
    records = reading.records_of(upload, found)
    with box:
        reading.reopen_button(upload, found)
        if records.history and records.history.dated:
            reading.as_of_input(upload, found)
        name, group = fit_choice.group_of(upload, records)
        key = (reading.key_of(upload), name, len(group.lower))
        trend = history_views.trend_of(group, key)
        read = history_views.as_repaired(upload, group, trend, key)
    state.visit().records = records if upload.chosen else None
    fitted = read and fit_choice.choose_fit(upload, read, key, box)
    if read and not fitted:
        page.say(f"{upload.name}: {history_charts.contents(group)}.", "info")
        if group.history:
            page.draw(history_charts.timeline(group, 240))
        return None
    believed = fitted and not fit_results.doubts(upload, fitted)
    if believed and fitted and upload.chosen:
        fit_choice.share(fitted)
    with st.container(horizontal=True, vertical_alignment="center"):
        st.html(markup.paragraph(f"{upload.name}: {history_charts.contents(group)}.", "info"))
        guided = state.memory(Guide).waits_for_records
        if guided and upload.synthetic:
            page.say("Upload or paste your own records in the sidebar, to go on.", "warning")
        elif believed:
            label = "Use this life, and go on" if guided else "Use this life on every page"
            controls.button(label, fit_choice.adopt, fitted, upload, type="primary")
    history_views.offer_costs(group, state.scenario())
    if fitted:
        return partial(fit_results.results, upload, found, fitted, trend)
    return partial(history_views.both_answers, upload, group, trend, key) if trend else None


with page.open_page("your-data"):
    with st.sidebar:
        upload = uploads.source(
            "records", "Your failure records", samples.SAMPLES, samples.TEMPLATE
        )
        fit_box = st.container()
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
    scenario_sidebar(life=False)
    if results:
        page.live(results)
    page.method(METHOD)
