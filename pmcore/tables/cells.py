"""Cells and numbers as people write them. A whole column decides what one cell leaves open."""

import math
import re
from collections.abc import Iterable, Sequence
from datetime import datetime
from typing import Any, TypeAlias

from pmcore.tables.dates import looks_like_date
from pmcore.units import Spelling as Spelling
from pmcore.units import _currency_in, _spelling
from pmcore.units import typed_number as typed_number

Cell: TypeAlias = str | float | datetime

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
    """The decimal mark that most of the unambiguous cells use, if there are any."""
    spellings = [_spelling(cell) for cell in cells if isinstance(cell, str)]
    return _needed_mark(spellings)


def _needed_mark(spellings: Iterable[Spelling]) -> str | None:
    votes = [math.isnan(c) for p, c, _ in spellings if math.isnan(p) != math.isnan(c)]
    return ("." if 2 * sum(votes) >= len(votes) else ",") if votes else None


class Numbers:
    """Reads the numbers in a column, parsing each distinct text only once."""

    def __init__(self, cells: Sequence[Cell]) -> None:
        self._cells = cells
        self._spellings = {c: _spelling(c) for c in dict.fromkeys(cells) if isinstance(c, str)}
        self.mark = _needed_mark(self._spellings.values())
        self.doubtful = next(iter(self._two_way_texts), None)
        self.units = {s.unit for s in self._spellings.values()} - {""}

    @property
    def _mark_of_money(self) -> str | None:
        """The decimal mark that amounts such as £1,574 imply, as money has no three decimals."""
        return self._mark_without_three_decimals(filter(_currency_in, self._two_way_texts))

    @property
    def _mark_if_money(self) -> str | None:
        """The decimal mark that the amounts imply if all are money, with a sign or without."""
        return self._mark_without_three_decimals(self._two_way_texts)

    @property
    def _two_way_texts(self) -> Iterable[str]:
        return (text for text, (p, c, _) in self._spellings.items() if p < c or p > c)

    @staticmethod
    def _mark_without_three_decimals(texts: Iterable[str]) -> str | None:
        marks = {"." if "," in text else "," for text in texts}
        return marks.pop() if len(marks) == 1 else None

    def values(self, mark: str) -> list[float]:
        """NaN for a cell that is blank or is not a number."""
        known: dict[Any, float] = {
            text: s.with_comma if mark == "," else s.with_point
            for text, s in self._spellings.items()
        }
        return [c if isinstance(c, float) else known.get(c, math.nan) for c in self._cells]
