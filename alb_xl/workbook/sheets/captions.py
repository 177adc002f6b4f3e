"""What the sheets of plain values say about themselves."""

from alb_xl.balance.result import Result
from alb_xl.base.quantities import show_down
from alb_xl.model.settings import FEWEST_MOVES
from alb_xl.model.workbook_format import PREFIX
from alb_xl.workbook.book import Book
from alb_xl.workbook.formulas.band import literal
from alb_xl.workbook.host import Formula
from alb_xl.workbook.state.derived import DerivedSheet


def caption_key(sheet: DerivedSheet) -> str:
    """Return the name of the cell that holds a sheet's caption."""
    return "moves_caption" if sheet.key == "changes" else f"{sheet.key}_caption"


def caption(book: Book, sheet: DerivedSheet, text: str) -> None:
    """Write the line under a sheet's title."""
    book.put(caption_key(sheet), while_current(sheet, literal(text)))


def while_current(sheet: DerivedSheet, shown: Formula) -> Formula:
    """Return a formula that gives way to a warning as soon as one of the sheet's inputs changes."""
    warning = f"Out of date: what this sheet was made from has changed. Click {sheet.button}."
    return shown._replace(text=f'IF({PREFIX}{sheet.key}_stale>0,"{warning}",{shown.text})')


def proof_of(result: Result) -> str:
    """Say in a few words how far a result is proven."""
    if result.status == "optimal":
        return "Proven"
    moves = " moves" if result.type == FEWEST_MOVES else ""
    return f"Not proven: {show_down(result.bound)}{moves} or more"
