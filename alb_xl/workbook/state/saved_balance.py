"""What the workbook remembers of a balance, so that it can be recognised and brought back."""

import hashlib
import json
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from alb_xl.balance.balance import Balance
from alb_xl.balance.check import check
from alb_xl.balance.floor import on_the_floor
from alb_xl.balance.layouts import BALANCES, Placement, as_it_stands
from alb_xl.balance.result import Result
from alb_xl.base.quantities import counted, exact
from alb_xl.errors import Fault
from alb_xl.model.line import option_of, rate_of
from alb_xl.model.operators import Operator
from alb_xl.model.rules import COLUMNS, refuse_faults
from alb_xl.model.rules.limits import amount_of
from alb_xl.model.settings import SETTINGS, Changes, Settings
from alb_xl.model.task import SIDES, Task
from alb_xl.model.task_checks import MOST_TASKS
from alb_xl.workbook.book import Book
from alb_xl.workbook.inputs.inputs import Inputs
from alb_xl.workbook.inputs.placing import Placing, on_the_sheet
from alb_xl.workbook.state.derived import fingerprint_of, option_facts, setup_facts, walking_facts

OPTIMAL, NOT_PROVEN = "Optimal", "Not proven"
NOT_SOLVED = "Not solved yet. Enter the tasks and the question, and click Solve."
_LONGEST_TIMING, _MOST_ORIGINS = 20_000, 1000  # the record must fit in a cell


class SavedBalance(NamedTuple):
    """`message` holds only for the tasks, stations and settings that `digest` was made from."""

    digest: str
    message: str
    cycle_time: str
    crews: str  # one hexadecimal digit per station
    settings: Changes
    timing: str = ""  # on two sides: each task's side and start, in the order of the ids
    remarks: Sequence[str] = ()  # they too hold only for the digest
    names: Sequence[str] = ()  # of the stations, in the order of the line
    origins: Sequence[int | None] = ()
    status: str = ""
    people: Sequence[str] = ()  # with a team: the name at each station, or at each side
    # Since format 4:
    mix: Mapping[str, float] | None = None
    present: Sequence[str] = ()
    absent: Sequence[str] = ()
    moves: int | None = None  # from today's stations, if there were any
    tasks: str = ""  # a fingerprint of their times and predecessors
    order: str = ""  # with set-ups: each task's turn at its station, in the order of the ids

    def turns(self, ids: Iterable[str]) -> dict[str, float]:
        """Return the turn of each of these tasks."""
        return dict(zip(sorted(ids), map(float, self.order.split()), strict=False))

    def placing(self, ids: Iterable[str]) -> Placing:
        """Return the sides and the starts of these tasks."""
        timing = dict(zip(sorted(ids), self.timing.split(), strict=False))
        sides = {name: SIDES[each[0] == "r"] for name, each in timing.items()}
        return sides, {name: Fraction(each[1:]) for name, each in timing.items()}

    def dump(self) -> str:
        """Return the text for the record cell."""
        return json.dumps(self._asdict())

    @classmethod
    def load(cls, text: object) -> "SavedBalance | None":
        """Read a record cell. One that is empty or damaged gives None."""
        try:
            saved = cls(**json.loads(str(text)))
            (
                Fraction(saved.cycle_time),
                int(saved.crews, 16),
                saved.placing(map(str, range(MOST_TASKS))),
                saved.turns(map(str, range(MOST_TASKS))),
            )
            status = saved.status or saved.message.partition(":")[0]  # in formats 1 and 2
            return saved._replace(settings=_watched(Settings(**saved.settings)), status=status)
        except (ValueError, TypeError, ZeroDivisionError):
            return None


def _watched(settings: Settings) -> Changes:
    return {key: getattr(settings, key) for key, setting in SETTINGS.items() if setting.watched}


def _names_of(people: Iterable[Operator | None]) -> list[str]:
    return [person.name if person else "" for person in people]


def _digest(inputs: Inputs, balance: Balance) -> str:
    """The same however the table is sorted, and whether a host holds 3 or 3.0."""
    line, rules = balance.line, inputs.rules
    # What a later format added counts only where it is in use, so older records still match.
    newer = [f for f, rule in COLUMNS.items() if rule.since > 1 and rule.is_in_use(rules)]

    def facts_of(task: Task) -> list[object]:
        facts: list[object] = [
            *(task.id, balance.assignment.get(task.id, 0), sorted(task.predecessors)),
            *(task.time, task.model_times),
            *(getattr(task, field) for field, rule in COLUMNS.items() if rule.since == 1),
            *({field: getattr(task, field)} for field in newer if getattr(task, field)),
            *(float(amount_of([task], name)) for name in rules.limits or ()),
        ]
        if option_of(task):
            facts.append((task.option, float(rate_of(task))))
        if rules.confidence and line.is_mixed:  # before format 4, it was kept for an average unit
            facts.append("over its kinds of unit")
        facts += walking_facts(line, task)
        if balance.setups:
            facts.append(balance.order.get(task.id))
        if balance.starts:
            facts.append(balance.sides.get(task.id))
        if inputs.has_today:
            facts.append((task.station, float(task.move_cost)))
        if rules.confidence:
            facts.append(f"{task.deviation or 0:.9g}")
        return facts

    tasks = sorted(map(facts_of, line.tasks))
    settings = {
        key: value
        for key, value in _watched(inputs.settings).items()
        if SETTINGS[key].since == 1
        or (value and value != SETTINGS[key].default and key != "own_columns")
    }
    team = sorted((p.name, p.efficiency, sorted(p.skills.items())) for p in rules.team or ())
    seats = max([0, *balance.assignment.values()]) * len(balance.station_sides)
    people = [team, _names_of(balance.people[:seats])] if team else []
    facts = json.dumps([tasks, line.mix, settings, *people, *setup_facts(line)], sort_keys=True)
    return hashlib.sha256(facts.encode()).hexdigest()[:20]


class Standing(NamedTuple):
    """A balance on the sheet, what may be said of it, and what is wrong with it."""

    balance: Balance
    message: str
    faults: Sequence[Fault] = ()
    remarks: Sequence[str] = ()
    status: str = "Checked"

    @classmethod
    def of(cls, result: Result) -> "Standing":
        """Return the standing of a balance that has just been solved."""
        status = OPTIMAL if result.status == "optimal" else NOT_PROVEN
        return cls(result.balance, result.message, (), result.remarks, status)


def saved_of(inputs: Inputs, shown: Standing) -> SavedBalance:
    """Return the record of a balance, with all that it was asked under."""
    balance = shown.balance
    crews = "".join(f"{crew:x}" for crew in balance.crews)
    timing = " ".join(f"{balance.sides[n][0]}{balance.starts[n]}" for n in sorted(balance.starts))
    order = " ".join(str(balance.order[name]) for name in sorted(balance.order))
    return SavedBalance(
        _digest(inputs, balance),
        shown.message,
        str(balance.cycle_time),
        crews,
        _watched(inputs.settings),
        timing * (len(timing) <= _LONGEST_TIMING),
        shown.remarks,
        balance.names * (len(str(balance.names)) <= _LONGEST_TIMING // 2),
        balance.origins * (len(balance.origins) <= _MOST_ORIGINS),
        shown.status,
        _names_of(balance.people),
        mix=dict(balance.line.mix),
        present=_names_of(inputs.roster.present or ()),
        absent=sorted(inputs.roster.absent),
        moves=len(balance.moves) if inputs.has_today else None,
        tasks=tasks_fingerprint(inputs),
        order=order * (len(order) <= _LONGEST_TIMING // 2),
    )


def tasks_fingerprint(inputs: Inputs) -> str:
    """Return what changes with the tasks' own cells, and not with the settings or the stations."""
    return fingerprint_of(
        {
            task.id: [sorted(task.predecessors), task.model_times or task.time, *option_facts(task)]
            for task in (inputs.reading.as_listed or inputs.line).tasks
        }
    )


def is_as_saved(inputs: Inputs, balance: Balance, saved: SavedBalance) -> bool:
    """Say whether a balance and all that it rests on are those of a record."""
    is_renamed = bool(saved.names) and balance.names != tuple(saved.names[: len(balance.crews)])
    return not is_renamed and saved.digest == _digest(inputs, balance)


def saved_in(book: Book) -> SavedBalance | None:
    """Return the record of the balance on the sheet, if there is one."""
    return SavedBalance.load(book.value("record"))


def standing(
    inputs: Inputs, saved: SavedBalance | None, placement: Placement | None = None
) -> Standing:
    """Take the balance in the Station column as it is."""
    rules = inputs.rules
    refuse_faults(inputs.line, rules)
    asked = inputs.settings.asked_cycle_time if inputs.settings.gives_the_cycle else None
    staffed_for = asked or (saved and rules.max_operators > 1 and Fraction(saved.cycle_time))
    cycle_time = exact(staffed_for) if staffed_for else None
    origins = tuple(saved.origins) if saved and inputs.has_today else ()
    placement = (placement or on_the_sheet(inputs))._replace(origins=origins)
    if placement.people is None and saved and rules.team:
        before, now = BALANCES[saved.settings["layout"]], BALANCES[rules.layout]
        if before.station_sides == now.station_sides:
            placement = placement._replace(people=inputs.people_named(saved.people))
    balance = as_it_stands(inputs.line, rules, cycle_time, placement)
    if not balance.assignment:
        return Standing(balance, NOT_SOLVED)
    rules = inputs.rules_with_moves
    if saved and is_as_saved(inputs, balance, saved):
        crews = tuple(int(digit, 16) for digit in saved.crews)
        recorded = replace(balance, cycle_time=Fraction(saved.cycle_time), crews=crews)
        if rules.team:
            recorded = recorded.with_people(placement.people or ())
        recorded = on_the_floor(recorded, rules, saved.names, origins)
        if not check(recorded, rules):
            return Standing(recorded, saved.message, (), saved.remarks, saved.status)
    if faults := check(balance, rules):
        message = f"Checked: {counted(len(faults), 'fault')}."
        if any(fault.cell for fault in faults):
            message += " See the Check column."
        return Standing(balance, message, faults)
    message = "Checked: this balance is valid. It is not proven the best: click Solve for that."
    if inputs.has_today:
        message += f" Moves from today: {len(balance.moves)}."
    return Standing(balance, message)
