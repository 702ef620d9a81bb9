"""The state of a set of units that back each other up, from one of its tests onward."""

import math

import numpy as np
from scipy import special

from pmcore.arrays import Floats
from pmcore.policies import Redundant
from pmcore.policies.sums import checks_survived


class SetState:
    """A set that has long been tested at this interval. If that is infinite, it started as new."""

    def __init__(self, policy: Redundant, interval: float) -> None:
        self._policy, self._interval = policy, interval
        self._shock_rate = float(policy._common_share / policy.life.mean)
        self._missed_shocks = 0.0
        if interval < math.inf:
            missed = 1 / policy.detection - 1
            self._tests = checks_survived(policy._own_life, np.asarray(interval))[0] + 1 + missed
            self._missed_shocks = missed * -math.expm1(-self._shock_rate * interval)

    def _unit_dead(self, since: Floats) -> Floats:
        if math.isinf(self._interval):
            return np.asarray(self._policy._own_life.failed_by(since))
        return np.asarray(self._policy._unit_dead(self._interval, since, self._tests))

    def _struck(self, since: Floats) -> Floats:
        lately = -np.expm1(-self._shock_rate * since)
        return np.asarray((lately + self._missed_shocks) / (1 + self._missed_shocks))

    def dead(self, since: Floats, tested_at: Floats | None = None) -> Floats:
        """The chance that too few units work, at each time since the last test.

        With `tested_at`, the set has had one more test at that time since the last.
        """
        policy, unit, struck = self._policy, self._unit_dead(since), self._struck(since)
        if tested_at is not None:
            found, later = policy.detection, since - tested_at
            unit = unit - found * self._unit_dead(tested_at) * policy._own_life.survival(later)
            struck = struck - found * self._struck(tested_at) * np.exp(-self._shock_rate * later)
        spare = policy.installed - policy.needed
        too_few = special.betainc(spare + 1, policy.needed, np.clip(unit, 0, 1))
        return np.asarray(struck + (1 - struck) * too_few)

    def time_dead(self, since: Floats) -> Floats:
        """The expected time for which the set is dead, up to each time since the last test."""
        knots = np.max(since) * np.linspace(0, 1, 129) ** 2
        each = self.dead((knots[1:] + knots[:-1]) / 2) * np.diff(knots)
        return np.asarray(np.interp(since, knots, np.append(0, np.cumsum(each))))

    def unit_failed(self, since: Floats) -> Floats:
        """The chance that one unit is dead from any cause, at each time since the last test."""
        return np.asarray(1 - (1 - self._unit_dead(since)) * (1 - self._struck(since)))

    def repairs_at_a_test(self, mean: float) -> Floats:
        """The chances that one test calls for 0, 1, 2 and more repairs, given their mean."""
        installed = int(self._policy.installed)
        # Shocks and single failures build up together, so the one follows from the other.
        shock = 1 - max(1 - mean / installed, 1e-300) ** float(self._policy._common_share)
        alone = min(max((mean / installed - shock) / max(1 - shock, 1e-300), 0), 1)
        count = np.arange(installed + 1)
        chances = special.comb(installed, count) * alone**count * (1 - alone) ** count[::-1]
        return np.asarray((1 - shock) * chances + shock * (count == installed))
