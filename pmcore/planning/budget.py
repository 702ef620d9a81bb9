"""What the coming periods hold, from the present age on."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from pmcore.arrays import Floats
from pmcore.economics import Economics
from pmcore.errors import NON_NEGATIVE, POSITIVE, InputError
from pmcore.planning._ahead import Ahead
from pmcore.planning._start import Start
from pmcore.planning.paths import _simulate, simulated_rows
from pmcore.planning.single import one_number, require_one
from pmcore.planning.timelines import CHECKS, FAILURES, HIDDEN, JOBS, Timeline, timeline_of
from pmcore.planning.units import Units, units_of
from pmcore.policies import Policy
from pmcore.text import counted, figure

MOST_PERIODS = 1000
_TAIL = 0.05
_NARROW = 0.01
_ALIKE = 0.05
_PATHS = 2048
_PATHS_A_LIFE = 512
_SHARES_A_LIFE = (np.arange(128) + 0.5) / 128
_FEW_UNITS = 16
_MOST_CYCLES = 40


def _prices(e: Economics) -> tuple[Floats, Floats]:
    """The cash cost and the time lost for one event of each row of a tally."""
    cash = np.array([e.corrective_cost, e.preventive_cost, e.check_cost, 0.0])
    return cash, np.array([e.corrective_duration, e.preventive_duration, e.check_duration, 1.0])


def _full_prices(economics: Economics) -> Floats:
    cash, time = _prices(economics)
    return np.asarray(cash + economics.downtime_cost * time)


def _poisson(mean: float, even: Floats) -> Floats:
    if mean > 400:
        return np.asarray(mean + math.sqrt(mean) * special.ndtri(even))
    return np.searchsorted(special.pdtr(np.arange(2 * int(mean) + 30), mean), even).astype(float)


@dataclass(frozen=True, repr=False)
class Outlook:
    """What is expected in each coming period, for all the units together.

    Attributes
    ----------
    failures, preventive_jobs, checks : ndarray
        The expected counts in each period.
    cost : ndarray
        The expected cost of each period, with the lost output included.
    cost_range : ndarray
        Two rows, with the low and the high end of the middle 90 % of each period's cost.
    present_value : float
        The discounted cost of all the periods.
    hidden_downtime : ndarray
        The time in each period that is spent failed and unnoticed.
    ends : ndarray
        The end of each period, counted from today.
    """

    failures: Floats
    preventive_jobs: Floats
    checks: Floats
    cost: Floats
    present_value: float
    hidden_downtime: Floats
    ends: Floats
    _timeline: Timeline[Any]
    _units: Units
    _economics: Economics
    _start: Start | None = None
    _likely: "Callable[[], Sequence[tuple[float, Outlook]]] | None" = None
    """Where the life is in doubt, gives the outlook for each likely life, with its chance."""

    def __repr__(self) -> str:
        return (
            f"<Outlook: {counted(len(self.ends), 'period')}, with {figure(self.failures.sum())} "
            f"failures and a cost of {figure(self.cost.sum())} in all>"
        )

    @property
    def planned_cost(self) -> Floats:
        e = self._economics
        return np.asarray(self.checks * e.check_cost + self.preventive_jobs * e.preventive_cost)

    @property
    def breakdown_cost(self) -> Floats:
        return np.asarray(self.failures * self._economics.corrective_cost)

    @property
    def downtime_cost(self) -> Floats:
        e = self._economics
        return np.asarray(e.downtime_cost * (_prices(e)[1] @ self._counts))

    @property
    def _counts(self) -> Floats:
        return np.stack([self.failures, self.preventive_jobs, self.checks, self.hidden_downtime])

    def _quantiles(self, shares: Floats, paths: int) -> Floats:
        """The cost of each period that is not passed with each of these chances."""
        widths, reach = np.diff(self.ends, prepend=0), _MOST_CYCLES * self._timeline.length
        ends = self.ends[self.ends <= reach] if simulated_rows(self._timeline) else self.ends
        if len(ends):
            ranges = self._range(ends, self._counts[:, : len(ends)], shares, paths)
            width, mean = widths[len(ends) - 1], self.cost[len(ends) - 1]
        else:
            means = Ahead(self._timeline, self._units, np.array([reach]), self._start).totals
            ranges = self._range(np.array([reach]), means, shares, paths)
            width, mean = reach, ranges.mean()
        # After many cycles, the spread grows as the square root of a period's length.
        later = self.cost + (ranges[:, -1:] - mean) * np.sqrt(widths / width) * (self.cost > 0)
        later[:, : len(ends)] = ranges[:, : len(ends)]
        return np.asarray(later)

    @cached_property
    def cost_range(self) -> Floats:
        """The low and the high end of the middle 90 % of each period's cost."""
        tails = np.array([_TAIL, 1 - _TAIL])
        later = (
            _over_lives(self._likely(), tails) if self._likely else self._quantiles(tails, _PATHS)
        )
        if self._units.total <= _FEW_UNITS:
            later = self._pooled(later)
        # A range as narrow as the simulation's own error is stretched to hold the exact mean.
        narrow = later[1] - later[0] < _NARROW * self.cost
        off = self.cost - later.mean(axis=0)
        centred = later + off * (narrow & (abs(off) < _NARROW * self.cost))
        low, high = np.minimum(later, centred)[0], np.maximum(later, centred)[1]
        # Many years cost exactly an end of the range, which rounding must not leave out.
        return np.asarray(np.maximum([low * (1 - 1e-9), high * (1 + 1e-9)], 0))

    def _pooled(self, ranges: Floats) -> Floats:
        """The ranges, with one for all the periods that are alike.

        Where a failure has a chance near 5 %, the simulation's own error would otherwise put it
        inside one year's range and outside the next.
        """
        counts, pooled, widths = self._counts, ranges.copy(), ranges[1] - ranges[0]
        left = np.ones(len(self.ends), bool)
        while left.any():
            last = np.flatnonzero(left)[-1]
            like = left & np.isclose(counts, counts[:, [last]], _ALIKE, 0).all(axis=0)
            like &= abs(self.cost - self.cost[last]) <= _NARROW * widths[like].max(initial=0)
            like[last] = True
            lows, highs = np.sort(ranges[:, like])
            pooled[:, like] = [[lows[(len(lows) - 1) // 2]], [highs[len(highs) // 2]]]
            left &= ~like
        return pooled

    def _range(self, ends: Floats, means: Floats, shares: Floats, count: int) -> Floats:
        timeline, total, prices = self._timeline, self._units.total, _full_prices(self._economics)
        ages = self._units.typical(int(min(total, _FEW_UNITS)))
        paths = _simulate(timeline, np.repeat(ages, max(count // len(ages), 64)), ends, self._start)
        costs = np.diff(np.tensordot(prices, paths, 1), axis=0, prepend=0)
        costs = costs.reshape(len(ends), len(ages), -1)
        scattered = list(timeline.scattered)
        sure = [row for row in range(4) if row not in scattered + simulated_rows(timeline)]
        certain = prices[sure] @ means[sure]
        # From here on, the scattered rows are counted and priced by the event.
        prices, means = prices * timeline._event_sizes, means / timeline._event_sizes[:, None]
        if total <= _FEW_UNITS:
            rng, even = np.random.default_rng(1), (np.arange(count) + 0.5) / count
            picks = rng.permuted(np.tile(np.arange(count) % costs.shape[2], (len(ages), 1)), axis=1)
            sums = np.take_along_axis(costs, picks[None], axis=2).sum(axis=1)
            for row in scattered:
                shuffled = rng.permutation(even)
                sums += prices[row] * np.array([_poisson(mean, shuffled) for mean in means[row]])
            return np.asarray(certain + np.quantile(sums, shares, axis=1, method="nearest"))
        # Many units: Cornish and Fisher's correction of the normal range for its skew.
        apart = costs - costs.mean(axis=2, keepdims=True)
        variance, third = (
            total * (apart**n).mean(axis=(1, 2)) + prices[scattered] ** n @ means[scattered]
            for n in (2, 3)
        )
        spread = np.sqrt(variance)
        skew = np.clip(third / np.maximum(spread, 1e-90) ** 3, -1.5, 1.5)
        score = special.ndtri(shares[:, None])
        # A few dear events come in whole numbers, so the range allows for part of one more.
        lump = np.sign(score) * np.abs(skew) * spread / 4
        width = spread * (score + skew * (score**2 - 1) / 6) + lump
        return np.asarray(np.maximum(prices @ means + width, certain))


def _over_lives(likely: Sequence[tuple[float, Outlook]], shares: Floats) -> Floats:
    """The quantiles of each period's cost, when all the units share one of these lives."""
    costs = np.vstack([each._quantiles(_SHARES_A_LIFE, _PATHS_A_LIFE) for _, each in likely])
    chances = np.repeat([chance for chance, _ in likely], len(_SHARES_A_LIFE))
    order = np.argsort(costs, axis=0)
    reached = np.cumsum(chances[order], axis=0) / chances.sum()
    places = (reached < shares[:, None, None]).sum(axis=1)
    return np.take_along_axis(np.sort(costs, axis=0), places, axis=0)


def outlook(
    policy: Policy,
    economics: Economics,
    interval: float,
    ends: ArrayLike,
    age: ArrayLike = 0.0,
    rate: float = 0.0,
    units: float | None = None,
) -> Outlook:
    """Work out the expected failures, jobs and costs of each coming period.

    An overdue job is done at once. A job at the very end of a period belongs to that period, and
    jobs take no calendar time.

    Parameters
    ----------
    policy : Policy
        The policy for one asset. None of its parameters may be an array.
    economics : Economics
        The costs and durations of the jobs.
    interval : float
        The policy's interval. Infinity means no maintenance.
    ends : array_like
        The end of each period, counted from today and in rising order.
    age : array_like, optional
        The time since the last renewal, or one such time for each unit.
    rate : float, optional
        The continuous discount rate per unit of age, for the present value.
    units : int, optional
        The number of units, which then share the ages evenly. By default each age is one unit.

    Returns
    -------
    Outlook
        The counts and costs of each period, for all the units together.

    Examples
    --------
    >>> import pmcore as pm
    >>> policy = pm.MinimalRepair(pm.Weibull(2, 100))
    >>> ahead = pm.outlook(policy, pm.Economics(corrective_cost=1), 150, [100, 200], age=20)
    >>> ahead.failures.round(2).tolist(), ahead.preventive_jobs.round(2).tolist()
    ([1.4, 1.3], [0.0, 1.0])
    >>> ahead
    <Outlook: 2 periods, with 2.7 failures and a cost of 2.7 in all>
    """
    require_one("outlook", policy, Policy)
    require_one("outlook", economics, Economics)
    ends = np.ravel(POSITIVE.check("Each period's end", ends))
    if not 0 < len(ends) <= MOST_PERIODS or np.any(np.diff(ends) <= 0):
        raise InputError(f"Give the ends of 1 to {MOST_PERIODS:,} periods, each after the last.")
    rate = one_number("The discount rate", rate, NON_NEGATIVE)
    timeline = timeline_of(policy, interval)
    fleet = units_of(timeline, age, units)
    return _priced(timeline, fleet, economics, ends, rate, Ahead(timeline, fleet, ends))


def _priced(
    timeline: Timeline[Any],
    fleet: Units,
    economics: Economics,
    ends: Floats,
    rate: float,
    ahead: Ahead,
    start: Start | None = None,
) -> Outlook:
    counts, prices = np.diff(ahead.totals, prepend=0), _full_prices(economics)
    # What is left of the FFT's rounding is no event.
    counts[counts < 1e-9 * fleet.total] = 0
    value = float((prices @ counts).sum())
    if rate:
        # Integrated by parts, in even steps of the discount factor.
        lost = -math.expm1(-rate * ends[-1])
        times = -np.log1p(-lost * (np.arange(4000) + 0.5) / 4000) / rate
        value = (1 - lost) * value + lost * float((prices @ ahead.by(times)).mean())
    failures, jobs, checks, hidden = counts[[FAILURES, JOBS, CHECKS, HIDDEN]]
    return Outlook(
        failures,
        jobs,
        checks,
        prices @ counts,
        value,
        hidden,
        ends,
        timeline,
        fleet,
        economics,
        start,
    )
