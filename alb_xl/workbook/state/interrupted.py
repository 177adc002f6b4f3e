"""When writing into live Excel fails halfway: putting back what was typed, and saying the rest."""

from collections.abc import Iterable
from contextlib import suppress

from alb_xl.base.quantities import listed
from alb_xl.base.xlsx.references import Area
from alb_xl.model.workbook_format import PREFIX, TASKS
from alb_xl.workbook.book import Book
from alb_xl.workbook.state.typed_cells import reader_of

_HALF_WRITTEN = "Out of date: Excel stopped alb-xl while it was writing. Click again."
# A name on each sheet that holds inputs, and is never too large to read whole.
_INPUT_SHEETS = (TASKS, "solver", "team")
_MOST_NAMED = 30


def recover(book: Book) -> str:
    """Undo what can be undone of a failed commit. Return what to tell the user, if anything."""
    if len(book.begun) < 2:
        return ""
    *done, failed = book.begun
    written = [change.cells for change in (*done, failed) if change.cells]
    inputs = {book.area(key).sheet: key for key in _INPUT_SHEETS if book.before.has(key)}
    try:
        _put_back(book, inputs, written)
    except Exception:  # Excel may still be busy, or gone
        return _exactly([change.cells for change in done if change.cells], failed.cells)
    results = dict.fromkeys(change.sheet for change in done if change.sheet not in inputs)
    with suppress(Exception):
        _mark_as_out_of_date(book, results)
    said = "Your tasks, stations, settings and team were put back as they were."
    if not results:
        return said
    return f"{said} These sheets are half written: {listed(list(results), 20)}. Click again."


def _put_back(book: Book, inputs: dict[str, str], written: list[Area]) -> None:
    if book.area(TASKS) != book.before.area(TASKS):
        book.host.resize(PREFIX + TASKS, book.before.area(TASKS))
    for area in written:
        if area.sheet in inputs:
            read = reader_of(book.before, inputs[area.sheet])
            rows, columns = range(area.top, area.bottom + 1), range(area.left, area.right + 1)
            book.host.write(area.corner, [[read(row, c) for c in columns] for row in rows])


def _mark_as_out_of_date(book: Book, sheets: Iterable[str]) -> None:
    keys = ["status", "balance_status"]
    for name, area in book.host.areas().items():
        if area.sheet in sheets and name.endswith(("_caption", "_status")):
            keys.append(name.removeprefix(PREFIX))
    for key in dict.fromkeys(keys):
        book.host.write(book.cell(key), [[_HALF_WRITTEN]])


def _exactly(written: list[Area], failed: Area | None) -> str:
    def named(area: Area) -> str:
        return f"{area.sheet}!{area.address}"

    said = f"These cells were written: {listed([*map(named, written)], _MOST_NAMED)}."
    if failed:
        said += f" {named(failed)} may be written in part."
    return f"{said} Nothing else was. Click again, or close the workbook without saving."
