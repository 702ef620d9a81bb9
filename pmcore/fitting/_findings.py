"""What the tests on each row's life and history come to, in words."""

from typing import Any

import numpy as np
from scipy import special

from pmcore.arrays import Floats
from pmcore.fitting._row_lives import BY_CHANCE, RowLives
from pmcore.fitting.trends import CLEAR_LEAD

WEARS_OUT = "wears out"
AT_RANDOM = "fails at random"
SOON_AFTER_A_JOB = "fails soon after a job"
GETTING_WORSE = "getting worse"
TOO_FEW = "too few failures to tell"
_MARKED_WEAR = 2.0
"""Failures are called random only where the records rule out a shape as high as this."""


def of_lives(lives: RowLives) -> Any:
    """The finding that the bounds of each shape support."""
    not_random = lives.rules_out(1.0)
    cases = {
        WEARS_OUT: not_random & (lives.shape > 1),
        SOON_AFTER_A_JOB: not_random,
        AT_RANDOM: lives.rules_out(_MARKED_WEAR),
    }
    return np.select(list(cases.values()), list(cases), TOO_FEW)


def of_histories(
    as_new: RowLives, as_old: RowLives, laplace: Floats, has_planned_jobs: Any, read_as: str
) -> dict[str, Any]:
    """Each row's finding, its trend, and the sort of repair that its history supports.

    A part that wears out also fails late between two planned jobs, so Laplace's test counts as a
    trend only where renewals do not explain it.
    """
    renewed, patched = of_lives(as_new), of_lives(as_old)
    lead = as_old.peak - as_new.peak
    no_other_life = np.isnan(as_new.shape) & ~np.isnan(as_old.shape)
    may_be_old = ~(lead < -CLEAR_LEAD) & ~np.isnan(as_old.shape)
    is_old = (lead > CLEAR_LEAD) | (may_be_old & (read_as == "as_old"))
    beyond_chance = may_be_old & (np.abs(laplace) > -special.ndtri(BY_CHANCE / 2))
    rising = beyond_chance & (laplace > 0) & (is_old | no_other_life | (renewed != WEARS_OUT))
    rising |= is_old & (patched == WEARS_OUT)
    # A job that is planned by age ends a run without failures, which only looks like a fall.
    seems_to_fall = has_planned_jobs | (renewed == SOON_AFTER_A_JOB)
    falling = beyond_chance & (laplace < 0) & (is_old | ~seems_to_fall)
    finding = np.where(rising, GETTING_WORSE, np.where(is_old, patched, renewed))
    cases = {"rising": rising, "falling": falling, "steady": finding != TOO_FEW}
    repairs = np.where(np.isnan(as_new.shape), read_as, "as_new")
    return {
        "finding": finding,
        "trend": np.select(list(cases.values()), list(cases), ""),
        "repairs": np.where(rising | is_old, "as_old", repairs),
    }
