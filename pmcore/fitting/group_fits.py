"""The most likely Weibull of every group in a set of records, all found at once."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from pmcore.arrays import Floats, Values
from pmcore.fitting.fits import fit, no_peak
from pmcore.fitting.likelihood import COORDINATES, FARTHEST, NARROWEST
from pmcore.lifetimes import Weibull
from pmcore.records import Records

_WIDEST = COORDINATES[Weibull].widest


@dataclass(frozen=True)
class _Rows:
    """The records of all the groups, each age as the logarithm of its share of the group's oldest.

    A group's cumulative hazard is exp(level + shape × log age).
    """

    group: Any
    size: int
    count: Floats
    entry: Floats
    lower: Floats
    upper: Floats

    def total(self, values: Values, rows: Any = slice(None)) -> Floats:
        weights = self.count[rows] * values
        return np.bincount(self.group[rows], weights, self.size).astype(float)

    def hazard(self, level: Floats, shape: Floats, logs: Floats, rows: Any = slice(None)) -> Floats:
        """The cumulative hazard, with its first and second derivatives by the shape."""
        group, logs = self.group[rows], logs[rows]
        hazard = np.exp(level[group] + shape[group] * logs)
        logs = np.where(np.isfinite(logs), logs, 0.0)
        return np.stack([hazard, hazard * logs, hazard * logs**2])

    def profile_peak(self) -> tuple[Floats, Floats]:
        """Bisect the profile likelihood's slope, taking a failure between checks as midway.

        The profile is concave in the shape, with entry ages or without.
        """
        failed = self.upper < np.inf
        ended = np.where(failed, np.logaddexp(self.lower, self.upper) - np.log(2), self.lower)
        failures = self.total(failed)
        mean_log = self.total(np.where(failed, ended, 0.0)) / failures
        late = np.flatnonzero(self.entry > -np.inf)
        zero = np.zeros(self.size)
        low, high = zero + _WIDEST, zero + NARROWEST
        for _ in range(14):
            middle = (low + high) / 2
            shape = np.exp(middle)
            terms = self.hazard(zero, shape, ended)
            terms[:, late] -= self.hazard(zero, shape, self.entry, late)
            exposure = self.total(terms[0])
            rising = 1 / shape + mean_log > self.total(terms[1]) / exposure
            low, high = np.where(rising, middle, low), np.where(rising, high, middle)
        return np.log(failures / exposure), shape

    def log_likelihood(self, level: Floats, shape: Floats) -> Floats:
        """Each group's, with the group's oldest age as the unit of time."""
        exact = np.flatnonzero(self.lower == self.upper)
        between = np.flatnonzero((self.lower < self.upper) & (self.upper < np.inf))
        levels, shapes = level[self.group], shape[self.group]
        reached = np.exp(levels + shapes * self.lower)
        terms = np.exp(levels + shapes * self.entry) - reached
        terms[exact] += (levels + np.log(shapes))[exact] + (shapes[exact] - 1) * self.lower[exact]
        passed = np.exp(levels[between] + shapes[between] * self.upper[between])
        terms[between] += np.log(-np.expm1(reached[between] - passed))
        return self.total(terms)

    def best_level(self, shape: Floats) -> Floats:
        """Each group's likeliest level at these shapes."""
        shapes, failed = shape[self.group], self.upper < np.inf
        reached = np.exp(shapes * self.lower)
        exposure = self.total(reached - np.exp(shapes * self.entry))
        between = np.flatnonzero(failed & (self.lower < self.upper))
        width = np.exp(shapes[between] * self.upper[between]) - reached[between]
        failures = self.total(failed)
        rate = failures / (exposure + self.total(width / 2, between))
        # Expectation and maximisation: a failure between checks ran for a share of that gap.
        for _ in range(40 if len(between) else 0):
            gap = np.maximum(rate[self.group[between]] * width, 1e-6)
            ran = width * (1 / gap - 1 / np.expm1(gap))
            rate = failures / (exposure + self.total(ran, between))
        return np.log(np.where(failures > 0, rate, 0.0))

    def newton_step(self, level: Floats, shape: Floats) -> tuple[Floats, Floats, Values]:
        """Newton's steps in level and in shape, and whether the likelihood is concave there."""
        exact = self.lower == self.upper
        between = np.flatnonzero(~exact & (self.upper < np.inf))
        reached = self.hazard(level, shape, self.lower)
        h0, h1, h2 = map(self.total, reached - self.hazard(level, shape, self.entry))
        failures = self.total(exact)
        by_level = failures - h0
        by_shape = failures / shape + self.total(np.where(exact, self.lower, 0.0)) - h1
        h2 = h2 + failures / shape**2

        # A failure between checks adds ln(1 − exp(−d)), where d is the hazard between them.
        d0, d1, d2 = self.hazard(level, shape, self.upper, between) - reached[:, between]
        slope = 1 / np.expm1(d0)
        bend = slope * (1 + slope)
        by_level += self.total(slope * d0, between)
        by_shape += self.total(slope * d1, between)
        h0 = h0 + self.total(bend * d0 * d0 - slope * d0, between)
        h1 = h1 + self.total(bend * d0 * d1 - slope * d1, between)
        h2 = h2 + self.total(bend * d1 * d1 - slope * d2, between)

        determinant = h0 * h2 - h1**2
        peaked = (h0 > 0) & (determinant * shape**2 > 1e-6 * h0)
        return (
            (h2 * by_level - h1 * by_shape) / determinant,
            (h0 * by_shape - h1 * by_level) / determinant,
            peaked,
        )


class GroupFits:
    """Gives what `fit(records.of_group(name)).life` gives, in a time linear in the records."""

    @np.errstate(all="ignore")
    def __init__(self, records: Records) -> None:
        self._records = records
        self._numbers = {name: number for number, name in enumerate(records.groups)}
        group = np.array([self._numbers[name] for name in records.group.tolist()], dtype=np.intp)
        size = len(self._numbers)
        self._order = np.argsort(group, kind="stable")
        self._starts = np.searchsorted(group[self._order], np.arange(size + 1))
        self._odd: dict[int, Weibull] = {}

        def each(extreme: np.ufunc, values: Values) -> Any:
            return extreme.reduceat(values[self._order], self._starts[:-1])

        lower, upper = records.lower, records.upper
        oldest = each(np.maximum, np.where(np.isinf(upper), lower, upper))
        logs = (np.log(ages / oldest[group]) for ages in (records.entry, lower, upper))
        rows = _Rows(group, size, records.count, *logs)
        self._rows, self._oldest = rows, oldest
        spread = each(np.maximum, lower) > each(np.minimum, upper)
        level, shape = rows.profile_peak()
        no_checks = each(np.logical_and, (lower == upper) | np.isinf(upper))
        self._too_wide = spread & no_checks & (np.log(shape) < _WIDEST + 0.002)

        settled = np.zeros(size, dtype=bool)
        for _ in range(30):
            by_level, by_shape, peaked = rows.newton_step(level, shape)
            length = np.maximum(np.abs(by_level) / 2, 2 * np.abs(by_shape) / shape)
            settled = peaked & (length < 1e-8)
            damping = np.maximum(length, 1)
            level, shape = level + by_level / damping, shape + by_shape / damping
            if np.all(settled | ~spread | self._too_wide | np.isnan(length)):
                break
        inside = (np.log(shape) > _WIDEST) & (np.log(shape) < NARROWEST)
        self._found = settled & spread & inside & (np.abs(level / shape) < FARTHEST)
        self._shapes, self._scales = shape, oldest * np.exp(-level / shape)

    def _estimates(self) -> tuple[Floats, Floats]:
        """Each group's shape and scale, in the order of `groups`. NaN where no peak was found."""
        return np.where(self._found, self._shapes, np.nan), np.where(
            self._found, self._scales, np.nan
        )

    @np.errstate(all="ignore")
    def _heights(self, shape: Values, scale: Values | None = None) -> Floats:
        """Each group's log-likelihood at a shape, and at a scale or else at its likeliest one."""
        rows, shapes = self._rows, shape + np.zeros(self._rows.size)
        level = rows.best_level(shapes) if scale is None else shapes * np.log(self._oldest / scale)
        exact = rows.total(rows.lower == rows.upper)
        return np.asarray(rows.log_likelihood(level, shapes) - exact * np.log(self._oldest))

    def life(self, name: str) -> Weibull:
        number = self._numbers[name]
        if self._found[number]:
            return Weibull(float(self._shapes[number]), float(self._scales[number]))
        if self._too_wide[number]:
            raise no_peak(Weibull, at_bound=True)
        if number not in self._odd:
            rows = self._order[self._starts[number] : self._starts[number + 1]]
            whole = self._records
            part = Records(
                whole.lower[rows], whole.upper[rows], whole.count[rows], whole.entry[rows]
            )
            self._odd[number] = fit(part).life
        return self._odd[number]
