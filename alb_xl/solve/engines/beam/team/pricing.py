"""Pricing each free person's time, for the bound on the cycle that a node's rest needs."""

import math

from alb_xl.solve.engines.beam.team.tables import Level, TeamPass, TeamWorkspace

ROUNDS, FIRST_ROUNDS = 6, 200  # of the prices, at a node and at the root

ROUNDING = 1e-9


def set_prices(
    given: TeamPass,
    level: Level,
    space: TeamWorkspace,
    node: int,
    count: int,
    people: int,
    left: int,
    rounds: int,
) -> float:
    """Raise the prices of those who are asked too much of, and return the best bound on the way."""
    for index in range(people):
        space.trial[space.free[index]] = level.prices[node, space.free[index]]
    best, step = -1.0, 0.3 if rounds > ROUNDS else 0.12
    for _ in range(rounds):
        supply, lowest = float(left), math.inf
        for index in range(people):
            lowest = min(lowest, space.trial[space.free[index]])
        for index in range(people):
            person = space.free[index]
            price = space.trial[person] / lowest if left == people else space.trial[person]
            space.trial[person], space.loads[person] = max(1.0, price), 0.0
            supply += space.trial[person] - 1
        bound = _share_out(given, space, count, people) / supply
        if bound > best:
            best = bound
            for index in range(people):
                level.prices[node, space.free[index]] = space.trial[space.free[index]]
        if not 0 < bound <= 1 + ROUNDING:
            break
        for index in range(people):
            person = space.free[index]
            space.trial[person] *= 1 + step * min(2.0, space.loads[person] / bound - 1)
        step *= 0.98 if rounds > ROUNDS else 0.8
    for index in range(people):
        space.trial[space.free[index]] = level.prices[node, space.free[index]]
    _share_out(given, space, count, people)
    return best


def _share_out(given: TeamPass, space: TeamWorkspace, count: int, people: int) -> float:
    """Give each task to its cheapest person at the trial prices, and return what all cost."""
    total = 0.0
    for place in range(count):
        task, first, second, who = space.rest[place], math.inf, math.inf, space.free[0]
        for index in range(people):
            person = space.free[index]
            cost = given.shares[task, person] * space.trial[person]
            second = min(second, max(first, cost))
            who = person if cost < first else who
            first = min(first, cost)
        space.first[task], space.second[task], space.cheapest[task] = first, second, who
        space.loads[who] += given.shares[task, who]
        total += first
    return total
