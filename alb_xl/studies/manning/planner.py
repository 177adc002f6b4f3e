"""From a line and its people to a checked manning: the most output, or the fewest operators."""

import math
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from itertools import count as numbers
from itertools import islice

from alb_xl.base.clock import Clock
from alb_xl.base.compiled import Kernel, even_without_numba
from alb_xl.base.quantities import counted, per_hour, show, show_down
from alb_xl.base.threads import cores
from alb_xl.errors import Fault, InputError, NoBalanceError
from alb_xl.model.line import Line, cell_of, work_of
from alb_xl.model.operators import MOST_PEOPLE, Operator
from alb_xl.model.rules.machines import machines_of
from alb_xl.model.skills import notes_on_team, refuse_team, refuse_uncovered_tasks
from alb_xl.studies.manning import annealing
from alb_xl.studies.manning.models import ManningModel, prices_of, with_best_shares
from alb_xl.studies.manning.plan import PRECISION, SAME_OUTPUT, Manning, OperatorLimits, breaches
from alb_xl.studies.manning.shop import Shares, Shop

# In people times tasks. A tiny line goes to the model first, and a large one never.
_TINY, _WORTH_A_MODEL = 40, 400
_RUNS_FOR_MACHINES = 24
_WAY_OUT = "Allow more tasks or machines for each operator, or a longer reach, or add people."


class _PlanSearch:
    """The best plan for at most `count` operators. More output than `enough` is of no use."""

    def __init__(self, shop: Shop, count: int, enough: float = math.inf) -> None:
        self.shop, self.count, self.enough = shop, count, enough
        self._prices, self.bound = prices_of(shop, count)
        if count * shop.limits.most_tasks < len(shop.rows):
            self.bound = 0
        self.best: Shares | None = None
        self.least_machines = 0.0
        self._runs = numbers()

    @property
    def output(self) -> float:
        return self.best.output if self.best else 0

    @property
    def is_enough(self) -> bool:
        return self.output * (1 + SAME_OUTPUT) >= self.enough

    @property
    def is_short(self) -> bool:
        """Whether it is proven that there is no plan, or none with enough."""
        return not self.bound or self.bound * (1 + SAME_OUTPUT) < self.enough < math.inf

    @property
    def is_open(self) -> bool:
        has_more = self.output * (1 + 3 * PRECISION) < self.bound
        return has_more and not (self.is_enough or self.is_short)

    def _offer(self, found: Shares | None) -> None:
        if found and found.beats(self.best, self.enough):
            self.best = found

    def anneal(self, clock: Clock, rounds: int = 10**6, to_the_end: bool = False) -> None:
        """Anneal while the output is open, or `to_the_end` of the rounds."""

        def goes_on() -> bool:
            return to_the_end or self.is_open

        def run(number: int) -> Shares:
            aim = min(self.enough, self.output * 1.003 or math.inf, self.bound)
            start, saves = self.best if number % 3 else None, not self.is_open
            found = annealing.run(
                self.shop, self.count, self._prices, aim, start, saves, number, clock
            )
            return with_best_shares(found) if found.output > 0.9 * min(aim, self.output) else found

        if goes_on() and not Kernel.failure:
            annealing.KERNEL.load(clock)
        with ThreadPoolExecutor(cores()) as pool:
            for _ in range(rounds):
                if not (goes_on() and clock.running()):
                    return
                for found in list(pool.map(run, islice(self._runs, cores()))):
                    self._offer(found)

    def _by_model(self, clock: Clock) -> None:
        if self.is_open and clock.running():
            least = self.output * (1 + 2 * PRECISION) or self.bound / 10**4
            least = least if self.enough == math.inf else self.enough * (1 - PRECISION)
            model = ManningModel(self.shop, self.count, min(self.bound, self.enough))
            found, bound = model.most_output(least, clock)
            self._offer(found)
            if self.enough == math.inf or not bound:
                self.bound = max(bound, self.output)

    def raise_the_output(self, clock: Clock) -> None:
        size = self.shop.rates.size
        if size <= _TINY:
            self._by_model(clock.share(1 / 2))
        if size <= _WORTH_A_MODEL:
            self.anneal(clock.share(1 / 4), rounds=12)
            self._by_model(clock.share(1 / 2))
        self.anneal(clock)

    def save_machines(self, clock: Clock) -> None:
        """Among plans with this output: the fewest machines, and then the fewest shared tasks."""
        self.enough = min(self.enough, self.output)
        if self.shop.rates.size > _TINY:
            self.anneal(clock.share(1 / 2), _RUNS_FOR_MACHINES // min(cores(), 8), to_the_end=True)
        if self.shop.rates.size <= _WORTH_A_MODEL and clock.running():
            output = self.enough * (1 - PRECISION)
            found, self.least_machines = ManningModel(
                self.shop, self.count, output
            ).fewest_machines(output, clock)
            self._offer(found)


@even_without_numba
def plan(
    line: Line,
    team: Sequence[Operator] | None,
    operators: int | None,
    output: float | None,
    limits: OperatorLimits,
    clock: Clock,
) -> Manning:
    """Plan the most output of a team or of so many operators, or the fewest for an output."""
    _refuse(line, team, operators, output, limits)
    people = team or [
        Operator(str(n)) for n in range(1, 1 + (operators or _ample(line, output or 0)))
    ]
    shop = Shop.of(line, people, limits)
    clock.follow(lambda: "Sharing out the work.")
    if output:
        attempt, bound = _fewest_operators(shop, output, not team, clock.share(0.7))
    else:
        attempt = _PlanSearch(shop, operators or len(people))
        with clock.interruptible():
            attempt.raise_the_output(clock.share(0.95))
        bound = max(attempt.bound, attempt.output)
    if not attempt.best:
        found = "exists" if attempt.is_short else "was found in time"
        raise NoBalanceError(
            f"No manning {found} in which {counted(attempt.count, 'operator')} cover all "
            f"{len(shop.rows)} tasks. {_WAY_OUT}"
        )
    with clock.interruptible():
        attempt.save_machines(clock)
    best, notes = attempt.best, list(notes_on_team(line, team or ()))
    shares = _by_name(line, best, team)
    if team and (spare := [person.name for person in team if person.name not in shares]):
        notes.append(f"Present, and not needed for this output: {', '.join(spare)}.")
    is_least = best.machines <= attempt.least_machines
    notes += _on_rules(line)
    manning = Manning(line, people, limits, shares, bound, output, is_least, notes, bool(team))
    if faults := list(breaches(manning)):
        raise AssertionError(f"A manning failed the independent check: {faults[0]}")
    return manning


def _by_name(
    line: Line, best: Shares, team: Sequence[Operator] | None
) -> dict[str, dict[str, float]]:
    """List the people along the line. Those with no name are numbered in that order."""
    rows, hours = best.shop.rows, best.hours
    working = [person for person, shares in enumerate(hours) if shares.any()]
    working.sort(key=lambda person: hours[person].nonzero()[0].tolist())
    return {
        team[person].name if team else str(number): {
            line.tasks[rows[task]].id: float(hours[person, task])
            for task in hours[person].nonzero()[0]
        }
        for number, person in enumerate(working, 1)
    }


def _ample(line: Line, output: float) -> int:
    """Return the operators that it takes if nobody has two tasks, or the most that may be."""
    rates = (per_hour(time, line.unit) for time in line.exact_times.values() if time)
    return min(MOST_PEOPLE, sum(max(1, math.ceil(output / rate)) for rate in rates))


def _fewest_operators(
    shop: Shop, output: float, are_alike: bool, clock: Clock
) -> tuple[_PlanSearch, float]:
    # Whoever covers all tasks makes this much, and a solver cannot count with far less.
    aim = max(output, shop.rates[shop.rates > 0].min() / len(shop.rows) / 2)

    @cache
    def attempt(count: int) -> _PlanSearch:
        rates = shop.rates[:count] if are_alike else shop.rates
        return _PlanSearch(Shop(shop.rows, rates, shop.kinds, shop.limits), count, aim)

    most = len(shop.rates)
    least = 1 + bisect_left(range(1, most + 1), True, key=lambda n: not attempt(n).is_short)
    count, stride = least, 1
    with clock.interruptible():
        while count < most and not attempt(count).is_enough:
            attempt(count).raise_the_output(clock.share(1 / 4))
            if not attempt(count).is_enough:
                count, stride = min(most, count + stride), 2 * stride
        attempt(count := min(count, most)).raise_the_output(clock)
        while count > least and attempt(count).is_enough and clock.running():
            attempt(count - 1).raise_the_output(clock)
            if not attempt(count - 1).is_enough:
                break
            count -= 1
    if not (found := attempt(min(count, most))).is_enough:
        proof = "exists" if found.is_short else "was found in time"
        reach = f" They cannot pass {show_down(found.bound)}." if 0 < found.bound < output else ""
        raise NoBalanceError(
            f"No manning {proof} in which {counted(most, 'operator')} make {show(output)} an hour."
            f"{reach} Lower the output. Or: {_WAY_OUT[0].lower()}{_WAY_OUT[1:]}"
        )
    return found, count if count > least and attempt(count - 1).is_short else least


def _refuse(
    line: Line,
    team: Sequence[Operator] | None,
    operators: int | None,
    output: float | None,
    limits: OperatorLimits,
) -> None:
    if not (team or operators or output):
        raise InputError("Manning needs a number of operators, a team or an output. Give one.")
    if operators and output:
        raise InputError("Give a number of operators or an output to reach, not both.")
    if not work_of(line, line.tasks):
        raise InputError("Every task takes no time, so there is nothing to man. Enter the times.")
    if team and operators and operators > len(team):
        raise InputError(f"The team has {len(team)} present, not {operators}. Ask for fewer.")
    refuse_team(line, team or ())
    if team:
        refuse_uncovered_tasks(line, team)
    machines = machines_of(line)
    for task in line.tasks:
        if (kinds := len(machines.get(task.id, ()))) > limits.max_machines:
            problem = f'task "{task.id}" alone needs {kinds} kinds of machine, and an operator may'
            way_out = f"have {limits.max_machines}. Split the task, or raise the limit."
            raise NoBalanceError(Fault(f"{problem} {way_out}", cell_of(task, "machine")))


def _on_rules(line: Line) -> Iterator[str]:
    if any(
        t.fixed_station or t.allowed_stations or t.together or t.apart or t.zone for t in line.tasks
    ):
        yield "Manning has no stations, so fixed stations, Together, Apart and zones do not apply."
