"""Table cells that carry their exact numbers beside the rounded text that a page shows."""

from collections.abc import Mapping
from typing import NamedTuple

from pmcore import text


class Quantity(NamedTuple):
    value: float | str
    """The unrounded number, or the whole of a text that the page shortens."""
    unit: str = ""


class Cell(str):
    """A string for the page that also holds the quantities behind it, for the table's CSV.

    Most cells hold one quantity, named "". A range holds two, named "low" and "high". Joining or
    formatting a cell gives a plain string, which the CSV treats as text.
    """

    quantities: Mapping[str, Quantity]
    remark: str
    """What the text says that the numbers do not, such as "as today"."""

    def __new__(
        cls, shown: str, quantities: Mapping[str, Quantity] | None = None, remark: str = ""
    ) -> "Cell":
        cell = super().__new__(cls, shown)
        cell.quantities, cell.remark = quantities or {}, remark
        return cell

    def shown_as(self, shown: str, remark: str = "") -> "Cell":
        """The same quantities under another text."""
        return Cell(shown, self.quantities, remark or self.remark)


def measured(shown: str, value: float, unit: str = "") -> Cell:
    """A cell that shows a text and stands for one number."""
    return Cell(shown, {"": Quantity(float(value), unit)})


def ranged(shown: str, low: float, high: float, unit: str) -> Cell:
    """A cell that shows a text and stands for the two ends of a range."""
    return Cell(shown, {"low": Quantity(float(low), unit), "high": Quantity(float(high), unit)})


def number(value: float, digits: int = 3) -> Cell:
    """A number without a unit, shown to `digits` significant figures.

    >>> cell = number(4659.2)
    >>> cell, cell.quantities[""].value
    ('4,660', 4659.2)
    """
    return measured(text.figure(value, digits), value)


def whole(value: float) -> Cell:
    return measured(text.whole(value), value)


def hours(value: float, digits: int = 3) -> Cell:
    return measured(f"{text.figure(value, digits)} h", value, "h")


def percent(share: float, digits: int = 3) -> Cell:
    return measured(text.percent(share, digits), 100 * share, "%")


def nines(share: float, digits: int = 3) -> Cell:
    return measured(text.nines(share, digits), 100 * share, "%")


def calendar_time(years: float) -> Cell:
    """Shown in the calendar unit that suits it, and always counted in days for the CSV."""
    return measured(text.calendar_time(years), 365 * years, "days")
