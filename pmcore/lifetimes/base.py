"""What every life has beside its distribution, and what the families share."""

import math
from functools import cached_property

import numpy as np

from pmcore.arrays import Values
from pmcore.errors import InputError
from pmcore.lifetimes.distribution import Distribution
from pmcore.lifetimes.renewal import RenewalFunction

LOG_ROOT_TAU = 0.5 * math.log(math.tau)
# Overflow and log(0) at extreme ages give the right limits, so they need no warning.
quiet = np.errstate(over="ignore", divide="ignore")


class Lifetime(Distribution):
    """How long a part lasts."""

    @cached_property
    def renewals(self) -> RenewalFunction:
        """M(t), the expected failures by a time if each is renewed at once."""
        return RenewalFunction(self)


def limits_by_shape(shape: Values, scale: Values) -> tuple[Values, Values]:
    """The hazard at age zero and at infinite age, for one that varies as a power of the age."""
    level = np.where(shape == 1, 1 / scale, 0.0)
    return np.where(shape < 1, np.inf, level), np.where(shape > 1, np.inf, level)


def require_life(name: str, life: object) -> None:
    if not isinstance(life, Lifetime):
        raise InputError(f"{name} must be a lifetime such as Weibull(2.5, 1000), not {life!r}.")
