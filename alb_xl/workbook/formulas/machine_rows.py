"""The formulas that list each station's machines, and count each kind over the line."""

from alb_xl.balance.balance import Balance
from alb_xl.balance.equipment import machines_by_station
from alb_xl.model.rules.machines import machine_list, machines_of
from alb_xl.workbook.formulas.band import SLACK, Band
from alb_xl.workbook.formulas.operator_rows import OperatorRows
from alb_xl.workbook.formulas.task_rows import TaskRows
from alb_xl.workbook.host import Formula

_MOST_KINDS = 60  # a formula has room for no more


class MachineRows:
    """The machines of each station, as `machines_by_station` counts them.

    `uses` has a row for each machine of each task. `band` has a row for each station and a column
    for each kind, and below those the kinds' names and sums.
    """

    def __init__(
        self, balance: Balance, task_rows: TaskRows, stations: Band, operators: OperatorRows
    ) -> None:
        machines, line = machines_of(balance.line), balance.line
        uses = [(task, kind) for task in line.tasks for kind in machines.get(task.id, ())]
        self.kinds, self._stations = list(dict.fromkeys(kind for _, kind in uses)), stations.height
        self._held = [*machines_by_station(balance), *[{}] * stations.height]
        is_live = 0 < len(self.kinds) <= _MOST_KINDS
        self._columns = [str(kind) for kind in range(len(self.kinds) * is_live)]
        self.uses = operators.band.below(["station", "time", "kind"], len(uses) * is_live)
        self.band = self.uses.below(self._columns, (stations.height + 2) * is_live)
        for row, (task, kind) in enumerate(uses * is_live):
            for column, now in (
                ("station", task_rows.station_of(task)),
                ("time", balance.time_of(task)),
            ):
                self.uses.set(column, row, Formula(task_rows.cell(column, task), now))
            self.uses.set("kind", row, self.kinds.index(kind))
        has_crews = max(balance.crews) > 1 or len(operators.sides) > 1
        for column, kind in zip(self._columns, self.kinds, strict=False):
            for index in range(stations.height):
                criteria = (
                    f"{self.uses.span('station')},{index + 1},{self.uses.span('kind')},{column}"
                )
                text = f"MIN(1,COUNTIFS({criteria}))"
                if has_crews:
                    cycles = (
                        f"SUMIFS({self.uses.span('time')},{criteria})/({operators.target}*{SLACK})"
                    )
                    text = f"MAX({text},MIN({stations.at('crew', index)},ROUNDUP({cycles},0)))"
                self.band.set(column, index, Formula(text, self._held[index].get(kind, 0)))
            self.band.set(column, stations.height, kind)
            total = f"SUM({self.band.span(column, 0, stations.height)})"
            self.band.set(column, stations.height + 1, Formula(total, self._count(kind)))

    def _count(self, kind: str) -> int:
        return sum(held.get(kind, 0) for held in self._held)

    def at_station(self, index: int) -> Formula:
        """Return the list of one station's machines."""
        if not self._columns:
            return Formula('"Too many kinds to list"', "Too many kinds to list")
        parts = []
        for column in self._columns:
            count, name = (self.band.from_afar(column, row) for row in (index, self._stations))
            parts.append(f'IF({count},", "&IF({count}>1,{count}&" × ","")&{name},"")')
        return Formula(f"MID({'&'.join(parts)},3,2000)", machine_list(self._held[index]))

    def needed(self) -> Formula | None:
        """Return the sentence that counts the machines of the whole line."""
        if not self._columns:
            return None
        cell, names, sums = self.band.from_afar, self._stations, self._stations + 1
        total = "+".join(cell(column, sums) for column in self._columns)
        parts = '&", "&'.join(f'{cell(c, sums)}&" × "&{cell(c, names)}' for c in self._columns)
        listed = ", ".join(f"{self._count(kind)} × {kind}" for kind in self.kinds)
        return Formula(
            f'"Machines needed: "&({total})&" ("&{parts}&")"',
            f"Machines needed: {sum(map(self._count, self.kinds))} ({listed})",
        )
