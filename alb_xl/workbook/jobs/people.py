"""The job that starts a skill matrix."""

from alb_xl.workbook.inputs.inputs import Inputs
from alb_xl.workbook.jobs.job import Rows, check
from alb_xl.workbook.sheets import (
    team,
)
from alb_xl.workbook.state.upgrade import need_sheet


def make_team(inputs: Inputs) -> Rows:
    """Lay out an empty skill matrix."""
    if inputs.book.dragged:
        check(inputs)
    need_sheet(inputs.book, "team", "Team")
    return [[team.make_empty(inputs.book, inputs.line)]]
