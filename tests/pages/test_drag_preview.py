"""A preview works on a copy of the visit."""

from functools import partial
from threading import Thread

import pytest
import streamlit as st

from pages.kit import drag_preview, page, state
from pages.kit.visit import SCENARIO, OpenPage, Slider, Visit


@pytest.fixture
def visit():
    st.session_state["visit"] = made = Visit(page=OpenPage("compare"))
    made.page.sliders["cost"] = Slider(
        {"9,000": 9000}, partial(state.edit, SCENARIO, "corrective_cost")
    )
    yield made
    del st.session_state["visit"]


def test_an_edit_that_comes_during_a_preview_is_kept_and_takes_nothing_from_it(visit):
    seen = []

    def click():
        seen.append((state.scenario().corrective_cost, state.visit().page.preview))
        state.edit(SCENARIO, "mean_life", 1234)

    def results():
        # Streamlit starts a full run in a new thread, without waiting for the old one to stop.
        other_run = Thread(target=click)
        other_run.start()
        other_run.join()
        page.answer(f"It costs {state.scenario().corrective_cost}.", "", [])

    visit.page.live = results
    assert "It costs 9000" in drag_preview.preview("cost", "9,000")["head"]
    assert seen == [(6000, None)]
    assert (state.scenario().corrective_cost, state.scenario().mean_life) == (6000, 1234)
