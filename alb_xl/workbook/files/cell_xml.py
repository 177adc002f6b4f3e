"""One cell of a worksheet's XML."""

import io
import re
from collections.abc import Iterator
from html import escape

from lxml import etree

from alb_xl.base.xlsx.package import MAIN, Element
from alb_xl.base.xlsx.references import parse_area
from alb_xl.workbook.host import Formula

_NOT_IN_XML = re.compile("[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]")
_LIKE_AN_ESCAPE = re.compile("_(?=x[0-9A-Fa-f]{4}_)")


def escaped(text: str) -> str:
    """Return a text with the characters that XML cannot hold in Excel's own notation."""
    return _speakable(_LIKE_AN_ESCAPE.sub("_x005F_", text) if "_x" in text else text)


def _speakable(text: str) -> str:
    if text.isprintable():
        return text
    return _NOT_IN_XML.sub(lambda match: f"_x{ord(match[0]):04X}_", text)


def formulas_in(sheet: bytes) -> dict[tuple[int, int], str]:
    """Return each formula by row and column. One that was filled down is spelled out."""
    from openpyxl.formula.translate import Translator

    formulas, shared = {}, {}
    for address, formula in _formula_elements(sheet):
        text = formula.text
        if formula.get("t") == "shared" and text:
            shared[formula.get("si")] = Translator(f"={text}", address)
        elif formula.get("si") in shared:
            text = shared[formula.get("si")].translate_formula(address).removeprefix("=")
        if text:
            formulas[parse_area("", address)[1:3]] = text
    return formulas


def _formula_elements(sheet: bytes) -> Iterator[tuple[str, Element]]:
    """Yield each with its cell's address, and never hold more than one row."""
    rows = etree.iterparse(
        io.BytesIO(sheet), tag=f"{MAIN}row", resolve_entities=False, huge_tree=True
    )
    for _, row in rows:
        for formula in row.iter(f"{MAIN}f"):
            cell = formula.getparent()
            if cell is not None and (address := cell.get("r")):
                yield address, formula
        row.clear()


def as_xml(attributes: str, value: object) -> str:
    """Return a cell with these attributes and this value, or with none an empty one."""
    if isinstance(value, Formula):
        text, result = escape(_speakable(value.text), quote=False), value.value
        if isinstance(result, str):
            return f'<c {attributes} t="str"><f>{text}</f><v>{_in_xml(result)}</v></c>'
        return f"<c {attributes}><f>{text}</f><v>{result}</v></c>"
    if isinstance(value, str):
        text = f'<t xml:space="preserve">{_in_xml(value)}</t>'
        return f'<c {attributes} t="inlineStr"><is>{text}</is></c>'
    if isinstance(value, int | float):
        kind = ' t="b"' if isinstance(value, bool) else ""
        return f"<c {attributes}{kind}><v>{value + 0}</v></c>"
    return f"<c {attributes}/>"


def _in_xml(text: str) -> str:
    return escape(escaped(text), quote=False)
