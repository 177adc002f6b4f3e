"""What a sheet of results is made from. Each such sheet declares that beside its writer."""

import hashlib
import json
from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple

from alb_xl.balance.balance import Balance
from alb_xl.model.line import Line, option_of, stations_of
from alb_xl.model.rules import COLUMNS
from alb_xl.model.rules.limits import amount_of
from alb_xl.model.settings import SETTINGS
from alb_xl.model.task import Task
from alb_xl.workbook.inputs.inputs import Inputs


class Input(NamedTuple):
    """Something that results are made from.

    `watch` names the cell on Calc that counts the edits which may have changed it since the last
    click. With none, the sheet has a formula of its own for that.
    """

    name: str  # as it is called in "Out of date"
    watch: str
    value: Callable[[Inputs, Balance | None], object]


class DerivedSheet(NamedTuple):
    """A sheet of plain values. It is out of date once one of its inputs or settings changes."""

    key: str  # of the block that it fills, and the start of its other names
    button: str  # that makes it anew
    inputs: Sequence[Input]
    settings: Sequence[str]
    has_status: bool = False  # a line of its own under the caption

    def fingerprints(self, inputs: Inputs, balance: Balance | None) -> dict[str, str]:
        """Return a short text for each input by its name, and for each setting by its key."""
        values = {each.name: each.value(inputs, balance) for each in self.inputs}
        values |= {key: getattr(inputs.settings, key) for key in self.settings}
        return {name: fingerprint_of(value) for name, value in values.items()}


def fingerprint_of(value: object) -> str:
    """Return a short text that changes whenever the value does."""
    return hashlib.sha256(json.dumps(_plain(value)).encode()).hexdigest()[:10]


def _plain(value: object) -> object:
    """Return a value as every host gives it: 3 is 3.0, and a number's last digits are dropped."""
    if isinstance(value, str | None):
        return value
    if isinstance(value, int | float | Fraction):
        return f"{float(value):.10g}"
    if isinstance(value, Mapping):
        return sorted([str(key), _plain(each)] for key, each in value.items())
    assert isinstance(value, Sequence)
    return [_plain(each) for each in value]


def option_facts(task: Task) -> list[object]:
    """Return a task's option and take rate. With none, older fingerprints stay the same."""
    return [task.option, task.take_rate] if option_of(task) else []


def walking_facts(line: Line, task: Task) -> list[object]:
    """Return a task's location and machine time, where they count."""
    location = task.location if line.walking else ""
    return [location, float(task.machine_time)] if location or task.machine_time else []


def setup_facts(line: Line) -> list[object]:
    """Return a fingerprint of the walks and the set-ups, if there are any."""
    tables = line.walking, line.setups, line.return_setups
    if not any(tables):
        return []
    return [fingerprint_of([{pair: t for pair, t in table.items() if t} for table in tables])]


def _tasks(inputs: Inputs, _: object) -> object:
    limited = inputs.settings.limits or ()
    return {
        task.id: [
            sorted(task.predecessors),
            task.time,
            task.model_times,
            {field: getattr(task, field) for field in COLUMNS if getattr(task, field)},
            [amount_of([task], name) for name in limited],
            *option_facts(task),
            *walking_facts(inputs.line, task),
        ]
        for task in inputs.line.tasks
    }


def _words(inputs: Inputs, _: object) -> object:
    return {task.id: [task.description, task.value_class] for task in inputs.line.tasks}


def _deviations(inputs: Inputs, _: object) -> object:
    deviations = {task.id: task.deviation for task in inputs.line.tasks}
    if inputs.line.mix and (inputs.settings.variation or any(deviations.values())):
        return [deviations, "over the kinds of unit"]  # before format 4, for an average unit
    return deviations


def _team(inputs: Inputs, _: object) -> object:
    return {
        person.name: [person.efficiency, person.skills] for person in inputs.roster.present or ()
    }


def _floor(inputs: Inputs, _: object) -> object:
    if not stations_of(line := inputs.line):
        return None
    tasks = {task.id: [task.station, task.move_cost] for task in line.tasks}
    people = {person.name: person.station for person in inputs.roster.people}
    return [tasks, line.station_names, people]


def _balance(_: Inputs, balance: Balance | None) -> object:
    if not balance:
        return None
    people = [person and person.name for person in balance.people]
    placed = [balance.assignment, balance.names, balance.sides, balance.starts]
    return [*placed, balance.crews, people, balance.cycle_time, *filter(None, [balance.order])]


TASKS = Input("the tasks", "tasks", _tasks)
WALKS = Input("the walks or set-ups", "tasks", lambda inputs, _: setup_facts(inputs.line))
MIX = Input("the model mix", "tasks", lambda inputs, _: inputs.line.mix)
DEVIATIONS = Input("the deviations", "tasks", _deviations)
DESCRIPTIONS = Input("the descriptions", "reworded", _words)
ROW_ORDER = Input("the order of the rows", "sorted", lambda i, _: [t.id for t in i.line.tasks])
TEAM = Input("the team", "team", _team)
FLOOR = Input("today's stations", "floor", _floor)
BALANCE = Input("the balance", "edited", _balance)
# All that a solve is given of the line, and the settings that shape its answer.
THE_LINE = (TASKS, WALKS, MIX, DEVIATIONS, TEAM)
THE_QUESTION = tuple(key for key, setting in SETTINGS.items() if setting.watched)


def settings_of(*groups: str) -> tuple[str, ...]:
    """Return the keys of the settings in these groups."""
    return tuple(key for key, setting in SETTINGS.items() if setting.group in groups)
