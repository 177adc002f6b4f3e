"""The doctor's trial in a real Excel: what no test of ours can settle."""

import tempfile
import time
from contextlib import ExitStack
from pathlib import Path
from typing import Any

import xlwings as xw

from alb_xl.base.xlsx.package import Package
from alb_xl.base.xlsx.references import parse_area
from alb_xl.excel import cells
from alb_xl.excel.build import ADDIN_FILE
from alb_xl.excel.host import LiveHost
from alb_xl.excel.install import Locations
from alb_xl.reading.files.xlsx import read_sheets
from alb_xl.workbook.files.examples import EXAMPLES, new_workbook
from alb_xl.workbook.host import SHAPE_MARGIN, SHAPE_PREFIX
from alb_xl.workbook.inputs.columns_step import inputs_of
from alb_xl.workbook.inputs.dragging import drags_in
from alb_xl.workbook.jobs import printouts
from alb_xl.workbook.state import undo
from alb_xl.workbook.state.upgrade import open_book

_PATIENCE_SECONDS = 60
_WHAT_IF = "C5:D14"  # the cells of that example's worksheet functions


def in_excel(places: Locations) -> str:
    """Start an Excel of our own, try the add-in there, and say what worked."""
    system = cells.platform()  # which also keeps xlwings from touching other Excels at exit
    on_windows = places.scripts is None
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder, ExitStack() as stack:
        stack.callback(system.quit_excel, app := xw.App())
        if on_windows:  # where an Excel that a program starts loads no add-ins
            app.books.open(str(places.addin))
        said = [open_every_example(app, Path(folder), on_windows)]
        said.append(try_out(_opened(app, Path(folder, "kettle.xlsx")), on_windows))
        said.append(try_the_board(app.books["kettle.xlsx"]))
        return ". ".join(said)


def _opened(app: Any, path: Path) -> Any:
    """Excel repairs no file that a program opens, so one that needs it is refused or renamed."""
    path.write_bytes(new_workbook(path.stem, button=path.suffix == ".xlsm"))
    try:
        cells.platform().open_workbook(app, path)
        return app.books[path.name]
    except Exception as error:  # each platform has its own
        raise RuntimeError(f"Excel does not open {path.name} as it is stored ({error})") from None


def open_every_example(app: Any, folder: Path, with_functions: bool) -> str:
    """Open the examples, which between them have every kind of sheet filled in."""
    for name in [*(f"{each}.xlsx" for each in EXAMPLES), "blank.xlsm"]:
        book = _opened(app, folder / name)
        if name == "what-if.xlsx" and with_functions:
            recalculate_what_if(book)
        book.close()
    return "Every kind of sheet opens without repair"


def recalculate_what_if(book: Any) -> None:
    """Raise unless the worksheet functions, as that file stores them, give its stored results."""
    results = book.sheets["What if"].range(_WHAT_IF)
    stored = read_sheets(Package(new_workbook("what-if")), ["What if"])[0]
    area = parse_area("", _WHAT_IF)
    rows, columns = range(area.top, area.bottom + 1), range(area.left, area.right + 1)
    book.app.api.CalculateFull()
    if results.value != [[stored.value(row, column) for column in columns] for row in rows]:
        raise RuntimeError(f'what-if.xlsx calculates "{results.value[0][0]}" as it is stored')


def try_out(book: Any, with_functions: bool) -> str:
    """Ask the example a new question through the Solve macro, and then through a function."""
    book.names["albxl_question"].refers_to_range.value = "Type II"
    book.names["albxl_stations"].refers_to_range.value = 3
    book.app.macro(f"'{ADDIN_FILE}'!SolveActiveLine")()
    status, deadline = (
        book.names["albxl_status"].refers_to_range,
        time.monotonic() + _PATIENCE_SECONDS,
    )
    while not str(status.value).startswith("Optimal") and time.monotonic() < deadline:
        time.sleep(0.5)  # on a Mac the macro returns before Python is done
    if not str(status.value).startswith("Optimal"):
        raise RuntimeError(f'Solve left the status at "{status.value}"')
    if not with_functions:
        return "Solve works. Worksheet functions need Windows"
    cell = status.sheet.range("H1")
    cell.formula = "=ALB_CYCLE_TIME(albxl_tasks[#All], 3)"
    solved = book.names["albxl_figure_cycle_time"].refers_to_range.value
    if cell.value != solved:
        raise RuntimeError(f'ALB_CYCLE_TIME gave "{cell.value}", and Solve {solved}')
    return "Solve and the worksheet functions work"


def try_the_board(book: Any) -> str:
    """Draw the Board, move a shape to the next station, and see that its task follows."""
    host = LiveHost(book)
    printouts.draw_board(inputs_of(ours := open_book(host)))
    undo.commit(ours)
    name, (task, _, station) = next(iter(ours.memory.shapes.items()))
    shape = book.sheets[ours.area("board").sheet].shapes[SHAPE_PREFIX + name]
    shape.left += shape.width + 2 * SHAPE_MARGIN
    drags = drags_in(open_book(host))
    if list(drags) != [task] or drags[task].station == station:
        raise RuntimeError(f'The Board did not see that "{task}" was moved')
    return "The Board draws, and sees a move"
