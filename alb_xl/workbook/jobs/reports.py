"""The jobs that fill one sheet and return a table to print, by their names on the command line."""

from collections.abc import Callable

from alb_xl.workbook.inputs.inputs import Inputs
from alb_xl.workbook.jobs import (
    comparing,
    either,
    manning,
    people,
    printouts,
    sequencing,
    simulating,
    standard_work,
)
from alb_xl.workbook.jobs.job import Rows

REPORTS: dict[str, Callable[[Inputs], Rows]] = {
    "options": comparing.compare_options,
    "moves": comparing.compare_moves,
    "plan": comparing.plan_periods,
    "board": printouts.draw_board,
    "stations": either.station_sheets,
    "methods": comparing.compare_hand_methods,
    "diagram": printouts.draw_diagram,
    "layout": either.plan_view,
    "walks": standard_work.lay_out_walks,
    "standard-work": standard_work.draw_charts,
    "team": people.make_team,
    "manning": manning.man_the_line,
    "sequence": sequencing.plan_sequence,
    "simulation": simulating.simulate,
}
