"""Inspections for early defects."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, ClassVar

import numpy as np
from numpy.typing import ArrayLike

from pmcore.arrays import Values, _ArrayField
from pmcore.errors import CHANCE, POSITIVE
from pmcore.lifetimes import Lifetime
from pmcore.lifetimes.base import require_life
from pmcore.policies.base import UNBOUNDED, Cycle, Policy
from pmcore.policies.sums import at_first_success, effort


@dataclass(frozen=True)
class DelayTime(Policy):
    """Inspect at even intervals for defects, which become failures unless they are found.

    Parameters
    ----------
    defect_rate : array_like
        New defects per unit of time.
    delay : Lifetime
        The time from when a defect can first be found until it fails: the P-F interval.
    detection : array_like, default 1
        The chance that one check finds what there is to find.

    Attributes
    ----------
    clock : Lifetime
        The life that sets the time scale on which the best interval is sought.

    Examples
    --------
    >>> import pmcore as pm
    >>> policy = pm.DelayTime(defect_rate=0.01, delay=pm.Exponential(1 / 50))
    >>> prices = pm.Economics(check_cost=0.1, preventive_cost=1, corrective_cost=5)
    >>> round(pm.optimise(policy, prices, pm.Cost()).interval)
    18
    """

    defect_rate: _ArrayField
    delay: Lifetime
    detection: _ArrayField = 1.0
    ranges: ClassVar = {"defect_rate": POSITIVE, "detection": CHANCE}

    if TYPE_CHECKING:

        def __init__(
            self, defect_rate: ArrayLike, delay: Lifetime, detection: ArrayLike = ...
        ) -> None: ...

    def __post_init__(self) -> None:
        require_life("DelayTime delay", self.delay)
        super().__post_init__()

    def _split(self, age: Values) -> tuple[Values, Values]:
        """U and age − U, sharing their costly term."""
        exponent, partial = -self.delay.cumulative_hazard(age), self.delay.partial_mean(age)
        lost = np.maximum(-age * np.expm1(exponent) - partial, 0.0)
        return age * np.exp(exponent) + partial, lost

    def cycle(self, interval: Values) -> Cycle:
        caught, lost = at_first_success(self._split, self.delay, interval, self.detection)
        rate = self.defect_rate * self.detection
        reliability = np.exp(-self.defect_rate * self.delay.lost_time(interval))
        return Cycle(interval, 0.0, 1.0, rate * caught, rate * lost, reliability)

    def cycle_if_continuous(self) -> Cycle:
        return Cycle(1.0, checks=UNBOUNDED, preventive_jobs=self.defect_rate, reliability=1.0)

    def cycle_if_never(self) -> Cycle:
        return Cycle(1.0, failures=self.defect_rate)

    @property
    def clock(self) -> Lifetime:
        return self.delay

    @property
    def costly(self) -> bool:
        return bool(np.any(self.detection < 0.6))

    @property
    def effort(self) -> Values:
        return effort(self.delay, self.detection)
