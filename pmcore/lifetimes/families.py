"""Lives as a manager knows them: a mean, and how strongly the part wears out.

Wear-out is the Weibull shape. Any other family takes the relative spread that a Weibull of that
shape has, so the same two figures describe much the same part in every family.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from pmcore.arrays import Values, plain
from pmcore.errors import Range
from pmcore.forms import Number
from pmcore.lifetimes import Exponential, Gamma, Lifetime, Lognormal, Normal, Weibull
from pmcore.search import last_inside

WEAR_OUT = Range(0.1, 200)


@dataclass(frozen=True)
class Family:
    label: str
    distribution: type[Lifetime]
    with_wear_out: Callable[[Values], Lifetime]
    """A life of this family, at any scale."""
    parameters: dict[str, Number]
    wear_out: Range | None = WEAR_OUT
    """The range of wear-out that the family can represent. None if it cannot wear out."""

    def life(self, mean: Values, wear_out: Values) -> Lifetime:
        life = self.with_wear_out(wear_out)
        return life.rescaled(mean / life.mean)


def _spread(wear_out: Values) -> Values:
    return Weibull(wear_out, 1.0).variation


def _solve_spread(life_at: Callable[[Values], Lifetime], spread: Values, most: float) -> Values:
    """The parameter, up to `most`, at which a life that narrows as it grows has this spread."""
    start = np.zeros(np.shape(spread) or 1)
    logs = last_inside(
        lambda x: spread - life_at(np.expm1(x)).variation,
        start + 1e-12,
        start + np.log1p(most),
        smooth=False,
    )
    return plain(np.expm1(logs).reshape(np.shape(spread)))


def _normal(wear_out: Values) -> Lifetime:
    return Normal(_solve_spread(lambda mu: Normal(mu, 1.0), _spread(wear_out), 1e3), 1.0)


def wear_out_of(life: Lifetime) -> Values:
    """The shape of the Weibull that has this life's relative spread."""
    if isinstance(life, Weibull):
        return life.shape
    if isinstance(life, Exponential):
        return 1.0
    return 0.02 + _solve_spread(lambda x: Weibull(x + 0.02, 1.0), life.variation, 1e6)


def _age(label: str, help: str) -> Number:
    return Number(label, "{unit}", (100, 2e5), help)


FAMILIES = {
    "weibull": Family(
        "Weibull",
        Weibull,
        lambda wear_out: Weibull(wear_out, 1.0),
        {
            "shape": Number("Shape", "", (0.5, 10), "β: above 1 it wears out.", WEAR_OUT, 0.1),
            "scale": _age("Scale", "η: the age by which 63 % have failed."),
        },
    ),
    "lognormal": Family(
        "Lognormal",
        Lognormal,
        lambda wear_out: Lognormal(1.0, np.sqrt(np.log1p(_spread(wear_out) ** 2))),
        {
            "median": _age("Median", "The age by which half have failed."),
            "sigma": Number("Sigma", "", (0.1, 2), "σ: the spread of ln(age).", step=0.05),
        },
    ),
    "gamma": Family(
        "Gamma",
        Gamma,
        lambda wear_out: Gamma(_spread(wear_out) ** -2, 1.0),
        {
            "shape": Number("Shape", "", (0.5, 100), "k: above 1 it wears out."),
            "scale": _age("Scale", "θ: the mean life divided by the shape."),
        },
    ),
    "normal": Family(
        "Normal",
        Normal,
        _normal,
        {
            "mu": _age("Centre", "μ: the commonest age at failure."),
            "sigma": _age("Spread", "σ: the standard deviation before the cut at zero."),
        },
        # Cut off at zero, a normal life cannot spread more widely than this.
        Range(1.337, WEAR_OUT.high),
    ),
    "exponential": Family(
        "Exponential",
        Exponential,
        lambda _: Exponential(1.0),
        {"rate": Number("Failure rate", "per {unit}", (1e-6, 0.1), "λ: one over the mean life.")},
        None,
    ),
}


def family_of(life: Lifetime) -> str:
    return next(key for key, family in FAMILIES.items() if type(life) is family.distribution)
