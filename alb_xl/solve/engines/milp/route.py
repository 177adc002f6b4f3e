"""The part of the model that keeps the precedence, along a straight line or a U."""

from collections.abc import Iterator

import pulp

from alb_xl.solve.engines.milp.digits import Expression
from alb_xl.solve.engines.milp.variables import Variables

# Up to this many terms per pair, precedence is stated station by station, which is tighter.
_NARROW_OVERLAP = 6


def keep_precedence(variables: Variables) -> Iterator[Expression]:
    """Yield the rows that keep each task from coming before its predecessors."""
    if variables.instance.legs == 1:
        return _on_a_straight_line(variables)
    return _on_a_u(variables)


def _on_a_straight_line(variables: Variables) -> Iterator[Expression]:
    """Keep each task off any later station than one that must follow it."""
    for before, after in variables.instance.graph.pairs:
        early, late = variables.x[before], variables.x[after]
        overlap = range(min(late), max(early))
        if len(overlap) > _NARROW_OVERLAP:
            yield _station_number(early) <= _station_number(late)
            continue
        for station in overlap:
            yield _placed_by(late, station) <= _placed_by(early, station)


def _on_a_u(variables: Variables) -> Iterator[Expression]:
    """A task's place is j on the entry leg, and 2m + 1 − j on the exit leg.

    b[i][j]: task i is on the exit leg of station j.
    """
    turn, places, returns = 2 * variables.stations[-1] + 1, [], []
    for task, x in enumerate(variables.x):
        back = {j: variables.binary(f"b_{task + 1}_{j}") for j in x}
        yield from (back[j] <= x[j] for j in x)
        places.append(_station_number(x) + pulp.lpSum((turn - 2 * j) * back[j] for j in x))
        returns.append(pulp.lpSum(back.values()))
    for before, after in variables.instance.graph.pairs:
        yield places[before] <= places[after]
        yield returns[before] <= returns[after]


def _station_number(x: dict[int, Expression]) -> Expression:
    return pulp.lpSum(station * chosen for station, chosen in x.items())


def _placed_by(x: dict[int, Expression], last: int) -> Expression:
    return pulp.lpSum(chosen for station, chosen in x.items() if station <= last)
