"""The Manning sheet: the figures, each person's load, and the shares, which may be edited."""

from typing import Any

from alb_xl.base import palette
from alb_xl.base.xlsx.references import Area
from alb_xl.errors import Cell
from alb_xl.model.operators import MOST_PEOPLE, MOST_TASKS_WITH_A_TEAM
from alb_xl.model.settings import MANNING
from alb_xl.reading.optional_columns import number_in
from alb_xl.reading.workbook_memory import SavedManning
from alb_xl.studies.manning.plan import Manning
from alb_xl.studies.manning.standing import whole_minutes
from alb_xl.workbook.book import Book
from alb_xl.workbook.formulas.manning_cells import FIGURES, SHARES, TASKS, ManningCells
from alb_xl.workbook.sheets import charts, standing_plan
from alb_xl.workbook.sheets import page as looks
from alb_xl.workbook.sheets.captions import caption, while_current
from alb_xl.workbook.sheets.page import LINED, NUMBER, TEXT, WORDS, WRAPPED, Page
from alb_xl.workbook.state import derived

_FIRST_LOAD = 15  # of the rows that only the chart reads
_FIRST_TASK = _FIRST_LOAD + MOST_PEOPLE + 1
_FIRST_SHARE = _FIRST_TASK + MOST_TASKS_WITH_A_TEAM + 2
_HUNDREDTHS = NUMBER | {"num_format": "0.00"}
_LETTERS_FOR_NAMES = 28

_STANDING = derived.Input(
    "the standing plan", "standing", lambda inputs, _: standing_plan.typed(inputs.book)
)
SHEET = derived.DerivedSheet(
    "manning",
    "Manning",
    inputs=(
        *(derived.TASKS, derived.MIX, derived.TEAM),
        *(derived.DESCRIPTIONS, derived.ROW_ORDER, _STANDING),
    ),
    settings=(*derived.settings_of(MANNING), "demand", "hours", "unit", "use_team", "own_columns"),
    has_status=True,
)
SHARES_INPUT = derived.Input(
    "the shares on Manning",
    "shares",
    lambda inputs, _: [*typed_rows(inputs.book).values()],
)


def sheet_made_from_it(key: str, has_status: bool = False) -> derived.DerivedSheet:
    """Declare a sheet that shows the shares as they stand."""
    button, inputs = "Manning, or Check to keep your edits", (*SHEET.inputs, SHARES_INPUT)
    return derived.DerivedSheet(key, button, inputs, SHEET.settings, has_status)


def build(book: Any, name: str) -> None:
    """Lay out the empty Manning sheet."""
    columns = [(21, TEXT | WRAPPED), (11, _HUNDREDTHS | WRAPPED), *[(12, _HUNDREDTHS)] * 2]
    columns += [(10, looks.TENTHS), (34, WORDS | WRAPPED), (21, WORDS | WRAPPED)]
    page = Page.hidden(book, name, "manning", columns, "Manning")
    page.status("A3:G3", "manning_status")
    page.sheet.set_margins(0.4, 0.4, 0.3, 0.5)
    page.write("A4:G4", "", WORDS, WRAPPED, key="manning_notes")
    page.figures("manning_figures", 5, FIGURES, height=24)
    page.write("A14:G14", "", WORDS, WRAPPED, {"bold": True}, key="manning_machines")
    for row in range(_FIRST_LOAD, _FIRST_LOAD + MOST_PEOPLE):
        page.sheet.set_row(row - 1, 0.75)
        page.write(f"H{row}", None, {"shrink": True})  # a chart shows a name as its cell does
    loads = f"H{_FIRST_LOAD}:H{_FIRST_LOAD + MOST_PEOPLE - 1}"
    page.define("manning_loads", f"H{_FIRST_LOAD}")
    page.define("manning_loads_rows", loads)
    last = _FIRST_TASK + MOST_TASKS_WITH_A_TEAM - 1
    page.headers(_FIRST_TASK - 1, TASKS)
    page.define("manning", f"A{_FIRST_TASK}")
    page.define("manning_rows", f"A{_FIRST_TASK}:A{last}")
    is_short = f'AND($A{_FIRST_TASK}<>"",$E{_FIRST_TASK}<$B$6*0.999)'
    page.rows(
        f"A{_FIRST_TASK}:G{last}",
        (is_short, LINED | {"bg_color": palette.CAUTION_FILL}),
        (f'$A{_FIRST_TASK}<>""', LINED),
    )
    page.headers(_FIRST_SHARE - 1, SHARES)
    page.define("manning_shares", f"A{_FIRST_SHARE}")
    in_use, rows = f'$I{_FIRST_SHARE}<>""', f"{_FIRST_SHARE}:{{}}{_FIRST_SHARE + 5000}"
    page.when("C" + rows.format("C"), in_use, looks.INPUT | {"num_format": "0.0%"})
    page.when("A" + rows.format("B"), in_use, looks.INPUT | {"num_format": "General"})
    is_wrong = f'AND($G{_FIRST_SHARE}<>"",$G{_FIRST_SHARE}<>"OK")'
    page.when("D" + rows.format("G"), is_wrong, looks.ALERT)
    page.when("D" + rows.format("G"), in_use, LINED)
    page.sheet.set_column("H:ZZ", 1, page.format(looks.UNSEEN))
    chart = charts.people_loads(book, page.area(loads), (630, 270))
    page.sheet.insert_chart("C5", chart, {"x_offset": 12, "description": "Each person's load"})


def typed_area(book: Book) -> Area:
    """Return the yellow cells: each share, with its operator and its task."""
    area = book.area("manning_shares")
    return area._replace(right=area.left + SHARES.index("Share of the hour"))


def is_filled(book: Book) -> bool:
    """Say whether the workbook has a manning."""
    return book.has("manning") and book.in_use("manning")


def typed_rows(book: Book) -> dict[int, tuple[str, str, float | None]]:
    """Return the operator, the task and the share of each row that has any, by its row."""
    if not is_filled(book):
        return {}
    grid, (_, top, left, bottom, _) = book.grid_of("manning_shares"), typed_area(book)
    rows = {
        row: (grid.text(row, left), grid.text(row, left + 1), number_in(grid.value(row, left + 2)))
        for row in range(top, bottom + 1)
    }
    return {row: cells for row, cells in rows.items() if any(cells)}


def write(book: Book, manning: Manning, saved: SavedManning) -> None:
    """Fill the sheet."""
    figures, tasks, shares = map(book.area, ("manning_figures", "manning", "manning_shares"))
    # The old shares keep their rows, so that they count if they are restored.
    least_rows = max(typed_rows(book), default=0) + 1 - shares.top
    cells = ManningCells(manning, figures.corner, tasks.corner, shares.corner, least_rows)
    _fit_the_names(book, manning)
    book.put_block("manning", [*cells.tasks.rows, [None]])
    book.show_rows("manning_rows", cells.tasks.height)
    book.put_block("manning_shares", cells.shares.rows)
    if book.has("manning_loads"):  # the sheet of format 3 charts the tasks
        loads = cells.loads(book.cell("manning_loads"))
        book.put_block("manning_loads", loads)
        book.show_rows("manning_loads_rows", len(loads))
    book.write(book.cell("manning_figures"), [[figure] for figure in cells.figures()])
    book.put("manning_status", while_current(SHEET, cells.status(saved.message)))
    machines = cells.machines()
    book.put_lines("manning_machines", [str(machines.value)] if machines else [], machines)
    book.put_lines("manning_notes", saved.notes)
    shares = book.area("manning_shares")
    book.set_print_area(shares._replace(top=1, right=shares.left + len(SHARES) - 1))
    caption(
        book,
        SHEET,
        f"Who spends what share of the hour on which task. Times are in {manning.line.unit}. "
        "Change the yellow cells or fill an empty row, and all figures follow.",
    )


def _fit_the_names(book: Book, manning: Manning) -> None:
    """Give the room to the ids or to the descriptions, whichever name the tasks."""
    tasks, (sheet, _, left) = manning.line.tasks, book.cell("manning")
    ids = min(max(len(task.id) for task in tasks) + 1, _LETTERS_FOR_NAMES)
    is_described = any(task.description for task in tasks)
    widths = {
        0: max(ids, 21),
        1: max(ids, 11),
        5: min(34, max(56 - 2 * ids, 16)) if is_described else 2,
    }
    for offset, letters in widths.items():
        book.set_width(Cell(sheet, 1, left + offset), letters)
    for key, headers in ("manning", TASKS), ("manning_shares", SHARES):
        shown = [None if name == "Description" and not is_described else name for name in headers]
        book.write(Cell(sheet, book.cell(key).row - 1, left), [shown])


def as_table(manning: Manning, saved: SavedManning) -> list[list[object]]:
    """Return the answer and each person's tasks, to print."""
    rows: list[list[object]] = [
        [
            name,
            ", ".join(f"{task} ({minutes} min)" for task, minutes in whole_minutes(shares).items()),
        ]
        for name, shares in manning.shares.items()
    ]
    said: list[list[object]] = []
    for text in saved.message, *saved.notes:
        said += [[text], []]
    return [*said, ["Operator", "Tasks"], *rows]
