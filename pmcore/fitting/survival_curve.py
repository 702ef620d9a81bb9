"""The share still working at each age, estimated from records with no family assumed."""

from typing import NamedTuple

import numpy as np

from pmcore.arrays import Floats, Values
from pmcore.records import Records


class Steps(NamedTuple):
    ages: Floats
    survival: Floats
    """Just after each age."""
    plotted: Floats
    """The share failed, halfway down each step, for probability paper."""

    def thinned(self, most: int = 300) -> "Steps":
        """Fewer steps, keeping the first ones, which probability paper spreads out."""
        count = len(self.ages)
        if count <= most:
            return self
        spaced = np.geomspace(1, count, most // 2), np.linspace(1, count, most // 2)
        rows = np.unique(np.round(np.concatenate(spaced)).astype(int)) - 1
        return Steps(*(column[rows] for column in self))


def kaplan_meier(records: Records) -> Steps:
    """The product-limit estimate, allowing for entry ages.

    Failures found at a check are shared among the steps in their window until the curve agrees
    with itself, which is Turnbull's estimate.
    """
    failed = np.isfinite(records.upper)
    lower, upper, count = records.lower[failed], records.upper[failed], records.count[failed]
    ages = np.unique(upper)
    size = len(ages)
    last = np.searchsorted(ages, upper)
    first = np.where(lower == upper, last, np.searchsorted(ages, lower, side="right"))

    def totals(rows: Values, weights: Values) -> Values:
        return np.bincount(rows, weights, size + 1).cumsum()[:size]

    entries: Values = np.searchsorted(ages, records.entry, side="right")
    entries[failed] = np.minimum(entries[failed], first)
    leavers = np.searchsorted(ages, records.lower[~failed], side="right")
    watched = totals(entries, records.count) - totals(leavers, records.count[~failed])
    survival = 1 - np.arange(1.0, size + 1) / (size + 1)
    for _ in range(1000 if size < 2000 else 60):
        before = np.append(1.0, survival)
        single = first == last
        shares = np.where(single, 0, count / np.maximum(before[first] - before[last + 1], 1e-12))
        deaths = (totals(first, shares) - totals(last + 1, shares)) * -np.diff(before)
        deaths += np.bincount(last, count * single, size)
        at_risk = np.maximum(watched - deaths.cumsum() + deaths, 1e-300)
        previous, survival = survival, np.cumprod(1 - np.clip(deaths / at_risk, 0, 1))
        if single.all() or np.abs(survival - previous).max() < 1e-8:
            break
    return Steps(ages, survival, 1 - (np.append(1.0, survival[:-1]) + survival) / 2)
