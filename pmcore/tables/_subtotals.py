"""Subtotals without a label, as SAP puts under each group of a list and above the grand total.

They leave a column blank that every record fills. The proof is that the last row adds up just the
rows that fill it.
"""

import math
from collections.abc import Sequence
from itertools import compress

import numpy as np

from pmcore.arrays import Floats
from pmcore.tables import _totals, cells
from pmcore.tables.cells import Cell

_MOST_TRIED = 30
_MOST_LEVELS = 8


def rows_of_sums(columns: Sequence[Sequence[Cell]]) -> list[int]:
    """The indices of the subtotals and of the grand total, or none."""
    amounts = [c for c in columns if _totals.could_be_sum(c, len(c) - 1, _MOST_LEVELS)]
    if not amounts:
        return []
    keys = [column for column in columns if column[-1] == "" and column.count("") > 1]
    for key in keys[:_MOST_TRIED]:
        is_record = [cell != "" for cell in key]
        summed, chances = [], {}
        for column in amounts[:_MOST_TRIED]:
            terms = [*compress(column, is_record), column[-1]]
            if found := _totals.sum_in(terms, len(terms) - 1):
                summed.append(_values(column))
                chances[found.steps] = found.chance
        if math.prod(chances.values()) < _totals.WORTH_A_NOTE:
            subtotals = _subtotals(columns, np.array(summed).T, is_record)
            if subtotals:
                return [*subtotals, len(key) - 1]
    return []


def _values(column: Sequence[Cell]) -> Floats:
    numbers = cells.Numbers(column)
    return np.nan_to_num(numbers.values(numbers.mark or numbers._mark_of_money or "."))


def _subtotals(
    columns: Sequence[Sequence[Cell]], amounts: Floats, is_record: Sequence[bool]
) -> list[int]:
    """The rows that add up the records since the top, or since an earlier subtotal."""
    running = np.cumsum(np.where(np.array(is_record)[:, None], amounts, 0), axis=0)
    # Each level of subtotals fills the same cells every time, and starts where it last ended.
    starts: dict[tuple[bool, ...], Floats] = {(): np.zeros(amounts.shape[1])}
    found: dict[int, tuple[bool, ...]] = {}
    for index in np.flatnonzero(np.logical_not(is_record[:-1])).tolist():
        level = tuple(column[index] != "" for column in columns)
        sums = running[index] - np.array(list(starts.values()))
        if np.isclose(sums, amounts[index], rtol=1e-3, atol=0.011).all(axis=1).any():
            found[index] = level
            if amounts[index].any() and (level in starts or len(starts) <= _MOST_TRIED):
                starts[level] = running[index]
    # A record that cost nothing adds up trivially, so it must also look like a proven subtotal.
    return [index for index, level in found.items() if level in starts]
