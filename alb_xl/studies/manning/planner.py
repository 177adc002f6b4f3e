"""From a line and its people to a checked manning: the most output, or the least for an output."""

import math
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import count as numbers
from itertools import islice
from typing import Any, NamedTuple

import numpy as np

from alb_xl.base.clock import Clock
from alb_xl.base.compiled import even_without_numba
from alb_xl.base.quantities import counted, per_hour, show, show_down, show_output
from alb_xl.errors import Fault, InputError, NoBalanceError
from alb_xl.model.line import Line, work_of
from alb_xl.model.operators import MOST_PEOPLE, Operator
from alb_xl.model.rules.machines import machines_of
from alb_xl.model.skills import notes_on_team, refuse_team, refuse_uncovered_tasks
from alb_xl.model.task import cell_of
from alb_xl.model.task_checks import suggestion
from alb_xl.studies.manning import advice
from alb_xl.studies.manning.changing import Changes, FewestChanges
from alb_xl.studies.manning.notes import against, on_rules
from alb_xl.studies.manning.plan import SAME_OUTPUT, Manning, OperatorLimits, breaches
from alb_xl.studies.manning.searching import PlanSearch, fewest_operators
from alb_xl.studies.manning.shop import Floats, Shares, Shop

_WAY_OUT = "Allow more tasks or machines for each operator, or a longer reach, or add people."


class Wanted(NamedTuple):
    """What a manning is to reach, and what it starts from."""

    operators: int | None = None
    output: float | None = None
    today: Mapping[str, Collection[str]] | None = None  # each person's tasks
    most_changes: int | None = None


class Planner:
    """Plans one line, afresh or from a standing plan. `best` is then the answer, in numbers."""

    def __init__(
        self, line: Line, team: Sequence[Operator] | None, limits: OperatorLimits, wanted: Wanted
    ) -> None:
        _refuse(line, team, wanted, limits)
        self._line, self._team, self._limits, self._wanted = line, team, limits, wanted
        self._people = team or _people_without_names(line, wanted)
        self.shop = Shop.of(line, self._people, limits)
        self.count = wanted.operators or len(self._people)
        self.changes, self.best = None, Shares(self.shop, np.zeros_like(self.shop.rates))
        self._gains: Mapping[str, float] = {}
        if (today := wanted.today) is not None:
            had = self.hours_of({name: dict.fromkeys(tasks, 1) for name, tasks in today.items()})
            self.changes = Changes(self.shop, self.count, had > 0)

    def hours_of(self, shares: Mapping[str, Mapping[str, float]]) -> Floats:
        """Return shares by name and task id as a table by number, for those who are here."""
        ids = [self._line.tasks[row].id for row in self.shop.rows]
        theirs = (shares.get(person.name, {}) for person in self._people)
        return np.array([[own.get(task, 0.0) for task in ids] for own in theirs], float)

    @even_without_numba
    def plan(self, clock: Clock) -> Manning:
        """Return the manning. If it misses its output, raise an error that carries it."""
        clock.follow(lambda: "Sharing out the work.")
        if not (output := self._wanted.output):
            return self.most_output(clock)
        found, is_short = self._reaching(output, clock)
        if found:
            return found
        proof, most = "exists" if is_short else "was found in time", self._wanted.most_changes
        words = f"No manning {proof} in which {counted(self.count, 'operator')} make "
        words += f"{show(output)} an hour" + (
            "" if most is None else f" with {counted(most, 'change')}"
        )
        best = self.most_output(clock.share(0.75))
        self._gains = advice.gains(best, self.best, output, clock)
        best = against(best, output, self._gains)
        if not best.missed:  # the search for the most output has reached it after all
            return replace(best, bound=0 if self.changes else 1, least_changes=0)
        ways = best.notes[0]
        reach = f" They cannot pass {show_down(best.bound)}." if best.bound < output else ""
        error = NoBalanceError(
            f"{words}.{reach} The best plan makes {show_output(best.output_per_hour)}. {ways}"
        )
        error.best = best
        raise error

    def _reaching(self, output: float, clock: Clock) -> tuple[Manning | None, bool]:
        """Return the manning for an output, or else whether it is proven that there is none."""
        if not (changes := self.changes):
            search, bound = fewest_operators(self.shop, output, not self._team, clock.share(0.6))
            if not (search.is_enough and search.best):
                return None, search.is_short
            with clock.interruptible():
                search.save_machines(clock)
            found = self._answer(search.best, bound=bound, target=output)
            return replace(
                found, fewest_machines_proven=search.best.machines <= search.least_machines
            ), False
        search = PlanSearch(self.shop, self.count, output)
        fewest = FewestChanges(changes, output)
        with clock.interruptible():
            if not changes.is_small:
                search.anneal(clock.share(0.2))
            if search.is_enough:
                fewest = FewestChanges(changes, output, search.best)
            elif not search.is_short:  # most of the time is kept for the best plan
                fewest.work(clock.share(0.7 if changes.is_small else 0.3))
            if fewest.best and fewest.is_open:
                fewest.work(clock.share(0.95))
        most = math.inf if self._wanted.most_changes is None else self._wanted.most_changes
        if not fewest.best or changes.of(fewest.best) > most:
            return None, search.is_short or fewest.bound > most or fewest.bound == math.inf
        best, bound = (
            changes.leanest(fewest.best, output, clock.share(1, at_most=1)),
            int(fewest.bound),
        )
        return self._answer(best, bound=bound, least_changes=bound, target=output), False

    def most_output(self, clock: Clock) -> Manning:
        """Return the manning with the most output, whatever was asked for."""
        changes, most = self.changes, self._wanted.most_changes
        search = PlanSearch(self.shop, self.count)
        with clock.interruptible():
            if changes and most is not None and search.bound:
                search.best, search.bound = changes.most_output(
                    most, search.bound, clock.share(0.7)
                )
            else:
                search.raise_the_output(clock.share(0.5 if changes else 0.95))
        if not search.best:
            found = "exists" if search.is_short else "was found in time"
            limit = "" if most is None or not changes else f" with {counted(most, 'change')}"
            raise NoBalanceError(
                f"No manning {found} in which {counted(search.count, 'operator')} cover all "
                f"{len(self.shop.rows)} tasks{limit}. {_WAY_OUT}"
            )
        bound = max(search.bound, search.output)
        if changes:
            fewest = FewestChanges(changes, search.output * (1 - SAME_OUTPUT), search.best)
            with clock.interruptible():
                fewest.work(clock.share(0.85))
            best = changes.leanest(
                fewest.best or search.best, search.output, clock.share(1, at_most=1)
            )
            return self._answer(best, bound=bound, least_changes=int(fewest.bound))
        with clock.interruptible():
            search.save_machines(clock)
        is_least = search.best.machines <= search.least_machines
        return replace(self._answer(search.best, bound=bound), fewest_machines_proven=is_least)

    def _answer(self, best: Shares, **facts: Any) -> Manning:
        self.best = best
        return self._checked(best, **facts)

    def other_manning(self, plan: Shares, heading: str) -> Manning:
        """Return a manning that claims nothing but what its heading says."""
        manning = self._checked(plan, bound=math.inf, heading=heading)
        return against(manning, self._wanted.output, self._gains)

    @cached_property
    def _notes(self) -> list[str]:
        line, team = self._line, self._team or ()
        training = advice.on_training(line, team, self.shop)
        return [*notes_on_team(line, team), *training, *on_rules(line)]

    def _checked(self, plan: Shares, **facts: Any) -> Manning:
        line, team = self._line, self._team
        keeps_names = bool(team or self.changes)
        shares = _by_name(line, plan, self._people if keeps_names else None)
        notes = list(self._notes)
        if team and (spare := [person.name for person in team if person.name not in shares]):
            notes.insert(0, f"Present, and not needed for this output: {', '.join(spare)}.")
        facts |= {"notes": notes, "is_of_a_team": bool(team), "today": self._wanted.today}
        manning = Manning(line, self._people, self._limits, shares, **facts)
        if faults := list(breaches(manning)):
            raise AssertionError(f"A manning failed the independent check: {faults[0]}")
        return manning


def _people_without_names(line: Line, wanted: Wanted) -> list[Operator]:
    """Return those of the standing plan, and as many more as are given or could be of use."""
    known = list(wanted.today or ())
    count = wanted.operators or (_ample(line, wanted.output) if wanted.output else len(known))
    more = (name for name in map(str, numbers(1)) if name not in known)
    return [Operator(name) for name in [*known, *islice(more, max(0, count - len(known)))]]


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


def _refuse(
    line: Line,
    team: Sequence[Operator] | None,
    wanted: Wanted,
    limits: OperatorLimits,
) -> None:
    operators, output = wanted.operators, wanted.output
    if not (team or operators or output or wanted.today):
        raise InputError("Manning needs a number of operators, a team or an output. Give one.")
    if operators and output and wanted.today is None:
        raise InputError("Give a number of operators or an output to reach, not both.")
    if not work_of(line, line.tasks):
        raise InputError("Every task takes no time, so there is nothing to man. Enter the times.")
    if team and operators and operators > len(team):
        raise InputError(f"The team has {len(team)} present, not {operators}. Ask for fewer.")
    refuse_team(line, team or ())
    if team:
        refuse_uncovered_tasks(line, team)
    _refuse_unknown_tasks(line, wanted)
    machines = machines_of(line)
    for task in line.tasks:
        if lacking := [kind for kind in machines.get(task.id, ()) if limits.owned(kind) < 1]:
            problem = f'task "{task.id}" needs a {lacking[0]}, and "Machines owned" has none.'
            raise NoBalanceError(Fault(f"{problem} Correct one of them.", cell_of(task, "machine")))
        if (kinds := len(machines.get(task.id, ()))) > limits.max_machines:
            problem = f'task "{task.id}" alone needs {kinds} kinds of machine, and an operator may'
            way_out = f"have {limits.max_machines}. Split the task, or raise the limit."
            raise NoBalanceError(Fault(f"{problem} {way_out}", cell_of(task, "machine")))


def _refuse_unknown_tasks(line: Line, wanted: Wanted) -> None:
    ids = {task.id for task in line.tasks}
    if wanted.most_changes is not None and wanted.today is None:
        raise InputError("A limit on changes needs a standing plan. Give one, or clear the limit.")
    for name, tasks in (wanted.today or {}).items():
        for task in sorted({*tasks} - ids):
            way_out = suggestion(task, ids)
            raise InputError(f'Today "{name}" has "{task}", which is no task. {way_out}')
