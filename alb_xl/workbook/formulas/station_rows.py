"""The formulas for each station: its load, its check and its tasks."""

from collections.abc import Iterator
from fractions import Fraction
from typing import cast

from alb_xl.balance.balance import Balance
from alb_xl.base.quantities import plain, show
from alb_xl.model.task import Task
from alb_xl.workbook.formulas.band import Band, literal
from alb_xl.workbook.formulas.chance_rows import ChanceRows
from alb_xl.workbook.formulas.machine_rows import MachineRows
from alb_xl.workbook.formulas.operator_rows import OperatorRows
from alb_xl.workbook.formulas.peak_rows import PeakRows
from alb_xl.workbook.formulas.rule_checks import Test, first_failure
from alb_xl.workbook.formulas.task_rows import TaskRows
from alb_xl.workbook.host import Formula
from alb_xl.workbook.inputs.inputs import station_cell

_SPARE_SLOTS = 6
_MOST_SLOTS = 100
NO_WORK = "No work, so no operator"
NOT_COUNTED = "Set-ups not counted yet: click Check"
OVER_THE_CYCLE = "Over the cycle: "


class StationRows:
    """`summary` has the cells with the cycle time and the number of stations in use."""

    def __init__(self, balance: Balance, task_rows: TaskRows, summary: Band) -> None:
        self._balance, self._task_rows, self._line = balance, task_rows, balance.line
        self._summary = summary
        self.count = len(balance.crews) if balance.assignment else 0
        spare = task_rows.spare
        self._tasks: list[list[Task]] = [*balance.stations, *[[]] * spare]
        self._crews = [*balance.crews, *[1] * spare]
        self._staff = [*balance.staff_by_station, *[0] * spare]
        # The operators whose time counts, as work or as idle time.
        self.paid = "staff" if balance.staffs_sides else "crew"
        self._loads = [*balance.loads, *[Fraction()] * spare]
        self._width = min(max(map(len, self._tasks)) + _SPARE_SLOTS, _MOST_SLOTS)
        self._limits = task_rows.rules.limits
        columns = [
            "name",
            "crew",
            "staff",
            "load",
            "check",
            "over",
            "verdict",
            "tasks",
            *(f"model {m}" for m in self._line.mix),
        ]
        columns += [f"limit {each.field}" for each in self._limits]
        columns += [f"slot {slot}" for slot in range(self._width)]
        self.band = task_rows.rules.band.below(columns, len(self._crews))
        self.operators = OperatorRows(balance, task_rows, self.band, summary)
        self.machines = MachineRows(balance, task_rows, self.band, self.operators)
        self.bands = [self.band, self.operators.band, self.machines.uses, self.machines.band]
        self.peaks: PeakRows | None = None
        self.chances: ChanceRows | None = None
        if self._line.is_mixed:
            self.peaks = PeakRows(balance, task_rows, self.band.height, self.bands[-1])
            self.bands.append(self.peaks.band)
        if task_rows.varies:
            self.chances = ChanceRows(
                balance, task_rows, self.band, summary.at("cycle"), self.bands[-1]
            )
            self.bands.append(self.chances.band)
        self._sums: dict[tuple[str, int], Formula] = {}
        self.overloads: list[str] = []
        self._lists: list[str] = []
        self._verdicts: list[str] = []

    def fill(self, times: str, stations: str) -> None:
        """Write each station's formulas, from the ranges that hold each task's time and station."""
        for index, (crew, load) in enumerate(zip(self._crews, self._loads, strict=True)):
            self.band.set("name", index, station_cell(self._task_rows.names, index + 1))
            self.band.set("crew", index, self.operators.crew(index, crew))
            self.band.set("staff", index, self._staff_at(index))
            self.band.set("load", index, Formula(f"SUMIFS({times},{stations},{index + 1})", load))
            self._check(index)
            self._list_tasks(index)

    def _staff_at(self, index: int) -> Formula:
        tasks = f"COUNTIFS({self._task_rows.band.span('station')},{index + 1})"
        return Formula(f"IF({tasks}=0,0,{self.band.at('crew', index)})", self._staff[index])

    def _check(self, index: int) -> None:
        band, tasks, rules = self.band, self._task_rows.band, self._task_rows.rules
        for model in self._line.mix:
            total = f"SUMIFS({tasks.span(f'model {model}')},{tasks.span('station')},{index + 1})"
            load = self._balance.work_of(self._tasks[index], model)
            band.set(f"model {model}", index, Formula(total, load))
        for limit in self._limits:
            self._sums[limit.field, index] = rules.total(limit, str(index + 1), index + 1)
            band.set(f"limit {limit.field}", index, self._sums[limit.field, index])
        tests = [
            *self._unknown_setups(index),
            *self._people_faults(index),
            *self.operators.overloads(index),
            *(self.chances.faults(index) if self.chances else ()),
            *rules.of_station(index + 1),
            *self._operators_limits(index),
        ]
        band.set("check", index, check := first_failure(tests, literal("")))
        self.overloads.append(str(check.value))
        cell = band.at("check", index)
        tests = [Test(f'{cell}<>""', bool(check.value), Formula(cell, check.value))]
        if self._line.is_mixed:  # this breaks no rule, so it shows here and not beside the tasks
            band.set("over", index, over := self.operators.models_over_the_cycle(index))
            cell = band.at("over", index)
            words = Formula(f'"{OVER_THE_CYCLE}"&{cell}', f"{OVER_THE_CYCLE}{over.value}")
            tests.append(Test(f'{cell}<>""', bool(over.value), words))
        band.set("verdict", index, verdict := first_failure(tests, literal("OK")))
        self._verdicts.append(str(verdict.value))

    def _unknown_setups(self, index: int) -> Iterator[Test]:
        if self._balance.setups:
            yield Test(self._task_rows.is_edited_at(index + 1), False, literal(NOT_COUNTED))

    def if_counted(self, index: int, text: str, on_calc: bool = False) -> str:
        """Return a formula that gives "?" instead, while a station's set-ups are unknown."""
        if not self._balance.setups:
            return text
        check = self.band.at("check", index) if on_calc else self.band.from_afar("check", index)
        return f'IF({check}="{NOT_COUNTED}","?",{text})'

    def _people_faults(self, index: int) -> Iterator[Test]:
        if people := self._task_rows.people:
            for bar in self.operators.at_station(index):
                load = self.operators.band.at("pace", bar)
                yield from people.faults(bar, load, bool(self.operators.bars[bar].pace))

    def _operators_limits(self, index: int) -> Iterator[Test]:
        for bar in self.operators.at_station(index):
            yield from self._task_rows.rules.of_bar(bar + 1, self.operators.bars[bar].crew)

    def _list_tasks(self, index: int) -> None:
        band, tasks, layout = self.band, self._tasks[index], self._task_rows.layout
        slots, ids = (
            [f"slot {n}" for n in range(self._width)],
            self._task_rows.band.span(layout.listed),
        )
        self._task_rows.find(band, index, slots, "station", index + 1, tasks)
        cells = [band.at(slot, index) for slot in slots]
        parts = [f'IF({cell}=0,"",", "&INDEX({ids},{cell}))' for cell in cells[:-1]]
        more = f'IF({cells[-1]}=0,"",", …")'
        names = [*map(layout.name_in_list, tasks[: self._width - 1])]
        if len(tasks) >= self._width:
            names.append("…")
        self._lists.append(", ".join(names)[:2000])
        listed = f"MID({'&'.join([*parts, more])},3,2000)"
        band.set("tasks", index, Formula(listed, self._lists[-1]))

    def _shown(self, index: int, text: str, value: Fraction | float | str) -> Formula:
        used = self._summary.from_afar("used")
        return Formula(f'IF({index + 1}>{used},"",{text})', value if index < self.count else "")

    def table(self) -> list[list[object]]:
        """Return the rows of the Balance sheet."""
        cycle, cycle_time = self._summary.from_afar("cycle"), self._balance.cycle_time
        rows: list[list[object]] = []
        for index, (crew, load) in enumerate(zip(self._crews, self._loads, strict=True)):
            name, staff, paid, work, tasks, verdict = (
                self.band.from_afar(each, index)
                for each in ("name", "crew", self.paid, "load", "tasks", "verdict")
            )
            operators = self._staff[index] if self._balance.staffs_sides else crew
            cells: list[tuple[str, Fraction | int | str]] = [
                (name, cast(str, station_cell(self._task_rows.names, index + 1))),
                (work, load),
                (f"ROUND({paid}*{cycle}-{work},10)", operators * cycle_time - load),
                (f"IFERROR({work}/{staff}/{cycle},0)", load / crew / cycle_time),
                (f'IF({tasks}&{work}="0","{NO_WORK}",{tasks})', self._lists[index] or NO_WORK),
                (verdict, self._verdicts[index]),
            ]
            cells[1:4] = [(self.if_counted(index, text), value) for text, value in cells[1:4]]
            rows.append([self._shown(index, *cell) for cell in cells])
        return rows

    def further_columns(self) -> list[list[object]]:
        """Return the columns of the Balance sheet that only some lines have, with their headers."""
        rows = [self._further_cells(index) for index in range(self.band.height)]
        table: list[list[object]] = [[*rows[0]]]
        for index, row in enumerate(rows):
            table.append([self._shown(index, *cell) for cell in row.values()])
        if people := self._task_rows.people:
            table = [[*names, *row] for names, row in zip(people.columns(), table, strict=True)]
        return table if table[0] else []

    def _further_cells(self, index: int) -> dict[str, Formula]:
        def own(column: str, value: Fraction | float | str) -> Formula:
            return Formula(self.band.from_afar(column, index), value)

        operators, cells = self.operators, {}
        if max(self._crews) > 1 or len(operators.sides) > 1:
            cells["Operators"] = own("staff", self._staff[index])
        if chances := self.chances:
            chance = chances.band.from_afar("chance", index)
            cells["On time (%)"] = Formula(chance, chances.percent[index])
        for row in operators.at_station(index):
            if (bar := operators.bars[row]).side:
                cells[f"Load {bar.side}"] = Formula(operators.band.from_afar("pace", row), bar.pace)
        cells |= self.peaks.shown[index] if self.peaks else {}
        for model in self._line.mix:
            cells[f"Load {model}"] = own(
                f"model {model}", self._balance.work_of(self._tasks[index], model)
            )
        if self._balance.setups:
            setups = self._balance.setup_times[index : index + 1] or [Fraction()]
            cells["Set-ups"] = Formula(repr(plain(setups[0])), setups[0])
        cells = {h: Formula(self.if_counted(index, f.text), f.value) for h, f in cells.items()}
        for each in self._limits:
            header = f"{each.field} (limit {show(each.most)})"
            cells[header] = own(f"limit {each.field}", self._sums[each.field, index].value)
        if self.machines.kinds:
            cells["Machines"] = self.machines.at_station(index)
        return cells
