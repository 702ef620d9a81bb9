"""The renewal function M(t): the expected failures by time t when each is renewed at once.

M = F + M∗F is solved on an even grid with M taken as linear between points, so that the weights
come exactly from U. That is a division of power series, done by FFT, and Richardson extrapolation
removes the leading error. Each factor of eight in time has a grid of its own, made when first
needed, and lives that differ only in scale share it.
"""

import math
from dataclasses import replace
from typing import Any

import numpy as np
from scipy import special

from pmcore.arrays import Floats, Values, batch_shape
from pmcore.lifetimes.distribution import Distribution

RIPPLE_DECAY = 0.7
"""M(t) stops oscillating after this many mean lives, divided by the squared variation."""
_FIRST_HORIZON = 4.0  # in mean lives
_LEVEL_RATIO = 8.0
_FEW_FAILURES = 1e-3


class RenewalFunction:
    def __init__(self, life: Distribution) -> None:
        # A copy, so that the life which keeps this function is not kept alive by it.
        self._life = replace(life)
        shape = batch_shape(life)
        unit = life.rescaled(1 / life.mean).flattened(shape)
        keys = np.stack(np.broadcast_arrays(*map(np.atleast_1d, unit.parameters())), axis=1)
        keys = np.round(np.log(np.maximum(keys, 1e-300)), 12)
        _, first, rows = np.unique(keys, axis=0, return_index=True, return_inverse=True)
        self._distinct, self._rows = unit.take(first), rows.reshape(shape)
        self._tables: dict[int, Floats] = {}
        self._offset = (life.variation**2 - 1) / 2
        # From this time on, in mean lives, M lies on its asymptote.
        self._settled: Values = 0.0
        for part in life.parts:
            ripples = np.minimum(RIPPLE_DECAY / part.variation**2, 250) * part.mean
            reach = np.maximum(part.quantile(1 - 1e-9), ripples) / life.mean
            self._settled = np.maximum(self._settled, np.maximum(reach, _FIRST_HORIZON))
        self._furthest = float(np.max(self._settled, initial=0))

    def __call__(self, time: Values) -> Values:
        life = self._life
        failed = np.asarray(life.failed_by(time))
        lives = time / life.mean + np.zeros(failed.shape)
        unsettled = ~(lives > self._settled)
        tabled = unsettled & (failed > _FEW_FAILURES)
        result = np.array(lives + self._offset)
        if (early := unsettled & ~tabled).any():
            result = np.where(early, self._early(time, failed), result)
        if tabled.any():
            rows = (self._rows + np.zeros(failed.shape, int))[tabled]
            result[tabled] = failed[tabled] + self._repeats(lives[tabled], rows)
        return result[()]

    def _repeats(self, lives: Floats, rows: Any) -> Values:
        """The expected failures after the first, M − F, at times counted in mean lives."""
        levels = np.ceil(np.log(lives / _FIRST_HORIZON) / math.log(_LEVEL_RATIO))
        repeats = np.empty(lives.shape)
        for level in range(int(levels.min()), int(levels.max()) + 1):
            if (here := levels == level).any():
                position = lives[here] / self._horizon(level)
                repeats[here] = _cubic(self._table(level), rows[here], position)
        return np.maximum(repeats, 0.0)

    @np.errstate(all="ignore")
    def _early(self, time: Values, failed: Values) -> Values:
        """Approximate M while failures are rare, treating F as a power of the time."""
        slope = np.fmin(np.fmax(time * self._life.density(time) / failed, 0), 50)
        pairs = special.gamma(1 + slope) ** 2 / special.gamma(1 + 2 * slope)
        return failed / (1 - pairs * np.minimum(failed, _FEW_FAILURES))

    def _table(self, level: int) -> Floats:
        """M − F on an even grid up to the level's horizon, a row for each distinct life."""
        if level not in self._tables:
            life, horizon = self._distinct.map_arrays(lambda a: a[:, None]), self._horizon(level)
            # The grid must resolve a narrow peak, and also the steep start of a long-tailed life.
            width = min(
                float(np.min(part.mean * np.minimum(part.variation, part.variation**-3)))
                for part in life.parts
            )
            steps = int(2 ** np.clip(np.ceil(np.log2(6 * horizon / width)), 8, 13))
            step = horizon / steps
            times = step * np.arange(steps + 3.0)[None, :]
            failed = life.failed_by(times)
            uptime = times * (1 - failed) + life.partial_mean(times)
            fine = _solve(failed[:, :-1], uptime[:, :-1], step)
            coarse = _solve(failed[:, ::2], uptime[:, ::2], 2 * step)
            self._tables[level] = (4 * fine[:, ::2] - coarse) / 3 - failed[:, :-1:2]
        return self._tables[level]

    def _horizon(self, level: int) -> float:
        return min(_FIRST_HORIZON * _LEVEL_RATIO**level, self._furthest)


def _solve(failed: Floats, uptime: Floats, step: float) -> Values:
    """M at all but the last of the grid's points."""
    count = failed.shape[1] - 1
    length = 4 * (count - 1)
    # Damping keeps the FFT's wrap-around below rounding error.
    damping = 1e-13 ** (np.arange(count) / length)
    mean_survival = np.diff(uptime) / step
    # M starts as F does, often too sharply for a straight line. What the line misses is known.
    missed = 1 - mean_survival - (failed[:, :-1] + failed[:, 1:]) / 2
    series = np.stack([failed[:, :-1], missed, mean_survival])
    first, missed, survival = np.fft.rfft(series * damping, length)
    difference = np.fft.rfft([1, -damping[1]], length)
    spectrum = first * (1 / difference + missed) / survival
    return np.fft.irfft(spectrum, length)[:, :count] / damping


def _cubic(table: Floats, rows: Any, position: Floats) -> Values:
    """Four-point interpolation in the given rows, with `position` running from 0 to 1."""
    cells = table.shape[1] - 1
    left = np.minimum(np.maximum((position * cells).astype(int), 1), cells - 2)
    u = position * cells - left
    a, b, c, d = table.take(rows * (cells + 1) + left + np.arange(-1, 3)[:, None])
    outer = u * (u - 1) * (d * (u + 1) - a * (u - 2)) / 6
    return outer + (u + 1) * (u - 2) * (b * (u - 1) - c * u) / 2
