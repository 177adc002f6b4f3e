"""The formulas for each station: its load, its check, its tasks, and its bar in the chart."""

from collections import defaultdict
from collections.abc import Sequence
from fractions import Fraction

from alb_xl.balance import Balance
from alb_xl.errors import Cell
from alb_xl.line import Task, time_of, value_index, work_of
from alb_xl.quantities import CELL_PRECISION, plain, show
from alb_xl.workbook.formulas.band import SLACK, Band, literal, rounded
from alb_xl.workbook.formulas.machine_rows import MachineRows
from alb_xl.workbook.formulas.rule_checks import Test, first_failure
from alb_xl.workbook.formulas.task_rows import TaskRows
from alb_xl.workbook.host import Formula
from alb_xl.workbook_format import CHART_COLUMNS, CHART_SLOTS, CHART_STATIONS

# Room for hand edits. A line that has no balance yet may be balanced wholly by hand.
_SPARE_STATIONS = 5
_UNSOLVED_STATIONS = 24
_SPARE_SLOTS = 6
_MOST_SLOTS = 100
_SLOTS = [(kind, slot) for kind, count in enumerate(CHART_SLOTS) for slot in range(count)]


class StationRows:
    """`cycle` and `used` are the cells with the cycle time and the number of stations in use."""

    def __init__(
        self, balance: Balance, task_rows: TaskRows, cycle: str, used: str, station_column: str
    ) -> None:
        self._balance, self._task_rows, self._line = balance, task_rows, balance.line
        self._cycle, self._used, self._station_column = cycle, used, station_column
        self._target = cycle + f"*{plain(balance.usable_share)!r}" * (balance.usable_share < 1)
        self.count = len(balance.crews) if balance.assignment else 0
        spare = _SPARE_STATIONS if self.count else _UNSOLVED_STATIONS
        height = len(balance.crews) + spare
        self.bars = min(self.count + 1 if self.count else 12, CHART_STATIONS)
        self._tasks: list[list[Task]] = [*balance.stations, *[[]] * spare]
        self._crews = [*balance.crews, *[1] * spare]
        self._loads = [work_of(self._line, tasks) for tasks in self._tasks]
        self._width = min(max(map(len, self._tasks)) + _SPARE_SLOTS, _MOST_SLOTS)
        columns = [
            "crew",
            "load",
            "pace",
            "check",
            "tasks",
            *(f"model {m}" for m in self._line.mix),
        ]
        self._limits = task_rows.rules.limits
        columns += [f"limit {each.field}" for each in self._limits]
        columns += [f"slot {slot}" for slot in range(self._width)]
        self.band = task_rows.rules.band.below(columns, height)
        self._index = {task.id: index for index, task in enumerate(task_rows.tasks)}
        self._stacks = self.band.below([f"{kind} {slot}" for kind, slot in _SLOTS], self.bars)
        self.machines = MachineRows(balance, task_rows, height, self._stacks)
        self.bands = [self.band, self._stacks, self.machines.band]
        self._sums: dict[tuple[str, int], Formula] = {}
        self._classes = len(CHART_SLOTS) if any(t.value_class for t in self._line.tasks) else 1
        self.overloads: list[str] = []
        self._lists: list[str] = []

    def fill(self, time_column: str | None) -> None:
        band, tasks = self.band, self._task_rows.band
        for index, (crew, load) in enumerate(zip(self._crews, self._loads, strict=True)):
            number = index + 1
            band.set("crew", index, crew)
            total = f"SUMIFS({tasks.span('time')},{tasks.span('station')},{number})"
            if time_column:
                total = f"SUMIFS({time_column},{self._station_column},{number})"
            band.set("load", index, Formula(total, load))
            pace = f"IF({number}>{self._used},0,{band.at('load', index)}/{crew})"
            band.set("pace", index, Formula(pace, load / crew))
            self._check(index)
            self._list_tasks(index)

    def _check(self, index: int) -> None:
        band, tasks, crew = self.band, self._task_rows.band, self._crews[index]
        for model in self._line.mix:
            total = f"SUMIFS({tasks.span(f'model {model}')},{tasks.span('station')},{index + 1})"
            band.set(
                f"model {model}",
                index,
                Formula(total, work_of(self._line, self._tasks[index], model)),
            )
        for limit in self._limits:
            amount = self._task_rows.rules.total(limit, str(index + 1), index + 1)
            band.set(f"limit {limit.field}", index, amount)
            self._sums[limit.field, index] = amount
        cell, capacity = band.at("load", index), f"{crew}*{self._target}"
        load, most = self._loads[index], crew * self._balance.target
        excess = Formula(
            f'"Overload of "&ROUND({cell}-{capacity},3)',
            f"Overload of {rounded(plain(load - most))}",
        )
        overload = Test(f"{cell}>{capacity}*{SLACK}", load > most * CELL_PRECISION, excess)
        check = first_failure(
            [overload, *self._task_rows.rules.of_station(index + 1, crew)], literal("")
        )
        band.set("check", index, check)
        self.overloads.append(str(check.value))

    def _find(
        self,
        band: Band,
        index: int,
        slots: Sequence[str],
        column: str,
        key: int,
        tasks: Sequence[Task],
    ) -> None:
        """Each slot holds the next task row that has this key, or 0 when there are no more."""
        task_rows = self._task_rows.band
        keys, last = task_rows.span(column), task_rows.at(column, task_rows.height - 1)
        text = f"IFERROR(MATCH({key},{keys},0),0)"
        for place, slot in enumerate(slots):
            band.set(
                slot,
                index,
                Formula(text, self._index[tasks[place].id] + 1 if place < len(tasks) else 0),
            )
            before = band.at(slot, index)
            text = (
                f"IF({before}=0,0,IFERROR({before}+MATCH({key},INDEX({keys},"
                f"{before}+1):{last},0),0))"
            )

    def _list_tasks(self, index: int) -> None:
        band, tasks, ids = self.band, self._tasks[index], self._task_rows.band.span("id")
        slots = [f"slot {slot}" for slot in range(self._width)]
        self._find(band, index, slots, "station", index + 1, tasks)
        cells = [band.at(slot, index) for slot in slots]
        parts = [f'IF({cell}=0,"",", "&INDEX({ids},{cell}))' for cell in cells[:-1]]
        more = f'IF({cells[-1]}=0,"",", …")'
        names = [task.id for task in tasks[: self._width - 1]] + ["…"] * (len(tasks) >= self._width)
        self._lists.append(", ".join(names)[:2000])
        band.set(
            "tasks", index, Formula(f"MID({'&'.join([*parts, more])},3,2000)", self._lists[-1])
        )

    def table(self, cycle: str, used: str) -> tuple[list[list[object]], list[list[object]]]:
        """The rows of the Balance sheet, and the further columns that only some lines have."""
        cycle_time, mix = self._balance.cycle_time, self._line.mix
        several = max(self._crews) > 1
        rows: list[list[object]] = []
        headers = ["Operators"] * several + [f"Load {model}" for model in mix]
        headers += [f"{each.field} (limit {show(each.most)})" for each in self._limits]
        headers += ["Machines"] * bool(self._task_rows.kinds)
        extras: list[list[object]] = [[*headers]]
        for index, (crew, load) in enumerate(zip(self._crews, self._loads, strict=True)):

            def shown(text: str, value: Fraction | float | str, index: int = index) -> Formula:
                return Formula(
                    f'IF({index + 1}>{used},"",{text})', value if index < self.count else ""
                )

            def cell(column: str, index: int = index) -> str:
                return self.band.from_afar(column, index)

            rows.append(
                [
                    shown(str(index + 1), index + 1),
                    shown(cell("load"), load),
                    shown(f"ROUND({crew}*{cycle}-{cell('load')},10)", crew * cycle_time - load),
                    shown(f"IFERROR({cell('pace')}/{cycle},0)", load / crew / cycle_time),
                    shown(cell("tasks"), self._lists[index]),
                    shown(
                        f'IF({cell("check")}="","OK",{cell("check")})',
                        self.overloads[index] or "OK",
                    ),
                ]
            )
            loads = [
                shown(cell(f"model {m}"), work_of(self._line, self._tasks[index], m)) for m in mix
            ]
            loads += [
                shown(cell(f"limit {each.field}"), self._sums[each.field, index].value)
                for each in self._limits
            ]
            loads += [shown(*self.machines.at_station(index))] if self._task_rows.kinds else []
            extras.append([*[shown(cell("crew"), crew)] * several, *loads])
        return rows, extras if extras[0] else []

    def chart(self, corner: Cell) -> Band:
        """The band that the Yamazumi chart reads. A bar is the load on one operator."""
        names = [f"{kind} {slot}" for kind, slot in _SLOTS]
        band = Band(
            corner,
            [*CHART_COLUMNS, *names, *(f"label {n}" for n in names), "target"],
            CHART_STATIONS,
        )
        cycle_time, target = self._balance.cycle_time, self._balance.target
        for index in range(self._stacks.height):
            pace, cell = self._loads[index] / self._crews[index], self.band.at("pace", index)
            number, used = index + 1, index < self.count
            crew = f" ×{self._crews[index]}" * (self._crews[index] > 1)
            band.set(
                "station",
                index,
                Formula(f'IF({number}>{self._used},"","{number}{crew}")', f"{number}{crew}" * used),
            )
            band.set("cycle", index, Formula(self._cycle, cycle_time))
            band.set("top", index, Formula(f"MAX({cell},{self._cycle})", max(pace, cycle_time)))
            if target < cycle_time:
                band.set("target", index, Formula(self._target, target))
            over, is_over = f"{cell}>{self._target}*{SLACK}", pace > target * CELL_PRECISION
            digits = self._digits
            load = f'IF(OR({cell}=0,{over},{self._used}>24),"",ROUND({cell},{digits})&"")'
            crowded = is_over or not pace or self.count > 24
            band.set(
                "load label",
                index,
                Formula(load, "" if crowded else rounded(round(float(pace) + 1e-12, digits))),
            )
            excess = f'IF({over},"▲ +"&ROUND({cell}-{self._target},3),"")'
            band.set(
                "over label",
                index,
                Formula(excess, f"▲ +{rounded(plain(pace - target))}" * is_over),
            )
            rest = pace - self._stack(band, index)
            shown = f"{band.at(names[0], index)}:{band.at(names[-1], index)}"
            band.set("rest", index, Formula(f"MAX(0,ROUND({cell}-SUM({shown}),10))", rest))
            more = f'IF({band.at("rest", index)}>{self._cycle}/25,"more","")'
            band.set("rest label", index, Formula(more, "more" * (rest > cycle_time / 25)))
        return band

    @property
    def _digits(self) -> int:
        return sum(self._balance.cycle_time < limit for limit in (1000, 10, 1))

    def _stack(self, band: Band, index: int) -> Fraction:
        """One segment per task, by value class. Returns the height that they add up to."""
        task_rows, crew = self._task_rows.band, self._crews[index]
        by_kind = defaultdict(list)
        for task in self._tasks[index]:
            by_kind[value_index(task)].append(task)
        height, letters = Fraction(), max(3, 110 // (self.count + 1))
        for kind, count in enumerate(CHART_SLOTS[: self._classes]):
            slots, tasks = [f"{kind} {slot}" for slot in range(count)], by_kind[kind]
            self._find(self._stacks, index, slots, "stack", 3 * (index + 1) + kind, tasks)
            for place, slot in enumerate(slots):
                found = self._stacks.at(slot, index)
                time = (
                    time_of(self._line, tasks[place]) / crew if place < len(tasks) else Fraction()
                )
                band.set(
                    slot,
                    index,
                    Formula(
                        f"IF({found}=0,0,INDEX({task_rows.span('time')},{found})/{crew})", time
                    ),
                )
                # A label needs about a thirtieth of the chart's height, and the width of its bar.
                name = f"INDEX({task_rows.span('id')},{found})"
                short = f'IF(LEN({name})>{letters},"…"&RIGHT({name},{letters - 1}),{name}&"")'
                label = tasks[place].id if time > self._balance.cycle_time / 30 else ""
                label = "…" + label[1 - letters :] if len(label) > letters else label
                band.set(
                    f"label {slot}",
                    index,
                    Formula(f'IF({band.at(slot, index)}>{self._cycle}/30,{short},"")', label),
                )
                height += time
        return height
