"""Finding minima and edges of many curves at once, a column for each.

scipy's elementwise solvers do the same job, but spend a millisecond setting up each call and need
a bracket around a single minimum. These take many points a round when there are few curves, where
numpy's overhead is the cost, and few points a round when there are many.
"""

from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np

from pmcore.arrays import Values, leading

Curve: TypeAlias = Callable[[Values], Values]

# Around a smooth minimum a parabola through points this close is good to about 1e-7.
_SMOOTH_WIDTH = 1e-3
_SHARP_WIDTH = 1e-10
_MOST_DIPS = 8


def _fractions(curves: int, ndim: int) -> Values:
    count = min(max(48 // curves, 1), 12)
    return leading(np.arange(1.0, count + 1) / (count + 1), ndim)


def pick(values: Values, rows: Any) -> Values:
    """From each column of `values`, the entries in the given rows."""
    columns = np.arange(values[0].size).reshape(values.shape[1:])
    return values.reshape(-1)[rows * columns.size + columns]


def deepest_dips(heights: Values, plateaus: list[Values]) -> Any:
    """The rows of each column's lowest local minima, leaving aside those that lie on a plateau."""
    inner = heights[1:-1]
    dips = (inner < heights[:-2]) & (inner <= heights[2:])
    for level in plateaus:
        dips &= (inner < level * (1 - 1e-10)) | (inner > level * (1 + 1e-10))
    ranked = np.where(dips, inner, np.inf)
    count = min(int(dips.sum(axis=0).max()), _MOST_DIPS)
    if count <= 1:
        return ranked.argmin(axis=0)[None] + 1
    rows = np.argsort(ranked, axis=0)[:count]
    # A column with fewer dips repeats its best.
    return np.where(pick(dips, rows), rows, rows[0]) + 1


def descend(
    curve: Curve, grid: Values, heights: Values, rows: Any, smooth: bool, costly: bool = False
) -> Values:
    """Close in on the minimum between the neighbours of each of the grid's `rows`."""
    around = leading(np.array([-1, 0, 1]), rows.ndim).astype(int)
    x, y = pick(grid, rows + around), pick(heights, rows + around)
    fractions = _fractions(1000 if costly else rows.size, rows.ndim)
    count = len(fractions)
    width = _SMOOTH_WIDTH if smooth else _SHARP_WIDTH
    while (x[2] - x[0]).max() > width:
        left, right = x[0] + (x[1] - x[0]) * fractions, x[1] + (x[2] - x[1]) * fractions
        new = curve(np.concatenate([left, right]))
        x = np.concatenate([x[:1], left, x[1:2], right, x[2:]])
        y = np.concatenate([y[:1], new[:count], y[1:2], new[count:], y[2:]])
        best = y[1:-1].argmin(axis=0) + 1 + around
        x, y = pick(x, best), pick(y, best)
    return vertex(x, y) if smooth else x[1]


@np.errstate(all="ignore")
def vertex(x: Values, y: Values) -> Values:
    """The lowest point of the parabola through three points, kept between them."""
    back, ahead = x[1] - x[0], x[2] - x[1]
    fall, rise = (y[0] - y[1]) * ahead, (y[2] - y[1]) * back
    step = (fall * ahead - rise * back) / (2 * (fall + rise))
    return x[1] + np.where((step > -back) & (step < ahead), step, 0.0)


def last_inside(excess: Curve, inside: Values, outside: Values, smooth: bool) -> Values:
    """Going from `inside`, where `excess` is at most zero, the place where it first is more."""
    fractions = _fractions(inside.size // 2 + 1, inside.ndim)
    x = np.stack([inside, outside])
    pair = leading(np.array([0, 1]), inside.ndim).astype(int)
    width = _SMOOTH_WIDTH / 4 if smooth else _SHARP_WIDTH
    while np.abs(x[1] - x[0]).max() > width:
        new = x[0] + (x[1] - x[0]) * fractions
        kept = np.logical_and.accumulate(excess(new) <= 0, axis=0).sum(axis=0)
        x = pick(np.concatenate([x[:1], new, x[1:]]), kept + pair)
    if not smooth:
        return x[0]
    near, far = excess(x)
    with np.errstate(all="ignore"):
        share = np.clip(np.nan_to_num(near / (near - far)), 0, 1)
    return x[0] + (x[1] - x[0]) * share
