"""The gamma life."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, ClassVar

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from pmcore.arrays import Values, _ArrayField
from pmcore.errors import POSITIVE
from pmcore.lifetimes.base import Lifetime, limits_by_shape, quiet


@dataclass(frozen=True)
class Gamma(Lifetime):
    """The gamma life: the time until a number of random shocks have come.

    Parameters
    ----------
    shape : array_like
        The number of shocks, which need not be whole. Above 1 the part wears out.
    scale : array_like
        The mean time between shocks.

    Attributes
    ----------
    mean : float or ndarray
        The mean life. The methods `survival`, `failed_by`, `density` and `hazard` take ages,
        and `quantile` takes shares failed.

    Examples
    --------
    >>> import pmcore as pm
    >>> pm.Gamma(shape=3, scale=200).mean
    600.0
    """

    shape: _ArrayField
    scale: _ArrayField
    ranges: ClassVar = {"shape": POSITIVE, "scale": POSITIVE}
    time_powers: ClassVar = {"scale": 1}

    if TYPE_CHECKING:

        def __init__(self, shape: ArrayLike, scale: ArrayLike) -> None: ...

    def survival(self, age: ArrayLike) -> Values:
        return special.gammaincc(self.shape, np.divide(age, self.scale))

    def failed_by(self, age: ArrayLike) -> Values:
        return special.gammainc(self.shape, np.divide(age, self.scale))

    @quiet
    def cumulative_hazard(self, age: ArrayLike) -> Values:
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

    def quantile(self, share: ArrayLike) -> Values:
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
