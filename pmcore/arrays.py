"""What lets every numeric parameter be an array: checking, broadcasting and slicing of models."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any, ClassVar, Self, TypeAlias, TypeGuard

import numpy as np
from numpy.typing import NDArray

from pmcore.errors import InputError, Range

# A float or an array of floats. numpy's stubs lose track of that union at the first operator.
Values: TypeAlias = Any
Floats: TypeAlias = NDArray[np.float64]


@dataclass(frozen=True)
class Model:
    """A frozen set of parameters, each a number, an array or another model."""

    ranges: ClassVar[Mapping[str, Range]] = {}

    def __post_init__(self) -> None:
        for name, valid in self.ranges.items():
            checked = valid.check(f"{type(self).__name__} {name}", getattr(self, name))
            object.__setattr__(self, name, checked)
        batch_shape(self)

    def parameters(self) -> Iterator[Values]:
        for name in self.__dataclass_fields__:
            value = getattr(self, name)
            if isinstance(value, Model):
                yield from value.parameters()
            elif _several(value):
                for each in value:
                    yield from each.parameters()
            elif name in self.ranges:
                yield value

    def map_arrays(self, change: Callable[[Any], Any]) -> Self:
        """The same model with `change` applied to each array parameter, unchecked."""
        if not any(isinstance(value, np.ndarray) for value in self.parameters()):
            return self
        changed = object.__new__(type(self))
        for name in self.__dataclass_fields__:
            value = getattr(self, name, None)
            if isinstance(value, Model):
                value = value.map_arrays(change)
            elif _several(value):
                value = tuple(each.map_arrays(change) for each in value)
            elif isinstance(value, np.ndarray):
                value = change(value)
            object.__setattr__(changed, name, value)
        return changed

    def flattened(self, shape: tuple[int, ...]) -> Self:
        return self.map_arrays(lambda values: np.broadcast_to(values, shape).ravel())

    def take(self, rows: Any) -> Self:
        return self.map_arrays(lambda values: values[rows])


def _several(value: object) -> TypeGuard[tuple[Model, ...]]:
    return type(value) is tuple and all(isinstance(each, Model) for each in value)


def batch_shape(*parts: Model | Values) -> tuple[int, ...]:
    """The shape to which all the parameters of `parts` broadcast."""
    shapes = {
        value.shape
        for part in parts
        for value in (part.parameters() if isinstance(part, Model) else [part])
        if isinstance(value, np.ndarray)
    }
    try:
        return np.broadcast_shapes(*shapes) if shapes else ()
    except ValueError:
        raise InputError(
            f"Arrays of shapes {sorted(shapes)} do not broadcast; give them matching lengths."
        ) from None


def leading(values: Floats, ndim: int) -> Floats:
    """Turn a list of values into a new first axis, ahead of `ndim` others."""
    return values.reshape((-1,) + (1,) * ndim)


def plain(values: Values) -> Values:
    """A Python scalar where there is only one value, else the array."""
    array = np.asarray(values)
    return array if array.ndim else array.item()


def as_result(values: Values) -> Values:
    """Turn what is left of a limit's unbounded counts into true infinities and zeros."""
    if not np.ndim(values):
        value = float(values)
        return np.inf if value > 1e55 else 0.0 if value < 1e-55 else value
    return plain(np.where(values > 1e55, np.inf, np.where(values < 1e-55, 0.0, values)))
