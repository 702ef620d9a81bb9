"""Which row names the columns. Familiar words help, but the shape of the rows is enough."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from itertools import islice
from typing import TypeAlias

from pmcore.tables import limits
from pmcore.tables.cells import Cell, is_date, is_number, is_value

Rows: TypeAlias = Mapping[int, Sequence[Cell]]

_CELLS = 200


def header_row(rows: Rows, familiarity: Callable[[str], int], by_spaces: bool) -> int:
    """Find the header: a row as wide as the data, with the most familiar names, and closest above
    it.
    """
    first_rows = {n: row[:_CELLS] for n, row in islice(rows.items(), 2 * limits.LINES_ABOVE_HEADER)}
    top = {number: [cell for cell in row if cell != ""] for number, row in first_rows.items()}
    data = [number for number, row in top.items() if any(map(is_value, row))]
    scores = {n: [familiarity(str(cell)) for cell in top[n]] for n in top.keys() - set(data)}
    usual = Counter(len(top[n]) for n in data or top).most_common(1)[0][0]
    first_data = next((n for n in data if len(top[n]) == usual), max(top) + 1)
    # An index column often has no name.
    wide = [n for n in scores if len(top[n]) >= min(usual, max(usual - 1, 2))]
    if by_spaces:
        # Any sentence splits into words, so here the width must be exact.
        wide = [n for n in wide if len(top[n]) == usual]
    above = [n for n in wide if n < first_data]
    if not any(sum(scores[n]) for n in above):
        # Lines such as "Exported; 2024-05-01" look like data, but a familiar header outranks them.
        above = sorted(n for n in wide if sum(map(bool, scores[n])) > 1)[:1] or above
    above = above or [n for n in scores if n < first_data and 2 in scores[n]]
    above = above or [n for n in sorted(wide)[:1] if _parts_unlike_rows(n, data, first_rows)]
    records = _words_of_records(first_rows, data)

    def rank(n: int) -> tuple[bool, int, bool, int]:
        is_record = 2 * len(records.intersection(enumerate(first_rows[n]))) >= len(top[n])
        # In a table of words alone, every later row is as wide as the header.
        return not is_record, sum(scores[n]), len(top[n]) >= usual, n if data else -n

    return max(above, key=rank, default=0)


def _words_of_records(rows: Rows, data: Sequence[int]) -> set[tuple[int, Cell]]:
    """Cells, with their places, that show a row without a number or a date to be a record."""
    distinct = {tuple(rows[n]) for n in data or rows}
    seen = Counter(pair for row in distinct for pair in enumerate(row) if pair[1] != "")
    return {pair for pair, times in seen.items() if data or times > 1}


def _parts_unlike_rows(number: int, data: Sequence[int], rows: Rows) -> bool:
    """Whether no row above this one has its numbers and dates where a row below has them."""
    kinds = {n: tuple((is_number(cell), is_date(cell)) for cell in rows[n]) for n in data}
    below = [kind for n, kind in kinds.items() if n > number]
    return 2 * len(below) > len(data) and not any(kinds[n] in below for n in data if n < number)
