"""Previews the answer and the main chart while a slider is being dragged.

The browser reports the dragged value to a fragment that exists only for this. The fragment works
out the answer and the main chart and returns them as the component's data. Nothing is stored, the
link does not change, and Streamlit redraws nothing. The value is stored when the slider is
released.

A round trip takes longer than a redraw, so the browser asks ahead of the hand, from when the
pointer reaches a slider. That work gives way to every other run on the server.
"""

import time
from contextlib import suppress
from typing import Any

import streamlit as st

from pages.kit import internals, scripts, state
from pages.kit.visit import Preview, PreviewEnds
from pages.present import markup
from pages.present.charts.chart import holding
from pmcore import InputError

# A release waits for the reply that is being made, so a reply ends after this many seconds.
_SECONDS_ALONE = 0.07
_SECONDS_IN_COMPANY = 0.025

internals.send_without_delay()
_component = scripts.component("drag_preview")


def follow() -> None:
    """Starts listening for drags. Call it first on a page, since it also starts loading Plotly."""
    if scripts.available:
        with st.container(key="drag-box"):
            st.fragment(_reply)()


def _reply() -> None:
    opened = state.visit().page
    if opened.behind:
        # A release came in with a drag report, so only this fragment ran and the results are stale.
        st.rerun()
    moved, opened.moved = opened.moved, None
    _component(
        "drag", _previews(moved) if isinstance(moved, dict) else {}, on_moved_change=_take_report
    )


def _previews(moved: dict[str, Any]) -> dict[str, Any]:
    """Previews the slider positions that the browser asked for, as many as time allows.

    While other runs are in progress, a held slider gets a short reply, and a slider that is only
    pointed at gets none. `run` tells the browser which results the previews belong to.
    """
    visit, key, started = state.visit(), str(moved.get("key")), time.perf_counter()
    slider, offsets = visit.page.sliders.get(key), moved.get("offsets")
    positions, busy = list(slider.positions) if slider else [], False
    found: dict[int, dict[str, Any]] = {}
    if moved.get("value") in positions and isinstance(offsets, list):
        at = positions.index(moved["value"])
        for offset in offsets:
            busy = internals.others_are_running()
            allowed = _SECONDS_IN_COMPANY if busy else _SECONDS_ALONE
            if (busy and moved.get("ahead")) or (found and time.perf_counter() - started > allowed):
                break
            if isinstance(offset, int) and 0 <= at + offset < len(positions):
                found[at + offset] = preview(key, positions[at + offset])
    return {"step": moved.get("step"), "run": visit.runs, "busy": busy, "previews": found}


def _take_report() -> None:
    state.visit().page.moved = st.session_state["drag"].get("moved")


def preview(key: str, position: str) -> dict[str, Any]:
    """Returns the answer and the main chart as they would be with a slider at `position`."""
    opened, shown = state.visit().page, Preview()
    if not opened.live:
        return {}
    positions, apply = opened.sliders[key]
    try:
        with suppress(PreviewEnds), state.previewing(shown), holding(opened.frame):
            apply(positions[position])
            opened.live()
    except InputError as error:
        shown = Preview(markup.paragraph(str(error), "error"))
    return {"head": shown.head, "chart": shown.chart}
