"""Integrals of smooth curves, many at once."""

from collections.abc import Callable
from functools import cache

import numpy as np

from pmcore.arrays import Floats, Values, leading

_FADED = 40.0
"""Once rate × time passes this, a discounted amount is too small to matter."""


@cache
def gauss(count: int) -> tuple[Floats, Floats]:
    """Gauss–Legendre nodes and weights from 0 to 1."""
    nodes, weights = np.polynomial.legendre.leggauss(count)
    return (1 + nodes) / 2, weights / 2


def from_zero(count: int, ndim: int) -> tuple[Floats, Floats]:
    """Gauss–Legendre nodes and weights on a new first axis, crowded towards 0.

    That suits lives, whose curves start as a power of the age.
    """
    nodes, weights = gauss(count)
    return leading(nodes**2, ndim), leading(2 * nodes * weights, ndim)


def discounted_area(
    curve: Callable[[Values], Values], end: Values, rate: Values, ndim: int
) -> Values:
    """The integral of e^(−rate·t) × curve(t) from 0 to `end`."""
    end = np.minimum(end, _FADED / rate)
    nodes, weights = from_zero(40, ndim)
    return end * (weights * np.exp(-rate * end * nodes) * curve(end * nodes)).sum(axis=0)


def discounted_count(
    count: Callable[[Values], Values], end: Values, rate: Values, ndim: int
) -> Values:
    """A cumulative count up to `end`, each event weighted by e^(−rate·t). Integrated by parts."""
    return np.exp(-rate * end) * count(end) + rate * discounted_area(count, end, rate, ndim)
