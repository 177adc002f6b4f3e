"""Adding our sheets to someone else's workbook."""

import copy
from collections.abc import Callable

from lxml import etree

from alb_xl.base.xlsx.package import MAIN, RELATION_ID, Element, Package
from alb_xl.base.xlsx.parts import AFTER_CALCULATION, add_part, child, content_type, relate
from alb_xl.errors import InputError

_STYLE_LISTS = (
    *("numFmts", "fonts", "fills", "borders", "cellStyleXfs", "cellXfs", "cellStyles", "dxfs"),
    *("tableStyles", "colors", "extLst"),
)
_FIRST_CUSTOM_FORMAT = 164


def sheet_names(package: Package) -> list[str]:
    """Return the names of a workbook's sheets, in their order."""
    return [sheet.get("name", "") for sheet in package.xml(package.book).iter(f"{MAIN}sheet")]


def add_sheets(ours: Package, theirs: Package) -> None:
    """Append every sheet of `ours`, with its tables, charts, styles and names."""
    book = theirs.edit(theirs.book)
    lock = book.find(f"{MAIN}workbookProtection")
    if lock is not None and lock.get("lockStructure") in ("1", "true"):
        raise InputError(
            "The workbook's structure is protected, so no sheet can be added. Choose Review, "
            "Protect Workbook to lift that."
        )
    first_style, first_rule = _merge_styles(ours, theirs)
    strings = next(ours.xml(each.part) for each in ours.relations(ours.book, "sharedStrings"))
    tables = (int(theirs.xml(part).get("id", 0)) for part, _ in theirs.tables().values())
    last_table = max(tables, default=0)
    for part, _ in ours.tables().values():
        _shift(ours.edit(part), "id", last_table)
        for column in ours.edit(part).iter(f"{MAIN}tableColumn"):
            _shift(column, "dataDxfId", first_rule)

    sheets = next(book.iter(f"{MAIN}sheets"))
    before, parts = len(sheets), ours.sheet_parts()
    for sheet in ours.xml(ours.book).iter(f"{MAIN}sheet"):
        part = parts[sheet.get("name", "")]
        _restyle(ours.edit(part), list(strings), first_style, first_rule)
        number = 1 + max(int(each.get("sheetId", 0)) for each in sheets)
        added = etree.SubElement(sheets, sheet.tag, dict(sheet.attrib), sheetId=str(number))
        added.set(RELATION_ID, relate(theirs, theirs.book, "worksheet", _copy(ours, part, theirs)))
    names = child(book, "definedNames", ("calcPr", *AFTER_CALCULATION))
    for name in map(copy.deepcopy, ours.xml(ours.book).iter(f"{MAIN}definedName")):
        _shift(name, "localSheetId", before)
        names.append(name)


def _copy(ours: Package, part: str, theirs: Package) -> str:
    copied = add_part(theirs, part, content_type(ours, part), ours.content(part))
    for relation in ours.relations(part):
        relate(theirs, copied, relation.kind, _copy(ours, relation.part, theirs), relation.id)
    return copied


def _shift(
    element: Element, attribute: str, by: int, when: Callable[[int], bool] = lambda _: True
) -> None:
    if (value := element.get(attribute)) is not None and when(int(value)):
        element.set(attribute, str(int(value) + by))


def _restyle(sheet: Element, strings: list[Element], first_style: int, first_rule: int) -> None:
    """Point at the styles' new places, and carry shared strings along in the cells."""
    for tag, attribute in ("c", "s"), ("row", "s"), ("col", "style"):
        for element in sheet.iter(MAIN + tag):
            _shift(element, attribute, first_style)
    for rule in sheet.iter(f"{MAIN}cfRule"):
        _shift(rule, "dxfId", first_rule)
    for view in sheet.iter(f"{MAIN}sheetView"):
        view.attrib.pop("tabSelected", None)
    for cell in sheet.iterfind(f".//{MAIN}c[@t='s']"):
        cell[0] = copy.deepcopy(strings[int(cell[0].text or 0)])
        cell[0].tag = f"{MAIN}is"
        cell.set("t", "inlineStr")


def _merge_styles(ours: Package, theirs: Package) -> tuple[int, int]:
    """Append our styles to theirs. Returns where our cell styles and conditional styles start."""
    source = next(ours.relations(ours.book, "styles")).part
    if not any(theirs.relations(theirs.book, "styles")):
        relate(theirs, theirs.book, "styles", _copy(ours, source, theirs))
        return 0, 0
    target = theirs.edit(next(theirs.relations(theirs.book, "styles")).part)
    added = copy.deepcopy(ours.xml(source))
    formats = (int(each.get("numFmtId", 0)) for each in target.iter(f"{MAIN}numFmt"))
    past_theirs = max(0, max(formats, default=0) + 1 - _FIRST_CUSTOM_FORMAT)
    for element in added.iter(f"{MAIN}numFmt", f"{MAIN}xf"):
        _shift(element, "numFmtId", past_theirs, lambda number: number >= _FIRST_CUSTOM_FORMAT)
    starts = {}
    for tag in ("numFmts", "fonts", "fills", "borders", "cellXfs", "dxfs"):
        existing = child(target, tag, _STYLE_LISTS[_STYLE_LISTS.index(tag) + 1 :])
        starts[tag] = len(existing)
        for entry in added.findall(f"{MAIN}{tag}/*"):
            for kind in ("font", "fill", "border") if tag == "cellXfs" else ():
                _shift(entry, f"{kind}Id", starts[f"{kind}s"])
            existing.append(entry)
        existing.set("count", str(len(existing)))
    return starts["cellXfs"], starts["dxfs"]
