"""Infinite sums over visits T, 2T, 3T, … at a cost that does not grow as T or detection shrinks.

The head is summed term by term. The rest is an integral, joined on by the Euler–Maclaurin
formula in central differences, which needs nothing but a few more terms.
"""

import math
from collections.abc import Callable, Iterator, Sequence

import numpy as np

from pmcore.arrays import Floats, Values, batch_shape, leading
from pmcore.lifetimes import Lifetime

_ELEMENTS_AT_ONCE = 200_000
# Weights of terms N−3 … N+3 when an integral from N onwards stands for the tail.
_JOIN = (
    np.array([1, 1, 1, 0.5, 0, 0, 0])
    - np.array([0, 0, -1, 0, 1, 0, 0]) / 24
    + np.array([0, -1, 2, 0, -2, 1, 0]) * 11 / 1440
    - np.array([-1, 4, -5, 0, 5, -4, 1]) * 191 / 120960
)
_NODES, _NODE_WEIGHTS = np.polynomial.legendre.leggauss(6)
_DECAY_BREAKS = np.array([0, 0.003, 0.02, 0.1, 0.35, 1, 2.5, 5, 9, 15, 23, 34])
_LIFE_BREAKS = np.array([1e-9, 1e-5, 1e-3, 0.03, 0.2, 0.5, 0.8, 0.97, 0.999, 1 - 1e-5, 1 - 1e-9])
_TAIL_TERMS = 130


def effort(life: Lifetime, chance: Values = 1.0) -> Values:
    """A small whole number, equal for assets whose sums need about as many terms."""
    spreads = [np.minimum(part.variation, 0.5) for part in life.parts]
    narrowness = sum(np.floor(np.log(np.max(spread) / spread) / 1.5) for spread in spreads)
    return narrowness + 100 * np.digitize(chance, [0.25, 0.6, 1])


def _head_length(life: Lifetime) -> int:
    """Enough terms that, beyond them, the life is either over or smooth from visit to visit."""
    return min(14 + math.ceil(3 / life.narrowest), 3000)


def _joined_weights(head: int) -> Floats:
    """Weights of terms 1 … head + 3."""
    return np.concatenate([np.ones(head - 4), _JOIN])


def _slabs(count: int, size: int) -> Iterator[slice]:
    step = max(1, _ELEMENTS_AT_ONCE // max(size, 1))
    return (slice(start, start + step) for start in range(0, count, step))


def checks_survived(life: Lifetime, interval: Values) -> tuple[Values, Values]:
    """Σⱼ≥₁ R(jT), and the expected wait from the failure to the next multiple of T."""
    shape = batch_shape(life, interval)
    head = _head_length(life)
    weights = _joined_weights(head)
    visits = leading(np.arange(1.0, head + 4), len(shape))
    early: Values = 0.0
    for slab in _slabs(len(weights), math.prod(shape)):
        survived = life.survival_at_multiples(visits[slab], interval)
        early += (weights[slab] @ survived.reshape(len(survived), -1)).reshape(shape)
    reached = life.uptime(head * interval)
    later = np.maximum(life.mean - reached, 0.0) / interval
    return np.maximum(early + later, 0.0), interval * (1 + early) - reached


def at_first_success(
    measure: Callable[[Values], Sequence[Values]], life: Lifetime, interval: Values, chance: Values
) -> Sequence[Values]:
    """The mean of each of `measure(age)` at the first visit that works: p Σⱼ≥₁ qʲ⁻¹ g(jT)."""
    if np.all(chance == 1):
        return measure(interval)
    totals: list[Values] = []
    for visits, weights in _geometric_rule(life, interval, chance):
        parts = [(weights * values).sum(axis=0) for values in measure(visits * interval)]
        totals = [a + b for a, b in zip(totals, parts, strict=True)] if totals else parts
    return totals


def _geometric_rule(
    life: Lifetime, interval: Values, chance: Values
) -> Iterator[tuple[Values, Values]]:
    """Blocks of (visit number, weight) that stand for the geometric distribution."""
    shape = batch_shape(life, interval, chance)
    size, ndim = math.prod(shape), len(shape)
    decay = -np.log1p(-np.minimum(chance, 1 - 1e-16))
    needed = 1 + math.ceil(26 / float(np.min(decay)))
    head = _head_length(life)
    direct = needed <= head + _TAIL_TERMS
    joined = leading(np.ones(needed) if direct else _joined_weights(head), ndim)
    visits = leading(np.arange(1.0, len(joined) + 1), ndim)
    for slab in _slabs(len(joined), size):
        yield visits[slab], joined[slab] * chance * np.exp(-decay * (visits[slab] - 1))
    if direct:
        return

    # Gauss–Legendre panels in log age, broken wherever the weight or the life changes fast.
    by_decay = head + leading(_DECAY_BREAKS, ndim) / decay
    by_life = [
        np.clip(part.quantile(leading(_LIFE_BREAKS, ndim)) / interval, head, by_decay[-1])
        for part in life.parts
    ]
    breaks = np.concatenate([np.broadcast_to(b, (len(b), *shape)) for b in (by_decay, *by_life)])
    breaks = np.log(np.sort(breaks, axis=0))
    starts, halves = breaks[:-1], np.diff(breaks, axis=0) / 2
    nodes, node_weights = leading(_NODES, ndim + 1), leading(_NODE_WEIGHTS, ndim + 1)
    for slab in _slabs(len(starts), size * len(_NODES)):
        at = np.exp(starts[slab] + halves[slab] * (1 + nodes))
        weights = node_weights * halves[slab] * at * chance * np.exp(-decay * (at - 1))
        yield at.reshape(-1, *shape), weights.reshape(-1, *shape)
