"""The PuLP models of a manning: its bound, the best shares for given tasks, and the whole of it."""

import math
from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
import pulp

from alb_xl.base import pulp_runner
from alb_xl.base.clock import Clock
from alb_xl.studies.manning.plan import PRECISION
from alb_xl.studies.manning.shop import Flags, Floats, Shares, Shop

Expression = Any
Pairs = dict[tuple[int, int], Expression]  # by person and task

_SOLVER = "HiGHS"
_MOST_PRICE_ROWS = 10_000
_LEAST_SHARE = 1e-7
_HOURS_FOR_A_MACHINE = 2  # of shifted work, which are as upsetting as a machine that is new
# Shares are no whole numbers. So a model asks for a little less output than a claim is about, and
# the solver's tolerance is a hundredth of that difference.
_TOLERANCE = PRECISION / 100
_SECONDS_FOR_A_LINEAR_MODEL = 5


class PiecePrices(NamedTuple):
    """What a piece of each task is worth, and the most output that these prices allow."""

    of_tasks: Floats
    bound: float


def prices_of(shop: Shop, count: int) -> PiecePrices:
    """Bound the output of so many people, as if each could take on any number of tasks.

    Whatever the prices are, a person earns at most what their best task pays for an hour.
    Tasks at which all have the same pace have one price for their time.
    """
    best = shop.rates.max(axis=0)
    paces, group = np.unique((shop.rates / best).round(12), axis=1, return_inverse=True)
    people, alike = np.unique(paces, axis=0, return_counts=True)
    work, price = np.bincount(group.ravel(), 1 / best), np.ones(paces.shape[1])
    if len(price) > 1 and people.size <= _MOST_PRICE_ROWS:
        problem = pulp.LpProblem("prices")
        hour = [problem.add_variable(f"p_{g}", 0) for g in range(len(price))]
        wage, *extra = (problem.add_variable(f"w_{w}", 0) for w in range(len(people) + 1))
        problem += count * wage + pulp.lpDot(alike.tolist(), extra)
        problem += pulp.lpDot((work / work.sum()).tolist(), hour) == 1
        for person, each in zip(*np.nonzero(people), strict=True):
            problem += wage + extra[person] >= float(people[person, each]) * hour[each]
        if pulp_runner.run(problem, _SOLVER, Clock.start(_SECONDS_FOR_A_LINEAR_MODEL)).has_solution:
            price = np.array([max(0, each.value() or 0) for each in hour])
    of_tasks = price[group.ravel()] / best
    earnings = np.sort((shop.rates * of_tasks).max(axis=1))[-count:]
    return PiecePrices(of_tasks, float(earnings.sum() / of_tasks.sum()))


class _SharesModel:
    """s[w, i]: the share of w's hour on task i. r: the output, as a share of `scale`.

    Pairs that are `held` have at least the smallest share.
    """

    def __init__(self, shop: Shop, allowed: Any, held: Any, scale: float) -> None:
        self.shop, self.scale, self.problem = shop, scale, pulp.LpProblem("manning")
        self.r = self.problem.add_variable("r", 0)
        least = shop.limits.least_share
        self.s: Pairs = {
            (w, i): self.problem.add_variable(f"s_{w}_{i}", float(least * held[w, i]), 1)
            for w, i in np.argwhere(allowed).tolist()
        }
        hours, pieces = defaultdict(list), defaultdict(list)
        for (w, i), share in self.s.items():
            hours[w].append(share)
            pieces[i].append(float(shop.rates[w, i]) / scale * share)
        for of_task in hours.values():
            self.problem += pulp.lpSum(of_task) <= 1
        for task in range(len(shop.rows)):
            self.problem += pulp.lpSum(pieces[task]) >= self.r

    def shares(self) -> Shares:
        hours = np.zeros_like(self.shop.rates)
        for pair, share in self.s.items():
            hours[pair] = share.value() or 0
        hours[hours < _LEAST_SHARE] = 0
        least = self.shop.limits.least_share * (hours > 0)  # kept exactly, whatever the tolerance
        extra, left = (
            np.maximum(hours - least, 0),
            np.maximum(1 - least.sum(axis=1, keepdims=True), 0),
        )
        part = np.minimum(1, left / np.maximum(extra.sum(axis=1, keepdims=True), _LEAST_SHARE))
        return Shares(self.shop, least + extra * part)


def with_best_shares(given: Shares) -> Shares:
    """Return the most output that is possible if nobody takes on another task."""
    if not given.hours.any(axis=0).all():
        return given
    held = given.hours > 0
    model = _SharesModel(given.shop, held, held, float(given.shop.rates.max(axis=0).min()))
    model.problem.setObjective(-model.r)
    verdict = pulp_runner.run(model.problem, _SOLVER, Clock.start(_SECONDS_FOR_A_LINEAR_MODEL))
    return model.shares() if verdict.has_solution else given


def shares_for(shop: Shop, does: Flags) -> Shares:
    """Return the best shares for people who have these tasks."""
    return with_best_shares(Shares(shop, does / np.maximum(does.sum(axis=1, keepdims=True), 1)))


class ManningModel(_SharesModel):
    """y[w, i]: w does task i. f[w, i]: it is their first. k[w, m]: they need machine m.

    Only the pairs that are `open_pairs` are chosen, if those are given.
    """

    def __init__(
        self, shop: Shop, count: int, bound: float, open_pairs: Flags | None = None
    ) -> None:
        self._open = shop.rates > 0 if open_pairs is None else open_pairs
        super().__init__(shop, self._open, np.zeros_like(self._open), bound)
        pairs = np.argwhere(self._open).tolist()
        self._y: Pairs = {(w, i): self._binary(f"y_{w}_{i}") for w, i in pairs}
        self._f: Pairs = {(w, i): self._binary(f"f_{w}_{i}") for w, i in pairs}
        self._k: Pairs = {}
        self.problem += self.r <= 1
        self.problem += pulp.lpSum(self._f.values()) <= count
        for person in range(len(shop.rates)):
            for constraint in self._limit(person):
                self.problem += constraint
        for constraint in self._keep_the_stock():
            self.problem += constraint
        for constraint in self._order_those_alike() if open_pairs is None else ():
            self.problem += constraint

    def _keep_the_stock(self) -> Iterator[Expression]:
        for kind, owned in enumerate(self.shop.stock):
            users = [has for (_, each), has in self._k.items() if each == kind]
            if len(users) > owned:
                yield pulp.lpSum(users) <= owned

    def _binary(self, name: str) -> Expression:
        return self.problem.add_variable(name, cat="Binary")

    def _limit(self, w: int) -> Iterator[Expression]:
        shop, (most_tasks, max_machines, reach, least, _) = self.shop, self.shop.limits
        if not (tasks := np.flatnonzero(self._open[w]).tolist()):
            return
        works = pulp.lpSum(self._f[w, i] for i in tasks)
        yield works <= 1
        yield pulp.lpSum(self.s[w, i] for i in tasks) <= works
        yield pulp.lpSum(self._y[w, i] for i in tasks) <= most_tasks * works
        for i in tasks:
            firsts = (a for a in tasks if 0 <= shop.rows[i] - shop.rows[a] <= reach)
            yield self._y[w, i] <= pulp.lpSum(self._f[w, a] for a in firsts)
            yield self._f[w, i] <= self._y[w, i]
            most = max(least, min(1, self.scale / float(shop.rates[w, i])))
            yield self.s[w, i] <= most * self._y[w, i]
            if least:
                yield self.s[w, i] >= least * self._y[w, i]
        kinds = sorted({kind for i in tasks for kind in shop.kinds[i]})
        for kind in kinds:
            has = self._k[w, kind] = self._binary(f"k_{w}_{kind}")
            on_the_machine = [i for i in tasks if kind in shop.kinds[i]]
            yield pulp.lpSum(self.s[w, i] for i in on_the_machine) <= has
            yield from (self._y[w, i] <= has for i in on_the_machine)
        if len(kinds) > max_machines:
            yield pulp.lpSum(self._k[w, kind] for kind in kinds) <= max_machines

    def _order_those_alike(self) -> Iterator[Expression]:
        groups, end = defaultdict(list), len(self.shop.rows)
        for w, rates in enumerate(self.shop.rates):
            if rates.any():
                way = pulp.lpSum((end - i) * self._f[w, i] for i in np.flatnonzero(rates).tolist())
                groups[rates.tobytes()].append(way)
        for group in groups.values():
            yield from (earlier >= later for earlier, later in pairwise(group))

    def _run(
        self, objective: Expression, clock: Clock, is_a_proof: bool = True
    ) -> tuple[Flags | None, float]:
        self.problem.setObjective(objective)
        verdict = pulp_runner.run(self.problem, _SOLVER, clock, is_a_proof, _TOLERANCE)
        if not verdict.has_solution:
            return None, verdict.bound
        does = np.zeros_like(self._open)
        for pair, y in self._y.items():
            does[pair] = round(y.value() or 0)
        return does, verdict.bound

    def _solve(self, objective: Expression, clock: Clock) -> tuple[Shares | None, float]:
        does, bound = self._run(objective, clock)
        return None if does is None else shares_for(self.shop, does), bound

    def changes(self, had: Flags) -> Expression:
        """Return the count of the pairs that people did not have."""
        return pulp.lpSum(y for pair, y in self._y.items() if not had[pair])

    def require_output(self, output: float) -> None:
        """Ask for this output. Each task then needs so many people, even at the best pace."""
        self.problem += self.r >= output / self.scale
        doers = defaultdict(list)
        for (_, task), y in self._y.items():
            doers[task].append(y)
        needed = np.ceil(output / self.shop.rates.max(axis=0) - PRECISION)
        for task, people in doers.items():
            self.problem += pulp.lpSum(people) >= int(needed[task])

    def fewest_changes(
        self, had: Flags, below: float, clock: Clock, is_a_proof: bool
    ) -> tuple[Flags | None, float]:
        """Look for fewer changes than `below`, and return a bound on them."""
        changes = self.problem.add_variable("changes", 0, min(below - 1, had.size), "Integer")
        self.problem += changes >= self.changes(had)
        does, bound = self._run(1 * changes, clock, is_a_proof)
        return does, min(below, math.ceil(bound - 0.01) if math.isfinite(bound) else max(0, bound))

    def nearest_to(self, hours: Floats, clock: Clock) -> tuple[Shares | None, float]:
        """Minimise the hours that people shift and the machines new to them. Return that cost."""
        had = {(w, kind) for w, i in np.argwhere(hours).tolist() for kind in self.shop.kinds[i]}
        costs = [_HOURS_FOR_A_MACHINE * has for pair, has in self._k.items() if pair not in had]
        for (w, i), share in self.s.items():
            shift = self.problem.add_variable(f"d_{w}_{i}", 0)
            self.problem += shift >= share - float(hours[w, i])
            self.problem += shift >= float(hours[w, i]) - share
            costs.append(shift)
        does, _ = self._run(pulp.lpSum(costs), clock, is_a_proof=False)
        return (None, math.inf) if does is None else (self.shares(), pulp.lpSum(costs).value())

    def fewest_people(self, clock: Clock) -> Shares | None:
        """Minimise the operators, then the machines, and then the shared tasks."""
        people, tasks = self.shop.rates.shape
        weight = (tasks + 1) * (1 + self.shop.limits.max_machines * people)
        return self._solve(
            weight * pulp.lpSum(self._f.values()) + self._machines_and_sharing(), clock
        )[0]

    def most_output(self, least: float, clock: Clock) -> tuple[Shares | None, float]:
        """Look for this output or more, and return a bound: 0 if there is no such plan."""
        self.problem += self.r >= least / self.scale
        found, bound = self._solve(-self.r, clock)
        return found, min(1, max(0, -bound)) * self.scale

    def _machines_and_sharing(self) -> Expression:
        people, tasks = self.shop.rates.shape
        shared = [self._binary(f"h_{i}") for i in range(tasks)]
        for i, is_shared in enumerate(shared):
            doers = pulp.lpSum(self._y.get((w, i), 0) for w in range(people))
            self.problem += doers <= 1 + people * is_shared
        return (tasks + 1) * pulp.lpSum(self._k.values()) + pulp.lpSum(shared)

    def fewest_machines(self, output: float, clock: Clock) -> tuple[Shares | None, float]:
        """Minimise the machines and then the shared tasks, and return a bound on the machines."""
        self.problem += self.r >= output / self.scale
        found, bound = self._solve(self._machines_and_sharing(), clock)
        return found, (bound + 0.01) // (len(self.shop.rows) + 1) if math.isfinite(bound) else 0
