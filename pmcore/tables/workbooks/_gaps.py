"""An xlsx sheet with its empty rows and columns closed up.

Calamine takes room for every cell up to the last, so one stray cell far away would cost it
hundreds of megabytes.
"""

import re
from collections.abc import Sequence
from functools import lru_cache
from html import escape
from typing import IO

from pmcore.tables.workbooks.markup import Attributes, local, walk

_CONTENT = ("v", "is", "r", "t", "rPh")


@lru_cache(maxsize=2**14)
def column_number(letters: str) -> int:
    """The number of a column, counted from one."""
    if not re.fullmatch(r"[A-Za-z]{1,7}", letters):
        raise ValueError("Not a column.")
    return sum((ord(letter) - 64) * 26**i for i, letter in enumerate(letters.upper()[::-1]))


def _column_letters(number: int) -> str:
    before, last = divmod(number - 1, 26)
    return (_column_letters(before) if before else "") + chr(65 + last)


class _Copier:
    def __init__(self, downs: Sequence[int], acrosses: Sequence[int]) -> None:
        self.pieces: list[str] = []
        self._rows = {down + 1: number for number, down in enumerate(downs, 1)}
        self._columns = {across + 1: _column_letters(n) for n, across in enumerate(acrosses, 1)}
        self._row = self._across = 0
        self._in_cell = self._in_text = False

    def opened(self, tag: str, attributes: Attributes) -> None:
        tag = local(tag)
        if tag == "row":
            self._row, self._across = int(attributes.get("r", self._row + 1)), 0
        elif tag == "c":
            self._start_cell(attributes)
        elif self._in_cell and tag in _CONTENT:
            self.pieces.append('<t xml:space="preserve">' if tag == "t" else f"<{tag}>")
            self._in_text = tag in ("v", "t")

    def _start_cell(self, attributes: Attributes) -> None:
        down, self._across = self._row, self._across + 1
        if place := attributes.get("r"):
            letters = place.rstrip("0123456789")
            down, self._across = int(place[len(letters) :]), column_number(letters)
        self._in_cell = down in self._rows and self._across in self._columns
        if self._in_cell:
            kept = "".join(
                f' {key}="{escape(attributes[key])}"' for key in "st" if key in attributes
            )
            self.pieces.append(f'<c r="{self._columns[self._across]}{self._rows[down]}"{kept}>')

    def text(self, piece: str) -> None:
        if self._in_text:
            self.pieces.append(escape(piece, quote=False))

    def closed(self, tag: str) -> None:
        tag = local(tag)
        if self._in_cell and (tag == "c" or tag in _CONTENT):
            self.pieces.append(f"</{tag}>")
            self._in_cell, self._in_text = tag != "c", False


def closed_up(part: IO[bytes], downs: Sequence[int], acrosses: Sequence[int]) -> bytes:
    """Only these rows and columns, which are counted from zero, side by side from A1 on."""
    copier = _Copier(downs, acrosses)
    walk(part, copier.opened, copier.text, copier.closed)
    cells = "".join(copier.pieces)
    return f"<worksheet><sheetData><row>{cells}</row></sheetData></worksheet>".encode()
