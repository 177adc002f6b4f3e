"""Which rows of a table are tasks, and which are headings, fillers, totals or notes."""

import re
from fractions import Fraction

from alb_xl.reading.ids import Ids
from alb_xl.reading.report import Report
from alb_xl.reading.table import Table
from alb_xl.reading.times import looks_like_time, measure
from alb_xl.reading.words import is_word, mentions, role_of


def _shape(name: str) -> str:
    """Alike for ids of one series: 7 and 12, or OP3 and OP14, or any two names."""
    if re.search(r"[^\W\d_]{4}|\w\s+[^\W\d]|[\u3040-\ud7af]{2}", name):
        return "name"
    return re.sub(r"\d+", "9", re.sub(r"[^\W\d_]+", "a", name))


class _Sorter:
    def __init__(self, table: Table, report: Report) -> None:
        self._table, self._grid, self._report = table, table.grid, report
        self._ids = Ids(filter(None, (table.grid.text(row, table.id) for row in table.rows)))
        links = (value for c in table.predecessors + table.successors for value in table.values(c))
        self._referred_to = {name for value in links for name in self._ids.listed(value).ids}
        columns = table.predecessors + table.successors
        linked = (row for row in table.rows if any(table.grid.value(row, c) for c in columns))
        self._last_linked = max(linked, default=0)
        self._shapes: set[str] = set()
        self._sums = {Fraction()}  # of the times so far, and of those since each total
        self._broken = False  # a blank row or a total lies between the last task and this row
        self.tasks: list[int] = []

    def sort(self) -> None:
        previous = None
        for row in self._table.rows:
            if self._starts_pairs(row):
                return
            self._broken |= bool(self.tasks) and previous != row - 1 and not self._table.ours
            previous = row
            if self._repeats_header(row) or not self._is_task(row):
                continue
            self.tasks.append(row)
            self._shapes.add(_shape(self._grid.text(row, self._table.id)))
            self._sums = {total + (self._time(row) or 0) for total in self._sums}
            self._broken = False

    def _roles(self, row: int) -> set[str | None]:
        return {role_of(value) for value in self._grid.rows[row].values() if isinstance(value, str)}

    def _starts_pairs(self, row: int) -> bool:
        if self._time(row) is not None or row - 1 in self._grid.rows:
            return False
        return self._roles(row) >= {"from", "to"} or self._roles(row) >= {
            "predecessors",
            "successors",
        }

    def _repeats_header(self, row: int) -> bool:
        table = self._table
        columns = [table.id, *table.times.values()]
        return all(self._grid.text(row, c) == table.headers.get(c) for c in columns)

    def _time(self, row: int) -> Fraction | None:
        values = (self._grid.value(row, column) for column in self._table.times.values())
        return next(
            (measure(v, ".,").amount for v in values if v is not None and looks_like_time(v)), None
        )

    def _is_task(self, row: int) -> bool:
        table, grid = self._table, self._grid
        name, time = grid.text(row, table.id), self._time(row)
        if time is None and name and not name.strip("-–—=_`"):
            return False  # a rule of dashes
        links = (grid.value(row, column) for column in table.predecessors + table.successors)
        linked = any(each in self._ids for v in links for each in self._ids.listed(v, name).ids)
        if name in self._referred_to or (name and linked):
            return True
        if self._is_total(row, name, time):
            self._sums = {max(self._sums), Fraction()}
            self._broken = True
            return False
        if not name:
            if linked or (time and not self._broken):
                self._report.fault(
                    grid.cell(row, table.id), "this row has no task id. Give it one."
                )
            elif time:
                self._leave_out(row, "it has no task id")
            return False
        familiar = _shape(name) in self._shapes
        if time is not None:
            if self._broken and not familiar and _shape(name) == "name":
                return self._leave_out(
                    row, f'"{name}" stands apart from the tasks and is unlike their ids'
                )
            return True
        return self._is_task_without_time(row, name, familiar)

    def _is_task_without_time(self, row: int, name: str, familiar: bool) -> bool:
        """Such a row is a fault if it is a task, so only what is plainly no task is let through."""
        table, grid = self._table, self._grid
        columns = [table.description, *table.times.values(), *table.predecessors, *table.successors]
        alone = all(grid.value(row, column) is None for column in columns)
        if _shape(name) == "name":
            later = (grid.text(each, table.id) for each in table.rows if each > row)
            unlike = not familiar and (self._shapes or _shape(next(later, name)) != "name")
            if self._broken or (alone and unlike):
                return self._leave_out(row, f'"{name}" has no time') if familiar else False
        elif alone and table.description and familiar:
            return self._leave_out(row, f'"{name}" has nothing but its id')
        return True

    def _is_total(self, row: int, name: str, time: Fraction | None) -> bool:
        """A task may well be called "Total weight check": a total also adds up, or has no id."""
        texts = [value for value in self._grid.rows[row].values() if isinstance(value, str)]
        adds_up = bool(time) and any(
            abs(total - (time or 0)) * 500 <= total for total in self._sums
        )
        if not name:
            return (adds_up and len(self.tasks) > 1) or any(
                mentions("cells", "summary", t) for t in texts
            )
        if not (self.tasks and mentions("cells", "summary", name)):
            return False
        if adds_up:
            return True
        if self._table.ours and time is not None:
            return False
        last = is_word("summary", name) and row > self._last_linked
        if last or self._broken or _shape(name) not in self._shapes:
            return not self._leave_out(row, f'"{name}" looks like a summary')
        return False

    def _leave_out(self, row: int, reason: str) -> bool:
        self._report.warn(self._grid.cell(row, self._table.id), f"this row was left out: {reason}.")
        return False


def task_rows(table: Table, report: Report) -> list[int]:
    sorter = _Sorter(table, report)
    sorter.sort()
    return sorter.tasks
