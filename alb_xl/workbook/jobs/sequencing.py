"""The job that plans a launch order for the balance on the sheet."""

from alb_xl.base.clock import Clock
from alb_xl.errors import Fault, InputError
from alb_xl.reading.grid import Grid
from alb_xl.studies.sequence import planner
from alb_xl.workbook.inputs.inputs import Inputs
from alb_xl.workbook.jobs.job import Rows
from alb_xl.workbook.jobs.showing import turn_to
from alb_xl.workbook.jobs.simulating import balance_to_run
from alb_xl.workbook.sheets import orders, sequence
from alb_xl.workbook.state.upgrade import need_sheet


def plan_sequence(inputs: Inputs, given: Grid | None = None) -> Rows:
    """Fill the Sequence sheet: for these orders, for those on the Orders sheet, or for the mix."""
    book, settings = inputs.book, inputs.settings
    if not inputs.line.is_mixed:
        raise InputError(
            "All units of this line are alike, so any launch order will do. For models, list them "
            'on Settings. For options, add a column "Take rate".'
        )
    need_sheet(book, orders.KEY, "Orders")
    need_sheet(book, "sequence", "Sequence")
    if given:
        orders.write(book, given)
    ordered, balance = orders.read(book, inputs.line), balance_to_run(inputs)
    if settings.keep_order and not ordered:
        message = 'there are no orders to keep. Paste them, or set "Keep my launch order" to no.'
        raise InputError(Fault(message, book.cell(orders.KEY)))
    units = [order.unit for order in ordered] or planner.orders_from_the_mix(balance, settings)
    found = planner.plan(
        balance, units, settings, Clock.start(settings.time_limit, book.host.progress)
    )
    rows = sequence.write(book, found, [order.name for order in ordered], settings.drift)
    book.reveal(orders.KEY, activate=False)
    turn_to(sequence.SHEET, inputs, balance)
    return rows
