"""A last row that adds up the rows above it is a total, in any language.

A record can equal that sum by chance, as in 100, 200, 300. So the chance is estimated, roughly,
from how round the numbers are and how much the row resembles the others.
"""

import math
import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from pmcore.arrays import Floats
from pmcore.tables import cells
from pmcore.tables.cells import Cell

_CONCLUSIVE = 1e-3
WORTH_A_NOTE = 0.05
_FOOTER_ROWS = 3
_SAMPLE = 200
_MOST_DECIMALS = 6


class Sum(NamedTuple):
    steps: int
    """The sum, counted in the largest step that divides all its terms."""
    terms: int
    chance: float
    """The chance that an ordinary record has this value by coincidence."""


def total_row(
    columns: Sequence[Sequence[Cell]], row_numbers: Sequence[int], notes: list[str]
) -> int | None:
    """The index of the total, if there is one. A doubtful row is kept, with a note."""
    last = _last_with_a_number(columns, len(row_numbers))
    if last is None:
        return None
    found = {place: sum_in(column, last) for place, column in enumerate(columns)}
    sums = {place: each for place, each in found.items() if each}
    # Columns in proportion, such as hours and their cost, are one piece of evidence.
    distinct = {each.steps: each for each in sums.values()}.values()
    chance = math.prod(each.chance for each in distinct)
    if chance > WORTH_A_NOTE:
        return None
    likeness = _likeness_to_a_record(columns, last, set(sums))
    only_a_pair = sum(each.terms for each in distinct) == 2 and likeness > 0.1
    if chance * likeness < _CONCLUSIVE and not only_a_pair:
        notes.append(f"Skipped row {row_numbers[last]}: a total, as it adds up the rows above.")
        return last
    if chance * min(likeness, 100) < WORTH_A_NOTE:
        notes.append(
            f"Row {row_numbers[last]} equals the sum of the rows above, which may be chance, so it "
            "was kept. Delete it if it is a total."
        )
    return None


def _last_with_a_number(columns: Sequence[Sequence[Cell]], height: int) -> int | None:
    """The last row with a number, since a line such as "Printed by …" may follow the total."""
    for index in range(height - 1, max(height - 2 - _FOOTER_ROWS, 1), -1):
        if any(cells.is_number(column[index]) for column in columns):
            return index
    return None


def could_be_sum(column: Sequence[Cell], last: int, times: int = 2) -> bool:
    """Whether the last cell could be a sum, judged quickly from a sample of the cells above."""
    if not cells.is_number(column[last]):
        return False
    sample = cells.Numbers([*column[: last : last // _SAMPLE + 1], column[last]])
    for mark in sample.mark or ".,":
        *some, total = sample.values(mark)
        if abs(sum(value for value in some if not math.isnan(value))) <= times * abs(total):
            return True
    return False


def sum_in(column: Sequence[Cell], last: int) -> Sum | None:
    """The sum, if the cell at `last` adds up those above it under either decimal mark, or else
    None.
    """
    if not could_be_sum(column, last):
        return None
    numbers = cells.Numbers(column[: last + 1])
    for mark in numbers.mark or (".," if numbers.doubtful else "."):
        values = np.array(numbers.values(mark))
        total, terms = float(values[-1]), values[:-1]
        if found := _as_sum(total, terms[np.isfinite(terms) & (terms != 0)]):
            return found
    return None


def _as_sum(total: float, terms: Floats) -> Sum | None:
    if len(terms) < 2 or not 1e-6 < abs(total) < 1e12 or np.abs(terms).max() > 1e12:
        return None
    unit = _last_digit(terms)
    whole = np.rint(terms / unit).astype(np.int64)
    step = unit * max(int(np.gcd.reduce(whole)), 1)
    miss = abs(math.fsum(terms) - total)
    # The terms or the total may have been rounded after adding, but never by much of the total.
    rounding = max(unit * math.sqrt(len(terms)), _last_digit(np.array([total])) / 2)
    if miss > min(rounding, abs(total) / 1000):
        return None
    # The further the sum lies beyond the largest term, the less likely is a record there.
    reach = max(abs(total) / np.abs(terms).max(), 1)
    chance = min((step + 2 * miss) / abs(total) / reach**2, 1)
    return Sum(round(total / step), len(terms), float(chance))


def _last_digit(values: Floats) -> float:
    """What the last decimal place of the values is worth."""
    for decimals in range(_MOST_DECIMALS):
        if np.allclose(values, values.round(decimals), rtol=1e-12, atol=0):
            return 10.0**-decimals
    return 10.0**-_MOST_DECIMALS


def _likeness_to_a_record(columns: Sequence[Sequence[Cell]], last: int, summed: set[int]) -> float:
    """How much likelier the row's other cells make a record. Below 1, they suggest a total."""
    first_sum = min(summed)
    factors = [
        _cell_likeness(column[last], column[max(last - _SAMPLE, 0) : last], place < first_sum)
        for place, column in enumerate(columns)
        if place not in summed
    ]
    # Cells of one row are not independent, so only the strongest sign each way counts.
    return min([1.0, *factors]) * max([1.0, *factors])


def _cell_likeness(cell: Cell, above: Sequence[Cell], leads: bool) -> float:
    """How much a cell looks like a record's.

    If it `leads`, it stands before the sums, where records have their names and dates.
    """
    if cell == "":
        if "" in above:
            return 1
        return 0.01 if leads else 0.3
    if cells.is_date(cell):
        return 1000
    if cells.is_number(cell):
        return 30  # A total may have averages beside it.
    if cell in above:
        # A total may repeat what every row has, such as its currency.
        return 1000 if len(set(above)) > 1 else 30
    shapes = {_shape(other) for other in above}
    if not leads or _shape(cell) in shapes:
        return 30
    is_free_name = len(shapes) == len(above) and not any("0" in shape for shape in shapes)
    return 1 if is_free_name else 0.1


def _shape(cell: Cell) -> str:
    """The pattern of a text, which is the same for "Pump 7" as for "Pump 12"."""
    return re.sub(r"\d+", "0", cells.as_text(cell))
