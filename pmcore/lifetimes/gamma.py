"""The gamma life."""

from dataclasses import dataclass
from typing import ClassVar

import numpy as np
from scipy import special

from pmcore.arrays import Values
from pmcore.errors import POSITIVE
from pmcore.lifetimes.base import Lifetime, limits_by_shape, quiet


@dataclass(frozen=True)
class Gamma(Lifetime):
    """The time to the `shape`-th of a run of random shocks, `scale` apart on average."""

    shape: Values
    scale: Values
    ranges: ClassVar = {"shape": POSITIVE, "scale": POSITIVE}
    time_powers: ClassVar = {"scale": 1}

    def survival(self, age: Values) -> Values:
        return special.gammaincc(self.shape, np.divide(age, self.scale))

    def failed_by(self, age: Values) -> Values:
        return special.gammainc(self.shape, np.divide(age, self.scale))

    @quiet
    def cumulative_hazard(self, age: Values) -> Values:
        shape, x = np.broadcast_arrays(self.shape, np.divide(age, self.scale))
        failed = special.gammainc(shape, x)
        result = np.array(-np.log1p(-np.minimum(failed, 1.0)))
        late = failed > 0.999
        result[late] = -np.log(special.gammaincc(shape[late], x[late]))
        # Where R underflows, the continued fraction of the incomplete gamma function takes over.
        far = (result > 600) & np.isfinite(x)
        a, z = shape[far], x[far]
        fraction = z + 13 - a
        for k in range(6, 0, -1):
            fraction = z + 2 * k - 1 - a - k * (k - a) / fraction
        result[far] = z - a * np.log(z) + special.gammaln(a) + np.log(fraction)
        return result[()]

    def log_density(self, age: Values) -> Values:
        x = np.divide(age, self.scale)
        rise = special.xlogy(self.shape - 1, x)
        return rise - x - special.gammaln(self.shape) - np.log(self.scale)

    def partial_mean(self, age: Values) -> Values:
        return self.mean * special.gammainc(self.shape + 1, np.divide(age, self.scale))

    def quantile(self, share: Values) -> Values:
        return self.scale * special.gammaincinv(self.shape, share)

    @property
    def mean(self) -> Values:
        return self.shape * self.scale

    @property
    def variation(self) -> Values:
        return 1 / np.sqrt(self.shape)

    @property
    def hazard_limits(self) -> tuple[Values, Values]:
        return limits_by_shape(self.shape, self.scale)[0], 1 / self.scale
