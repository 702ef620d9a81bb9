"""The likelihood of censored and truncated records, and the coordinates in which it is climbed."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import NamedTuple, Self

import numpy as np

from pmcore.arrays import Floats, Values
from pmcore.lifetimes import Exponential, Gamma, Lifetime, Lognormal, Normal, Weibull
from pmcore.records import Records

_BINS = 200


class Ages(NamedTuple):
    at: Floats
    units: Values

    def binned(self) -> "Ages":
        """Neighbours merged into their mean, which moves a smooth sum only to second order."""
        if len(self.at) <= _BINS:
            return self
        logs = np.log(self.at)
        bins = ((logs - logs.min()) * _BINS / (np.ptp(logs) or 1)).astype(int)
        count, total = np.bincount(bins, self.units), np.bincount(bins, self.units * self.at)
        return Ages(total[count > 0] / count[count > 0], count[count > 0])


@dataclass(frozen=True)
class Likelihood:
    """Ages are held in units of `unit`, a typical age, so that the time scale cannot matter."""

    unit: float
    failed: Ages
    survived: Ages
    """The ages that units are known to have reached, a failure's lower bound included."""
    entered: Ages
    lower: Floats
    upper: Ages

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
        return cls(
            unit,
            ages(lower, exact),
            ages(lower, ~exact & (lower > 0)),
            ages(records.entry, records.entry > 0),
            pairs.real,
            Ages(pairs.imag, np.bincount(index, count[between]).astype(float)),
        )

    def thinned(self) -> Self:
        """A few hundred terms that stand for all of them."""
        step = len(self.lower) // 1000 + 1
        starts = np.arange(0, len(self.lower), step)
        counts = np.add.reduceat(self.upper.units, starts) if step > 1 else self.upper.units
        return replace(
            self,
            failed=self.failed.binned(),
            survived=self.survived.binned(),
            entered=self.entered.binned(),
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
        if len(self.lower):
            fails_between = -np.expm1(hazard(self.lower) - hazard(self.upper.at))
            total = total + np.log(fails_between) @ self.upper.units
        return np.where(np.isfinite(total), total, -np.inf)


class Coordinates(NamedTuple):
    """A family in terms of the logarithms of a typical age and, but for one, of a narrowness."""

    life: Callable[..., Lifetime]
    low: tuple[float, ...] = (-25.0, -2.9)
    high: tuple[float, ...] = (25.0, 7.0)

    def inside(self, points: Floats) -> Values:
        return np.all((points > self.low) & (points < self.high), axis=-1)

    def life_at(self, points: Floats) -> Lifetime:
        """`points` has the coordinates along its last axis."""
        return self.life(*np.moveaxis(np.exp(np.clip(points, self.low, self.high)), -1, 0))


COORDINATES: dict[type[Lifetime], Coordinates] = {
    Weibull: Coordinates(lambda age, narrow: Weibull(narrow, age)),
    Lognormal: Coordinates(lambda age, narrow: Lognormal(age, 1 / narrow)),
    Gamma: Coordinates(lambda age, narrow: Gamma(narrow**2, age / narrow**2)),
    Normal: Coordinates(
        lambda age, narrow: Normal(age * narrow / (1 + narrow), age / (1 + narrow))
    ),
    Exponential: Coordinates(lambda age: Exponential(1 / age), (-25.0,), (25.0,)),
}


def assumed_shape(shape: float) -> Coordinates:
    return Coordinates(lambda age: Weibull(shape, age), (-60.0,), (60.0,))


def height(likelihood: Likelihood, coordinates: Coordinates, points: Floats) -> Values:
    """The log-likelihood at each of many points; minus infinity outside the family's bounds."""
    values = likelihood(coordinates.life_at(points[..., None, :]))
    return np.where(coordinates.inside(points), values, -np.inf)
