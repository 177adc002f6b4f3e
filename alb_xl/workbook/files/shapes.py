"""Our shapes inside a package: drawing them, and finding where the user has left them."""

from collections.abc import Iterator, Sequence
from xml.sax.saxutils import escape, quoteattr

from lxml import etree

from alb_xl.base.xlsx.package import Element, Package
from alb_xl.errors import Cell
from alb_xl.workbook.files.drawings import DRAWING, EMU_PER_POINT, SHEET_DRAWING, drawing_of
from alb_xl.workbook.host import (
    SHAPE_COLUMN,
    SHAPE_FONT,
    SHAPE_MARGIN,
    SHAPE_PREFIX,
    SHAPE_ROW,
    Shape,
    ShapePlace,
)

_XDR = f"{{{SHEET_DRAWING}}}"
_SHAPE = """<xdr:twoCellAnchor>{start}{end}<xdr:sp macro="" textlink="">
<xdr:nvSpPr><xdr:cNvPr id="{id}" name={name}/><xdr:cNvSpPr/></xdr:nvSpPr>
<xdr:spPr><a:xfrm><a:off x="{x}" y="{y}"/><a:ext cx="{width}" cy="{height}"/></a:xfrm>
<a:prstGeom prst="rect"><a:avLst/></a:prstGeom>{fill}<a:ln w="{weight}">{border}</a:ln></xdr:spPr>
<xdr:txBody><a:bodyPr wrap="square" lIns="12700" tIns="0" rIns="12700" bIns="0" anchor="ctr"/>
<a:lstStyle/>{text}</xdr:txBody></xdr:sp><xdr:clientData/></xdr:twoCellAnchor>"""
_MARKER = (
    "<xdr:{tag}><xdr:col>{column}</xdr:col><xdr:colOff>{across}</xdr:colOff>"
    "<xdr:row>{row}</xdr:row><xdr:rowOff>{down}</xdr:rowOff></xdr:{tag}>"
)
_LINE = (
    '<a:p><a:pPr algn="ctr"/><a:r><a:rPr sz="{size}">{ink}<a:latin typeface="Calibri"/></a:rPr>'
    "<a:t>{words}</a:t></a:r></a:p>"
)


def _emu(points: float) -> int:
    return round(points * EMU_PER_POINT)


def _solid(colour: str) -> str:
    return f'<a:solidFill><a:srgbClr val="{colour.removeprefix("#")}"/></a:solidFill>'


def _as_xml(shape: Shape, corner: Cell, number: int) -> str:
    def marker(tag: str, column: int, across: float, down: float) -> str:
        rows, rest = divmod(_emu(down), _emu(SHAPE_ROW))
        column, row = corner.column - 1 + column, corner.row - 1 + rows
        return _MARKER.format(tag=tag, column=column, across=_emu(across), row=row, down=rest)

    columns, size = shape.columns, 100 * SHAPE_FONT
    lines = (_LINE.format(size=size, ink=_solid(shape.ink), words=escape(w)) for w in shape.lines)
    return _SHAPE.format(
        start=marker("from", columns[0], SHAPE_MARGIN, shape.top),
        end=marker("to", columns[-1], SHAPE_COLUMN - SHAPE_MARGIN, shape.top + shape.height),
        id=number,
        name=quoteattr(SHAPE_PREFIX + shape.name),
        x=_emu((corner.column - 1 + columns[0]) * SHAPE_COLUMN + SHAPE_MARGIN),
        y=_emu((corner.row - 1) * SHAPE_ROW + shape.top),
        width=_emu(len(columns) * SHAPE_COLUMN - 2 * SHAPE_MARGIN),
        height=_emu(shape.height),
        fill=_solid(shape.fill),
        weight=_emu(shape.weight),
        border=_solid(shape.border),
        text="".join(lines) or "<a:p/>",
    )


def _ours(drawing: Element) -> Iterator[tuple[str, Element]]:
    """Yield each of our shapes' names with its anchor. One that is in a group is not seen."""
    for anchor in list(drawing):
        named = anchor.find(f"{_XDR}sp/{_XDR}nvSpPr/{_XDR}cNvPr")
        if named is not None and (name := named.get("name", "")).startswith(SHAPE_PREFIX):
            yield name.removeprefix(SHAPE_PREFIX), anchor


def draw(package: Package, sheet: str, corner: Cell, shapes: Sequence[Shape]) -> None:
    """Put shapes on a sheet, in place of those that we put there before."""
    drawing = package.edit(drawing_of(package, sheet))
    for _, anchor in _ours(drawing):
        drawing.remove(anchor)
    first = 1 + max((int(each.get("id", 0)) for each in drawing.iter(f"{_XDR}cNvPr")), default=1)
    anchors = "".join(_as_xml(shape, corner, n) for n, shape in enumerate(shapes, first))
    spaces = f'xmlns:xdr="{SHEET_DRAWING}" xmlns:a="{DRAWING}"'
    drawing[:0] = list(etree.fromstring(f"<xdr:wsDr {spaces}>{anchors}</xdr:wsDr>"))


def places(package: Package, sheet: str) -> list[ShapePlace]:
    """Return where our shapes are, whichever way a program has anchored them."""
    drawings = (package.xml(each.part) for each in package.relations(sheet, "drawing"))
    return [ShapePlace(name, *_edges(anchor)) for each in drawings for name, anchor in _ours(each)]


def _edges(anchor: Element) -> tuple[float, float]:
    def columns_in(tag: str, attribute: str) -> float:
        found = anchor.find(f"{_XDR}{tag}")
        return 0 if found is None else int(found.get(attribute, 0)) / _emu(SHAPE_COLUMN)

    def marked(tag: str) -> float | None:
        if (marker := anchor.find(f"{_XDR}{tag}")) is None:
            return None
        across = int(marker.findtext(f"{_XDR}colOff") or 0) / _emu(SHAPE_COLUMN)
        return 1 + int(marker.findtext(f"{_XDR}col") or 0) + min(across, 0.999)

    left = marked("from") or 1 + columns_in("pos", "x")
    return left, marked("to") or left + columns_in("ext", "cx")
