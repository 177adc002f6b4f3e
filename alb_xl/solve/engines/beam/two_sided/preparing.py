"""An instance at one size and cycle, as the arrays of the two-sided search and its first node."""

import math

import numpy as np

from alb_xl.solve.engines.beam.two_sided import tables
from alb_xl.solve.engines.beam.two_sided.tables import Nodes, PricedTeam, SidedPass, Spread, Today
from alb_xl.solve.engines.search.tables import BITS, FULL_WORD, NONE
from alb_xl.solve.engines.team_prices import prices_of
from alb_xl.solve.station.instance import Instance
from alb_xl.solve.station.limits import ENDLESS
from alb_xl.solve.station.solution import ceil_div
from alb_xl.solve.station.tables import LineTables, array_of, empty_loads, tables_of, twins_of
from alb_xl.solve.station.timing import LEFT, RIGHT

WHOLE_CYCLE = 2**24  # in units of rank


def is_numbered(instance: Instance) -> bool:
    """Say whether it matters which number a station has, or which of today's it is."""
    return instance.has_windows or instance.limits_moves or instance.needs_matching


def pass_of(instance: Instance, size: int, cycle: int, backwards: bool) -> tuple[SidedPass, Nodes]:
    """Return the tables, with no ranking and no tails yet, and the node that has done nothing."""
    assert instance.timing
    tasks = range(len(instance.times))[:: -1 if backwards else 1]
    fewest, most, operators = instance.timing.limits(size)
    last_today = _last_of_today(instance, most)
    line = tables_of(instance, max(most, last_today), backwards)
    columns = tables.WORDS + ceil_div(len(tasks), BITS)
    people = _people(instance, line, operators, cycle, columns)
    if instance.team:
        columns += tables.TEAM_WORDS + ceil_div(people.size, BITS)
    spread = Spread(0, 0, 0)
    if instance.most_spread is not None:
        most_spread = instance.most_spread + instance.tolerance
        spread = Spread(columns, most_spread, instance.timing.needed_operators)
        columns += tables.LEVEL_COLUMNS
    today = _today(instance, columns, last_today)
    if today.at:
        columns += tables.TODAY_COLUMNS
    given = SidedPass(
        line=line,
        today=today,
        spread=spread,
        people=people,
        cycle=cycle,
        fewest_stations=fewest,
        most_stations=most,
        most_operators=operators,
        empty_crew=int(bool(instance.timing.station_range)),
        last_release=_last_release(instance),
        numbered=int(is_numbered(instance) or instance.has_totals or bool(people.at or spread.at)),
        has_loads=int(bool(len(line.caps) or instance.kind_limits)),
        most_counts=array_of([_limit(each.total) for each in instance.kind_limits]),
        idle_price=WHOLE_CYCLE / cycle,
        empty_price=0.0,
        move_price=0,
        times=array_of([instance.times[task] for task in tasks]),
        sides=array_of([instance.timing.sides[task] for task in tasks]),
        tail=array_of([max(0, most - instance.last[task]) * cycle for task in tasks]),
        by_tail=array_of([0] * len(tasks)),
        merit=array_of([]),
        keys=np.random.default_rng(0).integers(0, FULL_WORD, len(tasks)),
    )
    return given, _root(given, columns)


def _limit(most: int | None) -> int:
    return ENDLESS if most is None else most


def _last_release(instance: Instance) -> int:
    """Return the last station that a fixed or a staying task may need, after empty ones."""
    if instance.renumbers:
        return 1
    homes = instance.stations_today if instance.limits_moves else 0
    return max([homes, *instance.first, *map(max, instance.places.values())])


def _last_of_today(instance: Instance, stations: int) -> int:
    """With renumbering, return the last of today's stations that is of use, and else 0."""
    if not instance.needs_matching:
        return 0
    last = max([instance.stations_today, *map(min, filter(None, instance.bound_to.values()))])
    for allowed in instance.bound_to.values():
        last = max([last, *sorted(s for s in allowed if s > instance.stations_today)[:stations]])
    return last


def _today(instance: Instance, at: int, last: int) -> Today:
    costs = [cost for each in instance.move_costs for cost in each]
    return Today(
        at if instance.limits_moves or last else 0,
        last,
        _limit(instance.max_moves),
        _limit(instance.max_move_cost),
        max(1.0, sum(costs) / len(costs)) if instance.limits_moves and costs else math.inf,
    )


def _people(
    instance: Instance, line: LineTables, operators: int, cycle: int, at: int
) -> PricedTeam:
    """Price the team so that an average person's cycle is a whole one, and round for the bound."""
    if not instance.team:
        return PricedTeam(0, 1, array_of([]), np.zeros(0), array_of([]), 0)
    count = len(instance.team)
    prices = prices_of(instance.team, operators)
    dearest = np.sort(prices)[::-1][:operators]
    prices, supply = prices * WHOLE_CYCLE / cycle / dearest.mean(), WHOLE_CYCLE * len(dearest)
    times = np.minimum(line.times[::2], line.times[1::2])
    costs = np.where(times <= cycle, times * prices[:, None], supply + WHOLE_CYCLE)
    worth = costs.min(axis=0).astype(np.int64)
    return PricedTeam(
        at, count, twins_of(line, count), prices, worth, supply + 1 - int(worth.sum())
    )


def _root(given: SidedPass, columns: int) -> Nodes:
    root, work = np.zeros((1, columns), np.int64), int(given.times.sum())
    root[0, tables.FREE : tables.FREE + 2] = given.cycle
    root[0, tables.REST], root[0, tables.RUNNING] = work, NONE
    for side, only in enumerate((LEFT, RIGHT)):
        root[0, tables.NEEDED + side] = given.times[given.sides == only].sum()
    if given.today.at:
        root[0, given.today.at + tables.FRONT] = 1
    if at := given.spread.at:  # some side has at least the mean load, and some at most
        root[0, at + tables.HIGHEST] = ceil_div(work, max(1, given.most_operators))
        root[0, at + tables.LOWEST] = given.cycle if given.people.at else work // given.spread.sides
    return Nodes(root, empty_loads(given.line, 1))
