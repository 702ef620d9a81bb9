"""The risk that units run while they wait, with or without a job today.

Risks are held as hazards, -ln(1 - risk), which add up over the units.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from pmcore.arrays import Floats
from pmcore.lifetimes import Weibull
from pmcore.planning._set_state import SetState
from pmcore.planning._start import Start
from pmcore.planning._transition import last_clean, past_checks, unfound, unseen
from pmcore.planning.timelines import (
    AgeTimeline,
    BlockTimeline,
    ConditionTimeline,
    DefectTimeline,
    HiddenTimeline,
    MinimalTimeline,
    Timeline,
    _entry_for,
    _SetTimeline,
)
from pmcore.planning.units import Units

Hazards = Callable[[Floats], Floats]
"""A function from waits to cumulative hazards. Both have a row for each age."""
_CERTAIN = 1e200
"""A greater hazard says no more, and would overflow when the units are added up."""
_MOST_AGES = 12
_MOST_AGES_FOR_ALL_LIVES = 24


def _hazard_of(survival: Floats) -> Floats:
    return np.asarray(-np.log(np.clip(survival, 1e-300, 1)))


def _replaced(timeline: Timeline[Any], _: Start, ages: Floats, done: bool) -> Hazards:
    hazard, works = timeline.policy.life.cumulative_hazard, timeline.policy.success
    now = hazard(ages)

    def hazards(waits: Floats) -> Floats:
        left = np.asarray(hazard(ages + waits) - now)
        if not done:
            return left
        return _hazard_of(works * np.exp(-hazard(waits)) + (1 - works) * np.exp(-left))

    return hazards


def _overhauled(timeline: Timeline[Any], _: Start, ages: Floats, done: bool) -> Hazards:
    hazard = timeline.policy.life.cumulative_hazard
    ages = ages * (1 - timeline.policy.restoration) if done else ages
    return lambda waits: hazard(ages + waits) - hazard(ages)


def _inspected(timeline: Timeline[Any], start: Start, ages: Floats, done: bool) -> Hazards:
    policy, (before, chances) = timeline.policy, last_clean(timeline, start)
    lost, since = policy.delay.lost_time, ages[..., None] + before
    found = policy.detection if done else 0

    def hazards(waits: Floats) -> Floats:
        left = (lost(since + waits[..., None]) - lost(since)) @ chances
        return np.asarray(policy.defect_rate * (found * lost(waits) + (1 - found) * left))

    return hazards


def _tested(timeline: Timeline[Any], start: Start, ages: Floats, done: bool) -> Hazards:
    """The hazard of being dead at the end of the wait, which builds up from the last test."""
    survival, now = timeline.policy.life.survival, unfound(timeline, start, ages)
    repaired = timeline.policy.detection * (now - survival(ages)) if done else 0
    return lambda waits: _hazard_of((survival(ages + waits) + repaired * survival(waits)) / now)


def _tested_together(timeline: Timeline[Any], start: Start, ages: Floats, done: bool) -> Hazards:
    """The hazard that the set is dead at the end of the wait, after today's practice so far."""
    state = SetState(timeline.policy, start.practice)
    return lambda waits: _hazard_of(1 - state.dead(ages + waits, ages if done else None))


def _watched(timeline: Timeline[Any], start: Start, ages: Floats, done: bool) -> Hazards:
    life = timeline.policy.life
    edges = max(life.oldest, ages.max()) * np.linspace(0, 1, 201) ** 3
    curves = []
    for age in ages.ravel():
        left = unseen(timeline, np.append(past_checks(start, age), age), age + edges)[-2:]
        left /= max(left[0].sum(), 1e-300)
        renewed = (1 - left[1].sum()) * life.failed_by(edges) if done else 0
        curves.append(np.append(0, np.cumsum(left[int(done)])) + renewed)
    return lambda waits: _hazard_of(
        1 - np.array([np.interp(w, edges, c) for w, c in zip(waits, curves, strict=True)])
    )


def _by_its_timeline(timeline: Timeline[Any], _: Start, ages: Floats, done: bool) -> Hazards:
    ages = 0 * ages if done else ages
    return lambda waits: _hazard_of(
        1 - np.array([timeline.risk(a, w) for a, w in zip(ages.ravel(), waits, strict=True)])
    )


_HAZARDS: dict[type[Timeline[Any]], Callable[[Timeline[Any], Start, Floats, bool], Hazards]] = {
    AgeTimeline: _replaced,
    BlockTimeline: _replaced,
    MinimalTimeline: _overhauled,
    DefectTimeline: _inspected,
    HiddenTimeline: _tested,
    _SetTimeline: _tested_together,
    ConditionTimeline: _watched,
}


class Exposure:
    """The risk of units that are left alone from today. If `done`, each first has its job today."""

    def __init__(
        self, timeline: Timeline[Any], start: Start, units: Units, done: bool = False
    ) -> None:
        build = _entry_for(_HAZARDS, timeline) or _by_its_timeline
        costly = build in (_inspected, _tested_together, _watched, _by_its_timeline)
        ages, self._counts = units._at_most(_MOST_AGES) if costly else units
        self._repeats = timeline._risk_survives_repair
        self._life_left = start.span - ages[:, None]
        self._hazards = build(timeline, start, ages[:, None], done)

    def _each(self, waits: Any) -> Floats:
        return np.clip(self._hazards(np.minimum(np.ravel(waits), self._life_left)), 0, _CERTAIN)

    def _mean(self, values: Floats) -> Floats:
        """The mean over the lives that the units may have, of which there is only one here."""
        return values

    def risk(self, waits: Any) -> Floats:
        """The chance that at least one unit fails."""
        risks = -np.expm1(-self._counts @ self._each(waits))
        return np.reshape(self._mean(risks), np.shape(waits))

    def risk_with(self, others: "Exposure", wait: float) -> float:
        """The chance that at least one fails, of these units and others with the same life."""
        hazard = self._counts @ self._each(wait) + others._counts @ others._each(wait)
        return float(self._mean(-np.expm1(-hazard))[0])

    def worst_risk(self, waits: Any) -> Floats:
        """The chance that the unit most at risk fails."""
        return np.reshape(self._mean(-np.expm1(-self._each(waits))).max(axis=0), np.shape(waits))

    def expected(self, wait: float) -> float:
        """The expected number of units that fail, or of breakdowns if a repair leaves the risk as
        it was.
        """
        hazards = self._each(wait)[..., 0]
        return float(self._counts @ self._mean(hazards if self._repeats else -np.expm1(-hazards)))


class LikelyExposure(Exposure):
    """The risk of units that all share one of several lives.

    Each of the `exposures` is for one life, or for an array of lives along a first axis.
    """

    def __init__(self, exposures: Sequence[Exposure], chances: Floats) -> None:
        self._exposures, self._chances = exposures, chances
        self._counts, self._repeats = exposures[0]._counts, exposures[0]._repeats

    def _each(self, waits: Any) -> Floats:
        shape = (-1, len(self._counts), np.size(waits))
        return np.concatenate([each._each(waits).reshape(shape) for each in self._exposures])

    def _mean(self, values: Floats) -> Floats:
        return np.tensordot(self._chances, values, 1)


def over_all_lives(
    timeline: Timeline[Any], start: Start, units: Units, done: bool, lives: Weibull, chances: Floats
) -> Exposure | None:
    """The exposure over every one of the lives. None for a policy that must take them singly."""
    if _entry_for(_HAZARDS, timeline) not in (_replaced, _overhauled):
        return None
    possible = chances > 0
    shapes, scales = (np.asarray(each)[possible, None, None] for each in (lives.shape, lives.scale))
    timeline = replace(timeline, policy=replace(timeline.policy, life=Weibull(shapes, scales)))
    exposure = Exposure(timeline, start, units._at_most(_MOST_AGES_FOR_ALL_LIVES), done)
    return LikelyExposure([exposure], chances[possible])
