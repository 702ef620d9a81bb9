"""Makarova et al.'s experiment, repeated: how near does each method come to its target?"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from pmcore.arrays import Values
from pmcore.errors import InputError
from pmcore.lifetimes import Lognormal, Normal, Weibull
from pmcore.papers import field_data
from pmcore.search import last_inside

TRUE_LIVES = {
    "normal": Normal(15, 3.5),
    "lognormal": Lognormal(15, 0.25),
    "weibull": Weibull(3, 17),
}
TARGETS = (0.90, 0.95)
TRIALS = len(TRUE_LIVES) * len(TARGETS) * 4


class Trial(NamedTuple):
    law: str
    target: float
    method: str
    miss: float
    """The root mean square of the achieved reliability less the target."""
    unanswered: int


def censored_weibull(ages: Values, units: int) -> Weibull:
    """Maximum likelihood for each column of ordered ages, the other units outliving the last."""
    failures, logs = len(ages), np.log(ages / ages[-1])

    def exposure(shape: Values) -> tuple[Values, Values]:
        powers = np.exp(shape[..., None, :] * logs)
        return powers.sum(axis=-2) + units - failures, (powers * logs).sum(axis=-2)

    def slope(log_shape: Values) -> Values:
        total, weighted = exposure(np.exp(log_shape))
        return weighted / total - np.exp(-log_shape) - logs.mean(axis=0)

    start = np.zeros(ages.shape[1])
    shape = np.exp(last_inside(slope, start - 3, start + 9, smooth=True))
    return Weibull(shape, ages[-1] * (exposure(shape)[0] / failures) ** (1 / shape))


def simulate(
    runs: int = 1000, units: int = 100, failures: int = 20, seed: int = 1
) -> Iterator[Trial]:
    """Yield a result for each true life, method and target, as they are ready."""
    if not 4 <= failures <= units:
        raise InputError(
            f"The failures must number from 4 up to the {units} units, not {failures}."
        )
    rng = np.random.default_rng(seed)
    shares = np.arange(1, failures + 1)[:, None] / units
    for law, life in TRUE_LIVES.items():
        ages = life.quantile(np.sort(rng.random((units, runs)), axis=0)[:failures])
        methods = {
            "Exponential model": field_data.fit_exponential(ages, shares).age_at,
            "Quadratic model": field_data.fit_quadratic(ages, shares).age_at,
            "The true law, by least squares": field_data.fit_distribution(ages, shares, law).age_at,
            "Censored Weibull fit": censored_weibull(ages, units).quantile,
        }
        for target in TARGETS:
            for method, age_at in methods.items():
                intervals = age_at(1 - target)
                errors = life.survival(intervals[intervals > 0]) - target
                miss = float(np.sqrt(np.mean(errors**2)))
                yield Trial(law, target, method, miss, runs - len(errors))
