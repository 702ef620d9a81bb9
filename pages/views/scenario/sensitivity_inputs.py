"""The sensitivity page's own settings: how far each input may be off, and which ones to plot."""

from dataclasses import dataclass, make_dataclass, replace
from functools import cached_property, partial
from typing import Any

import streamlit as st

from pages.kit import controls, state
from pmcore import InputError, Scenario
from pmcore.decision import Decision
from pmcore.errors import Range
from pmcore.forms import Choice, Form, Number, ask
from pmcore.studies.comparison import Comparison
from pmcore.studies.sensitivity import USUAL_SWING, Study, varied_inputs

_NUMBERS = {name: e.label for name, e in Scenario.declared().items() if isinstance(e, Number)}
_SWING = Number("", "± %", (0, 90), "For the tornado and the uncertain inputs.", Range(0, 99), 1)
_SWINGS: Any = make_dataclass(
    "Swings",
    [
        (n, float, ask(100 * USUAL_SWING, replace(_SWING, label=label)))
        for n, label in _NUMBERS.items()
    ],
    bases=(Form,),
    frozen=True,
    kw_only=True,
)


@dataclass(frozen=True, kw_only=True)
class Axes(Form):
    first: str = ask("mean_life", Choice("Input", _NUMBERS))
    second: str = ask("corrective_cost", Choice("Second input", _NUMBERS))


class _Study(Study):
    """Takes the decision from the visit's comparison, so that a slider step decides only once."""

    @cached_property
    def decision(self) -> Decision:
        return state.solved(Comparison, self.scenario).decision


def study_of(scenario: Scenario) -> Study:
    percents = state.form("swing", _SWINGS()).values()
    return _Study(scenario, {name: value / 100 for name, value in percents.items()})


def baseline_study(baseline: Comparison | None) -> Study | None:
    """Returns the baseline's study, or None if there is no baseline or it has no answer."""
    try:
        return study_of(baseline.scenario) if baseline else None
    except InputError:
        return None


def swing_sliders(scenario: Scenario) -> None:
    state.form("swing", _SWINGS())
    fold = st.sidebar.expander("How far each input may be off", key="fold-swing", on_change="rerun")
    if fold.open:
        with fold:
            for name in varied_inputs(scenario):
                number = replace(_SWING, label=scenario.number(name).label)
                apply = partial(state.edit, "swing", name)
                controls.slider(
                    f"swing-{name}", number, partial(controls.value_of, "swing", name), apply
                )


def pick_input(scenario: Scenario, axis: str, names: list[str]) -> str:
    axes = state.form("axes", Axes())
    chosen = getattr(axes, axis) if getattr(axes, axis) in names else names[0]
    options = {name: scenario.number(name).label for name in names}
    apply = partial(state.edit, "axes", axis)
    controls.select(f"axes-{axis}", axes.input(axis).label, options, chosen, apply)
    return str(chosen)
