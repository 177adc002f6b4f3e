"""Reading links from the forms that stand apart from the tasks: pairs, and a matrix."""

import re
from itertools import islice
from typing import NamedTuple

from alb_xl.errors import Cell
from alb_xl.model.task_checks import suggestion
from alb_xl.reading.cells.ids import Ids
from alb_xl.reading.grid import Grid, as_text, unreadable
from alb_xl.reading.report import Report
from alb_xl.reading.tables.table import Table
from alb_xl.reading.words import fold, is_word, mentions, role_of

_PAIR_MARK = re.compile(r"\s*(?:-+>|=>|[→>,;:/|–-]|\s)\s*")

_PAIR_HEADERS = {
    ("from", "to"): True,
    ("predecessors", "successors"): True,
    ("successors", "predecessors"): False,
    ("task", "successors"): True,
    ("task", "predecessors"): False,
    ("predecessors", "task"): True,
    ("code", "predecessors"): False,
    ("serial", "predecessors"): False,
    ("serial", "successors"): True,
    ("code", "successors"): True,
    ("to", "from"): False,
}

_MARKS = {"1", "1 0", "x", "true", "yes", "y"}


class Link(NamedTuple):
    """One task before another, and the cell that says so."""

    before: str
    after: str
    cell: Cell


def ids_listed(
    grid: Grid, row: int, column: int, ids: Ids, owner: str, report: Report
) -> list[str]:
    """Return the ids that a cell lists, and report what is unclear about them."""
    named, cell = ids.listed(grid.value(row, column), owner), grid.cell(row, column)
    if named.fault:
        report.fault(cell, named.fault)
    if named.warning:
        report.warn(cell, named.warning)
    return named.ids


def known_ids(names: list[str], ids: Ids, cell: Cell, report: Report) -> list[str]:
    """Return those of the names that are tasks, and report the others."""
    for name in names:
        if name not in ids:
            way_out = suggestion(name, ids if len(report.faults) < 20 else ())
            report.fault(cell, f'"{name}" is not in the Task column. {way_out}')
    return [name for name in names if name in ids]


class Found(NamedTuple):
    """Links in some form, with what the reader would have to say if they were taken."""

    form: object
    grid: Grid
    links: list[Link]
    report: Report

    @property
    def cell(self) -> Cell:
        """The first cell of what was found."""
        cells = [link.cell for link in self.links] + [f.cell for f in self.report.faults if f.cell]
        return min(cells)

    @property
    def labels(self) -> list[str]:
        """The sheet's name, and the words right above the links."""
        rows = [row for row in self.grid.rows if row < self.cell.row and not self._is_marks(row)][
            -3:
        ]
        near = (
            v
            for row in rows
            for c, v in self.grid.rows[row].items()
            if self.form is find_matrix or abs(c - self.cell.column) <= 1
        )
        return [self.grid.name, *(value for value in near if isinstance(value, str))]

    def _is_marks(self, row: int) -> bool:
        return all(len(as_text(value)) < 3 for value in self.grid.rows[row].values())

    def says(self, words: str) -> bool:
        """Say whether a label beside it has one of these kinds of word."""
        return any(mentions("cells", words, label) for label in self.labels)


def find_matrix(grid: Grid, ids: Ids, report: Report, table: Table | None) -> list[Link]:
    """Return the links of a matrix that has the tasks along both edges, if there is one."""
    timed = table.timed if table and grid is table.grid else set()
    for top, cells in islice(grid.rows.items(), 2 * len(ids) + 50):
        heads = {c: name for c, value in cells.items() if (name := ids.find(as_text(value)))}
        if table and top <= table.bottom and top - 1 <= table.top:
            heads = {column: name for column, name in heads.items() if column not in timed}
        if len(set(heads.values())) < max(2, len(ids) - 1) or len(heads) > len(ids):
            continue
        for side in range(min(heads) - 1, 0, -1):
            rows = {
                r: name for r in grid.rows if r > top and (name := ids.find(grid.text(r, side)))
            }
            if len(set(rows.values())) >= max(2, len(ids) - 1):
                return _read_matrix(grid, rows, heads, report)
    return []


def _read_matrix(
    grid: Grid, rows: dict[int, str], heads: dict[int, str], report: Report
) -> list[Link]:
    links = []
    for row, name in rows.items():
        for column, value in grid.rows[row].items():
            if column not in heads or heads[column] == name:
                continue
            text, cell = as_text(value), grid.cell(row, column)
            if text.strip("✓✔●•*+") == "" or (fold(text) in _MARKS and text[0] != "-"):
                links.append(Link(name, heads[column], cell))
            elif (
                fold(text).strip("0 ") and text not in ("-1", "FALSE") and not is_word("none", text)
            ):
                report.fault(cell, unreadable(value) or f'"{text}" is not a mark. Enter 1 or 0.')
    place = {name: index for index, name in enumerate(rows.values())}
    way = "row precedes the column"
    # Nobody lists a whole line backwards: such a matrix holds each row's predecessors.
    if links and all(place[link.before] > place.get(link.after, len(place)) for link in links):
        links = [Link(link.after, link.before, link.cell) for link in links]
        way = "column precedes the row"
    corner = grid.cell(min(rows), min(heads))
    report.precedence_from.append(f"the matrix at {corner}")
    report.warn(corner, f"the precedence was read from this matrix, in which the {way}.")
    return links


def pairs_under_headers(grid: Grid, ids: Ids, report: Report, table: Table | None) -> list[Link]:
    """Return the links of two columns with headers such as From and To, if there are any."""
    for top, cells in grid.rows.items():
        if sum(isinstance(value, str) for value in cells.values()) < 2:
            continue
        roles = {c: role_of(value) for c, value in cells.items() if isinstance(value, str)}
        if fold(" ".join(map(as_text, cells.values()))) in ("before after", "first then"):
            roles = dict(zip(cells, ("from", "to"), strict=False))
        if table and top != table.top and "time" in roles.values() and "from" not in roles.values():
            continue  # another line's table
        roles = {c: role for c, role in roles.items() if role not in (None, "description", "time")}
        for left, right in zip(roles, list(roles)[1:], strict=False):
            forwards = _PAIR_HEADERS.get((str(roles[left]), str(roles[right])))
            if forwards is None or (
                table and grid is table.grid and top == table.top and left == table.id
            ):
                continue
            if ids.find(as_text(cells[left])) and ids.find(as_text(cells[right])):
                continue  # the tasks "I" and "J", not headers
            return _read_pairs(
                grid, top, *((left, right) if forwards else (right, left)), ids, report
            )
    return []


def _read_pairs(
    grid: Grid, top: int, first: int, then: int, ids: Ids, report: Report
) -> list[Link]:
    links = []
    for row in (row for row in grid.rows if row > top and grid.value(row, then) is not None):
        befores, afters = (
            known_ids(
                ids_listed(grid, row, column, ids, "", report), ids, grid.cell(row, column), report
            )
            for column in (first, then)
        )
        links += [Link(a, b, grid.cell(row, first)) for a in befores for b in afters]
    report.precedence_from += [f"the pairs from {link.cell} down" for link in links[:1]]
    return links


def _as_pair(value: object, ids: Ids) -> list[str] | None:
    text = as_text(value).strip("()[]{} ")
    splits = [
        [text[: mark.start()], text[mark.end() :]] for mark in _PAIR_MARK.finditer(text[:300])
    ]
    known = [[name for part in split if (name := ids.find(part))] for split in splits]
    if pair := next((each for each in known if len(each) == 2), None):
        return pair
    named = ids.listed(value) if isinstance(value, float) else None
    return named.ids if named and len(named.ids) == 2 else None


def pairs_in_one_column(grid: Grid, ids: Ids, report: Report, table: Table | None) -> list[Link]:
    """Return the links of a column with a pair in each cell, if there is one."""
    if table and table.grid.transposed and grid.name == table.grid.name:
        return []
    turned = grid.turned()
    for column, cells in turned.rows.items():
        if table and grid is table.grid and column in table.core:
            continue
        pairs = {row: _as_pair(value, ids) for row, value in cells.items()}
        good = [row for row, pair in pairs.items() if pair and isinstance(cells[row], str)]
        if not good or 2 * sum(map(bool, pairs.values())) < len(pairs):
            continue
        links = [
            Link(pair[0], pair[1], grid.cell(row, column)) for row, pair in pairs.items() if pair
        ]
        for row in (row for row, pair in pairs.items() if not pair):
            if row > good[0] or re.search(r"\d", as_text(cells[row])):
                message = f'"{as_text(cells[row])}" is not a pair of tasks. Write it as "1;2".'
                report.fault(grid.cell(row, column), message)
        report.precedence_from.append(f"the pairs from {links[0].cell} down")
        return links
    return []


def pairs_without_headers(grid: Grid, ids: Ids, report: Report, table: Table | None) -> list[Link]:
    """Return the links of two bare columns of ids, if there are any."""
    columns = sorted({column for cells in grid.rows.values() for column in cells})
    if (table and grid is table.grid) or len(columns) != 2:
        return []
    pairs = [row for row in grid.rows if all(ids.find(grid.text(row, c)) for c in columns)]
    if 2 * len(pairs) <= len(grid.rows):
        return []
    report.warn(
        grid.cell(pairs[0], columns[0]), "these were read as pairs, the earlier task first."
    )
    return _read_pairs(grid, pairs[0] - 1, columns[0], columns[1], ids, report)
