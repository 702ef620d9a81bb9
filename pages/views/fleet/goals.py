"""The criterion by which the fleet is judged. Trying one out changes none of the user's assets."""

from collections import Counter
from dataclasses import dataclass, replace
from functools import partial

from pages.kit import controls, my_assets, page, state
from pmcore import Scenario
from pmcore.fleet._batches import SHARED_INPUTS
from pmcore.fleet.register import Register, with_shared_goals
from pmcore.forms import Choice, Form, ask
from pmcore.scenario.kinds import GOALS

KEY, OWN = "fleet", "own"
_USUAL, _DECLARED = Scenario(), Scenario.declared()
_GOAL = Choice(
    _DECLARED["goal"].label,
    {OWN: "Each asset's own"} | {key: goal.label for key, goal in GOALS.items()},
)


@dataclass(frozen=True, kw_only=True)
class Tried(Form):
    goal: str = ask(OWN, _GOAL)
    target: float = ask(_USUAL.target, _DECLARED["target"])
    breakdown_weight: float = ask(_USUAL.breakdown_weight, _DECLARED["breakdown_weight"])
    discount_percent: float = ask(_USUAL.discount_percent, _DECLARED["discount_percent"])


def follows_the_scenario() -> bool:
    """Whether the sliders are the other pages' too, as they are until the visitor has an asset."""
    return not my_assets.assets()


def tried() -> Scenario | None:
    """The goal and its inputs that are set for all rows. None while each row follows its own."""
    if follows_the_scenario():
        return state.scenario()
    form = state.form(KEY, Tried())
    return None if form.goal == OWN else _USUAL.having(form.values())


def commonest(register: Register) -> Scenario:
    """Stands for the goals of a list in which each row follows its own."""
    scenarios = [asset.scenario for asset in register.assets]
    goal = Counter(s.goal for s in scenarios).most_common(1)[0][0]
    like = next(s for s in scenarios if s.goal == goal)
    return _USUAL.having({name: getattr(like, name) for name in SHARED_INPUTS})


def open_to_sliders(register: Register) -> Register:
    """The list's register, with the goal and the inputs that a row never gave left to the fleet."""

    def not_given(s: Scenario) -> set[str]:
        idle = {"goal"} if s.discount_percent else {"goal", "discount_percent"}
        return idle | (set(SHARED_INPUTS) & set(s.assumed.split()))

    assets = [a._replace(gives=a.gives - not_given(a.scenario)) for a in register.assets]
    return replace(register, assets=assets)


def _give_to_all(shared: Scenario) -> None:
    my_assets.take_in_edits()
    assets = my_assets.assets()
    rows = open_to_sliders(assets.as_register()).assets
    changes = {
        entry.key: replace(entry, scenario=with_shared_goals(row, shared))
        for entry, row in zip(assets, rows, strict=True)
    }
    assets.apply(changes, f"Set the criterion of all assets to '{GOALS[shared.goal].label}'")
    my_assets.show_the_list_as_it_is()
    state.edit(KEY, "goal", OWN)


def sliders(mine: bool) -> list[str]:
    """Draws the goal and its sliders, and returns the names of those."""
    s, names = tried(), ["target", "breakdown_weight"]
    if s and (s.goal == "value" or s.discount_percent):
        names.append("discount_percent")
    if follows_the_scenario():
        controls.fields(state.SCENARIO, ["goal", *names])
        return names
    chosen = controls.value_of(KEY, "goal")
    options = {key: text for key, text in _GOAL.options.items() if key != "protection"}
    controls.select(f"{KEY}-goal", _GOAL.label, options, chosen, partial(state.edit, KEY, "goal"))
    if not s:
        return []
    controls.fields(KEY, names)
    if mine:
        page.say("This is tried on this page only. Each asset opens with its own.", "faint")
        controls.button("Set it for all my assets", lambda: _give_to_all(tried() or s))
    return names
