"""Several alike units, each with its present age."""

from typing import Any, NamedTuple

import numpy as np

from pmcore.arrays import Floats
from pmcore.errors import NON_NEGATIVE, InputError, Range
from pmcore.planning.single import one_number
from pmcore.planning.timelines import Timeline


class Units(NamedTuple):
    ages: Floats
    """The distinct ages, in rising order."""
    counts: Floats

    @property
    def total(self) -> float:
        return float(self.counts.sum())

    def typical(self, count: int) -> Floats:
        """Ages that each stand for an equal share of the units."""
        middles = (np.arange(count) + 0.5) / count * self.total
        return self.ages[np.searchsorted(np.cumsum(self.counts), middles)]

    def _at_most(self, count: int) -> "Units":
        """These units, with neighbours merged into their mean age if there are too many ages."""
        if len(self.ages) <= count:
            return self
        starts = np.linspace(0, len(self.ages), count, endpoint=False).astype(int)
        counts = np.add.reduceat(self.counts, starts)
        return Units(np.add.reduceat(self.ages * self.counts, starts) / counts, counts)


def units_of(timeline: Timeline[Any], age: Any, units: Any = None) -> Units:
    """One unit for each age, unless `units` is given: those then share the ages evenly."""
    ages = np.sort(np.ravel(NON_NEGATIVE.check("The age", age)))
    if not len(ages):
        raise InputError("Give at least one age.")
    timeline.check(ages)
    total = (
        len(ages)
        if units is None
        else one_number("The number of units", units, Range(1, 1e9, whole=True))
    )
    shares = np.diff(np.round(np.linspace(0, total, len(ages) + 1)))
    distinct, places = np.unique(ages[shares > 0], return_inverse=True)
    return Units(distinct, np.bincount(places, shares[shares > 0]).astype(float))
