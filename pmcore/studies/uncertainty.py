"""How sure a fit is, carried through to the decision.

Lives are drawn in proportion to their likelihood, with flat priors on the logarithms of scale and
shape. For Weibull and lognormal lives those priors make the ranges near confidence intervals.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import ClassVar

import numpy as np

from pmcore.arrays import Floats, Values
from pmcore.criteria import Cost, Criterion
from pmcore.economics import Economics, cycle_at
from pmcore.fitting.fits import Fit
from pmcore.fitting.likelihood import height
from pmcore.lifetimes import Lifetime, Normal
from pmcore.optimum import optimise
from pmcore.policies import Cycle, Policy
from pmcore.scenario import Scenario
from pmcore.scenario.kinds import KINDS
from pmcore.studies.tabulated import tabulated

DRAWS = 400
LEVEL = 0.9
# With this many failures the likelihood is Gaussian in these coordinates, near enough.
_MANY_FAILURES = 500
_SWEEPS = 40


def draw_lives(fit: Fit, draws: int = DRAWS, seed: int = 1) -> Lifetime:
    """Lives that the records could well have come from, as one life with array parameters."""
    likelihood, coordinates, peak, covariance = fit.peak
    rng = np.random.default_rng(seed)
    offsets = rng.standard_normal((draws, len(peak))) @ np.linalg.cholesky(covariance).T
    points = np.where(coordinates.inside(peak + offsets)[:, None], peak + offsets, peak)

    def log_weight(at: Floats) -> Values:
        values = height(likelihood, coordinates, at)
        # A normal's centre may well be near zero, where a flat prior on its log would pile up.
        return values - np.logaddexp(0, -at[:, 1]) if isinstance(fit.life, Normal) else values

    if fit.failures < _MANY_FAILURES:
        weights = log_weight(points)
        hopeless = ~(weights > weights.max() - 12)
        points[hopeless] = peak + offsets[hopeless] / 100
        weights = log_weight(points)
        halves = np.array_split(np.arange(draws), 2)
        # Differential-evolution Metropolis: each half steps along differences within the other.
        for moving, guides in [halves, halves[::-1]] * _SWEEPS:
            a, b = points[rng.choice(guides, (2, len(moving)))]
            tried = points[moving] + rng.uniform(0.2, 1.4, (len(moving), 1)) * (a - b)
            new = log_weight(tried)
            taken = new > weights[moving] - rng.exponential(size=len(moving))
            points[moving[taken]], weights[moving[taken]] = tried[taken], new[taken]
    return coordinates.life_at(points).rescaled(likelihood.unit)


def middle_range(values: Values) -> Values:
    """The ends of the middle 90 % along the last axis. Either may be infinite."""
    tail = (1 - LEVEL) / 2
    return np.quantile(values, [tail, 1 - tail], axis=-1, method="inverted_cdf")


@dataclass(frozen=True)
class _ExpectedCost(Criterion):
    """The cost rate averaged over many equally likely policies, whatever cycle is offered."""

    mean_cost: Callable[[Values], Values]
    costly: ClassVar = True

    def loss(self, interval: Values, cycle: Cycle, economics: Economics) -> Values:
        return self.mean_cost(np.asarray(interval))


def drawn_policy(scenario: Scenario, lives: Lifetime) -> Policy:
    return tabulated(KINDS[scenario.kind].policy(scenario, lives))


class Decision:
    """A scenario's decision when its life is known only as well as the records tell."""

    def __init__(
        self, scenario: Scenario, fitted: Lifetime, lives: Lifetime, prepared: Policy | None = None
    ) -> None:
        """Pass `drawn_policy(scenario, lives)` as `prepared` to reuse it when prices change."""
        self.scenario = s = replace(scenario, goal=scenario.usable_goal).with_life(fitted)
        self._lives = lives
        self._policies = replace(s.served, policy=prepared or KINDS[s.kind].policy(s, lives))
        self.best = s.advice()

    @cached_property
    def intervals(self) -> Floats:
        s = self.scenario
        return np.asarray(optimise(self._policies, s.economics, s.criterion(s.goal)).interval)

    def _costs(self, policies: Policy, intervals: Values) -> Values:
        s = self.scenario
        cycle = cycle_at(policies, np.asarray(s.reached(np.asarray(intervals)))[..., None])
        return s.a_year(s.economics.cost_rate(cycle))

    def costs(self, intervals: Values) -> Values:
        """The yearly cost of each interval under each drawn life, the lives along the last axis."""
        return self._costs(self._policies, intervals)

    @property
    def interval_range(self) -> Floats:
        return np.asarray(middle_range(self.intervals))

    @property
    def saving_range(self) -> Floats:
        """The 90 % range of the yearly saving from moving to the fitted life's best interval."""
        s, practice = self.scenario, self._policies
        if not s.suits_today or not self.best.interval > 0:
            return np.full(2, np.nan)
        if s.practised != s.kind:
            practice = replace(practice, policy=KINDS[s.practised].policy(s, self._lives))
        saving = self._costs(practice, s.today_interval) - self.costs(self.best.interval)
        return np.asarray(middle_range(saving))

    @cached_property
    def chance_it_pays(self) -> float:
        """The chance that some interval costs less than no maintenance."""
        cheapest = self.intervals
        if self.scenario.criterion(self.scenario.goal) != Cost():
            cheapest = optimise(self._policies, self.scenario.economics, Cost()).interval
        return float(np.mean(cheapest < np.inf))

    @cached_property
    def least_expected_cost(self) -> float:
        """The interval that is cheapest on average over the drawn lives."""
        criterion = _ExpectedCost(lambda intervals: self.costs(intervals).mean(axis=-1))
        return float(optimise(self.scenario.served, self.scenario.economics, criterion).interval)
