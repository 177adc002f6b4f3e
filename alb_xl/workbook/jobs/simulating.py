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
from alb_xl.workbook.jobs.job import Rows, current
from alb_xl.workbook.jobs.showing import turn_to
from alb_xl.workbook.sheets import (
    simulation,
)
from alb_xl.workbook.state.upgrade import need_sheet

# The chance of meeting a demand is counted over at least so many shifts, if it is not too large.
_SHIFTS, _MOST_DEMAND = 50, 100_000


@even_without_numba
def simulate(inputs: Inputs, given: int | Sequence[int] | None = None) -> Rows:
    """An overload is no fault here: the simulation shows what it costs."""
    book, own = inputs.book, inputs.settings
    balance = current(inputs, valid=False).balance
    ample = replace(balance, cycle_time=balance.least_cycle_time + 1)
    if not balance.assignment:
        raise InputError("There is no balance yet. Solve the line first.")
    simulator = Simulator(balance, book.host.progress)
    if faults := check(ample, replace(inputs.rules, model_cap=None)):
        raise InputError("The balance has faults. Correct them, or solve the line again.", *faults)
    need_sheet(book, "simulation", "Simulation")
    places = simulation.buffers(book, balance)
    places = places if given is None else places_between(balance, given)
    is_a_shift = own.demand and own.hours and own.demand <= _MOST_DEMAND
    shift = Shift(math.ceil(own.demand or 0), own.hours or 0) if is_a_shift else None
    units = max(own.units, _SHIFTS * shift.demand if shift else 0)
    now = simulator.run(places, units, own.seed, shift)
    slowest = bottleneck(simulator, places, now, own.seed)
    gains = more_places(simulator, places, now, units, own.seed)
    best_gains = list(islice(gains, simulation.MOST_GAINS))
    rows = simulation.write(book, balance, places, now, slowest, best_gains, shift)
    turn_to(simulation.SHEET, inputs, balance)
    return rows
