"""Workbooks that are text, whatever the file is called: HTML, MHTML, XML 2003 and flat ods."""

import codecs
import email
import re
from contextlib import suppress
from typing import NamedTuple

from pmcore.errors import InputError
from pmcore.tables import code_pages
from pmcore.tables.workbooks import _html, _printed_lists, _xml_2003, ods
from pmcore.tables.workbooks.grid import Sheet

_START = 8192
_MARKUP = re.compile(
    r"\s*<(\?xml|\?mso|!doctype|!--|(html|head|body|meta|table|style|title|link|script|div|h\d|p"
    r"|br|font|center|(\w+:)?workbook|office:document)[\s>/])",
    re.IGNORECASE,
)
_ARCHIVE = re.compile(
    r"\s*(?:(?:[\w-]+:|[ \t]+\S).*\n){0,40}?Content-Type:\s*(multipart/|text/html)", re.IGNORECASE
)
_DECLARED = re.compile(
    r"""<\?xml[^>]{0,80}encoding=["']([\w-]+)|<meta[^>]{0,200}charset=["']?([\w-]+)""",
    re.IGNORECASE,
)
_PROLOGUE = re.compile(r"\s*(<\?xml[^>]*>)?")
_ROOT = re.compile(r"<(?:[\w.-]+:)?([A-Za-z][\w.-]*)")
_WIDER_PAGES = {"iso8859-1": "cp1252", "gb2312": "gb18030", "shift_jis": "cp932", "euc_kr": "cp949"}
"""The wider code page to use for each declared one, since programs often write the wider one."""


class Content(NamedTuple):
    sheets: list[Sheet]
    code_pages: tuple[str, ...]
    is_web_page: bool = False


def _wide_encoding(data: bytes) -> str | None:
    """UTF-16 or UTF-32, which the first bytes give away."""
    if b"\0" not in data[:400]:
        return None
    encoding = code_pages.likely_encodings(data[:400], [])[0]
    return encoding if encoding.startswith(("utf-16", "utf-32")) else None


def _start(data: bytes) -> str:
    return data[:_START].decode(_wide_encoding(data) or "utf-8", "replace").lstrip("\ufeff")


def is_one(data: bytes) -> bool:
    start = _start(data)
    return bool(_MARKUP.match(start) or _ARCHIVE.match(start))


def _encodings(data: bytes, declared: str | None, notes: list[str]) -> tuple[str, ...]:
    """The encodings to try. A declared one is trusted unless the bytes contradict it."""
    if not declared and (found := _DECLARED.search(_start(data))):
        declared = found[1] or found[2]
    with suppress(UnicodeError):
        if not _wide_encoding(data):
            data.decode("utf-8")
            return ("utf-8",)
    if declared and not _wide_encoding(data):
        with suppress(LookupError, UnicodeError):
            name = codecs.lookup(declared).name
            if not name.startswith("utf"):
                data.decode(name := _WIDER_PAGES.get(name, name))
                return (name,)
    return code_pages.likely_encodings(data, notes)


def _decoded(
    data: bytes, declared: str | None, chosen: str | None, notes: list[str]
) -> tuple[str, tuple[str, ...]]:
    pages = (chosen,) if chosen else _encodings(data, declared, notes)
    return code_pages._text_of(data, pages[0]), pages


def _archived_pages(data: bytes) -> list[tuple[bytes, str | None]]:
    """The pages of an MHTML file, each with the encoding that its header gives."""
    if wide := _wide_encoding(data):
        data = data.decode(wide).encode()
    pages = []
    for part in email.message_from_bytes(data.removeprefix(codecs.BOM_UTF8).lstrip()).walk():
        content = part.get_payload(decode=True)
        # Excel draws the sheets' tabs as a table of their own.
        is_tabs = "tabstrip" in str(part.get("Content-Location", ""))
        if isinstance(content, bytes) and not is_tabs and _MARKUP.match(_start(content)):
            pages.append((content, part.get_content_charset()))
    return pages


def read(data: bytes, encoding: str | None, notes: list[str]) -> Content:
    parts = _archived_pages(data) if _ARCHIVE.match(_start(data)) else [(data, None)]
    web_pages = []
    used: tuple[str, ...] = ()
    for content, declared in parts:
        text, pages = _decoded(content, declared, encoding, notes)
        root = _ROOT.search(re.sub(r"(?s)<!--.*?-->", "", text[:_START]))
        if root and root[1] in ("Workbook", "document"):
            xml = _PROLOGUE.sub("", text, count=1).encode()
            reader = _xml_2003.sheets if root[1] == "Workbook" else ods._flat_sheets
            return Content(reader(xml), pages)
        if tables := _html.tables(text):
            web_pages.append(tables)
            used = max(pages, used, key=len)
    if not web_pages:
        raise InputError(
            "This is not a table. Use CSV, TSV, xlsx, xls or ods. A web page that keeps its "
            "sheets in a folder beside it must first be saved as xlsx."
        )
    return Content(_printed_lists.sheets(web_pages, notes), used, is_web_page=True)
