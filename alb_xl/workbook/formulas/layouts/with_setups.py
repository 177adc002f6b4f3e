"""On a line with set-ups, each task also has its turn, and a load holds only for that order."""

from alb_xl.model.task import Task
from alb_xl.model.workbook_format import ORDER
from alb_xl.workbook.formulas.band import Band, table_column
from alb_xl.workbook.formulas.layouts.straight import StraightCells


class SetupCells(StraightCells):
    """Formulas cannot choose an order, so after an edit a station's load is unknown."""

    headers = (ORDER,)
    checks_new_rows = False
    caption = (
        "Loads include the walking and the set-ups, which are the dark segments. "
        "After an edit by hand, click Check to count them anew."
    )

    def edits(self, band: Band, index: int, task: Task) -> list[str]:
        typed = f"INDEX({table_column(ORDER)},{band.at('row', index)})"
        return [f"IFERROR(N({typed})<>{self.balance.order.get(task.id, 0)},TRUE)"]

    def in_table(self, task: Task | None, row: str) -> list[object]:
        return [self.balance.order.get(task.id) if task else None]
