"""How sure a plan is, when the life that it rests on was fitted to a few failures."""

import math
from typing import NamedTuple

import numpy as np
from scipy import special

from pmcore.arrays import Values
from pmcore.scenario import Scenario
from pmcore.scenario.kinds import GOALS

SURE = 0.8
"""The chance from which the records are taken to tell."""
MIDDLE = (0.05, 0.95)
"""The shares between which a 90 % range lies."""
_CLOSE, _CLOSE_IF_IDLE = 0.05, 0.02
"""Today's practice will do within this share of the best. Doing nothing must be closer."""
_MOST_TIMES = 20


class Certainty(NamedTuple):
    chance_better: float
    """That the best-fit plan does better than today's practice."""
    saving_range: tuple[float, float]


def _loss(lives: Scenario, goal: str, interval: Values) -> Values:
    """The goal's loss for each life, or the cost where the goal is only met or missed."""
    graded = goal if goal in lives.goals and GOALS[goal].graded else "cost"
    criterion = GOALS[graded].criterion(lives)
    return criterion.loss_at(lives.served, lives.economics, np.asarray(lives.reached(interval)))


def certainty(s: Scenario, plan: float) -> Certainty:
    """How the plan's interval does against today's practice, over all the likely lives."""
    lives, goal = s.likely_lives, s.usable_goal
    today = s.viewed_as(s.practised).likely_lives
    with np.errstate(invalid="ignore"):
        savings = today.cost_today - lives.yearly(lives.scored(plan)).cost
    gains = savings
    if goal != "cost" and goal in today.goals:
        gains = _loss(today, goal, s.today_interval) - _loss(lives, goal, plan)
    low, high = np.quantile(savings, MIDDLE, method="inverted_cdf")
    return Certainty(float(np.mean(gains > 0)), (float(low), float(high)))


def chance_of_beating(
    s: Scenario, goal: str, plan: tuple[str, float], other: tuple[str, float]
) -> float:
    """The share of the likely lives for which a plan does better than another.

    Each plan is a kind of maintenance and its interval.
    """
    ours, theirs = (_loss(s.viewed_as(kind).likely_lives, goal, at) for kind, at in (plan, other))
    return float(np.mean(ours < theirs))


def chance_today_will_do(s: Scenario) -> float:
    """The share of the likely lives for which no interval is clearly better than today's."""
    lives, goal = s.likely_lives, s.usable_goal
    around = s.policy.clock.mean * np.geomspace(0.02, 2.5, 15)
    tried = np.append(np.minimum(around, s.served.limits.longest), np.inf)
    tried = tried[np.asarray(s.allows(tried))]
    if not len(tried):
        return 1.0
    best = _loss(lives, goal, tried[:, None]).min(axis=0)
    today = _loss(s.viewed_as(s.practised).likely_lives, goal, s.today_interval)
    close = _CLOSE_IF_IDLE if np.isinf(s.reached(s.today_interval)) else _CLOSE
    return float(np.mean(today <= best * (1 + close)))


def failures_to_settle(failures: int, chance: float) -> float:
    """About how many more failures would make it sure, if they bear out the present ones.

    The evidence grows as the root of the number of failures. Infinite if it leans neither way.
    """
    lean = abs(float(special.ndtri(np.clip(chance, 1e-6, 1 - 1e-6))))
    if lean * math.sqrt(_MOST_TIMES) < special.ndtri(SURE):
        return math.inf
    return max(math.ceil(max(failures, 1) * ((special.ndtri(SURE) / lean) ** 2 - 1)), 1)
