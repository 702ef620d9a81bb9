"""How large a file may be."""

from pmcore.errors import InputError

MOST_BYTES = 50 * 1024 * 1024
MOST_ROWS = 1_000_000
MOST_CELLS = 20_000_000
LINES_ABOVE_HEADER = 100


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
