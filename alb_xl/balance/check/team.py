"""Whether each workplace has one person, who is present and can do its tasks."""

from collections.abc import Iterator, Sequence

from alb_xl.balance.balance import Balance
from alb_xl.errors import Fault
from alb_xl.model.operators import Operator
from alb_xl.model.rules.rule import breach
from alb_xl.model.skills import own_time
from alb_xl.model.task import cell_of


def team_faults(balance: Balance, team: Sequence[Operator]) -> Iterator[Fault]:
    """Yield each place whose person is missing, absent, taken or not able."""
    present, seated = {person.name for person in team}, dict[str, str]()
    for number, side, tasks, _ in balance.workplaces:
        if not tasks:
            continue
        place, person = f"station {balance.name_of(number)}", balance.person_at(number, side)
        if side:
            place = f"the {side} side of {place}"
        cell = cell_of(tasks[0], "station")
        if not person:
            yield Fault(f"{place} has nobody who is present and can do its tasks.", cell)
        elif person.name not in present:
            yield Fault(f"{person.name} is at {place}, and is absent.", cell)
        elif (first := seated.setdefault(person.name, place)) != place:
            yield Fault(f"{person.name} is at both {first} and {place}.", cell)
        for task in tasks:
            if person and own_time(balance.line, person, task) is None:
                yield breach(task, f"is at {place}, and {person.name} cannot do it")
