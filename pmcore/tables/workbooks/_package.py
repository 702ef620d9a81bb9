"""The parts of an xlsx file, whatever they are called, and a copy under the usual names."""

import io
import posixpath
from collections.abc import Mapping, Sequence
from typing import IO
from urllib.parse import unquote
from zipfile import ZipFile

from pmcore.errors import InputError
from pmcore.tables.workbooks.markup import Attributes, local, walk

_KINDS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
_CONTENT_TYPES = {
    "officeDocument": ".main+xml",
    "styles": "spreadsheetml.styles+xml",
    "sharedStrings": "spreadsheetml.sharedStrings+xml",
}


def elements(part: IO[bytes], *tags: str) -> list[tuple[str, Attributes]]:
    found = []

    def opened(tag: str, attributes: Attributes) -> None:
        if attributes and local(tag) in tags:
            found.append((local(tag), {local(key): text for key, text in attributes.items()}))

    walk(part, opened)
    return found


class Package:
    """A workbook's archive.

    A part is found by its relationship, its content type or its usual name.
    """

    def __init__(self, archive: ZipFile) -> None:
        self._archive = archive
        self._paths = {
            path.replace("\\", "/").lower().lstrip("/"): path for path in archive.namelist()
        }
        types = self._path("[Content_Types].xml")
        self._types = elements(archive.open(types), "Override") if types else []
        self.workbook = self._part("officeDocument", self._links(""), "xl/workbook.xml")
        if self.workbook.lower().endswith(".bin") or self._path("xl/workbook.bin"):
            raise InputError("A binary workbook (xlsb) cannot be read. Save it as xlsx or CSV.")
        links = self._links(self.workbook)
        self.styles = self._part("styles", links, "xl/styles.xml")
        self.strings = self._part("sharedStrings", links, "xl/sharedStrings.xml")
        self.targets = {link["Id"]: link["Target"] for link in links}

    def _path(self, name: str, folder: str = "") -> str:
        """The name that the archive has for a part, or "" if it has no such part."""
        name = name.replace("\\", "/")
        # Some programs give a path from the root without its leading slash.
        for path in (posixpath.join("/", folder, name), posixpath.join("/", name)):
            path = posixpath.normpath(path).lstrip("/")
            if found := self._paths.get(path.lower()) or self._paths.get(unquote(path).lower()):
                return found
        return ""

    def _links(self, source: str) -> list[Attributes]:
        folder, name = posixpath.split(source.replace("\\", "/"))
        if not (path := self._path(f"_rels/{name}.rels", folder)):
            return []
        links = (link for _, link in elements(self._archive.open(path), "Relationship"))
        return [link | {"Target": self._path(link.get("Target", ""), folder)} for link in links]

    def _part(self, kind: str, links: Sequence[Attributes], usual: str) -> str:
        linked = [link["Target"] for link in links if link.get("Type", "").endswith(f"/{kind}")]
        typed = [
            self._path(entry.get("PartName", ""))
            for _, entry in self._types
            if entry.get("ContentType", "").endswith(_CONTENT_TYPES[kind])
        ]
        return next(filter(None, [*linked, *typed]), self._path(usual))

    def plain_copy(self, sheets: Mapping[int, bytes], from_1904: bool) -> io.BytesIO:
        """A copy of the workbook with its parts under their usual names, which Calamine needs.

        Each sheet is named by its key.
        """
        entries = "".join(f'<sheet name="{n}" sheetId="{n}" r:id="s{n}"/>' for n in sheets)
        links = "".join(_link(f"s{n}", "worksheet", f"worksheets/sheet{n}.xml") for n in sheets)
        copy = io.BytesIO()
        with ZipFile(copy, "w") as archive:
            root = _link("book", "officeDocument", "xl/workbook.xml")
            archive.writestr("_rels/.rels", f"<Relationships>{root}</Relationships>")
            archive.writestr(
                "xl/workbook.xml",
                f'<workbook xmlns:r="{_KINDS}"><workbookPr date1904="{from_1904:d}"/>'
                f"<sheets>{entries}</sheets></workbook>",
            )
            archive.writestr(
                "xl/_rels/workbook.xml.rels", f"<Relationships>{links}</Relationships>"
            )
            for name, path in (("styles", self.styles), ("sharedStrings", self.strings)):
                if path:
                    archive.writestr(f"xl/{name}.xml", self._archive.read(path))
            for number, content in sheets.items():
                archive.writestr(f"xl/worksheets/sheet{number}.xml", content)
        copy.seek(0)
        return copy


def _link(key: str, kind: str, target: str) -> str:
    return f'<Relationship Id="{key}" Type="{_KINDS}/{kind}" Target="{target}"/>'
