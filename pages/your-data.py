from functools import partial

import streamlit as st

from pages.kit import (
    controls,
    fit_choice,
    fit_views,
    markup,
    page,
    phrasing,
    reading,
    state,
    uploads,
)
from pages.kit.sidebar import scenario_sidebar
from pmcore import InputError
from pmcore.comparison import Comparison
from pmcore.records import samples
from pmcore.records.model import UnclearError
from pmcore.survival_curve import kaplan_meier
from pmcore.text import figure
from pmcore.uncertainty import Decision

METHOD = """
Each family is fitted by maximum likelihood, allowing for units still running, failures found at a
check, counts and entry ages, and ranked by AICc. Weibull is used unless another is clearly better.

For the ranges, 400 seeded lives are drawn in proportion to how well they explain the records, and
the decision is solved for each. The saving is that of moving from today's interval to the
recommended one. The ranges cover doubt about the parameters, not about the family or the costs.

All units are assumed to share one life, and to be taken out for reasons that have nothing to do
with their condition. Your file stays in memory, is seen by no other visitor, and is not in the
link.
"""


def results(upload: uploads.Upload, fitted: fit_choice.Fitted) -> None:
    scenario, records = state.scenario(), fitted.records
    scenario.check()
    in_own_unit = fit_choice.in_records_unit(scenario, records)
    decision = Decision(in_own_unit, fitted.fit.life, fitted.lives)
    own = decision.scenario
    headline, _ = phrasing.recommendation(Comparison(own))
    rest = f"{phrasing.describe_life(fitted.fit.life, own.symbol)}. {fitted.evidence}"
    figures, chart = fit_views.key_figures(decision), fit_views.cost_chart(decision)
    page.answer(headline, rest, figures, f"with the costs of {scenario.name}")
    page.draw(chart)
    if not records.unit:
        page.say(
            f"The file names no unit, so ages are taken as {own.unit}. See 'What was read'.",
            "warning",
        )
    elif not scenario.per(records.unit):
        page.say(
            f"The records count in {own.unit} and the sidebar in {scenario.unit}; a year is "
            f"taken as {figure(own.use)} {own.unit}.",
            "warning",
        )
    for warning in fit_views.warnings(records, decision, fitted.assumed):
        page.say(warning, "warning")

    with page.tabs("Which distribution", "How well it fits", "What was read") as tab:
        if tab == "What was read":
            page.bullets(records.notes)
            reading.reading_choices(upload)
        elif tab == "How well it fits":
            steps = state.remembered("steps", fitted.key, lambda: kaplan_meier(records).thinned())
            page.draw_side_by_side(
                fit_views.fit_charts(steps, fitted.fit.life, records, own.symbol)
            )
        elif fitted.ranking:
            fit_views.families_table(fitted.ranking, fitted.fit, own)
        else:
            page.say("These records cannot choose between distributions.")


def show(upload: uploads.Upload, fitted: fit_choice.Fitted) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        st.html(markup.paragraph(f"{upload.name}: {fitted.records.summary}.", "info"))
        controls.button("Use this life on every page", fit_choice.adopt, fitted, type="primary")
    if reading.needs_as_of(upload):
        page.say(
            "Up to which date does this log run? Without that, the life looks short.", "warning"
        )
        reading.as_of_input(upload, "as-of-asked")
    page.live(partial(results, upload, fitted))


with page.open_page("your-data"):
    with st.sidebar:
        upload = uploads.source(
            "records", "Your failure records", samples.SAMPLES, samples.TEMPLATE
        )
        fit_box = st.container()
    visit, fitted = state.visit(), None
    try:
        visit.records = None
        records = reading.records_of(upload)
        visit.records = records if upload.chosen else None
        fitted = fit_choice.choose_fit(upload, records, fit_box)
    except InputError as error:
        page.say(
            f"{upload.name}: {error}", "warning" if isinstance(error, UnclearError) else "error"
        )
    if fitted and upload.chosen:
        fit_choice.share(fitted)
    scenario_sidebar(life=False)
    if fitted:
        show(upload, fitted)
    else:
        reading.reading_choices(upload)
    page.method(METHOD)
