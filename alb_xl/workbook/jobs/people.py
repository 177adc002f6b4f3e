"""The jobs about people: the skill matrix, and the manning."""

from dataclasses import replace

from alb_xl.base.clock import Clock
from alb_xl.errors import Fault, InputError, NoBalanceError
from alb_xl.model.operators import as_team
from alb_xl.studies.manning.plan import Manning, OperatorLimits
from alb_xl.workbook.inputs.inputs import Inputs
from alb_xl.workbook.jobs.job import Rows, check_and_show
from alb_xl.workbook.jobs.showing import turn_to
from alb_xl.workbook.sheets import (
    manning,
    team,
)
from alb_xl.workbook.state.upgrade import need_sheet


def make_team(inputs: Inputs) -> Rows:
    """Lay out an empty skill matrix."""
    need_sheet(inputs.book, "team", "Team")
    return [[team.make_empty(inputs.book, inputs.line)]]


def _manning_of(inputs: Inputs) -> Manning:
    from alb_xl.studies.manning.planner import Planner, Wanted

    settings, people = inputs.settings, inputs.roster.present
    output = settings.output_per_hour
    if not (output or settings.operators or people) and settings.demand and settings.hours:
        output = settings.demand / settings.hours
    if not (output or settings.operators or people):
        message = (
            'manning needs people or an output. Fill in "Operators to man", "Output to reach" or '
            "the Team sheet."
        )
        raise InputError(Fault(message, inputs.book.cell("operators")))
    clock = Clock.start(settings.time_limit, inputs.book.host.progress)
    present = None if people is None else as_team(people)
    wanted = Wanted(settings.operators, output)
    try:
        return Planner(inputs.line, present, OperatorLimits.of(settings), wanted).plan(clock)
    except NoBalanceError as error:
        if isinstance(error.best, Manning):
            return error.best
        raise


def man_the_line(inputs: Inputs) -> Rows:
    """Plan a manning, write it on its sheet, and return a table to print."""
    return manning.as_table(write_manning(inputs))


def write_manning(inputs: Inputs) -> Manning:
    """Plan a manning, and write it on its sheet, even if it falls short of its output."""
    found = _manning_of(inputs)
    found = replace(found, notes=[*found.notes, *map(str, inputs.roster.warnings)])
    try:
        shown = check_and_show(inputs, valid=False)
    except InputError:  # crews and layouts that take no team do not concern a manning
        without_team = replace(inputs, settings=replace(inputs.settings, use_team=False))
        shown = check_and_show(without_team, valid=False)
    need_sheet(inputs.book, "manning", "Manning")
    manning.write(inputs.book, found)
    turn_to(manning.SHEET, inputs, shown.balance)
    return found
