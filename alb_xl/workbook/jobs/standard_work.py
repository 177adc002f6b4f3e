"""The jobs of standard work: laying out the walks, and the combination charts."""

from alb_xl.workbook.inputs.inputs import Inputs
from alb_xl.workbook.jobs.job import Rows, check, check_and_show
from alb_xl.workbook.jobs.showing import turn_to
from alb_xl.workbook.sheets import standard_work, walks
from alb_xl.workbook.state.upgrade import need_sheet


def lay_out_walks(inputs: Inputs) -> Rows:
    """Give each pair of locations a row on the Walks sheet."""
    if inputs.book.dragged:
        check(inputs)
    need_sheet(inputs.book, walks.KEY, "Walks")
    if inputs.settings.walking_speed:
        inputs.book.reveal(walks.KEY)
        return [["The walks follow from the metres and the walking speed. Set-ups can go here."]]
    return [[walks.add_missing_walks(inputs.book, [t.location for t in inputs.line.tasks])]]


def draw_charts(inputs: Inputs) -> Rows:
    """Draw each station's steps against the cycle time."""
    balance = check_and_show(inputs).balance
    need_sheet(inputs.book, standard_work.SHEET.key, "Standard work")
    standard_work.write(inputs.book, balance)
    turn_to(standard_work.SHEET, inputs, balance)
    return []
