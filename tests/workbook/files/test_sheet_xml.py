"""Rows are written as text, and must come out the same however the sheet was spelled."""

import re

import pytest
from lxml import etree

from alb_xl.base.xlsx.package import MAIN, parsed
from alb_xl.errors import Cell
from alb_xl.workbook.files.row_xml import taken_apart
from alb_xl.workbook.files.sheet_xml import SheetXml
from alb_xl.workbook.host import Formula

VALUES = ["a <b> & \x0b _x0041_", 1.5, True, None, Formula('"<\x0b"', "<\x0b"), Formula("1+1", 2)]
ROWS = (
    '<row r="1"><c r="A1"><v>1</v></c></row>'
    '<row r="2"><c r="A2" t="inlineStr"><is><t>Schweißen &lt;c r="B2"&gt;</t></is></c>'
    '<c r="B2" s="3"/><c r="C2" s="4" t="s"><v>0</v></c></row>'
    '<row r="3"/>'
)
SPELLINGS = {
    "with a prefix": lambda text: re.sub("<(/?)", r"<\1x:", text).replace("xmlns=", "xmlns:x="),
    "without addresses": lambda text: re.sub(r'(<\w+) r="\w+"', r"\1", text),
    "with the address last": lambda text: re.sub(r'(r="\w+") (s="\d")', r"\2 \1", text),
    "in single quotes": lambda text: re.sub(r' ([rs])="(\w+)"(?!&)', r" \1='\2'", text),
    "on many lines": lambda text: re.sub("<(row|c) ", r"\n<\1\n", text),
    "indented": lambda text: re.sub("<(row |c |/row)", r"\n  <\1", text),
    "with a comment": lambda text: text.replace("</row>", '</row><!-- <row r="9"/> -->'),
}


def sheet_with(rows):
    column = '<cols><col min="2" max="2" width="8" style="7"/></cols>'
    return f'<worksheet xmlns="{MAIN[1:-1]}">{column}<sheetData>{rows}</sheetData></worksheet>'


def written(content):
    rest, rows = taken_apart(content)
    sheet = SheetXml(parsed(rest), rows, {"7"})
    sheet.write(Cell("", 4, 9), [["later column"], ["cleared"]])
    sheet.write(Cell("", 2, 2), [VALUES] * 4)
    sheet.write(Cell("", 5, 9), [[None]])
    sheet.hide(3, True)
    return [
        (each.tag.removeprefix(MAIN), (each.text or "").strip(), dict(each.attrib))
        for each in etree.fromstring(sheet.to_bytes()).iterfind(f"{MAIN}sheetData//*")
    ]


def test_cells_are_written_in_order_and_keep_their_styles():
    found = written(sheet_with(ROWS).encode())
    cells = {attributes["r"]: attributes.get("s") for tag, _, attributes in found if tag == "c"}
    assert list(cells)[:7] == ["A1", "A2", "B2", "C2", "D2", "F2", "G2"]
    assert list(cells)[-7:] == ["G4", "I4", "B5", "C5", "D5", "F5", "G5"]
    assert (cells["B2"], cells["C2"], cells["B3"], cells["C3"]) == ("3", "4", "7", None)
    assert ("row", "", {"r": "3", "ht": "30", "hidden": "1"}) in found
    texts = [text for tag, text, _ in found if tag == "t"]
    assert texts[:2] == ['Schweißen <c r="B2">', "a <b> & _x000B_ _x005F_x0041_"]


@pytest.mark.parametrize("spelling", SPELLINGS)
def test_the_spelling_of_a_sheet_makes_no_difference(spelling):
    usual = sheet_with(ROWS)
    other = SPELLINGS[spelling](usual)
    assert other != usual
    assert written(other.encode()) == written(usual.encode())


@pytest.mark.parametrize("encoding", ["UTF-16", "ISO-8859-1"])
def test_nor_does_its_encoding(encoding):
    usual = sheet_with(ROWS)
    other = f'<?xml version="1.0" encoding="{encoding}"?>{usual}'
    assert written(other.encode(encoding)) == written(usual.encode())


def test_a_sheet_without_rows_gets_them():
    empty = sheet_with("").replace("<sheetData></sheetData>", "<sheetData/>")
    found = written(empty.encode())
    assert [each["r"] for tag, _, each in found if tag == "row"] == ["2", "3", "4", "5"]
