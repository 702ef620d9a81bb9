"""Numbers such as 12,345 that a comma-separated file left unquoted, and so cut in two.

The later cells move one column on. If the last column was empty, nothing else gives that away.
"""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from itertools import islice, pairwise
from typing import TypeAlias

from pmcore.errors import InputError
from pmcore.tables.cells import is_number

Row: TypeAlias = Sequence[str]

_FIRST_GROUP = re.compile(r"\D{0,5}[1-9]\d{0,2}")
_LATER_GROUP = re.compile(r"\d{3}(\.\d+)?\D{0,7}")
_REMARKS = re.compile(
    r"\b(not[ea]s?|notiz|comm?ent|remar[kq]|descri|observa|bemerk|kommentar|opmerk|uwagi|примеч)"
    r"|备注|備考",
    re.IGNORECASE,
)
_SAMPLE = 200


def mended(header: Row, body: Mapping[int, Row], text: str) -> dict[int, Row]:
    """Rejoin the numbers that were split at a thousands separator.

    Raises if that would be a guess.
    """
    width = _usual_width(header, body)
    long = {number: row for number, row in body.items() if len(row) > width}
    if not long:
        _refuse_groups_in_last_column(header, body, text)
        return {}
    sound = list(islice((row for row in body.values() if len(row) <= width), _SAMPLE))
    numeric = {place for row in sound for place, cell in enumerate(row) if is_number(cell)}
    cuts = {number: _cuts(row) for number, row in long.items()}
    if not all(cuts.values()):
        # Some rows merely end in a spare comma, so length alone proves nothing.
        _refuse_decimal_commas({n: row for n, row in long.items() if not cuts[n]}, numeric, text)
        cuts = {n: found for n, found in cuts.items() if set(found) - numeric}
    if not cuts:
        return {}
    first = min(cuts)
    if not _is_unquoted(long[first], cuts[first][0], text):
        return {}
    if not sound and _counts_up([long[number][found[0] - 1] for number, found in cuts.items()]):
        return {}
    groups = [long[number][cut] for number, found in cuts.items() for cut in found]
    all_proven = not sound and _are_thousands(groups, header[-1])
    rows: dict[int, Row] = {}
    for number, found in cuts.items():
        row = long[number]
        rows[number] = _joined(row, found)
        # A number stands where the sound rows have none, until the row is mended.
        fits_only_mended = not _fits(row, numeric) and _fits(rows[number], numeric)
        proven = all_proven or fits_only_mended
        if not proven or len(rows[number]) != width:
            raise _refusal(number, row, found[-1])
    return rows


def _fits(row: Row, numeric: set[int]) -> bool:
    return all(place in numeric for place, cell in enumerate(row) if is_number(cell))


def _cuts(row: Row) -> list[int]:
    """The places of the cells that could be the next three digits of the cell before."""
    found: list[int] = []
    for place, (left, right) in enumerate(pairwise(row), 1):
        if _LATER_GROUP.fullmatch(right) and is_number(right):
            goes_on = found[-1:] == [place - 1] and left.isdigit()
            if goes_on or (_FIRST_GROUP.fullmatch(left) and is_number(left)):
                found.append(place)
    return found


def _joined(row: Row, cuts: Sequence[int]) -> Row:
    joined: list[str] = []
    starts = set(cuts)
    for place, cell in enumerate(row):
        if place in starts:
            joined[-1] += cell
        else:
            joined.append(cell)
    return joined


def _usual_width(header: Row, body: Mapping[int, Row]) -> int:
    """The usual number of cells in a row.

    Some programs end every row but the header with a comma.
    """
    if all(len(row) <= len(header) for row in body.values()):
        return len(header)
    whole = (row for row in body.values() if not _cuts(row))
    widths = Counter(map(len, islice(whole, _SAMPLE)))
    return len(header) if not widths else max(len(header), min(widths))


def _is_unquoted(row: Row, cut: int, text: str) -> bool:
    return f"{row[cut - 1]},{row[cut]}" in text


def _counts_up(cells: Sequence[str]) -> bool:
    """Whether the cells number the rows, as thousands would not."""
    if len(cells) < 3 or not all(map(str.isdecimal, cells)):
        return False
    return all(int(later) == int(earlier) + 1 for earlier, later in pairwise(cells))


def _are_thousands(groups: Sequence[str], last_name: str) -> bool:
    """Whether three-digit cells are more like the ends of numbers than a column of their own.

    No amount starts with 0, and codes that do so are repeated or mostly do so.
    """
    if _REMARKS.search(last_name) or groups.count("000") > len(groups) / 2:
        return True
    with_zero = sum(group.startswith("0") for group in groups)
    return 0 < with_zero <= len(groups) / 3 and len(set(groups)) > min(len(groups) * 0.8, 500)


def _refuse_groups_in_last_column(header: Row, body: Mapping[int, Row], text: str) -> None:
    """Refuse a number whose thousands seem to have spilled into the last column.

    Such a row is no longer than the header if it leaves out its own empty last cell.
    """
    last = len(header) - 1
    spilled: dict[int, Row] = {}
    for number, row in islice(body.items(), 50 * _SAMPLE):
        if last < len(row) and row[last][-1:].isdigit() and is_number(row[last]):
            if not _cuts(row[last - 1 : last + 1]):
                return
            spilled[number] = row
    if not spilled or _counts_up([row[last - 1] for row in spilled.values()]):
        return
    # Whoever writes 12,345 does not also write 12345.
    if any(re.match(r"\d{4}", row[last - 1]) for row in body.values() if len(row) >= last):
        return
    first = min(spilled)
    groups = [row[last] for row in spilled.values()]
    if _are_thousands(groups, header[last]) and _is_unquoted(spilled[first], last, text):
        raise _refusal(first, spilled[first], last)


def _refuse_decimal_commas(long: Mapping[int, Row], numeric: set[int], text: str) -> None:
    for number, row in islice(long.items(), _SAMPLE):
        for place, (left, right) in enumerate(pairwise(row), 1):
            misplaced = place - 1 in numeric and place not in numeric
            if misplaced and left.isdigit() and right.isdigit() and _is_unquoted(row, place, text):
                raise _refusal(number, row, place)


def _refusal(number: int, row: Row, cut: int) -> InputError:
    return InputError(
        f"Row {number}: '{row[cut - 1]},{row[cut]}' looks like one number that its comma has cut "
        "in two. Put quotation marks around such numbers, or write them without the comma. If "
        "they are two values, put a space after the comma, or save the file as xlsx."
    )
