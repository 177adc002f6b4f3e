"""The formulas that help with hand edits: where each task could go, and whether it moves."""

from collections import defaultdict
from collections.abc import Sequence

from alb_xl.balance.balance import Balance
from alb_xl.balance.matching import positions_of
from alb_xl.model.line import Task, station_name
from alb_xl.model.workbook_format import PREFIX
from alb_xl.workbook.formulas.band import Band, literal
from alb_xl.workbook.formulas.task_rows import TaskRows
from alb_xl.workbook.host import Formula

_MOST_NEIGHBOURS = 200  # a function takes 255 arguments


class EditHints:
    """`band` has a row beside each of `task_rows`. The cell `used` counts the stations."""

    def __init__(self, balance: Balance, task_rows: TaskRows, above: Band, used: str) -> None:
        self._balance, self._task_rows, self._used = balance, task_rows, used
        self.band = above.below(["first", "last", "room", "moved", "move"], len(task_rows.tasks))
        self.shown: dict[str, dict[str, str]] = {"room": {}, "move": {}}  # by task id

    def fill_room(self) -> None:
        """Write for each task the stations that its precedence leaves it."""
        tasks, successors = {task.id: task for task in self._task_rows.tasks}, defaultdict(list)
        for task in tasks.values():
            for before in task.predecessors:
                successors[before].append(task)
        for index, task in enumerate(tasks.values()):
            self._room(index, task, [tasks[n] for n in task.predecessors], successors[task.id])

    def _room(self, index: int, task: Task, before: Sequence[Task], after: Sequence[Task]) -> None:
        """A neighbour with no station sets no limit."""
        rows, band, count = self._task_rows, self.band, len(self._balance.crews)
        before = sorted(before, key=rows.station_of)[-_MOST_NEIGHBOURS:]
        after = sorted(after, key=lambda each: rows.station_of(each) or count)[:_MOST_NEIGHBOURS]
        low = max([1, *map(rows.station_of, before)])
        high = min([count, *filter(None, map(rows.station_of, after))])
        earlier = "".join(f",{rows.cell('station', each)}" for each in before)
        later = (rows.cell("station", each) for each in after)
        limits = "".join(f",IF({cell},{cell},{self._used})" for cell in later)
        band.set("first", index, Formula(f"MAX(1{earlier})", low))
        band.set("last", index, Formula(f"MIN({self._used}{limits})", high))
        first, last = band.at("first", index), band.at("last", index)
        start, end = (f"INDEX({PREFIX}station_names,{each})" for each in (first, last))
        text = f'IF({first}>{last},"nowhere",{start}&IF({first}={last}," only"," to "&{end}))'
        words = rows.name_of(low) + (" only" if low == high else f" to {rows.name_of(high)}")
        self.shown["room"][task.id] = "nowhere" if low > high else words
        band.set("room", index, Formula(f'IFERROR({text},"")', self.shown["room"][task.id]))

    def fill_moves(self) -> Formula:
        """Mark the tasks that move, and return their count."""
        balance, band, count = self._balance, self.band, 0
        position = positions_of(balance.origins)
        for index, task in enumerate(self._task_rows.tasks):
            here, home = self._task_rows.cell("station", task), task.station or 0
            words = f"from {station_name(balance.line.station_names, home)}" if home else "new"
            home = position.get(home, 0) if balance.origins else home
            is_marked = self._task_rows.station_of(task) not in (0, home)
            count += (moves := int(is_marked and bool(task.station)))
            marked = f"AND({here}>0,{here}<>{home})"
            band.set("moved", index, Formula(f"IF({marked},{int(bool(task.station))},0)", moves))
            self.shown["move"][task.id] = words * is_marked
            band.set(
                "move", index, Formula(f'IF({marked},{literal(words).text},"")', words * is_marked)
            )
        return Formula(f"SUM({band.span('moved')})", count)

    def in_table(self, column: str, name: str, row: str) -> Formula:
        """Return the hint for a task. `row` is a formula for its row's number within the table."""
        text = f'IFERROR(INDEX({PREFIX}hint_{column},MATCH({row},{PREFIX}checked,0))&"","")'
        return Formula(text, self.shown[column].get(name, ""))
