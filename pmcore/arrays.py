"""What lets every numeric parameter be an array: checking, broadcasting and slicing of models."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, ClassVar, Self, TypeAlias, TypeGuard

import numpy as np
from numpy.typing import ArrayLike, NDArray

from pmcore.errors import InputError, Range

# A float or an array of floats. numpy's stubs lose track of that union at the first operator.
Values: TypeAlias = Any
Floats: TypeAlias = NDArray[np.float64]

# A dataclass's numeric field is given as anything array-like, and is stored as floats. One
# annotation cannot say both, so `help` is shown what is given and a type checker what is stored.
# Each public class declares its `__init__` to the type checker, with array-like parameters.
if TYPE_CHECKING:
    _ArrayField: TypeAlias = Values
    _ColumnField: TypeAlias = Floats
else:
    _ArrayField = _ColumnField = ArrayLike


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
    """Report the vast and tiny stand-ins that limits are computed with as infinity and zero."""
    if not np.ndim(values):
        value = float(values)
        return np.inf if value > 1e55 else 0.0 if value < 1e-55 else value
    return plain(np.where(values > 1e55, np.inf, np.where(values < 1e-55, 0.0, values)))


def _short(value: object) -> str:
    """A value for a repr: four significant figures, and only the first few entries of an array."""
    if isinstance(value, np.ndarray | np.generic) and not value.ndim:
        value = value.item()
    if isinstance(value, np.ndarray):
        first = ", ".join(map(_short, value.flat[:3]))
        if value.ndim > 1:
            return f"[{first}, … shape {value.shape}]"
        return f"[{first}, … {value.size:,} in all]" if value.size > 3 else f"[{first}]"
    if isinstance(value, Model):
        return _short_repr(value, *value.ranges)
    if isinstance(value, float):
        if 0.99 < value < 1:
            # An availability of 0.99998 must not read as 1.
            return f"{value:.{min(2 - int(np.log10(1 - value)), 16)}g}"
        return f"{value:.0f}" if 1000 <= abs(value) < 1e9 else f"{value:.4g}"
    return repr(str(value) if isinstance(value, str) else value)


def _short_repr(result: object, *names: str, **more: object) -> str:
    """A one-line repr: the class's name, the attributes named, and any further values."""
    shown = {name: getattr(result, name) for name in names} | more
    listed = ", ".join(f"{name}={_short(value)}" for name, value in shown.items())
    return f"{type(result).__name__}({listed})"
