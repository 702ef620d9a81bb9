"""The life in the sidebar, in whichever way the visitor knows it."""

from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial

from pages.kit import controls, page, state
from pages.kit.state import SCENARIO
from pages.present.phrasing import describe_life, looks_typed
from pmcore import InputError, Scenario, weibull_through
from pmcore.lifetimes import Lifetime
from pmcore.lifetimes.families import FAMILIES
from pmcore.scenario.interview import ESTIMATED_SHARES, ESTIMATES, LIFE_WAYS, WEAR_OUT_IN_WORDS


@dataclass
class LifeEntry:
    way: str = ""
    """Empty until the visitor chooses. The life is then shown as it seems to have been typed."""


def _first_mode() -> Lifetime:
    return state.scenario().mode_lives[0]


def _put(life: Lifetime) -> None:
    state.store(SCENARIO, state.scenario().with_first_mode(life))


def _parameter(name: str) -> float:
    return float(getattr(_first_mode(), name))


def _set_parameter(name: str, value: float) -> None:
    _put(replace(_first_mode(), **{name: value}))


def _estimate(place: int) -> float:
    return float(_first_mode().quantile(ESTIMATED_SHARES[place]))


def _set_estimate(place: int, value: float) -> None:
    ages = [value if each == place else _estimate(each) for each in range(2)]
    _put(weibull_through(ages, ESTIMATED_SHARES))


def _was_estimated(view: Scenario) -> bool:
    """Whether the life came from two estimates. Only then are both ages round numbers."""
    return view.family == "weibull" and all(looks_typed(_estimate(place)) for place in range(2))


def _way(view: Scenario) -> str:
    """Returns how the life is entered. The fallback, "words", suits even an invalid life."""
    with suppress(InputError):
        if "family" in view.life_inputs and view.family in FAMILIES and view.life:
            return state.memory(LifeEntry).way or ("estimates" if _was_estimated(view) else "words")
    return "words"


def sliders(view: Scenario) -> None:
    way, folded = _way(view), ("family", *view._warning_inputs)
    names = [name for name in view.life_inputs if name not in folded]
    if way == "estimates":
        for place, (name, number) in enumerate(ESTIMATES.items()):
            read, apply = partial(_estimate, place), partial(_set_estimate, place)
            controls.slider(f"life-{name}", view.in_own_unit(number), read, apply)
    elif way == "weibull":
        for name, number in FAMILIES[view.family].parameters.items():
            read, apply = partial(_parameter, name), partial(_set_parameter, name)
            controls.slider(f"life-{name}", view.in_own_unit(number), read, apply)
    own = ("mean_life", "wear_out") if way != "words" else ()
    controls.fields(SCENARIO, [name for name in names if name not in own], view)
    if "family" in view.life_inputs:
        with suppress(InputError):
            page.say(describe_life(state.scenario().life, view.symbol), "faint")


def _choose_way(way: str) -> None:
    if way == "records":
        state.go_to("your-data")
    else:
        state.memory(LifeEntry).way = way


def choices(view: Scenario) -> None:
    """How the life is given, its distribution, and its ways of failing."""
    if "family" in view.life_inputs:
        way, ways = _way(view), LIFE_WAYS | {"weibull": "The distribution's own parameters"}
        controls.select("life-way", "Give the life as", ways, way, _choose_way)
        if way == "words" and "wear_out" in view.life_inputs:
            apply = partial(state.edit, SCENARIO, "wear_out")
            controls.select("life-words", "It fails", WEAR_OUT_IN_WORDS, view.wear_out, apply)
        names = [name for name, _, _ in view.mode_fields] if view.modes != "1" else []
        controls.fields(SCENARIO, ["family", "modes", *names], view)
    controls.fields(SCENARIO, view._warning_inputs, view)
    if "pf_family" in view.job_inputs:
        controls.fields(SCENARIO, ["pf_family"], view)
