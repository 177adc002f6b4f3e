"""Rows at the foot of a sheet are written as text, and must come out as all others do."""

import pytest
from lxml import etree

from alb_xl.base.xlsx.package import MAIN
from alb_xl.errors import Cell
from alb_xl.workbook.files.sheet_xml import SheetXml
from alb_xl.workbook.host import Formula

VALUES = ["a <b> & \x0b _x0041_", 1.5, True, None, Formula('"<\x0b"', "<\x0b"), Formula("1+1", 2)]


def written(rows, prefix=""):
    tag, declared = (f"{prefix}:", f"xmlns:{prefix}") if prefix else ("", "xmlns")
    empty = "".join(f'<{tag}row r="{row}"/>' for row in range(1, rows + 1))
    column = f'<{tag}cols><{tag}col min="2" max="2" width="8" style="7"/></{tag}cols>'
    text = f'<{tag}worksheet {declared}="{MAIN[1:-1]}">{column}<{tag}sheetData>{empty}'
    sheet = SheetXml(etree.fromstring(f"{text}</{tag}sheetData></{tag}worksheet>"), {"7"})
    sheet.write(Cell("", 4, 9), [["later column"], ["cleared"]])
    sheet.write(Cell("", 2, 2), [VALUES] * 4)
    sheet.write(Cell("", 5, 9), [[None]])
    sheet.hide(3, True)
    root = etree.fromstring(sheet.to_bytes())
    return [
        (each.tag, each.text, dict(each.attrib))
        for each in root.iterfind(f"{MAIN}sheetData//*")
        if each.get("r") not in ("1", "I5")
    ]


@pytest.mark.parametrize("prefix", ["", "x"])
@pytest.mark.parametrize("rows", [0, 1, 3])
def test_new_rows_are_written_as_existing_ones_are(rows, prefix):
    found = written(rows, prefix)
    assert found == written(5)
    assert (f"{MAIN}row", None, {"r": "3", "ht": "30", "hidden": "1"}) in found
    assert (f"{MAIN}t", "a <b> & _x000B_ _x005F_x0041_") in [each[:2] for each in found]
