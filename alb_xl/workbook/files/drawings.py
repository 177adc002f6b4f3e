"""Pictures and charts inside a package."""

from collections.abc import Mapping

from lxml import etree

from alb_xl.base.xlsx.package import RELATION, RELATION_ID, Element, Package
from alb_xl.base.xlsx.parts import AFTER_DRAWING, add_part, child, relate, remove_related
from alb_xl.base.xlsx.references import parse_reference
from alb_xl.errors import Cell
from alb_xl.workbook.files.cell_xml import escaped
from alb_xl.workbook.files.labels import spell_out_labels
from alb_xl.workbook.host import PICTURE_NAME, Picture

_CHART = "{http://schemas.openxmlformats.org/drawingml/2006/chart}"
SHEET_DRAWING = "http://schemas.openxmlformats.org/drawingml/2006/spreadsheetDrawing"
DRAWING = "http://schemas.openxmlformats.org/drawingml/2006/main"
_DRAWING_TYPE = "application/vnd.openxmlformats-officedocument.drawing+xml"
EMU_PER_POINT = 12_700
_ANCHOR = """<oneCellAnchor xmlns="{xdr}" xmlns:a="{a}" xmlns:r="{r}">
<from><col>{column}</col><colOff>0</colOff><row>{row}</row><rowOff>0</rowOff></from>
<ext {size}/>
<pic><nvPicPr><cNvPr id="{id}" name="{name}"/>
<cNvPicPr><a:picLocks noChangeAspect="1"/></cNvPicPr></nvPicPr>
<blipFill><a:blip r:embed="{key}"/><a:stretch><a:fillRect/></a:stretch></blipFill>
<spPr><a:xfrm><a:off x="0" y="0"/><a:ext {size}/></a:xfrm>
<a:prstGeom prst="rect"><a:avLst/></a:prstGeom></spPr>
</pic><clientData/></oneCellAnchor>"""


def drawing_of(package: Package, sheet: str) -> str:
    """Return the part with a sheet's pictures and shapes, and add it if there is none."""
    part = next((relation.part for relation in package.relations(sheet, "drawing")), None)
    if part is None:
        empty = f'<wsDr xmlns="{SHEET_DRAWING}"/>'.encode()
        part = add_part(package, "xl/drawings/drawing1.xml", _DRAWING_TYPE, empty)
        link = child(package.edit(sheet), "drawing", AFTER_DRAWING)
        link.set(RELATION_ID, relate(package, sheet, "drawing", part))
    return part


def place_picture(package: Package, sheet: str, corner: Cell, picture: Picture) -> None:
    """Put a picture on a sheet, in place of the one that we put there before."""
    drawing = package.edit(part := drawing_of(package, sheet))
    for anchor in list(drawing):
        if anchor.find(f".//{{{SHEET_DRAWING}}}cNvPr[@name='{PICTURE_NAME}']") is not None:
            drawing.remove(anchor)
            for blip in anchor.iter(f"{{{DRAWING}}}blip"):
                remove_related(package, part, "image", blip.get(f"{{{RELATION}}}embed", "none"))
    image = add_part(package, "xl/media/image1.png", "image/png", picture.png)
    width, height = (round(points * EMU_PER_POINT) for points in picture[1:])
    ids = (int(each.get("id", 0)) for each in drawing.iter(f"{{{SHEET_DRAWING}}}cNvPr"))
    anchor_xml = _ANCHOR.format(
        xdr=SHEET_DRAWING,
        a=DRAWING,
        r=RELATION,
        column=corner.column - 1,
        row=corner.row - 1,
        size=f'cx="{width}" cy="{height}"',
        id=max(ids, default=1) + 1,
        name=PICTURE_NAME,
        key=relate(package, part, "image", image),
    )
    drawing.append(etree.fromstring(anchor_xml))


def refresh_charts(package: Package, sheet: str, written: Mapping[Cell, object]) -> None:
    """Renew each chart's copy of its data, from which viewers that do not calculate draw.

    `written` holds the visible cells that have changed.
    """
    for drawing in package.relations(sheet, "drawing"):
        for chart in package.relations(drawing.part, "chart"):
            for formula in list(package.xml(chart.part).iter("{*}f")):
                area, source = parse_reference(formula.text or ""), formula.getparent()
                if (
                    area
                    and source is not None
                    and area.corner in written
                    and area.left == area.right
                ):
                    package.edit(chart.part)
                    cells = (
                        area.corner._replace(row=row) for row in range(area.top, area.bottom + 1)
                    )
                    _fill_cache(source, [written[cell] for cell in cells if cell in written])
            spell_out_labels(package.xml(chart.part), written)


def _fill_cache(source: Element, values: list[object]) -> None:
    name = etree.QName(source)
    if name.localname == "datalabelsRange":
        tag = f"{{{name.namespace}}}dlblRangeCache"
    else:
        kind = "str" if any(isinstance(value, str) for value in values) else "num"
        source.tag, tag = f"{_CHART}{kind}Ref", f"{_CHART}{kind}Cache"
    del source[1:]
    cache = etree.SubElement(source, tag)
    etree.SubElement(cache, f"{_CHART}ptCount", val=str(len(values)))
    for index, value in enumerate(values):
        if value is not None:
            point = etree.SubElement(cache, f"{_CHART}pt", idx=str(index))
            etree.SubElement(point, f"{_CHART}v").text = escaped(str(value))
