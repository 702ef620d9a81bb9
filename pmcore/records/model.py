"""Life data, whatever layout it came in."""

from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any, Self

import numpy as np
from numpy.typing import ArrayLike

from pmcore.arrays import Floats, _ArrayField, _ColumnField, _short_repr
from pmcore.errors import NON_NEGATIVE, InputError, Range, as_numbers
from pmcore.records.history import COUNTED_FROM, Event, History
from pmcore.tables.questions import Question
from pmcore.text import counted, exact

_COUNT = Range(1, 1e12, whole=True)


def _group_names(groups: Any) -> Any:
    """Each group as text, and a blank cell as the empty name."""
    from pandas import isna

    return np.where(isna(groups), "", groups.astype(str)).astype(object)


def _cells(column: ArrayLike) -> Any:
    """Each value as it was given. One that a masked array hides counts as blank."""
    cells = np.asarray(column, dtype=object)
    if isinstance(column, np.ma.MaskedArray):
        return np.where(np.ma.getmaskarray(column), np.nan, cells)
    return cells


def _checked_column(name: str, column: ArrayLike, allowed: Range) -> Any:
    """The column as numbers. A refusal names the first cell at fault, and where it is."""
    if getattr(getattr(column, "dtype", None), "kind", "") in ("m", "M"):
        raise InputError(
            f"{name} must be a number, not a date or a duration. Divide durations by their unit, "
            "as in (removed - installed) / pd.Timedelta(hours=1)."
        )
    given = _cells(column) if isinstance(column, np.ma.MaskedArray) else column
    try:
        return allowed.check(name, given)
    except InputError:
        cells = _cells(column)
        for position, cell in enumerate(cells if cells.ndim == 1 else ()):
            if isinstance(cell, str) and _is_numeral(cell):
                continue
            try:
                allowed.check(name, cell)
            except InputError as error:
                raise InputError(
                    f"{error} Correct or leave out the row at position {position}, counting from 0."
                ) from None
        raise


def _is_numeral(text: str) -> bool:
    """Whether text spells a number, as most cells do in a column that one word turned to text."""
    try:
        return bool(np.isfinite(float(text)))
    except ValueError:
        return False


def _true_or_false(failed: ArrayLike) -> Any:
    """Booleans from True and False or from 1 and 0. Anything else could mean either."""
    given = _cells(failed)
    for value in given.flat:
        if not isinstance(value, int | float | np.bool_ | np.number) or value not in (0, 1):
            raise InputError(
                f"'failed' must hold True or 1 for a failure, and False or 0 for a unit still "
                f"running, not {value!r:.40}. Fill any blanks, and compare a column of words with "
                'the one that means a failure, as in status == "failed".'
            )
    return given.astype(bool)


@dataclass(frozen=True, eq=False)
class Records:
    """Ages at which units failed or were still running, ready to be fitted.

    `Records.from_ages` and `read_records` are the usual ways to make them. The constructor also
    takes failures that are only known to lie between two ages.

    Parameters
    ----------
    lower, upper : array_like
        The ages between which each unit fails. They are equal for a failure seen as it
        happened, and `upper` is infinite for a unit still running.
    count : array_like, default 1
        How many units each row stands for.
    entry : array_like, default 0
        The age at which each unit came under observation.
    group : array_like, optional
        A name for each row, by which `of_group` picks rows.
    unit : str, optional
        The unit of the ages, such as "hours". It is a label, and converts nothing.

    Attributes
    ----------
    failures, suspensions : int
        How many units failed, and how many were still running.
    summary : str
        What was read, in a sentence.
    notes : tuple of str
        Whatever was skipped or assumed in reading a file.

    Examples
    --------
    >>> import pmcore as pm
    >>> pm.Records(lower=[100, 200, 500], upper=[100, 300, float("inf")])
    Records(failures=2, suspensions=1)
    """

    lower: _ColumnField
    upper: _ColumnField
    count: _ArrayField = 1.0
    entry: _ArrayField = 0.0
    group: Any = field(default="", repr=False)
    source: str = ""
    unit: str = ""
    """The unit of the ages, where the file shows it."""
    notes: tuple[str, ...] = ()
    history: History | None = field(default=None, repr=False)
    """The events that the rows were cut from, where the file is a history."""
    repairs: str = "as_new"
    doubts: tuple[Question, ...] = field(default=(), repr=False)
    """Questions that the reader answered by convention, and that a person should confirm."""
    mode: Any = field(default="", repr=False)
    """How each unit failed, where the file says. It means nothing for one still running."""
    _rows_kept: int = field(default=0, repr=False)
    """How many of the file's rows were not left out."""
    _gaps: tuple[str, ...] = field(default=(), repr=False)
    """Why rows that no rule leaves out could not be used, such as "'Date' is empty"."""
    _rows_merged: int = field(default=0, repr=False)
    """How many rows of breakdowns counted as part of another breakdown."""

    if TYPE_CHECKING:

        def __init__(
            self,
            lower: ArrayLike,
            upper: ArrayLike,
            count: ArrayLike = ...,
            entry: ArrayLike = ...,
            group: ArrayLike = ...,
            source: str = ...,
            unit: str = ...,
            notes: tuple[str, ...] = ...,
            history: History | None = ...,
            repairs: str = ...,
            doubts: tuple[Question, ...] = ...,
            mode: ArrayLike = ...,
            _rows_kept: int = ...,
            _gaps: tuple[str, ...] = ...,
            _rows_merged: int = ...,
        ) -> None: ...

    def __post_init__(self) -> None:
        columns = {
            "lower": np.atleast_1d(NON_NEGATIVE.check("Each age", self.lower)),
            "upper": as_numbers("Each upper age", self.upper),
            "count": _COUNT.check("Each count", self.count),
            "entry": NON_NEGATIVE.check("Each entry age", self.entry),
            "group": np.asarray(self.group, dtype=object),
            "mode": np.asarray(self.mode, dtype=object),
        }
        for name, values in columns.items():
            if np.shape(values) not in ((), columns["lower"].shape):
                raise InputError(f"'{name}' must have one value for each age, or one for all.")
            object.__setattr__(self, name, np.broadcast_to(values, columns["lower"].shape))
        if not np.all((self.entry <= self.lower) & (self.lower <= self.upper) & (self.upper > 0)):
            raise InputError("Each row needs entry ≤ lower ≤ upper, and no failure at age 0.")

    def __repr__(self) -> str:
        about: dict[str, object] = {"unit": self.unit} if self.unit else {}
        if self.notes:
            about["notes"] = len(self.notes)
        return _short_repr(self, "failures", "suspensions", **about)

    @classmethod
    def from_ages(
        cls,
        ages: ArrayLike,
        failed: ArrayLike = True,
        *,
        count: ArrayLike = 1,
        entry: ArrayLike = 0,
        group: ArrayLike = "",
        unit: str = "",
    ) -> Self:
        """Make records from lists, arrays or DataFrame columns, which are matched by position.

        Parameters
        ----------
        ages : array_like
            Each unit's age when it failed, or when it was last seen running.
        failed : array_like, default True
            True or 1 for a failure, and False or 0 for a unit still running. If it is left out,
            every unit has failed.
        count : array_like, default 1
            How many units each row stands for.
        entry : array_like, default 0
            The age at which each unit came under observation.
        group : array_like, optional
            A name for each row, by which `of_group` picks rows.
        unit : str, optional
            The unit of the ages, such as "hours". It is a label, and converts nothing.

        Returns
        -------
        Records
            Ready for `fit` and `rank_families`.

        Examples
        --------
        >>> import pmcore as pm
        >>> pm.Records.from_ages([120, 310, 770], failed=[True, True, False], count=[1, 1, 8])
        Records(failures=2, suspensions=8)
        """
        lower = np.atleast_1d(_checked_column("Each age", ages, NON_NEGATIVE))
        if lower.ndim != 1 or not len(lower):
            raise InputError("'ages' must be one list or column, with at least one age in it.")
        ended, names = _true_or_false(failed), _cells(group)
        count = _checked_column("Each count", count, _COUNT)
        entered = _checked_column("Each entry age", entry, NON_NEGATIVE)
        columns = {"failed": ended, "count": count, "entry": entered, "group": names}
        for name, values in columns.items():
            if np.shape(values) not in ((), lower.shape):
                raise InputError(
                    f"'{name}' has {counted(np.size(values), 'value')} for "
                    f"{counted(len(lower), 'age')}. Give one for each age, or one for all."
                )
        if np.any(ended & (lower == 0)):
            raise InputError("A failure at age 0 cannot be fitted. Give its age, or leave it out.")
        if np.any(late := entered > lower):
            raise InputError(
                f"The age {exact(lower[late][0])} is below its entry age. Count both from new."
            )
        if not isinstance(unit, str):
            raise InputError(f"'unit' must be one word, such as 'hours', not {unit!r:.40}.")
        upper = np.where(ended, lower, np.inf)
        return cls(lower, upper, count, entered, _group_names(names), unit=unit)

    @classmethod
    def of_history(cls, history: History, repairs: str, **about: Any) -> Self:
        entry, age, failed, event = history.stretches(repairs)
        if not len(age):
            raise InputError("No asset in the log has two renewals, so there is no age to use.")
        order = np.argsort(history.event[event] == Event.END, kind="stable")
        columns = (age, np.where(failed, age, np.inf), entry, history.groups[history.asset[event]])
        lower, upper, entry, group = (column[order] for column in columns)
        about |= {"history": history, "repairs": repairs, "mode": history.modes[event[order]]}
        return cls(lower, upper, 1, entry, group, **about)

    def read_as(self, repairs: str) -> Self:
        """The same history, with repairs that leave an asset "as_new" or "as_old"."""
        if self.history is None:
            raise InputError(
                "These records are separate lives, not a history. Read a log, or give `repairs`."
            )
        source = self.source.replace(COUNTED_FROM[self.repairs], COUNTED_FROM[repairs])
        return self.of_history(
            self.history, repairs, source=source, unit=self.unit, notes=self.notes
        )

    @property
    def failures(self) -> int:
        return int(self.count[np.isfinite(self.upper)].sum())

    @property
    def suspensions(self) -> int:
        return int(self.count[np.isinf(self.upper)].sum())

    @property
    def still_running(self) -> tuple[Floats, Floats]:
        """The present ages of the units in service, and how many units have each age."""
        rows = np.flatnonzero(np.isinf(self.upper))
        if self.history:
            *_, event = self.history.stretches(self.repairs)
            rows = rows[len(rows) - int(np.sum(self.history.event[event] == Event.END)) :]
        return self.lower[rows], self.count[rows]

    @property
    def oldest(self) -> float:
        return float(np.where(np.isinf(self.upper), self.lower, self.upper).max())

    @property
    def summary(self) -> str:
        counts = f"{counted(self.failures, 'failure')} and {self.suspensions:,} still running"
        return f"{counts}, {self.source}" if self.source else counts

    @property
    def groups(self) -> list[str]:
        return sorted(set(self.group.tolist()))

    def of_group(self, name: str | float) -> Self:
        """The rows of one of `groups`. A group that was given as a number is found by it too."""
        rows = self.group == name
        if not rows.any() and not isinstance(name, str):
            # `from_ages` keeps groups as text, and a blank cell turns a column's 1 into 1.0.
            spelled = (g for g in self.groups if _is_numeral(g) and float(g) == name)
            if (text := next(spelled, None)) is not None:
                return self.of_group(text)
        if not rows.any():
            raise InputError(f"The records have no group {name!r}.")
        columns = {
            key: getattr(self, key)[rows] for key in ("lower", "upper", "count", "entry", "mode")
        }
        history = self.history and self.history.of_group(str(name))
        return replace(self, group=name, history=history, **columns)

    def in_unit(self, unit: str, factor: float) -> Self:
        """The records with every age multiplied by `factor`: from days, `in_unit("hours", 24)`."""
        ages = {key: getattr(self, key) * factor for key in ("lower", "upper", "entry")}
        history = self.history and replace(
            self.history, age_per_time=self.history.age_per_time * factor
        )
        return replace(self, unit=unit, history=history, **ages)
