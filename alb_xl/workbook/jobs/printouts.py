"""The jobs that make something to print of the balance on the sheet."""

from alb_xl.workbook.inputs.inputs import Inputs
from alb_xl.workbook.jobs.job import Rows, check_and_show
from alb_xl.workbook.jobs.showing import turn_to
from alb_xl.workbook.sheets import (
    diagram,
    plan_view,
    stations,
)
from alb_xl.workbook.state.upgrade import need_sheet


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
