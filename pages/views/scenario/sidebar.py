"""The shared scenario's sliders."""

from collections.abc import Sequence
from functools import partial

import streamlit as st

from pages.kit import controls, state
from pages.kit.state import SCENARIO
from pages.views.scenario import life_inputs
from pmcore.scenario.kinds import GOALS, KINDS

_LIMITS = ("longest", "service_life", "min_reliability", "min_availability")
_OF_A_SET = ("installed", "needed", "common_cause")


def scenario_sidebar(
    kind: str | None = None,
    *,
    life: bool = True,
    every_goal: bool = False,
    apart: Sequence[str] = (),
) -> None:
    """Draws the sliders that matter for `kind`, or for the scenario's own kind of maintenance.

    The inputs named in `apart` are left out, because the page draws them elsewhere.
    """
    view = state.scenario_as(kind)
    own_inputs = view.goal_inputs if every_goal else GOALS[view.usable_goal].inputs
    adopted = ["schedule"] if view.schedule != "best" else []
    names = [*view.job_inputs, *view.todays_job_inputs, *view.today_inputs[1:], *own_inputs]
    # A warning time or a target that was never given has no value to show.
    never_given = {"pf_interval", *view.target_inputs} & set(view.assumed.split())
    left_out = {"pf_family", *_OF_A_SET, *apart, *never_given}
    stake = ["stake", *view.target_inputs] if KINDS[view.kind].hides_failures else []
    # Without prices the target decides, whichever criterion was chosen.
    deciding = view.having({"goal": view.usable_goal}) if view.target_inputs else view
    with st.sidebar:
        controls.fields(SCENARIO, ["goal"] if kind else ["kind", *adopted, "goal"], deciding)
        controls.fields(SCENARIO, [name for name in stake if name not in left_out], view)
        if life:
            state.visit().page.results.steered_by(partial(life_inputs.sliders, view))
        controls.fields(SCENARIO, [n for n in dict.fromkeys(names) if n not in left_out], view)
        if of_a_set := [name for name in _OF_A_SET if name in view.job_inputs]:
            # These decide which other inputs matter, so a change redraws the sidebar too.
            draw = partial(controls.fields, SCENARIO, of_a_set, view, whole_page=True)
            controls.fold("Units installed and needed", draw)
        if life or "pf_family" in view.job_inputs:
            controls.fold("More about the life", partial(life_inputs.choices, view))
        about = [
            "name",
            "quantity",
            "unit",
            *view.use_inputs,
            "currency",
            "today_plan",
            "today_kind",
        ]
        about = [name for name in about if name not in apart]
        controls.folded("Name, number, units and today", SCENARIO, about, state.scenario())
        controls.folded("Limits and service life", SCENARIO, _LIMITS, view)
        if every_goal and (rule_inputs := view._rule_inputs):
            controls.folded("Published rules", SCENARIO, rule_inputs, view)
