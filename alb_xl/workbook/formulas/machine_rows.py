"""The formulas that list each station's machines, and count each kind over the line."""

from alb_xl.balance import Balance
from alb_xl.workbook.formulas.band import Band
from alb_xl.workbook.formulas.task_rows import TaskRows
from alb_xl.workbook.host import Formula

_MOST_KINDS = 80  # a formula has room for no more


class MachineRows:
    """A row for each station and a column for each kind. Below are the kinds' names and sums."""

    def __init__(self, balance: Balance, task_rows: TaskRows, stations: int, above: Band) -> None:
        self._kinds, self._stations = task_rows.kinds, stations
        self._held = [*balance.kinds(task_rows.machines), *[[]] * stations]
        self._is_live = len(self._kinds) <= _MOST_KINDS
        self._columns = [str(kind) for kind in range(len(self._kinds) * self._is_live)]
        self.band = band = above.below(self._columns, (stations + 2) * bool(self._columns))
        at, needs = task_rows.band.span("station"), task_rows.band.span("machine")
        for column, kind in zip(self._columns, self._kinds, strict=False):
            for index in range(stations):
                text = f"MIN(1,COUNTIFS({at},{index + 1},{needs},{column}))"
                band.set(column, index, Formula(text, int(kind in self._held[index])))
            band.set(column, stations, kind)
            total = Formula(f"SUM({band.span(column, 0, stations)})", self._count(kind))
            band.set(column, stations + 1, total)

    def _count(self, kind: str) -> int:
        return sum(kind in held for held in self._held)

    def at_station(self, index: int) -> Formula:
        cell = self.band.from_afar
        parts = [f'IF({cell(c, index)},", "&{cell(c, self._stations)},"")' for c in self._columns]
        if not parts:
            return Formula('"Too many kinds to list"', "Too many kinds to list")
        return Formula(f"MID({'&'.join(parts)},3,2000)", ", ".join(self._held[index]))

    def needed(self) -> Formula | None:
        if not self._columns:
            return None
        cell, names, sums = self.band.from_afar, self._stations, self._stations + 1
        total = "+".join(cell(column, sums) for column in self._columns)
        parts = '&", "&'.join(f'{cell(c, sums)}&" × "&{cell(c, names)}' for c in self._columns)
        listed = ", ".join(f"{self._count(kind)} × {kind}" for kind in self._kinds)
        return Formula(
            f'"Machines needed: "&({total})&" ("&{parts}&")"',
            f"Machines needed: {sum(map(self._count, self._kinds))} ({listed})",
        )
