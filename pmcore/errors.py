"""The one exception that pmcore raises on purpose, and the range check behind most of them."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from pmcore.text import exact

_VAST = 1e12
"""An upper limit this high is not worth mentioning until it is passed."""


class InputError(ValueError):
    """The `ValueError` that is raised for input that cannot be used.

    Attributes
    ----------
    args : tuple
        Holds the message, which names the value and the remedy.

    Examples
    --------
    >>> import pmcore as pm
    >>> pm.Weibull(shape=2, scale=-5)
    Traceback (most recent call last):
    pmcore.errors.InputError: Weibull scale must be a number above 0, not −5.
    """


@dataclass(frozen=True)
class Range:
    """The finite numbers that a quantity may take."""

    low: float = 0.0
    high: float = math.inf
    open_low: bool = False
    open_high: bool = False
    whole: bool = False

    def holds(self, value: Any) -> Any:
        above = value > self.low if self.open_low else value >= self.low
        below = value < self.high if self.open_high else value <= self.high
        inside = above & below & (abs(value) < math.inf)
        return inside & (value == np.floor(value)) if self.whole else inside

    def __str__(self) -> str:
        ends = []
        if self.low > -math.inf:
            ends.append(f"{'above' if self.open_low else 'of at least'} {exact(self.low)}")
        if self.high < _VAST:
            ends.append(f"{'below' if self.open_high else 'at most'} {exact(self.high)}")
        noun = "a whole number" if self.whole else "a number"
        return f"{noun} {' and '.join(ends)}".strip()

    def check(self, name: str, value: Any) -> Any:
        """Return `value` as a float or a read-only array, or say what is wrong with it."""
        if (
            type(value) is float or (type(value) is int and value.bit_length() < 53)
        ) and self.holds(value):
            return float(value)
        numbers = as_numbers(name, value)
        wrong = ~self.holds(numbers)
        if wrong.any():
            first = numbers[wrong].flat[0]
            limit = f" and at most {exact(self.high)}" if _VAST <= self.high < first else ""
            raise InputError(f"{name} must be {self}{limit}, not {exact(first)}.")
        numbers.flags.writeable = False
        return numbers if numbers.ndim else float(numbers)


def as_numbers(name: str, value: Any) -> Any:
    """A float array copied from `value`, refusing text and other things that are not numbers."""
    try:
        given = np.asarray(value)
        if given.dtype.kind in "iuf" or (given.dtype.kind == "O" and value is not None):
            return given.astype(float)
    except (TypeError, ValueError, OverflowError):
        pass
    raise InputError(f"{name} must be a number, not {value!r:.40}.")


POSITIVE = Range(open_low=True)
NON_NEGATIVE = Range()
SHARE = Range(high=1)
CHANCE = Range(high=1, open_low=True)
BELOW_ONE = Range(high=1, open_high=True)
OPEN_SHARE = Range(high=1, open_low=True, open_high=True)
