"""How large a file may be."""

from pmcore.errors import InputError

MOST_BYTES = 50 * 1024 * 1024
MOST_ROWS = 1_000_000
MOST_CELLS = 20_000_000
MOST_WORKBOOK_ROWS = 2_000_000
MOST_LETTERS = 100_000_000
LINES_ABOVE_HEADER = 100
_SHEET_ROWS = 1_048_576
"""The most rows of a sheet. A stray cell is often in the last, so the table is measured later."""


def check_bytes(size: int, what: str = "The file") -> None:
    if size > MOST_BYTES:
        raise InputError(
            f"{what} is {size / 1024**2:,.1f} MB, and the limit is 50 MB. Remove the sheets and "
            "columns that are not needed, or merge equal rows with a count column."
        )


def check_extent(rows: int, columns: int = 1, slack: int = LINES_ABOVE_HEADER) -> None:
    if rows > MOST_ROWS + slack:
        raise InputError(
            f"The table has over {MOST_ROWS:,} rows, which is the limit. Split it, or merge equal "
            "rows with a count column."
        )
    if rows * columns > MOST_CELLS:
        raise InputError(
            f"The table spans {rows:,} rows and {columns:,} columns, over the limit of "
            f"{MOST_CELLS:,} cells. Delete the columns and stray cells that are not needed."
        )


def check_text(letters: int) -> None:
    """Refuse too much text.

    A workbook stores a repeated text once, so its file size is no guide.
    """
    if letters > MOST_LETTERS:
        raise InputError(
            f"Written out, the workbook's cells hold over {MOST_LETTERS:,} characters, which is "
            "the limit. Delete the columns of long text that are not needed."
        )


class Allowance:
    """What the sheets of one workbook have taken up so far, hidden sheets included."""

    def __init__(self) -> None:
        self._rows = self._cells = self._letters = 0

    def take(self, rows: int, columns: int, letters: int = 0) -> None:
        check_extent(rows, columns, slack=_SHEET_ROWS - MOST_ROWS)
        self._rows += rows
        self._cells += rows * columns
        self._letters += letters
        check_text(self._letters)
        if self._cells > MOST_CELLS or self._rows > MOST_WORKBOOK_ROWS:
            raise InputError(
                f"Together, the sheets span over {MOST_CELLS:,} cells or {MOST_WORKBOOK_ROWS:,} "
                "rows, which is the limit. Delete the sheets and stray cells that are not needed."
            )
