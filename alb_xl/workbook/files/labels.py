"""Chart labels that show cells, spelled out point by point, as LibreOffice needs them.

Excel needs only the setting of the series. A point's label is long, so only the bars on show get
one, and only in the series that are in use or that a hand edit would soon reach.
"""

import copy
import uuid
from collections.abc import Mapping

from lxml import etree

from alb_xl.base.xlsx.package import Element
from alb_xl.base.xlsx.references import parse_reference
from alb_xl.errors import Cell

_CHART = "http://schemas.openxmlformats.org/drawingml/2006/chart"
_DRAWING = "http://schemas.openxmlformats.org/drawingml/2006/main"
_CHART_2013 = "http://schemas.microsoft.com/office/drawing/2012/chart"
_SPARE_SERIES = 2
_LABEL = f"""<dLbl xmlns="{_CHART}" xmlns:a="{_DRAWING}"><idx val="%d"/><tx><rich><a:bodyPr/><a:p>\
<a:fld id="{{%s}}" type="CELLRANGE"><a:t>[CELLRANGE]</a:t></a:fld></a:p></rich></tx></dLbl>"""


def spell_out_labels(chart: Element, written: Mapping[Cell, object]) -> None:
    """Write out a chart's labels. `written` holds the visible cells that have changed."""
    since_used = 0
    for series in chart.iter(f"{{{_CHART}}}ser"):
        area = parse_reference(series.findtext(".//{*}datalabelsRange/{*}f") or "")
        labels = series.find("{*}dLbls")
        if not area or area.corner not in written or labels is None:
            continue
        cells = (area.corner._replace(row=row) for row in range(area.top, area.bottom + 1))
        texts = [written[cell] for cell in cells if cell in written]
        since_used = 0 if any(texts) else since_used + 1
        stacked = series.find("{*}marker") is None
        wanted = any(text is not None for text in texts) and not (
            stacked and since_used > _SPARE_SERIES
        )
        for old in labels.findall("{*}dLbl"):
            labels.remove(old)
        labels[:0] = [_label(labels, area.address, n) for n in range(len(texts) * wanted)]
        etree.cleanup_namespaces(chart, top_nsmap={"c15": _CHART_2013})


def _label(series_labels: Element, cells: str, point: int) -> Element:
    label = etree.fromstring(
        _LABEL % (point, str(uuid.uuid5(uuid.NAMESPACE_OID, f"{cells}{point}")).upper())
    )
    for font in series_labels.iterfind("{*}txPr//{*}defRPr"):
        next(label.iter("{*}fld")).insert(0, field_font := copy.deepcopy(font))
        field_font.tag = f"{{{_DRAWING}}}rPr"
    for setting in series_labels:
        if etree.QName(setting).localname not in ("txPr", "spPr", "numFmt", "showLeaderLines"):
            label.append(copy.deepcopy(setting))
    for from_cells in label.iter("{*}showDataLabelsRange"):
        from_cells.addprevious(etree.Element(f"{{{_CHART_2013}}}dlblFieldTable"))
    return label
