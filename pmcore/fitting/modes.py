"""Records with a failure mode, fitted mode by mode."""

from collections import Counter
from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np

from pmcore.errors import InputError
from pmcore.fitting.fits import Fit, NoFitError, fit
from pmcore.lifetimes import Competing, Weibull
from pmcore.records import Records

FEWEST_FAILURES = 3
_MOST_MODES = 3
_REST = "All others"


class ModeFit(NamedTuple):
    name: str
    fit: Fit
    taken_as_random: bool
    """Its failures were too few to show a shape."""


def _modes(records: Records) -> dict[str, Any]:
    """The failed rows of the commonest modes, and of the rest together."""
    failed = np.isfinite(records.upper)
    keys = np.array([mode.casefold() for mode in records.mode.tolist()], object)
    counts: Counter[str] = Counter()
    for key, count in zip(keys[failed], records.count[failed], strict=True):
        counts[key] += count
    named = [key for key, count in counts.most_common() if key and count >= FEWEST_FAILURES]
    if len(named) < 2:
        return {}
    named = named if len(named) == len(counts) <= _MOST_MODES else named[: _MOST_MODES - 1]
    rows = {records.mode[(keys == key).argmax()]: failed & (keys == key) for key in named}
    rest = failed & ~np.isin(keys, named)
    if rest.any():
        # The file may itself have a mode of that name.
        rows[f"{_REST} too" if _REST in rows else _REST] = rest
    return rows


def _fit_one(records: Records, name: str, rows: Any) -> ModeFit:
    # A unit that failed in another way at an unknown age counts as far as it was seen sound.
    kept = rows | (records.lower > 0)
    upper = np.where(rows, records.upper, np.inf)
    alone = Records(records.lower[kept], upper[kept], records.count[kept], records.entry[kept])
    if alone.failures >= FEWEST_FAILURES:
        with suppress(NoFitError):
            return ModeFit(name, fit(alone, Weibull), False)
    return ModeFit(name, fit(alone, Weibull, shape=1), True)


def fit_modes(records: Records) -> list[ModeFit]:
    """A Weibull for each mode, with the other modes' failures as suspensions.

    Splitting the records into groups instead would drop the time for which those units ran.
    """
    if not (modes := _modes(records)):
        raise InputError(f"That takes two failure modes with {FEWEST_FAILURES} failures each.")
    return [_fit_one(records, name, rows) for name, rows in modes.items()]


def joint_life(fits: list[ModeFit]) -> Competing:
    return Competing([each.fit.life for each in fits])
