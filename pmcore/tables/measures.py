"""The released home of the units, which are now in `pmcore.units`."""

from pmcore.units import (
    HOURS_A_YEAR,
    MEASURE_NAMES,
    MEASURES,
    Measure,
    Stated,
    clock_hours,
    split_amount,
    stated_in,
    tokens,
)

__all__ = [
    "HOURS_A_YEAR",
    "MEASURES",
    "MEASURE_NAMES",
    "Measure",
    "Stated",
    "clock_hours",
    "split_amount",
    "stated_in",
    "tokens",
]
