"""Block replacement."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, ClassVar

import numpy as np
from numpy.typing import ArrayLike

from pmcore.arrays import Values, _ArrayField, batch_shape
from pmcore.errors import CHANCE
from pmcore.lifetimes import Lifetime
from pmcore.lifetimes.renewal import RIPPLE_DECAY
from pmcore.policies import _from_new as from_new
from pmcore.policies.base import Cycle
from pmcore.policies.renewing import Renewing
from pmcore.policies.sums import at_first_success, effort
from pmcore.quadrature import discounted_count


@dataclass(frozen=True)
class BlockReplacement(Renewing):
    """Replace a part on the calendar whatever its age, and also at each failure.

    Parameters
    ----------
    life : Lifetime
        How long the part lasts if it is left alone.
    success : array_like, default 1
        The chance that a planned visit renews the part. One that misses is paid for, and
        changes nothing.

    Attributes
    ----------
    clock : Lifetime
        The life that sets the time scale on which the best interval is sought.

    Examples
    --------
    >>> import pmcore as pm
    >>> policy = pm.BlockReplacement(pm.Weibull(2.5, 1000))
    >>> prices = pm.Economics(preventive_cost=1, corrective_cost=5)
    >>> round(pm.optimise(policy, prices, pm.Cost()).interval)
    478
    """

    success: _ArrayField = 1.0
    ranges: ClassVar = {"success": CHANCE}

    if TYPE_CHECKING:

        def __init__(self, life: Lifetime, success: ArrayLike = ...) -> None: ...

    def _until_it_works(
        self, measure: Callable[[Values], Sequence[Values]], interval: Values
    ) -> Sequence[Values]:
        return at_first_success(measure, self.life, interval, self.success)

    def cycle(self, interval: Values) -> Cycle:
        life, works = self.life, self.success
        failures, survived = self._until_it_works(
            lambda age: (life.renewals(age), life.survival(age)), interval
        )
        return Cycle(interval / works, 0.0, 0.0, 1 / works, failures, survived)

    def discounted_cycle(self, interval: Values, rate: Values) -> Cycle:
        def ending_at(age: Values) -> Sequence[Values]:
            ndim = len(batch_shape(self, age, rate))
            failures = discounted_count(self.life.renewals, age, rate, ndim)
            jobs = np.exp(-rate * age) / self.success
            return -np.expm1(-rate * age) / rate, jobs, failures, self.life.survival(age)

        uptime, jobs, failures, survived = self._until_it_works(ending_at, interval + 0 * rate)
        return Cycle(uptime, 0.0, 0.0, jobs, failures, survived)

    def cycle_from_new(self, span: Values, interval: Values, long_run: Cycle) -> Cycle:
        life, works = self.life, self.success
        visits, few = from_new.visits_within(span, interval), from_new.few_fit(span, interval)
        failures = long_run.failures * span / long_run.uptime
        if np.all(works == 1):
            counted = visits * long_run.failures + life.renewals(np.abs(span - visits * interval))
        else:
            # A new asset has no run of missed visits behind it.
            (fewer,) = self._until_it_works(
                lambda age: [life.renewals(age) * (works * (age / interval + 1) - 2)], interval
            )
            failures = np.clip(failures - fewer, 0, np.maximum(life.renewals(span), failures / 2))
            counted = self._failures_with_misses(span, interval, np.where(few, visits, 0))
        failures = np.where(few, counted, failures)
        return Cycle(span + 0 * failures, 0.0, 0.0, visits, failures, long_run.reliability)

    def _failures_with_misses(self, span: Values, interval: Values, visits: Values) -> Values:
        """The failures in a service life when visits can miss.

        They are summed over the stretches between visits that work, and the stretch after the last.
        """
        renewals, works = self.life.renewals, self.success
        number = from_new.visit_numbers(visits, len(batch_shape(self, span, interval)))
        later = np.maximum(visits - number, 0)
        of_that_length = works * (1 - works) ** np.maximum(number - 1, 0) * (1 + works * later)
        last_from_here = np.where(number > 0, works, 1.0) * (1 - works) ** later
        failures = of_that_length * renewals(number * interval)
        failures += last_from_here * renewals(np.maximum(span - number * interval, 0))
        return (failures * (number <= visits)).sum(axis=0)

    def at_risk(self, age: Values, interval: Values) -> Values:
        if np.all(np.isinf(interval)):
            return self.life.survival(age)

        def parts(end: Values) -> Sequence[Values]:
            return [(1 + self.life.renewals(np.maximum(end - age, 0))) * (age < end)]

        return self.life.survival(age) * self._until_it_works(parts, interval + 0 * age)[0]

    @property
    def costly(self) -> bool:
        return bool(np.any(self.success < 1))

    @property
    def effort(self) -> Values:
        return effort(self.life, self.success)

    @property
    def ripples(self) -> bool:
        return True

    @property
    def ripples_until(self) -> float:
        return min(RIPPLE_DECAY / self.life.narrowest**2, 30.0)
