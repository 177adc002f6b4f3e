"""The formulas that the Yamazumi chart reads. A bar is the load on one operator."""

from fractions import Fraction
from functools import partial

from alb_xl.balance.balance import Balance
from alb_xl.balance.decimals import decimals_of
from alb_xl.base.quantities import CELL_PRECISION
from alb_xl.errors import Cell
from alb_xl.model.task import value_index
from alb_xl.model.workbook_format import CHART_COLUMNS, CHART_SLOTS, CHART_STATIONS
from alb_xl.workbook.formulas.band import SLACK, Band, excess, literal
from alb_xl.workbook.formulas.station_rows import StationRows
from alb_xl.workbook.formulas.task_rows import TaskRows
from alb_xl.workbook.host import Formula

_SLOTS = [f"{kind} {slot}" for kind, count in enumerate(CHART_SLOTS) for slot in range(count)]
_UNSOLVED_BARS = 12
_MOST_LABELLED_BARS = 24
_LABELS_HIGH = 17  # this many labels fit on top of each other in a cycle
_LETTERS_FOR_THE_AXIS = 14


class ChartRows:
    """`found` holds the task row behind each segment of `band`."""

    def __init__(
        self,
        balance: Balance,
        task_rows: TaskRows,
        stations: StationRows,
        summary: Band,
        corner: Cell,
        letters_wide: int,
    ) -> None:
        operators, self._chances = stations.operators, stations.chances
        self._balance, self._task_rows, self._operators = balance, task_rows, operators
        self._if_counted = partial(stations.if_counted, on_calc=True)
        self._cycle, self._used = summary.at("cycle"), summary.at("used")
        self._stations = len(balance.crews) if balance.assignment else 0
        bars = (self._stations + 1) * len(operators.sides) if self._stations else _UNSOLVED_BARS
        self.found = stations.bands[-1].below(_SLOTS, min(bars, CHART_STATIONS))
        self._letters = (letters_wide - _LETTERS_FOR_THE_AXIS) // self.found.height
        columns = [*CHART_COLUMNS, *_SLOTS, *(f"label {slot}" for slot in _SLOTS), "target"]
        self.band = Band(corner, columns, CHART_STATIONS)
        self._digits = decimals_of(balance).loads
        for index in range(self.found.height):
            self._frame(index)
            self._top_up(index, self._stack(index))

    def _frame(self, index: int) -> None:
        """The bar's name, the lines across it, and the figure on top."""
        bar, operators = self._operators.bars[index], self._operators
        pace, end = (operators.band.at(column, index) for column in ("pace", "end"))
        cycle_time, target = self._balance.cycle_time, self._balance.target

        def put(column: str, text: str, value: Fraction | str) -> None:
            self.band.set(column, index, Formula(text, value))

        name = self._task_rows.name_of(bar.station) + bar.side[:1].upper()
        if bar.crew > 1:
            name += f" ×{bar.crew}"
        words = literal(name).text
        if people := self._task_rows.people:
            words += f"&CHAR(10)&{people.band.at('name', index)}"
            name += f"\n{people.names[index]}"
        if chances := self._chances:
            words += f'&CHAR(10)&IFERROR(INT({chances.band.at("chance", index)})&"%","?")'
            name += f"\n{int(chances.percent[index])}%"
        put(
            "station",
            f'IF({bar.station}>{self._used},"",{words})',
            name * (bar.station <= self._stations),
        )
        put("cycle", self._cycle, cycle_time)
        put("top", f"MAX({end},{self._cycle})", max(bar.end, cycle_time))
        if target < cycle_time:
            put("target", operators.target, target)
        over, is_over = f"{end}>{operators.target}*{SLACK}", bar.end > target * CELL_PRECISION
        most, digits = _MOST_LABELLED_BARS // len(operators.sides), self._digits
        is_shown = bar.pace > 0 and not is_over and self._stations <= most
        put(
            "load label",
            self._if_counted(
                index, f'IF(OR({pace}=0,{over},{self._used}>{most}),"",FIXED({pace},{digits},TRUE))'
            ),
            f"{float(bar.pace) * (1 + 1e-12):.{digits}f}" if is_shown else "",
        )
        text, value = excess(f"{end}-{operators.target}", bar.end - target)
        if self._balance.setups:
            over = f"AND({over},NOT({self._task_rows.is_edited_at(bar.station)}))"
        put("over label", f'IF({over},"▲ +"&{text},"")', f"▲ +{value}" if is_over else "")

    def _stack(self, index: int) -> Fraction:
        """One segment per task, by value class. Returns the height that they add up to."""
        bar, task_rows = self._operators.bars[index], self._task_rows
        times, ids = task_rows.band.span("time"), task_rows.band.span("id")
        height = Fraction()
        for kind, count in enumerate(CHART_SLOTS[: task_rows.value_classes]):
            slots = [f"{kind} {slot}" for slot in range(count)]
            if self._balance.setups and _SLOTS[-1] in slots:
                slots.pop()
            tasks = [task for task in bar.tasks if value_index(task) == kind]
            task_rows.find(self.found, index, slots, "stack", 3 * (index + 1) + kind, tasks)
            for place, slot in enumerate(slots):
                found, is_filled = self.found.at(slot, index), place < len(tasks)
                time = (
                    self._balance.own_time_of(tasks[place]) / bar.crew if is_filled else Fraction()
                )
                segment = f"IF({found}=0,0,INDEX({times},{found})/{bar.crew})"
                if self._balance.setups:
                    setup = f"INDEX({task_rows.band.span('setup')},{found})"
                    segment = f"IF({found}=0,0,INDEX({times},{found})-{setup})"
                self.band.set(slot, index, Formula(segment, time))
                name = Formula(f"INDEX({ids},{found})", tasks[place].id if is_filled else "")
                self._label(slot, f"label {slot}", index, time, self._if_it_fits(name))
                height += time
        return height + self._setups(index)

    def _setups(self, index: int) -> Fraction:
        """All of a bar's set-ups, as its last segment of waste."""
        if not self._balance.setups:
            return Fraction()
        bar, tasks, slot = self._operators.bars[index], self._task_rows.band, _SLOTS[-1]
        time = self._balance.setups.total(bar.tasks)
        total = f"SUMIFS({tasks.span('setup')},{tasks.span('station')},{bar.station})"
        self.band.set(slot, index, Formula(total, time))
        words = Formula(self._if_counted(index, '"set-up"'), "set-up")
        self._label(slot, f"label {slot}", index, time, self._if_it_fits(words))
        return time

    def _if_it_fits(self, name: Formula) -> Formula:
        """A label is whole or absent, since a part of an id could be another task's."""
        text, value = name.text, str(name.value)
        shown = value if len(value) <= self._letters else ""
        return Formula(f'IF(LEN({text})>{self._letters},"",{text}&"")', shown)

    def _top_up(self, index: int, height: Fraction) -> None:
        """With any waiting, and the tasks that have no segment."""
        band, end = self.band, self._operators.band.at("end", index)
        shown = f"{band.at(_SLOTS[0], index)}:{band.at(_SLOTS[-1], index)}"
        bar = self._operators.bars[index]
        band.set("rest", index, Formula(f"MAX(0,ROUND({end}-SUM({shown}),10))", bar.end - height))
        pace = self._operators.band.at("pace", index)
        words = Formula(
            f'IF({pace}>SUM({shown})*{SLACK},"more","wait")',
            "more" if bar.pace > height else "wait",
        )
        self._label("rest", "rest label", index, bar.end - height, words)

    def _label(self, segment: str, column: str, index: int, time: Fraction, words: Formula) -> None:
        """Where the segment is high enough for one."""
        fits = f"{self.band.at(segment, index)}*{_LABELS_HIGH}>{self._cycle}*{SLACK}"
        shown = words.value if time * _LABELS_HIGH > self._balance.cycle_time else ""
        self.band.set(column, index, Formula(f'IF({fits},{words.text},"")', shown))
