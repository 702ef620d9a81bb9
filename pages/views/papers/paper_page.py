"""What the published-model pages share: own sliders, a reset, and filling from the scenario."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import streamlit as st

from pages.kit import controls, page, state
from pages.present import markup
from pmcore import Scenario
from pmcore.forms import AnyForm, Form
from pmcore.papers.shared import Filled
from pmcore.text import figure

CARLAN = (
    "**Source.** Cârlan, Csuzi and Costea, *Models concerning preventive verification of "
    "technical equipment*."
)


@dataclass
class Edited:
    stage: str = "stage1"


class _Assumed(dict[str, list[str]]):
    """For each page, what filling it from the scenario had to assume."""


def toolbar(
    when: str,
    examples: Mapping[str, Form],
    from_scenario: Callable[[Scenario], Filled[Any]],
    on_replace: Callable[[], object] | None = None,
) -> None:
    """`examples` has each of the page's forms, in the order in which `from_scenario` gives them."""
    assumed, key = state.memory(_Assumed), state.visit().page.path

    def put(forms: Iterable[Form], assumptions: list[str]) -> None:
        for name, form in zip(examples, forms, strict=False):
            state.store(name, form)
        assumed[key] = assumptions
        if on_replace:
            on_replace()

    def fill() -> None:
        inputs, assumptions = from_scenario(state.scenario())
        opening = f"Filled from '{state.scenario().name}'."
        put([inputs] if isinstance(inputs, Form) else inputs, [opening, *assumptions])

    for name, example in examples.items():
        state.form(name, example)
    with st.container(horizontal=True, vertical_alignment="center"):
        st.html(markup.paragraph(f"Use it when {when}", "faint"))
        controls.button("Fill from the scenario", fill)
        controls.button("Reset to the example", put, examples.values(), [])
    if assumed.get(key):
        page.say(" ".join(assumed[key]), "info")


def sliders(key: str, example: AnyForm, names: Iterable[str] | None = None) -> AnyForm:
    form = state.form(key, example)
    with st.sidebar:
        controls.fields(key, form.declared() if names is None else names)
    return form


def working_days(hours: float, hours_per_day: float) -> str:
    return f"{figure(hours / hours_per_day)} working days"
