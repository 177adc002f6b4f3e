"""On a U, formulas work out each task's leg from the stations."""

from collections.abc import Iterator

from alb_xl.balance.layouts.u_shaped import ENTRY, EXIT
from alb_xl.model.task import Task
from alb_xl.model.task_checks import MOST_STATIONS
from alb_xl.model.workbook_format import PLACED_ON, PREFIX
from alb_xl.workbook.book import Book
from alb_xl.workbook.formulas.band import Band
from alb_xl.workbook.formulas.layouts.straight import StraightCells
from alb_xl.workbook.formulas.rule_checks import Test
from alb_xl.workbook.host import Formula

_TURN = 10 * MOST_STATIONS  # a place on the exit leg is this, less the station
_MARK = f" ({EXIT})"


class UCells(StraightCells):
    """The cells of a U: each task's leg, which follows from the stations."""

    headers = (PLACED_ON,)
    columns = ("place", "leg", "listed")
    place, listed = "place", "listed"
    too_late = "comes later on the U"
    checks_new_rows = False
    caption = "A load is that of both legs of the U."

    def _returns(self, name: str) -> bool:
        return self.balance.sides.get(name) == EXIT

    def place_of(self, name: str) -> int:
        return _TURN - super().place_of(name) if self._returns(name) else super().place_of(name)

    def name_in_list(self, task: Task) -> str:
        return task.id + _MARK * self._returns(task.id)

    def follow(self, band: Band, index: int, task: Task, earlier: str | None) -> Iterator[Test]:
        here, place = band.at("station", index), band.at("place", index)
        text = f"IF(AND({here}>0,MAX({earlier})>{here}),{_TURN}-{here},{here})" if earlier else here
        band.set("place", index, Formula(text, self.place_of(task.id)))
        leg = f'IF({here}=0,"",IF({place}={here},"{ENTRY}","{EXIT}"))'
        band.set("leg", index, Formula(leg, self.balance.sides.get(task.id, "")))
        listed = f'{band.at("id", index)}&IF({place}={here},"","{_MARK}")'
        band.set("listed", index, Formula(listed, self.name_in_list(task)))
        yield from ()

    def in_table(self, task: Task | None, row: str) -> list[object]:
        text = f'IFERROR(INDEX({PREFIX}legs,MATCH({row},{PREFIX}checked,0)),"")'
        return [Formula(text, self.balance.sides.get(task.id, "") if task else "")]

    def define_names(self, book: Book, band: Band) -> None:
        book.put_or_define("legs", band.area("leg"))
