"""The Methods sheet: the textbook rules beside this balance."""

from collections.abc import Iterator, Mapping
from typing import Any

from alb_xl.balance.balance import Balance
from alb_xl.base.quantities import counted, show
from alb_xl.model.workbook_format import headers_of
from alb_xl.studies.hand_methods import TIE_BREAK, HandBalance
from alb_xl.workbook.book import Book
from alb_xl.workbook.inputs.inputs import Inputs
from alb_xl.workbook.sheets import page as looks
from alb_xl.workbook.sheets.captions import caption
from alb_xl.workbook.sheets.page import LAST_ROW, LINED, NUMBER, PERCENT, TEXT, WORDS, Page
from alb_xl.workbook.sheets.printing import put_on_pages
from alb_xl.workbook.state import derived
from alb_xl.workbook.state.saved_balance import OPTIMAL, saved_in

_LINES_ON_A_PAGE, _LETTERS_ON_A_LINE = 46, 43


def _is_proven(inputs: Inputs, _: object) -> bool:
    saved = saved_in(inputs.book)
    return bool(saved and saved.status == OPTIMAL)


_THE_PROOF = derived.Input("what is proven", "edited", _is_proven)
SHEET = derived.DerivedSheet(
    "methods",
    "Hand methods",
    inputs=(*derived.THE_LINE, derived.ROW_ORDER, derived.BALANCE, _THE_PROOF),
    settings=derived.THE_QUESTION,
)


def build(book: Any, name: str) -> None:
    """Lay out the empty Methods sheet."""
    columns = [(26, TEXT), *[(11, NUMBER)] * 3, (11, PERCENT), (42, WORDS | looks.WRAPPED)]
    page = Page.hidden(book, name, "methods", columns, "Against the hand methods")
    page.rows(
        f"A5:F{LAST_ROW}",
        ("ROW()=ROW($A$5)", looks.BEST),
        ('$B5="Station"', looks.HEADER),
        ('$F5<>""', LINED),
        decimals={"C": f'IF($A5="",{looks.LOAD},{looks.CYCLE})', "D": looks.CYCLE},
    )
    page.block("methods", "A4")
    page.sheet.repeat_rows(0)


def write(
    book: Book,
    balance: Balance,
    optimal: bool,
    methods: Mapping[str, HandBalance | None],
    same_cycle: bool,
    counts: str,
) -> list[list[object]]:
    """Fill the Methods sheet, and return its table to print."""
    label = f"This balance ({'optimal' if optimal else 'not proven'})"
    parts = [_totals(book, balance, label, methods, counts), *_work(methods)]
    rows = put_on_pages(book, "methods", parts, _LINES_ON_A_PAGE, _lines)
    book.name_the_size("methods", counts)
    basis = "at the same cycle time" if same_cycle else "of the same size"
    caption(
        book,
        SHEET,
        f"The textbook rules, on a straight line {basis}. {TIE_BREAK} "
        f"Times are in {balance.line.unit}.",
    )
    return [headers_of("methods", counts), *rows, [], [TIE_BREAK]]


def _lines(rows: list[list[object]]) -> int:
    return sum(1 + len(str(row[-1])) // _LETTERS_ON_A_LINE for row in rows)


def _totals(
    book: Book, balance: Balance, label: str, methods: Mapping[str, HandBalance | None], counts: str
) -> list[list[object]]:
    def row(name: str, each: Balance, saving: str | None) -> list[object]:
        return [name, each.operators, book.cycle_of(each), each.idle_time, each.efficiency, saving]

    def saving(other: Balance) -> str:
        stations, time = other.operators - balance.operators, other.cycle_time - balance.cycle_time
        gain = f"{show(abs(time))} {balance.line.unit} per cycle"
        if stations:
            gain = counted(abs(stations), counts)
        is_better = (stations or time) > 0
        if is_better:
            return gain
        return f"Nothing: the method saves {gain}" if stations or time else "Nothing"

    return [row(label, balance, None)] + [
        row(name, other.balance, saving(other.balance))
        if other
        else [name, *[None] * 4, "The method cannot keep the rules"]
        for name, other in methods.items()
    ]


def _work(methods: Mapping[str, HandBalance | None]) -> Iterator[list[list[object]]]:
    """Each method's stations, to be checked against a textbook's."""
    for name, worked in methods.items():
        if not worked:
            continue
        balance = worked.balance
        rows: list[list[object]] = [
            [name, "Station", "Load", "Idle time", "Utilisation", "Tasks in the order chosen"],
        ]
        for index, ids in enumerate(worked.chosen):
            used = balance.paces[index] / balance.cycle_time
            figures = balance.loads[index], balance.idle_times[index], used
            rows.append([None, index + 1, *figures, ", ".join(ids)])
        yield rows
