"""The Balance sheet: its looks, its widths and its notes. The live formulas fill its cells."""

from typing import Any, NamedTuple

from alb_xl.base import palette
from alb_xl.base.xlsx.references import Area
from alb_xl.model.task import VALUE_CLASSES
from alb_xl.model.workbook_format import CHART_STATIONS, FIGURES, OPERATOR
from alb_xl.workbook.book import Book
from alb_xl.workbook.formulas.band import Band, whole_literal
from alb_xl.workbook.formulas.station_rows import OVER_THE_CYCLE
from alb_xl.workbook.host import Formula, Rows
from alb_xl.workbook.sheets import charts
from alb_xl.workbook.sheets import page as looks
from alb_xl.workbook.sheets.page import CENTRED, LAST_ROW, LINED, NUMBER, PERCENT, WORDS, Page
from alb_xl.workbook.sheets.working_cells import yamazumi_band
from alb_xl.workbook.state.notes import Notes

_FIGURE_LOOKS = {
    "efficiency": PERCENT,
    "balance_delay": PERCENT,
    "output": looks.TENTHS,
    "smoothness": NUMBER | {"num_format": "0.00"},
    "stations": NUMBER,
    "minimum": NUMBER,
}

# In letters. The chart spans the columns from the third to the last, and grows with them.
_WIDTHS, _TASK_LIST, _MOST_FURTHER = (19, 12, 10, 11, 48, 16), 4, 13
_NARROWEST, _WIDEST, _NARROWEST_LIST = 7, 20, 24
_USUAL_PAGE, _WIDEST_PAGE, _FOR_A_BAR = 116, 154, 7
_STATIONS_ON_THE_FIRST_PAGE = 18


class Widths(NamedTuple):
    """Those of the columns that vary."""

    task_list: int
    further: list[int]
    of_the_chart: int
    bars: int


def build(book: Any, name: str) -> None:
    """Lay out the empty Balance sheet."""
    words = WORDS | looks.WRAPPED
    columns = list(zip(_WIDTHS, (CENTRED, NUMBER, NUMBER, PERCENT, words, words), strict=True))
    further = [(1 / 12, NUMBER | looks.WRAPPED)] * _MOST_FURTHER  # a pixel, until they are in use
    page = Page(book, name, "Balance", [*columns, *further])
    page.sheet.set_landscape()
    page.status("A2:S2", "balance_status")
    page.notes("A3:S3", "notes", 2)
    page.write("A4:S4", "", looks.CAPTION, looks.WRAPPED, key="caption")
    for row, (key, label) in enumerate(FIGURES.items(), 5):
        page.sheet.set_row(row - 1, 25)
        page.write(f"A{row}", label, LINED, {"font_color": palette.MUTED})
        figure = {"bold": True, "font_size": 14, "shrink": True} | _FIGURE_LOOKS.get(key, NUMBER)
        page.write(f"B{row}", None, LINED, figure, key=f"figure_{key}")
        if key not in _FIGURE_LOOKS:
            page.rows(f"B{row}", decimals={"B": looks.LOAD if key == "bottleneck" else looks.CYCLE})
    # It ends in the last column, and grows with its columns and rows.
    width = sum(7 * letters + 5 for letters in _WIDTHS[2:]) + _MOST_FURTHER - 12
    chart = charts.yamazumi(book, yamazumi_band(book.calc_sheet), (width, 294))
    page.sheet.insert_chart(
        "C5", chart, {"x_offset": 12, "y_offset": 2, "description": "Yamazumi chart"}
    )
    # The key to the colours shows only once the tasks have value classes.
    page.write("A14", None, looks.UNSEEN, key="classes")
    for column, kind, (fill, text) in zip("BCD", VALUE_CLASSES, palette.VALUE_COLOURS, strict=True):
        page.write(f"{column}14", kind, looks.UNSEEN, CENTRED, {"shrink": True})
        page.when(
            f"{column}14", '$A$14<>""', {"bg_color": fill, "font_color": text, "num_format": "@"}
        )
    page.write("A15:S15", "", {"bold": True, "align": "left", "shrink": True}, key="machines")
    page.rows(
        f"A17:F{LAST_ROW}",
        (
            f'LEFT($F17,{len(OVER_THE_CYCLE)})="{OVER_THE_CYCLE}"',
            LINED | {"bg_color": palette.CAUTION_FILL},
        ),
        ('AND($F17<>"",$F17<>"OK")', looks.ALERT),
        ('$A17<>""', LINED),
        decimals={"B": looks.LOAD, "C": looks.CYCLE},
    )
    page.rows(
        f"G17:S{LAST_ROW}",
        (f'AND($A17<>"",LEFT(G$16&" ",{len(OPERATOR) + 1})="{OPERATOR} ")', looks.INPUT),
        ('AND($A17<>"",G$16<>"")', LINED),
        decimals={"*": f'IF(LEFT(G$16,5)="Load ",{looks.LOAD},0)'},
    )
    page.block("loads", "A16")
    page.further_columns("more_loads", "G16:S16")
    page.sheet.repeat_rows(15)


def _grows(book: Book) -> bool:
    """The chart of an earlier format ends above the fixed columns."""
    return book.has("calm")


def widths_for(book: Book, bars: int, further: Rows) -> Widths:
    """Make each further column wide enough for its words, and the chart for its bars."""
    widths = []
    for header, *cells in zip(*further, strict=True):
        values = [cell.value if isinstance(cell, Formula) else cell for cell in cells]
        texts = [value for value in values if isinstance(value, str)]
        letters = max(map(len, [*texts, *str(header).split()]))
        widths.append(min(max(_NARROWEST, 2 + letters), _WIDEST))
    if not _grows(book):
        return Widths(_WIDTHS[_TASK_LIST], widths, sum(_WIDTHS[2:]), bars)
    others, figures = sum(_WIDTHS) - _WIDTHS[_TASK_LIST] + sum(widths), sum(_WIDTHS[:2])
    wanted = max(_USUAL_PAGE + sum(widths), figures + _FOR_A_BAR * (bars + 3))
    # Past the page's width the text prints smaller, which only a station's name is worth.
    page = max(min(wanted, _WIDEST_PAGE), figures + 3 * min(bars, CHART_STATIONS) + 14)
    task_list = max(page - others, _NARROWEST_LIST)
    return Widths(task_list, widths, others + task_list - figures, bars)


def write_tables(book: Book, loads: Rows, further: Rows, widths: Widths) -> None:
    """Write the table of stations and its further columns, and fit the chart to them."""
    if book.has("more_notes"):
        book.put_block("more_notes", [])
    area = book.area("more_loads")
    unused = area.right + 1 - area.left - len(widths.further) if _grows(book) else 0
    for column, letters in enumerate([*widths.further, *[0] * unused], area.left):
        book.set_width(area.corner._replace(column=column), letters)
    if _grows(book):
        book.set_width(
            book.cell("loads")._replace(column=book.columns("loads")[_TASK_LIST]), widths.task_list
        )
        is_long = widths.bars > _STATIONS_ON_THE_FIRST_PAGE
        beside_it = book.area("figure_stations")._replace(bottom=book.area("figure_output").bottom)
        book.set_heights(beside_it, 44 if is_long else 25)
    book.put_block("loads", loads)
    book.put_block("more_loads", further)


def write_notes(book: Book, notes: Notes, summary: Band, printed_rows: int) -> None:
    """Write the notes above and below, which an edit clears, and print down to the last."""
    stale, loads = summary.from_afar("stale"), book.area("loads")
    bottom = loads.top + printed_rows
    if book.has("notes"):  # earlier formats have them only on Line
        text = f'IF({stale}>0,"",{summary.from_afar("notes")}&"")'
        book.put_lines("notes", notes.on_top, Formula(text, "\n".join(notes.on_top)))
    if notes.below or book.has("more_notes"):
        column, row = book.columns("loads")[_TASK_LIST], loads.bottom + 1
        book.put_or_define("more_notes", Area(loads.sheet, row, column, row, column))
        shown = (Formula(f'IF({stale}>0,"",{whole_literal(note)})', note) for note in notes.below)
        book.put_block("more_notes", [[note] for note in shown])
        bottom = loads.bottom + len(notes.below) if notes.below else bottom
    right = max(loads.right, book.area("more_loads").right if book.in_use("more_loads") else 0)
    if _grows(book):
        book.write(
            book.cell("calm")._replace(row=book.area("calm").bottom), [[int(not notes.urgent)]]
        )
        right = book.cell("more_loads").column + _MOST_FURTHER - 1
    book.set_print_area(Area(loads.sheet, 1, 1, bottom, right))
