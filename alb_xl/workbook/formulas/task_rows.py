"""The formulas that follow the task table, so that a hand edit shows at once without the add-in.

Calc has one row per task, in working order. The row finds its task in the table, compares it with
what was solved, and tests its rules. Precedence and rules are direct references between rows, so
recalculation grows with the line, and no id is ever used as a search pattern.
"""

import datetime as dt
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction

from alb_xl.balance.balance import Balance
from alb_xl.balance.chances import has_chances
from alb_xl.balance.matching import positions_of
from alb_xl.balance.station_names import names_for
from alb_xl.base.quantities import SECONDS_PER_UNIT, exact, plain
from alb_xl.model.line import option_of, rate_of, station_name, time_of
from alb_xl.model.rules import COLUMNS, constraints_of
from alb_xl.model.rules.constraints import Constraint, Places
from alb_xl.model.rules.limits import limited_columns
from alb_xl.model.task import VALUE_CLASSES, Task, value_index
from alb_xl.model.workbook_format import PREFIX
from alb_xl.workbook.formulas.band import Band, literal, table_column
from alb_xl.workbook.formulas.check_column import UNASSIGNED, station_number
from alb_xl.workbook.formulas.layouts import LAYOUT_CELLS
from alb_xl.workbook.formulas.layouts.with_setups import SetupCells
from alb_xl.workbook.formulas.people_rows import PeopleRows
from alb_xl.workbook.formulas.rule_checks import RuleChecks, Test, Whereabouts, first_failure
from alb_xl.workbook.host import Formula
from alb_xl.workbook.inputs import step_columns
from alb_xl.workbook.inputs.inputs import Inputs

_COLUMNS = (
    "id",
    "row",
    "station",
    "time",
    "stack",
    "checked",
    "changed",
    "edited",
    "reworded",
    "sorted",
    "problem",
)
# Room for hand edits. A line that has no balance yet may be balanced wholly by hand.
SPARE_STATIONS, UNSOLVED_STATIONS = 5, 24


def _as_numbered(constraint: Constraint, balance: Balance) -> Constraint:
    """Put this balance's numbers in place of today's."""
    if not (isinstance(constraint, Places) and balance.origins):
        return constraint
    position = positions_of(balance.origins).items()
    tasks = {
        t: [new for old, new in position if old in allowed]
        for t, allowed in constraint.tasks.items()
    }
    return replace(constraint, tasks=tasks)


class TaskRows:
    """A row of formulas for each task, on the Calc sheet."""

    def __init__(self, inputs: Inputs, balance: Balance, above: Band) -> None:
        self._inputs, self._table, self._balance = inputs, inputs.table, balance
        self._line = line = balance.line
        cells = SetupCells if balance.setups else LAYOUT_CELLS[inputs.settings.layout]
        self.layout = cells(balance)
        self.names = names_for(balance.names, range(1, len(balance.crews) + SPARE_STATIONS + 1))
        self.tasks = sorted(balance.working_order, key=self.station_of)
        self._index = {task.id: index for index, task in enumerate(self.tasks)}
        self._rows = dict(zip((task.id for task in line.tasks), inputs.reading.rows, strict=True))
        table = inputs.table
        watched = *COLUMNS, "today", "move_cost", "deviation", "variance", "take_rate", "option"
        watched += ("machine_time", "location") if line.walking else ("machine_time",)
        rules = [column for field, column in table.optional.items() if field in watched]
        limited = dict(limited_columns(line, inputs.rules))
        rules += [column for column, header in table.others.items() if header in limited]
        self._watched = list(dict.fromkeys([*table.predecessors, *table.successors, *rules]))
        self._words = list(filter(None, [table.description, table.optional.get("value_class")]))
        shown = {*step_columns.columns_of(inputs)} - {*self._watched, *table.used, *table.live}
        self._words += sorted(shown - {*table.columns("check")})
        kept = [f"was {c}" for c in (*self._watched, *self._words, *table.times.values())]
        self.spare = SPARE_STATIONS if balance.assignment else UNSOLVED_STATIONS
        self.people, self.varies = None, has_chances(balance)
        kept += ["variance"] * self.varies
        if balance.setups:
            kept.append("setup")
        if team := inputs.rules.team:
            corner = inputs.book.cell("more_loads")
            first, count = corner._replace(row=corner.row + 1), len(balance.crews) + self.spare
            self.people = PeopleRows(balance, team, first, count, above)
            above, kept = self.people.band, [*kept, "efficiency"]
        kept += [f"model {model}" for model in line.mix]
        if line.options:
            kept += ["option", *(f"peak {model}" for model in line.model_shares)]
        self.band = above.below([*_COLUMNS, *self.layout.columns, *kept], len(self.tasks))
        self.links = self.band.below(["place", "id"], sum(len(t.predecessors) for t in line.tasks))
        self.rules = RuleChecks(
            [_as_numbered(each, balance) for each in constraints_of(line, inputs.rules)],
            self._whereabouts("station", self.station_of),
            self._whereabouts(self.layout.bar, self.layout.bar_of),
            self.links,
            self._own_model_time if self.people else None,
        )
        self.value_classes = len(VALUE_CLASSES) if any(t.value_class for t in line.tasks) else 1
        self._linked = 0
        self.problems: dict[str, str] = {}

    def _whereabouts(self, column: str, number_of: Callable[[Task], int]) -> Whereabouts:
        now = {task.id: number_of(task) for task in self.tasks}
        return Whereabouts(now, lambda name: self.band.at(column, self._index[name]))

    def _own_model_time(self, name: str, model: str) -> Formula:
        task = self.tasks[self._index[name]]
        cell = self.cell(self.peak_column(model), task)
        return Formula(cell, self._balance.peak_work_of([task], model))

    def peak_column(self, model: str) -> str:
        """Return the column with each task's time on this model with all its options."""
        return f"peak {model}" if self._line.options else f"model {model}"

    def is_edited_at(self, station: int) -> str:
        """Return a test for an edit of the tasks that a station had, or has now."""
        edited, tasks = self.band.span("edited"), self._balance.stations[station - 1 : station]
        counts = [f"SUMIFS({edited},{self.band.span('station')},{station})"]
        for own in filter(None, tasks):
            counts.append(f"SUM({self.band.span('edited', self._index[own[0].id], len(own))})")
        return f"{'+'.join(counts)}>0"

    def station_of(self, task: Task) -> int:
        """Return a task's station, or 0."""
        return self._balance.assignment.get(task.id, 0)

    def name_of(self, station: int) -> str:
        """Return what the plant calls a station."""
        return station_name(self.names, station)

    def cell(self, column: str, task: Task) -> str:
        """Return the address on Calc of something in a task's own row."""
        return self.band.at(column, self._index[task.id])

    def column(self, column: int) -> str:
        """Return the reference to a column of the task table."""
        return table_column(str(self._table.grid.raw(self._table.top, column)))

    @property
    def plain_times(self) -> bool:
        """Whether the Time column can simply be summed, new rows included."""
        table = self._table
        if "" not in table.times or self.names or self.people or self._line.options:
            return False
        if self._balance.setups:
            return False
        cells = (table.grid.value(row, table.times[""]) for row in self._rows.values())
        return not self._inputs.reading.clock_rows and all(
            isinstance(v, int | float) for v in cells
        )

    def fill(self, overloads: Sequence[str]) -> None:
        """Write each task's formulas. `overloads` is what each station's own check says."""
        for index, task in enumerate(self.tasks):
            self._follow(index, task)
            here, station = self.band.at("station", index), self.station_of(task)
            overload = f"INDEX({PREFIX}overloads,{here})"
            text, problem = first_failure(
                [
                    *self._order_tests(index, task),
                    *self._skill_tests(index, task),
                    *self.rules.of_task(task.id, here),
                ],
                Formula(f'IF({overload}="","OK",{overload})', overloads[station - 1] or "OK"),
            )
            self.problems[task.id] = str(problem) if station else UNASSIGNED
            text = f'IF(OR({here}<1,{here}>ROWS({PREFIX}overloads)),"{UNASSIGNED}",{text})'
            self.band.set("problem", index, Formula(text, self.problems[task.id]))

    def _follow(self, index: int, task: Task) -> None:
        """Find the task's row, and read its station and time from there."""
        band, table, grid = self.band, self._table, self._table.grid
        sheet_row, station = self._rows[task.id], self.station_of(task)
        place, ids = sheet_row - table.top, self.column(table.id)
        name, row, here = (band.at(column, index) for column in ("id", "row", "station"))

        def put(column: str, text: str, value: float | Fraction) -> None:
            band.set(column, index, Formula(text, value))

        band.set("id", index, grid.raw(sheet_row, table.id))
        search = f"SUMPRODUCT(MAX(EXACT({ids},{name})*(ROW({ids})-MIN(ROW({ids}))+1)))"
        put("row", f"IF(IFERROR(EXACT(INDEX({ids},{place}),{name}),FALSE),{place},{search})", place)
        typed = f"INDEX({self.column(table.optional['station'])},{row})"
        put(
            "station",
            f"IF({row}=0,0,{station_number(typed) if self.names else f'N({typed})'})",
            station,
        )
        time, usual, slower = time_of(self._line, task), band.at("time", index), ""
        if self._balance.setups:
            band.set("setup", index, self._balance.setup_after(task))
            usual = f"({usual}-{band.at('setup', index)})"
        if self.people:
            bar, cell = self.layout.bar_of(task), band.at(self.layout.bar, index)
            band.set("efficiency", index, self.people.efficiency(task, bar, cell))
            pace = f"IF({band.at('efficiency', index)}=0,1,{band.at('efficiency', index)})"
            usual, slower = f"{usual}*{pace}", f"/{pace}"
        put("time", f"IF({row}=0,0,{self._time(index, task, slower)})", self._balance.time_of(task))
        if self.varies:  # it grows with the time, as it does for a slower person
            deviation = self._balance.deviation_of(task)
            time_here = self._balance.time_of(task)  # with options, only a change of it is used
            text = (
                f"{band.at('time', index)}*{deviation / time_here!r}"
                if time_here
                else repr(deviation)
            )
            put("variance", f"({text})^2", deviation**2)
        kind = value_index(task)
        put(
            "stack",
            f"3*{band.at(self.layout.bar, index)}+{kind}",
            3 * self.layout.bar_of(task) + kind,
        )
        put("checked", f"IF({row}=0,0,IF({self._is_same(index, self._watched)},{row},0))", place)
        put("reworded", f"IF({row}=0,0,IFERROR(IF({self._is_same(index, self._words)},0,1),0))", 0)
        put("sorted", f"IF({row}={place},0,1)", 0)
        tolerance = 0.001 if sheet_row in self._inputs.reading.clock_rows else float(time) / 10**9
        retimed = f"ABS({usual}-{plain(time)!r})>{tolerance:.3G}"
        moved = f",{row}<>{place}" if self._inputs.settings.in_order else ""
        put("changed", f"IF(OR({band.at('checked', index)}=0,{retimed}{moved}),1,0)", 0)
        edits = ",".join([f"{here}<>{station}", *self.layout.edits(band, index, task)])
        put("edited", f"IF(OR({edits}),1,0)", 0)

    def _is_same(self, index: int, columns: Sequence[int]) -> str:
        """Copy a task's cells in these columns, and return a test that they still match."""
        band, sheet_row, tests = self.band, self._rows[self.tasks[index].id], ["TRUE"]
        for column in columns:
            typed = self._table.grid.raw(sheet_row, column)
            if not isinstance(typed, str | int | float | None) and column in self._words:
                continue  # a date or an error cannot be copied
            band.set(f"was {column}", index, typed)
            cell = f"INDEX({self.column(column)},{band.at('row', index)})"
            tests.append(f"EXACT({cell},{band.at(f'was {column}', index)})")
        return f"AND({','.join(tests)})"

    def find(
        self,
        band: Band,
        index: int,
        slots: Sequence[str],
        column: str,
        key: int,
        tasks: Sequence[Task],
    ) -> None:
        """Give each slot the next task row that has this key, or 0 when there are no more."""
        keys, last = self.band.span(column), self.band.at(column, self.band.height - 1)
        text = f"IFERROR(MATCH({key},{keys},0),0)"
        for place, slot in enumerate(slots):
            found = self._index[tasks[place].id] + 1 if place < len(tasks) else 0
            band.set(slot, index, Formula(text, found))
            before = band.at(slot, index)
            onward = f"MATCH({key},INDEX({keys},{before}+1):{last},0)"
            text = f"IF({before}=0,0,IFERROR({before}+{onward},0))"

    def _time(self, index: int, task: Task, slower: str) -> str:
        """The task's time. A clock cell is scaled, and "32 sec" counts until it is retyped."""
        band, line, sheet_row = self.band, self._line, self._rows[task.id]
        row, terms = band.at("row", index), []
        for model, column in self._table.times.items():
            cell, typed = (
                f"INDEX({self.column(column)},{row})",
                self._table.grid.raw(sheet_row, column),
            )
            time, term = time_of(line, task, model, whole=True), f"N({cell})"
            if isinstance(typed, str):
                band.set(f"was {column}", index, typed)
                term = f"IF(EXACT({cell},{band.at(f'was {column}', index)}),{plain(time)!r},{term})"
            elif sheet_row in self._inputs.reading.clock_rows and _is_fraction_of_day(typed, time):
                term += f"*{plain(86400 / SECONDS_PER_UNIT[line.unit])!r}"
            term += slower
            setup = (
                f"+{plain(after)!r}" if (after := self._balance.setup_after(task, model)) else ""
            )
            if line.options:
                peak = Formula(
                    f"IF({row}=0,0,{term}{setup})", self._balance.peak_work_of([task], model)
                )
                band.set(f"peak {model}", index, peak if task.take_rate != 0 else 0)
                band.set("option", index, [*line.options, ""].index(option_of(task)))
                term += f"*{plain(rate_of(task))!r}" if option_of(task) else ""
            term += setup
            if model:
                time_here = self._balance.time_of(task, model)
                band.set(
                    f"model {model}", index, Formula(f"IF({row}=0,0,{term})", plain(time_here))
                )
                share = exact(line.mix[model]) / sum(map(exact, line.mix.values()))
                term = f"{band.at(f'model {model}', index)}*{plain(share)!r}"
            terms.append(term)
        return "+".join(terms)

    def _link(self, ids: Sequence[str]) -> tuple[str, str]:
        """Gather these tasks' places and ids into ranges."""
        first = self._linked
        for name in ids:
            place = self.band.at(self.layout.place, self._index[name])
            self.links.set("place", self._linked, Formula(place, self.layout.place_of(name)))
            self.links.set("id", self._linked, name)
            self._linked += 1
        return self.links.span("place", first, len(ids)), self.links.span("id", first, len(ids))

    def _skill_tests(self, index: int, task: Task) -> Iterator[Test]:
        if self.people:
            cannot = not self.people.efficiency(task, self.layout.bar_of(task), "").value
            alert = literal("This station's operator cannot do it")
            yield Test(f"{self.band.at('efficiency', index)}=0", cannot, alert)

    def _order_tests(self, index: int, task: Task) -> Iterator[Test]:
        layout, places = self.layout, None
        if task.predecessors:
            places, ids = self._link(task.predecessors)
            latest = max(task.predecessors, key=layout.place_of)
            who = f"INDEX({ids},MATCH(MAX({places}),{places},0))"
            yield Test(
                f"MAX({places})>{self.band.at(layout.place, index)}",
                layout.place_of(latest) > layout.place_of(task.id),
                Formula(
                    f'"Predecessor "&{who}&" {layout.too_late}"',
                    f"Predecessor {latest} {layout.too_late}",
                ),
            )
        yield from layout.follow(self.band, index, task, places)


def _is_fraction_of_day(typed: object, time: object) -> bool:
    """In a row with a clock cell, another model's time may still be a plain number."""
    return isinstance(typed, dt.time | dt.timedelta | dt.datetime) or (
        bool(typed) and typed != time
    )
