"""Cells from a pandas DataFrame."""

import sys
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from numbers import Real
from typing import Any

import numpy as np

from pmcore.errors import InputError
from pmcore.tables import limits
from pmcore.tables.cells import Cell, Hours


def _cell(value: Any) -> Cell:
    if isinstance(value, bool | np.bool_):
        return str(value).upper()
    if isinstance(value, date):
        return value if isinstance(value, datetime) else datetime.combine(value, time())
    if isinstance(value, timedelta):
        return Hours(value.total_seconds() / 3600)
    # A long identifier would lose its last digits as a float.
    if isinstance(value, Real | Decimal) and not (isinstance(value, int) and value > 1e15):
        return float(value)
    return str(value).strip()


def cells_of(frame: Any) -> tuple[list[Cell], list[list[Cell]]]:
    """The header and the columns. An index counts as a column if it has a name or holds dates."""
    # Whoever has a DataFrame has imported pandas, and nobody else need wait for it.
    pandas = sys.modules.get("pandas")
    if not (pandas and isinstance(frame, pandas.DataFrame)):
        raise InputError(
            f"Give the file's content as bytes, or a DataFrame, not {type(frame).__name__}."
        )
    limits.check_extent(len(frame), len(frame.columns), slack=0)
    if frame.dropna(how="all").empty:
        raise InputError("The DataFrame is empty.")
    if any(frame.index.names) or isinstance(frame.index, pandas.DatetimeIndex):
        repeats = all(name in frame.columns for name in frame.index.names)
        frame = frame.reset_index(drop=repeats, allow_duplicates=True)
    header: list[Cell] = [
        " ".join(map(str, name)) if isinstance(name, tuple) else str(name) for name in frame.columns
    ]
    return header, [
        ["" if gap else _cell(value) for value, gap in zip(c.tolist(), c.isna(), strict=True)]
        for _, c in frame.items()
    ]
