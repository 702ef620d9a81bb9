"""The row above the answer: the guided start, the examples, and the pinned baseline."""

import streamlit as st

from pages.kit import controls, state
from pages.kit.binding import bound
from pages.views.scenario import guide
from pmcore.scenario.examples import EXAMPLES

_EXAMPLE_LABELS = {key: key.capitalize() for key in EXAMPLES} | {"board": "Does not pay"}
_EXAMPLES_ARE = "Or try an example beside it. All are synthetic, except the pump."


def _load_example(key: str | None) -> None:
    if key:
        state.load(EXAMPLES[key])


def _pin() -> None:
    state.scenario().check()
    state.visit().baseline = state.scenario()


def _unpin() -> None:
    state.visit().baseline = None


def _reset() -> None:
    state.store(state.SCENARIO, state.visit().baseline or state.visit().origin)


def show() -> None:
    pinned = state.visit().baseline
    with st.container(horizontal=True, vertical_alignment="center", key="toolbar"):
        controls.button("Describe my asset", guide.start, type="primary", help=_EXAMPLES_ARE)
        st.pills(
            "Examples, all synthetic but the pump",
            list(EXAMPLES),
            format_func=_EXAMPLE_LABELS.__getitem__,
            wrap=True,
            label_visibility="collapsed",
            **bound("example", None, _load_example),
        )
        if pinned:
            controls.button("Unpin", _unpin)
        else:
            controls.button("Pin as baseline", _pin, help="Later changes are shown against it.")
        back = "the baseline" if pinned else "the scenario as it was loaded"
        controls.button("Reset", _reset, help=f"Go back to {back}.")
