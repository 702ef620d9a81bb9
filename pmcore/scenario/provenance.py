"""Which of a scenario's inputs are not yet the user's own."""

import math
from collections.abc import Container
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from pmcore.forms import Number
from pmcore.scenario.examples import EXAMPLES
from pmcore.scenario.kinds import GOALS, KINDS
from pmcore.scenario.model import Scenario

_NUMBERS = [
    name
    for name, declared in Scenario.declared().items()
    if isinstance(declared, Number) and name not in Scenario.added() and name != "success"
]


class Doubts(NamedTuple):
    assumed: list[str]
    inherited: list[str]
    example: str
    """The name of the example from which those were inherited."""


def is_example(s: Scenario) -> bool:
    return s.origin == "example" and any(s.name == each.name for each in EXAMPLES.values())


def _shared(s: Scenario, example: Scenario) -> list[str]:
    """The inputs that still have the example's values, even if converted to another unit."""
    converted = example if example.unit == s.unit else example.in_unit(s.unit)
    return [
        name
        for name in _NUMBERS
        if getattr(s, name)
        and math.isclose(getattr(s, name), getattr(converted, name), rel_tol=1e-6)
    ]


def _may_come_from(s: Scenario, example: Scenario) -> bool:
    """Whether a renamed asset has more of an example's own values than coincidence explains.

    Any asset may come from the gearbox, whose values stand wherever none was given.
    """
    gearbox = EXAMPLES["gearbox"]
    own = (n for n in _shared(s, example) if getattr(example, n) != getattr(gearbox, n))
    return example is gearbox or len(list(own)) > 1


def _inherited(s: Scenario) -> tuple[list[str], str]:
    if s.origin == "own":
        return [], ""
    candidates = [each for each in EXAMPLES.values() if each.name == s.name] or [
        each for each in EXAMPLES.values() if _may_come_from(s, each)
    ]
    return max(
        ((_shared(s, each), each.name) for each in candidates), key=lambda pair: len(pair[0])
    )


def bearing_inputs(s: Scenario) -> list[str]:
    """The inputs that the answer and its saving rest on."""
    timed = (
        s.unit == "hours"
        or KINDS[s.kind].hides_failures
        or s.corrective_hours
        or s.preventive_hours
    )
    use = [name for name in s.use_inputs if name != "hours_per_year" or timed]
    names = [*s.life_inputs, *s.job_inputs, *s.todays_job_inputs, *GOALS[s.usable_goal].inputs]
    return list(dict.fromkeys([*names, *s.target_inputs, *s.today_inputs, *use]))


def doubts(s: Scenario, even_an_example: bool = False) -> Doubts:
    """The inputs that were assumed, or that are left over from an example.

    An example under its own name has no leftovers, unless `even_an_example` is set.

    >>> doubts(Scenario(name="My pump", mean_life=900, wear_out=3)).inherited[:2]
    ['preventive_cost', 'preventive_hours']
    """
    inherited, example = _inherited(s) if even_an_example or not is_example(s) else ([], "")
    assumed = s.assumed.split()
    if "common_cause" in s.job_inputs and not s.is_confirmed("common_cause"):
        assumed.append("common_cause")
    if not (inherited or assumed):
        return Doubts([], [], "")
    bearing = bearing_inputs(s)
    return Doubts(
        [name for name in bearing if name in assumed],
        [name for name in bearing if name in inherited and name not in assumed],
        example,
    )


def missing(s: Scenario) -> list[str]:
    """Inputs that were never given, and without which the advice would be nonsense."""
    kind = KINDS[s.kind]
    prices = ["preventive_cost" if kind.needs_wear_out else "check_cost"]
    if kind.hides_failures:
        prices.append("downtime_cost")
    if s.target_inputs:
        # The target sets the interval, so the prices are optional.
        return [name for name in s.target_inputs if name in s.assumed.split()]
    needed = ["pf_interval", *(name for name in prices if not np.any(getattr(s, name)))]
    return [name for name in needed if name in s.job_inputs and name in s.assumed.split()]


def vouched_for(s: Scenario, names: Container[str]) -> Scenario:
    """The scenario with these inputs as the user's own. Other leftovers become assumed."""
    own = replace(s, origin="own").assuming(_inherited(s)[0]).given(names)
    return own.confirming(["common_cause"]) if "common_cause" in names else own


def stake_is_open(s: Scenario) -> bool:
    """Whether a hidden failure has neither a target, nor the word that only money is at stake."""
    return KINDS[s.kind].hides_failures and s.stake == "unsaid"
