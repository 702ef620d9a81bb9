"""Cells and numbers as people write them. A whole column decides what one cell leaves open."""

import math
import re
import unicodedata
from collections.abc import Iterable, Sequence
from datetime import datetime
from typing import Any, NamedTuple, TypeAlias

from pmcore.tables.dates import looks_like_date
from pmcore.tables.measures import _currency_in, _without_currency

Cell: TypeAlias = str | float | datetime

_DRESSED = re.compile(
    r"'?\s*([-+]?[\d.,][\d.,' ]*?(?:e[-+]?\d+)?)\s*(%|h|hrs?|hours?|d|days?|months?|km|cycles?)?",
    re.IGNORECASE | re.ASCII,
)
_SPELLINGS = {
    mark: re.compile(
        rf"[-+]?(?:\d*|[1-9]\d{{0,2}}(?:[{group}' ]\d{{3}})+|[1-9]\d?(?:,\d\d)+,\d{{3}})"
        rf"(?:[{mark}]\d*)?(?:[eE][-+]?\d+)?"
    )
    for mark, group in (".,", ",.")
}
_SUFFIX_UNITS = {"h": "hours", "d": "days", "m": "months", "k": "km", "c": "cycles"}
_PLAIN = re.compile(r"[0-9]+(\.[0-9]{1,2}|\.[0-9]{4,})?")
NOT_CALCULATED = "#NO VALUE!"
"""Stands for a formula whose result the workbook does not hold."""
_ERROR = re.compile(r"#(N/?A|N/D|NV|[A-ZÁÉ¡¿/ _]+0?[!?])")


class Hours(float):
    """A workbook's cell that is shown as a duration."""


class Share(float):
    """A workbook's cell that is shown in per cent, and so is already divided."""


def is_error(cell: Cell) -> bool:
    """Whether a spreadsheet failed to work the cell out."""
    return isinstance(cell, str) and cell[:1] == "#" and bool(_ERROR.fullmatch(cell))


class Spelling(NamedTuple):
    """What a cell is worth under each decimal mark; NaN where that mark cannot be the one."""

    with_point: float
    with_comma: float
    unit: str = ""


def _spelling(text: str) -> Spelling:
    if plain := _PLAIN.fullmatch(text):
        return Spelling(float(text), math.nan if plain[1] else float(text))
    text = unicodedata.normalize("NFKC", text).replace("−", "-").replace("’", "'")
    if len(text) >= 60:
        return Spelling(math.nan, math.nan)
    dressed = _DRESSED.fullmatch(text) or _DRESSED.fullmatch(_without_currency(text))
    if not dressed:
        return Spelling(math.nan, math.nan)
    digits, suffix = dressed[1], (dressed[2] or "").lower()
    values = []
    for mark, pattern in _SPELLINGS.items():
        bare = re.sub(rf"[^-+\deE{mark}]", "", digits).replace(",", ".")
        valid = pattern.fullmatch(digits) and re.match(r"[-+]?\.?\d", bare)
        values.append(float(bare) / (100 if suffix == "%" else 1) if valid else math.nan)
    return Spelling(values[0], values[1], _SUFFIX_UNITS.get(suffix[:1], ""))


def unit_after(cell: Cell) -> str:
    """The unit written after a number, as in "1,200 h"."""
    if isinstance(cell, str):
        return _spelling(cell).unit
    return "hours" if isinstance(cell, Hours) else ""


def is_number(cell: Cell) -> bool:
    if not isinstance(cell, str):
        return isinstance(cell, float)
    return not all(map(math.isnan, _spelling(cell)[:2]))


def is_date(cell: Cell) -> bool:
    if not isinstance(cell, str):
        return isinstance(cell, datetime)
    return looks_like_date(cell)


def is_value(cell: Cell) -> bool:
    return is_number(cell) or is_date(cell)


def as_text(cell: Cell) -> str:
    if isinstance(cell, float):
        return f"{cell:.15g}"
    return cell if isinstance(cell, str) else cell.isoformat(" ").removesuffix(" 00:00:00")


def decimal_evidence(cells: Iterable[Cell]) -> str | None:
    """The decimal mark that most of the telling cells need, if any cell tells."""
    spellings = [_spelling(cell) for cell in cells if isinstance(cell, str)]
    return _needed_mark(spellings)


def _needed_mark(spellings: Iterable[Spelling]) -> str | None:
    votes = [math.isnan(c) for p, c, _ in spellings if math.isnan(p) != math.isnan(c)]
    return ("." if 2 * sum(votes) >= len(votes) else ",") if votes else None


class Numbers:
    """A column's distinct texts, each spelt out once."""

    def __init__(self, cells: Sequence[Cell]) -> None:
        self._cells = cells
        self._spellings = {c: _spelling(c) for c in dict.fromkeys(cells) if isinstance(c, str)}
        self.mark = _needed_mark(self._spellings.values())
        self.doubtful = next(
            (text for text, (p, c, _) in self._spellings.items() if p < c or p > c), None
        )
        self.units = {s.unit for s in self._spellings.values()} - {""}

    @property
    def _mark_of_money(self) -> str | None:
        """The decimal mark that amounts such as £1,574 imply, as money has no three decimals."""
        doubtful = (text for text, (p, c, _) in self._spellings.items() if p < c or p > c)
        marks = {"." if "," in text else "," for text in doubtful if _currency_in(text)}
        return marks.pop() if len(marks) == 1 else None

    def values(self, mark: str) -> list[float]:
        """NaN for a cell that is blank or is not a number."""
        known: dict[Any, float] = {
            text: s.with_comma if mark == "," else s.with_point
            for text, s in self._spellings.items()
        }
        return [c if isinstance(c, float) else known.get(c, math.nan) for c in self._cells]


def typed_number(text: str) -> float | None:
    """One typed value. The pages write 1,250.5, so a comma is decimal only where it must be."""
    readings = _spelling(text.strip())[:2]
    return next((value for value in readings if not math.isnan(value)), None)
