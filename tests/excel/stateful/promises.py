"""What must hold of a workbook after every edit and every click."""

from contextlib import suppress

from alb_xl.base.clock import Clock
from alb_xl.errors import AlbError
from alb_xl.model.settings import SETTINGS
from alb_xl.model.workbook_format import FIGURES
from alb_xl.reading.grid import as_text
from alb_xl.solve.answer import solve
from alb_xl.workbook.inputs.inputs import people_on_balance, read_inputs
from alb_xl.workbook.inputs.source import followed
from alb_xl.workbook.jobs import job, manning, printouts, reports, restoring
from alb_xl.workbook.sheets import standing_plan
from alb_xl.workbook.sheets.captions import caption_key
from alb_xl.workbook.state.out_of_date import DERIVED
from tests.excel.stateful.edits import OURS

# The reports whose names are not those of their sheets' blocks.
MAKERS = reports.REPORTS | {
    "changes": job.check,
    "mends": job.check,
    "trade_off": reports.REPORTS["moves"],
    "station_sheets": printouts.station_sheets,
    "standard_work": reports.REPORTS["standard-work"],
    "plan_view": printouts.draw_plan_view,
    "manning": manning.check,
    "manning_options": manning.plan,
    "shift_board": manning.check,
    "slips": manning.print_slips,
    "machine_layout": manning.print_machines,
}


def typed_cells(book):
    """Return every cell that a user may have typed, by a name that does not move with it."""
    cells = {("setting", key): book.value(key) for key in SETTINGS}
    formulas = book.formulas_of("tasks")
    for key in "tasks", "team":
        grid, top = book.grid_of(key), book.area(key).top
        for row in (row for row in grid.rows if row > top):
            for column, header in grid.rows[top].items():
                if header == "Order in station":  # each click numbers the typed order from 1
                    continue
                if header not in OURS and (key == "team" or (row, column) not in formulas):
                    cells[key, grid.text(row, 1), header] = grid.value(row, column)
    for key in "mix", "periods":
        cells |= {(key, row): str([*map(as_text, own)]) for row, own in book.block(key).items()}
    cells["walk",] = book.grid_of("walks").value(book.cell("walks").row + 1, 3)
    cells["standing",] = standing_plan.typed(book) and str(standing_plan.typed(book))
    top, grid = book.area("simulation").top, book.grid_of("simulation")
    cells |= {("buffer", row): grid.value(row, 2) or None for row in range(top, top + 9)}
    if book.value("manning_status") and "Edited" in book.value("manning_status"):
        cells["shares",] = as_text(
            book.grid_of("manning").value(book.area("manning_shares").top, 3)
        )
    if as_text(book.value("use_team")) != "no":
        cells |= {("person", n): name for n, name in enumerate(people_on_balance(book))}
    return {name: as_text(value) for name, value in cells.items() if value not in (None, "", [])}


def assert_nothing_is_lost(user, before):
    after = typed_cells(user.look())
    if lost := {name: cell for name, cell in before.items() if after.get(name) != cell}:
        restoring.restore_previous(undone := user.look())
        back = typed_cells(undone)
        if ("shares",) in lost:
            back["shares",] = undone.grid_of("manning").text(undone.area("manning_shares").top, 3)
        assert {name: back.get(name) for name in lost} == lost


def today_of(cells):
    return {name[1]: cell for name, cell in cells.items() if name[::2] == ("tasks", "Today")}


def asks_for_a_rebalance(cells):
    if cells.get(("setting", "question")) == "Fewest moves":
        return True
    return cells.get(("setting", "fewest_moves")) == "yes" or ("setting", "max_moves") in cells


def _figures_of(book, key):
    """Return what a sheet says, apart from what may differ between equally good answers."""
    rows = list(book.block(key).values())
    if key == "options":  # a solve lists fewer rows than the report does
        costs = list(book.block("costs").values())[1:] or [[]] * len(rows)
        both = zip(rows, costs, strict=True)
        # It also has only a glance for them, and on a busy machine may leave one unproven.
        return {r[0]: [*r[1:3], *more[:2]] for r, more in both if "Not proven" not in str(r + more)}
    if key == "manning":
        return {"answer": book.value("manning_status"), **{r[0]: [r[1], *r[5:7]] for r in rows}}
    if key == "manning_options":
        return {row[0]: row[1:3] for row in rows if row[0]}
    if key == "plan":
        return {number: row[:2] for number, row in enumerate(rows)}
    if key == "trade_off":
        return {number: row[:3] for number, row in enumerate(rows)}
    if key == "sequence":
        return {"answer": book.value("sequence_status")}
    if key == "simulation":
        return {"answer": book.value("simulation_status"), **dict(enumerate(rows))}
    if key == "changes":
        rows += book.block("moves").values()
    return dict(enumerate(rows))


def _rounded(cell):
    if isinstance(cell, list):
        return [*map(_rounded, cell)]
    return round(cell + 1e-8, 5) if isinstance(cell, int | float) else cell


def says_out_of_date(book, sheet):
    lines = [caption_key(sheet), *[f"{sheet.key}_status"] * sheet.has_status]
    return any(as_text(book.value(key)).startswith(("Out of date", "Edited")) for key in lines)


def assert_current_sheets_are_right(user):
    """Make each sheet anew on a copy. Return how many were compared."""
    book, compared = user.look(), 0
    for sheet in DERIVED:
        if not book.in_use(sheet.key) or says_out_of_date(book, sheet):
            continue
        try:
            MAKERS[sheet.key](followed(read_inputs(fresh := user.look())))
        except AlbError:  # as where the question is incomplete
            continue
        shown, right = _figures_of(book, sheet.key), _figures_of(fresh, sheet.key)
        assert sheet.key == "options" or shown.keys() == right.keys(), sheet.key
        for name in shown.keys() & right.keys():
            assert _rounded(shown[name]) == _rounded(right[name]), (sheet.key, name)
        if sheet.key == "manning" and book.value("manning_status").startswith("Optimal:"):
            best, _ = manning.plan(followed(read_inputs(user.look())))
            assert best.message.partition(".")[0] in book.value("manning_status")
        compared += 1
    return compared


def assert_the_status_is_true(user):
    book = user.look()
    status = book.value("status")
    if status.startswith(("Out of date", "Edited by hand")):
        return
    with suppress(AlbError):
        inputs = followed(read_inputs(fresh := user.look()))
        shown = job.check(inputs)
        assert shown.message == status
        for key in (f"figure_{name}" for name in FIGURES):
            assert _rounded(book.value(key)) == _rounded(fresh.value(key)), key
        if status.startswith("Optimal") and "placed by hand" not in status:
            best = solve(inputs.line, inputs.question, Clock.start(30), advise=False)
            size, cycle_time = shown.balance.size, shown.balance.cycle_time
            values = size, cycle_time, shown.balance.operators * cycle_time, shown.balance.move_cost
            value = values[best.type - 1]
            assert float(value) <= float(best.objective) * (1 + 1e-5)
            most = inputs.settings.max_moves
            assert most is None or len(shown.balance.moves) <= most


def assert_a_second_click_changes_nothing(user):
    """A sheet that the click left as current is not called out of date by the next one."""
    book = user.look()
    if book.value("status").startswith("Out of date"):
        return
    with suppress(AlbError):
        job.check(followed(read_inputs(again := user.look())))
        for sheet in DERIVED:
            assert says_out_of_date(again, sheet) <= says_out_of_date(book, sheet), again.value(
                caption_key(sheet)
            )
