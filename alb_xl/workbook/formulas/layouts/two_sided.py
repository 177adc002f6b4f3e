"""On two sides, formulas follow each task's side. They cannot work out who waits for whom."""

from collections.abc import Iterator
from fractions import Fraction

from alb_xl.balance.layouts.two_sided import TwoSidedBalance
from alb_xl.base.quantities import plain
from alb_xl.model.task import SIDES, Task
from alb_xl.model.workbook_format import PLACED_ON, STARTS_AT
from alb_xl.workbook.formulas.band import Band, literal, table_column
from alb_xl.workbook.formulas.layouts.straight import StraightCells
from alb_xl.workbook.formulas.rule_checks import Test
from alb_xl.workbook.host import Formula

_MARKS = ("", " (L)", " (R)")


class TwoSidedCells(StraightCells):
    """The cells of a line with two sides: each task's side and start, and a bar for each side."""

    balance: TwoSidedBalance
    headers = (PLACED_ON, STARTS_AT)
    columns = ("side", "bar", "listed")
    bar, listed = "bar", "listed"
    sides = SIDES
    when_all_is_well = "Formulas cannot check the timing on two sides: click Check."
    caption = "A bar is one operator. Grey: waiting for the other side."

    def _side_of(self, task: Task) -> int:
        """1 for the left, 2 for the right, and 0 for none."""
        return ("", *SIDES).index(self.balance.sides.get(task.id, ""))

    def bar_of(self, task: Task) -> int:
        return self._side_of(task) and 2 * (super().bar_of(task) - 1) + self._side_of(task)

    def name_in_list(self, task: Task) -> str:
        return task.id + _MARKS[self._side_of(task)]

    def waiting(self, tasks: list[Task]) -> Fraction:
        end = max(map(self.balance.end_of, tasks), default=Fraction())
        return end - self.balance.work_of(tasks)

    def follow(self, band: Band, index: int, task: Task, earlier: str | None) -> Iterator[Test]:
        row, here, side = (band.at(column, index) for column in ("row", "station", "side"))
        letter, side_now = (
            f"LOWER(LEFT(INDEX({table_column(PLACED_ON)},{row}),1))",
            self._side_of(task),
        )
        text = f'IF({row}=0,0,IF({letter}="l",1,IF({letter}="r",2,0)))'
        band.set("side", index, Formula(text, side_now))
        band.set(
            "bar", index, Formula(f"IF({side}*{here}=0,0,2*{here}-2+{side})", self.bar_of(task))
        )
        marks = ",".join(f'"{mark}"' for mark in _MARKS)
        listed = f"{band.at('id', index)}&CHOOSE({side}+1,{marks})"
        band.set("listed", index, Formula(listed, self.name_in_list(task)))
        yield Test(f"{side}=0", not side_now, literal(f"Type left or right under {PLACED_ON}"))
        if task.side:
            needed = 1 + SIDES.index(task.side)
            yield Test(
                f"{side}<>{needed}", side_now != needed, literal(f"Needs the {task.side} side")
            )

    def edits(self, band: Band, index: int, task: Task) -> list[str]:
        start = plain(self.balance.starts.get(task.id, Fraction()))
        typed = f"N(INDEX({table_column(STARTS_AT)},MAX(1,{band.at('row', index)})))"
        return [
            f"{band.at('side', index)}<>{self._side_of(task)}",
            f"ABS({typed}-{start!r})>{start / 10**9:.3G}",
        ]

    def in_table(self, task: Task | None, row: str) -> list[object]:
        name = task.id if task else ""
        return [self.balance.sides.get(name), self.balance.starts.get(name)]
