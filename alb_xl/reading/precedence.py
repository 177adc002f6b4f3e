"""Precedence in any of its forms: lists beside the tasks, pairs, or a matrix."""

import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import islice
from typing import NamedTuple

from alb_xl.errors import Cell, InputError
from alb_xl.line import suggestion
from alb_xl.reading.cells.ids import Ids
from alb_xl.reading.grid import Grid, as_text, unreadable
from alb_xl.reading.report import NO_PRECEDENCE, ChoiceError, Report
from alb_xl.reading.tables.finding import has_own_tasks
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
_UNNAMED_SHEET = re.compile(
    r"(?i)(s|sheet|tabelle|hoja|feuil|foglio|planilha|sayfa|lembar|工作表|シート|시트)? ?\d*"
)
_MARKS = {"1", "1 0", "x", "true", "yes", "y"}


class Link(NamedTuple):
    before: str
    after: str
    cell: Cell


def _listed(grid: Grid, row: int, column: int, ids: Ids, owner: str, report: Report) -> list[str]:
    named, cell = ids.listed(grid.value(row, column), owner), grid.cell(row, column)
    if named.fault:
        report.fault(cell, named.fault)
    if named.warning:
        report.warn(cell, named.warning)
    return named.ids


def _known(names: list[str], ids: Ids, cell: Cell, report: Report) -> list[str]:
    for name in names:
        if name not in ids:
            way_out = suggestion(name, ids if len(report.faults) < 20 else ())
            report.fault(cell, f'"{name}" is not in the Task column. {way_out}')
    return [name for name in names if name in ids]


def links_in_table(
    table: Table, names: Mapping[int, str], ids: Ids, report: Report
) -> Iterator[Link]:
    """Yield the links in the table's own columns.

    Unknown predecessors are passed on: the line itself reports those.
    """
    grid = table.grid
    report.precedence_from += map(
        table.label, filter(table.values, table.predecessors + table.successors)
    )
    for row, name in names.items():
        for column in table.predecessors:
            for before in _listed(grid, row, column, ids, name, report):
                yield Link(before, name, grid.cell(row, column))
        for column in table.successors:
            cell = grid.cell(row, column)
            for after in _known(_listed(grid, row, column, ids, name, report), ids, cell, report):
                yield Link(name, after, cell)


def links_elsewhere(table: Table, grids: Sequence[Grid], ids: Ids, report: Report) -> list[Link]:
    """Find pairs or a matrix, beside the tasks or on another sheet, if something says what they
    are.
    """
    home = table.grid.turned() if table.grid.transposed else table.grid
    found = []
    for grid in [home, *(grid for grid in grids if grid.name != home.name)]:
        each = _found_on(grid, ids, table)
        # Links beside other tasks and times are those of another line, whatever its ids.
        if each and grid is not home and has_own_tasks(grid):
            continue
        if each and _is_precedence(each, grid is home, report):
            found.append(each)
    if not found:
        _refuse_unnamed_list(table, ids)
    return _the_one(found, report)


def links_in_file(grids: Sequence[Grid], ids: Ids, report: Report) -> list[Link]:
    """Read the links in a file that the user has said is precedence."""
    found = [each for grid in grids if (each := _found_on(grid, ids, None))]
    if not found:
        raise InputError(
            "The precedence file has no pairs, lists or matrix of these tasks. Head two of its "
            'columns "From" and "To", and use the ids of the task table.'
        )
    return _the_one([each for each in found if not each.says("not_links")] or found, report)


class _Found(NamedTuple):
    """Links in some form, with what the reader would have to say if they were taken."""

    form: object
    grid: Grid
    links: list[Link]
    report: Report

    @property
    def cell(self) -> Cell:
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
            if self.form is _matrix or abs(c - self.cell.column) <= 1
        )
        return [self.grid.name, *(value for value in near if isinstance(value, str))]

    def _is_marks(self, row: int) -> bool:
        return all(len(as_text(value)) < 3 for value in self.grid.rows[row].values())

    def says(self, words: str) -> bool:
        return any(mentions("cells", words, label) for label in self.labels)


def _found_on(grid: Grid, ids: Ids, table: Table | None) -> _Found | None:
    found = _in_any_form(grid, ids, table)
    if (found and not found.report.faults) or (table and grid is table.grid):
        return found
    # Tasks that have only names may be called by their places in the list.
    if any(name.isdecimal() for name in ids) or any(0 in own.values() for own in _pairs_in(grid)):
        return found
    by_place = _in_any_form(grid, Ids(ids, {n: str(at) for at, n in enumerate(ids, 1)}), table)
    if not by_place or by_place.report.faults or (table and not found):
        return found
    by_place.report.warn(
        by_place.cell, "these numbers were taken for the tasks' places in their list."
    )
    return by_place


def _pairs_in(grid: Grid) -> Iterator[dict[int, object]]:
    """Yield the rows of two cells, with any 0 as a number. From 0, places would be one out."""
    for own in grid.rows.values():
        if len(own) == 2:
            yield {column: 0 if as_text(value) == "0" else value for column, value in own.items()}


def _in_any_form(grid: Grid, ids: Ids, table: Table | None) -> _Found | None:
    for form in (_matrix, _pairs_under_headers, _pairs_in_one_column, _pairs_without_headers):
        own = Report()
        if (links := form(grid, ids, own, table)) or own.faults:
            return _Found(form, grid, links, own)
    return None


def _is_precedence(found: _Found, with_the_tasks: bool, report: Report) -> bool:
    """Say whether some links are precedence.

    Pairs may also be tasks to keep apart, and a matrix may hold distances or a solution.
    """
    first = found.grid.text(*found.cell[1:])
    named = any(role_of(label) in ("predecessors", "successors") for label in found.labels)
    implied = (
        found.form is _pairs_under_headers
        or found.says("links")
        or (found.form is _matrix and with_the_tasks)
        or any(arrow in first for arrow in ">→")
    )
    if named or (implied and not found.says("not_links")):
        return True
    way_out = 'If they are precedence, write "Precedence" above them'
    if not found.report.faults and all(map(_UNNAMED_SHEET.fullmatch, found.labels)):
        doubt = "nothing says what these links are."
        raise ChoiceError(doubt, [NO_PRECEDENCE], way_out.replace("If", "if"), found.cell)
    report.warn(found.cell, f"these were not taken for precedence, as nothing says so. {way_out}.")
    return False


def _the_one(found: list[_Found], report: Report) -> list[Link]:
    if len({frozenset(link[:2] for link in each.links) for each in found}) > 1:
        places = " and at ".join(str(each.cell) for each in found)
        raise InputError(f"There is precedence at {places}, and they differ. Keep one of them.")
    for each in found[:1]:
        report.faults += each.report.faults
        report.warnings += each.report.warnings
        report.precedence_from += each.report.precedence_from
        return each.links
    return []


def _matrix(grid: Grid, ids: Ids, report: Report, table: Table | None) -> list[Link]:
    for top, cells in islice(grid.rows.items(), 2 * len(ids) + 50):
        heads = {c: name for c, value in cells.items() if (name := ids.find(as_text(value)))}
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


def _pairs_under_headers(grid: Grid, ids: Ids, report: Report, table: Table | None) -> list[Link]:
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
            _known(_listed(grid, row, column, ids, "", report), ids, grid.cell(row, column), report)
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


def _pairs_in_one_column(grid: Grid, ids: Ids, report: Report, table: Table | None) -> list[Link]:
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


def _pairs_without_headers(grid: Grid, ids: Ids, report: Report, table: Table | None) -> list[Link]:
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


def _refuse_unnamed_list(table: Table, ids: Ids) -> None:
    """Ask about a column of task lists under a header that we do not know."""
    used = table.used - {table.description} if table.id else table.used
    used = used.union(*table.gathered.values(), table.study.columns if table.study else ())
    for column in {c for row in table.rows for c in table.grid.rows[row]} - used:
        lists = {row: ids.listed(table.grid.value(row, column)).ids for row in table.rows}
        names = [(name, row) for row, each in lists.items() for name in each]
        good = {
            name for name, row in names if name in ids and name != table.grid.text(row, table.id)
        }
        # A column of small numbers may name tasks by chance. One of names or codes does not.
        enough = max(2, len(ids) / 3) if all(name.isdigit() for name in good) else 1
        if len(good) >= max(enough, 0.8 * len({name for name, _ in names})) and not all(
            lists.values()
        ):
            raise ChoiceError(
                f"{table.label(column)} looks like precedence.",
                [table.option(column, "predecessor_column"), NO_PRECEDENCE],
                'head it "Predecessors" or "Successors"',
                table.grid.cell(max(table.top, 1), column),
            )
