"""The answer at the top of a page, the questions that must come before it, and what follows it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial

import streamlit as st

from pages.kit import controls, page, state
from pages.present import advice, doubt_text, markup, prices, protection_text
from pages.present.what_if import what_if
from pmcore import Scenario
from pmcore.scenario.inputs.protection import STAKES
from pmcore.scenario.kinds import KINDS
from pmcore.scenario.provenance import doubts, missing, stake_is_open, vouched_for
from pmcore.studies.comparison import Comparison
from pmcore.studies.standings import Standings

_QUESTIONS = {
    "pf_interval": (
        "How long before a failure does it give warning?",
        "The interval between checks rests on that. If it gives no warning, checks cannot help.",
    ),
    "check_cost": ("What does one check cost?", "If it were free, you would check all the time."),
    "preventive_cost": (
        "What does a planned job cost?",
        "If it were free, you would do one all the time.",
    ),
    "downtime_cost": (
        "What does each hour cost for which it is dead and nobody knows?",
        "Tests pay only by shortening that time. For a protective device, take the loss if it is "
        "dead when needed, times how often a year it is needed, over 8,760.",
    ),
    "must_work": (
        "What share of the time must it work?",
        "Type it as a percentage, such as 98 %. An insurer, a standard or your own rules set it.",
    ),
    "demand_years": (
        "How often is it called on?",
        "Give the years between real demands, such as fires or overpressures. Tests do not count.",
    ),
    "tolerated_years": (
        "How rarely may it be dead when it is needed?",
        "Give the years between such events that you can tolerate, such as 1,000.",
    ),
}


@dataclass
class _LastLife:
    asset: tuple[str, str] = ("", "")
    failures: int | None = None


def _say_if_typed_over(s: Scenario) -> None:
    """Says once that the asset's life has lost its doubt, by whichever control it was changed."""
    if state.visit().page.preview:
        return
    last, asset = state.memory(_LastLife), (state.visit().open_key, s.name)
    if last.asset == asset and last.failures is not None and s.failures_seen is None:
        # A toast outlasts the next step of a slider, and does not push the answer down.
        st.toast(doubt_text.dropped(last.failures), duration="long")
    last.asset, last.failures = asset, s.failures_seen


def present(kind: str | None = None) -> tuple[Scenario, Comparison | None]:
    """Returns the validated scenario and the baseline, both under `kind` if it is given."""
    scenario, pinned = state.scenario_as(kind), state.visit().baseline_in_use
    scenario.check()
    _say_if_typed_over(scenario)
    if not pinned:
        return scenario, None
    return scenario, state.solved(Comparison, pinned.viewed_as(kind or pinned.kind))


def _solved(s: Scenario) -> Comparison:
    return state.solved(Comparison, s)


def give(name: str, value: float) -> None:
    state.store(state.SCENARIO, vouched_for(state.scenario().edited(name, value), [name]))


def _offer_stakes() -> None:
    with st.container(horizontal=True):
        for stake, words in STAKES.items():
            if stake != "unsaid":
                controls.button(words, state.edit, state.SCENARIO, "stake", stake)


def asks_first(s: Scenario, with_figures: bool = False) -> bool:
    """Asks for what the advice cannot do without. Returns whether it asked.

    A page that passes `with_figures` leaves it to `headline` to ask what is at stake, so that
    today's figures can stand beside that question.
    """
    names = missing(s)
    if stake_is_open(s) and (names or (not with_figures and _solved(s).decision.basis == "stake")):
        page.answer(*protection_text.STAKE_QUESTION, [], s.name)
        _offer_stakes()
        return True
    if not names:
        return False
    name = names[0]
    page.answer(*_QUESTIONS[name], [], s.name)
    # A target says nothing of whether an example's other values are the user's own.
    apply = partial(state.edit, state.SCENARIO) if name in s.target_inputs else give
    controls.blank_box(f"asked-{name}", s.number(name), partial(apply, name))
    return True


def headline(comparison: Comparison, baseline: Comparison | None, subject: str) -> None:
    figures = advice.key_figures(comparison, baseline)
    action, why = advice.recommendation(comparison)
    asks = comparison.decision.basis == "stake"
    out_of_reach = comparison.scenario.target_inputs and comparison.decision.action == "cannot"
    unsure = comparison.decision.action == "unsure"
    compared = baseline and not (asks or out_of_reach or unsure)
    if baseline and compared and (holds := advice.old_plan_holds(baseline, comparison)):
        why = f"{holds} {doubt_text.how_sure(comparison.scenario, comparison.decision)}".strip()
    page.answer(action, why, figures, subject, advice.notes(comparison))
    if asks:
        _offer_stakes()


def confirm_leftovers(s: Scenario, even_an_example: bool = False) -> None:
    found = doubts(s, even_an_example)
    if names := found.assumed + found.inherited:
        controls.button(
            "The assumed values are right"
            if found.assumed
            else "The example's values are right for mine",
            lambda: state.store(state.SCENARIO, vouched_for(state.scenario(), names)),
            help="Otherwise, change them in the sidebar.",
        )


def _as_practised(kind: str) -> None:
    state.store(state.SCENARIO, replace(state.scenario().viewed_as(kind), today_kind="same"))


def follow_up(s: Scenario, baseline: Comparison | None, own_inputs: Sequence[str] = ()) -> None:
    """Shows, below the main chart, the changed inputs and buttons that settle the notes."""
    if KINDS[s.kind].hides_failures:
        page.say(protection_text.NO_SIL, "faint")
    if baseline:
        then = baseline.scenario
        named = [("Baseline", then), ("On screen", s)]
        outcome = prices.cheapest_of(Standings(named, _solved)) if what_if(then, s) else ""
        st.html(markup.what_if(what_if(then, s, also=own_inputs), outcome))
    elsewhere = s.kind != state.scenario().kind
    if not (elsewhere or not s.suits_today or any(doubts(s)[:2])):
        return
    with st.container(horizontal=True):
        confirm_leftovers(s)
        if not s.suits_today:
            controls.button(f"Today's practice is '{KINDS[s.kind].label}'", _as_practised, s.kind)
        elif elsewhere:
            own = f"Other pages show '{KINDS[state.scenario().kind].label}'."
            controls.button(
                "Use this kind everywhere", state.edit, state.SCENARIO, "kind", s.kind, help=own
            )
