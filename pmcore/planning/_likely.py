"""Plans for units that all have one life, which is known only to be among several."""

from collections.abc import Hashable, Sequence
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from pmcore.arrays import Floats
from pmcore.planning._ahead import Ahead
from pmcore.planning._start import Start
from pmcore.planning.timelines import _ALL_BUT_IMPOSSIBLE, Timeline
from pmcore.planning.units import Units

_BANDS = np.array([0.06, 0.22, 0.48, 0.72, 0.87, 0.95, 0.985])
"""The shares at which the lives are cut into bands. The worst lives hold most of the risk."""


class Case(NamedTuple):
    """One life that the units may have."""

    chance: float
    timeline: Timeline[Any]


def chances_given_age(timeline: Timeline[Any], survival: Floats, is_news: bool) -> Floats:
    """The chance of each life, given each one's chance of reaching the oldest unit's age.

    Only that one unit counts as evidence. The others would flatter the life, since nothing is
    known of the units that failed beside them. An age that the records hold already is no news.
    """
    chances = np.ones(len(survival))
    if not timeline._risk_survives_repair and survival.max() >= _ALL_BUT_IMPOSSIBLE:
        chances = chances * (survival >= _ALL_BUT_IMPOSSIBLE)
        if is_news and not timeline._hides_failures:
            chances = chances * survival
    return np.asarray(chances / chances.sum())


def thinned(chances: Floats, failures: Floats) -> list[tuple[float, int]]:
    """A few lives that stand for all, each as its chance and its place.

    The lives are put into bands by their failures, and the one nearest its band's mean is taken.
    """
    order = np.argsort(failures, kind="stable")
    order = order[chances[order] > 0]
    bands = np.searchsorted(_BANDS, np.cumsum(chances[order]) - chances[order] / 2)
    chosen = []
    for band in np.unique(bands):
        members = order[bands == band]
        mean = np.average(failures[members], weights=chances[members])
        nearest = members[np.abs(failures[members] - mean).argmin()]
        chosen.append((float(chances[members].sum()), int(nearest)))
    return chosen


@lru_cache(maxsize=4 * (len(_BANDS) + 1))
def _place_for(_: Hashable) -> list[Ahead]:
    return []


def aheads(cases: Sequence[Case], units: Units, ends: Floats, start: Start) -> list[Ahead]:
    """Each case's expected counts, reused while only prices or the lead time change."""
    found = []
    for _, timeline in cases:
        # A timeline's equality leaves out the ages of uneven tests.
        arrays = (*units, ends, getattr(timeline, "times", np.empty(0)))
        try:
            kept = _place_for((timeline, start, *(each.tobytes() for each in arrays)))
        except TypeError:
            # A policy that holds an array cannot be a key.
            kept = []
        if not kept:
            kept.append(Ahead(timeline, units, ends, start))
        found.append(kept[0])
    return found
