"""The likelihood of censored and truncated records, and the coordinates for maximising it."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import NamedTuple, Self

import numpy as np

from pmcore.arrays import Floats, Values
from pmcore.lifetimes import Exponential, Gamma, Lifetime, Lognormal, Normal, Weibull
from pmcore.records import Records

_BINS = 200
FARTHEST, NARROWEST = 250.0, 14.0
"""The search's upper limits for the logarithms of a life's typical age and its narrowness."""


class Ages(NamedTuple):
    at: Floats
    units: Values

    def binned(self) -> "Ages":
        """Merge nearby ages into their mean, which is quicker and barely changes the likelihood."""
        if len(self.at) <= _BINS:
            return self
        logs = np.log(self.at)
        bins = ((logs - logs.min()) * _BINS / (np.ptp(logs) or 1)).astype(int)
        count, total = np.bincount(bins, self.units), np.bincount(bins, self.units * self.at)
        return Ages(total[count > 0] / count[count > 0], count[count > 0])


_NO_AGES = Ages(np.empty(0), np.empty(0))


def _matched(first: Ages, second: Ages) -> tuple[Ages, Ages, Ages]:
    """Split two sets of ages into the units that they share, and the remainder of each."""
    at, *places = np.intersect1d(first.at, second.at, assume_unique=True, return_indices=True)
    both = np.minimum(first.units[places[0]], second.units[places[1]])

    def rest(ages: Ages, place: Values) -> Ages:
        units = ages.units.copy()
        units[place] -= both
        return Ages(ages.at[units > 0], units[units > 0])

    return Ages(at, both), rest(first, places[0]), rest(second, places[1])


@dataclass(frozen=True)
class Likelihood:
    """The log-likelihood of some records, as a function of the life.

    Ages are divided by `unit`, a typical age, so that a fit does not depend on the time scale.
    """

    unit: float
    failed: Ages
    survived: Ages
    """The ages that units are known to have reached, a failure's lower bound included."""
    entered: Ages
    lower: Floats
    upper: Ages
    repaired: Ages = _NO_AGES
    """Failures at an age at which a row also enters, which are in neither `failed` nor `entered`.

    Their cumulative hazards cancel, and would no longer do so if they were thinned apart.
    """

    @classmethod
    def of(cls, records: Records) -> Self:
        lower, upper, count = records.lower, records.upper, records.count
        ended = np.where(np.isinf(upper), lower, upper)
        unit = float(np.exp(np.average(np.log(ended[ended > 0]), weights=count[ended > 0])))
        exact = lower == upper
        between = ~exact & np.isfinite(upper)

        def ages(values: Floats, rows: Values) -> Ages:
            distinct, index = np.unique(values[rows], return_inverse=True)
            return Ages(distinct / unit, np.bincount(index, count[rows]).astype(float))

        pairs, index = np.unique((lower[between] + 1j * upper[between]) / unit, return_inverse=True)
        entered = ages(records.entry, records.entry > 0)
        repaired, failed, entered = _matched(ages(lower, exact), entered)
        _, survived, entered = _matched(ages(lower, ~exact & (lower > 0)), entered)
        ends = Ages(pairs.imag, np.bincount(index, count[between]).astype(float))
        return cls(unit, failed, survived, entered, pairs.real, ends, repaired)

    @property
    def exact_failures(self) -> float:
        return float(self.failed.units.sum() + self.repaired.units.sum())

    def thinned(self) -> Self:
        """A quick approximation of this likelihood, with the ages merged into a few hundred."""
        step = len(self.lower) // 1000 + 1
        starts = np.arange(0, len(self.lower), step)
        counts = np.add.reduceat(self.upper.units, starts) if step > 1 else self.upper.units
        return replace(
            self,
            failed=self.failed.binned(),
            survived=self.survived.binned(),
            entered=self.entered.binned(),
            repaired=self.repaired.binned(),
            lower=self.lower[starts],
            upper=Ages(self.upper.at[starts], counts),
        )

    @np.errstate(all="ignore")
    def __call__(self, life: Lifetime) -> Values:
        """The log-likelihood. Array parameters need a last axis of length one, for the ages."""
        hazard = life.cumulative_hazard
        total = life.log_density(self.failed.at) @ self.failed.units
        total = total - hazard(self.survived.at) @ self.survived.units
        if len(self.entered.at):
            total = total + hazard(self.entered.at) @ self.entered.units
        if len(self.repaired.at):
            at, units = self.repaired
            total = total + (life.log_density(at) + hazard(at)) @ units
        if len(self.lower):
            fails_between = -np.expm1(hazard(self.lower) - hazard(self.upper.at))
            total = total + np.log(fails_between) @ self.upper.units
        return np.where(np.isfinite(total), total, -np.inf)


class Coordinates(NamedTuple):
    """The numbers in which the search for a family's best fit moves.

    The first is the logarithm of a typical age. The second, which the exponential lacks, is the
    logarithm of the narrowness: how closely failures cluster, such as a Weibull's shape.
    """

    life: Callable[..., Lifetime]
    low: tuple[float, ...] = (-25.0, -2.9)
    high: tuple[float, ...] = (25.0, 7.0)
    """`low` and `high` bound the coordinates of ordinary lives, for sampling plausible ones."""
    widest: float = -7.0
    """The least log narrowness that the family can compute."""
    stretch: float = 1.0
    """Sets the search's step in typical age when failures are widely spread.

    The wider the life, the less the likelihood depends on that age, so the step must grow. It is
    multiplied by 1 / narrowness, raised to this power.
    """

    def unbounded(self) -> "Coordinates":
        """These coordinates with the widest bounds that can be computed.

        A few early failures among many survivors can have their best fit far outside the usual
        bounds.
        """
        size = len(self.low)
        return self._replace(low=(-FARTHEST, self.widest)[:size], high=(FARTHEST, NARROWEST)[:size])

    def around(self, point: Floats) -> "Coordinates":
        """These coordinates with their bounds widened, if need be, to leave room around `point`."""
        most, margin = self.unbounded(), np.array([max(abs(point[0]), 5), 1])[: len(point)]
        low = np.maximum(np.minimum(self.low, point - margin), most.low)
        high = np.minimum(np.maximum(self.high, point + margin), most.high)
        return self._replace(low=tuple(low), high=tuple(high))

    def inside(self, points: Floats) -> Values:
        return np.all((points > self.low) & (points < self.high), axis=-1)

    def life_at(self, points: Floats) -> Lifetime:
        """`points` has the coordinates along its last axis."""
        return self.life(*np.moveaxis(np.exp(np.clip(points, self.low, self.high)), -1, 0))


COORDINATES: dict[type[Lifetime], Coordinates] = {
    Weibull: Coordinates(lambda age, narrow: Weibull(narrow, age), widest=-3.912),
    Lognormal: Coordinates(lambda age, narrow: Lognormal(age, 1 / narrow), widest=-2.9957),
    Gamma: Coordinates(lambda age, narrow: Gamma(narrow**2, age / narrow**2), stretch=2),
    Normal: Coordinates(
        lambda age, narrow: Normal(age * narrow / (1 + narrow), age / (1 + narrow)), stretch=0
    ),
    Exponential: Coordinates(lambda age: Exponential(1 / age), (-25.0,), (25.0,)),
}


def assumed_shape(shape: float) -> Coordinates:
    return Coordinates(lambda age: Weibull(shape, age), (-60.0,), (60.0,))


def height(likelihood: Likelihood, coordinates: Coordinates, points: Floats) -> Values:
    """The log-likelihood at each of many points; minus infinity outside the family's bounds."""
    values = likelihood(coordinates.life_at(points[..., None, :]))
    return np.where(coordinates.inside(points), values, -np.inf)
