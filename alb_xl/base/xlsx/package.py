"""An .xlsx file as its parts: a zip of XML files that point at each other."""

import io
import posixpath
import zipfile
import zlib
from collections.abc import Iterator
from typing import NamedTuple

from lxml import etree

from alb_xl.base.xlsx.references import Area, parse_area, parse_reference
from alb_xl.errors import InputError

MAIN = "{http://schemas.openxmlformats.org/spreadsheetml/2006/main}"
RELATION = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
RELATION_ID = f"{{{RELATION}}}id"
MOST_UNPACKED_BYTES = 512 * 2**20
DAMAGED = "The file is truncated or damaged. Open it in Excel to repair it, or use an earlier copy."

Element = etree._Element  # noqa: SLF001

_PARSER = etree.XMLParser(resolve_entities=False, huge_tree=True)
_LARGE_PART = 2**21  # packing it tightly would take seconds


class Relation(NamedTuple):
    """A link from one part of a package to another."""

    id: str
    kind: str
    part: str
    element: Element


def parsed(content: bytes) -> Element:
    """Return the content of a part as an element."""
    try:
        return etree.fromstring(content, _PARSER)
    except etree.XMLSyntaxError:
        raise InputError(DAMAGED) from None


def serialised(root: Element) -> bytes:
    """Return an element as the content of a part."""
    return etree.tostring(root, xml_declaration=True, encoding="UTF-8", standalone=True)


class Package:
    """Parts that are never parsed are written back byte for byte."""

    def __init__(self, data: bytes) -> None:
        try:
            with zipfile.ZipFile(io.BytesIO(data)) as archive:
                _refuse_oversize(archive)
                self.parts = {name: archive.read(name) for name in archive.namelist()}
        except (
            zipfile.BadZipFile,
            zlib.error,
            EOFError,
            RuntimeError,
            ValueError,
            OSError,
        ) as error:
            if isinstance(error, InputError):
                raise
            raise InputError(DAMAGED) from None
        self._trees: dict[str, Element] = {}
        self._changed: set[str] = set()

    def xml(self, part: str) -> Element:
        """Return a part's XML, to read."""
        if part not in self._trees:
            self._trees[part] = parsed(self.parts.get(part, b""))
        return self._trees[part]

    def edit(self, part: str) -> Element:
        """Return a part's XML, to change."""
        self._changed.add(part)
        return self.xml(part)

    def replace(self, part: str, content: bytes) -> None:
        """Give a part this content."""
        self.parts[part] = content
        self._trees.pop(part, None)
        self._changed.discard(part)

    def content(self, part: str) -> bytes:
        """Return a part as it is now."""
        if part not in self._changed:
            return self.parts[part]
        return serialised(self._trees[part])

    def to_bytes(self) -> bytes:
        """Return the whole file."""
        packed = io.BytesIO()
        with zipfile.ZipFile(packed, "w") as archive:
            for part in self.parts:
                content = self.content(part)
                level = 1 if len(content) > _LARGE_PART else None
                archive.writestr(zipfile.ZipInfo(part), content, zipfile.ZIP_DEFLATED, level)
        return packed.getvalue()

    def relations(self, part: str, kind: str = "") -> Iterator[Relation]:
        """Yield a part's links, or those of one kind."""
        for each in self.xml(relations_part(part)) if relations_part(part) in self.parts else ():
            own_kind = each.get("Type", "").rpartition("/")[2]
            if each.get("TargetMode") != "External" and kind in ("", own_kind):
                target = posixpath.join("/", posixpath.dirname(part), each.get("Target", ""))
                yield Relation(each.get("Id", ""), own_kind, posixpath.normpath(target)[1:], each)

    @property
    def book(self) -> str:
        """The workbook's own part."""
        for relation in self.relations("", "officeDocument"):
            if self.xml(relation.part).tag == f"{MAIN}workbook":
                return relation.part
        raise InputError("This file is not an Excel workbook that alb-xl reads. Save it as .xlsx.")

    def sheet_parts(self) -> dict[str, str]:
        """Return the part of each worksheet, by the sheet's name."""
        parts = {relation.id: relation.part for relation in self.relations(self.book, "worksheet")}
        sheets = self.xml(self.book).iter(f"{MAIN}sheet")
        return {
            s.get("name", ""): parts[key] for s in sheets if (key := s.get(RELATION_ID)) in parts
        }

    def names(self) -> dict[str, Area]:
        """Return the workbook's names that stand for one block of cells."""
        return {
            name.get("name", ""): area
            for name in self.xml(self.book).iter(f"{MAIN}definedName")
            if name.get("localSheetId") is None and (area := parse_reference(name.text or ""))
        }

    def tables(self) -> dict[str, tuple[str, Area]]:
        """Return each table's part and cells."""
        return {
            table.get("displayName", ""): (relation.part, parse_area(sheet, table.get("ref", "A1")))
            for sheet, part in self.sheet_parts().items()
            for relation in self.relations(part, "table")
            for table in [self.xml(relation.part)]
        }


def _refuse_oversize(archive: zipfile.ZipFile) -> None:
    if sum(entry.file_size for entry in archive.infolist()) > MOST_UNPACKED_BYTES:
        raise InputError(
            f"The workbook unpacks to more than {MOST_UNPACKED_BYTES // 2**20} MB. Copy the task "
            "table into a workbook of its own."
        )


def relations_part(part: str) -> str:
    """Return the name of the part that holds a part's links."""
    folder, name = posixpath.split(part)
    return posixpath.join(folder, "_rels", f"{name}.rels")
