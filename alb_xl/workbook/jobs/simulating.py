"""The job that simulates the balance on the sheet."""

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import islice

from alb_xl.balance.check import check
from alb_xl.base.compiled import even_without_numba
from alb_xl.errors import InputError
from alb_xl.studies.simulation.improving import bottleneck, more_places
from alb_xl.studies.simulation.running import Shift, Simulator, places_between
from alb_xl.workbook.inputs.inputs import Inputs
from alb_xl.workbook.jobs.job import Rows, check_and_show
from alb_xl.workbook.jobs.showing import turn_to
from alb_xl.workbook.sheets import (
    simulation,
)
from alb_xl.workbook.state.upgrade import need_sheet

# The chance of meeting a demand is counted over at least so many shifts, if it is not too large.
_SHIFTS, _MOST_DEMAND = 50, 100_000


@even_without_numba
def simulate(inputs: Inputs, given: int | Sequence[int] | None = None) -> Rows:
    """Simulate the balance. An overload is no fault here: the simulation shows what it costs."""
    book, settings = inputs.book, inputs.settings
    balance = check_and_show(inputs, valid=False).balance
    ample = replace(balance, cycle_time=balance.least_cycle_time + 1)
    if not balance.assignment:
        raise InputError("There is no balance yet. Solve the line first.")
    simulator = Simulator(balance, book.host.progress)
    if faults := check(ample, replace(inputs.rules, model_cap=None)):
        raise InputError("The balance has faults. Correct them, or solve the line again.", *faults)
    need_sheet(book, "simulation", "Simulation")
    places = simulation.buffers(book, balance)
    places = places if given is None else places_between(balance, given)
    is_a_shift = settings.demand and settings.hours and settings.demand <= _MOST_DEMAND
    shift = Shift(math.ceil(settings.demand or 0), settings.hours or 0) if is_a_shift else None
    units = max(settings.units, _SHIFTS * shift.demand if shift else 0)
    now = simulator.run(places, units, settings.seed, shift)
    slowest = bottleneck(simulator, places, now, settings.seed)
    gains = more_places(simulator, places, now, units, settings.seed)
    best_gains = list(islice(gains, simulation.MOST_GAINS))
    rows = simulation.write(book, balance, places, now, slowest, best_gains, shift)
    turn_to(simulation.SHEET, inputs, balance)
    return rows
