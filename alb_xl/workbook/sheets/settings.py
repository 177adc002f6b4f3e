"""The Settings sheet."""

from typing import Any

from alb_xl.base import palette
from alb_xl.model.rules import COLUMNS
from alb_xl.model.settings import GROUPS, MODELS, SETTINGS
from alb_xl.workbook.sheets import page as looks
from alb_xl.workbook.sheets.page import Page

_MODELS = 12
_OPTIONAL_COLUMNS = {
    **{rule.header: rule.hint for rule in COLUMNS.values()},
    "Today": "The floor as it stands. Solve fills it from stations that you have typed",
    "Move cost": "What moving the task costs, against the others. Empty: 1",
    "Std dev": "How much the task's time varies, in the same unit. Or a column Variance",
    "Value": "value-adding, necessary or waste: colours the chart",
    "Time A, Time B, …": "One for each model in the mix above. Empty or 0: not needed",
    "Take rate": "The share of the units that need the task, such as 35%. Empty: all",
    "Option": "Tasks with one label come together, and have one take rate",
    "Location": "Where at its station the task is done: a name for Walks, or metres",
    "Machine time": "How long the machine then runs alone, while the operator goes on",
}


def build(book: Any, name: str) -> None:
    """Lay out the Settings sheet."""
    page = Page(book, name, "Settings", [(31, looks.TEXT), (24, looks.NUMBER), (72, looks.WORDS)])
    page.write(
        "A2",
        "A plain line needs none of these. Click + at the left to open a group.",
        looks.CAPTION,
    )
    heading = {"bold": True, "font_color": palette.NAVY, "font_size": 12, "valign": "bottom"}
    row = 3
    for group in GROUPS:
        keys = [key for key, setting in SETTINGS.items() if setting.group == group]
        page.write(f"A{row}", group, heading)
        page.sheet.set_row(row - 1, 20)
        first = row + 1
        for row_of_key, key in enumerate(keys, row + 1):
            page.write(f"A{row_of_key}", SETTINGS[key].label)
            page.setting(key, f"B{row_of_key}")
            page.write(f"C{row_of_key}", SETTINGS[key].hint, looks.HINT)
        row += len(keys) + 1
        if group != MODELS:
            page.fold(first, row - 1)
    page.block("mix", f"A{row}", inputs=_MODELS)
    page.write(f"C{row + 1}", "Each model and its demand, in any proportion", looks.HINT)
    row += _MODELS + 1
    page.fold(first, row - 1)
    page.fold(row + 1, row + len(_OPTIONAL_COLUMNS))
    page.sheet.set_row(row - 1, 20)
    page.write(
        f"A{row}", "Optional columns: type the header to the right of the task table", heading
    )
    for place, (header, meaning) in enumerate(_OPTIONAL_COLUMNS.items(), row + 1):
        page.write(f"A{place}", header)
        page.write(f"B{place}", meaning, looks.CAPTION)
