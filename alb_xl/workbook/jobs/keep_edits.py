"""Keep my edits: solving the rest of the line around the tasks that were placed by hand."""

from dataclasses import replace

from alb_xl.balance.balance import Balance
from alb_xl.balance.check import check
from alb_xl.balance.floor import adopted
from alb_xl.balance.matching import positions_of
from alb_xl.balance.result import Result
from alb_xl.balance.station_names import names_for
from alb_xl.base.clock import Clock
from alb_xl.base.quantities import counted
from alb_xl.errors import InputError, NoBalanceError
from alb_xl.model.line import places_of
from alb_xl.model.question import Question
from alb_xl.model.rules.rule import breach
from alb_xl.model.task import Origin, Task, cell_of
from alb_xl.solve import answer
from alb_xl.workbook.inputs.inputs import Inputs


def edited_tasks(inputs: Inputs, sheet: Balance) -> list[str]:
    """Return the tasks placed by hand since the last solve, and those that this one had kept."""
    memory, by_hand = inputs.book.memory, inputs.placed_by_hand
    if inputs.has_today and not memory.proposed:
        moved = {task.id for task in sheet.moves} | {
            t.id for t in sheet.line.tasks if not t.station
        }
        by_hand = [name for name in by_hand if name in moved]
    kept = [name for name in memory.kept_edits if name in sheet.assignment]
    if not (tasks := list(dict.fromkeys([*kept, *by_hand]))):
        raise InputError(
            "No task was placed by hand. Type a station beside a task, and click again."
        )
    return tasks


def solve_around(sheet: Balance, edited: list[str], question: Question, clock: Clock) -> Result:
    """Solve with these tasks where they are, and with the stations open as on the sheet."""
    numbered = adopted(sheet)
    position = positions_of(sheet.origins)

    def pinned(before: Task, task: Task) -> Task:
        home = position.get(before.station or 0) if sheet.origins else before.station
        if task.id not in edited:
            return replace(task, station=home)
        here = sheet.assignment[task.id]
        if (allowed := places_of(before)) is not None and sheet.origin_of(here) not in allowed:
            raise NoBalanceError(breach(before, "may not be on that station. Move it back"))
        typed = {"fixed_station": cell} if (cell := cell_of(task, "station")) else {}
        origin = Origin({**task.origin.cells, **typed}, task.origin.others, task.origin.unclear)
        return replace(task, station=home, fixed_station=(here, here), origin=origin)

    tasks = [pinned(*each) for each in zip(sheet.line.tasks, numbered.tasks, strict=True)]
    forced = sum(
        bool(a.station and not b.station) for a, b in zip(sheet.line.tasks, tasks, strict=True)
    )
    if (most := question.max_moves) is not None and most < forced:
        raise NoBalanceError(f'The closed stations alone take {forced} moves. Raise "Most moves".')
    inner = replace(question, renumber=False, max_moves=most and most - forced)
    result = answer.solve(replace(numbered, tasks=tasks), inner, clock, advise=False)
    count = len(result.balance.crews)
    origins = (*sheet.origins, *[None] * count)[:count] if sheet.origins else ()
    names = names_for(sheet.names, range(1, count + 1))
    balance = replace(result.balance, line=sheet.line, origins=origins, names=names)
    if faults := check(balance, question):
        raise NoBalanceError(
            "The stations on the sheet cannot keep the rules. Click Solve.", *faults
        )
    within = f" around the {counted(len(edited), 'task')} placed by hand"
    return Result(
        question,
        balance,
        replace(result.proof, within=result.proof.within + within),
        result.remarks,
    )
