"""What the sheets of plain values say about themselves."""

from alb_xl.quantities import show_down
from alb_xl.result import Result
from alb_xl.workbook.book import Book
from alb_xl.workbook.host import Formula
from alb_xl.workbook_format import PREFIX

STALE = "Out of date: the Line sheet has changed since this was made."


def caption(book: Book, key: str, text: str) -> None:
    """The line under a sheet's title, which gives way to a warning once the balance changes."""
    book.put(f"{key}_caption", Formula(f'IF({PREFIX}stale>0,"{STALE}","{text}")', text))


def proof_of(result: Result) -> str:
    return (
        "Proven" if result.status == "optimal" else f"Not proven: {show_down(result.bound)} or more"
    )
