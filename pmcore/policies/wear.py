"""Checks for wear, in three states."""

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, ClassVar

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from pmcore.arrays import Values, _ArrayField
from pmcore.errors import NON_NEGATIVE, POSITIVE
from pmcore.lifetimes import Exponential, Lifetime
from pmcore.policies.base import UNBOUNDED, Cycle, Policy


@dataclass(frozen=True)
class WearInspection(Policy):
    """Check at even intervals whether a part is good or worn, and renew it if it is worn.

    Parameters
    ----------
    wear_rate : array_like
        The constant rate at which a good part becomes worn.
    worn_failure_rate : array_like
        The constant rate at which a worn part fails.
    sudden_failure_rate : array_like, default 0
        The constant rate at which a good part fails with no wear.

    Attributes
    ----------
    clock : Lifetime
        The life that sets the time scale on which the best interval is sought.

    Examples
    --------
    >>> import pmcore as pm
    >>> policy = pm.WearInspection(wear_rate=0.01, worn_failure_rate=0.02)
    >>> prices = pm.Economics(check_cost=0.1, preventive_cost=1, corrective_cost=5)
    >>> round(pm.optimise(policy, prices, pm.Cost()).interval)
    21
    """

    wear_rate: _ArrayField
    worn_failure_rate: _ArrayField
    sudden_failure_rate: _ArrayField = 0.0
    ranges: ClassVar = {
        "wear_rate": POSITIVE,
        "worn_failure_rate": POSITIVE,
        "sudden_failure_rate": NON_NEGATIVE,
    }

    if TYPE_CHECKING:

        def __init__(
            self,
            wear_rate: ArrayLike,
            worn_failure_rate: ArrayLike,
            sudden_failure_rate: ArrayLike = ...,
        ) -> None: ...

    @cached_property
    def clock(self) -> Lifetime:
        return Exponential(self.wear_rate + self.worn_failure_rate)

    @property
    def _worn_in_the_long_run(self) -> Values:
        return self.wear_rate / (self.wear_rate + self.worn_failure_rate)

    def _failures(self, time: Values, time_worn: Values) -> Values:
        sudden = self.sudden_failure_rate
        return sudden * (time - time_worn) + self.worn_failure_rate * time_worn

    def cycle(self, interval: Values) -> Cycle:
        worn = self._worn_in_the_long_run * self.clock.failed_by(interval)
        time_worn = self._worn_in_the_long_run * self.clock.lost_time(interval)
        leaving = self.wear_rate + self.sudden_failure_rate
        worn_but_unfailed = (
            self.wear_rate
            * interval
            * np.exp(-np.minimum(leaving, self.worn_failure_rate) * interval)
            * special.exprel(-np.abs(leaving - self.worn_failure_rate) * interval)
        )
        reliability = np.exp(-leaving * interval) + worn_but_unfailed
        return Cycle(interval, 0.0, 1.0, worn, self._failures(interval, time_worn), reliability)

    def cycle_if_continuous(self) -> Cycle:
        return Cycle(1.0, 0.0, UNBOUNDED, self.wear_rate, self.sudden_failure_rate, 1.0)

    def cycle_if_never(self) -> Cycle:
        return Cycle(1.0, failures=self._failures(1.0, self._worn_in_the_long_run))
