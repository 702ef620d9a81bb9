"""For a history: whether failures are coming faster, what a repair does, and the log's costs."""

import math
from functools import partial
from typing import Any

import numpy as np
import streamlit as st

from pages.kit import controls, my_assets, page, state
from pages.kit.visit import Upload
from pages.present import advice, markup, phrasing
from pages.present.charts import history_charts
from pages.present.markup import Figure
from pages.views.data import asset_choice, fit_choice
from pmcore import InputError, Records, Scenario, Trend, fit, trend
from pmcore.fitting._doubt import Doubt
from pmcore.lifetimes import Lifetime
from pmcore.records.history import REPAIRS, Event
from pmcore.studies.comparison import Comparison
from pmcore.text import figure, listing

_BY_CHANCE = 0.05
_JOBS = {
    Event.BREAKDOWN: ("corrective", "a breakdown"),
    Event.PLANNED: ("preventive", "a planned job"),
}


def trend_of(records: Records, key: Any) -> Trend | None:
    """Returns the trend in failures, or None if the records are no history or have no breakdown."""
    try:
        return state.remembered("trend", key, partial(trend, records))
    except InputError:
        return None


def _only_seems_to_fall(found: Trend, records: Records | None) -> bool:
    """A job that is planned by age ends a run without failures, which looks like a fall."""
    history = records.history if records else None
    planned = history is not None and bool((history.event == Event.PLANNED).any())
    return planned and found.laplace < 0 and found.repairs != "as_old"


def in_words(found: Trend, records: Records | None = None) -> str:
    if found.p_value >= _BY_CHANCE or _only_seems_to_fall(found, records):
        return "The log shows no clear sign that failures are coming faster."
    if found.laplace < 0:
        return "Failures are coming more slowly as the assets age."
    if found.repairs == "as_new":
        return "Failures have become more frequent, though each repair seems to start afresh."
    return "Failures are coming faster as the assets age."


def as_repaired(upload: Upload, records: Records, found: Trend | None, key: Any) -> Records | None:
    """Asks whether a repair leaves the asset as new or as old, and reads the records that way.

    The evidence supplies the answer until the user gives one. With neither, this returns None.
    """
    if not (found and records.history):
        return records
    as_old = state.remembered("as old", key, partial(records.read_as, "as_old"))
    alike = np.array_equal(as_old.lower, records.lower)
    repairs = upload.fit_choices.get("repairs") or found.repairs or ("as_new" if alike else None)
    apply = partial(upload.fit_choices.__setitem__, "repairs")
    controls.select("repairs", "What a repair does", REPAIRS, repairs, apply)
    return {"as_new": records, "as_old": as_old}.get(repairs or "")


def _answer_if(upload: Upload, records: Records, repairs: str, key: Any) -> Figure:
    def fitted() -> tuple[Records, Lifetime, str]:
        found = fit(read := records.read_as(repairs))
        return read, found.life, str(Doubt.of_fit(found))

    label = f"If a repair {REPAIRS[repairs].lower()}"
    try:
        read, life, doubt = state.remembered(f"life {repairs}", key, fitted)
        if asset_choice.lacking(upload, read):
            symbol = asset_choice.basis(upload, read, life).symbol
            return Figure(label, phrasing.describe_life(life, symbol))
        scenario = asset_choice.basis(upload, read, life)
        scenario = fit_choice.suited_to(scenario, read).with_life(life)._with_doubt(doubt)
        return Figure(label, advice.recommendation(Comparison(scenario))[0])
    except InputError:
        return Figure(label, "Too few breakdowns to say.")


def both_answers(upload: Upload, records: Records, found: Trend, key: Any) -> None:
    page.answer(
        "What does a repair do to this asset?",
        f"The log cannot tell, so here are both answers. {in_words(found, records)}",
        [_answer_if(upload, records, repairs, key) for repairs in REPAIRS],
        upload.name,
    )
    for cell, (repairs, words) in zip(st.columns(2), REPAIRS.items(), strict=True):
        with cell:
            choose = upload.fit_choices.__setitem__
            controls.button(
                f"A repair {words.lower()}", choose, "repairs", repairs, width="stretch"
            )
    unit = fit_choice.in_records_unit(Scenario(), records).symbol
    page.draw_side_by_side(
        [
            history_charts.timeline(records, 300),
            history_charts.cumulative_chart(records, None, unit),
        ]
    )


def trend_tab(records: Records, found: Trend, life: Lifetime, unit: str) -> None:
    reading = REPAIRS[records.repairs].lower()
    basis = f"You have said that a repair {reading}."
    if found.repairs == records.repairs:
        basis = f"The log is explained clearly better if a repair {reading}."
    elif found.repairs:
        basis += " The log speaks against that."
    page.say(f"{in_words(found, records)} {basis}")
    page.draw(history_charts.cumulative_chart(records, life, unit))
    meaning = "beyond ±1.96 it is seldom chance"
    if _only_seems_to_fall(found, records):
        meaning = "jobs that are planned by age push it below zero, so it shows no fall"
    page.say(f"Laplace's trend statistic is {figure(found.laplace)}; {meaning}.", "faint")


def repair_hours(records: Records) -> float:
    return records.history.mean_spending(Event.BREAKDOWN)[1] if records.history else math.nan


def _use_costs(values: dict[str, Any]) -> None:
    scenario = state.scenario().having(values).given(values)
    my_assets.change(scenario, "Used the log's costs")
    price = phrasing.money(scenario.downtime_cost, scenario.currency)
    state.tell(
        f"The log's figures are now in use. It does not price downtime: check the {price} an hour."
    )


def offer_costs(records: Records, scenario: Scenario) -> None:
    """Offers to copy the log's mean costs and downtimes into the scenario, if they differ."""
    if not (history := records.history):
        return
    currency, said = history.spending.currency or scenario.currency, []
    values: dict[str, Any] = {}
    for event, (job, noun) in _JOBS.items():
        means = dict(zip(("cost", "hours"), history.mean_spending(event), strict=True))
        known = {what: float(f"{mean:.4g}") for what, mean in means.items() if 0 <= mean < 1e15}
        values |= {f"{job}_{what}": mean for what, mean in known.items()}
        amounts = (
            phrasing.money(m, currency) if what == "cost" else f"{figure(m)} h"
            for what, m in known.items()
        )
        if known:
            said.append(f"{listing(amounts)} for {noun}")
    if all(getattr(scenario, name) == mean for name, mean in values.items()):
        return
    with st.container(horizontal=True, vertical_alignment="center"):
        st.html(markup.paragraph(f"The log averages {', against '.join(said)}.", "warning"))
        controls.button(
            "Use the log's costs",
            _use_costs,
            values | {"currency": currency},
            help=controls.literal(f"From {history.spending.source}."),
        )
