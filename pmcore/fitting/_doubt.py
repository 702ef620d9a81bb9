"""How sure a fitted Weibull is, in a form that is short enough for a link.

With flat priors on log shape and log scale, the scale at any one shape follows a gamma law that
depends only on the number of failures. So a few quantiles of the shape, each with its likeliest
scale, describe the whole doubt. They are kept as ratios to the fit, and so hold in any unit.
"""

from dataclasses import dataclass
from functools import lru_cache
from typing import Self

import numpy as np
from scipy import special

from pmcore.arrays import Floats
from pmcore.errors import InputError
from pmcore.fitting.fits import Fit
from pmcore.fitting.likelihood import Likelihood
from pmcore.lifetimes import Weibull
from pmcore.lifetimes.families import WEAR_OUT

_SCORES = np.array([-2.8, -1.8, -0.9, 0.0, 0.9, 1.8, 2.8])
"""The normal scores of the shapes that are kept."""
_SHAPES = (0.1, 60.0)
"""No real part has a shape outside these."""
LIVES = 233
_GOLDEN_STEP = 144
"""With `LIVES`, two Fibonacci numbers, whose lattice covers a square most evenly."""


@dataclass(frozen=True)
class Doubt:
    failures: int
    log_shapes: tuple[float, ...]
    """At each of the normal scores, against the fitted shape. All are 0 for an assumed shape."""
    log_scales: tuple[float, ...]
    """The likeliest at each of those shapes, against the fitted scale."""

    @classmethod
    def of_fit(cls, fit: Fit) -> Self:
        likelihood, _, point, covariance = fit.peak
        failures, zeros = max(fit.failures, 1), (0.0,) * len(_SCORES)
        if len(point) == 1:
            return cls(fit.failures, zeros, zeros)
        ends = point[1] + np.array([-9, 6]) * np.sqrt(covariance[1, 1])
        limits = np.log([min(_SHAPES[0], fit.life.shape / 2), max(_SHAPES[1], 2 * fit.life.shape)])
        least, most = np.clip(ends, *limits)
        log_shapes = np.linspace(least, most, 120)
        log_scales, weights = _given_each_shape(likelihood, np.exp(log_shapes), failures)
        shares = (np.cumsum(weights) - weights / 2) / weights.sum()
        kept = np.interp(special.ndtr(_SCORES), shares, log_shapes)
        scales = np.interp(kept, log_shapes, log_scales)
        return cls(fit.failures, tuple(kept - point[1]), tuple(scales - point[0]))

    def __str__(self) -> str:
        return " ".join(
            [str(self.failures), *(f"{x:.3g}" for x in self.log_shapes + self.log_scales)]
        )

    @classmethod
    def read(cls, text: str) -> Self:
        """The reverse of `str`."""
        try:
            failures, *logs = map(float, text.split())
        except ValueError:
            failures, logs = -1, []
        count = len(_SCORES)
        if not (0 <= failures < 1e13 and len(logs) == 2 * count and np.all(np.abs(logs) < 300)):
            raise InputError("The doubt about the life (doubt) is damaged. Fit the records again.")
        return cls(int(failures), tuple(logs[:count]), tuple(logs[count:]))

    @property
    def shape_is_assumed(self) -> bool:
        return not any(self.log_shapes)

    def lives(self, fitted: Weibull) -> Weibull:
        """Equally likely lives, as one life with array parameters."""
        scores, failure_ratios = _lattice(max(self.failures, 1))
        shapes = fitted.shape * np.exp(np.interp(scores, _SCORES, self.log_shapes))
        shapes = np.clip(shapes, WEAR_OUT.low, WEAR_OUT.high)
        # The hazard at the fitted scale changes more evenly with the shape than the scale does.
        at_knots = np.exp(np.array(self.log_shapes)) * fitted.shape * np.array(self.log_scales)
        logs = (np.interp(scores, _SCORES, at_knots) - np.log(failure_ratios)) / shapes
        return Weibull(shapes, fitted.scale * np.exp(np.clip(logs, -18, 18)))


@lru_cache(maxsize=256)
def _lattice(failures: int) -> tuple[Floats, Floats]:
    """Normal scores for the shape, and the true failure rate over the one that was seen."""
    steps = np.arange(LIVES)
    first, second = (steps + 0.5) / LIVES, (steps * _GOLDEN_STEP % LIVES + 0.5) / LIVES
    return special.ndtri(first), special.gammaincinv(failures, second) / failures


def _given_each_shape(
    likelihood: Likelihood, shapes: Floats, failures: int
) -> tuple[Floats, Floats]:
    """The likeliest log scale at each shape, and that shape's weight with every scale summed."""

    def height(log_scales: Floats) -> Floats:
        lives = Weibull(shapes[:, None], np.exp(np.clip(log_scales, -600, 600))[..., None])
        return np.asarray(likelihood(lives))

    # A parabola in the log of the failure rate, by steps that no outlier can throw far.
    log_scales = _time_at_risk_guess(likelihood, shapes, failures)
    for _ in range(6 if len(likelihood.lower) else 0):
        below, at, above = (height(log_scales + step / shapes) for step in (-0.1, 0, 0.1))
        with np.errstate(invalid="ignore", divide="ignore"):
            step = 0.05 * (above - below) / (2 * at - above - below)
        log_scales += np.clip(np.nan_to_num(step), -1, 1) / shapes
    peak = height(log_scales) - np.log(shapes)
    return log_scales, np.exp(peak - peak.max())


def _time_at_risk_guess(likelihood: Likelihood, shapes: Floats, failures: int) -> Floats:
    """The likeliest log scale, which is exact unless failures were only found at checks."""
    middles = (likelihood.lower + likelihood.upper.at) / 2
    ended = (likelihood.failed, likelihood.survived)
    ages = np.concatenate([*(each.at for each in ended), middles, likelihood.entered.at])
    signs = np.concatenate(
        [*(each.units for each in ended), likelihood.upper.units, -likelihood.entered.units]
    )
    ages, signs = np.append(ages, likelihood.lower), np.append(signs, -likelihood.upper.units)
    oldest = ages.max()
    at_risk = (ages / oldest) ** shapes[:, None] @ signs
    return np.asarray(np.log(oldest) + np.log(np.maximum(at_risk, 1e-300) / failures) / shapes)
