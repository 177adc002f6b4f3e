"""Adding parts to a package and taking them out, with their relations and content types."""

import itertools
import posixpath
from collections.abc import Sequence

from lxml import etree

from alb_xl.base.xlsx.package import MAIN, RELATION, Element, Package, relations_part

CONTENT_TYPES = "[Content_Types].xml"
AFTER_DRAWING = (
    "legacyDrawing",
    "legacyDrawingHF",
    "picture",
    "oleObjects",
    "controls",
    "tableParts",
    "extLst",
)
AFTER_ROW_BREAKS = (
    *("colBreaks", "customProperties", "cellWatches", "ignoredErrors", "smartTags", "drawing"),
    *AFTER_DRAWING,
)
AFTER_CALCULATION = (
    *("oleSize", "customWorkbookViews", "pivotCaches", "smartTagPr", "smartTagTypes"),
    *("webPublishing", "fileRecoveryPr", "webPublishObjects", "extLst"),
)
_TYPES = "{http://schemas.openxmlformats.org/package/2006/content-types}"
_RELATIONS = "http://schemas.openxmlformats.org/package/2006/relationships"
_PLAIN_BOOK = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet.main+xml"
_MACRO_BOOK = "application/vnd.ms-excel.sheet.macroEnabled.main+xml"


def _override(package: Package, part: str) -> Element | None:
    return next(
        (each for each in package.edit(CONTENT_TYPES) if each.get("PartName") == f"/{part}"), None
    )


def content_type(package: Package, part: str) -> str:
    """Return the type that a package declares for one part, or ""."""
    override = _override(package, part)
    return "" if override is None else override.get("ContentType", "")


def add_part(package: Package, like: str, kind: str, content: bytes) -> str:
    """Under the first free name of the series that `like` belongs to."""
    stem, ending = posixpath.splitext(like)
    taken = {name.lower() for name in package.parts}
    names = (f"{stem.rstrip('0123456789')}{number}{ending}" for number in itertools.count(1))
    part = next(name for name in names if name.lower() not in taken)
    package.parts[part] = content
    etree.SubElement(
        package.edit(CONTENT_TYPES), f"{_TYPES}Override", PartName=f"/{part}", ContentType=kind
    )
    return part


def relate(package: Package, source: str, kind: str, target: str, key: str = "") -> str:
    """Link one part to another, and return the link's id."""
    package.parts.setdefault(
        relations_part(source), f'<Relationships xmlns="{_RELATIONS}"/>'.encode()
    )
    relations = package.edit(relations_part(source))
    taken = {each.get("Id") for each in relations}
    key = key or next(key for number in itertools.count(1) if (key := f"rId{number}") not in taken)
    path = posixpath.relpath(f"/{target}", f"/{posixpath.dirname(source)}")
    etree.SubElement(
        relations, f"{{{_RELATIONS}}}Relationship", Id=key, Type=f"{RELATION}/{kind}", Target=path
    )
    return key


def remove_related(package: Package, source: str, kind: str, key: str = "") -> None:
    """Remove a part's links of one kind, and the parts that they lead to."""
    for relation in list(package.relations(source, kind)):
        if key in ("", relation.id):
            package.edit(relations_part(source)).remove(relation.element)
            remove_related(package, relation.part, "")
            package.parts.pop(relation.part, None)
            package.parts.pop(relations_part(relation.part), None)
            if (override := _override(package, relation.part)) is not None:
                package.edit(CONTENT_TYPES).remove(override)


def has_macros(package: Package) -> bool:
    """Say whether a workbook holds VBA."""
    return any(package.relations(package.book, "vbaProject"))


def allow_macros(package: Package, allowed: bool) -> None:
    """Declare a workbook as one with macros, or without.

    Excel refuses a file whose ending and content type disagree about macros.
    """
    if not allowed:
        remove_related(package, package.book, "vbaProject")
    if (override := _override(package, package.book)) is not None:
        override.set("ContentType", _MACRO_BOOK if allowed else _PLAIN_BOOK)


def child(parent: Element, tag: str, before: Sequence[str]) -> Element:
    """Find or add an element. The format fixes their order: `before` are those that come later."""
    if (found := parent.find(MAIN + tag)) is not None:
        return found
    later = {MAIN + each for each in before}
    index = next((index for index, each in enumerate(parent) if each.tag in later), len(parent))
    parent.insert(index, etree.Element(MAIN + tag))
    return parent[index]
