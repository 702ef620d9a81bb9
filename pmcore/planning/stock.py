"""How many spares cover a span of time."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from pmcore.arrays import Floats
from pmcore.errors import NON_NEGATIVE, OPEN_SHARE
from pmcore.planning.expected import by_each
from pmcore.planning.paths import simulate, simulated_rows
from pmcore.planning.single import one_number, require_one
from pmcore.planning.timelines import FAILURES, JOBS, timeline_of
from pmcore.planning.units import units_of
from pmcore.policies import Policy

_PATHS = 2**15
_MOST_AGES = 128
_MOST_CYCLES = 60
_WIDE = 100
"""With a standard deviation above this, the count is as good as normal."""


class Demand(NamedTuple):
    """The distribution of the number of parts that are needed."""

    mean: float
    stocks: Floats
    covered: Floats
    """The chance that each of the stocks is enough."""

    def stock(self, chance: float) -> int:
        """The least stock that is enough with this chance."""
        return int(self.stocks[np.argmax(self.covered >= min(chance, self.covered.max()) - 1e-9)])


def spares(
    policy: Policy,
    interval: float,
    horizon: float,
    units: float,
    chance: float,
    age: ArrayLike = 0.0,
) -> int:
    """Find the least stock of spares that covers a span of time with a given chance.

    Each failure and each planned job takes one spare, and none is delivered meanwhile.

    Parameters
    ----------
    policy : Policy
        The policy for one asset. None of its parameters may be an array.
    interval : float
        The policy's interval. Infinity means no maintenance.
    horizon : float
        The span of time to cover, from today.
    units : int
        The number of units that draw on the stock.
    chance : float
        The wanted chance that the stock is enough, between 0 and 1.
    age : array_like, optional
        The time since the last renewal. If there are several, the units share them evenly.

    Returns
    -------
    int
        The number of spares.

    Examples
    --------
    >>> import pmcore as pm
    >>> pm.spares(pm.MinimalRepair(pm.Exponential(0.01)), float("inf"), 100, units=3, chance=0.95)
    6
    """
    chance = one_number("The chance", chance, OPEN_SHARE)
    return demand(policy, interval, horizon, units, age).stock(chance)


def demand(
    policy: Policy, interval: float, horizon: float, units: float, age: ArrayLike = 0.0
) -> Demand:
    require_one("spares", policy, Policy)
    horizon = one_number("The horizon", horizon, NON_NEGATIVE)
    timeline = timeline_of(policy, interval)
    fleet = units_of(timeline, age, units)
    if not horizon:
        return Demand(0.0, np.zeros(1), np.ones(1))
    means = by_each(timeline, *fleet, np.array([horizon]))[0][:, 0]
    drawn = [row for row in (FAILURES, JOBS) if row in simulated_rows(timeline)]
    loose = [row for row in (FAILURES, JOBS) if row in timeline.scattered]
    scattered, mean = means[loose].sum(), means[FAILURES] + means[JOBS]

    span = min(horizon, _MOST_CYCLES * timeline.length) if drawn else horizon
    few = len(fleet.ages) <= _MOST_AGES
    ages = fleet.ages if few else fleet.typical(_MOST_AGES)
    copies = fleet.counts if few else np.full(_MOST_AGES, fleet.total / _MOST_AGES)
    each = max(_PATHS // len(ages) // (8 if span > 4 * timeline.length else 1), 64)
    paths = simulate(timeline, np.repeat(ages, each), np.array([span]))
    counts = paths[drawn].sum(axis=(0, 1)).reshape(len(ages), each).astype(int)
    copies = np.diff(np.round(np.cumsum(copies * horizon / span)), prepend=0)

    spread = math.sqrt(copies @ counts.var(axis=1) + scattered)
    if spread > _WIDE:
        stocks = np.unique(np.round(mean + spread * np.linspace(-6, 6, 20_000)))
        return Demand(mean, stocks, special.ndtr((stocks + 0.5 - mean) / spread))
    size = 1 << int(30 * spread + 64 + counts.max()).bit_length()
    turn = np.exp(-2j * np.pi * np.arange(size // 2 + 1) / size)
    shares = np.stack([np.bincount(row, minlength=size) for row in counts]) / each
    spectrum = np.prod(np.fft.rfft(shares) ** copies[:, None], axis=0) * np.exp(
        scattered * (turn - 1)
    )
    # The dated jobs, and whatever the simulation's mean is off by, shift the whole count.
    whole, part = divmod(mean - scattered - copies @ counts.mean(axis=1), 1)
    chances = np.fft.irfft(spectrum * (1 - part + part * turn), size)
    least = round(mean) - size // 2
    covered = np.cumsum(np.roll(chances, int((whole - least) % size)))
    stocks = least + np.arange(float(size))
    return Demand(mean, stocks[stocks >= 0], np.clip(covered[stocks >= 0], 0, 1))
