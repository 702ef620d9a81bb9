"""The shared scenario's sliders."""

from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial

import streamlit as st

from pages.kit import controls, state
from pages.kit.binding import bound
from pages.kit.page import say
from pages.kit.state import SCENARIO
from pages.present.phrasing import describe_life
from pmcore import InputError, Scenario
from pmcore.lifetimes.families import FAMILIES
from pmcore.papers.rules import RULE_INPUTS
from pmcore.scenario.kinds import GOALS


@dataclass
class _LifeEntry:
    by_parameters: bool = False


def _parameter(name: str) -> float:
    return float(getattr(state.scenario().life, name))


def _caption() -> None:
    with suppress(InputError):
        say(describe_life(state.scenario().life, state.scenario().symbol), "faint")


def _set_parameter(name: str, value: float) -> None:
    scenario = state.scenario()
    state.store(SCENARIO, scenario.with_life(replace(scenario.life, **{name: value})))


def _life(view: Scenario) -> None:
    _life_sliders(view)
    if "family" in view.life_inputs:
        _caption()


def _life_sliders(view: Scenario) -> None:
    names = view.life_inputs
    if "family" not in names or view.family not in FAMILIES:
        controls.fields(SCENARIO, [name for name in names if name != "family"], view)
        return
    by_parameters = False
    with suppress(InputError):
        by_parameters = bool(view.life) and state.memory(_LifeEntry).by_parameters
        if by_parameters:
            for name, number in FAMILIES[view.family].parameters.items():
                read, apply = partial(_parameter, name), partial(_set_parameter, name)
                controls.slider(f"life-{name}", view.in_own_unit(number), read, apply)
    if not by_parameters:
        controls.fields(SCENARIO, names[1:], view)


def _distribution(view: Scenario) -> None:
    if "family" not in view.life_inputs:
        controls.folded("P-F distribution", SCENARIO, ["pf_family"], view)
        return
    fold = st.expander("Life distribution", key="fold-life", on_change="rerun")
    if fold.open:
        entry = state.memory(_LifeEntry)
        with fold:
            controls.fields(SCENARIO, ["family"], view)
            if view.family in FAMILIES:
                on, remember = entry.by_parameters, partial(setattr, entry, "by_parameters")
                st.toggle("Enter its own parameters", on, **bound("by-parameters", on, remember))


def scenario_sidebar(
    kind: str | None = None, *, life: bool = True, every_goal: bool = False
) -> None:
    """The sliders that matter, for the scenario's own kind of maintenance or for `kind`."""
    view = state.scenario_as(kind)
    own_inputs = view.goal_inputs if every_goal else GOALS[view.goal].inputs
    with st.sidebar:
        controls.fields(SCENARIO, ["goal"] if kind else ["kind", "goal"], view)
        if life:
            state.visit().page.results.steered_by(partial(_life, view))
        jobs = [name for name in view.job_inputs if name != "pf_family"]
        today = ["today"] if view.today_plan == "interval" else []
        controls.fields(SCENARIO, [*jobs, *today, *own_inputs], view)
        if life or "family" not in view.life_inputs:
            _distribution(view)
        about = ["name", "unit", *view.use_inputs, "currency", "today_plan"]
        controls.folded("Name, units and today's practice", SCENARIO, about, view)
        controls.folded(
            "Floors on reliability and uptime",
            SCENARIO,
            ["min_reliability", "min_availability"],
            view,
        )
        if every_goal and view.kind in RULE_INPUTS:
            controls.folded("Published rules", SCENARIO, RULE_INPUTS[view.kind], view)
