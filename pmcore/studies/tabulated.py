"""A costly policy for many drawn lives, worked out once and then read from a table."""

from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from pmcore.arrays import Floats, Values, batch_shape
from pmcore.errors import NON_NEGATIVE
from pmcore.lifetimes import Lifetime
from pmcore.policies import Cycle, Policy


@dataclass(frozen=True, eq=False)
class _Table:
    start: float
    step: float
    logs: list[Floats | None]
    """The logarithm of each count in a cycle, by log interval and life.

    None for a count of zero.
    """


@dataclass(frozen=True)
class Tabulated(Policy):
    policy: Policy
    column: Values
    table: _Table
    ranges: ClassVar = {"column": NON_NEGATIVE}

    def cycle(self, interval: Values) -> Cycle:
        """Interpolate with a cubic between the table's rows, and with a power law beyond them."""
        count, width = next(logs.shape for logs in self.table.logs if logs is not None)
        place = (np.log(interval) - self.table.start) / self.table.step
        row = np.clip(np.floor(place), 1, count - 3)
        u = np.clip(place - row, -1, 2)
        early, late = np.minimum(place - row - u, 0), np.maximum(place - row - u, 0)
        outer, inner = u * (u - 1) / 6, (u + 1) * (u - 2) / 2
        weights = (
            outer * (2 - u) - early,
            inner * (u - 1) + early,
            -inner * u - late,
            outer * (u + 1) + late,
        )
        cells = (row * width + self.column).astype(int)

        def read(logs: Floats) -> Values:
            terms = (w * logs.take(cells + (n - 1) * width) for n, w in enumerate(weights))
            return np.exp(np.clip(sum(terms), -200, 200))

        return Cycle(*(0.0 if logs is None else read(logs) for logs in self.table.logs))

    def cycle_if_continuous(self) -> Cycle:
        return self.policy.cycle_if_continuous()

    def cycle_if_never(self) -> Cycle:
        return self.policy.cycle_if_never()

    def cycle_if_left(self, span: Values) -> Cycle:
        return self.policy.cycle_if_left(span)

    def is_scored_from_new(self, span: Values) -> Values:
        return self.policy.is_scored_from_new(span)

    def cycle_from_new(self, span: Values, interval: Values, long_run: Cycle) -> Cycle:
        return self.policy.cycle_from_new(span, interval, long_run)

    def _steps_with_each_job(self, span: Values) -> Values:
        return self.policy._steps_with_each_job(span)

    def discounted(self, rate: Values) -> Policy:
        return self.policy.discounted(rate)

    @property
    def clock(self) -> Lifetime:
        return self.policy.clock


def tabulated(policy: Policy) -> Policy:
    """A table of the policy if it is slow to work out, or else the policy itself.

    Its parameters must lie along one axis.
    """
    if not policy.costly:
        return policy
    (width,), clock = batch_shape(policy), policy.clock
    low, high = np.log(np.quantile(clock.mean, [0.02, 0.98]) * [5e-4, 40])
    step = float(np.clip(np.median(clock.variation) / 2.5, 0.05, 0.16))
    intervals = np.exp(np.arange(low, high, step))[:, None]
    pad = np.zeros((len(intervals), width))
    logs = [
        np.log(np.maximum(each + pad, 1e-30)) if np.any(each) else None
        for each in policy.cycle(intervals)
    ]
    return Tabulated(policy, np.arange(width), _Table(low, step, logs))
