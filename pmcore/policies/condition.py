"""Replacement on condition.

Count the checks backwards from the age at which the part would fail: check k comes a lead of
φ + kT before it, and sees the warning if that lasts longer. Everything is then an integral over
the lead. The nearest checks are integrated one by one, and those further back as a smooth flow.
"""

import math
from dataclasses import dataclass
from functools import cached_property, reduce
from typing import TYPE_CHECKING, ClassVar

import numpy as np
from numpy.typing import ArrayLike

from pmcore.arrays import Values, _ArrayField, batch_shape, leading
from pmcore.errors import CHANCE
from pmcore.lifetimes import Lifetime
from pmcore.lifetimes.base import require_life
from pmcore.policies import _from_new as from_new
from pmcore.policies.base import UNBOUNDED, Cycle, LifePolicy
from pmcore.policies.sums import checks_survived, effort
from pmcore.quadrature import from_zero

_NEAREST = 6
_CYCLES_AT_ONCE = 600


@dataclass(frozen=True)
class OnCondition(LifePolicy):
    """Check a part at even intervals, and replace it when a check sees a warning or it fails.

    Parameters
    ----------
    life : Lifetime
        How long the part lasts if it is left alone.
    warning : Lifetime
        For how long before its failure the part shows that it will fail.
    detection : array_like, default 1
        The chance that one check finds what there is to find.

    Attributes
    ----------
    clock : Lifetime
        The life that sets the time scale on which the best interval is sought.

    Examples
    --------
    >>> import pmcore as pm
    >>> policy = pm.OnCondition(pm.Weibull(2.5, 1000), warning=pm.Weibull(3, 200))
    >>> prices = pm.Economics(check_cost=0.1, preventive_cost=1, corrective_cost=5)
    >>> round(pm.optimise(policy, prices, pm.Cost()).interval)
    127
    """

    warning: Lifetime
    detection: _ArrayField = 1.0
    ranges: ClassVar = {"detection": CHANCE}

    if TYPE_CHECKING:

        def __init__(
            self, life: Lifetime, warning: Lifetime, detection: ArrayLike = ...
        ) -> None: ...

    def __post_init__(self) -> None:
        require_life("OnCondition warning", self.warning)
        super().__post_init__()

    @cached_property
    def longest_lead(self) -> Values:
        warned = reduce(np.maximum, (part.quantile(1 - 1e-6) for part in self.warning.parts))
        return np.minimum(warned, self.life.oldest)

    @cached_property
    def _nodes(self) -> int:
        """How many integration points it takes to resolve both the warning and the life."""
        spreads = [part.mean * np.minimum(part.variation, 1) for part in self.life.parts]
        of_life = max(np.max(np.minimum(self.longest_lead / each, 40)) for each in spreads)
        of_warning = 3 / self.warning.narrowest + 3 * np.max(self.warning.variation)
        return min(math.ceil(4 + of_warning + 0.7 * of_life), 120)

    def _nearest(self, interval: Values, ndim: int) -> tuple[Values, Values, Values, Values]:
        """Integrate over the last few checks before the part would fail.

        Return the chance that they catch it, the sum of their offsets φ weighted by that chance,
        the number of them due, and the number spared because the part was caught earlier.
        """
        life, miss = self.life, 1 - self.detection
        nodes, weights = from_zero(self._nodes, ndim)
        reach = np.minimum(interval, self.longest_lead)
        offsets = reach * nodes
        count = _NEAREST + min(math.ceil(1.5 / life.narrowest), 300)
        steps = leading(np.arange(count + 1.0), ndim + 1)
        density = life.density(offsets + steps[1:] * interval)
        # The sum over later intervals is an integral, with Euler and Maclaurin's correction.
        later = life.survival(offsets + (count - 0.5) * interval) / interval
        density[-1] = np.maximum(later + (density[-1] - density[-2]) / 24, 0)
        failing = density[::-1].cumsum(axis=0)[::-1][:_NEAREST]
        back = steps[:_NEAREST]
        showing = reach * weights * failing * self.warning.survival(offsets + back * interval)
        caught = self.detection * (miss**back * showing).sum(axis=0)
        saved = ((1 - miss**back) * showing).sum(axis=(0, 1))
        due = life.survival((back + 1) * interval).sum(axis=(0, 1))
        return caught.sum(axis=0), (caught * offsets).sum(axis=0), due, saved

    def _further(self, interval: Values, ndim: int) -> tuple[Values, Values]:
        """Integrate over all the earlier checks.

        Return the chance that they catch the part, and the share of them that come before its
        warning starts.
        """
        life, start = self.life, _NEAREST * interval
        nodes, weights = from_zero(self._nodes, ndim)
        width = np.maximum(self.longest_lead - start, 0)
        running = width * weights * life.survival(start + width * nodes + interval / 2)
        beyond = np.maximum(life.mean - life.uptime(start + width + interval / 2), 0) + 1e-300
        quiet = (running * self.warning.failed_by(start + width * nodes)).sum(axis=0) + beyond
        quiet = quiet / (running.sum(axis=0) + beyond)
        if np.all(self.detection == 1):
            return 0.0, quiet
        decay = -np.log1p(-np.minimum(self.detection, 1 - 1e-16))
        fading = np.minimum(decay * width / interval, 32)
        leads = start + fading * interval / decay * nodes
        weights = weights * np.exp(-fading * nodes)
        seen = weights * life.survival(leads + interval / 2) * self.warning.survival(leads)
        share = -np.expm1(-fading) * seen.sum(axis=0) / weights.sum(axis=0)
        return (1 - self.detection) ** _NEAREST * share, quiet

    def cycle(self, interval: Values) -> Cycle:
        shape = batch_shape(self, interval)
        if math.prod(shape) > _CYCLES_AT_ONCE and len(shape) > len(batch_shape(self)):
            # In slabs, since each cycle takes some hundreds of numbers.
            rows = max(1, _CYCLES_AT_ONCE // math.prod(shape[1:]))
            slabs = [self._cycle(interval[at : at + rows]) for at in range(0, shape[0], rows)]
            return Cycle(*(np.concatenate(each) for each in zip(*slabs, strict=True)))
        return self._cycle(interval)

    def _cycle(self, interval: Values) -> Cycle:
        interval = interval + np.zeros(batch_shape(self, interval))
        caught, offset, due, saved = self._nearest(interval, interval.ndim)
        early, quiet = self._further(interval, interval.ndim)
        survived, wait = checks_survived(self.life, interval)
        checks = due - saved + np.maximum(survived - due, 0) * quiet + early / self.detection
        # A part that fails has run on from its last check.
        last_stretch = np.where(survived < 1, self.life.mean - interval * survived, interval - wait)
        run_on = np.clip(last_stretch - offset - early * interval / 2, 0, interval)
        failures = np.clip(1 - caught - early, self.life.failed_by(interval), 1)
        uptime = interval * checks + run_on
        return Cycle(uptime, 0 * uptime, checks, 1 - failures, failures, 1 - failures)

    def is_scored_from_new(self, span: Values) -> Values:
        return self.retires_early(span)

    def _steps_with_each_job(self, span: Values) -> Values:
        return False

    @property
    def _warned_share(self) -> Values:
        """The chance that a part's failure is of a kind that gives warning."""
        return 1.0

    def _warned_by(self, age: Values) -> Values:
        """The chance that a part left alone fails by this age, in a way that gives warning."""
        return self.life.failed_by(age)

    def cycle_from_new(self, span: Values, interval: Values, long_run: Cycle) -> Cycle:
        """Approximate a service life from new.

        After its first check, a part is taken to be caught as often, and as long before it would
        fail, as in the long run.
        """
        life = self.life
        ages = from_new.half_steps(span, len(batch_shape(self, span, interval)))
        alone, unchecked = life.failed_by(ages), self._warned_by(interval)
        within_reach = np.maximum(self._warned_share - unchecked, 1e-12)
        share = np.clip(long_run.preventive_jobs / within_reach, 0, 1)
        lead = (life.mean - long_run.uptime) / np.maximum(long_run.preventive_jobs, 1e-6)
        lead = np.clip(lead, 0, self.longest_lead)
        failed = alone - share * np.maximum(self._warned_by(ages) - unchecked, 0)
        # With few checks the last one is well before the end, and sees nothing beyond it.
        last_look = np.maximum(ages - interval / 2 + np.minimum(lead + interval / 2, ages), 0)
        caught = share * np.maximum(self._warned_by(last_look) - unchecked, 0)
        caught *= np.clip(ages / interval - 0.5, 0, 1) * np.minimum(span / interval - 1, 1)
        jobs, failures = from_new.over_cycles(failed + caught, [caught, failed])
        exact = life.renewals(span) / np.maximum(from_new.over_cycles(alone, [alone])[0], 1e-300)
        checks = np.maximum(span / interval - 1, 0)
        checks = np.minimum(checks, long_run.checks * span / long_run.uptime)
        return Cycle(
            span + 0 * jobs, 0.0, checks, jobs * exact, failures * exact, long_run.reliability
        )

    @cached_property
    def _until_it_shows(self) -> Values:
        brief = 1e-9 * np.minimum(self.life.mean, self.warning.mean) * self.detection
        return self._cycle(brief).uptime

    def cycle_if_continuous(self) -> Cycle:
        caught = self._warned_share
        return Cycle(self._until_it_shows, 0.0, UNBOUNDED, caught, 1 - caught, caught)

    @property
    def ripples(self) -> bool:
        return self.life.narrowest < 0.35

    @property
    def costly(self) -> bool:
        return True

    @property
    def effort(self) -> Values:
        return effort(self.life) + 10 * effort(self.warning)
