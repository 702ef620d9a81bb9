"""The row above the answer: the user's assets, the examples, and the pinned baseline."""

from dataclasses import replace

import streamlit as st

from pages.kit import controls, my_assets, state
from pages.kit.binding import bound
from pages.views.scenario import asset_picker, guide
from pmcore import Scenario
from pmcore.scenario.examples import EXAMPLES

_EXAMPLE_LABELS = {key: key.capitalize() for key in EXAMPLES} | {"board": "Control board"}
_EXAMPLES_ARE = "Or try an example beside it. All are synthetic, except the pump."


def _load_example(key: str | None) -> None:
    if key:
        state.load(EXAMPLES[key])


def _pin() -> None:
    state.scenario().check()
    state.visit().baseline = state.scenario()


def _unpin() -> None:
    state.visit().baseline = None


def _reset_to() -> Scenario:
    if pinned := state.visit().baseline_in_use:
        return pinned
    origin = state.visit().origin
    return replace(origin, name=state.scenario().name) if my_assets.opened() else origin


def _reset() -> None:
    before = state.scenario()
    my_assets.change(_reset_to(), f"Reset '{before.name}'")
    if my_assets.opened() and state.scenario() != before:
        state.offer(f"'{before.name}' was reset.", "Undo", my_assets.undo)


def _examples() -> None:
    """A row of buttons on a first visit, and a menu once the user has an asset."""
    label = "Examples, all synthetic but the pump"
    if my_assets.assets():
        options = {key: _EXAMPLE_LABELS[key] for key in EXAMPLES}
        controls.menu("example-menu", label, options, None, _load_example, "Examples", 130)
        return
    st.pills(
        label,
        list(EXAMPLES),
        format_func=_EXAMPLE_LABELS.__getitem__,
        wrap=True,
        label_visibility="collapsed",
        **bound("example", None, _load_example),
    )


def show() -> None:
    pinned = state.visit().baseline_in_use
    with st.container(horizontal=True, vertical_alignment="center", key="toolbar"):
        if my_assets.assets():
            asset_picker.picker()
            controls.button("Describe another", guide.start)
        else:
            controls.button(
                "Describe my asset", guide.start, type="primary", key="describe", help=_EXAMPLES_ARE
            )
        _examples()
        # The two share a key, so that the focus stays on the button when it turns into the other.
        if pinned:
            controls.button("Unpin", _unpin, key="pin", help="Stop comparing with the baseline.")
        else:
            later = "Later changes are shown against it."
            controls.button("Pin as baseline", _pin, key="pin", help=later)
        back = "the baseline" if pinned else "the scenario as it was opened"
        controls.button("Reset", _reset, help=f"Go back to {back}.")
        asset_picker.menu()
