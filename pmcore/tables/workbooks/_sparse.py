"""A sheet that is gathered cell by cell, and takes room only for the cells that are filled."""

from dataclasses import dataclass, field

from pmcore.tables import limits
from pmcore.tables.cells import Cell
from pmcore.tables.workbooks.grid import Rows, Sheet, Span


@dataclass
class SparseSheet:
    name: str = ""
    hidden: bool = False
    height: int = 0
    width: int = 0
    rows: dict[int, list[tuple[int, Cell]]] = field(default_factory=dict)
    """The filled cells of each row, with their places. Both are counted from zero."""
    merged: list[Span] = field(default_factory=list)

    def put(self, span: Span, cell: Cell) -> None:
        if cell == "":
            return
        self.height, self.width = max(self.height, span.top + 1), max(self.width, span.left + 1)
        limits.Allowance().take(self.height, self.width)
        self.rows.setdefault(span.top, []).append((span.left, cell))
        if (span.bottom - span.top) * (span.right - span.left) > 1:
            self.merged.append(span)

    def first_rows(self, count: int) -> Rows:
        rows: Rows = [[]] * count
        for down, cells in self.rows.items():
            if down < count:
                rows[down] = [""] * (max(across for across, _ in cells) + 1)
                for across, cell in cells:
                    rows[down][across] = cell
        return rows

    def finished(self, allowance: limits.Allowance) -> Sheet:
        texts = (cell for cells in self.rows.values() for _, cell in cells if isinstance(cell, str))
        allowance.take(self.height, self.width, sum(map(len, texts)))
        return Sheet(self.name, self.hidden, self.height, self.first_rows, self.merged)
