"""Which rows of a table are tasks, and which are headings, unused slots, totals or notes."""

import re
from collections.abc import Collection
from fractions import Fraction
from functools import cached_property
from itertools import accumulate

from alb_xl.reading.cells.ids import Ids
from alb_xl.reading.cells.times import looks_like_time, measure
from alb_xl.reading.report import Report
from alb_xl.reading.tables.table import Table
from alb_xl.reading.words import is_word, mentions, role_of

# Up to this many tasks may add up to the next one by chance.
_BY_CHANCE = 4
_LONGEST_SECTION = 300


def shape_of(name: str) -> str:
    """Return the shape of an id, which is alike within a series: 7 and 12, OP3 and OP14, or any two
    names.
    """
    if re.search(r"[^\W\d_]{4}|\w\s+[^\W\d]|[\u3040-\ud7af]{2}", name):
        return "name"
    return re.sub(r"\d+", "9", re.sub(r"[^\W\d_]+", "a", name))


def says_total(text: str) -> bool:
    """Say whether a text labels a total, as "Subtotal front" does and "Total weight check" does
    not.
    """
    if not mentions("cells", "totals", text):
        return False
    return (
        is_word("totals", text) or role_of(text) == "time" or mentions("cells", "subtotals", text)
    )


def _close(time: Fraction, total: Fraction) -> bool:
    return abs(total - time) * 500 <= total


class _Sorter:
    def __init__(self, table: Table, report: Report, certain: Collection[int]) -> None:
        self._certain = set() if table.joints else set(certain)
        self._table, self._grid, self._report = table, table.grid, report
        self._names = {row: table.grid.text(row, table.id) for row in table.rows}
        self._times = {row: self._time(row) for row in table.rows}
        ids = Ids(filter(None, self._names.values()))
        columns = table.predecessors + table.successors
        self._lists = {
            row: [n for c in columns for n in ids.listed(table.grid.value(row, c), name).ids]
            for row, name in self._names.items()
        }
        self._referred_to = {
            n for row, names in self._lists.items() if self._names[row] for n in names
        }
        self._linked = {row for row, names in self._lists.items() if any(n in ids for n in names)}
        self._shapes: set[str] = set()
        self._so_far = [Fraction()]  # the work of the first so many tasks
        self._starts = {0}  # how many tasks came before each section that is still open
        self._broken = False  # a blank row or a total lies between the last task and this row
        self._unused: list[int] = []
        self.tasks: list[int] = []

    def sort(self) -> None:
        for row in self._table.rows:
            if self._starts_pairs(row) and row not in self._certain:
                break
            if self.tasks and row - 1 not in self._grid.rows and not self._table.ours:
                self._broken = True
            if (height := self._table.joints) and (row - self._table.top - 1) % height == 0:
                self._broken = False
                self._starts.add(len(self.tasks))
            if self._repeats_header(row) or not self._is_task(row):
                self._starts.add(len(self.tasks))
                continue
            self.tasks.append(row)
            self._shapes.add(shape_of(self._names[row]))
            self._so_far.append(self._so_far[-1] + (self._times[row] or 0))
            self._broken = False
        if self._unused:
            first, more = self._names[self._unused[0]], len(self._unused) - 1
            why = f'"{first}" has nothing but its id'
            if more:
                why += f", like {more} more"
            self._leave_out(self._unused[0], why)

    def _texts(self, row: int) -> list[str]:
        return [value for value in self._grid.rows[row].values() if isinstance(value, str)]

    def _starts_pairs(self, row: int) -> bool:
        if self._times[row] is not None or row - 1 in self._grid.rows:
            return False
        return any(
            {*map(role_of, self._texts(row))} >= each
            for each in ({"from", "to"}, {"predecessors", "successors"})
        )

    def _repeats_header(self, row: int) -> bool:
        table = self._table
        columns = [c for c in (table.id, *table.times.values()) if c]
        columns = [column for column in columns if column not in table.gathered] or columns
        return all(self._grid.text(row, c) == table.headers.get(c) for c in columns)

    def _time(self, row: int) -> Fraction | None:
        values = (self._grid.value(row, column) for column in self._table.times.values())
        return next((measure(v, ".,").amount for v in values if looks_like_time(v)), None)

    def _is_task(self, row: int) -> bool:
        table, name, time = self._table, self._names[row], self._times[row]
        if row in self._certain and (name or not table.id):
            return True
        if time is None and name and not name.strip("-–—=_`"):
            return False  # a rule of dashes
        if name in self._referred_to or (name and row in self._linked):
            return True
        if self._is_total(row, name, time):
            self._broken = bool(self.tasks)
            return False
        if not table.id:
            return self._is_task_without_id(row)
        if not name:
            if row in self._linked or (time and not self._broken):
                message = "this row has no task id. Give it one."
                self._report.fault(self._grid.cell(row, table.id), message)
            elif time:
                self._leave_out(row, "it has no task id")
            return False
        familiar = shape_of(name) in self._shapes
        if time is None:
            return self._is_task_without_time(row, name, familiar)
        if self._broken and not familiar and shape_of(name) == "name":
            return self._leave_out(
                row, f'"{name}" stands apart from the tasks and is unlike their ids'
            )
        return True

    def _is_task_without_id(self, row: int) -> bool:
        """Say whether a row is a task, in a table that has no ids.

        One with a single word is a heading.
        """
        timed = any(self._grid.value(row, c) is not None for c in self._table.times.values())
        if timed or (len(self._grid.rows[row]) > 1 and not self._broken):
            return True
        return self._leave_out(row, "it has no time")

    def _is_task_without_time(self, row: int, name: str, familiar: bool) -> bool:
        """Say whether a row with no time is a task, and so a fault.

        Only what is plainly none is let through.
        """
        table, grid = self._table, self._grid
        columns = [table.description, *table.times.values(), *table.predecessors, *table.successors]
        others = table.columns("time", "average")
        alone = all(grid.value(row, c) is None for c in columns) and not any(
            looks_like_time(value := grid.value(row, c)) and measure(value, ".,").amount
            for c in others
        )
        if (
            alone
            and familiar
            and shape_of(name) != "name"
            and (table.description or row > self._last_timed)
        ):
            self._unused.append(row)
            return False
        if shape_of(name) == "name" and self._broken:
            return self._leave_out(row, f'"{name}" has no time') if familiar else False
        if (
            alone
            and len(self._grid.rows[row]) == 1
            and name.isupper()
            and shape_of(name) == "name"
            and not self._all_capitals
        ):
            return self._leave_out(row, f'"{name}" looks like a heading')
        untimed = all(grid.value(row, column) is None for column in columns[1:])
        is_heading = shape_of(name) not in self._timed_shapes and (
            alone
            or (untimed and shape_of(name) != "9" and grid.text(row, table.description).isupper())
        )
        return not (is_heading and self._timed_shapes and re.search(r"[^\W\d_]", name))

    @cached_property
    def _last_timed(self) -> int:
        timed = (row for row, time in self._times.items() if time and self._names[row])
        tasks = (row for row in timed if not any(map(says_total, self._texts(row))))
        return max(tasks, default=self._table.bottom)

    @cached_property
    def _timed_names(self) -> list[str]:
        timed = (self._names[row] for row, time in self._times.items() if time is not None)
        return [name for name in timed if name and not mentions("cells", "summary", name)]

    @cached_property
    def _timed_shapes(self) -> set[str]:
        return set(map(shape_of, self._timed_names))

    @cached_property
    def _all_capitals(self) -> bool:
        return any(map(str.isupper, self._timed_names))

    def _is_total(self, row: int, name: str, time: Fraction | None) -> bool:
        """Say whether a row is a total.

        A task may well be called "Total weight check": a total also adds up, or stands out.
        """
        table, texts = self._table, self._texts(row)
        labelled = any(mentions("cells", "summary", text) for text in texts)
        summed = self._tasks_that_add_up_to(time) if time else 0
        if table.ours and name:
            return bool(summed) and mentions("cells", "summary", name)
        label = next(filter(says_total, texts), None)
        if (label and summed) or (labelled and table.id and not name):
            return True
        if summed > 1:
            label = next((text for text in texts if is_word("summary", text.split()[0])), None)
        if label:
            return not self._leave_out(row, f'"{label}" looks like a total')
        if not time:
            return False
        if self._stands_out(row, name) and (summed > 1 or self._heads_a_section(row, time)):
            return not self._leave_out(row, "its time is the sum of the tasks beside it")
        if summed > 2:
            self._doubt(row, summed)
        # Among ids that are names, "Takt time" is a summary and "Check takt" is not.
        telling = name.partition(" ")[0] if shape_of(name) in self._shapes else name
        if self.tasks and (is_word("summary", name) or mentions("cells", "summary", telling)):
            last = is_word("summary", name) and row > max(self._linked, default=0)
            if last or self._broken or shape_of(name) not in self._shapes:
                return not self._leave_out(row, f'"{name}" looks like a summary')
        return False

    def _tasks_that_add_up_to(self, time: Fraction) -> int:
        """Count the tasks right above that add up to this time, back to a heading, a total or the
        top.
        """
        count, work = len(self.tasks), self._so_far[-1]
        starts = {0, *sorted(self._starts)[-3:]}
        return max((count - s for s in starts if _close(time, work - self._so_far[s])), default=0)

    def _heads_a_section(self, row: int, time: Fraction) -> bool:
        below = (
            self._times.get(each) or Fraction() for each in range(row + 1, row + _LONGEST_SECTION)
        )
        sums = list(accumulate(below))
        return time in sums[1:] and time > sums[0]

    def _stands_out(self, row: int, name: str) -> bool:
        """Say whether a row lacks the id or the description that the tasks have, or has another
        kind of id.
        """
        table, neighbour = self._table, self.tasks[-1] if self.tasks else row + 1
        described = [
            self._grid.value(each, table.description) is not None for each in (neighbour, row)
        ]
        if described == [True, False] or (table.id and not name):
            return True
        if not table.id:
            return len(self._grid.rows[row]) == 1 < len(self._grid.rows.get(neighbour, ()))
        return shape_of(name) not in (self._shapes or {shape_of(self._names.get(neighbour, name))})

    def _doubt(self, row: int, summed: int) -> None:
        cell = self._grid.cell(row, next(iter(self._table.times.values())))
        tell = self._report.fault if summed > _BY_CHANCE else self._report.warn
        tell(
            cell,
            f"this time is the sum of the {summed} above it. If the row is a total, label it "
            '"Total". If it is a task, give it a predecessor or move it up.',
        )

    def _leave_out(self, row: int, reason: str) -> bool:
        cell = self._grid.cell(row, self._table.id or min(self._grid.rows[row]))
        self._report.warn(cell, f"this row was left out: {reason}.")
        return False


def task_rows(table: Table, report: Report, certain: Collection[int] = ()) -> list[int]:
    """Return the rows that are tasks, and report those that were left out.

    The user has said that the `certain` ones are.
    """
    sorter = _Sorter(table, report, certain)
    sorter.sort()
    return sorter.tasks
