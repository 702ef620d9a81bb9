"""Age replacement."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, ClassVar

import numpy as np
from numpy.typing import ArrayLike

from pmcore.arrays import Values, _ArrayField, batch_shape
from pmcore.errors import CHANCE
from pmcore.lifetimes import Lifetime
from pmcore.policies import _from_new as from_new
from pmcore.policies.base import Cycle
from pmcore.policies.renewing import Renewing
from pmcore.policies.sums import at_first_success, effort
from pmcore.quadrature import discounted_area, discounted_count


@dataclass(frozen=True)
class AgeReplacement(Renewing):
    """Replace a part when it reaches an age, or when it fails if that comes first.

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
    >>> policy = pm.AgeReplacement(pm.Weibull(2.5, 1000))
    >>> prices = pm.Economics(preventive_cost=1, corrective_cost=5)
    >>> round(pm.optimise(policy, prices, pm.Cost()).interval)
    493
    """

    success: _ArrayField = 1.0
    ranges: ClassVar = {"success": CHANCE}

    if TYPE_CHECKING:

        def __init__(self, life: Lifetime, success: ArrayLike = ...) -> None: ...

    def _ending_at(self, age: Values) -> tuple[Values, Values, Values]:
        exponent = -self.life.cumulative_hazard(age)
        survived = np.exp(exponent)
        return age * survived + self.life.partial_mean(age), survived, -np.expm1(exponent)

    def cycle(self, interval: Values) -> Cycle:
        return self._cycle(self._ending_at, interval)

    def discounted_cycle(self, interval: Values, rate: Values) -> Cycle:
        def ending_at(age: Values) -> tuple[Values, Values, Values]:
            life, ndim = self.life, len(batch_shape(self, age, rate))
            end = np.minimum(age, life.oldest)
            return (
                discounted_area(life.survival, end, rate, ndim),
                np.exp(-rate * age) * life.survival(age),
                discounted_count(life.failed_by, end, rate, ndim),
            )

        cycle = self._cycle(ending_at, interval + 0 * rate)
        return cycle._replace(reliability=self.cycle(interval).reliability)

    def cycle_from_new(self, span: Values, interval: Values, long_run: Cycle) -> Cycle:
        cycles = span / long_run.uptime
        failures = cycles * long_run.failures
        # The last job is spared if no failure has shifted the dates, and half of one otherwise.
        jobs = cycles * long_run.preventive_jobs - (1 + np.exp(-failures)) / 2
        if np.any(few := from_new.few_fit(span, interval)):
            counted = self._few_from_new(span, np.where(few, interval, span))
            jobs, failures = np.where(few, counted[0], jobs), np.where(few, counted[1], failures)
        return Cycle(span + 0 * jobs, 0.0, 0.0, jobs, failures, long_run.reliability)

    def _few_from_new(self, span: Values, interval: Values) -> tuple[Values, Values]:
        """The planned jobs and the failures in a service life that holds few intervals.

        Only a failure shifts the planned dates, so each failure starts a new cycle.
        """
        life, works, shape = self.life, self.success, batch_shape(self, span, interval)
        interval = interval + np.zeros(shape)
        ages, visits = from_new.half_steps(span, len(shape)), from_new.visits_within(span, interval)
        numbers = from_new.visit_numbers(visits + 1, len(shape))
        due = np.minimum(np.floor(ages / interval), visits)
        if np.all(works == 1):
            wear = np.minimum(life.cumulative_hazard(interval), 1e3)
            renewed = np.exp(-numbers * wear)
            since = np.maximum(ages - due * interval, 0)
            failed = -np.expm1(-due * wear - life.cumulative_hazard(since))
        else:
            missed = (1 - works) ** np.maximum(numbers - 1, 0)
            gaps = (numbers > 0) * works * missed * life.survival(numbers * interval)
            renewed = from_new.repeated(1.0 * (numbers == 0) + 0 * gaps, gaps)
            failed = self._failed_by(ages, interval, due, renewed)
        made = (np.cumsum(renewed, axis=0) - 1) / works
        smooth = np.concatenate([from_new.mean_visits(ages, interval)[:-1], visits[None]])
        before, after = (from_new.entries(made, np.floor(smooth) + n) for n in (0, 1))
        jobs, failures = from_new.over_cycles(
            failed, [before + smooth % 1 * (after - before), failed]
        )
        # Correct the coarse steps by their error without maintenance, where M(t) is exact.
        alone = life.failed_by(ages)
        coarse = np.maximum(from_new.over_cycles(alone, [alone])[0], 1e-300)
        return np.maximum(jobs, 0) * (visits > 0), failures * life.renewals(span) / coarse

    def _failed_by(self, ages: Values, interval: Values, due: Values, renewed: Values) -> Values:
        """The chance of a first failure by each age, when visits can miss.

        `renewed` is the chance that each visit renews the part before any failure.
        """
        running: Values = 0.0
        for visit, chance in enumerate(renewed):
            since = self.life.survival(np.maximum(ages - visit * interval, 0))
            missed = (1 - self.success) ** np.maximum(due - visit, 0)
            running += (visit <= due) * chance * missed * since
        return np.clip(running[0] - running, 0, 1)

    def at_risk(self, age: Values, interval: Values) -> Values:
        return self.life.survival(age) * (1 - self.success) ** np.floor(age / interval)

    def _cycle(self, ending_at: Callable[[Values], Sequence[Values]], interval: Values) -> Cycle:
        uptime, survived, failed = at_first_success(ending_at, self.life, interval, self.success)
        jobs = survived / self.success
        return Cycle(uptime, preventive_jobs=jobs, failures=failed, reliability=survived)

    @property
    def ripples(self) -> bool:
        return bool(np.any(self.success < 1))

    @property
    def costly(self) -> bool:
        return self.ripples

    @property
    def effort(self) -> Values:
        return effort(self.life, self.success) if self.ripples else 0
