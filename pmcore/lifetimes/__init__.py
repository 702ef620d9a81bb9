"""How long a part lasts: a file a family, `renewal`, and `families` in a manager's terms."""

from pmcore.lifetimes.base import Lifetime
from pmcore.lifetimes.competing import Competing
from pmcore.lifetimes.exponential import Exponential
from pmcore.lifetimes.gamma import Gamma
from pmcore.lifetimes.lognormal import Lognormal
from pmcore.lifetimes.mixture import Mixture
from pmcore.lifetimes.normal import Normal
from pmcore.lifetimes.weibull import Weibull, weibull_through

__all__ = [
    "Competing",
    "Exponential",
    "Gamma",
    "Lifetime",
    "Lognormal",
    "Mixture",
    "Normal",
    "Weibull",
    "weibull_through",
]
