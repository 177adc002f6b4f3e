"""The formulas for each operator's load: a row for each station, or for each of its sides."""

from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from alb_xl.balance.balance import Balance
from alb_xl.base.quantities import CELL_PRECISION, plain
from alb_xl.model.task import Task
from alb_xl.workbook.formulas.band import SLACK, Band, excess, literal
from alb_xl.workbook.formulas.rule_checks import Test
from alb_xl.workbook.formulas.task_rows import TaskRows
from alb_xl.workbook.host import Formula


class Bar(NamedTuple):
    """`pace` is the load on one operator, and `end` adds the waiting."""

    station: int
    side: str
    tasks: list[Task]
    crew: int
    pace: Fraction
    end: Fraction


class OperatorRows:
    """`summary` has the cells with the cycle time, the stations in use and the edits."""

    def __init__(
        self, balance: Balance, task_rows: TaskRows, stations: Band, summary: Band
    ) -> None:
        self._balance, self._task_rows, self._summary = balance, task_rows, summary
        self.sides = task_rows.layout.sides
        self.target = summary.at("cycle")
        if balance.usable_share < 1:
            self.target += f"*{plain(balance.usable_share)!r}"
        self.band = stations.below(["pace", "end", "staffed"], stations.height * len(self.sides))
        known = {each[:2]: each for each in balance.workplaces if balance.assignment}
        self.bars = []
        for station in range(1, stations.height + 1):
            for side in self.sides:
                *_, tasks, crew = known.get((station, side), ([], 1))
                pace = balance.work_of(tasks) / crew
                end = pace + task_rows.layout.waiting(tasks)
                self.bars.append(Bar(station, side, tasks, crew, pace, end))
                self._fill(len(self.bars) - 1, stations, (station, side) in known)

    def _fill(self, index: int, stations: Band, is_staffed: bool) -> None:
        bar, band, tasks = self.bars[index], self.band, self._task_rows.band
        load, staffed = stations.at("load", bar.station - 1), "1"
        if bar.side:
            criteria = f"{tasks.span('bar')},{index + 1}"
            load, staffed = (
                f"SUMIFS({tasks.span('time')},{criteria})",
                f"MIN(1,COUNTIFS({criteria}))",
            )
        if bar.side == "left":  # a station with no work still has a bar
            staffed = f"MAX({staffed},1-{band.at('staffed', index + 1)})"
        unused, pace = f"{bar.station}>{self._summary.at('used')}", band.at("pace", index)
        band.set("pace", index, Formula(f"IF({unused},0,{load}/{bar.crew})", bar.pace))
        band.set("staffed", index, Formula(f"IF({unused},0,{staffed})", int(is_staffed)))
        # The waiting holds only until something is edited.
        waiting = f"+IF({self._summary.at('edited')}=0,{plain(bar.end - bar.pace)!r},0)"
        band.set("end", index, Formula(pace + waiting * (bar.end > bar.pace), bar.end))

    def at_station(self, index: int) -> range:
        """Return the bars of one station."""
        return range(index * len(self.sides), (index + 1) * len(self.sides))

    def crew(self, index: int, now: int) -> Formula | int:
        """Return a station's operators. On two sides they follow the sides that have work."""
        staffed = ",".join(self.band.at("staffed", each) for each in self.at_station(index))
        return Formula(f"MAX(1,SUM({staffed}))", now) if len(self.sides) > 1 else now

    def overloads(self, index: int) -> Iterator[Test]:
        """Yield the test for an overload of each bar of a station."""
        target = self._balance.target
        for each in self.at_station(index):
            bar, end = self.bars[each], self.band.at("end", each)
            where = f" on the {bar.side}" if bar.side else ""
            text, value = excess(f"{bar.crew}*({end}-{self.target})", bar.crew * (bar.end - target))
            message = Formula(f'"Overload of "&{text}&"{where}"', f"Overload of {value}{where}")
            yield Test(f"{end}>{self.target}*{SLACK}", bar.end > target * CELL_PRECISION, message)

    def models_over_the_cycle(self, index: int) -> Formula:
        """List the models that take too long here. Formulas cannot add the waiting of two sides."""
        line, tasks = self._balance.line, self._task_rows.band
        bars, crew = self.at_station(index), self.bars[index * len(self.sides)].crew
        bar_cells, room = tasks.span(self._task_rows.layout.bar), crew * self._balance.cycle_time
        parts, names = ['""'], []
        for model in (model for model, share in line.model_shares.items() if share):
            times = tasks.span(self._task_rows.peak_column(model))
            loads = ",".join(f"SUMIFS({times},{bar_cells},{bar + 1})" for bar in bars)
            name = model or "with options"
            test = f"MAX({loads})>{crew}*{self._summary.at('cycle')}*{SLACK}"
            parts.append(f'IF({test},{literal(f", {name}").text},"")')
            most = max(self._balance.peak_work_of(self.bars[bar].tasks, model) for bar in bars)
            if most > room * CELL_PRECISION:
                names.append(name)
        return Formula(f"MID({'&'.join(parts)},3,200)", ", ".join(names)[:200])
