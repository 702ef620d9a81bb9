"""The round values that a slider steps through, and how its own value is shown."""

import math
from functools import lru_cache

from pages.present.phrasing import shown_value, written
from pmcore.forms import Number

__all__ = ["shown_value", "slider_steps"]

_DECADE = (1, 1.1, 1.2, 1.3, 1.4, 1.5, 1.6, 1.8, 2, 2.2, 2.5, 2.8, 3, 3.3, 3.6, 4, 4.5, 5, 5.5, 6)
_MANTISSAS = (*_DECADE, 6.5, 7, 7.5, 8, 9)
_NEAR_ONE = (0.992, 0.994, 0.995, 0.996, 0.997, 0.998, 0.9985, 0.999, 0.9995, 0.9998, 0.9999)


def _values(number: Number, low: float, high: float) -> list[float]:
    if number.near_one:
        return [*(n / 100 for n in range(1, 100)), *_NEAR_ONE]
    if number.step:
        usual = number.span[1] - number.span[0]
        step = number.step * 10 ** max(math.ceil(math.log10((high - low) / usual / 3)), 0)
        steps = range(math.floor(low / step), math.ceil(high / step) + 1)
        return [float(f"{n * step:.12g}") for n in steps]
    decades = range(math.floor(math.log10(low)), math.ceil(math.log10(high)) + 1)
    return [float(f"{mantissa}e{decade}") for decade in decades for mantissa in _MANTISSAS]


@lru_cache(maxsize=512)
def slider_steps(number: Number, low: float, high: float) -> dict[str, float]:
    """Each position's label and value. Zero comes first wherever it is allowed."""
    values = [value for value in _values(number, low, high) if low <= value <= high]
    ends = [float(f"{end:.3g}") if not number.near_one else end for end in (low, high)]
    allowed = {value for value in (0.0, *ends, *values) if number.valid.holds(value)}
    return {written(value): value for value in sorted(allowed)}
