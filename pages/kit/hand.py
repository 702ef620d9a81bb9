"""Following a slider while it is held.

The browser reports the held value to a fragment of its own. That works out the answer and the main
chart for it, and sends them back as the component's data: nothing is stored, the link is left
alone, and Streamlit has no page to render again. The release commits as any step does.
"""

from contextlib import suppress
from typing import Any

import streamlit as st

from pages.kit import scripts, state
from pages.kit.visit import Preview, PreviewEnds
from pages.present import markup
from pages.present.charts.chart import holding
from pmcore import InputError

_hand = scripts.component("hand")


def follow() -> None:
    """First on the page, since it also starts the fetching of Plotly."""
    if scripts.available:
        with st.container(key="hand-box"):
            st.fragment(_reply)()


def _reply() -> None:
    opened = state.visit().page
    if opened.behind:
        # The browser sent a release together with a report, and so named only this fragment.
        st.rerun()
    moved, opened.moved = opened.moved, None
    reply: dict[str, Any] = {}
    if isinstance(moved, dict):
        reply = {
            "step": moved.get("step"),
            **preview(str(moved.get("key")), str(moved.get("value"))),
        }
    _hand("hand", reply, on_moved_change=_take_report)


def _take_report() -> None:
    state.visit().page.moved = st.session_state["hand"].get("moved")


def preview(key: str, rung: str) -> dict[str, Any]:
    """The answer and the main chart, were that slider at that rung."""
    visit = state.visit()
    opened, forms, notices = visit.page, visit.forms, visit.notices
    if not (opened.live and key in opened.sliders and rung in opened.sliders[key].rungs):
        return {}
    rungs, apply = opened.sliders[key]
    visit.forms, visit.notices = dict(forms), []
    opened.preview = shown = Preview()
    try:
        with suppress(PreviewEnds), holding(opened.frame):
            apply(rungs[rung])
            opened.live()
    except InputError as error:
        shown = Preview(markup.paragraph(str(error), "error"))
    finally:
        visit.forms, visit.notices, opened.preview = forms, notices, None
    return {"head": shown.head, "chart": shown.chart}
