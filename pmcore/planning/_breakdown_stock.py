"""The spares that cover breakdowns in the worst lead time of the years ahead."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from scipy import special

from pmcore.arrays import Floats
from pmcore.planning._ahead import Ahead
from pmcore.planning._likely import Case
from pmcore.planning._start import Start
from pmcore.planning.paths import _simulate, simulated_rows
from pmcore.planning.stock import Demand
from pmcore.planning.timelines import CHECKS, FAILURES, Timeline, _SetTimeline
from pmcore.planning.units import Units

_PATHS = 2048
_PATHS_A_LIFE = 512
_MOST_CYCLES = 40
_MOST_TESTS = 20_000


class WorstLeadTime(NamedTuple):
    begins: float
    """The wait from today until this lead time begins."""
    demand: Demand


def worst_lead_time(
    cases: Sequence[Case],
    aheads: Sequence[Ahead],
    start: Start,
    units: Units,
    horizon: float,
    lead: float,
) -> WorstLeadTime:
    """The lead time with the most breakdowns expected, over the lives that the units may have.

    Each case has its `Ahead`, which must reach as far as both spans.
    """
    if not lead:
        return WorstLeadTime(0.0, Demand(0.0, np.zeros(1), np.ones(1)))
    begins = np.linspace(0, max(horizon - lead, 0), 4000)
    times, chances = np.append(begins, begins + lead), np.array([case.chance for case in cases])
    # Hidden failures call for their parts all at once, at a test.
    hidden = cases[0].timeline._hides_failures
    totals = np.array([a.by(times)[FAILURES] if hidden else a.breakdowns_by(times) for a in aheads])
    by_case = totals[:, len(begins) :] - totals[:, : len(begins)] * (begins > 0)
    expected = chances @ by_case
    level = np.append(expected >= expected.max() * (1 - 1e-4), False)
    worst = int(np.argmax(level))
    if worst:
        # The middle of several that are level has no test on its very edge.
        worst += int(np.argmin(level[worst:])) // 2
    wait, paths = float(begins[worst]), _PATHS if len(cases) == 1 else _PATHS_A_LIFE

    def demand_of(timeline: Timeline[Any], ahead: Ahead, mean: float) -> Demand:
        if isinstance(timeline, _SetTimeline) and timeline.interval < math.inf and mean:
            before, after = ahead.by(wait + np.array([0, lead]))[CHECKS]
            tests = max(round((after - before * (worst > 0)) / timeline._units_visited), 1)
            return _demand_of_sets(timeline, tests, mean)
        return _demand(mean, _excess_variance(timeline, start, units, wait, lead, mean, paths))

    demands = [
        demand_of(case.timeline, ahead, max(float(mean), 0.0))
        for case, ahead, mean in zip(cases, aheads, by_case[:, worst], strict=True)
    ]
    return WorstLeadTime(wait, _one_of(demands, chances))


def _one_of(demands: Sequence[Demand], chances: Floats) -> Demand:
    """The demand that is one of these, with these chances."""
    if len(demands) == 1:
        return demands[0]
    stocks = np.unique(np.concatenate([each.stocks for each in demands]))
    covered = [np.interp(stocks, each.stocks, each.covered, 0, 1) for each in demands]
    mean = float(chances @ [each.mean for each in demands])
    return Demand(mean, stocks, np.minimum(chances @ covered, 1))


def _demand_of_sets(timeline: _SetTimeline, tests: int, mean: float) -> Demand:
    """The parts for so many tests of a set. A common cause takes several at once."""
    at_a_test = mean / tests
    chances = timeline._state.repairs_at_a_test(at_a_test)
    if tests > _MOST_TESTS:
        variance = float(chances @ (np.arange(len(chances)) - at_a_test) ** 2)
        return _demand(mean, tests * variance - mean)
    most = tests * (len(chances) - 1)
    size = 1 << most.bit_length()
    summed = np.fft.irfft(np.fft.rfft(chances, size) ** tests, size)[: most + 1]
    return Demand(mean, np.arange(most + 1.0), np.clip(np.cumsum(summed), 0, 1))


def _excess_variance(
    timeline: Timeline[Any],
    start: Start,
    units: Units,
    begins: float,
    lead: float,
    mean: float,
    count: int,
) -> float:
    """The variance of the breakdowns less their mean.

    It is negative where units seldom fail twice.
    """
    reach = _MOST_CYCLES * timeline.length
    if FAILURES not in simulated_rows(timeline) or not mean:
        return 0.0
    ages, counts = units._at_most(16)
    ends = min(begins, reach) + np.array([0, min(lead, reach)])
    paths = _simulate(timeline, np.repeat(ages, count // len(ages)), ends, start)[FAILURES]
    failures = (paths[1] - (paths[0] if begins else 0)).reshape(len(ages), -1)
    simulated = float(counts @ failures.mean(axis=1))
    if not simulated:
        return 0.0
    ratio = float(counts @ failures.var(axis=1)) / simulated - 1
    # Where failures are rare, the ratio is itself in proportion to their chance.
    return mean * ratio * (mean / simulated if mean < 0.5 * units.total and ratio < 0 else 1)


def _demand(mean: float, excess: float) -> Demand:
    """The binomial, Poisson or negative binomial count with this mean and excess variance."""
    reach = 10 * math.sqrt(mean + max(excess, 0)) + 10
    stocks: Floats = np.unique(np.round(np.linspace(max(mean - reach, 0), mean + reach, 4000)))
    if abs(excess) <= 1e-6 * mean:
        covered = special.pdtr(stocks, mean)
    elif excess > 0:
        covered = special.betainc(mean**2 / excess, stocks + 1, mean / (mean + excess))
    else:
        trials = max(round(mean**2 / -excess), math.ceil(mean))
        covered = special.betaincc(stocks + 1, np.maximum(trials - stocks, 1), mean / trials)
        covered[stocks >= trials] = 1
    return Demand(mean, stocks, covered)
