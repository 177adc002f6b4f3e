"""The Manning options sheet: the plans to choose from, and the bulletin's own head counts."""

from collections.abc import Mapping, Sequence
from typing import Any

from alb_xl.base.quantities import listed, tenths_down
from alb_xl.errors import InputError
from alb_xl.reading.grid import as_text
from alb_xl.studies.manning.head_counts import compared
from alb_xl.studies.manning.plan import Manning, Option
from alb_xl.studies.manning.standing import StandingPlan, changes_in_words, tasks_with_nobody
from alb_xl.workbook.book import Book
from alb_xl.workbook.sheets import manning as manning_sheet
from alb_xl.workbook.sheets import page as looks
from alb_xl.workbook.sheets.captions import caption
from alb_xl.workbook.sheets.page import CENTRED, LAST_ROW, LINED, WORDS, WRAPPED, Page

Rows = list[list[object]]

_HEADERS = (
    *("Plan", "Changes", "Output per hour", "Operators", "Split jobs", "Machines", "Proof"),
    "Who takes what",
)
_COMPARED = ("Operation", "Bulletin", "Plan", "Difference")
_MOST_CHANGES_LISTED = 4

SHEET = manning_sheet.SHEET._replace(key="manning_options", has_status=False)


def build(book: Any, name: str) -> None:
    """Lay out the empty sheet."""
    columns = [(34, WORDS | WRAPPED), *[(10.5, CENTRED)] * 6, (66, WORDS | WRAPPED)]
    page = Page.hidden(book, name, SHEET.key, columns, "Manning options")
    page.sheet.set_landscape()
    page.write("A3", None, looks.UNSEEN, key="manning_chosen")
    page.headers(4, _HEADERS)
    page.define(SHEET.key, "A5")
    page.rows(
        f"A5:H{LAST_ROW}",
        ('AND($B5="Bulletin",@<>"")', looks.HEADER),
        ('AND($A5<>"",$A5=$A$3,$G5<>"")', looks.BEST),
        ('AND($A5<>"",OR(@<>"",$G5<>""))', LINED),
    )


def table(options: Sequence[Option], standing: StandingPlan | None) -> Rows:
    """Return a row for each plan, under the headers. From a standing plan they go by changes."""
    rows: Rows = [[*_HEADERS]]
    if standing and not standing.is_another_style:
        options = sorted(options, key=lambda o: (len(o.manning.changes), -o.manning.operators))
        if left := tasks_with_nobody(options[0].manning, standing):
            words = [f"Nobody is left for {listed(left, 4)}"]
            rows.append(["With 0 changes", 0, 0, None, None, None, "No plan", *words])
    for label, manning, is_proven in options:
        words = list(changes_in_words(manning, standing)) if standing else []
        if len(words) > _MOST_CHANGES_LISTED:
            words[_MOST_CHANGES_LISTED:] = [f"And {len(words) - _MOST_CHANGES_LISTED} more"]
        changes = None if manning.today is None else len(manning.changes)
        output = tenths_down(manning.output_per_hour)
        counts = manning.operators, manning.split_jobs, sum(manning.machines.values())
        proof = "Proven" if is_proven else "Best found"
        rows.append([label, changes, output, *counts, proof, ". ".join(words)])
    return rows


def write(book: Book, rows: Rows, best: Manning, head_counts: Mapping[str, float]) -> None:
    """Fill the sheet with the table of plans. Any head counts go beside those of the best."""
    below: Rows = [[], [*_COMPARED], *map(list, compared(best, head_counts))] if head_counts else []
    book.put_block(SHEET.key, [*rows[1:], *below, [None]])
    caption(
        book,
        SHEET,
        "Select a plan's row and click Use this option. Green is the one on the Manning sheet. "
        "A change is a task that is new to someone. A split job is one beside their first.",
    )


def mark(book: Book, label: str) -> None:
    """Mark the row of the plan that is on the Manning sheet, if there is one."""
    if book.has(SHEET.key):
        book.put("manning_chosen", label)


def label_at(book: Book, row: int) -> str:
    """Return the name of the plan in a row."""
    cells = book.block(SHEET.key).get(row, [None])
    if as_text(cells[0]) not in (saved.label for saved in book.memory.manning_options):
        raise InputError("Select the row of a plan on the Manning options sheet, and click again.")
    return as_text(cells[0])
