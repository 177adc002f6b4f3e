"""The sheets that the user types into: Line, Settings and Plan."""

from typing import Any

from alb_xl import palette
from alb_xl.rules import COLUMNS
from alb_xl.workbook.format import PREFIX, TASK_HEADERS, TASKS
from alb_xl.workbook.formulas.task_rows import check_formula
from alb_xl.workbook.settings import SETTINGS, as_cell
from alb_xl.workbook.sheets import page as looks
from alb_xl.workbook.sheets.page import LAST_ROW, Page

_BLANK_TASKS = 20
_MODELS = 12
_PERIODS = 24
# Each row's settings, and the question that they belong to.
_LINE_ROWS = (
    (("cycle_time",), "Type I:"),
    (("demand",), ""),
    (("hours",), ""),
    (("stations",), "Type II:"),
    (("min_cycle", "max_cycle"), "Type III"),
    (("min_stations", "max_stations"), "Type III"),
    (("unit",), ""),
    (("time_limit",), ""),
)
_SETTINGS_GROUPS = {
    "Task table": ("in_order", "own_columns"),
    "Stations": ("max_operators", "level"),
    "Rebalancing": ("fewest_moves", "max_moves"),
    "Costs": ("operator_cost", "station_cost", "budget"),
    "Solving": ("method", "engine", "solver"),
    "Mixed models": ("model_cap",),
}
_OPTIONAL_COLUMNS = {
    **{rule.header: rule.hint for rule in COLUMNS.values()},
    "Value": "value-adding, necessary or waste: colours the chart",
    "Time A, Time B, …": "One for each model in the mix above. Empty or 0: not needed",
}


def _setting(page: Page, key: str, address: str) -> None:
    setting = SETTINGS[key]
    align = {"align": "left" if key == "question" else "right"}
    page.write(address, as_cell(key, setting.default), looks.INPUT, align, key=key)
    if setting.choices:
        page.sheet.data_validation(
            address.partition(":")[0], {"validate": "list", "source": list(setting.choices)}
        )


def line(book: Any, name: str) -> None:
    columns = [
        (12, looks.TEXT),
        (38, looks.TEXT),
        (11, looks.NUMBER),
        (20, looks.TEXT | looks.WORDS),
    ]
    columns += [(12, looks.CENTRED), (42, looks.WORDS), *[(15, looks.CENTRED)] * 20]
    page = Page(book, name, "Line", columns)
    page.status("A2:F2", "status")
    page.sheet.set_row(2, 28)
    page.write(
        "A3:F3",
        "",
        {"text_wrap": True, "font_color": palette.ALERT, "font_size": 10} | looks.WORDS,
        key="message",
    )
    page.write("A4", SETTINGS["question"].label, {"bold": True})
    _setting(page, "question", "C4:D4")
    for row, (keys, question) in enumerate(_LINE_ROWS, 5):
        page.write(f"A{row}", SETTINGS[keys[0]].label)
        for key, column in zip(keys, "CD", strict=False):
            _setting(page, key, f"{column}{row}")
        page.write(f"{'DE'[len(keys) - 1]}{row}", SETTINGS[keys[0]].hint, looks.HINT)
        if question:
            faded = {"font_color": "#98A2B3"}
            page.when(f"A{row}:D{row}", f'LEFT($C$4,{len(question)})<>"{question}"', faded)
    page.sheet.set_row(len(_LINE_ROWS) + 4, 40)
    above = f"A{len(_LINE_ROWS) + 5}:F{len(_LINE_ROWS) + 5}"
    page.write(above, "", looks.CAPTION, {"text_wrap": True}, key="read")
    _task_table(page, top=len(_LINE_ROWS) + 6, columns=columns)
    page.sheet.activate()


def _task_table(page: Page, top: int, columns: list[tuple[int, looks.Look]]) -> None:
    table = [
        {
            "header": header,
            "header_format": page.format(
                looks.HEADER,
                {"align": look["align"], "indent": 2 * (header == "Time") + look.get("indent", 0)},
            ),
            "format": page.format(look),
        }
        for header, (_, look) in zip(TASK_HEADERS, columns, strict=False)
    ]
    table[-1]["formula"] = "=" + check_formula("Task", "Predecessors", "Station")
    options = {"name": PREFIX + TASKS, "style": "Table Style Light 1", "banded_rows": False}
    page.sheet.add_table(f"A{top}:F{top + _BLANK_TASKS}", options | {"columns": table})
    page.sheet.set_row(top - 1, 20)
    page.sheet.repeat_rows(top - 1)
    first = top + 1
    in_table = f"ROW()-ROW($A${top})<=ROWS({PREFIX}task_rows)"
    page.book.define_name(f"{PREFIX}task_rows", f"={PREFIX}{TASKS}[Task]")
    page.when(f"G{top}:Z{top}", f'G{top}<>""', looks.HEADER)
    page.when(
        f"F{first}:F{LAST_ROW}",
        f'AND($F{first}<>"",$F{first}<>"OK",$F{first}<>"Unassigned")',
        looks.ALERT,
    )
    page.rows(f"A{first}:D{LAST_ROW}", (in_table, looks.INPUT), decimals="C")
    page.when(
        f"E{first}:E{LAST_ROW}", in_table, looks.INPUT | {"bg_color": palette.PANEL, "bold": True}
    )
    page.when(f"G{first}:Z{LAST_ROW}", f'AND(G${top}<>"",{in_table})', looks.INPUT)
    page.sheet.ignore_errors({"number_stored_as_text": f"A{first}:D{LAST_ROW}"})


def settings(book: Any, name: str) -> None:
    page = Page(book, name, "Settings", [(30, looks.TEXT), (14, looks.NUMBER), (80, looks.WORDS)])
    page.write("A2", "A plain line needs none of these.", looks.CAPTION)
    heading = {"bold": True, "font_color": palette.NAVY, "font_size": 12}
    row = 4
    for group, keys in _SETTINGS_GROUPS.items():
        page.write(f"A{row}", group, heading)
        for row_of_key, key in enumerate(keys, row + 1):
            page.write(f"A{row_of_key}", SETTINGS[key].label)
            _setting(page, key, f"B{row_of_key}")
            page.write(f"C{row_of_key}", SETTINGS[key].hint, looks.HINT)
        row += len(keys) + 2
    page.block("mix", f"A{row}", inputs=_MODELS)
    page.write(f"C{row + 1}", "Each model and its demand, in any proportion", looks.HINT)
    row += _MODELS + 2
    page.write(
        f"A{row}", "Optional columns: type the header to the right of the task table", heading
    )
    for place, (header, meaning) in enumerate(_OPTIONAL_COLUMNS.items(), row + 1):
        page.write(f"A{place}", header)
        page.write(f"B{place}", meaning, looks.CAPTION)


def plan(book: Any, name: str) -> None:
    columns = [(16, looks.TEXT), *[(15, looks.NUMBER)] * _PERIODS]
    page = Page(book, name, "Plan", columns)
    page.caption("plan", "Enter each period and its demand, and click Plan periods.")
    page.block("periods", "A4", inputs=_PERIODS)
    page.block("plan", "D4")
    for row in range(5, 5 + _PERIODS):
        page.write(f"F{row}", None, looks.PERCENT)
        page.write(f"H{row}", None, looks.WORDS)
    page.write("H4", "Proof", looks.HEADER, looks.WORDS)
    page.rows(f"D5:H{4 + _PERIODS}", ('$D5<>""', looks.LINED), decimals="D")
    top = _PERIODS + 7
    page.write(f"A{top - 1}", "Station of each task", {"bold": True, "font_color": palette.NAVY})
    page.define("plan_stations", f"A{top}")
    page.when(f"A{top}:Y{top}", f'A{top}<>""', looks.HEADER)
    page.when(
        f"C{top + 1}:Y{LAST_ROW}",
        f'AND(C{top + 1}<>"",C{top + 1}<>B{top + 1})',
        {"bg_color": palette.CAUTION_FILL, "bold": True},
    )
    page.sheet.hide()
