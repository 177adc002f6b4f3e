"""The job that simulates the balance on the sheet."""

import math
from collections.abc import Sequence
from dataclasses import replace

from alb_xl.balance.balance import Balance
from alb_xl.balance.check import check
from alb_xl.base.clock import Clock
from alb_xl.base.compiled import even_without_numba
from alb_xl.errors import InputError
from alb_xl.studies.simulation.improving import Buffering, bottleneck
from alb_xl.studies.simulation.paced import simulate_paced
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


def balance_to_run(inputs: Inputs) -> Balance:
    """Return the balance on the sheet. An overload is no fault here: a run shows what it costs."""
    balance = check_and_show(inputs, valid=False).balance
    if not balance.assignment:
        raise InputError("There is no balance yet. Solve the line first.")
    ample = replace(balance, cycle_time=balance.least_cycle_time + 1)
    if faults := check(ample, replace(inputs.rules, model_cap=None)):
        raise InputError("The balance has faults. Correct them, or solve the line again.", *faults)
    return balance


@even_without_numba
def simulate(inputs: Inputs, given: int | Sequence[int] | None = None) -> Rows:
    """Simulate the balance, with these buffers or with those on the sheet."""
    book, balance = inputs.book, balance_to_run(inputs)
    need_sheet(book, "simulation", "Simulation")
    places = simulation.buffers(book, balance)
    places = places if given is None else places_between(balance, given)
    if not inputs.settings.paced:
        rows = _unpaced(inputs, balance, places)
    elif given and any(places):
        raise InputError('A paced line has no buffers. Leave them out, or set "Paced line" to no.')
    else:
        rows = _paced(inputs, balance)
    turn_to(simulation.SHEET, inputs, balance)
    return rows


def _paced(inputs: Inputs, balance: Balance) -> Rows:
    book, settings = inputs.book, inputs.settings
    breakdowns, clock = (
        simulation.breakdowns(book, balance),
        Clock.start(math.inf, book.host.progress),
    )
    now = simulate_paced(balance, settings.drift, breakdowns, settings.units, settings.seed, clock)
    stops = now.stops_the_line or []
    worst = max(range(len(stops)), key=lambda station: (stops[station], now.working[station]))
    simulation.write_gains(book, balance, now, [], "")
    return simulation.write(book, balance, [0] * (len(stops) - 1), now, worst, None)


def _unpaced(inputs: Inputs, balance: Balance, places: list[int]) -> Rows:
    """Run the line as it is, and then spend the time limit on what would improve it."""
    book, settings = inputs.book, inputs.settings
    simulator = Simulator(balance, simulation.breakdowns(book, balance), book.host.progress)
    is_a_shift = settings.demand and settings.hours and settings.demand <= _MOST_DEMAND
    shift = Shift(math.ceil(settings.demand or 0), settings.hours or 0) if is_a_shift else None
    units = max(settings.units, _SHIFTS * shift.demand if shift else 0)
    now = simulator.run(places, units, settings.seed, shift)
    simulator.go_on_within(clock := Clock.start(settings.time_limit, book.host.progress), now)
    slowest = bottleneck(simulator, places, now, settings.seed, clock.share(1 / 4))
    buffering = Buffering(simulator, units, settings.seed, shift)
    gains = list(buffering.gains(places, now, clock))
    rows = simulation.write(book, balance, places, now, slowest, shift)
    return rows + simulation.write_gains(book, balance, now, gains, buffering.why_it_ended)
