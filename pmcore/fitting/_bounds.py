"""Confidence bounds for the parameters of a fitted life, from the profile likelihood.

The profile of a parameter is the greatest log-likelihood that the records can reach while that
parameter is held at a value. The bounds are the values at which the profile has fallen from its
peak by half of a chi-squared quantile. Parameters are searched as logarithms.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import special

from pmcore.arrays import Values
from pmcore.fitting.likelihood import FARTHEST, NARROWEST, Likelihood
from pmcore.lifetimes import Lifetime

# Steps from an estimate's logarithm: fine beside it, and wide enough to reach any computable life.
_OFFSETS = 1e-3 * np.sinh(np.linspace(-14, 14, 113))
_IMPOSSIBLE = -1e100
"""Stands for a log-likelihood of minus infinity, which the solvers cannot subtract."""


@dataclass(frozen=True)
class _Profile:
    likelihood: Likelihood
    guide: Likelihood
    """A thinned likelihood, which shows quickly where to search."""
    life: Lifetime
    """The fitted life, in the likelihood's unit of age."""
    fitted: Sequence[str]

    def log_estimate(self, name: str) -> float:
        return math.log(getattr(self.life, name))

    def log_range(self, name: str) -> tuple[float, float]:
        """The least and greatest logarithm of a parameter for which the life can be computed."""
        far = FARTHEST if name in self.life.time_powers else 2 * NARROWEST
        valid = self.life.ranges[name]
        low, high = max(valid.low, math.exp(-far)), min(valid.high, math.exp(far))
        return math.log(low) + 1e-12, math.log(high) - 1e-12

    def height(self, likelihood: Likelihood, logs: dict[str, Values]) -> Values:
        values = {name: getattr(self.life, name) for name in self.life.ranges}
        values |= {name: np.exp(log) for name, log in logs.items()}
        return np.maximum(likelihood(type(self.life)(**values)), _IMPOSSIBLE)

    def at(self, name: str, log: float) -> float:
        """The greatest log-likelihood while the parameter is held at this logarithm."""
        from scipy import optimize

        other = next((each for each in self.fitted if each != name), None)
        if other is None:
            return float(self.height(self.likelihood, {name: log}))
        grid = np.unique(np.clip(self.log_estimate(other) + _OFFSETS, *self.log_range(other)))
        best = int(self.height(self.guide, {name: log, other: grid[:, None]}).argmax())
        # Thinning blurs the peak, so the search on all the records has some room on each side.
        found = optimize.minimize_scalar(
            lambda x: -float(self.height(self.likelihood, {name: log, other: x})),
            bounds=(grid[max(best - 3, 0)], grid[min(best + 3, len(grid) - 1)]),
            method="bounded",
            options={"xatol": 1e-8},
        )
        return float(-found.fun)

    def bound(self, name: str, floor: float, *, upper: bool) -> float:
        """Where the profile first falls to `floor` on one side; 0 or infinity if it never does."""
        from scipy import optimize

        low, high = self.log_range(name)
        inside, step = self.log_estimate(name), 0.1 if upper else -0.1
        while True:
            outside = min(max(inside + step, low), high)
            if self.at(name, outside) < floor:
                log = optimize.brentq(
                    lambda x: self.at(name, x) - floor, inside, outside, xtol=1e-8
                )
                return math.exp(log)
            if outside in (low, high):
                return math.inf if upper else 0.0
            inside, step = outside, 2 * step


def profile_bounds(
    likelihood: Likelihood, guide: Likelihood, life: Lifetime, fitted: Sequence[str], level: float
) -> dict[str, tuple[float, float]]:
    """Two-sided bounds for each of the `fitted` parameters. The life's others are held fixed."""
    profile = _Profile(likelihood, guide, life.rescaled(1 / likelihood.unit), fitted)
    floor = float(likelihood(profile.life)) - special.chdtri(1, 1 - level) / 2
    bounds = {}
    for name in fitted:
        unit = likelihood.unit ** life.time_powers.get(name, 0)
        low, high = (unit * profile.bound(name, floor, upper=upper) for upper in (False, True))
        bounds[name] = low, high
    return bounds
