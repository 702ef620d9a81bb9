"""Tests for a hidden failure at uneven gaps, after Barlow, Hunter and Proschan."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy import linalg

from pmcore.arrays import Floats
from pmcore.criteria import Cost
from pmcore.economics import Economics, Performance
from pmcore.errors import NON_NEGATIVE, InputError
from pmcore.optimum import Optimum, optimise
from pmcore.planning.single import one_number, require_one
from pmcore.policies import Cycle, FailureFinding, InService, Policy
from pmcore.text import figure

MOST_CHECKS = 20_000
_WORTHWHILE_GAIN = 1e-5


@dataclass(frozen=True, repr=False)
class UnevenChecks:
    """A schedule of tests for a hidden failure, and how it performs in the long run."""

    times: Floats
    """The ages at the checks, counted from each repair. The last gap then repeats."""
    performance: Performance
    even: Optimum
    """The best even interval. Where that is never or continuous, there are no `times`."""

    def __repr__(self) -> str:
        first = "; ".join(figure(time) for time in self.times[:3])
        schedule = f"at ages {first}; ..." if first else "no schedule"
        return f"<UnevenChecks: {schedule}, cost rate {figure(self.performance.cost_rate)}>"

    def until(self, end: float) -> Floats:
        """The ages at the checks, with the last gap repeated until `end` is reached."""
        gap = np.diff(self.times[-2:], prepend=0)[-1]
        count = min(max(math.ceil((end - self.times[-1]) / gap), 0), MOST_CHECKS)
        return np.append(self.times, self.times[-1] + gap * np.arange(1, count + 1))


def _can_be_uneven(policy: Policy) -> bool:
    """Whether `uneven_checks` can work out a schedule for this policy."""
    return isinstance(policy, FailureFinding)


def carried(values: Floats, share: float) -> Floats:
    """A running sum in which each result is its value plus `share` times the previous result."""
    bands = np.stack([np.ones(len(values)), np.full(len(values), -share)])
    return np.asarray(linalg.solve_banded((1, 0), bands, values, check_finite=False))


class _Scored(NamedTuple):
    cycle: Cycle
    unfinished: Floats
    """The chance of reaching each check, with the repeats of the last one added to it."""


def _score(policy: FailureFinding, gaps: Floats) -> _Scored:
    life, found = policy.life, policy.detection
    survival = life.survival(np.cumsum(gaps))
    unfinished = carried(np.append(1.0, found * survival[:-1]), 1 - found)
    unfinished[-1] /= found
    hidden = max(gaps @ unfinished - life.mean, 0.0)
    needless = policy.false_alarm * survival.sum()
    return _Scored(
        Cycle(life.mean, hidden, unfinished.sum(), needless, 1.0, survival[0]), unfinished
    )


def _first_guess(policy: FailureFinding, even: float, longest: float) -> Floats:
    """The gaps by Keller's rule: the frequency of checks follows the square root of the hazard."""
    life = policy.life
    end = max(float(part.quantile(1 - 1e-9)) for part in life.parts)
    ages = np.minimum(end, float(life.quantile(1 - 1e-9))) * np.linspace(0, 1, 2001) ** 2
    hazard = np.diff(life.cumulative_hazard(ages)) / np.diff(ages)
    density = np.maximum(np.sqrt(hazard * life.mean) / even, 1 / min(longest, 50 * even))
    counts = np.append(0, np.cumsum(density * np.diff(ages)))
    if counts[-1] > MOST_CHECKS:
        raise InputError(f"That would be over {MOST_CHECKS:,} checks in a life. Space them evenly.")
    gaps = np.diff(np.interp(np.arange(math.floor(counts[-1]) + 1), counts, ages))
    return np.append(gaps, [min(even, *gaps[-1:], longest)] * 3)


def _polished(policy: FailureFinding, economics: Economics, gaps: Floats, longest: float) -> Floats:
    from scipy.optimize import minimize

    start, e, found = _score(policy, gaps), economics, policy.detection
    # Scaled so that late checks, which few parts reach, move as readily as early ones.
    scale = np.sqrt(np.maximum(start.unfinished, 1e-4) / start.cycle.checks)
    unit = e.cost_rate(start.cycle._replace(failures=0.0)) or 1.0

    def cost_and_slopes(steps: Floats) -> tuple[float, Floats]:
        tried = gaps * np.exp(steps / scale)
        cycle, unfinished = _score(policy, tried)
        rate = e.cost_rate(cycle)
        per_time = e.downtime_cost - rate
        per_check = e.check_cost + per_time * e.check_duration + per_time * tried
        per_check[-1] /= found
        by_survival = np.append(found * carried(per_check[::-1], 1 - found)[::-1][1:], 0.0)
        by_survival += policy.false_alarm * (e.preventive_cost + per_time * e.preventive_duration)
        by_age = -by_survival * policy.life.density(np.cumsum(tried))
        by_gap = per_time * unfinished + np.cumsum(by_age[::-1])[::-1]
        return rate / unit, by_gap * tried / scale / (cycle.uptime + e.downtime(cycle)) / unit

    # A late gap may shrink but little, so that the checks still outlast the life.
    least = np.where(start.unfinished > 1e-4, -2.0, -0.05)
    bounds = np.stack([least, np.clip(np.log(longest / gaps), 0, 2)], axis=1) * scale[:, None]
    options = {"maxiter": 60, "ftol": 1e-11, "gtol": 1e-7}
    best = minimize(cost_and_slopes, 0 * gaps, jac=True, bounds=bounds, options=options)
    polished: Floats = gaps * np.exp(best.x / scale)
    return polished


def uneven_checks(policy: FailureFinding, economics: Economics, longest: float = 0) -> UnevenChecks:
    """Find the cheapest ages at which to test for a hidden failure, with gaps that may differ.

    Parameters
    ----------
    policy : FailureFinding
        The policy for one asset. None of its parameters may be an array.
    economics : Economics
        The costs and durations of the tests and repairs, and the cost of downtime.
    longest : float, optional
        The longest gap that is allowed. The default of 0 sets no limit.

    Returns
    -------
    UnevenChecks
        The `times` of the tests, their `performance`, and the best `even` interval to compare.

    Examples
    --------
    >>> import pmcore as pm
    >>> prices = pm.Economics(check_cost=20, downtime_cost=1)
    >>> plan = pm.uneven_checks(pm.FailureFinding(pm.Weibull(3, 1000)), prices)
    >>> plan
    <UnevenChecks: at ages 588; 781; 929; ..., cost rate 0.162>
    >>> plan.times[:3].round().tolist(), round(plan.performance.cost_rate, 4)
    ([588.0, 781.0, 929.0], 0.1619)
    """
    require_one("uneven_checks", policy, FailureFinding)
    require_one("uneven_checks", economics, Economics)
    longest = one_number("The longest gap", longest, NON_NEGATIVE)
    limited = InService(policy, 1e30 * longest, longest) if longest else policy
    even = optimise(limited, economics, Cost())
    if not 0 < even.interval < math.inf:
        return UnevenChecks(np.empty(0), even.performance, even)
    free = optimise(policy, economics, Cost()).interval if longest else even.interval
    longest = longest or math.inf
    gaps = _first_guess(policy, free if free < math.inf else even.interval, longest)
    count, gaps = len(gaps), _polished(policy, economics, gaps, longest)
    # However the gaps moved, the last repeats until no part is left.
    short = float(policy.life.quantile(1 - 1e-9)) - gaps.sum()
    gaps = np.append(gaps, [gaps[-1]] * min(max(math.ceil(short / gaps[-1]), 0), MOST_CHECKS))
    performance = economics.performance(_score(policy, gaps).cycle)
    if performance.cost_rate > even.performance.cost_rate * (1 - _WORTHWHILE_GAIN):
        return UnevenChecks(even.interval * np.arange(1.0, count + 1), even.performance, even)
    return UnevenChecks(np.cumsum(gaps), performance, even)
