"""Ties a widget to a value that is stored outside it.

With each action the browser reports the values of all its widgets, and Streamlit treats any that
differs from the server's copy as a change. If we only set a widget to a new value, a click made
before that value reached the screen would report the old one and undo the edit. So the widget is
replaced by a new one, under a new key.
"""

import operator
from collections.abc import Callable
from typing import Any

import streamlit as st

from pages.kit import state


def bound(
    name: str,
    value: Any,
    apply: Callable[[Any], object],
    step: bool = False,
    shows: Callable[[Any, Any], bool] = operator.eq,
) -> dict[str, Any]:
    """Returns the `key` and `on_change` arguments that make a widget pass its changes to `apply`.

    The caller must also give the widget `value` as its starting value.
    """
    state.end_any_preview()
    editions = state.visit().editions
    editions.setdefault(name, state.visit().first_edition)
    key = f"{name}--{editions[name]}"
    if key not in st.session_state or not shows(st.session_state[key], value):
        editions[name] += 1
        key = f"{name}--{editions[name]}"
    edition, change = editions[name], state.guarded(lambda: apply(st.session_state[key]), step=step)

    def on_change() -> None:
        if edition == editions[name]:
            change()

    return {"key": key, "on_change": on_change}
