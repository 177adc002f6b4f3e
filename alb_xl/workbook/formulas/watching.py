"""The formulas that notice an edit at once, from a copy of each input as the last click left it."""

from collections.abc import Iterable

from alb_xl.base.quantities import SECONDS_PER_UNIT
from alb_xl.base.xlsx.references import Area, absolute
from alb_xl.model.settings import SETTINGS
from alb_xl.model.workbook_format import PREFIX
from alb_xl.reading.cells.times import measure
from alb_xl.reading.grid import DATES, Grid
from alb_xl.reading.own_workbook import read_settings
from alb_xl.workbook.formulas.band import Band, table_column
from alb_xl.workbook.formulas.source_watch import watch_cells, whole_sheet
from alb_xl.workbook.host import Formula
from alb_xl.workbook.inputs.inputs import Inputs
from alb_xl.workbook.state.derived import THE_QUESTION
from alb_xl.workbook.state.out_of_date import DERIVED

_WATCHES = (
    "tasks",
    "reworded",
    "sorted",
    "floor",
    "team",
    "periods",
    "orders",
    "standing",
    "shares",
)


class Watching:
    """`counts` has a cell for each kind of input and each derived sheet: 0, until it changes.

    `summary` has the cell that counts the stations which were edited.
    """

    def __init__(self, inputs: Inputs, summary: Band) -> None:
        self._inputs, self._book, self._summary = inputs, inputs.book, summary
        self.counts = summary.below([*_WATCHES, *(f"{sheet.key}_stale" for sheet in DERIVED)], 1)
        book, mix = inputs.book, inputs.book.area("mix")
        cells = {PREFIX + key: book.grid_of(key).raw(*book.cell(key)[1:]) for key in SETTINGS}
        for row in range(mix.top + 1, mix.bottom + 1):
            for column in book.columns("mix"):
                name = f"INDEX({PREFIX}mix,{row - mix.top + 1},{column - mix.left + 1})"
                cells[name] = book.grid_of("mix").raw(row, column)
        self.settings = self.counts.below(["was", "changed"], len(cells))
        for index, (cell, value) in enumerate(cells.items()):
            self._watch_setting(index, cell, value)
        self.copies: list[Band] = []

    def _watch_setting(self, index: int, cell: str, value: object) -> None:
        was = self.settings.at("was", index)
        # As texts, since a formula takes an empty cell for 0.
        text = f'IFERROR(IF({cell}&""={was}&"",0,1),1)'
        if isinstance(value, DATES):
            value = float(measure(value).amount / SECONDS_PER_UNIT["days"])
            text = f"IF(ABS(N({cell})-{was})<1E-8,0,1)"
        self.settings.set("was", index, value)
        self.settings.set("changed", index, Formula(text, 0))

    def fill(self, tasks: Band, above: Band) -> None:
        """Write the tests for a changed input.

        `tasks` has each task's own tests. The copies of other sheets go below `above`.
        """
        book, inputs, at = self._book, self._inputs, self.counts.at
        self.copies = [above]
        differences = [f"SUM({tasks.span('changed')})", self._added_rows(), self._mix()]
        for sheet in book.source_sheets() if inputs.settings.follow else ():
            differences += self._copy(sheet, whole_sheet(sheet))
        self._count("tasks", differences + self._list("walks", "walks", rows=6, columns=8))
        self._count("reworded", [f"SUM({tasks.span('reworded')})"])
        self._count("sorted", [f"SUM({tasks.span('sorted')})"])
        self._count("floor", [at("tasks") if inputs.has_today else self._summary.at("edited")])
        self._count("team", self._team())
        self._count("periods", self._periods())
        self._count("orders", self._list("orders", "sequence"))
        self._count("standing", self._list("standing", "manning"))
        is_edited = f'IF(LEFT({PREFIX}manning_status,6)="Edited",1,0)'
        self._count("shares", [is_edited] if book.has("manning") else [])
        for sheet in DERIVED:
            watches = dict.fromkeys(each.watch for each in sheet.inputs if each.watch)
            cells = [self._summary.at(w) if w == "edited" else at(w) for w in watches]
            self._count(f"{sheet.key}_stale", [*cells, *self._changed(sheet.settings)])

    def of_the_balance(self) -> str:
        """Return a formula that is above 0 once the line or the question has changed."""
        cells = [self.counts.at("tasks"), self.counts.at("team"), *self._changed(THE_QUESTION)]
        return f"SUM({','.join(cells)})"

    def define_names(self) -> None:
        """Name the cell that says of each derived sheet whether it is out of date."""
        for sheet in DERIVED:
            self._book.put_or_define(f"{sheet.key}_stale", self.counts.area(f"{sheet.key}_stale"))

    def _count(self, column: str, terms: list[str]) -> None:
        self.counts.set(column, 0, Formula(f"IFERROR({'+'.join(terms) or 0},1)", 0))

    def _changed(self, keys: Iterable[str]) -> list[str]:
        return [
            self.settings.at("changed", list(SETTINGS).index(key)) for key in dict.fromkeys(keys)
        ]

    def _mix(self) -> str:
        cells = self.settings.height - len(SETTINGS)
        return f"SUM({self.settings.span('changed', len(SETTINGS), cells)})" if cells else "0"

    def _added_rows(self) -> str:
        table = self._inputs.table
        rows = range(table.top + 1, table.bottom + 1)
        filled = sum(table.grid.raw(row, table.id) is not None for row in rows)
        ids = table_column(str(table.grid.raw(table.top, table.id)))
        return f'IF(SUMPRODUCT(1*({ids}<>""))>{filled},1,0)'

    def _team(self) -> list[str]:
        book = self._book
        # The cell is asked, since Manning may use a team that the balance has to leave out.
        if not (book.has("team") and read_settings(book).use_team):
            return []
        names, grid = book.area("team"), book.grid_of("team")
        if max(grid.rows) > names.top:
            return self._copy(grid, whole_sheet(grid))
        return [f"COUNTA({absolute(names._replace(bottom=names.top + 2))})-1"]  # the first name

    def _periods(self) -> list[str]:
        book = self._book
        if not (book.has("periods") and book.in_use("plan")):
            return []
        return self._copy(book.grid_of("periods"), book.area("periods"))

    def _list(self, key: str, used_by: str, rows: int = 2, columns: int = 3) -> list[str]:
        """Watch a sheet that is typed under headers. While it is empty, watch so many cells."""
        book = self._book
        if not (book.has(key) and book.has(used_by)):
            return []
        grid, first = book.grid_of(key), book.area(key)
        if max(grid.rows, default=0) > first.top:
            return self._copy(grid, whole_sheet(grid))
        below = first._replace(
            top=first.top + 1, bottom=first.top + rows, right=first.left + columns - 1
        )
        return [f"COUNTA({absolute(below)})"]

    def _copy(self, sheet: Grid, area: Area) -> list[str]:
        band, tests = watch_cells(sheet, area, self.copies[-1])
        self.copies.append(band)
        return tests
