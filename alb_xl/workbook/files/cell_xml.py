"""One cell of a worksheet's XML, as an element or as text."""

import re
from html import escape

from lxml import etree

from alb_xl.base.xlsx.package import MAIN, Element
from alb_xl.base.xlsx.references import parse_area
from alb_xl.workbook.host import Formula

_NOT_IN_XML = re.compile("[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]")
_LIKE_AN_ESCAPE = re.compile("_(?=x[0-9A-Fa-f]{4}_)")
_KEEP_SPACES = {"{http://www.w3.org/XML/1998/namespace}space": "preserve"}


def escaped(text: str) -> str:
    """Return a text with the characters that XML cannot hold in Excel's own notation."""
    return _speakable(_LIKE_AN_ESCAPE.sub("_x005F_", text) if "_x" in text else text)


def _speakable(text: str) -> str:
    if text.isprintable():
        return text
    return _NOT_IN_XML.sub(lambda match: f"_x{ord(match[0]):04X}_", text)


def formulas_in(sheet: Element) -> dict[tuple[int, int], str]:
    """Return each formula by row and column. One that was filled down is spelled out."""
    from openpyxl.formula.translate import Translator

    formulas, shared = {}, {}
    for formula in sheet.iter(f"{MAIN}f"):
        cell, text = formula.getparent(), formula.text
        if cell is None or not (address := cell.get("r")):
            continue
        if formula.get("t") == "shared" and text:
            shared[formula.get("si")] = Translator(f"={text}", address)
        elif formula.get("si") in shared:
            text = shared[formula.get("si")].translate_formula(address).removeprefix("=")
        if text:
            formulas[parse_area("", address)[1:3]] = text
    return formulas


def fill(cell: Element, value: object) -> None:
    """Give a cell's element this value, and keep its style."""
    del cell[:]
    for attribute in ("t", "cm", "vm"):
        cell.attrib.pop(attribute, None)
    if isinstance(value, Formula):
        etree.SubElement(cell, f"{MAIN}f").text = _speakable(value.text)
        if isinstance(value.value, str):
            cell.set("t", "str")
        etree.SubElement(cell, f"{MAIN}v").text = escaped(str(value.value))
    elif isinstance(value, str):
        cell.set("t", "inlineStr")
        etree.SubElement(
            etree.SubElement(cell, f"{MAIN}is"), f"{MAIN}t", _KEEP_SPACES
        ).text = escaped(value)
    elif isinstance(value, int | float):
        if isinstance(value, bool):
            cell.set("t", "b")
        etree.SubElement(cell, f"{MAIN}v").text = str(value + 0)


def as_xml(attributes: str, value: object) -> str:
    """Return a new cell, as `fill` would make it."""
    if isinstance(value, Formula):
        text, result = escape(_speakable(value.text), quote=False), value.value
        if isinstance(result, str):
            return f'<c {attributes} t="str"><f>{text}</f><v>{_in_xml(result)}</v></c>'
        return f"<c {attributes}><f>{text}</f><v>{result}</v></c>"
    if isinstance(value, str):
        text = f'<t xml:space="preserve">{_in_xml(value)}</t>'
        return f'<c {attributes} t="inlineStr"><is>{text}</is></c>'
    kind = ' t="b"' if isinstance(value, bool) else ""
    return f"<c {attributes}{kind}><v>{value + 0}</v></c>" if isinstance(value, int | float) else ""


def _in_xml(text: str) -> str:
    return escape(escaped(text), quote=False)
