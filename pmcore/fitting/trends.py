"""Whether a machine's failures are coming faster, and so what its repairs do."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import special

from pmcore.arrays import Floats, _short_repr
from pmcore.errors import InputError
from pmcore.fitting.fits import NoFitError, fit
from pmcore.records import Records
from pmcore.records.history import Event, History

CLEAR_LEAD = 2.0
"""By how much one sort of repair must lead in log-likelihood to count as clearly better."""


@dataclass(frozen=True)
class Trend:
    r"""The evidence that failures are coming faster or slower, as `trend` gives it.

    Attributes
    ----------
    laplace : float
        Above zero where failures crowd towards the end of the time between two renewals.
    p_value : float
        The chance of a trend this strong, either way, if failures come at a steady rate.
    repairs : str or None
        "as_new" or "as_old", whichever explains the events clearly better; else None.

    Examples
    --------
    >>> import pmcore as pm
    >>> log = b"Hours\n900\n1500\n1900\n2150\n2300\n2400\n2470\n2520\n2560\n2590\n"
    >>> found = pm.trend(pm.read_records(log, repairs="as_old", from_new=True))
    >>> found.p_value < 0.01
    True
    """

    laplace: float
    p_value: float
    repairs: str | None

    def __repr__(self) -> str:
        return _short_repr(self, "laplace", "p_value", "repairs")


def _history_of(records: Records) -> History:
    if not isinstance(records, Records) or records.history is None:
        raise InputError(
            "A trend needs a history, and these records are separate lives. Read a log, or give "
            "read_records its `repairs`."
        )
    return records.history


def trend(records: Records) -> Trend:
    r"""Test whether a machine's failures are coming faster, and what its repairs seem to do.

    Parameters
    ----------
    records : Records
        A history of events, not separate lives. The result is the same whether its repairs were
        read as "as_new" or "as_old".

    Returns
    -------
    Trend
        Laplace's statistic, its p-value, and the sort of repair that the events favour.

    Examples
    --------
    >>> import pmcore as pm
    >>> log = b"Hours\n900\n1500\n1900\n2150\n2300\n2400\n2470\n2520\n2560\n2590\n"
    >>> found = pm.trend(pm.read_records(log, repairs="as_old", from_new=True))
    >>> round(found.laplace, 2), found.repairs
    (3.14, 'as_old')
    """
    history = _history_of(records)
    laplace = _laplace(history)
    lead = _log_likelihood(history, "as_old") - _log_likelihood(history, "as_new")
    repairs = "as_old" if lead > CLEAR_LEAD else "as_new" if lead < -CLEAR_LEAD else None
    return Trend(laplace, float(2 * special.ndtr(-abs(laplace))), repairs)


def _laplace(history: History) -> float:
    if not history.stretches("as_old").failed.any():
        raise InputError("The history has no breakdown after its start, so it shows no trend.")
    return float(_laplace_by_row(history, np.zeros(len(history.names), int), 1)[0])


def _laplace_by_row(history: History, row_of_asset: Any, size: int) -> Floats:
    """Laplace's statistic for each of `size` sets of assets. It is 0 for one without failures."""
    entry, age, failed, event = history.stretches("as_old")
    # Rows between two resets join into one stretch (a, b].
    opens = np.append(True, (entry[1:] != age[:-1]) | (np.diff(history.asset[event]) != 0))
    stretch, closes = opens.cumsum() - 1, np.append(opens[1:], True)
    a, b = entry[opens][stretch], age[closes][stretch]
    # A failure that itself ends the watching could not have come at any other place in it.
    watched_on = np.append(history.event[1:] == Event.END, False)[event]
    counts = failed & (~closes | watched_on)
    row = row_of_asset[history.asset[event[counts]]]
    spread = np.sqrt(np.bincount(row, (b - a)[counts] ** 2, size) / 12)
    lateness = np.bincount(row, (age - (a + b) / 2)[counts], size)
    return np.asarray(lateness / np.where(spread > 0, spread, np.inf))


def _log_likelihood(history: History, repairs: str) -> float:
    """NaN where no Weibull fits. Ties count once, so that both readings have the same events."""
    entry, age, failed, _ = history.stretches(repairs, count_each=False)
    try:
        return fit(Records(age, np.where(failed, age, np.inf), 1, entry)).log_likelihood
    except NoFitError:
        return math.nan


def cumulative_failures(records: Records) -> tuple[Floats, Floats]:
    """Ages since a planned renewal, and the mean failures an asset has had by each (Nelson)."""
    entry, age, failed, _ = _history_of(records).stretches("as_old")
    ages, failures = np.unique(age[failed], return_counts=True)
    watched = np.searchsorted(np.sort(entry), ages) - np.searchsorted(np.sort(age), ages)
    return ages, np.cumsum(failures / np.maximum(watched, 1))
