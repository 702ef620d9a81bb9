"""The Weibull of every row of a plant's review, and the likelihood-ratio tests on those lives."""

import math
from functools import cached_property
from typing import Any, Self

import numpy as np
from scipy import special

from pmcore.arrays import Floats, Values
from pmcore.fitting.fits import NoFitError, fit
from pmcore.fitting.group_fits import GroupFits
from pmcore.records import Records
from pmcore.records.history import History

FEWEST_FAILURES = 5
"""With fewer failures than this, a row gets no life of its own."""
BY_CHANCE = 0.05
"""The level of the tests behind a finding, which matches a fit's 95 % bounds."""
_UNLIKE_BY_CHANCE = 0.01
_SHAPES = (0.05, 200.0)
"""The range in which a shape that all rows share is sought."""
_TRIED = 12
"""How many rows' lives are tried as the one that others could share."""


class RowLives:
    """Each array has a value for each of `size` rows, which is NaN for a row without a life."""

    def __init__(self, records: Records, row: Any, size: int) -> None:
        self._records = Records(records.lower, records.upper, records.count, records.entry, row)
        self._row, self._present, self._size = row, np.unique(row), size
        self._fits = GroupFits(self._records)
        self.failures = np.bincount(row, records.count * np.isfinite(records.upper), size)
        self.shape, self.scale = (
            np.where(self.failures >= FEWEST_FAILURES, self._spread(values), np.nan)
            for values in self._fits._estimates()
        )

    @classmethod
    def of_history(
        cls, history: History, repairs: str, row_of_asset: Any, size: int, *, count_each: bool
    ) -> Self:
        entry, age, failed, event = history.stretches(repairs, count_each)
        records = Records(age, np.where(failed, age, np.inf), 1, entry)
        return cls(records, row_of_asset[history.asset[event]], size)

    def _spread(self, values: Floats) -> Floats:
        spread = np.full(self._size, np.nan)
        spread[self._present] = values
        return spread

    def _heights(self, shape: Values, scale: Values | None = None) -> Floats:
        return self._spread(self._fits._heights(shape, scale))

    @cached_property
    def peak(self) -> Floats:
        """The log-likelihood of each row's own life."""
        return self._heights(self.shape[self._present], self.scale[self._present])

    def rules_out(self, shape: float) -> Any:
        """Whether this shape lies outside each row's profile-likelihood bounds."""
        return 2 * (self.peak - self._heights(shape)) > special.chdtri(1, BY_CHANCE)

    def are_alike(self) -> bool:
        """Whether one life serves all the rows.

        It does not where a scale for each, at one shape, raises the likelihood beyond chance and
        changes the shape by more than a tenth.
        """
        from scipy import optimize

        if len(self._present) < 2 or self.failures.sum() < 2:
            return True
        whole = self._records
        pooled = GroupFits(Records(whole.lower, whole.upper, whole.count, whole.entry))

        def peak(fits: GroupFits) -> tuple[float, float]:
            def depth(log_shape: float) -> float:
                height = float(fits._heights(math.exp(log_shape)).sum())
                return -height if math.isfinite(height) else 1e100

            found = optimize.minimize_scalar(
                depth, bounds=np.log(_SHAPES), method="bounded", options={"xatol": 1e-3}
            )
            return math.exp(found.x), -found.fun

        (shape, height), (shape_apart, height_apart) = peak(pooled), peak(self._fits)
        by_chance = special.chdtri(len(self._present) - 1, _UNLIKE_BY_CHANCE)
        return not (2 * (height_apart - height) > by_chance and abs(shape_apart / shape - 1) > 0.1)

    def largest_alike_set(self, eligible: Any) -> Any:
        """Whether each row is among the most eligible ones whose records agree with one life."""
        fitted = np.flatnonzero(eligible & ~np.isnan(self.shape))
        fitted = fitted[np.argsort(self.scale[fitted])]
        tried = fitted[:: len(fitted) // _TRIED + 1]
        # One row's life is as unsure as that of the row compared with it, which doubles the slack.
        sets = [eligible & self._agreeing(self.shape[row], self.scale[row], 2) for row in tried]
        members = max(sets, key=np.count_nonzero, default=eligible)
        # One row's life is a rough guess at the life of the set, so the set's own is tried next.
        for _ in range(2):
            whole, kept = self._records, members[self._row]
            columns = (whole.lower, whole.upper, whole.count, whole.entry)
            if not self.failures[members].any():
                return np.zeros(self._size, bool)
            try:
                life = fit(Records(*(column[kept] for column in columns))).life
            except NoFitError:
                return np.zeros(self._size, bool)
            members = eligible & self._agreeing(life.shape, life.scale)
        return members

    def _agreeing(self, shape: float, scale: float, slack: float = 1) -> Any:
        """Whether each row could have this life. One with few failures is judged on scale alone."""
        has_life = ~np.isnan(self.shape)
        best = np.where(has_life, self.peak, self._heights(shape))
        by_chance = special.chdtri(np.where(has_life, 2, 1), _UNLIKE_BY_CHANCE)
        return 2 * (best - self._heights(shape, scale)) <= slack * by_chance
