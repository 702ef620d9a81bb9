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

FLANK = 1e-6
"""A local minimum whose two neighbours are this close needs no refining."""
# Around a smooth minimum a parabola through points this close is good to about 1e-7.
_SMOOTH_WIDTH = 1e-3
_SHARP_WIDTH = 1e-10
_MOST_DIPS = 8
_FEW_POINTS = 4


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
    # A row that is no dip only stands in for one, and stays where it is.
    start, sought = x[1], (y[1] < y[0]) & (y[1] <= y[2]) & (x[2] - x[0] > 3 * FLANK)
    if smooth and count <= _FEW_POINTS and sought.any():
        x, y = _leap(curve, x, y, sought)
    while ((x[2] - x[0]) * sought).max() > width:
        left, right = x[0] + (x[1] - x[0]) * fractions, x[1] + (x[2] - x[1]) * fractions
        new = curve(np.concatenate([left, right]))
        x = np.concatenate([x[:1], left, x[1:2], right, x[2:]])
        y = np.concatenate([y[:1], new[:count], y[1:2], new[count:], y[2:]])
        best = y[1:-1].argmin(axis=0) + 1 + around
        x, y = pick(x, best), pick(y, best)
    return np.where(sought, vertex(x, y) if smooth else x[1], start)


def _leap(curve: Curve, x: Values, y: Values, sought: Any) -> tuple[Values, Values]:
    """Narrow the bracket quickly by fitting parabolas through ever closer points.

    That mostly takes nine points, where halving takes twenty.
    """
    around = leading(np.array([-1.0, 0.0, 1.0]), x.ndim - 1)
    low, high, near, heights = x[0], x[2], x, y
    for turn, reach in enumerate(
        [(high - low) / 16, (high - low) / 200, *[_SMOOTH_WIDTH / 2.2] * 3]
    ):
        near = np.minimum(np.maximum(near[1] + _step(near, heights), low), high) + reach * around
        heights = curve(near)
        if turn >= 2:
            found = sought & np.isfinite(heights).all(axis=0)
            found &= heights[1] <= np.minimum(np.minimum(heights[0], heights[2]), y[1])
            x, y, sought = np.where(found, near, x), np.where(found, heights, y), sought & ~found
            if not sought.any():
                break
    return x, y


@np.errstate(all="ignore")
def _step(x: Values, y: Values) -> Values:
    """The step from the middle of three points to their parabola's minimum, or 0 without one."""
    back, ahead = x[1] - x[0], x[2] - x[1]
    fall, rise = (y[0] - y[1]) * ahead, (y[2] - y[1]) * back
    step = (fall * ahead - rise * back) / (2 * (fall + rise))
    return np.where((fall + rise > 0) & np.isfinite(step), step, 0.0)


def vertex(x: Values, y: Values) -> Values:
    """The lowest point of the parabola through three points, kept between them."""
    lowest = x[1] + _step(x, y)
    return np.where((lowest > x[0]) & (lowest < x[2]), lowest, x[1])


def last_inside(excess: Curve, inside: Values, outside: Values, smooth: bool) -> Values:
    """Find where `excess` first rises above zero, on the way from `inside` to `outside`."""
    x, y = _bracket(excess, inside, outside, _SMOOTH_WIDTH / 4 if smooth else _SHARP_WIDTH)
    return x[0] + (x[1] - x[0]) * _chord_root(y) if smooth else x[0]


def _bracket(
    excess: Curve, inside: Values, outside: Values, width: Values, costly: bool = False
) -> tuple[Values, Values]:
    """Narrow each bracket to `width` around the place where `excess` first rises above zero.

    Returns the two ends on the first axis, the inside one first, and the excess at each. A round
    tries even steps, and a close pair of points around the chord's root. A `costly` excess is
    tried only in the middle, and never at the given ends.
    """
    steps = leading(np.linspace(0, 1, min(48 // inside.size, 11) + 4), inside.ndim)
    pair = leading(np.array([0, 1]), inside.ndim).astype(int)

    def crossing(x: Values, y: Values) -> tuple[Values, Values]:
        rows = np.logical_and.accumulate(y[1:-1] <= 0, axis=0).sum(axis=0) + pair
        return pick(x, rows), pick(y, rows)

    if costly:
        x = np.stack([inside, outside])
        y = np.full(x.shape, np.nan)
    else:
        x = inside + (outside - inside) * steps
        x, y = crossing(x, excess(x))
    first = before = np.abs(outside - inside) + width
    while ((gap := np.abs(x[1] - x[0])) > width).any():
        if costly:
            shares = np.full((1, *gap.shape), 0.5)
        else:
            # The chord is trusted where the last round did well. It errs by the gap squared.
            trusted = (gap < before / 2) & np.isfinite(y).all(axis=0)
            doubt = np.minimum(np.maximum(gap / first / 8, width / 3 / (gap + width / 9)), 1 / 6)
            doubt = np.where(trusted, doubt, 1 / 6)
            centre = np.where(trusted, np.clip(_chord_root(y), 2 * doubt, 1 - 2 * doubt), 0.5)
            shares = centre + doubt * (2 * pair - 1)
            if len(steps) > 4:
                shares = np.sort(np.concatenate([shares, steps[1:-1] + 0 * gap]), axis=0)
        new = x[0] + (x[1] - x[0]) * shares
        x, y = crossing(
            np.concatenate([x[:1], new, x[1:]]), np.concatenate([y[:1], excess(new), y[1:]])
        )
        before = gap
    return x, y


@np.errstate(all="ignore")
def _chord_root(y: Values) -> Values:
    """How far from the first of two points the straight line through them crosses zero."""
    return np.fmin(np.fmax(y[0] / (y[0] - y[1]), 0), 1)
