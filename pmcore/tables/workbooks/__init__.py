"""Rows from xlsx, xls, ods and markup. A whole workbook is measured before a sheet is laid out."""

import io
import zipfile
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager

from pmcore.errors import InputError
from pmcore.tables import limits
from pmcore.tables.cells import is_value
from pmcore.tables.questions import UnclearError
from pmcore.tables.workbooks import _text_files, ods, xls, xlsx
from pmcore.tables.workbooks.grid import Rows, Sheet, fill_merged
from pmcore.text import listing

_ZIP, _OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_DAMAGED = "The workbook is damaged, or protected by a password. Save it again, or as CSV."
_FIRST_ROWS = 200


def is_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP, _OLE)) or _text_files.is_one(data)


@contextmanager
def _refusing_damage() -> Iterator[None]:
    try:
        yield
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # A panic in the Rust reader is not an Exception.
        if isinstance(error, ImportError):
            raise
        raise InputError(_DAMAGED) from None


class Workbook(Mapping[str, Rows]):
    """Sheets by name, each laid out only when it is asked for."""

    def __init__(self, sheets: Iterable[Sheet]) -> None:
        self._sheets = {sheet.name: sheet for sheet in sheets}
        self.hidden = [name for name, sheet in self._sheets.items() if sheet.hidden]
        self._hidden_are = "Hidden sheets"
        self._code_pages: tuple[str, ...] = ()

    def __iter__(self) -> Iterator[str]:
        return iter(self._sheets)

    def __len__(self) -> int:
        return len(self._sheets)

    def __contains__(self, name: object) -> bool:
        return name in self._sheets

    def __getitem__(self, name: str) -> Rows:
        return _equally_long(self._rows(name))

    def top(self, name: str) -> Rows:
        return _equally_long(self._top(name))

    def _rows(self, name: str) -> Rows:
        """A sheet's rows. They are not padded, so that a stray cell lengthens only its own row."""
        sheet = self._sheets[name]
        with _refusing_damage():
            return fill_merged(sheet.first_rows(sheet.height), sheet.merged)

    def _top(self, name: str) -> Rows:
        sheet = self._sheets[name]
        with _refusing_damage():
            return sheet.first_rows(min(sheet.height, _FIRST_ROWS))


def _equally_long(rows: Rows) -> Rows:
    empty = [""] * max(map(len, rows), default=0)
    return [row + empty[len(row) :] if row else empty for row in rows]


def read_sheets(data: bytes) -> Workbook:
    """The rows of every sheet that holds anything, from cell A1 on."""
    return _opened(data, None, [])


def _opened(data: bytes, encoding: str | None, notes: list[str]) -> Workbook:
    """Open a workbook. The encoding matters only if the workbook is a text file."""
    with _refusing_damage():
        if data.startswith(_ZIP):
            return _unzipped(data)
        if not _text_files.is_one(data):
            return Workbook(xls.sheets(bytes(data)))
        content = _text_files.read(bytes(data), encoding, notes)
        book = Workbook(content.sheets)
        book._code_pages = content.code_pages
        if content.is_web_page:
            book._hidden_are = "Titles and legends"
        return book


def _unzipped(data: bytes) -> Workbook:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        # Reading a part stops at its declared size, and fails if that size was false.
        size = sum(part.file_size for part in archive.infolist())
        limits.check_bytes(size, "Unpacked, the workbook")
        if "content.xml" in archive.namelist() and "[Content_Types].xml" not in archive.namelist():
            return Workbook(ods.sheets(archive))
        return Workbook(xlsx.sheets(archive, data))


def choose_sheet(sheets: Mapping[str, Rows], sheet: str | None, notes: list[str]) -> str:
    if not sheets:
        raise InputError("The workbook is empty.")
    if sheet is not None:
        if sheet not in sheets:
            raise UnclearError(f"There is no sheet {sheet!r}. Choose {_either(sheets)}.")
        return sheet
    hidden = sheets.hidden if isinstance(sheets, Workbook) else []
    passed_over = set(hidden)
    names = [name for name in sheets if name not in passed_over]
    if not names:
        raise UnclearError(f"Only hidden sheets hold anything. Choose {_either(hidden)}.")
    if len(names) > 1:
        top = sheets._top if isinstance(sheets, Workbook) else lambda n: sheets[n][:_FIRST_ROWS]
        with_data = [n for n in names if any(c != "" and is_value(c) for r in top(n) for c in r)]
        if len(with_data) != 1:
            raise UnclearError(f"Which sheet is it? Choose {_either(names)}.")
        names = with_data
        notes.append(f"The sheet '{names[0]}' was read; the others hold only text.")
    if hidden and isinstance(sheets, Workbook):
        shown = [*map(repr, hidden[:8]), "others"] if len(hidden) > 8 else map(repr, hidden)
        notes.append(f"{sheets._hidden_are} were passed over: {listing(shown)}.")
    return names[0]


def _either(names: Iterable[str]) -> str:
    return listing(map(repr, names), "or")
