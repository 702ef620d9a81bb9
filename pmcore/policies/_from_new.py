"""What the policies share when they are scored from new over a service life.

Tables have the visits, or the steps of time, on their first axis.
"""

from collections.abc import Callable, Sequence

import numpy as np

from pmcore.arrays import Values, leading

FEW_INTERVALS = 40
"""Up to this many intervals in a life are counted one by one. One more changes little."""
LAST_DAYS = 0.005
"""No job is done in this last share of a life, so an interval may be rounded to three figures."""
_STEPS = 32


def few_fit(span: Values, interval: Values) -> Values:
    return span <= FEW_INTERVALS * (1 + 1e-9) * interval


def visits_within(span: Values, interval: Values) -> Values:
    """The planned visits in a life: a whole number if few fit, and otherwise a smooth count."""
    intervals = span / interval
    whole = np.maximum(np.ceil(intervals * (1 - LAST_DAYS)), 1)
    return np.where(few_fit(span, interval), whole, intervals) - 1


def visit_numbers(visits: Values, ndim: int) -> Values:
    """0, 1, 2 and so on up to the most visits."""
    return leading(np.arange(np.max(visits) + 1.0), ndim)


def entries(table: Values, rows: Values) -> Values:
    """From each column of a table, the entries in the given rows."""
    shape = np.broadcast_shapes(table.shape[1:], rows.shape[1:])
    table, rows = (np.broadcast_to(each, (len(each), *shape)) for each in (table, rows))
    return np.take_along_axis(table, np.clip(rows, 0, len(table) - 1).astype(int), axis=0)


def repeated(first: Values, gaps: Values) -> Values:
    """The chance of a renewal at each step, given those of the first and of each later gap."""
    count = len(first)
    # Damping keeps the FFT's wrap-around below a millionth.
    damping = leading(1e-7 ** (np.arange(count) / (2 * count)), first.ndim - 1)
    top, bottom = (np.fft.rfft(each * damping, 2 * count, axis=0) for each in (first, gaps))
    return np.fft.irfft(top / (1 - bottom), 2 * count, axis=0)[:count] / damping


def half_steps(span: Values, ndim: int) -> Values:
    """The ages from 0 to `span` at which `over_cycles` needs one cycle's figures."""
    return span * leading(np.linspace(0, 1, 2 * _STEPS + 1), ndim)


def over_cycles(ended: Values, counts: Sequence[Values]) -> list[Values]:
    """Each count over a whole span, in which a new cycle starts whenever one ends.

    `ended` is the chance that a cycle is over, and `counts` what it holds, by each half step.
    """
    gaps = np.diff(ended[1::2], axis=0, prepend=0)
    starts = repeated(np.diff(ended[::2], axis=0), np.minimum(gaps, 1 - 1e-9))
    return [count[-1] + (starts * count[-2::-2]).sum(axis=0) for count in counts]


def mean_visits(ages: Values, interval: Values) -> Values:
    """The visits due by each age, averaged over a step of time so that the count is smooth."""

    def area(age: Values) -> Values:
        due = np.floor(np.maximum(age, 0) / interval)
        return due * (age - interval * (due + 1) / 2)

    half = ages[1]
    return (area(ages + half) - area(ages - half)) / (2 * half)


def sum_over_visits(term: Callable[[Values], Values], count: Values, ndim: int) -> Values:
    """term(0) + term(1) + … for `count` terms, which may be a fraction. They must level off."""
    head = leading(np.arange(min(np.ceil(np.max(count)), 12.0)), ndim)
    total = (np.clip(count - head, 0, 1) * term(head)).sum(axis=0)
    if np.all(count <= len(head)):
        return total
    # The rest is an integral, taken in the logarithm of the visit's number.
    nodes, weights = (leading(each, ndim) for each in np.polynomial.legendre.leggauss(8))
    width = np.log(np.maximum(count / len(head), 1))
    at = len(head) * np.exp(width * (1 + nodes) / 2)
    return total + width / 2 * (weights * at * term(at - 0.5)).sum(axis=0)
