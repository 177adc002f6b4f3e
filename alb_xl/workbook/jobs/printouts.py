"""The jobs that make something to print of the balance on the sheet."""

from alb_xl.errors import InputError
from alb_xl.workbook.inputs.inputs import Inputs
from alb_xl.workbook.jobs.job import Rows, check_and_show
from alb_xl.workbook.jobs.showing import turn_to
from alb_xl.workbook.sheets import (
    board,
    diagram,
    plan_view,
    stations,
)
from alb_xl.workbook.state.upgrade import need_sheet


def draw_board(inputs: Inputs) -> Rows:
    """Draw the Board, which from then on follows every click."""
    book = inputs.book
    if not inputs.reading.station_column.numbers:
        raise InputError("There is no balance yet. Solve the line first.")
    need_sheet(book, board.SHEET.key, "Board")
    book.put_block(board.SHEET.key, [[None], [None]])  # which marks it as in use
    check_and_show(inputs, valid=False)
    book.reveal(board.SHEET.key)
    return []


def station_sheets(inputs: Inputs) -> Rows:
    """List each station's work, to print."""
    balance = check_and_show(inputs).balance
    stations.write(inputs, balance)
    turn_to(stations.SHEET, inputs, balance)
    return []


def draw_diagram(inputs: Inputs) -> Rows:
    """Draw the precedence diagram."""
    balance = check_and_show(inputs, valid=False).balance
    diagram.write(inputs.book, balance)
    turn_to(diagram.SHEET, inputs, balance)
    return []


def draw_plan_view(inputs: Inputs) -> Rows:
    """Draw the line from above."""
    balance = check_and_show(inputs).balance
    need_sheet(inputs.book, "plan_view", "Plan view")
    plan_view.write(inputs.book, balance)
    turn_to(plan_view.SHEET, inputs, balance)
    return []
