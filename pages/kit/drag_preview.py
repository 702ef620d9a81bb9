"""Previews the answer and the main chart while a slider is being dragged.

The browser reports the dragged value to a fragment that exists only for this. The fragment works
out the answer and the main chart for that step and those around it, and writes them into hidden
elements. Nothing is stored and the link does not change. The value is stored when the slider is
released.

A round trip costs the browser as much as five redraws, so it asks once, when the pointer reaches a
slider, and the previews come in batches as they are made. That work gives way to every other run on
the server.
"""

import json
import time
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import pairwise
from typing import Any

import streamlit as st

from pages.kit import internals, scripts, state
from pages.kit.visit import Preview, PreviewEnds
from pages.present import markup
from pages.present.charts.chart import holding
from pmcore import InputError

# A reply takes no new step after this many seconds.
_SECONDS_ALONE = 3.0
_SECONDS_IN_COMPANY = 0.025
# Streamlit renders the page for each batch, so they grow as the previews get ahead of the hand.
_FIRST_BATCH_SECONDS, _BATCH_GROWTH = 0.08, 1.5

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
    _component("drag", {}, on_moved_change=_take_report)
    if isinstance(moved, dict):
        # `run` tells the browser which results the previews belong to.
        heading = {"step": moved.get("step"), "run": state.visit().runs}
        for batch in _batches(moved):
            reply = heading | batch | {"previews": packed(batch["previews"])}
            # As plain text, since the browser is slow to sanitise this much HTML.
            st.text(json.dumps(reply, separators=(",", ":"), allow_nan=False))


def packed(previews: dict[int, Any]) -> list[tuple[int, Any]]:
    """Gives each preview as its difference from the one before, which is far less to decode."""
    pairs = pairwise([None, *previews.values()])
    return [(place, _difference(*pair)) for place, pair in zip(previews, pairs, strict=True)]


def _difference(old: Any, new: Any) -> list[Any] | dict[Any, Any]:
    """Returns `[new]`, or the differences of the parts that changed, by their key or index."""
    keys: Iterable[Any]
    if isinstance(old, dict) and isinstance(new, dict) and list(old) == list(new):
        keys = new
    elif _holds_dicts(old) and _holds_dicts(new) and len(old) == len(new):
        keys = range(len(new))
    else:
        return [new]
    return {key: _difference(old[key], new[key]) for key in keys if old[key] != new[key]}


def _holds_dicts(value: Any) -> bool:
    return isinstance(value, list) and bool(value) and isinstance(value[0], dict)


def _asked_for(moved: dict[str, Any]) -> dict[int, str]:
    """Returns the positions asked for, in the browser's order, by their place on the track."""
    slider, offsets = state.visit().page.sliders.get(str(moved.get("key"))), moved.get("offsets")
    positions = list(slider.positions) if slider else []
    if moved.get("value") not in positions or not isinstance(offsets, list):
        return {}
    at = positions.index(moved["value"])
    places = (at + offset for offset in offsets if isinstance(offset, int))
    return {place: positions[place] for place in places if 0 <= place < len(positions)}


def _batches(moved: dict[str, Any]) -> Iterator[dict[str, Any]]:
    """Previews as many positions as time allows. The last batch says that it is the last.

    The reply ends as soon as this visitor asks for anything else. While other runs are in progress,
    a held slider gets a short reply, and a slider that is only pointed at gets none.
    """
    started = sent = time.perf_counter()
    batch: dict[int, dict[str, Any]] = {}
    busy, batch_seconds = False, _FIRST_BATCH_SECONDS
    for made, (place, position) in enumerate(_asked_for(moved).items()):
        busy, now = internals.others_are_running(), time.perf_counter()
        late = now - started > (_SECONDS_IN_COMPANY if busy else _SECONDS_ALONE)
        if (busy and moved.get("ahead")) or (made and (late or internals.a_request_waits())):
            break
        if batch and now - sent > batch_seconds:
            yield {"previews": batch}
            batch, sent, batch_seconds = {}, now, batch_seconds * _BATCH_GROWTH
        batch[place] = preview(str(moved["key"]), position)
        internals.let_the_server_turn()
    yield {"previews": batch, "last": True, "busy": busy}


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
