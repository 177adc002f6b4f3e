"""On a mixed line, even loads are those that also differ least from unit to unit.

Both are one figure: the square of a station's time, averaged over all units and summed over the
stations. That is the square of its load, and its variance between units.
"""

import math

import numpy as np

from alb_xl.model.line import Line, option_of, time_of
from alb_xl.solve.engines.heuristics.exchanges import Swings
from alb_xl.solve.station.instance import Instance
from alb_xl.solve.station.solution import Solution


def swings_of(line: Line, instance: Instance) -> Swings:
    """Return a row for each task. The squares of a station's summed rows add up to its figure."""
    place = {name: number for number, name in enumerate(["", *line.options])}
    swings = np.zeros((len(instance.members), len(line.model_shares), len(place)))
    for number, tasks in enumerate(instance.members):
        for task in tasks:
            rate = float(line.options.get(option_of(task), 1))
            for model, (name, share) in enumerate(line.model_shares.items()):
                time = math.sqrt(share) * float(time_of(line, task, name, whole=True))
                swings[number, model, 0] += rate * time
                swings[number, model, place[option_of(task)]] += math.sqrt(rate * (1 - rate)) * time
    return swings.reshape(len(swings), -1)


def unsteadiness(swings: Swings, solution: Solution) -> float:
    """Return the figure of a solution, to ten digits."""
    squares = (np.square(swings[tasks].sum(axis=0)).sum() for tasks in solution.tasks_by_station())
    total = sum(square / crew for square, crew in zip(squares, solution.crews, strict=True))
    return float(f"{total:.10g}")
