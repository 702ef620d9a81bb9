"""Checks for the functions that plan for one asset at a time."""

from typing import Any

import numpy as np

from pmcore.arrays import Model, batch_shape
from pmcore.errors import InputError, Range


def require_one(name: str, given: object, wanted: type[Model]) -> None:
    if not isinstance(given, wanted):
        raise InputError(f"{name} needs a {wanted.__name__} object here, not {given!r:.80}.")
    if batch_shape(given):
        raise InputError(f"{name} takes one asset at a time, so no parameter may be an array.")


def one_number(name: str, value: Any, valid: Range) -> float:
    checked = valid.check(name, value)
    if np.ndim(checked):
        raise InputError(f"{name} must be one number, not several.")
    return float(checked)
