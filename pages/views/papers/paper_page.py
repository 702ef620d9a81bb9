"""What the published-model pages share: own sliders, a reset, and filling from the scenario."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

import streamlit as st

from pages.kit import controls, page, state
from pages.present import markup
from pmcore import Scenario
from pmcore.forms import AnyForm, Form, Number, ask
from pmcore.papers.shared import Filled
from pmcore.text import counted, figure

CARLAN = (
    "**Source.** Cârlan, Csuzi and Costea, *Models concerning preventive verification of "
    "technical equipment*."
)
MEAN_LIFE = Number("Mean life", "h", (100, 1e6), "The mean running time to a failure, 1/λ.")


@dataclass
class Edited:
    stage: str = "stage1"


class _Assumed(dict[str, list[str]]):
    """The assumptions made on each page when its inputs were filled from the scenario."""


@dataclass(frozen=True, kw_only=True)
class _Filled(Form):
    """The name of the scenario from which a page was filled. It is empty for the example."""

    name: str = ask("", Scenario.declared()["name"])


def _filled_key() -> str:
    return f"{state.visit().page.path}-filled"


class Machine(NamedTuple):
    """What an answer speaks of: its `name` in a sentence, and the `subject` shown above it."""

    name: str
    subject: str


PUMP = Machine("the pump", "The paper's example: a steam turbine's cooling-water pump")


def machine(example: Machine) -> Machine:
    """Returns the example's machine, unless the page was filled from the user's own scenario."""
    own = state.form(_filled_key(), _Filled()).name
    return Machine("it", own) if own else example


def toolbar(
    about: str,
    examples: Mapping[str, Form],
    from_scenario: Callable[[Scenario], Filled[Any]],
    on_replace: Callable[[], object] | None = None,
) -> None:
    """Draws the row above a paper's answer. `about` says what the page is for.

    `examples` holds each of the page's forms, in the order in which `from_scenario` returns them.
    """
    assumed, key = state.memory(_Assumed), state.visit().page.path

    def put(forms: Iterable[Form], assumptions: list[str]) -> None:
        for name, form in zip(examples, forms, strict=False):
            state.store(name, form)
        assumed[key] = assumptions
        state.store(_filled_key(), _Filled())
        if on_replace:
            on_replace()

    def fill() -> None:
        inputs, assumptions = from_scenario(state.scenario())
        opening = f"Filled from '{state.scenario().name}'."
        put([inputs] if isinstance(inputs, Form) else inputs, [opening, *assumptions])
        state.store(_filled_key(), _Filled(name=state.scenario().name or "My asset"))

    for name, example in {**examples, _filled_key(): _Filled()}.items():
        state.form(name, example)
    with st.container(horizontal=True, vertical_alignment="center", key="toolbar"):
        st.html(markup.paragraph(about, "faint"))
        controls.button("Fill from the scenario", fill)
        controls.button("Reset to the example", put, examples.values(), [])
    # Back can undo the filling, and its assumptions then no longer apply.
    if assumed.get(key) and controls.value_of(_filled_key(), "name"):
        page.say(" ".join(assumed[key]), "info")


def _inverse(value: float) -> float:
    """Converts between a rate and a mean time. Zero means "never" in both, so it stays zero."""
    return 1 / value if value else 0.0


def _mean_slider(key: str, name: str, number: Number) -> None:
    controls.slider(
        f"{key}-mean-{name}",
        number,
        lambda: _inverse(controls.value_of(key, name)),
        lambda mean: state.edit(key, name, _inverse(mean)),
    )


def sliders(
    key: str, example: AnyForm, names: Iterable[str] | None = None, **as_means: Number
) -> AnyForm:
    """Draws a paper's sliders. The rates named in `as_means` are asked for as mean times."""
    form = state.form(key, example)
    with st.sidebar:
        for name in form.declared() if names is None else names:
            if name in as_means:
                _mean_slider(key, name, as_means[name])
            else:
                controls.fields(key, [name])
    return form


def every(hours: float, hours_per_day: float) -> str:
    days = float(f"{hours / hours_per_day:.2g}")
    about = f", about {counted(days, 'working day')}" if days >= 1 else ""
    return f"every {figure(hours)} h{about}"
