"""The one optimiser: the best interval of any policy under any criterion."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from enum import StrEnum
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from pmcore.arrays import Values, _short_repr, as_result, batch_shape, plain
from pmcore.criteria import Criterion
from pmcore.economics import Economics, Performance, cycle_at
from pmcore.errors import NON_NEGATIVE, InputError
from pmcore.policies import Policy
from pmcore.policies._from_new import LAST_DAYS
from pmcore.policies.base import Limits
from pmcore.search import FLANK, deepest_dips, descend, last_inside, pick

BAND_TOLERANCE = 0.05

_WORTHWHILE_GAIN = 1e-6
_ASSETS_AT_ONCE = 2048
_FAR = 700.0
"""A log interval beyond any limit."""
# The starting grid: decades around the mean life, and the ages at which these shares have failed.
_DECADES = np.array([-40, -20, -10, -6, -4, -3, -2, -1.4, -1, -0.6, -0.3, 0.3, 0.7, 1.2, 2, 3, 5])
_OFFSETS = math.log(10) * np.append(_DECADES, [10, 20, 40])[:, None]
_SHARES = np.array([1e-3, 0.03, 0.2, 0.5, 0.8, 0.97, 0.999, 1 - 1e-5, 1 - 1e-8])[:, None]


class Verdict(StrEnum):
    """What sort of answer an optimum is.

    Attributes
    ----------
    OPTIMAL
        A finite interval is best.
    NEVER
        No planned maintenance is best.
    CONTINUOUS
        The shorter the interval, the better.
    INFEASIBLE
        No interval meets the floors.

    Examples
    --------
    >>> import pmcore as pm
    >>> policy = pm.AgeReplacement(pm.Exponential(0.001))
    >>> prices = pm.Economics(preventive_cost=1, corrective_cost=5)
    >>> pm.optimise(policy, prices, pm.Cost()).verdict == pm.Verdict.NEVER
    True
    """

    OPTIMAL = "optimal"
    NEVER = "never"
    CONTINUOUS = "continuous"
    INFEASIBLE = "infeasible"


_VERDICTS = np.array(list(Verdict), dtype=object)


def verdict_of(interval: Values) -> Any:
    return _VERDICTS[np.isinf(interval) + 2 * (interval == 0) + 3 * np.isnan(interval)]


def _merged(*grids: Values) -> Values:
    """Join grids into one sorted grid.

    Duplicates move past the end, so all columns stay equally long.
    """
    grid = np.sort(np.concatenate(grids), axis=0)
    repeated = np.diff(grid, axis=0, prepend=-np.inf) < 1e-7
    return np.sort(np.where(repeated, grid[-1] + repeated.cumsum(axis=0), grid), axis=0)


@dataclass(frozen=True)
class _Problem:
    policy: Policy
    economics: Economics
    criterion: Criterion

    @cached_property
    def shape(self) -> tuple[int, ...]:
        return batch_shape(self.policy, self.economics, self.criterion)

    def pieces(self) -> Iterator[tuple[Any, "_Problem"]]:
        """The problem as flat runs of assets, few enough at a time to stay in the CPU's cache."""
        few = len(self.shape) < 2 and 0 < math.prod(self.shape) <= _ASSETS_AT_ONCE
        if not self.shape or (few and np.ptp(self.policy.effort) == 0):
            yield slice(None), self
            return
        policy, economics = self.policy.flattened(self.shape), self.economics.flattened(self.shape)
        criterion = self.criterion.flattened(self.shape)
        efforts = np.broadcast_to(policy.effort, math.prod(self.shape))
        for level in np.unique(efforts):
            alike = np.flatnonzero(efforts == level)
            for run in np.split(alike, range(_ASSETS_AT_ONCE, len(alike), _ASSETS_AT_ONCE)):
                yield run, _Problem(policy.take(run), economics.take(run), criterion.take(run))

    @cached_property
    def limits(self) -> Limits | None:
        return self.policy.limits

    def _interval(self, log_interval: Values) -> Values:
        """The interval for a logarithm, capped at the longest that the policy allows."""
        interval = np.exp(log_interval)
        return np.minimum(interval, self.limits.longest) if self.limits else interval

    def score(self, log_interval: Values) -> Values:
        interval = self._interval(log_interval)
        score = self.criterion.score(interval, self.policy.cycle(interval), self.economics)
        return self._for_each_asset(score, interval)

    def shortfall(self, log_interval: Values) -> Values:
        cycle = self.policy.cycle(self._interval(log_interval))
        return self._for_each_asset(self.criterion.shortfall(cycle, self.economics), log_interval)

    def excess(self, log_interval: Values, limit: Values) -> Values:
        """A continuous measure, positive where the loss passes `limit` or a floor is missed."""
        interval = self._interval(log_interval)
        cycle = self.policy.cycle(interval)
        over = self.criterion.loss(interval, cycle, self.economics) - limit
        if self.criterion.has_floors:
            over = over / np.where((limit > 0) & (limit < np.inf), limit, 1.0)
            over = np.maximum(over, self.criterion.shortfall(cycle, self.economics))
        return self._for_each_asset(over, interval)

    def _for_each_asset(self, values: Values, like: Values) -> Values:
        shape = (*like.shape[:-1], math.prod(self.shape))
        return values if values.shape == shape else np.broadcast_to(values, shape)

    @np.errstate(divide="ignore")
    def first_look(self, far: bool = False) -> Values:
        """The sorted grid of log intervals that starts the search, fine enough to show every dip.

        Dips beyond three mean lives hold no optimum, but can end a band. `far` covers them too.
        """
        clock = self.policy.clock
        centre = np.log(clock.mean)
        rungs = [centre + _OFFSETS]
        for part in clock.parts:
            ages = np.clip(np.log(part.quantile(_SHARES)), centre - 90, centre + 90)
            rungs.append(ages)
            if self.policy.ripples or len(clock.parts) > 1:
                spread = np.minimum(part.variation, 0.6)
                low, high = np.log(part.mean * spread / 1.5), np.log(part.mean * 3)
                count = min(math.ceil(3 * np.max((high - low) / spread)), 1500)
                rungs.append(low + (high - low) * np.linspace(0, 1, count)[:, None])
        if far:
            rungs.append(centre + np.log(np.arange(3.1, self.policy.ripples_until, 0.1))[:, None])
        # Assets that share a life share one column, so its probabilities are worked out once.
        columns = np.zeros(batch_shape(clock) or 1)
        if (fractions := self.policy._whole_fractions()) is not None:
            rungs.append(np.log(fractions))
            if far:
                rungs.append(np.log(fractions * (1 - 2 * LAST_DAYS)))
            columns = columns + np.zeros(fractions.shape[1:])
        if self.limits:
            # Two points tell whether the curve still falls at the longest interval.
            rungs.append(np.log(self.limits.longest) + np.array([[-0.01], [0.0]]))
            columns = np.zeros(np.broadcast_shapes(columns.shape, np.shape(self.limits.longest)))
        grid = np.sort(np.concatenate([rung + columns for rung in rungs]), axis=0)
        # Points that coincide would leave a dip with a neighbour on one side only.
        return grid + 1e-5 * np.arange(len(grid))[:, None]

    def _with_floors(self, grid: Values) -> Values:
        """Add grid points at and beside each edge of a floor, since the optimum may lie there."""
        heights, grid = self.shortfall(grid), self._for_each_asset(grid, grid)
        if not (np.all(heights[0] <= 0) and np.all(np.diff(heights, axis=0) >= -1e-12)):
            # The window that meets the floors may be narrower than the grid's steps.
            peaks = descend(self.shortfall, grid, heights, deepest_dips(heights, []), smooth=False)
            grid = _merged(grid, peaks)
            heights = self.shortfall(grid)
        met = heights <= 0
        turns = met[1:] != met[:-1]
        count = turns.sum(axis=0).max()
        if not count:
            return grid
        rows = np.argsort(~turns, axis=0, kind="stable")[:count]
        # A column with fewer turns is padded with its first point.
        leaves = pick(met, rows)
        inside, outside = pick(grid, (rows + np.stack([~leaves, leaves])) * pick(turns, rows))
        edges = last_inside(self.shortfall, inside, outside, smooth=False)
        # A hair inside, so that rounding cannot put it over the edge.
        edges += 1e-9 * np.sign(inside - outside)
        return _merged(grid, edges - FLANK, edges, edges + FLANK)

    def _lowest_dip(self, levels: list[Values]) -> tuple[Values, Values, Values]:
        """Search the starting grid.

        Return its scores, the best log interval, and the score there.
        """
        grid = self.first_look()
        if self.criterion.has_floors:
            grid = self._with_floors(grid)
        heights, grid = self.score(grid), self._for_each_asset(grid, grid)
        at_end = [heights[-1]] if self.limits else []
        rows = deepest_dips(heights, [*levels, *at_end])
        found = descend(
            self.score, grid, heights, rows, self.criterion.smooth, self.criterion.costly
        )
        scores = self.score(found)
        winner = scores.argmin(axis=0)
        return heights, pick(found, winner), pick(scores, winner)

    def _with_whole_fractions(self, found: Values, fractions: Values) -> Values:
        """The log intervals to compare at the end of the search.

        They are those near `found` that divide the service life evenly, and then `found` itself.
        """
        life = 2 * fractions[0]
        count = life / self._interval(found)
        near = np.clip(np.floor(count) + np.array([[0], [1], [-1], [2]]), 2, 1 + len(fractions))
        # Just short of a whole fraction, rounding the interval down would add a job.
        on_the_edge = count < near[0] * (1 + 1.2 * LAST_DAYS)
        moved = np.where(on_the_edge & (count > near[0]), np.log(life / near[0]), found)
        found = np.where(np.isfinite(self.score(moved[None])[0]), moved, found)
        return np.concatenate([np.log(life / near), found[None]])

    def solve(self) -> Values:
        at_zero = self.criterion.score(0.0, self.policy.cycle_if_continuous(), self.economics)
        at_infinity = self.criterion.score(np.inf, self.policy.cycle_if_never(), self.economics)
        smoothed = self.policy._smoothed()
        searched = self if smoothed is self.policy else replace(self, policy=smoothed)
        heights, found, best = searched._lowest_dip([at_zero, at_infinity])
        interval = self._interval(found)
        if (fractions := self.policy._whole_fractions()) is not None:
            # Where the smooth curve falls to the longest interval, the best lies near that too.
            found = np.where(heights[-1] < best, _FAR, found)
            options = self._with_whole_fractions(found, fractions)
            scores = self.score(np.concatenate([options, _FAR + 0 * found[None]]))
            winner, heights = scores[:-1].argmin(axis=0), np.stack([heights[0], scores[-1]])
            best, interval = pick(scores, winner), self._interval(pick(options, winner))

        # A curve still falling at an end of the grid has its optimum at that limit, not there.
        at_zero = np.minimum(at_zero, heights[0])
        interval = np.where(at_zero <= best * (1 + 1e-9), 0.0, interval)
        best = np.minimum(best, at_zero)
        if self.limits:
            interval = np.where(heights[-1] <= best * (1 + 1e-9), self.limits.longest, interval)
            best = np.minimum(best, heights[-1])
            at_infinity = np.where(self.limits.may_stop, at_infinity, np.inf)
        else:
            at_infinity = np.minimum(at_infinity, heights[-1])
        interval = np.where(best >= at_infinity * (1 - _WORTHWHILE_GAIN), np.inf, interval)
        return np.where(np.isinf(np.minimum(best, at_infinity)), np.nan, interval)

    def band(self, interval: Values, limit: Values) -> Values:
        """The nearest intervals on either side at which the score passes `limit`."""
        grid = self.first_look(far=True)
        outside, grid = self.score(grid) > limit, self._for_each_asset(grid, grid)
        with np.errstate(divide="ignore"):
            centre = np.clip(np.nan_to_num(np.log(interval)), grid[0] - 1, grid[-1] + 1)
        below, above = outside & (grid < centre), outside & (grid > centre)
        last = len(grid) - 1
        rows = np.stack([last - below[::-1].argmax(axis=0), above.argmax(axis=0)])
        bounded = np.stack([below.any(axis=0), above.any(axis=0)])
        inner = pick(grid, np.clip(rows + np.array([[1], [-1]]), 0, last))
        inner = np.stack([np.minimum(inner[0], centre), np.maximum(inner[1], centre)])
        outer = np.where(bounded, pick(grid, rows), inner)
        smooth = self.criterion.smooth and not self.criterion.has_floors
        edges = np.exp(last_inside(lambda x: self.excess(x, limit), inner, outer, smooth))
        edges = np.where(bounded, edges, np.array([[0.0], [np.inf]]))
        if self.limits:
            edges = np.where(np.isinf(interval), edges, np.minimum(edges, self.limits.longest))
        # The band is one point if the best loss is 0, or the optimum lies beyond the grid.
        alone = (rows == np.array([[last], [0]])) & bounded
        nothing_lost = (limit == 0) & outside.any(axis=0)
        return np.where(alone | nothing_lost | np.isnan(interval), interval, edges)


@dataclass(frozen=True)
class Optimum:
    """The best interval and how the policy performs there, as `optimise` gives them.

    Attributes
    ----------
    interval : float or ndarray
        Infinite if no maintenance is best, 0 if more is always better, and NaN if no interval
        meets the floors.
    verdict : Verdict or ndarray
        Which of those cases holds.
    performance : Performance
        The long-run results at that interval.
    band : tuple
        The shortest and the longest interval that are nearly as good.
    loss : float or ndarray
        The quantity that the criterion makes small, at that interval.

    Examples
    --------
    >>> import pmcore as pm
    >>> policy = pm.AgeReplacement(pm.Weibull(2.5, 1000))
    >>> prices = pm.Economics(preventive_cost=1, corrective_cost=5)
    >>> pm.optimise(policy, prices, pm.Cost())
    Optimum(verdict='optimal', interval=493, cost_rate=0.003462)
    """

    interval: Values
    verdict: Any
    performance: Performance
    loss: Values = field(repr=False)
    _problem: _Problem = field(repr=False, compare=False)
    _tolerance: Values = field(repr=False, compare=False)
    _same_band_as: "Optimum | None" = field(default=None, repr=False, compare=False)

    def __repr__(self) -> str:
        return _short_repr(self, "verdict", "interval", cost_rate=self.performance.cost_rate)

    def _at_other_prices(self, economics: Economics) -> "Optimum":
        """This optimum with its costs worked out again, for a criterion that ignores prices."""
        performance = economics.performance(self.performance.cycle)
        return replace(self, performance=performance, _same_band_as=self)

    def refused_where(self, refused: Values, policy: Policy) -> "Optimum":
        """The same, but with no answer for the assets that are `refused`."""
        return self._moved_to(np.where(refused, np.nan, self.interval), policy)

    def _moved_to(self, interval: Values, policy: Policy) -> "Optimum":
        return _optimum(policy, self._problem, interval, self._tolerance)

    @cached_property
    def band(self) -> tuple[Values, Values]:
        """The unbroken range whose loss is within the tolerance of the best; found on first use."""
        if self._same_band_as:
            return self._same_band_as.band
        shape = self._problem.shape
        interval, limit = np.ravel(self.interval), np.ravel(self.loss * (1 + self._tolerance))
        edges = np.empty((2, len(interval)))
        for run, piece in self._problem.pieces():
            edges[:, run] = piece.band(interval[run], limit[run])
        return plain(edges[0].reshape(shape)), plain(edges[1].reshape(shape))


def optimise(
    policy: Policy,
    economics: Economics,
    criterion: Criterion,
    tolerance: ArrayLike = BAND_TOLERANCE,
) -> Optimum:
    """Find the best interval of a policy under a criterion.

    Parameters
    ----------
    policy : Policy
        The kind of maintenance, such as `AgeReplacement(life)`.
    economics : Economics
        The costs and job times.
    criterion : Criterion
        What counts as best, such as `Cost()` or `Availability()`.
    tolerance : array_like, default 0.05
        By what share an interval may be worse than the best and still be in the band.

    Returns
    -------
    Optimum
        The globally best interval. Where parameters are arrays, there is one for each asset.

    Examples
    --------
    >>> import pmcore as pm
    >>> policy = pm.AgeReplacement(pm.Weibull(2.5, 1000))
    >>> prices = pm.Economics(preventive_cost=1, corrective_cost=5)
    >>> best = pm.optimise(policy, prices, pm.Cost())
    >>> str(best.verdict), round(best.interval, 2), [round(edge, 2) for edge in best.band]
    ('optimal', 493.05, [374.66, 649.39])
    """
    for given, wanted in ((policy, Policy), (economics, Economics), (criterion, Criterion)):
        if not isinstance(given, wanted):
            raise InputError(f"optimise needs a {wanted.__name__} object here, not {given!r}.")
    tolerance = NON_NEGATIVE.check("The band's tolerance", tolerance)
    if np.ndim(tolerance):
        # Give one parameter the tolerance's shape, so that the results broadcast to it.
        economics = replace(economics, check_cost=economics.check_cost + 0 * tolerance)
    problem = _Problem(criterion.seeing(policy), economics, criterion)
    interval: Values = np.empty(math.prod(problem.shape))
    for run, piece in problem.pieces():
        interval[run] = piece.solve()
    return _optimum(policy, problem, interval.reshape(problem.shape), tolerance)


def _optimum(policy: Policy, problem: _Problem, interval: Values, tolerance: Values) -> Optimum:
    economics, criterion, cycle = problem.economics, problem.criterion, cycle_at(policy, interval)
    judged = cycle if problem.policy is policy else cycle_at(problem.policy, interval)
    return Optimum(
        interval=plain(interval),
        verdict=verdict_of(interval),
        performance=economics.performance(cycle),
        loss=as_result(criterion.loss(interval, judged, economics) + np.zeros(problem.shape)),
        _problem=problem,
        _tolerance=tolerance,
    )
