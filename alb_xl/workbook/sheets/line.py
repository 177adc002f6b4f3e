"""The Line sheet: the question on top, and the tasks below."""

from collections.abc import Sequence
from typing import Any

from alb_xl.base import palette
from alb_xl.model.settings import SETTINGS
from alb_xl.model.workbook_format import (
    COULD_GO_TO,
    MOVE,
    OURS,
    PLACED_ON,
    PREFIX,
    STARTS_AT,
    TASK_HEADERS,
    TASKS,
)
from alb_xl.workbook.formulas.check_column import check_formula
from alb_xl.workbook.sheets import page as looks
from alb_xl.workbook.sheets.page import LAST_ROW, Page

_BLANK_TASKS = 16
# Each row's settings, and how the questions start that it is for. With none, it is for all.
_LINE_ROWS = (
    (("cycle_time",), ("Fewest", "Type I:")),
    (("demand",), ()),
    (("hours",), ()),
    (("stations",), ("Shortest", "Fewest moves", "Type II")),
    (("min_cycle", "max_cycle"), ()),
    (("min_stations", "max_stations"), ()),
    (("unit",), ()),
    (("time_limit",), ()),
)
_WHERE_THE_LIMITS_ARE = "Its limits are in rows 9 and 10. Click + at the left, or Solve"


def build(book: Any, name: str) -> None:
    """Lay out the empty Line sheet."""
    columns = [
        (12, looks.TEXT),
        (42, looks.TEXT | looks.WRAPPED),
        (11, looks.NUMBER),
        (17, looks.TEXT | looks.WORDS | looks.WRAPPED),
    ]
    columns += [(10, looks.CENTRED), (18, looks.WORDS | looks.WRAPPED)]
    columns += [(12, looks.CENTRED | looks.WRAPPED)] * 20
    page = Page(book, name, "Line", columns)
    page.sheet.set_landscape()
    page.status("A2:F2", "status")
    page.notes("A3:F3", "message", 1)
    page.write("A4", SETTINGS["question"].label, {"bold": True})
    page.setting("question", "C4:D4")
    for row, (keys, questions) in enumerate(_LINE_ROWS, 5):
        page.write(f"A{row}", SETTINGS[keys[0]].label)
        for key, column in zip(keys, "CD", strict=False):
            page.setting(key, f"{column}{row}")
        page.write(f"{'DE'[len(keys) - 1]}{row}", SETTINGS[keys[0]].hint, looks.HINT)
        if questions:
            _hide_from_other_questions(page, row, questions)
    page.write("E4", _WHERE_THE_LIMITS_ARE, looks.HINT, looks.UNSEEN)
    page.when("E4", 'LEFT($C$4,5)="Least"', {"num_format": "@"})
    page.fold(9, 10)
    page.fold(12, 12)
    page.sheet.set_row(len(_LINE_ROWS) + 4, 45)
    above = f"A{len(_LINE_ROWS) + 5}:F{len(_LINE_ROWS) + 5}"
    page.write(above, "", looks.CAPTION, {"text_wrap": True}, key="read")
    _task_table(page, top=len(_LINE_ROWS) + 6, columns=columns)
    page.sheet.activate()


def _hide_from_other_questions(page: Page, row: int, questions: Sequence[str]) -> None:
    """Make a row blank while it is not asked for, or only pale if it has a value."""
    others = ",".join(f'LEFT($C$4,{len(start)})<>"{start}"' for start in questions)
    white = dict.fromkeys(("font_color", "bg_color", "border_color"), "#FFFFFF")
    page.when(f"A{row}:D{row}", f'AND({others},$C${row}="")', white | {"border": 1})
    page.when(f"A{row}:D{row}", f"AND({others})", {"font_color": "#98A2B3"})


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
    as_typed = f"IF(ROUND(N(@),{looks.LOAD})=N(@),{looks.LOAD},-1)"  # a clock stays a clock
    page.rows(f"A{first}:D{LAST_ROW}", (in_table, looks.INPUT), decimals={"C": as_typed})
    page.when(
        f"E{first}:E{LAST_ROW}", in_table, looks.INPUT | {"bg_color": palette.PANEL, "bold": True}
    )

    def headed(header: str) -> str:
        return f'OR(G${top}="{header}",G${top}="{header}{OURS}")'

    written = f'AND(OR(G${top}="{PLACED_ON}",G${top}="{STARTS_AT}"),{in_table})'
    page.rows(
        f"G{first}:Z{LAST_ROW}",
        (written, looks.INPUT | {"bg_color": palette.PANEL}),
        (f'AND({headed(MOVE)},@<>"")', {"bg_color": palette.CAUTION_FILL, "bold": True}),
        (f"OR({headed(MOVE)},{headed(COULD_GO_TO)})", {"font_color": palette.MUTED}),
        (f'AND(G${top}<>"",{in_table})', looks.INPUT),
        decimals={"*": f'IF(G${top}="{STARTS_AT}",{looks.LOAD},-1)'},
    )
    page.sheet.ignore_errors({"number_stored_as_text": f"A{first}:D{LAST_ROW}"})
