"""What the workbook remembers of a balance, so that it can be recognised and brought back."""

import hashlib
import json
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from alb_xl.balance import Balance, as_it_stands, check
from alb_xl.errors import Fault
from alb_xl.quantities import counted, exact
from alb_xl.reading.settings import DEFAULTS, SETTINGS, Values
from alb_xl.rules import COLUMNS, refuse_faults
from alb_xl.rules.limits import amount_of
from alb_xl.workbook.inputs import Inputs
from alb_xl.workbook.question_of_settings import cycle_time_of

NOT_SOLVED = "Not solved yet. Enter the tasks and the question, and click Solve."


class SavedBalance(NamedTuple):
    """`message` holds only for the tasks, stations and settings that `digest` was made from."""

    digest: str
    message: str
    cycle_time: str
    crews: str  # one hexadecimal digit per station
    settings: Values

    def dump(self) -> str:
        return json.dumps(self._asdict())

    @classmethod
    def load(cls, text: object) -> "SavedBalance | None":
        try:
            saved = cls(**json.loads(str(text)))
            Fraction(saved.cycle_time), int(saved.crews, 16)
            return saved._replace(settings=_watched(DEFAULTS | saved.settings))
        except (ValueError, TypeError, ZeroDivisionError):
            return None


def _watched(values: Values) -> Values:
    return {
        key: values[key] for key, setting in SETTINGS.items() if setting.watched and key in values
    }


def _digest(inputs: Inputs, balance: Balance) -> str:
    """The same however the table is sorted, and whether a host holds 3 or 3.0."""
    line, rules = balance.line, inputs.rules
    # What a later format added counts only where it is in use, so older records still match.
    newer = [f for f, rule in COLUMNS.items() if rule.since > 1 and rule.is_in_use(rules)]
    tasks = sorted(
        [
            *(task.id, balance.assignment.get(task.id, 0), sorted(task.predecessors)),
            *(task.time, task.model_times),
            *(getattr(task, field) for field, rule in COLUMNS.items() if rule.since == 1),
            *({field: getattr(task, field)} for field in newer if getattr(task, field)),
            *(float(amount_of([task], name)) for name in rules.limits or ()),
        ]
        for task in line.tasks
    )
    settings = {
        key: value
        for key, value in _watched(inputs.values).items()
        if SETTINGS[key].since == 1 or (value and value != DEFAULTS[key] and key != "own_columns")
    }
    facts = json.dumps([tasks, line.mix, settings], sort_keys=True)
    return hashlib.sha256(facts.encode()).hexdigest()[:20]


def saved_of(inputs: Inputs, balance: Balance, message: str) -> SavedBalance:
    crews = "".join(f"{crew:x}" for crew in balance.crews)
    return SavedBalance(
        _digest(inputs, balance), message, str(balance.cycle_time), crews, _watched(inputs.values)
    )


def standing(inputs: Inputs, saved: SavedBalance | None) -> tuple[Balance, str, list[Fault]]:
    """The balance in the Station column, what may be said of it, and what is wrong with it."""
    rules = inputs.rules
    refuse_faults(inputs.line, rules)
    asked = cycle_time_of(inputs.values) if inputs.values["question"] == 1 else None
    staffed_for = asked or (saved and rules.max_operators > 1 and Fraction(saved.cycle_time))
    balance = as_it_stands(inputs.line, rules, exact(staffed_for) if staffed_for else None)
    if not balance.assignment:
        return balance, NOT_SOLVED, []
    if saved and saved.digest == _digest(inputs, balance):
        crews = tuple(int(digit, 16) for digit in saved.crews)
        recorded = replace(balance, cycle_time=Fraction(saved.cycle_time), crews=crews)
        if not check(recorded, rules):
            return recorded, saved.message, []
    if faults := check(balance, rules):
        return balance, f"Checked: {counted(len(faults), 'fault')}. See the Check column.", faults
    return (
        balance,
        "Checked: this balance is valid. It is not proven the best: click Solve for that.",
        [],
    )
