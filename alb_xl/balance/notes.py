"""What to watch out for in a valid balance, however it was made."""

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction

from alb_xl.balance.balance import Balance
from alb_xl.balance.chances import on_time
from alb_xl.balance.equipment import machines_by_station
from alb_xl.base.quantities import CELL_PRECISION, counted, listed, plural, show, show_down, show_up
from alb_xl.model.operators import Operator
from alb_xl.model.question import Question
from alb_xl.model.rules.machines import machines_of
from alb_xl.model.rules.rule import runs_of
from alb_xl.model.skills import notes_on_team
from alb_xl.model.task import Task
from alb_xl.model.unit_kinds import MOST_OPTIONS, peak_of

_SAFE_ENOUGH = 0.9  # as the chance of finishing within the cycle


def notes_on(balance: Balance, question: Question) -> list[str]:
    """Return every note on a balance."""
    return [
        *models_over_the_cycle(balance, question),
        *_on_setups(balance),
        *_empty_stations(balance, question),
        *_length_set_by_a_rule(balance, question),
        *_shared_machines(balance),
        *_riskiest_station(balance),
        *(_on_people(balance, question.team) if question.team else ()),
    ]


def what_would_hurt(balance: Balance, question: Question) -> list[str]:
    """Return those of the notes that say that the line will often fall behind."""
    is_risky = not question.confidence and min(on_time(balance) or [1]) < _SAFE_ENOUGH
    risks = _riskiest_station(balance) if is_risky else ()
    return [*models_over_the_cycle(balance, question), *risks]


def _on_setups(balance: Balance) -> Iterator[str]:
    line = balance.line
    if time := sum(balance.setup_times, Fraction()):
        share = time / (balance.staff * balance.cycle_time)
        yield (
            f"Walking and set-ups take {show(round(time, 3))} {line.unit} a unit, which is "
            f"{float(share):.1%} of the paid time. Efficiency counts them as work."
        )
    if not line.walking and len({task.location for task in line.tasks} - {""}) > 1:
        yield "No walking is counted between the locations. To count it, click Walks."


def _riskiest_station(balance: Balance) -> Iterator[str]:
    if chances := on_time(balance):
        least = min(chances)
        note = (
            f"Station {balance.name_of(chances.index(least) + 1)} is the riskiest: it finishes "
            f"within the cycle {math.floor(1000 * least + 1e-6) / 10:g}% of the time. This takes "
            "task times as independent, and their sum as normal."
        )
        if balance.line.is_mixed:
            note += " The chance is over the real kinds of unit, and not for an average one."
        if any(len(peak.options) > MOST_OPTIONS for peak in balance.peaks):
            note += (
                f" Past {MOST_OPTIONS} options at a station, the rest count as always taken, so "
                "this is a cautious estimate, and so is any proof."
            )
        yield note
    elif balance.staffs_sides and any(balance.deviations):
        yield "No chance of finishing in time is given: one side's delay makes the other wait."


def _on_people(balance: Balance, team: Sequence[Operator]) -> Iterator[str]:
    yield from notes_on_team(balance.line, team)
    if moved := [f"{who.name} to {balance.name_of(at)}" for who, at in balance.people_moved]:
        yield f"People who change station: {listed(moved, 20)}."
    working = {person.name for person in map(balance.person_of, balance.line.tasks) if person}
    if spare := [person.name for person in team if person.name not in working]:
        yield f"Present, and not needed on this line: {listed(spare, 20)}."


def _stations(balance: Balance, numbers: list[int]) -> str:
    """Write rising numbers as in "stations 1 to 9, 11 and 12"."""
    runs: list[str] = []
    for first, last in runs_of(numbers):
        names = [*map(balance.name_of, range(first, last + 1))]
        runs += [f"{names[0]} to {names[-1]}"] if len(names) > 2 else names
    return f"{plural('station', len(numbers))} {listed(runs)}"


def models_over_the_cycle(balance: Balance, question: Question) -> Iterator[str]:
    """Yield a note for each model that some station cannot finish within the cycle."""
    line, found = balance.line, []
    for model in (m for m, share in line.model_shares.items() if share and line.is_mixed):
        paces = zip(balance.model_paces(model), balance.workplaces, strict=True)
        if over := [each for each in paces if each[0] > balance.cycle_time * CELL_PRECISION]:
            pace, worst = max(over, key=lambda each: each[0])
            others = sorted({each.station for _, each in over} - {worst.station})
            unit = f'Model "{model}"' if model else "A unit"
            options = peak_of(line, worst.tasks, balance.time_on, model).options
            unit += f" with {listed(options, 3)}" if options else ""
            note = f"{unit} needs {show_up(pace)} {line.unit}"
            if worst.operators > 1:
                note += " of each operator"
            note += f" at station {balance.name_of(worst.station)}, more than the cycle time of "
            note += f"{show_down(balance.cycle_time)} {line.unit}"
            if others:
                note += f", and is over it at {_stations(balance, others)} too"
            found.append(f"{note}.")
    way_out = f'{"lower" if question.model_cap else "set"} the cap "Most load of one model"'
    if balance.staffs_sides:
        way_out += ". The cap counts a side's work, and these times also its waiting"
    if balance.setups:  # which take no cap
        way_out = "find a good launch order with Sequence"
    yield from found[:-1]
    for last in found[-1:]:
        yield f"{last} The line keeps pace only on average. To limit this, {way_out}."


def _empty_stations(balance: Balance, question: Question) -> Iterator[str]:
    if empty := [number for number, tasks in enumerate(balance.stations, 1) if not tasks]:
        have, need = ("have", "need") if len(empty) > 1 else ("has", "needs")
        yield (
            f"S{_stations(balance, empty)[1:]} {have} no work, and so {need} no operator. "
            f"{'They are' if len(empty) > 1 else 'It is'} empty because "
            f"{_why_empty(balance, question, empty[0])}."
        )


def _earliest(task: Task) -> int:
    return int(max(min(task.allowed_stations, default=1), (task.fixed_station or (1,))[0]))


def _length_set_by_a_rule(balance: Balance, question: Question) -> Iterator[str]:
    latest, count = max(balance.line.tasks, key=_earliest), len(balance.crews)
    has_room = balance.work <= (count - 1) * balance.target and all(balance.stations)
    if question.type == 1 and _earliest(latest) == count > 1 and has_room and not balance.origins:
        yield (
            f'Task "{latest.id}" may not be before station {balance.name_of(count)}, so the line '
            "has that many. "
            "Without that rule, fewer might do."
        )


def _why_empty(balance: Balance, question: Question, station: int) -> str:
    tasks = balance.line.tasks
    shared = [task for at_one in balance.stations if len(at_one) > 1 for task in at_one]
    if _earliest(latest := max(tasks, key=_earliest)) > station and not balance.origins:
        return f'task "{latest.id}" may not be before station {balance.name_of(_earliest(latest))}'
    reasons = {
        "whoever is left for it cannot help within this cycle time": bool(question.team),
        "work there would take another operator": balance.staffs_sides,
        "work there would take more moves": question.rebalances,
        "work there would take more machines": question.fewest_machines,
        "work there would split a sub-assembly": question.keep_subassemblies,
        "fixed and allowed stations keep the tasks elsewhere": any(
            task.fixed_station or task.allowed_stations for task in shared
        ),
        "Together groups keep the tasks elsewhere": any(task.together for task in shared),
    }
    too_few = []
    if len(tasks) < len(balance.crews):
        too_few.append(f"the line has only {counted(len(tasks), 'task')}")
    others = [reason for reason, holds in reasons.items() if holds and (shared or not too_few)]
    return ", and ".join(too_few + others[:1]) or "no task was put there"


def _shared_machines(balance: Balance) -> Iterator[str]:
    """The two sides of a station count one machine between them, if its work fits in a cycle."""
    machines, seen, shared = machines_of(balance.line), set(), dict[str, None]()
    if not machines:
        return
    counts = machines_by_station(balance)
    for number, _, tasks, _ in balance.workplaces:
        for kind in dict.fromkeys(kind for task in tasks for kind in machines.get(task.id, ())):
            if (number, kind) in seen and counts[number - 1][kind] == 1:
                shared[f"{kind} at station {balance.name_of(number)}"] = None
            seen.add((number, kind))
    if shared:
        yield (
            f"One machine is counted for both sides: {listed([*shared])}. Add one wherever the two "
            "operators cannot share it."
        )
