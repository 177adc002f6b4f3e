"""The Manning sheet: the figures, each task's capacity, and the shares, which may be edited."""

from typing import Any

from alb_xl.base import palette
from alb_xl.base.xlsx.references import Area
from alb_xl.model.operators import MOST_TASKS_WITH_A_TEAM
from alb_xl.model.settings import MANNING
from alb_xl.reading.grid import Grid
from alb_xl.reading.own_workbook import fingerprint
from alb_xl.studies.manning.plan import Manning
from alb_xl.workbook.book import Book
from alb_xl.workbook.formulas.manning_cells import FIGURES, SHARES, TASKS, ManningCells
from alb_xl.workbook.sheets import charts
from alb_xl.workbook.sheets import page as looks
from alb_xl.workbook.sheets.captions import caption, while_current
from alb_xl.workbook.sheets.page import LINED, NUMBER, TEXT, WORDS, Page
from alb_xl.workbook.state import derived

_FIRST_TASK = 16
_FIRST_SHARE = _FIRST_TASK + MOST_TASKS_WITH_A_TEAM + 2
_HUNDREDTHS = NUMBER | {"num_format": "0.00"}


SHEET = derived.DerivedSheet(
    "manning",
    "Manning",
    inputs=(derived.TASKS, derived.MIX, derived.TEAM, derived.DESCRIPTIONS, derived.ROW_ORDER),
    settings=(*derived.settings_of(MANNING), "demand", "hours", "unit", "use_team", "own_columns"),
    has_status=True,
)


def build(book: Any, name: str) -> None:
    """Lay out the empty Manning sheet."""
    shrunk = {"shrink": True}
    columns = [(21, TEXT | shrunk), (11, _HUNDREDTHS), (12, _HUNDREDTHS), (12, _HUNDREDTHS)]
    columns += [(12, looks.TENTHS), (30, WORDS | shrunk), (24, WORDS | shrunk)]
    page = Page.hidden(book, name, "manning", columns, "Manning")
    page.status("A3:G3", "manning_status")
    page.sheet.set_margins(0.4, 0.4, 0.3, 0.5)
    page.write("A4:G4", "", looks.NOTES, key="manning_notes")
    page.sheet.set_default_row(12.75)
    page.figures("manning_figures", 5, FIGURES, height=20)
    page.write("A14:G14", "", {"bold": True, "align": "left"}, shrunk, key="manning_machines")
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
    page.when("D" + rows.format("D"), in_use, looks.SHARE)
    page.when("E" + rows.format("G"), in_use, LINED)
    page.sheet.set_column("H:ZZ", 1, page.format(looks.UNSEEN))
    chart = charts.capacities(book, page.area(f"A{_FIRST_TASK}:A{last}"), (630, 226))
    page.sheet.insert_chart("C5", chart, {"x_offset": 12, "description": "Capacity of each task"})


def typed_area(book: Book) -> Area:
    """Return the yellow cells: each share, with its operator and its task."""
    area = book.area("manning_shares")
    return area._replace(right=area.left + SHARES.index("Share of the hour"))


def _fingerprint(book: Book) -> str:
    grid, (_, top, left, bottom, right) = book.grid_of("manning_shares"), typed_area(book)
    rows = ([grid.value(r, c) for c in range(left, right + 1)] for r in range(top, bottom + 1))
    # A share does not come back from Excel digit for digit.
    rounded = ([round(v, 9) if isinstance(v, float) else v for v in row] for row in rows)
    return fingerprint([Grid.of(rounded)])


def is_edited(book: Book) -> bool:
    """Say whether the user has changed the shares that we wrote."""
    return book.in_use("manning") and _fingerprint(book) != book.memory.manning_shares


def take_as_ours(book: Book) -> None:
    """Remember the shares as they stand, so that an edit by hand can be told."""
    book.remember(manning_shares=_fingerprint(book))


def write(book: Book, manning: Manning) -> None:
    """Fill the sheet."""
    figures, tasks, shares = map(book.area, ("manning_figures", "manning", "manning_shares"))
    # Shares that were typed keep their rows, so that they count if they are restored.
    least_rows = shares.bottom + 1 - shares.top if is_edited(book) else 0
    cells = ManningCells(manning, figures.corner, tasks.corner, shares.corner, least_rows)
    book.put_block("manning", [*cells.tasks.rows, [None]])
    book.show_rows("manning_rows", cells.tasks.height)
    book.put_block("manning_shares", cells.shares.rows)
    take_as_ours(book)
    book.write(book.cell("manning_figures"), [[figure] for figure in cells.figures()])
    book.put("manning_status", while_current(SHEET, cells.status()))
    book.put("manning_machines", cells.machines())
    book.put_lines("manning_notes", manning.notes)
    shares = book.area("manning_shares")
    book.set_print_area(shares._replace(top=1, right=shares.left + len(SHARES) - 1))
    caption(
        book,
        SHEET,
        f"Who spends what share of the hour on which task. Times are in {manning.line.unit}. "
        "Change the yellow cells or fill an empty row, and all figures follow.",
    )


def as_table(manning: Manning) -> list[list[object]]:
    """Return the answer and each person's tasks, to print."""
    rows: list[list[object]] = [
        [name, ", ".join(f"{task} ({share:.0%})" for task, share in shares.items())]
        for name, shares in manning.shares.items()
    ]
    said: list[list[object]] = []
    for text in manning.message, *manning.notes:
        said += [[text], []]
    return [*said, ["Operator", "Tasks"], *rows]
